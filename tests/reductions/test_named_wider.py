"""Claims about precedence, resources, set-ups, speeds, costs, agents, no-wait and preemption."""

import random
from dataclasses import replace
from itertools import combinations, permutations, product

import pytest

from reductions import InputError, Job, JobFamily, Partition, Problem, Reduction, UndecidedError
from reductions.scheduling.named import narrowest, precedence, read_claim, read_named_problem
from tests.reductions.test_named_inside import features


def problem(*rows, objective="Cmax", **keys):
    jobs = [Job(name, **{"p": 1} | row) for name, row in zip("uvwxy", rows, strict=False)]
    return Problem(jobs, objective, **keys)


def costing(*costs, objective="sum", **keys):
    return problem(*({"p": 2, "cost": cost} for cost in costs), objective=objective, **keys)


def timed(*times, machines=2, **keys):
    return problem(*({"p": time} for time in times), machines=machines, **keys)


def using(size, *amounts):
    return problem(*({"uses": {"x": amount}} for amount in amounts), resources={"x": size, "y": 9})


def two_agents(own, other, **row):
    agents = {"B": {"objective": other, "threshold": 9}}
    return problem({}, {"agent": "B", **row}, objective=own, agents=agents)


def by_machine(*times):
    return f"{list(times)}[machine - 1]"


