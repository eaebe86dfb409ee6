"""A problem and a kind of reduction that the product has never seen need only the protocols."""

import json
from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import combinations
from typing import NamedTuple

import pytest

from reductions import InputError, Job, Partition, Problem, SubsetSum
from reductions.sources.domain import Domain
from tests.test_architecture import importers
from verifier import hunt, review, verify
from verifier.links import link_of
from verifier.problems.numbers.problem import Numbers
from verifier.problems.protocol import DecisionProblem, Supply
from verifier.problems.scheduling import Scheduling
from verifier.results import Side
from verifier.verification.link import Link
from verifier.views import json_lines
from verifier.views.teaching import gradebook
from verifier.views.words import review as review_view
from verifier.views.words import verification as verification_view


class Graph(NamedTuple):
    """The vertices are 0 to n - 1."""

    n: int
    k: int
    edges: tuple = ()


def subsets(values):
    return (each for size in range(len(values) + 1) for each in combinations(values, size))


def graphs(n):
    pairs = list(combinations(range(n), 2))
    return [Graph(n, k, edges) for edges in subsets(pairs) for k in range(n + 1)]


class Graphs(Supply):
    small = (*graphs(1), *graphs(2), *graphs(3))

    def total_covered(self, done):
        return self.small[done].n - 1 if done < len(self.small) else 3

    def planted(self, largest, start, count):
        return [Graph(8, 4 + start % 2, ((0, 1), (2, 3), (4, 5), (6, 7)))]

    def smaller(self, graph):
        n, k, edges = graph
        if n > k:
            yield Graph(n - 1, k, tuple(edge for edge in edges if n - 1 not in edge))
        if k:
            yield Graph(n, k - 1, edges)
        yield from (Graph(n, k, tuple(x for x in edges if x != edge)) for edge in edges)

    def extent(self, graph):
        return graph.n, graph.k

    def to_numbers(self, graph):
        return [graph.n, graph.k, *(end for edge in graph.edges for end in edge)]

    def from_numbers(self, numbers):
        return Graph(*numbers[:2], tuple(zip(numbers[2::2], numbers[3::2], strict=True)))


class IndependentSet(DecisionProblem):
    name, parts_noun = "INDEPENDENT SET", "nodes"

    def read(self, given, *, strict):
        if any(end >= given.n for edge in given.edges for end in edge):
            raise InputError("an edge leads to a missing vertex.")
        return Side(instance=given), []

    def stated(self, graph):
        return graph._asdict()

    def flaw(self, graph, chosen):
        has_edge = any(set(edge) <= set(chosen) for edge in graph.edges)
        return (
            "gives too few, or both ends of an edge" if has_edge or len(chosen) < graph.k else None
        )

    def decide(self, graph):
        return next((x for x in subsets(range(graph.n)) if self.flaw(graph, x) is None), None)

    def size(self, graph):
        return graph.n

    def supply(self, *settings):
        return Graphs(*settings)


class VertexCover(IndependentSet):
    name = "VERTEX COVER"

    def flaw(self, graph, chosen):
        is_cover = all(set(edge) & set(chosen) for edge in graph.edges)
        return None if is_cover and len(chosen) <= graph.k else "gives no small cover"


@dataclass(frozen=True)
class Recipe:
    source: DecisionProblem
    target: DecisionProblem
    build: Callable
    forward: Callable | None = None
    backward: Callable | None = None
    name: str = "recipe"


@link_of.register(Recipe)
class ByRecipe(Link):
    source = property(lambda self: self.reduction.source)
    target = property(lambda self: self.reduction.target)
    identity = "recipe"

    def build(self, instance):
        return self.reduction.build(instance)

    def forward(self, instance, built, solution):
        return [self.reduction.forward(instance, solution)]

    def backward(self, instance, built, solution):
        return self.reduction.backward(instance, solution)


def others(graph, chosen):
    return tuple(v for v in range(graph.n) if v not in chosen)


def with_k(formula):
    return replace(TO_COVER, build=lambda graph: graph._replace(k=formula(graph.n, graph.k)))


TO_COVER = Recipe(
    IndependentSet(),
    VertexCover(),
    lambda graph: graph._replace(k=graph.n - graph.k),
    others,
    others,
)
PATH, QUICK = Graph(3, 2, ((0, 1), (1, 2))), {"jobs": 1, "instances": 2}


