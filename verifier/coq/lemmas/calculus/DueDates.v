(** * Pinned by due dates: an enforcer takes too long if it starts early, and is late otherwise

    We count the first L enforcers. With the items they leave [spare] before Z. At T i the time of
    enforcer i falls at the rate f i. The excess x is the time that enforcers have taken so far, less
    q i for each counted one. Once anything is out of place, x is doomed to end above [spare]. *)

Class counting := { L : R; Z : R; spare : R }.
Class leeway := { u : R; mu : R }.
Class lattice := { g : R; s_steps : R; q_steps : R }.

Section DueDates.
Context {table : frame} {times : plan} {counted : counting}.
Local Coercion INR : nat >-> R.

Definition f i := - q i * b i * ln base.

Record due_dates : Prop := {
  all_or_all_between_groups : (L - K) * (L - G + 1) = 0;
  never_idle : forall i, index 1 K i -> r i = t0;
  items_end_by_then : D <= Z;
  enforcers_end_by_then : forall i, index 1 L i -> 0 <= (L - G + 1) * (Z - E i);
  spare_time : T L + q L + (G - L) * s * H + spare = Z;
  late_after_s : forall i, index 1 L i -> E i < T i + s + p i (T i + s);
  early_overdraws : forall i, index 1 L i -> L * spare < i * f i * s;
  rate_is_low : forall i, index 2 L i -> i * f i <= 1;
  first_rate_is_low : (K - L) * f 1 <= 1;
}.
Record alone : Prop := {
  one_is_counted : L = 1;
}.
Record no_overtaking {room : leeway} : Prop := {
  rate_is_below_one : forall i, index 1 L i -> f i < 1;
  room_is_within_leeway : forall i, index 1 L i -> E i - T i - q i <= (1 - f i) * u;
  rate_is_high : forall i, index 1 L i -> mu <= i * f i;
  leeway_is_short : u < s * H;
  least_rate_is_positive : 0 < mu;
  overtaking_overdraws : L * (u + spare) < mu * (s * H - u);
}.
Record on_a_lattice {grid : lattice} : Prop := {
  nothing_is_spare : spare = 0;
  step_is_positive : 0 < g;
  steps_in_s : whole s_steps;
  steps_in_q : whole q_steps;
  s_is_a_multiple : s = s_steps * g;
  q_is_a_multiple : forall i, index 1 L i -> q i = q_steps * g;
  rate_stays_below_one : forall i, index 1 L i -> f i < 1;
  late_after_g : forall i, index 1 L i -> E i < T i + g + p i (T i + g);
}.

Context {items : list nat} {instance : sized items}.

Lemma tangent i t e : (1 <= i <= nK)%nat -> p i t + p i t * b i * ln base * e <= p i (t + e).
Proof.
  intros R. replace (p i (t + e)) with (p i t * exp (b i * ln base * e)).
  - pose proof (exp_ineq1_le (b i * ln base * e)). pose proof (p_not_negative i t R). nra.
  - unfold p, Rpower. rewrite Rmult_assoc, <- exp_plus. do 2 f_equal. ring.
Qed.

Section Pinning.
Variable nL : nat.
Hypotheses (solution : solution_in_time) (due : due_dates) (L_is : L = nL)
  (counts : (1 <= nL <= nK /\ nG <= S nL)%nat).

Lemma is_counted i : (1 <= i <= nL)%nat -> index 1 L i.
Proof. rewrite L_is. apply (index_INR 1). Qed.

(* Enforcer i is in time if it starts e after T i. *)
Definition can_start (i : nat) (e : R) : Prop := (1 <= i <= nL)%nat /\ T i + e + p i (T i + e) <= E i.

Lemma saves_at_most i e : (1 <= i <= nL)%nat -> q i - f i * e <= p i (T i + e).
Proof. intros. pose proof (tangent i (T i) e ltac:(lia)). unfold f, q. lra. Qed.
Lemma in_time i : (1 <= i <= nL)%nat -> T i + q i <= E i.
Proof. intros. apply solution, in_range. lia. Qed.

