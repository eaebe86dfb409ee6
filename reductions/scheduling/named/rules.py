"""The conditions into which a named problem falls apart. docs/claims.md gives the reasons."""

from collections.abc import Mapping
from enum import Enum
from typing import NamedTuple, Protocol

from reductions.scheduling.laws import Law
from reductions.scheduling.objectives import Measure

# Like the m of Pm, the base c is any one number for all instances. The base x may differ in each.
FIXED_COUNT, FIXED_BASE, ANY_BASE = "m", "c", "x"


class Exponent(NamedTuple):
    """One of the paper's laws, with b(t - r) or with bt."""

    law: Law
    base: str
    from_release: bool

    def __str__(self) -> str:
        return f"p = {self.law.formula(self.base, '(t-r)' if self.from_release else 't')}"


class Rule(Enum):
    """The feature, what has to hold, and what the named problem has. {} is a condition's value."""

    COUNT = "machines", "the number of machines is {}", "has {}"
    SAME_COUNT = "machines", "the number of machines is fixed", "has one fixed number"
    ONE_STEP = "shop", "each job is one step", "has one step for each job"
    FREE = "shop", "each job may use any machine", "lets a job use any machine"
    IDENTICAL = "shop", "no time depends on the machine", "has identical machines"
    UNIFORM = "shop", "the machines differ only in speed", "has machines that differ only in that"
    PINNED = "shop", "each step has its own machine", "has one machine for each step"
    ORDERED = "shop", "a job's steps have a fixed order", "fixes their order"
    UNORDERED = "shop", "a job's steps may run in any order", "leaves their order open"
    NO_RETURN = "shop", "no job visits a machine twice", "has no second visit"
    MOVES_ON = "shop", "no two steps in a row share a machine", "allows that only with rcrc"
    FLOW = "shop", "all jobs pass the machines in one order", "has one order for all jobs"
    COMPLETE = "missing-steps", "each job visits every machine", "has no missing steps"
    OBJECTIVE = "objective", "the objective is {}", "asks for {}"
    TERMS = "objective", "each job costs what it does under {}", "has no other costs"
    REGULAR = "costs", "no cost falls with time", "has no such costs"
    FEW_AGENTS = "agents", "the number of objectives is at most {}", "has only {}"
    ZERO_THRESHOLD = "objective", "the threshold is 0, which only asks that no job is late", ""
    NO_DUE_DATES = "objective", "every due date is 0, or plays no part", "has none"
    COUNTED_ONCE = "weights", "no job is a chain", "would count the end of each"
    UNIT_WEIGHTS = "weights", "every weight is 1", "has no weights"
    POSITIVE_WEIGHTS = "weights", "no weight is 0", "lets every job count"
    NO_RELEASES = "release-times", "no job has a release time", "has none"
    ONE_RELEASE = "release-times", "all release times but 0 are equal", "has only one besides 0"
    NO_DEADLINES = "deadlines", "no job has a deadline", "has none"
    FEW_DEADLINES = "deadlines", "the number of different deadlines is at most {}", "has only {}"
    FEW_DUE_DATES = "due-dates", "the number of different due dates is at most {}", "has only {}"
    NO_START = "times", "no time depends on the start", "has no such times"
    NO_POSITION = "times", "no time depends on the position", "has no such times"
    UNIT_TIMES = "times", "every time is 1", "has only times of 1"
    WHOLE_RELEASES = "times", "every release time is whole", "has only whole ones, unlike p = p"
    EQUAL_TIMES = "times", "all times are equal", "has only equal times"
    EQUAL_WORK = "times", "all jobs take the same on a machine", "has only equal jobs"
    LAW = "times", "each time is fixed or follows {}", "has no such times"
    BASE = "base", "the base is {}", "has the base {}"
    SAME_BASE = "base", "the base is fixed", "has one fixed base"
    WAITING = "waiting", "jobs may wait, or none gains by it", "lets it wait"
    NO_WAITING = "waiting", "jobs may not wait, or none gains by it", "does not let it wait"
    PREEMPTIVE = "preemption", "a job may be interrupted", "allows that"
    NOT_PREEMPTIVE = "preemption", "no job may be interrupted", "does not allow that"
    NO_WAIT = "no-wait", "no job can pause between two steps", "forbids that"
    MAY_PAUSE = "no-wait", "a job may pause between its steps", "allows a pause"
    INDEPENDENT = "precedence", "no job waits for another", "has no precedence"
    PRECEDENCE = "precedence", "the precedence is {}", "has only {}"
    NO_RESOURCES = "resources", "no job uses a resource", "has none"
    RESOURCES = "resources", "the resources keep to {}", "has only {}"
    NO_SET_UPS = "set-ups", "no time depends on the step before", "has no such set-up times"
    AT_LEAST_ONE = "times", "no time is below 1", "adds set-ups to times of 1"
    # Nothing meets it, and nothing is shown to break it.
    UNCLEAR = "notation", "{}", ""


# They hold for whatever has no key of the wider model.
OF_THE_WIDER_MODEL = (
    *[Rule.IDENTICAL, Rule.UNIFORM, Rule.REGULAR, Rule.NOT_PREEMPTIVE, Rule.MAY_PAUSE],
    *[Rule.INDEPENDENT, Rule.PRECEDENCE, Rule.NO_RESOURCES, Rule.RESOURCES, Rule.NO_SET_UPS],
)


class Condition(NamedTuple):
    """One on the objective speaks of the jobs of `agent`.

    Due dates are those that the jobs' costs have as terms of the objective `read_as`, if given.
    """

    rule: Rule
    value: int | str | Exponent = ""
    agent: str | None = None
    read_as: str = ""

    @property
    def feature(self) -> str:
        return self.rule.value[0]

    @property
    def demand(self) -> str:
        return self.rule.value[1].format(self.value)

    @property
    def instead(self) -> str:
        return self.rule.value[2].format(self.value)


class Subject(Protocol):
    """A built problem, or all that a table builds."""

    @property
    def measures(self) -> Mapping[str | None, Measure]:
        """That of each agent, behind that of the jobs that have none."""

    def meets(self, condition: Condition) -> bool:
        """Whether that is certain."""

    def breaks(self, condition: Condition) -> bool:
        """Likewise."""
