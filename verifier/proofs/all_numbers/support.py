"""All that a table may use if its numbers are to be unknowns. Anything else is declined."""

from reductions import Objective, Problem, Reduction
from verifier.proofs.scope import LAWS, undeclared
from verifier.proofs.symbolic.algebra import Unsupported

_SETTINGS = {"name", "source", "totals", "assume", "let", "jobs", "objective", "threshold", "law"}
_SETTINGS |= {"base", "machines", "waiting", "open", "skip_zero_steps", "target", "strong"}
_KEYS = {"a", "b", "p", "on", "route", "repeat", "r", "d", "w", "deadline"}
_MEASURES = {"Makespan", "MaxLateness", "WeightedCompletion", "WeightedTardiness"}
_MEASURES |= {"WeightedLateJobs"}
_FEATURES = {*_SETTINGS, *_KEYS, *_MEASURES, *LAWS, "several steps", "formulas"}


def require_supported(reduction: Reduction) -> None:
    unknown = undeclared(reduction, _SETTINGS, _KEYS | {"t", "k"})
    if type(measure := Objective(reduction.objective).measure).__name__ not in _MEASURES:
        unknown.add(measure.symbol)
    _refuse(unknown)


def require_supported_problem(built: Problem) -> None:
    """A second look, at what the table is seen to build."""
    _refuse(set(built.features - _FEATURES))


def _refuse(unknown: set[str]) -> None:
    if unknown:
        raise Unsupported(f"it does not cover {', '.join(map(repr, sorted(unknown)))}")
