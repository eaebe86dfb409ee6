(** * Splitting the items into groups of equal sum *)

Definition splits (items : list nat) (G H : nat) : Prop :=
  exists groups, length groups = G /\ Permutation items (concat groups) /\
    Forall (fun group => list_sum group = H) groups.

Lemma total_perm one other : Permutation one other -> list_sum one = list_sum other.
Proof. induction 1; simpl; lia. Qed.

Lemma splits_by_cuts H G : (0 < H)%nat -> forall items, list_sum items = (S G * H)%nat ->
  (forall i, (1 <= i <= G)%nat -> exists one other, items = one ++ other /\ list_sum one = (i * H)%nat) ->
  splits items (S G) H.
Proof.
  intros P. induction G as [|G IH]; intros items total cuts.
  - exists [items]. simpl. rewrite app_nil_r. repeat constructor; [easy | lia].
  - destruct (cuts 1%nat) as (first & rest & -> & F); [lia|]. rewrite list_sum_app in total.
    destruct (IH rest) as (groups & ? & perm & ?); [lia | |].
    + intros i ?. destruct (cuts (S i)) as (one & other & E & load); [lia|].
      apply app_eq_app in E as (more & [[-> ->] | [-> ->]]); rewrite list_sum_app in *; [nia|].
      exists more, other. split; [easy | lia].
    + exists (first :: groups). simpl. rewrite perm. repeat constructor; auto; lia.
Qed.

(* What a lemma needs of an instance of a source problem, whose answer is [yes]. *)
Definition grouping (items : list nat) (G H : R) (yes : Prop) : Prop :=
  exists nG nH, G = INR nG /\ H = INR nH /\ (0 < nG /\ 0 < nH /\ list_sum items = nG * nH)%nat /\
    Forall (fun h => 0 < h)%nat items /\ (yes <-> splits items nG nH).

Lemma natural x : whole x -> 1 <= x -> exists n, x = INR n /\ (0 < n)%nat.
Proof. intros [z ->] ?%le_IZR. exists (Z.to_nat z). split; [rewrite INR_IZR_INZ; f_equal|]; lia. Qed.

Lemma groups_are_a_grouping items G H : Forall (fits 1) items -> whole G -> 1 <= G -> whole H -> 1 <= H ->
  total items = G * H -> grouping items G H (in_groups items H).
Proof.
  intros ?%all_positive wG pG wH pH load.
  destruct (natural G wG pG) as (g & -> & ?), (natural H wH pH) as (h & -> & ?). exists g, h.
  rewrite total_INR, <- mult_INR, INR_same in load. repeat split; auto.
  - intros (groups & perm & each). exists groups.
    assert (sums : Forall (fun group => list_sum group = h) groups)
      by (revert each; apply Forall_impl; intros ?; now rewrite total_INR, INR_same).
    repeat split; auto. apply total_perm in perm.
    enough (list_sum (concat groups) = length groups * h)%nat by nia.
    clear - sums. induction sums; simpl; rewrite ?list_sum_app; lia.
  - intros (groups & _ & ? & each). exists groups. split; [easy|].
    revert each. apply Forall_impl. intros ? <-. apply total_INR.
Qed.
Lemma halves_are_a_grouping items H : Forall (fits 1) items -> whole H -> 1 <= H ->
  total items = 2 * H -> grouping items 2 H (some_subset items (fun V _ _ => V = H)).
Proof.
  intros fit ? ? load.
  destruct (groups_are_a_grouping items 2 H) as (g & h & two & ? & ? & ? & same); auto using whole_IZR; [lra|].
  exists g, h. rewrite <- same. repeat (split; [tauto|]). split.
  - intros (one & other & perm & ?). exists [one; other]. simpl. rewrite app_nil_r.
    pose proof (added_perm size _ _ perm) as E. rewrite added_app in E. fold total in E.
    repeat constructor; auto. lra.
  - intros ([|one rest] & perm & each).
    + apply Permutation_sym, Permutation_nil in perm. subst items. cbn in load. lra.
    + exists one, (concat rest). split; [easy | now inversion each].
Qed.
