"""Who may import whom, and which names are promised."""

import ast
import dataclasses
import graphlib
import inspect
import re
import sys
import tomllib
from functools import cache
from importlib.metadata import packages_distributions

import pytest

import reductions
import reductions.strategies
import verifier
from tests.plain_install import first_of_each_command
from tests.support import ROOT
from verifier import results
from verifier.cli.main import _COMMANDS

LAYERS = [
    {"checker", "display"},
    {"results", "workers"},
    {"remarks"},
    {"files"},
    {"solvers", "proofs"},
    {"certificates"},
    {"coq", "experiments", "problems", "explaining"},
    {"verification"},
    {"hunting"},
    {"links"},
    {"assignments"},
    {"views"},
    {"diagnosis"},
    {"api"},
    {"__init__"},
    {"workbench"},
    {"cli"},
    {"__main__"},
]
MODULES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for package in ("reductions", "verifier")
    for path in (ROOT / package).rglob("*.py")
}
LEVELS = {name: level for level, names in enumerate(LAYERS) for name in names}


@cache
def tree_of(path):
    return ast.parse(path.read_text())


def imports(path):
    """Each imported name in full, such as verifier.solvers.search.pursue."""
    for node in ast.walk(tree_of(path)):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0
            yield from (f"{node.module}.{alias.name}" for alias in node.names)
        elif isinstance(node, ast.Call) and getattr(node.func, "id", "") == "import_module":
            # A computed name counts as every module that begins like it.
            start = ast.unparse(node.args[0]).lstrip("f")[1:-1].partition("{")[0]
            yield from (
                name for name in MODULES if name.startswith(start) and MODULES[name] != path
            )


def importers(pattern, *folders):
    paths = (path for folder in folders for path in (ROOT / folder).rglob("*.py"))
    found = (path for path in paths if any(re.match(pattern, name) for name in imports(path)))
    return {path.relative_to(ROOT).as_posix() for path in found}


def test_each_layer_imports_only_those_before_it():
    for path in (ROOT / "verifier").rglob("*.py"):
        own = path.relative_to(ROOT / "verifier").parts[0].removesuffix(".py")
        for name in imports(path):
            top, part, *_ = f"{name}.__init__".split(".")
            if top == "verifier" and part != own:
                assert LEVELS.get(part, LEVELS["__init__"]) < LEVELS[own], (path, name)


def test_no_import_leads_in_a_circle():
    def module_of(name):
        return name if name in MODULES else name.rpartition(".")[0]

    graph = {name: set(map(module_of, imports(path))) for name, path in MODULES.items()}
    assert "verifier.api.report" in graph["verifier"]
    assert set(graphlib.TopologicalSorter(graph).static_order()) >= set(MODULES)


def test_only_its_own_module_and_the_papers_tables_name_an_objective_or_a_source():
    naming = re.compile(r"Objective\.[A-Z]|Law\.[A-Z]|\bis (Three)?Partition|== \"(3-)?partition")
    found = {name for name, path in MODULES.items() if naming.search(path.read_text())}
    assert found == {
        "reductions.scheduling.laws",
        "reductions.scheduling.objectives",
        "verifier.checker",
        "verifier.experiments.published",
        "verifier.experiments.recipes",
        "verifier.problems.general.supply",
        "verifier.solvers.general.search",
        "verifier.links.to_scheduling.second_opinion",
    }


def test_the_boundaries_that_soundness_rests_on():
    assert importers("verifier", "reductions") == set()
    assert (
        importers(
            r"verifier\.checker", "verifier/solvers", "verifier/proofs", "verifier/verification"
        )
        == set()
    )
    assert importers(r"verifier\.(solvers|proofs)", "verifier/views") == set()
    sources = r"reductions\.(sources|reduction\.|Partition|ThreePartition|Reduction|BUILT_INS)"
    assert importers(sources, "verifier/solvers") == {
        "verifier/solvers/source.py",
        "verifier/solvers/general/search.py",
    }
    deciding = "verifier/solvers/numbers", "verifier/solvers/scheduling", "verifier/certificates"
    assert importers(r"verifier\.solvers\.(optimising|search)", *deciding) == set()
    assert importers("numba", "reductions", "verifier") == {
        "verifier/solvers/optimising/fast/floats.py"
    }
    assert importers("z3", "reductions", "verifier") == {"verifier/proofs/all_numbers/solver.py"}
    assert importers(r"flint\.(arb|ctx)", "reductions", "verifier") == {
        "reductions/numbers/reals/intervals.py"
    }
    assert importers(r"mpmath|verifier\.second_opinion", "reductions", "verifier") == {
        "verifier/links/to_scheduling/second_opinion.py"
    }
    assert importers("checker", "reductions", "verifier") == set()
    assert {
        name.split(".")[0] for name in imports(ROOT / "verifier/checker.py")
    } <= sys.stdlib_module_names


def test_every_imported_package_is_declared():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    extras = project["optional-dependencies"]

    def named(requirements):
        return {re.match(r"[\w.-]+", each)[0].lower() for each in requirements}

    def needed(*folders):
        paths = (path for folder in folders for path in (ROOT / folder).rglob("*.py"))
        modules = {name.partition(".")[0] for path in paths for name in imports(path)}
        modules -= {*sys.stdlib_module_names, *(path.name for path in ROOT.iterdir())}
        return {installed.get(module, [module])[0].lower() for module in modules}

    installed = packages_distributions()
    product = named(project["dependencies"]) | named(extras["dask"])
    assert {"markupsafe", "python-flint"} <= needed("reductions", "verifier") <= product
    assert needed("tests", "benchmarks") <= product.union(*map(named, extras.values()))


