(** * One other job, which runs the same lap m times *)

Definition duration (steps : list step) : R := add_up (map time steps).
Lemma duration_app one other : duration (one ++ other) = duration one + duration other.
Proof. unfold duration. induction one; simpl; lra. Qed.
Lemma duration_laps lap n : duration (concat (repeat lap n)) = INR n * duration lap.
Proof. induction n; [unfold duration; simpl; lra|]. rewrite S_INR. simpl. rewrite duration_app. lra. Qed.
Lemma laps_numbered (lap : list step) n : numbered (INR n) (fun _ => lap) = repeat lap n.
Proof.
  unfold numbered. rewrite Int_part_INR, Nat2Z.id. generalize 1%nat.
  induction n; intros; simpl; now rewrite ?IHn.
Qed.

Lemma each_lap (P : step -> Prop) m lap : each P lap -> each P (concat (numbered m (fun _ => lap))).
Proof. rewrite !each_In. now intros all s (? & (? & <- & _)%in_map_iff & ?%all)%in_concat. Qed.

Lemma in_a_row visits : forall a b, each_pair before visits ->
  each (fun v => a <= start v /\ finish v <= b) visits -> visits <> [] -> a + duration (map what visits) <= b.
Proof.
  unfold duration. induction visits as [|v rest IH]; [easy|]. intros a b [first ordered] [[? ?] inside] _.
  specialize (IH (finish v) b ordered). destruct rest as [|u rest]; [unfold finish in *; simpl; lra|].
  enough (finish v + add_up (map time (map what (u :: rest))) <= b) by (unfold finish in *; simpl in *; lra).
  apply IH; [|easy]. rewrite each_In in *. intros w there. split; [now apply first | now apply inside].
Qed.

Lemma place_in_route visits ahead q behind a b : map what visits = ahead ++ q :: behind ->
  each_pair before visits -> each (fun v => a <= start v /\ finish v <= b) visits ->
  exists u, In u visits /\ what u = q /\ a + duration ahead <= start u /\ finish u + duration behind <= b.
Proof.
  intros (one & ? & -> & <- & (u & other & -> & <- & <-)%map_eq_cons)%map_eq_app (? & [later ?] & earlier)%pairs_app inside.
  rewrite each_In in inside, later. exists u. destruct (inside u (in_elt _ _ _)). repeat split; [apply in_elt | |].
  - destruct one eqn:E; [unfold duration; simpl; lra|]. rewrite <- E in *. apply in_a_row; [easy | | now subst].
    apply each_In. intros w ?. split; [apply inside, in_or_app | apply earlier]; simpl; auto.
  - destruct other eqn:E; [unfold duration; simpl; lra|]. rewrite <- E in *. apply in_a_row; [easy | | now subst].
    apply each_In. intros w ?. split; [now apply later | apply inside, in_or_app; simpl; auto].
Qed.

Lemma some_gap (early late : nat -> Prop) n : (forall k, (k <= n)%nat -> early k \/ late k) ->
  early 0%nat \/ late n \/ exists k, (k < n)%nat /\ late k /\ early (S k).
Proof.
  induction n as [|n IH]; intros sides; [destruct (sides 0%nat); auto|].
  destruct (sides (S n)); auto. destruct IH as [|[|(k & ? & ?)]]; eauto 7.
Qed.

Lemma all_full (H : R) groups : Forall (fun xs => total xs <= H) groups ->
  total (concat groups) <= INR (length groups) * H /\
  (total (concat groups) = INR (length groups) * H -> Forall (fun xs => total xs = H) groups).
Proof.
  induction 1 as [|xs groups ? _ [? full]]; [unfold total, added; simpl; split; [lra | easy]|].
  cbn [length concat]. unfold total in *. rewrite S_INR, added_app. split; [lra|].
  constructor; [|apply full]; lra.
Qed.

Lemma pairs_in_rounds {A B} (P : B -> B -> Prop) (f : nat * A -> list B) xs : forall first,
  (forall a, In a (combine (seq first (length xs)) xs) -> each_pair P (f a) /\
     forall b, In b (combine (seq first (length xs)) xs) -> (fst a < fst b)%nat -> each (fun u => each (P u) (f b)) (f a)) ->
  each_pair P (flat_map f (combine (seq first (length xs)) xs)).
Proof.
  induction xs as [|x xs IH]; intros first good; [easy|]. simpl in *. apply pairs_app.
  destruct (good (first, x)) as [? later]; [now left|]. split; [easy|]. split.
  - apply IH. intros a ?. destruct (good a); auto.
  - intros u v ? ([k y] & there & ?)%in_flat_map. pose proof (in_combine_l _ _ _ _ there) as ?%in_seq.
    specialize (later (k, y) (or_intror there) ltac:(simpl; lia)).
    rewrite each_In in later. apply (proj1 (each_In _ _) (later u ltac:(easy))). easy.
Qed.

