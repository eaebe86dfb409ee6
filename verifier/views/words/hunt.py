"""A hunt for the terminal."""

import os
import re
import shlex
from typing import Any

from reductions.support.errors import shorten
from verifier.files.reductions.loading import places_in
from verifier.results import Counterexample, Failure, Hunt, HuntStatus
from verifier.views import text
from verifier.views.problems import both_shown
from verifier.views.problems.presentation import Facts
from verifier.views.words import claim, heading

FAILURES = {
    Failure.YES_BECAME_NO: "YES became NO",
    Failure.NO_BECAME_YES: "NO became YES",
    Failure.INVALID_CONSTRUCTION: "the construction is not a valid problem",
    Failure.FORWARD_MAP: "the forward map fails",
    Failure.BACKWARD_MAP: "the backward map fails",
    Failure.OUTSIDE_CLAIM: "it is outside its claim",
}


def command(reduction: Any, found: Counterexample, place: str) -> str:
    # An apostrophe in a name would end the shell's quotes. JSON has another way to spell it.
    stated = both_shown(reduction)[0].as_file(found.instance).replace("'", r"\u0027")
    # A bare list in double quotes suits every shell.
    quoted = f'"{stated}"' if stated.startswith("[") else f"'{stated}'"
    place = places_in(place)[found.link - 1] if found.link and place else place
    again = f"echo {quoted} | python -m verifier verify {_shell_word(place)} -"
    claimed = found.verification and found.verification.claim
    if claimed and claimed.fault:
        again += f" --claim {_shell_word(f'{claimed.source} -> {claimed.target}')}"
    return again


def _shell_word(word: str, system: str = os.name) -> str:
    word = f".{os.sep}{word}" if word.startswith("-") and word != "-" else word
    if system != "nt":
        return shlex.quote(word)
    # Only double quotes serve both of Windows' shells, and no file name there can hold one.
    return word if re.fullmatch(r"[\w.:/\\-]+", word) else f'"{word}"'


def meaning(reduction: Any, found: Counterexample) -> str:
    source, target = both_shown(reduction)
    said = {
        Failure.YES_BECAME_NO: f"{source.has_solution}, but {target.has_none}.",
        Failure.NO_BECAME_YES: f"{source.has_none}, but {target.has_solution}.",
    }.get(found.kind)
    if found.kind is Failure.OUTSIDE_CLAIM:
        return claim.sentence(found.detail)
    return said[0].upper() + said[1:] if said else found.detail


def false_direction(reduction: Any, direction: str, found: Counterexample) -> str:
    stated = shorten(both_shown(reduction)[0].as_file(found.instance), 400)
    has, meets = ("a", "no") if found.kind is Failure.YES_BECAME_NO else ("no", "some")
    return (
        f"The '{direction.replace('-', ' ')}' direction is false. The instance {stated} has {has} "
        f"solution, but {meets} schedule meets the threshold."
    )


def headline(result: Hunt) -> str:
    if result.counterexample is not None:
        return f"Refuted: {FAILURES[result.counterexample.kind]}."
    if result.status is HuntStatus.SURVIVED:
        return "Survived: no counterexample was found."
    return "Undecided: no counterexample so far."


def verdict(result: Hunt) -> str:
    found = result.counterexample
    return f"{headline(result)} {meaning(result.reduction, found)}" if found else headline(result)


def coverage(result: Hunt) -> str:
    tried, (source, target) = result.tried, both_shown(result.reduction)
    said = f"Tried {tried.yes:,} YES, {tried.no:,} NO and {tried.undecided:,} undecided instances"
    if tried.yes + tried.no and (total := tried.enumerated_total):
        said += f", among them {source.small_ones(total)}"
    said += "."
    if tried.largest_size:
        reach = source.reach((tried.largest_size, tried.largest_target))
        said += f" Planted ones were decided with {reach}."
    if tried.probes:
        reach = source.reach((tried.probed_size, tried.probed_target))
        said += (
            f" Another {tried.probes:,}, with {reach}, were only probed: tested on the few "
            f"{target.problem.solution_noun}s that a solution or a near miss suggests."
        )
    if result.status is HuntStatus.SURVIVED:
        return f"{said} This is testing, not a proof."
    return said if tried.yes and tried.no else f"{said} A pass needs instances of both answers."


def render(result: Hunt, place: str | None, digits: int, diagnosis: Facts | None = None) -> str:
    title, notes = [heading.title(result.reduction)], text.notes(result.notes)
    found, scope = result.counterexample, heading.scope(result)
    if found is None:
        tested = [text.wrapped(coverage(result))]
        return text.paragraphs(title, [headline(result)], text.labelled(scope), tested, notes)
    again = [
        "Reproduce it with:",
        text.printable(f"  {command(result.reduction, found, place or '')}"),
    ]
    return text.paragraphs(
        title,
        [headline(result), text.wrapped(meaning(result.reduction, found))],
        text.labelled([*_facts(result.reduction, found, digits), *scope]),
        text.labelled(diagnosis or ()),
        notes,
        [] if place is None else again,
    )


def _facts(reduction: Any, found: Counterexample, digits: int) -> Facts:
    source, target = both_shown(reduction)
    facts = source.as_source(found)
    if found.is_smallest:
        none_below = "no instance in the domain with a smaller total fails"
        facts[0] = "Smallest", f"{facts[0][1]} ({none_below})"
    return facts + target.as_target(found, digits)
