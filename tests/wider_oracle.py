"""The wider model as formulas over real starts for z3, and a maker of small problems in it.

It shares nothing with the solvers: it has no order of steps, no grid, no bound and no symmetry.
"""

from fractions import Fraction
from functools import reduce
from itertools import combinations, pairwise, permutations

import z3

RISING_COSTS = [
    "C",
    "2*max(C - {d}, 0)",
    "min(max(C - {d}, 0), 3)",
    "C + if(C > {d}, 5, 0)",
    "3",
]
FALLING_COSTS = [
    "abs(C - {d})",
    "2*max({d} - C, 0) + 3*max(C - {d}, 0)",
    "if(C < {d}, 4, 0) + C/2",
    "min(abs(C - {d}), 2)",
    "if(C == {d}, 0, 3)",
]
TERMS = {
    "makespan": "C",
    "max-lateness": "C - d",
    "max": None,
    "weighted-completion": "w*C",
    "weighted-tardiness": "w*max(C - d, 0)",
    "weighted-late-jobs": "if(C > d, w, 0)",
    "sum": None,
}
MAXIMA = ("makespan", "max-lateness", "max")
MECHANISMS = (
    *("after", "machine sets", "machine times", "set-ups", "resources", "costs", "falling"),
    *("agents", "no_wait", "preemptive", "waiting", "routes", "open", "t", "k", "deadline"),
    *("zeros", "halves", "twins"),
)


def _real(value):
    return value if z3.is_expr(value) else z3.RealVal(str(value))


def _larger(x, y):
    return z3.If(_real(x) >= _real(y), _real(x), _real(y))


_FUNCTIONS = {
    "max": _larger,
    "min": lambda x, y: -_larger(-x, -y),
    "abs": lambda x: _larger(x, -x),
    "If": lambda condition, x, y: z3.If(condition, _real(x), _real(y)),
}


def _value(text, **names):
    """Only for the formulas that `random_problem` writes. The kinds are 1 and 2."""
    python = str(text).replace("if(", "If(").replace("/2", "*HALF")
    return _real(eval(python, {**_FUNCTIONS, "HALF": _real("1/2"), **names}))


