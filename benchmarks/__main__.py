"""Rerun the comparisons of docs/benchmarks.md, and print them as Markdown tables."""

import argparse
import multiprocessing
import resource
from collections.abc import Callable
from pathlib import Path

from benchmarks import (
    alterations,
    certificates,
    classics,
    general,
    hunts,
    optima,
    reach,
    refutations,
    release,
    wider,
    windows,
)
from benchmarks.measure import Settings
from verifier.solvers.optimising import compiled

SUITES: dict[str, Callable[[Settings], None]] = {
    "start-up": reach.start_up,
    "theorems": reach.theorems,
    "earlier-release": release.beside_release,
    "classics": classics.classics,
    "wider": wider.built_ins,
    "shops": wider.shops,
    "falkenauer": reach.falkenauer,
    "growth": reach.growth,
    "optima": optima.random_optima,
    "release-lateness": windows.release_lateness,
    "decreasing-lateness": windows.decreasing_lateness,
    "prices": optima.priced_optima,
    "tardiness": optima.tardiness,
    "certificates": certificates.certificates,
    "refutations": refutations.refutations,
    "hunts": hunts.examples,
    "formulas": general.formulas,
    "general-reviews": general.reviews,
    "coq": hunts.with_coq,
    "alterations": alterations.settled,
    "tables": optima.paper_tables,
}


def run_suite(name: str, settings: Settings) -> None:
    if name == "optima":
        # Solving a small problem would not load it.
        compiled.FAST.load()
    SUITES[name](settings)
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    print(f"\nPeak memory of `{name}`, peers included: {peak / 1024:,.0f} MiB.", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("suites", nargs="*", help=f"any of {', '.join(SUITES)} (default: all)")
    parser.add_argument("--peer-seconds", type=float, default=20, help="a peer's limit (20)")
    parser.add_argument("--instances", type=int, default=3, help="for each kind of instance (3)")
    parser.add_argument(
        "--falkenauer", type=Path, help="the folder of binpack5.txt to binpack8.txt"
    )
    parser.add_argument("--release-lateness", type=Path, help="a folder of jobs with r, a and d")
    parser.add_argument("--tardiness", type=Path, help="the folder of wt40.txt and wtopt40.txt")
    parser.add_argument("--release", type=Path, help="a checkout of an earlier release")
    arguments = parser.parse_args()
    if unknown := set(arguments.suites) - set(SUITES):
        parser.error(f"no such suite: {', '.join(unknown)}")
    settings = Settings(
        arguments.peer_seconds,
        arguments.instances,
        arguments.falkenauer,
        release_lateness=arguments.release_lateness,
        tardiness=arguments.tardiness,
        release=arguments.release,
    )
    for name in arguments.suites or SUITES:
        # A process for each suite, so that its peak memory is its own.
        process = multiprocessing.get_context("fork").Process(
            target=run_suite, args=(name, settings)
        )
        process.start()
        process.join()
        if process.exitcode:
            raise SystemExit(process.exitcode)


if __name__ == "__main__":
    main()
