"""A scheduling problem of the wider model."""

from collections.abc import Iterator
from fractions import Fraction
from functools import cache
from graphlib import CycleError, TopologicalSorter
from typing import Any, cast

from checker.arithmetic import Arithmetic, Number
from checker.general.evaluation import Scope
from checker.general.syntax import Node
from checker.general.values import COLLECTIONS, Lookup, Unsupported, elements
from checker.problems import ABSENT, JOB_KEYS, OBJECTIVES, Job, Problem, Step, route_of
from checker.reading import Rejected, list_of, require, table, typed
from checker.wider.language import Curve, WholeLanguage, as_number

WIDER_JOB_KEYS = "after kind uses cost agent"
WIDER_SETTINGS = "resources agents no_wait preemptive"
# Which of a job's keys each objective needs.
NEEDS = {objective: reads.strip("w") for objective, reads in OBJECTIVES.items()}
NEEDS |= {"sum": "cost", "max": "cost"}
# The names that a time may use, and the feature that each makes.
OF_STEP = {"t": "varying-time", "k": "position", "position": "position"}
OF_STEP |= {"machine": "machine-times", "last": "set-ups"}


class WiderProblem(Problem):
    """In a table, each key but `name` and `agent` is a formula. A list has some as plain values."""

    formulas: WholeLanguage

    def __init__(self, stated: dict[str, Any], formulas: WholeLanguage) -> None:
        self.read_settings(stated, formulas, NEEDS)
        self.is_table = "source" in stated
        self.no_wait, self.preemptive = (
            typed(stated.get(key, False), bool, key) for key in ("no_wait", "preemptive")
        )
        self.features -= {key for key in ("no_wait", "preemptive") if not stated.get(key)}
        self.features.add("wider-model")
        self.resources = self.amounts(stated.get("resources"), {})
        for name, entry in typed(stated.get("agents", {}), dict, "agents").items():
            objective = table(entry, "an agent", "objective threshold")["objective"]
            require(typed(objective, str, "objective") in NEEDS, "the objective is not known")
            self.agents[name] = objective, formulas.value(entry["threshold"])
        names: dict[Any, list[str]] = {}
        allowed = f"name {JOB_KEYS} {WIDER_JOB_KEYS}{' each count' * self.is_table}"
        for entry in typed(stated["jobs"], list, "jobs"):
            family = table(entry, "a job", "", allowed)
            if self.is_table:
                self.parse(family)
            for name, identity, own in self.identities(family):
                self.arithmetic.spend(60 + len(name) // 4)
                require(name not in self.jobs, "two jobs have one name")
                names.setdefault(identity, []).append(name)
                self.jobs[name] = self.wider_job(family, name, identity, own)
        require(self.jobs, "there are no jobs")
        for name, job in self.jobs.items():
            self.jobs[name] = job._replace(after=self.predecessors(job.after, names))
        try:
            TopologicalSorter({name: job.after for name, job in self.jobs.items()}).prepare()
        except CycleError:
            raise Rejected("the precedence runs in a circle") from None
        if self.preemptive:
            jobs = self.jobs.values()
            may_move = any(self.places(job, k)[1:] for job in jobs for k in range(len(job.steps)))
            if may_move or self.features & {"b", "varying-time", "set-ups", "no_wait"}:
                raise Unsupported("preemption with no_wait, or unless times and machines are fixed")

    def predecessors(self, after: Any, names: dict[Any, list[str]]) -> tuple[str, ...]:
        """One identity may stand alone. Equal elements of a list share theirs."""
        listed = elements(after) if type(after) in COLLECTIONS else [after]
        if not all(x in names for x in listed):
            require(after in names, "a job comes after one that is not there")
            listed = [after]
        self.arithmetic.spend(sum(len(names[x]) for x in listed))
        return tuple(sorted({name for x in listed for name in names[x]}))

    def plain(self, text: Any, own: Scope) -> Any:
        return self.formulas.plain(self.formulas.tree(text), own)

    def parse(self, family: dict[str, Any]) -> None:
        """The claim shows these also for a family that makes no job."""
        route = route_of(family, may_be_formula=True)
        for part in (family, *([{"p": route}] if type(route) is str else route)):
            for key in sorted(part.keys() - {"name", "each", "agent", "route"}):
                self.formulas.tree(part[key])

    def identities(self, family: dict[str, Any]) -> Iterator[tuple[str, Any, Scope]]:
        """Each job's name in a schedule, its identity, and its own names."""
        name, each = typed(family.get("name", ""), str, "a name"), family.get("each")
        require("each" not in family or "count" not in family, "each stands beside count")
        if "each" not in family or each == "item":
            require(each is None or self.formulas.items, "the source has no items")
            for numbered, given in self.members(family):
                own: Scope = (
                    given if each else {key: int(cast(Fraction, x)) for key, x in given.items()}
                )
                yield numbered, (name, own["i"]) if own else name, own
            return
        loop = self.formulas.tree(f"[1 for {typed(each, str, 'each')}\n]")
        require(loop.head == "for", "each is not a loop")
        for i, (row, own) in enumerate(self.turns(loop, (), {}), 1):
            own = own if "i" in self.formulas.scope else {"i": i} | own
            yield f"{name}#{i}", (name, row if row[1:] else row[0]), own

    def turns(self, node: Node, row: tuple[Any, ...], own: Scope) -> Iterator[tuple[Any, Scope]]:
        """For each turn, the element of each loop, and the names that they bind."""
        first = self.formulas.plain(node.parts[0], own)
        if node.head == "for":
            for element in elements(first):
                self.formulas.evaluator.bind(node.value, element, inner := dict(own))
                yield from self.turns(node.parts[1], (*row, element), inner)
        elif node.head == "yield":
            yield row, own
        elif first:
            yield from self.turns(node.parts[1], row, own)

    def amounts(self, stated: Any, own: Scope) -> dict[Any, Number]:
        if type(stated) is dict:
            found = {key: self.formulas.value(x, **own) for key, x in stated.items()}
        else:
            pairs = Lookup() if stated is None else self.plain(stated, own)
            require(type(pairs) is Lookup or not elements(pairs), "amounts are not a map")
            found = {key: as_number(pairs[key]) for key in pairs}
        require(all(self.arithmetic.sign(x) >= 0 for x in found.values()), "an amount is negative")
        return found

    def wider_job(self, family: dict[str, Any], name: str, identity: Any, own: Scope) -> Job:
        formulas, agent = self.formulas, family.get("agent")
        is_known = "agent" not in family or typed(agent, str, "agent") in self.agents
        require(is_known, "an agent has no bound")
        needed = NEEDS[self.objective if agent is None else self.agents[agent][0]]
        require(not needed or needed in family, f"a job has no {needed}")
        a, b, r, d, w, deadline = self.numbers(family, own)
        lap = self.lap(family, own, self.law_time(a, b, r))
        repeat = formulas.whole(family.get("repeat", 1), 1, 100_000, "repeat", **own)
        self.arithmetic.spend(5 * len(lap) * repeat)
        places = [self.chosen(on) for on, _ in lap]
        steps = [
            Step(each[0] if len(each) == 1 else None, time)
            for each, (_, time) in zip(places, lap, strict=True)
        ]
        self.features |= {"several-steps"} if len(lap) * repeat > 1 else set()
        uses = self.amounts(family.get("uses"), own)
        require(uses.keys() <= self.resources.keys(), "a job uses a resource that is not there")
        after, label = family.get("after", []), family.get("kind", identity)
        if self.is_table:
            after = self.plain(after, own) if "after" in family else ()
            label = self.plain(label, own) if "kind" in family else label
        else:
            after = tuple(list_of(after, str, "after"))
            require(type(label) in (int, str), "a kind is neither text nor an integer")
        cost = (
            Curve(formulas, formulas.tree(family["cost"]), own, "C") if needed == "cost" else None
        )
        is_fixed = len(steps) * repeat == 1 and not callable(steps[0].time)
        normal: Any = a if "a" in family else steps[0].time if is_fixed else None
        due = d if needed == "d" else ABSENT["d"]
        more = places * repeat, after, label, uses, cost, agent
        return Job(steps * repeat, normal, b, r, due, w, deadline, name, *more)

    def lap(self, family: dict[str, Any], own: Scope, by_law: Any) -> list[tuple[Any, Any]]:
        """The machines and the time of each step."""
        route = route_of(family, may_be_formula=True)
        if type(route) is str:
            pairs = elements(self.plain(route, own))
            is_fit = pairs and all(type(x) is tuple and len(x) == 2 for x in pairs)
            require(is_fit, "a route is not a list of pairs")
            return [(on, self.fixed(as_number(time))) for on, time in pairs]
        return [
            (
                self.plain(step["on"], own) if type(step.get("on")) is str else step.get("on"),
                self.time(step["p"], own) if "p" in step else by_law,
            )
            for step in route
        ]

    def chosen(self, on: Any) -> tuple[int, ...]:
        """The machines from 0, or none if any will do."""
        if on is None:
            return ()
        numbers = tuple(on) if type(on) in (list, *COLLECTIONS) else (on,)
        is_fit = all(type(x) is int and 1 <= x <= self.machines for x in numbers)
        require(numbers and is_fit, "on is not whole, or out of range")
        self.features |= {"machine-sets"} if len(set(numbers)) > 1 else set()
        return tuple(sorted({x - 1 for x in numbers}))

    def fixed(self, time: Number) -> Any:
        require(self.arithmetic.sign(time) >= 0, "a fixed time is negative")
        return time

    def time(self, text: Any, own: Scope) -> Any:
        """A name of the source or of the job wins over one of the step."""
        formulas = self.formulas
        tree = formulas.tree(text)
        if not (used := tree.names.difference(formulas.scope, own) & OF_STEP.keys()):
            return self.fixed(formulas.value(text, **own))
        self.features |= {OF_STEP[name] for name in used}
        self.features |= {"varying-time"} if "position" in self.features else set()
        self.uses_start |= "t" in used

        @cache
        def curve(position: int, case: tuple[Any, ...]) -> Curve:
            known: Scope = dict(zip(("machine", "last"), case, strict=False))
            known |= {"k": position, "position": position} if position else {}
            names = own | {name: known[name] for name in used & known.keys()}
            return Curve(formulas, tree, names, "t" if "t" in used else "")

        def time(do: Arithmetic, start: Any, position: int, *case: Any) -> Any:
            return curve(position, case)(do, start)

        return time
