"""Small random problems of the wider model, and their optima by trying every timetable.

This shares nothing with the product or the checker. Formulas are Python here as well.
"""

from fractions import Fraction
from itertools import combinations

RISING = ["C*C", "C + (3 if C > 3 else 0)", "min(max(C - 2, 0), 2)", "2*max(C - 3, 0)"]
FALLING = ["abs(C - 4)", "2*max(3 - C, 0) + max(C - 5, 0)", "0 if 4 <= C <= 5 else 2"]
TERMS = {
    "makespan": (max, "C"),
    "max-lateness": (max, "C - d"),
    "weighted-completion": (sum, "w*C"),
    "weighted-tardiness": (sum, "w*max(C - d, 0)"),
    "weighted-late-jobs": (sum, "w*(C > d)"),
    "sum": (sum, None),
    "max": (max, None),
}


def random_problem(random, *, most_steps=4):
    def chance(share):
        return random.random() < share

    machines, preemptive = random.choice([1, 2, 2]), chance(0.2)
    problem = {"objective": random.choice([*TERMS, "sum"]), "base": 2, "machines": machines}
    problem |= {"waiting": chance(0.3), "preemptive": preemptive}
    if not preemptive:
        problem |= {"no_wait": chance(0.25), "open": chance(0.2)}
        problem |= {"resources": {"crew": 3}} if chance(0.3) else {}
    if chance(0.25):
        bound = {"objective": random.choice(list(TERMS)), "threshold": random.randint(1, 8)}
        problem["agents"] = {"B": bound}
    has_set_ups, has_speeds = (not preemptive and chance(0.25) for _ in range(2))
    may_fall = problem["waiting"] and chance(0.7)

    def step():
        time = str(random.choice([1, 1, 2, 2, 1, 2, 0]))
        time += " + (last != 'x')" * has_set_ups
        time += f" + (machine == {random.randint(1, 2)})" * has_speeds
        return {"p": time} | (
            {"on": random.randint(1, machines)} if preemptive or chance(0.4) else {}
        )

    jobs, left = [], most_steps - (has_set_ups and has_speeds)
    while left:
        job = {"route": [step() for _ in range(random.randint(1, min(left, 2)))]}
        job |= {"d": random.randint(1, 5), "w": random.randint(1, 3), "kind": random.choice("xy")}
        job["cost"] = random.choice(RISING + FALLING * 2 * may_fall)
        job |= {"r": random.randint(1, 2)} if chance(0.3) else {}
        job |= {"deadline": random.randint(2, 7)} if chance(0.15) else {}
        job |= {"uses": {"crew": random.randint(1, 3)}} if "resources" in problem else {}
        job |= {"agent": "B"} if "agents" in problem and chance(0.4) else {}
        job["after"] = [other["name"] for other in jobs if chance(0.2)]
        if jobs and len(jobs[-1]["route"]) <= left and chance(0.3):
            # A twin, or nearly one.
            job = jobs[-1] | {
                key: job[key] for key in random.sample(sorted(job), 1) if key != "route"
            }
        jobs.append(job | {"name": f"j{len(jobs)}"})
        left -= len(job["route"])
    return problem | {"jobs": jobs}


def optimum(problem, parts=1):
    """Over all timetables whose moments are multiples of 1/parts. None if none is feasible."""
    jobs = {job["name"]: job for job in problem["jobs"]}
    steps = [(name, k) for name, job in jobs.items() for k in range(len(job["route"]))]
    cases = [{"machine": m, "last": last} for m in (1, 2) for last in "xy"]
    times = [jobs[name]["route"][k]["p"] for name, k in steps]
    horizon = sum(max(eval(p, dict(case)) for case in cases) for p in times)
    has_falling = any(job["cost"] in FALLING for job in jobs.values())
    horizon += 5 if has_falling else max(job.get("r", 0) for job in jobs.values())
    search = _interrupted if problem["preemptive"] else _unbroken
    ends = {
        tuple(each[name] for name in jobs) for each in search(problem, jobs, steps, horizon, parts)
    }
    values = (_value(problem, [Fraction(end, parts) for end in each]) for each in ends)
    return min((value for value in values if value is not None), default=None)


def _value(problem, ends):
    def measure(agent, objective):
        join, term = TERMS[objective]
        pairs = zip(problem["jobs"], ends, strict=True)
        terms = [
            eval(term or x["cost"], x | {"C": end}) for x, end in pairs if x.get("agent") == agent
        ]
        return join(terms) if terms or join is sum else None

    for job, end in zip(problem["jobs"], ends, strict=True):
        if end > job.get("deadline", end):
            return None
    for name, agent in problem.get("agents", {}).items():
        value = measure(name, agent["objective"])
        if value is not None and value > agent["threshold"]:
            return None
    return measure(None, problem["objective"]) or 0


def _may_come(problem, jobs, done, name, k):
    earlier = [(x, j) for x in jobs[name]["after"] for j in range(len(jobs[x]["route"]))]
    earlier += [] if problem.get("open") else [(name, j) for j in range(k)]
    return (name, k) not in done and all(each in done for each in earlier)


def _unbroken(problem, jobs, steps, horizon, parts):
    """Steps are placed in the order of their starts."""
    lengths = {}

    def place(done, now, free, lasts):
        if len(done) == len(steps):
            yield {x: max(end for (y, _), (_, end) in done.items() if y == x) for x in jobs}
        for name, k in (each for each in steps if _may_come(problem, jobs, done, *each)):
            job, step = jobs[name], jobs[name]["route"][k]
            own = [end for (x, _), (_, end) in done.items() if x == name]
            others = [end for (x, _), (_, end) in done.items() if x in job["after"]]
            for machine in [step["on"]] if "on" in step else range(1, problem["machines"] + 1):
                if (case := (step["p"], machine, lasts.get(machine, "none"))) not in lengths:
                    lengths[case] = parts * eval(case[0], {"machine": machine, "last": case[2]})
                ready = max(now, free.get(machine, 0), parts * job.get("r", 0), *own, *others)
                for start in range(ready, parts * horizon - lengths[case] + 1):
                    if problem["no_wait"] and own and start > max(own):
                        break
                    end = start + lengths[case]
                    running = [x for (x, _), (_, until) in done.items() if until > start]
                    used = sum(jobs[x].get("uses", {}).get("crew", 0) for x in [*running, name])
                    if end == start or used <= 3:
                        more = done | {(name, k): (start, end)}
                        yield from place(
                            more, start, free | {machine: end}, lasts | {machine: job["kind"]}
                        )

    return place({}, 0, {}, {})


def _interrupted(problem, jobs, steps, horizon, parts):
    """Each step takes any free slots of its machine, once those before it have ended."""

    def place(ends, taken):
        if len(ends) == len(steps):
            yield {x: ends[x, len(jobs[x]["route"]) - 1] for x in jobs}
            return
        name, k = steps[len(ends)]
        job, step = jobs[name], jobs[name]["route"][k]
        earlier = [end for (x, _), end in ends.items() if x in (name, *job["after"])]
        ready, length = max([parts * job.get("r", 0), *earlier]), parts * int(step["p"])
        slots = [
            (step["on"], t) for t in range(ready, parts * horizon) if (step["on"], t) not in taken
        ]
        for chosen in combinations(slots, length):
            for end in [chosen[-1][1] + 1] if chosen else range(ready, parts * horizon + 1):
                yield from place(ends | {(name, k): end}, taken | set(chosen))

    return place({}, set())
