"""Seeded MiniZinc models, for against_gecode.py."""

import itertools
import re
from collections.abc import Iterable, Sequence
from random import Random

from process import DATA, ROOT

Edge = tuple[int, int, int, int]  # From, value, cost and to.


def matrix(rows: Iterable[Sequence[object]]) -> str:
    return "[|" + "|".join(",".join(map(str, row)) for row in rows) + "|]"


def example(name: str) -> str:
    return (ROOT / "examples" / "minizinc" / f"{name}.mzn").read_text()


def with_compact_table(text: str) -> str:
    """Debian's stock Gecode decomposes `table`, and has its propagator under an older name."""
    return text.replace('"table.mzn"', '"table_int.mzn"').replace("table(", "table_int(")


def nonogram(size: int) -> str:
    random = Random(1)
    grid = [[random.random() < 0.4 for _ in range(size)] for _ in range(size)]

    def clue(line: Sequence[bool]) -> list[int]:
        runs = [len(list(run)) for filled, run in itertools.groupby(line) if filled]
        return runs + [0] * (size - len(runs))

    rows, columns = matrix(map(clue, grid)), matrix(map(clue, zip(*grid, strict=True)))
    return example("nonogram") + f"rows = {rows}; columns = {columns};"


def crossword(height: int, width: int) -> str:
    books = "".join(path.read_text() for path in sorted((DATA / "data" / "text").glob("*-0.txt")))
    words = sorted(set(re.findall("[A-Z]+", books.upper())))
    across, down = (matrix(w for w in words if len(w) == size) for size in (width, height))
    return example("crossword") + f"across = {across}; down = {down};"


def rostering(nurses: int, days: int) -> str:
    random = Random(1)
    needed = [random.sample([1, 1, 0], 3) for _ in range(days)]
    return example("rostering") + f"nurses = {nurses}; needed = {matrix(needed)};"


def scattered(
    include: str, data: str, call: str, arity: int, values: int, size: int, count: int
) -> str:
    """`count` constraints on random scopes among `size` variables."""
    random = Random(2)
    scopes = [random.sample(range(1, size + 1), arity) for _ in range(count)]
    cost = "cost[c]" in call
    return f"""include "{include}.mzn"; {data}
        array[int, int] of int: scopes = {matrix(scopes)};
        array[1..{size}] of var 1..{values}: x;
        array[1..{count}] of var 0..{20 * arity if cost else 0}: cost;
        constraint forall(c in 1..{count})(
          let {{ array[int] of var int: y = [x[i] | i in row(scopes, c)] }} in {call});
        solve :: int_search(x, first_fail, indomain_min)
          {"minimize sum(cost)" if cost else "satisfy"};
        output ["\\(x) \\(sum(cost))"];"""


def random_tables(arity: int, values: int, rows: int, size: int, count: int) -> str:
    random = Random(1)
    table = matrix([random.randint(1, values) for _ in range(arity)] for _ in range(rows))
    return scattered("table", f"any: t = {table};", "table(y, t)", arity, values, size, count)


def automaton(
    states: int,
    values: int,
    density: float,
    arity: int,
    size: int,
    count: int,
    *,
    costs: bool = False,
) -> str:
    random = Random(1)
    moves = matrix(
        [random.randint(1, states) if random.random() < density else 0 for _ in range(values)]
        for _ in range(states)
    )
    prices = matrix([random.randint(0, 9) for _ in range(values)] for _ in range(states))
    name, more = ("cost_regular", ", prices, cost[c]") if costs else ("regular", "")
    call = f"{name}(y, {states}, {values}, d, 1, 1..{states}{more})"
    return scattered(
        name, f"any: d = {moves}; any: prices = {prices};", call, arity, values, size, count
    )


class Layers:
    """A random diagram, which can be written in any of MiniZinc's forms."""

    def __init__(self, arity: int, width: int, values: int, degree: int, size: int, count: int):
        random = Random(1)
        self.shape = (arity, values, size, count)
        self.level = [1]
        self.edges: list[Edge] = []
        nodes = [1]
        for depth in range(1, arity + 1):
            below: dict[int, int] = {}
            for node in nodes:
                for value in random.sample(range(1, values + 1), values if depth == 1 else degree):
                    target = below.setdefault(
                        random.randrange(width), len(self.level) + len(below) + 1
                    )
                    self.edges.append(
                        (node, value, random.randint(0, 9), target if depth < arity else 0)
                    )
            nodes = list(below.values()) if depth < arity else []
            self.level += [depth + 1] * len(nodes)

    def mdd(self, name: str = "mdd") -> str:
        source, value, cost, target = map(list, zip(*self.edges, strict=True))
        data = f"""any: level = {self.level}; any: from = {source}; any: to = {target};
            any: label = [{{v}} | v in {value}]; any: price = {cost};"""
        rest = "price, to, cost[c]" if "cost" in name else "to"
        call = f"{name}(y, {len(self.level)}, level, {len(source)}, from, label, {rest})"
        return scattered(name, data, call, *self.shape)

    def regular(self) -> str:
        last, values = len(self.level) + 1, self.shape[1]
        moves = [[0] * values for _ in range(last)]
        for source, value, _, target in self.edges:
            moves[source - 1][value - 1] = target or last
        call = f"regular(y, {last}, {values}, d, 1, {{{last}}})"
        return scattered("regular", f"any: d = {matrix(moves)};", call, *self.shape)

    def table(self) -> str:
        endings: dict[int, list[tuple[int, ...]]] = {0: [()]}
        for source, value, _, target in reversed(self.edges):
            endings.setdefault(source, []).extend((value, *rest) for rest in endings[target])
        return scattered("table", f"any: t = {matrix(endings[1])};", "table(y, t)", *self.shape)
