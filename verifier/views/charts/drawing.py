"""Draw a chart in matplotlib. The width is in inches, and does not change the size of the type."""

from collections.abc import Callable, Iterable
from itertools import cycle
from typing import Any

from reductions import UndecidedError
from verifier.results import Tables
from verifier.views.charts.figures import (
    BLUE,
    GREEN,
    GREY,
    INK,
    ORANGE,
    SKY,
    VERMILION,
    own_settings,
    to_bytes,
    typeset,
)
from verifier.views.charts.fonts import font_for
from verifier.views.charts.library import HAS_MATPLOTLIB, Axes, Figure, Line2D, Patch
from verifier.views.charts.models import (
    DEADLINE,
    DUE,
    GROUP_TINTS,
    NEXT_STEP,
    PRECEDES,
    RELEASE,
    RESUMES,
    STAND_INS,
    TINTS,
    Curve,
    Gantt,
    Point,
    Resource,
    height_of,
    letters,
    shown_name,
    ticks,
)
from verifier.views.charts.ratios import ratios_figure
from verifier.views.charts.scene_drawing import scene_figure
from verifier.views.charts.scenes import Scene

_TYPE_SIZE = 9
_INCHES_A_LETTER = 0.085
_ITEM: dict[str, Any] = {"facecolor": SKY, "edgecolor": BLUE, "linewidth": 0.8}
_ENFORCER: dict[str, Any] = {
    "facecolor": ORANGE,
    "edgecolor": INK,
    "linewidth": 1.1,
    "hatch": "////",
}
_LABEL: dict[str, Any] = {
    "ha": "center",
    "fontsize": _TYPE_SIZE,
    "parse_math": False,
    "color": INK,
    "zorder": 5,
}
_LATE: dict[str, Any] = {"edgecolor": VERMILION, "linewidth": 2}
# For each kind of mark: its height in a lane, its shape and its colour.
_MARKS = {RELEASE: (-0.75, "^", GREEN), DUE: (0.75, "v", VERMILION), DEADLINE: (0.75, "D", INK)}
_SET_UP: dict[str, Any] = {"facecolor": "white", "edgecolor": GREY, "hatch": "xxxx", "lw": 0.5}
_USE: dict[str, Any] = {"facecolor": "#E4E4E4", "edgecolor": GREY, "linewidth": 0.6}
_TIES: dict[str, dict[str, Any]] = {
    NEXT_STEP: {"color": GREY, "lw": 0.8, "zorder": 1},
    PRECEDES: {"color": INK, "lw": 0.7, "zorder": 4},
    RESUMES: {"color": BLUE, "lw": 1.2, "ls": (0, (3, 1.2)), "zorder": 1},
}


@own_settings()
def to_picture(chart: Gantt | Curve | Tables | Scene, width: float, kind: str) -> bytes:
    if not HAS_MATPLOTLIB and (kind != "svg" or isinstance(chart, Tables)):
        raise UndecidedError("this picture needs the package matplotlib, which is not installed")
    if isinstance(chart, Scene):
        return to_bytes(scene_figure(chart, needs_fonts=kind != "svg"), kind, keeps_text=True)
    if isinstance(chart, Gantt):
        figure = _gantt(chart, width, needs_fonts=kind != "svg")
    else:
        figure = ratios_figure(chart, width) if isinstance(chart, Tables) else _curve(chart, width)
    return to_bytes(figure, kind, keeps_text=isinstance(chart, Gantt))


