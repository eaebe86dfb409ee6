"""Judge a Python file in a process of its own, so that it cannot harm the rest of a gradebook."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any, NoReturn

from reductions import Construction, InputError, UndecidedError
from verifier import Hunt, hunt
from verifier.api.unexamined import without_hunt, without_proof
from verifier.files.reductions.scripts import LOADING_SECONDS
from verifier.results import Review
from verifier.views.teaching.gradebook import Judged
from verifier.workers.apart import apart

# The file's loading and its hunt each have the time limit. This much later, it is killed.
_SPARE_SECONDS = 10

# `hunt` or `review`.
Function = Callable[..., Judged]


def patience(time_limit: float | None) -> float | None:
    return None if time_limit is None else 2 * time_limit + _SPARE_SECONDS


def judge_apart(function: Function, place: str, settings: dict[str, Any]) -> Judged:
    task = function, place, settings, LOADING_SECONDS.get()
    outcome = apart(_judge_here, task, patience(settings["time_limit"]))
    if isinstance(outcome, Exception):
        raise outcome
    return outcome


def unfinished(function: Function, place: str, reason: str) -> Judged:
    """The result for a file of which nothing is known, not even its source problem."""
    unknown = Construction(place, source="partition", build=_left_behind)
    hunted = without_hunt(unknown, f"The hunt was not finished: {reason}.")
    return hunted if function is hunt else without_proof(hunted)


def with_notes(result: Judged, notes: Sequence[str]) -> Judged:
    if isinstance(result, Review):
        return replace(result, proof=replace(result.proof, notes=(*notes, *result.proof.notes)))
    return replace(result, notes=(*notes, *result.notes))


def _judge_here(task: tuple[Function, str, dict[str, Any], float | None]) -> Judged | Exception:
    function, place, settings, loading_seconds = task
    LOADING_SECONDS.set(loading_seconds)
    try:
        result = function(place, **settings)
        if isinstance(result, Hunt):
            return _without_code(result)
        hunted = _without_code(result.hunt)
        return replace(result, proof=replace(result.proof, reduction=hunted.reduction), hunt=hunted)
    except InputError as error:
        return InputError(str(error))
    except (UndecidedError, MemoryError, KeyboardInterrupt) as error:
        return UndecidedError(str(error) or type(error).__name__)
    except Exception as error:
        return RuntimeError(f"{type(error).__name__}: {error}")


def _without_code(result: Hunt) -> Hunt:
    """Unpickling the file's functions would run it in the parent."""
    full, found = result.reduction, result.counterexample
    if not isinstance(full, Construction):
        return result
    bare = replace(
        full,
        build=_left_behind,
        forward=full.forward and _left_behind,
        backward=full.backward and _left_behind,
    )
    if found and found.verification:
        found = replace(found, verification=replace(found.verification, reduction=bare))
    return replace(result, reduction=bare, counterexample=found)


def _left_behind(*_arguments: object) -> NoReturn:
    raise UndecidedError("the reduction's code ran in another process")
