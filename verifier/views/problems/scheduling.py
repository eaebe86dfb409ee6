"""How a scheduling problem and a schedule are shown."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial

from reductions import Problem, Real, Schedule
from reductions.scheduling.features import SHOPS
from reductions.support.errors import counted, shorten
from verifier.files.json_values import Json
from verifier.remarks import hard_limits
from verifier.results import Answer, AnySide, Counterexample, Failure, SchedulingSide
from verifier.views import steps, text
from verifier.views.json_numbers import real
from verifier.views.problems.presentation import Facts, Presentation

_MOST_MACHINES = 12


class SchedulingShown(Presentation):
    key, candidate_key, heading = "scheduling", "sequence", "Scheduling"
    has_solution = "this schedule meets the threshold"
    has_none = "no schedule meets the threshold"

    def summary(self, side: AnySide, digits: int) -> str:
        scheduling, problem, threshold = _built(side)
        symbol = problem.measure.symbol
        head = f"{counted(len(problem.jobs), 'job')}, threshold {text.number(threshold, digits)}"
        if scheduling.answer is Answer.UNKNOWN:
            return head
        limits = hard_limits(problem)
        if scheduling.optimum is not None:
            within = limits and f" within {limits}"
            finding = f"the best {symbol}{within} is {text.number(scheduling.optimum, digits)}"
        elif scheduling.schedule is not None:
            finding = f"a schedule has {symbol} {text.number(scheduling.schedule.value, digits)}"
        else:
            finding = f"no schedule meets it{limits and f' and {limits}'}"
        return f"{head}: {finding} ({scheduling.evidence})"

    def details(self, side: AnySide, digits: int) -> Facts:
        scheduling, problem, threshold = _built(side)
        schedule, optimum = scheduling.schedule, scheduling.optimum
        facts = [] if schedule is None else schedule_facts(problem, schedule, digits, " ", 190)
        # With a threshold of 0, the miss is the optimum itself.
        if scheduling.answer is Answer.NO and optimum is not None and threshold.as_fraction() != 0:
            facts.append(("Misses by", text.number(optimum - threshold, digits)))
        return facts

    def as_json(self, side: AnySide, digits: int) -> Json:
        assert isinstance(side, SchedulingSide)
        problem = side.problem
        return {
            "problem": None if problem is None else self.problem.stated(problem) or None,
            "answer": side.answer,
            "evidence": side.evidence,
            "threshold": None if problem is None else real(problem.threshold, digits),
            **sequence_and_value(side.schedule, digits),
            **schedule_fields(problem, side.schedule, digits),
            "optimum": real(side.optimum, digits),
        }

    def as_target(self, found: Counterexample, digits: int) -> Facts:
        if found.verification is None:
            return []
        _, problem, threshold = _built(found.verification.target)
        schedule, remark = found.verification.offending_schedule, ""
        facts = [("Threshold", text.number(threshold, digits))]
        if found.kind is Failure.YES_BECAME_NO:
            remark = " (of this schedule, which need not be the best)"
            if found.best is not None:
                schedule, remark = found.best, " (the best that any schedule has)"
                if limits := hard_limits(problem):
                    remark = f" (the best within {limits})"
        if schedule is not None:
            facts.append(("Schedule", text.listed(schedule.sequence, len(schedule.sequence))))
            facts.append((problem.measure.symbol, text.number(schedule.value, digits) + remark))
            runs = steps.runs_of(problem, schedule)
            facts += _interruptions(runs, digits) + _agent_facts(problem, schedule, digits)
            if late := schedule.missed and steps.past_deadline(runs):
                facts.append(("Past deadline", text.listed(late, len(late))))
        return facts

    def candidate_json(self, candidate: Schedule) -> Iterable[str]:
        return candidate.sequence


def _built(side: AnySide) -> tuple[SchedulingSide, Problem, Real]:
    assert isinstance(side, SchedulingSide)
    assert side.problem is not None
    assert side.problem.threshold is not None
    return side, side.problem, side.problem.threshold


def schedule_facts(
    problem: Problem, schedule: Schedule, digits: int, between: str, room: int = 10**9
) -> list[tuple[str, str]]:
    """The order on each machine, the late jobs and the agents. Little room cuts what is long."""

    def names(parts: Sequence[str]) -> str:
        return text.listed(parts, len(parts), between, room)

    # The paper's objectives say all there is to say of lateness in one number.
    has_due_dates = any("d" in measure.reads for measure in problem.measures.values())
    lists_late = has_due_dates and (problem.measure.is_sum or not problem.is_plain)
    needs_runs = lists_late or problem.machines > 1 or problem.preemptive
    runs = steps.runs_of(problem, schedule) if needs_runs else []
    facts = [("Sequence", names(schedule.sequence))]
    if problem.machines > 1:
        lanes = list(steps.by_machine(steps.in_pieces(runs)).items())
        shown = lanes if room > 10**6 else lanes[:_MOST_MACHINES]
        facts = [(f"Machine {k}", names([run.label for run in lane])) for k, lane in shown]
        if len(shown) < len(lanes):
            facts.append(("", f"... and {counted(len(lanes) - len(shown), 'more machine')}"))
        if len(lanes) < problem.machines:
            facts.append(("Unused", counted(problem.machines - len(lanes), "machine")))
        if not problem.features <= SHOPS and any(run.has_waited or run.pieces for run in runs):
            # The order on each machine does not say when such a step runs.
            facts.append(("Sequence", names(schedule.sequence)))
    facts += _interruptions(runs, digits)
    if lists_late:
        facts.append(("Late jobs", names(steps.late_jobs(problem, runs)) or "none"))
    return facts + _agent_facts(problem, schedule, digits)


def _interruptions(runs: Sequence[steps.Run], digits: int) -> Facts:
    write, cut = partial(text.number, digits=digits), [run for run in runs if run.pieces]
    said = (f"{run.label} runs {steps.pieces_of(run, write, 80)}" for run in cut)
    return [("Interrupted", text.listed(said, len(cut), "; "))] if cut else []


def _agent_facts(problem: Problem, schedule: Schedule, digits: int) -> Facts:
    standings = agent_standings(problem, schedule, partial(text.number, digits=digits))
    return [("Agent", f"{name} has {standing}") for name, standing in standings]


def agent_standings(
    problem: Problem, schedule: Schedule, write: Callable[[Real], str]
) -> Iterator[tuple[str, str]]:
    """Each agent's name, and its cost against its bound."""
    values = dict(schedule.agent_values)
    for name, (objective, bound) in problem.agents:
        cost = f"{objective.measure.symbol} = {write(values[name])}" if name in values else "no job"
        relation = "above" if name in schedule.exceeded else "within"
        yield shorten(name), f"{cost}, {relation} its bound of {write(bound)}"


