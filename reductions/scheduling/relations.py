"""What ties jobs to each other: precedence, resources and agents."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from reductions.numbers.reals import ZERO, Real
from reductions.scheduling.job import Job
from reductions.scheduling.objectives import Objective
from reductions.support.errors import InputError, check_name, located, quote, shorten, suggest
from reductions.support.keys import checked_table

_MOST_NAMED = 20


class Agent(NamedTuple):
    """The threshold is a Real in a problem, and a formula in a reduction."""

    objective: Objective
    threshold: Any

    def accepts(self, value: Real | None) -> bool:
        """None is for no jobs. Their sum is 0, and they have no largest cost."""
        if value is None and not self.objective.measure.is_sum:
            return True
        return bool((ZERO if value is None else value) <= self.threshold)


def agents_of(given: object, read: Callable[[Any], Any]) -> tuple[tuple[str, Agent], ...]:
    if not isinstance(given, Mapping | tuple):
        raise InputError(
            f"agents is {quote(given)}. Give each agent a table with objective and threshold."
        )
    found = []
    for name, table in dict(given).items():
        with located(f"agent {quote(name)}"):
            check_name(name)
            keys = checked_table(
                table._asdict() if type(table) is Agent else table, Agent._fields, ()
            )
            if keys.get("threshold") is None:
                raise InputError("it has no bound. Add the threshold that its jobs have to meet.")
            if keys.get("objective") is None:
                raise InputError("'objective' is missing. Add it.")
            objective = Objective(keys["objective"])
            with located("threshold"):
                found.append((name, Agent(objective, read(keys["threshold"]))))
    return tuple(found)


def check_agent(name: str | None, agents: Mapping[str, Agent]) -> None:
    if name is not None and name not in agents:
        remedy = f"Add {quote(name)} to agents, with an objective and a threshold."
        raise InputError(f"agent {quote(name)} has no bound. {suggest(name, agents, remedy)}")


def check_relations(
    jobs: Sequence[Job], resources: Mapping[str, Real], agents: Mapping[str, Agent]
) -> None:
    related = [job for job in jobs if job.after or job.uses or job.agent]
    names = dict.fromkeys(job.name for job in jobs) if related else {}
    for job in related:
        with located(f"job {quote(job.name)}"):
            check_agent(job.agent, agents)
            for name in job.after or ():
                if name not in names:
                    remedy = "Use the problem's names."
                    remedy = suggest(name, names) if len(names) <= _MOST_NAMED else remedy
                    raise InputError(f"it comes after {quote(name)}, which is not a job. {remedy}")
            for name, amount in job.uses or ():
                if name not in resources:
                    remedy = suggest(name, resources, "Add it to resources, with its size.")
                    raise InputError(f"it uses {quote(name)}, which is not a resource. {remedy}")
                if amount > resources[name]:
                    raise InputError(
                        f"it uses {shorten(str(amount))} of {quote(name)}, but there is only "
                        f"{shorten(str(resources[name]))}, so it could never run. "
                        "Lower the use, or raise the resource."
                    )
    if any(job.after for job in related):
        in_precedence_order(jobs)


def in_precedence_order(jobs: Sequence[Job]) -> list[Job]:
    """Each comes behind its predecessors."""
    from graphlib import CycleError, TopologicalSorter

    by_name = {job.name: job for job in jobs}
    try:
        order = TopologicalSorter({job.name: job.after or () for job in jobs}).static_order()
        return [by_name[name] for name in order]
    except CycleError as error:
        circle = shorten(" after ".join(map(quote, reversed(error.args[1]))), 200)
        raise InputError(
            f"the precedence runs in a circle, so none of these jobs could start: {circle}. "
            "Take one of them out of an after."
        ) from None
