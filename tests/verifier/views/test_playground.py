"""Trying another order, in a real browser."""

import json
import operator
import random
import subprocess
import sys
from contextlib import suppress
from dataclasses import replace
from fractions import Fraction

import mpmath
import pytest

from reductions import Job, Objective, Problem
from reductions.numbers.formulas import OPERATIONS
from tests.support import EXAMPLES, LOOSE, ROOT, program, with_names
from tests.verifier.views.problems import MARKUP, SHOP, mixed
from verifier import hunt, read_problem, solve, verify
from verifier.files.writing.documents import problem_file


@pytest.mark.parametrize(
    "make",
    [
        lambda: verify("theorem3", [4, 4, 4, 4, 4, 6]),
        lambda: verify("theorem5", [18, 12, 22, 22]),
        lambda: verify(with_names(MARKUP + ","), [3, 1, 2, 4]),
        lambda: solve(read_problem(EXAMPLES / "jobs.csv", objective="makespan", law="increasing")),
    ],
    ids=["lateness", "weighted", "odd names", "makespan"],
)
def test_reordering_gives_the_cost_that_solve_gives(opened, cli, file, make):
    result = make()
    problem = result.problem if hasattr(result, "problem") else result.scheduling.problem
    path = file(json.dumps(problem_file(problem)))
    with opened(result) as page:
        jobs, orders = page.locator("#order button"), []

        def check():
            orders.append(page.locator("#sequence").text_content())
            exact = cli("solve", path, "--sequence", orders[-1], "--json").json["value"]["lower"]
            shown = page.locator("#cost").text_content()
            assert float(shown.removeprefix("\N{ALMOST EQUAL TO} ")) == pytest.approx(
                float(exact), rel=1e-9
            )

        check()
        jobs.first.focus()
        page.keyboard.press("End")
        page.keyboard.press("ArrowLeft")
        check()
        jobs.last.drag_to(jobs.first)
        check()
        page.click("#reset")
        check()
        assert len(set(orders)) == 3
        assert orders[0] == orders[3]
        assert "approximate" in page.locator("#playground").text_content()


def shown_cost(page):
    return float(
        page.locator("#cost")
        .text_content()
        .removeprefix("\N{ALMOST EQUAL TO} ")
        .replace("\N{MINUS SIGN}", "-")
    )


def lanes(page):
    return [each.locator("button").all_text_contents() for each in page.locator("#order ol").all()]


@pytest.mark.parametrize("seed", range(10))
def test_the_script_agrees_with_exact_evaluation_on_mixed_problems(opened, seed):
    generator, compared = random.Random(seed), set()
    problem = mixed(generator, list(Objective)[seed % 5], waiting=seed % 2 == 0, open=seed % 3 == 0)
    with opened(solve(problem, sequence=[j.name for j in problem.jobs for _ in j.steps])) as page:
        chips = page.locator("#order button")
        for _ in range(80):
            chips.nth(generator.randrange(chips.count())).focus()
            key = f"Arrow{generator.choice(['Left', 'Right', 'Up', 'Down'])}"
            page.keyboard.press(key)
            if "circle" in page.locator("#remarks").text_content():
                page.click("#reset")
                continue
            order = page.locator("#sequence").text_content()
            assert shown_cost(page) == pytest.approx(
                float(problem.evaluate(order.split(",")).value)
            )
            compared.add(order)
            if len(compared) == 5:
                break
    assert len(compared) == 5


def test_the_script_knows_every_operation(opened):
    with opened(solve(SHOP)) as page:
        assert set(page.evaluate("Object.keys(OPERATIONS)")) == set(OPERATIONS)


def test_a_job_changes_machine_by_keyboard_mouse_and_touch(opened):
    problem = Problem([Job("a", p=1), Job("b", p=2), Job("c", p=4, on=2)], "makespan", machines=2)
    with opened(solve(problem, sequence=["a@1", "b@1", "c@2"])) as page:
        a, b, c = (page.get_by_role("button", name=name, exact=True) for name in "abc")
        a.press("ArrowDown")
        assert (lanes(page), shown_cost(page)) == ([["b"], ["a", "c"]], 5)
        b.drag_to(page.locator("#order ol").last)
        assert (lanes(page), shown_cost(page)) == ([[], ["a", "c", "b"]], 7)
        c.press("ArrowUp")
        assert page.locator("#remarks").text_content() == "c has to run on machine 2."
        session = page.context.new_cdp_session(page)
        for kind, place in (("touchStart", b), ("touchMove", page.locator("#order ol").first)):
            box = place.bounding_box()
            point = {"x": box["x"] + box["width"] / 2, "y": box["y"] + box["height"] / 2}
            session.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [point]})
        session.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
        assert (lanes(page), shown_cost(page)) == ([["b"], ["a", "c"]], 5)


