"""Read a formula of a table of jobs. Only one that is more than arithmetic loads the rest."""

import re
from functools import lru_cache

from reductions.numbers.formulas import Formula, Scope, parse
from reductions.numbers.formulas.parse import STEP_NAMES, Misspelt, words_of
from reductions.support.errors import InputError, PastLimit

_MORE_WORDS = {"for", "else", "in", "and", "or", "not", "items", "values", "len", "range"}
_MORE_WORDS |= {*STEP_NAMES}
_MORE_SIGNS = re.compile(r"[\[{%]|//|[<>]=?[^<>,]*[<>]")
_INDEXED = re.compile(r"\]\s*\[")


def is_more_than_arithmetic(text: str, *, by_signs: bool = True) -> bool:
    return bool(words_of(text) & _MORE_WORDS or (by_signs and _MORE_SIGNS.search(text)))


def _has_list(text: str) -> bool:
    """A comma stands directly inside [...] or {...}, or such a bracket is indexed."""
    opened = ["("]
    for char in text:
        if char in "([{":
            opened.append(char)
        elif char in ")]}" and opened[1:]:
            opened.pop()
        elif char == "," and opened[-1] != "(":
            return True
    return bool(_INDEXED.search(text))


@lru_cache(maxsize=1024)
def parse_in_table(
    text: str, scope: Scope, *, is_comparison: bool = False, is_any: bool = False
) -> Formula:
    """With `is_any`, its value need not be a number."""
    try:
        if not (scope.is_general or scope.bound):
            return parse(text, scope, is_comparison=is_comparison)
    except PastLimit:
        raise
    except InputError as error:
        texts = [text, *(each for _, each in scope.named)]
        # Brackets alone may be those of print, as in 2^{m}.
        by_signs = not isinstance(error, Misspelt) or any(map(_has_list, texts))
        is_more = is_any or any(is_more_than_arithmetic(x, by_signs=by_signs) for x in texts)
        if "\\" in text or not is_more:
            raise
    from reductions.language.in_tables import lowered

    return lowered(text, scope, "truth" if is_comparison else "any" if is_any else "number")
