"""Tables with collections of jobs, and from general problems."""

import json
import pickle
from dataclasses import replace

import pytest

from reductions import InputError, JobFamily, Partition, Reduction, flattening
from reductions.support.errors import PastLimit
from reductions.table_file import parse_reduction
from verifier import load_reduction, prove, read_problem, verify
from verifier.files.writing.documents import problem_text

PATH = {"V": [1, 2, 3], "E": [[1, 2], [2, 3]], "k": 2}


def table(*families, source="clique", **settings):
    settings = {"objective": "makespan", "threshold": "0"} | settings
    return Reduction("x", source=source, jobs=[JobFamily(**x) for x in families], **settings)


def built(*families, instance=PATH, **settings):
    return verify(table(*families, **settings), instance).scheduling.problem


def ends(problem, *sequence):
    return list(problem.evaluate(sequence).completions)


def test_a_job_for_each_element_with_its_identity():
    problem = built(
        {"name": "v", "each": "u in V", "p": "u"},
        {
            "name": "e",
            "each": "a, b in E if b > 2",
            "p": "10*a + b + i",
            "after": "{('v', a), 'z'}",
        },
        {"name": "z", "p": "k", "after": "('c', 2)"},
        {"name": "c", "count": "2", "p": "len(E)"},
        {"name": "y", "p": "1", "after": "[('e', {2, 3})]"},
    )
    assert [(job.name, job.p, job.after) for job in problem.jobs] == [
        *((f"v-{u}", u, None) for u in (1, 2, 3)),
        ("e-2-3", 24, ("v-2", "z")),
        ("z", 2, ("c2",)),
        ("c1", 2, None),
        ("c2", 2, None),
        ("y", 1, ("e-2-3",)),
    ]


def test_several_loops_and_equal_elements():
    problem = built(
        {"name": "x", "each": "u in [1, 1] for c in 'a' == 'a' and [5]", "p": "u + c"},
        {"name": "y", "p": "1", "after": "[('x', (1, 5))]"},
    )
    assert [(job.name, job.after) for job in problem.jobs] == [
        ("x1", None),
        ("x2", None),
        ("y", ("x1", "x2")),
    ]


def test_the_sources_k_wins_and_the_position_keeps_its_other_name():
    problem = built({"name": "x", "count": "2", "p": "10*k + position"})
    assert ends(problem, "x1", "x2") == [21, 43]


def test_a_variable_hides_a_name_but_not_from_a_named_formula():
    problem = built(
        {"name": "x", "each": "k, t in [(7, 100)]", "p": "k + t + twice"},
        {"name": "y", "p": "k"},
        let={"twice": "2*k"},
    )
    assert [job.p for job in problem.jobs] == [111, 2]


@pytest.mark.parametrize("name", ["C", "machine", "last", "position", "resources", "agents"])
def test_a_named_formula_may_take_a_newer_name(name):
    text = f"""name = "x"\nsource = "partition"\nobjective = "makespan"\nthreshold = "{name}"
    [let]\n{name} = "2*H"\n[[jobs]]\neach = "item"\np = "h + {name} if h > 1 else {name}"
    """
    problem = parse_reduction(text).build(Partition([1, 3]))
    assert [job.p for job in problem.jobs] == [problem.threshold, 7] == [4, 7]


def test_a_named_formula_may_use_them():
    reduction = table(
        {"each": "item", "p": "h*slow", "cost": "late"},
        source="partition",
        objective="sum",
        machines="2",
        let={"slow": "machine", "late": "max(C - H, 0)"},
    )
    assert reduction.build(Partition([1, 3])).evaluate(["1@1", "2@2"]).value == 4


def test_routes_sets_and_resources_as_formulas():
    problem = built(
        {
            "name": "x",
            "route": "[(u, 2*u) for u in V] + [({1, 2}, 1)]",
            "uses": "{e: 1 for e in E}",
        },
        {"name": "y", "on": "V - {1}", "p": "1", "uses": {"crew": "k"}},
        machines="len(V)",
        resources="{e: 1 for e in E} | {'crew': 5}",
    )
    x, y = problem.jobs
    assert x.route == ((1, 2), (2, 4), (3, 6), ({1, 2}, 1))
    assert (dict(x.uses), y.on, y.uses) == ({"{1, 2}": 1, "{2, 3}": 1}, {2, 3}, (("crew", 2),))


