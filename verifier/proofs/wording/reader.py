"""Terms as a reader would write them: short, and in the table's own words where it has them."""

import re
from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property

import sympy

from reductions import InputError
from reductions.numbers.formulas import parse, plain_text
from reductions.numbers.formulas.parse import words_of
from reductions.support.errors import shorten
from verifier.proofs.moments import ALL, Load
from verifier.proofs.setting import meaning_of
from verifier.proofs.symbolic.algebra import Expr, Unsupported
from verifier.proofs.symbolic.claims import Claim
from verifier.proofs.symbolic.polynomials import Unknowns, as_term, simplified
from verifier.proofs.symbolic.ranges import ALWAYS, Range
from verifier.proofs.symbolic.terms import (
    CHOICES,
    EXTREMES,
    FUNCTIONS,
    ONE,
    ZERO,
    Term,
    call,
    is_extreme,
    substituted,
)
from verifier.proofs.table import Table
from verifier.proofs.wording.shortest import bracketed, in_factors, positive_first, shortest

# A longer formula is cut short.
_LONGEST = 200
# How much longer than the shortest form a typed one may be.
_FAMILIAR = 8
_ROUNDING = re.compile(r"(?:ceil|floor)\([^()]*\)")
_SUMS = dict(zip(ALL, map(Term, ("m", "sum(h)", "sum(h^2)", "sum(v)", "prod(h)")), strict=True))
# The proofs give these letters meanings of their own, so a table's names for them are written out.
_OWN = set("UCFMNSTVXZefjklnpqtuxyz")
# sympy sorts factors by name. These marks put a count before H and a power last.
_FIRST, _LAST = "\x01", "\x7f"


