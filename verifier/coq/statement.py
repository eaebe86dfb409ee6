"""The part of the file that a reader audits: the problem, the table and the claim."""

import re
from functools import partial

from reductions import JobFamily, Objective, Reduction
from reductions.numbers.formulas import Formula, plain_text
from verifier.coq.library import Meaning, text_of
from verifier.proofs.terms import Term, call, number, of_formula

_SOURCE_FILES = {"partition": "Partition", "3-partition": "ThreePartition"}
_SHARED = ("items", "m", "H")
CLAIM_HEAD = (
    "(* The claim. The file ends with its proof: Theorem reduction_correct : claim. *)\n"
    "Definition claim : Prop :=\n"
)


def comment(text: str) -> str:
    """Text that cannot end its comment, or open a string or another comment inside it."""
    plain = ascii(text)[1:-1].replace('"', "'")
    return "(* " + re.sub(r"(?<=\()(?=\*)|(?<=\*)(?=\))", " ", plain) + " *)"


def table_head(reduction: Reduction) -> list[str]:
    return [
        "(* The table. Above each formula is its text, and named formulas are written out. *)",
        *(comment(f"{name} = {plain_text(text)}") for name, text in reduction.domain.named),
    ]


class Statement:
    """`meanings` has each of the table's definitions, to be applied to its own h and i."""

    def __init__(self, reduction: Reduction) -> None:
        self._reduction = reduction
        self.source_file = _SOURCE_FILES[reduction.source]
        self.objective = Objective(reduction.objective).value.replace("-", "_")
        self.schedule = "some_waiting_schedule" if reduction.waiting else "some_schedule"
        self.meanings: dict[str, Meaning] = {}
        self._lines = table_head(reduction)
        for key in ("base", "threshold"):
            self._define(key, reduction.formula(key))
        families = " ++\n  ".join([self._family(family) for family in reduction.jobs])
        self._lines += ["", "Definition jobs (items : list nat) (m H : R) : list job :="]
        self._lines.append(f"  {families}.")

    def _define(self, name: str, formula: Formula | int, *own: str) -> str:
        """Define a formula, or a default. Return how it is called."""
        body = number(formula) if isinstance(formula, int) else of_formula(formula)
        if not isinstance(formula, int) and formula.text.strip() != str(body):
            self._lines.append(comment(plain_text(formula.text)))
        reals = " ".join(("m", "H", *own))
        self._lines.append(f"Definition {name} (items : list nat) ({reals} : R) : R := {body}.")
        self.meanings[name] = partial(_applied, name, body, own)
        return f"({name} items {reals})"

    def _family(self, family: JobFamily) -> str:
        formulas: dict[str, Formula | int] = {"count": 1, "d": 0}
        formulas |= family.formulas(self._reduction.domain.scope)
        formulas.setdefault("a", formulas.get("p", 0))
        role, own = ("item", ("h", "i")) if family.each else ("enforcer", ("i",))
        title = "A job for each item" if family.each else "The other jobs, numbered by i from 1"
        self._lines += ["", comment(f"{title}: {family.name}" if family.name else title)]
        each = "each_item items"
        if not family.each:
            each = f"numbered {self._define('enforcer_count', formulas['count'])}"
        a, b, r, d, w = (self._define(f"{role}_{key}", formulas[key], *own) for key in "abrdw")
        law = self._reduction.law or "increasing"
        job = f"{law} (base items m H) {a} {b}\n      {r} {d} {w}"
        return f"{each} (fun {' '.join(own)} =>\n    {job})"

    def definitions(self) -> str:
        files = ["Formulas", "NumberedItems", self.source_file, "OneMachine"]
        files += ["Waiting"] * self._reduction.waiting
        return "\n".join(text_of("statement", name) for name in files)

    def table(self) -> str:
        unused = [
            comment(f"The claim does without the table's assumption {plain_text(text)}")
            for text in self._reduction.assume
        ]
        claim = (
            f"{CLAIM_HEAD}  forall items m H, is_instance items m H ->\n"
            "    (is_yes items H <->\n"
            f"     {self.schedule} (jobs items (INR m) (INR H))\n"
            f"       ({self.objective}_within (threshold items (INR m) (INR H)))).\n"
        )
        return "\n".join([*self._lines, "", *unused, claim])


def _applied(name: str, body: Term, own: tuple[str, ...], *arguments: Term) -> Term:
    meaning = body.replaced(dict(zip(own, arguments, strict=True)))
    return call("defined", meaning, Term(f"Statement.{name}"), *map(Term, _SHARED), *arguments)
