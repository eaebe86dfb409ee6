(** * The frame: a job for each item, and a row of enforcers *)

(* The table gives all but G, K, s and t0. Its rates b are negated under the decreasing law, and
   [counts_due] is 1 if the objective subtracts due dates and 0 if not. *)
Class frame := {
  G : R; H : R; y : R; base : R; count : R; counts_due : R; a : R -> R; b : R -> R; r : R -> R;
  d : R -> R; w : R -> R; item_a : R -> R -> R; item_b : R -> R -> R; item_r : R -> R -> R;
  item_d : R -> R -> R; item_w : R -> R -> R; K : R; s : R; t0 : R
}.

Inductive slot := Item (h : nat) | Enforcer (i : nat).
Definition items_of := flat_map (fun x => match x with Item h => [h] | _ => [] end).
Definition enforcers_of := flat_map (fun x => match x with Enforcer i => [i] | _ => [] end).
Definition load order := list_sum (items_of order).

Lemma sorted_slots order :
  Permutation order (map Item (items_of order) ++ map Enforcer (enforcers_of order)).
Proof. induction order as [|[]]; simpl; auto using Permutation_cons_app. Qed.
Lemma slots_of hs js :
  items_of (map Item hs ++ map Enforcer js) = hs /\ enforcers_of (map Item hs ++ map Enforcer js) = js.
Proof. induction hs; [induction js|]; simpl in *; intuition congruence. Qed.

Lemma reorder {A B} (R : A -> B -> Prop) (P : list A -> Prop) (Q : list B -> Prop) xs ys :
  Forall2 R xs ys -> (forall xs ys, Forall2 R xs ys -> P xs <-> Q ys) ->
  (exists order, Permutation order xs /\ P order) <-> (exists order, Permutation order ys /\ Q order).
Proof.
  assert (flip : forall A B (R : A -> B -> Prop) xs ys, Forall2 R xs ys -> Forall2 (fun y x => R x y) ys xs)
    by (induction 1; auto).
  intros related same. split; intros (order & perm & holds); symmetry in perm.
  - destruct (Permutation_Forall2 perm related) as (other & ? & E%same). exists other. split; [easy | tauto].
  - destruct (Permutation_Forall2 perm (flip _ _ _ _ _ related)) as (other & ? & E%flip%same).
    exists other. split; [easy | tauto].
Qed.

Lemma index_INR first last i : (first <= i <= last)%nat -> index (INR first) (INR last) (INR i).
Proof. split; [apply whole_INR | split; apply le_INR; lia]. Qed.

Section Frame.
Context {table : frame}.
Local Coercion INR : nat >-> R.

Definition p i t := a i * Rpower base (b i * (t - r i)).
Definition E i := y + counts_due * d i.
Definition item_job h i :=
  increasing base (item_a h i) (item_b h i) (item_r h i) (item_d h i) (item_w h i).
Definition enforcer_job i :=
  increasing base (a i) (b i) (r i) (d i) (w i).
Definition table_jobs items : list job :=
  each_numbered_item items item_job ++ numbered count enforcer_job.
Lemma items_first items xs ys : xs = each_numbered_item items item_job ->
  ys = numbered count enforcer_job -> Permutation (concat [xs; ys]) (table_jobs items).
Proof. intros -> ->. simpl. now rewrite app_nil_r. Qed.
Lemma enforcers_first items xs ys : xs = each_numbered_item items item_job ->
  ys = numbered count enforcer_job -> Permutation (concat [ys; xs]) (table_jobs items).
Proof. intros -> ->. simpl. rewrite app_nil_r. apply Permutation_app_comm. Qed.
Lemma no_deadlines items jobs : Permutation jobs (table_jobs items) -> Forall (fun j => deadline j = None) jobs.
Proof. intros ->. apply Forall_app. split; apply Forall_map, Forall_forall; [intros []|]; easy. Qed.
Definition an_item (h i : R) : Prop := whole h /\ 1 <= h /\ whole i /\ 1 <= i.

Record framed : Prop := {
  enforcers_are_counted : count = K;
  one_between_groups : (K - G) * (K - G + 1) = 0;
  scale_is_positive : 0 < s;
  origin_is_not_negative : 0 <= t0;
  items_take_their_size : forall h i, an_item h i -> item_a h i = s * h;
  items_do_not_vary : forall h i, an_item h i -> item_b h i = 0;
  items_come_together : forall h i, an_item h i -> item_r h i = t0;
  times_are_not_negative : forall i, index 1 K i -> 0 <= a i;
  enforcers_come_no_sooner : forall i, index 1 K i -> t0 <= r i;
}.

(* An instance, with G, H and K as natural numbers. *)
Class sized (items : list nat) := {
  nG : nat; nH : nat; nK : nat; G_is : G = nG; H_is : H = nH; K_is : K = nK;
  sizes : (0 < nG /\ 0 < nH /\ list_sum items = nG * nH /\ nK <= nG <= S nK)%nat;
  positive_items : Forall (fun h => 0 < h)%nat items; is_framed : framed
}.

Lemma with_sizes items yes (claim : Prop) : grouping items G H yes -> framed ->
  (forall instance : sized items, splits items nG nH <-> claim) -> (yes <-> claim).