(* An enforcer's end is convex in its start. *)
Lemma starts_before i e step : can_start i e -> 0 < step -> E i < T i + step + p i (T i + step) -> e < step.
Proof.
  intros [R ends] ? ?. pose proof (in_time i R) as timely. unfold q in timely.
  pose proof (tangent i (T i + step) (- step) ltac:(lia)) as back.
  pose proof (tangent i (T i + step) (e - step) ltac:(lia)) as on.
  replace (T i + step + - step) with (T i) in back by ring.
  replace (T i + step + (e - step)) with (T i + e) in on by ring.
  set (slope := p i (T i + step) * b i * ln base) in *. assert (0 < 1 + slope) by nra.
  apply Rnot_le_lt. nra.
Qed.
Lemma before_s i e : can_start i e -> e < s.
Proof. intros F. apply (starts_before i e s F); [apply s_positive | apply due, is_counted, F]. Qed.

Lemma all_work : B nL + s * (nG * nH)%nat + spare = Z.
Proof. pose proof sizes. apply spare_is; [easy | lia |]. rewrite <- L_is. apply due. Qed.
Lemma ends_by_Z i : (1 <= i <= nL)%nat -> nL = nG -> E i <= Z.
Proof.
  intros R%is_counted%(enforcers_end_by_then due) all. rewrite L_is, G_is, all in R. lra.
Qed.
Lemma spare_not_negative : 0 <= spare.
Proof.
  pose proof sizes. pose proof (spare_time due) as total. rewrite L_is, G_is in total.
  assert (nL = nG \/ nG = S nL) as [all | most] by lia.
  - pose proof (ends_by_Z nL ltac:(lia) all). pose proof (in_time nL ltac:(lia)).
    rewrite <- all in total. lra.
  - pose proof all_work as W. pose proof (items_end_by_then due).
    pose proof (items_end_in_time solution) as last. rewrite G_is, most, T_is, H_is in last by (easy || lia).
    rewrite most, mult_INR, S_INR in W. lra.
Qed.
Lemma rate_positive i : (1 <= i <= nL)%nat -> 0 < f i /\ 1 <= i <= L /\ 0 <= L * spare < i * f i * s.
Proof.
  intros R%is_counted. pose proof (early_overdraws due _ R). destruct R as [_ ?].
  pose proof spare_not_negative. pose proof s_positive. assert (0 <= L * spare) by nra.
  assert (0 < i * f i) by nra. repeat split; try lra. nra.
Qed.

(** What "doomed" has to satisfy. M is the highest counted enforcer that has run, and k lower ones
    have not. *)
Definition on_grid (z : R) : Prop :=
  forall step, (exists n, whole n /\ s = n * step) ->
    (forall i, (1 <= i <= nL)%nat -> exists n, whole n /\ q i = n * step) ->
    exists n, whole n /\ z = n * step.
Record dooms (doomed : nat -> nat -> R -> Prop) : Prop := {
  doomed_is_positive : forall M k x, doomed M k x -> 0 <= x;
  doomed_if_more : forall M k x x', doomed M k x -> x <= x' -> doomed M k x';
  doomed_overdraws : forall x, doomed nL O x -> spare < x;
  by_an_early_start : forall j x, (1 <= j <= nL)%nat -> f j * s <= x -> doomed j O x;
  by_overtaking : forall M k x j e l e', doomed M k x \/ k = O /\ 0 <= x ->
    can_start j e -> can_start l e' -> (M < j /\ l < j /\ l <= S M)%nat -> e + s * H * (j - l) <= e' ->
    doomed j (k + (j - S M))%nat (x - f j * e);
  stays_in_turn : forall M x e, doomed M O x -> can_start (S M) e -> e <= x -> doomed (S M) O (x - f (S M) * e);
  stays_out_of_turn : forall M k x j e, doomed M (S k) x -> can_start j e -> (j < M <= nL)%nat ->
    on_grid (e - x) -> doomed M k (x - f j * e);
}.

Definition pending order := filter (fun i => i <=? nL) (enforcers_of order).
Definition in_ranges order := Forall (fun i => 1 <= i <= nK)%nat (enforcers_of order).

Lemma enforcer_step i t : (1 <= i <= nK)%nat -> t0 <= t ->
  after t (Enforcer i) = t + p i t /\ 0 <= p i t.
Proof.
  intros R ?. cbn [after]. rewrite (never_idle due), Rmax_left by (try apply in_range; auto).
  split; [easy | now apply p_not_negative].
Qed.
Lemma load_item h rest : INR (load (Item h :: rest)) = h + load rest.
Proof. apply plus_INR. Qed.

Lemma items_fit order : forall t, in_ranges order -> t0 <= t -> on_time t order ->
  (0 < load order)%nat -> t + s * load order <= D.
Proof.
  induction order as [|[h | i] rest IH]; intros t R ? timely some; [inversion some | |];
    destruct timely as [ends timely].
  - rewrite load_item. cbn [after] in *. pose proof (work_not_negative h).
    destruct (Nat.eq_dec (load rest) 0) as [-> | ?]; [simpl; lra|].
    apply IH in timely; auto; lra || lia.
  - apply Forall_cons_iff in R as [R ?]. destruct (enforcer_step i t R) as [step ?]; [easy|].
    rewrite step in timely. change (load (_ :: rest)) with (load rest). apply IH in timely; auto; lra.
Qed.
Lemma starts_later l order : forall t, in_ranges order -> t0 <= t -> on_time t order ->
  In l (pending order) -> exists e, t <= T l + e /\ can_start l e.
Proof.
  unfold pending. setoid_rewrite filter_In. setoid_rewrite Nat.leb_le.
  induction order as [|[h | i] rest IH]; intros t R ? timely [found ?]; [easy | |];
    destruct timely as [ends timely].
  - cbn [after] in *. pose proof (work_not_negative h).
    apply IH in timely as (e & ? & ?); auto; [|lra]. exists e. split; [lra | easy].
  - apply Forall_cons_iff in R as [R ?]. destruct (enforcer_step i t R) as [step ?]; [easy|].
    rewrite step in *. destruct found as [-> | found].
    + exists (t - T l). unfold can_start. rewrite Rplus_minus. repeat split; lra || lia.
    + apply IH in timely as (e & ? & ?); auto; [|lra]. exists e. split; [lra | easy].
Qed.
Lemma none_pending order V : pending order = [] -> in_place V order.
Proof.
  revert V. unfold pending. induction order as [|[h | i] rest IH]; simpl; auto.
  destruct (Nat.leb_spec i nL); [easy|]. split; [lia | auto].
Qed.

Lemma offset_on_grid js (V : nat) j : (forall i, In i js -> 1 <= i <= nL)%nat -> (1 <= j <= nL)%nat ->
  on_grid (B nL + s * V - planned js - T j).
Proof.
  intros R J step (n & ? & S_is) Q. pose proof sizes.
  assert (P : forall js, (forall i, In i js -> 1 <= i <= nL)%nat -> exists n, whole n /\ planned js = n * step).
  { clear - Q. induction js as [|i js IH]; intros R; [exists 0; split; [is_whole | cbn; ring]|].
    rewrite planned_cons. destruct (Q i) as (n & ? & ->); [auto with datatypes|].
    destruct IH as (k & ? & ->); [auto with datatypes|].
    exists (n + k). split; [is_whole | ring]. }
  destruct j as [|j]; [lia|]. destruct (P js R) as (n1 & ? & ->).
  destruct (P (seq (S j) (nL - j))) as (n2 & ? & rest); [intros ? ?%in_seq; lia|].
  rewrite (planned_seq _ j (nL - j)) in rest by easy. replace (j + (nL - j))%nat with nL in rest by lia.
  exists (n2 - n1 + n * (V - nH * (j + 1))). split; [is_whole|].
  rewrite T_is, H_is, S_is by (easy || lia). lra.
Qed.

(* The last counted enforcer is the G-th, or else an item runs after it. *)
Lemma last_counted j rest t (V : nat) : (1 <= j <= nL)%nat -> in_ranges rest -> t0 <= t + p j t ->
  can_start j (t - T j) -> on_time (t + p j t) rest -> (V + load rest = nG * nH)%nat ->
  B nL + s * V <= t + q j -> t + p j t + s * load rest <= Z.
Proof.
  intros J R ? F timely loads excess. pose proof sizes. pose proof s_positive.
  destruct (Nat.eq_dec (load rest) 0) as [none | ?].
  2: { pose proof (items_end_by_then due). apply items_fit in timely; auto; lra || lia. }
  rewrite none. simpl. destruct (Nat.eq_dec nL nG) as [all | ?].
  - pose proof (ends_by_Z j J all). destruct F as [_ F]. rewrite Rplus_minus in F. lra.
  - apply before_s in F. pose proof (B_grows j nL ltac:(lia)) as grows.
    assert (full : (S j * nH <= V)%nat) by nia. apply le_INR in full. destruct j as [|j]; [lia|].
    rewrite T_is in F by (easy || lia). rewrite mult_INR, !S_INR, <- H_is in full. cbn [B] in grows. nra.
Qed.

(* The next enforcer in turn starts with at most its share of the load before it. *)
Lemma in_turn M (V : nat) x : can_start (S M) (B M + s * V + x - T (S M)) -> 0 <= x ->
  (M = O -> nL = nK -> x = 0) ->
  let e := B M + s * V + x - T (S M) in
  e <= x /\ 0 <= x - f (S M) * e /\ (V = (S M * nH)%nat \/ f (S M) * s <= x - f (S M) * e).
Proof.
  intros F ? exact e. pose proof sizes. pose proof s_positive. pose proof (before_s _ _ F) as soon.
  destruct F as [R _]. destruct (rate_positive _ R) as (? & ? & _).
  assert (e_is : e = x + s * (V - (S M * nH)%nat))
    by (unfold e; rewrite T_is, mult_INR, S_INR, H_is by (easy || lia); ring).
  fold e in soon. clearbody e. assert (0 <= x - f (S M) * x).
  { destruct M as [|M]; [destruct (Nat.eq_dec nL nK); [rewrite exact by easy; lra|]|].
    - pose proof (first_rate_is_low due) as low. rewrite K_is, L_is in low.
      replace nK with (S nL) in low by lia. rewrite S_INR in low. simpl. nra.
    - enough (S (S M) * f (S (S M)) <= 1) by (assert (f (S (S M)) <= 1) by nra; nra).
      apply due. rewrite L_is. apply (index_INR 2). lia. }
  destruct (Nat.lt_total V (S M * nH)) as [less | [-> | more]].
  - apply le_INR in less. rewrite S_INR in less. assert (e <= x - s) by nra.
    repeat split; [lra | nra | right; nra].
  - replace e with x by lra. auto with real.
  - apply le_INR in more. rewrite S_INR in more. nra.
Qed.

Lemma pinned_from doomed : dooms doomed -> forall order t M holes (V : nat) x,
  in_ranges order -> t0 <= t -> on_time t order -> (V + load order = nG * nH)%nat ->
  (M <= nL)%nat -> Forall (fun i => 1 <= i < M)%nat holes ->
  Permutation (pending order) (holes ++ seq (S M) (nL - M)) ->
  t + planned (pending order) = B nL + s * V + x ->
  (pending order = [] -> t + s * load order <= Z) -> 0 <= x -> (M = O -> nL = nK -> x = 0) ->
  ~ doomed M (length holes) x /\ (holes = [] -> in_place V order).
Proof.
  intros rules. pose proof sizes as N. pose proof s_positive.
  assert (finished : forall order t M holes (V : nat) x, (V + load order = nG * nH)%nat -> (M <= nL)%nat ->
    Permutation [] (holes ++ seq (S M) (nL - M)) -> t + 0 = B nL + s * V + x ->
    t + s * load order <= Z -> ~ doomed M (length holes) x).
  { intros order t M holes V x loads ? perm%Permutation_length ? ?. rewrite app_length, seq_length in perm.
    simpl in perm. replace M with nL by lia. replace (length holes) with O by lia.
    intros ?%(doomed_overdraws _ rules). pose proof all_work as W. rewrite <- loads, plus_INR in W. lra. }
  induction order as [|slot rest IH]; intros t M holes V x R late timely loads top low perm excess ends X exact.
  { split; [eapply finished; eauto | easy]. }
  destruct (list_eq_dec Nat.eq_dec (pending (slot :: rest)) []) as [none | some].
  { split; [|auto using none_pending]. rewrite none in *. eapply finished; eauto. }
  clear finished ends. destruct timely as [due_by timely], slot as [h | j].
  { pose proof (work_not_negative h). apply (IH (t + s * h) M holes (V + h)%nat x); auto; try easy.
    - lra. - unfold load in *. simpl in loads. lia.
    - rewrite plus_INR. change (pending (_ :: rest)) with (pending rest) in excess. lra. }
  apply Forall_cons_iff in R as [J R]. destruct (enforcer_step j t J late) as [step ?].
  rewrite step in *. change (load (_ :: rest)) with (load rest) in loads.
  change (pending (_ :: rest)) with (if j <=? nL then j :: pending rest else pending rest) in *.
  destruct (Nat.leb_spec j nL) as [is_in | is_out].
  2: { destruct (IH (t + p j t) M holes V (x + p j t)) as [saved placed]; auto; try (lra || lia || easy).
       split; [|split; [lia | auto]]. contradict saved. apply (doomed_if_more _ rules _ _ x); [easy | lra]. }
  assert (F : can_start j (t - T j)) by (split; [lia | now rewrite Rplus_minus]).
  pose proof (saves_at_most j (t - T j) (proj1 F)) as saves. rewrite Rplus_minus in saves.
  set (bound := x - f j * (t - T j)).
  (* The rest of the order, from whichever state this enforcer leads to. *)
  assert (next : forall M' holes', (1 <= M' <= nL)%nat -> Forall (fun i => 1 <= i < M')%nat holes' ->
    Permutation (pending rest) (holes' ++ seq (S M') (nL - M')) ->
    ~ doomed M' (length holes') bound /\ (0 <= bound -> holes' = [] -> in_place V rest)).
  { intros M' holes' ? ? ?. rewrite planned_cons in excess.
    enough (0 <= bound -> ~ doomed M' (length holes') (x + p j t - q j) /\ (holes' = [] -> in_place V rest)) as use.
    { split; [|tauto]. intros bad. apply use; [eapply rules, bad|].
      apply (doomed_if_more _ rules _ _ _ _ bad). unfold bound. lra. }
    unfold bound. intros. apply (IH (t + p j t)); auto; try (lra || lia). intros none.
    rewrite none in excess. cbn in excess. apply (last_counted j rest t V); auto; lra || lia. }
  assert (among : In j (holes ++ seq (S M) (nL - M))) by (rewrite <- perm; now left).
  pose proof low as lows. rewrite Forall_forall in lows. apply in_app_or in among as [hole | above%in_seq].
  - (* It runs after a higher one. *)
    pose proof (lows _ hole). apply in_split in hole as (one & other & ->). split; [|now destruct one].
    rewrite <- Permutation_middle in low |- *. intros bad.
    apply (next M (one ++ other)); [lia | now inversion low | |].
    { rewrite <- Permutation_middle in perm. exact (Permutation_cons_inv perm). }
    apply (stays_out_of_turn _ rules); auto; [lia|].
    replace (t - T j - x) with (B nL + s * V - planned (j :: pending rest) - T j) by lra.
    apply offset_on_grid; [|lia]. intros i I. rewrite perm in I.
    apply in_app_or in I as [?%lows | ?%in_seq]; lia.
  - set (holes' := holes ++ seq (S M) (j - S M)).
    assert (perm' : Permutation (pending rest) (holes' ++ seq (S j) (nL - j))).
    { apply Permutation_cons_app_inv with j. rewrite perm. unfold holes'. rewrite <- app_assoc.
      replace (nL - M)%nat with (j - S M + S (nL - j))%nat by lia. rewrite seq_app.
      now replace (S M + (j - S M))%nat with j by lia. }
    destruct (next j holes') as [saved placed]; [lia | | easy |].
    { apply Forall_forall. intros i [?%lows | ?%in_seq]%in_app_or; lia. }
    unfold holes' in saved. rewrite app_length, seq_length in saved.
    assert ((holes = [] /\ j = S M) \/ exists l, In l holes' /\ (l < j /\ l <= S M)%nat) as [[-> ->] | (l & I & ?)].
    { unfold holes'. destruct holes as [|l]; [destruct (Nat.eq_dec j (S M)); [now left|]|]; right.
      - exists (S M). split; [apply in_seq|]; lia.
      - exists l. split; [now left|]. specialize (lows l (or_introl eq_refl)). lia. }
    + (* It runs in turn. *)
      rewrite (planned_seq _ _ _ perm) in excess. replace (M + (nL - M))%nat with nL in excess by lia.
      assert (t = B M + s * V + x) by lra. subst t holes'. rewrite Nat.sub_diag in *.
      destruct (in_turn M V x F X exact) as (? & ? & [? | early]).
      * split; [|split; auto]. contradict saved. now apply (stays_in_turn _ rules).
      * destruct saved. apply (by_an_early_start _ rules); [lia | easy].
    + (* It runs ahead of l. *)
      destruct (starts_later l rest (t + p j t)) as (e & ? & L_fits); auto; [lra | |].
      { rewrite perm'. auto with datatypes. }
      pose proof (T_grows solution l j ltac:(destruct L_fits; lia) ltac:(lia)).
      enough (~ (doomed M (length holes) x \/ length holes = O /\ 0 <= x)) as never
        by (split; [tauto | intros ->; destruct never; auto]).
      contradict saved. apply (by_overtaking _ rules) with (l := l) (e' := e); auto; [lia | lra].
Qed.

(** ** The two ways to be doomed *)

Lemma with_leeway (room : leeway) : 0 <= u -> ((2 <= nL)%nat -> no_overtaking) ->
  dooms (fun M k x => L * spare < M * (x - k * u)).
Proof.
  intros U slack. pose proof spare_not_negative. pose proof s_positive.
  assert (1 <= L) by (rewrite L_is; apply (le_INR 1); lia). assert (0 <= L * spare) by nra.
  assert (above : forall (M : nat) z, L * spare < M * z -> 0 < z /\ (1 <= M)%nat).
  { intros M z ?. pose proof (pos_INR M). split; [nra|]. destruct M; [simpl in *; lra | lia]. }
  assert (within : forall j e, can_start j e -> (2 <= nL)%nat -> e <= u /\ f j < 1).
  { intros j e [R ?] own%slack. pose proof (saves_at_most j e R). apply is_counted in R.
    pose proof (rate_is_below_one own _ R). pose proof (room_is_within_leeway own _ R). split; nra. }
  split.
  - intros M k x [? _]%above. pose proof (pos_INR k). nra.
  - intros M k x x' ? ?. pose proof (pos_INR M). nra.
  - rewrite <- L_is. simpl. intros. nra.
  - intros j x (? & ? & ?)%rate_positive ?. simpl. nra.
  - intros M k x j e l e' before [R _] F order early. assert (two : (2 <= nL)%nat) by (destruct F; lia).
    assert (0 <= x - k * u) by (destruct before as [[? _]%above | [-> ?]]; simpl; lra).
    destruct (within _ _ F two) as [? _], (rate_positive j R) as (? & ? & _), (slack two) as [_ _ high ? ? ?].
    specialize (high _ (is_counted j R)). rewrite plus_INR, minus_INR by lia.
    pose proof (le_INR (S l) j ltac:(lia)) as ahead. rewrite S_INR in ahead.
    pose proof (le_INR l (S M) ltac:(lia)). set (n := j - l) in *. assert (1 <= n) by (unfold n; lra).
    assert (n * (s * H - u) <= - e) by nra. assert (0 < n * (s * H - u)) by nra.
    assert (mu * (n * (s * H - u)) <= j * f j * - e) by (apply Rmult_le_compat; lra).
    assert (n * (L * (u + spare)) < n * (mu * (s * H - u))) by (apply Rmult_lt_compat_l; lra).
    assert (j * (j - S M) * u <= L * n * u) by (apply Rmult_le_compat_r; [easy | unfold n in *; nra]).
    assert (L * spare <= n * (L * spare)) by nra. assert (0 <= j * (x - k * u)) by nra. lra.
  - intros M x e bad [R _] ?. destruct (above _ _ bad), (rate_positive _ R) as (? & ? & _).
    assert (S M * f (S M) <= 1) by (apply due; rewrite L_is; apply (index_INR 2); lia).
    assert (0 < S M * f (S M)) by nra. change (INR 0) with 0 in *.
    assert (S M * f (S M) * e <= x) by nra. rewrite S_INR in *. lra.
  - intros M k x j e bad F ? _. destruct (within j e F); [destruct F; lia|].
    destruct (rate_positive j (proj1 F)) as [? _]. rewrite S_INR in bad.
    assert (f j * e <= u) by nra. pose proof (pos_INR M). nra.
Qed.

Lemma leeway_not_negative (room : leeway) : no_overtaking -> 0 <= u.
Proof.
  intros own. pose proof (in_time 1 ltac:(lia)). pose proof (is_counted 1 ltac:(lia)) as R.
  pose proof (rate_is_below_one own _ R). pose proof (room_is_within_leeway own _ R). nra.
Qed.

Lemma with_lattice (grid : lattice) : on_a_lattice -> dooms (fun _ _ x => 0 < x).
Proof.
  intros own. pose proof s_positive.
  assert (rate : forall j e, can_start j e -> 0 < f j < 1).
  { intros j e [R _]. split; [now apply rate_positive | now apply own, is_counted]. }
  split; try (intros; lra).
  - now rewrite (nothing_is_spare own).
  - intros j x [? _]%rate_positive ?. nra.
  - intros M k x j e l e' before ?%rate ?%before_s (_ & ahead%le_INR & _) ?. rewrite S_INR in ahead.
    assert (e < 0) by nra. assert (0 <= x) by (destruct before; lra). nra.
  - intros M x e ? ?%rate ?. nra.
  - intros M k x j e ? F _ multiple. pose proof (rate _ _ F). pose proof (step_is_positive own).
    assert (e < g) by (apply (starts_before j e g F); [easy | apply own, is_counted, F]).
    destruct (multiple g) as (n & W & ?).
    + exists s_steps. split; apply own.
    + intros i ?%is_counted. exists q_steps. split; now apply own.
    + assert (n + 1 <= 1) by (apply whole_gap; [easy | is_whole | nra]). assert (e <= x) by nra. nra.
Qed.
End Pinning.
End DueDates.

Definition pinned_if {table : frame} {times : plan} {counted : counting} (way : Prop) : Prop :=
  forall items yes jobs meets,
  grouping items G H yes -> Permutation jobs (table_jobs items) -> is_maximum meets ->
  framed -> shared_deadline -> (1 <= K -> solution_in_time) -> (2 <= G -> due_dates) ->
  (2 <= G -> way) -> yes <-> some_schedule false 1 jobs meets.

Lemma pinned_by_due_dates (table : frame) (times : plan) (counted : counting) (way : Prop) :
  (way -> alone \/ (exists room : leeway, no_overtaking) \/ (exists grid : lattice, on_a_lattice)) ->
  pinned_if way.
Proof.
  intros ways items yes jobs meets ? ? ? ? ? ? due holds. apply (with_sizes items); auto. intros instance.
  apply by_deadlines; auto. intros G2 several solution order loads perm timely.
  specialize (due G2). pose proof sizes.
  assert (exists nL, L = INR nL /\ (1 <= nL <= nK /\ nG <= S nL)%nat) as (nL & L_is & counts).
  { destruct (Rmult_integral _ _ (all_or_all_between_groups due)); [exists nK | exists (nG - 1)%nat];
      rewrite ?minus_INR, <- ?K_is, <- ?G_is by lia; simpl; (split; [lra | lia]). }
  assert (exists doomed, dooms nL doomed) as [doomed rules].
  { destruct (ways (holds G2)) as [[one] | [[room own] | [grid own]]]; eexists.
    - apply (with_leeway nL solution due L_is counts (Build_leeway 0 0)); [simpl; lra|].
      intros two%le_INR. simpl in two. lra.
    - apply (with_leeway nL solution due L_is counts room); eauto using leeway_not_negative.
    - apply (with_lattice nL solution due L_is counts grid); auto. }
  assert (all : Permutation (pending nL order) (seq 1 nL)).
  { apply NoDup_Permutation; [apply NoDup_filter; rewrite perm | |]; try apply seq_NoDup.
    intros i. unfold pending. rewrite filter_In, perm, !in_seq, Nat.leb_le. lia. }
  apply (pinned_from nL solution due L_is counts doomed rules order t0 0 [] 0 0);
    rewrite ?Nat.sub_0_r; auto; try (lra || lia).
  - unfold in_ranges. rewrite perm. apply Forall_forall. intros ? ?%in_seq. lia.
  - rewrite (planned_seq _ _ _ all). simpl. lra.
  - intros none. apply Permutation_length in all. rewrite none, seq_length in all. simpl in all. lia.
Qed.

Theorem pinned_by_due_dates_alone (table : frame) (times : plan) (counted : counting) :
  pinned_if alone.
Proof. apply pinned_by_due_dates. auto. Qed.
Theorem pinned_by_due_dates_no_overtaking (table : frame) (times : plan) (counted : counting)
  (room : leeway) : pinned_if no_overtaking.
Proof. apply pinned_by_due_dates. eauto. Qed.
Theorem pinned_by_due_dates_on_a_lattice (table : frame) (times : plan) (counted : counting)
  (grid : lattice) : pinned_if on_a_lattice.
Proof. apply pinned_by_due_dates. eauto. Qed.
