"""The steps that apply a lemma about shops to a table and its checks."""

from collections.abc import Iterator, Sequence

from verifier.coq.checks import Checks
from verifier.coq.script import block, listed, members, sum_law, written
from verifier.coq.shop_statement import ShopStatement, route_of, step_of
from verifier.proofs.lemmas.shops.blocks import Block, Layout
from verifier.proofs.lemmas.shops.few_steps import Cases, Impossible, Solved, Split
from verifier.proofs.lemmas.shops.method import ByFewSteps, ByLaps
from verifier.proofs.lemmas.shops.table import Step
from verifier.proofs.lemmas.shops.windows import Sorting, Window
from verifier.proofs.moments import HALVES, Load, load_of
from verifier.proofs.setting import Shown
from verifier.proofs.symbolic.claims import FALSE, Claim, either, every
from verifier.proofs.symbolic.terms import Term, substituted
from verifier.proofs.table import Job

_ITEM = "intros x ?%(among _ _ _ fit)"


class InShop:
    """`files` are the lemmas that it needs."""

    def __init__(
        self, evidence: ByFewSteps | ByLaps, statement: ShopStatement, checks: Checks
    ) -> None:
        self._evidence, self._statement, self._checks = evidence, statement, checks
        self._shop = evidence.table
        names = ["Timetables", "Blocks", "Windows", *(["Laps"] if self._shop.are_laps else [])]
        self.files = [f"lemmas/shops/{name}" for name in names]

    def steps(self) -> list[str]:
        evidence = self._evidence
        if isinstance(evidence, ByLaps):
            forward, backward = self._in_rounds(evidence), self._in_gaps(evidence)
        else:
            forward, backward = self._by_blocks(evidence), self._by_cases(evidence)
        return [*self._opening(), "split.", block(*forward), block(*backward)]

    def _gather(self, shown: Shown, opening: str = "") -> str:
        """For a goal whose parts are all among those that were shown."""
        return block(f"{opening} unpack.\n{self._checks.have(shown)}\ngather.".lstrip())

    def _opening(self) -> Iterator[str]:
        shop, statement = self._shop, self._statement
        yield f"pose (is_open := {written(shop.is_open)})."
        yield f"pose (in_time := {statement.objective}_within (threshold {statement.given}))."
        yield f"pose (others := {listed([statement.job(job) for job in shop.enforcers])})."
        for job in shop.items:
            yield from self._family(job)
        families = listed([statement.jobs_of(job) for job in shop.items])
        rows = listed([statement.jobs_of(row) for row in shop.rows])
        marks = listed([row in shop.items for row in shop.rows])
        yield f"pose (families := {families})."
        yield (
            "refine (iff_trans (B := some_schedule is_open (concat families ++ others) in_time) _\n"
            f"  (rows_apart _ _ {marks} {rows} eq_refl))."
        )

    def _given(self, job: Job) -> str:
        return f"shop{self._shop.items.index(job) + 1}"

    def _family(self, job: Job) -> Iterator[str]:
        route, xs, given = self._shop.route(job), load_of(Term("xs")), self._given(job)
        proofs = [f"constructor. refine {_each(['(conj _ _)'] * len(route))}."]
        for task in route:
            yield (
                f"pose ({_name(task)} := Build_task {task.machine} (fun x => {task.takes})"
                f" (fun xs => {task.lasts(xs)}))."
            )
            unfold = f"intros xs. cbn [takes lasts {_name(task)}]."
            proofs.append(block(f"{unfold} {sum_law(task.time)}"))
            proofs.append(self._checks.block(self._evidence.signs[task], f"{_ITEM}."))
        tasks = listed([_name(task) for task in route])
        yield f"assert (tasks_of_{given} : all_tasks items {tasks})."
        yield block(*proofs)
        yield (
            f"pose ({given} := Build_shop is_open in_time 1 items"
            f" (fun x => {self._statement.job(job)} (size x))\n"
            f"  {tasks} others fit (fun _ => eq_refl) tasks_of_{given})."
        )

    def _plan(self, layout: Layout, job: Job, group: Load) -> str:
        starts = ((task, layout.starts[Block(task, group)]) for task in self._shop.route(job))
        return listed([f"({_name(task)}, {start})" for task, start in starts])

    def _serves(self, shown: Shown, opening: str = "") -> str:
        return self._gather(shown, f"{opening} split; [reflexivity|]. {_ITEM} ahead behind ?.")

    def _by_blocks(self, evidence: ByFewSteps) -> Iterator[str]:
        shop, (layout, is_sound, serves) = self._shop, evidence.plan
        yield "intros (one & other & perm & ?). rewrite <- (app_nil_r other) in perm."
        yield "pose proof (loads_of_parts _ _ [one; other] fit perm)."
        yield "pose proof (is_counted one). pose proof (is_counted other). unpack."
        yield self._checks.have(is_sound)
        for job in shop.items:
            groups = [f"({x.total.parts[0]}, {self._plan(layout, job, x)})" for x in HALVES]
            blocks = f"@in_blocks {self._given(job)} {listed(groups)} perm {_each('__')}"
            yield f"unshelve epose proof ({blocks}) as blocks_of_{self._given(job)}."
            yield from (self._serves(serves[job, half]) for half in HALVES)
        blocks = "".join(f"(Forall2_cons _ _ blocks_of_{self._given(x)} " for x in shop.items)
        blocks += "(Forall2_nil _)" + ")" * len(shop.items)
        fixed = listed([_visits(shop.route(job), layout) for job in shop.enforcers])
        yield f"refine (by_blocks is_open in_time families _ others {fixed}\n  {blocks} _ _)."
        yield "{ repeat apply Forall2_cons; [gather.. | apply Forall2_nil]. }"
        yield "{ gather. }"

    def _by_cases(self, evidence: ByFewSteps) -> Iterator[str]:
        shop = self._shop
        starts = (" ".join(str(step.start) for step in shop.route(job)) for job in shop.enforcers)
        names = "".join(f"{each} ? " for each in starts)
        besides = "".join(f"beside_{self._given(job)} & " for job in shop.items)
        yield f"apply by_cases. intros {names}? ({besides}_). unpack."
        yield from self._case(evidence.cases)

    def _case(self, case: Cases) -> Iterator[str]:
        if isinstance(case, Impossible):
            yield f"exfalso. {self._checks.discharge(case.shown)}"
        elif isinstance(case, Split):
            yield f"assert ({_apart(*case.turn)}) as [|] by assumption."
            yield from (block(*self._case(each)) for each in (case.first, case.second))
        else:
            yield from self._solved(case)

    def _solved(self, case: Solved) -> Iterator[str]:
        sorting, marks, shown, _, _ = case.pinned
        yield from map(self._checks.have, case.chains)
        kinds = [every(*(a.precedes(b) for a, b in sorting.sides(kind))) for kind in sorting.kinds]
        parts = members("part", len(kinds))
        tests = [f"(fun visits => {kind.mapped(self._of_visits)})" for kind in kinds]
        given = self._given(sorting.job)
        yield f"destruct (@cut_up {given} _ {listed(tests)} beside_{given})"
        yield "  as (parts & count & perm & sorted)."
        yield block(*self._cover(sorting, kinds))
        yield f"destruct parts as {parts}; try discriminate count."
        yield "pose proof (loads_of_parts _ _ _ fit perm). unpack."
        for window, inside in case.inside.items():
            yield f"assert ({window.cases})."
            yield block(*self._window(window, inside))
        yield from map(self._checks.have, case.gaps.values())
        yield f"assert ({shown.goal}) as [low high]."
        yield block(self._checks.discharge(shown))
        yield f"apply (subset_of_parts {listed(marks)} _ _ _ perm)."
        yield "exact (Rle_antisym _ _ low high)."

    def _of_visits(self, term: Term) -> Term:
        names: dict[Term, Term] = {}
        for task in self._shop.tasks:
            visit = f"(nth {task.number - 1} visits nowhere)"
            names |= {task.start: Term(f"start {visit}"), task.end: Term(f"finish {visit}")}
        return substituted(term, names)

    def _any_item(self, job: Job) -> str:
        return f"{_ITEM} {' '.join(str(task.start) for task in self._shop.route(job))} ? ?"

    def _cover(self, sorting: Sorting, kinds: Sequence[Claim]) -> Iterator[str]:
        yield f"{self._any_item(sorting.job)}. unpack."
        sides = every(*(_apart(task, x) for task, steps in sorting.cuts.items() for x in steps))
        yield f"assert (sides : {sides}) by (repeat split; assumption)."
        yield f"change ({either(*kinds, FALSE)}). clear - sides. tauto."

    def _window(self, window: Window, inside: Sequence[Shown]) -> Iterator[str]:
        low, high = (end.tight for end in window.ends)
        yield (
            f"refine (window sorted {listed(window.marks)} {window.task.number - 1}"
            f" {_name(window.task)} {low} {high} eq_refl {_each('_' * len(inside))})."
        )
        yield from (
            self._checks.block(each, f"{self._any_item(window.task.job)} ?.") for each in inside
        )

    @property
    def _laps(self) -> str:
        (job,) = self._shop.enforcers
        lap = route_of(self._shop.steps)
        return f"shop1 ({self._statement.job(job)}) {lap} m H eq_refl eq_refl eq_refl"

    def _in_rounds(self, evidence: ByLaps) -> Iterator[str]:
        rounds = evidence.rounds
        yield (
            f"refine (@in_rounds {self._laps} _ _\n"
            f"  (fun k => {self._plan(rounds.round, self._shop.items[0], HALVES[0])})\n"
            f"  (fun k => {_visits(self._shop.steps, rounds.round)}) (fun _ => eq_refl) _ _ _);"
            " [lra | known | | |]."
        )
        yield self._serves(rounds.serves, "intros k one ?.")
        yield self._gather(rounds.is_sound, "intros k one ?.")
        yield self._gather(rounds.in_turn, "intros k one l other ? ? ?.")

    def _in_gaps(self, evidence: ByLaps) -> Iterator[str]:
        gaps, steps = evidence.gaps, self._shop.steps
        place = gaps.step.number
        cut = route_of(steps[: place - 1]), step_of(gaps.step), route_of(steps[place:])
        yield (
            f"refine (@in_gaps {self._laps} _ _ _\n  {' '.join(cut)} {gaps.task.number - 1}"
            f" {_name(gaps.task)} {gaps.low.tight} {gaps.high.tight} {gaps.limit.tight}"
            " eq_refl eq_refl eq_refl _ _ _ _); [known | known | known | | | |]."
        )
        any_item = f"{self._any_item(gaps.task.job)}."
        openings = "intros C ? ?.", any_item, "intros one ?.", "intros one other ? ?."
        yield from map(self._checks.block, gaps.shown, openings)


def _name(task: Step) -> str:
    return f"task_{task.start}"


def _each(proofs: Sequence[str]) -> str:
    return "".join(f"(conj {proof} " for proof in proofs) + "I" + ")" * len(proofs)


def _apart(one: Step, other: Step) -> Claim:
    return either(one.precedes(other), other.precedes(one))


def _visits(steps: Sequence[Step], layout: Layout) -> str:
    return listed(
        [f"Build_visit {step_of(step)} {layout.starts[Block(step)].tight}" for step in steps]
    )