@pytest.mark.parametrize(
    ("time", "expected"),
    [
        ("1 if last == 'none' or {last[1], u} in E else 5", [1, 6, 7]),
        ("u if last == 'none' else 10*last[1] + u", [1, 14, 46]),
        ("t + (1 if last == 'none' else sqrt(4)*last[1])", [1, 4, 14]),
        ("1 if last == 'none' else t*u + 1/(last[1] - 2)^2", [1, 5, 16]),
    ],
)
def test_a_time_in_the_last_kind_becomes_a_plain_file(time, expected, tmp_path):
    family = {"name": "it's", "each": "u in V", "p": time}
    problem = table(family).build(PATH)
    (path := tmp_path / "problem.json").write_text(problem_text(problem))
    assert read_problem(path) == problem
    assert ends(read_problem(path), "it's-1", "it's-3", "it's-2") == expected


def test_kinds_that_read_alike_stay_apart():
    kinds = "[1, '1', (1,), '(1,)', 'kind 3', 'none']"
    problem = built(
        {"name": "x", "each": f"c in {kinds}", "kind": "c", "p": "1 if last == c else 2"}
    )
    assert len({job.seen_as for job in problem.jobs}) == 6
    assert ends(problem, "x6", "x1", "x2", "x3", "x4", "x5") == [1, 3, 5, 7, 9, 11]


def test_a_set_of_machines_may_go_by_a_name():
    problem = built({"name": "x", "each": "e in E", "on": "e", "p": "1"}, machines="3")
    assert [job.on for job in problem.jobs] == [{1, 2}, {2, 3}]
    settings = {"source": "partition", "machines": "2", "threshold": "H", "target": "F2 || Cmax"}
    both = table({"each": "item", "on": "both", "p": "h"}, let={"both": "{1, 2}"}, **settings)
    assert both.build(Partition([1, 1])).jobs[0].on == {1, 2}
    assert prove(both).claim.membership != "proved"


def test_a_named_formula_needs_a_value_only_where_it_is_used():
    lets = {"top": "max(len(e) for e in E)", "share": "1/len(E)"}
    family = {"name": "x", "p": "[top if E else 5][0] + sum(share for e in E)"}
    assert built(family, let=lets, instance={"V": [1], "E": [], "k": 1}).jobs[0].p == 5
    assert built(family, let=lets).jobs[0].p == 3


def test_names_do_not_meet_across_families():
    families = [{"name": "s", "each": f"x in {x}", "p": "1"} for x in ("[1]", "[{1}]", "[[1]]")]
    problem = built(*families, {"name": "s1", "p": "1"})
    assert [job.name for job in problem.jobs] == ["s-1", "s2.1", "s3.1", "s1"]


def test_long_kinds_many_cases_and_lists_in_a_table_of_numbers():
    def build(**keys):
        family = {"each": "item"} | keys
        return table(family, source="partition", machines="150").build(Partition([1, 1]))

    assert ends(build(kind="10^5000", p="1 if last == 'none' else 2"), "1@1", "2@1") == [1, 3]
    assert ends(build(p="1 + t/machine", r="300"), "1@150", "2@3") == [303, 401]
    assert [job.p for job in build(p="[4, 5, 6][i - 1]").jobs] == [4, 5]


def test_a_source_of_the_users_own(tmp_path):
    (tmp_path / "own.toml").write_text(
        'name = "partition"\n[given]\nV = "set"\n[find]\nS = "subset of V"\n'
        '[rules]\ntwo = "len(S) == 2"\n'
    )
    (path := tmp_path / "table.toml").write_text(
        'name = "x"\nsource = "own.toml"\nobjective = "Cmax"\nthreshold = "len(V)"\n'
        '[[jobs]]\nname = "y"\np = 2\n'
    )
    reduction = pickle.loads(pickle.dumps(replace(load_reduction(path), name="y")))
    answers = [verify(reduction, {"V": list(range(n))}).scheduling.answer for n in (1, 2)]
    assert answers == ["no", "yes"]
    assert prove(reduction).status == "not-proved"


def test_a_chain_may_end_in_such_a_table(tmp_path):
    (path := tmp_path / "table.toml").write_text(
        'name = "x"\nsource = "Clique"\nobjective = "sum wU"\nthreshold = "len(E) - k*(k - 1)/2"\n'
        '[[jobs]]\nname = "v"\neach = "u in V"\np = 1\nd = "len(V) + len(E)"\n'
        '[[jobs]]\nname = "e"\neach = "e in E"\np = 1\nd = "k*(k + 1)/2"\n'
        "after = \"[('v', u) for u in e]\"\n"
    )
    formula = {"X": [1, 2, 3], "clauses": [[[1, 1], [2, 1], [3, 1]], [[1, -1], [2, 1], [3, -1]]]}
    result = verify(f"3-sat-to-clique + {path}", formula)
    assert (result.verdict, result.failure, result.scheduling.answer) == ("agree", None, "yes")


