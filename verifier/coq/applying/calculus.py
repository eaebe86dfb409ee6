"""The steps that apply a lemma that uses calculus to a table and its checks."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from verifier.coq.checks import Checks
from verifier.coq.script import NotExportable, block, text_of
from verifier.coq.statement import Statement
from verifier.proofs.lemmas.calculus.frame import Frame
from verifier.proofs.symbolic.terms import H, m


class Use(NamedTuple):
    """How a theorem of the library is applied.

    It takes a value of each of the `classes`, given by the names of its fields. Its premises are
    that the instance is a grouping, that the jobs are the table's, one that `tactic` proves, and
    then the `records` of hypotheses.
    """

    files: str
    theorem: str
    classes: tuple[str, ...]
    tactic: str
    records: str


_FRAME = (
    "G, H, y, base, count, counts_due, a i, b i, r i, d i, w i, item_a h i, item_b h i, "
    "item_r h i, item_d h i, item_w h i, K, s, t0"
)
_DEADLINES = "framed shared_deadline solution_in_time"


def _little_spare(theorem: str, way: str) -> Use:
    classes = _FRAME, "D, T i", "Z, spare"
    return Use("Deadlines LittleSpare", theorem, classes, "maximum", f"{_DEADLINES} tight {way}")


def _due_dates(way: str, *more: str) -> Use:
    classes, records = (_FRAME, "D, T i", "L, Z, spare", *more), f"{_DEADLINES} due_dates {way}"
    return Use("Deadlines DueDates", f"pinned_by_due_dates_{way}", classes, "maximum", records)


# Each is called for by the last of its records.
_USES = (
    Use("Waiting", "waiting_is_no_help", (_FRAME,), "prefers_sooner", "framed no_gain"),
    _little_spare("pinned_by_release_times", "release_times"),
    _little_spare("fixed_windows", "windows"),
    _due_dates("alone"),
    _due_dates("no_overtaking", "u, mu"),
    _due_dates("on_a_lattice", "g, s_steps, q_steps"),
    Use("ConvexWell", "convex_well", (_FRAME, "share, Q"), "apply squared_INR", "framed well"),
)


class ByFrame:
    """`files` are the lemmas that it needs."""

    def __init__(self, frame: Frame, statement: Statement, checks: Checks) -> None:
        self._frame, self._statement, self._checks = frame, statement, checks
        self._hypotheses = frame.argument.hypotheses
        shown = {name.split(".")[0] for name in self._hypotheses}
        self._uses = [use for use in _USES if use.records.split()[-1] in shown]
        names = ["Groups", "OneMachine", "Frame"]
        names += [name for use in self._uses for name in use.files.split()]
        own = [f"lemmas/calculus/{name}" for name in names]
        self._text = text_of(*own)
        self.files = own if statement.has_positions else ["statement/NumberedItems", *own]

    def steps(self) -> Iterator[str]:
        frame, table = self._frame, self._frame.table
        values = {
            name: getattr(frame, name) for name in ("G", "K", "s", "t0", "counts_due", *"abrdw")
        }
        values |= {"H": H, "y": table.y, "base": table.base, "count": frame.job.count}
        values |= {f"item_{key}": term for key, term in frame.of_items.items()}
        values |= frame.argument.witnesses
        grouping = (
            "groups_are_a_grouping items m" if m == frame.G else "halves_are_a_grouping items"
        )
        yield "unfold Statement.threshold."
        for use in self._uses:
            instances = (
                "; ".join(f"{field} := {values[field.split()[0]]}" for field in fields.split(", "))
                for fields in use.classes
            )
            arguments = "".join(f"\n  {{| {each} |}}" for each in instances)
            yield f"apply ({use.theorem}{arguments}\n  items)."
            yield f"{{ apply ({grouping} H); assumption || lra. }}"
            yield block(self._same_jobs())
            yield f"{{ {use.tactic}. }}"
            yield from (block(*self._record(name)) for name in use.records.split())

    def _record(self, record: str) -> Iterator[str]:
        fields = {
            name.removeprefix(f"{record}."): each
            for name, each in self._hypotheses.items()
            if name.startswith(f"{record}.")
        }
        if any(within.premise for within, _ in fields.values()):
            yield "intros premise."
        for name, (within, shown) in fields.items():
            claim, opening = str(shown.goal), ""
            if within.indices:
                claim = (
                    f"forall i, index {within.indices[0]} {within.indices[1].tight} i -> {claim}"
                )
                opening = "intros i (? & ? & ?). "
            elif within.of_items:
                claim = f"forall h i, an_item h i -> {claim}"
                opening = "intros h i (? & ? & ? & ?). "
            yield f"assert (has_{name} : {claim})."
            try:
                yield block(opening + self._checks.discharge(shown))
            except NotExportable as error:
                raise NotExportable(f"in the hypothesis {name}, {error}") from None
        # The fields' order is the file's. To misread it could only make Coq refuse the result.
        (text,) = re.findall(rf"^Record {record}\b.*?:= {{(.*?)}}\.", self._text, re.M | re.S)
        names = re.findall(r"^  (\w+) :", text, re.M)
        yield f"split; [{' | '.join(f'exact has_{name}' for name in names)}]."

    def _same_jobs(self) -> str:
        """That the statement's jobs are those of the frame."""
        items, enforcers = self._frame.items, self._frame.job
        order = "items_first" if self._frame.table.rows[0] is items else "enforcers_first"
        listings = {
            items: "numbered_items" if self._statement.has_positions else "plain_items",
            enforcers: "numbered_jobs" if "count" in enforcers.stated else "single_job",
        }
        steps = [
            f"apply {listing}; intros; "
            + ("reflexivity" if "b" in row.family.given else "apply fixed_time; simpl; lra")
            for row, listing in listings.items()
        ]
        return f"apply {order};\n  [{' | '.join(steps)}]."
