"""The steps of the two lemmas in which only the load of each slot matters."""

from dataclasses import dataclass

from verifier.proofs.argument import Argument
from verifier.proofs.lemmas.loads.few_enforcers import (
    FewEnforcers,
    Forced,
    Plan,
    count_of,
    enforcers_of,
)
from verifier.proofs.lemmas.loads.row_of_enforcers import Matching, RowOfEnforcers, RowPlan
from verifier.proofs.lemmas.loads.runs import Runs
from verifier.proofs.setting import METHOD, Shown
from verifier.proofs.symbolic.algebra import Unsupported
from verifier.proofs.symbolic.claims import TRUE, equal, every
from verifier.proofs.symbolic.terms import number
from verifier.proofs.table import Table
from verifier.results import Pattern

_INDUCTION = f"induction over the items, and {METHOD}"
_RUNS = "In any order, the loads of item jobs bound how soon they end and what they cost"
# Coq takes about half a millisecond for each unit of size.
_LARGEST = 70_000
_WAITING = (
    "Waiting may help a job, as its time may fall. No job waits here, and the proof says nothing "
    "of the problem in which jobs may wait."
)


@dataclass(frozen=True)
class ByLoads:
    runs: Runs
    safety: list[Shown]

    @property
    def table(self) -> Table:
        return self.runs.table


@dataclass(frozen=True)
class ByFewEnforcers(ByLoads):
    method: FewEnforcers
    counts: Shown
    plan: Plan
    forced: list[Forced]


@dataclass(frozen=True)
class ByRow(ByLoads):
    method: RowOfEnforcers
    counts: Shown
    plan: RowPlan
    matching: Matching


def _check_runs(argument: Argument, table: Table) -> tuple[Runs, list[Shown]]:
    runs = Runs(table)
    argument.holds(_RUNS, _INDUCTION)
    safety = [each for each in runs.safety if each]
    claim = "A run of item jobs is in time if its last job is"
    argument.require(claim, _INDUCTION, len(safety) == len(runs.safety))
    if runs.may_gain_by_waiting and not table.reduction.waiting:
        argument.notes.append(_WAITING)
    return runs, safety


def _require_interchangeable(table: Table) -> None:
    if not 1 <= len(table.items) <= 3:
        raise Unsupported("the lemmas are for one to three jobs for each item")
    if any(term.has("i") for row in table.items for term in row.stated.values()):
        raise Unsupported("an item's job depends on its position, so it is not interchangeable")


def _require_checkable(table: Table) -> None:
    if table.size > _LARGEST:
        raise Unsupported("the proof has more cases than Coq could check in a minute")


def by_few_enforcers(argument: Argument, table: Table) -> ByFewEnforcers:
    _require_interchangeable(table)
    argument.pattern = Pattern.FEW_STOPS
    enforcers = enforcers_of(table)
    runs, safety = _check_runs(argument, table)
    method = FewEnforcers(runs, enforcers)
    count = enforcers.count(None) + 1
    counts = [equal(table.machines, number(count))]
    counts += [equal(row.count, number(count_of(row.count))) for row in table.others]
    claim = f"The count of machines is {count}, and that of other jobs is fixed"
    shown = argument.found(claim, METHOD, table.show(every(*counts, TRUE)))
    plan = argument.found(_forward(table), METHOD, method.plan())
    forced = []
    for order in method.orders():
        where = method.described(order)
        claim = f"A schedule{f' with {where}' if where else ''} meets the threshold only if "
        forced.append(argument.found(claim + table.question.solution, METHOD, method.forced(order)))
    _require_checkable(table)
    return ByFewEnforcers(runs, safety, method, shown, plan, forced)


def by_row(argument: Argument, table: Table) -> ByRow:
    _require_interchangeable(table)
    argument.pattern = Pattern.ROW_OF_STOPS
    runs, safety = _check_runs(argument, table)
    method = RowOfEnforcers(runs)
    claim = "There are m machines and only item jobs, or one machine and m or m - 1 other jobs"
    counts = argument.found(claim, METHOD, method.counts)
    how = f"induction over the groups, and {METHOD}"
    plan = argument.found(_forward(table), how, method.plan())
    where = "between each two enforcers" if method.family else "on each machine"
    claim = f"A schedule meets the threshold only if the load {where} is H"
    matching = argument.found(claim, how, method.matching(plan))
    _require_checkable(table)
    return ByRow(runs, safety, method, counts, plan, matching)


def _forward(table: Table) -> str:
    return f"If {table.question.solution}, some schedule meets the threshold"
