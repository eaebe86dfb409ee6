(** * Waiting does not help, if no job ends sooner by starting later *)

Definition is_regular (j : job) : Prop :=
  0 <= weight j /\ forall t u, release j <= t <= u -> t + time j t <= u + time j u.
Definition no_later (one other : job * R) : Prop :=
  fst one = fst other /\ 0 <= weight (fst one) /\ snd one <= snd other.
Definition prefers_sooner (meets : list (job * R) -> Prop) : Prop :=
  forall sooner later, Forall2 no_later sooner later -> meets later -> meets sooner.

Lemma makespan_prefers_sooner y : prefers_sooner (makespan_within y).
Proof.
  induction 1 as [|[] [] ? ? (? & ? & ?) _ IH]; [easy|]. intros [? ?]%Forall_cons_iff.
  simpl in *. constructor; [lra | now apply IH].
Qed.
Lemma max_lateness_prefers_sooner y : prefers_sooner (max_lateness_within y).
Proof.
  induction 1 as [|[] [] ? ? (? & ? & ?) _ IH]; [easy|]. intros [? ?]%Forall_cons_iff.
  simpl in *. subst. constructor; [lra | now apply IH].
Qed.
Lemma weighted_completion_prefers_sooner y : prefers_sooner (weighted_completion_within y).
Proof.
  intros sooner later related. apply Rle_trans.
  induction related as [|[] [] ? ? (? & ? & ?)]; simpl in *; subst; nra.
Qed.

Ltac prefers_sooner := first [ apply makespan_prefers_sooner | apply max_lateness_prefers_sooner
                             | apply weighted_completion_prefers_sooner ].

Lemma regular_law base a b r d w : 0 <= w -> 0 <= a -> 0 <= 1 + a * b * ln base ->
  is_regular (increasing base a b r d w).
Proof.
  split; [easy|]. simpl. unfold Rpower. intros t u ?. set (k := b * ln base).
  replace (b * (u - r) * ln base) with (k * (t - r) + k * (u - t)) by (unfold k; ring).
  replace (b * (t - r) * ln base) with (k * (t - r)) by (unfold k; ring). rewrite exp_plus.
  pose proof (exp_ineq1_le (k * (u - t))). pose proof (exp_pos (k * (t - r))).
  assert (0 <= a * exp (k * (t - r))) by nra. enough (0 <= 1 + a * exp (k * (t - r)) * k) by nra.
  destruct (Rle_dec 0 k); [nra|]. assert (0 <= 1 + a * k) by (unfold k; lra).
  assert (exp (k * (t - r)) <= 1).
  { rewrite <- exp_0. apply Rnot_lt_le. intros ?%exp_lt_inv. nra. }
  nra.
Qed.

Lemma without_waiting jobs meets : Forall (fun j => deadline j = None) jobs ->
  Forall is_regular jobs -> prefers_sooner meets ->
  some_schedule false 1 jobs meets <-> some_schedule true 1 jobs meets.
Proof.
  intros none regular prefers. rewrite by_orders, on_one_machine by easy. split.
  - intros (order & ? & ?). eauto using run_runs.
  - intros (order & ends & perm & ran & met). exists order. split; [easy|].
    apply (prefers _ ends); [|easy]. rewrite <- perm in regular. clear - regular ran.
    enough (forall free, runs true free order ends -> forall t, t <= free -> Forall2 no_later (run t order) ends)
      by eauto with real.
    clear ran. induction 1 as [|free j start rest ends ready _ IH]; intros t ?; [constructor|].
    simpl in ready. pose proof (Rmax_l free (release j)). pose proof (Rmax_r free (release j)).
    apply Forall_cons_iff in regular as [[? sooner] ?].
    specialize (sooner (Rmax t (release j)) start ltac:(split; [apply Rmax_r | apply Rmax_lub; lra])).
    constructor; [easy | auto].
Qed.

Record no_gain {table : frame} : Prop := {
  item_weights_are_not_negative : forall h i, an_item h i -> 0 <= item_w h i;
  weights_are_not_negative : forall i, index 1 K i -> 0 <= w i;
  time_falls_slowly : forall i, index 1 K i -> 0 <= 1 + a i * b i * ln base;
}.

Theorem waiting_is_no_help (table : frame) items yes jobs meets :
  grouping items G H yes -> Permutation jobs (table_jobs items) -> prefers_sooner meets ->
  framed -> no_gain ->
  (yes <-> some_schedule false 1 jobs meets) -> (yes <-> some_schedule true 1 jobs meets).
Proof.
  intros grouped same ? F own right. apply (with_sizes items); auto. intros instance.
  pose proof (no_deadlines _ _ same) as none.
  assert (Forall is_regular jobs); [|rewrite <- without_waiting, <- right by easy].
  - rewrite same. clear same right none. pose proof jobs_stand_for_slots as related.
    induction related as [|j [h | i] ? ? one]; constructor; auto.
    + destruct one as (i & I & ->). apply regular_law; [now apply own | |].
      * rewrite (items_take_their_size F) by easy. apply work_not_negative.
      * rewrite (items_do_not_vary F) by easy. lra.
    + destruct one as [?%in_range ->]. apply regular_law; [now apply own | now apply F | now apply own].
  - destruct grouped as (g & h & Eg & Eh & _ & _ & ->). rewrite G_is in Eg. rewrite H_is in Eh.
    apply INR_eq in Eg, Eh. now subst.
Qed.
