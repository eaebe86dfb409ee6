"""A problem as its tables define it, with one instance."""

import hashlib
import json
from typing import Any

from checker.arithmetic import Arithmetic
from checker.general.kinds import Domains, read_kind
from checker.general.library import LIBRARY
from checker.language.evaluation import Evaluator, Scope
from checker.language.syntax import Node, read_formula
from checker.reading import require, table, typed

MEANING = ("given", "let", "conditions", "as_source", "find", "rules", "keys")


def digest(definition: dict[str, Any]) -> str:
    tables = [list(definition.get(heading, {}).items()) for heading in MEANING]
    return hashlib.sha256(json.dumps([definition["name"], *tables]).encode()).hexdigest()


def entries(holder: dict[str, Any], heading: str) -> dict[str, Any]:
    found = dict(typed(holder.get(heading, {}), dict, heading))
    require(len(found) <= 100, f"{heading} has more than 100 entries")
    return found


class Question:
    """Has this instance a solution? `parts` may also state what the problem's `let` derives."""

    def __init__(self, stated: Any, parts: Scope, do: Arithmetic) -> None:
        optional = "question convention let conditions as_source keys"
        self.definition = table(stated, "a definition", "name given find rules", optional)
        self.name: str = typed(stated["name"], str, "the name")
        given, let, conditions, _, find, rules, keys = (entries(stated, key) for key in MEANING)
        self.is_in_library = digest(stated) in LIBRARY.split()
        self.evaluator, self.names = Evaluator(do), dict[str, Any]()
        self.domains, self.has_empty = Domains(self.evaluator, self.names), False
        names = [*given, *let, *find]
        require(len(set(names)) == len(names), "a problem gives a name two meanings")
        by_key = {str(key): name for name, key in keys.items()}
        parts, count = {by_key.get(key, key): value for key, value in parts.items()}, len(parts)
        is_whole = len(parts) == count and given.keys() <= parts.keys() <= {*given, *let}
        require(is_whole, "an instance has not the parts of its problem")
        self.given = {
            name: read_kind(text, frozenset(names[:k]))
            for k, (name, text) in enumerate(given.items())
        }
        for name, kind in self.given.items():
            self.names[name] = self.domains.fitted(kind, parts[name])
            self.has_empty |= kind.has_empty(self.names[name])
        for name, text in let.items():
            self.names[name] = value = self.value(text)
            require(parts.get(name, value) == value, "a part is not what the others make it")
        require(all(map(self.value, conditions.values())), "an instance breaks a condition")
        self.find = {name: read_kind(text, frozenset(self.names)) for name, text in find.items()}
        require(all(kind.can_be_found for kind in self.find.values()), "find has an endless type")
        self.rules: list[Node] = [read_formula(text, frozenset(names)) for text in rules.values()]

    def value(self, text: Any) -> Any:
        return self.evaluator.value(read_formula(text, frozenset(self.names)), self.names)

    def check_solution(self, candidate: Scope) -> None:
        require(candidate.keys() == self.find.keys(), "a solution has not the parts to be found")
        found = {x: self.domains.fitted(kind, candidate[x]) for x, kind in self.find.items()}
        holds = all(self.evaluator.value(rule, self.names | found) for rule in self.rules)
        require(holds, "the solution breaks a rule")
