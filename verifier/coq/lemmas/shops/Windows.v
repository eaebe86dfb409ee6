(** * From a schedule to loads: the steps in a window take no longer than it is *)

Section Beside.
Variables (is_open : bool) (in_time : job -> R -> Prop).
Notation runs := (carries_out is_open in_time).

(* That the jobs can be run beside these steps of other jobs. *)
Inductive fit_beside (fixed : list visit) (jobs : list job) : Prop :=
  fit_by own : Forall2 runs jobs own -> each_pair compatible (concat own ++ fixed) -> fit_beside fixed jobs.

Lemma each_beside fixed rows : fit_beside fixed (concat rows) -> each (fit_beside fixed) rows.
Proof.
  induction rows as [|row rows IH]; [easy|]. intros [? (first & later & ? & ? & ->)%Forall2_app_inv_l clear].
  rewrite concat_app, <- app_assoc in clear. split.
  - exists first; [easy|]. apply (pairs_perm _ _ _ turned (Permutation_app_swap_app _ _ _)) in clear.
    now apply pairs_app in clear.
  - apply IH. exists later; [easy | now apply pairs_app in clear].
Qed.
Lemma taken_apart families others : some_schedule is_open (concat families ++ others) in_time -> exists fixed,
  Forall2 runs others fixed /\ each_pair compatible (concat fixed) /\ each (fit_beside (concat fixed)) families.
Proof.
  intros (? & (own & fixed & done & ? & ->)%Forall2_app_inv_l & clear). exists fixed. rewrite concat_app in clear.
  split; [easy|]. split; [now apply pairs_app in clear | apply each_beside; now exists own].
Qed.

Fixpoint for_any_runs (jobs : list job) (P : list visit -> Prop) : Prop :=
  match jobs with
  | [] => P []
  | j :: rest => for_any_starts (route j) (fun own => runs j own -> for_any_runs rest (fun later => P (own ++ later)))
  end.
Theorem by_cases families others (goal : Prop)
    (P := fun fixed => each_pair compatible fixed -> each (fit_beside fixed) families -> goal) :
  for_any_runs others P -> some_schedule is_open (concat families ++ others) in_time -> goal.
Proof.
  intros cases (fixed & done & clear & beside)%taken_apart. revert clear beside. change (P (concat fixed)).
  clearbody P. revert P cases. induction done as [|j own ? ? run _ IH]; intros P cases; [easy|].
  apply (IH (fun later => P (own ++ later))). now apply (any_starts _ _ _ (proj1 run) cases).
Qed.
End Beside.

Section Windows.
Context {given : shop}.

Notation placement := (item * list visit)%type.
Definition separate (p q : placement) : Prop := forall u v, In u (snd p) -> In v (snd q) -> compatible u v.
(* `fixed` has the steps of the other jobs. *)
Definition is_placed (fixed : list visit) (p : placement) : Prop :=
  In (fst p) items /\ runs (job_of (fst p)) (snd p) /\ each (fun v => each (compatible v) fixed) (snd p).
Definition are_placed fixed (placed : list placement) : Prop :=
  Forall (is_placed fixed) placed /\ each_pair separate placed.
Definition items_beside fixed : Prop := exists placed, map fst placed = items /\ are_placed fixed placed.

Lemma placed_perm fixed one other : Permutation one other -> are_placed fixed one -> are_placed fixed other.
Proof.
  intros perm [? ?]. split; [now rewrite <- perm|].
  eapply pairs_perm; eauto. unfold separate. auto using turned.
Qed.
Lemma placed_app fixed one other : are_placed fixed (one ++ other) -> are_placed fixed one /\ are_placed fixed other.
Proof. unfold are_placed. rewrite Forall_app, pairs_app. tauto. Qed.

