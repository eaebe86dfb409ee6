"""Find a reduction by its built-in name, in a TOML file, or in a Python file."""

import os
from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import TYPE_CHECKING, Any

from reductions import BUILT_INS, Construction, Reduction
from reductions.support.errors import InputError, located, quote, shorten, suggest
from reductions.table_file import parse_reduction, parse_toml
from verifier.files.reductions.scripts import from_script
from verifier.files.text import FilePath, decode_reduction, name_of, read_bytes, read_text

if TYPE_CHECKING:
    from reductions.general.problem import GeneralProblem

_OF_A_PROBLEM = {"given", "rules"}


def load_reduction(
    reduction: Reduction | Construction | FilePath, *, encoding: str | None = None
) -> Reduction | Construction:
    """A built-in's name, a TOML file, or "file.py:name", which runs that file.

    `encoding` names the code page of a TOML file that is not UTF-8.
    """
    loaded: Reduction | Construction = load_with_notes(reduction, encoding)[0]
    return loaded


def load_with_notes(
    reduction: Reduction | Construction | FilePath, encoding: str | None = None
) -> tuple[Any, tuple[str, ...]]:
    if not isinstance(reduction, str | bytes | os.PathLike):
        return reduction, ()
    text = os.fspath(reduction)
    if isinstance(reduction, str) and text in BUILT_INS:
        return BUILT_INS[text], ()
    if isinstance(reduction, str) and (places := places_in(text))[1:]:
        from reductions.general.chain import Chain

        loaded = [load_with_notes(place, encoding) for place in places]
        return Chain(tuple(link for link, _ in loaded)), tuple(x for _, y in loaded for x in y)
    script, _, name = text.rpartition(":")
    with located(name_of(reduction)):
        # A submission with a cunning file name must not get another file run.
        if script.endswith(".py") and name.isidentifier() and not os.path.exists(text):
            return from_script(script, name), ()
        if text.endswith(".py"):
            raise InputError(f"say which object in it is the reduction, as in {text}:REDUCTION.")
        if text != "-" and not os.path.splitext(text)[1] and not os.path.exists(text):
            from reductions.general import catalogue

            if text in catalogue.NAMES:
                return catalogue.load(text), ()
            remedy = suggest(text, [*BUILT_INS, *catalogue.NAMES], otherwise="list names them all.")
            raise InputError(f"this is no built-in reduction and no file. {remedy}")
        content, notes = decode_reduction(read_bytes(reduction), encoding)
        return reduction_in(
            content, partial(read_problem_file, folder=os.path.dirname(text))
        ), notes


def places_in(text: str) -> list[str]:
    """Those of a chain's links. A file may have a + in its name."""
    if os.path.exists(text) or os.path.exists(text.rpartition(":")[0]):
        return [text]
    places = [place.strip() for place in text.split(" + " if " + " in text else "+")]
    if not all(places) and places[1:]:
        raise InputError(f"the chain {quote(text)} lacks a link. Name one on each side of a +.")
    return places if places[1:] else [text]


def defines_problem(path: str) -> bool:
    with suppress(InputError):
        return _keys(read_text(path).content) >= _OF_A_PROBLEM
    return False


def _keys(content: str) -> set[str]:
    return {key.strip().lower() for key in parse_toml(content)}


def reduction_in(content: str, read_problem: Callable[[str], Any]) -> Any:
    """`read_problem` gives the problem in the file that a `source` or a `target` names."""
    if (keys := _keys(content)) >= _OF_A_PROBLEM:
        raise InputError("this file defines a problem. Name a reduction that has it as its target.")
    if "jobs" in keys or keys.isdisjoint(("build", "forward", "backward")):
        return parse_reduction(content, read_problem)
    from reductions.general.reduction import read_reduction

    return read_reduction(parse_toml(content), read_problem)


def read_problem_file(path: str, folder: str = "") -> "GeneralProblem":
    from reductions.general.problem import read_problem

    if not os.path.isfile(full := os.path.join(folder, path)):
        raise InputError(f"there is no file {shorten(full, 100)!r}. Correct the path.")
    return read_problem(parse_toml(read_text(full).content))
