"""Keep a statement to the definitions that it uses, so that a reader has no others to audit."""

import re

_COMMENT = re.compile(r"\(\*.*?\*\)", re.S)
_ENTRY = re.compile(r"^(?=\(\*|Definition|Fixpoint|Record|Inductive|Notation|Example)", re.M)
_WORD = re.compile(r"[A-Za-z_][\w']*")


def split_by_use(definitions: str, user: str) -> tuple[str, str]:
    """Those that `user` rests on, with their comments, and the rest. Examples are always kept."""
    used = set(_WORD.findall(_COMMENT.sub("", user)))
    kept, others, is_explained = [], [], False
    # A definition uses only earlier ones, and a comment explains all up to the next.
    for entry in reversed(_ENTRY.split(definitions)):
        if entry.startswith("(*") or not entry.strip():
            kept += [f"\n{entry}"] if is_explained else []
            is_explained = False
            continue
        kind, *words = _WORD.findall(entry)
        # A record's fields, and the cases of an inductive type, are defined with it.
        own = re.findall(r"[{;|]\s*(\w+)", entry) if kind in ("Record", "Inductive") else []
        if kind == "Example" or not used.isdisjoint([words[0], *own]):
            kept.append(f"{entry.rstrip()}\n")
            used.update(words)
            is_explained = True
        else:
            others.append(entry)
    return "".join(reversed(kept)).lstrip(), "".join(reversed(others))
