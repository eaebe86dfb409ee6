"""What a scheduling problem has: its settings, its jobs, and what they cost."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from checker.arithmetic import Arithmetic, Number
from checker.language.evaluation import Scope
from checker.language.formulas import Formulas, as_number
from checker.language.values import Lookup, elements
from checker.reading import require, table, typed

SETTINGS, WIDER_SETTINGS = "law machines open waiting", "resources agents no_wait preemptive"
LAWS = ("increasing", "decreasing")
# The keys that every rule is written for, and those that are used up in making the jobs.
NO_FEATURES = {"objective", "law", "base", "threshold", "jobs"}
NO_FEATURES |= {"name", "each", "count", "source", "totals", "assume", "let"}
# The key that each objective needs of a job.
OBJECTIVES = {
    "makespan": "",
    "max-lateness": "d",
    "weighted-completion": "",
    "weighted-tardiness": "d",
    "weighted-late-jobs": "d",
    "sum": "cost",
    "max": "cost",
}
WEIGHTED = ("weighted-completion", "weighted-tardiness", "weighted-late-jobs")
SUMS = (*WEIGHTED, "sum")

# A time that varies, from an arithmetic, the start and the position on the machine. One of the
# wider model may also need the machine's number, and the label of the step before it there.
Varying = Callable[..., Any]
Cost = Callable[[Arithmetic, Any], Any]
NO_LABEL = "none"


class Step(NamedTuple):
    """`on` counts from 0, and is None if there is a choice of machines."""

    on: int | None
    time: Number | Varying


class Job(NamedTuple):
    """`a` is None unless its time is as in the paper. Jobs of one `kind` differ only in name.

    `places` has the machines of each step, or none for all.
    """

    steps: list[Step]
    a: Number | None
    b: Number
    r: Number
    d: Number
    w: Number
    deadline: Number | None
    kind: object
    places: Sequence[tuple[int, ...]]
    after: tuple[Any, ...]
    label: Any
    uses: Mapping[Any, Number]
    cost: Cost | None
    agent: str | None


class Bound(NamedTuple):
    """The sum or the largest of these jobs' terms may be at most `most`."""

    names: list[str]
    is_sum: bool
    most: Number


def objective_of(stated: dict[str, Any]) -> str:
    objective: str = typed(stated["objective"], str, "objective")
    require(objective in OBJECTIVES, "the objective is not known")
    return objective


class Model:
    """Its `features` are what a rule has to support: every key that it states, also a new one."""

    def __init__(self, stated: dict[str, Any], formulas: Formulas) -> None:
        self.formulas, self.arithmetic = formulas, (do := formulas.arithmetic)
        self.objective, self.law = objective_of(stated), stated.get("law")
        require("law" not in stated or self.law in LAWS, "the law is not known")
        self.is_sum, self.is_wider = self.objective in SUMS, formulas.is_whole
        self.base = formulas.value(stated["base"])
        require(do.compare(self.base, Fraction(1)) > 0, "the base is not above 1")
        self.machines = formulas.whole(stated.get("machines", 1), 1, 100_000, "machines")
        switches = ("open", "waiting", "no_wait", "preemptive")
        is_on = {key: typed(stated.get(key, False), bool, key) for key in switches}
        self.open, self.waiting, self.no_wait, self.preemptive = is_on.values()
        self.jobs: dict[str, Job] = {}
        self.resources = self.amounts(stated.get("resources", {}), {})
        # The objective and the threshold of each.
        self.agents: dict[str, tuple[str, Number]] = {}
        for name, entry in typed(stated.get("agents", {}), dict, "agents").items():
            table(entry, "an agent", "objective threshold")
            self.agents[name] = objective_of(entry), formulas.value(entry["threshold"])
        has = dict.fromkeys([self.objective, *stated.keys() - NO_FEATURES], True) | is_on
        has |= {"machines": self.machines > 1, "wider-model": self.is_wider}
        self.features = {key for key in has if has[key]} | ({self.law} if self.law else set())
        # Those of t, k, position, machine and last that some formula p mentions.
        self.step_names: set[str] = set()

    @property
    def uses_start(self) -> bool:
        return "t" in self.step_names

    @property
    def uses_position(self) -> bool:
        return "position" in self.features

    def plain(self, text: Any, own: Scope) -> Any:
        return self.formulas.plain(self.formulas.tree(text, own), own)

    def amounts(self, stated: Any, own: Scope) -> dict[Any, Number]:
        if type(stated) is dict:
            found = {key: self.formulas.value(x, **own) for key, x in stated.items()}
        else:
            pairs = self.plain(stated, own)
            require(type(pairs) is Lookup or not elements(pairs), "amounts are not a map")
            found = {key: as_number(pairs[key]) for key in pairs}
        require(all(self.arithmetic.sign(x) >= 0 for x in found.values()), "an amount is negative")
        return found

    def places(self, job: Job, step: int) -> Sequence[int]:
        """The machines that may run a step. Both count from 0."""
        self.arithmetic.spend(len(job.places[step]) // 20)
        return job.places[step] or range(self.machines)

    def objective_for(self, agent: str | None) -> str:
        return self.objective if agent is None else self.agents[agent][0]

    def term(self, job: Job, end: Number) -> Any:
        do, objective = self.arithmetic, self.objective_for(job.agent)
        if job.cost:
            return job.cost(do, end)
        lateness = do.apply("sub", end, job.d)
        if objective == "weighted-tardiness":
            lateness = do.larger(lateness, Fraction(0))
        if objective == "weighted-late-jobs":
            lateness = Fraction(do.sign(lateness) > 0)
        return do.apply("mul", job.w, lateness) if objective in SUMS else lateness

    def bounds(self, threshold: Number | None) -> Iterator[Bound]:
        """If every job has an agent, the objective is 0."""
        own = [] if threshold is None else [(None, (self.objective, threshold))]
        for agent, (objective, most) in [*own, *self.agents.items()]:
            self.arithmetic.spend(len(self.jobs) // 10)
            names = [name for name, job in self.jobs.items() if job.agent == agent]
            yield Bound(names, objective in SUMS or (agent is None and not names), most)
