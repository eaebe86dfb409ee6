"""What `generate`, `check` and `review` do for a class: exercises, answers and marks."""
