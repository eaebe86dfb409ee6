"""A reduction's table from the text of a TOML file. Nothing in it is run."""

from collections.abc import Iterable
from decimal import Decimal
from typing import Any

from reductions.family import JobFamily
from reductions.numbers.rationals import whole_text
from reductions.reduction import Reduction
from reductions.scheduling.job import KEYS, PARAMETER_WORDS
from reductions.support.errors import InputError, located, quote, shorten
from reductions.support.keys import checked_table
from reductions.support.limits import MAX_DIGITS

_REQUIRED = ("name", "source", "objective", "threshold", "jobs")
_OPTIONAL = ("law", "base", "machines", "open", "waiting", "totals", "assume", "let")
_FORMULA_KEYS = (*KEYS, "count", "threshold", "base", "machines")
_MAX_LENGTH = 2**20


def parse_reduction(text: str) -> Reduction:
    top = _with_formulas(checked_table(_parse_toml(text), (*_REQUIRED, *_OPTIONAL), _REQUIRED))
    tables = top.pop("jobs")
    if not isinstance(tables, list):
        raise InputError(f"jobs is {quote(tables)}. Start each family of jobs with [[jobs]].")
    families = []
    for number, table in enumerate(tables, 1):
        with located(f"[[jobs]] {number}"):
            values = checked_table(table, ("each", "name", "count", *KEYS), (), PARAMETER_WORDS)
            if isinstance(values.get("route"), list):
                with located("route"):
                    steps = (checked_table(step, ("on", "p"), ("p",)) for step in values["route"])
                    values["route"] = list(map(_with_formulas, steps))
            families.append(JobFamily(**_with_formulas(values)))
    if isinstance(top.get("let"), dict):
        misplaced = top["let"].keys() & {*_REQUIRED, *_OPTIONAL}
        if misplaced:
            raise InputError(f"{min(misplaced)} stands under [let]. Move it above that line.")
        top["let"] = _with_formulas(top["let"], top["let"])
    return Reduction(jobs=families, **top)


def _parse_toml(text: str) -> dict[str, Any]:
    import tomllib

    if len(text) > _MAX_LENGTH:
        raise InputError(f"a reduction file may have {_MAX_LENGTH:,} characters. Shorten it.")
    try:
        return tomllib.loads(text.replace("\N{NO-BREAK SPACE}", " "), parse_float=Decimal)
    except tomllib.TOMLDecodeError as error:
        remedy = 'Write each key once, as key = "value" with straight quotes.'
        if "[jobs]" in map(str.strip, text.splitlines()):
            remedy = "Start each family of jobs with [[jobs]], in double brackets."
        raise InputError(f"this is not valid TOML: {shorten(str(error), 200)}. {remedy}") from None
    except (ValueError, ArithmeticError):
        raise InputError(f"a number has over {MAX_DIGITS:,} digits. Put it in quotes.") from None
    except RecursionError:
        raise InputError("the brackets are nested too deeply. Remove them.") from None


def _with_formulas(table: dict[str, Any], keys: Iterable[str] = _FORMULA_KEYS) -> dict[str, Any]:
    """Let a plain TOML number stand for the formula that it spells."""
    for key in table.keys() & set(keys):
        if type(table[key]) is int:
            table[key] = whole_text(table[key])
        elif isinstance(table[key], Decimal):
            table[key] = str(table[key])
    return table
