"""That a table stays inside a named problem at every size, and what it really needs."""

from collections.abc import Iterator

from reductions import Reduction, UndecidedError
from reductions.numbers.reals import formula
from reductions.scheduling.named import NamedProblem
from reductions.scheduling.named.narrowing import narrowed
from reductions.scheduling.named.problem import OBJECTIVES, PRECEDENCE, TIMES, TWO_RELEASES
from reductions.scheduling.named.rules import FIXED_BASE
from verifier.proofs.argument import out_of_reach
from verifier.proofs.besides.table_conditions import TableConditions
from verifier.proofs.setting import METHOD
from verifier.proofs.symbolic.algebra import Unsupported
from verifier.results import Step

_READ = "read from the table"
# The parameter to which a feature belongs, where that is another.
_PARAMETERS = {"shop": "machines", "missing-steps": "machines", "base": "times"}
_PARAMETERS |= {"weights": "objective"}
_SHOP_WORDS = ("missing steps", "rcrc", *PRECEDENCE, "M_j")
_MACHINES = {"P": "identical", "Q": "uniform", "R": "unrelated", "F": "flow-shop", "J": "job-shop"}
_MACHINES |= {"O": "open-shop", "FJ": "flexible job-shop", "FO": "flexible open-shop"}
# What each word means. The empty one is for a problem with none of the others.
_PHRASES = {
    "release-times": {
        TWO_RELEASES: "two release times at most, 0 and one other",
        "r": "release times that may all differ",
        "": "no release times",
    },
    "deadlines": {"deadlines": "deadlines", "": "no deadlines"},
    "due-dates": {
        "d = d": "a common due date",
        "d in {d, D}": "two due dates",
        "": "due dates that may all differ",
    },
    "times": {
        **{word: f"times {word}" for word in TIMES},
        "p = 1": "unit times",
        "p = p": "equal times",
        "": "fixed times",
    },
    "waiting": {"waiting": "waiting", "": "no waiting"},
}
_EXTRAS = {"res": "resources", "s": "set-up times", "pmtn": "preemption"}


def check_membership(reduction: Reduction, named: NamedProblem) -> tuple[Step, ...]:
    """If all hold, every instance that the table builds lies inside. If not, some still may."""
    try:
        table = TableConditions(reduction)
    except Unsupported as error:
        return (out_of_reach(error, f"Every instance lies inside {named}"),)
    steps, evident = [], []
    for condition in named.conditions(table):
        holds = table.meets(condition)
        if holds and condition not in table.by_algebra:
            evident.append(condition.demand)
        else:
            claim = f"As {named} asks, {condition.demand}"
            steps.append(Step(claim, METHOD if holds else f"not shown ({METHOD})", holds))
    # What holds comes first, as in any proof.
    steps.insert(0, Step(f"As {named} asks: {'; '.join(evident)}", _READ, True))
    return tuple(sorted(steps, key=lambda step: not step.holds))


def proved_narrowest(reduction: Reduction) -> NamedProblem:
    """Raises UndecidedError if the table has a key that the conditions do not cover."""
    return _narrowest(_conditions_of(reduction))


def what_was_needed(reduction: Reduction, named: NamedProblem) -> tuple[tuple[str, str], ...]:
    """A sentence for each parameter that the claim or the table has. Raises as proved_narrowest."""
    table = _conditions_of(reduction)
    unmet = {x.feature for x in named.conditions(table) if not table.meets(x)}
    unmet = {_PARAMETERS.get(feature, feature) for feature in unmet}
    claimed, needed = dict(_phrases(named)), dict(_phrases(_narrowest(table)))
    said = []
    for parameter, allowed in claimed.items():
        used = needed.get(parameter, f"no {parameter.replace('due-', 'due ')}")
        if parameter in unmet:
            said.append((parameter, f"It was not shown to keep to {allowed}."))
        elif used != allowed:
            more = f"It needs {used}, where the claim has {allowed}, so it proves more."
            said.append((parameter, more))
        elif used == "waiting":
            # That is the table's model, and its proof may never wait.
            said.append((parameter, "It allows waiting, as claimed."))
        elif not used.startswith("no "):
            said.append((parameter, f"It needs {used}, as claimed."))
    return tuple(said)


def _conditions_of(reduction: Reduction) -> TableConditions:
    try:
        return TableConditions(reduction)
    except Unsupported as error:
        raise UndecidedError(str(error)) from None


def _narrowest(table: TableConditions) -> NamedProblem:
    base = table.base
    return narrowed([table], table.machines, None if base is None else formula(base) or FIXED_BASE)


def _phrases(named: NamedProblem) -> Iterator[tuple[str, str]]:
    traits, count = named.traits, named.machines
    many = count if isinstance(count, int) else "a fixed number of" if count else "any number of"
    machines = "one machine" if count == 1 else f"{many} {_MACHINES[named.shop]} machines"
    words = [word for word in _SHOP_WORDS if word in traits]
    yield "machines", f"{machines} with {' and '.join(words)}" if words else machines
    reads = OBJECTIVES[named.objective][1]
    is_unweighted = named.objective.startswith("sum") and "w" not in reads
    yield "objective", named.objective + (", with unit weights" if is_unweighted else "")
    for parameter, phrases in _PHRASES.items():
        if parameter == "times" and named.exponent:
            yield parameter, f"times {named.exponent}"
        elif parameter != "due-dates" or "d" in reads:
            yield parameter, next(x for word, x in phrases.items() if not word or word in traits)
    for word in sorted(traits):
        if extra := _EXTRAS.get(word.partition(" ")[0]):
            yield extra, extra