Section Laps.
Context {given : shop} (v : job) (lap : list step) (m H : R).
Hypotheses (in_order : is_open = false) (alone : others = [v])
  (laps : route v = concat (numbered m (fun _ => lap)))
  (counted : whole m) (some : 1 <= m) (positive : 1 <= H) (all_items : total items = m * H).

Lemma lap_count : exists n, m = INR (S n).
Proof.
  destruct counted as [z ->]. apply le_IZR in some. exists (pred (Z.to_nat z)).
  rewrite INR_IZR_INZ. f_equal. lia.
Qed.

Definition holds (t : task) (xs : list item) (room : R) : Prop :=
  is_load xs /\ (total xs <= 0 \/ lasts t xs <= room).

(* The items' step j has to lie from a to b, and in the gaps that the laps' step q leaves. *)
Theorem in_gaps ahead q behind j t a b Z (P := duration lap) (spare := Z - release v - m * P) :
  lap = ahead ++ q :: behind -> nth_error tasks j = Some t -> on t = machine q ->
  (forall C, keeps_deadline v C -> in_time v C -> C <= Z) ->
  for_any_item [] (lies j a b) ->
  (forall xs, holds t xs (P - time q + spare) -> total xs <= H) ->
  (forall first last, holds t first (release v + duration ahead + spare - a) ->
     holds t last (b - Z + duration behind + spare) -> total first + total last <= H) ->
  is_met -> in_groups items H.
Proof.
  intros cut task same limit inside between outer (fixed & done & _ & beside%items_placed & _)%taken_apart.
  destruct lap_count as [n count]. rewrite alone in done.
  inversion_clear done as [|? own ? ? (steps & ordered & bounds) none] in beside.
  rewrite in_order in ordered. rewrite laps, count, laps_numbered in steps.
  assert (parts : P = duration ahead + time q + duration behind).
  { subst P. rewrite cut, duration_app. unfold duration. simpl. lra. }
  set (latest k := release v + INR k * P + duration ahead + spare).
  set (soonest k := release v + INR k * P + duration ahead + time q).
  destruct (sorted_out _ (lies j a (latest 0%nat) :: lies j (soonest n) b ::
    map (fun k => lies j (soonest k) (latest (S k))) (seq 0 n)) beside) as (gaps & size & perm & [good sorted]).
  { intros p placed. destruct placed as (there & run & clear).
    destruct (any_item [] _ p inside) as [? ?]; [repeat (split; [easy|]); now apply each_In|].
    destruct (step_of _ _ _ _ run task) as [own_step E]. set (w := nth j (snd p) nowhere) in *.
    destruct (some_gap (fun k => finish w <= latest k) (fun k => soonest k <= start w) n) as [|[|(k & ? & ? & ?)]].
    - intros k ?. replace (S n) with (k + S (n - k))%nat in steps by lia.
      rewrite repeat_app, concat_app in steps. simpl in steps. rewrite cut in steps at 2.
      rewrite <- app_assoc, app_assoc in steps.
      destruct (place_in_route _ _ _ _ (release v) Z steps ordered) as (u & ? & <- & low & high).
      { rewrite each_In in *. intros u (? & ? & ?)%bounds. auto. }
      rewrite duration_app, duration_laps in low, high. rewrite minus_INR in high by easy.
      rewrite each_In in clear. apply clear in own_step. rewrite each_In in own_step.
      specialize (own_step u ltac:(simpl; auto using in_or_app)). unfold compatible in own_step.
      rewrite E, <- same, Nat.eqb_refl in own_step. fold P in low, high. rewrite S_INR in count.
      unfold apart, before, latest, soonest, spare, finish in *. rewrite count. lra.
    - now left.
    - now right; left.
    - right; right. assert (listed : In k (seq 0 n)) by (apply in_seq; lia).
      induction (seq 0 n) in listed |- *; [easy|]. destruct listed as [-> | ?]; [now left | right; auto]. }
  assert (bound : forall part low high, In part gaps -> Forall (fun p => lies j low high (snd p)) part ->
                  forall room, high - low = room -> holds t (map fst part) room).
  { intros part low high there lying ? <-. split.
    - eapply load_of, incl_Forall, items_fit. intros ? ?. rewrite perm. apply in_concat. eauto using in_map.
    - destruct (in_split _ _ there) as (? & ? & ->). rewrite concat_app in good.
      apply placed_app, proj2, placed_app, proj1 in good.
      destruct (proj1 (each_In _ _) are_tasks t) as [<- _]; [eauto using nth_error_In|].
      destruct (in_window _ _ j t low high good task lying) as [-> | []]; [left; apply Rle_refl | now right]. }
  destruct gaps as [|first [|last gaps]]; try easy. inversion_clear sorted as [|? ? ? ? ? rest].
  inversion_clear rest as [|? ? ? ? ? inner]. simpl in perm. rewrite app_assoc in perm.
  exists ((map fst first ++ map fst last) :: map (map fst) gaps). split; [easy|]. apply all_full.
  - constructor.
    + unfold total. rewrite added_app. rewrite S_INR in count.
      apply outer; (eapply bound; [simpl; auto | eassumption |]); unfold latest, soonest, spare; rewrite count; simpl; lra.
    + assert (within : incl gaps (first :: last :: gaps)) by (intros ? ?; simpl; auto).
      revert inner within bound. generalize (first :: last :: gaps) (seq 0 n). clear - between. intros all.
      induction gaps as [|part gaps IH]; [constructor|]. intros [|k ks]; inversion_clear 1.
      intros [? ?]%incl_cons_inv bound. constructor; [|eauto]. eapply between, bound; eauto.
      unfold latest, soonest. rewrite S_INR. lra.
  - simpl in size. rewrite map_length, seq_length in size. cbn [length concat]. rewrite map_length.
    unfold total. rewrite <- (added_perm _ _ _ perm). replace (length gaps) with n by lia. now rewrite <- count.
