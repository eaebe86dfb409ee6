(** * What an instance of SUBSET PRODUCT provides *)

Definition facts items (m H : R) : Prop := (whole m /\ 1 <= m) /\ (whole H /\ 1 <= H) /\ number items = m.

Lemma multiplied_INR xs : multiplied xs = INR (fold_right Nat.mul 1%nat xs).
Proof. unfold multiplied. induction xs as [|? ? IH]; simpl; now rewrite ?mult_INR, ?IH. Qed.

Lemma instance_facts items m H : is_instance items m H ->
  Forall (fits 2) items /\ facts items (INR m) (INR H) /\
  (is_yes items H <-> some_subset items (fun _ _ P => P = INR H)).
Proof.
  intros (M & count & ? & positive). split; [now apply (all_fit 1)|]. split.
  - unfold facts. rewrite number_INR, count. auto using counted.
  - unfold is_yes, some_subset. setoid_rewrite multiplied_INR. now setoid_rewrite INR_same.
Qed.
