"""Random formulas, small instances, and answers by enumeration with the product's evaluator."""

from itertools import chain, combinations, permutations, product

from reductions import InputError
from reductions.general import types
from reductions.general.problem import read_problem
from reductions.language import Map, Set
from verifier import checker
from verifier.results import Answer, Side, Verification

# A capital letter in braces is a hole for a formula of that sort: a number, a truth value, a
# list, a set, a map, or anything.
FORMS = {
    "N": """{N} + {N}; {N} - {N}; {N} * {N}; ({N}) / 2; ({N}) // ({N}); ({N}) % 3; -({N}); +{N}
        ; ({N})^2; 2**-({N}); abs({N}); mod({N}, {N}); len({L}); len({S}); sum({L}); prod({L})
        ; min({S}); max({L}); max({N}, {N}); ({L})[{N}]; ({M})[{N}]; ({N} if {B} else {N})
        ; if({B}, {N}, {N}); ({B}); ({N} or {N}); ({N} and {N} and {N}); ceil(({N})/3)
        ; floor(sqrt(2 + abs({N}))); sum({N} for x in {S} if {B}); 0.5*({N})""",
    "B": """{N} < {N}; {N} <= {N} < {N}; {N} == {N}; {N} != {N}; {N} >= {N}; {N} > {N}
        ; {N} in {S}; {N} not in {L}; {N} in {M}; ({S}) <= ({S}); ({S}) < ({S}); {S} == {S}
        ; {S} > {S}; {S} >= {S}; {L} == {L}; {L} < {L}; {M} != {M}; not {B}; not ({A})
        ; {B} and {B}; {B} or {B}; ({B}) == ({B}); all({B} for x in {S}); any({L}); all({L})
        ; any({B} for x in {L} for y in {S} if {B}); all({B} for x, y in zip({L}, {L}))
        ; ({N}, {N}) in closure([(x, {N}) for x in {S}]); ({A}) < ({A}); ({A}) == ({A})""",
    "L": """[{N}, {N}]; ({N}, {N}, {N},); {L} + {L}; ({L})[1:]; ({L})[:{N}]; sorted({S})
        ; sorted({L}); reversed({L}); list({S}); tuple({L}); range({N}); range({N}, 3, {N})
        ; [{N} for x in {L} if {B}]; [x + y for x, y in enumerate({L}, 1)]; ({L})*2; list({M})
        ; [{N} for [x, y] in zip({L}, {S})]; [y for x, y in [{A}]]; ({L} if {B} else {L})""",
    "S": """{{{N}}}; {{{N}, {N}}}; {{{N}, {N}, {N}}}; {S} | {S}; {S} & {S}; ({S}) - ({S})
        ; set({L}); {{{N} for x in {S} if {B}}}; ({S} if {B} else {S}); ({S} or {S})""",
    "M": "{{x: {N} for x in {S}}}; {{0: {N}, {N}: 1}}; {M} | {M}",
    "A": """{N}; {B}; {L}; {S}; {M}; 'a'; "b"; ({A}, {A}); {{{A}, {A}}}; sorted([{A}, {A}, {A}])
        ; ({A}) + ({A}); ({A})[{A}]; len({A}); ({A}) | ({A}); ({A}) in ({A}); min({A}); sum({A})
        ; closure({A}); ({A})*({A}); enumerate({A}, {A})""",
}
LEAVES = {"N": "0; 1; 2; 3; x; y", "B": "True; False; x < y", "L": "[]; [2, 0, 1]"}
LEAVES |= {"S": "{}; {0, 1}; {1, 2, 3}", "M": "{0: 2, 1: 0}", "A": "''; 1"}


def random_formula(rng, sort, depth, leaves=LEAVES):
    class Holes(dict):
        def __missing__(self, inner):
            return random_formula(rng, inner, depth - 1, leaves)

    if depth <= 0 or rng.random() < 0.15:
        return rng.choice(leaves[sort].split(";")).strip()
    return rng.choice(FORMS[sort].split(";")).strip().format_map(Holes())


