"""Evidence that the jobs of one machine do not fit their time windows: the forks of a search."""

from reductions.support.effort import attempt, spend
from verifier import checker
from verifier.certificates.evidence.schedules import require_miss
from verifier.certificates.failures import TooLarge
from verifier.files.json_values import Json
from verifier.solvers.scheduling.windows.fitting import Fitting, Windows
from verifier.solvers.scheduling.windows.search import allowance

# So many job numbers fit the limits on a certificate's size and on the checker's work.
_MOST_ENTRIES = 2_000_000


def refute_by_windows(problem: checker.Problem, threshold: checker.Number | None) -> Json | None:
    """None if the rule does not apply, or shows nothing within its allowance."""
    if checker.lacking("windows", checker.features_of(problem, threshold)):
        return None
    rules = checker.Windows(problem, threshold)
    if not rules.lengths:
        return None
    numbers, room = list(rules.lengths), _MOST_ENTRIES
    forks: list[list[int]] = []

    def note(job: int, others: list[int]) -> None:
        nonlocal room
        spend(len(numbers) // 50)
        room -= 5 + len(others)
        if room < 0:
            raise TooLarge
        forks.append([numbers[job], *sorted(numbers[other] for other in others)])

    windows = Windows(list(rules.heads.values()), list(rules.tails.values()))
    is_exact = not any(callable(job.steps[0].time) for job in problem.jobs.values())
    lengths = list(rules.lengths.values())
    with attempt(allowance(windows, lengths, is_exact=is_exact)):
        order = Fitting(lengths, note).order(windows)
        if order is None:
            return {"rule": "windows", "forks": forks}
        if threshold is not None:
            names = list(problem.jobs)
            rows = [{"job": names[numbers[job] - 1], "step": 1, "machine": 1} for job in order]
            require_miss(problem, threshold, rows)
    # This raises if it was the caller's limit that ran out.
    spend()
    return None
