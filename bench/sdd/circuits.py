"""Boolean circuits and vtrees on which to compare SDD packages."""

import itertools
import random
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import reduce

Joins = list[tuple[int, int]]  # Join i makes node `variables + i`; node v is variable v's leaf.


@dataclass
class Circuit:
    """Operation i gives result i. "0" and "1" condition a result on a variable."""

    variables: int
    operations: list[tuple[str, int, int]] = field(default_factory=list)

    def add(self, name: str, first: int, second: int = 0) -> int:
        self.operations.append((name, first, second))
        return len(self.operations) - 1

    def literal(self, variable: int, value: bool = True) -> int:
        result = self.add("v", variable)
        return result if value else self.add("~", result)

    def fold(self, name: str, parts: Iterable[int]) -> int:
        return reduce(lambda a, b: self.add(name, a, b), parts)


def vtree(variables: int, cut: Callable[[int], int]) -> Joins:
    """The variables in order, with `cut(n)` of every n on the left."""
    joins: Joins = []

    def build(first: int, count: int) -> int:
        if count == 1:
            return first
        left = cut(count)
        joins.append((build(first, left), build(first + left, count - left)))
        return variables + len(joins) - 1

    build(0, variables)
    return joins


def queens(n: int) -> Circuit:
    circuit = Circuit(n * n)
    rows = []
    for row in range(n):
        places = []
        for column in range(n):
            cells = [
                circuit.literal(r * n + c, (r, c) == (row, column))
                for r, c in itertools.product(range(n), repeat=2)
                if r == row or c == column or abs(r - row) == abs(c - column)
            ]
            places.append(circuit.fold("&", reversed(cells)))
        rows.append(circuit.fold("|", places))
    circuit.fold("&", rows)
    return circuit


def random_cnf(variables: int, clauses: int) -> Circuit:
    circuit = Circuit(variables)
    source = random.Random(1)
    chosen = sorted(sorted(source.sample(range(variables), 3)) for _ in range(clauses))
    parts = [
        circuit.fold("|", [circuit.literal(each, source.random() < 0.5) for each in clause])
        for clause in reversed(chosen)
    ]
    circuit.fold("&", parts)
    return circuit


def projected_cnf(variables: int, clauses: int) -> Circuit:
    """Forgets every fifth variable, by conditioning both ways."""
    circuit = random_cnf(variables, clauses)
    for variable in range(0, variables, 5):
        last = len(circuit.operations) - 1
        circuit.fold("|", [circuit.add(value, last, variable) for value in "01"])
    return circuit


def grid_paths(side: int) -> Circuit:
    """Whether a path leads right and down from corner to corner."""
    circuit = Circuit(2 * side * (side - 1))
    arcs = itertools.count()
    reached: dict[tuple[int, int], int] = {}
    for row, column in list(itertools.product(range(side), repeat=2))[1:]:
        ways = []
        for before in ((row - 1, column), (row, column - 1)):
            if min(before) >= 0:
                arc = circuit.literal(next(arcs))
                ways.append(circuit.add("&", arc, reached[before]) if before in reached else arc)
        reached[row, column] = circuit.fold("|", ways)
    return circuit


def at_least_half(variables: int) -> Circuit:
    circuit = Circuit(variables)
    reached: list[int] = []  # At least 1, 2, and so on.
    for variable in range(variables):
        literal = circuit.literal(variable)
        raised = [literal] + [circuit.add("&", each, literal) for each in reached]
        reached = [circuit.add("|", a, b) for a, b in zip(reached, raised, strict=False)]
        reached.append(raised[-1])
    circuit.add("&", reached[variables // 2], reached[variables // 2])
    return circuit


SHAPES: dict[str, Callable[[int], int]] = {
    "balanced": lambda count: count // 2,
    "right-linear": lambda count: 1,
    "one to three": lambda count: max(1, count // 4),
}

WORKLOADS: list[tuple[str, Callable[[], Circuit], str]] = [
    ("8 queens", lambda: queens(8), "balanced"),
    ("9 queens", lambda: queens(9), "right-linear"),
    ("3-CNF, 30 variables", lambda: random_cnf(30, 70), "balanced"),
    ("3-CNF, 36 variables", lambda: random_cnf(36, 85), "one to three"),
    ("3-CNF, 40 variables", lambda: random_cnf(40, 90), "right-linear"),
    ("Projected 3-CNF, 32 variables", lambda: projected_cnf(32, 70), "one to three"),
    ("Paths in a 7 by 7 grid", lambda: grid_paths(7), "balanced"),
    ("Paths in a 10 by 10 grid", lambda: grid_paths(10), "right-linear"),
    ("Majority of 80", lambda: at_least_half(80), "balanced"),
]
