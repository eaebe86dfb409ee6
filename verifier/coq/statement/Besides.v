(* A rational number whose numerator and denominator are within a bound. *)
Definition is_small (bound x : R) : Prop :=
  exists p q, whole p /\ whole q /\ Rabs p <= bound /\ 1 <= q <= bound /\ x = p / q.
