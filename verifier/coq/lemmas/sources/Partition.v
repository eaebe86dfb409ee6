(** * What an instance of PARTITION provides *)

Definition facts items (m H : R) : Prop :=
  (whole m /\ 1 <= m) /\ (whole H /\ 1 <= H) /\ number items = m /\ total items = 2 * H.

Lemma instance_facts items m H : is_instance items m H ->
  Forall (fits 1) items /\ facts items (INR m) (INR H) /\
  (is_yes items H <-> some_subset items (fun V _ _ => V = INR H)).
Proof.
  intros (M & count & sum & positive). assert (0 < H)%nat by (destruct positive; simpl in *; lia).
  split; [now apply (all_fit 0)|]. split.
  - unfold facts. rewrite number_INR, total_INR, count, sum, mult_INR. auto using counted.
  - unfold is_yes, some_subset. setoid_rewrite total_INR. setoid_rewrite INR_same.
    split; intros (one & other & perm & ?); exists one, other; [easy|].
    pose proof (added_perm size _ _ perm) as E. fold total in E.
    rewrite !total_INR, INR_same, list_sum_app in E. repeat split; auto; lia.
Qed.
