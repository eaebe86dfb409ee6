"""Whole times as clauses for the SAT solver."""
