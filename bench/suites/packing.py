"""Bin packing as the cost objective: no options, and identical carriers with a fixed cost."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from statistics import mean

from bench.assign import datasets
from bench.assign.instance import Instance
from bench.assign.solve import Solver
from bench.config import BenchError, Config
from bench.database import Row
from bench.report import Table, Target, number, percent, seconds


@dataclass(frozen=True)
class Results:
    costs: list[tuple[float, float]]  # caa's, and the listed one
    complete: bool

    @property
    def misses(self) -> int:
        return sum(cost > listed for cost, listed in self.costs)

    def __str__(self) -> str:
        return f"{len(self.costs) - self.misses} of {len(self.costs)}"


def pack(config: Config, name: str, read: Callable[[Path, Row], Instance], limit: float,
         prefix: str = "") -> Results:
    folder = config.folder(name)
    best = {key: row for key, row in datasets.best_values(folder).items() if key.startswith(prefix)}
    table = Table(f"{prefix or name}: cost after {limit} s", "Instance           ", "Listed ",
                  "caa    ", "Above  ", "Bound  ", "Status    ", "Time   ")
    costs = []
    for instance in config.select(best):
        run = Solver(config, read(folder, best[instance])).solve(limit)
        if run.score.unplaced:
            raise BenchError(f"{instance}: an item stays out although a bin is empty")
        listed = float(best[instance]["value"])
        costs.append((run.objective, listed))
        table.add(instance, number(listed), number(run.objective),
                  percent(run.objective / listed - 1), number(run.bound), run.status,
                  seconds(run.seconds))
    return Results(costs, len(costs) == len(best))


def bpp1d(config: Config) -> Iterator[Target]:
    for kind, allowed in (("u", 0), ("t", 10)):
        results = pack(config, "bpp1d", datasets.read_bpp1d, 5, f"Falkenauer_{kind}")
        if results.costs:
            yield Target(f"bpp1d, {kind.upper()}", f"the optimum on at least {80 - allowed} of 80",
                         str(results), results.misses <= allowed, results.complete)


def bppc(config: Config) -> Iterator[Target]:
    results = pack(config, "bppc", datasets.read_bppc, 10)
    if results.costs:
        worst = max(cost - listed for cost, listed in results.costs)
        yield Target("bppc", "the optimum on at least 8 of 10, the rest within one bin",
                     f"{results}; at worst {worst:+.0f}", results.misses <= 2 and worst <= 1,
                     results.complete)


def vsbpp(config: Config) -> Iterator[Target]:
    results = pack(config, "vsbpp", datasets.read_vsbpp, 5)
    if results.costs:
        above = mean(cost / listed - 1 for cost, listed in results.costs)
        yield Target("vsbpp", "on average within 0.3% of the listed values", percent(above),
                     above <= 0.003, results.complete)


SUITES = {"bpp1d": bpp1d, "bppc": bppc, "vsbpp": vsbpp}
