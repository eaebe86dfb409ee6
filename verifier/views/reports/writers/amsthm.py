"""A theorem and its proof as LaTeX to paste into a document that uses amsthm."""

import re

from reductions import Reduction, UndecidedError
from verifier.results import Hardness, Proof
from verifier.views.reports.prose import Verbatim
from verifier.views.reports.writers.typeset import latex_line, latex_runs
from verifier.views.words import heading
from verifier.views.words import proof as proof_view

_NEEDS = r"% Needs \usepackage{amsmath,amssymb,amsthm} and \newtheorem{theorem}{Theorem}."
# Mathematics with more characters stands on a line of its own.
_LONGEST_INLINE = 44


def theorem_and_proof(proof: Proof) -> str:
    reduction = proof.reduction
    if proof.status != "proved" or not isinstance(reduction, Reduction):
        raise UndecidedError("there is no proof")
    paragraphs = [("Construction", proof_view.construction(reduction)), *proof.paragraphs]
    body: list[str] = []
    for title, words in paragraphs:
        first, *others = map(_paragraph, proof_view.parts_of(title, words))
        body += [rf"\emph{{{title}.}} {first}" if body else first, *others]
    if body[-1].endswith("\\]"):
        body[-1] = body[-1].removesuffix("\\]") + r"\qedhere\]"
    lines = [
        _NEEDS,
        rf"\begin{{theorem}}[{{{latex_line(Verbatim(reduction.name))}}}]",
        r"\sloppy",
        _paragraph(_statement(proof, reduction)),
        r"\end{theorem}",
        "",
        r"\begin{proof}",
        "\n\n".join(body),
        r"\end{proof}",
    ]
    return "\n".join(lines) + "\n"


def _statement(proof: Proof, reduction: Reduction) -> str:
    target = (proof.claim and proof.claim.target) or reduction.outline.notation
    source = reduction.domain.source.kind.upper()
    if proof.hardness is None:
        claim = (
            f"The construction below turns an instance of {source} into an instance of {target} "
            f"with the same answer, {heading.domain(reduction)}."
        )
    else:
        strength = "strongly NP-hard" if proof.hardness is Hardness.STRONG else "NP-hard"
        claim = f"The problem {target} is {strength}, by a reduction from {source}."
    model = heading.model(reduction)
    return f"{claim} The model is {model}." if model else claim


def _paragraph(words: str) -> str:
    written = ""
    for run, plain in latex_runs(words):
        if not plain:
            written += run
        elif len(plain) > _LONGEST_INLINE and "|" not in plain:
            written = f"{written.rstrip()}\n\\[{run}\\]\n"
        else:
            written += f"${run}$"
    # A display takes in the punctuation that follows it.
    return re.sub(r"\\\]\n([.,:]?) ?", r"\1\\]\n", written).strip()
