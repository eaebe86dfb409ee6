"""What the head of a column means. Every word that a table may use is in `_WORDS`."""

import re
import unicodedata
from functools import lru_cache

# A word may have several meanings, as each kind of table asks only for its own. Case, gaps, a unit
# in brackets and a subscript i or j do not matter.
_WORDS = {
    "label": "name, id, no, nr, #, i, j, index, row, label, position",
    "remark": "remark, remarks, comment, comments, note, notes, description",
    # Instances
    "size": "size, sizes, items, numbers, h",
    "likely size": "value, values, weight, weights, length, lengths",
    "item": "item, number",
    "target": "target, bound, capacity",
    "count": "count, counts, quantity, quantities, qty, demand, demands, multiplicity, "
    "multiplicities, copies, frequency, freq, occurrences, repeats, repetitions, how many, "
    "number of items, number of pieces, number of copies, num items, anzahl",
    "likely count": "n, num, number, amount, times, pieces, pcs, units, repeat, mult, cnt, d",
    # Items that have values
    "load": "size, sizes, h, w, wt, weight, weights, length, lengths, volume, volumes, elements",
    "profit": "v, p, val, value, values, profit, profits, worth, benefit, benefits, utility",
    "goal": "goal",
    # Jobs
    "name": "job, jobs, task, tasks, activity, order, order id, job number, task number",
    "a": "a, p, pt, processing, processing time, processing times, process time, proc, proc time, "
    "ptime, normal processing time, basic processing time, normal time, duration, durations, "
    "time, length, run time, execution time, service time, burst time, dur, durn, exec time, "
    "operation time, op time, machining time, processing duration, proc dur",
    "normal": "a, normal processing time, basic processing time, normal time",
    "b": "b, rate, rates, deterioration, deterioration rate, deteriorating rate",
    "r": "r, release, releases, release date, release dates, release time, release times, ready, "
    "ready time, ready date, arrival, arrival time, arrival date, earliest start, rel, "
    "rel date, rel time",
    "d": "d, dd, due, due date, due dates, due time, due times",
    "w": "w, weight, weights, wt, wgt",
    "deadline": "deadline, deadlines, hard deadline, d\N{COMBINING MACRON}, d bar",
    "on": "on, machine, machine id, machine number, machine no, on machine, processor, mach, "
    "mc, machine index, machine idx, machine nr",
    "repeat": "repeat",
    "step": "step, step number, step no, operation, operation number, operation id, op, stage, "
    "op id, op no, operation no, operation index, step id, step index",
    "route": "route, routing, machines, machine sequence, machine order",
    # Rosters
    "student": "name, names, full name, display name, student, students, participant, "
    "participants, pupil, pupils, roster, class list",
    "first name": "first, first name, given name, forename, vorname",
    "last name": "last, last name, family name, surname, nachname",
    "account": "id, number, id number, user name, login, email, email address",
}
# Heads that are put together from several words, in too many ways to list.
_COMPOUNDS = {
    "target": re.compile(
        r"(max|maximum|total|knapsack|bag|bin|weight)+capacity|capacity(limit|max)|target(sum|product)"
    ),
    "w": re.compile(
        r"(?=.*(tard|late|delay|unit|penalty))(?=.*(cost|penalty|weight))"
        r"(tardiness|tardy|lateness|late|delay|unit|time|day|hour|per|of|cost|penalty|weight)+s?"
    ),
}
_UNITS = {
    "seconds": "s, sec, secs, second, seconds",
    "minutes": "min, mins, minute, minutes",
    "hours": "h, hr, hrs, hour, hours",
    "days": "d, day, days",
    "weeks": "wk, week, weeks",
    "milliseconds": "ms, milliseconds",
}
_OWNERS = ("item", "job", "task", "student")
_BRACKETED = re.compile(r"[(\[]([^()\[\]]*+)[)\]]")
_GAP = re.compile(r"""[\s_\-.:$\\{}"'*/]++|(?<=[a-z]{2})(?=[A-Z])""")


