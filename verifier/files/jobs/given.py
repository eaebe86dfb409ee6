"""Jobs as a file gives them, and what the options say of a table before it is read."""

from collections.abc import Collection, Mapping, Sequence, Set
from typing import Any, NamedTuple

from reductions import Objective
from reductions.numbers.formulas import to_real
from reductions.scheduling.job import amounts_of
from reductions.scheduling.relations import agents_of
from reductions.support.errors import located

# Where a job stands in its file, and its values by key.
Row = tuple[str, Any]

# What a file may say beside its jobs, and an option may replace.
_FLAGS = ("open", "waiting", "skip_zero_steps", "no_wait", "preemptive")
# These are replaced name by name.
BY_NAME = ("resources", "agents")
SETTINGS = ("objective", "law", "base", "threshold", "machines", *_FLAGS, *BY_NAME)
# What people write in a cell that they leave empty.
DASHES = ("-", "\N{EN DASH}", "\N{EM DASH}")


class Found(NamedTuple):
    """`settings` are those that the file has, such as its count of machines."""

    jobs: list[Row]
    notes: Sequence[str] = ()
    settings: Mapping[str, Any] = {}


class Context(NamedTuple):
    """`needed` has the keys that a table should have, to judge by the objective and the law."""

    needed: Set[str] = frozenset()
    is_open: bool = False
    resources: Collection[str] = ()
    agents: Collection[str] = ()
    has_costs: bool = False


def context_of(settings: Mapping[str, Any]) -> Context:
    with located("resources"):
        resources = dict(amounts_of(settings.get("resources") or {}))
    agents = agents_of(settings.get("agents") or {}, to_real)
    reads = {*Objective(settings.get("objective") or "makespan").measure.reads}
    needed = {"d"} & reads or {"w"} & reads
    return Context(
        needed=needed | {"b"} if settings.get("law") else needed,
        is_open=bool(settings.get("open")),
        resources=resources,
        agents=dict(agents),
        has_costs="cost" in reads.union(*(agent.objective.measure.reads for _, agent in agents)),
    )
