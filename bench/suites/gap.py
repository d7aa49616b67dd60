"""The generalised assignment problem: every job placed at least cost, beside HiGHS."""

from collections import defaultdict
from collections.abc import Iterator
from math import inf
from statistics import mean

from bench.assign import datasets, models
from bench.assign.check import Score
from bench.assign.solve import Solver
from bench.config import Config
from bench.peers import highs
from bench.report import Table, Target, number, percent, seconds

MOST_ABOVE = {"c": 0.0003, "d": 0.0025, "e": 0.0003}


def cost(score: Score | None) -> float:
    """A plan that leaves a job out is no solution."""
    return inf if score is None or score.unplaced else score.objective


def gap(config: Config) -> Iterator[Target]:
    folder = config.folder("gap")
    best = datasets.best_values(folder)
    table = Table("gap: cost after 10 s", "Instance", "Best known", "caa    ", "Above ", "Bound  ",
                  "Status    ", "Time   ", "HiGHS  ", "Above ")
    above = defaultdict(list)
    no_worse = []
    for name in config.select(best):
        solver = Solver(config, datasets.read_gap(folder, best[name]))
        run = solver.solve(10)
        known, ours = float(best[name]["value"]), cost(run.score)
        above[name[0]].append(ours / known - 1)
        peer: list[str | None] = [None] * 2
        if config.peers:
            model = models.by_option(solver.instance, len(run.plan))
            theirs = cost(model.score(highs.solve(model, run.time_limit)))
            no_worse.append(ours <= theirs)
            peer = [number(theirs), percent(theirs / known - 1)]
        table.add(name, number(known), number(ours), percent(ours / known - 1), number(run.bound),
                  run.status, seconds(run.seconds), *peer)

    for kind, shares in above.items():
        yield Target(f"gap, type {kind}", f"on average at most {MOST_ABOVE[kind]:.2%} above",
                     percent(mean(shares)), mean(shares) <= MOST_ABOVE[kind],
                     len(shares) == sum(name[0] == kind for name in best))
    if no_worse:
        yield Target("gap", "never worse than HiGHS at equal time",
                     f"{sum(no_worse)} of {len(no_worse)}", all(no_worse),
                     len(no_worse) == len(best))


SUITES = {"gap": gap}
