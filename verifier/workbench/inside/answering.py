"""The worker's one entrance: a request in JSON, and its reply. No failure passes for a verdict."""

import json
from collections.abc import Callable
from contextlib import chdir
from tempfile import TemporaryDirectory
from typing import Any

from reductions import InputError, UndecidedError
from reductions.support import effort
from verifier.files.json_values import Json
from verifier.workbench.inside import requests
from verifier.workbench.inside.places import span_of
from verifier.workbench.inside.watching import WatchedEffort
from verifier.workbench.inside.work import InTable

_WITH_VERDICT: dict[str, Callable[..., Json]] = {
    "review": requests.review,
    "verify": requests.verify,
}
_OTHERS: dict[str, Callable[..., Json]] = {
    "construction": requests.construction,
    "example": requests.example,
    "certificate": requests.certificate,
    "sheet": requests.sheet,
    "fragment": requests.fragment,
    "coq": requests.coq,
    "check": requests.check,
    "identify": requests.identify,
}


def answer(request: str, tell: Callable[[str], object], must_stop: Callable[[], bool]) -> str:
    """`tell` is given news on the way, in JSON: the progress, and a verdict before its page."""

    def look_up(activity: str, share: float | None) -> bool:
        tell(json.dumps({"activity": activity, "share": share}))
        return must_stop()

    def early(verdict: Json) -> None:
        tell(json.dumps({"activity": "Drawing the page", "verdict": verdict}))

    given: dict[str, Any] = json.loads(request)
    kind = given.pop("kind")
    try:
        with TemporaryDirectory() as folder, chdir(folder), effort.tracked(WatchedEffort(look_up)):
            if kind in _WITH_VERDICT:
                return json.dumps(_WITH_VERDICT[kind](early=early, **given))
            return json.dumps(_OTHERS[kind](**given))
    except InTable as error:
        table = given["work"]["table"]
        # JavaScript counts a rare character twice.
        ends = [
            table[:end].encode("utf-16-le", "surrogatepass") for end in span_of(str(error), table)
        ]
        return json.dumps({"error": str(error), "span": [len(end) // 2 for end in ends]})
    except Exception as error:
        return json.dumps({"error": _explained(error)})


def _explained(error: Exception) -> str:
    if isinstance(error, InputError):
        return str(error)
    if isinstance(error, UndecidedError):
        return f"Undecided: {error}."
    if isinstance(error, MemoryError):
        return "Undecided: the browser ran out of memory. The command line has more."
    return f"Internal error, which is no verdict: {type(error).__name__}: {error}"
