"""Whether the value saved with a workbook's formula was ever computed.

A program that writes workbooks without computing them saves no value, or a dummy such as 0. Simple
formulas are therefore redone, but only to test the saved value and never to replace it.
"""

import math
import re
from collections.abc import Mapping
from typing import Any, NamedTuple

from reductions.support.errors import InputError
from verifier.files.grids.cell_formulas import Values, recomputed

_MOST_REDONE = 1_000
_ASKS_FOR_CALCULATION = re.compile(
    rb"""\b(?:fullCalcOnLoad=["'](?:1|true)|calc(?:OnSave|Completed)=["'](?:0|false))"""
)
# These jump, so a spreadsheet's rounding errors can change their value.
_JUMPS = re.compile(r"IF|ROUND|INT|MOD|[<>]|.=", re.IGNORECASE)


class Formula(NamedTuple):
    cell: str
    text: str
    saved: Any


class Calculation(NamedTuple):
    """What a workbook tells of its last calculation. Excel records a chain of the cells."""

    is_due: bool
    is_recorded: bool


def calculation_of(members: Mapping[str, bytes]) -> Calculation:
    books = (data for name, data in members.items() if name.endswith("workbook.xml"))
    return Calculation(
        any(map(_ASKS_FOR_CALCULATION.search, books)),
        any(name.endswith("calcChain.xml") for name in members),
    )


def check_saved_values(formulas: list[Formula], values: Values, calculation: Calculation) -> None:
    may_be_dummies = calculation.is_due or not (
        calculation.is_recorded or any(formula.saved for formula in formulas)
    )
    for position, (cell, text, saved) in enumerate(formulas):
        is_checked = position < _MOST_REDONE and (may_be_dummies or not _JUMPS.search(text))
        redone = recomputed(text, values) if is_checked else None
        if saved is None:
            fault = "has no saved value"
        elif redone is None and may_be_dummies:
            fault = "may never have been computed"
        elif redone is not None and not _agrees(saved, redone):
            fault = "does not give the value that is saved with it"
        else:
            continue
        raise InputError(
            f"cell {cell}: the formula {fault}. Open the workbook in a spreadsheet program, "
            "recalculate it (Ctrl+Shift+F9 in LibreOffice) and save it. If the value is right, "
            "save the sheet as CSV, or type the number."
        )


def _agrees(saved: Any, redone: float) -> bool:
    if isinstance(saved, int | float):
        return math.isclose(saved, redone, rel_tol=1e-9, abs_tol=1e-9)
    # A date or an error is refused elsewhere, if it stands where a number belongs.
    return bool(saved)
