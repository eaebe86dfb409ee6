"""One case of "only if", in words: numbered inequalities, and the sums of them that leave H."""

from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import product

from reductions.support.errors import shorten
from verifier.proofs.lemmas.shops.chains import Chain
from verifier.proofs.lemmas.shops.few_steps import Solved
from verifier.proofs.lemmas.shops.table import Step
from verifier.proofs.lemmas.shops.windows import Edge
from verifier.proofs.moments import ALL, together
from verifier.proofs.symbolic.claims import FALSE, Claim, at_most, less
from verifier.proofs.symbolic.polynomials import simplified
from verifier.proofs.symbolic.terms import ZERO, H, Term, added, m
from verifier.proofs.wording.shops.names import Names, numbered
from verifier.proofs.wording.telling import BREAK, capital, listed


class Derivation:
    def __init__(self, names: Names, case: Solved) -> None:
        pinned, self._gaps = case.pinned, case.gaps
        self._pinned, self._sorting = pinned, pinned.sorting
        self._steps: list[Step] = list(dict.fromkeys(sum(self._sorting.cuts.values(), ())))
        self._total = together(self._sorting.marked(pinned.marks)).total
        loads = self._sorting.loads
        letters = dict(
            zip((x.start for x in self._steps), _lettered("t", self._steps), strict=True)
        )
        if len(loads) == 2:
            own, other = loads if pinned.marks[0] else loads[::-1]
            size, count = Term("V"), Term("n")
            letters |= {own.total: size, other.total: ALL.total - size}
            letters |= {own.number: count, other.number: m - count}
        else:
            letters |= dict(zip((x.total for x in loads), _lettered("V", loads), strict=True))
            letters |= dict(zip((x.number for x in loads), _lettered("n", loads), strict=True))
        self._names = names.with_letters(letters)
        self._load_letters = ["V", "n", *(x.head for key in "Vn" for x in _lettered(key, loads))]
        self._windows = pinned.windows
        self._claims = [*(chain.claim for chain in pinned.chains), *self._windows]
        self._goals = at_most(self._total, H), at_most(H, self._total)

    @cached_property
    def _used(self) -> list[Claim]:
        needed = {claim for goal in self._goals for claim in self._needed(goal, self._claims)}
        # An empty window holds no more than its length only if that is not negative.
        for window in (window for window in self._gaps if window.fits in needed):
            chains = sorted((x.claim for x in self._pinned.chains), key=lambda x: x not in needed)
            needed.update(self._needed(window.fits, chains, window.cases))
        return [claim for claim in self._claims if claim in needed]

    def _needed(self, goal: Claim, claims: Sequence[Claim], *given: Claim) -> list[Claim]:
        kept = list(claims)
        for claim in reversed(claims):
            if self._sorting.show(goal, [*given, *(fewer := [x for x in kept if x != claim])]):
                kept = fewer
        return kept

    @property
    def outline(self) -> tuple[str, ...]:
        """Two cases that share it have the same reasoning."""
        return *map(self._inequality, self._used), self._names(self._total)

    def in_full(self) -> Iterator[str]:
        yield from self._starts()
        yield BREAK
        yield from self._kinds()
        yield from (self._window(x) for x in self._used if x in self._windows)
        yield BREAK
        for goal in self._goals:
            yield from self._conclusion(goal)
        yield f"Hence {self._names(self._total)} = H."

    def like(self, case: int) -> Iterator[str]:
        names, cuts = self._names, self._sorting.cuts
        places = listed([self._place(task) for task in cuts])
        starts = listed([f"{names(x.start)} the start of {names.step(x)}" for x in self._steps])
        yield (
            f"With {starts}, and with the items {places}, the same inequalities hold as in "
            f"case {case}."
        )

    def _inequality(self, claim: Claim) -> str:
        if (window := self._windows.get(claim)) is None:
            return self._names.relation(self._solved_for_start(claim))
        fits = self._names.relation(window.fits)
        return (
            fits if claim == window.fits else f"{fits} unless {self._names(window.load.total)} = 0"
        )

    def _solved_for_start(self, claim: Claim) -> Claim:
        chain = next(each for each in self._pinned.chains if each.claim == claim)
        return at_most(chain.steps[0].start, chain.limit - chain.length) if chain.limit else claim

    def _numbered(self, claim: Claim) -> str:
        return f"we get ({self._used.index(claim) + 1}): {self._inequality(claim)}."

    def _starts(self) -> Iterator[str]:
        names = self._names
        starts = [f"{names.step(step)} start at {names(step.start)}" for step in self._steps]
        yield f"Let {', and '.join(starts)}."
        for chain in self._pinned.chains:
            if chain.claim in self._used:
                yield f"{capital(self._chain(chain))}, so {self._numbered(chain.claim)}"

    def _chain(self, chain: Chain) -> str:
        names, (first, *later), (*earlier, last) = self._names, chain.steps, chain.steps
        if chain.limit:
            ending = f"{last.job.name} has to end by {names.limit(last.job, chain.limit)}"
            follow = f" and is followed by {self._lasting(later)}" if later else ""
            return f"{names.step(first)} takes {names(first.time)}{follow}. {capital(ending)}"
        said = [f"{names.step(last)} comes after {self._lasting(earlier)}"] if earlier else []
        if chain.release and (not earlier or names(chain.release) != "0"):
            said.append(f"{first.job.name} is released at {names(chain.release)}")
        return ", and ".join(said)

    def _lasting(self, steps: Sequence[Step]) -> str:
        length = self._names(added([step.time for step in steps]))
        verb = "together take" if steps[1:] else "takes"
        return f"{self._names.steps(steps)}, which {verb} {length}"

    def _kinds(self) -> Iterator[str]:
        names, sorting = self._names, self._sorting
        used = (self._windows[claim].fits for claim in self._used if claim in self._windows)
        are_counted = any(x.head == "number" for y in used for z in y.terms for x in z.walk())
        pairs = list(zip(sorting.kinds, sorting.loads, strict=True))
        if len(pairs) == 2:
            kind, _ = pairs[self._pinned.marks.index(True)]
            count = ", and n <= V their number" if are_counted else ""
            yield f"Let V be the total size of the items that run {self._where(kind)}{count}."
            return
        yield f"The items fall into {len(pairs)} sets."
        for number, (kind, _) in enumerate(pairs, 1):
            yield f"Set {number} runs {self._where(kind)}."
        totals, counts = (listed([names(load[k]) for load in sorting.loads]) for k in (1, 0))
        yield f"Let {totals} be their total sizes, which add up to {names(ALL.total)}."
        yield from [f"Let {counts} be their numbers."] if are_counted else []

    def _where(self, kind: tuple[int, ...]) -> str:
        places = []
        for task in self._sorting.cuts:
            sides = [
                f"after {self._names.step(one)}"
                if other is task
                else f"before {self._names.step(other)}"
                for one, other in self._sorting.sides(kind)
                if task in (one, other)
            ]
            places.append(f"{' and '.join(sides)} {self._place(task)}")
        return ", and ".join(places)

    def _place(self, task: Step) -> str:
        shop, said = self._names.shop, f"on machine {task.machine}"
        if len(shop.items) > 1:
            name = shorten(task.job.family.name or "", 30)
            said += f" with their {f'job {name}' if name else 'unnamed job'}"
        alike = [each for each in shop.route(task.job) if each.machine == task.machine]
        return said + (f" in their step {task.number}" if alike[1:] else "")

    def _window(self, claim: Claim) -> str:
        names, window = self._names, self._windows[claim]
        kinds = [str(k) for k, mark in enumerate(window.marks, 1) if mark]
        whom = f"the items of set{'s' if kinds[1:] else ''} {listed(kinds)}"
        if len(window.marks) == 2:
            called = {self._pinned.marks: "the items counted in V", (True, True): "all the items"}
            whom = called.get(window.marks, "the other items")
        low, high = map(names, window.ends)
        reasons = [self._margin(window.low, is_low=True), self._margin(window.high, is_low=False)]
        because = f", as {' and '.join(filter(None, reasons))}" if any(reasons) else ""
        return (
            f"{capital(self._place(window.task))}, {whom} run between {low} and {high}{because}. "
            f"So {self._numbered(claim)}{self._if_empty(claim)}"
        )

    def _if_empty(self, claim: Claim) -> str:
        """Without items, nothing shows that the window's ends are in order."""
        window = self._windows[claim]
        if claim != window.fits or window not in self._gaps:
            return ""
        chains = [x for x in self._used if x not in self._windows]
        cited = [f"({self._used.index(x) + 1})" for x in self._needed(claim, chains, window.cases)]
        return f" If there are no such items, that follows from {listed(cited)}." if cited else ""

    def _margin(self, edge: Edge, *, is_low: bool) -> str:
        if not edge.between:
            return ""
        time, moment = self._names(edge.margin), self._names(edge.moment)
        work = f"spend at least {time} on their {numbered(edge.between)}"
        return (
            f"they first {work}, from {moment} on" if is_low else f"they then {work}, by {moment}"
        )

    def _conclusion(self, goal: Claim) -> Iterator[str]:
        """Each window that may be empty gives two cases."""
        names, needed = self._names, self._needed(goal, self._used)
        doubtful = [self._windows[x] for x in needed if x in self._windows and x.kind == "or"]
        for empties in product((False, True), repeat=len(doubtful)):
            claims = {x: x for x in needed if x.kind != "or"}
            given, conditions = [], []
            for window, is_empty in zip(doubtful, empties, strict=True):
                empty, filled = window.cases.parts
                given += [empty] if is_empty else [less(ZERO, window.load.total), filled.parts[0]]
                claims |= {} if is_empty else {window.fits: window.cases}
                conditions.append(f"{names(window.load.total)} {'=' if is_empty else '>'} 0")
            used = self._needed(goal, list(claims), *given)
            numbers = sorted(self._used.index(claims[x]) + 1 for x in used)
            said = self._sum(goal, used, listed([f"({k})" for k in numbers]) if used else "", given)
            yield f"If {listed(conditions)}, then {said}" if conditions else capital(said)

    def _sum(self, goal: Claim, used: Sequence[Claim], cited: str, given: Sequence[Claim]) -> str:
        names, show = self._names, self._sorting.show
        aim = f"{names(self._total)} {'<=' if goal == self._goals[0] else '>='} H"
        if not used:
            return f"{aim}."
        gap = simplified(added([claim.terms[1] - claim.terms[0] for claim in used]))
        total = at_most(ZERO, gap)
        if gap.has(*(step.start.head for step in self._steps)) or not show(goal, [total, *given]):
            return f"from {cited} it follows that {aim}."
        gives = f"adding {cited} gives" if used[1:] else f"{cited} says that"
        if names.plain(gap) == names.plain(goal.terms[1] - goal.terms[0]):
            return f"{gives} {aim}."
        said = f"{gives} {self._balanced(gap)}."
        ending = "that cannot be" if show(FALSE, [total, *given]) else aim
        if reduced := self._less_all(gap):
            return f"{said} {reduced} As the total sizes are whole numbers from 0 up, {ending}."
        return f"{said} As {self._sizes}, {ending}."

    def _less_all(self, gap: Term) -> str:
        """The same inequality, with the sum of all the sets taken off if it is no longer so."""
        names, loads = self._names, self._sorting.loads
        if len(loads) == 2:
            return ""
        everything = added([load.total for load in loads])
        nothing = everything - ALL.total
        text = min((self._balanced(x) for x in (gap + nothing, gap - nothing)), key=len)
        if len(text) > len(self._balanced(gap)):
            return ""
        return f"With {names(everything)} = {names(ALL.total)}, that means {text}."

    @property
    def _sizes(self) -> str:
        """All that is known of the loads."""
        names, loads = self._names, self._sorting.loads
        whole = "2*H" if names.shop.reduction.totals == "any" else "H"
        if len(loads) == 2:
            return f"V and {whole} are whole numbers"
        return f"the total sizes are whole numbers from 0 up that add up to {names(ALL.total)}"

    def _balanced(self, gap: Term) -> str:
        """That it is not negative, with the items' loads on the left."""
        names, plain = self._names, self._names.plain(gap)
        rest = simplified(plain.replaced(dict.fromkeys(self._load_letters, ZERO)))
        loads = simplified(plain - rest)
        if loads == ZERO:
            return f"0 <= {names(rest)}"
        if names(loads).startswith("-"):
            return f"{names(-loads)} <= {names(rest)}"
        return f"{names(loads)} >= {names(-rest)}"


def _lettered(letter: str, things: Sequence[object]) -> list[Term]:
    return [Term(f"{letter}{k}" if things[1:] else letter) for k in range(1, len(things) + 1)]
