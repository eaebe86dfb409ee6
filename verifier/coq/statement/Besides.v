(* A job is valid if its release time, its weight and the time that it takes are not negative. *)
Definition is_valid (j : job) : Prop :=
  0 <= release j /\ 0 <= weight j /\ forall t, release j <= t -> 0 <= time j t.

(* A rational number whose numerator and denominator are within a bound. *)
Definition is_small (bound x : R) : Prop :=
  exists p q, whole p /\ whole q /\ Rabs p <= bound /\ 1 <= q <= bound /\ x = p / q.
