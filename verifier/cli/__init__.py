"""The command line: parse, call one function, pick a view."""
