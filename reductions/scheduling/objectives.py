"""What a schedule costs. Each objective is one class, and other code asks it."""

from abc import ABC, abstractmethod
from typing import ClassVar

from reductions.numbers.formulas.evaluate import checked, work_out
from reductions.numbers.reals import ZERO, Real, maximum
from reductions.scheduling.job import Job, Varying
from reductions.scheduling.shapes import Linear, Shape, roughly, shape_of
from reductions.support.choices import Choice
from reductions.support.effort import unless_undecidable
from reductions.support.errors import located, quote, shorten


class Measure(ABC):
    """The largest, or the sum, of a term for each job. The searches need terms that never fall."""

    symbol: ClassVar[str]
    meaning: ClassVar[str]
    other_names: ClassVar[str] = ""
    # The head of a column of terms, if they differ from the ends.
    term_name: ClassVar[str] = ""
    # Which of a job's d, w and cost the term uses.
    reads: ClassVar[tuple[str, ...]] = ()
    is_sum: ClassVar[bool] = False
    # The paper's rules that give a first schedule.
    heuristics: ClassVar[tuple[str, ...]] = ("C1", "C3", "S1")

    # Two shapes have stronger bounds and proofs: the largest C - `due_date`, and the sum of w*C.
    is_lateness: ClassVar[bool] = False
    is_linear: ClassVar[bool] = False
    # The search by loads also knows the sums of w*max(0, C - `due_date`), and of w if C is late.
    is_tardiness: ClassVar[bool] = False
    counts_late_jobs: ClassVar[bool] = False

    @abstractmethod
    def term(self, job: Job, end: Real) -> Real:
        """Use operators alone, as the search by steps passes plain numbers for the Reals."""

    def rises_with_weight(self, job: Job, end: Real) -> bool:
        """Whether, from this end on, each unit of delay adds at least w. That sharpens a bound."""
        return self.is_linear

    @property
    def _is_known(self) -> bool:
        return self.is_lateness or self.is_linear or self.is_tardiness or self.counts_late_jobs

    def may_fall(self, job: Job) -> bool:
        """False only if a later end is shown never to cost less."""
        return not self._is_known

    def bends(self, job: Job) -> list[Real] | None:
        """The ends between and beyond which the term is linear, in order. None if not known."""
        return [self.due_date(job)] if self._is_known else None

    def due_date(self, job: Job) -> Real:
        return job.d if job.d is not None and "d" in self.reads else ZERO

    def add(self, cost: Real | None, term: Real) -> Real:
        """Add a term to the cost so far, which is None before the first job."""
        if cost is None:
            return term
        return cost + term if self.is_sum else maximum(cost, term)

    @property
    def is_last_end(self) -> bool:
        return self.is_lateness and not self.reads


class Makespan(Measure):
    symbol, meaning = "Cmax", "the moment at which the last job ends"
    other_names = "max C, max Cj, max completion, maximum completion time"
    heuristics, is_lateness = ("C1", "C2", "C3"), True

    def term(self, job: Job, end: Real) -> Real:
        return end


class MaxLateness(Measure):
    symbol, meaning = "Lmax", "the most by which a job ends after its due date"
    other_names = "max L, max Lj, maximum lateness"
    term_name, reads, heuristics, is_lateness = "lateness", ("d",), ("L1", "L2", "L3"), True

    def term(self, job: Job, end: Real) -> Real:
        return end - self.due_date(job)


class WeightedCompletion(Measure):
    symbol, meaning = "sum wC", "the sum of each job's weight times its end"
    # "sum C" is not here, as it would not say that the weights count.
    other_names = """sum wj Cj, sum wi Ci, sum_j wj Cj, sum_i wi Ci, wC, wj Cj, TWCT,
        weighted completion time, total weighted completion, total weighted completion time"""
    term_name, reads, heuristics, is_sum, is_linear = "w*C", ("w",), ("S1", "S2", "S3"), True, True

    def term(self, job: Job, end: Real) -> Real:
        return job.w * end