class Schedules:
    """`solver` has the rules. With preemption there are `periods`, which bounds the pieces."""

    def __init__(self, stated, periods=0):
        self.stated, self.solver = stated, z3.Solver()
        jobs = stated["jobs"]
        self.steps = [(job, step) for job in jobs for step in job.get("route", [job])]
        self.all = range(len(self.steps))
        self.starts, self.ends = (z3.RealVector(name, len(self.steps)) for name in "se")
        self.machines = z3.IntVector("m", len(self.steps))
        self.own = {job["name"]: [x for x in self.all if self.steps[x][0] is job] for job in jobs}
        self.done = {
            name: reduce(_larger, [self.ends[x] for x in own]) for name, own in self.own.items()
        }
        for job in jobs:
            self._add_job(job)
        if stated.get("preemptive"):
            self._add_pieces(periods)
        else:
            self._add_orders()
        self.value = self._cost(None, stated["objective"])
        for name, agent in stated.get("agents", {}).items():
            if (cost := self._cost(name, agent["objective"])) is not None:
                self.solver.add(cost <= _value(agent["threshold"]))
        self.value = _real(0) if self.value is None else self.value

    def _add_job(self, job):
        add, own = self.solver.add, self.own[job["name"]]
        for x in own:
            on = self.steps[x][1].get("on") or range(1, self.stated["machines"] + 1)
            add(z3.Or([self.machines[x] == k for k in ([on] if isinstance(on, int) else on)]))
            add(self.starts[x] >= _value(job.get("r", 0)), self.ends[x] >= self.starts[x])
            add([self.starts[x] >= self.done[name] for name in job.get("after", [])])
        for x, y in () if self.stated.get("open") else pairwise(own):
            add(self.ends[x] <= self.starts[y])
        if self.stated.get("no_wait"):
            first = -reduce(_larger, [-self.starts[x] for x in own])
            add(self.done[job["name"]] - first == sum(self.ends[x] - self.starts[x] for x in own))
        if "deadline" in job:
            add(self.done[job["name"]] <= _value(job["deadline"]))

    def _add_orders(self):
        """A rank for each step orders those that share a machine or a job."""
        add, ranks = self.solver.add, z3.IntVector("rank", len(self.steps))
        add(z3.Distinct(*ranks) if ranks[1:] else True)
        ahead, jobs = {}, [job for job, _ in self.steps]
        for x, y in permutations(self.all, 2):
            ahead[x, y] = z3.And(self.machines[x] == self.machines[y], ranks[x] < ranks[y])
            meets = ranks[x] < ranks[y] if jobs[x] is jobs[y] else ahead[x, y]
            add(z3.Implies(meets, self.ends[x] <= self.starts[y]))
            is_next = jobs[x] is jobs[y] and x < y and not self.stated.get("open")
            add(
                ranks[x] < ranks[y]
                if is_next or jobs[x]["name"] in jobs[y].get("after", [])
                else True
            )
        for y, (job, step) in enumerate(self.steps):
            others, last = [x for x in self.all if x != y], z3.IntVal(0)
            for x in others:
                between = [z3.And(ahead[x, z], ahead[z, y]) for z in others if z != x]
                is_last = z3.And(ahead[x, y], z3.Not(z3.Or(between)))
                last = z3.If(is_last, jobs[x].get("kind", -1), last)
            k = _real(1) + sum(z3.If(ahead[x, y], _real(1), _real(0)) for x in others)
            time = _value(step["p"], t=self.starts[y], k=k, machine=self.machines[y], last=last)
            add(self.ends[y] == self.starts[y] + time)
            if not self.stated.get("waiting") and has_falling(self.stated):
                # It starts as soon as it can. `random_problem` then has no resources or no_wait.
                causes = [_value(job.get("r", 0)), *(self.done[x] for x in job.get("after", []))]
                just = [self.starts[y] == cause for cause in causes]
                for x in others:
                    is_cause = ranks[x] < ranks[y] if jobs[x] is job else ahead[x, y]
                    just.append(z3.And(is_cause, self.starts[y] == self.ends[x]))
                add(z3.Or(just))
            self._add_uses(
                [
                    z3.And(self.starts[x] <= self.starts[y], self.starts[y] < self.ends[x])
                    for x in self.all
                ]
            )

    def _add_uses(self, running):
        for name, size in self.stated.get("resources", {}).items():
            amounts = (job.get("uses", {}).get(name, 0) for job, _ in self.steps)
            self.solver.add(
                sum(z3.If(x, y, 0) for x, y in zip(running, amounts, strict=True)) <= size
            )

    def _add_pieces(self, count):
        add = self.solver.add
        self.moments = z3.RealVector("moment", count + 1)
        self.running = [z3.BoolVector(f"runs{period}", len(self.steps)) for period in range(count)]
        periods = list(zip(pairwise(self.moments), self.running, strict=True))
        for (start, end), runs in periods:
            add(start <= end)
            self._add_uses(runs)
            for x in self.all:
                add(z3.Implies(runs[x], z3.And(self.starts[x] <= start, end <= self.ends[x])))
            for x, y in combinations(self.all, 2):
                meet = z3.Or(
                    self.machines[x] == self.machines[y], self.steps[x][0] is self.steps[y][0]
                )
                add(z3.Not(z3.And(meet, runs[x], runs[y])))
        for x, (_, step) in enumerate(self.steps):
            total = sum(z3.If(runs[x], end - start, 0) for (start, end), runs in periods)
            add(total == _value(step["p"], machine=self.machines[x]))

    def _cost(self, agent, objective):
        terms = [
            _value(
                TERMS[objective] or job["cost"], C=self.done[job["name"]], d=job["d"], w=job["w"]
            )
            for job in self.stated["jobs"]
            if job.get("agent") == agent
        ]
        if objective in MAXIMA:
            return reduce(_larger, terms) if terms else None
        return sum(terms, _real(0))

    def holds(self, *conditions):
        outcome = self.solver.check(*conditions)
        assert outcome != z3.unknown
        return outcome == z3.sat


def has_falling(stated):
    forms = {cost.format(d=d) for cost in FALLING_COSTS for d in range(12)}
    return any(job.get("cost") in forms for job in stated["jobs"])


def _exact(number):
    return _real(number.as_fraction())


def is_valid(stated, schedule):
    """Whether the schedule keeps every rule, and has the value that it says."""
    moments = sorted({x.as_fraction() for own in schedule.pieces for piece in own for x in piece})
    moments = moments if moments[1:] else [Fraction(-1), *(moments or [0])]
    rules = Schedules(stated, len(moments) - 1)
    facts = [rules.value == _exact(schedule.value)]
    for place, name in enumerate(schedule.names):
        x = rules.own[name][schedule.steps[place] - 1]
        facts += (
            rules.machines[x] == schedule.machines[place],
            rules.ends[x] == _exact(schedule.completions[place]),
        )
        facts.append(rules.starts[x] == _exact(schedule.starts[place]))
        for period, moment in enumerate(moments[:-1] if schedule.pieces else ()):
            runs = any(start <= moment < end for start, end in schedule.pieces[place])
            facts.append(rules.running[period][x] == runs)
    if schedule.pieces:
        facts += (x == _real(y) for x, y in zip(rules.moments, moments, strict=True))
    return rules.holds(*facts)


