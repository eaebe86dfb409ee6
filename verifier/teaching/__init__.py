"""Work that serves an explanation and not a verdict."""
