"""Solve a scheduling problem: exactly, by a heuristic, or by evaluating a given sequence."""

from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager

from reductions import InputError, Problem, Real, Schedule, UndecidedError
from reductions.numbers.reals import at_most, minimum
from reductions.scheduling.job import step_count
from reductions.support import effort
from reductions.support.errors import quote, shorten, suggest
from verifier import remarks
from verifier.results import Answer, Solution, SolveStatus
from verifier.solvers import search
from verifier.solvers.glance import FEW_STEPS, look_quickly
from verifier.solvers.optimising import compiled
from verifier.solvers.scheduling.enumeration import enumerate_orders
from verifier.solvers.scheduling.goal import Goal
from verifier.solvers.scheduling.heuristics import RULES, apply_rule, offer_heuristics

METHODS = ("exact", "enumerate", "local-search", *RULES)

# Once a threshold is settled, the optimum is sought only for this many steps, unless asked for.
_OPTIMUM_STEPS = 500_000
# A first schedule and a first bound get this long, however little of the limit is left.
GRACE_SECONDS = 1.0
_MISSES_SHOWN = 5


def solve(
    problem: Problem,
    *,
    method: str = "exact",
    sequence: Iterable[str] | None = None,
    optimum: bool = False,
    time_limit: float | None = None,
) -> Solution:
    """Find a best sequence and, if the problem has a threshold, whether it can be met.

    `method` is "exact", "enumerate", "local-search", or a heuristic from "C1" to "S3". `sequence`
    evaluates those names in order instead. `optimum` insists on the optimum when there is a
    threshold. After a limit, the result has the best sequence found and a true lower bound.
    """
    method = _method_named(method)
    if sequence is not None and method != "exact":
        raise InputError(f"a sequence leaves nothing for {method} to do. Give one of the two.")
    if method not in ("exact", "enumerate") and not problem.is_plain:
        raise InputError(
            f"{method} is for the paper's problems: one machine, one step a job, its laws and no "
            "deadlines. Use the exact method."
        )
    clock = _Clock(time_limit)
    goal, notes = Goal(problem), list[str]()
    is_search = sequence is None and method not in RULES
    # After the limit there is time for a quick look at a small problem only.
    looks_first = time_limit is not None and step_count(problem.jobs) > FEW_STEPS
    with clock.with_grace():
        notes += remarks.on_problem(problem)
        if sequence is not None:
            goal.best = _evaluated(problem, sequence)
        elif method in RULES:
            goal.offer(apply_rule(method, problem))
        if looks_first:
            look_quickly(goal)
    is_exact = is_search and method == "exact"
    is_settled, is_refuted = is_exact and _meets_its_bound(goal), False
    if method == "local-search":
        with clock.searching("The local search"):
            notes += _search_locally(goal)
    elif is_search and not is_settled:
        if is_exact and problem.threshold is not None:
            with clock.searching("The search for a schedule within the threshold"):
                is_refuted = not _meet(goal, problem.threshold)
        if optimum or problem.threshold is None or not is_exact:
            with clock.searching("The search for the optimum"):
                (search.pursue if is_exact else enumerate_orders)(goal)
                is_settled = True
        elif not clock.reasons:
            with clock.searching("The search for the optimum"):
                is_settled = _optimise_briefly(goal)
    if not is_settled and not looks_first and (is_search or goal.best):
        with clock.with_grace():
            look_quickly(goal)

    best, lower_bound = goal.best, goal.floor
    if best is None:
        status = SolveStatus.INFEASIBLE if is_settled else SolveStatus.UNKNOWN
        lower_bound = None if is_settled else lower_bound
    else:
        is_settled |= is_exact and _meets_its_bound(goal)
        status = SolveStatus.OPTIMAL if is_settled else SolveStatus.FEASIBLE
        if is_settled:
            lower_bound = best.value
        elif lower_bound is not None:
            lower_bound = minimum(lower_bound, best.value)
    answer = _answer(problem.threshold, best, lower_bound, is_refuted or (is_settled and not best))
    if is_settled:
        if answer is Answer.UNKNOWN:
            notes.append("The optimum could not be told apart from the threshold.")
    elif clock.reasons:
        work = _unfinished(method, is_search, answer)
        notes.append(f"{work} was not finished: {clock.reasons[0]}.")
    elif is_exact:
        notes.append("The optimum would take a longer search. --optimum asks for it.")
    return Solution(
        problem=problem,
        method=method if sequence is None else "sequence",
        status=status,
        schedule=best,
        lower_bound=lower_bound,
        answer=answer,
        is_complete=answer is not Answer.UNKNOWN if is_settled else not clock.reasons,
        notes=tuple(notes),
    )


