"""Join the checker's modules into verifier/checker.py: python -m checker.assemble

Each module is copied as it stands, without its imports from the others.
"""

import ast
import sys
from collections import Counter
from pathlib import Path
from textwrap import fill

FOLDER = Path(__file__).parent
TARGET = FOLDER.parent / "verifier/checker.py"
# In the order of reading. Each may import only from those before it.
PARTS = """reading arithmetic
    language.values language.syntax language.evaluation language.formulas
    instances rules.groups rules.splits rules.remainders rules.products rules.choices
    general.kinds general.library general.questions
    general.circuit general.unknowns general.encoding rules.clauses
    scheduling.model scheduling.problems scheduling.timing scheduling.costs
    rules.schedule rules.steps rules.anchors rules.prices rules.states rules.windows
    scheduling.grid scheduling.moments rules.moments
    versions rules.table scheduling.theorems scheduling.targets general.answers
    claims wording command"""
_NOTICE = "# Generated from the modules in checker/. Edit those, and run `make checker`."
_WIDTH = 100


def assembled(head: str, parts: dict[str, str]) -> str:
    """Raises ValueError where one file would mean something other than the modules do."""
    modules: set[str] = set()
    imported: dict[str, set[str]] = {}
    defined: Counter[str] = Counter()
    texts: list[str] = []
    for name, text in parts.items():
        tree, used = ast.parse(text), []
        imports = [node for node in ast.walk(tree) if isinstance(node, ast.Import | ast.ImportFrom)]
        if imports != tree.body[1 : len(imports) + 1] or not ast.get_docstring(tree):
            raise ValueError(f"{name} must begin with a docstring, and then have all its imports")
        for node in imports:
            for module, word in _imported(node):
                if module.removeprefix("checker.") in list(parts)[: len(texts)] and word:
                    used.append(module.removeprefix("checker."))
                elif module.partition(".")[0] not in sys.stdlib_module_names:
                    raise ValueError(f"{name} imports {module}, which is not an earlier part")
                elif word:
                    imported.setdefault(module, set()).add(word)
                else:
                    modules.add(module)
        body = "\n".join(text.splitlines()[tree.body[len(imports)].end_lineno :]).strip()
        defined.update(_defined(tree))
        texts.append(f"{_heading(name, tree, sorted(set(used)))}\n\n\n{body}")
    defined.update([*modules, *(word for words in imported.values() for word in words)])
    if twice := sorted(word for word, count in defined.items() if count > 1):
        raise ValueError(f"these names have two meanings: {', '.join(twice)}")
    return "\n\n\n".join([f"{_NOTICE}\n{head}\n{_imports(modules, imported)}", *texts]) + "\n"


def _imported(node: ast.Import | ast.ImportFrom) -> list[tuple[str, str]]:
    """Each module, with the name that is taken from it, if any."""
    if any(alias.asname for alias in node.names):
        raise ValueError(f"an import is renamed: {ast.unparse(node)}")
    if isinstance(node, ast.Import):
        return [(alias.name, "") for alias in node.names]
    return [(node.module or "", alias.name) for alias in node.names]


def _defined(tree: ast.Module) -> set[str]:
    names = set()
    for node in tree.body:
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            names.add(node.name)
        else:
            words = (each for each in ast.walk(node) if isinstance(each, ast.Name))
            names |= {word.id for word in words if isinstance(word.ctx, ast.Store)}
    return names


def _heading(name: str, tree: ast.Module, used: list[str]) -> str:
    paragraphs = str(ast.get_docstring(tree)).split("\n\n")
    paragraphs += [f"Uses {', '.join(used)}."] if used else []
    lines = (fill(each, _WIDTH, initial_indent="# ", subsequent_indent="# ") for each in paragraphs)
    return "\n".join([f"# ---- {name} ".ljust(_WIDTH, "-"), *lines])


def _imports(modules: set[str], imported: dict[str, set[str]]) -> str:
    lines = {key: f"from {key} import {', '.join(sorted(imported[key]))}" for key in imported}
    future = [lines.pop("__future__"), ""] if "__future__" in lines else []
    plain = (f"import {module}" for module in sorted(modules))
    return "\n".join([*future, *plain, *(lines[module] for module in sorted(lines))])


def current_text() -> str:
    def read(name: str) -> str:
        return (FOLDER / f"{name.replace('.', '/')}.py").read_text(encoding="utf-8")

    return assembled(read("__init__"), {name: read(name) for name in PARTS.split()})


if __name__ == "__main__":
    TARGET.write_text(current_text(), encoding="utf-8", newline="\n")
