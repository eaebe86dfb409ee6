"""What a proof calls a shop's steps and limits, and how it writes an inequality."""

from collections.abc import Mapping, Sequence
from itertools import groupby

from reductions.support.errors import shorten
from verifier.proofs.lemmas.shops.table import Shop, Step
from verifier.proofs.symbolic.claims import Claim
from verifier.proofs.symbolic.polynomials import simplified
from verifier.proofs.symbolic.terms import Term, substituted
from verifier.proofs.table import Job
from verifier.proofs.wording.limits import kept, limits
from verifier.proofs.wording.reader import Reader
from verifier.proofs.wording.telling import listed


class Names:
    """`letters` has what is written for some of the arithmetic's unknowns."""

    def __init__(
        self, shop: Shop, read: Reader | None = None, letters: Mapping[Term, Term] | None = None
    ) -> None:
        self.shop, self.read, self._letters = shop, read or Reader(shop), letters or {}

    def with_letters(self, letters: Mapping[Term, Term]) -> "Names":
        return Names(self.shop, self.read, {**self._letters, **letters})

    def __call__(self, term: Term) -> str:
        return self.read(substituted(term, self._letters))

    def plain(self, term: Term) -> Term:
        return simplified(self.read.ways(substituted(term, self._letters))[-1])

    def relation(self, claim: Claim) -> str:
        return self.read.relation(claim.mapped(lambda term: substituted(term, self._letters)))

    def step(self, step: Step) -> str:
        return self.steps([step])

    def steps(self, steps: Sequence[Step]) -> str:
        """Those of one job that stand together are named together."""
        runs = groupby(steps, key=lambda step: step.job)
        return listed([self._of_one_job(list(run)) for _, run in runs])

    def _of_one_job(self, steps: Sequence[Step]) -> str:
        job = steps[0].job
        return job.name if len(self.shop.route(job)) == 1 else f"{numbered(steps)} of {job.name}"

    def of_items(self, job: Job, items: str) -> str:
        """Where an item has several jobs, which of them is meant."""
        if len(self.shop.items) == 1:
            return items
        name = shorten(job.family.name or "", 30)
        return f"the {f'jobs {name}' if name else 'unnamed jobs'} of {items}"

    def limit(self, job: Job, moment: Term) -> str:
        place = self.shop.limits(job).index(moment)
        return limits(self.shop, job, self.read)[place][1]

    def kept(self, job: Job, moment: Term, end: Term) -> str:
        """What an end is that was shown to keep this limit."""
        return kept(self.read, substituted(end, self._letters), moment, self.limit(job, moment))


def numbered(steps: Sequence[Step]) -> str:
    return f"step{'s' if steps[1:] else ''} {listed([str(step.number) for step in steps])}"
