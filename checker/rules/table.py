"""The table of rules, and the one way to reach a rule."""

from collections.abc import Callable
from typing import Any, NamedTuple

from checker.arithmetic import Arithmetic, Number
from checker.instances import Instance
from checker.reading import require, typed
from checker.rules.choices import by_choices
from checker.rules.groups import by_groups
from checker.rules.moments import by_moments
from checker.rules.products import by_products
from checker.rules.remainders import by_parity, by_remainders
from checker.rules.schedule import by_schedule
from checker.rules.splits import by_split
from checker.rules.states import by_states
from checker.rules.steps import by_steps
from checker.rules.windows import by_windows
from checker.scheduling.problems import Problem
from checker.versions import LATEST


class Rule(NamedTuple):
    """The claim that it shows, the first version that has it, and the features that it supports."""

    shows: str
    since: int
    supports: str
    check: Callable[..., None]


SOURCE_YES, SOURCE_NO = "a source's YES", "a source's NO"
SOME_SCHEDULE, NO_SCHEDULE = "a scheduling YES", "a scheduling NO"

# These are spelled out, and not taken from the keys that can be read: a new key gets no support
# from a rule until someone has shown that the rule's argument still holds.
SPLITS = "partition 3-partition subset-sum knapsack"
PAPERS_MODEL = """makespan max-lateness weighted-completion increasing decreasing
    a b r d w p on route repeat open"""
ONE_MACHINE = f"""{PAPERS_MODEL} weighted-tardiness weighted-late-jobs
    deadline varying-time position waiting wider-model"""
SHOPS = f"{ONE_MACHINE} machines several-steps"
FIXED_TIMES = """makespan max-lateness weighted-completion weighted-tardiness weighted-late-jobs
    increasing decreasing a r d w p on route repeat open deadline waiting machines several-steps
    wider-model sum max after kind uses cost agent agents resources no_wait preemptive
    machine-sets machine-times set-ups"""

RULES = {
    "groups": Rule(
        SOURCE_YES, 1, f"{SPLITS} subset-product odd-total own-values no-rest", by_groups
    ),
    "sums": Rule(SOURCE_NO, 1, f"{SPLITS} no-rest", by_split),
    "weights": Rule(SOURCE_NO, 1, SPLITS, by_split),
    "cases": Rule(SOURCE_NO, 1, SPLITS, by_split),
    "remainders": Rule(SOURCE_NO, 2, f"{SPLITS} no-rest", by_remainders),
    "parity": Rule(SOURCE_NO, 2, "partition odd-total", by_parity),
    "products": Rule(SOURCE_NO, 2, "subset-product", by_products),
    "choices": Rule(SOURCE_NO, 2, "knapsack own-values no-rest", by_choices),
    "sequence": Rule(SOME_SCHEDULE, 1, f"{SHOPS} {FIXED_TIMES}", by_schedule),
    "schedule": Rule(SOME_SCHEDULE, 2, f"{SHOPS} {FIXED_TIMES}", by_schedule),
    "states": Rule(NO_SCHEDULE, 1, PAPERS_MODEL, by_states),
    "windows": Rule(NO_SCHEDULE, 2, f"{ONE_MACHINE} no-threshold", by_windows),
    "steps": Rule(NO_SCHEDULE, 2, f"{SHOPS} no-threshold", by_steps),
    "moments": Rule(NO_SCHEDULE, 4, f"{FIXED_TIMES} no-threshold", by_moments),
}


def lacking(name: str, features: set[str]) -> list[str]:
    return sorted(features.difference(RULES[name].supports.split()))


def rule_for(claim: str, features: set[str], evidence: Any, version: int) -> Callable[..., None]:
    """The check of the rule that the evidence names, if that rule may be used here."""
    name = typed(typed(evidence, dict, "the evidence").get("rule"), str, "the rule")
    require(name in RULES and RULES[name].shows == claim, f"that rule does not show {claim}")
    require(RULES[name].since <= version, f"version {version} lacks the rule {name}")
    unsupported = lacking(name, features)
    require(not unsupported, f"the rule {name} does not support: {', '.join(unsupported)}")
    return RULES[name].check


def features_of(problem: Problem, threshold: Number | None) -> set[str]:
    return problem.features | {"no-threshold"} if threshold is None else problem.features


def is_as_in_the_paper(problem: Problem) -> bool:
    return not lacking("states", problem.features)


def refute_source(instance: Instance, evidence: Any, do: Arithmetic, version: int = LATEST) -> None:
    rule_for(SOURCE_NO, instance.features, evidence, version)(instance, evidence, do)


def check_schedule(
    problem: Problem, threshold: Number, rule: str, listed: Any, version: int = LATEST
) -> None:
    evidence = {"rule": rule, rule: listed}
    rule_for(SOME_SCHEDULE, problem.features, evidence, version)(problem, threshold, evidence)


def refute_schedules(
    problem: Problem, threshold: Number | None, evidence: Any, version: int = LATEST
) -> None:
    """No schedule meets the deadlines and the threshold, if there is one."""
    check = rule_for(NO_SCHEDULE, features_of(problem, threshold), evidence, version)
    check(problem, threshold, evidence)
