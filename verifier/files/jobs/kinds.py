"""Notes on kinds that may be slips. Any kind is valid, so no reader can refuse them."""

import re
import unicodedata
from collections.abc import Sequence

from reductions.scheduling.job import NO_KIND, ByCase, Job
from reductions.support.errors import quote

_COMPARED = re.compile(r"""\blast\s*+[!=]=\s*+(?:['"]([^'"]*+)['"]|([0-9]{1,9}+)(?! *+[-+*/^.]))""")


def notes_on_kinds(jobs: Sequence[Job]) -> list[str]:
    times = (time for job in jobs for _, time in job.route or [(None, job.p)])
    formulas = dict.fromkeys(x.text for x in times if isinstance(x, ByCase) and "last" in x.names)
    if not formulas:
        return []
    kinds = {NO_KIND, *(job.seen_as for job in jobs)}
    for word, digits in (match for text in formulas for match in _COMPARED.findall(text)):
        if (compared := int(digits) if digits else word) not in kinds:
            return [
                f"A time compares last with {quote(compared)}, but no job is of that kind. Letter "
                "case matters, and a number is never equal to a text or to a job's name."
            ]
    spellings: dict[str, str] = {}
    for kind in (job.kind for job in jobs if isinstance(job.kind, str)):
        first = spellings.setdefault(
            unicodedata.normalize("NFKC", kind).casefold().strip("."), kind
        )
        if first != kind:
            return [f"{quote(first)} and {quote(kind)} are two kinds, as they are spelled apart."]
    return []
