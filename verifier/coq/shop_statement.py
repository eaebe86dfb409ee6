"""The part of the file that a reader audits, for a shop."""

from collections.abc import Sequence

from reductions import Reduction
from reductions.numbers.formulas import plain_text
from verifier.coq.script import NotExportable, listed, written
from verifier.coq.statement import Statement, comment, deadline_of
from verifier.proofs.lemmas.shops.table import Shop, Step
from verifier.proofs.table import Job


def step_of(step: Step) -> str:
    return f"{{| machine := {step.machine}; time := {step.time} |}}"


def route_of(steps: Sequence[Step]) -> str:
    return listed(map(step_of, steps))


class ShopStatement(Statement):
    """Numbered jobs and a fixed `repeat` are written out."""

    model = "Shops"

    def __init__(self, reduction: Reduction, shop: Shop) -> None:
        super().__init__(reduction, shop)
        self._shop, self._jobs = shop, [*shop.items, *shop.enforcers]

    def members(self, row: Job) -> list[Job]:
        """The jobs of a row, or the row itself if it has one for each item."""
        return [job for job in self._jobs if job.family is row.family]

    def job(self, job: Job) -> str:
        return f"{'family' if job.family.each else 'job'}_{self._jobs.index(job) + 1} {self.given}"

    def family(self, row: Job) -> str:
        if "count" in row.stated:
            raise NotExportable("the numbered jobs are written out")
        return self.job(row)

    def jobs_of(self, row: Job) -> str:
        if row.family.each:
            return f"each_item items ({self.job(row)})"
        return listed([self.job(job) for job in self.members(row)])

    def _setting(self, given: str) -> str:
        return written(self._shop.is_open)

    def _family(self, row: Job) -> list[str]:
        family = row.family
        keys = [key for key in ("count", *family.given) if key != "route" and key in row.stated]
        parts = [f"{plain_text(time)} on {plain_text(on or '1')}" for on, time in family.steps]
        typed = ", ".join(
            [*parts, *(f"{key} = {plain_text(getattr(family, key))}" for key in keys)]
        )
        title = "A job for each item" if row.family.each else f"The family {row.family.name}"
        lines = [comment(f"{title}: {typed}")]
        if self._shop.reduction.skip_zero_steps:
            lines.append("(* Steps of length 0 are skipped. *)")
        for job in self.members(row):
            route = route_of(self._shop.route(job))
            if self._shop.are_laps and not row.family.each:
                route = f"concat (numbered m (fun _ => {route}))"
            fields = f"route := {route}", f"release := {job['r']}", f"due := {job['d']}"
            lines += [
                f"{self.head(self.job(job).split()[0], 'h' if row.family.each else '')} : job :=",
                "  {| " + ";\n     ".join([*fields, deadline_of(job)]) + " |}.",
            ]
        return lines
