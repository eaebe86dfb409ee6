(** * Two lemmas in which no job is shorter than its normal time, and little time is spare

    Every job has to end by Z, and the normal times leave [spare] before it. *)

Class little_spare := { Z : R; spare : R }.

Section LittleSpare.
Context {table : frame} {times : plan} {horizon : little_spare}.
Local Coercion INR : nat >-> R.

Record tight : Prop := {
  base_is_above_one : 1 < base;
  times_never_fall : forall i, index 1 K i -> 0 <= b i;
  normal_in_a_solution : forall i, index 1 K i -> q i = a i;
  items_end_by_then : D <= Z;
  enforcers_end_by_then : forall i, index 1 K i -> E i <= Z;
  spare_time : T K + q K + (G - K) * s * H + spare = Z;
}.
Record release_times : Prop := {
  less_than_s_is_spare : spare < s;
  released_just_then : forall i, index 1 K i -> r i = T i;
  stretched_if_late : forall i, index 1 K i -> spare < p i (r i + s) - a i;
}.
Record windows : Prop := {
  waits_if_early : forall i, index 1 K i -> T i - s + spare < r i;
  closes_soon : forall i, index 1 K i -> E i - a i < T i + s;
  closes_before_the_next : forall i, index 1 (K - 1) i -> E i - a i < r (i + 1) + a (i + 1);
}.

Context {items : list nat} {instance : sized items}.

Definition can_start (i : nat) (t : R) : Prop := r i <= t /\ t + p i t <= E i /\ p i t - a i <= spare.

Section Pinning.
Hypotheses (solution : solution_in_time) (is_tight : tight) (several : (2 <= nG)%nat).

Lemma p_grows i t u : (1 <= i <= nK)%nat -> t <= u -> p i t <= p i u.
Proof.
  intros R%in_range ?. apply Rmult_le_compat_l; [now apply is_framed|].
  apply Rle_Rpower; [left; apply is_tight|]. pose proof (times_never_fall is_tight _ R). nra.
Qed.
Lemma at_least_normal i t : (1 <= i <= nK)%nat -> r i <= t -> a i <= p i t /\ q i = a i.
Proof.
  intros R late%(p_grows i _ _ R). split; [|now apply is_tight, in_range].
  unfold p at 1, Rpower in late. rewrite Rminus_diag_eq, Rmult_0_r, Rmult_0_l, exp_0 in late; lra.
Qed.

Definition in_ranges order := Forall (fun i => 1 <= i <= nK)%nat (enforcers_of order).
Definition work order := s * load order + planned (enforcers_of order).
Lemma work_item h rest : work (Item h :: rest) = s * h + work rest.
Proof. unfold work, load. simpl. rewrite plus_INR. unfold list_sum. ring. Qed.
Lemma work_enforcer i rest : work (Enforcer i :: rest) = q i + work rest.
Proof. unfold work, load, planned. simpl. unfold add_up. ring. Qed.

Lemma work_fits order : forall t, in_ranges order -> on_time t order -> t <= Z -> t + work order <= Z.
Proof.
  induction order as [|[h | i] rest IH]; intros t R timely ?; [unfold work; cbn; lra | |];
    destruct timely as [ends timely]; cbn [after] in *.
  - rewrite work_item. pose proof (items_end_by_then is_tight). apply IH in timely; auto; lra.
  - apply Forall_cons_iff in R as [R ?]. rewrite work_enforcer.
    pose proof (enforcers_end_by_then is_tight _ (in_range _ R)). pose proof (Rmax_l t (r i)).
    destruct (at_least_normal i _ R (Rmax_r t (r i))). apply IH in timely; auto; lra.
Qed.

(* Idle time and stretching add up to at most the spare time. *)
Lemma next_enforcer i rest t : in_ranges (Enforcer i :: rest) -> on_time t (Enforcer i :: rest) ->
  Z - spare <= t + work (Enforcer i :: rest) ->
  let start := Rmax t (r i) in
  can_start i start /\ t <= start /\ start + q i + work rest <= Z /\ 0 <= q i <= p i start /\ q i = a i.
Proof.
  intros [R ?]%Forall_cons_iff [ends timely] used start. rewrite work_enforcer in used.
  cbn [after] in *. pose proof (Rmax_l t (r i)). pose proof (Rmax_r t (r i)). fold start in ends, timely.
  pose proof (enforcers_end_by_then is_tight _ (in_range _ R)).
  pose proof (times_are_not_negative is_framed _ (in_range _ R)).
  destruct (at_least_normal i start R); [easy|].
  apply work_fits in timely; auto; unfold can_start, start in *; lra.
Qed.
Lemma starts_later i order : forall t, in_ranges order -> on_time t order ->
  Z - spare <= t + work order -> In i (enforcers_of order) -> exists u, t <= u /\ can_start i u.
Proof.
  induction order as [|[h | j] rest IH]; intros t R timely used found; [easy | |].
  - rewrite work_item in used. pose proof (work_not_negative h).
    destruct (IH _ R (proj2 timely)) as (u & ? & ?); cbn [after] in *; [lra | easy |].
    exists u. split; [lra | easy].
  - destruct (next_enforcer _ _ _ R timely used) as (? & ? & ?). rewrite work_enforcer in used.
    destruct found as [-> | found]; [eauto|].
    destruct (IH _ (Forall_inv_tail R) (proj2 timely)) as (u & ? & ?); cbn [after] in *; [lra | easy |].
    exists u. split; [lra | easy].
Qed.

