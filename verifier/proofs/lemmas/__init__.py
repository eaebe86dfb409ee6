"""The lemmas. Each guesses what it leaves open, and has `Setting.show` decide its hypotheses.

They are proved in coq/lemmas/. The claims here have the shape and the names that their premises
have there, so that Coq can take one for the other.
"""
