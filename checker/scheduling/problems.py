"""The jobs that the families of a reduction make, or those that a problem lists."""

import json
from collections.abc import Iterator
from fractions import Fraction
from graphlib import CycleError, TopologicalSorter
from typing import Any

from checker.arithmetic import Arithmetic, Number
from checker.language.evaluation import Scope
from checker.language.formulas import Curve, Formulas, as_number
from checker.language.syntax import Node
from checker.language.values import COLLECTIONS, Unsupported, elements
from checker.reading import Rejected, list_of, require, table, typed
from checker.scheduling.model import NO_FEATURES, OBJECTIVES, Job, Model, Step, Varying

JOB_KEYS, WIDER_JOB_KEYS = "a b p on route repeat r d deadline w", "after kind uses cost agent"
# What stands for a parameter that a job leaves out.
ABSENT = dict.fromkeys("abrd", Fraction(0)) | {"w": Fraction(1)}
# The names that a time may use, and the features that each makes.
OF_STEP = {"t": "varying-time", "k": "varying-time position"}
OF_WIDER_STEP = OF_STEP | {"position": OF_STEP["k"], "machine": "machine-times", "last": "set-ups"}


class Problem(Model):
    """In a table, each key but `name` and `agent` is a formula. A list has some as plain values."""

    def __init__(self, stated: dict[str, Any], formulas: Formulas) -> None:
        super().__init__(stated, formulas)
        self.is_table = "source" in stated
        allowed = ["name", JOB_KEYS]
        allowed += ["each count"] if self.is_table else []
        allowed += [WIDER_JOB_KEYS] if self.is_wider else []
        names: dict[Any, list[str]] = {}
        for entry in typed(stated["jobs"], list, "jobs"):
            family = table(entry, "a job", "", " ".join(allowed))
            route = self.route_of(family)
            words, row = self.words_of(family, route), json.dumps(family | {"name": ""})
            for name, identity, own in self.members(family):
                self.arithmetic.spend(60 + len(name) // 4)
                require(name not in self.jobs, "two jobs have one name")
                names.setdefault(identity, []).append(name)
                kind = name if self.is_wider else (row, *(own[x] for x in own if x in words))
                self.jobs[name] = self.job(family, route, own, identity, kind)
        require(self.jobs, "there are no jobs")
        if "after" in self.features:
            self.name_predecessors(names)
        if self.preemptive:
            jobs = self.jobs.values()
            may_move = any(self.places(job, k)[1:] for job in jobs for k in range(len(job.steps)))
            if may_move or self.features & {"b", "varying-time", "set-ups", "no_wait"}:
                raise Unsupported("preemption with no_wait, or unless times and machines are fixed")

    def route_of(self, family: dict[str, Any]) -> Any:
        """The steps of one lap, or a formula for them."""
        shape = family.keys() & {"a", "b", "p", "on", "route"}
        is_clear = shape - {"on"} in ({"a"}, {"a", "b"}, {"p"}) or shape == {"route"}
        require(is_clear, "a job's time is not given by just one of a, p and route")
        if "route" not in family:
            return [family]
        if self.is_wider and type(family["route"]) is str:
            return family["route"]
        route = [table(s, "a step", "p", "on") for s in typed(family["route"], list, "a route")]
        require(route, "a route is empty")
        return route

    def words_of(self, family: dict[str, Any], route: Any) -> set[str]:
        """Every formula is read, as the claim shows also those that no job uses."""
        if not self.is_table:
            texts = [family.get("cost", 0)]
        else:
            parts = family, *([{"p": route}] if type(route) is str else route)
            others = ("name", "each", "agent", "route")
            texts = [text for part in parts for key, text in part.items() if key not in others]
        words: set[str] = set()
        for text in texts:
            self.formulas.tree(text, {})
            words |= self.formulas.words(text)
        return words

    def members(self, family: dict[str, Any]) -> Iterator[tuple[str, Any, Scope]]:
        """Each job's name in a schedule, its identity, and its own names."""
        formulas, name = self.formulas, typed(family.get("name", ""), str, "a name")
        require("each" not in family or "count" not in family, "each stands beside count")
        if "count" in family:
            count = formulas.whole(family["count"], 0, 400_000, "a count")
            yield from ((f"{name}{i}", (name, i), {"i": i}) for i in range(1, count + 1))
        elif "each" not in family:
            yield name, name, {}
        elif family["each"] == "item":
            require(formulas.items, "the source has no items")
            yield from ((f"{name}{x['i']}", (name, x["i"]), x) for x in formulas.items)
        else:
            require(self.is_wider, "each must be 'item'")
            loop = formulas.tree(f"[1 for {typed(family['each'], str, 'each')}\n]", {})
            require(loop.head == "for", "each is not a loop")
            for i, (row, own) in enumerate(self.turns(loop, (), {}), 1):
                yield f"{name}#{i}", (name, row if row[1:] else row[0]), own | {"i": i}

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

    def job(self, family: dict[str, Any], route: Any, own: Scope, identity: Any, kind: Any) -> Job:
        formulas, agent = self.formulas, family.get("agent")
        self.features |= family.keys() - NO_FEATURES
        is_known = "agent" not in family or typed(agent, str, "agent") in self.agents
        require(is_known, "an agent has no bound")
        needed = OBJECTIVES[self.objective_for(agent)]
        require(not needed or needed in family, f"a job has no {needed}")
        a, b, r, d, w = (
            formulas.value(family[k], **own) if k in family else ABSENT[k] for k in "abrdw"
        )
        require(all(self.arithmetic.sign(x) >= 0 for x in (a, b, r, w)), "a parameter is negative")
        require(self.law or b == 0, "a job has a rate, but there is no law")
        deadline = formulas.value(family["deadline"], **own) if "deadline" in family else None
        lap, repeat = self.lap(route, own, self.law_time(a, b, r)), 1
        if "repeat" in family:
            repeat = formulas.whole(family["repeat"], 1, 100_000, "repeat", **own)
        self.arithmetic.spend(5 * len(lap) * repeat)
        steps = [Step(on[0] if len(on) == 1 else None, time) for on, time in lap] * repeat
        self.features |= {"several-steps"} if steps[1:] else set()
        time = None if steps[1:] or callable(steps[0].time) else steps[0].time
        normal = a if "a" in family else time
        uses = self.amounts(family["uses"], own) if "uses" in family else {}
        require(uses.keys() <= self.resources.keys(), "a job uses a resource that is not there")
        cost = None
        if needed == "cost":
            cost = Curve(formulas, formulas.tree(family["cost"], own), own, "C")
            require("C" not in cost.tree.names & formulas.known, "C is also a part of the source")
        # The makespan is the largest lateness when every job is due at 0.
        due, places = d if needed == "d" else ABSENT["d"], [on for on, _ in lap] * repeat
        after, label = self.relations(family, own, identity)
        return Job(
            steps, normal, b, r, due, w, deadline, kind, places, after, label, uses, cost, agent
        )

    def relations(self, family: dict[str, Any], own: Scope, identity: Any) -> tuple[Any, Any]:
        """The identities of the jobs before it, and what `last` is for the step behind it."""
        if self.is_table:
            after = self.plain(family["after"], own) if "after" in family else ()
            return after, self.plain(family["kind"], own) if "kind" in family else identity
        label = family.get("kind", identity)
        require(type(label) in (int, str), "a kind is neither text nor an integer")
        return tuple(list_of(family.get("after", []), str, "after")), label

    def name_predecessors(self, names: dict[Any, list[str]]) -> None:
        """One identity may stand alone. Equal elements of a list share theirs."""
        for name, job in self.jobs.items():
            listed = elements(job.after) if type(job.after) in COLLECTIONS else (job.after,)
            if not all(x in names for x in listed):
                require(job.after in names, "a job comes after one that is not there")
                listed = (job.after,)
            self.arithmetic.spend(sum(len(names[x]) for x in listed))
            after = tuple(sorted({other for x in listed for other in names[x]}))
            self.jobs[name] = job._replace(after=after)
        try:
            TopologicalSorter({name: job.after for name, job in self.jobs.items()}).prepare()
        except CycleError:
            raise Rejected("the precedence runs in a circle") from None

    def lap(self, route: Any, own: Scope, by_law: Any) -> list[tuple[tuple[int, ...], Any]]:
        """The machines and the time of each step."""
        if type(route) is str:
            pairs = elements(self.plain(route, own))
            is_fit = pairs and all(type(x) is tuple and len(x) == 2 for x in pairs)
            require(is_fit, "a route is not a list of pairs")
            return [(self.chosen(on), self.fixed(as_number(time))) for on, time in pairs]
        return [
            (
                self.chosen(self.machines_in(step["on"], own)) if "on" in step else (),
                self.formula_time(step["p"], own) if "p" in step else by_law,
            )
            for step in route
        ]

    def machines_in(self, on: Any, own: Scope) -> Any:
        if not self.is_wider:
            return self.formulas.whole(on, 1, self.machines, "on", **own)
        return self.plain(on, own) if type(on) is str else on

    def chosen(self, on: Any) -> tuple[int, ...]:
        """The machines from 0, or none if any will do."""
        if on is None:
            return ()
        numbers = tuple(on) if type(on) in (list, *COLLECTIONS) else (on,)
        self.arithmetic.spend(len(numbers) // 2)
        is_fit = all(type(x) is int and 1 <= x <= self.machines for x in numbers)
        require(numbers and is_fit, "on is not whole, or out of range")
        self.features |= {"machine-sets"} if len(set(numbers)) > 1 else set()
        return tuple(sorted({x - 1 for x in numbers}))

    def fixed(self, time: Number) -> Number:
        require(self.arithmetic.sign(time) >= 0, "a fixed time is negative")
        return time

    def law_time(self, a: Number, b: Number, r: Number) -> Number | Varying:
        def time(do: Arithmetic, start: Number, *_: Any) -> Number:
            ends = (start, r) if self.law == "increasing" else (r, start)
            exponent = do.apply("mul", b, do.apply("sub", *ends))
            return do.apply("mul", a, do.power(self.base, exponent))

        return a if a == 0 or b == 0 else time

    def formula_time(self, text: Any, own: Scope) -> Number | Varying:
        """A name of the source wins over one of the step."""
        formulas, of_step = self.formulas, OF_WIDER_STEP if self.is_wider else OF_STEP
        tree = formulas.tree(text, own)
        others = tree.names.difference(formulas.known, own)
        if others.isdisjoint(of_step):
            return self.fixed(formulas.value(text, **own))
        require(others <= of_step.keys(), "a time has an unknown name")
        self.features.update(*(of_step[name].split() for name in others))
        self.step_names |= others
        curves: dict[Any, Curve] = {}

        def time(do: Arithmetic, start: Any, position: int, *case: Any) -> Any:
            known: Scope = dict(zip(("machine", "last"), case, strict=False))
            known |= {"k": position, "position": position} if position else {}
            used = {name: value for name, value in known.items() if name in others}
            if (key := tuple(used.items())) not in curves:
                curves[key] = Curve(formulas, tree, own | used, "t" if "t" in others else "")
            return curves[key](do, start)

        return time
