(** * A fixed number of enforcers: each of their orders is taken in turn *)

Fixpoint insertions (n : nat) (order : list nat) : list (list nat) :=
  (n :: order) :: match order with [] => [] | k :: rest => map (cons k) (insertions n rest) end.
Definition orders_of := fold_right (fun n => flat_map (insertions n)) [[]].

Lemma every_order enforcers : forall order, Permutation order enforcers -> In order (orders_of enforcers).
Proof.
  induction enforcers as [|n enforcers IH]; intros order perm.
  - symmetry in perm. apply Permutation_nil in perm. now left.
  - destruct (Permutation_vs_cons_inv perm) as (one & other & ->). apply in_flat_map. exists (one ++ other).
    split; [apply IH; symmetry; eapply Permutation_cons_app_inv; symmetry; exact perm|].
    clear. induction one; simpl; [destruct other; now left | right; now apply in_map].
Qed.

Theorem few_enforcers (given : problem) K summary result safe accepts (plan : list item -> list item -> list move) :
  Forall (fits least) items -> summarises summary ->
  Forall (fun order => forall slots, length slots = S K -> shared_out slots ->
            passes summary order slots 0 0 -> some_subset items accepts) (orders_of (seq 1 K)) ->
  (forall one other, Forall (fits least) one -> Forall (fits least) other ->
     Forall (is_ready result safe) (plan one other)) ->
  (forall one other, Permutation (laid_out (plan one other))
     (flat_map (fun f => map (Item f) (one ++ other)) (seq 0 families) ++ map Enforcer (seq 1 K))) ->
  (forall one other, Permutation items (concat [one; other]) ->
     accepts (total one) (worth one) (multiplied one) ->
     succeeds result safe (plan one other) 0 0 True (fun _ spent => spent <= budget)) ->
  some_subset items accepts <-> some_line K.
Proof.
  intros fit sound each ready complete success. split.
  - intros (one & other & perm & accepted). exists (laid_out (plan one other)). split.
    + rewrite complete. apply Permutation_app_tail.
      induction (seq 0 families) as [|f ? IH] in |- *; simpl; [easy|]. now rewrite IH, <- perm.
    + rewrite perm, Forall_app in fit. rewrite <- (app_nil_r (map _ _)).
      eapply plan_walks; [now apply ready | | apply success]; simpl; now rewrite ?app_nil_r.
  - intros (order & slots & ?%every_order & ? & ? & ?)%(line_has_slots summary); auto.
    rewrite Forall_forall in each. eauto.
Qed.

Ltac count_events :=
  apply same_events; intros; cbn - [list_sum];
  repeat rewrite ?map_app, ?list_sum_app; simpl; repeat (rewrite ?map_app, ?list_sum_app; simpl); lia.

(* That a numbered family is this list of its jobs, where its count is known to be n. *)
Lemma listed {A} n count indices (f : R -> A) : count = INR n -> map INR (seq 1 n) = indices ->
  map f indices = numbered count f.
Proof. intros -> <-. unfold numbered. now rewrite Int_part_INR, Znat.Nat2Z.id, map_map. Qed.
Ltac listing n real := apply (listed n);
  [transitivity real; [assumption | simpl; lra] | simpl; repeat (apply f_equal2; [lra|]); reflexivity].
