"""Each check as a Coq lemma, and the steps that use it."""

import operator
from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from functools import reduce
from itertools import count
from textwrap import indent

from verifier.coq.bounds.lemma import by_bounds
from verifier.coq.script import block, conjunction
from verifier.proofs.bounds.checks import Bounded
from verifier.proofs.cases.checks import Check, Hypothesis, Split, is_arithmetic, unfolded
from verifier.proofs.cases.facts import Fact, Polynomial
from verifier.proofs.setting import Shown
from verifier.proofs.symbolic.claims import TRUE, Claim
from verifier.proofs.symbolic.terms import Term, added, call, number
from verifier.proofs.table import Table

_OF = {"=": "of_eq", "<=": "of_le", "<": "of_lt"}
# The rules that state their result, and what is left to show after each.
_STATED = {"divided": "field", "rounded": "[is_whole | field]"}

# Stating a fact costs Coq more than repeating a reason of this many characters.
_LONGEST_REPEATED = 250


class Checks:
    """`lemmas` has the name of each lemma's text, so that a check that recurs is proved once."""

    def __init__(self, table: Table) -> None:
        self._table, self.uses_bounds = table, False
        self._lemmas: dict[str, str] = {}

    @property
    def text(self) -> str:
        return "\n".join(f"Lemma {name}{text}" for text, name in self._lemmas.items())

    def discharge(self, shown: Shown) -> str:
        """Steps that prove the goal, where all that it was shown from is known."""
        return self._of(shown.goal, iter(shown.checks))

    def block(self, shown: Shown, opening: str = "") -> str:
        """The same as a proof of its own, after steps that introduce what is known."""
        return block(f"{opening} unpack.".lstrip(), self.discharge(shown))

    def have(self, shown: Shown) -> str:
        """Steps that add the goal to what is known."""
        return f"assert ({shown.goal}).\n{block(self.discharge(shown))}"

    def _of(self, goal: Claim, checks: Iterator[Check | Bounded]) -> str:
        if goal == TRUE:
            return "exact I."
        if goal.kind != "and":
            return self._use(next(checks))
        return conjunction([self._of(part, checks) for part in goal.parts])

    def _named(self, text: str) -> str:
        return self._lemmas.setdefault(text, f"check_{len(self._lemmas) + 1}")

    def _use(self, check: Check | Bounded) -> str:
        if isinstance(check, Bounded):
            self.uses_bounds = True
            text, arguments = by_bounds(check, self._table)
            return f"refine ({' '.join([self._named(text), *arguments])}); known."
        lemma = _Lemma(check)
        name = self._named(lemma.text())
        reasons = [_law(each.about) if each.about else "known" for each in check.hypotheses]
        arguments = [*(term.tight for term in lemma.names), *"_" * len(reasons)]
        closing = f"; [{' | '.join(reasons)}]" if reasons else ""
        return f"refine ({' '.join([name, *arguments])}){closing}."


def _law(value: Term) -> str:
    name = "power" if value.head == "^" else value.head
    return f"apply ({name}_law {' '.join(part.tight for part in value.parts)})"


class _Lemma:
    def __init__(self, check: Check) -> None:
        self._check, self._numbers = check, count(1)
        self._known: dict[Hypothesis | Fact, str] = {}
        self.names: dict[Term, Term] = {}

    def text(self) -> str:
        check = self._check
        given = "".join(
            f"  ({self._pattern(each)} : {each.claim.mapped(self._plain)})\n"
            for each in check.hypotheses
        )
        goal, denial = (each.mapped(self._plain) for each in (check.goal, check.denial.claim))
        proof = (
            f"assert (({goal}) \\/ ({denial})) as [? | {self._pattern(check.denial)}] "
            f"by one_or_other; [assumption | exfalso].\n{self._refuted(check.refutation)}"
        )
        variables = f" ({' '.join(map(str, self.names.values()))} : R)" if self.names else ""
        return f"{variables}\n{given}  : {goal}.\nProof.\n{indent(proof, '  ')}\nQed.\n"

    def _plain(self, term: Term) -> Term:
        term = unfolded(term)
        if is_arithmetic(term):
            return call(term.head, *map(self._plain, term.parts))
        stem = "power" if term.head == "^" else term.head
        name = Term(f"{stem}_{len(self.names)}") if term.parts else term
        return self.names.setdefault(term, name)

    def _pattern(self, hypothesis: Hypothesis) -> str:
        if hypothesis.claim.kind == "and":
            return (
                f"({' & '.join(map(self._pattern, hypothesis.parts))})" if hypothesis.parts else "_"
            )
        return self._known.setdefault(hypothesis, f"given{next(self._numbers)}")

    def _refuted(self, refutation: Split | Fact) -> str:
        if isinstance(refutation, Fact):
            return self._contradiction(refutation)
        name, patterns = (
            self._known[refutation.hypothesis],
            map(self._pattern, refutation.hypothesis.parts),
        )
        cases = reduce(lambda rest, one: f"[{one} | {rest}]", [*patterns][::-1] or ["[]"])
        proofs = (block(self._refuted(case)) for case in refutation.cases)
        return "\n".join([f"destruct {name} as {cases}.", *proofs])

    def _contradiction(self, impossible: Fact) -> str:
        """A long reason that is used twice is stated once."""
        uses, pending = Counter[Fact](), [impossible]
        while pending:
            fact = pending.pop()
            uses[fact] += 1
            pending += fact.parts if uses[fact] == 1 else ()
        lines: list[str] = []
        stated: dict[Fact, str] = {}

        def reason(fact: Fact) -> str:
            if not fact.parts:
                return self._leaf(fact)
            if fact not in stated:
                parts, value = " ".join(map(reason, fact.parts)), self._term(fact.value).tight
                if fact.rule in _STATED:
                    holes = " _ _" if fact.rule == "rounded" else " _"
                    proof = f"refine ({fact.rule} {value} {parts}{holes}); {_STATED[fact.rule]}"
                elif fact.rule == "squeezed":
                    proof = f"refine (restated {value} (squeezed {parts} _) _); field"
                elif uses[fact] > 1 and len(parts) > _LONGEST_REPEATED:
                    proof = f"refine (restated {value} ({fact.rule} {parts}) _); field"
                else:
                    return f"({fact.rule} {parts})"
                stated[fact] = name = f"fact{next(self._numbers)}"
                lines.append(f"assert ({name} : is {fact.sign.name.title()} {value}) by ({proof}).")
            return stated[fact]

        last = f"refine (impossible {reason(impossible)} _). field."
        return "\n".join([*lines, last])

    def _leaf(self, fact: Fact) -> str:
        if fact.rule == "any":
            return f"(any {self._term(fact.value).tight})"
        if fact.rule == "ratio":
            (value,) = fact.value.coeffs()
            return f"(ratio {value.p} {value.q})"
        (hypothesis,) = fact.uses
        return f"({_OF[hypothesis.claim.kind]} {self._known[hypothesis]})"

    def _term(self, value: Polynomial) -> Term:
        terms = []
        for powers, coefficient in value.terms():
            pairs = zip(self._check.unknowns, map(int, powers), strict=False)
            factors = [self.names[unknown] ** power for unknown, power in pairs if power]
            if coefficient != 1 or not factors:
                factors.insert(0, number(Fraction(int(coefficient.p), int(coefficient.q))))
            terms.append(reduce(operator.mul, factors))
        return added(terms)
