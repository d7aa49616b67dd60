"""A model in binary variables, its LP text, and what a peer makes of it."""

from collections.abc import Iterable
from dataclasses import dataclass, field

Term = tuple[float, int]


@dataclass
class Model:
    """Minimises. Variable i is called xi in the text."""

    costs: list[float] = field(default_factory=list)
    constraints: list[str] = field(default_factory=list)
    tolerance: float = 0  # the absolute gap at which a solution counts as optimal

    def variable(self, cost: float) -> int:
        self.costs.append(cost)
        return len(self.costs) - 1

    def constrain(self, terms: list[Term], relation: str, limit: float) -> None:
        if terms:
            self.constraints.append(f"{expression(terms)} {relation} {limit:.15g}")

    def lp_text(self) -> str:
        return "\n".join([
            "Minimize", f"obj: {expression((cost, i) for i, cost in enumerate(self.costs))}",
            "Subject To", *(f"c{i}: {text}" for i, text in enumerate(self.constraints)),
            "Binaries", *(f" x{i}" for i in range(len(self.costs))), "End", ""])


@dataclass(frozen=True)
class Solution:
    chosen: list[int] | None  # the variables at 1, or None if it found no solution
    optimal: bool
    seconds: float


def expression(terms: Iterable[Term]) -> str:
    return "\n".join(f" {factor:+.15g} x{variable}" for factor, variable in terms)
