(* What formulas use beyond Coq's reals. There, INR turns a natural number into a real one, and
   Rpower x y is x^y for x > 0. *)
Definition floor (x : R) : R := IZR (Int_part x).
Definition ceil (x : R) : R := - floor (- x).
Definition log2 (x : R) : R := ln x / ln 2.
Definition add_up (terms : list R) : R := fold_right Rplus 0 terms.
Definition numbered {A} (count : R) (f : R -> A) : list A :=
  map (fun i => f (INR i)) (seq 1 (Z.to_nat (Int_part count))).
Definition whole (x : R) : Prop := exists z, x = IZR z.