def test_a_circle_and_a_missed_deadline_are_named(opened):
    with opened(solve(SHOP, sequence=["x", "y", "x", "y"])) as page:
        page.get_by_role("button", name="y:2").press("Home")
        assert "After the deadline: x." in page.locator("#remarks").text_content()
        assert shown_cost(page) == 10
        page.get_by_role("button", name="x:2").press("Home")
        circle = "y:2 waits for y:1 waits for x:2 waits for x:1 waits for y:2"
        assert circle in page.locator("#remarks").text_content()
        assert page.locator("#cost").text_content() == "none"
        assert page.locator("#exact").is_hidden()


def standing(page):
    return page.locator("#standing").text_content()


def chip(page, name):
    return page.locator("#order button").get_by_text(name, exact=True).first


@pytest.mark.parametrize("unit", [1, Fraction(1, 3), 10**30])
def test_fractions_are_compared_with_the_threshold_exactly(opened, unit):
    jobs = [Job("a", p=unit), Job("b", p=unit), Job("c", p=2 * unit), Job("d", p=1)]
    problem = Problem(jobs, "makespan", machines=2, threshold=2 * unit + 1)
    with opened(solve(problem, sequence=["a@1", "b@1", "d@1", "c@2"])) as page:
        chip(page, "d").press("ArrowDown")
        assert standing(page) == "This order meets the threshold."
        chip(page, "a").press("ArrowDown")
        assert standing(page).startswith("This order misses the threshold.")


def test_a_miss_below_the_rounding_of_floats_is_a_miss(opened):
    jobs = [Job("a", p=10**30, w=0), Job("b", p=1, w=1), Job("c", p=1, w=0)]
    problem = Problem(jobs, "weighted-completion", threshold=10**30 + 1)
    with opened(solve(problem, sequence=["b", "a", "c"])) as page:
        chip(page, "b").press("ArrowRight")
        assert standing(page) == "This order meets the threshold."
        chip(page, "b").press("ArrowRight")
        assert standing(page) == "This order misses the threshold. The excess is 1."


def test_an_irrational_tie_is_left_to_solve(opened):
    with opened(verify("theorem5", [1, 1, 1, 1])) as page:
        assert standing(page) == "This order meets the threshold."
        page.locator("#order button").first.press("ArrowRight")
        assert standing(page).startswith("This page cannot tell")
        assert page.locator("#command").is_visible()
        chip(page, "v").press("Home")
        assert standing(page).startswith("This order misses")


def test_a_doubtful_deadline_is_not_called_met_and_a_doubtful_cost_is_a_range(opened):
    jobs = [Job("a", p="sqrt(2)", d=9), Job("b", p="sqrt(2)", d="sqrt(8)", deadline="sqrt(8)")]
    problem = Problem(jobs, "weighted-late-jobs", threshold=5)
    with opened(solve(problem, sequence=["b", "a"])) as page:
        chip(page, "a").press("Home")
        assert standing(page).startswith("This page cannot tell")
        assert page.locator("#cost").text_content() == "between 0 and 1"


@pytest.mark.parametrize(
    ("time", "fault"),
    [
        ("5 - 3*t", "has a negative time"),
        ("1/(t - 2)^2", "cannot work out"),
        ("if(t <= 4, if(t < 1, 0, 9), 1)", "has no best start"),
    ],
)
def test_an_order_without_a_value_gets_no_verdict(opened, time, fault):
    jobs = [Job("a", p=time), Job("b", p=2)]
    problem = Problem(jobs, "makespan", threshold=99, waiting="if" in time)
    result = replace(solve(SHOP), problem=problem, schedule=problem.evaluate(["a", "b"]))
    with opened(result) as page:
        chip(page, "a").press("End")
        assert fault in page.locator("#remarks").text_content()
        assert (standing(page), page.locator("#cost").text_content()) == ("", "not known")


def test_the_scripts_numbers_enclose_the_true_values(opened):
    unary = {"ln": mpmath.log, "exp": mpmath.exp, "sqrt": mpmath.sqrt, "abs": abs}
    unary |= {"log2": lambda x: mpmath.log(x, 2), "negate": operator.neg}
    binary = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}
    binary |= {"^": operator.pow, "min": min, "max": max}
    generator = random.Random(1)

    def drawn(depth):
        if depth == 0:
            top, bottom = generator.randint(-3, 12), generator.choice([1, 1, 3, 7, 10**18])
            return [{"exact": [str(top), str(bottom)]}], mpmath.mpf(top) / bottom
        name, operation = generator.choice([*unary.items(), *binary.items()])
        parts = [drawn(generator.randrange(depth)) for _ in range(1 + (name in binary))]
        value = operation(*(value for _, value in parts))
        if not (isinstance(value, mpmath.mpf) and abs(value) < 10**40):
            raise ZeroDivisionError
        return [*(word for words, _ in parts for word in words), name], value

    cases = []
    with mpmath.workdps(200), opened(solve(SHOP)) as page:
        while len(cases) < 1500:
            with suppress(ZeroDivisionError):
                cases.append(drawn(4))
        ends = page.evaluate(
            "(text) => JSON.parse(text, revived).map((words) => interpret(words, {}))"
            ".map((x) => [x.low, x.high])",
            json.dumps([words for words, _ in cases]),
        )
        known = [
            (x, low, high) for (_, x), (low, high) in zip(cases, ends, strict=True) if low <= high
        ]
        slack = mpmath.mpf(10) ** -150
        assert [x for x, low, high in known if not low - slack <= x <= high + slack] == []
        assert sum(high - low <= 1e-9 * abs(x) for x, low, high in known) > 1350


