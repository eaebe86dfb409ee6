(** * The rules that a check by bounds applies *)

Lemma shift least x : whole x -> whole least -> least <= x ->
  exists rest, whole rest /\ 0 <= rest /\ x = least + rest.
Proof. exists (x - least). repeat split; [is_whole | lra..]. Qed.
Tactic Notation "from_least" ident(x) constr(least) ident(rest) :=
  destruct (shift least x) as (rest & ? & ? & ->); [is_whole | is_whole | lra |].
Lemma first_or_later least x : whole x -> whole least -> least <= x -> x = least \/ least + 1 <= x.
Proof. intros ? ? [less | ->]; auto using whole_gap. Qed.
Lemma zero_or_next (P : R -> Prop) x : whole x -> 0 <= x ->
  P 0 -> (forall x, whole x -> 0 <= x -> P (x + 1)) -> P x.
Proof.
  intros W N zero next. destruct (first_or_later 0 x W (whole_IZR 0) N) as [-> | ?]; [easy|].
  replace x with (x - 1 + 1) by ring. apply next; [is_whole | lra].
Qed.

(** ** Floors *)

Lemma floor_is x n : whole n -> 0 <= x - n -> 0 < n + 1 - x -> floor x = n.
Proof.
  intros W ? ?. pose proof (floor_bounds x). assert (F : whole (floor x)) by apply whole_IZR.
  destruct (Rtotal_order (floor x) n) as [less | [same | less]]; [|easy|];
    apply whole_gap in less; auto; lra.
Qed.
Lemma floor_whole x n : x = n -> whole n -> floor x = n.
Proof. intros. apply floor_is; [easy | lra..]. Qed.
Lemma floor_rest x : exists t, 0 <= t /\ floor x = x - t / (1 + t).
Proof.
  pose proof (floor_bounds x). exists ((x - floor x) / (1 - (x - floor x))). split.
  - apply Rle_mult_inv_pos; lra.
  - field. lra.
Qed.

(** ** Powers and logarithms *)

Lemma exp_of_ln x : 0 < x -> x = exp (ln x).
Proof. intros. now rewrite exp_ln. Qed.
Lemma exp_of_mult x y k l : x = exp k -> y = exp l -> x * y = exp (k + l).
Proof. intros -> ->. now rewrite exp_plus. Qed.
Lemma exp_of_pow x l n : x = exp l -> x ^ n = exp (IZR (Z.of_nat n) * l).
Proof.
  intros ->. rewrite <- INR_IZR_INZ, <- Rpower_pow by apply exp_pos.
  unfold Rpower. now rewrite ln_exp.
Qed.
Lemma exp_of_inv x l : x = exp l -> / x = exp (- l).
Proof. intros ->. now rewrite exp_Ropp. Qed.
Lemma exp_is x v l : v = exp l -> x = l -> exp x = v.
Proof. now intros -> ->. Qed.
Lemma ln_is x l : x = exp l -> ln x = l.
Proof. intros ->. apply ln_exp. Qed.
Lemma root_is x n v l : v = exp l -> IZR (Z.of_nat n) * x = l -> exp x ^ n = v.
Proof. intros -> <-. now apply exp_of_pow. Qed.
Lemma sqrt_is x : 0 < x -> sqrt x = Rpower x (1 / 2).
Proof. intros. rewrite <- Rpower_sqrt by easy. f_equal. lra. Qed.
Lemma pow_is x n : 0 < x -> x ^ n = Rpower x (IZR (Z.of_nat n)).
Proof. intros. now rewrite <- INR_IZR_INZ, Rpower_pow. Qed.
Lemma Rpower_positive x y : 0 < Rpower x y.
Proof. apply exp_pos. Qed.

Lemma ln_from x least : 0 < least -> 0 <= x - least -> ln least <= ln x.
Proof.
  intros. destruct (Req_dec x least) as [-> | ?]; [lra|]. left. apply ln_increasing; lra.
