"""That a table gives a valid problem for every instance, and that there are instances."""

import random
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import islice, permutations, product

from reductions import InputError, JobFamily, Reduction
from reductions.sources import Groups, Source
from reductions.sources.domain import instances_up_to
from reductions.support.effort import spend
from verifier.proofs.argument import Argument, Obligation
from verifier.proofs.cases.laws import has_value
from verifier.proofs.moments import ONE_ITEM
from verifier.proofs.symbolic.claims import TRUE, Claim, at_most, every, less
from verifier.proofs.symbolic.ranges import ALWAYS, EACH_ITEM, Range
from verifier.proofs.symbolic.terms import ONE, ZERO, Term, substituted, t
from verifier.proofs.table import Job, Table

_SIZES = (3, 4, 6, 2, 12, 40, 150)
_TARGETS = (*range(1, 65), *(10**k for k in (2, 3, 4, 6, 9, 20, 50, 100)))


def check_validity(argument: Argument, table: Table) -> None:
    argument.require(
        "No two jobs have the same name",
        "read from the table",
        has_distinct_names(table.reduction),
    )
    # A job's index is at most the count, which must not be used to show that the count has a value.
    shared = [table.base, table.y, table.machines, *(row.count for row in table.others)]
    values = [*_values(shared, EACH_ITEM)]
    signs = [Obligation(less(ONE, table.base), ALWAYS)]
    for job, within, known in _jobs(table):
        values += _values(job.stated.values(), within, known)
        signs.append(Obligation(_signs(job), within, known))
    argument.show("Every formula has a value in every instance", table, *values)
    claim = "The base is above 1, and no time, rate, release time or weight is negative"
    argument.show(claim, table, *signs)
    if table.assumed:
        argument.has_instances = is_met = bool(solved_instances(table.reduction, 1))
        argument.require("Some YES instance meets the assumptions", "an example", is_met)


def _values(
    terms: Iterable[Term], within: Range, known: tuple[Claim, ...] = ()
) -> Iterator[Obligation]:
    """A power may have a value without a positive base, so to fail there shows nothing."""
    for part in dict.fromkeys(part for term in terms for part in term.walk()):
        if (claim := has_value(part)) != TRUE:
            yield Obligation(claim, within, known, is_needed=part.head != "^")


def has_distinct_names(reduction: Reduction) -> bool:
    """Whether no two jobs can have the same name, however many each family makes."""
    return not any(_may_clash(*pair) for pair in permutations(reduction.jobs, 2))


def _may_clash(one: JobFamily, other: JobFamily) -> bool:
    is_numbered, also = (bool(each.each or each.count is not None) for each in (one, other))
    digits = "" if not is_numbered else "[0-9]*" if also else "[0-9]+"
    is_alike = re.fullmatch(re.escape(one.name or "") + digits, other.name or "") is not None
    return is_alike and (is_numbered or not also)


def _jobs(table: Table) -> Iterator[tuple[Job, Range, tuple[Claim, ...]]]:
    """Each family, with what is known of its job's item or index, and of its start."""
    for row in table.rows:
        known = [at_most(row["r"], t)] if row["p"].has("t") else []
        if row.family.each and (table.question.multiplies or "v" in table.item_names):
            known.append(table.question.item_facts.mapped(_by_name))
        yield row, row.range, tuple(known)


def _by_name(term: Term) -> Term:
    return substituted(term, {ONE_ITEM.total: Term("h"), ONE_ITEM.worth: Term("v")})


def have_values(terms: Iterable[Term]) -> Claim:
    conditions = (has_value(part) for term in terms for part in term.walk())
    return every(*dict.fromkeys(each for each in conditions if each != TRUE))


def _signs(job: Job) -> Claim:
    terms = (job[key] for key in "pabrw")
    return every(*(at_most(ZERO, term) for term in terms if not term.head.isdecimal()))


def solved_instances(reduction: Reduction, count: int) -> list[tuple[Source, Groups]]:
    """Some small YES instances that meet the assumptions, each with a solution."""
    return list(islice(_solved(reduction), count))


def _solved(reduction: Reduction) -> Iterator[tuple[Source, Groups]]:
    for instance in filter(reduction.domain.admits, _candidates(reduction.domain.source)):
        solutions = filter(instance.is_solution, instance.cuts_in_order())
        yield from ((instance, groups) for groups in islice(solutions, 1))


def _candidates(source: type[Source]) -> Iterator[Source]:
    """Instances whose items may stand in the order of a solution, the most typical first."""
    dice = random.Random(0)

    def planted(size: int, target: int) -> Iterator[Source]:
        spend(size)
        if size >= source.smallest_size("yes") and target >= source.smallest_target(size, "yes"):
            with suppress(InputError):
                yield source.from_numbers(source.planted_numbers(size, target, "yes", dice.randint))

    for factor, size, _ in product((1, 10, 10**4, 10**12), _SIZES, range(3)):
        usual = max(source.usual_target(size), source.smallest_target(size, "yes"))
        yield from planted(size, usual * factor)
    # Assumptions may leave only tiny instances, or those of one size, or of a narrow range of H.
    for instance in instances_up_to(source, source.small_total):
        spend()
        places = range(len(instance.items))
        yield instance
        yield instance.reordered([*places[::2], *places[1::2]])
        yield instance.reordered(places[::-1])
    for target, size in product(_TARGETS, range(1, 21)):
        yield from planted(size, target)
