"""Claims about terms. They print as Coq reads them."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace

from verifier.proofs.symbolic.terms import Term

_JOINS = {"and": (" /\\ ", "True"), "or": (" \\/ ", "False")}


@dataclass(frozen=True)
class Claim:
    """`kind` is "<", "<=", "=" or "whole" of `terms`, or else "and" or "or" of `parts`.

    `label` says what goes wrong if it is false.
    """

    kind: str
    terms: tuple[Term, ...] = ()
    parts: tuple[Claim, ...] = ()
    label: str | None = field(default=None, compare=False)

    def __str__(self) -> str:
        if self.kind == "whole":
            return f"whole {self.terms[0].tight}"
        if self.terms:
            return f"{self.terms[0]} {self.kind} {self.terms[1]}"
        join, nothing = _JOINS[self.kind]
        return join.join(f"({p})" if p.parts else str(p) for p in self.parts) or nothing

    def called(self, label: str | None) -> Claim:
        parts = tuple(part if part.label else part.called(label) for part in self.parts)
        return replace(self, parts=parts, label=label)

    def mapped(self, change: Callable[[Term], Term]) -> Claim:
        parts = tuple(part.mapped(change) for part in self.parts)
        return replace(self, terms=tuple(map(change, self.terms)), parts=parts)

    def all_terms(self) -> Iterator[Term]:
        yield from self.terms
        for part in self.parts:
            yield from part.all_terms()

    def conjuncts(self) -> Iterator[Claim]:
        if self.kind != "and":
            yield self
        for part in self.parts if self.kind == "and" else ():
            yield from part.conjuncts()

    @property
    def opposite(self) -> Claim:
        if not self.terms:
            parts = tuple(part.opposite for part in self.parts)
            return Claim("or" if self.kind == "and" else "and", parts=parts)
        x, y = self.terms
        if self.kind == "=":
            return either(less(x, y), less(y, x))
        return at_most(y, x) if self.kind == "<" else less(y, x)


def less(x: Term, y: Term) -> Claim:
    return Claim("<", (x, y))


def at_most(x: Term, y: Term) -> Claim:
    return Claim("<=", (x, y))


def equal(x: Term, y: Term) -> Claim:
    return Claim("=", (x, y))


def whole(x: Term) -> Claim:
    return Claim("whole", (x,))


def every(*parts: Claim) -> Claim:
    return parts[0] if len(parts) == 1 else Claim("and", parts=parts)


def either(*parts: Claim) -> Claim:
    return parts[0] if len(parts) == 1 else Claim("or", parts=parts)


TRUE, FALSE = every(), either()
