"""The optimum of a small scheduling problem by trying everything, and a maker of such problems.

This is what the solvers are compared with. So it shares no code with them, computes in fractions
alone, and has no bound, no dominance and no symmetry. It only remembers what it has computed.
"""

import ast
import math
import operator
from copy import deepcopy
from fractions import Fraction
from functools import cache, lru_cache

OBJECTIVES = {
    # How the jobs' costs add up, and one job's cost from its completion, due date and weight.
    "makespan": (max, lambda end, d, w: end),
    "max-lateness": (max, lambda end, d, w: end - d),
    "weighted-completion": (operator.add, lambda end, d, w: w * end),
    "weighted-tardiness": (operator.add, lambda end, d, w: w * max(0, end - d)),
    "weighted-late-jobs": (operator.add, lambda end, d, w: w * (end > d)),
}
ZERO, ONE = Fraction(0), Fraction(1)


def optimum(problem: dict) -> Fraction | None:
    """The least cost of a schedule that meets every deadline, or None if none does.

    A schedule is built by putting some job's next step last on some machine, again and again.
    That reaches every choice of machines and of orders in which no step waits for itself.
    In an open shop any step is a next step, also one of a later repetition.

    Raises ValueError if it meets a negative time, or a step with no best start.
    """
    combine, cost_of = OBJECTIVES[problem["objective"]]
    end_exactly = soonest_end if problem.get("waiting") else end_from
    end_of = cache(lambda *arguments: _plain(end_exactly(*arguments)))
    machine_count = int(number(problem.get("machines", 1)))
    figures = [
        {key: _plain(number(job[key])) for key in ("r", "d", "w", "deadline") if key in job}
        for job in problem["jobs"]
    ]

    def costs(jobs, machines):
        """`jobs` has (steps left, ready time), and `machines` has (steps done, free time)."""
        for j, (steps, ready) in enumerate(jobs):
            for s, (on, time) in enumerate(steps if problem.get("open") else steps[:1]):
                for m in range(machine_count) if on is None else [on - 1]:
                    done, free = machines[m]
                    end = end_of(time, max(ready, free), done + 1)
                    if end > figures[j].get("deadline", end):
                        continue
                    left = steps[:s] + steps[s + 1 :]
                    jobs_after = _with(jobs, j, (left, end if left else None))
                    own = cost_of(end, figures[j].get("d", 0), figures[j].get("w", 1))
                    if not any(steps_left for steps_left, _ in jobs_after):
                        yield own
                        continue
                    rest = least(jobs_after, _with(machines, m, (done + 1, end)))
                    if rest is not None:
                        yield rest if left else combine(own, rest)

    @cache
    def least(jobs, machines):
        return min(costs(jobs, machines), default=None)

    jobs = tuple((steps_of(job), _plain(number(job.get("r", 0)))) for job in problem["jobs"])
    best = least(jobs, ((0, 0),) * machine_count)
    return None if best is None else Fraction(best)


def _plain(value):
    """An int is many times quicker than a Fraction."""
    return value.numerator if value.denominator == 1 else value


def _with(values, index, value):
    return (*values[:index], value, *values[index + 1 :])


def steps_of(job):
    """Each step's machine, which is None if any will do, and the formula of its time."""
    route = tuple(
        (int(number(step["on"])) if "on" in step else None, str(step.get("p", step.get("a"))))
        for step in job.get("route", [job])
    )
    return route * int(number(job.get("repeat", 1)))


def end_from(time, start, position):
    length = number(time, t=start, k=position)
    if length < 0:
        raise ValueError(f"{time} is negative at t = {start}, k = {position}")
    return start + length


def soonest_end(time, ready, position):
    """Walk from `ready` over the straight pieces of the end as a function of the start.

    No start after the best end so far can do better, so the walk stops there.
    """
    start = ready
    reached = approached = end_from(time, start, position)
    while start < reached:
        bends = [reached - start]
        length, slope = _line(_parsed(time), {"t": (start, ONE), "k": _flat(position)}, bends)
        width = min(bends)
        # Inside the piece the end stays between these two limits. If it is level, the middle
        # reaches them. If not, only a start at one of the piece's borders can.
        approached = min(approached, start + length, start + width + length + slope * width)
        reached = min(reached, *(end_from(time, start + x, position) for x in (width / 2, width)))
        start += width
    if approached < reached:
        raise ValueError(f"{time} has no best start from t = {ready}, k = {position}")
    return reached


def number(formula, **names):
    return _line(_parsed(str(formula)), {name: _flat(names[name]) for name in names}, [])[0]


@lru_cache(maxsize=4096)
def _parsed(formula):
    python = formula.strip().replace("^", "**").replace("if", "choose")
    tree = ast.parse(python, mode="eval").body
    for node in ast.walk(tree):
        if isinstance(node, ast.Constant):
            # From the text, as Python has made a float of a decimal.
            node.value = Fraction(python[node.col_offset : node.end_col_offset])
    return tree


