"""Charts as plain numbers, so that a picture and the terminal show the same thing."""

from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from reductions.support.errors import shorten
from verifier.views.charts.scenes import Point
from verifier.views.text import printable

MOST_LANES, MOST_GROUPS = 12, 7

# Says whether the fonts at hand have all the letters of a text.
CanWrite = Callable[[str], object]


@dataclass(frozen=True)
class Cast:
    """Which jobs are enforcers, and the size to show for each job that stands for an item."""

    enforcers: frozenset[str] = frozenset()
    sizes: Mapping[str, str] = field(default_factory=dict)


class Bar(NamedTuple):
    """A step in a lane, from 0. It could have started at `ready`, but waited."""

    name: str
    start: float
    end: float
    is_enforcer: bool
    lane: int
    # 0 if the job has only one.
    step: int
    is_late: bool
    ready: float
    # The job's place in the problem, from 1.
    place: int
    size: str | None
    agent: str | None = None
    # The two parts of a name such as edge-1-2, if the second tells the job from all others.
    stem: str = ""
    tail: str = ""
    # Its set-up lasts from its start to this moment.
    set_up_end: float | None = None

    @property
    def work_start(self) -> float:
        return self.start if self.set_up_end is None else self.set_up_end

    def labels(self, can_write: CanWrite = bool) -> list[str]:
        """From the fullest to the shortest. The job's place stands in for an unwritable name."""
        name = shorten(printable(self.name), 18)
        short = self.size or (name if can_write(name) else f"#{self.place}")
        names = [short, self.tail] if self.tail and short == name else [short]
        step = f":{self.step}" if self.step and not self.size else ""
        star = "*" if self.is_late else ""
        owner = f" [{shown_name(self.agent, can_write)}]" if self.agent else ""
        full = [each + step + star + end for end in (owner, "") for each in names]
        return list(dict.fromkeys([*full, names[-1] + star, names[-1]]))


def shown_name(name: str, can_write: CanWrite = bool) -> str:
    """That of an agent or a resource. Where no font has its letters, their code points serve."""
    name = printable(name)
    return shorten(name if can_write(name) else ascii(name)[1:-1], 18)


NEXT_STEP, PRECEDES, RESUMES = "next step", "must end before", "interrupted"


class Tie(NamedTuple):
    """`kind` is NEXT_STEP, PRECEDES or RESUMES."""

    kind: str
    first: Bar
    second: Bar


class Level(NamedTuple):
    """So much of a resource is in use, as a share of its size and in figures."""

    start: float
    end: float
    share: float
    amount: str


class Resource(NamedTuple):
    name: str
    size: str
    levels: list[Level]

    def labels(self, level: Level) -> list[str]:
        return [f"{level.amount} of {self.size}", level.amount]


class Mark(NamedTuple):
    """`kind` is RELEASE, DUE or DEADLINE."""

    kind: str
    lane: int
    moment: float


RELEASE, DUE, DEADLINE = "release time", "due date", "deadline"


@dataclass(frozen=True)
class Gantt:
    """The bars run from `begin` to `end` on the axis. Any beyond that are cut off.

    `lanes` has a name for each machine, which is empty if there is only one. Each of the
    `resources` has a lane below those. `remarks` say what is left out.
    """

    bars: list[Bar]
    lanes: list[str]
    marks: list[Mark]
    threshold: float | None
    begin: float
    end: float
    axis: str
    ties: Sequence[Tie] = ()
    resources: Sequence[Resource] = ()
    remarks: Sequence[str] = ()

    @property
    def depth(self) -> int:
        return len(self.lanes) + len(self.resources)

    @property
    def has_set_ups(self) -> bool:
        return any(bar.set_up_end is not None for bar in self.bars)

    def groups(self, can_write: CanWrite = bool) -> dict[str, set[str]]:
        """The jobs that share a colour, by its meaning: their agent, or else their names' stem."""
        found: dict[str, set[str]] = {}
        has_agents = any(bar.agent for bar in self.bars)
        for bar in sorted(self.bars, key=lambda bar: (bool(bar.agent), bar.place)):
            owner = f"agent {shown_name(bar.agent, can_write)}" if bar.agent else "no agent"
            if not bar.is_enforcer:
                found.setdefault(owner if has_agents else bar.stem or "other", set()).add(bar.name)
        is_telling = has_agents or (len(found) > 1 and not any(bar.step for bar in self.bars))
        return found if is_telling and len(found) <= MOST_GROUPS else {}

    def has_tie(self, kind: str) -> bool:
        return any(tie.kind == kind for tie in self.ties)

    @property
    def has_late(self) -> bool:
        return any(bar.is_late for bar in self.bars)

    @property
    def has_waits(self) -> bool:
        return any(bar.ready < bar.start for bar in self.bars)

    def has_stand_ins(self, can_write: CanWrite) -> bool:
        return any(not (bar.size or can_write(printable(bar.name))) for bar in self.bars)

    def has(self, kind: str) -> bool:
        return any(m.kind == kind and self.begin <= m.moment <= self.end for m in self.marks)

    def rows(self, bars_a_row: int) -> list[Point]:
        """Equal stretches of time, one for each row of the picture."""
        busiest = max(Counter(bar.lane for bar in self.bars).values())
        count = min(-(-busiest // bars_a_row), max(1, MOST_LANES // self.depth))
        step = (self.end - self.begin) / count
        return [(self.begin + k * step, self.begin + (k + 1) * step) for k in range(count)]


@dataclass(frozen=True)
class Curve:
    """A line, with marked points on it and perhaps a level across it."""

    x_label: str
    y_label: str
    points: list[Point]
    dots: list[Point] = field(default_factory=list)
    dots_label: str = ""
    level: float | None = None
    level_label: str = ""
