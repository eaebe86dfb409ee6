(** * What holds of all the jobs *)

Lemma all_mapped {A B} (P : B -> Prop) (Q : A -> Prop) f xs :
  Forall Q xs -> (forall x, Q x -> P (f x)) -> Forall P (map f xs).
Proof. intros each step. apply Forall_map. revert each. now apply Forall_impl. Qed.
Lemma counted_up_to count n : (1 <= n <= Z.to_nat (Int_part count))%nat -> INR n <= count.
Proof.
  intros. destruct (base_Int_part count) as [below _]. rewrite INR_IZR_INZ.
  refine (Rle_trans _ _ _ _ below). apply IZR_le. lia.
Qed.
Lemma all_numbered {A} (P : A -> Prop) count f :
  (forall i, whole i -> 1 <= i -> i <= count -> P (f i)) -> Forall P (numbered count f).
Proof.
  intros each. apply Forall_map, Forall_forall. intros n ?%in_seq.
  apply each; [apply whole_INR | apply (le_INR 1) | apply counted_up_to]; lia.
Qed.
Lemma all_with_positions (P : job -> Prop) (xs : list nat) (f : R -> R -> job) :
  Forall (fun x => 1 <= INR x) xs ->
  (forall h i, whole h -> 1 <= h -> whole i -> 1 <= i -> P (f h i)) ->
  Forall P (map (fun '(h, i) => f (INR h) (INR i)) (combine xs (seq 1 (length xs)))).
Proof.
  intros fit each. apply Forall_map, Forall_forall. intros [x n] inside. rewrite Forall_forall in fit.
  pose proof (in_combine_l _ _ _ _ inside). apply in_combine_r, in_seq in inside.
  apply each; auto using whole_INR. apply (le_INR 1). lia.
Qed.
Lemma all_families (P : job -> Prop) families : Forall (Forall P) families -> Forall P (concat families).
Proof. apply Forall_concat. Qed.

Lemma whole_if x y : x = y -> whole y -> whole x.
Proof. now intros ->. Qed.
Lemma with_rate a base x : 0 <= a -> 0 <= a * Rpower base x.
Proof. intros. apply Rmult_le_pos; [easy | left; apply exp_pos]. Qed.
Lemma without_rate a base x : a = a * Rpower base (0 * x).
Proof. unfold Rpower. rewrite !Rmult_0_l, exp_0. ring. Qed.
Lemma same_power a base base' x x' : base = base' -> x = x' -> a * Rpower base x = a * Rpower base' x'.
Proof. congruence. Qed.

Lemma few_numbered {A} count (f : R -> A) most : 0 <= most -> count <= most -> INR (length (numbered count f)) <= most.
Proof.
  intros. unfold numbered. rewrite map_length, seq_length.
  destruct (Z.to_nat (Int_part count)) as [|n] eqn:E; [easy|].
  enough (INR (S n) <= count) by lra. apply counted_up_to. lia.
Qed.
Lemma few_families (families : list (list job)) most : Forall (fun jobs => INR (length jobs) <= most) families ->
  INR (length (concat families)) <= INR (length families) * most.
Proof. induction 1; [simpl; lra|]. cbn [concat length]. rewrite app_length, plus_INR, S_INR. lra. Qed.

(** * Numbers that are bounded by n^d: [small] ones are rational, and [within] ones need not be *)

Definition small n (d : nat) x := 2 <= n /\ is_small (n ^ d) x.
Definition within n (d : nat) x := 2 <= n /\ Rabs x <= n ^ d.

Lemma power_from_one n d : 2 <= n -> 1 <= n ^ d.
Proof. intros. apply pow_R1_Rle. lra. Qed.
Lemma small_whole {n d x} : whole x -> within n d x -> small n d x.
Proof.
  intros ? [two ?]. pose proof (power_from_one n d two). split; [easy|]. exists x, 1.
  repeat split; auto using whole_IZR; lra.
Qed.
Lemma small_within {n d x} : small n d x -> within n d x.
Proof.
  intros (? & p & q & _ & _ & ? & ? & E). split; [easy|]. assert (p = x * q) as -> by (rewrite E; field; lra).
  rewrite Rabs_mult, (Rabs_pos_eq q) in * by lra. pose proof (Rabs_pos x). nra.
Qed.
Lemma small_up_to {n a x} d : small n a x -> (a <=? d) = true -> small n d x.
Proof.
  intros (? & p & q & ? & ? & ? & ? & ?) more%Nat.leb_le. pose proof (Rle_pow n a d ltac:(lra) more).
  split; [easy|]. exists p, q. repeat split; auto; lra.
Qed.
Lemma small_name n x : 2 <= n -> whole x -> 0 <= x <= n -> small n 1 x.
Proof. intros. apply small_whole; [easy|]. split; [easy|]. rewrite Rabs_pos_eq; lra. Qed.
Lemma within_constant {n} d x : 2 <= n -> Rabs x <= 2 ^ d -> within n d x.
Proof. intros. split; [easy|]. pose proof (pow_incr 2 n d). lra. Qed.
Lemma small_constant {n} d z : 2 <= n -> (Z.abs z <=? 2 ^ Z.of_nat d)%Z = true -> small n d (IZR z).
Proof.
  intros ? ?%Z.leb_le. apply small_whole, within_constant; auto using whole_IZR.
  rewrite <- abs_IZR, pow_IZR. now apply IZR_le.
Qed.
Lemma small_same {n d x y} : x = y -> small n d y -> small n d x.
Proof. now intros ->. Qed.

Lemma within_opp {n a x} : within n a x -> within n a (- x).
Proof. unfold within. now rewrite Rabs_Ropp. Qed.
Lemma within_mult {n a b x y} : within n a x -> within n b y -> within n (a + b) (x * y).
Proof.
  intros [? ?] [_ ?]. split; [easy|]. rewrite Rabs_mult, pow_add. apply Rmult_le_compat; auto using Rabs_pos.
Qed.
Lemma within_plus {n a b x y} : within n a x -> within n b y -> within n (S (Nat.max a b)) (x + y).
Proof.
  intros [two ?] [_ ?]. split; [easy|]. pose proof (Rabs_triang x y). pose proof (power_from_one n (Nat.max a b) two).
  pose proof (Rle_pow n a (Nat.max a b) ltac:(lra) ltac:(lia)).
  pose proof (Rle_pow n b (Nat.max a b) ltac:(lra) ltac:(lia)). simpl. nra.
Qed.
Lemma small_floor {n a x} : within n a x -> small n (S a) (floor x).
Proof.
  intros [two ?]. apply small_whole; [apply whole_IZR|]. split; [easy|]. pose proof (power_from_one n a two).
  pose proof (floor_bounds x). simpl. unfold Rabs in *. repeat destruct Rcase_abs; nra.
Qed.

Lemma small_opp {n a x} : small n a x -> small n a (- x).
Proof.
  intros (? & p & q & ? & ? & ? & ? & ->). split; [easy|]. exists (- p), q. rewrite Rabs_Ropp.
  repeat split; auto using whole_opp; lra.
Qed.
Lemma small_mult {n a b x y} : small n a x -> small n b y -> small n (a + b) (x * y).
Proof.
  intros (two & p & q & ? & ? & P & ? & ->) (_ & p' & q' & ? & ? & P' & ? & ->). split; [easy|].
  exists (p * p'), (q * q'). destruct (within_mult (conj two P) (conj two P')). rewrite pow_add in *.
  repeat split; auto using whole_mult; [nra | nra | field; lra].
Qed.
Lemma small_plus {n a b x y} : small n a x -> small n b y -> small n (S (a + b)) (x + y).
Proof.
  intros (two & p & q & ? & ? & ? & ? & ->) (_ & p' & q' & ? & ? & ? & ? & ->). split; [easy|].
  exists (p * q' + p' * q), (q * q'). pose proof (Rabs_triang (p * q') (p' * q)) as sum.
  rewrite !Rabs_mult, (Rabs_pos_eq q), (Rabs_pos_eq q') in sum by lra. simpl. rewrite pow_add.
  assert (Rabs p * q' <= n ^ a * n ^ b) by (pose proof (Rabs_pos p); nra).
  assert (Rabs p' * q <= n ^ a * n ^ b) by (pose proof (Rabs_pos p'); nra).
  assert (1 <= q * q' <= n ^ a * n ^ b) by nra.
  repeat split; auto using whole_plus, whole_mult; [nra | lra | nra | field; lra].
Qed.
Lemma small_inv {n a x} : small n a x -> small n a (/ x).
Proof.
  intros is. pose proof is as (? & p & q & W & ? & P & ? & E). destruct (Rtotal_order p 0) as [less | [-> | more]].
  - split; [easy|]. exists (- q), (- p). rewrite Rabs_left in P by easy. apply whole_gap in less; auto using whole_IZR.
    rewrite Rabs_Ropp, Rabs_pos_eq, E by lra. repeat split; auto using whole_opp; try lra. field. lra.
  - replace x with 0 in * by lra. now rewrite Rinv_0.
  - split; [easy|]. exists q, p. rewrite Rabs_pos_eq in * by lra. apply whole_gap in more; auto using whole_IZR.
    rewrite E. repeat split; auto; try lra. field. lra.
Qed.
Lemma small_pow {n a x} k : small n a x -> small n (k * a) (x ^ k).
Proof. intros is. induction k; [apply small_constant; [apply is | easy] | exact (small_mult is IHk)]. Qed.
Lemma small_choice {n a b x y} u : small n a x -> small n b y -> u = x \/ u = y -> small n (Nat.max a b) u.
Proof. intros X Y [-> | ->]; [apply (small_up_to _ X) | apply (small_up_to _ Y)]; apply Nat.leb_le; lia. Qed.
Ltac chosen := unfold Rmax, Rmin, Rabs, if_less, if_at_most, if_equal;
  match goal with |- (if ?test then _ else _) = _ \/ _ => destruct test; auto end.

Lemma small_squares n least xs : Forall (fits least) xs -> 2 <= n -> total xs <= n -> small n 2 (squares xs).
Proof.
  intros fit ? ?. assert (squares xs <= total xs * total xs).
  { clear - fit. induction fit as [|x xs (_&_&_&?&_) (_&_&_&_&_&_&?&_)%load_of IH];
      unfold squares, total, added in *; simpl; nra. }
  destruct (load_of _ _ fit) as (_&_&?&_&_&_&?&?&_). apply small_whole; [easy|]. split; [easy|].
  rewrite Rabs_pos_eq; nra.
Qed.
