"""Steps that show two terms to be equal.

From the inside out, each power, logarithm, floor, maximum and sum is shown equal to a quotient of
polynomials in atoms. The logarithm of a rational becomes a sum over its primes, and a constant
power a product of roots, so that one number has one form. Coq's `field` does the rest.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import NamedTuple, Self

import sympy

from reductions.numbers import reals
from verifier.coq.bounds.atoms import Atom, Atoms, factors
from verifier.coq.script import NotExportable, Script
from verifier.proofs.bounds.checks import MAX_DEGREE, is_whole
from verifier.proofs.cases.checks import unfolded
from verifier.proofs.symbolic import algebra
from verifier.proofs.symbolic.algebra import Expr, Floor, Ln, Power
from verifier.proofs.symbolic.terms import Term, applied, call, number

_IN_COQ = {"+": "Rplus", "-": "Rminus", "*": "Rmult", "negate": "Ropp"}
_ONE = number(1)


class Form(NamedTuple):
    """A term is equal to `term`, which is `value` in atoms. No `proof` means by unfolding."""

    term: Term
    value: Expr
    proof: str = ""

    @property
    def equation(self) -> str:
        return self.proof or f"(eq_refl {self.term.tight})"


class Identities(ABC):
    """`moments` are the count of the items, their total and the total of their squares."""

    def __init__(self, script: Script, atoms: Atoms, moments: tuple[Term, ...] = ()) -> None:
        self.script, self.atoms, self._moments = script, atoms, moments
        self._forms: dict[Term, Form] = {}

    @abstractmethod
    def sign(self, term: Term, *, strictly: bool) -> str | None:
        """The name of a fact 0 < term, or 0 <= term, if one can be found."""

    def inner(self) -> Self:
        return type(self)(self.script.inner(), self.atoms, self._moments)

    def positive(self, term: Term, *, strictly: bool = True) -> str:
        if (name := self.sign(term, strictly=strictly)) is None:
            raise NotExportable("the sign of a formula could not be put into steps")
        return name

    def equal(self, left: Term, right: Term) -> str:
        """The name of a fact left = right."""
        one, other = self.form(left), self.form(right)
        if self.atoms.lowest_terms(one.value - other.value) != 0:
            raise NotExportable("an identity could not be put into steps")
        return self._by_field(left, one, right, other)

    def _by_field(self, left: Term, one: Form, right: Term, other: Form) -> str:
        used = {part for form in (one, other) for part in form.term.walk()}
        roots = [key for key, atom in self.atoms.items() if atom.degree > 1 and atom.term in used]
        rules = " ".join(map(self._root_rule, roots))
        proof = f"field [{rules}]; conditions." if rules else "field; conditions."
        proof = f"apply (by_forms {one.equation} {other.equation}). {proof}"
        return self.script.fact(f"{left} = {right}", proof)

    def _root_rule(self, root: Expr) -> str:
        atom = self.atoms[root]
        radicand = self.atoms.term(atom.radicand)
        known = "reflexivity" if atom.radicand.is_Symbol else "apply exp_of_ln; lra"
        proof = f"eapply root_is; [{known} | simpl; lra]."
        return self.script.fact(f"{atom.term**atom.degree} = {radicand}", proof)

    def reduced(self, term: Term) -> Form:
        """The form that all equal terms share."""
        form = self.form(term)
        tidy = self._quotient(form.value)
        if tidy.term == form.term:
            return tidy._replace(proof=form.proof)
        return tidy._replace(proof=self._by_field(term, form, tidy.term, tidy))

    def _quotient(self, value: Expr) -> Form:
        value = self.atoms.lowest_terms(value)
        self._record_not_zero(sympy.denom(value))
        return Form(self.atoms.factored(value), value)

    def _record_not_zero(self, polynomial: Expr) -> None:
        for factor, _ in factors(polynomial)[1]:
            term = self.atoms.term(factor)
            if f"{term} <> 0" not in self.script.names:
                name = self.sign(term, strictly=True) or self.positive(-term)
                self.script.fact(f"{term} <> 0", f"clear - {name}; lra.")

    def form(self, term: Term) -> Form:
        if term not in self._forms:
            self._forms[term] = self._new_form(term)
        return self._forms[term]

    def _new_form(self, term: Term) -> Form:
        head, parts = term.head, term.parts
        if not parts:
            return Form(term, sympy.Integer(int(head)) if head.isdecimal() else sympy.Symbol(head))
        if sympy.Symbol(str(term)) in self.atoms:
            return Form(term, sympy.Symbol(str(term)))
        if head in _IN_COQ:
            rule = f"{'f_equal2' if parts[1:] else 'f_equal'} {_IN_COQ[head]}"
            forms = [self.form(part) for part in parts]
            proof = f"({rule} {' '.join(form.equation for form in forms)})"
            return Form(
                call(head, *(form.term for form in forms)),
                applied(head, *(form.value for form in forms)),
                proof if any(form.proof for form in forms) else "",
            )
        match head, parts:
            case "defined", (meaning, *_):
                return self.form(meaning)
            case "over", (_, _, body):
                return self._sum(term, body)
            case "high_pow", (x, n):
                proof = f"exact (pow_is _ {n} {self.positive(x)})."
                return self._then(term, call("^", x, n), proof)
            case "pow", (x, n):
                form = self.form(x)
                proof = form.proof and f"(f_equal (fun x => x ^ {n}) {form.proof})"
                return Form(call("pow", form.term, n), form.value ** int(n.head), proof)
            case "/", (x, y):
                return self.form(x * y**-1)
            case "log2" | "ceil", _:
                return self.form(unfolded(term))
            case "^", (base, exponent):
                # Rpower is the power that the user meant only if its base is positive.
                self.positive(base)
                meaning = Power(*(self.atoms.meaning(self.form(x).value) for x in parts))
                return self._exponential(exponent * call("ln", base), meaning)
        rules: dict[str, Callable[..., Form]] = {
            "inverse": self._inverse,
            "exp": self._exponential,
            "ln": self._logarithm,
            "sqrt": self._root,
            "floor": self._floor,
            "abs": self._absolute,
        }
        return rules[head](*parts) if head in rules else self._extreme(term)

    def _then(self, term: Term, simpler: Term, proof: str) -> Form:
        """The form of a term that this proof shows equal to a simpler one."""
        name, form = self.script.fact(f"{term} = {simpler}", proof), self.form(simpler)
        return form._replace(proof=f"(eq_trans {name} {form.equation})")

    def _atom(self, head: str, inside: Form, meaning: Expr) -> Form:
        term = call(head, inside.term)
        symbol = self.atoms.symbol(Atom(term, algebra.tidy(meaning), inside.value))
        return Form(term, symbol, inside.proof and f"(f_equal {head} {inside.proof})")

    def _inverse(self, x: Term) -> Form:
        if x.head.isdecimal():
            return Form(x**-1, sympy.Rational(1, int(x.head)))
        form = self.reduced(x)
        self._record_not_zero(sympy.numer(form.value))
        return Form(form.term**-1, 1 / form.value, form.proof and f"(f_equal Rinv {form.proof})")

    def _logarithm(self, x: Term) -> Form:
        inside = self.reduced(x)
        powers = self._as_powers(inside.value)
        if powers is None or (inside.value.is_Integer and powers == {inside.value: 1}):
            return self._atom("ln", inside, Ln(self.atoms.meaning(inside.value)))
        product, logarithm, proof = self._product(powers)
        proof = f"exact (ln_is _ _ (eq_trans {self.equal(x, product)} {proof}))."
        return self._then(call("ln", x), logarithm, proof)

    def _as_powers(self, value: Expr) -> dict[Expr, int] | None:
        """A positive constant as a product of powers of primes and of exponentials."""
        scale, rest = value.as_coeff_Mul()
        powers = {} if rest == 1 else dict(rest.as_powers_dict())
        if scale <= 0 or self.atoms.varies(value):
            return None
        if not all(part in self.atoms and self.atoms[part].term.head == "exp" for part in powers):
            return None
        primes = {sympy.Integer(p): k for p, k in sympy.factorrat(scale, limit=10_000).items()}
        return {part: int(power) for part, power in (primes | powers).items()}

    def _product(self, powers: dict[Expr, int]) -> tuple[Term, Term, str]:
        """A product of positive factors, its logarithm, and the proof that it is exp of that."""
        product, total, proof = _ONE, number(0), "(eq_sym exp_0)"
        for part, power in powers.items():
            term = self._quotient(part).term
            if term.head == "exp":
                logarithm, rule = term.parts[0], f"(eq_refl {term.tight})"
            else:
                logarithm, rule = (
                    call("ln", term),
                    f"(exp_of_ln {term.tight} {self.positive(term)})",
                )
            if abs(power) != 1:
                logarithm, rule = (
                    number(abs(power)) * logarithm,
                    f"(exp_of_pow _ _ {abs(power)} {rule})",
                )
            if power < 0:
                logarithm, rule = -logarithm, f"(exp_of_inv _ _ {rule})"
            product, total = product * term**power, total + logarithm
            proof = f"(exp_of_mult _ _ _ _ {proof} {rule})"
        return product, total, proof

    def _exponential(self, x: Term, meaning: Expr = None) -> Form:
        inside = self.reduced(x)
        powers = self._exponentiated(inside.value)
        if powers is None:
            if meaning is None:
                meaning = Power(_euler(), self.atoms.meaning(inside.value))
            return self._atom("exp", inside, meaning)
        product, logarithm, proof = self._product(powers)
        proof = f"exact (exp_is _ _ _ {proof} {self.equal(x, logarithm)})."
        return self._then(call("exp", x), product, proof)

    def _exponentiated(self, exponent: Expr) -> dict[Expr, int] | None:
        """exp of a rational combination of 1 and logarithms, as a product of powers."""
        powers = {}
        for part, share in sympy.expand(exponent).as_coefficients_dict().items():
            is_logarithm = part in self.atoms and self.atoms[part].term.head == "ln"
            if not (part == 1 or is_logarithm) or max(abs(share.p), share.q) > 4_000:
                return None
            base = self.atoms[part].argument if is_logarithm else self._root_of(part, 1, None)
            whole, rest = divmod(int(share.p), int(share.q))
            if (rest or abs(whole) > MAX_DEGREE) and self.atoms.varies(base):
                return None
            if rest:
                powers[self._root_of(part, int(share.q), base)] = rest
            if whole:
                powers[base] = whole
        return powers

    def _root_of(self, logarithm: Expr, degree: int, radicand: Expr) -> Expr:
        """The atom exp(logarithm / degree)."""
        exponent = logarithm / degree
        base = _euler() if logarithm == 1 else self.atoms.meaning(radicand)
        meaning = algebra.tidy(Power(base, sympy.Rational(1, degree)))
        term = call("exp", self.atoms.factored(exponent))
        has_rule = radicand is not None and (logarithm == 1 or radicand.is_Integer)
        return self.atoms.symbol(Atom(term, meaning, exponent, degree if has_rule else 1, radicand))

    def _root(self, x: Term) -> Form:
        if self.reduced(x).value == 0:
            proof = f"exact (eq_trans (f_equal sqrt {self.equal(x, number(0))}) sqrt_0)."
            return self._then(call("sqrt", x), number(0), proof)
        proof = f"exact (sqrt_is _ {self.positive(x)})."
        return self._then(call("sqrt", x), call("^", x, _ONE / number(2)), proof)

    def _floor(self, x: Term) -> Form:
        inside, term = self.reduced(x), call("floor", x)
        meaning = self.atoms.meaning(inside.value)
        if not self.atoms.varies(inside.value):
            n = self.atoms.term(algebra.tidy(Floor(meaning)))
            signs = self.positive(x - n, strictly=False), self.positive(n + _ONE - x)
            return self._then(
                term, n, f"apply floor_is; [is_whole | exact {' | exact '.join(signs)}]."
            )
        if is_whole(meaning):
            whole = self.atoms.term(sympy.expand(inside.value))
            proof = f"apply (floor_whole _ _ {self.equal(x, whole)}). is_whole."
            return self._then(term, whole, proof)
        return self._atom("floor", inside, Floor(meaning))

    def _absolute(self, x: Term) -> Form:
        return self._then(call("abs", x), call("max", x, -x), "apply abs_is.")

    def _extreme(self, term: Term) -> Form:
        high, low = term.parts
        if (name := self.sign(high - low, strictly=False)) is None:
            high, low = low, high
            name = self.positive(high - low, strictly=False)
        return self._then(term, high if term.head == "max" else low, f"apply (max_is _ _ {name}).")

    def _sum(self, term: Term, body: Term) -> Form:
        inner = self.inner()
        h = Term(self.script.fresh("h"))
        size = _ONE + h
        summand = body.replaced({"h": size})
        unknown, stand_in = sympy.Symbol(h.head), sympy.Dummy()
        value = self.atoms.lowest_terms(inner.form(summand).value.subs(unknown, stand_in - 1))
        polynomial = sympy.Poly(value, stand_in)
        c2, c1, c0 = (self._quotient(polynomial.nth(power)).term for power in (2, 1, 0))
        name = inner.equal(summand, c2 * size**2 + c1 * size + c0)
        count, total, squares = self._moments
        proof = (
            f"apply (sum_is _ _ _ _ _ {c2.tight} {c1.tight} {c0.tight} the_moments).\n"
            f"intros {h} ? ?.\n{inner.script.ending(f'exact {name}.')}"
        )
        return self._then(term, c2 * squares + c1 * total + c0 * count, proof)


def _euler() -> Expr:
    return algebra.constant(reals.exp(reals.ONE))
