"""A reduction's table from the text of a TOML file. Nothing in it is run."""

import re
from collections.abc import Callable, Iterable
from decimal import Decimal
from typing import Any

from reductions.family import JobFamily
from reductions.numbers.formulas.parse import Misspelt
from reductions.numbers.rationals import whole_text
from reductions.reduction import Reduction
from reductions.scheduling.job import KEYS, PARAMETER_WORDS
from reductions.support.errors import InputError, located, quote, shorten
from reductions.support.keys import scheduling_table
from reductions.support.limits import MAX_DIGITS

_REQUIRED = ("name", "source", "objective", "threshold", "jobs")
_FAMILY_KEYS = ("each", "name", "count", *KEYS)
_SETTINGS = ("law", "base", "machines", "open", "waiting", "skip_zero_steps")
_WIDER = ("resources", "agents", "no_wait", "preemptive")
_CLAIM = ("target", "strong")
_OPTIONAL = (*_SETTINGS, *_WIDER, "totals", "assume", "let", *_CLAIM)
_FORMULA_KEYS = (*(key for key in KEYS if key != "agent"), "count", "threshold", "base", "machines")
_MAX_LENGTH = 2**20
_BACKSLASHES = re.compile(r'\\\\|\\(?!")')


def parse_reduction(text: str, read_source: Callable[[str], Any] | None = None) -> Reduction:
    """`read_source` gives the problem in the file that `source` names."""
    document = parse_toml(text)
    _refuse_misplaced_keys(document)
    top = _with_formulas(scheduling_table(document, (*_REQUIRED, *_OPTIONAL), _REQUIRED))
    tables = top.pop("jobs")
    if not isinstance(tables, list):
        raise InputError(f"jobs is {quote(tables)}. Start each family of jobs with [[jobs]].")
    families = []
    for number, table in enumerate(tables, 1):
        with located(f"[[jobs]] {number}"):
            values = scheduling_table(table, _FAMILY_KEYS, (), PARAMETER_WORDS)
            if isinstance(values.get("route"), list):
                with located("route"):
                    steps = (
                        scheduling_table(step, ("on", "p"), ("p",)) for step in values["route"]
                    )
                    values["route"] = list(map(_with_formulas, steps))
            families.append(JobFamily(**_with_formulas(values)))
    if isinstance(top.get("let"), dict):
        top["let"] = _with_formulas(top["let"], top["let"])
    for agent in top["agents"].values() if isinstance(top.get("agents"), dict) else ():
        if isinstance(agent, dict):
            _with_formulas(agent)
    if read_source and isinstance(path := top["source"], str) and path.endswith(".toml"):
        with located(f"source {quote(path)}"):
            top["_own_source"] = read_source(path)
        top["source"] = top["_own_source"].name
    return Reduction(jobs=families, **top)


def _refuse_misplaced_keys(document: dict[str, Any]) -> None:
    """TOML gives a key to the table whose heading stands last above it."""
    top = {key.strip().lower(): value for key, value in document.items()}
    families = top["jobs"] if isinstance(top.get("jobs"), list) else []
    tables = {f"[[jobs]] {number}": table for number, table in enumerate(families, 1)}
    for heading, table in {**tables, "[let]": top.get("let")}.items():
        if not isinstance(table, dict):
            continue
        keys = [key for key in table if key.strip().lower() in (*_REQUIRED, *_OPTIONAL)]
        if heading == "[let]":
            # Base is a good name for a formula, unless the file needs it as a key.
            missing = set(_REQUIRED) - top.keys()
            keys = [key for key in keys if key.islower() or key.lower() in missing]
            # So are these, and a formula is never true or false.
            keys = [key for key in keys if key not in _WIDER or isinstance(table[key], bool)]
            # So is target, unless it is plainly the claim.
            keys = [key for key in keys if key not in _CLAIM or _is_claim(table[key])]
        elif "name" in top or table is not families[-1] or "each" not in table:
            keys = [key for key in keys if key.strip().lower() not in _FAMILY_KEYS]
        if keys:
            verb, them = ("stands", "it") if len(keys) == 1 else ("stand", "them")
            raise InputError(
                f"{' and '.join(map(quote, keys))} {verb} under {heading}, so TOML gives {them} to "
                f"that table. Move {them} to the top of the file, above the first line in brackets."
            )
    if families and "name" not in top:
        raise InputError(
            "'name' is missing. Add it at the top of the file: under [[jobs]], TOML gives it to "
            "that table, where it names the jobs."
        )


def _is_claim(value: object) -> bool:
    return isinstance(value, bool) or (isinstance(value, str) and "|" in value)


def parse_toml(text: str) -> dict[str, Any]:
    import tomllib

    if len(text) > _MAX_LENGTH:
        raise InputError(f"a reduction file may have {_MAX_LENGTH:,} characters. Shorten it.")
    try:
        return tomllib.loads(text.replace("\N{NO-BREAK SPACE}", " "), parse_float=Decimal)
    except tomllib.TOMLDecodeError as error:
        remedy = 'Write each key once, as key = "value" with straight quotes.'
        if "[jobs]" in map(str.strip, text.splitlines()):
            remedy = "Start each family of jobs with [[jobs]], in double brackets."
        elif "Cannot overwrite" in str(error):
            remedy = (
                "Write each key once in a table. A key of the whole reduction goes at the top of "
                "the file, as TOML gives any other to the last table above it."
            )
        elif (escaped := _BACKSLASHES.sub(r"\\\\", text)) != text:
            _refuse_latex(escaped)
            remedy += " Put text with a backslash in single quotes."
        raise InputError(f"this is not valid TOML: {shorten(str(error), 200)}. {remedy}") from None
    except (ValueError, ArithmeticError):
        raise InputError(f"a number has over {MAX_DIGITS:,} digits. Put it in quotes.") from None
    except RecursionError:
        raise InputError("the brackets are nested too deeply. Remove them.") from None


def _refuse_latex(escaped: str) -> None:
    """TOML knows no \\cdot. In a formula, the right spelling is the better remedy."""
    try:
        parse_reduction(escaped)
    except Misspelt:
        raise
    except InputError:
        return


def _with_formulas(table: dict[str, Any], keys: Iterable[str] = _FORMULA_KEYS) -> dict[str, Any]:
    """Let a plain TOML number stand for the formula that it spells."""
    for key in table.keys() & set(keys):
        if type(table[key]) is int:
            table[key] = whole_text(table[key])
        elif isinstance(table[key], Decimal):
            table[key] = str(table[key])
    return table