def has_better(stated, value):
    """With None: whether there is any schedule."""
    steps = sum(len(job.get("route", [1])) for job in stated["jobs"])
    rules = Schedules(stated, steps + 2)
    return rules.holds(*([] if value is None else [rules.value < _exact(value)]))


def is_best(stated, schedule):
    is_real = schedule is None or is_valid(stated, schedule)
    return is_real and not has_better(stated, schedule and schedule.value)


def random_problem(dice, *wanted, most_steps=5):
    """It has the wanted mechanisms and a few others, as far as the product claims them exact."""
    has = {*wanted, *dice.sample(MECHANISMS, dice.randint(1, 5))}

    def apart(first, *others):
        if first in has and has.intersection(others):
            has.difference_update([first] if set(wanted) & set(others) else others)

    apart("preemptive", "machine sets", "set-ups", "falling", "no_wait", "t", "k")
    apart("falling", "t")
    apart("t", "resources" if "no_wait" in has else "", "zeros" if "no_wait" in has else "")
    if "falling" in has and has & {"resources", "no_wait"}:
        has.add("waiting")
    is_shop = bool(has & {"routes", "open", "no_wait"})
    is_wide = is_shop or has & {"machine sets", "machine times", "resources"}
    machines = dice.choice([2, 2, 3] if is_wide else [1, 1, 2])
    objectives = (
        ["sum", "sum", "max"] if has & {"costs", "falling"} else [*TERMS][:2] + [*TERMS][3:6]
    )
    stated = {"objective": dice.choice(objectives), "machines": machines, "jobs": []}
    stated |= dict.fromkeys(has & {"no_wait", "preemptive", "waiting", "open"}, True)
    if "resources" in has:
        stated["resources"] = {"crew": 3, "tool": 1}
    if "agents" in has:
        objective = dice.choice([*TERMS] if has & {"costs", "falling"} else objectives)
        stated["agents"] = {
            "B": {"objective": objective, "threshold": dice.choice([1, 4, 7, 11, 19])}
        }

    def step():
        time = str(dice.randint(0 if "zeros" in has else 1, 4))
        time += dice.choice(["", "/2"]) if "halves" in has else ""
        extras = {
            "machine times": f"if(machine == {dice.randint(1, 2)}, 0, {dice.randint(1, 3)})",
            "set-ups": f"if(last == {dice.randint(1, 2)}, 0, {dice.randint(1, 3)})",
            "t": "t/2",
            "k": "k/2",
        }
        time = " + ".join(
            [time, *(x for key, x in extras.items() if key in has and dice.random() < 0.7)]
        )
        if "machine sets" in has:
            return {"p": time, "on": dice.sample(range(1, machines + 1), dice.randint(1, 2))}
        is_pinned = "preemptive" in has or (is_shop and dice.random() < 0.9)
        return {"p": time, **({"on": dice.randint(1, machines)} if is_pinned else {})}

    left = most_steps - ("preemptive" in has)
    while left > 0:
        names, count = (
            [job["name"] for job in stated["jobs"]],
            min(left, 1 + is_shop * (dice.random() < 0.8)),
        )
        job = {"route": [step(), step()]} if count > 1 else step()
        job |= {"d": dice.randint(1, 9), "w": dice.randint(0, 3), "r": dice.choice([0, 0, 1, 4])}
        if has & {"costs", "falling"}:
            costs = RISING_COSTS + 3 * FALLING_COSTS if "falling" in has else RISING_COSTS
            job["cost"] = dice.choice(costs).format(d=dice.randint(2, 11))
        extras = {
            "after": ("after", dice.sample(names, min(len(names), dice.randint(0, 2)))),
            "set-ups": ("kind", dice.randint(1, 2)),
            "resources": ("uses", {"crew": dice.randint(0, 3), "tool": dice.choice([0, 0, 1])}),
            "agents": ("agent", dice.choice(["B", None])),
            "deadline": ("deadline", dice.choice([6, 9, 14, None, None])),
        }
        job |= {key: x for name, (key, x) in extras.items() if name in has and x is not None}
        if "twins" in has and names and dice.random() < 0.5 and left > 1:
            job = stated["jobs"][-1]
        stated["jobs"].append({**job, "name": f"j{len(names)}"})
        left -= len(job.get("route", [1]))
    return stated
