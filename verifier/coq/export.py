"""The whole file: the statement, the lemmas, their hypotheses, and the theorem."""

import re
from collections.abc import Iterator
from contextlib import suppress
from textwrap import indent
from typing import NamedTuple

from reductions import Reduction
from reductions.support.effort import step_limit
from verifier.coq.applying.calculus import ByFrame
from verifier.coq.applying.loads import ByLoads
from verifier.coq.applying.shops import InShop
from verifier.coq.besides.parts import Prover
from verifier.coq.besides.sizes import scale_of
from verifier.coq.besides.whole import Whole
from verifier.coq.checks import Checks
from verifier.coq.pruning import split_by_use
from verifier.coq.running import LAST_LINE
from verifier.coq.script import NotExportable, block, sum_law, text_of
from verifier.coq.shop_statement import ShopStatement
from verifier.coq.statement import Statement, comment
from verifier.proofs.lemmas.calculus.frame import Frame
from verifier.proofs.lemmas.shops.method import ByFewSteps, ByLaps
from verifier.proofs.moments import NOTHING
from verifier.proofs.patterns import BEYOND_REACH, Evidence, examine
from verifier.proofs.setting import meaning_of, sums_in
from verifier.proofs.symbolic.algebra import Unsupported
from verifier.proofs.symbolic.claims import every
from verifier.proofs.symbolic.terms import Term, is_extreme
from verifier.proofs.table import Table

IMPORTS = """\
From Coq Require Import Reals List Permutation.
Import ListNotations.
Open Scope R_scope.
"""
_TOOLS = "From Coq Require Import Lra Lia.\n"
_CALCULUS_TOOLS = f"""\
Set Warnings "-ambiguous-paths".
{_TOOLS}From Coquelicot Require Coquelicot.
From Interval Require Import Tactic.
"""
_MOST_STEPS = 3_000_000
_HEAD = """\
(* A reduction, proved correct for every instance. Check it with: coqc THIS_FILE.v
   {needs}

   Read the module Statement, and the theorem in the last lines. Coq checks all that lies between.
   Nothing here speaks of running times. *)
"""
_NEEDS = {
    True: "That needs Coq and its Interval library, which Debian has as coq and libcoq-interval.",
    False: "That needs Coq, which Debian has as coq.",
}


class Parts(NamedTuple):
    """The definitions and the lemmas come from the package, and the rest from the table."""

    definitions: str
    table: str
    lemmas: str
    steps: str
    tools: str
    theorem: str


def coq_file(reduction: Reduction) -> str:
    """The text for a reduction that is proved."""
    definitions, table, lemmas, steps, tools, theorem = parts_for(reduction)
    used, unused = split_by_use(definitions, table)
    head = _HEAD.format(needs=_NEEDS[tools == _CALCULUS_TOOLS])
    return (
        f"{comment(reduction.name)}\n{head}\n{IMPORTS}\n"
        f"Module Statement.\n\n{used}\n{table}\nEnd Statement.\nImport Statement.\n\n"
        f"{tools}\nModule Steps.\n\n{unused}\n{lemmas}\n{steps}\nEnd Steps.\n\n{theorem}"
        f"{LAST_LINE}"
    )


def left_unchecked(text: str) -> list[str]:
    """What a file's statement says that Coq does not check."""
    statement = text[: text.find("\nEnd Statement.")]
    return re.findall(r"^\(\* (Coq does not check that .*) \*\)$", statement, re.M)


def parts_for(reduction: Reduction) -> Parts:
    found = examine(reduction)
    if (evidence := found.evidence) is None:
        raise NotExportable("the reduction is not proved")
    table = evidence.table
    checks = Checks(table)
    try:
        with step_limit(_MOST_STEPS):
            statement, application = _application(reduction, evidence, checks)
            opening = "\n".join(_opening(table))
            proof = indent("\n".join([opening, *application.steps()]), "  ")
            prover, is_hard = Prover(table, statement, checks), found.proof.hardness is not None
            whole = Whole(reduction, prover, opening, is_hard=is_hard)
    except BEYOND_REACH as error:
        raise NotExportable(str(error)) from None
    names = (
        ["SizesAndValues", "Loads"] if statement.has_values else ["Sizes", "Loads", "PlainItems"]
    )
    names = ["Numbers", *names, f"sources/{table.question.name}", "Rules"]
    names += ["Bounds"] if checks.uses_bounds else []
    names += ["Besides"] if whole.parts else []
    lemmas = text_of(*(f"lemmas/{name}" for name in names), *application.files)
    definitions = statement.definitions() + (text_of("statement/Besides") if whole.parts else "")
    steps = (
        f"(** * The arithmetic, for this table *)\n\n{checks.text}\n"
        f"{statement.lemma('all_together')}\n"
        f"  facts {statement.given} -> assumed {statement.given} ->\n"
        f"  ({_yes(table)} <->\n   "
        f"{statement.schedule(statement.reals)}).\nProof.\n{proof}\nQed.\n{whole.lemmas}"
    )
    others = f"  split; [|exact ({' '.join(['conj'] * len(whole.proofs[1:]) + whole.proofs)})].\n"
    others = others if whole.proofs else ""
    theorem = (
        f"Theorem reduction_correct : Statement.claim.\nProof.\n{others}"
        f"  intros items {statement.naturals} (fit & the_facts & yes)%Steps.instance_facts"
        " the_assumptions.\n"
        f"  exact (iff_trans yes (Steps.all_together items {statement.arguments} fit the_facts"
        " the_assumptions)).\nQed.\n"
    )
    tools = _CALCULUS_TOOLS if checks.uses_bounds else _TOOLS
    return Parts(
        definitions, f"{statement.table()}\n{whole.statement}", lemmas, steps, tools, theorem
    )


def _application(
    reduction: Reduction, evidence: Evidence, checks: Checks
) -> tuple[Statement, ByFrame | ByLoads | InShop]:
    if isinstance(evidence, ByFewSteps | ByLaps):
        of_shop = ShopStatement(reduction, evidence.table)
        return of_shop, InShop(evidence, of_shop, checks)
    statement = Statement(reduction, evidence.table)
    if isinstance(evidence, Frame):
        return statement, ByFrame(evidence, statement, checks)
    return statement, ByLoads(evidence, statement, checks)


def _yes(table: Table) -> str:
    """That the instance has a solution, in terms of loads."""
    if not table.reduction.domain.source.fixed_groups:
        return "in_groups items H"
    load = NOTHING._replace(total=Term("V"), worth=Term("X"), multiplied=Term("P"))
    return f"some_subset items (fun V X P : R => {table.question.accepts(load)})"


def _opening(table: Table) -> Iterator[str]:
    """What holds of all the items."""
    yield "intros. pose proof (load_of _ _ fit). unpack."
    yield "destruct (some_items _ _ fit); [lra|]."
    stated = [term for row in table.rows for term in (row.time, *row.stated.values())]
    shared = table.y, table.machines, table.base, scale_of(table)
    for over in sums_in([*shared, *stated, *every(*table.assumed).all_terms()]):
        # A sum that only bounds can read is not needed here.
        with suppress(Unsupported):
            proof = "reflexivity."
            if over.parts[0].head == "sum":
                proof = sum_law(over.parts[2])
            elif is_extreme(over):
                proof = f"refine ({over.parts[0]}_law _ _ fit _). lra."
            yield f"assert ({meaning_of(over)}).\n{block(proof)}"
    yield "unpack."
