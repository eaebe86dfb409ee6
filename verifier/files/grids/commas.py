"""What a comma between two digits means: a separator, a decimal mark or a thousands mark."""

import re
from collections.abc import Sequence

from reductions.support.errors import quote
from verifier.files.grids.sheets import Line
from verifier.files.readings import Doubt, Reading

_CHUNK = re.compile(r"(?<![\w.])[0-9][0-9.]*+(?:,[0-9][0-9.]*+)*+(?:[eE][+-]?[0-9]++)?")
_FORMS = {
    "decimal": re.compile(
        r"(?:[0-9]++|[1-9][0-9]{0,2}(?:\.[0-9]{3})++)(?:,[0-9]++)?(?:[eE][+-]?[0-9]++)?|"
        r"[1-9][0-9]{0,2}(?:\.[0-9]{3})++(?:,[0-9]++)?"
    ),
    "thousands": re.compile(r"[^,]++|[1-9][0-9]{0,2}(?:,[0-9]{3})++(?:\.[0-9]*+)?"),
}
# Marks that group digits and never separate items.
_GROUPED = re.compile(
    "(?<![\\w.,])[1-9][0-9]{0,2}"
    "(?:['_\N{RIGHT SINGLE QUOTATION MARK}\N{NO-BREAK SPACE}\N{NARROW NO-BREAK SPACE}"
    "\N{THIN SPACE}][0-9]{3})++(?![0-9])"
)
_QUOTED_COMMA = re.compile(r'"\s*+[0-9.]++(?:,[0-9.]++)++\s*+"')
_LOOSE_COMMA = re.compile(r",(?![0-9])|(?<![0-9]),")
_SPACED_NUMBERS = re.compile(r"[0-9] ++[0-9]")

_DESCRIPTIONS = {
    "separator": "separators between numbers",
    "decimal": "decimal marks",
    "thousands": "thousands marks",
}


def note(example: str, meaning: str) -> str:
    return f"Commas, as in {quote(example)}, were read as {_DESCRIPTIONS[meaning]}."


def doubt(place: str, example: str, possible: Sequence[str], *others: Reading) -> Doubt:
    readings = [Reading({"comma": meaning}, note=note(example, meaning)) for meaning in possible]
    question = f"{place}: {quote(example)} can be read in more than one way."
    return Doubt(question, [*readings, *others])


def ungroup(text: str) -> str:
    """Write 1'000 and its kin as 1000."""
    return _GROUPED.sub(lambda match: re.sub(r"\D", "", match[0]), text)


def plain(text: str, meaning: str) -> str:
    """The text with each number written with a decimal point and no thousands mark."""
    if meaning == "separator":
        return text

    def rewrite(match: re.Match[str]) -> str:
        if not _FORMS[meaning].fullmatch(match[0]):
            return match[0].replace(",", "\N{SINGLE LOW-9 QUOTATION MARK}")
        if meaning == "thousands":
            return match[0].replace(",", "")
        return match[0].replace(".", "").replace(",", ".")

    return _CHUNK.sub(rewrite, text)


def quoted_numbers(lines: Sequence[Line]) -> bool:
    """Whether a CSV writer has quoted numbers because of a comma in them."""
    return any(_QUOTED_COMMA.search(line.text) for line in lines)


def meanings(texts: Sequence[str], *, enclosed: bool) -> tuple[list[str], str]:
    """What the commas in these numbers may mean, and a number that shows the doubt, if any.

    `enclosed` says that something else already separates the numbers.
    """
    chunks = [chunk for text in texts for chunk in _CHUNK.findall(text)]
    doubtful = [chunk for chunk in chunks if "," in chunk]
    fitting = [name for name, form in _FORMS.items() if all(map(form.fullmatch, chunks))]
    if not doubtful:
        # Files with semicolons come from places where 1.500 is fifteen hundred.
        dotted = [chunk for chunk in chunks if "." in chunk]
        if dotted and "decimal" in fitting and any(";" in text for text in texts):
            return fitting, dotted[0]
        return ["separator"], ""
    if len(fitting) == 2 and not enclosed and _pads_only_some(chunks):
        fitting.remove("decimal")
    if not fitting:
        return ["separator"], ""
    if enclosed or any(re.search(r",0[0-9]|,0$", chunk) for chunk in doubtful):
        return fitting, doubtful[0]
    if any(_LOOSE_COMMA.search(text) for text in texts) or _is_bracketed(texts, doubtful[0]):
        fitting = [name for name in fitting if name == "thousands"]
    if len(chunks) == 1 or all(re.fullmatch(r"[0-9]{3}(,[0-9]{3}){2,}", c) for c in chunks):
        return ["separator"], doubtful[0] if "thousands" in fitting else ""
    return ["separator", *fitting], doubtful[0] if fitting else ""


def is_only_separator(delimiter: str, texts: Sequence[str]) -> bool:
    others = [other for other in ";\t|" if other != delimiter]
    return not any(
        _SPACED_NUMBERS.search(text) or any(other in text.strip() for other in others)
        for text in texts
    ) and not any(re.search(r"[0-9], ", text) for text in texts)


def _pads_only_some(chunks: list[str]) -> bool:
    # A writer that pads decimals, as in 2,500, would write 950 as 950,000.
    return any("," in c and c.endswith("0") for c in chunks) and any(c.isdigit() for c in chunks)


def _is_bracketed(texts: Sequence[str], chunk: str) -> bool:
    return any(
        f"{left}{chunk}{right}" in text for text in texts for left, right in ("[]", "{}", "()")
    )
