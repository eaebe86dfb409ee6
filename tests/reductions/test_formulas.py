import random
from fractions import Fraction

import pytest

from reductions import InputError, Real
from reductions.numbers.formulas import Evaluator, Scope, parse, to_real
from reductions.numbers.rationals import number_text, to_fraction

SCOPE = Scope(("m", "H"), ("h", "i"))


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("-2^2", -4),
        ("2^3^2", 512),
        ("2**-1*3", Fraction(3, 2)),
        ("0.1 + .2 + 1e-1", Fraction(2, 5)),
        ("min(3, 1, 2) + max(1, 5)", 6),
        ("3 \N{MULTIPLICATION SIGN} \N{MINUS SIGN}+2", -6),
        ("(" * 4999 + "1" + ")" * 4999, 1),
        ("-" * 9999 + "1", -1),
        ("+".join(["1"] * 5000), 5000),
    ],
    ids=lambda value: str(value)[:20],
)
def test_values(text, value):
    assert to_real(text) == value


def test_precedence_is_pythons():
    generator = random.Random(2)
    for _ in range(300):
        parts = [generator.choice(["", "-"]) + str(generator.randint(1, 3)) for _ in range(5)]
        operators = generator.sample(["+", "-", "*", "/", "**"], 4)
        text = "".join(part + op for part, op in zip(parts, [*operators, ""], strict=True))
        python = "".join(f"Fraction({char})" if char.isdigit() else char for char in text)
        assert to_real(text) == eval(python), text


def test_sums_over_no_items():
    evaluator = Evaluator({}, {"h": []})
    assert evaluator.value(parse("10*sum(h) + prod(h) + if(1 < 2, 0, max(h))", SCOPE)) == 1
    with pytest.raises(InputError, match="the max of no items"):
        evaluator.value(parse("max(h)", SCOPE))


def test_sums_range_over_the_items():
    evaluator = Evaluator({"m": Real(3), "H": Real(6)}, {"h": [2, 4, 6]})
    assert evaluator.value(parse("sum(h*i) + H", SCOPE)) == 2 + 8 + 18 + 6
    assert evaluator.value(parse("sum(h/sum(h)) + h", SCOPE.plus("h")), h=Real(4)) == 5


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "found the end where a number"),
        ("2 +", "found the end"),
        ("2 3", "'3' at character 3 where an operator"),
        ("(1", "never closed"),
        ("1)", "closes nothing"),
        ("1,5", "decimals with a point"),
        ("ln(1, 2)", "only min and max"),
        ("max(1)", "two or more"),
        ("ln", r"Write ln\(...\)"),
        ("log(2)", "ln or log2"),
        ("sqr(2)", "Did you mean 'sqrt'"),
        ("H", "no meaning here. Write a number"),
        ("sum(1)", "no items"),
        ("__import__('os')", "no meaning"),
        ("1/(2 - 2)", "division by zero"),
        ("0^-1", "division by zero"),
        ("0^-0.5", "division by zero"),
        ("ln(0)", "logarithm"),
        ("sqrt(-1)", "square root"),
        ("(-8)^(1/3)", "fractional power"),
        ("1 + 1e99999999999", "digits"),
        ("1" * 10_001, "limit is 10,000"),
    ],
    ids=lambda value: value[:20],
)
def test_bad_formulas(text, message):
    with pytest.raises(InputError, match=message):
        to_real(text)


def test_a_name_outside_its_scope():
    with pytest.raises(InputError, match="'h' at character 10 .* Use only m, H"):
        parse("sum(h) + h", SCOPE)


@pytest.mark.parametrize(
    ("given", "value"),
    [
        ("36.6", Fraction(183, 5)),
        (36.6, Fraction(183, 5)),
        ("1E3", 1000),
        (" 4.0 ", 4),
        ("+1/3", Fraction(1, 3)),
    ],
)
def test_numbers_are_exact(given, value):
    assert to_fraction(given) == value
    assert to_fraction(number_text(Fraction(value))) == value


@pytest.mark.parametrize(
    "given", [True, None, "", ".", "nan", float("inf"), "0x10", "1/0", [1], "\u0663"]
)
def test_what_is_not_a_number(given):
    with pytest.raises(InputError):
        to_fraction(given)


def test_the_limit_on_digits_from_both_sides():
    assert to_fraction("9" * 1000) == to_fraction(10**1000 - 1) == 10**1000 - 1
    for given in ("1" + "0" * 1000, "1e1000", "1e-1001", 10**1000, 10**9000, "1/" + "3" * 1001):
        with pytest.raises(InputError, match="more than 1,000 digits"):
            to_fraction(given)
