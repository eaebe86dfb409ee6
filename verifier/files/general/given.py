"""An instance as a file gives it, and the options that complete it."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from fractions import Fraction

from reductions.general.problem import GeneralProblem
from reductions.general.structure import integers
from reductions.language import Map, Value, written
from reductions.numbers.rationals import whole_if_so
from reductions.support.errors import InputError

# Parts by their names, and notes on how they were read.
Found = tuple[dict[str, Value], list[str]]
# A place within a file, and a call that reads the parts there or raises InputError.
Entry = tuple[str, Callable[[], Found]]


class FileInstance(Map):
    """An instance that knows where it stood, and how it was read."""

    def __init__(self, parts: Map, notes: Iterable[str] = (), place: str = "") -> None:
        super().__init__(parts.items())
        self.notes, self.place = tuple(notes), place


@dataclass(frozen=True)
class Wanted:
    """What is known before a file is read. With `strict`, no numbers are scaled."""

    problem: GeneralProblem
    k: int | None = None
    target: Fraction | None = None
    goal: Fraction | None = None
    strict: bool = False

    def completed(self, parts: Mapping[str, Value]) -> Map:
        """The instance, with the options' numbers. They never replace one that the file has."""
        problem, found = self.problem, dict(parts)
        for option in ("k", "target", "goal"):
            name, number = self._part_for(option), getattr(self, option)
            if number is None:
                if name is not None and name not in found:
                    raise InputError(
                        f"{problem.name} needs {name}, and the file has none. Give --{option}."
                    )
            elif name is None:
                raise InputError(f"{problem.name} has no {option}. Leave out --{option}.")
            elif found.setdefault(name, whole_if_so(number)) != number:
                raise InputError(
                    f"the file gives {name} as {written(found[name])}, but --{option} is "
                    f"{written(number)}. Leave out one of them."
                )
        return problem.instance(found)

    def _part_for(self, option: str) -> str | None:
        """--k also serves the only number of a problem that calls it otherwise."""
        keys = {self.problem.key(name): name for name in integers(self.problem)}
        others = [name for key, name in keys.items() if key not in ("target", "goal")]
        return keys.get(option) or (others[0] if option == "k" and len(others) == 1 else None)
