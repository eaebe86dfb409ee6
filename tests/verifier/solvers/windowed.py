"""Problems of one machine whose windows are tight, and a plain way to solve them."""

from fractions import Fraction


def crowded_problem(generator, count):
    """Fixed times, with zeros, twins and near ties, in the form of a problem file."""
    span, nudge = generator.choice([2, 4, 6]) * count, generator.choice([0, 0, Fraction(1, 10**30)])
    deadlines = generator.choice([0, 0, 0.3])

    # Short jobs with narrow windows among long ones with wide windows make a search branch.
    is_packing = generator.random() < 0.5

    def new_job():
        release = generator.randint(0, span) * (generator.random() < 0.8)
        slack = generator.choice([0, 3, span, span])
        job = {"p": generator.choice([0, 1, 2, 3, 5, 8, 11, 13]), "r": release}
        job["d"] = release + job["p"] + generator.randint(0, slack)
        if is_packing and generator.random() < 0.25:
            job |= {"p": 1, "d": release + 1}
        elif is_packing:
            job = {"p": generator.randint(4, 11), "r": release // 8, "d": 6 * count + slack % 4}
        if generator.random() < deadlines:
            job["deadline"] = job["d"] + generator.randint(0, span)
        return {key: str(value + nudge * generator.randint(0, 2)) for key, value in job.items()}

    jobs = []
    while len(jobs) < count:
        jobs.append(generator.choice(jobs) if jobs and generator.random() < 0.1 else new_job())
    named = [{"name": f"j{k}"} | job for k, job in enumerate(jobs)]
    return {"objective": "max-lateness", "jobs": named}


def least_lateness(problem):
    """For each set of jobs, every end and lateness of an order that no other order beats."""
    jobs = [{k: Fraction(x) for k, x in job.items() if k != "name"} for job in problem["jobs"]]
    fronts = [[(0, -(10**9))]]
    for done in range(1, 2 ** len(jobs)):
        pairs, front = [], []
        for k, job in enumerate(jobs):
            for time, lateness in fronts[done ^ 1 << k] if done >> k & 1 else ():
                end = max(time, job["r"]) + job["p"]
                if end <= job.get("deadline", end):
                    pairs.append((end, max(lateness, end - job["d"])))
        for pair in sorted(pairs):
            if not front or pair[1] < front[-1][1]:
                front.append(pair)
        fronts.append(front)
    return fronts[-1][-1][1] if fronts[-1] else None
