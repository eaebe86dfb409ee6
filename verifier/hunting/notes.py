"""What a reader of a hunt should know beside its verdict."""

from contextlib import suppress

from reductions import InputError, UndecidedError
from reductions.support.effort import OutOfSteps, Stopped, step_limit
from reductions.support.errors import PastLimit, counted
from verifier.hunting.campaign import Coverage
from verifier.hunting.trial import BUILDING_STEPS
from verifier.results import Counterexample
from verifier.verification import answers
from verifier.verification.findings import Findings
from verifier.verification.link import Link

SMALL_SAMPLES = 4


def on_coverage(link: Link, coverage: Coverage, found: Counterexample | None) -> list[str]:
    solved, notes = coverage.all_solved, []
    skipped = solved.done - solved.yes - solved.no - solved.unknown
    if skipped > 0 and link.source.assumptions:
        notes.append(f"The assumptions ruled out {counted(skipped, 'planted instance')}.")
    if solved.unknown and not found:
        notes.append(
            f"Nothing is known of the {counted(solved.unknown, 'undecided instance')}: this "
            "program's limits on size, steps or precision were reached."
        )
        notes += _on_refusal(link)
    is_shrunk = solved.is_shrunk and (solved.largest_size or coverage.probed.counterexample)
    if found and is_shrunk and (onset := link.source.supply().onset(found.instance)):
        notes.append(
            f"As far as is known, it fails {onset}: nothing smaller that was tried fails in this "
            "way."
        )
    return notes


def _on_refusal(link: Link) -> list[str]:
    """Why not even a small instance could be built, or held against the claim."""
    for instance in link.source.supply().small[:SMALL_SAMPLES]:
        try:
            with suppress(OutOfSteps, Stopped), step_limit(BUILDING_STEPS):
                answers.build(known := Findings(link, instance, strict=True))
                answers.check_claim(known)
        except UndecidedError as doubt:
            return [f"For {link.source.in_words(instance)}, {doubt}."]
        except PastLimit as refusal:
            return [f"For {link.source.in_words(instance)}, {refusal}"]
        except InputError:
            continue
    return []
