(** * What an instance of PARTITION with any total provides *)

Definition facts items (m H : R) : Prop := (whole m /\ 1 <= m) /\ number items = m /\ total items = 2 * H.

Lemma instance_facts items m A : is_instance items m A ->
  Forall (fits 1) items /\ facts items (INR m) (INR A / 2) /\
  (is_yes items A <-> some_subset items (fun V _ _ => V = INR A / 2)).
Proof.
  intros (M & count & sum & positive). split; [now apply (all_fit 0)|]. split.
  - unfold facts. rewrite number_INR, total_INR, count, sum. split; [now apply counted | lra].
  - split; intros (one & other & perm & half); exists one, other; (split; [easy|]);
      rewrite ?total_INR in *; rewrite <- INR_same, mult_INR in *; simpl in *; lra.
Qed.
