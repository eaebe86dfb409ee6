"""A claim from outside a reduction's file, about a scheduling problem or a general one."""

import re
from dataclasses import replace
from typing import TYPE_CHECKING, Any, NamedTuple

from reductions.scheduling.named import Claim, read_claim
from reductions.scheduling.named.claim import arrows_in
from reductions.support.errors import InputError, Misfit, located, quote, suggest
from verifier.results import Claimed
from verifier.verification.link import Link

if TYPE_CHECKING:
    from reductions.general.problem import GeneralProblem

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

    def fault_for(
        self, source: "GeneralProblem | str", target: "GeneralProblem | str"
    ) -> Misfit | None:
        """Text stands for a problem of the library, or for scheduling."""
        source_name, target_name = (x if isinstance(x, str) else x.name for x in (source, target))
        if self.start is not None and not _is(source, self.start):
            if _is(source, self.end) and _is(target, self.start):
                return Misfit(
                    "direction",
                    f"the reduction leads from {source_name} to {target_name}, and the claim runs "
                    f"the other way round: to show that {self.target} is hard, build an instance "
                    f"of it from one of {self.source}",
                )
            return Misfit("source", _differs("starts from", source_name, "from", self.start.name))
        is_special = self.end.is_in_library and (target_name, self.target) in _SPECIAL_CASES
        if _is(target, self.end) or (
            is_special and not isinstance(target, str) and target.is_in_library
        ):
            return None
        return Misfit("target", _differs("leads to", target_name, "to", self.target))


def _is(ours: "GeneralProblem | str", claimed: "GeneralProblem") -> bool:
    if isinstance(ours, str) or ours.is_in_library:
        return claimed.is_in_library and claimed.name == getattr(ours, "name", ours)
    return ours == claimed


def _differs(verb: str, ours: str, preposition: str, claimed: str) -> str:
    if ours == claimed:
        return f"the reduction {verb} another definition of {ours} than the claim has"
    return f"the reduction {verb} {ours}, and the claim {preposition} {claimed}"


def fault_of_source(claim: Claim, source: "GeneralProblem | str") -> Misfit | None:
    """A name in a claim is the library's, so a user's problem cannot pass under it."""
    if isinstance(source, str):
        return claim.fault_for(source)
    fault = claim.fault_for(source.name)
    if fault or claim.source is None or source.is_in_library:
        return fault
    return Misfit("source", _differs("starts from", source.name, "from", claim.source))


def held_to_general(
    link: Link, text: str | None, source: "GeneralProblem", end: Any, *, strong: bool
) -> Link:
    """`end` is a general problem, or the last link of a chain that leads to scheduling."""
    if text is None:
        own = link.claim
        return (
            replace(link, other_claim=replace(own, strong=True, is_implied=False))
            if own and strong
            else link
        )
    read, to_scheduling = read_any_claim(text), isinstance(end, Link)
    start, target = read.source or source.name, str(read.target)
    if isinstance(read, GeneralClaim):
        fault = read.fault_for(source, "scheduling" if to_scheduling else end)
    elif not to_scheduling:
        fault = Misfit("target", _differs("leads to", end.name, "to", target))
    elif not (fault := fault_of_source(read, source)):
        link = link.with_last(end.held_to(target, strong=False))
    claim = Claimed(source=start, target=target, strong=strong)
    return replace(link, other_claim=claim.refuted(fault) if fault else claim)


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
