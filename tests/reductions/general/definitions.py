"""The library's problems in plain Python, written from their definitions and not from their files.

`SOLUTIONS[name](**instance)` yields every solution, as the value of the one part to find.
"""

import math
from itertools import accumulate, combinations, permutations, product

from reductions.language import Map, Set


def subsets(pool):
    pool = list(pool)
    return (Set(c) for size in range(len(pool) + 1) for c in combinations(pool, size))


def grown(pool, may_hold):
    """The subsets with a property that their own subsets share."""
    stack = [((), list(pool))] if may_hold(()) else []
    while stack:
        chosen, rest = stack.pop()
        yield Set(chosen)
        rest = [x for x in rest if may_hold((*chosen, x))]
        stack += [((*chosen, x), rest[j + 1 :]) for j, x in enumerate(rest)]


def exact_covers(universe, options):
    if not universe:
        yield Set()
        return
    holders = ([name for name in options if u in options[name]] for u in universe)
    for name in min(holders, key=len):
        rest = {other: part for other, part in options.items() if not part & options[name]}
        for cover in exact_covers(universe - options[name], rest):
            yield Set(cover | {name})


def labellings(keys, count, clash):
    """Maps to 1, 2, ... in which no two keys that clash share a label."""

    def extend(free, given):
        if not free:
            yield Map(given.items())
            return
        key = min(free, key=lambda x: len(free[x]))
        for label in free[key]:
            rest = {x: free[x] - {label} if clash(x, key) else free[x] for x in free if x != key}
            yield from extend(rest, given | {key: label})

    return extend({key: set(range(1, count + 1)) for key in keys}, {})


def walks(V, arcs, least=None):
    """With `least`, closed ones of that many vertices or more."""
    after = {u: [v for v in V.ordered if (u, v) in arcs] for u in V}

    def extend(path):
        if len(path) == len(V) and (least is None or (path[-1], path[0]) in arcs):
            yield path
        for v in after[path[-1]]:
            if v not in path:
                yield from extend((*path, v))

    if not V and least is None:
        yield ()
    elif least is None:
        yield from (path for v in V.ordered for path in extend((v,)))
    elif len(V) >= least:
        for path in extend(V.ordered[:1]):
            yield from (path[j:] + path[:j] for j in range(len(path)))


def both_ways(E):
    return {arc for edge in E for arc in permutations(edge)}


def is_acyclic(arcs):
    while (rest := {(u, v) for u, v in arcs if any(v == tail for tail, _ in arcs)}) != arcs:
        arcs = rest
    return not arcs


def connects(edges, terminals):
    reached = set(list(terminals)[:1])
    for _ in edges:
        reached |= {v for edge in edges if edge & reached for v in edge}
    return terminals <= reached


def truths(clause, T):
    return {(x in T) if sign > 0 else (x not in T) for x, sign in clause}


def at_most(k, pool):
    pool = list(pool)
    return (Set(c) for size in range(min(k, len(pool)) + 1) for c in combinations(pool, size))


def places(items):
    return subsets(range(len(items)))


def total(items, S):
    return sum(items[j] for j in S)


def sat(X, clauses):
    return (T for T in subsets(X) if all(True in truths(c, T) for c in clauses))


def without_pair(pool, k, is_barred):
    found = grown(pool, lambda S: not any(is_barred(u, S[-1]) for u in S[:-1]))
    return (S for S in found if len(S) >= k)


def exact_cover(U, sets):
    empty = [j for j, part in enumerate(sets) if not part]
    covers = exact_covers(U, dict(enumerate(sets)))
    return (Set(cover | more) for cover in covers for more in subsets(empty))


def three_partition(items):
    triples = map(Set, combinations(range(len(items)), 3))
    whole = sum(items)
    fitting = {t: t for t in triples if total(items, t) * len(items) == 3 * whole}
    return exact_covers(set(range(len(items))), fitting)


