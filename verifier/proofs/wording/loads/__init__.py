"""The lemmas about loads, in words."""
