"""Whole models give the solutions and optima that stock Gecode gives."""

import itertools
from random import Random

from driver import EXAMPLES, OURS, STOCK, Case, call, literal

TABLES = [["--table", name] for name in ("auto", "gecode", "gac4r", "mdd4r")]
COSTS = [["--cost", name] for name in ("auto", "bounds", "intersection")]


def clue(line):
    runs = [len(list(run)) for filled, run in itertools.groupby(line) if filled]
    return runs + [0] * (len(line) - len(runs))


class Models(Case):
    def expect_stock_solutions(self, files, settings):
        expected = sorted(self.solutions(*STOCK, *files))
        self.assertGreater(len(expected), 1)
        for flags in settings:
            self.assertEqual(sorted(self.solutions(*OURS, *flags, *files)), expected, flags)

    def test_nonogram(self):
        random = Random(1)
        grid = [[random.random() < 0.3 for _ in range(10)] for _ in range(9)]
        columns = [clue(line) for line in zip(*grid, strict=True)]
        data = f"rows = {literal([clue(line) for line in grid])}; columns = {literal(columns)};"
        self.expect_stock_solutions(
            [EXAMPLES / "nonogram.mzn", self.write(data, "data.dzn")],
            [["--regular", name] for name in ("auto", "gecode", "mdd4r")],
        )

    def test_crossword(self):
        self.expect_stock_solutions(
            [EXAMPLES / "crossword.mzn", EXAMPLES / "crossword.dzn"], TABLES
        )

    def test_rostering(self):
        files = [EXAMPLES / "rostering.mzn", EXAMPLES / "rostering.dzn"]
        expected = self.solutions(*STOCK, *files)
        self.assertGreater(len(expected), 1)
        for flags in COSTS:
            self.assertEqual(self.solutions(*OURS, *flags, *files), expected, flags)
        every = files[0].read_text().replace("minimize sum(cost)", "satisfy")
        data = "nurses = 2; needed = [| 1, 0, 0 | 0, 1, 0 | 0, 1, 1 | 0, 0, 1 | 1, 0, 0 |];"
        self.expect_stock_solutions([self.write(every), self.write(data, "data.dzn")], COSTS)

    def test_random_tables(self):
        for seed in range(3):
            random = Random(seed)
            text = 'include "table.mzn"; array[1..9] of var -1..3: x;\n'
            for _ in range(6):
                rows = [[random.randint(-1, 2) for _ in range(4)] for _ in range(100)]
                scope = [f"x[{at}]" for at in random.choices(range(1, 10), k=4)]
                text += f"constraint {call('table', scope, rows)};\n"
            self.expect_stock_solutions([self.write(text + "solve satisfy;")], TABLES)
            model = self.write(text + 'solve maximize sum(x); output ["\\(sum(x))"];')
            self.assertEqual(self.solutions(*OURS, model)[-1], self.solutions(*STOCK, model)[-1])

    def test_a_table_that_compresses_well(self):
        rows = [row for row in itertools.product(range(4), repeat=7) if sum(row) % 3 == 0]
        model = self.write(f"""include "table.mzn"; array[1..7] of var 0..3: x;
            constraint {call("table", "x", rows)} /\\ sum(x) < 5; solve satisfy;""")
        self.expect_stock_solutions([model], TABLES[:1])