def job_sequencing(jobs, k):
    def in_time(order):
        return all(
            sum(jobs[i][0] for i in order[: n + 1]) <= jobs[j][1] for n, j in enumerate(order)
        )

    cheap = (
        S for S in places(jobs) if sum(job[2] for j, job in enumerate(jobs) if j not in S) <= k
    )
    return (S for S in cheap if any(map(in_time, permutations(S))))


def cuts(V, weight, k):
    return (S for S in subsets(V) if sum(weight[e] for e in weight if len(e & S) == 1) >= k)


def round_trips(V, distance, k):
    tours = permutations(V) if len(V) >= 3 else ()
    return (t for t in tours if sum(distance[Set((t[j - 1], v))] for j, v in enumerate(t)) <= k)


def packings(items, H, k):
    for bins in product(range(1, k + 1), repeat=len(items)):
        if all(sum(h for h, b in zip(items, bins, strict=True) if b == own) <= H for own in bins):
            yield Map(enumerate(bins))


def halves(items, choices):
    return (Set(S) for S in choices if 2 * total(items, S) == sum(items))


def matchings(count, fits):
    triples = filter(fits, product(range(count), repeat=3))
    every_place = set(product(range(3), range(count)))
    return exact_covers(every_place, {t: set(enumerate(t)) for t in triples})


SOLUTIONS = {
    "sat": sat,
    "3-sat": sat,
    "nae-3-sat": lambda X, clauses: (
        T for T in subsets(X) if all(len(truths(c, T)) == 2 for c in clauses)
    ),
    "clique": lambda V, E, k: without_pair(V, k, lambda u, v: Set((u, v)) not in E),
    "independent-set": lambda V, E, k: without_pair(V, k, lambda u, v: Set((u, v)) in E),
    "set-packing": lambda U, sets, k: without_pair(
        range(len(sets)), k, lambda i, j: sets[i] & sets[j]
    ),
    "vertex-cover": lambda V, E, k: (S for S in at_most(k, V) if all(e & S for e in E)),
    "dominating-set": lambda V, E, k: (
        S for S in at_most(k, V) if all(any(Set((u, v)) in E for u in S) for v in V - S)
    ),
    "3-colouring": lambda V, E: labellings(V.ordered, 3, lambda u, v: Set((u, v)) in E),
    "colouring": lambda V, E, k: labellings(V, k, lambda u, v: Set((u, v)) in E),
    "clique-cover": lambda V, E, k: labellings(V, k, lambda u, v: Set((u, v)) not in E),
    "hamiltonian-cycle": lambda V, E: walks(V, both_ways(E), 3),
    "hamiltonian-path": lambda V, E: walks(V, both_ways(E)),
    "directed-hamiltonian-cycle": lambda V, A: walks(V, A, 2),
    "directed-hamiltonian-path": lambda V, A: walks(V, A),
    "travelling-salesman": round_trips,
    "feedback-vertex-set": lambda V, A, k: (
        S for S in at_most(k, V) if is_acyclic({arc for arc in A if not S & set(arc)})
    ),
    "feedback-arc-set": lambda V, A, k: (S for S in at_most(k, A) if is_acyclic(A - S)),
    "max-cut": lambda V, E, k: cuts(V, dict.fromkeys(E, 1), k),
    "weighted-max-cut": lambda V, E, weight, k: cuts(V, weight, k),
    "steiner-tree": lambda V, E, weight, terminals, k: (
        S for S in grown(E, lambda S: total(weight, S) <= k) if connects(S, terminals)
    ),
    "set-cover": lambda U, sets, k: (
        S for S in at_most(k, range(len(sets))) if not U.difference(*(sets[j] for j in S))
    ),
    "hitting-set": lambda U, sets, k: (S for S in at_most(k, U) if all(S & s for s in sets)),
    "exact-cover": exact_cover,
    "3-dimensional-matching": lambda X, Y, Z, M: exact_covers(
        {(a, u) for a, part in enumerate((X, Y, Z)) for u in part},
        {t: set(enumerate(t)) for t in M},
    ),
    "integer-programming": lambda X, equations: (
        T for T in subsets(X) if all(total(row, T) == b for row, b in equations)
    ),
    "partition": lambda items: (S for S in places(items) if total(items, S) == sum(items) / 2),
    "subset-sum": lambda items, H: (S for S in places(items) if total(items, S) == H),
    "subset-product": lambda items, H: (
        S for S in places(items) if math.prod(items[j] for j in S) == H
    ),
    "knapsack": lambda items, values, H, W: (
        S for S in places(items) if total(items, S) <= H and total(values, S) >= W
    ),
    "3-partition": three_partition,
    "even-odd-partition": lambda items: halves(
        items, product(*((j, j + 1) for j in range(0, len(items), 2)))
    ),
    "equal-cardinality-partition": lambda items: halves(
        items, (S for S in places(items) if len(S) == len(items) / 2)
    ),
    "numerical-3-dimensional-matching": lambda X, Y, Z: matchings(
        len(X), lambda t: (X[t[0]] + Y[t[1]] + Z[t[2]]) * len(X) == sum(X + Y + Z)
    ),
    "numerical-matching-with-target-sums": lambda X, Y, targets: matchings(
        len(X), lambda t: X[t[0]] + Y[t[1]] == targets[t[2]]
    ),
    "bin-packing": packings,
    "job-sequencing": job_sequencing,
}

