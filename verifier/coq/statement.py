"""The part of the file that a reader audits: the problem, the table and the claim."""

import re

from reductions import Objective, Reduction
from reductions.numbers.formulas import plain_text
from verifier.coq.script import text_of, written
from verifier.proofs.symbolic.claims import every
from verifier.proofs.table import Job, Table

_FIELDS = {"r": "release", "d": "due", "w": "weight"}


def comment(text: str) -> str:
    """Text that cannot end its comment, or open a string or another comment inside it."""
    plain = ascii(text)[1:-1].replace('"', "'")
    return "(* " + re.sub(r"(?<=\()(?=\*)|(?<=\*)(?=\))", " ", plain) + " *)"


def deadline_of(job: Job) -> str:
    value = f"Some {job['deadline'].tight}" if "deadline" in job.stated else "None"
    return f"deadline := {value}"


class Statement:
    """`reals` are the names that formulas use, and `given` what the table's definitions take."""

    model = "Machines"

    def __init__(self, reduction: Reduction, table: Table) -> None:
        self._table = table
        self._aside = [text for text in reduction.assume if text not in table.reduction.assume]
        source = table.reduction.domain.source
        self.has_values = "v" in source.item_names
        # The arguments of a family's job for the item x.
        self.of_item = "(size x) (value x)" if self.has_values else "(size x)"
        self.has_positions = any(x.has("i") for row in table.items for x in row.stated.values())
        self.reals = " ".join(source.formula_names)
        self.given = f"items {self.reals}"
        self.may_wait = written(table.reduction.waiting)
        self.objective = Objective(reduction.objective).value.replace("-", "_")
        self.naturals = self.reals
        self.arguments = " ".join(f"(INR {name})" for name in source.formula_names)
        if not table.question.has_whole_target:
            self.naturals, self.arguments = "m A", "(INR m) (INR A / 2)"

    def definitions(self) -> str:
        items = ["ValuedItems" if self.has_values else "Items"]
        if self.has_positions:
            items.append("NumberedItems")
        names = ["Formulas", *items, self._table.question.name, "Choices", self.model]
        return text_of(*(f"statement/{name}" for name in names))

    def family(self, row: Job) -> str:
        return f"family_{self._table.rows.index(row) + 1} {self.given}"

    def jobs_of(self, row: Job) -> str:
        family = self.family(row)
        if row.family.each:
            return f"each_{'numbered_' if self.has_positions else ''}item items ({family})"
        if "count" not in row.stated:
            return f"[{family}]"
        return f"numbered {row.count.tight} ({family})"

    def schedule(self, arguments: str) -> str:
        given = f"items {arguments}"
        return (
            f"some_schedule {self._setting(given)} (jobs {given})\n"
            f"       ({self.objective}_within (threshold {given}))"
        )

    def _setting(self, given: str) -> str:
        return f"{self.may_wait} (machines {given})"

    def lemma(self, name: str) -> str:
        """The start of a lemma about any instance, up to its further premises."""
        fit = f"Forall (fits {self._table.question.least_size}) items"
        return f"Lemma {name} items {self.reals} (fit : {fit}) :"

    def table(self) -> str:
        table, reduction = self._table, self._table.reduction
        lines = [
            "(* The table. Above each formula is its text, and named formulas are written out. *)",
            *(comment(f"{name} = {plain_text(text)}") for name, text in reduction.domain.named),
        ]
        lines += self._define("threshold", "R", table.y, reduction.threshold)
        lines += self._define("machines", "R", table.machines, reduction.machines)
        assumptions = " and ".join(reduction.assume) or "True"
        lines += self._define("assumed", "Prop", every(*table.assumed), assumptions)
        lines += [comment(f"The claim does without {plain_text(text)}") for text in self._aside]
        for row in table.rows:
            lines += ["", *self._family(row)]
        families = (";\n          " if table.rows[2:] else "; ").join(map(self.jobs_of, table.rows))
        lines += ["", f"{self.head('jobs')} : list job :=\n  concat [{families}].", ""]
        lines.append(
            "(* An instance has a solution if and only if some schedule meets the threshold. *)\n"
            "Definition same_answers : Prop :=\n"
            f"  forall items {self.naturals}, is_instance items {self.naturals} -> "
            f"assumed items {self.arguments} ->\n"
            f"    (is_yes items {self.naturals.removeprefix('m ')} <->\n"
            f"     {self.schedule(self.arguments)}).\n"
        )
        return "\n".join(lines)

    def head(self, name: str, own: str = "") -> str:
        return f"Definition {name} (items : list item) ({f'{self.reals} {own}'.strip()} : R)"

    def _define(self, name: str, kind: str, body: object, text: str) -> list[str]:
        typed = [] if text.strip() == str(body) else [comment(plain_text(text))]
        return [*typed, f"{self.head(name)} : {kind} := {body}."]

    def _family(self, row: Job) -> list[str]:
        family = row.family
        keys, own, title = family.given, "", "One job"
        if family.each:
            own = "h i" if self.has_positions else self._table.item_names
            title = "A job for each item"
        elif "count" in row.stated:
            keys, own, title = ["count", *keys], "i", "Jobs numbered by i"
        typed = ", ".join(f"{key} = {plain_text(getattr(family, key))}" for key in keys)
        fields = [f"time t := {row.time}", *(f"{_FIELDS[key]} := {row[key]}" for key in _FIELDS)]
        name = self.family(row).split()[0]
        return [
            comment(f"{title}, {family.name}: {typed}" if family.name else f"{title}: {typed}"),
            f"{self.head(name, own)} : job :=",
            "  {| "
            + ";\n     ".join([*fields[:2], "; ".join([*fields[2:], deadline_of(row)])])
            + " |}.",
        ]
