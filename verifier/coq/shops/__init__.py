"""A shop's statement, and the steps that apply its lemma."""
