(* A job has a route of steps. Each step holds one machine for a fixed time. *)
Record step := { machine : nat; time : R }.
Record job := { route : list step; release : R; due : R; deadline : option R }.

(* A schedule gives each step a start. *)
Record visit := { what : step; start : R }.
Definition finish (v : visit) : R := start v + time (what v).
Definition before (a b : visit) : Prop := finish a <= start b.
Definition apart (a b : visit) : Prop := before a b \/ before b a.
Definition compatible (a b : visit) : Prop :=
  if Nat.eqb (machine (what a)) (machine (what b)) then apart a b else True.

Definition each {A} (P : A -> Prop) : list A -> Prop := fold_right (fun x rest => P x /\ rest) True.
Fixpoint each_pair {A} (P : A -> A -> Prop) (xs : list A) : Prop :=
  match xs with [] => True | x :: later => each (P x) later /\ each_pair P later end.

(* That the objective is at most y, as far as a job that is still running at C is concerned. *)
Definition makespan_within (y : R) (j : job) (C : R) : Prop := C <= y.
Definition max_lateness_within (y : R) (j : job) (C : R) : Prop := C - due j <= y.
Definition keeps_deadline (j : job) (C : R) : Prop :=
  match deadline j with Some D => C <= D | None => True end.

(* A job's steps run one at a time, and in their order unless the shop is open. *)
Definition carries_out (is_open : bool) (in_time : job -> R -> Prop) (j : job) (visits : list visit) : Prop :=
  map what visits = route j /\ each_pair (if is_open then apart else before) visits /\
  each (fun v => release j <= start v /\ keeps_deadline j (finish v) /\ in_time j (finish v)) visits.
Definition some_schedule (is_open : bool) (jobs : list job) (in_time : job -> R -> Prop) : Prop :=
  exists timetable, Forall2 (carries_out is_open in_time) jobs timetable /\
    each_pair compatible (concat timetable).

(* A job is valid if its release time and its times are not negative, and its machines exist. *)
Definition is_valid (machines : nat) (j : job) : Prop :=
  0 <= release j /\ each (fun s => 0 <= time s /\ (1 <= machine s <= machines)%nat) (route j).