Proof.
  intros (g & h & Eg & Eh & ? & positive & ->) F use.
  assert (exists k : nat, K = k /\ (k <= g <= S k)%nat) as (k & Ek & ?).
  { destruct (Rmult_integral _ _ (one_between_groups F)); [exists g | exists (g - 1)%nat];
      rewrite ?minus_INR by lia; simpl; (split; [lra | lia]). }
  refine (use (Build_sized items g h k Eg Eh Ek _ positive F)). lia.
Qed.

Context {items : list nat} {instance : sized items}.

Lemma in_range i : (1 <= i <= nK)%nat -> index 1 K i.
Proof. rewrite K_is. apply (index_INR 1). Qed.
Lemma p_not_negative i t : (1 <= i <= nK)%nat -> 0 <= p i t.
Proof.
  intros ?%in_range%(times_are_not_negative is_framed).
  apply Rmult_le_pos; [easy | left; apply exp_pos].
Qed.
Lemma s_positive : 0 < s <= s * H.
Proof.
  pose proof (scale_is_positive is_framed). rewrite H_is.
  assert (1 <= nH) by (apply (le_INR 1); pose proof sizes; lia). nra.
Qed.
Lemma work_not_negative (h : nat) : 0 <= s * h.
Proof. pose proof s_positive. pose proof (pos_INR h). nra. Qed.

Definition arranges order : Prop :=
  Permutation (items_of order) items /\ Permutation (enforcers_of order) (seq 1 nK).
Definition stands_for (j : job) (x : slot) : Prop :=
  match x with
  | Item h => exists i, an_item h i /\ j = item_job h i
  | Enforcer i => (1 <= i <= nK)%nat /\ j = enforcer_job i
  end.

Lemma jobs_stand_for_slots :
  Forall2 stands_for (table_jobs items) (map Item items ++ map Enforcer (seq 1 nK)).
Proof.
  apply Forall2_app.
  - unfold each_numbered_item. assert (any : forall hs, Forall (fun h => 0 < h)%nat hs -> forall n,
      Forall2 stands_for (map (fun '(h, i) => item_job (INR h) (INR i)) (combine hs (seq (S n) (length hs))))
        (map Item hs)); [|apply any, positive_items].
    induction 1 as [|h ? ? _ IH]; intros n; constructor; [|apply IH]. exists (S n).
    repeat split; try apply whole_INR; apply (le_INR 1); lia.
  - unfold numbered. rewrite (enforcers_are_counted is_framed), K_is, Int_part_INR, Znat.Nat2Z.id.
    assert (R : Forall (fun i => 1 <= i <= nK)%nat (seq 1 nK))
      by (apply Forall_forall; intros ? ?%in_seq; lia).
    induction R; now constructor.
Qed.

(* A claim about orders of jobs becomes one about orders of slots. *)
Lemma by_slots jobs (meets : list (job * R) -> Prop) (holds : list slot -> Prop) :
  Permutation jobs (table_jobs items) ->
  (forall js xs, Forall2 stands_for js xs -> meets (run 0 js) <-> holds xs) ->
  some_schedule false 1 jobs meets <-> exists order, arranges order /\ holds order.
Proof.
  intros same_jobs same. rewrite by_orders by apply (no_deadlines _ _ same_jobs).
  setoid_rewrite same_jobs.
  rewrite (reorder stands_for _ holds _ _ jobs_stand_for_slots same).
  destruct (slots_of items (seq 1 nK)) as [I J].
  split; intros (order & perm & ?); exists order; (split; [|easy]).
  - split; [rewrite <- I at 1 | rewrite <- J]; now apply Permutation_flat_map.
  - destruct perm as [P Q]. rewrite <- Q. rewrite (sorted_slots order) at 1.
    apply Permutation_app_tail, Permutation_map, P.
Qed.

(* When a slot ends, if the machine is free at t, which is no sooner than t0. *)
Definition after (t : R) (x : slot) : R :=
  match x with Item h => t + s * h | Enforcer i => Rmax t (r i) + p i (Rmax t (r i)) end.

Lemma run_step j x t rest : stands_for j x ->
  let finish := after (Rmax t t0) x in
  run t (j :: rest) = (j, finish) :: run finish rest /\ Rmax finish t0 = finish.
Proof.
  pose proof (Rmax_r t t0). destruct x as [h | i]; simpl.
  - intros (i & I & ->). pose proof (work_not_negative h). split; [|apply Rmax_left; lra]. simpl.
    rewrite (items_take_their_size is_framed), (items_do_not_vary is_framed),
      (items_come_together is_framed) by easy.
    unfold Rpower. now rewrite !Rmult_0_l, exp_0, Rmult_1_r.
  - intros (I & ->). pose proof (enforcers_come_no_sooner is_framed _ (in_range _ I)).
    rewrite <- Rmax_assoc, (Rmax_right t0) by easy. split; [easy|]. apply Rmax_left.
    pose proof (p_not_negative i (Rmax t (r i)) I). pose proof (Rmax_r t (r i)). lra.
Qed.
End Frame.
