"""Fresh instances from a seed, so that the solver is also judged on what it was not tuned to."""

from datetime import datetime, timedelta
from random import Random

from bench.assign.instance import Instance, row
from bench.database import Row

TRAILER_PALLETS = 34
TRAILER_KG = 24000
NEIGHBOURHOOD = 30


def ranked(shipment: object, carriers: list[int]) -> list[Row]:
    return [row(shipment_id=shipment, carrier_id=carrier, rank=rank)
            for rank, carrier in enumerate(carriers, 1)]


def classic(shipments: int, carriers: int, seed: int) -> Instance:
    """Sizes and free metres uniform in 1..13, and up to three random options with room."""
    random = Random(f"classic {shipments} {seed}")
    free = {carrier: random.randint(1, 13) for carrier in range(1, carriers + 1)}
    with_room = {size: [c for c in free if free[c] >= size] for size in range(1, 14)}
    instance = Instance(f"fresh-classic-{shipments}", "balanced", [],
                        [row(id=c, capacity="13.0", available=f"{free[c]}.0") for c in free])
    for shipment in range(1, shipments + 1):
        size = random.randint(1, 13)
        instance.shipments.append(row(id=shipment, size=f"{size}.0"))
        choices = with_room[size]
        instance.options += ranked(shipment, random.sample(choices, min(3, len(choices))))
    return instance


def metres(pallets: int) -> str:
    return f"{pallets * 0.4:.1f}"


def part_load(random: Random, shipment: int) -> Row:
    """1 to 20 pallets, mostly few, of 250 to 1,050 kg each."""
    pallets = min(20, 1 + int(random.expovariate(1 / 5)))
    return row(id=shipment, size=metres(pallets), weight=round(pallets * random.uniform(250, 1050)))


def nearby_carriers(random: Random, standing: list[float]) -> list[int]:
    """Five of thirty carriers with consecutive ids. Shippers largely agree on which are good."""
    carriers = len(standing)
    first = random.randrange(carriers)
    steps = random.sample(range(min(NEIGHBOURHOOD, carriers)), min(5, carriers))
    return sorted(((first + step) % carriers + 1 for step in steps),
                  key=lambda carrier: standing[carrier - 1] + random.uniform(0, 0.5))


def groupage(shipments: int, seed: int) -> Instance:
    """Part loads, and trailers (60% of them empty) until there is as much room as freight."""
    random = Random(f"groupage {shipments} {seed}")
    loads = [part_load(random, shipment) for shipment in range(1, shipments + 1)]
    instance = Instance(f"fresh-groupage-{shipments}", "balanced", loads, [])
    freight = sum(round(float(load["size"]) / 0.4) for load in loads)
    while freight > 0:
        free = TRAILER_PALLETS if random.random() < 0.6 else random.randint(8, 30)
        instance.carriers.append(row(
            id=len(instance.carriers) + 1, capacity=metres(TRAILER_PALLETS),
            available=metres(free), max_weight=TRAILER_KG * free // TRAILER_PALLETS))
        freight -= free
    standing = [random.random() for _ in instance.carriers]
    for load in loads:
        instance.options += ranked(load["id"], nearby_carriers(random, standing))
    return instance


def network(shipments: int, carriers: int, lanes: int, seed: int) -> tuple[Instance, list[Row]]:
    """A week's raw tables, with time windows and needs but no options, and their agreements."""
    random = Random(f"network {shipments} {seed}")
    shippers = [f"shipper {i}" for i in range(200)]
    companies = [f"company {i}" for i in range(50)]

    def lane_and_times(start: str, end: str, shortest: int, longest: int) -> Row:
        origin, destination = divmod(random.randrange(lanes), 20)
        time = datetime(2030, 1, 7) + timedelta(minutes=15 * random.randrange(5 * 96))
        later = time + timedelta(hours=random.randint(shortest, longest))
        return row(origin=f"hub {origin}", destination=f"city {destination}",
                   **{start: time, end: later})

    loads = [part_load(random, i + 1) | lane_and_times("ready_at", "due_at", 36, 96)
             | row(needs=random.choice(["", "", "", "adr", "tail_lift"]),
                   shipper=random.choice(shippers))
             for i in range(shipments)]
    trucks = [lane_and_times("departs_at", "arrives_at", 6, 24)
              | row(id=i + 1, capacity=metres(TRAILER_PALLETS),
                    available=metres(random.randint(8, TRAILER_PALLETS)), max_weight=TRAILER_KG,
                    features=random.choice(["", "adr", "tail_lift", "adr,tail_lift"]),
                    company=random.choice(companies), scheduled=random.random() < 0.5,
                    kpi=random.randint(70, 99))
              for i in range(carriers)]
    agreements = [row(shipper=shipper, company=company, price=random.randint(60, 120),
                      blocked=random.random() < 0.1, reference_count=random.randrange(40))
                  for shipper in shippers for company in random.sample(companies, 10)]
    return Instance(f"network-{shipments}", "balanced", loads, trucks), agreements
