"""Which built problems lie inside which named ones."""

import random
from dataclasses import dataclass, replace
from itertools import permutations

import pytest

from reductions import (
    BUILT_INS,
    InputError,
    Job,
    JobFamily,
    Partition,
    Problem,
    Reduction,
    UndecidedError,
)
from reductions.scheduling.named import narrowest, read_named_problem
from reductions.scheduling.schedule import meets
from reductions.support.effort import Stopped, time_limit


def problem(*rows, objective="Cmax", **keys):
    jobs = [Job(name, **row) for name, row in zip("uvw", rows, strict=False)]
    return Problem(jobs, objective, **keys)


def shop(*routes, **keys):
    return problem(*({"route": [(on, 1) for on in route]} for route in routes), **keys)


def dated(objective, *pairs, threshold=5):
    rows = ({"p": 2, "d": d, "w": w} for d, w in pairs)
    return problem(*rows, objective=objective, threshold=threshold)


def features(label, built):
    return " ".join(fault.feature for fault in read_named_problem(label).faults_in(built))


ONE, TWO = problem({"p": 1}, {"p": 2}), problem({"p": 2}, {"p": 2}, machines=2)
TIED = problem({"p": 1, "on": 2}, {"p": 1}, machines=2)
RISING = problem({"a": 1, "b": 1, "r": 3}, {"a": 2}, law="increasing")
STEEP = problem({"a": 8, "b": 1}, law="decreasing")
CHAIN = problem({"p": 1, "repeat": 2}, objective="sum wC")
# A problem, its narrowest name, and the features at fault under other names.
CASES = [
    (ONE, "1 || Cmax", {f"{x} || Cmax": "" for x in ("P", "Pm", "Q", "R", "F", "J", "O", "FJ")}),
    (ONE, None, {"P2 || Cmax": "machines", "1 | pmtn | Cmax": "preemption"}),
    (ONE, None, {"1 | p = 1 | Cmax": "times", "1 | p = p | Cmax": "times"}),
    (ONE, None, {"1 | prec, res, s, no-wait, waiting, p = a*3^(bt), d = d | Lmax": ""}),
    (ONE, None, {"P2 | pmtn | sum C": "machines objective preemption"}),
    (TWO, "P2 | p = p | Cmax", {"1 || Cmax": "machines", "P3 || Cmax": "machines"}),
    (TWO, None, {"Q2 || Cmax": "", "J2 || Cmax": "shop", "FO2 || Cmax": ""}),
    (TIED, "P2 | M_j, p = 1 | Cmax", {"Q || Cmax": "shop", "R || Cmax": ""}),
    (TIED, None, {"R | p = 1 | Cmax": "shop"}),
    (shop((2, 1), (2, 1), machines=2), "F2 | p = 1 | Cmax", {"J || Cmax": "", "O || Cmax": "shop"}),
    (shop((1, 2), machines=2), None, {"F | no-wait | Cmax": "no-wait", "P || Cmax": "shop"}),
    (shop((1, 2), machines=2), None, {"P | prec, M_j | Cmax": ""}),
    (shop((1, 3), machines=3), "F3 | missing steps, p = 1 | Cmax", {"F || Cmax": "missing-steps"}),
    (
        shop((1, 2), (2, 3), (3, 1), machines=3),
        "J3 | p = 1 | Cmax",
        {"F | missing steps | Cmax": "shop"},
    ),
    (shop((1, 1, 2), machines=2), "J2 || Cmax", {"F2 || Cmax": "shop"}),
    # Hefetz and Adiri solve J2 | p = 1 | Cmax, where a job changes machine with each step.
    (shop((1, 1, 2), machines=2), None, {"J2 | p = 1 | Cmax": "shop", "J | p = p | Cmax": "shop"}),
    (shop((1, 1, 2), machines=2), None, {"J2 | rcrc, p = 1 | Cmax": ""}),
    (shop((1, 2, 1), machines=2), "J2 | p = 1 | Cmax", {}),
    (problem({"p": 1, "r": "1/2"}), "1 | r in {0, R}, p = p | Cmax", {"1|r, p=1|Cmax": "times"}),
    (shop((1, None), machines=2), "FJ2 | p = 1 | Cmax", {"J2 || Cmax": "shop"}),
    (shop((2, 1), machines=2, open=True), "O2 | p = 1 | Cmax", {"FJ2 || Cmax": "shop"}),
    (shop((1, 2, 1), machines=2, open=True), "O2 | rcrc, p = 1 | Cmax", {"O2 || Cmax": "shop"}),
    (shop((1, None), machines=2, open=True), "FO2 | p = 1 | Cmax", {}),
    (shop((1, 1), open=True), "O1 | rcrc, p = 1 | Cmax", {"1 | chains | Cmax": "shop"}),
    (CHAIN, "1 | chains, p = 1 | sum wC", {"1 | prec | sum C": "weights", "J || sum C": ""}),
    (dated("Lmax", (0, 2), (0, 3)), "1 | p = p | Cmax", {"1 || sum T": "objective"}),
    (dated("Lmax", (1, 1), (2, 1)), "1 | p = p, d in {d, D} | Lmax", {"1 || Cmax": "objective"}),
    (dated("Lmax", (1, 1), (2, 1)), None, {"1 | d = d | Lmax": "due-dates"}),
    (dated("Lmax", (1, 1), (2, 1), (3, 1)), None, {"1 | d in {d, D} | Lmax": "due-dates"}),
    (dated("Cmax", (1, 1), (2, 5), (3, 1)), None, {"1 | d = d | Lmax": "", "1 || Cmax": ""}),
    (dated("sum wT", (0, 1), (0, 1)), "1 | p = p | sum C", {"1 || sum U": "objective"}),
    (dated("sum wU", (4, 2), (4, 2)), "1 | p = p, d = d | sum wU", {"1 || sum U": "weights"}),
    (dated("sum wU", (4, 2), threshold=0), None, {"1 || sum U": "", "1 || Lmax": ""}),
    (dated("sum wU", (4, 0), threshold=0), None, {"1 || sum wT": "", "1 || Lmax": "weights"}),
    (dated("Lmax", (4, 0), threshold=0), None, {"1 || sum T": "", "1 || sum C": "objective"}),
    (dated("Lmax", (4, 1), threshold=None), None, {"1 || sum T": "objective"}),
    (problem({"p": 1, "r": 1}, {"p": 1, "r": 2}), "1 | r, p = 1 | Cmax", {}),
    (problem({"p": 1, "r": "sqrt(2)^2 - 2", "deadline": 2}), None, {"1 || Cmax": "deadlines"}),
    (problem({"p": 1, "deadline": 2}, {"p": 1}), None, {"1 | d = d | Cmax": "deadlines"}),
    (RISING, "1 | r in {0, R}, p = a*2^(b(t-r)) | Cmax", {"1 || Cmax": "release-times times"}),
    (RISING, None, {"1 | r, p(t), waiting | Cmax": "", "1 | r, p(k) | Cmax": "times"}),
    (RISING, None, {"1|r, p=a*3^(b(t-r))|Cmax": "base", "1|r, p=a*c^(b(t-r))|Cmax": ""}),
    (RISING, None, {"1|r, p=a*2^(bt)|Cmax": "times", "1|r, p=a*2^(-b(t-r))|Cmax": "times"}),
    (problem({"a": 0, "b": 1}, law="increasing", base=3), None, {"1 | p=a*2^(-bt) | Cmax": ""}),
    (STEEP, "1 | p = a*2^(-bt) | Cmax", {"1 | p(t), waiting | Cmax": "waiting"}),
    (replace(STEEP, waiting=True), "1 | p = a*2^(-bt), waiting | Cmax", {"1|p(t)|Cmax": "waiting"}),
    (problem({"p": "1 + t"}, waiting=True), "1 | p(t) | Cmax", {"1 | p=a*2^(bt) | Cmax": "times"}),
    (problem({"p": "if(t < 5, 9, 1)"}, waiting=True), "1 | p(t), waiting | Cmax", {}),
    (problem({"p": "8/2^t"}, waiting=True), None, {"1 | p = a*2^(-bt) | Cmax": "waiting"}),
    (problem({"p": "if(t < 5, 9, 1) + 0*t", "r": 5}), "1 | r in {0, R}, p = 1 | Cmax", {}),
    (problem({"p": "3*4^(t - 1)", "r": 1}), "1 | r in {0, R}, p = a*2^(bt) | Cmax", {}),
    (problem({"p": "1 + 2^t"}), None, {"1 | p = a*2^(bt) | Cmax": "times"}),
    (problem({"p": "1 + t^2"}), None, {"1 | p = a*2^(bt) | Cmax": "times", "1 || Cmax": "times"}),
    (problem({"p": "k"}, {"p": 1}), "1 | p(k) | Cmax", {"1 | p(t) | Cmax": "times"}),
    (problem({"p": "if(k == 7, 2, 1)", "repeat": 9}), None, {"1 | chains | Cmax": "times"}),
    (problem({"p": "k*t"}, {"p": 1}), "1 | p(t, k) | Cmax", {}),
]


