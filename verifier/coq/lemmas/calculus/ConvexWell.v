(** * A convex well: the cost F V depends only on the load V before one enforcer, and is least at H

    Item h has the weight [share] * h, and Q is the sum of the items' squares. *)

Class weighing := { share : R; Q : R }.
Definition squared (hs : list nat) : nat := list_sum (map (fun h => h * h)%nat hs).
Lemma squared_INR items : INR (squared items) = sum items (fun h => h * h).
Proof. unfold squared, sum, each_item. induction items; simpl; rewrite ?plus_INR, ?mult_INR; lra. Qed.

Section ConvexWell.
Context {table : frame} {weights : weighing}.
Local Coercion INR : nat >-> R.

Definition run_cost t total total_squares := share * (t * total + s * (total * total + total_squares) / 2).
Definition delayed V := w 1 + share * (2 * H - V).
Definition F V := run_cost t0 (2 * H) Q + w 1 * (t0 + s * V) + p 1 (t0 + s * V) * delayed V.
Definition growth := b 1 * s * ln base.
Definition bend V := growth * (growth * (a 1 * delayed V) - 2 * (a 1 * share)).

Record well : Prop := {
  two_groups : G = 2;
  one_enforcer : K = 1;
  never_idle : r 1 = t0;
  weights_in_proportion : forall h i, an_item h i -> item_w h i = share * h;
  bends_at_first : 0 <= bend 0;
  bends_at_last : 0 <= bend (2 * H);
  bottom_meets : F H <= y;
  left_side_misses : y < F (H - 1);
  right_side_misses : y < F (H + 1);
}.

Fixpoint cost (t : R) (order : list slot) : R :=
  match order with
  | [] => 0
  | x :: rest => match x with Item h => share * h | Enforcer i => w i end * after t x +
                 cost (after t x) rest
  end.

Lemma cost_of_items hs rest : forall t,
  cost t (map Item hs ++ rest) = run_cost t (list_sum hs) (squared hs) + cost (t + s * list_sum hs) rest.
Proof.
  unfold run_cost, squared. induction hs as [|h hs IH]; intros t; simpl.
  - rewrite !Rmult_0_r, !Rplus_0_r. field.
  - rewrite IH, !plus_INR, mult_INR, (Rmult_plus_distr_l s h), <- (Rplus_assoc t). field.
Qed.
Lemma one_enforcer_in order : enforcers_of order = [1%nat] ->
  exists one other, order = map Item one ++ Enforcer 1 :: map Item other ++ [] /\ items_of order = one ++ other.
Proof.
  induction order as [|[h | i] rest IH]; simpl; [easy | |].
  - intros (one & other & E & ->)%IH. exists (h :: one), other. now rewrite E.
  - intros [= -> none]. exists [], (items_of rest). split; [|easy]. simpl. f_equal. clear IH.
    induction rest as [|[]]; simpl in *; [easy | f_equal; auto | easy].
Qed.

Context {items : list nat} {instance : sized items}.
Hypotheses (is_well : well) (squares_are : INR (squared items) = Q).

Lemma counts : (nG = 2 /\ nK = 1)%nat.
Proof. split; apply INR_eq; [rewrite <- G_is | rewrite <- K_is]; apply is_well. Qed.

Lemma cost_is order : arranges order -> exists one other,
  items_of order = one ++ other /\ cost t0 order = F (list_sum one) /\
  exists tail, order = map Item one ++ Enforcer 1 :: tail.
Proof.
  intros [I J]. pose proof sizes. destruct counts as [two single]. rewrite single in J.
  apply Permutation_sym, Permutation_length_1_inv, one_enforcer_in in J as (one & other & -> & E).
  exists one, other. repeat split; eauto. rewrite E in I.
  assert (total : list_sum other = 2 * H - list_sum one :> R).
  { apply total_perm in I. rewrite list_sum_app in I. rewrite H_is. change 2 with (INR 2).
    rewrite <- mult_INR, <- minus_INR by nia. f_equal. nia. }
  assert (parts : Q = squared one + squared other).
  { rewrite <- squares_are, <- plus_INR. unfold squared. rewrite <- list_sum_app, <- map_app.
    f_equal. now apply total_perm, Permutation_map. }
  rewrite cost_of_items. cbn [cost after]. rewrite cost_of_items. change (INR 1) with 1.
  pose proof (work_not_negative (list_sum one)). rewrite Rmax_left by (rewrite (never_idle is_well); lra).
  unfold F, run_cost, delayed. rewrite total, parts. cbn [cost]. field.
Qed.

Lemma F_convex u v z : 0 <= u -> u < v < z -> z <= 2 * H -> (F v - F u) * (z - v) <= (F z - F v) * (v - u).
Proof.
  assert (form : forall V, F V = run_cost t0 (2 * H) Q + w 1 * t0 + w 1 * s * V +
                                 exp (growth * V) * (a 1 * delayed 0 - a 1 * share * V)).
  { intros V. unfold F, p, Rpower, delayed. rewrite (never_idle is_well).
    replace (b 1 * (t0 + s * V - t0) * ln base) with (growth * V) by (unfold growth; ring). ring. }
  rewrite !form. apply Calculus.convex; [apply is_well|].
  pose proof (bends_at_last is_well). unfold bend, delayed in *. lra.
Qed.
Lemma only_at_H (V : nat) : (V <= 2 * nH)%nat -> F V <= y -> V = nH.
Proof.
  intros top%le_INR meets. rewrite mult_INR, <- H_is in top. simpl in top. pose proof (pos_INR V).
  assert (0 <= H) by (rewrite H_is; apply pos_INR). destruct is_well as [_ _ _ _ _ _ ? ? ?].
  destruct (Nat.lt_total V nH) as [off%le_INR | [? | off%le_INR]]; [exfalso | easy | exfalso];
    rewrite S_INR, <- H_is in off; destruct off as [off | off].
  - pose proof (F_convex V (H - 1) H ltac:(lra) ltac:(lra) ltac:(lra)). nra.
  - replace (INR V) with (H - 1) in meets; lra.
  - pose proof (F_convex H (H + 1) V) as convex.
    specialize (convex ltac:(lra) ltac:(lra) ltac:(lra)). nra.
  - rewrite <- off in meets. lra.
Qed.

Lemma by_the_well jobs : Permutation jobs (table_jobs items) ->
  splits items nG nH <-> some_schedule false 1 jobs (weighted_completion_within y).
Proof.
  intros same. pose proof sizes as N. destruct counts as [two single]. rewrite two in *.
  rewrite (by_slots jobs _ (fun order => cost t0 order <= y) same); [split|].
  - intros ([|one [|other [|]]] & ? & perm & full); try easy. simpl in perm. rewrite app_nil_r in perm.
    set (order := map Item one ++ Enforcer 1 :: map Item other). assert (A : arranges order).
    { unfold arranges, order, items_of, enforcers_of. rewrite single, !flat_map_app. simpl.
      destruct (slots_of one []) as [I J], (slots_of other []) as [I' J'].
      unfold items_of, enforcers_of in *. rewrite app_nil_r in *. now rewrite I, J, I', J'. }
    exists order. split; [easy|]. destruct (cost_is order A) as (first & _ & _ & -> & tail & E).
    replace first with one; [rewrite (Forall_inv full), <- H_is; apply is_well|].
    clear - E. subst order. revert first E.
    induction one; intros [|] [=]; [easy | f_equal; auto].
  - intros (order & A & meets). destruct (cost_is order A) as (one & other & E & C & _), A as [perm _].
    rewrite E in perm. rewrite C in meets. pose proof (total_perm _ _ perm) as total.
    rewrite list_sum_app in total. apply only_at_H in meets; [|lia].
    exists [one; other]. simpl. rewrite app_nil_r. repeat constructor; easy || lia.
  - intros js xs related. unfold weighted_completion_within, summed.
    enough (forall t, add_up (map (fun '(j, C) => weight j * C) (run t js)) = cost (Rmax t t0) xs) as ->
      by now rewrite Rmax_right by apply is_framed.
    induction related as [|j x js xs one _ IH]; intros t; [easy|].
    destruct (run_step j x t js one) as [-> late]. cbn [map add_up fold_right cost].
    unfold add_up in IH. rewrite IH, late.
    destruct x; [destruct one as (i & ? & ->) | destruct one as (? & ->)]; [|easy].
    cbn [weight item_job increasing]. now rewrite (weights_in_proportion is_well).
Qed.
End ConvexWell.

Theorem convex_well (table : frame) (weights : weighing) items yes jobs :
  grouping items G H yes -> Permutation jobs (table_jobs items) ->
  INR (squared items) = Q ->
  framed -> well -> yes <-> some_schedule false 1 jobs (weighted_completion_within y).
Proof.
  intros. apply (with_sizes items); auto. intros. apply by_the_well; auto.
Qed.
