"""The growth of a table of jobs that starts from a general problem.

Each formula is put in the loops that make its jobs and its cases, and is then bounded like a part
of a general reduction. Those loops are only analysed, and never run.
"""

from collections.abc import Iterator

from reductions.family import JobFamily
from reductions.general.growth import Formulas, Growth, GrowthKind, growth_of
from reductions.language import Expression
from reductions.numbers.formulas.parse import OPEN_NAMES, STEP_NAMES, words_of
from reductions.reduction import Reduction
from reductions.support.errors import InputError


def growth_of_table(table: Reduction) -> Growth:
    try:
        return growth_of(_Table(table).formulas())
    except InputError:
        return Growth(None, GrowthKind.NOT_SHOWN, "a formula is beyond the analysis")


class _Table:
    def __init__(self, table: Reduction) -> None:
        assert table.source_problem is not None
        self._table, self._source = table, table.source_problem
        self._names = list(self._source.formula_names)
        taken = {*self._names, *dict(table.let)}
        self._of_jobs = {"h", "i", *OPEN_NAMES, *STEP_NAMES} - taken
        # A named formula that speaks of a job is worked out within that job's loops.
        self._inner: dict[str, str] = {}
        self._outer: dict[str, Expression] = {}
        for name, text in dict(table.let).items():
            if self._is_of_a_job(text):
                self._inner[name] = text
            else:
                self._outer[name] = self._read(text)

    def formulas(self) -> Formulas:
        table = self._table
        parts = [(key, self._read(each.text)) for key, each in table.shared_formulas.items()]
        for number, family in enumerate(table.jobs, 1):
            for key, text in family.texts:
                if key != "count":
                    made = f"range({text})" if key == "repeat" else text
                    loops = " ".join(self._loops(family, text))
                    parts.append((f"[[jobs]] {number}, {key}", self._read(f"[({made}\n) {loops}]")))
        assumptions = tuple(map(self._read, table.assume))
        let = tuple(self._outer.items())
        return Formulas(self._source, assumptions, let, tuple(parts), allows_reals=True)

    def _read(self, text: str) -> Expression:
        columns = self._table.premises.scope.item_names
        return Expression(text, (*self._names, *self._outer), columns)

    def _is_of_a_job(self, text: str) -> bool:
        try:
            self._read(text)
        except InputError:
            return True
        return False

    def _loops(self, family: JobFamily, text: str) -> Iterator[str]:
        """The job's own loop is last, so that no named formula sees its variables."""
        words = words_of(text)
        for name, inner in reversed(self._inner.items()):
            words |= words_of(inner) if name in words else set()
        wanted = words & self._of_jobs
        if family.loop:
            yield f"for i in [len([0 {_jobs(family)}])]" if "i" in wanted else ""
        else:
            yield _jobs(family)
        # They stay letters in what is built.
        yield from (f"for {x} in [1]" for x in sorted(wanted & {*OPEN_NAMES, "position"}))
        if "machine" in wanted:
            yield f"for machine in range(1, 1 + ({self._table.machines}\n))"
        if "last" in wanted:
            yield f"for last in ['none'] + {' + '.join(map(self._kinds, self._table.jobs))}"
        yield from (f"for {x} in [({y}\n)]" for x, y in self._inner.items() if x in words)
        if family.loop:
            yield _jobs(family)

    def _kinds(self, family: JobFamily) -> str:
        if family.kind is not None:
            return f"[({family.kind}\n) {' '.join(self._loops(family, family.kind))}]"
        own = family.variables(self._table.premises.scope)
        element = f"({', '.join(own)})" if family.loop else "i"
        return f"[('name', {element}) {_jobs(family)}]"


def _jobs(family: JobFamily) -> str:
    if family.each:
        return f"for {family.loop or 'i, h in enumerate(items, 1)'}\n"
    return f"for i in range(1, 1 + ({family.count or 1}\n))"
