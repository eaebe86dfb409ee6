"""z3, behind one module. Claims reach it as SMT-LIB text, in which nothing is a user's."""

from collections.abc import Iterable, Sequence
from contextlib import suppress
from itertools import count
from threading import Thread
from time import monotonic
from typing import Any, NamedTuple

from reductions import UndecidedError
from reductions.support.effort import spend
from verifier.proofs.symbolic.algebra import Unsupported

# z3 counts its work, but not all of it on nonlinear claims. This ends what the count does not.
_MOST_SECONDS = 10


class _Method(NamedTuple):
    """One of z3's solvers for arithmetic, how slow its units are, and how many a question gets."""

    number: int
    price: int
    most: int


_LINEAR = (_Method(6, 1, 70_000_000),)
# Each settles claims that the other does not.
_NONLINEAR = (_Method(2, 2, 6_000_000), _Method(6, 15, 1_200_000))


class Allowance:
    """Work in z3's own units, which are the same on every run."""

    def __init__(self, units: int) -> None:
        self.left = units


class Solver:
    def __init__(self, allowance: Allowance) -> None:
        try:
            import z3
        except Exception:
            # Without its shared library, z3 raises an error of its own.
            raise Unsupported("it needs the package z3-solver, which could not be loaded") from None
        self._z3, self._allowance = z3, allowance
        self._numbers = count(1)
        self._lines: list[str] = []
        # This only chooses how z3 searches.
        self.is_linear = True

    def unknown(self, sort: str = "Real") -> str:
        name = f"x{next(self._numbers)}"
        self._lines.append(f"(declare-const {name} {sort})")
        return name

    def named(self, number: str) -> str:
        """A short text for the same number."""
        spend()
        name = f"x{next(self._numbers)}"
        self._lines.append(f"(define-fun {name} () Real {number})")
        return name

    def know(self, claim: str) -> None:
        self._lines.append(f"(assert {claim})")

    def example(self, wholes: Sequence[str], *claims: str) -> list[int] | None:
        """Values of these unknowns under which everything holds, or None if there are none."""
        text = "\n".join([*self._lines, f"(assert {both(*claims)})"])
        for method in _LINEAR if self.is_linear else _NONLINEAR:
            if (units := min(method.most, self._allowance.left // method.price)) <= 0:
                continue
            # In a context of its own, the outcome depends on nothing but the text.
            context = self._z3.Context()
            solver = self._z3.SimpleSolver(ctx=context)
            solver.set("arith.solver", method.number, "ctrl_c", False)
            solver.from_string(text)
            solver.set("rlimit", units)
            outcome = _checked(solver, context)
            self._allowance.left -= method.price * solver.statistics().get_key_value("rlimit count")
            if outcome == self._z3.unsat:
                return None
            if outcome == self._z3.sat:
                model = solver.model()
                return [model.eval(self._z3.Int(x, context), True).as_long() for x in wholes]
        raise UndecidedError("z3 reached its limit on work")


def _checked(solver: Any, context: Any) -> Any:
    """In a thread, so that a time limit or Ctrl-C can strike."""
    outcomes: list[Any] = [None]
    end = monotonic() + _MOST_SECONDS

    def check() -> None:
        # z3 raises if it runs out of memory, which is no answer.
        with suppress(Exception):
            outcomes.append(solver.check())

    thread = Thread(target=check, name="z3", daemon=True)
    try:
        thread.start()
    except RuntimeError:
        check()
    try:
        while thread.is_alive() and monotonic() < end:
            thread.join(0.05)
            spend(0)
    finally:
        while thread.is_alive():
            context.interrupt()
            thread.join(0.05)
    return outcomes[-1]


def both(*claims: str) -> str:
    return _joined("and", "true", claims)


def either(*claims: str) -> str:
    return _joined("or", "false", claims)


def total(numbers: Iterable[str]) -> str:
    return _joined("+", "0.0", numbers)


def product(numbers: Iterable[str]) -> str:
    return _joined("*", "1.0", numbers)


def _joined(operation: str, neutral: str, operands: Iterable[str]) -> str:
    parts = [each for each in operands if each != neutral]
    return f"({operation} {' '.join(parts)})" if parts[1:] else parts[0] if parts else neutral
