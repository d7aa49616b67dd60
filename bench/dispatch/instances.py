"""Instances by the scheme of Yücel, Salman and Erdoğan, and bin packing as one day's dispatch."""

import random
from collections.abc import Iterator
from dataclasses import dataclass
from math import ceil
from pathlib import Path

from bench.assign.instance import row
from bench.database import Row

FLOORS = [row(length=25, width=5, max_weight=7500), row(length=30, width=5, max_weight=9000)]


@dataclass(frozen=True)
class Instance:
    name: str
    orders: list[Row]
    vehicles: list[Row]
    transit_days: int


def generate(size: int, days: int, number: int, seed: int) -> Instance:
    name = f"dispatch-{size}-{number}"
    draw = random.Random(f"{name}-{seed}")
    transit = 1 + number % 2
    groups = list(range(size))
    for _ in range(draw.randint(0, int(0.32 * size))):
        kept, merged = draw.sample(groups, 2)
        groups = [kept if group == merged else group for group in groups]

    orders = []
    for i, group in enumerate(groups):
        earliest = draw.randint(1, days - transit)
        orders.append(row(id=i + 1, length=draw.randint(1, 20), width=draw.randint(1, 5),
                          weight=draw.randint(100, 1000), holding_cost=draw.randint(1, 5),
                          earliest_day=earliest, due_day=draw.randint(earliest + transit, days),
                          group_id=group))
    own = ceil(size / 5)
    vehicles = [row(id=i + 1, count=1, cost=50 if i < own else 80,
                    available_from=draw.randint(1, days) if i < own else 1) | draw.choice(FLOORS)
                for i in range(2 * own + 1)]
    return Instance(name, orders, vehicles, transit)


def read_bpp2d(path: Path) -> Iterator[Instance]:
    """Each line starts with its one or two numbers, and may go on with a comment."""
    lines = (line.split() for line in path.read_text().splitlines() if line.strip())
    for _ in lines:
        count, number, floor = int(next(lines)[0]), next(lines)[0], next(lines)
        sizes = [next(lines) for _ in range(count)]
        yield Instance(f"{path.name}_{count}_{number}",
                       [row(id=i + 1, length=size[0], width=size[1], due_day=2)
                        for i, size in enumerate(sizes)],
                       [row(id=1, length=floor[0], width=floor[1], cost=1, count=count)], 1)


def pallets() -> Instance:
    return Instance("pallets",
                    [row(id=i + 1, length="1.2", width="0.8", due_day=2) for i in range(34)],
                    [row(id=1, length="13.6", width="2.45", cost=1, count=34)], 1)
