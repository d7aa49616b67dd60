"""Real operating data, imported as text and planned through views: see the SQL files here."""

from collections.abc import Iterator
from pathlib import Path

from bench import database
from bench.assign import models
from bench.assign.instance import Instance
from bench.assign.solve import Run, Solver
from bench.config import BenchError, Config
from bench.peers import cbc
from bench.report import Table, Target, number, percent, seconds

# For each set: its views, named after the arguments of caa.assign.
VIEWS = {
    "brunel": ("shipments", "carriers", "options"),
    "ms-orders": ("shipments", "carriers", "conflicts"),
}


def load(config: Config, name: str) -> Instance:
    """The checker reads the same views as the solver."""
    schema = name.replace("-", "_")
    database.run(Path(__file__).with_name(f"{schema}.sql").read_text(), config.folder(name))
    views = {view: database.fetch(f"{schema}.{view}") for view in VIEWS[name]}
    return Instance(name, "cost", views["shipments"], views["carriers"], views.get("options", []),
                    views.get("conflicts", []), schema=schema)


def cbc_optimum(solver: Solver, run: Run) -> str:
    """In two steps: place as many as possible, and then that many at least cost."""
    placed, elapsed = None, 0.0
    for _ in range(2):
        model = models.by_option(solver.instance, placed)
        solution = cbc.solve(model, 600, 0)
        score = model.score(solution)
        if score is None or not solution.optimal:
            raise BenchError(f"CBC proved no optimum for {solver.instance.name}")
        placed = len(run.plan) - score.unplaced
        elapsed += solution.seconds
    assert score is not None
    if score.unplaced == run.score.unplaced:
        solver.check_bound(run, score.objective)
    return f"{number(placed)} placed for {number(score.objective)} in {seconds(elapsed)}"


def real(config: Config) -> Iterator[Target]:
    table = Table("real: least cost, 10 s at most", "Set      ", "Method   ", "Placed",
                  "Left out", "Vehicles", "Cost      ", "Gap    ", "Status    ", "Time   ", "CBC")
    for name in config.select(VIEWS):
        solver = Solver(config, load(config, name))
        first, best = solver.solve(10, "first_fit"), solver.solve(10)
        peer = cbc_optimum(solver, best) if config.peers and solver.instance.options else None
        for method, run in (("first_fit", first), ("auto", best)):
            table.add(name, method, number(len(run.plan) - run.score.unplaced),
                      number(run.score.unplaced), run.score.vehicles, number(run.objective),
                      percent(run.gap), run.status, seconds(run.seconds),
                      peer if run is best else None)
        yield Target(name, "planned through views alone, and better than by first fit",
                     f"{best.status}, gap {percent(best.gap)}",
                     (best.score.unplaced, best.objective)
                     < (first.score.unplaced, first.objective))


SUITES = {"real": real}
