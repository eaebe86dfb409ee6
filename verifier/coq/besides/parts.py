"""A further part of the theorem, and the steps that several such parts share."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from verifier.coq.checks import Checks
from verifier.coq.script import NotExportable, block, conjunction
from verifier.coq.statement import Statement
from verifier.proofs.bounds.checks import Bounded
from verifier.proofs.cases.checks import Check
from verifier.proofs.setting import in_parts
from verifier.proofs.symbolic.claims import Claim, at_most, whole
from verifier.proofs.symbolic.ranges import ALWAYS, Range
from verifier.proofs.symbolic.terms import ONE, h, v
from verifier.proofs.table import Job, Table

_WIDTH = 90


class Part(NamedTuple):
    """That `claim` holds in every instance. The text `before` it explains it, or defines names."""

    name: str
    before: str
    claim: str
    proof: str


class Prover:
    """Steps in which the facts about the items, and the assumptions, are known."""

    def __init__(self, table: Table, statement: Statement, checks: Checks) -> None:
        self.table, self.statement, self.checks = table, statement, checks
        self.jobs = f"(jobs {statement.given})"

    def shown(self, goal: Claim, *known: Claim, within: Range = ALWAYS) -> str:
        """Cases come first, as they need no library. Raises NotExportable if neither rule helps."""

        def check(part: Claim) -> Check | Bounded | None:
            found = self.table.show(part, *within.claims, *known)
            found = found or self.table.show_within(within, part, *known)
            return found.checks[0] if found else None

        if (shown := in_parts(goal, check)) is None:
            raise NotExportable("a claim was not shown")
        return self.checks.discharge(shown)

    def shown_of(self, row: Job, goal: Claim, *more: Claim) -> str:
        """The same, for any job of a family."""
        _, within, known = self.of(row)
        return self.shown(goal, *known, *more, within=within)

    def of_all_jobs(self, claim: str, proof: Callable[[Job], str]) -> tuple[str, str]:
        """That a claim about j holds of each job, and the steps for that."""
        predicate = f"fun j => {claim}"
        return f"Forall ({predicate}) {self.jobs}", self.every_job(predicate, proof)

    def of(self, row: Job) -> tuple[list[str], Range, list[Claim]]:
        """The names that a family's formulas use, their range, and what else is known of them."""
        if not row.family.each:
            return (["i"], row.range, []) if "count" in row.stated else ([], ALWAYS, [])
        known = [at_most(self.table.question.least_size, h)]
        if self.statement.has_values:
            return ["h", "v", "i"], row.range, [*known, whole(v), at_most(ONE, v)]
        return ["h", "i"], row.range, known if self.table.question.multiplies else []

    def job(self, row: Job) -> str:
        names = self.of(row)[0]
        used = names[:-1] if row.family.each and not self.statement.has_positions else names
        return f"({' '.join([self.statement.family(row), *used])})"

    def every_job(self, predicate: str, proof: Callable[[Job], str]) -> str:
        """Steps for `Forall predicate jobs`, from those for one job of each family."""
        cases = []
        for row in self.table.rows:
            names, within, known = self.of(row)
            claim = quantified(names, [*within.claims, *known], f"({predicate}) {self.job(row)}")
            opening = introduced(names, [*within.claims, *known])
            cases.append(
                block(f"assert (own : {claim}).\n{block(opening + proof(row))}\n{self._all(row)}")
            )
        return "\n".join([f"apply all_families. {each_of(len(cases))}", *cases])

    def _all(self, row: Job) -> str:
        if not row.family.each:
            return (
                "now apply all_numbered."
                if "count" in row.stated
                else "exact (Forall_cons _ own (Forall_nil _))."
            )
        if self.statement.has_positions:
            return (
                "apply all_with_positions; [revert fit; apply Forall_impl; now intros ? "
                "(_&_&?&_) | exact own]."
            )
        return (
            "apply (all_mapped _ _ _ _ fit). intros x (? & ? & ? & ? & ?).\n"
            f"apply (own {self.statement.of_item} 1); "
            "assumption || apply whole_IZR || apply Rle_refl."
        )


def quantified(names: Sequence[str], premises: Sequence[object], claim: object) -> str:
    opening = f"forall {' '.join(names)} : R, " if names else ""
    return opening + " -> ".join(map(str, [*premises, claim]))


def introduced(names: Sequence[str], premises: Sequence[object]) -> str:
    return f"intros {' '.join([*names, *'?' * len(premises)])}. " if names or premises else ""


def each_of(count: int) -> str:
    """A goal for each member of a list."""
    return f"refine {'(Forall_cons _ _ ' * count}(Forall_nil _){')' * count}."


def all_of(claims: Sequence[str], proofs: Sequence[str]) -> tuple[str, str]:
    """A conjunction, and its proof."""
    lines = [f"({claims[0]})"]
    for claim in claims[1:]:
        is_long = len(lines[-1]) + len(claim) > _WIDTH
        lines[-1:] = (
            [f"{lines[-1]} /\\", f"({claim})"] if is_long else [f"{lines[-1]} /\\ ({claim})"]
        )
    return "\n  ".join(lines), conjunction(proofs)
