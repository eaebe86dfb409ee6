"""The claim as a whole: all its parts that can be put to Coq, and a word on the others."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from textwrap import indent
from typing import TypeVar

from reductions import Reduction
from reductions.support.effort import attempt
from verifier.coq.besides import membership, sizes, validity
from verifier.coq.besides.example import example
from verifier.coq.besides.parts import Part, Prover, all_of
from verifier.coq.script import NotExportable
from verifier.coq.statement import comment
from verifier.proofs.symbolic.algebra import TOO_HARD

_STEPS = 400_000
T = TypeVar("T")


class Whole:
    """`statement` ends the module of that name, and `lemmas` follow the checks.

    `proofs` are terms for the parts of the claim behind the first. `opening` starts a lemma about
    an instance.
    """

    def __init__(
        self, reduction: Reduction, prover: Prover, opening: str, *, is_hard: bool
    ) -> None:
        self._prover, self._opening = prover, opening
        self._lines: list[str] = []
        self._names = ["same_answers"]
        self.lemmas, self.proofs = "", list[str]()
        self.parts: list[Part] = []
        named = reduction.named_target
        wanted: dict[str, Callable[[Prover], Part]] = {
            "each instance that is built is valid": validity.valid
        }
        if named is not None:
            wanted[f"it lies inside {named}"] = partial(membership.inside, named=named)
        if is_hard:
            wanted |= {"the jobs are few": sizes.few, "their numbers are short": sizes.small}
        for words, make in wanted.items():
            if part := _tried(partial(make, prover)):
                self.parts.append(part)
            else:
                self._lines.append(comment(f"Coq does not check that {words}."))
        if self.parts:
            self._add_parts()
        if prover.table.assumed:
            self._add_example()

    def _add_parts(self) -> None:
        statement = self._prover.statement
        for part in self.parts:
            self._lines += [
                part.before,
                f"{statement.head(part.name)} : Prop :=\n  {part.claim}.",
            ]
        given = f"items {statement.naturals}"
        claims = [f"{part.name} {statement.given}" for part in self.parts]
        each = " /\\ ".join(claims)
        self._define(
            "well_built",
            f"forall {given}, is_instance {given} -> assumed items {statement.arguments} ->\n"
            f"    (fun {statement.reals} => {each}) {statement.arguments}",
        )
        claim, proof = all_of(claims, [f"unfold {x.name}.\n{x.proof}" for x in self.parts])
        steps = indent(f"{self._opening}\n{proof}", "  ")
        self.lemmas += (
            f"{statement.lemma('all_besides')}\n"
            f"  facts {statement.given} -> assumed {statement.given} ->\n  {claim}.\n"
            f"Proof.\n{steps}\nQed.\n"
            "Lemma all_are_well_built : well_built.\nProof.\n"
            f"  intros {given} (fit & the_facts & _)%instance_facts.\n"
            f"  exact (all_besides items {statement.arguments} fit the_facts).\nQed.\n"
        )
        self.proofs.append("Steps.all_are_well_built")

    def _add_example(self) -> None:
        if found := _tried(partial(example, self._prover, self._opening)):
            self._define("can_be_met", found[0])
            self.lemmas += found[1]
            self.proofs.append("Steps.some_instance_is_assumed")
        else:
            self._lines.append(comment("Coq does not check that the assumptions can be met."))

    def _define(self, name: str, claim: str) -> None:
        self._lines.append(f"Definition {name} : Prop :=\n  {claim}.\n")
        self._names.append(name)

    @property
    def statement(self) -> str:
        parts = " /\\ ".join(self._names)
        return "\n".join(
            [
                *self._lines,
                "(* The file ends with the proof of this: Theorem reduction_correct : claim. *)",
                f"Definition claim : Prop := {parts}.\n",
            ]
        )


def _tried(make: Callable[[], T]) -> T | None:
    with suppress(NotExportable, *TOO_HARD), attempt(_STEPS):
        return make()
    return None
