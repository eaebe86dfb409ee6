"""Read a named problem. Each word matches one whole pattern, or is refused."""

import re
from collections.abc import Iterator
from contextlib import suppress

from reductions.numbers.formulas import to_real
from reductions.numbers.reals import formula
from reductions.scheduling.laws import Law
from reductions.scheduling.named.problem import (
    DUE_DATES,
    EARLINESS,
    OBJECTIVES,
    PRECEDENCE,
    TIMES,
    TWO_RELEASES,
    NamedProblem,
)
from reductions.scheduling.named.rules import ANY_BASE, FIXED_BASE, FIXED_COUNT, Exponent
from reductions.scheduling.named.spelling import fields_of, in_ascii
from reductions.scheduling.objectives import Objective
from reductions.support.effort import attempt
from reductions.support.errors import InputError, located, quote

EXAMPLE = "1 | r | sum wC"
_BASE_STEPS = 20_000
# The index of a job, and that of a step. The patterns are for text without spaces, in any case.
_J, _IJ = "(?:_?[ij])?", "(?:_?[ij](?:,?[ij])?)?"
_DATE = "[a-hl-z](?:_?[12]|'{1,2})?"
_WORDS = {
    "r": f"r{_J}(>=0)?|release(-?(time|date))?s?",
    TWO_RELEASES: rf"r{_J}in\((0,{_DATE}|{_DATE},0)\)",
    "deadlines": f"deadlines?|(bard|d_?bar){_J}|c{_J}<=(bar)?d{_J}",
    # D alone may be a deadline or a due date.
    "d": f"(?-i:d){_J}",
    "d = d": f"d{_J}==?d|commonduedate",
    "d in {d, D}": rf"d{_J}in\(({_DATE}),(?!(?-i:\1)\)){_DATE}\)",
    "missing steps": "missing-?(step|operation)s",
    "rcrc": "re?crc|recirculation",
    **{word: f"{word.replace('-', '-?')}s?" for word in PRECEDENCE},
    "chains": "chains?",
    "intree": "in-?trees?",
    "outtree": "out-?trees?",
    "M_j": f"(?-i:M){_J}",
    "p": f"p{_IJ}",
    "p = 1": f"p{_IJ}==?1",
    "p = p": f"p{_IJ}==?p",
    "p(t)": rf"p{_IJ}\(t\)",
    "p(k)": rf"p{_IJ}\(k\)",
    "p(t, k)": rf"p{_IJ}\((t,k|k,t)\)",
    "w": f"w{_J}",
    "w = 1": f"w{_J}==?1",
    "waiting": "waiting",
    "pmtn": "pmtn|prmp|prmt|preempt(ion|ive)?",
    "no-wait": "no[-_]?wait|nwt",
    "res": r"res(_?[.*]{3})?",
    "s": "s(_?[ijk](,?[ijk]){1,2})?|st_?sd|set-?ups?",
    # With one index, a set-up does not depend on the job before.
    "s_j": "s_?[ijk]",
    "nonregular": "non-?regular",
}
_BOUNDED_RESOURCES = r"res_?([1-9.*]{3})"
_LAW = (
    rf"p{_IJ}(?:\(t\))?=a(?P<a>{_IJ})\*?(?:exp|(?P<base>[0-9.]+|[a-z]|[a-z0-9]*\(.+\))\^)"
    rf"\((?P<minus>-?)b(?P<b>{_IJ})\*?(?:t|(?P<release>\(t-r{_J}\)))\)"
)
_OVER = r"sum(?:_?[ij](?:=1\^\(?n\)?|in[jn])?)?"
_SUM = rf"{_OVER}(\()?(?P<w>w{_J}\*?)?(?P<term>[ctuy]){_J}(?(1)\))"
# Books write F for the flow time, so a capital is a cost only with its argument.
_COST = rf"_?(?:(?-i:f)|g|f(?={_J}\()){_J}(\(c{_J}\))?"
# The bars of an absolute value have become abs(...).
_DEVIATION = rf"(?:\(e{_J}\+t{_J}\)|abs\((?:c{_J}-d{_J}|d{_J}-c{_J})\)|abs\(l{_J}\))"
_COMMON_DATE = r".*abs\((c_?[ij]-d|d-c_?[ij])\)"
_OTHERS = {
    "sum f(C)": _OVER + _COST,
    "max f(C)": rf"(?-i:f)_?max|max(_?[ij](?=f))?{_COST}",
    "sum (E + T)": rf"{_OVER}(?:{_DEVIATION}|e{_J}\+({_OVER})?t{_J})",
    "sum w(E + T)": rf"{_OVER}w{_J}\*?{_DEVIATION}",
    # Weights without an index, beside terms with one, would be the same for all jobs.
    EARLINESS: rf"{_OVER}(\()?v(?P<j>{_J})\*?e(?P=j)\+w(?P=j)\*?t(?P=j)(?(1)\))",
    "sum Y": "total_?late_?work",
    "sum wY": "total_?weighted_?late_?work",
    "sum C": "total_?completion_?time",
    "sum T": "total_?tardiness",
    "sum U": "numberof(late|tardy)jobs",
}
# At most one word of each group makes sense.
_RIVALS = (tuple(DUE_DATES), PRECEDENCE, TIMES)


