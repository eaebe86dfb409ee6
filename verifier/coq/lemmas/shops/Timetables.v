(** * Timetables *)

Lemma each_In {A} (P : A -> Prop) xs : each P xs <-> forall x, In x xs -> P x.
Proof. induction xs; simpl; firstorder congruence. Qed.
Lemma pairs_app {A} (P : A -> A -> Prop) xs ys : each_pair P (xs ++ ys) <->
  each_pair P xs /\ each_pair P ys /\ forall x y, In x xs -> In y ys -> P x y.
Proof.
  induction xs as [|a xs IH]; simpl; [tauto|]. rewrite IH, !each_In. setoid_rewrite in_app_iff.
  split; intuition (subst; auto).
Qed.
Lemma pairs_perm {A} (P : A -> A -> Prop) xs ys : (forall x y, P x y -> P y x) ->
  Permutation xs ys -> each_pair P xs -> each_pair P ys.
Proof.
  intros turn. induction 1 as [|? ? ? perm| |]; simpl; [easy | | intuition | tauto].
  rewrite !each_In. symmetry in perm. intuition eauto using Permutation_in.
Qed.
Lemma turned a b : compatible a b -> compatible b a.
Proof. unfold compatible, apart. rewrite Nat.eqb_sym. destruct Nat.eqb; tauto. Qed.
Lemma concat_perm {A} (xs ys : list (list A)) : Permutation xs ys -> Permutation (concat xs) (concat ys).
Proof. intros. rewrite <- (map_id xs), <- (map_id ys), <- !flat_map_concat_map. now apply Permutation_flat_map. Qed.

Lemma schedule_perm is_open in_time jobs others : Permutation jobs others ->
  some_schedule is_open jobs in_time -> some_schedule is_open others in_time.
Proof.
  intros perm (timetable & runs & clear). destruct (Permutation_Forall2 perm runs) as (other & ? & ?).
  exists other. eauto using pairs_perm, turned, concat_perm.
Qed.
Lemma rows_apart is_open in_time marks (rows : list (list job)) : length marks = length rows ->
  some_schedule is_open (concat (marked marks rows) ++ concat (marked (map negb marks) rows)) in_time <->
  some_schedule is_open (concat rows) in_time.
Proof.
  intros same. enough (Permutation (concat (marked marks rows) ++ concat (marked (map negb marks) rows)) (concat rows))
    by now split; apply schedule_perm.
  revert marks same. induction rows as [|row rows IH]; intros [|[] marks] same; simpl in *; try easy.
  - rewrite <- app_assoc, IH; auto.
  - rewrite Permutation_app_swap_app, IH; auto.
Qed.

(* The time that those steps take which lie between a and b. *)
Definition time_within (a b : R) (v : visit) : R :=
  if Rle_dec a (start v) then if Rle_dec (finish v) b then time (what v) else 0 else 0.

Lemma packed visits : each (fun v => 0 <= time (what v)) visits -> each_pair apart visits ->
  forall a b, a <= b -> add_up (map (time_within a b) visits) <= b - a.
Proof.
  induction visits as [|v rest IH]; simpl; [intros; lra|]. intros [? signs] [clear ?] a b ?.
  specialize (IH signs ltac:(easy)). pose proof (IH a b). unfold time_within at 1.
  destruct Rle_dec; [destruct Rle_dec|]; try lra.
  pose proof (IH a (start v)). pose proof (IH (finish v) b).
  enough (add_up (map (time_within a b) rest) <=
          add_up (map (time_within a (start v)) rest) + add_up (map (time_within (finish v) b) rest))
    by (unfold finish in *; lra).
  clear - signs clear. induction rest as [|u rest IH]; simpl in *; [lra|].
  destruct signs as [? signs], clear as [sides clear]. specialize (IH signs clear).
  unfold time_within at 1 3 5. unfold apart, before in sides. repeat destruct Rle_dec; lra.
Qed.

(** ** Claims about any starts, in a form that Coq can take apart *)

Fixpoint for_any_starts (steps : list step) (P : list visit -> Prop) : Prop :=
  match steps with
  | [] => P []
  | s :: rest => forall t, for_any_starts rest (fun visits => P (Build_visit s t :: visits))
  end.
Lemma any_starts visits : forall steps P, map what visits = steps -> for_any_starts steps P -> P visits.
Proof.
  induction visits as [|[s t] rest IH]; intros ? P <-; simpl; [easy|].
  intros holds. now apply (IH _ _ eq_refl (holds t)).
Qed.

(** * Shops with a job for each item *)

(* A step of the items' route. It `lasts` as long as it `takes` for each item together. *)
Record task := { on : nat; takes : item -> R; lasts : list item -> R }.
Definition step_for (x : item) (t : task) : step := Build_step (on t) (takes t x).
Definition is_task (items : list item) (t : task) : Prop :=
  (forall xs, added (takes t) xs = lasts t xs) /\ forall x, In x items -> 0 <= takes t x.
Record all_tasks items tasks : Prop := { each_task : each (is_task items) tasks }.

(* One family of items' jobs, and the jobs that belong to no item. *)
Class shop := {
  is_open : bool; in_time : job -> R -> Prop; least : R; items : list item;
  job_of : item -> job; tasks : list task; others : list job;
  items_fit : Forall (fits least) items;
  same_route : forall x, route (job_of x) = map (step_for x) tasks;
  known_tasks : all_tasks items tasks }.

Definition are_tasks {given : shop} := each_task _ _ known_tasks.
Definition runs {given : shop} := carries_out is_open in_time.
Definition is_met {given : shop} := some_schedule is_open (concat [map job_of items] ++ others) in_time.

Lemma among least items x : Forall (fits least) items -> In x items ->
  fits least x /\ extreme Rmin items <= size x <= extreme Rmax items.
Proof. rewrite Forall_forall. auto using extremes_bound. Qed.
Lemma is_counted xs : total xs <= 0 \/ 1 <= number xs.
Proof. destruct xs; [left; apply Rle_refl | right]. rewrite number_INR. apply (le_INR 1). simpl. lia. Qed.

(* For a goal whose parts are all known. Of two steps that are apart, one order is. *)
Ltac gather := unpack; repeat split; first [assumption | left; assumption | right; assumption].
