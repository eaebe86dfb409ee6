"""A static site in which this package runs, on Pyodide. See docs/workbench.md."""
