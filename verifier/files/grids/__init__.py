"""Text and workbooks as lines and cells, and what their heads and commas mean."""