def read_named_problem(text: str) -> NamedProblem:
    """Raises InputError for whatever cannot be checked."""
    plain = in_ascii(text, EXAMPLE)
    with located(f"in {quote(text)}"):
        fields = fields_of(plain)
        if fields is None:
            raise InputError(
                "a problem has three fields: the machines, the jobs and the objective. "
                f'Write it like "{EXAMPLE}" or "P2 || Cmax".'
            )
        shop, machines = _machines(fields[0].strip())
        goals, exponents = _goals(fields[2]), set()
        objectives = list(map(_objective, goals))
        traits = {"d = d" for goal in goals if _match(_COMMON_DATE, goal)}
        for word in _words(fields[1]):
            if law := _match(_LAW, word):
                exponents.add(_exponent(law))
            else:
                traits.add(_trait(word))
        _check_together(shop, traits, exponents)
        return _settled(shop, machines, traits, objectives, next(iter(exponents), None))


def _match(pattern: str, word: str) -> re.Match[str] | None:
    return re.fullmatch(pattern, "".join(word.split()), re.IGNORECASE | re.ASCII)


def _machines(word: str) -> tuple[str, int | str | None]:
    found = _match("1|(F[JO]|[PQRFJO])(?:_?(m|[1-9][0-9]{0,19}))?", word)
    if found is None:
        remedy = "Write 1, or one of P, Q, R, F, J, O, FJ and FO, alone or with a number or m."
        if "->" in word or "<=" in word:
            remedy = "Name the scheduling problem alone, with no source in front."
        raise InputError(f"{quote(word)} is not a kind of machines that can be checked. {remedy}")
    if not found[1]:
        return "P", 1
    count = found[2] and (int(found[2]) if found[2].isdigit() else FIXED_COUNT)
    return found[1].upper(), count or None


def _goals(field: str) -> list[str]:
    """That of each agent, without the letter that names the agent."""
    goals = re.split(r"[:;]|(?<![ij]),|,(?=\s*(?:sum|[a-zA-Z]\S*\s*max))", field)
    letter = r"\^\s*(?:[A-Z]|\(\s*[A-Z]\s*\))" if goals[1:] else "$"
    return [re.sub(letter, " ", goal).strip() for goal in goals]


def _objective(word: str) -> str:
    if found := _match(_SUM, word):
        return f"sum {'w' if found['w'] else ''}{found['term'].upper()}"
    if found := _match(rf"([cl])_?max|max_?[ij]?\(?([cl]){_J}\)?", word):
        return f"{(found[1] or found[2]).upper()}max"
    if symbol := next((x for x, name in _OTHERS.items() if _match(name, word)), None):
        return symbol
    # Objective passes over signs, brackets and capitals, which could change the meaning here.
    if _match("(?!(sum|f?_?max)$)[a-z_]+(-[a-z]{4,})*", word):
        with suppress(InputError):
            if (symbol := Objective(word).measure.symbol) in OBJECTIVES:
                return symbol
    raise InputError(
        f"{quote(word)} is not an objective that can be checked. "
        f"Use one of: {', '.join(OBJECTIVES)}."
    )