class WeightedTardiness(Measure):
    symbol, meaning = "sum wT", "the sum of each job's weight times how long it is late"
    other_names = "sum wj Tj, sum wi Ti, sum_j wj Tj, wT, wj Tj, TWT, total weighted tardiness"
    term_name, reads, heuristics, is_sum = "w*T", ("d", "w"), ("L1", "S1"), True
    is_tardiness = True

    def term(self, job: Job, end: Real) -> Real:
        lateness = end - self.due_date(job)
        return job.w * (lateness if lateness > 0 else 0)

    def rises_with_weight(self, job: Job, end: Real) -> bool:
        return end >= self.due_date(job)


class WeightedLateJobs(Measure):
    symbol, meaning = "sum wU", "the total weight of the jobs that end after their due dates"
    other_names = """sum wj Uj, sum wi Ui, sum_j wj Uj, wU, wj Uj, weighted tardy jobs,
        weighted number of late jobs, weighted number of tardy jobs"""
    term_name, reads, heuristics, is_sum = "w*U", ("d", "w"), ("L1", "S1"), True
    counts_late_jobs = True

    def term(self, job: Job, end: Real) -> Real:
        return job.w * (1 if end > self.due_date(job) else 0)


class _OfCosts(Measure):
    term_name, reads = "cost", ("cost",)

    def term(self, job: Job, end: Real) -> Real:
        if not isinstance(job.cost, Varying):
            assert job.cost is not None
            return job.cost
        end = end if isinstance(end, Real) else Real(end)
        value = work_out(job.cost.steps, {"C": end})
        if not isinstance(value, Real):
            with located(f"job {quote(job.name)}, cost at C = {shorten(str(end))}"):
                checked(job.cost.text, value)
        assert isinstance(value, Real)
        return value

    def may_fall(self, job: Job) -> bool:
        if not isinstance(job.cost, Varying):
            return False
        shape = _shape(job.cost, job.r)
        return shape is None or roughly(shape).trend not in (0, 1)

    def bends(self, job: Job) -> list[Real] | None:
        if not isinstance(job.cost, Varying):
            return []
        shape = _shape(job.cost, job.r)
        return [piece.start for piece in shape.pieces] if isinstance(shape, Linear) else None


def _shape(cost: Varying, release: Real) -> Shape:
    with unless_undecidable():
        return shape_of(cost.steps, release, 1)
    return None


class SumOfCosts(_OfCosts):
    symbol, meaning, is_sum = "sum f(C)", "the sum of the jobs' costs", True


class MaxOfCosts(_OfCosts):
    symbol, meaning = "max f(C)", "the largest of the jobs' costs"
    other_names = "fmax"


class Objective(Choice):
    """The objectives by name."""

    MAKESPAN = "makespan"
    MAX_LATENESS = "max-lateness"
    WEIGHTED_COMPLETION = "weighted-completion"
    WEIGHTED_TARDINESS = "weighted-tardiness"
    WEIGHTED_LATE_JOBS = "weighted-late-jobs"
    SUM = "sum"
    MAX = "max"

    @property
    def measure(self) -> Measure:
        return _MEASURES[self]

    @property
    def other_names(self) -> tuple[str, ...]:
        return self.measure.symbol, *filter(None, self.measure.other_names.split(","))


_MEASURES = {
    Objective.MAKESPAN: Makespan(),
    Objective.MAX_LATENESS: MaxLateness(),
    Objective.WEIGHTED_COMPLETION: WeightedCompletion(),
    Objective.WEIGHTED_TARDINESS: WeightedTardiness(),
    Objective.WEIGHTED_LATE_JOBS: WeightedLateJobs(),
    Objective.SUM: SumOfCosts(),
    Objective.MAX: MaxOfCosts(),
}
