"""The SAT solver's proof that clauses have no model, in the checker's form."""

from collections.abc import Callable

from verifier.solvers.sat.solver import refutation, solver_for


def lemmas_for(clauses: list[list[int]], fault: Callable[[set[int]], Exception]) -> list[list[int]]:
    """If they have a model, this raises the `fault` for its true variables."""
    if (proof := refutation(clauses)) is None:
        with solver_for(clauses) as solver:
            raise fault(solver.solve() or set())
    return [[*clause, 0, *reasons] for clause, reasons in proof]
