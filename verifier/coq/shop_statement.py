"""The part of the file that a reader audits, for a shop."""

from collections.abc import Sequence

from reductions import Reduction
from reductions.numbers.formulas import plain_text
from verifier.coq.script import NotExportable
from verifier.coq.statement import Statement, comment
from verifier.proofs.lemmas.shops.table import Shop, Step
from verifier.proofs.table import Job


def listed(parts: Sequence[object]) -> str:
    return f"[{'; '.join(map(str, parts))}]"


def written(steps: Sequence[Step]) -> str:
    return listed([f"{{| machine := {step.machine}; time := {step.time} |}}" for step in steps])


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

    def schedule(self, arguments: str) -> str:
        given = f"items {arguments}"
        return (
            f"some_schedule {str(self._shop.is_open).lower()} (jobs {given})\n"
            f"       ({self.objective}_within (threshold {given}))"
        )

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
            route = written(self._shop.route(job))
            if self._shop.are_laps and not row.family.each:
                route = f"concat (numbered m (fun _ => {route}))"
            deadline = f"Some {job['deadline'].tight}" if "deadline" in job.stated else "None"
            fields = f"route := {route}", f"release := {job['r']}", f"due := {job['d']}"
            lines += [
                f"{self.head(self.job(job).split()[0], 'h' if row.family.each else '')} : job :=",
                "  {| " + ";\n     ".join([*fields, f"deadline := {deadline}"]) + " |}.",
            ]
        return lines
