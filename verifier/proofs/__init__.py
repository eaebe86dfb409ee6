"""Proofs for every size. `patterns.py` is the way in.

A `Table` has a reduction's formulas as `symbolic` terms. One of the `lemmas` makes claims about
them, which the table's `Setting` decides by `cases` or by `bounds`. An `Argument` records the
steps, and `wording` tells them. What a proof says `besides` the equivalence has a folder too.

Where there is no proof, `aims` says where to hunt, and `all_numbers` settles a few items.
"""
