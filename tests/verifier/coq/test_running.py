"""Only a proof of the claim from Coq's own axioms counts as checked."""

import os
import sys

import pytest

from tests.support import program
from verifier.coq.running import LAST_LINE, Refused, is_accepted

posix = pytest.mark.skipif(os.name != "posix", reason="the stand-in for coqc is a script")
CLASSIC = "Classical_Prop.classic : forall P : Prop, P \\/ ~ P"


def proof(before, tactic, claim="False", theorem="Statement.claim"):
    return (
        f"Module Statement. Definition claim : Prop := {claim}. End Statement.\n{before}\n"
        f"Theorem reduction_correct : {theorem}. Proof. {tactic}. Qed.\n{LAST_LINE}"
    )


@pytest.mark.slow
def test_a_proof_from_a_listed_axiom_or_from_none_is_accepted():
    program("coqc")
    assert is_accepted(proof("", "exact I", "True"))
    classical = "From Coq Require Import Classical_Prop."
    assert is_accepted(proof(classical, "exact classic", "forall P : Prop, P \\/ ~ P"))


BORROWED = "Module {0}. Axiom {1} : False. End {0}."
FALSE_PROOFS = {
    "an admitted lemma": (proof("Lemma gap : False. Admitted.", "exact gap"), "Reduction.gap"),
    "an axiom": (proof("Axiom wish : False.", "exact wish"), "Reduction.wish"),
    "a listed name": (
        proof(BORROWED.format("Classical_Prop", "classic"), "exact Classical_Prop.classic"),
        "Reduction.Classical_Prop.classic",
    ),
    "a listed module, exported": (
        proof(
            f"Module Export Outer. {BORROWED.format('PrimFloat', 'add')} End Outer.",
            "exact PrimFloat.add",
        ),
        "Reduction.Outer.PrimFloat.add",
    ),
    "no guard": (
        proof(
            "Unset Guard Checking. Fixpoint loop (n : nat) : False := loop n. Set Guard Checking.",
            "exact (loop 0)",
        ),
        "guarded",
    ),
    "no positivity": (
        proof(
            "Unset Positivity Checking. Inductive odd := make : (odd -> False) -> odd.\n"
            "Set Positivity Checking. Definition no (x : odd) := let (f) := x in f x.",
            "exact (no (make no))",
        ),
        "positive",
    ),
    "no universes": (
        proof(
            "Unset Universe Checking. Definition U := Type. Definition u : U := U.\n"
            "Set Universe Checking.",
            "exact (let _ := u in I)",
            "True",
        ),
        "hierarchy",
    ),
    "a printed list": (
        proof("Axiom wish : False.", f'idtac "Axioms:"; idtac "{CLASSIC}"; exact wish'),
        "Reduction.wish",
    ),
    "another theorem": (proof("", "exact I", theorem="True"), "Statement.claim"),
    "no theorem": ("Definition nothing := 0.", "not found"),
}


@pytest.mark.slow
@pytest.mark.parametrize("name", FALSE_PROOFS)
def test_what_coq_compiles_may_still_be_refused(name):
    program("coqc")
    text, reason = FALSE_PROOFS[name]
    with pytest.raises(Refused, match=reason):
        is_accepted(text)


@pytest.fixture
def stand_in(tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))

    def install(code, name="coqc"):
        lines = [f"#!{sys.executable}", "import sys", "text = open(sys.argv[-1]).read()", code]
        (tmp_path / name).write_text("\n".join(lines))
        (tmp_path / name).chmod(0o755)

    return install


@posix
@pytest.mark.parametrize(
    "printed",
    [
        "",
        "Axioms:",
        CLASSIC,
        "Axioms:\nClassical_Prop.classic",
        "Axioms:\nClassical_Prop.classical : False",
        "Axioms:\nPrimFloat.inner.add : False",
        "Axioms:\nPrimFloat.loop is assumed to be guarded.",
        f"Axioms:\n{CLASSIC}\nTheory:\nSet is impredicative",
        f"Section Variables:\nx : False\nAxioms:\n{CLASSIC}",
        "Closed under the global context\nAxioms:\nwish : False",
    ],
)
def test_output_that_is_not_a_list_of_known_axioms_is_refused(stand_in, printed):
    stand_in(f"print({printed!r})")
    with pytest.raises(Refused):
        is_accepted("the proof")


@posix
def test_rocq_is_found_too(stand_in):
    assert not is_accepted("the proof")
    printed = "Axioms:\n" + CLASSIC.replace(" :", "\n  :")
    stand_in(f"assert sys.argv[1] == 'compile'; print({printed!r})", "rocq")
    assert is_accepted("the proof")


@posix
def test_a_refusal_is_told_from_a_missing_library(stand_in):
    stand_in("sys.exit('Error: no' if text[:5] != 'From ' else 'Cannot find Interval')")
    needs = "From Interval Require Import Tactic.\n"
    assert not is_accepted(needs)
    for text in ("a proof without the library", f"an error before it\n{needs}"):
        with pytest.raises(Refused, match="Error: no"):
            is_accepted(text)
    stand_in("sys.exit('Interval failed to conclude' if 'Import' in text else 0)")
    with pytest.raises(Refused, match="failed to conclude"):
        is_accepted(needs)


@posix
def test_a_coq_that_cannot_start_has_checked_nothing(stand_in, tmp_path):
    stand_in("")
    (tmp_path / "coqc").write_text("#!/no/such/program\n")
    with pytest.raises(Refused, match="could not be started"):
        is_accepted("the proof")