@pytest.mark.parametrize(
    "change",
    [
        {"preemptive": True},
        {"no_wait": True},
        {"resources": "{'x': 1}"},
        {"agents": {"B": {"objective": "sum wC", "threshold": "-1"}}},
        {"jobs": [JobFamily(each="h in items", p="h")]},
        {"jobs": [JobFamily(each="item", p="h*machine")]},
        {"jobs": [JobFamily(each="item", p="h*position")]},
        {"jobs": [JobFamily(each="item", p="h", after="[('', 1)] if i > 1 else []")]},
    ],
    ids=str,
)
def test_no_lemma_speaks_of_what_it_does_not_know(change):
    plain = table({"each": "item", "p": "h"}, source="partition", machines="2", threshold="H")
    assert prove(plain).status == "proved"
    assert prove(replace(plain, **change)).status == "not-proved"


@pytest.mark.parametrize(
    ("family", "settings", "message"),
    [
        ({"each": "V"}, {}, "or a loop such as"),
        ({"each": "u in V] + [1"}, {}, "is no loop"),
        ({"each": "u in W"}, {}, "each: .*the name 'W'"),
        ({"each": "u in k"}, {}, "each: .*the number 2 has no elements"),
        ({"each": "item"}, {}, "the source has no list of items"),
        ({"each": "u in V", "count": "2"}, {}, "Remove count"),
        ({"after": "['y']"}, {}, "job 'x', after: there is no job 'y'"),
        ({"after": ["y"]}, {}, "after: a list is not a formula.*such as"),
        ({"after": "['x']"}, {}, "runs in a circle"),
        ({"uses": "{'x': 1}"}, {}, "'resources' is missing"),
        ({"uses": "3"}, {"resources": "{}"}, "uses: it gives the number 3. Give a map"),
        ({"uses": "{'x': V}"}, {"resources": "{}"}, "an amount is the set"),
        ({"uses": {"it's": "1"}}, {}, "is no plain text"),
        ({"p": None, "route": "V"}, {}, "Give a list of pairs"),
        ({"on": "['a']"}, {}, "a machine is the text 'a'"),
        ({"agent": "B"}, {}, r"\[\[jobs\]\] 1: agent 'B' has no bound"),
        ({}, {"objective": "sum"}, "has no cost, which sum needs"),
        ({"p": "last"}, {}, "gives the text 'none'. Give a number"),
        ({"r": "machine"}, {}, "the name 'machine'"),
        ({"r": "slow"}, {"let": {"slow": "machine"}}, "the name 'machine' has no meaning here"),
        ({"p": "sum(position for k in range(3))"}, {}, "t and k cannot stand in a collection"),
        ({"cost": "abs(C - 1)"}, {"let": {"C": "k"}}, "it also names something else"),
        ({"kind": "[q]"}, {"let": {"q": "1/(k - 2)"}}, "divides the number 1 by 0"),
        ({"cost": "len({C})"}, {}, "C cannot stand in a collection"),
        ({"cost": "sum(h*C)"}, {"source": "partition"}, "cannot use C"),
        ({"p": "sum(h*machine)"}, {"source": "partition"}, "cannot use machine"),
        ({}, {"let": {"V": "1"}}, "has a meaning already"),
        ({}, {"totals": "any"}, "totals is for PARTITION"),
        ({}, {"assume": ["k > 2"]}, "assumes 'k > 2'"),
        ({}, {"source": "cliqe"}, "Did you mean 'clique'"),
    ],
)
def test_refusals(family, settings, message):
    with pytest.raises(InputError, match=message):
        built({"name": "x", "p": "1"} | family, **settings)


def test_the_cases_of_a_time_are_limited(monkeypatch):
    family = {"name": "x", "p": "machine"}
    with pytest.raises(PastLimit, match="over 10,000 characters"):
        built(family, machines="2000")
    monkeypatch.setattr(flattening, "MAX_CASES", 5)
    with pytest.raises(PastLimit, match="over 5 cases"):
        built(family, machines="6")


def test_a_number_as_a_kind_is_not_text(tmp_path):
    jobs = [{"p": 1, "kind": 1}, {"p": 1, "kind": "1"}, {"p": "5 if last == 1 else 1"}]
    (path := tmp_path / "x.json").write_text(json.dumps({"objective": "Cmax", "jobs": jobs}))
    problem = read_problem(path)
    assert (ends(problem, "2", "1", "3")[-1], ends(problem, "1", "2", "3")[-1]) == (7, 3)


def test_what_needs_a_source_of_numbers_says_so():
    reduction = table({"name": "x", "p": "1"})
    with pytest.raises(InputError, match="starts from clique, but this needs a reduction from"):
        _ = reduction.domain
    with pytest.raises(InputError, match="an instance of clique is a table with V, E, k"):
        reduction.build(Partition([1, 1]))
    assert reduction.build(PATH).jobs[0].p == 1
