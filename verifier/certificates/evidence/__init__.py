"""Find the evidence for an answer that a solver has already given.

The derivations are built by asking the checker's own rules which cases they close. So the checker
need not match the solvers' bounds, and the solvers never use the checker's.
"""
