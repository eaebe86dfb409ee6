"""The search by loads: try each relaxation that fits the jobs, until one settles the goal."""

from collections.abc import Iterator

from reductions.scheduling.features import SHOPS
from reductions.scheduling.job import has_fixed_time, step_count
from reductions.support.effort import attempt, unless_undecidable
from verifier.solvers.scheduling.fillers import has_papers_shape
from verifier.solvers.scheduling.goal import Goal
from verifier.solvers.scheduling.loads.figures import Figures
from verifier.solvers.scheduling.loads.probing import Probe, settle

# Smaller problems are left to the searches over orders, and longer ones to that by runs.
_FEWEST_STEPS, _MOST_JOBS = 6, 5_000
_FIRST_STEPS, _FIRST_STEPS_A_JOB, _FIRST_NODES = 60_000, 1_000, 100
SUPPORTS = SHOPS


def suits(goal: Goal) -> bool:
    jobs = goal.problem.jobs
    return (
        len(jobs) <= _MOST_JOBS
        and (not has_papers_shape(goal.problem) or all(map(has_fixed_time, jobs)))
        and step_count(jobs) >= _FEWEST_STEPS
    )


def search(goal: Goal) -> bool:
    """A first turn. Where loads are all that matters it needs few nodes, and so it gets few."""
    steps = _FIRST_STEPS + _FIRST_STEPS_A_JOB * len(goal.problem.jobs)
    return LoadSearch(goal, is_brief=True).run(steps)


class LoadSearch:
    def __init__(self, goal: Goal, *, is_brief: bool = False) -> None:
        self._goal = goal
        # The relaxations that have not yet proved too loose.
        self.probes: list[Probe] = []
        with unless_undecidable():
            self._figures = Figures(goal)
            for probe in _probes(self._figures, is_brief):
                self.probes.append(probe)

    @property
    def is_of_use(self) -> bool:
        return bool(self.probes)

    def run(self, steps: int) -> bool:
        """Whether it has finished. A later call starts again, but remembers the packings."""
        with attempt(steps):
            while self.probes:
                with unless_undecidable():
                    if settle(self._goal, self._figures, self.probes[0]):
                        return True
                del self.probes[0]
        return False


def _probes(figures: Figures, is_brief: bool) -> Iterator[Probe]:
    # Every search asks this module first, and most need no more of it.
    from verifier.solvers.scheduling.loads import knapsacks
    from verifier.solvers.scheduling.loads.boxes import BoxSearch
    from verifier.solvers.scheduling.loads.cast import casts_of

    if (probe := knapsacks.probe_for(figures)) is not None:
        yield probe
    for cast in casts_of(figures):
        nodes = _FIRST_NODES + 6 * len(cast.steps) + 2 ** (len(cast.fillers) // 2)
        yield BoxSearch(cast, nodes if is_brief else None).probe