def _by_word(table: dict[str, str]) -> dict[str, frozenset[str]]:
    found: dict[str, frozenset[str]] = {}
    for meaning, phrases in table.items():
        for word in phrases.replace(" ", "").split(","):
            found[word] = found.get(word, frozenset()) | {meaning}
    return found


_MEANINGS, _UNIT_NAMES = _by_word(_WORDS), _by_word(_UNITS)


def spellings(*wanted: str) -> list[str]:
    return [phrase for meaning in wanted for phrase in _WORDS[meaning].split(", ")]


def means(head: str, *wanted: str) -> bool:
    return not meanings(head).isdisjoint(wanted)


def names_sizes(head: str) -> bool:
    return means(head, "size", "likely size", "item")


@lru_cache(maxsize=1024)
def meanings(head: str) -> frozenset[str]:
    words = _words(head) if len(head) < 100 else []
    if found := _known(words):
        return found
    if found := frozenset(
        key for key, form in _COMPOUNDS.items() if form.fullmatch("".join(words))
    ):
        return found
    if len(words) > 1 and words[0] in _OWNERS:
        return _known(words[1:]) or _qualified(words[1:])
    word = "".join(words)
    owned = (_known([word.removeprefix(owner)]) for owner in _OWNERS if len(word) > len(owner) + 1)
    return _qualified(words) or frozenset().union(*owned)


def time_unit(head: str) -> str | None:
    """The unit that a head states, as "Duration (min)" and "due_days" do."""
    for word in [*_BRACKETED.findall(head.lower()), *_words(head)[1:]]:
        word = word.strip(" .").removeprefix("in ")
        # The d of "due date (d)" is its symbol.
        if word in _UNIT_NAMES and not _known([word]) & meanings(head):
            return min(_UNIT_NAMES[word])
    return None


def _words(head: str) -> list[str]:
    bare = _BRACKETED.sub(" ", unicodedata.normalize("NFKC", head))
    return [word.lower() for word in _GAP.split(bare) if word]


def _known(words: list[str]) -> frozenset[str]:
    word = "".join(words)
    symbol = word[0] if len(word) == 2 and word[1] in "ij" else word
    return _MEANINGS.get(symbol, frozenset())


def _qualified(words: list[str]) -> frozenset[str]:
    """A word and then its symbol or its unit, as in "processing time p_j" or "duration_min"."""
    for cut in range(1, len(words)):
        front, back = _known(words[:cut]), words[cut:]
        unit = "".join(back).removeprefix("in")
        if front & _known(back):
            return front & _known(back)
        if len(words[0]) > 1 and len(unit) > 1 and unit in _UNIT_NAMES:
            return front
    return frozenset()


def spaced_heads(text: str) -> list[str]:
    """Split at spaces, but keep together a head of several words, its unit, and what is quoted."""
    words = re.findall(r'(?:"[^"]*+"|[(\[][^()\[\]]*+[)\]])(?!\S)|\S++', text)
    cells: list[str] = []
    position = 0
    while position < len(words):
        length = next((k for k in (3, 2) if _is_phrase(words[position : position + k], k)), 1)
        cell = " ".join(words[position : position + length])
        if cells and re.fullmatch(r"[(\[][^\W\d][\w .]*+[)\]]", cell):
            cells[-1] += f" {cell}"
        else:
            cells.append(cell[1:-1].strip() if re.fullmatch('"[^"]*+"', cell) else cell)
        position += length
    return cells


def _is_phrase(words: list[str], length: int) -> bool:
    if len(words) < length or not all(word[0].isalpha() and len(word) > 1 for word in words):
        return False
    is_job_label = length == 2 and means(words[0], "name") and means(words[1], "label")
    return is_job_label or bool(_known(_words(" ".join(words))))
