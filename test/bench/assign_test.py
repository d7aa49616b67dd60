"""The benchmark's figures are only as good as its checkers, so these must catch each fault."""

import unittest
from itertools import product

from bench.assign import generate, models
from bench.assign.check import check
from bench.assign.check_options import check_options
from bench.assign.instance import Instance, Plan, row
from bench.config import BenchError
from bench.database import Row
from bench.peers import cbc

BOTH: Plan = {"1": "a", "2": "a"}


def two_shipments(first: Row, carrier: Row) -> Instance:
    return Instance("test", "cost",
                    [row(id=1, size="0.1", weight=5) | first,
                     row(id=2, size="0.2", weight=5, goods="food")],
                    [row(id="a", capacity="0.3", fixed_cost=7) | carrier],
                    conflicts=[row(a="food", b="acid")])


class PlanChecker(unittest.TestCase):
    def test_exact_fit(self) -> None:
        self.assertEqual(check(two_shipments({}, row(max_weight=10)), BOTH).objective, 7)

    def test_broken_rules(self) -> None:
        for first, carrier in [
            (row(size="0.100001"), row()),
            (row(), row(available="0.2")),
            (row(), row(max_weight=9)),
            (row(origin="Lyon"), row(origin="Milan")),
            (row(destination="Lyon"), row(destination="Milan")),
            (row(ready_at="2030-01-02"), row(departs_at="2030-01-01")),
            (row(due_at="2030-01-01"), row(arrives_at="2030-01-02")),
            (row(needs="adr,tail_lift"), row(features="adr")),
            (row(goods="acid"), row()),
            (row(), row(goods="acid")),
            (row(), row(id="b")),
        ]:
            with self.subTest(first=first, carrier=carrier), self.assertRaises(BenchError):
                check(two_shipments(first, carrier), BOTH)

    def test_missing_shipment(self) -> None:
        self.assertRaises(BenchError, check, two_shipments({}, {}), {"1": "a"})

    def test_options(self) -> None:
        instance = two_shipments({}, {})
        instance.options = [row(shipment_id=1, carrier_id="a", cost=2)]
        self.assertRaises(BenchError, check, instance, BOTH)
        instance.options.append(row(shipment_id=2, carrier_id="a", cost=3))
        self.assertEqual(check(instance, BOTH).objective, 12)
        instance.options[1]["size"] = "0.25"
        self.assertRaises(BenchError, check, instance, BOTH)

    def test_balanced(self) -> None:
        instance = Instance(
            "test", "balanced", [row(id=1, size=3, current_carrier_id="b"), row(id=2, size=10)],
            [row(id=name, capacity=13) for name in "ab"],
            [row(shipment_id=1, carrier_id="a", rank=2), row(shipment_id=1, carrier_id="b"),
             row(shipment_id=2, carrier_id="b")])
        plan: Plan = {"1": "a", "2": "b"}
        self.assertAlmostEqual(check(instance, plan).objective, 0.4532 + 1 - 3 / (18 * 13), 3)
        instance.change_penalty = 2
        self.assertAlmostEqual(check(instance, plan).objective, 0.4532 + 1 - 9 / (18 * 13), 3)


class OptionsChecker(unittest.TestCase):
    def test_only_the_right_list_passes(self) -> None:
        lane = row(origin="Lyon", destination="Milan")
        instance = Instance(
            "test", "balanced", [lane | row(id=1, size=1, shipper="s", ready_at=1, due_at=9)],
            [lane | row(id=name, company=name, capacity=capacity, scheduled=True, departs_at=2)
             for name, capacity in zip("abcd", (1, 1, 1, 0.5))])
        agreements = [row(shipper="s", company="b", price=5),
                      row(shipper="s", company="c", price=1, blocked=True)]

        def judge(carriers: str) -> None:
            rows = [row(shipment_id=1, carrier_id=c, rank=r) for r, c in enumerate(carriers, 1)]
            check_options(instance, agreements, rows, 10)

        judge("ba")
        for wrong in ("ab", "b", "bb", "cba", "bad"):
            self.assertRaises(BenchError, judge, wrong)


def best_by_enumeration(instance: Instance) -> float:
    ids = [shipment["id"] for shipment in instance.shipments]
    values = []
    for carriers in product([None, *(c["id"] for c in instance.carriers)], repeat=len(ids)):
        try:
            values.append(check(instance, dict(zip(ids, carriers))).objective)
        except BenchError:
            continue
    return max(values)


class PeerModels(unittest.TestCase):
    def test_their_optimum_is_the_best_plan(self) -> None:
        for seed in range(3):
            instance = generate.groupage(7, seed)
            best = best_by_enumeration(instance)
            for model in (models.by_load(instance), models.by_fill_level(instance)):
                score = model.score(cbc.solve(model, 60, 0))
                assert score is not None
                self.assertAlmostEqual(score.objective, best, 5)
