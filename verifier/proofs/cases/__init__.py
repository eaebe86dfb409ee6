"""The rule that shows a claim from others, by splitting into cases. Coq can replay it.

The search may be as clever as it likes: only `facts.py`, `laws.py` and the splitting in `checks.py`
have to be right.
"""
