"""The formula language of problem and reduction files."""

from reductions.formulas.evaluate import OPERATIONS, Evaluator, fold, to_real
from reductions.formulas.parse import Apply, Formula, Steps, parse, plain_text

__all__ = [
    "OPERATIONS",
    "Apply",
    "Evaluator",
    "Formula",
    "Steps",
    "fold",
    "parse",
    "plain_text",
    "to_real",
]
