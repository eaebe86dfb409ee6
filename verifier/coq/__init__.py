"""Write a proof for every size as a file that Coq checks.

`statement/` has the definitions that a reader audits, and `lemmas/` what is proved once.
`applying/` applies a lemma to a table, and `checks.py` replays what was shown for it.
"""