@pytest.mark.parametrize(("built", "name", "faults"), CASES)
def test_what_lies_inside(built, name, faults):
    assert {label: features(label, built) for label in faults} == faults
    assert name is None or str(narrowest([built])) == name


@pytest.mark.parametrize(
    ("label", "built", "text"),
    [
        ("1 | p(t) | Cmax", RISING, "job u has a release time, and 1 | p(t) | Cmax has none"),
        ("1 || Cmax", TWO, "the instance has 2 machines, and 1 || Cmax has 1"),
        ("1 | p = p | Cmax", ONE, "the times are 1 for job u and 2 for job v, and 1 | p = p |"),
        ("F || Cmax", shop((1, 2), (2, 1), machines=2), "job u goes from machine 1 to 2"),
        ("1 || sum C", TWO, "has 1; the objective is Cmax, and 1 || sum C asks for sum C"),
    ],
)
def test_a_fault_says_what_to_change(label, built, text):
    assert text in read_named_problem(label).fault_in(built).text


@dataclass(frozen=True, init=False)
class Coloured(Job):
    colour: str = "red"


CLOSE = "sqrt(3 + 2*sqrt(2)) - sqrt(2)"


@pytest.mark.parametrize(
    ("label", "built"),
    [
        ("1 | p = 1 | Cmax", problem({"p": CLOSE})),
        ("1 || Cmax", problem({"p": "1 + t^2 - t*t"})),
        ("1 || Cmax", problem({"p": "if(k == 7, 2, 1)"})),
        ("1 | p = a*2^(bt) | Cmax", problem({"p": "3^t"})),
        ("1 | p(t) | Cmax", problem({"p": "9/(1 + t^2)"}, waiting=True)),
        ("1 || sum U", dated("Lmax", (1, 1), threshold=f"{CLOSE} - 1")),
        ("1 || Cmax", Problem([Coloured("u", 1)], "Cmax")),
    ],
)
def test_what_is_not_settled_is_undecided(label, built):
    with pytest.raises(UndecidedError):
        read_named_problem(label).fault_in(built)