# Some are what a careless reduction would call a vertex of its own.
LABELS = [0, 1, 2, 3, "true", "false", "spare", "root", ("old", 1), (1, 1), Set((0, 1))]


def tiny(name, dice, most=4):
    """The parts of an instance of this size or less, with empty collections and k out of range."""
    size = dice.choice([0, 1, 2, *[dice.randint(1, most), most] * 3])
    V, density = Set(dice.sample(LABELS + list(range(4, most)), size)), dice.choice([0.2, 0.5, 0.9])

    def some(pool, density=density):
        return Set(x for x in pool if dice.random() < density)

    def numbers(count=size, top=6):
        return tuple(dice.randint(1, top) for _ in range(count))

    pairs = list(map(Set, combinations(V.ordered, 2)))
    E, k = some(pairs), dice.randint(-1, size + 1)
    weight = Map((e, dice.randint(0, 3)) for e in E.ordered)
    parts = {
        "V": V,
        "E": E,
        "A": some(permutations(V.ordered, 2)) | some(zip(V.ordered, V.ordered, strict=True), 0.05),
        "U": V,
        "X": V,
        "k": k,
        "weight": weight,
        "terminals": some(V.ordered),
        "distance": Map((pair, dice.randint(0, 2)) for pair in pairs),
        "sets": tuple(some(V.ordered, 0.5) for _ in range(dice.randint(0, most))),
        "items": numbers(),
        "values": numbers(),
        "H": dice.randint(1, 3 * size + 2),
        "W": dice.randint(0, 3 * size),
        "jobs": tuple(zip(numbers(top=3), numbers(), numbers(top=2), strict=True)),
        "equations": tuple(
            (Map((x, dice.randint(-1, 2)) for x in V.ordered), dice.randint(-1, 2))
            for _ in range(dice.randint(0, 2))
        ),
    }
    parts["A"] = Set(parts["A"])
    if name.endswith("sat"):
        lengths = [dice.randint(0, size) if name == "sat" else 3 for _ in range(most)]
        parts["clauses"] = tuple(
            tuple((x, dice.choice((1, -1))) for x in dice.sample(V.ordered, length))
            for length in lengths[: dice.randint(0, most)]
            if length <= size
        )
    if name == "3-dimensional-matching":
        X = parts["X"] = parts["Y"] = parts["Z"] = Set(V.ordered[: most // 2])
        triples = list(product(X.ordered, repeat=3))
        parts["M"] = Set(dice.sample(triples, min(len(triples), dice.randrange(most))))
    if name == "3-partition":
        parts["items"] = numbers(3 * (size // 2), 3)
    if name == "even-odd-partition":
        parts["items"] = tuple(accumulate(numbers(size - size % 2, 2)))
    if name.startswith("numerical"):
        parts |= {key: numbers(size // 2, 3) for key in ("X", "Y", "Z")}
        parts["targets"] = tuple(1 + x for x in numbers(size // 2, 3))
    return parts
