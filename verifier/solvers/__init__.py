"""Exact solvers. Those for scheduling see jobs and a threshold, never a source instance."""
