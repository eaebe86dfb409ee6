"""A proof for the terminal, and the sentences that its reports share."""

import re

from reductions import JobFamily, Reduction
from reductions.numbers.formulas import plain_text
from reductions.support.errors import shorten
from verifier.results import Claimed, CoqStatus, Hardness, Pattern, Proof, Step, StepKind
from verifier.views import text
from verifier.views.words import claim, heading

_MOST_FAMILIES, _LONGEST = 8, 200
_SIZES, _SUM = "m items, with positive whole sizes h", "a choice of items that add up to H"
# What is given, and what a solution is.
_SOURCES = {
    "partition": (f"{_SIZES} that add up to 2*H", _SUM),
    "3-partition": (
        "a whole number H and 3*m items, whose whole sizes h lie strictly between H/4 and H/2 and "
        "add up to m*H",
        "a split of the items into m triples of sum H",
    ),
    "subset-sum": (f"{_SIZES}, and a positive whole number H", _SUM),
    "subset-product": (
        "m items, with whole sizes h >= 2, and a positive whole number H",
        "a choice of items, perhaps none, that multiply to H",
    ),
    "knapsack": (
        f"{_SIZES} and values v, and positive whole numbers H and W",
        "a choice of items with a total size of at most H and a total value of at least W",
    ),
}
_TOTALS = {True: ", for a whole number H", False: ", which may be odd"}
_SEE_RATIONAL = ", but see theorem5-rational for a version with rational numbers"
_OF_ROUTES = {"on", "route", "repeat"}
KEY_NOUNS = {
    "a": "normal time",
    "b": "rate",
    "p": "time",
    "r": "release time",
    "d": "due date",
    "w": "weight",
}


def short_of_claim(proof: Proof, claimed: Claimed | None) -> str:
    assert claimed is not None
    return (
        f"The answers correspond at every size, {heading.domain(proof.reduction)}. "
        + claim.shortfall(claimed, proof.hardness)
    )


def conclusion(proof: Proof) -> str:
    if proof.status != "proved" and proof.shows_equivalence:
        return f"Not proved. {short_of_claim(proof, proof.claim)}"
    if proof.claim and proof.claim.fault:
        return f"Not proved. {claim.shortfall(proof.claim, None)}"
    if proof.false_direction:
        return "Not proved, as it is wrong. Use review to see the counterexample in full."
    if proof.status != "proved":
        return (
            "Not proved. That does not make the reduction wrong. Use hunt to look for a "
            "counterexample."
        )
    proved = f"Proved for every size, {heading.domain(proof.reduction)}."
    if proof.coq is CoqStatus.CHECKED:
        proved += " That the answers correspond was checked by Coq."
    if proof.hardness is None:
        is_well = proof.pattern is Pattern.CONVEX_WELL
        return f"{proved} No hardness is claimed{_SEE_RATIONAL if is_well else ''}."
    strength = "strongly NP-hard" if proof.hardness is Hardness.STRONG else "NP-hard"
    named = proof.claim and proof.claim.target
    subject = f"The problem {named}" if named else "The scheduling problem"
    return f"{proved} {subject} is {strength}."


def what_is_missing(proof: Proof) -> str:
    """Why a reduction is not proved."""
    if not proof.steps:
        return "No proof was tried."
    step = proof.steps[-1]
    if step.kind is StepKind.OUT_OF_REACH:
        return f"No lemma applies: {step.reason}."
    if step.kind is StepKind.STOPPED:
        return f"The proof was not finished: {step.reason}."
    # A claim keeps its capital if that is a symbol, as in F(H).
    wanted = re.sub("^[A-Z](?=[a-z ])", lambda first: first[0].lower(), step.claim)
    said = [text for _, text in proof.paragraphs] or [f"It could not be shown that {wanted}."]
    if step.kind is StepKind.FALSE:
        subject = "What the lemma needs for that" if proof.paragraphs else "It"
        said.append(f"{subject} is {step.method}.")
    elif step.reason:
        said.append(f"{step.reason[0].upper()}{step.reason[1:]}.")
    return " ".join(said)


def argument(proof: Proof) -> list[tuple[str, str]]:
    """The paragraphs that follow the construction, each after its heading."""
    is_settled = proof.shows_equivalence or proof.false_direction
    return list(proof.paragraphs) if is_settled else [("Not shown", what_is_missing(proof))]


def parts_of(heading: str, words: str) -> list[str]:
    """The paragraphs under one heading. Only a proof has several."""
    return words.split("\n") if heading in ("Preliminaries", "If", "Only if") else [words]


