"""That every instance which the table builds lies inside the claimed problem."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from itertools import combinations

from reductions.numbers.formulas import parse
from reductions.scheduling.named import NamedProblem
from reductions.scheduling.named.rules import OF_THE_WIDER_MODEL, Condition, Exponent, Rule
from verifier.coq.besides import shops
from verifier.coq.besides.parts import Part, Prover, all_of
from verifier.coq.script import NotExportable, block
from verifier.coq.statement import comment
from verifier.proofs.besides.table_conditions import TableConditions
from verifier.proofs.lemmas.shops.table import Shop
from verifier.proofs.scope import LAWS
from verifier.proofs.symbolic.algebra import Unsupported
from verifier.proofs.symbolic.claims import Claim, at_most, either, equal, less
from verifier.proofs.symbolic.terms import ONE, ZERO, Term, call, number, of_formula, t
from verifier.proofs.table import Job

# The statement's jobs and schedules have no way to break these.
_OF_THE_MODEL = {Rule.ONE_STEP, Rule.FREE, Rule.ORDERED, Rule.NO_POSITION, Rule.COUNTED_ONCE}
_OF_THE_MODEL |= set(OF_THE_WIDER_MODEL)
_KEYS = {"release": "r", "due": "d", "weight": "w"}
_j = Term("j")


def inside(prover: Prover, named: NamedProblem) -> Part:
    """A comment names each condition that is left to `prove` alone."""
    table, found, left = prover.table, [], []
    for condition in named.conditions(TableConditions(table.reduction)):
        if _is_in_the_statement(prover, condition):
            continue
        left.append(condition.demand)
        with suppress(NotExportable, Unsupported):
            found.append(_shown(prover, condition))
            left.pop()
    if named.objective != table.measure.symbol and not any("weight j" in x for x, _ in found):
        left.append(f"the objective is a case of {named.objective}")
    lines = [comment(f"Each instance that is built lies inside {named}.")]
    lines += [comment(f"Coq does not check that {demand}.") for demand in left]
    claims, proofs = zip(*found or [("True", "exact I.")], strict=True)
    return Part("inside", "\n".join(lines), *all_of(claims, proofs))


def _is_in_the_statement(prover: Prover, condition: Condition) -> bool:
    rule, table = condition.rule, prover.table
    if isinstance(table, Shop):
        return shops.is_in_the_statement(table, condition)
    if rule is Rule.OBJECTIVE:
        return condition.value == table.measure.symbol
    if rule in (Rule.WAITING, Rule.NO_WAITING):
        return table.reduction.waiting == (rule is Rule.WAITING)
    return rule in _OF_THE_MODEL


def _shown(prover: Prover, condition: Condition) -> tuple[str, str]:
    table, value = prover.table, condition.value
    if isinstance(table, Shop) and condition.rule not in shops.SHARED_RULES:
        return shops.of_routes(prover, table, condition.rule)
    match condition.rule:
        case Rule.COUNT if isinstance(value, int):
            goal = equal(table.machines, number(value))
            return f"machines {prover.statement.given} = {value}", prover.shown(goal)
        case Rule.BASE:
            goal = equal(table.base, of_formula(parse(str(value))))
            return str(goal), prover.shown(goal)
        case Rule.NO_RELEASES:
            return _of_field(prover, "release", lambda x: equal(x, ZERO))
        case Rule.UNIT_WEIGHTS:
            return _of_field(prover, "weight", lambda x: equal(x, ONE))
        case Rule.POSITIVE_WEIGHTS:
            return _of_field(prover, "weight", partial(less, ZERO))
        case Rule.ONE_RELEASE:
            return _few_values(prover, "release", 1, ZERO)
        case Rule.FEW_DUE_DATES if isinstance(value, int) and not condition.read_as:
            return _few_values(prover, "due", value)
        case Rule.NO_DEADLINES if not any("deadline" in row.stated for row in table.rows):
            return prover.of_all_jobs("deadline j = None", lambda _: "reflexivity.")
        case Rule.NO_START:
            return prover.of_all_jobs(
                "exists p, forall t, time j t = p", partial(_is_fixed, prover)
            )
        case Rule.LAW if isinstance(value, Exponent):
            sign, since = "- " if LAWS[value.law] < 0 else "", "(t - release j)"
            power = f"Rpower {table.base.tight} ({sign}b * {since if value.from_release else 't'})"
            claim = f"exists a b, 0 <= b /\\ forall t, time j t = a * {power}"
            return prover.of_all_jobs(claim, partial(_follows, prover, value))
    raise NotExportable("the condition has no form for Coq")


def _of_field(prover: Prover, field: str, claim: Callable[[Term], Claim]) -> tuple[str, str]:
    return prover.of_all_jobs(
        str(claim(call(field, _j))), lambda row: prover.shown_of(row, claim(row[_KEYS[field]]))
    )


def _few_values(prover: Prover, field: str, count: int, *besides: Term) -> tuple[str, str]:
    """The values are sought among those of each family's first job."""
    first = dict.fromkeys("hvi", ONE)
    values = [row[_KEYS[field]].replaced(first) for row in prover.table.rows]
    names = [Term(f"x{k}") for k in range(1, count + 1)]

    def among(*choices: Term) -> Callable[[Term], Claim]:
        return lambda x: either(*(equal(x, each) for each in (*besides, *choices)))

    for choice in combinations([*dict.fromkeys(values), *[ZERO] * count], count):
        with suppress(NotExportable):
            _, proof = _of_field(prover, field, among(*choice))
            claim = f"Forall (fun j => {among(*names)(call(field, _j))}) {prover.jobs}"
            witnesses = ", ".join(each.tight for each in choice)
            return f"exists {' '.join(map(str, names))}, {claim}", f"exists {witnesses}.\n{proof}"
    raise NotExportable("no such values were found")


def _is_fixed(prover: Prover, row: Job) -> str:
    if not row.time.has("t"):
        return f"exists {row.time.tight}. reflexivity."
    if "b" not in row.family.given:
        raise NotExportable("a time has t")
    return (
        f"exists {row['a'].tight}. intros t. assert (none : {equal(row['b'], ZERO)}).\n"
        f"{block(prover.shown_of(row, equal(row['b'], ZERO)))}\n"
        f"rewrite (without_rate {row['a'].tight} {prover.table.base.tight} 0) at 2.\n"
        "apply same_power; [reflexivity | nra]."
    )


def _follows(prover: Prover, law: Exponent, row: Job) -> str:
    """The power's exponent has to be the same, which may take that the release time is 0."""
    a, table = row.normal, prover.table
    if a.has("t"):
        raise NotExportable("a time has t")
    if "b" not in row.family.given:
        return (
            f"exists {a.tight}, 0. split; [lra|]. intros t. etransitivity; "
            f"[apply (without_rate {a.tight} {table.base.tight} 0) | apply same_power; lra]."
        )
    rate = row["b"] if LAWS[law.law] > 0 else -row["b"]
    goal = equal(row.time.parts[1].parts[1], rate * (t - row["r"] if law.from_release else t))
    return (
        f"exists {a.tight}, {row['b'].tight}. split.\n"
        f"{block(prover.shown_of(row, at_most(ZERO, row['b'])))}\n"
        f"intros t. apply same_power; [reflexivity|].\n{prover.shown_of(row, goal)}"
    )
