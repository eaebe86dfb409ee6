"""Coq itself accepts the files, refuses altered ones, and means what the product computes.

With ALL_PROOFS=1 in the environment, it checks every table that the tests prove, and not a sample.
"""

import os
import random
import re
import subprocess
from dataclasses import replace
from fractions import Fraction

import pytest

from reductions import BUILT_INS, Knapsack, Partition, SubsetSum, ThreePartition
from tests.support import CORRECT, FAULTS, altered, program, with_names
from tests.verifier.proofs.relatives import RELATIVES, changed
from tests.verifier.proofs.shops import BUILT_IN_SHOPS, SHOPS
from tests.verifier.proofs.test_extremes import WITH_EXTREMES
from tests.verifier.proofs.test_loads import CLASSIC
from tests.verifier.proofs.test_prove import VARIANTS
from verifier import load_reduction
from verifier.coq.export import IMPORTS, coq_file, parts_for
from verifier.coq.running import is_accepted

pytestmark = pytest.mark.slow

SPELLINGS = {
    "waiting": altered("theorem4", waiting=True),
    "enforcers first": replace(BUILT_INS["theorem2"], jobs=BUILT_INS["theorem2"].jobs[::-1]),
    "every function": altered(
        "theorem2",
        {"a": "abs(h)", "w": "i"},
        {"a": "ceil(1/2)", "b": "sqrt(H) + log2(H) + sqrt(0)", "r": "sum(h)/2*if(1 < 2, 1, 0)"},
        threshold="sum(h + 1) - m + mod(7, 3)",
    ),
    "the wider model's keys": altered(
        "theorem2", {"a": None, "p": "h"}, let={"y": "2*H"}, threshold="y + 1", assume=["m > 1"]
    ),
    "both rules": load_reduction(FAULTS / "sqrt-zero.toml"),
    "a sign that changes": load_reduction(FAULTS / "sign-change.toml"),
    "a high degree": altered("theorem1", enforcers={"b": "(m + H)^40/H^17"}),
    "an assumption left aside": changed(
        "release-lateness-subset-sum", assume=["max(h) <= H", "H < sum(h)"]
    ),
    "odd names": with_names('"*) (*'),
}
SPELLINGS["every function, by loads"] = changed(
    "release-lateness-subset-sum",
    {"p": "h*if(m != H, 1, 1)", "d": "sum(h/H + 1)*H - m*H + 1"},
    {"name": '"*) (*', "p": "abs(-1)", "r": "min(H, 2^m*H)", "w": "sqrt(H) + log2(2*H) + exp(H)"},
)
TABLES = {path.stem: load_reduction(path) for path in CORRECT} | VARIANTS | SPELLINGS
TABLES |= {name: BUILT_INS[name] for name in CLASSIC} | RELATIVES | WITH_EXTREMES
TABLES |= {name: BUILT_INS[name] for name in BUILT_IN_SHOPS}
TABLES |= {f"shop: {name}": table for name, table in SHOPS.items()}
# With the files that stand alone, these use every file of lemmas.
SAMPLE = [
    *("theorem1", "release-lateness", "waiting", "a high degree", "both rules"),
    *("numbered jobs", "late jobs from KNAPSACK", "linear-lateness", "within-intervals"),
    *("many-machines-completion", "windows by deadlines from 3-PARTITION"),
    *("flow-shop-three", "job-shop-two", "a spare time below 1"),
    *(
        "two jobs for an item, one of no time",
        "every function, by loads",
        "an assumption left aside",
    ),
]


def coqc(folder, name, text):
    (folder / f"{name}.v").write_text(text)
    command = [program("coqc"), "-q", "-noglob", f"{name}.v"]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True, timeout=600)


def errors_of(result):
    """Later versions of Coq warn of names that the earliest one needs."""
    return "" if result.returncode == 0 else result.stderr or "it failed"


@pytest.fixture(scope="module")
def check(tmp_path_factory):
    """Check a table and its steps against lemmas that are compiled only once."""
    program("coqc")
    folder, libraries = tmp_path_factory.mktemp("coq"), {}

    def run(parts):
        shared = IMPORTS + parts.definitions + parts.tools + parts.lemmas
        if shared not in libraries:
            name = f"Lemmas{len(libraries)}"
            assert errors_of(coqc(folder, name, shared)) == ""
            libraries[shared] = name
        name = libraries[shared]
        table = f"Module Statement.\n{parts.table}End Statement.\nImport Statement {name}.\n"
        theorem = parts.theorem.replace("Steps.", "")
        return coqc(
            folder,
            "Table",
            f"{IMPORTS}{parts.tools}Require Import {name}.\n{table}{parts.steps}{theorem}",
        )

    return run


