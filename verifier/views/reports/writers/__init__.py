"""A document as a page, a handout or text, with its mathematics typeset."""
