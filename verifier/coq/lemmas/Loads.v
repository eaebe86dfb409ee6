(** * Loads: all that matters about some of the items *)

Definition added (f : item -> R) (xs : list item) : R := add_up (map f xs).
Definition number := added (fun _ => 1).
Definition total := added size.
Definition squares := added (fun x => size x * size x).
Definition worth := added value.
Definition multiplied (xs : list item) : R := fold_right Rmult 1 (map size xs).

Definition fits (least : R) (x : item) : Prop :=
  whole (size x) /\ whole (value x) /\ least <= size x /\ 1 <= size x /\ 1 <= value x.
Definition is_load (xs : list item) : Prop :=
  whole (number xs) /\ whole (total xs) /\ whole (squares xs) /\ whole (worth xs) /\
  whole (multiplied xs) /\ 0 <= number xs /\ 0 <= total xs /\ 0 <= squares xs /\ 0 <= worth xs /\
  1 <= multiplied xs /\ number xs <= total xs.

Lemma load_of least xs : Forall (fits least) xs -> is_load xs.
Proof.
  unfold is_load, number, total, squares, worth, multiplied, added.
  induction 1 as [|x xs (? & ? & ? & ? & ?) _ IH]; simpl; [|decompose [and] IH];
    repeat split; try is_whole; nra.
Qed.
Lemma some_items least xs : Forall (fits least) xs -> 1 <= number xs -> 1 <= total xs /\ 1 <= worth xs.
Proof.
  destruct 1 as [|x xs (_ & _ & _ & ? & ?) (_&_&_&_&_&_&?&_&?&_)%load_of];
    unfold number, total, worth, added in *; simpl; lra.
Qed.

Lemma added_app f one other : added f (one ++ other) = added f one + added f other.
Proof. unfold added. induction one; simpl; lra. Qed.
Lemma added_perm f one other : Permutation one other -> added f one = added f other.
Proof. unfold added. induction 1; simpl; lra. Qed.
Lemma added_concat f parts : added f (concat parts) = add_up (map (added f) parts).
Proof. induction parts; simpl; [easy | rewrite added_app; lra]. Qed.
Lemma multiplied_perm one other : Permutation one other -> multiplied one = multiplied other.
Proof. unfold multiplied. induction 1; simpl; nra. Qed.
Lemma multiplied_concat parts : multiplied (concat parts) = fold_right Rmult 1 (map multiplied parts).
Proof.
  induction parts as [|part ? IH]; [easy|]. simpl. rewrite <- IH. unfold multiplied.
  induction part as [|? ? E]; simpl; rewrite ?E; ring.
Qed.

(* The highest or the lowest size is that of some item, and bounds the others. *)
Definition extreme (pick : R -> R -> R) (xs : list item) : R := fold_right pick (hd 0 (map size xs)) (map size xs).

Lemma extremes_bound xs x : In x xs -> extreme Rmin xs <= size x <= extreme Rmax xs.
Proof.
  unfold extreme. generalize (hd 0 (map size xs)). intros first.
  induction xs as [|y xs IH]; [easy|]. simpl. unfold Rmin at 1, Rmax at 1.
  intros [-> | ?%IH]; repeat destruct Rle_dec; lra.
Qed.
Lemma extreme_law pick least xs (u := extreme pick xs) : (forall a b, pick a b = a \/ pick a b = b) ->
  Forall (fits least) xs -> 1 <= number xs -> whole u /\ 1 <= u /\ u + number xs - 1 <= total xs.
Proof.
  intros picks fit some. assert (there : In u (map size xs)).
  { assert (first : In (hd 0 (map size xs)) (map size xs)).
    { destruct xs; [unfold number, added in some; simpl in some; lra | now left]. }
    subst u. unfold extreme. revert first. generalize (hd 0 (map size xs)). intros first. generalize (map size xs). intros all ?.
    enough (forall sizes, incl sizes all -> In (fold_right pick first sizes) all) by auto using incl_refl.
    induction sizes as [|a sizes IH]; [easy|].
    intros [? ?]%incl_cons_inv. simpl. destruct (picks a (fold_right pick first sizes)) as [-> | ->]; auto. }
  clearbody u. apply in_map_iff in there as (x & <- & (one & other & ->)%in_split).
  rewrite Forall_app, Forall_cons_iff in fit. destruct fit as (first%load_of & (? & _ & _ & ? & _) & last%load_of).
  unfold is_load, number, total in *. rewrite !added_app. unfold added in *. simpl. repeat split; [easy | lra..].
Qed.
Lemma between_extremes low high xs : (forall x, In x xs -> low <= size x <= high) ->
  number xs * low <= total xs <= number xs * high.
