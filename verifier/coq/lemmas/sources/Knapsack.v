(** * What an instance of KNAPSACK provides *)

Definition facts items (m H W : R) : Prop :=
  (whole m /\ 1 <= m) /\ (whole H /\ 1 <= H) /\ (whole W /\ 1 <= W) /\ number items = m.

Lemma instance_facts items m H W : is_instance items m H W ->
  Forall (fits 1) items /\ facts items (INR m) (INR H) (INR W) /\
  (is_yes items H W <-> some_subset items (fun V X _ => V <= INR H /\ INR W <= X)).
Proof.
  intros (M & count & ? & ? & positive). split; [|split].
  - revert positive. apply Forall_impl. intros x [?%counted ?%counted]. unfold fits, size, value. tauto.
  - unfold facts. rewrite number_INR, count. auto using counted.
  - unfold is_yes, some_subset, total, worth, size, value. setoid_rewrite added_INR.
    split; intros (one & other & ? & ? & ?); exists one, other; auto using le_INR, INR_le.
Qed.