PUBLIC = {
    verifier: """
        Check Hunt Instance Proof Review Solution Tables Verification
        assert_survives(reduction,*,seed,instances,max_size,max_target,time_limit,claim)
        certify(result,*,digits,time_limit) check(path)
        generate(source,*,size,answer,seed,count,max_target)
        hunt(reduction,*,seed,instances,max_size,max_target,jobs,scheduler,campaign,time_limit,claim,strong)
        load_reduction(reduction,*,encoding) prove(reduction,*,time_limit,coq,claim,strong)
        read_instances(path,source,*,target,goal,k,layout,comma,column,encoding,sheet)
        read_problem(path,*,objective,law,base,threshold,machines,open,waiting,skip_zero_steps,no_wait,preemptive,resources,agents,comma,encoding,sheet,format,instance)
        report(result,path)
        review(reduction,*,seed,instances,max_size,max_target,jobs,scheduler,campaign,coq,time_limit,claim,strong,hints)
        solve(problem,*,method,sequence,optimum,time_limit)
        tables(*,seed,instances,jobs,scheduler,time_limit,exact)
        verify(reduction,instance,*,independent,optimum,strict,time_limit,claim)
    """,
    reductions: """
        BUILT_INS InputError Law Objective Real Schedule UndecidedError
        Construction(name,*,source,build,forward,backward,totals,assume,target,strong)
        Job(name,a,*,b,r,d,w,p,deadline,on,route,repeat,after,kind,uses,cost,agent)
        JobFamily(*,a,b,r,d,w,each,name,count,p,deadline,on,route,repeat,after,kind,uses,cost,agent)
        Partition(items,target) ThreePartition(items,target) SubsetSum(items,target)
        SubsetProduct(items,target) Knapsack(items,target,*,values,goal)
        Problem(jobs,objective,law,*,base,threshold,machines,open,waiting,resources,agents,no_wait,preemptive)
        Reduction(name,*,source,objective,law,threshold,jobs,base,machines,open,waiting,totals,assume,let,skip_zero_steps,resources,agents,no_wait,preemptive,target,strong)
    """,
    reductions.strategies: """
        partitions(answer,*,min_size,max_size,max_target)
        three_partitions(answer,*,min_size,max_size,max_target)
        subset_sums(answer,*,min_size,max_size,max_target)
        subset_products(answer,*,min_size,max_size,max_target)
        knapsacks(answer,*,min_size,max_size,max_target)
    """,
}
MANUAL = (ROOT / "docs/python.md").read_text()


@pytest.mark.parametrize("module", PUBLIC, ids=lambda module: module.__name__)
def test_the_public_names_are_pinned_and_documented(module):
    entries = dict(entry.rstrip(")").partition("(")[::2] for entry in PUBLIC[module].split())
    assert sorted(module.__all__) == sorted(entries)
    for name, expected in entries.items():
        value = getattr(module, name)
        assert re.search(rf"`{name}[`(]", MANUAL), name
        if expected:
            signature = inspect.signature(value)
            bare = [
                p.replace(annotation=p.empty, default=p.empty)
                for p in signature.parameters.values()
                if not p.name.startswith("_")
            ]
            assert str(inspect.Signature(bare)).replace(" ", "") == f"({expected})"
    assert not hasattr(verifier, "no_such_name")


@pytest.mark.parametrize(
    ("result", "fields"),
    [
        (
            results.Verification,
            "reduction source scheduling forward backward offending_schedule steps notes confirmed "
            "claim links",
        ),
        (results.SourceSide, "given factor shift items target answer groups"),
        (results.SchedulingSide, "problem answer evidence schedule optimum"),
        (results.Solution, "problem method status schedule lower_bound answer is_complete notes"),
        (
            results.Check,
            "valid reason reduction given source scheduling optimum items claim infeasible target",
        ),
        (
            results.Proof,
            "reduction pattern steps hardness notes coq paragraphs claim false_direction",
        ),
        (results.Hunt, "reduction status counterexample tried notes claim"),
        (
            results.Claimed,
            "source target strong membership fault narrowest is_sampled needed steps",
        ),
        (results.Review, "proof hunt holds_up_to diagnosis"),
        (results.Counterexample, "items kind detail is_smallest verification instance best link"),
        (results.Tables, "seed instances cells is_complete"),
        (reductions.Schedule, "sequence starts completions value names machines steps missed"),
        (verifier.Instance, "items target notes place values goal"),
    ],
    ids=lambda value: getattr(value, "__name__", ""),
)
def test_the_fields_of_results_are_pinned_and_documented(result, fields):
    assert [field.name for field in dataclasses.fields(result) if field.repr] == fields.split()
    assert all(f"`{name}`" in MANUAL for name in fields.split())


@pytest.mark.parametrize("command", [*_COMMANDS, "theorem3"])
def test_each_command_has_help_with_an_example_and_its_options_are_documented(cli, command):
    outcome = cli(command, "--help")
    manual = "".join(page.read_text() for page in (ROOT / "docs").glob("*.md"))
    assert outcome.status == 0
    assert f"example:\n  reduction-verifier {command} " in outcome.out
    assert all(f"`{option}" in manual for option in re.findall(r"\[(--[a-z-]+)", outcome.out))
    assert command in cli("--help").out


def test_the_version(cli):
    assert cli("--version").out == f"reduction-verifier {verifier.__version__}\n"


def test_the_plain_install_tries_every_command():
    assert first_of_each_command().keys() >= _COMMANDS.keys()
