"""The schedule that a solution gives, in words."""

from collections.abc import Iterator, Mapping
from itertools import pairwise, product

from verifier.proofs.lemmas.shops.blocks import Block, Layout
from verifier.proofs.lemmas.shops.few_steps import HALVED
from verifier.proofs.moments import ALL, HALVES, Load
from verifier.proofs.symbolic.claims import Claim, at_most
from verifier.proofs.symbolic.terms import ONE, H, Term, m
from verifier.proofs.wording.shops.names import Names
from verifier.proofs.wording.telling import BREAK, capital, listed

_HALVES = dict(zip(HALVES, ("the chosen items", "the other items"), strict=True))
_COUNT = Term("n")


class Timetable:
    def __init__(self, names: Names, layout: Layout, groups: Mapping[Load, str] = _HALVES) -> None:
        one, other = HALVES
        totals = {one.total: H, other.total: ALL.total - H}
        self._names = names.with_letters(totals | {one.number: _COUNT, other.number: m - _COUNT})
        self._shop, self._layout, self._groups = names.shop, layout, groups

    def of_halves(self) -> Iterator[str]:
        if any(self._names.plain(self._layout.end(x)).has("n") for x in self._layout.starts):
            solved, others = self._shop.question.accepts(HALVES[0]), HALVES[1].number
            if self._shop.show(at_most(ONE, others), solved, loads=[HALVED]):
                total = self._names(ALL.total)
                yield f"Let n be their number. As 0 < H < {total}, we have 1 <= n <= m - 1."
            else:
                yield "Let n be their number, so that 1 <= n <= m."
        yield from self.machines()
        yield BREAK
        yield from self.jobs()
        yield from self._limits()

    def machines(self) -> Iterator[str]:
        names, layout = self._names, self._layout
        for machine in sorted({block.step.machine for block in layout.starts}):
            runs = [
                f"{self._called(block)} from {names(start)} to {names(layout.end(block))}"
                for block, start in layout.starts.items()
                if block.step.machine == machine
            ]
            yield f"On machine {machine}, run {', then '.join(runs)}."

    def _called(self, block: Block) -> str:
        if block.group is None:
            return self._names.step(block.step)
        route = self._shop.route(block.step.job)
        alike = [task for task in route if task.machine == block.step.machine]
        return (f"step {block.step.number} of " if alike[1:] else "") + self._items(block)

    def _items(self, block: Block) -> str:
        assert block.group is not None
        return self._names.of_items(block.step.job, self._groups[block.group])

    def jobs(self) -> Iterator[str]:
        """That nothing overlaps, or starts too soon."""
        layout, overlaps = self._layout, dict[str, list[str]]()
        pairs = [
            pair
            for job, group in product(self._shop.items, self._groups)
            for pair in pairwise(x for x in layout.starts if (x.step.job, x.group) == (job, group))
        ]
        for first, second in pairs:
            if layout.lags[first, second].quick:
                overlaps.setdefault(self._overlap(first, second), []).append(self._items(first))
        reasons = self._unless_evident(*layout.waits)
        released = ", and none starts before its release" if self._has_releases else ""
        jobs = listed([job.name for job in self._shop.enforcers]) if overlaps else "any job"
        opening = "No"
        if pairs and not overlaps:
            yield "Items that run together start on a machine only when all have left the last."
            opening = "So no"
        yield (
            f"{f'As {listed(reasons)}, no' if reasons else opening} two steps overlap on a machine "
            f"or in {jobs}{released}."
        )
        if overlaps:
            yield "Keep the items of a group in one order on all machines."
            yield from (
                f"Taken as {'blocks' if groups[1:] else 'a block'}, {listed(groups)} {said}"
                for said, groups in overlaps.items()
            )
            if sum(map(len, overlaps.values())) < len(pairs):
                yield "Elsewhere, a group starts a step only when it has ended the one before."

    @property
    def _has_releases(self) -> bool:
        return "r" in self._shop.reduction.outline.given

    def _overlap(self, first: Block, second: Block) -> str:
        names, lag = self._names, self._layout.lags[first, second]
        assert lag.quick is not None
        slow = second.step if lag.quick is first.step else first.step
        longest = f"{names(lag.quick.time)}"
        longest += f" <= {names(lag.longest)}" if lag.quick.time.has("h") else ""
        quicker = names.relation(at_most(lag.quick.time, slow.time))
        quicker = "" if lag.quick.time == slow.time else f", as {quicker}"
        verb, where = ("start", "in front of") if lag.quick is first.step else ("end", "behind")
        return (
            f"{verb} step {second.step.number} at least "
            f"{names(lag.longest)} after they {verb} step {first.step.number}. An item takes "
            f"{longest} for step {lag.quick.number}, and each item {where} it takes no longer for "
            f"that than for step {slow.number}{quicker}. So its step "
            f"{first.step.number} has ended when its step {second.step.number} starts."
        )

    def _unless_evident(self, *claims: Claim) -> list[str]:
        """Each as 0 <= a sum, unless all the terms of that are plainly not negative."""
        gaps = (self._names.plain(claim.terms[1] - claim.terms[0]) for claim in claims)
        doubtful = (gap for gap in gaps if any(part.head == "negate" for part in gap.walk()))
        return list(dict.fromkeys(f"{self._names(gap)} >= 0" for gap in doubtful))

    def _limits(self) -> Iterator[str]:
        names, layout = self._names, self._layout
        last = {(block.step.job, block.group): block for block in layout.starts}
        for (job, group), block in last.items():
            end, said = layout.end(block), []
            for limit in self._shop.limits(job):
                reason = "".join(f", as {x}" for x in self._unless_evident(at_most(end, limit)))
                said.append(f"{names.kept(job, limit, end)}{reason}")
            subject = f"{self._items(block)} end" if group else f"{job.name} ends"
            yield f"{capital(subject)} at {names(end)}, which is {' and '.join(said)}."
