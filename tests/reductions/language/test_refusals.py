import builtins
import random
import re

import pytest

from reductions import InputError, UndecidedError
from reductions.language import Expression, Map, Set, costs, evaluate, functions, values
from reductions.language.costs import Meter
from reductions.support.effort import OutOfSteps, step_limit
from reductions.support.errors import PastLimit
from tests.reductions.language.random_formulas import FORMS, formula, mangled

NAMES = {
    "S": Set((1, 2, 3)),
    "L": (3, 1, 4),
    "rows": ((1, 2), (), ("a", Set((1,)))),
    "f": Map([(1, 2)]),
    "k": 2,
    "R": tuple(range(5000)),
}


def value(text, meter=None):
    return Expression(text, NAMES).value(NAMES, meter=meter)


@pytest.mark.parametrize(
    ("text", "place", "met", "remedy"),
    [
        ("1 + LL", 5, "'LL'", "Did you mean 'L'"),
        ("(k, out)", 5, "'out'", "in quotes: 'out'"),
        ("len", 1, "'len'", "write len(...)"),
        ("lenn(S)", 1, "'lenn'", "Did you mean 'len'"),
        ("len(S, L)", 1, "2 values", "at most 1"),
        ("mod(k)", 1, "1 values", "at least 2"),
        ("max(x for x in S, 0)", 1, "a loop beside", "Put the loop in"),
        ("2k", 2, "'k'", "* in a product"),
        ("k = 1", 3, "'='", "Write =="),
        ("f.items()", 2, "'.'", "no methods"),
        ("'in", 1, '"\'"', "Close the text"),
        ("L[::-1]", 4, "':'", "reversed"),
        ("x for x in S", 3, "'for'", "Add {...}"),
        ("[1 for 2 in S]", 8, "'2'", "for u, v in E"),
        ("k + (S + S)", 6, "the set {1, 2, 3}", "Use | to join sets"),
        ("L - S", 1, "the list (3, 1, 4)", "set(...)"),
        ("S ^ S", 1, "the set {1, 2, 3}", "(A - B) | (B - A)"),
        ("S | 4", 1, "the number 4", "{x} is the set"),
        ("S < k", 1, "the number 2", "len(...)"),
        ("1 in k", 1, "the number 2", "Give it a collection"),
        ("[x for x in k]", 2, "the number 2", "range(...)"),
        ("[a for a, b in L]", 2, "the number 3", "as many names"),
        ("[a for a, b in rows]", 2, "the list ()", "as many names"),
        ("[a for a, b in L for c in ()]", 2, "the number 3", "as many names"),
        ("1 + L[3]", 5, "no place 3", "count from 0"),
        ("L[1/2]", 1, "the number 1/2", "whole number"),
        ("S[0]", 1, "the set {1, 2, 3}", "sorted(...)"),
        ("f[k]", 1, "no key 2", "one of its keys"),
        ("min({})", 1, "an empty collection", "Treat that case"),
        ("sum(rows)", 1, "the list (1, 2)", "to add numbers"),
        ("range(1, 2, 0)", 1, "step of a range is 0", "Give another"),
        ("k % 0", 1, "the number 2 by 0", "Treat that case"),
        ("ln(k - 2)", 1, "the number 0", "Treat that case"),
        ("{sqrt(k)}", 1, "about 1.414", "floor or ceil"),
        ("closure(S)", 1, "the number 1", "pairs"),
    ],
)
def test_an_error_has_its_place_its_value_and_a_remedy(text, place, met, remedy):
    with pytest.raises(InputError) as caught:
        value(text)
    message = str(caught.value)
    assert caught.type is InputError
    assert re.search(rf"at character {place}\b", message)
    assert met in message
    assert remedy in message


@pytest.mark.parametrize("text", ["{sqrt(k)^2}", "range(sqrt(k)*sqrt(k))"])
def test_a_whole_number_that_we_cannot_see_is_our_limit(text):
    with pytest.raises(PastLimit, match="Round it"):
        value(text)


@pytest.mark.parametrize(
    "text",
    [
        "__import__('os')",
        "eval('1')",
        "open('x', 'w')",
        "().__class__",
        "(lambda: 1)()",
        "[x := 1]",
        "f'{k}'",
        "k; k",
        "len(*rows)",
        "__builtins__",
        "[len][0](S)",
    ],
)
def test_nothing_runs_code(text):
    with pytest.raises(InputError):
        Expression(text, NAMES)


def test_python_is_never_asked_to_read_a_formula(monkeypatch):
    with monkeypatch.context() as patch:
        for name in ("eval", "exec", "compile"):
            patch.delattr(builtins, name)
        result = value("sum(x^2 for x in S if x != 17)")
    assert result == 14


