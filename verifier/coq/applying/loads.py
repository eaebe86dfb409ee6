"""The steps that apply a lemma about loads to a table and its checks."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from verifier.coq.checks import Checks
from verifier.coq.script import block, listed, members, written
from verifier.coq.statement import Statement
from verifier.proofs.lemmas.loads.few_enforcers import Forced, Plan, Run, count_of
from verifier.proofs.lemmas.loads.method import ByFewEnforcers, ByRow
from verifier.proofs.lemmas.loads.runs import c, e
from verifier.proofs.moments import load_of
from verifier.proofs.symbolic.claims import TRUE
from verifier.proofs.symbolic.terms import Term, call, t
from verifier.proofs.table import Job

_NO_JOB = "(fun _ => Build_job id 0 0 0 None)"


class ByLoads:
    """`files` are the lemmas that it needs."""

    def __init__(
        self, evidence: ByFewEnforcers | ByRow, statement: Statement, checks: Checks
    ) -> None:
        self._evidence, self._statement = evidence, statement
        self._runs, self._table, self._checks = evidence.runs, evidence.table, checks
        last = "RowOfEnforcers" if isinstance(evidence, ByRow) else "FewEnforcers"
        self.files = [f"lemmas/loads/{name}" for name in ("Slots", last)]

    def steps(self) -> list[str]:
        evidence = self._evidence
        if isinstance(evidence, ByRow):
            return [*self._opening(self._row_enforcer(evidence)), *self._row(evidence)]
        return [*self._opening(self._few_enforcer()), *self._few(evidence)]

    @property
    def _rows(self) -> str:
        rows = (
            f"Each {self._item_job(row)}" if row.family.each else f"These ({self._listed(row)})"
            for row in self._table.rows
        )
        return listed(rows)

    def _listed(self, row: Job) -> str:
        """A few enforcers are taken one by one."""
        if isinstance(self._evidence, ByRow) or "count" not in row.stated:
            return self._statement.jobs_of(row)
        indices = listed(range(1, count_of(row.count) + 1))
        return f"map ({self._statement.family(row)}) {indices}"

    def _item_job(self, row: Job) -> str:
        return f"(fun x => {self._statement.family(row)} {self._statement.of_item})"

    def _opening(self, enforcer_at: str) -> Iterator[str]:
        """What holds of any run of the items."""
        table, runs, statement = self._table, self._runs, self._statement
        fields = {"d": call("due", Term("j")), "w": call("weight", Term("j"))}
        term = table.term_of(replace(table.rows[0], stated=fields), Term("C"))
        families = listed(map(self._item_job, table.items))
        yield (
            f"pose (given := Build_problem {statement.may_wait} {written(table.measure.is_sum)}"
            f" (fun j C => {term})\n  (threshold {statement.given}) {table.question.least_size}"
            f" items {len(table.items)}\n  (fun f => nth f {families} {_NO_JOB})"
            f"\n  {enforcer_at})."
        )
        summary = runs.summary.invariant(t, e, c, *(kind.load_in(Term("s")) for kind in runs.kinds))
        yield f"pose (summary := fun (t e c : R) (s : slot) =>\n  {summary})."
        load, indices = load_of(Term("xs")), range(len(table.items))
        results = _by_family(run.invariant(t, e, c, load) for run in runs.results)
        yield f"pose (result := fun f (t e c : R) (xs : list item) =>\n  {results})."
        safe = _by_family(runs.safe(family, e, load) for family in indices)
        yield f"pose (safe := fun f (e : R) (xs : list item) =>\n  {safe})."
        yield "assert (summarises summary)."
        cases = [self._checks.block(runs.summary.base, "intros t."), *map(self._item_step, indices)]
        yield block("split; [|each_in_turn].", *cases)
        for family, (run, safety) in enumerate(
            zip(runs.results, self._evidence.safety, strict=True)
        ):
            yield f"assert (delivers result safe {family})."
            steps = self._checks.block(run.steps[0]), self._checks.block(safety, "intros ?.")
            step = "\n".join(["intros x xs t e c ? ? ? ? ?. split.", *steps])
            yield block(f"split.\n{self._checks.block(run.base, 'intros t.')}\n{block(step)}")

    def _item_step(self, family: int) -> str:
        runs = self._runs
        lines = ["intros x s t start e c ? ? ? loads ? ? ?."]
        for kind in runs.kinds:
            ledger = kind.load_in(Term("s")).total.parts[0]
            lines.append(f"pose proof (loads {ledger.parts[0]}%nat {ledger.parts[1]}).")
        if (test := runs.is_early(family)) != TRUE:
            lines.append(f"assert (({test}) \\/ ({test.opposite})) as [|] by one_or_other.")
        for kind, step in zip(runs.kinds, runs.summary.steps, strict=True):
            if kind.family == family:
                lines.append(
                    self._checks.block(step, f"exists {written(kind.is_early is not False)}.")
                )
        return block(*lines)

    def _few_enforcer(self) -> str:
        return f"(fun n => nth (pred n) (map Some (others_of {self._rows})) None)"

    def _few(self, evidence: ByFewEnforcers) -> Iterator[str]:
        enforcers, changes = len(evidence.method.enforcers), evidence.method.enforcers.count(None)
        machines = f"machines {self._statement.given}"
        yield f"assert (counts : {evidence.counts.goal})."
        yield block(self._checks.discharge(evidence.counts))
        yield f"decompose [and] counts. assert (machines_are : {machines} = INR (S {changes}))."
        yield f"{{ transitivity {changes + 1}; [assumption | simpl; lra]. }}"
        yield "rewrite machines_are."
        yield "unfold Statement.jobs."
        for row in self._table.others:
            if "count" in row.stated:
                jobs, count = self._statement.jobs_of(row), count_of(row.count)
                yield (
                    f"replace ({jobs}) with ({self._listed(row)}) by (listing {count}%nat {count})."
                )
        line = f"@schedule_is_some_line given {self._rows} {changes} {enforcers} eq_refl eq_refl"
        yield f"refine (iff_trans _ (iff_sym ({line})))."
        moves = (
            f"Run {move.family} {('one', 'other')[move.half]}"
            if isinstance(move, Run)
            else f"Pass {move}"
            for move in evidence.plan.moves
        )
        plan = f"(fun one other => {listed(moves)})"
        yield f"apply (few_enforcers given {enforcers} summary result safe _ {plan} fit)."
        yield "{ assumption. }"
        forced = {each.order: each for each in evidence.forced}
        orders = (
            forced[evidence.method.standard(order)] for order in _orders_of(range(1, enforcers + 1))
        )
        yield block("each_in_turn.", *(self._forced(evidence, each) for each in orders))
        yield "{ intros. each_in_turn; simpl; auto. }"
        yield "{ intros. count_events. }"
        yield self._plan(evidence.plan)

    def _forced(self, evidence: ByFewEnforcers, forced: Forced) -> str:
        pattern = members("s", len(forced.order) + 1)
        walk = []
        for k, n in enumerate([*forced.order, None]):
            walk += [f"e{k}", f"c{k}", "?"]
            if n and evidence.method.enforcers[n - 1]:
                walk += [f"start{k}", "?", "?"]
        lines = [f"intros {pattern} [=] shared ({' & '.join(walk)} & ?)."]
        for family in range(len(self._table.items)):
            has_phases = written(len(self._runs.of_family(family)) > 1)
            lines.append(f"pose proof (shared {family}%nat {has_phases} eq_refl) as split{family}.")
            lines.append(f"pose proof (loads_of_parts _ _ _ fit split{family}).")
        lines += [f"unpack. assert (solved : {forced.shown.goal})."]
        lines.append(block(self._checks.discharge(forced.shown)))
        picks = [
            f"apply (subset_of_parts {listed(marks)} _ _ _ split{forced.family})."
            for marks in forced.choices
        ]
        if len(picks) == 1:
            lines.append(
                f"{picks[0]} exact solved || exact (Rle_antisym _ _ (proj1 solved) (proj2 solved))."
            )
        else:
            lines += [
                f"destruct solved as [solved | solved]. {{ {pick} exact solved. }}"
                for pick in picks[:-1]
            ]
            lines.append(f"{picks[-1]} exact solved.")
        return block(*lines)

    def _plan(self, plan: Plan) -> str:
        runs = "".join(
            f" e{k} c{k} ?" for k, move in enumerate(plan.moves) if isinstance(move, Run)
        )
        return self._checks.block(
            plan.shown, f"intros one other ?%(loads_of_parts _ _ _ fit) ?{runs}."
        )

    def _row_family(self, evidence: ByRow) -> str:
        job = evidence.method.family
        return f"(Some ({self._statement.family(job)}))" if job else "None"

    def _row_enforcer(self, evidence: ByRow) -> str:
        return f"(fun n => enforcer {self._row_family(evidence)} (INR n))"

    def _row(self, evidence: ByRow) -> Iterator[str]:
        method, track = evidence.method, evidence.matching.track
        yield f"assert ({evidence.counts.goal}) as [? ?]."
        yield block(self._checks.discharge(evidence.counts))
        yield f"pose (on := fun k V Q D t spent : R =>\n  {track.on})."
        yield f"pose (off := fun k V Q D t spent : R =>\n  {track.off})."
        yield f"pose (planned := fun k Q t spent : R =>\n  {evidence.plan.state})."
        yield (
            f"refine (@row_of_enforcers given {method.K.tight} H {self._row_family(evidence)}"
            f" summary result safe on off planned\n"
            f"  fit eq_refl (fun _ => eq_refl) m _ {self._rows}"
            " _ _ _ _ _ _ eq_refl eq_refl _ _ _ _);\n  [known | known | lra | known.. | |]."
        )
        step = "intros k V Q D t spent i s e c ? ? ? ? ? ? ? ? ? next "
        step += "(start & ? & ? & later)." if method.family else "later."
        step += " eexists _, _. split; [exact later|]."
        last = "intros V Q t spent s e c ? ? ? ? ? ? ? ? ?."
        if self._table.measure.is_sum:
            last += " refine (Rle_not_lt _ (spent + c) ltac:(eassumption) _)."
        first, on, astray, off, end = evidence.matching.steps
        places = " \\/ ".join(f"({claim})" for claim in method.places)
        from_on = [
            f"{step}\nassert ({places}) as [in_place | ?] by (clear; lra).",
            self._checks.block(on, "left. split; [apply in_place|]."),
            self._checks.block(astray, "right."),
        ]
        cases = (
            self._checks.block(first),
            block(*from_on),
            self._checks.block(off, step),
            self._checks.block(end, last),
        )
        yield block("split.", *cases)
        openings = "", "intros k Q t spent xs e c ? ? ? ? ?.", "intros Q t spent xs e c ? ? ? ? ?."
        pairs = zip(evidence.plan.steps, openings, strict=True)
        yield block("split.", *(self._checks.block(*pair) for pair in pairs))


def _by_family(claims: Iterable[object]) -> str:
    return f"nth f {listed(claims)} False"


def _orders_of(enforcers: Iterable[int]) -> list[tuple[int, ...]]:
    """In the order in which orders_of lists them in Coq."""
    orders: list[tuple[int, ...]] = [()]
    for n in reversed(list(enforcers)):
        orders = [(*order[:k], n, *order[k:]) for order in orders for k in range(len(order) + 1)]
    return orders