(* What both lemmas come down to: an enforcer can only start near T i, and before the next ends. *)
Hypothesis near : forall i t, (1 <= i <= nK)%nat -> can_start i t ->
  T i - s + spare < t < T i + s /\ ((i < nK)%nat -> t < r (S i) + a (S i)).

Lemma pinned_from order : forall t M n V, (M + n = nK)%nat -> (V + load order = nG * nH)%nat ->
  Permutation (enforcers_of order) (seq (S M) n) -> on_time t order -> B M + s * V <= t ->
  in_place V order.
Proof.
  pose proof sizes as N. pose proof s_positive.
  pose proof (spare_time is_tight) as total. rewrite K_is in total. apply spare_is in total; [|easy | lia].
  induction order as [|[h | j] rest IH]; intros t M n V all loads perm timely sofar; [easy | |].
  { apply (IH (t + s * h) M n); auto; [unfold load in *; simpl in loads; lia | apply timely |].
    rewrite plus_INR. lra. }
  assert (R : in_ranges (Enforcer j :: rest)).
  { unfold in_ranges. rewrite perm. apply Forall_forall. intros ? ?%in_seq. lia. }
  assert (W : work (Enforcer j :: rest) = Z - spare - B M - s * V).
  { unfold work. rewrite (planned_seq _ _ _ perm), all, <- total, <- loads, plus_INR. ring. }
  destruct (next_enforcer _ _ _ R timely) as (can & ? & ? & ?); [lra|]. rewrite work_enforcer in W.
  assert (J : In j (seq (S M) n)) by (rewrite <- perm; now left). apply in_seq in J.
  destruct timely as [_ timely]. cbn [after] in timely. assert (j = S M) as ->.
  { destruct (Nat.eq_dec j (S M)); [easy | exfalso]. destruct j as [|j]; [lia|].
    assert (I : In j (seq (S M) n)) by (apply in_seq; lia). rewrite <- perm in I.
    destruct I as [? | I]; [lia|].
    destruct (starts_later j rest _ (Forall_inv_tail R) timely) as (u & ? & U); [lra | easy |].
    apply near in U as [_ U]; [|lia]. specialize (U ltac:(lia)). destruct can. lra. }
  split.
  - intros _. apply near in can as [can _]; [|lia]. rewrite T_is, H_is in can by (easy || lia).
    enough (V < (S M * nH)%nat + 1 /\ (S M * nH)%nat < V + 1) as [one other]
      by (rewrite <- S_INR in one, other; apply INR_lt in one, other; lia).
    rewrite mult_INR, S_INR. split; apply (Rmult_lt_reg_l s); lra.
  - destruct n as [|n]; [lia|]. apply Permutation_cons_inv in perm.
    refine (IH _ (S M) n V _ loads perm timely _); [lia | cbn [B]; lra].
Qed.
End Pinning.

Lemma by_little_spare_time jobs meets : Permutation jobs (table_jobs items) -> is_maximum meets ->
  shared_deadline -> (1 <= K -> solution_in_time) -> (2 <= G -> tight) ->
  (2 <= G -> release_times) \/ (2 <= G -> windows) ->
  splits items nG nH <-> some_schedule false 1 jobs meets.
Proof.
  intros ? ? ? ? is_tight either. apply by_deadlines; auto. intros G2 several solution order ? ? ?.
  specialize (is_tight G2). pose proof sizes. pose proof s_positive.
  apply (pinned_from solution is_tight several) with (t := t0) (M := O) (n := nK); auto; [|simpl; lra].
  intros i t R (released & ends & stretch). pose proof (in_range _ R) as I.
  destruct either as [own | own]; specialize (own G2).
  - pose proof (less_than_s_is_spare own). pose proof (released_just_then own _ I).
    pose proof (stretched_if_late own _ I). assert (t < r i + s).
    { apply Rnot_le_lt. intros late%(p_grows is_tight i _ _ R). lra. }
    split; [lra|]. intros. assert (next : index 1 K (S i)) by (apply in_range; lia).
    pose proof (times_are_not_negative is_framed _ next). rewrite (released_just_then own _ next).
    pose proof (T_grows solution i (S i) ltac:(lia) ltac:(lia)). rewrite S_INR in *. lra.
  - pose proof (waits_if_early own _ I). pose proof (closes_soon own _ I).
    destruct (at_least_normal is_tight i t R released). split; [lra|]. intros less%le_INR.
    rewrite S_INR, <- ?K_is in *. enough (E i - a i < r (i + 1) + a (i + 1)) by lra.
    apply own. destruct I. split; [easy | lra].
Qed.
End LittleSpare.

Theorem pinned_by_release_times (table : frame) (times : plan) (horizon : little_spare)
  items yes jobs meets :
  grouping items G H yes -> Permutation jobs (table_jobs items) -> is_maximum meets ->
  framed -> shared_deadline -> (1 <= K -> solution_in_time) ->
  (2 <= G -> tight) -> (2 <= G -> release_times) ->
  yes <-> some_schedule false 1 jobs meets.
Proof. intros. apply (with_sizes items); auto. intros. apply by_little_spare_time; auto. Qed.

Theorem fixed_windows (table : frame) (times : plan) (horizon : little_spare)
  items yes jobs meets :
  grouping items G H yes -> Permutation jobs (table_jobs items) -> is_maximum meets ->
  framed -> shared_deadline -> (1 <= K -> solution_in_time) ->
  (2 <= G -> tight) -> (2 <= G -> windows) ->
  yes <-> some_schedule false 1 jobs meets.
Proof. intros. apply (with_sizes items); auto. intros. apply by_little_spare_time; auto. Qed.
