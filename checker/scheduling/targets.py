"""That the jobs are an instance of a named problem."""

import re
from collections.abc import Iterable
from fractions import Fraction
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise
from typing import Any

from checker.arithmetic import Arithmetic, Number
from checker.reading import list_of, require, table, typed
from checker.rules.table import lacking
from checker.scheduling.model import OBJECTIVES
from checker.scheduling.problems import Problem

MACHINES = r"1|(FJ|FO|[PQRFJO])(m|[1-9][0-9]{0,19})?"
EXPONENT = r"p = a\*([0-9]+|\([0-9a-z .+*/^()-]+\))\^\((-?)b(t|\(t-r\))\)"
CHAINS = {"chains", "intree", "outtree", "tree", "sp-graph", "prec"}
PROPERTIES = """r|r in {0, R}|deadlines|d = d|d in {d, D}|p = 1|p = p|p(t)|p(k)|p(t, k)|waiting
|missing steps|rcrc|M_j|pmtn|no-wait|res|s"""
# Each is one of the objectives, perhaps with every due date 0 or every weight 1.
SYMBOLS = {"Cmax": "makespan", "Lmax": "max-lateness"}
SYMBOLS |= dict.fromkeys(("sum C", "sum wC"), "weighted-completion")
SYMBOLS |= dict.fromkeys(("sum T", "sum wT"), "weighted-tardiness")
SYMBOLS |= dict.fromkeys(("sum U", "sum wU"), "weighted-late-jobs")
WITH_DUE_DATES = {"makespan": "max-lateness", "weighted-completion": "weighted-tardiness"}


def check_target(stated: Any, problem: Problem, threshold: Number) -> str:
    """Raise Rejected, or return the problem's name."""
    target = table(stated, "target", "machines properties objective")
    first, last = (typed(target[key], str, key) for key in ("machines", "objective"))
    words = list_of(target["properties"], str, "properties")
    laws = [found for word in words if (found := re.fullmatch(EXPONENT, word))]
    known = {*PROPERTIES.replace("\n", "").split("|"), *CHAINS, *(law[0] for law in laws[:1])}
    is_known = all(word in known or re.fullmatch("res [1-9.]{3}", word) for word in words)
    machines = re.fullmatch(MACHINES, first)
    require(machines and is_known and last in SYMBOLS, "the target has a word that is not known")
    assert machines
    inside(not lacking("steps", problem.features), "a key of the wider model")
    shop, count = machines[1] or "P", machines[2] if machines[1] else "1"
    inside(count in (None, "m", str(problem.machines)), "the number of machines")
    check_routes(problem, shop, set(words))
    check_objective(problem, last, threshold, shop in "PQR")
    check_dates(problem, set(words), OBJECTIVES[SYMBOLS[last]] == "d")
    if "p = 1" in words and shop != "Q":
        releases = (job.r for job in problem.jobs.values())
        inside(
            all(isinstance(r, Fraction) and r % 1 == 0 for r in releases), "a fractional release"
        )
    check_times(problem, set(words), laws[0] if laws else None)
    return f"{first} | {', '.join(words)} | {last}" if words else f"{first} || {last}"


def inside(holds: object, feature: str) -> None:
    require(holds, f"the jobs are not shown to lie inside the target, because of {feature}")


def are_few(do: Arithmetic, values: Iterable[Number | None], most: int) -> bool:
    seen: list[Number | None] = []
    for x in values:
        if not any(x is y or not (x is None or y is None or do.compare(x, y)) for y in seen):
            seen.append(x)
        if len(seen) > most:
            return False
    return True


def check_routes(problem: Problem, shop: str, words: set[str]) -> None:
    is_alone, is_long = problem.machines == 1, "several-steps" in problem.features
    routes = {tuple(0 if is_alone else s.on for s in job.steps) for job in problem.jobs.values()}
    places = set().union(*routes)
    inside("pmtn" not in words, "preemption")
    inside(not is_long or "no-wait" not in words, "pauses between steps")
    inside(not is_long or problem.open == shop.endswith("O"), "the order of the steps")
    if shop in "PQR":
        inside(not is_long or words & CHAINS, "a job of several steps")
        may_tie = "M_j" in words or (shop == "R" and not words & {"p = 1", "p = p"})
        inside(is_alone or may_tie or places == {None}, "a job that is tied to a machine")
    inside(shop not in ("F", "J", "O") or None not in places, "a step that may use any machine")
    if shop in ("F", "O"):
        may_return = shop == "O" and "rcrc" in words
        inside(may_return or all(len(set(x)) == len(x) for x in routes), "a second visit")
        is_complete = all(len(set(route)) == problem.machines for route in routes)
        inside(is_complete or "missing steps" in words, "a missing step")
    if shop == "J" and words & {"p = 1", "p = p"} and "rcrc" not in words:
        moves = (move for route in routes for move in pairwise(route))
        inside(all(x != y for x, y in moves), "two steps in a row on one machine")
    inside(shop != "F" or has_one_order(routes), "the order of the machines")


