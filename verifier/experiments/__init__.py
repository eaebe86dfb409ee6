"""Section 4 of the paper: its random instances and its tables."""
