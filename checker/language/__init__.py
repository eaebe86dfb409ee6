"""The one language of formulas. A table of the first versions has only its arithmetic."""