Qed.
Lemma ln_positive x : 0 < x - 1 -> 0 < ln x.
Proof. intros. rewrite <- ln_1. apply ln_increasing; lra. Qed.
Lemma ln_2_below : ln 2 < 1.
Proof. rewrite <- (ln_exp 1). apply ln_increasing; [lra|]. pose proof (exp_ineq1 1). lra. Qed.

Module Calculus.
  Import Coquelicot.Coquelicot.

  Lemma mean_value f f' x y : (forall t, is_derive f t (f' t)) -> x < y ->
    exists t : R, f y - f x = f' t * (y - x) /\ x < t < y.
  Proof. intros D less. apply MVT_cor2; [easy|]. intros. apply is_derive_Reals, D. Qed.

  Fixpoint taylor (n : nat) (x : R) : R :=
    match n with O => 1 | S k => taylor k x + x ^ n / IZR (Z.of_nat (fact n)) end.

  (* The quotient of a Taylor polynomial and exp has the slope - x^n / n! / exp x. *)
  Lemma taylor_below n x : In n [0; 1; 2; 3; 4]%nat -> x <> 0 ->
    exists t, 0 < t * x /\ exists c, 0 < c /\ exp x - taylor n x = c * (t ^ n * x).
  Proof.
    intros small ?. set (k := IZR (Z.of_nat (fact n))).
    assert (0 < k) by (unfold k; rewrite <- INR_IZR_INZ; apply INR_fact_lt_0).
    assert (D : forall t, is_derive (fun t => taylor n t * exp (- t)) t (- t ^ n / k * exp (- t))).
    { intros t. repeat destruct small as [<- | small]; try easy; subst k; simpl;
        auto_derive; trivial; field. }
    assert (one : taylor n 0 * exp (- 0) = 1).
    { rewrite Ropp_0, exp_0. repeat destruct small as [<- | small]; try easy; simpl; field. }
    assert (exists t, 0 < t * x /\ taylor n x * exp (- x) = 1 - t ^ n / k * exp (- t) * x)
      as (t & side & E).
    { destruct (Rlt_dec 0 x) as [less | ?]; [|assert (less : x < 0) by lra];
        destruct (mean_value _ _ _ _ D less) as (t & ? & ?); exists t; (split; [nra | lra]). }
    exists t. split; [easy|]. exists (exp x * exp (- t) / k). pose proof (exp_pos x). split.
    - pose proof (exp_pos (- t)). apply Rdiv_lt_0_compat; nra.
    - replace (taylor n x) with (taylor n x * exp (- x) * exp x) by (rewrite exp_Ropp; field; lra).
      rewrite E. field. lra.
  Qed.

  (* A line plus a line times an exponential is convex if it bends upward at both ends. *)
  Lemma convex c0 c1 u v k top x y z :
    let F t := c0 + c1 * t + exp (k * t) * (u - v * t) in
    0 <= k * (k * u - 2 * v) -> 0 <= k * (k * (u - v * top) - 2 * v) ->
    0 <= x -> x < y < z -> z <= top -> (F y - F x) * (z - y) <= (F z - F y) * (y - x).
  Proof.
    intros F first last ? [xy yz] ?.
    set (F' t := c1 + exp (k * t) * (k * (u - v * t) - v)).
    assert (D : forall t, is_derive F t (F' t)) by (intros; unfold F, F'; auto_derive; trivial; ring).
    assert (D' : forall t, is_derive F' t (exp (k * t) * (k * (k * (u - v * t) - 2 * v))))
      by (intros; unfold F'; auto_derive; trivial; ring).
    destruct (mean_value _ _ _ _ D xy) as (t1 & -> & ?), (mean_value _ _ _ _ D yz) as (t2 & -> & ?).
    destruct (mean_value _ _ t1 t2 D') as (t & E & ?); [lra|].
    assert (0 <= k * (k * (u - v * t) - 2 * v)) by (destruct (Rle_dec 0 (k * k * v)); nra).
    assert (0 <= F' t2 - F' t1).
    { rewrite E. pose proof (exp_pos (k * t)). apply Rmult_le_pos; [apply Rmult_le_pos|]; lra. }
    assert (0 <= (y - x) * (z - y)) by nra. nra.
  Qed.
End Calculus.
Notation taylor := Calculus.taylor.

Lemma taylor_zero n : taylor n 0 = exp 0.
Proof. rewrite exp_0. induction n; simpl; lra. Qed.
Lemma taylor_odd n x : In n [1; 3]%nat -> taylor n x <= exp x.
Proof.
  intros odd. destruct (Req_dec x 0) as [-> | N]; [rewrite taylor_zero; lra|].
  destruct (Calculus.taylor_below n x) as (t & ? & c & ? & E); [simpl in *; tauto | easy |].
  assert (0 <= t ^ n * x) by (destruct odd as [<- | [<- | []]]; nra). nra.
Qed.
Lemma taylor_even n x : In n [0; 2; 4]%nat -> 0 <= - x -> exp x <= taylor n x.
Proof.
  intros even ?. destruct (Req_dec x 0) as [-> | N]; [rewrite taylor_zero; lra|].
  destruct (Calculus.taylor_below n x) as (t & ? & c & ? & E); [simpl in *; tauto | easy |].
  assert (0 <= t ^ n) by (destruct even as [<- | [<- | [<- | []]]]; nra).
  assert (t ^ n * x <= 0) by nra. nra.
Qed.

(* Bounds on a power, expanded around the exponent c. *)
Lemma power_around base e c x : x = (e - c) * ln base -> Rpower base e = Rpower base c * exp x.
Proof. intros ->. unfold Rpower. rewrite <- exp_plus. f_equal. ring. Qed.
Lemma power_below n base e c x : In n [1; 3]%nat -> x = (e - c) * ln base ->
  Rpower base c * taylor n x <= Rpower base e.
Proof.
  intros odd ->%power_around. pose proof (taylor_odd n x odd).
  pose proof (Rpower_positive base c). nra.
Qed.
Lemma power_above n base e c x : In n [0; 2; 4]%nat -> x = (e - c) * ln base -> 0 <= - x ->
  Rpower base e <= Rpower base c * taylor n x.
Proof.
  intros even ->%power_around N. pose proof (taylor_even n x even N).
  pose proof (Rpower_positive base c). nra.
Qed.
Lemma power_above_inverse n base e c x : In n [1; 3]%nat -> x = (e - c) * ln base ->
  0 < taylor n (- x) -> Rpower base e <= Rpower base c / taylor n (- x).
Proof.
  intros odd ->%power_around P. apply Rmult_le_compat_l; [left; apply exp_pos|].
  rewrite <- (Ropp_involutive x), exp_Ropp at 1. apply Rinv_le_contravar; auto using taylor_odd.
Qed.

(** ** Signs *)

Lemma lt_by x y : 0 < y - x -> x < y.
Proof. lra. Qed.
Lemma le_by x y : 0 <= y - x -> x <= y.
Proof. lra. Qed.
Lemma lt_same x y : x = y -> 0 < y -> 0 < x.
Proof. lra. Qed.
Lemma le_same x y : x = y -> 0 <= y -> 0 <= x.
Proof. lra. Qed.
Lemma lt_bound x bound slope low high :
  x = bound + slope * (high - low) -> 0 <= slope -> low <= high -> 0 < bound -> 0 < x.
Proof. nra. Qed.
Lemma le_bound x bound slope low high :
  x = bound + slope * (high - low) -> 0 <= slope -> low <= high -> 0 <= bound -> 0 <= x.
Proof. nra. Qed.
Lemma even_power x n : 0 <= x ^ (2 * n).
Proof. rewrite pow_mult. apply pow_le. nra. Qed.
Lemma max_is x y : 0 <= x - y -> Rmax x y = x /\ Rmax y x = x /\ Rmin x y = y /\ Rmin y x = y.
Proof. intros. unfold Rmax, Rmin. repeat destruct Rle_dec; lra. Qed.

Lemma abs_is x : Rabs x = Rmax x (- x).
Proof. unfold Rabs, Rmax. destruct Rcase_abs, Rle_dec; lra. Qed.
Lemma by_forms {x x' y y' : R} : x = x' -> y = y' -> x' = y' -> x = y.
Proof. congruence. Qed.

(* The conditions of [field] follow from the facts "x <> 0" that the steps have recorded. *)
Ltac not_zero :=
  first [ assumption | exact (Rgt_not_eq _ _ (exp_pos _))
        | match goal with N : _ <> 0 |- _ => solve [contradict N; clear - N; lra] end
        | clear; lra ].
Ltac conditions := repeat match goal with |- _ /\ _ => split end; not_zero.

(* Interval comes last, as Print Assumptions takes ten seconds to go through it. *)
Ltac constant :=
  clear; first [ lra | pose proof ln_lt_2; pose proof ln_2_below; nra
               | interval | interval with (i_prec 200) | interval with (i_prec 4000) ].
Ltac positive_terms :=
  first [ assumption
        | lazymatch goal with |- _ _ (IZR _) => idtac | |- _ _ (IZR _ / IZR _) => idtac end;
          first [ clear; lra | fail 2 ]
        | lazymatch goal with
          | |- 0 < _ + _ => apply Rplus_lt_le_0_compat
          | |- 0 <= _ + _ => apply Rplus_le_le_0_compat
          | |- 0 < _ * _ => apply Rmult_lt_0_compat
          | |- 0 <= _ * _ => apply Rmult_le_pos
          | |- 0 < _ ^ _ => apply pow_lt
          | |- 0 <= _ ^ _ => apply pow_le
          | |- 0 < _ / _ => apply Rdiv_lt_0_compat
          | |- 0 <= _ / _ => apply Rle_mult_inv_pos
          | |- 0 < ln _ => apply ln_positive
          | |- 0 <= ln _ => left; apply ln_positive
          | |- 0 < exp _ => apply exp_pos
          | |- 0 <= exp _ => left; apply exp_pos
          | |- 0 < Rpower _ _ => apply Rpower_positive
          | |- 0 <= Rpower _ _ => left; apply Rpower_positive
          end; positive_terms
        | constant ].

(** ** Sums over the items *)

Definition moments (items : list nat) (count total squares : R) : Prop :=
  Forall (fun h => 0 < h)%nat items /\ INR (length items) = count /\
  INR (list_sum items) = total /\ INR (list_sum (map (fun h => h * h)%nat items)) = squares.

Lemma sum_is items count total squares f c2 c1 c0 : moments items count total squares ->
  (forall h, whole h -> 0 <= h -> f (1 + h) = c2 * (1 + h) ^ 2 + c1 * (1 + h) + c0) ->
  sum items f = c2 * squares + c1 * total + c0 * count.
Proof.
  intros (positive & <- & <- & <-) term. unfold sum, each_item.
  induction positive as [|[|h] rest ? _ IH]; [simpl; ring | lia |].
  cbn [length map add_up list_sum fold_right]. unfold add_up, list_sum in IH.
  rewrite IH, !plus_INR, mult_INR, !S_INR, !(Rplus_comm _ 1), term by auto using whole_INR, pos_INR.
  ring.
Qed.

Lemma moments_of items count load : Forall (fits 1) items -> number items = count -> total items = load ->
  1 <= count -> exists squares, whole squares /\ 1 <= squares /\ moments items count load squares.
Proof.
  intros positive%all_positive <- <- some. rewrite number_INR, total_INR in *. apply (INR_le 1) in some.
  eexists. repeat split; [apply whole_INR | | easy]. apply (le_INR 1). destruct positive; simpl in *; nia.
Qed.