def test_a_certain_fault_outweighs_a_doubt_but_not_a_limit():
    assert features("P2 | p = 1 | Cmax", problem({"p": CLOSE})) == "machines"
    assert features("1 || Cmax", problem({"p": "1 + t^2 - t*t"}, {"p": "t"})) == "times"
    built = problem({"p": "1 + t"})
    with time_limit(0), pytest.raises(Stopped):
        features("P2 || Cmax", built)


def test_what_is_fixed_takes_two_instances_to_refute():
    named, other = read_named_problem("Pm | r, p = a*c^(b(t-r)) | Cmax"), replace(RISING, base=3)
    assert named.fault_between(ONE, TWO).text.startswith("two instances have 1 and 2 machines")
    assert named.fault_between(RISING, other).feature == "base"
    assert named.fault_between(ONE, other) is named.fault_between(RISING, RISING) is None
    assert read_named_problem("P || Cmax").fault_between(ONE, TWO) is None
    assert str(narrowest([RISING, other, TWO])) == "P | r in {0, R}, p = a*(x)^(b(t-r)) | Cmax"


def test_some_problems_have_no_common_name():
    with pytest.raises(UndecidedError, match="covers the objective"):
        narrowest([ONE, CHAIN])
    with pytest.raises(InputError, match="no problems"):
        narrowest([])