_COMPARISONS = {
    ast.Lt: operator.lt,
    ast.LtE: operator.le,
    ast.Gt: operator.gt,
    ast.GtE: operator.ge,
    ast.Eq: operator.eq,
    ast.NotEq: operator.ne,
}


def _line(node, names, bends):
    """The pair (value, slope) for which the formula is value + slope*x at every small x > 0.

    Pairs compare as the formulas do at such an x. Each x at which a choice made here could change
    is added to `bends`. If no name has a slope, this is plain evaluation.
    """

    def line(part):
        return _line(part, names, bends)

    match node:
        case ast.Constant(value):
            return _flat(value)
        case ast.Name(name):
            return names[name]
        case ast.UnaryOp(ast.UAdd(), x):
            return line(x)
        case ast.UnaryOp(ast.USub(), x):
            return _negated(line(x))
        case ast.BinOp(x, ast.Add(), y):
            return _sum(line(x), line(y))
        case ast.BinOp(x, ast.Sub(), y):
            return _sum(line(x), _negated(line(y)))
        case ast.BinOp(x, ast.Mult(), y):
            return _product(line(x), line(y))
        case ast.BinOp(x, ast.Div(), y):
            return _product(line(x), _flat(1 / _constant(line(y))))
        case ast.BinOp(x, ast.Pow(), y) if _constant(line(y)).denominator == 1:
            return _flat(_constant(line(x)) ** _constant(line(y)))
        case ast.Call(ast.Name("abs"), [x]):
            return max(_watched([line(x), _negated(line(x))], bends))
        case ast.Call(ast.Name("min"), parts):
            return min(_watched([line(part) for part in parts], bends))
        case ast.Call(ast.Name("max"), parts):
            return max(_watched([line(part) for part in parts], bends))
        case ast.Call(ast.Name("floor"), [x]):
            return _floor(line(x), bends)
        case ast.Call(ast.Name("ceil"), [x]):
            return _negated(_floor(_negated(line(x)), bends))
        case ast.Call(ast.Name("mod"), [x, y]):
            whole = _floor(_product(line(x), _flat(1 / _constant(line(y)))), bends)
            return _sum(line(x), _negated(_product(whole, line(y))))
        case ast.Call(ast.Name("choose"), [ast.Compare(x, [sign], [y]), then, otherwise]):
            holds = _COMPARISONS[type(sign)](*_watched([line(x), line(y)], bends))
            return line(then if holds else otherwise)
    raise ValueError(f"the oracle cannot compute {ast.unparse(node)}")


def _flat(value):
    return Fraction(value), ZERO


def _constant(x):
    if x[1]:
        raise ValueError("waiting needs a time that is piecewise linear in t")
    return x[0]


def _negated(x):
    return -x[0], -x[1]


def _sum(x, y):
    return x[0] + y[0], x[1] + y[1]


def _product(x, y):
    factor, other = (_constant(y), x) if x[1] else (x[0], y)
    return factor * other[0], factor * other[1]


def _watched(lines, bends):
    """The same lines, with every place ahead where two of them cross added to `bends`."""
    bends += [
        (y[0] - x[0]) / (x[1] - y[1]) for x in lines for y in lines if x[0] < y[0] and x[1] > y[1]
    ]
    return lines


def _floor(x, bends):
    whole = math.floor(x[0])
    if x < _flat(whole):
        whole -= 1
    _watched([_flat(whole), x, _flat(whole + 1)], bends)
    return _flat(whole)


