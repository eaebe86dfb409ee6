(** * From groups of items to a schedule: a group runs each of its steps as one block *)

(* That the jobs can be run within these blocks. *)
Definition fill is_open in_time (jobs : list job) (blocks : list visit) : Prop :=
  exists timetable, Forall2 (carries_out is_open in_time) jobs timetable /\
    forall rest, each_pair compatible (blocks ++ rest) -> each_pair compatible (concat timetable ++ rest).

Lemma fill_concat is_open in_time rows blocks :
  Forall2 (fill is_open in_time) rows blocks -> fill is_open in_time (concat rows) (concat blocks).
Proof.
  induction 1 as [|? ? ? ? (first & ? & out) _ (later & ? & IH)]; [exists []; simpl; auto|].
  exists (first ++ later). split; [now apply Forall2_app|]. intros rest. simpl.
  rewrite concat_app, <- !app_assoc. intros clear%out.
  eapply pairs_perm, IH, pairs_perm, clear; auto using turned, Permutation_app_swap_app.
Qed.

Theorem by_blocks is_open in_time families blocks others fixed :
  Forall2 (fill is_open in_time) families blocks -> Forall2 (carries_out is_open in_time) others fixed ->
  each_pair compatible (concat blocks ++ concat fixed) -> some_schedule is_open (concat families ++ others) in_time.
Proof.
  intros (timetable & ? & out)%fill_concat ? ?%out. exists (timetable ++ fixed).
  rewrite concat_app. auto using Forall2_app.
Qed.

Section Blocks.
Context {given : shop}.

(* Each task with the start of its block. *)
Notation plan := (list (task * R)).
Definition blocks (ahead xs : list item) : plan -> list visit :=
  map (fun '(t, from) => Build_visit (Build_step (on t) (added (takes t) xs)) (from + added (takes t) ahead)).
Definition whole_blocks (xs : list item) : plan -> list visit :=
  map (fun '(t, from) => Build_visit (Build_step (on t) (lasts t xs)) from).
Definition visits_behind (ahead : list item) (x : item) : plan -> list visit :=
  map (fun '(t, from) => Build_visit (step_for x t) (from + lasts t ahead)).

(* That x has these items ahead of it in xs, and those behind it. *)
Definition stands (ahead : list item) (x : item) (behind xs : list item) : Prop :=
  is_load ahead /\ is_load behind /\
  number xs = number ahead + (1 + number behind) /\ total xs = total ahead + (size x + total behind) /\
  squares xs = squares ahead + (size x * size x + squares behind) /\
  worth xs = worth ahead + (value x + worth behind).
Definition serves (xs : list item) (p : plan) : Prop :=
  map fst p = tasks /\
  forall x, In x items -> forall ahead behind, stands ahead x behind xs -> runs (job_of x) (visits_behind ahead x p).

Lemma added_sign t xs : is_task items t -> incl xs items -> 0 <= added (takes t) xs.
Proof.
  intros [_ sign]. unfold added. induction xs; simpl; [lra|].
  intros [?%sign ?%IHxs]%incl_cons_inv. lra.
Qed.

Lemma first_item_out ahead x xs p : each (is_task items) (map fst p) -> incl (x :: xs) items ->
  forall rest, each_pair compatible (blocks ahead (x :: xs) p ++ rest) ->
  each_pair compatible (visits_behind ahead x p ++ blocks (ahead ++ [x]) xs p ++ rest).
Proof.
  intros known [inside within]%incl_cons_inv. induction p as [|[t from] p IH]; [easy|].
  destruct known as [own known]. pose proof (added_sign t xs own within). destruct own as [E sign].
  specialize (sign x inside). intros rest clear. cbn [visits_behind blocks map app] in *.
  match goal with |- each_pair _ (?a :: _ ++ ?b :: _) => specialize (IH known (a :: b :: rest)) end.
  eapply pairs_perm; [apply turned | | apply IH].
  { rewrite <- !Permutation_middle. reflexivity. }
  eapply pairs_perm; [apply turned | rewrite <- !Permutation_middle; reflexivity |].
  destruct clear as [beside clear]. simpl. rewrite !each_In in *. rewrite <- E, added_app.
  unfold compatible, apart, before, finish, added in *. simpl in *. rewrite Nat.eqb_refl.
  repeat split; try lra; try easy; intros v ?%beside; destruct Nat.eqb; lra.
Qed.

Lemma one_group xs p : serves xs p -> incl xs items -> fill is_open in_time (map job_of xs) (whole_blocks xs p).
Proof.
  intros [same served] inside. pose proof are_tasks as known. rewrite <- same in known.
  replace (whole_blocks xs p) with (blocks [] xs p).
  2: { apply map_ext_in. intros [t from] own%(in_map fst). rewrite each_In in known.
       rewrite <- (proj1 (known t own)). f_equal. unfold added. simpl. lra. }
  enough (forall later ahead, xs = ahead ++ later -> exists timetable,
    Forall2 runs (map job_of later) timetable /\ forall rest,
    each_pair compatible (blocks ahead later p ++ rest) -> each_pair compatible (concat timetable ++ rest))
    by (unfold fill; auto).
  induction later as [|x later IH]; intros ahead E.
  { exists []. split; [constructor|]. now intros rest ?%pairs_app. }
  destruct (IH (ahead ++ [x])) as (timetable & ? & clear); [now rewrite <- app_assoc|].
  rewrite E in inside. destruct (incl_app_inv _ _ inside) as [? behind].
  destruct (incl_cons_inv behind). exists (visits_behind ahead x p :: timetable). split.
  - constructor; [|easy]. apply (served x ltac:(easy) ahead later). rewrite E.
    split; [|split]; [eapply load_of, incl_Forall, items_fit; easy..|].
    unfold number, total, squares, worth. now rewrite !added_app.
  - intros rest split%first_item_out; [|easy..]. simpl. rewrite <- app_assoc.
    eapply pairs_perm, clear, pairs_perm, split; auto using turned, Permutation_app_swap_app.
Qed.

Theorem in_blocks (groups : list (list item * plan)) :
  Permutation items (concat (map fst groups)) -> each (fun '(xs, p) => serves xs p) groups ->
  fill is_open in_time (map job_of items) (flat_map (fun '(xs, p) => whole_blocks xs p) groups).
Proof.
  intros perm served. assert (inside : incl (concat (map fst groups)) items) by (intros x; now rewrite perm).
  enough (fill is_open in_time (map job_of (concat (map fst groups))) (flat_map (fun '(xs, p) => whole_blocks xs p) groups))
    as (timetable & done & out).
  { destruct (Permutation_Forall2 (Permutation_map job_of (Permutation_sym perm)) done) as (other & ? & ?).
    exists other. split; [easy|]. intros rest clear%out. revert clear.
    apply pairs_perm, Permutation_app_tail, concat_perm; auto using turned. }
  rewrite concat_map, flat_map_concat_map. apply fill_concat. clear perm.
  induction groups as [|[xs p] groups IH]; [constructor|]. destruct served. apply incl_app_inv in inside as [? ?].
  constructor; [now apply one_group | now apply IH].
Qed.
End Blocks.
