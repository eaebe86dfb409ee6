"""The two rules by which `Setting.show` decides a claim. Coq can replay both.

*Cases* show that a claim follows from others. The search may be as clever as it likes: only
`facts.py`, `laws.py` and the splitting in `checks.py` have to be right. *Bounds* show a comparison
of formulas in m, H, i and h, with powers and logarithms: see `bounds.py` and `signs.py`.
"""