Proof.
  unfold number, total, added. induction xs as [|x xs IH]; simpl; [lra|]. intros bounds.
  pose proof (bounds x (or_introl eq_refl)). pose proof (IH (fun y there => bounds y (or_intror there))). lra.
Qed.
Lemma highest_law least xs (u := extreme Rmax xs) : Forall (fits least) xs -> 1 <= number xs ->
  whole u /\ 1 <= u /\ u + number xs - 1 <= total xs /\ total xs <= number xs * u.
Proof.
  intros. pose proof (between_extremes _ _ xs (extremes_bound xs)).
  destruct (extreme_law Rmax least xs); [intros; apply Rmax_case; auto | tauto..].
Qed.
Lemma lowest_law least xs (u := extreme Rmin xs) : Forall (fits least) xs -> 1 <= number xs ->
  whole u /\ 1 <= u /\ u + number xs - 1 <= total xs /\ number xs * u <= total xs.
Proof.
  intros. pose proof (between_extremes _ _ xs (extremes_bound xs)).
  destruct (extreme_law Rmin least xs); [intros; apply Rmin_case; auto | tauto..].
Qed.

Lemma sum_law f c0 c1 c2 c3 xs :
  (forall x, f x = c0 + c1 * size x + c2 * (size x * size x) + c3 * value x) ->
  added f xs = c0 * number xs + c1 * total xs + c2 * squares xs + c3 * worth xs.
Proof.
  intros E. unfold number, total, squares, worth, added.
  induction xs as [|? ? IH]; simpl; rewrite ?E, ?IH; ring.
Qed.

Lemma loads_of_parts least items parts : Forall (fits least) items -> Permutation items (concat parts) ->
  fold_right (fun part others => is_load part /\ others) True parts /\
  number items = add_up (map number parts) /\ total items = add_up (map total parts) /\
  squares items = add_up (map squares parts) /\ worth items = add_up (map worth parts) /\
  multiplied items = fold_right Rmult 1 (map multiplied parts).
Proof.
  intros fit perm. split.
  - rewrite perm, Forall_concat in fit. clear perm. induction fit; simpl; eauto using load_of.
  - unfold number, total, squares, worth. rewrite <- !added_concat, <- multiplied_concat.
    auto 6 using added_perm, multiplied_perm.
Qed.

Definition in_groups (items : list item) (H : R) : Prop :=
  exists groups, Permutation items (concat groups) /\ Forall (fun group => total group = H) groups.
(* That some items, with this total, worth and product, are a solution. *)
Definition some_subset (items : list item) (accepts : R -> R -> R -> Prop) : Prop :=
  exists one other, Permutation items (one ++ other) /\ accepts (total one) (worth one) (multiplied one).

Fixpoint marked {A} (marks : list bool) (parts : list A) : list A :=
  match parts with
  | [] => []
  | part :: rest => (if hd false marks then [part] else []) ++ marked (tl marks) rest
  end.
Lemma subset_of_parts marks items parts (accepts : R -> R -> R -> Prop) (some := marked marks parts) :
  Permutation items (concat parts) ->
  accepts (add_up (map total some)) (add_up (map worth some)) (fold_right Rmult 1 (map multiplied some)) ->
  some_subset items accepts.
Proof.
  unfold total, worth. rewrite <- !added_concat, <- multiplied_concat. intros perm accepted.
  enough (exists other, Permutation (concat parts) (concat some ++ other)) as [other ?]
    by (exists (concat some), other; now rewrite perm at 1).
  subst some. clear. revert marks. induction parts as [|part rest IH]; intros marks; [now exists []|].
  destruct (IH (tl marks)) as [other E]. simpl. destruct (hd false marks); simpl.
  - exists other. now rewrite E, app_assoc.
  - exists (part ++ other). rewrite E. apply Permutation_app_swap_app.
Qed.

Lemma number_INR xs : number xs = INR (length xs).
Proof. unfold number, added. induction xs; [easy|]. cbn [length]. rewrite S_INR. simpl. lra. Qed.
Lemma added_INR f xs : added (fun x => INR (f x)) xs = INR (list_sum (map f xs)).
Proof. unfold added. induction xs; simpl; rewrite ?plus_INR; lra. Qed.
Lemma INR_same a b : INR a = INR b <-> a = b.
Proof. split; [apply INR_eq | congruence]. Qed.
Lemma counted n : (0 < n)%nat -> whole (INR n) /\ 1 <= INR n.
Proof. split; [apply whole_INR | now apply (le_INR 1)]. Qed.
