"""Expand folders, and file patterns, which the shells of Windows leave to the program."""

import argparse
import glob
import os
from collections.abc import Iterator
from pathlib import Path

from reductions import BUILT_INS, InputError
from verifier.cli.console import warn
from verifier.files.reductions.loading import defines_problem
from verifier.views import text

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


def in_folder(word: str) -> Iterator[str]:
    """Python files are never run unless they are named."""
    if not os.path.isdir(word) or word in BUILT_INS:
        yield word
        return
    files = [path for path in sorted(Path(word).rglob("*")) if _is_plain_file(path, word)]
    tables = [str(path) for path in files if path.suffix.lower() == ".toml"]
    if problems := list(filter(defines_problem, tables)):
        warn(f"{word}: these are problems, not reductions: {text.listed(problems, len(problems))}.")
        tables = [path for path in tables if path not in problems]
    if not tables:
        raise InputError(f"{word}: this folder has no .toml file. Name a folder of reductions.")
    if others := [str(path) for path in files if path.suffix.lower() != ".toml"]:
        warn(
            f"{word}: only .toml files are read, and not {text.listed(others, len(others), ', ')}."
        )
    yield from tables


def _is_plain_file(path: Path, folder: str) -> bool:
    is_hidden = any(part.startswith((".", "__")) for part in path.relative_to(folder).parts)
    return path.is_file() and not is_hidden
