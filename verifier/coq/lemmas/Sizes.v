Definition size (x : item) : R := INR x.
Definition value (x : item) : R := 1.
