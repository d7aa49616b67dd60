"""Reads the published instance formats, and states each as an assignment."""

from pathlib import Path

from bench.assign.instance import Instance, row
from bench.database import Row, read_csv


def best_values(folder: Path) -> dict[str, Row]:
    return {entry["instance"]: entry for entry in read_csv(folder / "best.csv")}


def integers(path: Path) -> list[int]:
    return [int(word) for word in path.read_text().split()]


def read_assign(folder: Path, name: str) -> Instance:
    shipments, carriers, options = (read_csv(folder / name / f"{table}.csv")
                                    for table in ("shipments", "carriers", "options"))
    return Instance(name, "balanced", shipments, carriers, options,
                    known=float(best_values(folder)[name]["best_known"]))


def read_gap(folder: Path, best: Row) -> Instance:
    """Jobs are shipments of size 1, and the room that they take is each option's size."""
    agents, jobs, *numbers = integers(folder / best["instance"])
    pairs = agents * jobs
    costs, sizes, capacities = numbers[:pairs], numbers[pairs:2 * pairs], numbers[2 * pairs:]
    return Instance(
        best["instance"], "cost",
        [row(id=job + 1, size=1) for job in range(jobs)],
        [row(id=agent + 1, capacity=capacities[agent]) for agent in range(agents)],
        [row(shipment_id=pair % jobs + 1, carrier_id=pair // jobs + 1,
             cost=costs[pair], size=sizes[pair]) for pair in range(pairs)],
        known=float(best["value"]))


def packing(name: str, sizes: list[int], bin_types: list[tuple[int, int]]) -> Instance:
    """Bins are unlimited, so there is a carrier of each (capacity, cost) for every item."""
    bins = [bin_type for bin_type in bin_types for _ in sizes]
    return Instance(
        name, "cost",
        [row(id=i, size=size) for i, size in enumerate(sizes, 1)],
        [row(id=i, capacity=capacity, fixed_cost=cost)
         for i, (capacity, cost) in enumerate(bins, 1)])


def read_bpp1d(folder: Path, best: Row) -> Instance:
    _, capacity, *sizes = integers(folder / best["file"])
    instance = packing(best["instance"], sizes, [(capacity, 1)])
    instance.known = float(best["value"])
    return instance


def read_bppc(folder: Path, best: Row) -> Instance:
    """Each item is its own kind of goods."""
    text = (folder / f"{best['instance']}.txt").read_text()
    (_, capacity), *items = (line.split() for line in text.splitlines() if line.strip())
    instance = packing(best["instance"], [int(item[1]) for item in items], [(int(capacity), 1)])
    for shipment, (kind, _, *others) in zip(instance.shipments, items):
        shipment["goods"] = kind
        instance.conflicts += [row(a=kind, b=other) for other in others]
    instance.known = float(best["value"])
    return instance


def read_vsbpp(folder: Path, best: Row) -> Instance:
    """The listed value is only a guide, so no bound is held against it."""
    _, types, _, _, *numbers = integers(folder / best["file"])
    bin_types = list(zip(numbers[:2 * types:2], numbers[1:2 * types:2]))
    return packing(best["instance"], numbers[2 * types:], bin_types)
