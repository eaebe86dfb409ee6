"""Operations on unknown values that need no table of all cases. None declines."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import partial

from reductions.language import Set, Value
from reductions.language.functions import PLAIN
from reductions.language.values import COLLECTIONS, Fault, rank
from reductions.numbers.formulas.parse import COMPARISONS
from reductions.support.effort import spend
from verifier.solvers.general.unknowns import (
    Bit,
    Chosen,
    Derived,
    Forms,
    Listing,
    Lookup,
    Subset,
    Sum,
    Unknown,
    Unsupported,
    bit,
    chosen,
    listing,
    row,
    row_of,
)
from verifier.solvers.sat.circuit import FALSE, TRUE, Term

_UNKNOWN_COLLECTIONS = (Subset, Listing, Lookup)
# These take no longer on a long collection.
_QUICK = ("[]", "in", "len", "{,}")
_PARTS_PER_STEP = 64


def apply(forms: Forms, head: str, operands: Sequence[Value]) -> Value:
    plainly = PLAIN[head] if head in _QUICK else partial(_charged, head)
    if not any(isinstance(operand, Unknown) for operand in operands):
        return plainly(*operands)
    for method in _METHODS:
        try:
            if (value := method(forms, head, *operands)) is not None:
                return value
        except Unsupported:
            break
    return forms.derived(plainly, *operands)


def _charged(head: str, *operands: Value) -> Value:
    """One case may make or read a long collection, and the limits have to see that work."""
    value = PLAIN[head](*operands)
    for each in (value, *operands):
        if isinstance(each, COLLECTIONS) and len(each) > _PARTS_PER_STEP:
            spend(len(each) // _PARTS_PER_STEP)
    return value


def _on_rows(forms: Forms, head: str, *operands: Value) -> Value:
    """These move the parts of a list about, and look at none."""
    first, *others = operands
    if head == "(,)":
        return row(operands)
    is_row = isinstance(first, Listing) and row_of(first) is not None
    if head == "[]" and (is_row or isinstance(first, Lookup)):
        return _at(forms, first, others[0])
    if head not in ("[:]", "+", "zip", "enumerate", "reversed"):
        return None
    bare = [x if row_of(x) is None else row_of(x) for x in operands]
    if any(isinstance(x, Unknown) for x in bare):
        are_lists = head == "+" and all(isinstance(x, Listing | tuple) for x in operands)
        return listing(forms.entries(first) + forms.entries(others[0])) if are_lists else None
    if head == "+" and not all(isinstance(x, tuple) for x in bare):
        return None
    if head in ("[:]", "enumerate") and not all(isinstance(x, int) for x in bare[1:]):
        return None
    parts = PLAIN[head](*bare)
    return row(map(row, parts) if head in ("zip", "enumerate") else parts)


def _at(forms: Forms, collection: Lookup | Listing, key: Value) -> Value:
    if isinstance(collection, Lookup):
        entries = collection.entries
    elif isinstance(key, int) and -len(collection.entries) <= key < len(collection.entries):
        return collection.entries[key][1]
    else:
        size = len(collection.entries)
        entries = {place: collection.entries[place][1] for place in range(-size, size)}
    if not isinstance(key, Unknown) and key in entries:
        return entries[key]
    cases = forms.cases(key)
    if not (found := [entries[x] for _, x in cases if x in entries]):
        raise Fault("the solution has no such place. Give an index or a key that it has.")
    return (
        forms.select([(c, entries.get(x, found[0])) for c, x in cases]) if cases[1:] else found[0]
    )


def _on_truths(forms: Forms, head: str, *operands: Value) -> Value:
    if head in ("==", "!=") and all(isinstance(x, Bit | bool) for x in operands):
        same = forms.circuit.same(*map(forms.truth, operands))
        return bit(same if head == "==" else -same)
    return None


def _on_choices(forms: Forms, head: str, *operands: Value) -> Value:
    """Two choices are equal if they share a case, which needs no table of all pairs."""
    if head not in ("==", "!=") or not all(type(x) is Chosen for x in operands):
        return None
    left, right = (x.choices[0].cases for x in operands)
    conditions, both = {value: condition for condition, value in right}, forms.circuit.all
    differ = both([-both((x, conditions[value])) for x, value in left if value in conditions])
    return bit(differ if head == "!=" else -differ)


def _on_sums(forms: Forms, head: str, *operands: Value) -> Value:
    if not any(isinstance(x, Sum | Bit) for x in operands):
        return None
    if head in ("*", "/"):
        value, factor = operands[::-1] if head == "*" and _is_plain(operands[0]) else operands
        if not _is_plain(factor) or not factor:
            return None
        return Sum(_times(forms.terms(value), factor if head == "*" else 1 / Fraction(factor)))
    if head == "negate":
        return Sum(_times(forms.terms(operands[0]), -1))
    if head not in ("+", "-", *COMPARISONS):
        return None
    terms = forms.terms(operands[0]) + _times(forms.terms(operands[1]), 1 if head == "+" else -1)
    if head in ("+", "-"):
        return Sum(terms)
    if head in ("==", "!="):
        holds = forms.circuit.equal(terms, 0)
    else:
        holds = forms.circuit.at_most(terms if head in ("<=", ">") else _times(terms, -1), 0)
    return bit(holds if head in ("==", "<=", ">=") else -holds)


def _is_plain(value: Value) -> bool:
    return isinstance(value, int | Fraction)


def _times(terms: Sequence[Term], factor: int | Fraction) -> list[Term]:
    return [[(condition, value * factor) for condition, value in term] for term in terms]


def _on_sets(forms: Forms, head: str, *operands: Value) -> Value:
    both, either = forms.circuit.all, forms.circuit.any
    if head == "in" and isinstance(operands[1], _UNKNOWN_COLLECTIONS):
        members = forms.members(operands[1])
        return bit(either([both((x, members.get(y, FALSE))) for x, y in forms.cases(operands[0])]))
    if head not in ("|", "&", "-", *COMPARISONS) or Subset not in map(type, operands):
        return None
    if not all(isinstance(x, Subset | Set) or _is_set(forms, x) for x in operands):
        return None
    left, right = map(forms.members, operands)
    spend(1 + (len(left) + len(right)) // 4)
    pairs = {x: (left.get(x, FALSE), right.get(x, FALSE)) for x in Set([*left, *right]).ordered}
    joins: dict[str, Callable[[int, int], int]] = {
        "|": lambda x, y: either((x, y)),
        "&": lambda x, y: both((x, y)),
        "-": lambda x, y: both((x, -y)),
    }
    if head in joins:
        joined = {member: joins[head](*pair) for member, pair in pairs.items()}
        return Subset({member: x for member, x in joined.items() if x != FALSE})
    within = both([either((-x, y)) for x, y in pairs.values()])
    around = both([either((x, -y)) for x, y in pairs.values()])
    needs = {"<=": (within,), ">=": (around,), "<": (within, -around), ">": (around, -within)}
    holds = both(needs.get(head, (within, around)))
    return bit(-holds if head == "!=" else holds)


def _is_set(forms: Forms, value: Value) -> bool:
    return isinstance(value, Derived) and all(isinstance(x, Set) for _, x in forms.cases(value))


def _on_collections(forms: Forms, head: str, *operands: Value) -> Value:
    if operands[1:] or not isinstance(collection := operands[0], _UNKNOWN_COLLECTIONS):
        return None
    both, either = forms.circuit.all, forms.circuit.any
    if head in ("set", "min", "max", "closure"):
        members = forms.members(collection)
        if head == "set":
            return Subset(members)
        return _closure(forms, members) if head == "closure" else _extreme(forms, members, head)
    entries = forms.entries(collection)
    match head:
        case "len":
            return Sum([[(x, 1), (-x, 0)] for x, _ in entries])
        case "sum":
            return Sum([term for x, value in entries for term in forms.terms(value, x)])
        case "all":
            return bit(both([either((-x, forms.truth(value))) for x, value in entries]))
        case "any":
            return bit(either([both((x, forms.truth(value))) for x, value in entries]))
        case "list" | "tuple":
            return listing(entries)
        case "sorted" if not any(isinstance(value, Unknown) for _, value in entries):
            return listing(sorted(entries, key=lambda entry: rank(entry[1])))
        case "{:}" if (pairs := row_of(collection)) is not None:
            return _lookup([row_of(pair) or () for pair in pairs])
    return None


def _lookup(pairs: Sequence[tuple[Value, ...]]) -> Value:
    if any(isinstance(pair[0], Unknown) for pair in pairs):
        return None
    entries = {pair[0]: pair[1] for pair in pairs}
    return Lookup({key: entries[key] for key in Set(entries).ordered})


def _extreme(forms: Forms, members: dict[Value, int], head: str) -> Value:
    if not members:
        return PLAIN[head](())
    *ordered, last = Set(members).ordered[:: 1 if head == "min" else -1]
    cases, none_before = [], TRUE
    for value in ordered:
        cases.append((forms.circuit.all((none_before, members[value])), value))
        none_before = forms.circuit.all((none_before, -members[value]))
    return chosen(forms.merged([*cases, (none_before, last)]))


def _closure(forms: Forms, arcs: dict[Value, int]) -> Value:
    """Warshall's method, on conditions."""
    if not all(isinstance(arc, tuple) and len(arc) == 2 for arc in arcs):
        return None
    after: dict[Value, dict[Value, int]] = {}
    for (start, end), condition in arcs.items():
        after.setdefault(start, {})[end] = condition
    waiting = list(after)
    while waiting:
        # Any order is right, and this one keeps the rows short for longest.
        waiting.remove(middle := min(waiting, key=lambda vertex: len(after[vertex])))
        onward = after[middle]
        for start, reached in after.items():
            if start != middle and middle in reached:
                spend(1 + len(onward))
                for end, condition in onward.items():
                    through = forms.circuit.all((reached[middle], condition))
                    reached[end] = forms.circuit.any((reached.get(end, FALSE), through))
    return Subset({(u, v): x for u, reached in after.items() for v, x in reached.items()})


_METHODS = (_on_rows, _on_choices, _on_truths, _on_sets, _on_sums, _on_collections)
