"""Reductions by name, from TOML and from Python."""
