"""Homework: what is set, what is handed in, and what it earns."""