def test_the_axis_and_the_threshold_stand_where_the_bars_say(opened):
    problem = Problem([Job("a", p=20), Job("b", p=20)], "makespan", threshold=30)
    with opened(solve(problem)) as page:
        first, second = (bar.bounding_box() for bar in page.locator(".track div").all())
        tick = page.locator("#axis").get_by_text("20", exact=True).bounding_box()
        assert tick["x"] == pytest.approx(first["x"] + first["width"], abs=1)
        line = page.locator(".track i").bounding_box()
        assert line["x"] == pytest.approx(second["x"] + second["width"] / 2, abs=1)
        assert page.locator("#threshold").text_content() == "30"


@pytest.mark.parametrize("width", [360, 1000])
@pytest.mark.parametrize("is_open", [False, True])
def test_dragging_into_a_circle_moves_nothing_else(opened, width, is_open):
    jobs = [Job(name, route=[(1, 1), (2, 2), (3, 1)]) for name in ("x", "long name")]
    problem = Problem(
        [*jobs, Job("z", route=[(2, 1), (1, 1)])], "makespan", machines=3, open=is_open
    )
    order = ["z@2", "z@1", *(f"{job.name}@{k}" for job in jobs for k in (1, 2, 3))]
    places = (
        "[scrollY, ...[...document.querySelectorAll('#order ol, .track, #axis span, #reset')]"
        ".map((part) => JSON.stringify(part.getBoundingClientRect()))]"
    )
    with opened(solve(problem, sequence=order), width) as page:
        page.evaluate("scrollTo(0, document.body.scrollHeight)")
        page.locator("#order").scroll_into_view_if_needed()
        before = page.evaluate(places)
        chip(page, "x:2").hover()
        page.mouse.down()
        for name in ("x:3", "z:1"):
            box = chip(page, name).bounding_box()
            page.mouse.move(box["x"] + 9, box["y"] + 9, steps=6)
        page.mouse.move(box["x"] + 10, box["y"] + 10)
        page.mouse.up()
        assert page.evaluate(places) == before
        assert lanes(page)[1] == ["x:2", "z:1", "long name:2"]
        remarks = page.locator("#remarks").text_content()
        assert "z:2 waits for z:1 waits for x:2 waits for x:1 waits for z:2" in remarks
        assert "has to run" not in remarks


def named(*names, **settings):
    jobs = [Job(name, p=k, w=k * k) for k, name in enumerate(names, 1)]
    return solve(Problem(jobs, "weighted-completion", **settings))


@pytest.mark.parametrize(
    "make",
    [
        lambda: named("-a", "it's", '"b", c', " $HOME `x` !! ", "\\", "\u8f66", "a\nb\0", "7@1"),
        lambda: named("a", "a@1", "b  c", machines=2),
        lambda: hunt(LOOSE),
    ],
    ids=["odd names", "machines", "counterexample"],
)
def test_the_advice_works_as_it_stands(opened, tmp_path, make):
    with opened(make()) as page:
        page.locator("#order button").first.press("End")
        with page.expect_download() as download:
            page.click("#exact a")
        download.value.save_as(tmp_path / download.value.suggested_filename)
        command = page.locator("#command").inner_text()
        script = f'python() {{ "$PYTHON" "$@"; }}; {command} --json'
        outcome = subprocess.run(
            [program("bash"), "-c", script],
            cwd=tmp_path,
            env={"PYTHON": sys.executable, "PYTHONPATH": str(ROOT)},
            capture_output=True,
            check=True,
        )
        assert float(json.loads(outcome.stdout)["value"]["lower"]) == pytest.approx(
            shown_cost(page)
        )


def test_a_job_that_leaves_a_full_row_does_not_pull_the_next_row_up(opened):
    jobs = [Job(f"j{k}", p=1) for k in range(7)]
    order = [*(f"j{k}@1" for k in range(6)), "j6@2"]
    with opened(solve(Problem(jobs, "makespan", machines=2), sequence=order), 360) as page:
        row = page.locator("#order ol").last
        row.scroll_into_view_if_needed()
        before = row.bounding_box()
        for name in ("j0", "j1", "j2"):
            chip(page, name).drag_to(chip(page, "j6"))
        assert (len(lanes(page)[0]), row.bounding_box()) == (3, before)
