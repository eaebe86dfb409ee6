"""A Coq proof under way, and the pieces of text that all proofs are made of."""

from collections.abc import Iterable, Iterator, Sequence
from importlib.resources import files
from itertools import count
from textwrap import indent

from reductions import UndecidedError
from verifier.proofs.symbolic.polynomials import coefficients
from verifier.proofs.symbolic.terms import Term


class NotExportable(UndecidedError):
    """Something that was proved could not be put into steps for Coq."""


class Script:
    def __init__(self, numbers: Iterator[int] | None = None) -> None:
        self._numbers = numbers or count(1)
        self._lines: list[str] = []
        self.names: dict[str, str] = {}

    def inner(self) -> "Script":
        """A proof within this one. It relies on none of these facts, and reuses no name."""
        return Script(self._numbers)

    def fresh(self, stem: str) -> str:
        return f"{stem}_{next(self._numbers)}"

    def add(self, line: str) -> None:
        self._lines.append(line)

    def fact(self, claim: str, proof: str) -> str:
        """The name of a fact, which is proved unless it has been already."""
        if claim not in self.names:
            self.names[claim] = name = self.fresh("fact")
            self.add(f"assert ({name} : {claim}).\n{block(proof)}")
        return self.names[claim]

    def ending(self, last: str) -> str:
        return "\n".join([*self._lines, last])


def block(*lines: str) -> str:
    proof = indent("\n".join(lines), "  ")
    return f"{{ {proof[2:]} }}"


def conjunction(proofs: Sequence[str]) -> str:
    """Steps for a conjunction, from those for its parts."""
    pairs = "(conj _ " * (len(proofs) - 1) + "_" + ")" * (len(proofs) - 1)
    return "\n".join([f"refine {pairs}.", *map(block, proofs)])


def listed(parts: Iterable[object]) -> str:
    return f"[{'; '.join(map(written, parts))}]"


def written(value: object) -> str:
    return str(value).lower() if isinstance(value, bool) else str(value)


def members(stem: str, count: int) -> str:
    """The pattern that takes a list of this length apart, and numbers its members from 0."""
    return "".join(f"[|{stem}{k} " for k in range(count)) + "[|]" + "]" * count


def sum_law(body: Term) -> str:
    """Steps that write a sum over some items in terms of their load."""
    weights = " ".join(weight.tight for weight in coefficients(body))
    return f"etransitivity; [apply (sum_law _ {weights}); unfold size, value; intros|]; lra."


def text_of(*paths: str) -> str:
    """Some of the package's Coq files, one after another."""
    found = (files("verifier.coq").joinpath(*f"{path}.v".split("/")) for path in paths)
    return "\n".join(file.read_text(encoding="utf-8") for file in found)
