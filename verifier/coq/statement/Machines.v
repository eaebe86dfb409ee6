(* A job's time depends on its start. *)
Record job := { time : R -> R; release : R; due : R; weight : R; deadline : option R }.

(* A machine runs its jobs in order. Each starts when it is released and the machine is free, or
   at any later moment if jobs may wait. This pairs each job with its completion time. *)
Definition starts (may_wait : bool) (ready start : R) : Prop :=
  if may_wait then ready <= start else start = ready.
Inductive runs (may_wait : bool) : R -> list job -> list (job * R) -> Prop :=
  | no_job free : runs may_wait free [] []
  | next_job free j start rest ends : starts may_wait (Rmax free (release j)) start ->
      runs may_wait (start + time j start) rest ends ->
      runs may_wait free (j :: rest) ((j, start + time j start) :: ends).

(* That an objective is at most y. It is the largest, or the sum, of a term for each job. *)
Definition largest (term : job -> R -> R) (y : R) (ends : list (job * R)) : Prop :=
  Forall (fun '(j, C) => term j C <= y) ends.
Definition summed (term : job -> R -> R) (y : R) (ends : list (job * R)) : Prop :=
  add_up (map (fun '(j, C) => term j C) ends) <= y.
Definition makespan_within := largest (fun j C => C).
Definition max_lateness_within := largest (fun j C => C - due j).
Definition weighted_completion_within := summed (fun j C => weight j * C).
Definition weighted_tardiness_within := summed (fun j C => weight j * Rmax 0 (C - due j)).
Definition weighted_late_jobs_within := summed (fun j C => weight j * if_at_most C (due j) 0 1).

(* A schedule gives each machine an order of some of the jobs, and keeps every deadline. *)
Definition keeps_deadline (j : job) (C : R) : Prop :=
  match deadline j with Some D => C <= D | None => True end.
Definition some_schedule (may_wait : bool) (machines : R) (jobs : list job)
    (meets : list (job * R) -> Prop) : Prop :=
  exists orders ends, INR (length orders) = machines /\ Permutation (concat orders) jobs /\
    Forall2 (runs may_wait 0) orders ends /\
    Forall (fun '(j, C) => keeps_deadline j C) (concat ends) /\ meets (concat ends).

(* A job is valid if its release time, its weight and the time that it takes are not negative. *)
Definition is_valid (j : job) : Prop :=
  0 <= release j /\ 0 <= weight j /\ forall t, release j <= t -> 0 <= time j t.