def random_problem(random) -> dict:
    """A problem that `optimum` solves in a moment, drawn with this `random.Random`."""
    problem = {
        "objective": random.choice(list(OBJECTIVES)),
        "machines": random.choice((1, 1, 2, 2, 3)),
    }
    is_shop = random.random() < (0.2 if problem["machines"] == 1 else 0.5)
    if is_shop and random.random() < 0.4:
        problem["open"] = True
    if random.random() < 0.3:
        problem["waiting"] = True
    # A solver picks its method by what a whole problem lacks, so each feature is often absent.
    shares = {
        feature: random.choice((0, 0, 0.4, 1)) for feature in ("r", "on", "varying", "near tie")
    } | {"deadline": random.choice((0, 0, 0.2, 0.6)), "route": 0.8 * is_shop}
    if problem.get("waiting"):
        shares["varying"] = random.choice((0.4, 0.7, 1))
    kinds = random.sample(list(_TIMES), random.choice((1, 2, len(_TIMES))))

    def has(feature):
        return random.random() < shares[feature]

    def nudged(value):
        if not has("near tie"):
            return value
        return f"{value} + {random.randint(0, 2)}/10^{random.choice((3, 17, 40))}"

    def time():
        if not has("varying"):
            return str(nudged(0 if random.random() < 0.08 else random.randint(1, 9)))
        kind = _TIMES[random.choice(kinds)]
        forms = kind["always"] + ([] if problem.get("waiting") else kind["without waiting"])
        small = random.randint(0, 5)
        figures = {"small": small, "large": small + random.randint(1, 9)}
        figures |= {"at": random.randint(1, 14), "by": random.randint(2, 4)}
        return nudged(random.choice(forms).format(**figures))

    def machine(is_fixed):
        return {"on": random.randint(1, problem["machines"])} if is_fixed else {}

    def dates():
        release = random.randint(0, 10) if has("r") else 0
        job = {"r": nudged(release)} if release else {}
        if has("deadline"):
            job["deadline"] = nudged(release + random.randint(5, 32))
        return job | {"d": nudged(random.randint(0, 22))}

    def new_job():
        if has("route"):
            count = random.choice((1, 2, 2, 2, 3))
            job = {"route": [machine(random.random() < 0.8) | {"p": time()} for _ in range(count)]}
            if count < 3 and random.random() < 0.25:
                job["repeat"] = random.randint(2, 4 - count)
        else:
            job = machine(has("on")) | {"p": time()}
            if job["p"].isdigit() and random.random() < 0.3:
                job["a"] = int(job.pop("p"))
        return job | dates() | {"w": nudged(random.randint(0, 6))}

    def proportional_class():
        """Jobs like a reduction's items, whose order among themselves often costs nothing."""
        common, ratio = machine(has("on")) | dates(), random.choice((1, 1, 2, Fraction(1, 2)))
        sizes = [random.randint(1, 7) for _ in range(random.randint(2, 5))]
        return [common | {"p": str(size), "w": str(size * ratio)} for size in sizes]

    offered = [new_job()]
    if random.random() < 0.4:
        offered += proportional_class()
    for _ in range(max(random.randint(0, 6), random.randint(0, 6))):
        offered.append(random.choice(offered) if random.random() < 0.15 else new_job())
    most = _MOST_SCHEDULES[problem["machines"]] * random.choice((1, 1, 1, 7))
    if not shares["varying"]:
        # With fixed times many orders lead to the same state, which is computed once.
        most *= 6
    jobs = offered[:1]
    for job in offered[1:]:
        if _schedule_count(problem, [*jobs, job]) <= most:
            jobs.append(job)
    random.shuffle(jobs)
    named = [{"name": f"j{index}"} | deepcopy(job) for index, job in enumerate(jobs, 1)]
    return problem | {"jobs": named}


# By the count of machines. With more of them, more ways to build a schedule give the same one.
_MOST_SCHEDULES = {1: 120, 2: 800, 3: 2_000}

# No time is negative from t = 0 on. With waiting, a time that drops has its lower value at the drop
# itself, so that a best start exists.
_TIMES = {
    "linear": {
        "always": ["{small} + t/{by}", "({by} - 1)*t", "{large} + 0.25*t"],
        "without waiting": ["{small} + floor(t/{by})^2/8"],
    },
    "step": {
        "always": [
            "if(t < {at}, {large}, {small})",
            "if(t >= {at}, {small}, {large})",
            "if(t <= {at}, {small}, {large})",
            "if(t < {at}, {small}, {large})",
            "if(t != {at}, {large}, {small})",
            "{small} + floor(t/{by})",
            "{small} + ceil(t/{by})",
        ],
        "without waiting": [
            "if(t <= {at}, {large}, {small})",
            "if(t > {at}, {small}, {large})",
            "if(t == {at}, {large}, {small})",
        ],
    },
    "V-shaped": {
        "always": [
            "{small} + {by}*abs(t - {at})",
            "{small} + abs(t - {at})/{by}",
            "min({large}, abs(t - {at}))",
        ],
        "without waiting": [],
    },
    "by position": {
        "always": [
            "{large}/k",
            "{small} + {by}*k",
            "{large}*2^(1 - k)",
            "if(k == {by}, {small}, {large})",
            "{small} + t/(k + 1)",
        ],
        "without waiting": [],
    },
    "falling": {
        "always": ["max({large} - t/{by}, {small})", "max({large} - t, 0)"],
        "without waiting": ["{large}/(1 + floor(t))"],
    },
    "steeply falling": {
        "always": [
            "max({by}*({at} - t), {small})",
            "max(0, {large} - {by}*t)",
            "{small} + {by}*mod(t, {large})",
        ],
        "without waiting": ["{by}*({large} - mod(t, {large}))"],
    },
}


def _schedule_count(problem, jobs):
    """How many ways there are to build a schedule."""
    routes = [steps_of(job) for job in jobs]
    count = math.factorial(sum(map(len, routes)))
    if not problem.get("open"):
        count //= math.prod(math.factorial(len(route)) for route in routes)
    return count * problem["machines"] ** sum(on is None for route in routes for on, _ in route)
