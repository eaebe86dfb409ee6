"""Keys that the field uses and our files do not, so that none is taken for a typing error."""

import re

_SET_UP = "Give each job a kind, and put the set-up in p, as in p = 4 + (0 if last == 'x' else 2)."
_COST = 'Use objective "sum" or "max", and give each job a cost in its end C, as in abs(C - 9).'
_OUTSIDE = "The model has no {}, so leave it out only if the answer does not depend on it."

# The spellings, without gaps or a plural s; and how to say it here, if that can be done.
_KEYS = {
    "batch batche batching batched batchsize batchcapacity pbatch sbatch lot lotsize": (
        _OUTSIDE.format("batches")
    ),
    "reject rejection rejectable rejectioncost rejectionpenalty optional outsourcing": (
        'If rejected jobs only cost a fixed penalty, "weighted-late-jobs" can say the same. '
        "Otherwise the model has no rejection."
    ),
    "lag timelag minlag maxlag delay timedelay communicationdelay transport transportation "
    "transporttime transportationtime transfertime traveltime": (
        "For a least gap, put a step of that length on a machine of its own into the route, or "
        "such a job between the two with after. The model has no other lags."
    ),
    "blocking block buffer buffersize": _OUTSIDE.format("blocking and no buffers"),
    "permutation prmu": _OUTSIDE.format("rule that keeps one order on all machines"),
    "noidle": _OUTSIDE.format("rule against idle machines"),
    "speed machinespeed uniform unrelated": (
        "Let p depend on machine, as in p = 6/[1, 2][machine - 1]."
    ),
    "setup setuptime setupmatrix setupmatrice changeover changeovertime sdst sij sjk": _SET_UP,
    "family familie jobfamily": f"Call it kind. {_SET_UP}",
    "maintenance breakdown brkdwn downtime availability unavailability unavailable": (
        "For a fixed stop, add a job on that machine, with r at its start and deadline at its end."
    ),
    "q tail delivery deliverytime": 'Give d = -q, and use objective "max-lateness".',
    "earliness earlinesscost earlinesspenalty earlinessweight duewindow latework": _COST,
    "learning learningeffect learningrate": "Let p depend on the position k, as in p = 6/k.",
    "compression crashing controllable": _OUTSIDE.format("times that can be bought down"),
    "prec precedence pred predecessor immediatepredecessor dependency dependencie dependson "
    "succ successor before chain": "Name each job's predecessors under after.",
    "pmtn prmp preempt preemption preemptable": "For all jobs, set preemptive = true, or give "
    "--preemptive. The model has no preemption of single jobs.",
    "nowait nwt": "For all jobs, set no_wait = true, or give --no-wait.",
    "eligible eligibility eligiblemachine processingset machineset mj": (
        "Give on a set of machines, as in {1, 3}."
    ),
    "resource res demand requirement": "Give the problem its resources, or --resource, and say "
    "under uses how much each job takes.",
}
_REMEDIES = {word: remedy for words, remedy in _KEYS.items() for word in words.split()}


def remedy_for_foreign(key: str) -> str | None:
    """None unless the key is a notion of scheduling."""
    word = re.sub(r"\(.*|[\W_]", "", key[:100].lower())
    spellings = word, word.removesuffix("s"), word[:1] if word[1:] in ("i", "j") else word
    return next((_REMEDIES[each] for each in spellings if each in _REMEDIES), None)
