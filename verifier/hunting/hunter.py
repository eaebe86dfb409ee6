"""One hunt: every small instance, planted ones, probes, and then shrinking."""

from collections.abc import Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import chain, islice, repeat
from typing import Any

from reductions.support.effort import Stopped, announced, countdown, report_share
from verifier.files.text import FilePath
from verifier.hunting.batches import Batch, in_order
from verifier.hunting.budget import Budget
from verifier.hunting.campaign import Campaign, CampaignFile
from verifier.hunting.reach import size_within_reach
from verifier.hunting.shrinking import shrink
from verifier.hunting.trial import Method, try_building, try_instance, try_probe
from verifier.problems.protocol import Extent, Supply
from verifier.results import Failure
from verifier.verification.link import Link


class UsualTarget(int):
    """The default limit on H. Unlike the same number from a user, it does not bind the probes."""


USUAL_TARGET = UsualTarget(10**30)
_BATCH_SIZE = 10
_PROBES_AT_ONCE = 240
_AT_AN_EDGE = 4
_PATIENCE = 20


@dataclass(frozen=True)
class Plan:
    """The arguments of `hunt`, and the steps that all its stages may take together."""

    seed: int
    instances: int
    max_size: int | None
    max_target: int
    jobs: int | None
    scheduler: str | None
    campaign: FilePath | None
    time_limit: float | None
    steps: int | None = None
    # Some notes take short hunts of their own.
    with_notes: bool = True

    @property
    def given_target(self) -> int | None:
        return None if isinstance(self.max_target, UsualTarget) else self.max_target

    def shared_by(self, count: int) -> Iterator["Plan"]:
        """Plans for hunts in a row. If there are several, the first has half of the time."""
        time_left = countdown(self.time_limit)
        for share in chain([1 if count == 1 else 2], range(count - 1, 0, -1), repeat(1)):
            left = time_left(1 / share)
            yield replace(self, time_limit=left, steps=self.steps and self.steps // count)

    @property
    def batch_size(self) -> int:
        """Under a limit, a long batch would overrun its stage's share, or be lost."""
        return _BATCH_SIZE if self.time_limit is None and self.steps is None else 1


class Hunter:
    def __init__(self, link: Link, supply: Supply, plan: Plan, file: CampaignFile) -> None:
        self._link, self._supply, self._plan, self._file = link, supply, plan, file
        self.coverage = file.load()
        self._solved, self._probed = self.coverage.solved, self.coverage.probed

    @cached_property
    def _small(self) -> Sequence[Any]:
        return self._supply.small

    @cached_property
    def _largest(self) -> Extent:
        plan = self._plan
        size = plan.max_size or size_within_reach(self._link, self._supply, plan.max_target)
        return size, plan.max_target

    def run(self) -> None:
        solved, total = self._solved, len(self._small) + 2 * self._plan.instances
        if self._file.predates_probes and solved.done >= total and not solved.counterexample:
            # A campaign that was finished stays so.
            return
        self._was_finished = solved.done >= total
        try:
            self._budget = Budget(self._plan.steps)
            self._budget.share_among(
                [self._try_small, self._try_edges, self._try_planted, self._probe]
            )
            if solved.counterexample and not solved.is_shrunk:
                self._budget = Budget(self._plan.steps and self._plan.steps // 2)
                self._budget.share_among([self._shrink])
        finally:
            self._file.save(self.coverage)
        if solved.done < total and not solved.counterexample:
            raise Stopped("most instances are too hard to decide")

    def _goes_on(self, campaign: Campaign, total: int) -> bool:
        is_too_hard = campaign.unknown >= max(_PATIENCE, campaign.yes + campaign.no)
        if campaign.done >= total or is_too_hard or self._solved.counterexample:
            return False
        self._budget.check()
        return True

    @announced("Trying every small instance")
    def _try_small(self) -> None:
        campaign, link, supply = self._solved, self._link, self._supply
        while self._goes_on(campaign, len(self._small)):
            instance, none_undecided = self._small[campaign.done], campaign.unknown == 0
            campaign.record(supply, instance, try_instance(link, instance), is_planted=False)
            if campaign.counterexample:
                none_left_out = supply.covers_all_below(instance, campaign.done)
                # Each instance was tried in only one order of its parts.
                campaign.is_smallest = none_undecided and none_left_out and link.ignores_order
                campaign.is_shrunk = True
            if campaign.done == len(self._small):
                self.coverage.catch_up()

    @cached_property
    def _at_edges(self) -> Iterator[Any]:
        extents = self._link.edges_of_claim(self._plan.max_size, self._plan.given_target)
        return (x for each in extents for x in islice(self._supply.probes([each]), _AT_AN_EDGE))

    @announced("Looking for an instance outside the claim")
    def _try_edges(self) -> None:
        """This is quick, so a campaign does not keep it."""
        claim = self._link.claim
        while claim and claim.target and not (self._was_finished or self._solved.counterexample):
            self._budget.check()
            if (instance := next(self._at_edges, None)) is None:
                return
            if try_building(self._link, instance).failure:
                numbers = self._supply.to_numbers(instance)
                self._solved.counterexample = self._probed.counterexample = numbers

    @announced("Trying planted instances")
    def _try_planted(self) -> None:
        plan, campaign, before = self._plan, self._solved, len(self._small)
        if campaign.done < before:
            if not self._goes_on(campaign, before):
                return
            campaign, before = self.coverage.ahead, 0
        total = before + 2 * plan.instances
        while self._goes_on(campaign, total):
            drawn = self._supply.planted(
                self._largest, campaign.done - before, total - campaign.done
            )
            self._try_all(drawn[: total - campaign.done], try_instance, campaign, total)

    @announced("Probing large instances")
    def _probe(self) -> None:
        campaign, total, solved = self._probed, 2 * self._plan.instances, self.coverage.all_solved
        # Assumptions may leave only instances that are too large for the other stages.
        has_a_chance = solved.yes + solved.no or not solved.unknown
        if has_a_chance and self._goes_on(campaign, total):
            probes = islice(self._supply.probes(self._aims), campaign.done, total)
            while self._goes_on(campaign, total) and (
                some := list(islice(probes, _PROBES_AT_ONCE))
            ):
                self._try_all(some, try_probe, campaign, total)

    @cached_property
    def _aims(self) -> Sequence[Extent]:
        return self._link.aims(self._plan.max_size, self._plan.given_target)

    def _try_all(
        self, instances: Sequence[Any], method: Method, campaign: Campaign, total: int
    ) -> None:
        plan, size = self._plan, self._plan.batch_size
        batches = [
            Batch(index, method, self._link, tuple(instances[start : start + size]))
            for index, start in enumerate(range(0, len(instances), size))
        ]
        with closing(in_order(batches, plan.jobs, plan.scheduler)) as results:
            for instance, trial in results:
                if instance is None:
                    campaign.done += 1
                else:
                    campaign.record(self._supply, instance, trial, is_planted=True)
                self._solved.counterexample = campaign.counterexample
                if not self._goes_on(campaign, total):
                    return
                if campaign.done % _BATCH_SIZE == 0:
                    self._file.save(self.coverage)
                report_share(campaign.done / total)

    @announced("Shrinking the counterexample")
    def _shrink(self) -> None:
        campaign, link, supply = self._solved, self._link, self._supply
        found, is_probe = supply.from_numbers(campaign.counterexample), self._probed.counterexample
        method: Method = try_probe if is_probe else try_instance
        failure = method(link, found).failure
        method = try_building if failure is Failure.OUTSIDE_CLAIM else method

        def still_fails(each: Any) -> bool:
            self._budget.check()
            return link.source.admits(each) and method(link, each).failure == failure

        for smaller in shrink(link.source, supply, found, still_fails, bool(is_probe)):
            campaign.counterexample = supply.to_numbers(smaller)
        campaign.is_shrunk = True