@pytest.mark.parametrize(
    ("text", "limit"),
    [
        ("range(10^18)", "parts"),
        ("range(10^3000, 10^3000 + 10^6)", "parts"),
        ("enumerate(R * 20, 10^3000)", "parts"),
        ("[R] * 10^3", "parts"),
        ("[0] * 10^30", "parts"),
        (f"zip({'R, ' * 500})", "parts"),
        (f"{{{'R, ' * 2000}}}", "parts"),
        ("9^9^9", "digits"),
        ("10^4000", "digits"),
        ("(1/3)^10^9", "digits"),
        ("exp(exp(exp(9)))", "digits"),
        ("prod(R[1:])", "digits"),
        ("sum([9*10^3999] * 2)", "digits"),
        ("[0 for a in R for b in R]", "turns"),
        ("sum([1/3^4000, 1/7^2000] + [1] * 40000)", "turns"),
        ("(" * 300 + "1" + ")" * 300, "nested"),
        ("-" * 200 + "1", "nested"),
        ("[1 " + "for x in L " * 200 + "]", "nested"),
        ("(0 < " * 30 + "1" + " < 2)" * 30, "nested"),
        ("1" + " " * 10_000, "characters"),
    ],
    ids=lambda text: text[:30],
)
def test_what_is_too_large_is_refused_before_the_work_is_done(text, limit):
    with step_limit(100_000), pytest.raises(PastLimit, match=limit):
        value(text)


@pytest.mark.parametrize("text", ["[R for x in R]", "closure(zip(R, R[1:]))", "[x for x in R] + R"])
def test_a_value_that_grows_too_large_is_refused(text, monkeypatch):
    for module in (evaluate, functions, values):
        monkeypatch.setattr(module, "MAX_PARTS", 8000)
    with pytest.raises(PastLimit, match="parts"):
        value(text)


@pytest.mark.parametrize(
    "body",
    [
        "R == Q",
        "(R,) < (Q,)",
        "R in S",
        "-1 in R",
        "g[Q]",
        "max(R, Q)",
        "sum(R)",
        "any(R)",
        "sorted(R if a else Q)",
        "W <= W",
        "W - W",
        "10^1900 * 10^1900",
        "3^4000 / 7^2000",
        "ln(a + 2) < 0",
    ],
)
def test_a_costly_turn_counts_as_many(body, monkeypatch):
    monkeypatch.setattr(costs, "MAX_TURNS", 100_000)
    loop = "[0 for Q, W, g in [(range(5000), set(R), {{R: 1}})] for a in R[:1000] if {} and 0]"
    assert value(loop.format("a")) == ()
    with pytest.raises(PastLimit, match="turns"):
        value(loop.format(body))


def test_a_long_loop_is_refused_by_its_pace(monkeypatch):
    monkeypatch.setattr(evaluate, "_TURNS_BEFORE_A_FORECAST", 20_000)
    meter = Meter()
    with pytest.raises(PastLimit, match="turns"):
        value("[0 for a in R if a for b in R + R if b < 0]", meter)
    assert meter.turns < 50_000
    # One long turn among short ones is no pace.
    assert value("[0 for a in R for b in (R * 10 if a == 0 else ()) if b < 0]") == ()


def test_a_formula_obeys_the_limit_on_steps():
    with step_limit(100), pytest.raises(OutOfSteps):
        value("[0 for a in R if a < 0]")


def test_a_deep_value_is_refused_even_if_its_weight_is_known():
    deep, wrap = Set(range(30)), Expression("{x}", ["x"])
    for _ in range(100):
        deep = wrap.value({"x": deep})
    with pytest.raises(PastLimit, match="nested"):
        wrap.value({"x": deep})


def test_no_mangled_formula_ends_in_a_traceback():
    pieces = [*"()[]{},:'\"^/|&-#\n.\\\0²", *functions.FUNCTIONS, *NAMES, " for ", " in ", " if "]
    pieces += ["sqrt(2)", "'a'", "1/2", "1e999", "True", "{}", " not ", "h"]
    dice, outcomes = random.Random(2), set()
    for _ in range(4000):
        text = mangled(dice, formula(dice, dice.choice(list(FORMS)), 2), pieces)
        try:
            with step_limit(2000):
                Expression(text, [*NAMES, "items"], "hi").value(NAMES | {"items": (1, 2)})
            outcomes.add(None)
        except (InputError, UndecidedError) as error:
            outcomes.add(type(error))
    assert outcomes >= {None, InputError}


def test_no_operation_on_the_wrong_kind_of_value_ends_in_a_traceback():
    kinds = ["0", "-1", "1/2", "sqrt(2)", "True", "'a'", "()", "L", "rows", "{}", "S", "f"]
    forms = [f"{name}(X)" for name, (_, least, _) in functions.FUNCTIONS.items() if least < 2]
    forms += [f"{name}(X, Y)" for name, (_, _, most) in functions.FUNCTIONS.items() if most > 1]
    forms += [f"(X) {word} (Y)" for word in ("<", "==", "in", "//", "and", *"+-*/%^|&")]
    forms += ["(X)[Y]", "(X)[Y:]", "{X: Y}", "{X, Y}", "-X", "[a for a, b in [X, Y]]"]
    texts = {form.replace("X", x).replace("Y", y) for form in forms for x in kinds for y in kinds}
    faults = 0
    for text in sorted(texts):
        try:
            value(text)
        except InputError:
            faults += 1
        except UndecidedError:
            assert "sqrt" in text
    assert 0 < faults < len(texts)
