"""Both SAT engines, against truth tables and the pigeonhole principle."""

import os
import random
import signal
import sys
import threading
from itertools import combinations, product

import pytest

from reductions.support import effort
from reductions.support.effort import OutOfSteps, Stopped, step_limit, time_limit, tracked
from reductions.support.errors import UndecidedError
from verifier.solvers.sat import solver as interface
from verifier.solvers.sat.plain import Plain
from verifier.solvers.sat.solver import refutation, solver_for

both = pytest.mark.parametrize("plain", [False, True], ids=["cadical", "plain"])
VARIABLES = [1, 2, 3, 7, 40, 10**12]


def satisfies(true, clauses):
    return all(any((abs(each) in true) == (each > 0) for each in clause) for clause in clauses)


def models(clauses):
    rows = product([False, True], repeat=len(VARIABLES))
    sets = ({v for v, bit in zip(VARIABLES, row, strict=True) if bit} for row in rows)
    return [true for true in sets if satisfies(true, clauses)]


def untidy(rng):
    lengths = rng.choices([0, 1, 2, 3, 4], [1, 15, 60, 90, 30], k=rng.randrange(30))
    return [[rng.choice(VARIABLES) * rng.choice([1, -1]) for _ in range(n)] for n in lengths]


def three_sat(rng, count):
    triples = (rng.sample(range(1, count + 1), 3) for _ in range(count * 43 // 10))
    return [[each * rng.choice([1, -1]) for each in triple] for triple in triples]


def pigeons(holes):
    rows = [[1 + pigeon * holes + hole for hole in range(holes)] for pigeon in range(holes + 1)]
    columns = zip(*rows, strict=True)
    return rows + [[-a, -b] for column in columns for a, b in combinations(column, 2)]


def assert_refutes(proof, clauses):
    known = [None, *clauses]
    for clause, hints in proof:
        false = set(clause)
        for hint in hints[:-1]:
            (unit,) = set(known[hint]) - false
            false.add(-unit)
        assert set(known[hints[-1]]) <= false
        known.append(clause)
    assert not proof[-1].clause


@both
def test_answers_and_proofs_agree_with_truth_tables(plain):
    rng, answers = random.Random(1), set()
    for _ in range(400):
        clauses = untidy(rng)
        with solver_for(clauses, plain=plain) as solver:
            found = solver.solve()
        proof = refutation(clauses, plain=plain)
        answers.add(found is None)
        if expected := models(clauses):
            assert found in expected
            assert proof is None
        else:
            assert found is None
            assert_refutes(proof, clauses)
    assert answers == {False, True}


@both
def test_blocking_each_model_in_turn_finds_them_all(plain):
    rng = random.Random(2)
    for _ in range(40):
        clauses, found = untidy(rng), []
        with solver_for(clauses, plain=plain) as solver:
            while (true := solver.solve([v * rng.choice([1, -1]) for v in VARIABLES])) is not None:
                found.append(sorted(true))
                solver.add([-v if v in true else v for v in VARIABLES])
            assert solver.solve() is None
        assert sorted(found) == sorted(map(sorted, models(clauses)))


@both
def test_a_preferred_model_is_the_one_found(plain):
    clauses = [[1, 2, 3], [-1, -7], [40, -2]]
    with solver_for(clauses, plain=plain) as solver:
        for true in models(clauses):
            assert solver.solve([v if v in true else -v for v in VARIABLES]) == true


@both
def test_longer_searches_give_a_model_or_a_proof_and_repeat(plain):
    rng = random.Random(3)
    for clauses in [pigeons(6), *([*three_sat(rng, 70), [5], [-5, 6]] for _ in range(8))]:
        runs = []
        for _ in range(2):
            with tracked() as work, solver_for(clauses, plain=plain) as solver:
                runs.append((solver.solve(), work.steps))
        assert runs[0] == runs[1]
        if runs[0][0] is None:
            assert_refutes(refutation(clauses, plain=plain), clauses)
        else:
            assert satisfies(runs[0][0], clauses)


@both
def test_a_search_stops_at_a_step_limit_and_can_go_on(plain):
    with solver_for(pigeons(6), plain=plain) as solver:
        with pytest.raises(OutOfSteps), step_limit(200):
            solver.solve()
        assert solver.solve() is None
    with pytest.raises(OutOfSteps), step_limit(3000):
        refutation(pigeons(14), plain=plain)


@both
def test_a_search_stops_at_a_time_limit_and_at_ctrl_c(plain):
    with solver_for(pigeons(14), plain=plain) as solver:
        with pytest.raises(Stopped), time_limit(0.05):
            solver.solve()
        timer = threading.Timer(0.05, os.kill, [os.getpid(), signal.SIGINT])
        previous = signal.signal(signal.SIGINT, signal.default_int_handler)
        try:
            with pytest.raises(KeyboardInterrupt):  # noqa: PT012
                timer.start()
                solver.solve()
        finally:
            signal.signal(signal.SIGINT, previous)


@both
def test_a_proof_may_not_fill_the_memory(plain, monkeypatch):
    monkeypatch.setattr(effort, "SEARCH_MEMORY_BYTES", 100_000)
    with pytest.raises(UndecidedError, match="memory"):
        refutation(pigeons(14), plain=plain)


def test_the_plain_engine_may_forget_clauses_and_rescale_its_scores():
    engine = Plain()
    engine._room, engine._bump = 10, 1e99
    for clause in pigeons(6):
        engine.add(clause)
    assert engine.solve([], lambda: None) is None
    assert engine._room > 10
    assert engine._bump < 1e99


def test_zero_is_not_a_literal():
    with pytest.raises(ValueError, match="not a literal"), solver_for([[1, 0]]):
        pass


def test_the_plain_engine_serves_where_python_sat_is_absent(monkeypatch):
    monkeypatch.delitem(sys.modules, "verifier.solvers.sat.cadical", raising=False)
    monkeypatch.setitem(sys.modules, "pysolvers", None)
    assert interface._best_engine.__wrapped__() is Plain
