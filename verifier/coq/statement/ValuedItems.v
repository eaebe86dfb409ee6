(* An item is a pair of a size h and a value v. *)
Notation item := (nat * nat)%type (only parsing).
Definition each_item {A} (items : list item) (f : R -> R -> A) : list A :=
  map (fun x => f (INR (fst x)) (INR (snd x))) items.
Definition sum items f : R := add_up (each_item items f).
Definition product items f : R := fold_right Rmult 1 (each_item items f).
Definition highest items f : R := fold_right Rmax (hd 0 (each_item items f)) (each_item items f).
Definition lowest items f : R := fold_right Rmin (hd 0 (each_item items f)) (each_item items f).
