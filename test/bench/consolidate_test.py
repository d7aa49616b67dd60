"""The benchmark's checker of consolidations must catch each fault."""

import unittest

from bench.assign.instance import row
from bench.config import BenchError
from bench.consolidate.check import Instance, Plan, check

INSTANCE = Instance(
    "test",
    [row(id=1, shipment_id="A", size="0.1", weight=5), row(id=2, shipment_id="A", size="0.2"),
     row(id=3, shipment_id="B", size="0.1", weight=6)],
    [row(id="n", route_id="north", capacity="0.3", cost=100, count=2, max_weight=10),
     row(id="s", route_id="south", capacity="0.3", cost=50)],
    [row(shipment_id="A", route_id="north", cost=1), row(shipment_id="B", route_id="north", cost=2),
     row(shipment_id="A", route_id="south", cost=4)])


def plan(*containers: str) -> Plan:
    return [(str(item), container[:1], container[1:])
            for item, container in enumerate(containers, 1)]


class ConsolidationChecker(unittest.TestCase):
    def test_cost(self) -> None:
        self.assertEqual(check(INSTANCE, plan("n1", "n1", "n2")), 203)
        self.assertEqual(check(INSTANCE, plan("s1", "s1", "n1")), 156)

    def test_broken_rules(self) -> None:
        for broken, complaint in [(plan("n1", "n1"), "every item"),
                                  (plan("n1", "n1", ""), "no container"),
                                  (plan("n1", "n1", "n1"), "capacity"),
                                  (plan("n1", "n2", "n1"), "max_weight"),
                                  (plan("n1", "n2", "n3"), "count"),
                                  (plan("n1", "s1", "n2"), "two routes"),
                                  (plan("n1", "n1", "s1"), "without a delivery")]:
            with self.subTest(complaint), self.assertRaisesRegex(BenchError, complaint):
                check(INSTANCE, broken)
