"""What `prove --coq` does, as far as that can be seen without Coq."""

import os
import re
import sys
from dataclasses import replace

import pytest

from reductions import BUILT_INS, InputError
from tests.support import LOOSE, altered, with_names
from tests.verifier.proofs.relatives import RELATIVES, changed
from tests.verifier.proofs.shops import BUILT_IN_SHOPS, SHOPS
from verifier import prove
from verifier.coq.bounds import inequalities
from verifier.coq.export import coq_file, left_unchecked
from verifier.coq.script import NotExportable

posix = pytest.mark.skipif(os.name != "posix", reason="the stand-in for coqc is a script")


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    """An empty folder to work in, which is also the only place to look for programs."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", str(tmp_path))
    return tmp_path


def stand_in(folder, code):
    program = folder / "coqc"
    lines = ["import sys, time", "is_proof = 'Theorem' in open(sys.argv[-1]).read()", code]
    program.write_text("\n".join([f"#!{sys.executable}", *lines]))
    program.chmod(0o755)


def test_without_coq_the_file_is_written_and_not_called_checked(cli, folder):
    outcome = cli("prove", "theorem2", "--coq", "proof.v")
    assert outcome.status == 0
    assert "apt-get install coq libcoq-interval" in outcome.words
    assert "checked by Coq" not in outcome.words
    text = (folder / "proof.v").read_text()
    assert "Definition threshold (items : list item) (m H : R) : R := 2 * H + 1.\n" in text
    assert text.endswith("Print Assumptions reduction_correct.\n")
    assert text[: text.index("End Statement.")].count("\n") < 120
    assert not re.search("Admitted|admit|Axiom|Parameter", text)


def test_each_reduction_gets_a_file_of_its_own_unless_it_is_not_proved(cli, folder):
    (folder / "proof_2.v").write_text("earlier work")
    outcome = cli("prove", "theorem2", LOOSE, "--coq", "proof.v", "--json")
    assert outcome.status == 3
    assert [line["coq"] for line in outcome.lines] == ["not-installed", "no-file"]
    assert sorted(path.name for path in folder.iterdir()) == ["proof_1.v", "proof_2.v"]
    assert (folder / "proof_2.v").read_text() == "earlier work"
    with pytest.raises(NotExportable, match="not proved"):
        coq_file(altered("theorem2", threshold="2*H"))


@pytest.mark.parametrize("name", ["my-proof.v", "1.v", "proof.txt", "", "missing/proof.v"])
def test_a_name_that_coq_could_not_take_is_refused(cli, name):
    assert cli("prove", "theorem2", "--coq", name).status == 2
    with pytest.raises(InputError, match=r"my_proof.v|Make it first"):
        prove("theorem2", coq=name)


@posix
@pytest.mark.parametrize(
    ("code", "coq", "status"),
    [
        ("sys.exit('Error: no' if is_proof else 0)", "no-file", 3),
        ("pass", "no-file", 3),
        ("sys.exit('Cannot find Interval')", "not-installed", 0),
    ],
)
def test_only_an_acceptance_counts(cli, folder, code, coq, status):
    stand_in(folder, code)
    outcome = cli("prove", "theorem2", "--coq", "proof.v", "--json")
    assert (outcome.json["coq"], outcome.status) == (coq, status)
    assert (folder / "proof.v").exists() == (status == 0)


@posix
def test_a_proof_that_needs_no_library_is_refused_where_the_library_is_missing(cli, folder):
    stand_in(folder, "sys.exit('Error: no' if is_proof else 'Cannot find Interval')")
    outcome = cli("prove", "two-machines", "--coq", "proof.v", "--json")
    assert (outcome.json["coq"], outcome.status) == ("no-file", 3)


@posix
def test_the_time_limit_stops_coq(cli, folder, monkeypatch):
    stand_in(folder, "time.sleep(600)")
    monkeypatch.setattr("verifier.api.prove.coq_file", lambda _: "the proof")
    prove("theorem2")
    outcome = cli("prove", "theorem2", "--coq", "proof.v", "--json", "--time-limit", 1)
    assert (outcome.json["coq"], outcome.status) == ("stopped", 3)
    assert (folder / "proof.v").read_text() == "the proof"


def test_a_step_that_cannot_be_written_leaves_no_file(folder, monkeypatch):
    monkeypatch.setattr(inequalities, "evidence_for", lambda *_, **__: None)
    proof = prove("theorem2", coq="proof.v")
    assert (proof.status, proof.coq) == ("proved", "no-file")
    assert "in the hypothesis" in proof.notes[-1]
    assert not list(folder.iterdir())


def statement_of(reduction):
    text = coq_file(reduction)
    return text[: text.index("End Statement.")]


@pytest.mark.slow
@pytest.mark.parametrize(
    "name", ["theorem4", "theorem5-rational", "knapsack-completion", *BUILT_IN_SHOPS]
)
def test_the_claim_of_a_built_in_is_whole(name):
    text = statement_of(BUILT_INS[name])
    assert left_unchecked(coq_file(BUILT_INS[name])) == []
    assert all(
        f"{part} items m H" in text.split("well_built")[1]
        for part in ("valid", "inside", "small_numbers")
    )
    assert ("can_be_met" in text) == bool(BUILT_INS[name].assume)


@pytest.mark.parametrize(
    ("reduction", "words"),
    [
        (RELATIVES["many machines, scaled by 2^m"], "their numbers are short"),
        (SHOPS["numbered jobs"], "is valid"),
        (replace(BUILT_INS["job-shop-return"], target="F2 || Cmax"), "visits a machine twice"),
        (replace(BUILT_INS["job-shop-return"], target="F2 || Cmax"), "in one order"),
        (replace(BUILT_INS["flow-shop-three"], target="O3 || Cmax"), "in any order"),
        (changed("two-machines", assume=["H > 10^6"]), "the assumptions can be met"),
        (changed("two-machines", target="P2 || Lmax"), "the objective is"),
    ],
)
def test_what_coq_does_not_check_is_named(reduction, words):
    assert any(words in sentence for sentence in left_unchecked(coq_file(reduction)))


def test_the_statement_has_only_definitions_that_it_uses():
    code = re.sub(r"\(\*.*?\*\)", "", statement_of(BUILT_INS["two-machines"]), flags=re.S)
    names = re.findall(r"^Definition (\w+)", code, re.M)
    assert "makespan_within" in names
    assert [name for name in names if len(re.findall(rf"\b{name}\b", code)) == 1] == ["claim"]


@pytest.mark.parametrize("name", ["*) Axiom x : False. (*", '(*)"', "((**))\N{SNOWMAN}"])
def test_names_stay_inside_comments(name):
    def code(reduction):
        text = re.sub(r'\(\*(?:(?!\(\*|\*\))[^"\n])*\*\)', "", coq_file(reduction))
        assert text.isascii()
        return text

    assert code(with_names(name)) == code(with_names("plain"))
