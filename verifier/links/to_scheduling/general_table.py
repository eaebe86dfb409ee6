"""A table of jobs that starts from a general problem. No map is inferred, so search decides."""

import json
from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace
from functools import cached_property, partial

from reductions.general.growth import Growth
from reductions.general.premises import GeneralDomain
from reductions.general.table_growth import growth_of_table
from verifier.links.general import second_witness
from verifier.links.general.from_general import FromGeneral
from verifier.links.to_scheduling.link import Tabled
from verifier.problems.general.problem import General
from verifier.verification.link import Stage


@dataclass(frozen=True)
class ByGeneralTable(FromGeneral, Tabled):
    why_unproved = "a reduction from a general problem can only be tested"

    @cached_property
    def source(self) -> General:
        premises = self.reduction.premises
        assert isinstance(premises, GeneralDomain)
        return General(premises.problem, premises)

    def has_map(self, direction: str) -> bool:
        return False

    def analysed_growth(self) -> Growth:
        return growth_of_table(self.reduction)

    def closing_stages(self, *, independent: bool, optimum: bool) -> Sequence[Stage]:
        *others, last = super().closing_stages(independent=independent, optimum=optimum)
        return [*others, (last[0], partial(second_witness.confirm, independent=independent)), last]

    @property
    def identity(self) -> object:
        table = asdict(replace(self.reduction, source=self.source.name))
        del table["_own_source"]
        return json.dumps([table, self.source.problem.document], default=str)