class _Clock:
    """One time limit for several stages. It keeps the reason of each that was cut short."""

    def __init__(self, seconds: float | None) -> None:
        self._left = effort.countdown(seconds)
        self.reasons: list[str] = []

    @contextmanager
    def searching(self, activity: str) -> Iterator[None]:
        with self._noting(), effort.time_limit(self._left(1)), effort.announced(activity):
            yield

    @contextmanager
    def with_grace(self) -> Iterator[None]:
        """Work that is done even after a Ctrl-C has ended the search."""
        left = self._left(1)
        with self._noting(), effort.tracked() as state, ExitStack() as limits:
            if left is not None and not state.interrupted:
                limits.enter_context(effort.time_limit(max(left, GRACE_SECONDS)))
            yield

    @contextmanager
    def _noting(self) -> Iterator[None]:
        try:
            yield
        except UndecidedError as error:
            self.reasons.append(str(error))


def _meets_its_bound(goal: Goal) -> bool:
    return goal.best is not None and goal.floor is not None and at_most(goal.best.value, goal.floor)


def _unfinished(method: str, is_search: bool, answer: Answer | None) -> str:
    if not is_search:
        return "The evaluation"
    if method == "local-search":
        return "The local search"
    if method == "exact" and answer is Answer.UNKNOWN:
        return "The search for a schedule within the threshold"
    return "The search for the optimum"


def _evaluated(problem: Problem, sequence: Iterable[str]) -> Schedule:
    schedule = problem.evaluate(sequence)
    if not schedule.missed:
        return schedule
    ends = dict(zip(schedule.names, schedule.completions, strict=True))
    deadlines = {job.name: job.deadline for job in problem.jobs if job.deadline is not None}
    late = [name for name in schedule.missed if name in deadlines and ends[name] > deadlines[name]]
    misses = [
        f"job {quote(name)} ends at {shorten(str(ends[name]))}, which misses its deadline of "
        f"{shorten(str(deadlines[name]))} by {shorten(str(ends[name] - deadlines[name]))}"
        for name in late[:_MISSES_SHOWN]
    ]
    if len(late) > _MISSES_SHOWN:
        misses.append(f"in all {len(late):,} jobs miss theirs")
    values, agents = dict(schedule.agent_values), dict(problem.agents)
    misses += [
        f"agent {quote(name)} has the cost {shorten(str(values.get(name, 0)))}, which passes its "
        f"threshold of {shorten(str(agents[name].threshold))}"
        for name in schedule.exceeded
    ]
    limit = "bound" if schedule.exceeded else "deadline"
    raise InputError(
        f"in this sequence {'; '.join(misses)}. Another sequence may meet every {limit}: "
        "change this one, or leave it out to search."
    )


def _search_locally(goal: Goal) -> list[str]:
    with effort.announced("The local search"):
        if compiled.FAST.load().improve(goal) is None:
            return ["Local search does not suit this problem, so this is the best heuristic."]
    return []


def _method_named(name: str) -> str:
    for method in METHODS:
        if method.lower() == name.lower():
            return method
    raise InputError(f"{quote(name)} is not a known method. {suggest(name, METHODS)}")


def _optimise_briefly(goal: Goal) -> bool:
    try:
        with effort.step_limit(_OPTIMUM_STEPS):
            search.pursue(goal)
    except UndecidedError:
        return False
    return True


def _meet(goal: Goal, threshold: Real) -> bool:
    """Whether the threshold can be met. The goal takes the schedule, or else the bound."""
    offer_heuristics(goal)
    if goal.best is not None and at_most(goal.best.value, threshold):
        return True
    found = search.meet_threshold(goal.problem)
    if found is None:
        goal.raise_floor(threshold)
    else:
        goal.best = found
    return found is not None


def _answer(
    threshold: Real | None, best: Schedule | None, lower: Real | None, is_refuted: bool
) -> Answer | None:
    if threshold is None:
        return None
    if best is not None and at_most(best.value, threshold):
        return Answer.YES
    is_above = lower is not None and lower.compare(threshold) == 1
    return Answer.NO if is_refuted or is_above else Answer.UNKNOWN
