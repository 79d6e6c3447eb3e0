"""Whole models give the solutions and optima that stock Gecode gives."""

import itertools
import re
from random import Random

from driver import DECOMPOSED, EXAMPLES, OURS, STOCK, Case, call, literal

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

    def statistic(self, name, *words):
        done = self.minizinc(*OURS, "-s", *words)
        return int(re.search(rf"%%%mzn-stat: {name}=(\d+)", done.stdout)[1])

    def test_each_kind_of_table_goes_to_its_propagator(self):
        random = Random(2)
        for propagator, rows in [
            ("gecode", [random.choices(range(30), k=3) for _ in range(900)]),
            ("gac4r", [random.choices(range(900), k=3) for _ in range(900)]),
            ("mdd4r", list(itertools.product(range(20), repeat=3))),
        ]:
            model = self.write(f"""include "table.mzn"; array[1..3] of var 0..900: x;
                constraint {call("table", "x", rows)} /\\ x[1] + x[2] < x[3]; solve satisfy;""")
            self.assertEqual(self.statistic(f"{propagator}Tables", model), 1, propagator)
            self.assertEqual(self.statistic("gecodeTables", "--table", "gecode", model), 1)
            self.expect_stock_solutions([model], TABLES[:1])

    def test_the_search_for_optional_tasks_does_not_grow_with_the_unit_of_time(self):
        for demand, room in [("at", 1), ("2 * at", 3), ("1 + 4 * at", 9)]:
            model = self.write(f"""include "cumulative.mzn"; int: unit;
                array[1..5] of int: d = [unit * v | v in [7, 4, 6, 3, 5]];
                array[1..5] of var 0..25 * unit: s; array[1..5] of var 1..2: bay;
                var 0..25 * unit: end;
                constraint forall(b in 1..2)(cumulative(s, d,
                    [let {{ var 0..1: at = bool2int(v = b) }} in {demand} | v in bay], {room}));
                constraint forall(i in 1..5)(s[i] + d[i] <= end);
                solve :: int_search(bay ++ s ++ [end], input_order, indomain_min) minimize end;
                output ["\\(end div unit)"];""")
            few, many = (
                self.statistic("nodes", "--node", 100_000, "-D", f"unit={n}", model)
                for n in (1, 40)
            )
            self.assertLess(many, min(2 * few, 100_000), demand)
            best = self.solutions(*DECOMPOSED, "-D", "unit=1", model)[-1]
            self.assertEqual(self.solutions(*OURS, "-D", "unit=40", model)[-1], best)

    def test_random_demands_have_the_solutions_of_their_definition(self):
        for seed in range(12):
            random = Random(seed)
            lengths = random.choices(range(1, 4), k=4)
            demands = [set(random.sample(range(5), random.randint(1, 2))) for _ in lengths]
            room = random.randint(2, 5)
            model = self.write(f"""include "cumulative.mzn";
                array[1..4] of var 0..3: s; array[1..4] of var 0..4: r;
                constraint forall(i in 1..4)(r[i] in {literal(demands)}[i]);
                constraint {call("cumulative", "s", lengths, "r", room)};
                solve satisfy; output ["\\(s ++ r)"];""")
            expected = [
                f"{[*starts, *uses]}\n"
                for starts in itertools.product(range(4), repeat=4)
                for uses in itertools.product(*demands)
                if all(
                    sum(uses[i] for i in range(4) if 0 <= now - starts[i] < lengths[i]) <= room
                    for now in starts
                )
            ]
            self.assertCountEqual(self.solutions(*OURS, model), expected, seed)

    def test_no_example_and_no_library_gets_a_warning(self):
        everything = 'include "globals.mzn"; include "oddsmith.mzn"; var 1..2: x; solve satisfy;'
        for model in [self.write(everything), *EXAMPLES.glob("*.mzn")]:
            data = [path for path in [model.with_suffix(".dzn")] if path.exists()]
            data += ["-D", "share=0.5"] if model.stem == "storm" else []
            done = self.minizinc(*OURS, model, *data)
            self.assertEqual((done.returncode, done.stderr), (0, ""), model.name)
