"""Check NP-hardness reductions to one-machine scheduling.

The names in `__all__` are public. The rest may change.
"""

from verifier.files.given import Instance
from verifier.files.instances import read_instances
from verifier.files.reduction_files import load_reduction
from verifier.generate import generate
from verifier.results import Answer, Evidence, Verdict, Verification
from verifier.verify import verify

__version__ = "0.1.0"

__all__ = [
    "Answer",
    "Evidence",
    "Instance",
    "Verdict",
    "Verification",
    "generate",
    "load_reduction",
    "read_instances",
    "verify",
]