def random_table(dice):
    def some(**choices):
        return {key: dice.choice(x) for key, x in choices.items() if dice.random() < 0.4}

    def family(**head):
        places = [None, "1", "1", "2", "2", "min(m, 2)"]
        route = [(dice.choice(places), dice.choice(["1", "H", "0", "m - 2"])) for _ in "12"]
        time = dice.choice(
            [
                {"p": dice.choice(["1", "H", "1 + t", "k", "t*k"]), **some(on=places)},
                {"a": "H", **some(b=["1", "0", "m - 2"])},
                *[{"route": route}] * 3,
            ]
        )
        keys = some(r=["H", "m"], w=["0", "m"], deadline=["9*H"], repeat=["2", "m - 1"])
        return JobFamily(**head, **time, **keys, d=dice.choice(["0", "H", "m"]))

    return Reduction(
        "x",
        source="partition",
        objective=dice.choice(["Cmax", "Lmax", "sum wC", "sum wT", "sum wU"]),
        law=dice.choice(["increasing", "decreasing"]),
        threshold=dice.choice(["0", "H"]),
        machines=dice.choice(["1", "2", "2", "3", "m"]),
        jobs=[family(each="item"), family(name="v")][: dice.randint(1, 2)],
        let={"E": "3"},
        **some(base=["1.5", "H + 1", "E", "exp(1)"], open=[True], waiting=[True]),
        **some(skip_zero_steps=[True]),
    )


def tables_with_problems(count):
    dice, instances = random.Random(5), [Partition([1, 1]), Partition([1, 2, 3])]
    for _ in range(count):
        try:
            table = random_table(dice)
            yield table, [table.build(each) for each in instances]
        except InputError:
            continue


@pytest.mark.slow
def test_every_label_that_is_printed_holds():
    cases = list(tables_with_problems(700))
    for table in BUILT_INS.values():
        if table.source_problem is None:
            source = table.domain.source
            cases.append((table, [table.build(source.from_numbers(source.example))] * 2))
    assert len(cases) > 400
    for table, problems in cases:
        labels = [(table.outline.notation, problems), (str(narrowest(problems[:1])), problems[:1])]
        for label, held in [*labels, *((x.outline.notation, [x]) for x in problems)]:
            named = read_named_problem(label)
            assert str(named) == label.replace("1.5", "3/2")
            assert [named.fault_in(each) for each in held] == [None] * len(held), table
            assert named.fault_between(held[0], held[-1]) is None


def test_an_objective_holds_another_only_where_each_schedule_gets_the_same_answer():
    dice, crossed = random.Random(2), 0
    symbols = ["Cmax", "Lmax", "sum wC", "sum wT", "sum wU", "sum C", "sum T", "sum U"]
    for _ in range(400):
        own, claimed = dice.choice(symbols[:5]), dice.choice(symbols)
        pairs = [(dice.choice([0, 0, 2, 6]), dice.choice([1, 1, 1, 0, 3])) for _ in range(2)]
        built = dated(own, *pairs, threshold=dice.choice([0, 0, 1, 4, 6]))
        if features(f"1 || {claimed}", built):
            continue
        crossed += own != claimed
        for order in permutations(range(2)):
            late, weights = [], []
            for end, (d, w) in zip((2, 4), map(pairs.__getitem__, order), strict=True):
                late.append(end - (0 if "C" in own + claimed else d))
                weights.append(w if "w" in own and "w" in claimed else 1)
            terms = [x > 0 if "U" in claimed else max(x, 0) for x in late]
            cost = max(late) if "max" in claimed else sum(map(int.__mul__, weights, terms))
            schedule = built.evaluate("uv"[k] for k in order)
            assert (cost <= built.threshold) == meets(schedule, built.threshold)
    assert crossed > 50