LONG = {"p": None, "route": [(1, 1), (2, 1)]}
FLOW = problem(LONG, machines=2, no_wait=True)
FORK = problem({}, {"after": ["u"]}, {"after": ["u"]})
SET_UPS = timed("1 if last == 'v' else 3", 2, machines=1)
EARLY = costing("abs(C - 5)", "max(5 - C, C - 5)", waiting=True)
SETS = problem({"on": [1, 2]}, machines=3)
# A problem, its narrowest name, and the features at fault under other names.
CASES = [
    (FORK, "1 | outtree, p = 1 | Cmax", {"1||Cmax": "precedence", "1|intree|Cmax": "precedence"}),
    (FORK, None, {"1 | tree | Cmax": "", "J || Cmax": "precedence", "J | prec | Cmax": ""}),
    (problem({}, preemptive=True), "1 | p = 1, pmtn | Cmax", {"1 || Cmax": "preemption"}),
    (FLOW, "F2 | p = 1, no-wait | Cmax", {"F2 || Cmax": "no-wait", "J | no-wait | Cmax": ""}),
    (problem({}, no_wait=True), "1 | p = 1 | Cmax", {"1 | no-wait | Cmax": ""}),
    (using(1, 1, 0), "1 | p = 1, res 111 | Cmax", {"1 || Cmax": "resources", "1|res|Cmax": ""}),
    (using(2, 1, 1), "1 | p = 1, res 1.1 | Cmax", {"1 | res 111 | Cmax": "resources"}),
    (using(2, 2, 1), "1 | p = 1, res 1.. | Cmax", {"1|res 1.1|Cmax": "resources"}),
    (using(1, "1/2"), None, {"1 | res 111 | Cmax": "resources", "1 | res 3.. | Cmax": ""}),
    (using(3, 0), "1 | p = 1 | Cmax", {}),
    (
        problem({"uses": {"x": 1, "y": 1}}, resources={"x": 1, "y": 1}),
        "1 | p = 1, res .11 | Cmax",
        {"1 | res 1.. | Cmax": "resources", "1 | res 211 | Cmax": ""},
    ),
    (SET_UPS, "1 | p = 1, s | Cmax", {"1 || Cmax": "set-ups", "1 | s_j | Cmax": "set-ups"}),
    (timed("1 if last == 'v' else 0", 2), "P2 | s | Cmax", {"P | s, p = 1 | Cmax": "times"}),
    # No job follows itself, and no job has this kind.
    (timed("5 if last in ('u', 'z') else 2", 2), "P2 | p = p | Cmax", {}),
    (timed("t if last == 'v' else 1", 1), "P2 | p(t), s | Cmax", {"P | s | Cmax": "times"}),
    (timed(by_machine(1, 2), by_machine(3, 6)), "Q2 || Cmax", {"P || Cmax": "shop"}),
    (timed(by_machine(1, 2), by_machine(3, 6)), None, {"Q | p = 1 | Cmax": "times"}),
    (timed(by_machine(3, 6), by_machine(3, 6)), "Q2 | p = 1 | Cmax", {"R|p = p|Cmax": "times"}),
    (timed(by_machine(1, 2), by_machine(3, 5)), "R2 || Cmax", {"Q || Cmax": "shop"}),
    (timed(by_machine(1, 2), 3), "R2 || Cmax", {"FJ2 || Cmax": ""}),
    (timed(by_machine(0, 2)), "R2 || Cmax", {}),
    (timed(by_machine(2, 2), 3), "P2 || Cmax", {}),
    (SETS, "P3 | M_j, p = 1 | Cmax", {"P || Cmax": "shop", "J || Cmax": "shop", "R || Cmax": ""}),
    (replace(SETS, machines=2), "P2 | p = 1 | Cmax", {}),
    (
        problem(
            *({"on": pair, "p": by_machine(1, 2, 3)} for pair in ([1, 2], [2, 3])),
            {"on": [1, 3], "p": by_machine(1, 0, 4)},
            machines=3,
        ),
        "R3 || Cmax",
        {"Q | M_j | Cmax": "shop"},
    ),
    (EARLY, "1 | p = p, d = d | sum (E + T)", {"1 || sum |C_j - d|": "", "1|waiting|sum f": ""}),
    (EARLY, None, {"1 || sum T": "objective waiting", "1 || sum f(C)": "waiting costs"}),
    (replace(EARLY, waiting=False), "1 | p = p, nonregular | sum f(C)", {}),
    (replace(EARLY, waiting=False), None, {"1 || sum (E + T)": "waiting"}),
    (costing("abs(C - 5)", "abs(C - 6)", waiting=True), None, {"1||sum |C_j - d|": "due-dates"}),
    (costing("2*abs(C - 5)", waiting=True), None, {"1||sum E+T": "objective", "1||sum w(E+T)": ""}),
    (costing("max(5 - C, 2*C - 10)", waiting=True), "1 | p = p, d = d | sum (vE + wT)", {}),
    (costing("abs(C - 5) + 1", waiting=True), "1 | p = p, waiting | sum f(C)", {}),
    (costing("3*C", "C"), "1 | p = p | sum wC", {"1 || sum C": "objective", "1 || sum wT": ""}),
    (costing("max(0, C - 3)"), "1 | p = p, d = d | sum T", {"1 || sum wY": "objective"}),
    (costing("4 if C > 3 else 0"), "1 | p = p, d = d | sum wU", {"1 || Lmax": "objective"}),
    (costing("4 if C >= 3 else 0"), "1 | p = p | sum f(C)", {}),
    (costing("min(2, max(0, C - 3))"), "1 | p = p, d = d | sum Y", {}),
    (costing("min(3, max(0, C - 3))"), None, {"1 || sum wY": "objective"}),
    (costing("C^2"), "1 | p = p | sum f(C)", {"1 || sum wT": "objective", "1||fmax": "objective"}),
    # It falls only where no job can end, or only at one point.
    (costing("abs(C - 1)"), None, {"1 || sum f(C)": ""}),
    (costing("C if C <= 4 else C - 1/10"), None, {"1 || sum f(C)": "costs"}),
    (costing("C if C < 4 else C - 1/10"), None, {"1 || sum f(C)": "costs"}),
    (costing("C - 3", "C", objective="max"), "1 | p = p, d in {d, D} | Lmax", {}),
    (problem({"d": 3}, objective="sum wT"), None, {"1 || sum f": "", "1 || sum (vE + wT)": ""}),
    (
        problem({"repeat": 2, "cost": "abs(C - 5)"}, objective="sum", waiting=True),
        "1 | chains, p = 1, d = d | sum w(E + T)",
        {"1 | chains | sum (E + T)": "weights"},
    ),
    (two_agents("sum wC", "Cmax"), "1 | p = 1 | sum C : Cmax", {"1 || sum C": "agents"}),
    (two_agents("sum wC", "Cmax"), None, {"1 || Lmax : sum T": "", "1||Cmax : Cmax": "objective"}),
    (
        two_agents("sum wC", "sum wC", w=2),
        None,
        {"1||sum wC : sum C": "", "1||sum C:sum C": "weights"},
    ),
    (problem({}), None, {"1 || sum C : Cmax": ""}),
]


