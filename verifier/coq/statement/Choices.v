(* A formula's if(x < y, yes, no), and the same with <= and with ==. *)
Definition if_less (x y yes no : R) : R := if Rlt_dec x y then yes else no.
Definition if_at_most (x y yes no : R) : R := if Rle_dec x y then yes else no.
Definition if_equal (x y yes no : R) : R := if Req_EM_T x y then yes else no.
