"""A submission, as a reduction that is held to the assignment's claim."""

import re
from dataclasses import replace
from functools import partial

from reductions import InputError, Reduction
from reductions.general.problem import GeneralProblem, read_problem
from reductions.general.reduction import GeneralReduction
from reductions.reduction import without_claim
from reductions.table_file import parse_toml
from verifier.assignments.assignment import Assignment
from verifier.files.reductions.loading import reduction_in

Submitted = Reduction | GeneralReduction


def read_submission(text: str, assignment: Assignment) -> Submitted:
    """No other file is opened: a problem of one's own has to be the assignment's."""
    reduction: Submitted = reduction_in(text, partial(_set_problem, assignment))
    if isinstance(reduction, Reduction) and reduction.lacks_threshold:
        raise InputError(
            "the threshold is '?', but to find it is part of the task. Give a formula."
        )
    return reduction


def _set_problem(assignment: Assignment, path: str) -> GeneralProblem:
    name = re.split(r"[/\\]", path)[-1]
    if name not in assignment.problem_files:
        raise InputError("the assignment has no such problem. Use the problems of its claim.")
    return read_problem(parse_toml(assignment.problem_files[name]))


def held_to_claim(reduction: Submitted, assignment: Assignment) -> Submitted:
    """For one that is between the right problems."""
    if not isinstance(reduction, Reduction):
        return reduction
    target = str(assignment.ends.target)
    return replace(without_claim(reduction), target=target, strong=assignment.strong)
