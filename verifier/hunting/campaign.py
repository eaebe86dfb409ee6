"""What a hunt has covered and found, and the file that lets it go on later."""

import hashlib
import json
import os
from collections.abc import Sequence
from dataclasses import asdict, dataclass, field, replace
from typing import Any

from reductions import InputError
from reductions.support.errors import located
from verifier.files.text import FilePath, read_text
from verifier.files.writing.whole import check_writable, write_whole
from verifier.hunting.trial import Trial
from verifier.problems.protocol import Supply
from verifier.results import Tried
from verifier.verification.link import Link

_FORMAT = "reduction-verifier campaign"


@dataclass
class Campaign:
    """`done` counts the instances tried, in their fixed order: the small ones, then the planted.

    `counterexample` has an instance as its supply turns it into numbers.
    """

    done: int = 0
    yes: int = 0
    no: int = 0
    unknown: int = 0
    largest_size: int = 0
    largest_target: int = 0
    counterexample: list[int] = field(default_factory=list)
    is_smallest: bool = False
    is_shrunk: bool = False

    def record(self, supply: Supply, instance: Any, trial: Trial, *, is_planted: bool) -> None:
        self.done += 1
        setattr(self, trial.answer, getattr(self, trial.answer) + 1)
        if is_planted and trial.answer != "unknown":
            size, magnitude = supply.extent(instance)
            self.largest_size = max(self.largest_size, size)
            self.largest_target = max(self.largest_target, magnitude)
        if trial.failure:
            self.counterexample = supply.to_numbers(instance)

    def add(self, other: "Campaign") -> None:
        for count in ("done", "yes", "no", "unknown"):
            setattr(self, count, getattr(self, count) + getattr(other, count))
        self.largest_size = max(self.largest_size, other.largest_size)
        self.largest_target = max(self.largest_target, other.largest_target)


@dataclass
class Coverage:
    """The instances that are solved, and the probes. The first holds any counterexample.

    `ahead` has the planted ones that had their turn before the small ones were finished.
    """

    solved: Campaign
    probed: Campaign
    ahead: Campaign

    @property
    def all_solved(self) -> Campaign:
        both = replace(self.solved)
        both.add(self.ahead)
        return both

    def catch_up(self) -> None:
        """The small instances are finished, so those that went ahead are next in the order."""
        self.solved.add(self.ahead)
        self.ahead = Campaign()

    def tried(self, supply: Supply) -> Tried:
        solved, probed = self.all_solved, self.probed
        reach = solved.largest_size, solved.largest_target, supply.total_covered(self.solved.done)
        probes = probed.yes + probed.no, probed.largest_size, probed.largest_target
        return Tried(solved.yes, solved.no, solved.unknown, *reach, *probes)


class CampaignFile:
    """Campaigns by a digest of the reduction and the settings. Without a path it keeps nothing."""

    def __init__(
        self,
        path: FilePath | None,
        link: Link,
        settings: Sequence[int],
        probe_settings: Sequence[int],
    ) -> None:
        self._path, identity = path, path and link.identity
        identity = [identity, link.other_claim.fault] if link.other_claim else identity
        self._key = _digest(identity, settings)
        self._probe_key = _digest(identity, [*settings, *probe_settings])
        self._ahead_key = _digest([identity, "ahead"], settings)
        self._campaigns: dict[str, Any] = {}
        if path is not None:
            check_writable(path)
            if os.path.exists(path) and os.path.getsize(path):
                with located(os.fspath(path)):
                    self._campaigns = _parse(read_text(path).content)

    @property
    def predates_probes(self) -> bool:
        return self._key in self._campaigns and self._probe_key not in self._campaigns

    def load(self) -> Coverage:
        keys = self._key, self._probe_key, self._ahead_key
        return Coverage(*(Campaign(**self._campaigns.get(key, {})) for key in keys))

    def save(self, coverage: Coverage) -> None:
        if self._path is not None:
            self._campaigns[self._key] = asdict(coverage.solved)
            self._campaigns[self._probe_key] = asdict(coverage.probed)
            self._campaigns[self._ahead_key] = asdict(coverage.ahead)
            if not coverage.ahead.done:
                del self._campaigns[self._ahead_key]
            content = {"format": _FORMAT, "version": 1, "campaigns": self._campaigns}
            write_whole(self._path, json.dumps(content, indent=1) + "\n")


def _digest(identity: object, settings: Sequence[int]) -> str:
    return hashlib.sha256(json.dumps([identity, *map(hex, settings)]).encode()).hexdigest()


def _parse(text: str) -> dict[str, Any]:
    blank = asdict(Campaign())
    try:
        content = json.loads(text)
        campaigns: dict[str, Any] = content["campaigns"]
        is_ours = (content["format"], content["version"]) == (_FORMAT, 1) and all(
            {key: type(value) for key, value in each.items()}
            == {key: type(value) for key, value in blank.items()}
            and all(type(item) is int for item in each["counterexample"])
            and each["done"] >= 0
            for each in campaigns.values()
        )
    except (ValueError, KeyError, TypeError, AttributeError, RecursionError):
        is_ours = False
    if not is_ours:
        raise InputError("this is not a campaign file of a known version. Name another file.")
    return campaigns
