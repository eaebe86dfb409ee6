"""The file that a student starts from. Its formulas are empty, so it earns nothing as it is."""

from collections.abc import Iterator

from reductions import Objective
from reductions.general.problem import GeneralProblem
from reductions.scheduling.named import NamedProblem
from reductions.scheduling.named.problem import OBJECTIVES, PRECEDENCE, TWO_RELEASES
from reductions.sources import SOURCES
from verifier.assignments.assignment import Assignment, Part
from verifier.files.writing.toml import quoted, toml_text
from verifier.links.claims import GeneralClaim

_BY_SYMBOL = {each.measure.symbol: each for each in Objective}
_UNWEIGHTED = {f"sum {letter}": f"sum w{letter}" for letter in "CTU"}
# The keys of a job that each word of the notation allows, with what they mean.
_OPTIONAL = {
    ("r", TWO_RELEASES): ("r", "its release time"),
    ("deadlines",): ("deadline", "when it has to be done"),
    ("M_j",): ("on", "the machines that it may use"),
    PRECEDENCE: ("after", "a list of the jobs that have to end first"),
    ("res",): ("uses", "a map from resources to amounts"),
    ("s",): ("kind", "what the next step sees as `last`"),
}
_SETTINGS = {"waiting": "waiting", "pmtn": "preemptive", "no-wait": "no_wait"}


def starter(assignment: Assignment) -> str:
    source, ends = assignment.source, assignment.ends
    assert source is not None
    lines = [
        "# Fill in each empty formula, between its quotes.",
        "",
        _line("name", "My reduction"),
        _line("source", _spelling(source, assignment, 0), f"formulas may use {_names(source)}"),
    ]
    if assignment.assume:
        lines.append(f"assume = [{', '.join(map(quoted, assignment.assume))}]")
    if isinstance(ends, GeneralClaim):
        lines.append(_line("target", _spelling(ends.end, assignment, -1)))
        lines += _table("build", ends.end, "given", "the instance that you build")
        if Part.MAPS in assignment.marks:
            for heading, start, end in (
                ("forward", source, ends.end),
                ("backward", ends.end, source),
            ):
                seen = ", ".join(dict(start.find))
                lines += _table(heading, end, "find", f"from a solution {seen} of {start.name}")
    else:
        lines += _jobs(ends.target, source)
    return "\n".join(lines) + "\n"


def students_copy(assignment: Assignment) -> str:
    """The assignment without the teacher's comments, and with its problem files beside it."""
    source, ends = assignment.source, assignment.ends
    assert source is not None
    end = _spelling(ends.end, assignment, -1) if isinstance(ends, GeneralClaim) else ends.target
    keys = ("name", "wording", "assume", "strong", "tested_is_enough", "hints", "marks")
    claim = f"{_spelling(source, assignment, 0)} -> {end}"
    return toml_text({"claim": claim, **{key: getattr(assignment, key) for key in keys}})


def _spelling(problem: GeneralProblem, assignment: Assignment, end: int) -> str:
    return problem.name if problem.is_in_library else list(assignment.problem_files)[end]


def _names(source: GeneralProblem) -> str:
    return ", ".join(source.formula_names)


def _line(key: str, value: str = "", comment: str = "") -> str:
    return _commented(f"{key} = {quoted(value)}", comment)


def _commented(line: str, comment: str) -> str:
    words = " ".join("".join(x if x.isprintable() else " " for x in comment).split())
    return f"{line:24}  # {words}" if words else line


def _table(heading: str, problem: GeneralProblem, parts: str, comment: str) -> Iterator[str]:
    yield from ("", _commented(f"[{heading}]", comment))
    yield from (_line(name, "", kind) for name, kind in problem.document[parts].items())


def _objective(symbol: str) -> Objective:
    of_costs = Objective("max" if symbol.startswith("max") else "sum")
    return _BY_SYMBOL.get(_UNWEIGHTED.get(symbol, symbol), of_costs)


def _jobs(target: NamedProblem, source: GeneralProblem) -> Iterator[str]:
    traits = {*target.traits, *(word.partition(" ")[0] for word in target.traits)}
    traits |= {"waiting"} if target.has_earliness else set()
    objective = _objective(target.objective)
    yield _line("target", str(target))
    yield _line("objective", objective)
    yield _line("threshold", "", "YES if some schedule has a value of at most this")
    if target.machines != 1:
        yield _line("machines", str(target.machines) if isinstance(target.machines, int) else "")
    if target.exponent:
        yield _line("law", "", "increasing or decreasing")
    yield from (f"{key} = true" for word, key in _SETTINGS.items() if word in traits)
    yield from ["open = true"] if target.shop in ("O", "FO") else []
    yield from [_line("resources", "", "a map to amounts")] if "res" in traits else []
    for number, symbol in enumerate(target.agents, 2):
        yield from ("", _commented(f"[agents.A{number}]", f'its jobs have agent = "A{number}"'))
        yield from (_line("objective", _objective(symbol)), _line("threshold"))
    yield from ("", _commented("[[jobs]]", "repeat this table for each kind of job"))
    if source.name in SOURCES:
        yield _line("each", "item", 'a job for each item h. For one job: name = "v"')
    else:
        yield _line("each", "", f"such as x in {source.given[0][0]}. For one job, leave it out.")
        yield _line("name", "job")
    if target.shop not in ("P", "Q", "R"):
        yield _commented('route = [{on = 1, p = ""}, {on = 2, p = ""}]', "machines and times")
    elif target.exponent:
        yield from (_line("a", "", "its normal time"), _line("b", "", "its rate"))
    else:
        meaning = "its time" if target.shop == "P" else "its time, which may use `machine`"
        yield _line("p", "", meaning)
    reads = OBJECTIVES[target.objective][1]
    yield from [_line("d", "", "its due date")] if "d" in reads else []
    yield from [_line("w", "", "its weight")] if "w" in reads else []
    if "cost" in objective.measure.reads:
        yield _line("cost", "", "a formula in its end C")
    for words, (key, meaning) in _OPTIONAL.items():
        yield from [f"# {_line(key, '', meaning)}"] if traits.intersection(words) else []
