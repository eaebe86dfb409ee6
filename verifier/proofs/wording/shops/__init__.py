"""The lemmas for shops, in words."""
