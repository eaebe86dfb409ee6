"""The Python names of release 7462150, with their parameters, and its built-ins."""

from functools import partial

import reductions
import verifier
from reductions import BUILT_INS, strategies
from tests.release.comparison import in_order
from tests.release.python_cases import public_names


def attributes(make):
    return in_order(sorted(name for name in dir(make()) if not name.startswith("_")))


_RESULTS = {
    "a general verification": lambda: verifier.verify("3-sat-to-clique", _formula()),
    "a review": lambda: verifier.review("third/isolated-vertices.toml", jobs=1, hints=False),
    "a proof": lambda: verifier.prove("two-machines"),
    "a schedule": lambda: verifier.solve(verifier.read_problem("third/agents.json")).schedule,
    "a check": lambda: verifier.check("third/kept/formula-no.json"),
}


def _formula():
    return verifier.read_instances("third/yes.cnf", "3-sat")[0]


CASES = {
    **{
        f"the names in {module.__name__}": partial(public_names, module)
        for module in (verifier, reductions, strategies)
    },
    **{f"the attributes of {name}": partial(attributes, make) for name, make in _RESULTS.items()},
    "the built-ins": lambda: in_order(BUILT_INS),
}
