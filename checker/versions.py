"""What each version of the format has."""

from typing import Any

from checker.language.formulas import Formulas

FORMAT = "reduction-verifier certificate"
# The keys of each place, and the values and functions, that each version adds. "problem" is also
# for a reduction. The table of rules dates the rules.
WORDS = {
    1: {
        "top": "format version digits reduction problem source scheduling optimum",
        "problem": "name source objective law base threshold jobs",
        "job": "name each count a b r d w",
        "claim": "problem given multiply add answer evidence lower upper sequence",
        "evidence": "rule groups sequence load weights sizes fillers unit states",
        "value": """partition 3-partition makespan max-lateness weighted-completion
            increasing decreasing""",
        "function": "ln log2 exp sqrt floor ceil min max sum-of-items",
    },
    2: {
        "top": "infeasible",
        "problem": "machines open waiting totals assume let",
        "job": "p on route repeat deadline",
        "claim": "target values goal schedule",
        "evidence": "schedule modulus price prices forks",
        "value": "subset-sum subset-product knapsack weighted-tardiness weighted-late-jobs no-law",
        "function": "abs mod if prod-of-items min-of-items max-of-items",
    },
    3: {"top": "target"},
    # A certificate with a `model` may have every key and formula that can be read.
    4: {"top": "model", "evidence": "loads crowds lemmas"},
}
LATEST = max(WORDS)


def words_lacked(version: int, top: dict[str, Any], formulas: Formulas) -> list[str]:
    """What this version does not have, of a certificate whose formulas have been read."""
    if "model" in top:
        return ["model"] if version < 4 else []
    stated = top.get("reduction") or top["problem"]
    claims = [top[key] for key in ("source", "scheduling", "optimum") if key in top]
    evidence = [top.get("infeasible", {}), *(claim["evidence"] for claim in claims)]
    sources = [top["source"]["problem"]] if "source" in top else []
    used = {
        "top": set(top),
        "problem": set(stated),
        "job": set().union(*stated["jobs"]),
        "claim": set().union(*claims),
        "evidence": set().union(*evidence),
        "value": {stated["objective"], stated.get("law", "no-law"), *sources},
        "function": set(formulas.functions),
    }
    for each in range(1, version + 1):
        for place, words in WORDS[each].items():
            used[place] -= set(words.split())
    return sorted(set().union(*used.values()))