@pytest.mark.parametrize(("built", "name", "faults"), CASES)
def test_what_lies_inside(built, name, faults):
    assert {label: features(label, built) for label in faults} == faults
    assert name is None or str(narrowest([built])) == name


MANY = {name: {"objective": "Cmax", "threshold": 9} for name in "ABCD"}


@pytest.mark.parametrize(
    ("label", "built"),
    [
        ("1 | prec, no-wait | Cmax", FORK),
        ("1 | pmtn | sum Y", costing("min(2, max(0, C - 3))", preemptive=True)),
        ("1 || sum f(C)", costing("C^3 - C^2")),
        ("1 || sum C", costing("C + (C^2 - C*C)")),
        ("1 | d = d | sum wT", costing("max(0, C - 5)", "max(0, C - 6) * 0")),
        ("1 || Cmax", timed("{'none': 1}[last]", 1, machines=1)),
        ("P | p(t) | Cmax", timed("t + machine")),
        ("Q | s | Cmax", timed("machine + (last == 'v')", 1)),
        ("1 || sum C : Cmax : Cmax : Cmax : Cmax", problem({}, agents=MANY)),
    ],
)
def test_what_is_not_settled_is_undecided(label, built):
    with pytest.raises(UndecidedError):
        read_named_problem(label).fault_in(built)


def test_a_large_precedence_is_undecided_only_where_implied_arcs_matter(monkeypatch):
    monkeypatch.setattr(precedence, "_MOST_JOBS", 2)
    assert features("1 | sp-graph | Cmax", FORK) == ""
    with pytest.raises(UndecidedError, match="over 2 jobs"):
        features("1 | chains | Cmax", FORK)


def test_each_kind_of_precedence_against_its_forbidden_patterns():
    dice, seen = random.Random(3), set()
    for _ in range(250):
        arcs = {pair for pair in combinations("uvwxy", 2) if dice.random() < 0.35}
        built = problem(*({"after": [x for x, y in arcs if y == job]} for job in "uvwxy"))
        for middle, x, y in product("uvwxy", repeat=3):
            arcs |= {(x, y)} if {(x, middle), (middle, y)} <= arcs else set()

        def has(pattern, size, arcs=arcs):
            orders = permutations("uvwxy", size)
            places = list(permutations(range(size), 2))
            return any(
                {(a, b) for a, b in places if (x[a], x[b]) in arcs} == pattern for x in orders
            )

        forks, joins = has({(0, 1), (0, 2)}, 3), has({(0, 2), (1, 2)}, 3)
        broken = {"chains": forks or joins, "intree": forks, "outtree": joins}
        broken |= {"tree": forks and joins, "sp-graph": has({(0, 2), (1, 2), (1, 3)}, 4)}
        assert {x: bool(features(f"1 | {x} | Cmax", built)) for x in broken} == broken, arcs
        seen |= broken.items()
    assert len(seen) == 10


SPELLINGS = {
    "1 || sum (E + T)": ["1||Σ(E_j+T_j)", "1 || sum |C - d|", r"1\|\sum_j |C_j - d_j|"],
    "1 | d = d | sum w(E + T)": [r"1||\sum w_j \lvert C_j - d \rvert", "1|dj=d|sum wj(Ej+Tj)"],
    "P || sum (vE + wT)": [r"P||\sum(\alpha_j E_j + \beta_j T_j)"],
    "1 || sum Y": ["1 || total late work", "1 | w = 1 | sum w_j Y_j"],
    "1 | nonregular | sum f(C)": [r"1|non-regular|\sum f_j(C_j)", "1|nonregular|Σfj"],
    "1 | prec | max f(C)": [r"1|prec|f_{\max}", "1 | prec | max_j f_j(C_j)"],
    "1 || sum C : max f(C)": [r"1||\sum C_i^A : f_{\max}^B \le Q", "1||sum C^A, f^{B}_{max}"],
    "O2 || Cmax : Cmax": [r"O2||C^A_{\max} \le Q_A, C^B_{\max} \le Q_B"],
}


@pytest.mark.parametrize("label", SPELLINGS)
def test_every_spelling_gives_one_value(label):
    for text in (label, *SPELLINGS[label]):
        assert {str(read_claim(x).target) for x in (text, f"clique <= {text}")} == {label}