Qed.

Definition is_round (k : R) (xs : list item) : Prop :=
  whole k /\ 0 <= k /\ k + 1 <= m /\ is_load xs /\ total xs = H.

(* Round k, from 0, has one lap and the blocks of one group. *)
Theorem in_rounds (plan : R -> list (task * R)) (lap_at : R -> list visit)
    (round := fun k xs => whole_blocks xs (plan k) ++ lap_at k) :
  (forall k, map what (lap_at k) = lap) ->
  (forall k xs, is_round k xs -> serves xs (plan k)) ->
  (forall k xs, is_round k xs -> each_pair compatible (round k xs) /\ each_pair before (lap_at k) /\
     each (fun u => release v <= start u /\ keeps_deadline v (finish u) /\ in_time v (finish u)) (lap_at k)) ->
  (forall k xs l ys, is_round k xs -> is_round l ys -> k + 1 <= l ->
     each (fun u => each (compatible u) (round l ys)) (round k xs) /\
     each (fun u => each (before u) (lap_at l)) (lap_at k)) ->
  in_groups items H -> is_met.
Proof.
  intros steps served within across (groups & perm & full).
  assert (count : m = INR (length groups)).
  { apply (Rmult_eq_reg_r H); [|lra]. rewrite <- all_items. unfold total in *. rewrite (added_perm _ _ _ perm).
    clear - full. induction full; [unfold added; simpl; lra|]. cbn [length concat]. rewrite S_INR, added_app. lra. }
  set (rounds := combine (seq 0 (length groups)) groups).
  assert (good : forall a, In a rounds -> is_round (INR (fst a)) (snd a)).
  { intros [k xs] there. pose proof (in_combine_l _ _ _ _ there) as ?%in_seq. apply in_combine_r in there.
    split; [apply whole_INR|]. split; [apply pos_INR|]. split; [|split].
    - rewrite count, <- S_INR. apply le_INR. simpl. lia.
    - eapply load_of, incl_Forall, items_fit. intros ? ?. rewrite perm. apply in_concat. eauto.
    - rewrite Forall_forall in full. auto. }
  assert (later : forall a b : nat, (a < b)%nat -> INR a + 1 <= INR b) by (intros; rewrite <- S_INR; now apply le_INR).
  eapply (by_blocks _ _ _ [_] _ [flat_map (fun a => lap_at (INR (fst a))) rounds]).
  - constructor; [|constructor]. apply (in_blocks (map (fun a => (snd a, plan (INR (fst a)))) rounds)).
    + rewrite map_map, perm. subst rounds. generalize 0%nat. clear. induction groups; intros; simpl; auto using Permutation_app_head.
    + apply each_In. intros ? (a & <- & ?)%in_map_iff. auto.
  - rewrite alone. constructor; [|constructor]. split; [|split].
    + rewrite laps, count, laps_numbered. subst rounds. generalize 0%nat. clear - steps.
      induction groups as [|? ? IH]; intros; simpl; now rewrite ?map_app, ?steps, ?IH.
    + rewrite in_order. apply pairs_in_rounds. intros a ?%good. split; [now eapply within; eauto|].
      intros b ?%good ?%later. eapply across; eauto.
    + apply each_In. intros u (a & (_ & _ & bounds)%good%within & ?)%in_flat_map. now apply (proj1 (each_In _ _) bounds).
  - apply (pairs_perm _ (flat_map (fun a => round (INR (fst a)) (snd a)) rounds)); [apply turned | |].
    + simpl. rewrite !app_nil_r. clear. induction rounds as [|a rest IH]; [easy|]. simpl. rewrite IH. unfold round.
      rewrite <- !app_assoc. apply Permutation_app_head, Permutation_app_swap_app.
    + apply pairs_in_rounds. intros a ?%good. split; [now apply within|]. intros b ?%good ?%later. now apply across.
Qed.
End Laps.
