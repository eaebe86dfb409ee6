"""That some instance meets the assumptions."""

import math
from textwrap import indent

from reductions.sources.domain import instances_up_to
from reductions.support.effort import paced
from verifier.coq.besides.parts import Prover
from verifier.coq.script import NotExportable, listed
from verifier.proofs.besides.validity import solved_instances
from verifier.proofs.moments import ALL
from verifier.proofs.symbolic.claims import equal, every
from verifier.proofs.symbolic.terms import Term, number

# Coq's natural numbers are unary.
_LARGEST = 1_000
_LEMMAS = """\
{lemma} facts items {reals} ->
{known}  assumed items {reals}.
Proof.
{steps}
Qed.
Lemma some_instance_is_assumed : {claim}.
Proof.
  exists {witnesses}. assert (one : is_instance {instance}).
  {{ repeat apply conj; repeat apply Forall_cons; try apply Forall_nil; simpl; lia. }}
  split; [exact one|]. apply instance_facts in one as (fit & the_facts & _).
  apply assumed_of; try assumption;
    cbv [number total squares worth multiplied added add_up map fold_right size value fst snd];
    rewrite ?INR_IZR_INZ; cbn [Z.of_nat Pos.of_succ_nat Pos.succ]; lra.
Qed.
"""


def example(prover: Prover, opening: str) -> tuple[str, str]:
    """The claim, and its lemma `some_instance_is_assumed`."""
    table, statement = prover.table, prover.statement
    domain = table.reduction.domain
    small = paced(instances_up_to(domain.source, domain.source.small_total))
    instance = (
        next(filter(domain.admits, small), None) or solved_instances(table.reduction, 1)[0][0]
    )
    sizes, *others = instance.columns.values()
    values = others[0] if others else [1] * len(sizes)
    named = dict(instance.named_values)
    if max(sum(sizes), sum(values), *named.values()) > _LARGEST:
        raise NotExportable("the instance is too large")
    product = math.prod(sizes)
    moments = len(sizes), sum(sizes), sum(h * h for h in sizes), sum(values), product
    known = [equal(Term(name), number(value)) for name, value in named.items()]
    known += [equal(name, number(value)) for name, value in zip(ALL, moments, strict=True)]
    goal = every(*table.assumed)
    if (shown := table.show(goal, *known, assuming=False)) is None:
        raise NotExportable("the assumptions were not shown of the instance")
    items = [f"({h}, {v})" for h, v in zip(sizes, values, strict=True)] if others else sizes
    naturals = [f"{(named | {'A': sum(sizes)})[name]}%nat" for name in statement.naturals.split()]
    witnesses = [f"{listed(items)}%nat", *naturals]
    given = f"items {statement.naturals}"
    claim = f"exists {given}, is_instance {given} /\\ assumed items {statement.arguments}"
    return claim, _LEMMAS.format(
        reals=statement.reals,
        lemma=statement.lemma("assumed_of"),
        known="".join(f"  {each} ->\n" for each in known),
        steps=indent(f"{opening}\n{prover.checks.discharge(shown)}", "  "),
        claim=claim,
        witnesses=", ".join(witnesses),
        instance=" ".join(witnesses),
    )
