"""The built-ins in two groups, as most measurements and tests suit only one."""

from reductions import BUILT_INS, classic

# They use the wider model, or start from a general problem.
WIDER = (
    "clique-late-jobs",
    "equal-halves-max-cost",
    "even-odd-earliness",
    "job-shop-preemptive",
    "matching-unrelated",
    "numerical-matching-job-shop",
    "path-set-ups",
    "sat-machine-sets",
    "target-sums-no-wait",
    "three-machines-resource",
    "two-agents-open-shop",
)
BASIC = tuple(name for name in BUILT_INS if name not in WIDER)
BASIC_CLASSIC = tuple(name for name in classic.NAMES if name not in WIDER)
