"""Satisfiability: the solvers, their proofs, and the gates from which clauses are made."""
