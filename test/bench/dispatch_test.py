"""The benchmark's checker of dispatch plans must catch each fault."""

import unittest

from bench.assign.instance import row
from bench.config import BenchError
from bench.database import Row
from bench.dispatch.check import check
from bench.dispatch.instances import Instance


def cost_with(change: Row, vehicle: Row) -> float:
    orders = [row(id=i, length=2, width=1, due_day=4, weight=5, holding_cost=1, group_id=1)
              for i in (1, 2)]
    place = row(vehicle_id="a", vehicle_no=1, day=3, y=0, length=2, width=1)
    return check(Instance("test", orders, [row(id="a", length=4, width=1, cost=7) | vehicle], 1),
                 [place | row(order_id=1, x=0), place | row(order_id=2, x=2) | change]).cost


class PlanChecker(unittest.TestCase):
    def test_costs(self) -> None:
        self.assertEqual(cost_with({}, {}), 7)
        self.assertEqual(cost_with(row(day=1), {}), 16.2)
        self.assertEqual(cost_with(row(vehicle_no=2), row(count=2)), 14.1)

    def test_broken_rules(self) -> None:
        for change in (row(x="1.999999"), row(y="0.1"), row(day=2), row(day=5), row(day=0),
                       row(vehicle_no=2), row(length=1), row(order_id=1)):
            self.assertRaises(BenchError, cost_with, change, {})
        for vehicle in (row(max_weight=9), row(available_from=4)):
            self.assertRaises(BenchError, cost_with, {}, vehicle)
