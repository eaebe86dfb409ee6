"""The shape that every proof has in words."""

from collections.abc import Iterable, Sequence

from verifier.proofs.argument import Told
from verifier.proofs.table import Table

# Among sentences, it starts a new paragraph.
BREAK = "\n"
LOAD = "Call the total size of some items their load."
ONE_TRIPLE = "If m = 1, the items are one triple of sum H, so let m >= 2."
TRIPLES = (
    "As each item lies strictly between H/4 and H/2, two items or fewer add up to less than H, and "
    "four or more to more than H. So a group of load H has exactly three items."
)


def told(
    table: Table,
    *,
    forward: Iterable[str],
    backward: Iterable[str],
    first: Iterable[str] = (),
    solution: str = "",
    remark: Iterable[str] = (),
) -> Told:
    """Sentences that make a schedule from a solution, and that rule out any other.

    Both may rest on the `first` ones.
    """
    solution = solution or table.question.solution
    has_deadlines = "deadline" in table.reduction.outline.given
    deadlines = "every deadline is met and " if has_deadlines else ""
    met = f"So {deadlines}{table.measure.symbol} is at most y."
    return (
        _joined([f"Suppose that {solution}.", *forward, met]),
        _joined(
            [
                f"take a schedule that meets {'every deadline and ' if has_deadlines else ''}the "
                "threshold.",
                *backward,
                f"So {solution}.",
                BREAK,
                *remark,
            ]
        ),
        _joined(first),
    )


def _joined(sentences: Iterable[str]) -> str:
    """A line break in a job's name starts no paragraph."""
    parts = (x if x == BREAK else x.replace(BREAK, "\\n") for x in sentences if x)
    return BREAK.join(filter(None, map(str.strip, " ".join(parts).split(BREAK))))


def capital(words: str) -> str:
    return f"{words[0].upper()}{words[1:]}"


def listed(parts: Sequence[str]) -> str:
    return " and ".join(filter(None, [", ".join(parts[:-1]), parts[-1]]))
