"""Results in; text, JSON and pages out."""