@pytest.mark.parametrize(
    ("text", "message"),
    [
        *[
            (f"1 || {x}", "not an objective")
            for x in ("sum", "max", "sum C^A", "Cmax :", r"\sum(\alpha E_j + \beta T_j)")
        ],
        ("1 | d = d | sum f(C)", "either kind of date"),
        ("1 | d_j | fmax", "either kind of date"),
        ("1 | d = d | Lmax : Cmax", "either kind of date"),
        ("1 | w = 1 | sum (vE + wT)", "leaves v open"),
    ],
)
def test_what_cannot_be_checked_is_refused(text, message):
    with pytest.raises(InputError, match=message):
        read_named_problem(text)


def random_table(dice):
    def some(**choices):
        return {key: dice.choice(x) for key, x in choices.items() if dice.random() < 0.3}

    def family(**head):
        places = [None, "1", "2", "{1, 2}", "{1, min(m, 2)}"]
        times = ["1", "H", "machine", "machine*H + 1", "1 + (last == 'v')", "t + machine"]
        time = dice.choice(
            [
                *[{"p": dice.choice(times), **some(on=places)}] * 3,
                {"route": [(dice.choice(places), dice.choice(times)) for _ in "12"]},
                {"route": dice.choice(["[(1, x) for x in items]", "[({1, 2}, 1), (1, H)]"])},
            ]
        )
        cost = dice.choice(["C", "abs(C - 9)", "C^2", "max(0, C - H)"])
        keys = some(uses=["{'x': 1}", "{'x': H}"], agent=["B"], r=["H"], w=["2"])
        return JobFamily(**head, **time, **keys, d="H", cost=cost)

    objectives = ["Cmax", "sum wC", "sum wU", "sum", "max"]
    jobs = [family(each="item", **some(after=["['v']"])), family(name="v")]
    agents = {"B": {"objective": dice.choice(objectives), "threshold": "H"}}
    return Reduction(
        "x",
        source="partition",
        objective=dice.choice(objectives),
        threshold="H",
        machines=dice.choice(["1", "2", "3", "m"]),
        resources="{'x': H}",
        agents=agents if any(each.agent for each in jobs) else {},
        jobs=jobs,
        **some(open=[True], waiting=[True], no_wait=[True], preemptive=[True]),
    )


@pytest.mark.slow
def test_every_label_that_is_printed_holds():
    dice, words = random.Random(6), set()
    for _ in range(250):
        try:
            table = random_table(dice)
            built = [table.build(Partition(items)) for items in ([1, 1], [1, 2, 3])]
        except InputError:
            continue
        labels = [(table.outline.notation, built), (str(narrowest(built)), built)]
        for label, held in [*labels, (built[1].outline.notation, built[1:])]:
            named = read_named_problem(label)
            assert str(named) == label
            assert [named.fault_in(each) for each in held] == [None] * len(held), table
            words |= {*named.traits, named.shop, len(named.agents)}
    assert words >= {"prec", "res", "s", "pmtn", "no-wait", "nonregular", "M_j", "Q", "R", "FO", 1}


@pytest.mark.parametrize(
    ("costs", "may_fall"),
    [
        ("H; C^2; h*max(0, C - H)^2 + min(C, H)/m; (C - H)*h; C*C; abs(H - 9)", False),
        ("H - C; abs(C - H); (C - H)^2; (h - 2)*C; C/(h - 2); H/C; C^(h - 2); (1/2)^C", True),
        ("(C - H)*(C - h); max(0, H - C) + 1; -C; min(h - 2, 1)*C; H if C < 3 else 0", True),
    ],
)
def test_a_table_is_labelled_regular_only_if_its_text_shows_that(costs, may_fall):
    for cost in costs.split("; "):
        jobs = [JobFamily(each="item", p="h", cost=cost)]
        table = Reduction("x", source="partition", objective="sum", threshold="H", jobs=jobs)
        assert ("nonregular" in table.outline.notation) == may_fall, cost


def test_the_model_in_words_names_each_mechanism():
    said = [x.outline.model for x in (FORK, using(1, 1), SET_UPS, FLOW, EARLY)]
    said += [problem({}, preemptive=True).outline.model, two_agents("Cmax", "Cmax").outline.model]
    words = ["predecessors", "resource", "set-up", "never pauses", "any time", "interr", "agent"]
    assert [[x for x in words if x in model] for model in said] == [[x] for x in words]
