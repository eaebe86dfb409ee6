"""Why every schedule gives a solution, in words: each order of the enforcers' steps in turn."""

from collections.abc import Iterator, Sequence

from verifier.proofs.lemmas.shops.chains import Turn
from verifier.proofs.lemmas.shops.few_steps import Cases, Impossible, Split
from verifier.proofs.lemmas.shops.table import Step
from verifier.proofs.wording.shops.names import Names
from verifier.proofs.wording.shops.windows import Derivation
from verifier.proofs.wording.telling import BREAK, capital


def in_cases(names: Names, cases: Cases) -> Iterator[str]:
    yield from _Teller(names).told(cases, [], [])
    yield from [BREAK] if isinstance(cases, Split) else []


class _Teller:
    def __init__(self, names: Names) -> None:
        self._names, self._count = names, 0
        # The first case that had these inequalities.
        self._earlier: dict[tuple[str, ...], int] = {}

    def told(self, case: Cases, turns: Sequence[Turn], forced: Sequence[str]) -> Iterator[str]:
        """The case supposes the `turns`, from which the `forced` sentences follow."""
        if isinstance(case, Split):
            sides = (case.turn, case.first), (case.turn[::-1], case.second)
            for (turn, one), (opposite, other) in (sides, sides[::-1]):
                if isinstance(one, Impossible):
                    said = f"Suppose that {self._turns([turn])}. {self._too_long(one)}"
                    said += f" So {self._turns([opposite])}."
                    yield from () if turns else (said, BREAK)
                    yield from self.told(other, turns, [*forced, said] if turns else [])
                    return
            if not turns:
                yield "Steps on one machine, or of one job, run in turn. Consider each order."
            for turn, each in sides:
                yield from self.told(each, [*turns, turn], forced)
            return
        if turns:
            self._count += 1
            yield from (BREAK, f"Case {self._count}: {self._turns(turns)}.", *forced)
        if isinstance(case, Impossible):
            yield f"{self._too_long(case)} So this cannot be."
            return
        derivation = Derivation(self._names, case)
        first = self._earlier.setdefault(derivation.outline, self._count)
        yield from derivation.in_full() if first == self._count else derivation.like(first)

    def _turns(self, turns: Sequence[Turn]) -> str:
        """Those that follow from the others are left out."""
        implied = {(a, d) for a, b in turns for c, d in turns if b is c}
        kept = [turn for turn in turns if turn not in implied]
        rows: list[list[Step]] = []
        for one, other in sorted(kept, key=lambda x: sum(x[0] is b for _, b in (*turns, *implied))):
            if rows and rows[-1][-1] is one:
                rows[-1].append(other)
            else:
                rows.append([one, other])
        names = self._names
        return ", and ".join(
            f"{names.steps(row)} run in this order"
            if row[2:]
            else f"{names.step(row[0])} comes before {names.step(row[1])}"
            for row in rows
        )

    def _too_long(self, case: Impossible) -> str:
        names, chain = self._names, case.chain
        assert chain.release is not None
        assert chain.limit is not None
        end, job = chain.claim.terms[0], chain.steps[-1].job
        runs = "run in this order" if chain.turns else "runs"
        return (
            f"Then {names.steps(chain.steps)} {runs}, from {names(chain.release)} at the earliest. "
            f"{capital(job.name)} ends at {names(end)} or later. That is after "
            f"{names.limit(job, chain.limit)}, by {names(end - chain.limit)} > 0."
        )
