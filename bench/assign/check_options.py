"""Judges the rows of caa.transport_options by listing each shipment's carriers afresh."""

from collections import defaultdict
from decimal import Decimal

from bench.assign.check import amount, fits, may_ride
from bench.assign.instance import Instance
from bench.config import BenchError
from bench.database import Row

Merit = tuple[Decimal, bool, Decimal, Decimal, str]


def merit(carrier: Row, agreement: Row) -> Merit:
    """The listing order up to its tie-break: lower is better."""
    return (Decimal(agreement.get("price") or "Infinity"), carrier["scheduled"] != "True",
            -amount(carrier, "kpi"), -amount(agreement, "reference_count"), carrier["departs_at"])


def check_options(instance: Instance, agreements: list[Row], rows: list[Row], limit: int) -> None:
    """Agreements hold on every lane, as generate.network makes them."""
    agreed = {(entry["shipper"], entry["company"]): entry for entry in agreements}
    lanes = defaultdict(list)
    for carrier in instance.carriers:
        lanes[carrier["origin"], carrier["destination"]].append(carrier)
    listed = defaultdict(list)
    for option in rows:
        listed[option["shipment_id"]].append((int(option["rank"]), option["carrier_id"]))

    for shipment in instance.shipments:
        size, weight = amount(shipment, "size"), amount(shipment, "weight")
        feasible = {}
        for carrier in lanes[shipment["origin"], shipment["destination"]]:
            # The cheap test first: it spares most of the full ones.
            if (shipment["ready_at"] <= carrier["departs_at"] <= shipment["due_at"]
                    and may_ride(shipment, carrier) and fits(carrier, size, weight)):
                agreement = agreed.get((shipment["shipper"], carrier["company"]), {})
                if agreement.get("blocked") != "True":
                    feasible[carrier["id"]] = merit(carrier, agreement)

        best = list(enumerate(sorted(feasible.values())[:limit], 1))
        given = sorted(listed.pop(shipment["id"], []))
        if [(rank, feasible.pop(carrier, None)) for rank, carrier in given] != best:
            raise BenchError(f"wrong options for shipment {shipment['id']}: {given}")
    if listed:
        raise BenchError(f"options for an unknown shipment: {next(iter(listed))}")
