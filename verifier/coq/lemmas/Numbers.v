(** * Whole numbers, floors and logarithms *)

Definition index (first last i : R) : Prop := whole i /\ first <= i <= last.

Lemma whole_INR n : whole (INR n).
Proof. eexists. apply INR_IZR_INZ. Qed.
Lemma whole_IZR z : whole (IZR z).
Proof. now exists z. Qed.
Lemma whole_plus x y : whole x -> whole y -> whole (x + y).
Proof. intros [a ->] [b ->]. rewrite <- plus_IZR. apply whole_IZR. Qed.
Lemma whole_mult x y : whole x -> whole y -> whole (x * y).
Proof. intros [a ->] [b ->]. rewrite <- mult_IZR. apply whole_IZR. Qed.
Lemma whole_opp x : whole x -> whole (- x).
Proof. intros [a ->]. rewrite <- opp_IZR. apply whole_IZR. Qed.
Lemma whole_pow x n : whole x -> whole (x ^ n).
Proof. intros [a ->]. rewrite pow_IZR. apply whole_IZR. Qed.
Ltac is_whole :=
  lazymatch goal with
  | |- whole (_ + _) => apply whole_plus; is_whole
  | |- whole (_ - _) => apply whole_plus; is_whole
  | |- whole (_ * _) => apply whole_mult; is_whole
  | |- whole (- _) => apply whole_opp; is_whole
  | |- whole (_ ^ _) => apply whole_pow; is_whole
  | |- whole (INR _) => apply whole_INR
  | |- _ => assumption || apply whole_IZR
  end.

Lemma whole_gap x y : whole x -> whole y -> x < y -> x + 1 <= y.
Proof. intros [a ->] [b ->] less%lt_IZR. rewrite <- plus_IZR. apply IZR_le. lia. Qed.
Lemma floor_bounds x : floor x <= x < floor x + 1.
Proof. unfold floor. destruct (base_Int_part x). lra. Qed.

Lemma ln_above x : 0 < x -> ln x <= x - 1.
Proof. intros. pose proof (exp_ineq1_le (ln x)). rewrite exp_ln in * by easy. lra. Qed.
Lemma ln_below x : 0 < x -> 1 - 1 / x <= ln x.
Proof.
  intros P. pose proof (ln_above _ (Rinv_0_lt_compat _ P)). rewrite ln_Rinv in * by easy. lra.
Qed.
