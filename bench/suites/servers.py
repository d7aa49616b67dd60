"""The example in examples/servers: two nodes at once, against the same two in turn."""

import os
import subprocess
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from statistics import median

from bench import database
from bench.assign import generate
from bench.assign.check import check
from bench.assign.instance import Instance
from bench.config import BenchError, Config
from bench.report import Table, Target, seconds

REGIONS = ("north", "south")
REPEATS = 3

# A node stops on work. With a time limit, any two would take half the time at once.
MAX_WORK = 2e9


def server_script(*command: str) -> None:
    """Calls a function of test/server.sh, in the scratch folder of the benchmark's own server."""
    scratch = Path(os.environ["PGHOST"]).parents[1]
    script = 'scratch=$1; shift; source test/server.sh; "$@"'
    if subprocess.run(["bash", "-ec", script, "bash", str(scratch), *command]).returncode != 0:
        raise BenchError(f"{' '.join(command)} failed")


@contextmanager
def private_server(name: str) -> Iterator[str]:
    host = str(Path(os.environ["PGHOST"]).with_name(name))
    server_script("start_server", name)
    try:
        yield host
    finally:
        server_script("stop_server", host)


@contextmanager
def connected_to(host: str) -> Iterator[None]:
    before, os.environ["PGHOST"] = os.environ["PGHOST"], host
    try:
        yield
    finally:
        os.environ["PGHOST"] = before


def prepare_node(config: Config, region: str, instance: Instance) -> None:
    work = round(MAX_WORK * config.time_scale)
    instance.store()
    database.run(f"""
        CREATE EXTENSION caa;
        CREATE VIEW fresh_advice AS
        SELECT '{region}'::text AS region, *
        FROM caa.assign('public.shipments', 'public.carriers', 'public.options',
                        settings => '{{"threads": 1, "max_work": {work}}}');
        """)


def time_round(asynchronous: bool) -> float:
    start = time.monotonic()
    database.run(f"SET enable_async_append = {asynchronous}; SELECT collect_advice();")
    return time.monotonic() - start


def servers(config: Config) -> Iterator[Target]:
    instances = {region: generate.groupage(3000, config.seed + i)
                 for i, region in enumerate(REGIONS)}
    setup = "\\i examples/servers/coordinator.sql\n"
    with ExitStack() as stack:
        for region, instance in instances.items():
            host = stack.enter_context(private_server(region))
            with connected_to(host):
                prepare_node(config, region, instance)
            variables = {"region": region, "host": host, "port": os.environ["PGPORT"],
                         "dbname": os.environ["PGDATABASE"], "time_limit": "1h"}
            setup += "".join(f"\\set {name} '{value}'\n" for name, value in variables.items())
            setup += "\\i examples/servers/add_node.sql\n"

        with connected_to(stack.enter_context(private_server("coordinator"))):
            database.run(setup)
            times = [(time_round(False), time_round(True)) for _ in range(REPEATS)]
            rows = database.fetch("current_advice")
    for region, instance in instances.items():
        check(instance, {row["shipment_id"]: row["carrier_id"] or None
                         for row in rows if row["region"] == region})

    in_turn, at_once = (median(column) for column in zip(*times))
    table = Table("servers: two nodes of one thread and 3,000 shipments",
                  "In turn", "At once", "Share")
    table.add(seconds(in_turn), seconds(at_once), f"{at_once / in_turn:.2f}")
    yield Target("two nodes at once", "at most 0.6 of the time in turn",
                 f"{at_once / in_turn:.2f}", at_once <= 0.6 * in_turn)


SUITES = {"servers": servers}
