"""What proofs speak in: `terms` and `claims`, which keep the form that Coq is given.

To rearrange a term, `polynomials` hands it to sympy, whose side is in `algebra`.
"""
