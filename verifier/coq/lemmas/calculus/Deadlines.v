(** * Objectives that are a maximum: every job has a deadline

    The items have to end by D, and enforcer i by E i. In a solution's schedule it starts at T i. *)

Class plan := { D : R; T : R -> R }.

Definition is_maximum {table : frame} (meets : list (job * R) -> Prop) : Prop :=
  forall ends, meets ends <-> Forall (fun '(j, C) => C <= y + counts_due * due j) ends.
Ltac maximum := split; apply Forall_impl; intros []; cbn [y counts_due]; lra.

Section Deadlines.
Context {table : frame} {times : plan}.
Local Coercion INR : nat >-> R.

Definition q i := p i (T i).

Record shared_deadline : Prop := {
  items_share_a_deadline : forall h i, an_item h i -> y + counts_due * item_d h i = D;
  one_group_is_in_time : t0 + s * H <= D;
}.
Record solution_in_time : Prop := {
  first_start : T 1 = t0 + s * H;
  next_start : forall i, index 1 (G - 1) i -> T (i + 1) = T i + q i + s * H;
  released_by_then : forall i, index 1 K i -> r i <= T i;
  enforcers_end_in_time : forall i, index 1 K i -> T i + q i <= E i;
  items_end_in_time : T G <= D;
}.

Fixpoint on_time (t : R) (order : list slot) : Prop :=
  match order with
  | [] => True
  | x :: rest => after t x <= match x with Item _ => D | Enforcer i => E i end /\
                 on_time (after t x) rest
  end.

(* B n is the origin, plus what the first n enforcers take in a solution's schedule. *)
Fixpoint B (n : nat) : R := match n with O => t0 | S k => B k + q n end.
Definition planned (pending : list nat) : R := add_up (map (fun i : nat => q i) pending).

Lemma planned_cons i rest : planned (i :: rest) = q i + planned rest.
Proof. easy. Qed.
Lemma planned_seq pending M n : Permutation pending (seq (S M) n) -> planned pending = B (M + n) - B M.
Proof.
  intros perm. transitivity (planned (seq (S M) n)).
  - induction perm; rewrite ?planned_cons; lra.
  - clear. revert M. induction n; intros M; [rewrite Nat.add_0_r; cbn; lra|].
    cbn [seq]. rewrite planned_cons, IHn, Nat.add_succ_comm. cbn [B]. lra.
Qed.

Context {items : list nat} {instance : sized items}.

(* Each enforcer i before the G-th has the load iH before it. V is the load before this order. *)
Fixpoint in_place (V : nat) (order : list slot) : Prop :=
  match order with
  | [] => True
  | Item h :: rest => in_place (V + h) rest
  | Enforcer i :: rest => (i < nG -> V = i * nH)%nat /\ in_place V rest
  end.

Lemma in_place_cut i order : forall V, in_place V order -> In i (enforcers_of order) -> (i < nG)%nat ->
  exists one other, items_of order = one ++ other /\ (V + list_sum one = i * nH)%nat.
Proof.
  induction order as [|[h | j] rest IH]; simpl; intros V placed found less; [easy | |].
  - destruct (IH _ placed found less) as (one & other & -> & ?). exists (h :: one), other.
    simpl. split; [easy | lia].
  - destruct placed, found as [-> | ?]; [|auto]. exists [], (items_of rest). simpl. split; [easy | lia].
Qed.

Lemma group_on_time group rest : forall t, t + s * list_sum group <= D ->
  on_time (t + s * list_sum group) rest -> on_time t (map Item group ++ rest).
Proof.
  induction group as [|h group IH]; simpl; intros t.
  - now rewrite Rmult_0_r, Rplus_0_r.
  - rewrite plus_INR, Rmult_plus_distr_l, <- Rplus_assoc.
    pose proof (work_not_negative (list_sum group)). split; [lra | auto].
Qed.

Lemma B_grows i j : (i <= j <= nK)%nat -> B i <= B j.
Proof.
  intros [less ?]. induction less as [|j ? IH]; [lra|]. cbn [B].
  pose proof (p_not_negative (S j) (T (S j)) ltac:(lia)). specialize (IH ltac:(lia)). unfold q. lra.
Qed.

Section Solution.
Hypothesis solution : solution_in_time.

Lemma T_is i : (i < nG)%nat -> T (S i) = B i + s * H * (i + 1).
Proof.
  induction i as [|i IH]; intros less.
  - simpl. rewrite (first_start solution). ring.
  - rewrite (S_INR (S i)), (next_start solution), IH; [cbn [B]; rewrite S_INR; ring | lia |].
    rewrite G_is. change 1 with (INR 1). rewrite <- minus_INR by lia. apply index_INR. lia.
Qed.
Lemma T_grows i j : (1 <= i <= j)%nat -> (j <= nG)%nat -> T i + s * H * (j - i) <= T j.
Proof.
  destruct i as [|i], j as [|j]; try lia. intros. pose proof sizes.
  rewrite !T_is, !S_INR by lia. pose proof (B_grows i j ltac:(lia)). lra.
Qed.
Lemma spare_is (L : nat) spare Z : (1 <= L <= nG)%nat ->
  T L + q L + (G - L) * s * H + spare = Z -> B L + s * (nG * nH)%nat + spare = Z.
Proof.
  destruct L as [|L]; [lia|]. intros ? <-. rewrite T_is, mult_INR, G_is, H_is by lia.
  cbn [B]. rewrite S_INR. ring.
Qed.

Lemma weave groups : Forall (fun group => list_sum group = nH) groups ->
  forall i, (i + length groups = nG)%nat ->
  exists order, items_of order = concat groups /\ enforcers_of order = seq (S i) (nK - i) /\
    on_time (B i + s * H * i) order.
Proof.
  pose proof sizes as N. induction 1 as [|group rest full _ IH]; cbn [length]; intros i n.
  { exists []. now replace (nK - i)%nat with O by lia. }
  assert (start : B i + s * H * i + s * list_sum group = T (S i))
    by (rewrite T_is, full, H_is by lia; ring).
  assert (exists order, items_of order = concat rest /\ enforcers_of order = seq (S i) (nK - i) /\
            on_time (T (S i)) order) as (order & I & J & ?).
  { destruct (nK - i)%nat as [|k] eqn:left.
    { destruct rest; [now exists [] | simpl in n; lia]. }
    destruct (IH (S i)) as (order & I & J & later); [lia|]. exists (Enforcer (S i) :: order).
    assert (R : index 1 K (S i)) by (apply in_range; lia).
    split; [easy|]. split; [simpl; rewrite J; do 2 f_equal; lia|]. cbn [on_time after].
    rewrite Rmax_left by now apply solution. split; [now apply solution|].
    fold (q (S i)). replace (T (S i) + q (S i)) with (B (S i) + s * H * S i); [easy|].
    rewrite T_is by lia. cbn [B]. rewrite S_INR. ring. }
  exists (map Item group ++ order). repeat split.
  - simpl. rewrite <- I. clear. induction group; simpl; congruence.
  - rewrite <- J. clear. now induction group.
  - apply group_on_time; rewrite start; [|easy].
    pose proof (T_grows (S i) nG ltac:(lia) ltac:(lia)). pose proof (le_INR (S i) nG ltac:(lia)).
    pose proof (items_end_in_time solution) as last. rewrite G_is in last. pose proof s_positive. nra.
Qed.
End Solution.

(* The reduction is right if every schedule that is on time has its enforcers in place. *)
Lemma by_deadlines jobs meets : Permutation jobs (table_jobs items) -> is_maximum meets ->
  shared_deadline -> (1 <= K -> solution_in_time) ->
  (2 <= G -> (2 <= nG)%nat -> solution_in_time ->
   forall order, load order = (nG * nH)%nat -> Permutation (enforcers_of order) (seq 1 nK) ->
   on_time t0 order -> in_place 0 order) ->
  splits items nG nH <-> some_schedule false 1 jobs meets.
Proof.
  intros same is_max shared solution pinned. pose proof sizes as N.
  assert (some : (1 <= nK)%nat -> solution_in_time).
  { intros. apply solution. rewrite K_is. now apply (le_INR 1). }
  rewrite (by_slots jobs meets (on_time t0) same); [split|].
  - intros (groups & n & perm & full). destruct (Nat.eq_dec nK 0) as [none | ?].
    + exists (map Item items ++ map Enforcer []). unfold arranges. rewrite none.
      destruct (slots_of items []) as [-> ->]. split; [easy|]. apply group_on_time; [|easy].
      replace (list_sum items) with nH by nia. rewrite <- H_is. apply shared.
    + destruct (weave (some ltac:(lia)) groups full 0 n) as (order & I & J & timely). exists order.
      unfold arranges. rewrite I, J, Nat.sub_0_r. simpl in timely.
      now rewrite Rmult_0_r, Rplus_0_r in timely.
  - intros (order & [I J] & timely). pose proof (total_perm _ _ I).
    destruct (splits_by_cuts nH (nG - 1) ltac:(lia) (items_of order)) as (groups & ? & perm & ?); [nia | |].
    + intros i ?. apply (in_place_cut i order 0); [|rewrite J; apply in_seq|]; try lia.
      apply pinned; auto; try apply some; unfold load; try lia. rewrite G_is. apply (le_INR 2). lia.
    + exists groups. repeat split; [lia | now rewrite <- perm | easy].
  - intros js xs related. rewrite (is_max _), <- (Rmax_right 0 t0) by apply is_framed. generalize 0.
    induction related as [|j x js xs one _ IH]; intros t; [now split; constructor|].
    destruct (run_step j x t js one) as [-> late]. rewrite Forall_cons_iff, IH, late. cbn [on_time].
    destruct x; [destruct one as (i & ? & ->) | destruct one as (? & ->)]; [|easy].
    cbn [due item_job increasing]. now rewrite (items_share_a_deadline shared).
Qed.
End Deadlines.
