"""Reports: a result becomes one document, which is then written for a terminal, HTML or LaTeX."""
