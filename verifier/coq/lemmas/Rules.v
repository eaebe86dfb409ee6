(** * The rules that the generated arithmetic applies *)

Inductive sign := Zero | Weak | Strict | Any.
Definition is (s : sign) (x : R) : Prop :=
  match s with Zero => x = 0 | Weak => 0 <= x | Strict => 0 < x | Any => True end.
Definition sign_of_sum a b :=
  match a, b with
  | Any, _ | _, Any => Any | Strict, _ | _, Strict => Strict | Zero, Zero => Zero | _, _ => Weak
  end.
Definition sign_of_product a b :=
  match a, b with
  | Zero, _ | _, Zero => Zero | Any, _ | _, Any => Any | Strict, Strict => Strict | _, _ => Weak
  end.

Lemma plus {a b x y} : is a x -> is b y -> is (sign_of_sum a b) (x + y).
Proof. destruct a, b; simpl; lra. Qed.
Lemma times {a b x y} : is a x -> is b y -> is (sign_of_product a b) (x * y).
Proof. destruct a, b; simpl; nra. Qed.
Lemma any x : is Any x.
Proof. exact I. Qed.
Lemma ratio p q : is Strict (IZR (Zpos p) / IZR (Zpos q)).
Proof. apply Rdiv_lt_0_compat; now apply IZR_lt. Qed.
Lemma restated {a x} y : is a x -> x = y -> is a y.
Proof. now intros ? <-. Qed.
Lemma divided {a x d} y : is a x -> is Strict d -> x = d * y -> is a y.
Proof. destruct a; simpl; nra. Qed.
Lemma squeezed {x y} : is Weak x -> is Weak y -> x + y = 0 -> is Zero x.
Proof. simpl. lra. Qed.
Lemma rounded {x} y : is Strict x -> whole y -> x = y + 1 -> is Weak y.
Proof. simpl. intros ? W ->. apply (whole_gap (-1)) in W; [lra | is_whole | lra]. Qed.
Lemma impossible {x} : is Strict x -> x = 0 -> False.
Proof. simpl. lra. Qed.

Lemma of_le {x y} : x <= y -> is Weak (y - x).
Proof. simpl. lra. Qed.
Lemma of_lt {x y} : x < y -> is Strict (y - x).
Proof. simpl. lra. Qed.
Lemma of_eq {x y} : x = y -> is Zero (y - x).
Proof. simpl. lra. Qed.
Lemma weakened {x} : is Zero x -> is Weak x.
Proof. simpl. lra. Qed.

(* That a claim holds, or else its opposite does. *)
Lemma and_or_not (A B A' B' : Prop) : A \/ A' -> B \/ B' -> (A /\ B) \/ (A' \/ B').
Proof. tauto. Qed.
Lemma or_or_not (A B A' B' : Prop) : A \/ A' -> B \/ B' -> (A \/ B) \/ (A' /\ B').
Proof. tauto. Qed.
Ltac one_or_other :=
  lazymatch goal with
  | |- (_ /\ _) \/ _ => apply and_or_not; one_or_other
  | |- (_ \/ _) \/ _ => apply or_or_not; one_or_other
  | |- True \/ _ => left; exact I
  | |- False \/ _ => right; exact I
  | |- _ <= _ \/ _ => apply Rle_or_lt
  | |- _ < _ \/ _ => apply Rlt_or_le
  | |- _ => clear; lra
  end.

(** ** All that is used of each function, where u is its value *)

Lemma max_law x y (u := Rmax x y) : x <= u /\ y <= u /\ (u = x \/ u = y).
Proof. unfold u, Rmax. destruct Rle_dec; lra. Qed.
Lemma min_law x y (u := Rmin x y) : u <= x /\ u <= y /\ (u = x \/ u = y).
Proof. unfold u, Rmin. destruct Rle_dec; lra. Qed.
Lemma abs_law x (u := Rabs x) : x <= u /\ - x <= u /\ (u = x \/ u = - x).
Proof. unfold u, Rabs. destruct Rcase_abs; lra. Qed.
Lemma floor_law x (u := floor x) : whole u /\ u <= x /\ x < u + 1 /\ (0 < u \/ u <= 0).
Proof. split; [apply whole_IZR | pose proof (floor_bounds x); unfold u; lra]. Qed.
Lemma inverse_law x (u := / x) : (0 < x /\ x * u = 1) \/ (x < 0 /\ x * u = 1) \/ x = 0.
Proof. pose proof (Rinv_r x). unfold u. lra. Qed.
Lemma if_less_law x y a b (u := if_less x y a b) : (x < y /\ u = a) \/ (y <= x /\ u = b).
Proof. unfold u, if_less. destruct Rlt_dec; lra. Qed.
Lemma if_at_most_law x y a b (u := if_at_most x y a b) : (x <= y /\ u = a) \/ (y < x /\ u = b).
Proof. unfold u, if_at_most. destruct Rle_dec; lra. Qed.
Lemma if_equal_law x y a b (u := if_equal x y a b) :
  (x = y /\ u = a) \/ (x < y /\ u = b) \/ (y < x /\ u = b).
Proof. unfold u, if_equal. destruct Req_EM_T; lra. Qed.
Lemma sqrt_law x (u := sqrt x) : (0 < x /\ 0 < u /\ u * u = x) \/ (x <= 0 /\ u = 0).
Proof. pose proof (sqrt_sqrt x). pose proof (sqrt_lt_R0 x). pose proof (sqrt_neg_0 x). unfold u. lra. Qed.
Lemma exp_law x (u := exp x) : 0 < u /\ 1 + x <= u.
Proof. split; [apply exp_pos | apply exp_ineq1_le]. Qed.
Lemma ln_law x (u := ln x) : (u <= x - 1 /\ x - 1 <= x * u) \/ x <= 0.
Proof.
  destruct (Rlt_or_le 0 x) as [P|]; [left | now right]. split; [now apply ln_above|].
  replace (x - 1) with (x * (1 - 1 / x)) by (field; lra). pose proof (ln_below x P). unfold u. nra.
Qed.
Lemma power_law b x (u := Rpower b x) : 0 < u /\
  ((0 < x /\ b + x * (b - 1) <= b * u) \/ (x = 0 /\ u = 1) \/ (x < 0 /\ u < 1) \/ b <= 1).
Proof.
  split; [apply exp_pos|]. destruct (Rle_or_lt b 1), (ln_law b) as [[_ ?]|]; try lra.
  assert (0 < ln b) by nra. unfold u, Rpower. destruct (Rtotal_order 0 x) as [? | [<- | ?]].
  - left. pose proof (exp_ineq1_le (x * ln b)). nra.
  - replace (0 * ln b) with 0 by ring. rewrite exp_0. lra.
  - pose proof (exp_increasing (x * ln b) 0). rewrite exp_0 in *. right; right; left. nra.
Qed.

(** ** Finding a check's hypotheses among all that is known *)

Ltac unpack :=
  repeat match goal with known : ?claim |- _ =>
    lazymatch eval hnf in claim with _ /\ _ => destruct known end
  end.
Ltac known := first [ assumption | apply Rtotal_order ].
