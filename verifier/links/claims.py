"""A claim from outside a reduction's file, about a scheduling problem or a general one."""

import re
from dataclasses import replace
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

from reductions.reduction import links_of
from reductions.scheduling.named import Claim, NamedProblem, read_claim
from reductions.scheduling.named.claim import BackwardClaim, arrows_in
from reductions.support.errors import InputError, Misfit, located, quote, suggest
from verifier.results import Claimed
from verifier.verification.link import Link

if TYPE_CHECKING:
    from reductions.general.problem import GeneralProblem

# Text stands for a problem about numbers, or for scheduling.
End: TypeAlias = "GeneralProblem | str"
# Each instance of the first is one of the second.
_SPECIAL_CASES = {("3-sat", "sat"), ("3-colouring", "colouring")}


class GeneralClaim(NamedTuple):
    start: "GeneralProblem | None"
    end: "GeneralProblem"

    @property
    def source(self) -> str | None:
        return None if self.start is None else self.start.name

    @property
    def target(self) -> str:
        return self.end.name


def wrong_ends(claim: Claim | GeneralClaim, reduction: Any) -> Misfit | None:
    """Why a reduction is between other problems than the claim, whatever it builds."""
    source, target = _ends_of(reduction)
    if isinstance(claim, GeneralClaim):
        return _wrong_general_ends(claim, source, target)
    if not isinstance(target, str):
        if isinstance(claim, BackwardClaim):
            return Misfit("source", _differs("starts from", source, "from", claim.target))
        return Misfit("target", _differs("leads to", target, "to", claim.target))
    fault = claim.fault_for(_name(source))
    if fault or claim.source is None or isinstance(source, str) or source.is_in_library:
        return fault
    # A name in a claim is the library's, so a user's problem cannot pass under it.
    return Misfit("source", _differs("starts from", source, "from", claim.source))


def _wrong_general_ends(claim: GeneralClaim, source: End, target: End) -> Misfit | None:
    start, end = claim
    if start is not None and not _is(source, start):
        if _is(source, end) and _is(target, start):
            return Misfit(
                "direction",
                f"the reduction leads from {_name(source)} to {_name(target)}, and the claim runs "
                f"the other way round: to show that {end.name} is hard, build an instance "
                f"of it from one of {start.name}",
            )
        return Misfit("source", _differs("starts from", source, "from", start))
    are_known = not isinstance(target, str) and target.is_in_library and end.is_in_library
    if _is(target, end) or (are_known and (_name(target), end.name) in _SPECIAL_CASES):
        return None
    return Misfit("target", _differs("leads to", target, "to", end))


def _ends_of(reduction: Any) -> tuple[End, End]:
    source = getattr(reduction, "source_problem", None) or reduction.source
    return source, getattr(links_of(reduction)[-1], "target_problem", "scheduling")


def _name(problem: "End | NamedProblem") -> str:
    return str(getattr(problem, "name", problem))


def _is(ours: End, claimed: "GeneralProblem") -> bool:
    if isinstance(ours, str) or ours.is_in_library:
        return claimed.is_in_library and claimed.name == _name(ours)
    return ours == claimed


def _differs(verb: str, ours: End, preposition: str, claimed: "End | NamedProblem") -> str:
    if _name(ours) == _name(claimed):
        return f"the reduction {verb} another definition of {_name(ours)} than the claim has"
    return f"the reduction {verb} {_name(ours)}, and the claim {preposition} {_name(claimed)}"


def claimed_of(reduction: Any, text: str, *, strong: bool) -> Claimed:
    """It is refuted already if the reduction is between other problems."""
    claim = read_any_claim(text)
    start, end = claim.source or _name(_ends_of(reduction)[0]), str(claim.target)
    if isinstance(claim, BackwardClaim):
        start, end = end, start
    claimed, fault = Claimed(source=start, target=end, strong=strong), wrong_ends(claim, reduction)
    return claimed.refuted(fault) if fault else claimed


def held_to_general(link: Link, text: str | None, *, strong: bool) -> Link:
    """For a reduction that has no place for a claim of its own."""
    if text is not None:
        return replace(link, other_claim=claimed_of(link.reduction, text, strong=strong))
    if strong and link.claim:
        return replace(link, other_claim=replace(link.claim, strong=True, is_implied=False))
    return link


def read_any_claim(text: object, folder: str = "") -> Claim | GeneralClaim:
    if not isinstance(text, str):
        raise InputError(f'the claim is {quote(text)}. Write it like "partition -> 1 || sum wU".')
    try:
        return read_claim(text)
    except InputError:
        if re.search(r"[|‖]|\\(mid|vert|parallel)|/.*/", text) and ".toml" not in text:
            raise
    for start, end in arrows_in(text):
        if start.endswith(".toml") and "|" in end:
            raise InputError(
                f"in the claim, {quote(start)} is a file, which a claim about scheduling cannot "
                "start from. Name the scheduling problem alone."
            )
        return GeneralClaim(_problem(start, folder), _problem(end, folder))
    return GeneralClaim(None, _problem(text.strip(), folder))


def _problem(text: str, folder: str) -> "GeneralProblem":
    from reductions.general import library
    from verifier.files.reductions.loading import read_problem_file

    if text.endswith(".toml"):
        with located(f"in the claim, {quote(text)}"):
            return read_problem_file(text, folder)
    if (name := library.spelled(text)) is None:
        raise InputError(
            f"in the claim, {quote(text)} is no problem. Write it like 1 || sum wU, or give the "
            f"path of its .toml file, or its name. {suggest(text, library.NAMES)}"
        )
    return library.load(name)
