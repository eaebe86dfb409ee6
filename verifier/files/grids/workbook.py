"""The cells of an .xlsx workbook, as text. A formula gives the value saved with it."""

import datetime
import io
import re
import warnings
from typing import Any, NamedTuple

from reductions.support.errors import InputError, UndecidedError, quote
from reductions.support.limits import MAX_FILE_BYTES
from verifier.files.grids.saved_values import Formula, calculation_of, check_saved_values

MAX_UNPACKED_BYTES = MAX_FILE_BYTES
MAX_CELLS = 5_000_000
# A spreadsheet shows this many digits. Those beyond are the noise of binary arithmetic.
_DIGITS = 15
_FORMULA_TAG = re.compile(rb"[<:]f[\s>/]")
_SAVE_AGAIN = "Save it as .xlsx without a password, or as CSV."


class Worksheet(NamedTuple):
    name: str
    is_hidden: bool
    rows: list[list[str]]
    # Why it cannot be read, which matters only if it is wanted.
    fault: str = ""


def is_workbook(data: bytes) -> bool:
    if data.startswith(b"\xd0\xcf\x11\xe0"):
        raise InputError(f"this is an old .xls file or a locked workbook. {_SAVE_AGAIN}")
    return data.startswith(b"PK\x03\x04")


def worksheets(data: bytes) -> list[Worksheet]:
    try:
        with warnings.catch_warnings(action="ignore"):
            return _read(data)
    except (InputError, UndecidedError, ImportError, MemoryError):
        raise
    except Exception:
        # Damage surfaces as any error of the ZIP, XML and workbook libraries.
        raise InputError(
            f"this is not a text file, nor an .xlsx workbook that can be read. {_SAVE_AGAIN}"
        ) from None


def _members(data: bytes) -> dict[str, bytes]:
    import zipfile

    # A member is never unpacked past its stated size.
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(member.file_size for member in archive.infolist()) > MAX_UNPACKED_BYTES:
            raise InputError(
                f"unpacked, the workbook passes the limit of {MAX_UNPACKED_BYTES >> 20} MiB. "
                "Save the sheet as CSV."
            )
        return {name: archive.read(name) for name in archive.namelist() if name.endswith(".xml")}


def _read(data: bytes) -> list[Worksheet]:
    from openpyxl import load_workbook

    members = _members(data)
    has_formulas = any(map(_FORMULA_TAG.search, members.values()))
    calculation = calculation_of(members)
    # The library gives a cell's value or its formula, but not both.
    values, formulas = (
        load_workbook(io.BytesIO(data), read_only=True, data_only=only, keep_links=False)
        for only in (True, False)
    )
    sheets, room = [], MAX_CELLS
    for sheet, twin in zip(values.worksheets, formulas.worksheets, strict=True):
        cells = _cells(sheet, room)
        room -= sum(len(row) + 1 for row in cells)
        rows, fault = [], ""
        try:
            rows = [list(map(_text, row)) for row in cells]
            if has_formulas:
                saved = {(c.row, c.column): _saved(c) for row in cells for c in row if _is_set(c)}
                check_saved_values(_formulas(twin, saved), saved, calculation)
        except InputError as error:
            fault = str(error)
        sheets.append(Worksheet(sheet.title, sheet.sheet_state != "visible", rows, fault))
    return sheets


def _cells(sheet: Any, room: int) -> list[Any]:
    # Some writers state too small a range, which would cut the table short.
    sheet.reset_dimensions()
    rows = []
    for row in sheet.rows:
        rows.append(row)
        if (room := room - len(row) - 1) < 0:
            raise InputError(
                f"the workbook has more than {MAX_CELLS:,} cells, which is the limit. "
                "Save the sheet as CSV."
            )
    return rows


def _is_set(cell: Any) -> bool:
    return hasattr(cell, "row")


def _saved(cell: Any) -> Any:
    # A formula whose value is the empty text has the type "str".
    return "" if cell.value is None and cell.data_type == "str" else cell.value


def _formulas(sheet: Any, saved: dict[tuple[int, int], Any]) -> list[Formula]:
    return [
        Formula(cell.coordinate, str(cell.value), saved[cell.row, cell.column])
        for row in _cells(sheet, MAX_CELLS)
        for cell in row
        if cell.data_type == "f"
    ]


def _text(cell: Any) -> str:
    value = cell.value
    if value is None or isinstance(value, str | bool):
        return "" if value is None else " ".join(str(value).split())
    if isinstance(value, datetime.date):
        return f"{value.year:04}-{value.month:02}-{value.day:02}"
    if not isinstance(value, int | float):
        return str(value).replace(" ", "").replace(",", "+")
    if abs(value) >= 10**_DIGITS:
        raise InputError(
            f"cell {cell.coordinate}: {quote(value)} has more than "
            f"{_DIGITS} digits, so the spreadsheet may have rounded it. Enter it as text."
        )
    text = f"{value:.{_DIGITS}g}"
    # With a fourth decimal, no reading can take the point of 1.234 for a thousands mark.
    return f"{text}0" if text[-4:-3] == "." and "e" not in text else text
