"""Compare a value with what is read back from its file, so that a writer drops nothing unnoticed.

The comparison names no key. It looks at classes and attributes, so it also sees those that are new.
"""

from dataclasses import fields, is_dataclass
from functools import cache, cached_property

from reductions import Real, UndecidedError
from reductions.numbers.formulas import plain_text


class Unwritable(UndecidedError):
    def __init__(self, what: str) -> None:
        super().__init__(f"the file cannot state {what}")


def require_same(held: object, read: object, what: str) -> None:
    """Raise Unwritable unless the two have the same classes and attributes throughout."""
    if held is read:
        return
    if type(held) is not type(read):
        raise Unwritable(f"{what}, which is of the class {type(held).__name__}")
    if isinstance(held, tuple) and isinstance(read, tuple) and len(held) == len(read):
        for ours, theirs in zip(held, read, strict=True):
            require_same(ours, theirs, what)
    elif is_dataclass(held):
        for name in _attributes(held):
            ours, theirs = getattr(held, name), getattr(read, name, None)
            if ours is not theirs:
                require_same(ours, theirs, f"the {name!r} of {what}")
    elif not _is_equal(held, read):
        raise Unwritable(what)


def _is_equal(held: object, read: object) -> bool:
    if isinstance(held, Real) and isinstance(read, Real):
        return held.compare(read) == 0
    if isinstance(held, str) and isinstance(read, str):
        return plain_text(held) == plain_text(read)
    return held == read


def _attributes(value: object) -> tuple[str, ...]:
    """Its fields, and whatever else was set on it. What is cached follows from those."""
    kind: type = type(value)
    if not hasattr(value, "__dict__"):
        return _fields(kind)
    own = (name for name in vars(value) if type(getattr(kind, name, None)) is not cached_property)
    return tuple(dict.fromkeys((*_fields(kind), *own)))


@cache
def _fields(kind: type) -> tuple[str, ...]:
    return tuple(field.name for field in fields(kind))
