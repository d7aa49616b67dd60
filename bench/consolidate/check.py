"""Checks a consolidation in exact decimals. It shares no code with the solver."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from decimal import Decimal

from bench.config import BenchError
from bench.database import Row

# For each item, its container's id and number.
Plan = list[tuple[str, str, str]]


@dataclass(frozen=True)
class Instance:
    name: str
    items: list[Row]
    containers: list[Row]
    deliveries: list[Row]


def check(instance: Instance, plan: Plan) -> float:
    """The cost of a valid plan that places every item."""

    def require(holds: bool, complaint: str) -> None:
        if not holds:
            raise BenchError(f"{instance.name}: {complaint}")

    items = {item["id"]: item for item in instance.items}
    types = {row["id"]: row for row in instance.containers}
    prices = {(row["shipment_id"], row["route_id"]): row["cost"] for row in instance.deliveries}
    require(sorted(item for item, _, _ in plan) == sorted(items), "not every item appears once")

    loads: dict[tuple[str, str], list[Row]] = defaultdict(list)
    for item, kind, number in plan:
        require(kind in types, f"item {item} has no container")
        loads[kind, number].append(items[item])
    for (kind, number), load in loads.items():
        for demand, limit in ("size", "capacity"), ("weight", "max_weight"):
            total = sum(Decimal(item.get(demand) or 0) for item in load)
            require(total <= Decimal(types[kind].get(limit) or "inf"),
                    f"{kind} no. {number} is over its {limit}")
    for kind, used in Counter(kind for kind, _ in loads).items():
        require(used <= int(types[kind].get("count") or used), f"{kind} is over its count")

    taken = {(items[item]["shipment_id"], types[kind]["route_id"]) for item, kind, _ in plan}
    require(len(taken) == len(dict(taken)), "a shipment takes two routes")
    require(taken <= prices.keys(), "a shipment takes a route without a delivery")
    return float(sum(Decimal(types[kind]["cost"]) for kind, _ in loads)
                 + sum(Decimal(prices[pair]) for pair in taken))
