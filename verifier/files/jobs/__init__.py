"""Scheduling problems: JSON, tables of jobs, and the field's benchmark files."""