def test_two_graph_problems_are_verified_and_shown():
    result = verify(TO_COVER, PATH)
    assert (result.verdict, result.forward, result.backward) == ("agree", True, True)
    shown = json.loads(json_lines.dump(json_lines.verification(result, 10)))
    edges = [[0, 1], [1, 2]]
    assert shown["source"] == {"n": 3, "k": 2, "edges": edges, "answer": "yes", "solution": [0, 2]}
    assert shown["target"] == {"n": 3, "k": 1, "edges": edges, "answer": "yes", "solution": [1]}
    text = verification_view.render(result, 10)
    assert text.startswith("recipe   INDEPENDENT SET  ->  VERTEX COVER")
    assert "VERTEX COVER     YES   3 nodes" in text
    assert verify(TO_COVER, PATH._replace(k=3)).target.answer == "no"


def test_a_right_one_is_tested_and_never_proved():
    result = review(TO_COVER, **QUICK)
    assert (result.status, result.hunt.status, result.hardness) == ("unsettled", "survived", None)
    # 2 + 6 + 32 small ones, and four planted.
    assert (result.tried.yes + result.tried.no, result.tried.enumerated_total) == (44, 3)
    assert "every instance with a size up to 3" in " ".join(
        review_view.render(result, "recipe", 10).split()
    )


@pytest.mark.parametrize(
    ("recipe", "kind", "instance"),
    [
        (with_k(lambda n, k: n - k + 1), "no-became-yes", Graph(2, 2, ((0, 1),))),
        (with_k(lambda n, k: n - k - 1), "yes-became-no", Graph(1, 1)),
        (replace(TO_COVER, forward=lambda graph, x: x), "forward-map-fails", Graph(1, 1)),
        (replace(TO_COVER, backward=lambda graph, x: x), "backward-map-fails", Graph(1, 1)),
        (
            replace(TO_COVER, build=lambda graph: graph._replace(edges=((0, 1),))),
            "invalid-construction",
            Graph(1, 0),
        ),
    ],
)
def test_each_kind_of_fault_is_found(recipe, kind, instance):
    if kind.endswith(("yes", "no")):
        recipe = replace(recipe, forward=None, backward=None)
    result = review(recipe, **QUICK)
    assert (result.counterexample.kind, result.counterexample.instance) == (kind, instance)
    assert json_lines.review(result)["counterexample"]["k"] == instance.k
    assert json.dumps(instance._asdict()) in review_view.render(result, "recipe", 10)
    assert kind in gradebook.as_csv([("recipe", result)], True)


def test_a_planted_counterexample_is_shrunk_and_kept_in_a_campaign(tmp_path):
    recipe = replace(with_k(lambda n, k: n - k - (n > 5)), forward=None, backward=None)
    for _ in range(2):
        found = hunt(recipe, campaign=tmp_path / "campaign.json", **QUICK).counterexample
        assert (found.kind, found.is_smallest) == ("yes-became-no", False)
        assert found.instance.n in (6, 7)


def test_numbers_may_be_the_target():
    problems = Numbers(Domain(Partition)), Numbers(Domain(SubsetSum))
    recipe = Recipe(*problems, lambda x: SubsetSum(x.items, x.target))
    assert hunt(recipe, **QUICK).status == "survived"
    result = verify(recipe, [3, 1, 2])
    assert json_lines.verification(result, 10)["target"]["target"] == 3
    assert "SUBSET-SUM    YES" in verification_view.render(result, 10)
    found = hunt(replace(recipe, build=lambda x: SubsetSum(x.items, x.target + 1)), **QUICK)
    assert (found.counterexample.items, found.counterexample.kind) == ((2,), "no-became-yes")


def test_scheduling_may_be_the_source():
    def build(problem):
        return Partition([int(job.a.as_fraction()) for job in problem.jobs])

    def on_two_machines(*times):
        jobs = [Job(str(k), time) for k, time in enumerate(times)]
        return Problem(jobs, "makespan", machines=2, threshold=sum(times) // 2)

    recipe = Recipe(Scheduling(), Numbers(Domain(Partition)), build)
    for times, answer in (((3, 1, 2), "yes"), ((3, 3, 2), "no")):
        result = verify(recipe, on_two_machines(*times))
        assert (result.source.answer, result.target.answer) == (answer, answer)
        assert "The answers agree." in verification_view.render(result, 10)
    # It has no instances to give yet, and a hunt that tried nothing has not passed.
    assert hunt(recipe, **QUICK).status == "undecided"


def test_verifying_hunting_and_their_views_name_no_problem():
    special = (
        r"reductions\.(sources|scheduling|Problem|Schedule|Partition)"
        r"|verifier\.(solvers|proofs|(views\.)?problems\.(numbers|scheduling))"
    )
    assert importers(special, "verifier/verification", "verifier/hunting") == set()
    names = "words/verification", "words/hunt", "words/review", "teaching/gradebook"
    views = {f"verifier/views/{name}.py" for name in names}
    assert views <= importers("verifier", "verifier/views")
    assert not views & importers(special, "verifier/views")
