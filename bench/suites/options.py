"""caa.transport_options on a large network."""

from collections.abc import Iterator

from bench import database
from bench.assign import generate
from bench.assign.check_options import check_options
from bench.assign.instance import COLUMN_TYPES
from bench.config import Config
from bench.report import Table, Target, number, seconds

LANES = 500
MAX_OPTIONS = 10


def options(config: Config) -> Iterator[Target]:
    table = Table(f"options: {LANES} lanes, max_options {MAX_OPTIONS}", "Shipments", "Carriers",
                  "Rows   ", "Time   ", "Peak MB")
    for shipments in (10_000, 100_000):
        if not config.wants(f"network-{shipments}"):
            continue
        instance, agreements = generate.network(shipments, shipments // 2, LANES, config.seed)
        instance.store()
        database.store("agreements", agreements, COLUMN_TYPES)
        call = database.timed_call("caa.transport_options('shipments', 'carriers', 'agreements', "
                                   f"max_options => {MAX_OPTIONS}, seed => {config.seed})")
        check_options(instance, agreements, call.rows, MAX_OPTIONS)
        table.add(number(shipments), number(len(instance.carriers)), number(len(call.rows)),
                  seconds(call.seconds), number(call.peak_mb))
        if shipments == 100_000:
            yield Target("transport_options, 100,000 x 50,000", "under 3 s and 500 MB",
                         f"{seconds(call.seconds)}, {number(call.peak_mb)} MB",
                         call.seconds < 3 and call.peak_mb < 500)


SUITES = {"options": options}