def test_the_command_has_coq_check_the_file(cli, tmp_path):
    program("coqc")
    outcome = cli("prove", "deadline-completion", "--coq", tmp_path / "proof.v")
    assert (outcome.status, "checked by Coq" in outcome.words) == (0, True)
    assert [path.name for path in tmp_path.iterdir()] == ["proof.v"]


@pytest.mark.parametrize("name", ["theorem3", "theorem5-rational"])
def test_the_file_stands_alone_on_the_usual_axioms(name):
    program("coqc")
    assert is_accepted(coq_file(BUILT_INS[name]))


def test_a_lemma_that_is_left_open_leaves_no_file(cli, tmp_path, monkeypatch):
    program("coqc")
    text = coq_file(BUILT_INS["two-machines"])
    opened = text.replace("Qed.\nLemma all_besides", "Admitted.\nLemma all_besides")
    monkeypatch.setattr("verifier.api.prove.coq_file", lambda _: opened)
    outcome = cli("prove", "two-machines", "--coq", tmp_path / "proof.v", "--json")
    assert (outcome.status, outcome.json["coq"], list(tmp_path.iterdir())) == (3, "no-file", [])
    assert "Steps.all_together" in outcome.json["notes"][-1]


@pytest.mark.parametrize("name", TABLES if os.environ.get("ALL_PROOFS") else SAMPLE)
def test_what_is_proved_is_accepted(check, name):
    assert errors_of(check(parts_for(TABLES[name]))) == ""


@pytest.mark.parametrize(
    ("name", "formula"),
    [
        ("theorem1", "release :="),
        ("many-machines", "Definition threshold"),
        ("many-machines", "time t"),
        ("flow-shop-three", "Definition threshold"),
    ],
)
def test_a_changed_formula_is_refused(check, name, formula):
    parts = parts_for(BUILT_INS[name])
    table, changes = re.subn(rf"({formula} .*?)([.;]\n)", r"\1 + 1\2", parts.table, count=1)
    result = check(parts._replace(table=table))
    assert (changes, result.returncode) == (1, 1)
    assert "Syntax error" not in result.stderr


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("(1 < 2)", "(2 < 1)"),
        ("exists p, forall t, time j t = p", "release j = 1"),
        ("<= 1 * (INR (length items) + 4)", "< INR (length items)"),
        ("is_small (n ^", "is_small (2 ^"),
    ],
)
def test_a_further_part_that_is_false_is_refused(check, old, new):
    parts = parts_for(BUILT_INS["many-machines"])
    assert old in parts.table
    result = check(parts._replace(table=parts.table.replace(old, new)))
    assert result.returncode == 1
    assert "Syntax error" not in result.stderr


# Each completion is enclosed before the next is looked at, so that the terms stay small.
EVALUATION = """
From Coq Require Import Lra Lia.
From Interval Require Import Tactic.
Lemma whole_part x n : x = INR n -> Z.to_nat (Int_part x) = n.
Proof. intros ->. now rewrite Int_part_INR, Znat.Nat2Z.id. Qed.
Lemma larger x y : Rmax x y = (x + y + Rabs (x - y)) / 2.
Proof. unfold Rmax, Rabs. destruct Rle_dec, Rcase_abs; lra. Qed.
Definition always (P : list (job * R) -> Prop) free order :=
  forall ends, runs false free order ends -> P ends.
Lemma step low high free j rest P :
  low <= Rmax free (release j) + time j (Rmax free (release j)) <= high ->
  (forall C, low <= C <= high -> always (fun ends => P ((j, C) :: ends)) C rest) ->
  always P free (j :: rest).
Proof.
  intros bounds use ends ran. inversion ran as [|? ? ? ? ? E]. simpl in E. subst. now apply use.
Qed.
Lemma last (P : list (job * R) -> Prop) free : P [] -> always P free [].
Proof. now inversion 2. Qed.
"""


