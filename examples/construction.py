"""A reduction that a table cannot state, as it branches on the instance.

Try it with: python -m verifier hunt examples/construction.py:REDUCTION
"""

from reductions import Construction, Job, Problem


def build(instance):
    half = instance.target
    if max(instance.items) > half:
        # An item above H makes the answer NO, so any NO problem will do.
        return Problem([Job("v", 1)], "makespan", "increasing", threshold=0)
    jobs = [Job(str(position), item) for position, item in enumerate(instance.items, 1)]
    jobs.append(Job("v", 1, b=half, r=half))
    return Problem(jobs, "makespan", "increasing", threshold=2 * half + 1)


def forward(instance, groups):
    first, second = groups
    return [*map(str, first), "v", *map(str, second)]


def backward(instance, sequence):
    cut = sequence.index("v")
    return [[int(name) for name in part] for part in (sequence[:cut], sequence[cut + 1 :])]


REDUCTION = Construction(
    "Theorem 2 with a shortcut", source="partition", build=build, forward=forward, backward=backward
)
