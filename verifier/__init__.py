"""Check NP-hardness reductions.

The names in `__all__` are public. The rest may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from verifier.display import Displayed

if TYPE_CHECKING:
    from verifier.api.assert_survives import assert_survives as assert_survives
    from verifier.api.certify import certify as certify
    from verifier.api.check import check as check
    from verifier.api.generate import generate as generate
    from verifier.api.hunt import hunt as hunt
    from verifier.api.prove import prove as prove
    from verifier.api.report import report as report
    from verifier.api.review import review as review
    from verifier.api.solve import solve as solve
    from verifier.api.tables import tables as tables
    from verifier.api.verify import verify as verify
    from verifier.files.instance_files import read_instances as read_instances
    from verifier.files.items.given import Instance as Instance
    from verifier.files.jobs.problems import read_problem as read_problem
    from verifier.files.reductions.loading import load_reduction as load_reduction
    from verifier.results import Check as Check
    from verifier.results import Hunt as Hunt
    from verifier.results import Proof as Proof
    from verifier.results import Review as Review
    from verifier.results import Solution as Solution
    from verifier.results import Tables as Tables
    from verifier.results import Verification as Verification

__version__ = "0.3.0"

_FUNCTIONS = ["assert_survives", "certify", "check", "generate", "hunt", "prove", "report"]
_FUNCTIONS += ["review", "solve", "tables", "verify"]
_RESULTS = ("Check", "Hunt", "Proof", "Review", "Solution", "Tables", "Verification")
_FILE_MODULES = {
    "Instance": "items.given",
    "load_reduction": "reductions.loading",
    "read_instances": "instance_files",
    "read_problem": "jobs.problems",
}

Displayed._to_html = lambda result: import_module("verifier.api.report").render(result, "fragment")

if not TYPE_CHECKING:
    __all__ = sorted([*_FUNCTIONS, *_RESULTS, *_FILE_MODULES])

    def __getattr__(name: str) -> object:
        """Import a name when it is first used, so that no command pays for another."""
        if name in _FILE_MODULES:
            return getattr(import_module(f"verifier.files.{_FILE_MODULES[name]}"), name)
        if name in _RESULTS:
            return getattr(import_module("verifier.results"), name)
        if name in _FUNCTIONS:
            return getattr(import_module(f"verifier.api.{name}"), name)
        raise AttributeError(f"module 'verifier' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