def construction(reduction: Reduction) -> str:
    """Of a table that is proved."""
    outline, kind = reduction.outline, reduction.domain.source.kind
    odd = "" if kind != "partition" else _TOTALS[reduction.totals == "even"]
    sentences = [f"An instance of {kind.upper()} has {_SOURCES[kind][0]}{odd}."]
    sentences.append(f"A solution is {_SOURCES[kind][1]}.")
    if reduction.assume:
        sentences.append(f"We assume that {' and '.join(map(_typed, reduction.assume))}.")
    sentences += [f"Let {name} = {_typed(formula)}." for name, formula in reduction.domain.named]
    if outline.machines != 1:
        sentences.append(f"There are {_typed(reduction.machines)} machines.")
    sentences += map(_family, reduction.jobs[:_MOST_FAMILIES])
    if len(reduction.jobs) > _MOST_FAMILIES:
        sentences.append("More families follow.")
    if not _OF_ROUTES.isdisjoint(outline.given):
        order = "in any order" if reduction.open else "in this order"
        sentences.append(
            f"A job runs its steps one at a time, {order}, and without a break in any."
        )
    if reduction.skip_zero_steps:
        sentences.append("Steps of length 0 are left out, and are not counted below.")
    if "t" in outline.given:
        sentences.append("Here t is the job's start.")
    if outline.law is not None and "b" in outline.given:
        delay = "*(t - r)" if "r" in outline.given else "*t"
        law = outline.law.formula(_typed(reduction.base), delay)
        sentences.append(
            f"A job with a rate b that starts at t takes {law}, and any other takes a."
        )
        if "p" in outline.given:
            sentences[-1] = sentences[-1].replace("takes a.", "takes its a or p.")
    deadlines = "meets every deadline and " if "deadline" in outline.given else ""
    sentences.append(
        f"The claim is that some schedule {deadlines}has {outline.objective.measure.symbol} "
        f"at most y = {_typed(reduction.threshold)} if and only if the instance has a solution."
    )
    return " ".join(sentences)


def _family(family: JobFamily) -> str:
    is_routed = not _OF_ROUTES.isdisjoint(family.given)
    *others, last = [
        f"{KEY_NOUNS.get(key, '')} {_set(key, getattr(family, key))}".lstrip()
        for key in family.given
        if key not in (_OF_ROUTES | {"a", "p"} if is_routed else ())
    ] or [""]
    values = " and ".join(filter(None, [", ".join(others), last]))
    if is_routed:
        values = ", and ".join(filter(None, [values, _route(family)]))
    name = shorten(family.name or "", 30)
    if family.each:
        return f"Each item h gets a job {f'{name} ' if name else ''}with {values}."
    if family.count is None:
        return f"Job {name} has {values}."
    return f"For i from 1 to {_typed(family.count)}, job {name}(i) has {values}."


def _route(family: JobFamily) -> str:
    steps = [
        _typed(str(time)) + (f" on machine {_typed(on)}" if on else "")
        for on, time in family.steps or [(family.on, family.p or family.a)]
    ]
    listed = " and ".join(filter(None, [", ".join(steps[:-1]), steps[-1]]))
    again = f", repeated {_typed(family.repeat)} times" if "repeat" in family.given else ""
    return f"{'steps that take' if steps[1:] else 'one step that takes'} {listed}{again}"


def _set(key: str, formula: str) -> str:
    return f"{key}{' ' if key == 'deadline' else ' = '}{_typed(formula)}"


def _typed(formula: str) -> str:
    return shorten(plain_text(formula), _LONGEST)


def how(step: Step) -> str:
    if step.holds:
        return step.method if step.kind is StepKind.LEMMA else f"checked: {step.method}"
    return f"FAILS: {step.method}" if step.kind is StepKind.FALSE else step.method


def checks(proof: Proof) -> list[Step]:
    """Those of the lemma, and then those of the claim."""
    return [*proof.steps, *(proof.claim.steps if proof.claim else ())]


def step_lines(proof: Proof) -> list[str]:
    lines = [f"Pattern: {proof.pattern}"] if proof.pattern else []
    for number, step in enumerate(checks(proof), 1):
        lines += [
            text.wrapped(f"{step.claim}.", f"{number:2}. "),
            text.wrapped(f"[{how(step)}]", "    "),
        ]
    return lines


def in_words(proof: Proof) -> list[list[str]]:
    paragraphs = argument(proof)
    if isinstance(proof.reduction, Reduction) and proof.shows_equivalence:
        paragraphs.insert(0, ("Construction", construction(proof.reduction)))
    return [
        text.labelled([("" if number else heading, part)])
        for heading, words in paragraphs
        for number, part in enumerate(parts_of(heading, words))
    ]


def render(proof: Proof, *, with_steps: bool = False) -> str:
    facts = [("Model", model)] if (model := heading.model(proof.reduction)) else []
    if proof.status == "proved" and proof.coq is not CoqStatus.CHECKED and not with_steps:
        more = "--steps lists its checks, and only prove --coq has Coq check its use"
        facts.append(("Lemma", f"{proof.pattern}; {more}"))
    return text.paragraphs(
        [heading.title(proof.reduction)],
        *in_words(proof),
        step_lines(proof) if with_steps else [],
        text.labelled([*claim.facts(proof.claim), *facts]),
        text.notes(proof.notes),
        [text.wrapped(conclusion(proof))],
    )
