"""Small changes to the text of one formula."""

import re
from collections.abc import Iterator

from reductions.language.syntax import parse
from reductions.language.tree import Node
from reductions.numbers.formulas.parse import words_of
from reductions.support.errors import InputError

_SWAPS = {"<": ["<=", ">"], "<=": ["<", ">="], ">": [">=", "<"], ">=": [">", "<="]}
_SWAPS |= {"==": ["!="], "!=": ["=="], "+": ["-"], "-": ["+"], "and": ["or"], "or": ["and"]}
_SWAPS |= {"floor": ["ceil"], "ceil": ["floor"], "min": ["max"], "max": ["min"]}
_SWAPS |= {"all": ["any"], "any": ["all"], "|": ["&"], "&": ["|"]}
_ARITHMETIC = ("+", "-", "*", "/", "^", "negate")


def tree_of(text: str) -> Node | None:
    try:
        return parse(text, words_of(text))
    except InputError:
        return None


def grouped(text: str) -> str:
    """As a factor."""
    tree = tree_of(text)
    is_tight = tree is not None and tree.head not in ("+", "-", "|", "negate", "if", "/", "//", "%")
    return text if is_tight else f"({text})"


def shifted(text: str, amount: int) -> str:
    """With so much added, to its last term if that is a whole number."""
    tree = tree_of(text)
    if tree is not None and tree.head == "constant" and type(tree.value) is int:
        return str(tree.value + amount)
    ends_in_number = (
        tree is not None and tree.head in ("+", "-") and tree.parts[1].head == "constant"
    )
    if ends_in_number and (last := re.search(r"([+-])\s*([0-9]+)$", text)):
        text, amount = text[: last.start()].rstrip(), amount + int(last[1] + last[2])
    elif tree is None or tree.head == "if":
        text = f"({text})"
    return f"{text} {'+' if amount > 0 else '-'} {abs(amount)}" if amount else text


def off_by_one(text: str) -> Iterator[str]:
    """Each constant in it, one more and one less."""
    tree = tree_of(text)
    for node in tree.walk() if tree else ():
        if node.head == "constant" and type(node.value) is int and node is not tree:
            values = (node.value + 1, node.value - 1)
            yield from (_with(text, node, str(x)) for x in values if x > 0 and node.span[1])


def reworded(text: str) -> Iterator[str]:
    """With a part left out, an operator swapped, or a name one more or less."""
    if (tree := tree_of(text)) is None:
        return
    nodes = [node for node in tree.walk() if node.span[1]]
    for node in nodes:
        if node.head in ("+", "-", "*", "/", "|", "&", "and", "or") and len(node.parts) == 2:
            kept = node.parts[: 1 if node.head in ("-", "/") else 2]
            own = (text[slice(*part.span)] for part in kept)
            yield from (_with(text, node, x if node is tree else grouped(x)) for x in own)
        for condition in (x for loop in node.loops for x in loop.conditions):
            if before := re.search(r"\s*\bif\s+$", text[: condition.span[0]]):
                yield text[: before.start()] + text[condition.span[1] :]
    for word in re.finditer(r"'[^']*'|[<>=!]=|[<>+|&-]|\w+", text):
        yield from (text[: word.start()] + x + text[word.end() :] for x in _SWAPS.get(word[0], ()))
    for node in (node for node in nodes if node.head in _ARITHMETIC):
        for part in (part for part in node.parts if part.head in ("name", "len")):
            own = (f"({shifted(text[slice(*part.span)], amount)})" for amount in (-1, 1))
            yield from (_with(text, part, each) for each in own if node.head not in "+-")


def _with(text: str, node: Node, new: str) -> str:
    return text[: node.span[0]] + new + text[node.span[1] :]
