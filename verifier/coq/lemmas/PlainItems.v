(** * Items that have only a size *)

Lemma total_INR xs : total xs = INR (list_sum xs).
Proof. rewrite <- (map_id xs) at 2. apply (added_INR (fun h => h)). Qed.
Lemma all_fit n items : Forall (fun h => S n <= h)%nat items -> Forall (fits (INR (S n))) items.
Proof.
  apply Forall_impl. intros h ?. unfold fits, size, value.
  repeat split; [is_whole | is_whole | now apply le_INR | apply (le_INR 1); lia | lra].
Qed.
Lemma all_positive items : Forall (fits 1) items -> Forall (fun h => 0 < h)%nat items.
Proof. apply Forall_impl. intros h (_ & _ & ? & _). now apply (INR_le 1). Qed.
