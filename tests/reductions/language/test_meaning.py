import pickle
import random
from fractions import Fraction

import pytest

from reductions import InputError, Real, UndecidedError
from reductions.language import Expression, Map, Set, written
from reductions.numbers.formulas import to_real
from tests.reductions.language.random_formulas import FORMS, formula

NAMES = {
    "V": Set((1, 2, 3)),
    "E": Set((Set((1, 2)), Set((2, 3)))),
    "items": (3, 1, 4),
    "values": (10, 20, 30),
    "k": 2,
}


def value(text):
    return Expression(text, NAMES, "hiv").value(NAMES)


def as_ours(x):
    if isinstance(x, dict):
        return Map(x.items())
    return Set(x) if isinstance(x, set) else tuple(map(as_ours, x)) if isinstance(x, list) else x


@pytest.mark.slow
def test_random_formulas_mean_what_they_do_in_python():
    dice, faults = random.Random(0), 0
    plain = {"k": 2, "L": [3, -1, 0, 3], "S": {0, 1, 5}, "rows": [[1, 2], [], [4]]}
    names = {name: as_ours(x) for name, x in plain.items()}
    for _ in range(2000):
        text = formula(dice, dice.choice(list(FORMS)), 4)
        ours = Expression(text, names)
        try:
            expected = as_ours(eval(text, dict(plain)))
        except (ArithmeticError, LookupError, ValueError):
            faults += 1
            with pytest.raises(InputError):
                ours.value(names)
        else:
            assert ours.value(names) == expected, text
    assert 100 < faults < 1000


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("(1, 'in', \"out\", [2], ())", "(1, 'in', 'out', (2,), ())"),
        ("{(u, v) for u, v in E if u > 1}", "{(2, 3)}"),
        ("{x: [y for y in V if {x, y} in E] for x in V}", "{1: (2,), 2: (1, 3), 3: (2,)}"),
        ("[a + b + c for a, (b, c) in [(1, (2, 3))]]", "(6,)"),
        ("[a for [a] in [[1]]] + [a for a, in [[2]]]", "(1, 2)"),
        ("{1,  # one\n 2}\n | {3}", "{1, 2, 3}"),
        (
            "(1 in V, 4 not in V, not V, 0 < k <= 2 < 3, 1 < k < 2)",
            "(True, True, False, True, False)",
        ),
        ("'a' if k > 2 else 'b' if k > 1 else 'c'", "'b'"),
        (
            "(items[0], items[-1], items[1:], {(1, 2): 5}[1, 2], {(1,): 6}[1,])",
            "(3, 4, (1, 4), 5, 6)",
        ),
        (
            "(V | {4}, V & {3, 4}, V - {1}, items + [1])",
            "({1, 2, 3, 4}, {3}, {2, 3}, (3, 1, 4, 1))",
        ),
        ("(len(E), sum(V), min(V), max(1, 5), all([]), any([]))", "(2, 6, 1, 5, True, False)"),
        ("(range(1, 6, 2), enumerate({'b', 'a'}))", "((1, 3, 5), ((0, 'a'), (1, 'b')))"),
        ("(zip(V, items[1:]), sorted(items))", "(((1, 1), (2, 4)), (1, 3, 4))"),
        (
            "(2^3^2, -2^2, 2^-1, 7/2, 0.1 + 0.2, 6/3, -7 // 2, -7 % 2)",
            "(512, -4, 1/2, 7/2, 3/10, 2, -4, 1)",
        ),
        ("(ceil(log2(5)), sqrt(16), 7 // sqrt(2), floor(max(sqrt(2), 1)))", "(3, 4, 4, 1)"),
        ("{{1}: 'set', (1,): 'list'}[{1}]", "'set'"),
        (
            "list({{2}, {1, 3}, (2,), (1, 9), 'b', 'a', 10, 1/2})",
            "(1/2, 10, 'a', 'b', (1, 9), (2,), {1, 3}, {2})",
        ),
        ("min({(1, 'a'), (1, 2), {0}})", "(1, 2)"),
        ("({1: 2, 3: 4} | {3: 5}, [1] == (1,), {} == set())", "({1: 2, 3: 5}, True, True)"),
        ("closure({(1, 2), (2, 3), (4, 4)})", "{(1, 2), (1, 3), (2, 3), (4, 4)}"),
        ("[k for k in range(k)] + [k]", "(0, 1, 2)"),
        ("[(k, x) for x in (0, 1) for k in range(k)]", "((0, 0), (1, 0), (0, 1), (1, 1))"),
        ("[x for x in [] for y in range(1/0)]", "()"),
        ("(if(k > 2, 1/0, 5), k or 1/0, 0 and 1/0)", "(5, 2, 0)"),
        ("1 \N{ELEMENT OF} V \N{INTERSECTION} {1} \N{UNION} {}", "True"),
        ("(sum(h), prod(h), min(h), max(h*i), sum(v/h), sum(1))", "(8, 12, 1, 12, 185/6, 3)"),
        ("(sum(h*sum(h)), sum(if(i < 3, h, 0)), sum(sum(h)), prod(k + 2))", "(64, 4, 24, 64)"),
        ("[h for h in range(min(h) + 1)] + [sum(h) for h in [V]]", "(0, 1, 6)"),
    ],
)
def test_the_manuals_formulas(text, expected):
    assert written(value(text), 200) == expected


def numeric(dice, depth):
    if not depth:
        return dice.choice(["0", "1", "2", "3", "7", "0.5", ".25", "1e2", "12."])
    forms = "X + X|X - X|X * X|X / X|-X|+X|(X)|(X)^2|2^-1 * X|2**2^0 / X|mod(X, X)|floor(X)|ceil(X)"
    forms += "|abs(X)|min(X, X)|max(X, X, X)|if(X < X, X, X)|if(X == X, X, X)|ln(X)|log2(X)|sqrt(X)"
    first, *others = dice.choice(forms.split("|")).split("X")
    return first + "".join(numeric(dice, dice.randrange(depth)) + rest for rest in others)


def test_a_numeric_formula_has_the_value_that_it_has_in_a_table_of_jobs():
    dice, compared = random.Random(1), 0
    for _ in range(600):
        text = numeric(dice, 4)
        try:
            expected = to_real(text)
        except (InputError, UndecidedError):
            continue
        ours = Expression(text, ()).value({})
        ours = ours if isinstance(ours, Real) else Real(ours)
        assert (ours.as_fraction(), ours.bounds(20)) == (
            expected.as_fraction(),
            expected.bounds(20),
        ), text
        compared += 1
    assert compared > 400


def test_a_whole_number_is_an_int_however_it_arose():
    assert [type(x) for x in value("(4/2, 2.0, 8^(1/3), True + 0, 1/2)")] == [int] * 4 + [Fraction]


def test_formulas_and_values_can_be_sent_to_a_worker():
    original = Expression("{e: {v: e for v in V} for e in E}", NAMES)
    result = original.value(NAMES)
    assert pickle.loads(pickle.dumps((original, result))) == (original, result)
    assert {pickle.loads(pickle.dumps(result))} == {result}
