(** * One machine, and jobs without deadlines whose times are exponential in their starts *)

Definition increasing (base a b r d w : R) : job :=
  {| time t := a * Rpower base (b * (t - r)); release := r; due := d; weight := w; deadline := None |}.

Lemma fixed_time base a b r d w : b = 0 ->
  {| time _ := a; release := r; due := d; weight := w; deadline := None |} = increasing base a b r d w.
Proof.
  intros ->. unfold increasing, Rpower. f_equal. apply FunctionalExtensionality.functional_extensionality.
  intros t. now rewrite !Rmult_0_l, exp_0, Rmult_1_r.
Qed.

(* Without waiting, an order has only this run. *)
Fixpoint run (free : R) (order : list job) : list (job * R) :=
  match order with
  | [] => []
  | j :: rest => let start := Rmax free (release j) in
                 let finish := start + time j start in
                 (j, finish) :: run finish rest
  end.
Lemma run_runs may_wait order : forall free, runs may_wait free order (run free order).
Proof. induction order; constructor; [destruct may_wait; simpl; lra | easy]. Qed.

Lemma on_one_machine may_wait jobs meets : Forall (fun j => deadline j = None) jobs ->
  some_schedule may_wait 1 jobs meets <->
  exists order ends, Permutation order jobs /\ runs may_wait 0 order ends /\ meets ends.
Proof.
  intros none. split.
  - intros (orders & ends & count%(INR_eq _ 1) & perm & each & _ & met).
    destruct each as [|order own ? ? ? []]; try easy. simpl in *. rewrite app_nil_r in *. eauto.
  - intros (order & ends & perm & ran & ?). exists [order], [ends]. simpl. rewrite !app_nil_r.
    repeat split; auto. rewrite <- perm in none. clear - none ran. induction ran; [easy|].
    apply Forall_cons_iff in none as [E ?]. constructor; [|auto]. unfold keeps_deadline. now rewrite E.
Qed.
Lemma by_orders jobs meets : Forall (fun j => deadline j = None) jobs ->
  some_schedule false 1 jobs meets <-> exists order, Permutation order jobs /\ meets (run 0 order).
Proof.
  intros none. rewrite on_one_machine by easy. split.
  - intros (order & ends & ? & ran & ?). exists order. enough (ends = run 0 order) as <- by easy.
    clear - ran. induction ran as [|? ? ? ? ? E]; [easy|]. simpl in *. now subst.
  - intros (order & ? & ?). eauto using run_runs.
Qed.

(* The ways in which a statement lists a family. *)
Lemma plain_items items f (g : R -> R -> job) : (forall h i, f h = g h i) ->
  each_item items f = each_numbered_item items g.
Proof.
  intros same. unfold each_numbered_item. generalize 1%nat.
  induction items; simpl; intros; f_equal; auto.
Qed.
Lemma numbered_items items (f g : R -> R -> job) : (forall h i, f h i = g h i) ->
  each_numbered_item items f = each_numbered_item items g.
Proof. intros same. apply map_ext. now intros []. Qed.
Lemma single_job (j : job) g : j = g 1 -> [j] = numbered 1 g.
Proof. intros ->. unfold numbered. change (Int_part 1) with (Int_part (INR 1)). now rewrite Int_part_INR. Qed.
Lemma numbered_jobs count (f g : R -> job) : (forall i, f i = g i) -> numbered count f = numbered count g.
Proof. intros same. now apply map_ext. Qed.
