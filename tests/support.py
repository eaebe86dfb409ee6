"""Oracles that share nothing with the solvers, and makers of test data.

The optima in cases/ come from plain enumeration at 220 digits.
"""

import json
import os
import shutil
from collections import Counter
from dataclasses import replace
from fractions import Fraction
from itertools import combinations
from pathlib import Path

import mpmath
import pytest

from reductions import (
    BUILT_INS,
    Job,
    Knapsack,
    Law,
    Objective,
    Partition,
    Problem,
    SubsetProduct,
    ThreePartition,
)
from verifier.links.to_scheduling.second_opinion import Machine

PAPERS_OBJECTIVES = list(Objective)[:3]
ROOT = Path(__file__).parent.parent
EXAMPLES = ROOT / "examples"
CORRECT = sorted((EXAMPLES / "reductions/correct").glob("*.toml"))
WRONG = sorted((EXAMPLES / "reductions/wrong").glob("*.toml"))
CLASSIC_WRONG = sorted((EXAMPLES / "reductions/classic-wrong").glob("*.toml"))
FAULTS = ROOT / "tests/cases/faults"
LOOSE = EXAMPLES / "reductions/wrong/loose-threshold.toml"
THEOREM_CASES = json.loads((ROOT / "tests/cases/theorems.json").read_text())
SCHEDULING_CASES = json.loads((ROOT / "tests/cases/scheduling.json").read_text())

COUNTEREXAMPLES = {
    "late-release": ([1, 1, 1], "yes"),
    "misplaced-window": ([2] * 9, "yes"),
    "separators-run-early": ([4, 4, 4, 6, 6, 6], "no"),
    "loose-threshold": ([2], "no"),
    "no-deterioration": ([4, 4, 4, 4, 4, 6], "no"),
    "rounded-constant": ([9999, 10001], "no"),
    "tiny-slack": ([999999, 1000001], "no"),
    "rate-without-offset": ([4, 4, 5, 4, 4, 5, 4, 4, 4, 4, 4, 6], "no"),
}


def subset_sums(items):
    sums = {0}
    for item in items:
        sums |= {total + item for total in sums}
    return sums


def splits_into_triples(items, target):
    if not items:
        return True
    first, *rest = sorted(items)
    pairs = {pair for pair in combinations(rest, 2) if first + sum(pair) == target}
    return any(
        splits_into_triples(list((Counter(rest) - Counter(pair)).elements()), target)
        for pair in pairs
    )


def is_yes(instance):
    if isinstance(instance, ThreePartition):
        return splits_into_triples(instance.items, instance.target)
    if isinstance(instance, Knapsack):
        choices = {(0, 0)}
        for size, value in zip(instance.items, instance.values, strict=True):
            choices |= {(x + size, y + value) for x, y in choices}
        return any(x <= instance.target and y >= instance.goal for x, y in choices)
    if isinstance(instance, SubsetProduct):
        products = {1}
        for item in instance.items:
            products |= {product * item for product in products}
        return instance.target in products
    return instance.target in subset_sums(instance.items)


def source_of(reduction):
    return Partition if reduction.source == "partition" else ThreePartition


def altered(name, items=None, enforcers=None, **top):
    """A built-in with some formulas replaced."""
    reduction = BUILT_INS[name]
    first, second = reduction.jobs
    jobs = [replace(first, **items or {}), replace(second, **enforcers or {})]
    return replace(reduction, **{"name": f"{name}, altered", "jobs": jobs, **top})


def is_close(value, expected, digits=55):
    """Whether a Real matches a decimal or an mpmath number from another source."""
    with mpmath.workdps(digits + 30):
        expected = mpmath.mpf(expected)
        slack = abs(expected) * mpmath.mpf(10) ** -digits + mpmath.mpf(10) ** (-digits - 20)
        return all(
            abs(mpmath.mpf(str(end)) - expected) <= slack for end in value.bounds(digits + 5)
        )


def enumerate_values(problem, digits=120):
    """The value of every sequence, as an mpmath number. A tower counts as infinity."""
    with mpmath.workdps(digits):
        machine = Machine(problem)
        states = {(): machine.start}
        for _ in machine.jobs:
            states = {
                (*sequence, name): machine.after(state, name)
                for sequence, state in states.items()
                for name in machine.jobs
                if name not in sequence
            }
        return {sequence: cost for sequence, (_, cost) in states.items()}


def enumerated_optimum(problem):
    return min(enumerate_values(problem).values())


def with_threshold(problem, threshold):
    return Problem(
        problem.jobs, problem.objective, problem.law, base=problem.base, threshold=threshold
    )


def problem_of(table):
    return Problem(**{**table, "jobs": [Job(**job) for job in table["jobs"]]})


def random_problem(random, count, fillers=0):
    """Small values with many zeros, twins, near ties, and jobs that gain by waiting."""
    law, objective = random.choice(list(Law)), random.choice(PAPERS_OBJECTIVES)
    rates = [0, Fraction(1, 50), Fraction(1, 8)]
    if law is Law.DECREASING:
        rates += [Fraction(1, 3), 1, 2]
    releases = random.choice([[0], [0, 0, 1, Fraction(5, 2), 4, 9, 14]])
    nudge = random.choice([0, 0, Fraction(1, 10**12), Fraction(1, 10**25)])

    def parameters():
        return {
            "a": random.choice([0, Fraction(1, 3), 1, 1, 2, 3, 8]) + nudge * random.randint(0, 2),
            "b": random.choice(rates),
            "r": random.choice(releases),
            "d": random.randint(-2, 20) + nudge * random.randint(0, 2),
            "w": random.choice([0, Fraction(1, 2), 1, 1, 2, 10]),
        }

    shared, unit = parameters(), random.choice([1, 1, Fraction(1, 3), 2])
    rows = []
    for _ in range(fillers):
        a = unit * random.randint(1, 6)
        rows.append({**shared, "a": a, "b": 0, "w": shared["w"] * a})
    while len(rows) < count:
        rows.append(random.choice(rows) if rows and random.random() < 0.15 else parameters())
    random.shuffle(rows)
    jobs = [Job(str(index), **row) for index, row in enumerate(rows, 1)]
    return Problem(jobs, objective, law, base=random.choice([2, 2, 3, Fraction(3, 2)]))


def random_formula(generator, depth):
    """A formula with a positive value, and that value from mpmath."""
    if depth == 0:
        p, q = generator.randint(1, 9), generator.randint(1, 4)
        return f"({p}/{q})", mpmath.mpf(p) / q
    (s, x), (t, y) = (random_formula(generator, generator.randrange(depth)) for _ in range(2))
    options = [
        (f"({s} + {t})", lambda: x + y),
        (f"({s} * {t})", lambda: x * y),
        (f"({s} / {t})", lambda: x / y),
        (f"(({s} - {t})^2 + 1)", lambda: (x - y) ** 2 + 1),
        (f"ln(1 + {s})", lambda: mpmath.log(1 + x)),
        (f"exp(-1/(1 + {s}))", lambda: mpmath.exp(-1 / (1 + x))),
        (f"({s}^(1/(1 + {t})))", lambda: x ** (1 / (1 + y))),
        (f"max({s}, {t})", lambda: max(x, y)),
    ]
    text, value = generator.choice(options)
    return text, value()


def program(name):
    """The path of a program that some tests need. Without it they are skipped, except in CI."""
    path = shutil.which(name)
    if path is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{name} is not installed")
    return path


def with_names(text):
    """Theorem 4, with this text as its name and its enforcer's."""
    return replace(altered("theorem4", enforcers={"name": text}), name=text)
