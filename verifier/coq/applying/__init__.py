"""The steps that apply a general lemma to one table, for each family of lemmas."""
