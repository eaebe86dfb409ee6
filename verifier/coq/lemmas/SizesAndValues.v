Definition size (x : item) : R := INR (fst x).
Definition value (x : item) : R := INR (snd x).
