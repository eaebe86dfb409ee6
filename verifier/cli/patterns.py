"""Expand file patterns, which the shells of Windows leave to the program."""

import argparse
import glob
import os

from reductions import InputError

# The arguments, of any command, that name files to read.
_INPUTS = ("reduction", "reductions", "instances", "problem", "files", "students")


def expand_patterns(arguments: argparse.Namespace) -> None:
    for key in _INPUTS:
        value = getattr(arguments, key, None)
        if isinstance(value, list):
            setattr(arguments, key, [path for word in value for path in _matches(word)])
        elif isinstance(value, str):
            first, *others = _matches(value)
            if others:
                raise InputError(
                    f"{value}: this fits {len(others) + 1:,} files, but one is needed here. "
                    f"Name one, such as {first}."
                )
            setattr(arguments, key, first)


def _matches(word: str) -> list[str]:
    """The word itself if a file has that name, or if no file fits it."""
    script, colon, name = word.rpartition(":")
    pattern, ending = (script, colon + name) if script.endswith(".py") else (word, "")
    if os.path.lexists(word) or os.path.lexists(pattern) or not set(pattern) & set("*?["):
        return [word]
    # Brackets are more often part of a name, as in "class [2]", than a set of characters.
    paths = glob.glob(pattern.replace("[", "[[]")) or glob.glob(pattern)
    return [path + ending for path in sorted(paths)] or [word]
