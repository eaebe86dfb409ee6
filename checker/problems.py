"""A scheduling problem."""

import json
from collections.abc import Callable, Iterator, Mapping, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

from checker.arithmetic import Arithmetic, Number
from checker.formulas import FUNCTIONS, OVER_ITEMS, Formulas, Names
from checker.reading import require, table, typed

DEFAULTS = {"b": "0", "r": "0", "w": "1", "repeat": "1"}
JOB_KEYS = "a b p on route repeat r d deadline w"
# What stands for a parameter that a job leaves out.
ABSENT = dict.fromkeys("abrd", Fraction(0)) | {"w": Fraction(1)}
FORMULA_KEYS = [key for key in JOB_KEYS.split() if key != "route"]
SETTINGS = "law machines open waiting"
LAWS = ("increasing", "decreasing")
# The keys that every rule is written for, and those that are used up in making the jobs.
NO_FEATURES = {"objective", "law", "base", "threshold", "jobs"}
NO_FEATURES |= {"name", "each", "count", "source", "totals", "assume", "let"}
# Which of a job's d and w each objective reads.
OBJECTIVES = {
    "makespan": "",
    "max-lateness": "d",
    "weighted-completion": "w",
    "weighted-tardiness": "dw",
    "weighted-late-jobs": "dw",
}
SUMS = ("weighted-completion", "weighted-tardiness", "weighted-late-jobs", "sum")

# A time that varies, from an arithmetic, the start and the position on the machine. One of the
# wider model may also need the machine's number, and the label of the step before it there.
Varying = Callable[..., Any]
NO_LABEL = "none"


class Step(NamedTuple):
    """`on` counts from 0, and is None if there is a choice of machines."""

    on: int | None
    time: Number | Varying


class Job(NamedTuple):
    """`a` is None unless the job is as in the paper. Jobs of one `kind` differ only in name."""

    steps: list[Step]
    a: Number | None
    b: Number
    r: Number
    d: Number
    w: Number
    deadline: Number | None
    kind: object
    # The rest is of the wider model. `places` has the machines of each step, or none for all.
    places: Sequence[tuple[int, ...]] = ()
    after: tuple[Any, ...] = ()
    label: Any = None
    uses: Mapping[Any, Number] = {}
    cost: Callable[[Arithmetic, Any], Any] | None = None
    agent: str | None = None


class Bound(NamedTuple):
    """The sum or the largest of these jobs' terms may be at most `most`."""

    names: list[str]
    is_sum: bool
    most: Number


def route_of(family: dict[str, Any], *, may_be_formula: bool = False) -> Any:
    shape = family.keys() & {"a", "b", "p", "on", "route"}
    is_clear = shape - {"on"} in ({"a"}, {"a", "b"}, {"p"}) or shape == {"route"}
    require(is_clear, "a job's time is not given by just one of a, p and route")
    if "route" not in family:
        return [family]
    if may_be_formula and type(family["route"]) is str:
        return family["route"]
    route = [table(s, "a step", "p", "on") for s in typed(family["route"], list, "a route")]
    require(route, "a route is empty")
    return route


