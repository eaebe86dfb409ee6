(** * What an instance of SUBSET SUM provides *)

Definition facts items (m H : R) : Prop := (whole m /\ 1 <= m) /\ (whole H /\ 1 <= H) /\ number items = m.

Lemma instance_facts items m H : is_instance items m H ->
  Forall (fits 1) items /\ facts items (INR m) (INR H) /\
  (is_yes items H <-> some_subset items (fun V _ _ => V = INR H)).
Proof.
  intros (M & count & ? & positive). split; [now apply (all_fit 0)|]. split.
  - unfold facts. rewrite number_INR, count. auto using counted.
  - unfold is_yes, some_subset. setoid_rewrite total_INR. now setoid_rewrite INR_same.
Qed.