class Reader:
    """Each max and min is decided `within` a range. If an enforcer `is_alone`, i is 1."""

    def __init__(self, table: Table, within: Range = ALWAYS, *, is_alone: bool = False) -> None:
        self._table, self._within, self._is_alone = table, within, is_alone
        self._named: dict[Term, Term] = {}
        self._texts: dict[Term, str] = {}
        facts = table.question.facts.conjuncts()
        self._known = {each.terms[0]: each.terms[1] for each in facts if each.kind == "="}
        scope = table.reduction.domain.scope
        self._scope = scope.plus(*scope.item_names, "t", "k")
        for name, text in table.reduction.domain.named:
            with suppress(Unsupported):
                term = table.term(parse(text, self._scope))
                if term.parts and not term.has(*scope.item_names, "t", "k") and name not in _OWN:
                    # Brackets keep a user's name apart from the names of a proof.
                    self._named[term] = self._named[self._meaning(term)] = Term(f"[{name}]")

    def __call__(self, term: Term) -> str:
        """Empty if the term depends on the load of a single slot."""
        if term not in self._texts:
            texts = (self._text(way) for way in self.ways(term) if _is_of_all_items(way))
            self._texts[term] = shorten(min(texts, key=self._rank, default=""), _LONGEST)
        return self._texts[term]

    def _rank(self, text: str) -> tuple[bool, int]:
        """A rounding is written as the table has it, so that it has one name in the whole proof."""
        typed = self._typed.values()
        is_new = (not any(x in each for each in typed) for x in _ROUNDING.findall(text))
        return any(is_new), len(text)

    def ways(self, term: Term) -> list[Term]:
        """With all the table's names, with only those of single sums, and with none."""
        sums = {x: name for x, name in self._named.items() if x.head == "over" or x in ALL}
        ways = (self._plain(substituted(term, names)) for names in (self._named, sums, {}))
        return list(dict.fromkeys(ways))

    def meant(self, way: Term) -> Term:
        """One of the `ways`, or a part of it, as the arithmetic reads it."""
        names = {name: x for x, name in (*self._named.items(), *_SUMS.items()) if x != ALL.number}
        return substituted(way, names)

    def in_factors(self, way: Term) -> str:
        """One of the `ways`, or a part of it."""
        unknowns = Unknowns(divides=True)
        expr = unknowns.expr(way)
        names = {x: sympy.Symbol(self._unknown(y)) for x, y in unknowns.items()}
        return _unmarked(shortest(expr.xreplace(names), expands=False))

    def factor(self, term: Term) -> str:
        """In brackets, unless it can do without them beside a factor."""
        text = self(term)
        return f"({text})" if _is_loose(text) else text

    def times(self, term: Term, text: str) -> str:
        """The term times a text that needs no brackets."""
        return text if self(term) == "1" else f"{self.factor(term)}*{text}"

    def relation(self, claim: Claim, *, turned: bool = False) -> str:
        """A comparison that was shown. If `turned`, its larger side comes first."""
        left, right = map(self, claim.terms[:: -1 if turned else 1])
        return f"{left} {claim.kind.replace('<', '>') if turned else claim.kind} {right}"

    def is_zero(self, term: Term) -> bool:
        return simplified(self._plain(term)) == ZERO

    def _meaning(self, term: Term) -> Term:
        if is_extreme(term):
            return term
        if term.head == "over":
            return self._meaning(meaning_of(term).terms[1])
        return call(term.head, *map(self._meaning, term.parts))

    def _plain(self, term: Term) -> Term:
        sums = {x: name for x, name in self._named.items() if x in ALL and x not in self._known}
        term = substituted(substituted(self._meaning(term), self._known), _SUMS | sums)
        term = term.replaced({"i": ONE}) if self._is_alone else term
        if (bounds := self._table.bounds) and any(part.head in FUNCTIONS for part in term.walk()):
            with suppress(Unsupported):
                return as_term(bounds.expr(term, self._within))
        return term

    @cached_property
    def _typed(self) -> dict[Term, str]:
        """The table's formulas, and their parts that stand in brackets, by their values."""
        reduction, typed = self._table.reduction, dict[Term, str]()
        texts = [reduction.threshold]
        texts += [getattr(job, key) for job in reduction.jobs for key in (*"abprd", "deadline")]
        hidden = _OWN | {"h", "v"} | ({"i"} if self._is_alone else set())
        for text in map(plain_text, filter(None, texts)):
            for part in [text, *_in_brackets(text)] if len(text) <= _LONGEST else []:
                with suppress(InputError, Unsupported, ArithmeticError):
                    term = self._table.term(parse(part, self._scope))
                    if not term.has(*hidden) and _OWN.isdisjoint(words_of(part)):
                        typed.setdefault(simplified(self._plain(term)), part.strip())
        return typed

    def _text(self, term: Term) -> str:
        unknowns, lowest = Unknowns(divides=True), simplified(term)
        expr, as_given = unknowns.expr(lowest), unknowns.expr(term)
        names = {x: sympy.Symbol(self._unknown(y)) for x, y in unknowns.items()}
        for x, y in unknowns.items():
            # Without brackets, the square of 2^m would read as a tower.
            if y.head == "^" and any(z.base == x and z.exp != -1 for z in _powers(expr, as_given)):
                names[x] = sympy.Symbol(f"({names[x]})")
        texts = [_unmarked(shortest(each.xreplace(names))) for each in {expr, as_given}]
        text = min(sorted(texts), key=len)
        powers = [x for x, y in unknowns.items() if y.head == "^" and expr.has(x)]
        if len(powers) == 1 and not (factor := sympy.diff(expr, powers[0])).has(powers[0]):
            rest = unknowns.term(sympy.expand(as_given.subs(powers[0], 0)))
            text = self._beside(rest, (in_factors(factor) * powers[0]).xreplace(names))
        typed = self._typed.get(lowest) if lowest.parts else None
        return typed if typed and len(typed) <= len(text) + _FAMILIAR else text

    def _beside(self, rest: Term, multiple: Expr) -> str:
        """The sum of a term and the multiple of a power."""
        text = _unmarked(shortest(multiple, expands=False))
        if simplified(rest) == ZERO:
            return text
        return positive_first([self._text(rest), text])

    def _unknown(self, term: Term) -> str:
        if is_extreme(term):
            return EXTREMES[term.parts[0].head]
        if term.head not in (*FUNCTIONS, *CHOICES):
            return (_FIRST if term.head in ("i", "k", "m") else "") + str(term).strip("[]")
        parts = [self._text(part) for part in term.parts]
        if term.head == "^":
            return _LAST + "^".join(map(bracketed, parts))
        if relation := CHOICES.get(term.head):
            return f"if({parts[0]} {relation} {', '.join(parts[1:])})"
        return f"{term.head}({', '.join(parts)})"


def _unmarked(text: str) -> str:
    return text.replace(_FIRST, "").replace(_LAST, "")


def _powers(*exprs: Expr) -> set[Expr]:
    forms = (form(expr) for expr in exprs for form in (sympy.expand, in_factors))
    return {power for form in forms for power in form.atoms(sympy.Pow)}


def _is_loose(text: str) -> bool:
    while (inner := re.sub(r"\([^()]*\)", "", text)) != text:
        text = inner
    return any(sign in text for sign in "+-/")


def _is_of_all_items(term: Term) -> bool:
    return not any(part.head in Load._fields for part in simplified(term).walk())


def _in_brackets(text: str) -> Iterator[str]:
    opened = []
    for position, character in enumerate(text):
        if character == "(":
            opened.append(position + 1)
        elif character == ")" and opened:
            yield text[opened.pop() : position]
