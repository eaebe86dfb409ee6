"""The problems that come with the product. Each is a file such as a user may write."""

import tomllib
from functools import cache

from reductions.general.names import FOLDER, NAMES, spelled
from reductions.general.problem import GeneralProblem, read_problem

__all__ = ["NAMES", "STRONGLY_HARD", "load", "spelled"]

# Their numbers may be written in unary, and they stay NP-hard.
STRONGLY_HARD = set(NAMES) - {"partition", "subset-sum", "knapsack", "job-sequencing"}
STRONGLY_HARD -= {"subset-product", "even-odd-partition", "equal-cardinality-partition"}


@cache
def load(name: str) -> GeneralProblem:
    text = (FOLDER / f"{name}.toml").read_text(encoding="utf-8")
    return read_problem(tomllib.loads(text), is_in_library=True)
