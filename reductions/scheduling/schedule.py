"""A schedule with its times and its value."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from reductions.numbers.reals import Real
from reductions.support.errors import shorten
from reductions.support.notebook import html_table


@dataclass(frozen=True)
class Schedule:
    """The objective's value, and an entry in each other tuple for each step.

    `sequence` is what `evaluate` takes; on one machine it is the jobs' names in order. `names` are
    always the plain names. Machines and steps count from 1. `missed` has the jobs that end after
    their deadlines, and those of the agents in `exceeded`, whose costs pass their thresholds. It is
    empty in a schedule that a search found. In a preemptive problem, `pieces` has the stretches of
    time in which each step runs.
    """

    sequence: tuple[str, ...]
    starts: tuple[Real, ...]
    completions: tuple[Real, ...]
    value: Real
    names: tuple[str, ...] = ()
    machines: tuple[int, ...] = ()
    steps: tuple[int, ...] = ()
    missed: tuple[str, ...] = ()
    # The cost as it builds up, from which a search can go on.
    _costs: tuple[Real, ...] = field(default=(), compare=False, repr=False)
    pieces: tuple[tuple[tuple[Real, Real], ...], ...] = field(default=(), repr=False)
    agent_values: tuple[tuple[str, Real], ...] = field(default=(), repr=False)
    exceeded: tuple[str, ...] = field(default=(), repr=False)

    def _repr_html_(self) -> str:
        columns: dict[str, Sequence[object]] = {
            "job": self.sequence,
            "start": self.starts,
            "end": self.completions,
        }
        if self.pieces:
            columns["runs"] = [", ".join(f"{x} to {y}" for x, y in own) for own in self.pieces]
        rows = zip(*columns.values(), strict=True)
        caption = f"Value: {shorten(str(self.value))}"
        for name, value in self.agent_values:
            caption += f"; agent {shorten(name)}: {shorten(str(value))}"
            if name in self.exceeded:
                caption += ", above its bound"
        return html_table(caption, [*columns], rows, len(self.sequence))


def meets(schedule: Schedule, threshold: Real | None) -> bool:
    return not schedule.missed and (threshold is None or schedule.value <= threshold)
