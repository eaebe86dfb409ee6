(** * What an instance of 3-PARTITION provides *)

Definition facts items (m H : R) : Prop :=
  (whole m /\ 1 <= m) /\ (whole H /\ 3 <= H) /\ number items = 3 * m /\ total items = m * H.

Lemma instance_facts items m H : is_instance items m H ->
  Forall (fits 1) items /\ facts items (INR m) (INR H) /\
  (is_yes items H <-> in_groups items (INR H)).
Proof.
  intros (M & count & sum & sizes). assert (3 <= H)%nat by (destruct sizes; simpl in *; lia).
  split; [apply (all_fit 0); revert sizes; apply Forall_impl; lia|]. split.
  - unfold facts. rewrite number_INR, total_INR, count, sum, !mult_INR.
    replace 3 with (INR 3) by (simpl; lra). auto 6 using counted, whole_INR, le_INR.
  - split; intros (groups & perm & each); exists groups; (split; [easy|]).
    + revert each. apply Forall_impl. intros group [_ <-]. apply total_INR.
    + rewrite perm, Forall_concat in sizes. rewrite Forall_forall in *. intros group inside.
      specialize (sizes _ inside). specialize (each _ inside). rewrite total_INR, INR_same in each.
      destruct group as [|x [|y [|z [|]]]]; rewrite ?Forall_cons_iff in sizes; simpl in *; lia.
Qed.