def has_one_order(routes: Iterable[tuple[int | None, ...]]) -> bool:
    order: TopologicalSorter[int | None] = TopologicalSorter()
    for route in routes:
        for before, after in pairwise(route):
            order.add(after, before)
    try:
        order.prepare()
    except CycleError:
        return False
    return True


def check_objective(problem: Problem, symbol: str, threshold: Number, is_parallel: bool) -> None:
    do, jobs = problem.arithmetic, problem.jobs.values()
    own, claimed = problem.objective, SYMBOLS[symbol]
    loses_weights = problem.is_sum and "w" not in symbol
    if all(OBJECTIVES[each] == "d" for each in (own, claimed)) and threshold == 0:
        # Both then ask whether every job that counts can be on time.
        inside(not loses_weights or all(do.sign(job.w) for job in jobs), "a weight of 0")
        return
    inside(WITH_DUE_DATES.get(own, own) == WITH_DUE_DATES.get(claimed, claimed), "the objective")
    inside(claimed not in WITH_DUE_DATES or not any(do.sign(job.d) for job in jobs), "a due date")
    if loses_weights:
        inside(not any(do.compare(job.w, Fraction(1)) for job in jobs), "a weight")
        inside(not is_parallel or "several-steps" not in problem.features, "the ends in a chain")


def check_dates(problem: Problem, words: set[str], has_due_dates: bool) -> None:
    do, jobs = problem.arithmetic, problem.jobs.values()
    most = 1 if "r in {0, R}" in words else None if "r" in words else 0
    releases = (job.r for job in jobs if do.sign(job.r))
    inside(most is None or are_few(do, releases, most), "the release times")
    inside("deadlines" in words or all(job.deadline is None for job in jobs), "a deadline")
    for word, most in (("d = d", 1), ("d in {d, D}", 2)):
        dates = (job.d if has_due_dates else job.deadline for job in jobs)
        inside(word not in words or are_few(do, dates, most), "too many different dates")


def check_times(problem: Problem, words: set[str], law: re.Match[str] | None) -> None:
    """A formula counts as depending on each of t and k that it mentions."""
    do, jobs = problem.arithmetic, problem.jobs.values()
    times = [step.time for job in jobs for step in job.steps]
    if words & {"p = 1", "p = p"}:
        fixed = [time for time in times if not callable(time)]
        unit = [Fraction(1)] if "p = 1" in words else []
        inside(len(fixed) == len(times) and are_few(do, [*unit, *fixed], 1), "unequal times")
    inside(not problem.uses_position or words & {"p(k)", "p(t, k)"}, "a time that depends on k")
    rated = [(job, time) for job in jobs if callable(time := job.steps[0].time) and do.sign(job.b)]
    if not words & {"p(t)", "p(t, k)"}:
        inside(not problem.uses_start and (law or not rated), "a time that depends on t")
    if law and rated:
        is_timed = law[3] != "t" or not any(do.sign(job.r) for job, _ in rated)
        inside(is_timed and bool(law[2]) == (problem.law == "decreasing"), "the law")
        is_free = law[1] in ("(c)", "(x)")
        inside(is_free or not do.compare(problem.base, problem.formulas.value(law[1])), "the base")
    if problem.waiting != ("waiting" in words):
        # Waiting is of no use unless a time can fall faster than the clock runs.
        falling = rated if problem.law == "decreasing" else []
        slopes = (do.apply("mul", time(do, job.r, 1), job.b) for job, time in falling)
        steep = (do.apply("mul", slope, do.ln(problem.base)) for slope in slopes)
        is_gentle = all(do.compare(x, Fraction(1)) <= 0 for x in steep)
        inside(is_gentle and not problem.uses_start, "waiting")