class Problem:
    """The jobs that the families of a reduction make, or those that a problem lists.

    Its `features` are what a rule has to support. Every key that it states is one, also a new one.
    """

    def __init__(self, stated: dict[str, Any], formulas: Formulas) -> None:
        self.read_settings(stated, formulas, OBJECTIVES)
        needed = "d" if "d" in OBJECTIVES[self.objective] else ""
        allowed = f"name {JOB_KEYS} each count" if formulas.items else f"name {JOB_KEYS}"
        for entry in typed(stated["jobs"], list, "jobs"):
            family = table(entry, "a job", needed, allowed)
            route, words = self.outline(family)
            row = json.dumps(family | {"name": ""})
            for name, own in self.members(family):
                self.arithmetic.spend(len(name) // 4)
                require(name not in self.jobs, "two jobs have one name")
                kind = row, *(x for key, x in own.items() if key in words)
                self.jobs[name] = self.job(family, route, own, kind)
        require(self.jobs, "there are no jobs")

    def read_settings(self, stated: dict[str, Any], formulas: Formulas, objectives: Any) -> None:
        self.formulas, self.arithmetic = formulas, (do := formulas.arithmetic)
        self.objective, self.law = typed(stated["objective"], str, "objective"), stated.get("law")
        require(self.objective in objectives, "the objective is not known")
        require("law" not in stated or self.law in LAWS, "the law is not known")
        self.is_sum = self.objective in SUMS
        self.base = formulas.value(stated["base"])
        require(do.sign(do.apply("sub", self.base, Fraction(1))) > 0, "the base is not above 1")
        self.machines = formulas.whole(stated.get("machines", 1), 1, 100_000, "machines")
        self.open, self.waiting = (
            typed(stated.get(k, False), bool, k) for k in ("open", "waiting")
        )
        self.no_wait = self.preemptive = False
        self.jobs: dict[str, Job] = {}
        self.resources: dict[Any, Number] = {}
        # The objective and the threshold of each.
        self.agents: dict[str, tuple[str, Number]] = {}
        # Whether some formula p mentions t.
        self.uses_start = False
        self.features = {self.objective, *stated.keys() - NO_FEATURES}
        self.features |= {self.law} if self.law else set()
        unused = {
            "machines": self.machines == 1,
            "open": not self.open,
            "waiting": not self.waiting,
        }
        self.features -= {key for key in unused if unused[key]}

    @property
    def uses_position(self) -> bool:
        return "position" in self.features

    def outline(self, family: dict[str, Any]) -> tuple[list[dict[str, Any]], set[str]]:
        """A family's route, and which of i, h and v it uses.

        Every formula is parsed, as the claim shows them also for a family that makes no job.
        """
        route = route_of(family)
        texts = (part[key] for part in (family, *route) for key in FORMULA_KEYS if key in part)
        words = [self.formulas.parse(text)[1] for text in texts if type(text) is not int]
        return route, {name for name in "ihv" if any(name in each for each in words)}

    def members(self, family: dict[str, Any]) -> Iterator[tuple[str, Names]]:
        name = typed(family.get("name", ""), str, "a name")
        if "each" in family:
            is_alone = family["each"] == "item" and "count" not in family
            require(is_alone, "each must be 'item', alone")
            yield from ((f"{name}{item['i']}", item) for item in self.formulas.items)
        elif "count" in family:
            count = self.formulas.whole(family["count"], 0, 400_000, "a count")
            for i in range(1, count + 1):
                yield f"{name}{i}", {"i": Fraction(i)}
        else:
            yield name, {}

    def job(self, family: dict[str, Any], route: list[Any], own: Names, kind: object) -> Job:
        do, formulas = self.arithmetic, self.formulas
        self.features |= set().union(*route) - NO_FEATURES
        a, b, r, d, w, deadline = self.numbers(family, own)
        steps = [
            Step(
                formulas.whole(s["on"], 1, self.machines, "on", **own) - 1 if "on" in s else None,
                self.formula_time(s["p"], own) if "p" in s else self.law_time(a, b, r),
            )
            for s in route
        ]
        repeat = 1
        if "repeat" in family:
            repeat = formulas.whole(family["repeat"], 1, 100_000, "repeat", **own)
        do.spend(60 + 5 * len(steps) * repeat)
        if len(steps) * repeat > 1:
            self.features.add("several-steps")
        time = steps[0].time if "a" not in family else a
        normal = None if callable(time) or len(steps) * repeat > 1 else time
        # The makespan is the largest lateness when every job is due at 0.
        due = d if "d" in OBJECTIVES[self.objective] else ABSENT["d"]
        return Job(steps * repeat, normal, b, r, due, w, deadline, kind)

    def numbers(self, family: dict[str, Any], own: Names) -> tuple[Any, ...]:
        do, formulas = self.arithmetic, self.formulas
        self.features |= family.keys() - NO_FEATURES
        a, b, r, d, w = (
            formulas.value(family[k], **own) if k in family else ABSENT[k] for k in "abrdw"
        )
        require(all(do.sign(x) >= 0 for x in (a, b, r, w)), "a parameter is negative")
        require(self.law or b == 0, "a job has a rate, but there is no law")
        deadline = formulas.value(family["deadline"], **own) if "deadline" in family else None
        return a, b, r, d, w, deadline

    def law_time(self, a: Number, b: Number, r: Number) -> Number | Varying:
        def time(do: Arithmetic, start: Number, *_: Any) -> Number:
            ends = (start, r) if self.law == "increasing" else (r, start)
            exponent = do.apply("mul", b, do.apply("sub", *ends))
            return do.apply("mul", a, do.power(self.base, exponent))

        return a if a == 0 or b == 0 else time

    def formula_time(self, text: Any, own: Names) -> Number | Varying:
        formulas = self.formulas
        (tree, words), names = formulas.parse(text), formulas.names | own
        if words.isdisjoint("tk"):
            value = formulas.value(text, **own)
            require(self.arithmetic.sign(value) >= 0, "a fixed time is negative")
            return value
        self.arithmetic.spend(len(words))
        unknown = words.difference(names, "tk", FUNCTIONS, OVER_ITEMS, *formulas.items[:1])
        require(unknown <= formulas.named.keys(), "a time has an unknown name")
        self.features |= {"varying-time", "position"} if "k" in words else {"varying-time"}
        self.uses_start |= "t" in words

        def time(do: Arithmetic, start: Number, position: int, *_: Any) -> Number:
            place = {"k": Fraction(position)} if position else {}
            return formulas.walk(tree, {**names, **place, "t": start}, do)

        return time

    def places(self, job: Job, step: int) -> Sequence[int]:
        """The machines that may run a step. Both count from 0."""
        if (on := job.steps[step].on) is not None:
            return (on,)
        return (job.places and job.places[step]) or range(self.machines)

    def term(self, job: Job, end: Number) -> Any:
        do = self.arithmetic
        if job.cost:
            return job.cost(do, end)
        objective = self.objective if job.agent is None else self.agents[job.agent][0]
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
