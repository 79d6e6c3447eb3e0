"""Programs of BDD operations, in the format that replay.cpp describes."""

import random
from collections.abc import Callable
from dataclasses import dataclass, field


@dataclass
class Program:
    """Operations on numbered registers. Variables are ordered by number."""

    variables: int
    registers: int = 0
    operations: list[tuple[str, tuple[int, ...]]] = field(default_factory=list)

    def register(self) -> int:
        """Returns a new register, which holds false."""
        self.registers += 1
        return self.registers - 1

    def emit(self, name: str, *numbers: int) -> None:
        self.operations.append((name, numbers))

    def new(self, name: str, *operands: int) -> int:
        """Emits an operation into a new register, and returns the register."""
        target = self.register()
        self.emit(name, target, *operands)
        return target

    def text(self) -> str:
        lines = [("manager", (self.variables, self.registers)), *self.operations]
        return "".join(f"{name} {' '.join(map(str, numbers))}\n" for name, numbers in lines)


def queens(size: int) -> Program:
    """All placements of non-attacking queens, conjoined row by row."""
    program = Program(size * size)
    cells = [(row, column) for row in range(size) for column in range(size)]
    queen = {cell: program.new("var", index) for index, cell in enumerate(cells)}
    board = program.new("not", program.register())
    for row in range(size):
        placements = program.register()
        for column in range(size):
            attacked = program.register()
            for other in reversed(cells):
                down, across = other[0] - row, other[1] - column
                if other != (row, column) and (down * across == 0 or abs(down) == abs(across)):
                    program.emit("or", attacked, attacked, queen[other])
            program.emit("not", attacked, attacked)
            program.emit("and", attacked, attacked, queen[row, column])
            program.emit("or", placements, placements, attacked)
        program.emit("and", board, board, placements)
    program.emit("output", board)
    return program


def multiplier(bits: int) -> Program:
    """Every bit of a product, by shifting and adding."""
    program = Program(2 * bits)
    left = [program.new("var", bit) for bit in range(bits)]
    right = [program.new("var", bits + bit) for bit in range(bits)]
    product = [program.register() for _ in range(2 * bits)]
    term, differ, carry_out = (program.register() for _ in range(3))
    for shift in range(bits):
        carry = product[shift + bits]
        for bit in range(bits):
            total = product[shift + bit]
            program.emit("and", term, left[bit], right[shift])
            program.emit("xor", differ, total, term)
            program.emit("ite", carry_out, differ, carry, term)
            program.emit("xor", total, differ, carry)
            program.emit("and", carry, carry_out, carry_out)
    program.emit("output", *product)
    return program


def grid(rows: int, columns: int) -> Program:
    """For each vertex of a grid, the sets of edges that join it to a corner, by fixpoint."""
    vertices = [(row, column) for row in range(rows) for column in range(columns)]
    edges = [
        ((row, column), other)
        for row, column in vertices
        for other in ((row, column + 1), (row + 1, column))
        if other in vertices
    ]
    program = Program(len(edges))
    present = [program.new("var", index) for index in range(len(edges))]
    reached = {vertex: program.register() for vertex in vertices}
    program.emit("not", reached[0, 0], reached[0, 0])
    false, step = program.register(), program.register()
    before = {vertex: program.register() for vertex in vertices}

    start = len(program.operations)
    for vertex in vertices:
        program.emit("or", before[vertex], reached[vertex], false)
        for edge, ends in zip(present, edges, strict=True):
            if vertex in ends:
                program.emit("and", step, edge, reached[ends[1 - ends.index(vertex)]])
                program.emit("or", reached[vertex], reached[vertex], step)
    for vertex in vertices:
        program.emit("repeat", start, before[vertex], reached[vertex])
    program.emit("output", *reached.values())
    return program


def random_cnf(variables: int, clauses: int, *, project: bool = False) -> Program:
    """Seeded clauses of three literals; `project` then quantifies every fourth variable."""
    generator = random.Random(variables)
    program = Program(variables)
    positive = [program.new("var", variable) for variable in range(variables)]
    negative = [program.new("not", literal) for literal in positive]
    formula = program.new("not", program.register())
    for _ in range(clauses):
        clause = program.register()
        for variable in generator.sample(range(variables), 3):
            program.emit("or", clause, clause, generator.choice((positive, negative))[variable])
        program.emit("and", formula, formula, clause)
    if project:
        program.emit("exists", formula, formula, *range(0, variables, 4))
    program.emit("output", formula)
    return program


WORKLOADS: dict[str, Callable[[], Program]] = {
    "queens-9": lambda: queens(9),
    "queens-11": lambda: queens(11),
    "multiplier-10": lambda: multiplier(10),
    "multiplier-12": lambda: multiplier(12),
    "grid-5x4": lambda: grid(5, 4),
    "grid-5x5": lambda: grid(5, 5),
    "cnf-40": lambda: random_cnf(40, 120),
    "cnf-40-exists": lambda: random_cnf(40, 60, project=True),
}