def _gantt(chart: Gantt, width: float, *, needs_fonts: bool) -> Figure:
    rows = chart.rows(round(2.2 * width))
    handles = _legend(chart, font_for if needs_fonts else bool)
    columns = min(len(handles), 5) if width > 5 else 2
    height = 0.85 + len(rows) * (0.85 + 0.52 * (chart.depth - 1))
    height += 0.2 * max(0, -(-len(handles) // columns) - (1 if width > 5 else 2))
    notes = list(chart.remarks)
    if needs_fonts and chart.has_stand_ins(font_for):
        notes.append(f"{STAND_INS}. No installed font has the letters of such a job's name.")
    figure = Figure(figsize=(width, height + 0.2 * len(chart.remarks)), layout="constrained")
    for axes, (begin, end) in zip(
        figure.subplots(len(rows), squeeze=False)[:, 0], rows, strict=True
    ):
        _gantt_row(axes, chart, (begin, end), width, needs_fonts)
    axes.set_xlabel(typeset(chart.axis), fontsize=_TYPE_SIZE)
    if notes:
        figure.supxlabel("\n".join(notes), color=GREY, fontsize=_TYPE_SIZE)
    legend = figure.legend(
        handles=handles,
        loc="outside upper center",
        ncols=columns,
        frameon=False,
        fontsize=_TYPE_SIZE,
    )
    _keep_as_text(legend.get_texts(), needs_fonts)
    return figure


def _keep_as_text(labels: Iterable[Any], needs_fonts: bool) -> None:
    """These may have a user's words."""
    for label in labels:
        label.set_parse_math(False)
        if needs_fonts and not label.get_text().isascii() and (font := font_for(label.get_text())):
            label.set(font=font, size=_TYPE_SIZE)


def _legend(chart: Gantt, can_write: Callable[[str], object]) -> list[Any]:
    has_sizes = any(bar.size for bar in chart.bars)
    kinds, groups = {bar.is_enforcer for bar in chart.bars}, chart.groups(can_write)
    item = "item, with its size" if has_sizes else "item" if True in kinds else "job"
    entries = [
        (False in kinds and not groups, Patch(label=item, **_ITEM)),
        *(
            (True, Patch(label=name, facecolor=tint, edgecolor=BLUE, linewidth=0.8))
            for name, tint in zip(groups, GROUP_TINTS, strict=False)
        ),
        (True in kinds, Patch(label="enforcer", **_ENFORCER)),
        (chart.has_set_ups, Patch(label="set-up", **_SET_UP)),
        (chart.has_late, Patch(label="late*", facecolor="white", **_LATE)),
        (chart.has_waits, Line2D([], [], color=INK, ls=":", label="waits")),
        *((chart.has_tie(kind), Line2D([], [], label=kind, **x)) for kind, x in _TIES.items()),
        (chart.resources, Patch(label="resource in use", **_USE)),
        *(
            (chart.has(kind), Line2D([], [], marker=shape, color=colour, ls="", label=kind))
            for kind, (_, shape, colour) in _MARKS.items()
        ),
        (chart.threshold is not None, Line2D([], [], color=VERMILION, ls="--", label="threshold")),
    ]
    return [handle for is_used, handle in entries if is_used]


def _tints(chart: Gantt) -> dict[str, str]:
    if groups := chart.groups().values():
        return {name: tint for own, tint in zip(groups, GROUP_TINTS, strict=False) for name in own}
    names = dict.fromkeys(bar.name for bar in chart.bars if not bar.is_enforcer)
    return dict(zip(names, cycle(TINTS if any(bar.step for bar in chart.bars) else [SKY])))


def _gantt_row(axes: Axes, chart: Gantt, span: Point, width: float, needs_fonts: bool) -> None:
    begin, end = span
    letter = _INCHES_A_LETTER * (end - begin) / width
    _draw_bars(axes, chart, span, letter, needs_fonts)
    for tie in chart.ties:
        path = tie.path(end - begin)
        axes.plot(*zip(*path, strict=True), **_TIES[tie.kind])
        if tie.kind == PRECEDES and begin <= path[-1][0] <= end:
            (x0, y0), (x1, y1) = path[max(-4, -len(path))], path[-1]
            head = {"arrowstyle": "-|>", "mutation_scale": 8, "shrinkA": 0, "shrinkB": 0, "lw": 0}
            near = x1 - (x1 - x0) / 50, y1 - (y1 - y0) / 50
            axes.annotate("", (x1, y1), near, arrowprops={**head, "color": INK}, zorder=4)
    for lane, resource in enumerate(chart.resources, len(chart.lanes)):
        _draw_use(axes, resource, height_of(lane), span, letter)
    for kind, lane, moment in chart.marks:
        if begin <= moment <= end:
            height, shape, colour = _MARKS[kind]
            placing: dict[str, Any] = {"clip_on": False, "in_layout": False, "zorder": 4}
            axes.plot([moment], [height + height_of(lane)], shape, color=colour, ms=5.5, **placing)
    bottom = height_of(chart.depth - 1) - (1.2 if chart.has_tie(RESUMES) else 1)
    if chart.threshold is not None and begin <= chart.threshold <= end:
        axes.plot([chart.threshold] * 2, [bottom, 0.9], "--", color=VERMILION, zorder=4)
    axes.set(xlim=(begin, end), ylim=(bottom, 1.7), xticks=ticks(begin, end, round(1.3 * width)))
    used = (shown_name(x.name, font_for if needs_fonts else bool) for x in chart.resources)
    named = {height_of(lane): name for lane, name in enumerate([*chart.lanes, *used]) if name}
    axes.set_yticks(list(named), list(named.values()))
    axes.tick_params(axis="y", length=0)
    axes.ticklabel_format(axis="x", style="plain", useOffset=False)
    axes.tick_params(labelsize=_TYPE_SIZE)
    _keep_as_text(axes.get_yticklabels(), needs_fonts)
    axes.spines[["top", "left", "right"]].set_visible(False)


def _draw_bars(axes: Axes, chart: Gantt, span: Point, letter: float, needs_fonts: bool) -> None:
    (begin, end), tints = span, _tints(chart)
    free_from = [begin - 9 * letter] * len(chart.lanes)
    for bar in chart.bars:
        left, right, y = max(bar.start, begin), min(bar.end, end), height_of(bar.lane)
        if bar.ready < bar.start:
            axes.plot([bar.ready, bar.start], [y, y], ":", color=INK)
        if left > right or (left == right and bar.start < bar.end):
            continue
        style = _ENFORCER if bar.is_enforcer else _ITEM | {"facecolor": tints[bar.name]}
        # The shortest enforcer still gets enough width to show its colour.
        extra = max(0.0, 0.6 * letter - (right - left)) * bar.is_enforcer
        box, layer = (
            (y, right - left + extra, 1, left - extra / 2),
            2 + bar.is_enforcer + bar.is_late / 2,
        )
        axes.barh(*box, zorder=layer, **style | (_LATE if bar.is_late else {}))
        if (work := min(bar.work_start, right)) > left:
            axes.barh(y, work - left, 0.9, left, zorder=layer + 0.1, **_SET_UP)
        is_covered = work > left and right - work < letter * (letters(bar.labels()[-1]) + 0.6)
        left = left if is_covered else max(left, work)
        middle = (left + right) / 2
        plate = {"facecolor": "white", "edgecolor": "none", "pad": 1}
        for label in bar.labels(font_for if needs_fonts else bool):
            # A font for one script may lack digits, and so write only the bare name.
            if needs_fonts and font_for(label) is None:
                continue
            words: dict[str, Any] = {"font": font_for(label), **_LABEL} if needs_fonts else _LABEL
            half = letter * (letters(label) + 0.6) / 2
            if not bar.is_enforcer and right - left >= 2 * half:
                axes.text(
                    middle, y, label, va="center", bbox=plate if is_covered else None, **words
                )
                break
            above = min(max(middle, begin + half), end - half)
            if bar.is_enforcer and above - half > free_from[bar.lane]:
                if len(chart.lanes) > 1 and right - left >= 3 * half:
                    axes.text(middle, y, label, va="center", bbox=plate, **words)
                else:
                    axes.text(
                        above, y + (0.9 if len(chart.lanes) > 1 else 1), label, va="bottom", **words
                    )
                    free_from[bar.lane] = above + half
                break


def _draw_use(axes: Axes, resource: Resource, y: float, span: Point, letter: float) -> None:
    """The upper line is all that there is."""
    floor, height = y - 0.75, 1.5
    axes.hlines(floor, *span, colors=GREY, lw=0.6)
    axes.hlines(floor + height, *span, colors=GREY, lw=0.6, linestyles="--")
    for level in resource.levels:
        left, right = max(level.start, span[0]), min(level.end, span[1])
        if left < right:
            axes.bar(left, height * level.share, right - left, floor, align="edge", **_USE)
            fitting = (x for x in resource.labels(level) if letter * (len(x) + 0.6) <= right - left)
            above = height * level.share if level.share < 0.45 else 0
            axes.text(
                (left + right) / 2, floor + above + 0.3, next(fitting, ""), va="center", **_LABEL
            )


def _curve(chart: Curve, width: float) -> Figure:
    figure = Figure(figsize=(width, 2.9), layout="constrained")
    axes = figure.subplots()
    axes.plot(*zip(*chart.points, strict=True), color=BLUE)
    if chart.dots:
        axes.plot(
            *zip(*chart.dots, strict=True),
            "o",
            color=ORANGE,
            mec=INK,
            markersize=5,
            label=typeset(chart.dots_label),
        )
    if chart.level is not None:
        axes.axhline(chart.level, ls="--", color=VERMILION, label=typeset(chart.level_label))
    axes.set_xlabel(typeset(chart.x_label), fontsize=_TYPE_SIZE)
    axes.set_ylabel(typeset(chart.y_label), fontsize=_TYPE_SIZE)
    axes.ticklabel_format(style="plain", useOffset=False)
    axes.locator_params(axis="x", nbins=round(1.1 * width))
    axes.tick_params(labelsize=_TYPE_SIZE)
    axes.spines[["top", "right"]].set_visible(False)
    if chart.dots or chart.level is not None:
        figure.legend(
            loc="outside upper center", ncols=2, frameon=False, fontsize=_TYPE_SIZE, columnspacing=1
        )
    return figure
