"""Scheduling problems, and what the rules need to know of them."""