def _words(field: str) -> Iterator[str]:
    """Split at the commas and semicolons that are outside brackets and indices."""
    field = re.sub(r"(_\s*[ijk])\s*,\s*(?=[ijk]\b)", r"\1", field)
    depth, start = 0, 0
    for place, sign in enumerate(field):
        depth += (sign == "(") - (sign == ")")
        if sign in ",;" and not depth:
            yield from filter(None, [field[start:place].strip()])
            start = place + 1
    # Books mark an empty field in these ways.
    if (last := field[start:].strip()) not in ("", "-", "*", "\N{RING OPERATOR}", "circ"):
        yield last


def _trait(word: str) -> str:
    for trait, pattern in _WORDS.items():
        if _match(pattern, word):
            return trait
    if found := _match(_BOUNDED_RESOURCES, word):
        return f"res {found[1].replace('*', '.')}"
    known = "; ".join(trait for trait in _WORDS if trait not in ("d", "p", "w"))
    raise InputError(
        f"{quote(word)} is not a property of jobs that can be checked. Leave it out, or use "
        f"some of: {known}; p = a*2^(bt); p = a*2^(-b(t-r))."
    )


def _exponent(found: re.Match[str]) -> Exponent:
    if bool(found["a"]) != bool(found["b"]):
        raise InputError(
            "only one of a and b has an index, so the other would be the same for all jobs. "
            "That cannot be checked. Give both an index, or neither."
        )
    law, base = Law("decreasing" if found["minus"] else "increasing"), found["base"] or "e"
    base = base[1:-1] if base[0] + base[-1] == "()" else base
    if base not in (FIXED_BASE, ANY_BASE):
        value = None
        with suppress(InputError), attempt(_BASE_STEPS):
            number = to_real("exp(1)" if base == "e" else base)
            value = formula(number) if number.compare(1) == 1 else None
        if value is None:
            raise InputError(
                f"the base is {quote(base)}. Give a number above 1, or {FIXED_BASE} for any fixed "
                f"one, or {ANY_BASE} for one that the instance gives."
            )
        base = value
    return Exponent(law, base, bool(found["release"]))


def _check_together(shop: str, traits: set[str], exponents: set[Exponent]) -> None:
    for rivals in _RIVALS:
        given = [word for word in rivals if word in traits]
        given += sorted(map(str, exponents)) if rivals is TIMES else []
        if given[1:]:
            raise InputError(f"{given[0]!r} and {given[1]!r} say different things. Keep one.")
    if any(each.from_release for each in exponents) and traits.isdisjoint(("r", TWO_RELEASES)):
        raise InputError("the law has r, but the jobs have no release times. Add r, or write bt.")
    if "rcrc" in traits and shop == "F":
        raise InputError("authors differ on what rcrc allows in a flow shop. Write J.")
    if "M_j" in traits and shop in ("F", "J", "O"):
        raise InputError(f"a step of {shop} has one machine, so M_j is unclear. Write FJ or FO.")


def _settled(
    shop: str, machines: int | str | None, traits: set[str], goals: list[str], law: Exponent | None
) -> NamedProblem:
    """Without the words that only repeat what the others say."""
    reads, stated = "".join(OBJECTIVES[goal][1] for goal in goals), " : ".join(goals)
    if "w" in traits and "w" not in reads:
        raise InputError(f"{stated} has no weights. Leave w out, or weight the objective.")
    if "w = 1" in traits:
        if EARLINESS in goals:
            raise InputError(f"w = 1 leaves v open in {EARLINESS}. Write sum (E + T).")
        goals = [goal.replace("w", "") for goal in goals]
    is_unclear = not traits.isdisjoint(DUE_DATES) and ("f" in reads or goals[1:])
    if is_unclear or ("d" in traits and "f" in reads):
        raise InputError(
            f"under {stated}, d could be either kind of date. Leave it out, or write deadlines."
        )
    # Where lateness costs nothing, books write d for a deadline.
    if "d" not in reads and not traits.isdisjoint(("d", *DUE_DATES)):
        traits.add("deadlines")
    implied = {"d", "p", "w", "w = 1", *(["r"] if TWO_RELEASES in traits else [])}
    return NamedProblem(shop, machines, frozenset(traits - implied), goals[0], law, (*goals[1:],))
