"""Right reductions to shops that are not built in. The first five follow the literature."""

from reductions import JobFamily, Reduction

BUILT_IN_SHOPS = ["flow-shop-release", "flow-shop-three", "job-shop-return", "job-shop-two"]
BUILT_IN_SHOPS += ["open-shop-three"]


def route(text):
    """From "1: h; 2: 1", for a step of time h on machine 1 and then one of time 1 on machine 2."""
    return [tuple(part.strip() for part in step.split(":")) for step in text.split(";")]


def items(steps, **keys):
    return JobFamily(each="item", route=route(steps), **keys)


def job(name, steps, **keys):
    return JobFamily(name=name, route=route(steps), **keys)


def shop(name, source, machines, threshold, *jobs, objective="makespan", assume=(), **keys):
    assume = ["H < A", *assume] if source == "subset-sum" else assume
    keys |= {"machines": machines, "threshold": threshold, "objective": objective, "jobs": jobs}
    return Reduction(name, source=source, let={"A": "sum(h)"}, assume=assume, **keys)


_ALL = [
    shop(
        "three machines, two steps",
        "subset-sum",
        3,
        "2*A",
        items("1: h; 3: h"),
        job("u", "1: H; 2: 2*(A - H)"),
        job("v", "2: 2*H; 3: A - H"),
    ),
    shop(
        "a flow shop with no missing step",
        "subset-sum",
        3,
        "m*(A + 1) + 1",
        items("1: 1; 2: m*h; 3: 1"),
        job("v", "1: m*H; 2: 1; 3: m*(A - H)"),
    ),
    shop(
        "a flow shop with due dates",
        "subset-sum",
        2,
        "0",
        items("1: 1; 2: m*h", d="m*(A + 1)"),
        job("v", "1: m*H; 2: 1", d="m*(H + 1)"),
        objective="max-lateness",
    ),
    shop(
        "three jobs for each item",
        "partition",
        3,
        "3*H",
        items("1: h", name="a"),
        items("2: h", name="b"),
        job("v", "1: H; 2: H; 3: H"),
        items("3: h", name="c"),
        open=True,
    ),
    shop(
        "two laps",
        "partition",
        2,
        "4*H",
        items("1: h; 2: h"),
        job("v", "2: H; 1: H", repeat="2"),
    ),
    shop(
        "skipped steps",
        "partition",
        3,
        "4*H",
        job("u", "1: H; 2: 2*H; 3: 0"),
        items("1: h; 2: 0; 3: h"),
        job("v", "1: 0; 2: 2*H; 3: H"),
        skip_zero_steps=True,
    ),
    shop(
        "an open shop with a release time",
        "partition",
        2,
        "2*H + 1",
        items("1: h"),
        job("v", "1: 1; 2: H", r="H"),
        job("w", "2: H + 1", deadline="H + 1"),
        open=True,
    ),
    shop(
        "four open machines",
        "partition",
        4,
        "6*H",
        items("1: 2*h; 2: 2*h; 3: 2*h"),
        job("v", "1: 2*H; 2: 2*H; 3: 2*H"),
        job("w", "4: 5*H"),
        open=True,
    ),
    shop(
        "odd totals",
        "partition",
        2,
        "A + 1",
        items("1: h"),
        job("v", "2: A/2; 1: 1; 2: A/2"),
        totals="any",
    ),
    shop(
        "a gap between two steps",
        "subset-sum",
        2,
        "3*A + 3",
        items("1: 3*h"),
        job("v", "1: 1; 2: 3*H; 1: 2; 2: 3*(A - H)"),
    ),
    shop(
        "numbered jobs",
        "partition",
        2,
        "2*H + 1",
        items("1: h"),
        job("v", "i: 1", count="2", r="H", deadline="H + 1"),
    ),
    shop(
        "a step before and a step after",
        "partition",
        3,
        "2*H + 3",
        items("2: h"),
        job("v", "1: H + 1; 2: 1; 3: H + 1"),
        job("u", "2: 1; 3: H + 1", deadline="H + 2"),
        job("w", "1: H + 2; 1: 0"),
        job("z", "2: 1", r="2*H + 2"),
    ),
    shop(
        "time to spare",
        "partition",
        2,
        "20*H + 9",
        items("1: 10*h"),
        job("v", "2: 10*H; 1: 5; 2: 10*H"),
    ),
    shop(
        "the largest item sets the pace",
        "partition",
        3,
        "2*H + max(h) + 1",
        items("1: h; 2: h"),
        job("u", "1: 1; 3: H + max(h)", r="H"),
        job("w", "1: max(h)", r="2*H + 1"),
    ),
    shop(
        "short laps",
        "3-partition",
        2,
        "m*(2*H + 1)",
        items("1: 2*h"),
        job("v", "1: 1; 2: 2*H", repeat="m"),
    ),
    shop(
        "laps on three machines",
        "3-partition",
        3,
        "3*m*H",
        items("1: 2*h; 3: h"),
        job("v", "3: H; 2: H; 1: H", repeat="m"),
    ),
]
SHOPS = {each.name: each for each in _ALL}
