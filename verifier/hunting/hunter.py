"""One hunt: every small instance, planted ones, probes, and then shrinking."""

from collections.abc import Generator, Sequence
from contextlib import closing
from dataclasses import dataclass
from functools import cached_property
from itertools import islice

from reductions import Construction, Reduction
from reductions.reduction import depends_on_order
from reductions.sources import Source
from reductions.support.effort import Stopped, announced, report_share, spend
from verifier.hunting.campaign import Campaign, CampaignFile
from verifier.hunting.planted import ROUND, planted_round
from verifier.hunting.probes import AIMED_SIZE, AIMED_TARGET, Probes
from verifier.hunting.reach import size_within_reach
from verifier.hunting.shrinking import shrink
from verifier.hunting.small import small_instances, total_covered
from verifier.hunting.trial import Batch, Method, Trial, try_batch, try_instance, try_probe
from verifier.workers import spread


class UsualTarget(int):
    """The default limit on H. Unlike the same number from a user, it does not bind the probes."""


USUAL_TARGET = UsualTarget(10**30)
_BATCH_SIZE = 10
_PATIENCE = 20


@dataclass(frozen=True)
class Plan:
    seed: int
    instances: int
    max_size: int | None
    max_target: int
    jobs: int | None
    scheduler: str | None

    @property
    def given_target(self) -> int | None:
        return None if isinstance(self.max_target, UsualTarget) else self.max_target


class Hunter:
    def __init__(self, reduction: Reduction | Construction, plan: Plan, file: CampaignFile) -> None:
        self._reduction, self._plan, self._file = reduction, plan, file
        self._probes = Probes(reduction.domain, plan.seed, plan.max_size, plan.given_target)
        self.progress = file.load()
        self._solved, self._probed = self.progress.solved, self.progress.probed

    @cached_property
    def _small(self) -> Sequence[Source]:
        return small_instances(self._reduction.domain)

    @property
    def _total(self) -> int:
        return len(self._small) + 2 * self._plan.instances

    @cached_property
    def _size(self) -> int:
        return self._plan.max_size or size_within_reach(self._reduction, self._plan.max_target)

    def run(self) -> None:
        solved = self._solved
        if self._file.predates_probes and solved.done >= self._total and not solved.counterexample:
            # A campaign that was finished stays so.
            return
        try:
            with announced("Trying every small instance"):
                self._try_small()
            with announced("Trying planted instances"):
                while self._goes_on(solved, self._total):
                    self._try_round()
            if solved.yes + solved.no and self._goes_on(self._probed, 2 * self._plan.instances):
                with announced("Probing large instances"):
                    self._probe()
            if solved.counterexample and not solved.is_shrunk:
                with announced("Shrinking the counterexample"):
                    self._shrink()
        finally:
            self._file.save(self.progress)
        if solved.done < self._total and not solved.counterexample:
            raise Stopped("most instances are too hard to decide")

    def _goes_on(self, campaign: Campaign, total: int) -> bool:
        is_too_hard = campaign.unknown >= max(_PATIENCE, campaign.yes + campaign.no)
        return campaign.done < total and not is_too_hard and not self._solved.counterexample

    def _try_small(self) -> None:
        campaign, reduction = self._solved, self._reduction
        while self._goes_on(campaign, len(self._small)):
            spend(0)
            instance, none_undecided = self._small[campaign.done], campaign.unknown == 0
            campaign.record(instance, try_instance(reduction, instance), is_planted=False)
            if campaign.counterexample:
                # Only one order of each list was tried, so the claim needs all orders to be alike.
                is_any_order = isinstance(reduction, Reduction) and not depends_on_order(reduction)
                covered = total_covered(reduction.domain, campaign.done)
                none_left_out = covered >= sum(instance.numbers) - 1
                campaign.is_smallest = none_undecided and none_left_out and is_any_order
                campaign.is_shrunk = True

    def _try_round(self) -> None:
        campaign, domain = self._solved, self._reduction.domain
        number, first = divmod(campaign.done - len(self._small), 2 * ROUND)
        instances = planted_round(
            domain, self._size, self._plan.max_target, self._plan.seed, number
        )
        instances = instances[first : first + self._total - campaign.done]
        self._try_all(instances, try_instance, campaign, self._total)

    def _probe(self) -> None:
        campaign, total = self._probed, 2 * self._plan.instances
        probes = islice(self._probes.aimed_at(self._breaking_points()), campaign.done, total)
        while self._goes_on(campaign, total) and (some := list(islice(probes, 2 * ROUND))):
            self._try_all(some, try_probe, campaign, total)
            self._solved.counterexample = campaign.counterexample

    def _breaking_points(self) -> list[tuple[int, int]]:
        if isinstance(self._reduction, Construction):
            return []
        from verifier.proofs.breaking_points import breaking_points

        limits = self._plan.max_size or AIMED_SIZE, self._plan.given_target or AIMED_TARGET
        return breaking_points(self._reduction, *limits)

    def _try_all(
        self, instances: Sequence[Source | None], method: Method, campaign: Campaign, total: int
    ) -> None:
        batches = [
            Batch(index, method, self._reduction, tuple(instances[start : start + _BATCH_SIZE]))
            for index, start in enumerate(range(0, len(instances), _BATCH_SIZE))
        ]
        with closing(self._in_order(batches)) as results:
            for batch, trials in results:
                for instance, trial in zip(batch.instances, trials, strict=False):
                    if instance is None:
                        campaign.done += 1
                    else:
                        campaign.record(instance, trial, is_planted=True)
                    if campaign.counterexample or not self._goes_on(campaign, total):
                        return
                self._file.save(self.progress)
                report_share(campaign.done / total)

    def _in_order(self, batches: Sequence[Batch]) -> Generator[tuple[Batch, list[Trial]]]:
        """Results in the batches' order, so that they do not depend on who finished first."""
        waiting: dict[int, list[Trial]] = {}
        turn = 0
        with closing(spread(try_batch, batches, self._plan.jobs, self._plan.scheduler)) as results:
            for batch, trials in results:
                waiting[batch.number] = trials
                while turn in waiting:
                    yield batches[turn], waiting.pop(turn)
                    turn += 1

    def _shrink(self) -> None:
        campaign, reduction = self._solved, self._reduction
        found = reduction.domain.source.from_numbers(campaign.counterexample)
        method: Method = try_probe if self._probed.counterexample else try_instance
        failure = method(reduction, found).failure

        def still_fails(each: Source) -> bool:
            return reduction.domain.admits(each) and method(reduction, each).failure == failure

        makers = self._probes.makers if self._probed.counterexample else []
        for smaller in shrink(found, makers, still_fails):
            campaign.counterexample = list(smaller.numbers)
        campaign.is_shrunk = True
