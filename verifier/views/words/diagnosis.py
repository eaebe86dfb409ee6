"""A refutation's diagnosis, as labelled facts."""

from typing import Any

from verifier.results import Hint, Inseparable, Review
from verifier.views import text
from verifier.views.problems import both_shown
from verifier.views.problems.presentation import Facts

_DIGITS = 10
_DIRECTIONS = {
    "forward": "The forward one fails: a solution of the source has to give a {}.",
    "backward": "The backward one fails: every {} has to give a solution of the source.",
}


def facts(result: Review) -> Facts:
    if (diagnosis := result.diagnosis) is None:
        return []
    target, said = both_shown(result.reduction)[1].problem, list[tuple[str, str]]()
    if diagnosis.direction:
        noun = "schedule that meets the threshold"
        noun = noun if target.solution_noun == "schedule" else "solution of what is built"
        said.append(("Direction", _DIRECTIONS[diagnosis.direction].format(noun)))
    said += [("Why", diagnosis.reason)] if diagnosis.reason else []
    if diagnosis.inseparable:
        said.append(("No threshold", _inseparable(result.reduction, diagnosis.inseparable)))
    return said + ([("Hint", _hint(diagnosis.hint))] if diagnosis.hint else [])


def _hint(hint: Hint) -> str:
    edit = f"{hint.edit[0].upper()}{hint.edit[1:]}."
    if hint.status == "proved":
        return f"{edit} With that it is proved for every size."
    return (
        f"{edit} With that it passed a short test, of {hint.tried.yes:,} YES and "
        f"{hint.tried.no:,} NO instances. That is no proof."
    )


def _inseparable(reduction: Any, pair: Inseparable) -> str:
    source = both_shown(reduction)[0].problem
    yes, no = (text.number(cost, _DIGITS) for cost in (pair.yes_cost, pair.no_cost))
    return (
        f"For a YES, {source.in_words(pair.yes)}, the best cost is {yes}. For a NO, "
        f"{source.in_words(pair.no)}, it is only {no}. They agree in {', '.join(pair.shared)}, "
        "so no formula in those can separate YES from NO. The jobs have to change."
    )