def sequence_and_value(schedule: Schedule | None, digits: int) -> Json:
    if schedule is None:
        return {"sequence": None, "value": None}
    return {"sequence": schedule.sequence, "value": real(schedule.value, digits)}


def schedule_fields(problem: Problem | None, schedule: Schedule | None, digits: int) -> Json:
    if problem is None or schedule is None:
        return {"schedule": None}
    places = schedule.names, schedule.machines, schedule.steps
    rows: list[Json] = [
        {"name": name, "machine": machine, "step": step}
        | {"start": real(start, digits), "completion": real(end, digits)}
        for name, machine, step, start, end in zip(
            *places, schedule.starts, schedule.completions, strict=True
        )
    ]
    for row, pieces in zip(rows, schedule.pieces, strict=False):
        row["pieces"] = [{"start": real(x, digits), "end": real(y, digits)} for x, y in pieces]
    if "set-ups" in problem.features:
        set_ups = steps.set_ups(problem, steps.runs_of(problem, schedule))
        for row in rows:
            row["set_up"] = real(set_ups.get((row["name"], row["step"])), digits)
    values = dict(schedule.agent_values)
    agents = [
        {"name": name, "objective": objective, "threshold": real(bound, digits)}
        | {"value": real(values.get(name), digits)}
        for name, (objective, bound) in problem.agents
    ]
    return {"schedule": rows} | ({"agents": agents} if agents else {})
