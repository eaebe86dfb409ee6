"""Steps that show a sign, from the evidence that the search for signs finds."""

import operator
from collections import defaultdict
from functools import reduce

import sympy

from verifier.coq.bounds.identities import Identities
from verifier.coq.script import block
from verifier.proofs.bounds import evidence
from verifier.proofs.bounds.evidence import Evidence
from verifier.proofs.bounds.signs import evidence_for
from verifier.proofs.symbolic import algebra
from verifier.proofs.symbolic.algebra import Expr, Power
from verifier.proofs.symbolic.terms import Term, added, call, number

# The whole variables that range from 0 up, in the order in which the search splits them.
SHIFTED = ("H'", "m'", "i'")


class Steps(Identities):
    def sign(self, term: Term, *, strictly: bool) -> str | None:
        if name := self.script.names.get(_claim(term, strictly)):
            return name
        value = self.form(term).value
        if term.head.isdecimal() and value > 0:
            return self.script.fact(_claim(term, strictly), "constant.")
        value = self.atoms.lowest_terms(value)
        whole = [sympy.Symbol(name) for name in SHIFTED]
        # The search is sensitive to how an expression is written, so it gets two tries.
        for written in (self.form(term).value, value)[:: -1 if value.is_Rational else 1]:
            if found := evidence_for(self.atoms.meaning(written), whole, strictly=strictly):
                return self._shown(term, found, strictly)
        return None

    def _shown(self, term: Term, found: Evidence, strictly: bool) -> str:
        """The name of a fact about the sign of a term, which equals what the evidence is about."""
        shape, proof = self._replay(term, found, strictly)
        name = self.script.fact(_claim(shape, strictly), proof)
        if str(shape) == str(term):
            return name
        proof = f"exact ({_kind(strictly)}_same _ _ {self.equal(term, shape)} {name})."
        return self.script.fact(_claim(term, strictly), proof)

    def _part(self, found: Evidence, strictly: bool) -> tuple[Term, str]:
        shape, proof = self._replay(self.atoms.term(found.expr), found, strictly)
        return shape, self.script.fact(_claim(shape, strictly), proof)

    def _replay(self, term: Term, found: Evidence, strictly: bool) -> tuple[Term, str]:
        """The term in a shape that shows its sign, and the proof of that sign."""
        match found:
            case evidence.PositiveTerms():
                return self._sum_of_terms(found.expr), "positive_terms."
            case evidence.Quotient(_, numerator, denominator):
                if denominator.expr == 1:
                    return self._replay(term, numerator, strictly)
                above, top = self._part(numerator, strictly)
                below, bottom = self._part(denominator, True)
                rule = "Rdiv_lt_0_compat" if strictly else "Rle_mult_inv_pos"
                return above / below, f"exact ({rule} _ _ {top} {bottom})."
            case evidence.Product(_, factors):
                shapes, names = zip(*(self._part(part, strictly) for part in factors), strict=True)
                rule = "Rmult_lt_0_compat" if strictly else "Rmult_le_pos"
                proof = reduce(lambda one, other: f"({rule} _ _ {one} {other})", names)
                return reduce(operator.mul, shapes), f"exact {proof}."
            case evidence.Raised(expr, None):
                return self.atoms.term(expr), f"apply (even_power _ {expr.exp // 2})."
            case evidence.Raised(expr, base) if base is not None:
                shape, name = self._part(base, strictly)
                return shape ** int(expr.exp), f"exact (pow_{_kind(strictly)} _ _ {name})."
            case evidence.Cases():
                return self._by_cases(found, strictly)
            case evidence.Unfloored():
                return term, self._without_floor(term, found, strictly)
        assert isinstance(found, evidence.Bounded)
        return term, self._by_bound(term, found, strictly)

    def _sum_of_terms(self, polynomial: Expr) -> Term:
        """With a term that is never 0 first, if there is one."""
        parts = algebra.generators(polynomial)
        coefficients: dict[Expr, Expr] = defaultdict(int)
        for powers, rational, constants in algebra.monomials(polynomial, parts):
            scale = sympy.Mul(*(constant**power for constant, power in constants))
            coefficients[sympy.Mul(*map(pow, parts, powers))] += rational * scale
        terms = []
        for monomial in sorted(coefficients, key=_may_vanish):
            value = self.atoms.lowest_terms(
                self.form(self.atoms.term(coefficients[monomial])).value
            )
            if value != 0:
                terms.append(self.atoms.factored(value) * self.atoms.term(monomial))
        return added(terms)

    def _by_cases(self, found: evidence.Cases, strictly: bool) -> tuple[Term, str]:
        term, name = self.atoms.term(found.expr), found.variable.name
        proofs = []
        for value, case in ((number(0), found.at_zero), (Term(name) + number(1), found.later)):
            inner = self.inner()
            fact = inner._shown(term.replaced({name: value}), case, strictly)
            proofs.append(inner.script.ending(f"exact {fact}."))
        return term, (
            f"apply (zero_or_next (fun {name} => {_claim(term, strictly)}) {name}); "
            f"[assumption | assumption | | clear dependent {name}; intros {name} ? ?].\n"
            f"{block(proofs[0])}\n{block(proofs[1])}"
        )

    def _without_floor(self, term: Term, found: evidence.Unfloored, strictly: bool) -> str:
        floor, rest = self.atoms.term(found.floor), Term(self.script.fresh("rest"))
        name = self.script.fresh("fact")
        self.script.add(f"destruct (floor_rest {floor.parts[0].tight}) as ({rest} & ? & {name}).")
        general = self.atoms.term(found.expr.xreplace({found.floor: sympy.Symbol("unknown")}))
        unfloored = floor.parts[0] - rest / (number(1) + rest)
        before, after = (general.replaced({"unknown": value}) for value in (floor, unfloored))
        later = evidence.renamed(found.rest, {found.fraction: sympy.Symbol(rest.head)})
        same = f"(eq_trans {self.equal(term, before)} (f_equal (fun unknown => {general}) {name}))"
        return f"exact ({_kind(strictly)}_same _ _ {same} {self._shown(after, later, strictly)})."

    def _by_bound(self, term: Term, found: evidence.Bounded, strictly: bool) -> str:
        part = self.atoms.term(found.part)
        bound, order = self._bound(part, found.bound)
        low, high = (bound, part) if found.is_from_below else (part, bound)
        slope, rises = self._part(found.slope, False)
        rest, holds = self._part(found.rest, strictly)
        same = self.equal(term, rest + slope * (high - low))
        ordered = self.script.fact(f"{low} <= {high}", order)
        return f"exact ({_kind(strictly)}_bound _ _ _ _ _ {same} {rises} {ordered} {holds})."

    def _bound(self, part: Term, bound: evidence.Bound) -> tuple[Term, str]:
        """The bound on a power or a logarithm, and the proof that it is one."""
        first, one = part.parts[0], number(1)
        match bound.rule:
            case "ln_above":
                return first - one, f"exact (ln_above _ {self.positive(first)})."
            case "ln_below":
                return one - one / first, f"exact (ln_below _ {self.positive(first)})."
            case "ln_from":
                least = self.atoms.term(bound.centre)
                signs = self.positive(least), self.positive(first - least, strictly=False)
                return call("ln", least), f"exact (ln_from _ _ {' '.join(signs)})."
            case "power_positive":
                return number(0), "left. apply exp_pos."
        centre = self.atoms.term(bound.centre)
        x, scale = (part.parts[1] - centre) * call("ln", first), call("^", first, centre)
        proof = f"apply ({bound.rule} {bound.degree} _ _ _ {x.tight}); [simpl; tauto | reflexivity"
        if bound.rule == "power_below":
            return scale * _taylor(x, bound.degree), f"{proof}]."
        if bound.rule == "power_above":
            side = self.positive(-x, strictly=False)
            return scale * _taylor(x, bound.degree), f"{proof} | exact {side}]."
        divisor = _taylor(-x, bound.degree)
        return scale / divisor, f"{proof} | exact {self.positive(divisor)}]."


def _taylor(x: Term, degree: int) -> Term:
    """As the definition of `taylor` in Coq unfolds."""
    terms = (
        call("pow", x, number(k)) / number(int(sympy.factorial(k))) for k in range(1, degree + 1)
    )
    return call(
        "defined", reduce(operator.add, terms, number(1)), Term("taylor"), number(degree), x
    )


def _may_vanish(monomial: Expr) -> tuple[bool, str]:
    return not all(isinstance(part, Power) for part in algebra.generators(monomial)), str(monomial)


def _claim(term: Term, strictly: bool) -> str:
    return f"0 {'<' if strictly else '<='} {term}"


def _kind(strictly: bool) -> str:
    return "lt" if strictly else "le"