def problem_of(find, *rules, given=None, **more):
    tables = {"given": given or {"V": "set"}, "find": find, **more}
    return read_problem({"name": "mine", "rules": dict(zip("abcd", rules, strict=False)), **tables})


def subsets(pool):
    return list(map(Set, chain(*(combinations(pool, size) for size in range(len(pool) + 1)))))


def candidates(problem, instance):
    typing = types.Typing(problem.names(instance))

    def values(kind):
        if types.is_finite(kind):
            return typing.all_values(kind)
        if isinstance(kind, types.MapOf):
            keys = typing.all_values(kind.key)
            rows = product(values(kind.value), repeat=len(keys))
            return [Map(zip(keys, row, strict=True)) for row in rows]
        pool = typing.all_values(kind.element)
        return list(permutations(pool)) if isinstance(kind, types.Order) else subsets(pool)

    names, kinds = zip(*problem.find, strict=True)
    return [Map(zip(names, row, strict=True)) for row in product(*map(values, kinds))]


def solves(problem, instance, candidate):
    """None if a rule has no value."""
    names = problem.names(instance) | candidate
    try:
        return all([formula.value(names) for _, formula in problem.rules])  # noqa: C419
    except InputError:
        return None


def random_instance(rng, problem):
    def value(kind, typing):
        match kind:
            case types.Integer(least):
                return rng.randint(least or 0, rng.choice([2, 4, 7]))
            case types.Several(types.Atom()):
                return Set(range(size))
            case types.MapOf(key, entry):
                return Map((each, value(entry, typing)) for each in typing.all_values(key))
            case types.Row(parts):
                return tuple(value(part, typing) for part in parts)
            case types.Several(element, True, None):
                return Set(x for x in typing.all_values(element) if rng.random() < density)
            case types.Several(types.Row((types.Element() as inner, _)), False):
                pool = typing.all_values(inner)
                return tuple((x, rng.choice([1, -1])) for x in rng.sample(pool, min(3, size)))
            case types.Several(element, False):
                count = rng.randint(3, 25) if kind.role == "clauses" else size
                return tuple(value(element, typing) for _ in range(count))

    while True:
        parts, size, density = {}, rng.choice([1, 2, 3, 3, 4, 4]), rng.choice([0.3, 0.6, 0.9])
        if problem.name == "3-dimensional-matching":
            size = 2
        if problem.name == "3-partition":
            size = 3
        if problem.name.startswith("numerical"):
            size = min(size, 2)
        for name, kind in problem.given:
            parts[name] = value(kind, types.Typing(parts))
        try:
            return problem.instance(parts)
        except InputError:
            continue


def pins(unknown, value):
    """The literals that say that the unknown has this value."""
    if isinstance(unknown, checker.Subset):
        return [literal if x in value else -literal for x, literal in unknown.when.items()]
    if isinstance(unknown, checker.Cases):
        return [unknown.when[value]]
    if isinstance(unknown, checker.Shaped):
        places = unknown.parts if isinstance(value, dict) else range(len(value))
        return [literal for k in places for literal in pins(unknown.parts[k], value[k])]
    return []


def side_of(problem, instance, answer=None):
    """By enumeration, unless the answer is known to be NO."""
    pool = () if answer is Answer.NO else candidates(problem, instance)
    solution = next((each for each in pool if solves(problem, instance, each)), None)
    return Side(instance=instance, answer=Answer.YES if solution else Answer.NO, solution=solution)


def result_of(reduction, parts, answer=None):
    instance = reduction.source_problem.instance(parts)
    source = side_of(reduction.source_problem, instance, answer)
    target = side_of(reduction.target_problem, reduction.build(instance), answer)
    return Verification(reduction=reduction, source=source, scheduling=target)
