"""The lemmas that use calculus, in words."""
