"""The schedules that the items suggest in the order given, whether or not that solves them."""

from collections.abc import Iterator

from reductions import Problem, Schedule
from reductions.inferred_maps import Roles, layouts_for
from reductions.scheduling.sequences import Placement
from reductions.sources import Source
from reductions.support.effort import unless_undecidable


def near_solutions(
    instance: Source, problem: Problem, named: Roles | None
) -> Iterator[Schedule | None]:
    """None stands for one that was given up."""
    for groups in instance.cuts_in_order():
        for layout in layouts_for(problem, named, groups):
            schedule = None
            with unless_undecidable():
                schedule = None if _is_too_late(problem, layout) else problem.run(layout)
            yield schedule


def _is_too_late(problem: Problem, layout: list[Placement]) -> bool:
    """A maximum is lost with its first late job. To find the latest of all takes far longer."""
    measure, threshold = problem.measure, problem.threshold
    assert threshold is not None
    terms = (measure.term(at.job, end) for at, _, end in problem.timed(layout))
    return not measure.is_sum and not problem.agents and any(term > threshold for term in terms)