Lemma items_placed fixed : fit_beside is_open in_time fixed (map job_of items) -> items_beside fixed.
Proof.
  intros [own done clear].
  enough (exists placed, map fst placed = items /\ map snd placed = own /\ are_placed fixed placed)
    by firstorder.
  pose proof (incl_refl items) as inside. revert own done clear inside. generalize items at 1 2 4.
  intros xs. induction xs as [|x xs IH]; inversion 1 as [|? visits ? later]; subst.
  { exists []. repeat constructor. }
  simpl. rewrite <- app_assoc, pairs_app. intros (_ & clear & beside) [? ?]%incl_cons_inv.
  destruct (IH later) as (placed & <- & <- & ? & ?); [easy..|]. exists ((x, visits) :: placed).
  repeat split; [constructor; [split; [easy | split; [easy|]] | easy] | | easy]; apply each_In.
  - intros. apply each_In. auto using in_or_app.
  - intros q ? u v ? ?. apply beside, in_or_app; [easy | left]. apply in_concat. eauto using in_map.
Qed.

(* A kind says where an item's steps lie. *)
Notation kind := (list visit -> Prop).
Definition one_of (kinds : list kind) visits : Prop := fold_right (fun (K : kind) rest => K visits \/ rest) False kinds.
Definition for_any_item fixed (P : kind) : Prop :=
  forall x, In x items -> for_any_starts (route (job_of x)) (fun visits =>
    runs (job_of x) visits -> each (fun v => each (compatible v) fixed) visits -> P visits).
Lemma any_item fixed P p : for_any_item fixed P -> is_placed fixed p -> P (snd p).
Proof. intros holds (inside & run & ?). now apply (any_starts _ _ _ (proj1 run) (holds _ inside)). Qed.

Inductive sorted_into fixed (kinds : list kind) (parts : list (list placement)) : Prop :=
  sorted_by : are_placed fixed (concat parts) ->
    Forall2 (fun (K : kind) => Forall (fun p => K (snd p))) kinds parts -> sorted_into fixed kinds parts.

Lemma sorted_out fixed kinds : items_beside fixed -> (forall p, is_placed fixed p -> one_of kinds (snd p)) ->
  exists parts, length parts = length kinds /\ Permutation items (concat (map (map fst) parts)) /\
    sorted_into fixed kinds parts.
Proof.
  intros (placed & <- & good) cases.
  enough (exists parts, Permutation placed (concat parts) /\
    Forall2 (fun (K : kind) => Forall (fun p => K (snd p))) kinds parts) as (parts & perm & fitting).
  { exists parts. rewrite <- concat_map, <- perm. split; [clear - fitting; induction fitting; simpl; auto|].
    split; [easy|]. split; eauto using placed_perm. }
  apply proj1, (Forall_impl _ cases) in good. clear cases. induction good as [|p placed own _ (parts & perm & fitting)].
  - induction kinds as [|K ? (parts & ? & ?)]; [exists [] | exists ([] :: parts)]; auto.
  - setoid_rewrite perm. clear perm. induction fitting as [|K part kinds parts ? ? IH]; [easy|].
    destruct own as [|(more & perm & ?)%IH]; [exists ((p :: part) :: parts); auto|].
    exists (part :: more). simpl. rewrite <- perm. auto using Permutation_middle.
Qed.
Theorem cut_up {fixed} kinds : fit_beside is_open in_time fixed (map job_of items) -> for_any_item fixed (one_of kinds) ->
  exists parts, length parts = length kinds /\ Permutation items (concat (map (map fst) parts)) /\
    sorted_into fixed kinds parts.
Proof. intros ?%items_placed cases. apply sorted_out; [easy|]. intros p. apply any_item, cases. Qed.

Definition nowhere := Build_visit (Build_step 0 0) 0.
Definition lies (j : nat) (a b : R) : kind :=
  fun visits => a <= start (nth j visits nowhere) /\ finish (nth j visits nowhere) <= b.

Lemma step_of x visits j t (own := nth j visits nowhere) : runs (job_of x) visits ->
  nth_error tasks j = Some t -> In own visits /\ what own = step_for x t.
Proof.
  intros [E _] found%(map_nth_error (step_for x)). rewrite <- same_route, <- E, nth_error_map in found.
  subst own. destruct (nth_error visits j) eqn:there; [injection found as <- | easy].
  rewrite (nth_error_nth _ _ _ there). eauto using nth_error_In.
Qed.

Lemma in_window fixed placed j t a b (xs := map fst placed) : are_placed fixed placed ->
  nth_error tasks j = Some t -> Forall (fun p => lies j a b (snd p)) placed ->
  placed = [] \/ (1 <= number xs /\ added (takes t) xs <= b - a).
Proof.
  intros [good clear] task inside. set (own := fun p : placement => nth j (snd p) nowhere).
  assert (step : forall p, In p placed -> In (own p) (snd p) /\ what (own p) = step_for (fst p) t /\
                                          0 <= takes t (fst p)).
  { rewrite Forall_forall in good. intros p (? & run & _)%good.
    destruct (step_of _ _ _ _ run task). repeat split; [easy..|].
    apply (proj1 (each_In _ _) are_tasks); eauto using nth_error_In. }
  assert (each (fun v => 0 <= time (what v)) (map own placed) /\ each_pair apart (map own placed) /\
          added (takes t) xs = add_up (map (time_within a b) (map own placed))) as (? & ? & ->).
  { clear good. subst xs. unfold added. induction inside as [|p placed [? ?] _ IH]; simpl in *; [easy|].
    destruct clear as [beside clear], IH as (? & ? & ->), (step p) as (? & E & ?); auto.
    repeat split; auto; [now rewrite E | |].
    - rewrite each_In in beside. apply each_In. intros ? (q & <- & there)%in_map_iff. destruct (step q) as (? & F & _); auto.
      specialize (beside q there (own p) (own q)). unfold compatible in beside.
      rewrite E, F, Nat.eqb_refl in beside. auto.
    - unfold time_within at 2. rewrite E. now repeat destruct Rle_dec. }
  destruct inside as [|p placed [? ?] _]; [now left | right]. split.
  - rewrite number_INR. apply (le_INR 1). simpl. lia.
  - apply packed; auto. destruct (step p) as (_ & E & ?); [now left|].
    fold (own p) in *. unfold finish in *. rewrite E in *. simpl in *. lra.
Qed.

Lemma marked_map {A B} (f : A -> B) xs : forall marks, marked marks (map f xs) = map f (marked marks xs).
Proof. induction xs as [|x xs IH]; intros; simpl; [easy|]. rewrite IH. now destruct hd. Qed.

Theorem window {fixed kinds parts} (sorted : sorted_into fixed kinds parts) marks j t a b
    (some := marked marks (map (map fst) parts)) (work := add_up (map (lasts t) some)) :
  nth_error tasks j = Some t ->
  each (fun K : kind => for_any_item fixed (fun visits => K visits -> lies j a b visits)) (marked marks kinds) ->
  (add_up (map total some) <= 0 /\ work <= 0) \/ (1 <= add_up (map number some) /\ work <= b - a).
Proof.
  intros task inside. destruct sorted as [good fitting]. subst work.
  destruct (proj1 (each_In _ _) are_tasks t) as [E _]; [eauto using nth_error_In|].
  rewrite <- (map_ext _ _ E). unfold total, number. rewrite <- !added_concat. subst some.
  rewrite marked_map, <- concat_map.
  enough (exists rest, Permutation (concat parts) (concat (marked marks parts) ++ rest) /\
    Forall (fun p => lies j a b (snd p)) (concat (marked marks parts))) as (rest & perm & ?).
  { apply (placed_perm _ _ _ perm), placed_app, proj1 in good.
    destruct (in_window _ _ j t a b good) as [-> | ?]; auto. left. unfold added. simpl. lra. }
  apply proj1 in good. revert marks inside. induction fitting as [|K part kinds parts own _ IH]; intros marks; [exists []; simpl; auto|].
  simpl in *. apply Forall_app in good as [first good]. destruct hd; simpl.
  - intros [inside (rest & perm & ?)%(IH good)]. exists rest. rewrite perm, app_assoc, Forall_app.
    repeat split; auto. rewrite Forall_forall in *. intros p ?. apply (any_item _ _ p inside); auto.
  - intros (rest & perm & ?)%(IH good). exists (part ++ rest). rewrite perm. auto using Permutation_app_swap_app.
Qed.
End Windows.
