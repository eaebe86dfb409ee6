"""A reduction: the table of formulas that a paper prints."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import KW_ONLY, InitVar, dataclass, field, replace
from functools import cached_property, partial
from typing import TYPE_CHECKING, Any

from reductions.building import jobs_of
from reductions.family import JobFamily, as_formula, as_map, parsed
from reductions.inferred_maps import Roles, layouts_for, read_off
from reductions.members import Members
from reductions.numbers.formulas import Apply, Formula
from reductions.numbers.formulas.parse import STEP_NAMES, Collected
from reductions.scheduling.job import TIME_NAMES
from reductions.scheduling.laws import Law
from reductions.scheduling.named import NamedProblem, read_named_problem
from reductions.scheduling.objectives import Objective
from reductions.scheduling.outline import ANY, CHOICE, SOME, Outline
from reductions.scheduling.problem import FLAGS, Problem, checked_flag
from reductions.scheduling.relations import Agent, agents_of, check_agent
from reductions.scheduling.schedule import meets
from reductions.scheduling.trends import never_falls
from reductions.scheduling.zero_steps import without_zero_steps
from reductions.sources import SOURCES, Groups, Source, source_spelled
from reductions.sources.domain import Domain, checked_domain
from reductions.support.effort import unless_undecidable
from reductions.support.errors import InputError, check_name, located, quote, suggest
from reductions.table_formulas import parse_in_table

if TYPE_CHECKING:
    from reductions.general.premises import GeneralDomain
    from reductions.general.problem import GeneralProblem

_SHARED_KEYS = ("base", "threshold", "machines")


@dataclass(frozen=True)
class Reduction:
    """Formulas that turn an instance of `source` into a scheduling problem with a threshold.

    `assume` has comparisons that an instance has to meet, and `let` has named formulas. With
    `totals="any"`, PARTITION's odd totals are taken as they are. With `skip_zero_steps`, a step of
    length 0 needs no machine, and is left out of the problem. `target` names the problem that is
    claimed to be hard, in three-field notation, and `strong` claims that in the strong sense.
    `resources` is a formula for a map, and each of `agents` has an objective and a threshold.
    """

    name: str
    _: KW_ONLY
    source: str
    objective: Objective | str
    law: Law | str | None = None
    threshold: str
    jobs: Sequence[JobFamily]
    base: str = "2"
    machines: str = "1"
    open: bool = False
    waiting: bool = False
    totals: str = "even"
    assume: Sequence[str] = ()
    let: Mapping[str, str] | tuple[tuple[str, str], ...] = ()
    skip_zero_steps: bool = False
    resources: str | None = field(default=None, repr=False)
    agents: Mapping[str, Any] | tuple[tuple[str, Agent], ...] = field(default=(), repr=False)
    no_wait: bool = field(default=False, repr=False)
    preemptive: bool = field(default=False, repr=False)
    # The problem that `source` names, if that is a file of the user's.
    _own_source: "GeneralProblem | None" = field(default=None, repr=False)
    # Two tables are equal whatever they claim.
    target: str | None = field(default=None, compare=False)
    strong: bool = field(default=False, compare=False)
    # A built-in's claim is for its own table, so `replace` does not hand it on to an altered one.
    _claimed_for: InitVar["Reduction | None"] = None

    def __post_init__(self, _claimed_for: "Reduction | None") -> None:
        check_name(self.name)
        settled = {
            "source": self.premises.kind,
            "objective": Objective(self.objective),
            "law": None if self.law is None else Law(self.law),
            "jobs": tuple(self.jobs),
            "machines": as_formula(self.machines),
            **{key: checked_flag(key, getattr(self, key)) for key in (*FLAGS, "skip_zero_steps")},
            "resources": as_map(self.resources),
            "agents": agents_of(self.agents, as_formula),
            "assume": self.premises.assumptions,
            "let": self.premises.named,
        }
        for key, value in settled.items():
            object.__setattr__(self, key, value)
        _ = self.shared_formulas
        checked_flag("strong", self.strong)
        _ = self.named_target
        if not self.jobs:
            raise InputError("there are no jobs. Add a [[jobs]] table.")
        for number, family in enumerate(self.jobs, 1):
            with located(f"[[jobs]] {number}"):
                family.formulas(self.premises.scope)
                check_agent(family.agent, agents := dict(self.agents))
                if family.uses is not None and self.resources is None:
                    raise InputError("it has uses, so 'resources' is missing. Add it at the top.")
            objective = agents[family.agent].objective if family.agent else self.objective
            for key in Objective(objective).measure.reads:
                if getattr(family, key) is None:
                    raise InputError(
                        f"[[jobs]] {number} has no {key}, which {objective} needs. Add it."
                    )
            if self.law is None and "b" in family.given:
                raise InputError(f"[[jobs]] {number} has a rate, so 'law' is missing. Add it.")
        self._check_machines()
        if _claimed_for is not None and self.target == _claimed_for.target:
            if is_same_table(self, _claimed_for):
                object.__setattr__(self, "_claimed_for", _claimed_for)
            else:
                vars(self).update(target=None, named_target=None)
                vars(self)["strong"] &= not _claimed_for.strong

    def _check_machines(self) -> None:
        """Refuse at once a machine that no instance could have."""
        machines, routes = self.outline.machines, self.outline.routes
        last = max(1, *map(max, routes))
        if machines is not None and machines < last:
            raise InputError(
                f"a step is on machine {last}, but machines is {machines}. "
                "Correct the step, or raise machines."
            )

    @cached_property
    def source_problem(self) -> "GeneralProblem | None":
        """None for the five problems about numbers, which proofs and planting know."""
        if self._own_source is not None and self._own_source.name == self.source:
            return self._own_source
        if not isinstance(self.source, str) or source_spelled(self.source):
            return None
        from reductions.general import library

        if (name := library.spelled(self.source)) is None:
            remedy = suggest(self.source, [*SOURCES, *library.NAMES])
            raise InputError(f"{quote(self.source)} is not a known source problem. {remedy}")
        return library.load(name)

    @cached_property
    def premises(self) -> "Domain | GeneralDomain":
        """The instances that it speaks of, and the names that its formulas may use."""
        if self.source_problem is None:
            return checked_domain(self.source, self.totals, self.assume, self.let)
        from reductions.general.premises import general_domain

        return general_domain(self.source_problem, self.totals, self.assume, self.let)

    @property
    def domain(self) -> Domain:
        """The premises, for work that needs one of the five problems about numbers."""
        if not isinstance(self.premises, Domain):
            raise InputError(
                f"{quote(self.name)} starts from {self.source}, but this needs a reduction from "
                f"one of {', '.join(SOURCES)}. Use verify or review."
            )
        return self.premises

    @cached_property
    def named_target(self) -> NamedProblem | None:
        with located("target"):
            return None if self.target is None else read_named_problem(self.target)

    @property
    def lacks_threshold(self) -> bool:
        """Whether the threshold is left to be derived. What it builds then has none."""
        return isinstance(self.threshold, str) and self.threshold.strip() == "?"

    def formula(self, key: str) -> Formula:
        """The parsed `base`, `threshold` or `machines`."""
        return self.shared_formulas[key]

    @property
    def shared_formulas(self) -> dict[str, Formula]:
        """Those that belong to no family, each under the place that an error names."""
        texts = {key: getattr(self, key) for key in _SHARED_KEYS}
        if self.lacks_threshold:
            del texts["threshold"]
        texts |= {_bound_of(name): agent.threshold for name, agent in dict(self.agents).items()}
        texts |= {} if self.resources is None else {"resources": self.resources}
        scope = self.premises.scope
        return {k: parsed(k, text, scope, is_any=k == "resources") for k, text in texts.items()}

    @cached_property
    def outline(self) -> Outline:
        given, routes, has_zero_steps = set(), set(), False
        # A job whose steps all come to 0 keeps them, so then even those written as 0 may stay.
        is_trimmed = self.skip_zero_steps and not may_lose_steps(self)
        for family in self.jobs:
            names = (n for f in family.formulas(self.premises.scope).values() for n in f.names)
            given |= {*family.given, *(n for n in names if n in (*TIME_NAMES, *STEP_NAMES))}
            steps: list[Any] = family.steps or [(family.on, family.p or family.a)]
            if isinstance(family.route, str):
                steps = [(family.route, family.route)] * 2
            lasting = _lasting(steps)
            has_zero_steps |= lasting != steps and (bool(lasting) or "r" in family.given)
            places = [on for on, _ in (lasting if lasting and is_trimmed else steps)]
            unknown = CHOICE if _may_have_sets(family.formulas(self.premises.scope)) else SOME
            lap = tuple(ANY if on is None else _literal(on) or unknown for on in places)
            routes.add(lap * (1 + ("repeat" in family.given)))
        settings = given, _literal(self.machines), routes, self.open, self.waiting
        law = None if self.law is None else Law(self.law)
        zeros = has_zero_steps, self.skip_zero_steps
        doubts = may_lose_steps(self), not is_constant(self.formula("base"))
        agents = tuple(agent.objective for agent in dict(self.agents).values())
        reads = {key for x in (Objective(self.objective), *agents) for key in x.measure.reads}
        outline = Outline(Objective(self.objective), law, self.base, *settings, *zeros, *doubts)
        outline = outline._replace(no_wait=self.no_wait, is_preemptive=self.preemptive)
        costs = (x.formulas(self.premises.scope)["cost"] for x in self.jobs if x.cost is not None)
        may_fall = "cost" in reads and not all(map(never_falls, costs))
        return outline._replace(agents=agents, may_fall=may_fall)

    def build(self, instance: Any) -> Problem:
        """The scheduling problem for this instance."""
        members, shared = _members(self, instance), self.shared_formulas

        def value(key: str) -> Any:
            with located(key):
                return members.evaluator.partly(shared[key])

        jobs = list(jobs_of(members, partial(value, "machines")))
        values = {key: value(key) for key in _SHARED_KEYS if key in shared}
        values |= {key: getattr(self, key) for key in FLAGS}
        if self.resources is not None:
            from reductions.flattening import amounts

            resources = value("resources")
            with located("resources"):
                values["resources"] = amounts(resources)
        agents = {x: Agent(y.objective, value(_bound_of(x))) for x, y in dict(self.agents).items()}
        problem = Problem(jobs, self.objective, self.law, agents=agents, **values)
        return replace(problem, jobs=without_zero_steps(jobs)) if self.skip_zero_steps else problem

    def forward(self, instance: Source, groups: Sequence[Sequence[int]]) -> tuple[str, ...] | None:
        """A solution as a sequence, such as the groups in turn with the other jobs between them.

        None if the jobs have no shape that suggests one.
        """
        if self.source_problem is not None:
            return None
        if not instance.is_solution(groups):
            raise InputError("the groups do not solve the instance. Give positions from 1.")
        problem, named = self.build(instance), roles(self, instance)
        whole = groups if len(groups) > 1 else instance.solution_among(groups) or groups
        first = None
        for schedule in map(problem.run, layouts_for(problem, named, whole)):
            first = first or schedule.sequence
            with unless_undecidable():
                if meets(schedule, problem.threshold):
                    return schedule.sequence
        return first

    def backward(self, instance: Source, sequence: Iterable[str]) -> Groups | None:
        """A sequence as a solution, such as the item jobs between the others; or else None."""
        if self.source_problem is not None:
            return None
        named, names = roles(self, instance), tuple(sequence)
        if self.outline.machines == 1 and not self.open and "@" not in "".join(names):
            return read_off(instance, named, names, (1,) * len(names))
        schedule = self.build(instance).evaluate(names)
        return read_off(instance, named, schedule.names, schedule.machines)


def _bound_of(agent: str) -> str:
    return f"agent {agent!r}, threshold"


def _may_have_sets(formulas: Mapping[str, Formula]) -> bool:
    """Whether some machine of a family is not evidently a number."""
    places = (x for key, x in formulas.items() if key.rpartition(" ")[2] in ("on", "route"))
    return any(isinstance(getattr(x.steps[-1], "name", None), Collected) for x in places)


def _literal(text: str) -> int | None:
    return int(text) if text.strip().isdecimal() and len(text) < 20 else None


def is_constant(formula: Formula) -> bool:
    return not (formula.names or formula.aggregates)


def may_lose_steps(reduction: Reduction) -> bool:
    """Whether `skip_zero_steps` might leave out a step that is not written as 0."""
    if reduction.source_problem or any(x.loop or isinstance(x.route, str) for x in reduction.jobs):
        return reduction.skip_zero_steps
    families = (family.formulas(reduction.premises.scope) for family in reduction.jobs)
    times = (f for each in families for key, f in each.items() if key.endswith(", p"))
    bodies = (
        body
        for time in times
        if _literal(time.text) is None
        for body in (time.steps, *(each.body for each in time.aggregates))
    )
    # Names are positive, or else t, which is never skipped. These operations keep that so.
    return reduction.skip_zero_steps and any(
        step.name not in ("+", "*", "/", "^") if isinstance(step, Apply) else step == 0
        for body in bodies
        for step in body
    )


def as_built_in(reduction: Reduction) -> Reduction:
    return replace(reduction, _claimed_for=reduction)


def without_claim(reduction: Reduction) -> Reduction:
    return replace(reduction, target=None, strong=False)


def links_of(reduction: Any) -> Sequence[Any]:
    """The reductions of a chain. Any other is a chain of one."""
    return getattr(reduction, "links", [reduction])


def is_same_table(one: Reduction, other: Reduction) -> bool:
    """Whatever they are called, and whatever they claim."""
    return replace(one, name=other.name, target=None, _claimed_for=None) == other


def with_zero_steps_left_out(reduction: Reduction) -> Reduction:
    """The table without `skip_zero_steps`. It builds the same unless a formula comes to 0."""
    if not reduction.skip_zero_steps:
        return reduction
    families = [
        replace(family, route=_lasting(family.steps) or family.route) if family.steps else family
        for family in reduction.jobs
    ]
    return replace(reduction, jobs=families, skip_zero_steps=False)


def _lasting(steps: list[tuple[str | None, str]]) -> list[tuple[str | None, str]]:
    return [(on, p) for on, p in steps if _literal(p) != 0]


def all_formulas(reduction: Reduction) -> list[Formula]:
    premises = reduction.premises
    own = (f for family in reduction.jobs for f in family.formulas(premises.scope).values())
    return [*reduction.shared_formulas.values(), *own, *premises.comparisons]


def is_arithmetic(reduction: Reduction) -> bool:
    """Whether no formula is about collections."""
    if reduction.source_problem or not all(each.is_plain for each in all_formulas(reduction)):
        return False
    domain = reduction.domain
    own = domain.scope.plus(*domain.source.item_names, *TIME_NAMES, "C")
    own = own._replace(of_step=STEP_NAMES)
    named = (parse_in_table(name, own) for name, _ in domain.named)
    return all(formula.is_plain for formula in named)


def depends_on_order(reduction: Reduction) -> bool:
    """Whether some formula may see an item's position."""
    items = (family.formulas(reduction.domain.scope) for family in reduction.jobs if family.each)
    bodies = (each.body for formula in all_formulas(reduction) for each in formula.aggregates)
    in_aggregates = any(step == "i" for body in bodies for step in body)
    if not is_arithmetic(reduction) or "after" in reduction.outline.given:
        return True
    return in_aggregates or any("i" in f.names for formulas in items for f in formulas.values())


def _members(reduction: Reduction, instance: Any) -> Members:
    if reduction.source_problem is None and instance.kind != reduction.source:
        raise InputError(
            f"this is an instance of {instance.kind.upper()}, but {quote(reduction.name)} starts "
            f"from {reduction.source.upper()}. Use a reduction from {instance.kind.upper()}."
        )
    premises = reduction.premises
    return Members(reduction.jobs, premises.scope, premises.evaluator(instance))


def roles(reduction: Reduction, instance: Source) -> Roles | None:
    """The names of the item jobs and of the others, if each item has exactly one job."""
    members = _members(reduction, instance).all
    of_items = [number for number, family in enumerate(reduction.jobs) if family.each == "item"]
    if len(of_items) != 1:
        return None
    items = [member.name for member in members if member.family in of_items]
    others = [member.name for member in members if member.family not in of_items]
    return Roles(items, others, instance.fixed_groups == 2)