@pytest.mark.parametrize(
    ("name", "instance"),
    [
        ("theorem3", ThreePartition([4, 5, 6, 4, 6, 5])),
        ("theorem5", Partition([3, 2, 5])),
    ],
)
def test_coq_gives_a_schedule_the_value_that_the_product_does(name, instance, tmp_path):
    reduction, lines = BUILT_INS[name], []
    parts, problem = parts_for(reduction), reduction.build(instance)
    given = f"[{'; '.join(map(str, instance.items))}]%nat {instance.m} {instance.target}"
    count = len(problem.jobs)
    unfold = "cbv - [Rplus Rminus Rmult Rdiv Ropp Rinv Rle Rlt IZR Rpower ln Rmax pow]"
    enclose = f"{unfold}; rewrite ?larger; unfold Rpower; interval with (i_prec 160)"
    for seed in (1, 2):
        order = random.Random(seed).sample(range(count), count)
        schedule = problem.evaluate([problem.jobs[k].name for k in order])
        jobs = "; ".join(f"nth {k} (jobs {given}) (Build_job id 0 0 0 None)" for k in order)
        meets = f"{reduction.objective.replace('-', '_')}_within"
        low, high = (f"({around(schedule.value, side, 5)})" for side in (-1, 1))
        y = f"{around(problem.threshold, -1, 5)} <= threshold {given} <= "
        lines += [
            f"Goal {y}{around(problem.threshold, 1, 5)}. {enclose}. Qed.",
            f"Goal always (fun ends => {meets} {high} ends /\\ ~ {meets} {low} ends) 0 [{jobs}].",
            f"unfold jobs, numbered. rewrite ?(whole_part _ {count - len(instance.items)}) "
            f"by ({unfold}; lra).",
        ]
        for position, end in enumerate(schedule.completions):
            bounds = " ".join(f"({around(end, side, 36 - 4 * position)})" for side in (-1, 1))
            lines.append(f"apply (step {bounds}); [{enclose} | intros ? ?].")
        lines.append(
            f"apply last. unfold {meets}, largest; rewrite ?Forall_cons_iff, ?Forall_nil_iff; "
            f"{unfold}; lra. Qed."
        )
    text = IMPORTS + parts.definitions + parts.table + EVALUATION + "\n".join(lines)
    result = coqc(tmp_path, "Values", text)
    assert result.returncode == 0, result.stderr


@pytest.mark.parametrize(
    ("reduction", "instance"),
    [
        (BUILT_INS["late-jobs"], Partition([3, 1, 2, 4])),
        (RELATIVES["a step without waiting"], Partition([3, 1, 2, 4])),
        (RELATIVES["a window without tardiness"], SubsetSum([3, 5, 4], 7)),
        (BUILT_INS["knapsack-completion"], Knapsack([3, 4, 5], 7, values=[4, 5, 7], goal=9)),
    ],
    ids=["late jobs", "if", "tardiness", "values"],
)
def test_the_same_in_the_wider_model(reduction, instance, tmp_path):
    parts, problem = parts_for(reduction), reduction.build(instance)
    items = "; ".join(
        str(x).replace(",)", ")") for x in zip(*instance.columns.values(), strict=True)
    )
    given = f"[{items}]%nat {' '.join(map(str, instance.named_values.values()))}"
    order = random.Random(3).sample(range(len(problem.jobs)), len(problem.jobs))
    schedule = problem.evaluate([problem.jobs[k].name for k in order])
    jobs = [f"nth {k} (jobs {given}) (Build_job id 0 0 0 None)" for k in order]
    ends = "[" + "; ".join(map("({}, {})".format, jobs, schedule.completions)) + "]"
    meets = f"{reduction.objective.replace('-', '_')}_within"
    deadlines = f"{'~' * bool(schedule.missed)} Forall (fun '(j, C) => keeps_deadline j C) {ends}"
    text = f"""{IMPORTS}{parts.tools}{parts.definitions}{parts.table}
Ltac work_out := unfold {meets}, largest; rewrite ?Forall_cons_iff, ?Forall_nil_iff;
  cbv - [Rplus Rminus Rmult Rdiv Ropp Rinv Rle Rlt IZR Rle_dec Rlt_dec];
  repeat (destruct Rle_dec || destruct Rlt_dec); lra.
Lemma next C t j rest ends : C = Rmax t (release j) + time j (Rmax t (release j)) ->
  runs false C rest ends -> runs false t (j :: rest) ((j, C) :: ends).
Proof. intros ->. now constructor. Qed.
Goal threshold {given} = {problem.threshold}. work_out. Qed.
Goal runs false 0 [{"; ".join(jobs)}] {ends}. repeat (apply next; [work_out|]). constructor. Qed.
Goal {meets} {schedule.value} {ends} /\\ ~ {meets} ({schedule.value} - 1/9) {ends}. work_out. Qed.
Goal {deadlines}. work_out. Qed.
"""
    result = coqc(tmp_path, "Values", text)
    assert result.returncode == 0, result.stderr


def around(value, side, digits):
    bound = Fraction(value.bounds(50)[0])
    return f"{round(bound * 10**digits) + side} / {10**digits}"
