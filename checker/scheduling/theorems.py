"""The paper's theorems, whose names no other reduction may take."""

import re
from typing import Any

DEFAULTS = {"b": "0", "r": "0", "w": "1", "repeat": "1"}
# Name: source, objective, law, threshold, and the families of jobs, without spaces.
THEOREM_5 = "partition weighted-completion decreasing"
RATIONAL = "floor(200*H^2/(2*ln(2)+1))"
BUILT_INS = {
    "theorem1": "3-partition makespan increasing m*H+m | a=h each=item"
    " | a=1 b=H count=m name=v r=i*H+i-1",
    "theorem2": "partition makespan increasing 2*H+1 | a=h each=item | a=1 b=H name=v r=H",
    "theorem3": "3-partition max-lateness decreasing 0 | a=h d=m*H+(m-1)/2 each=item"
    " | a=1 b=1/(i*H+(i-1)/2) count=m d=i*H+i/2 name=v",
    "theorem4": "partition max-lateness decreasing 0 | a=h d=2*H+1/2 each=item"
    " | a=1 b=1/H d=H+1/2 name=v",
    "theorem5": f"{THEOREM_5} sum(h^2)/2+H^2*(3+2/(2*ln(2)+1)) | a=h each=item w=h"
    " | a=2*H/(2*ln(2)+1) b=1/H name=v w=H",
    "theorem5rational": f"{THEOREM_5} sum(h^2)/2+3*H^2+{RATIONAL}/100 | a=h each=item w=h"
    f" | a={RATIONAL}/(100*H) b=1/H name=v w=H",
}
BUILT_INS["theorem5withrationalparameters"] = BUILT_INS["theorem5rational"]


def built_in_named(name: str) -> str | None:
    return BUILT_INS.get(re.sub(r"[^a-z0-9]", "", name.lower()))


def is_built_in(reduction: dict[str, Any]) -> bool | None:
    """Whether the formulas are the named theorem's; None if the name is no theorem's."""
    expected = built_in_named(reduction["name"])
    if expected is None:
        return None

    def plain(value: Any) -> str:
        return str(value).replace(" ", "")

    head = ("source", "objective", "law", "threshold")
    parts = [" ".join(plain(reduction.get(key)) for key in head)]
    for family in reduction["jobs"]:
        pairs = [(key, plain(family[key])) for key in sorted(family)]
        parts.append(" ".join(f"{key}={text}" for key, text in pairs if DEFAULTS.get(key) != text))
    has_no_more = reduction.keys() == {*head, "name", "base", "jobs"}
    return has_no_more and (" | ".join(parts), plain(reduction["base"])) == (expected, "2")
