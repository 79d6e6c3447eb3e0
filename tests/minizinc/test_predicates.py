"""The predicates of oddsmith.mzn, against enumeration."""

import itertools
import json
import math
from random import Random

from driver import OURS, Case, Diagram, call

WORDS = list(itertools.product(range(4), repeat=3))
CHANCE = {0: 0.125, 1: 0.5, 2: 0.25, 3: 0.125}
CHANCES = call("array1d", "0..3", list(CHANCE.values()))


def reached(weights, sources, links):
    """The expected weight. A link is its chance and the steps that it allows."""
    total = 0
    for world in itertools.product([False, True], repeat=len(links)):
        odds, steps = 1, []
        for exists, (chance, own) in zip(world, links, strict=True):
            odds *= chance if exists else 1 - chance
            steps += own if exists else []
        seen = set(sources)
        for _ in weights:
            seen |= {to for at, to in steps if at in seen}
        total += odds * sum(weights[node - 1] for node in seen)
    return total


class Predicates(Case):
    def expect(self, constraint, expected, *flags):
        """`expected` holds pairs of x and n, or x alone if n is free."""
        with_n = ", n)" in constraint or ", n," in constraint
        model = self.write(f"""include "oddsmith.mzn";
            array[1..3] of var 0..3: x; var 0..{9 if with_n else 0}: n;
            constraint {constraint}; solve satisfy; output ["\\(x ++ [n])"];""")
        found = [json.loads(text) for text in self.solutions(*OURS, *flags, model)]
        self.assertTrue(expected)
        self.assertCountEqual(
            [(tuple(row[:3]), row[3]) if with_n else tuple(row[:3]) for row in found], expected
        )

    def test_soft_constraints(self):
        def near(rows):
            gaps = {x: min(sum(map(int.__ne__, x, row)) for row in rows) for x in WORDS}
            return [(x, n) for x in WORDS for n in range(gaps[x], 10)]

        diagram = Diagram(Random(0), 3)
        expected = near([x for x, _ in diagram.paths()])
        for method in ("auto", "shortest-path", "cost", "intersection"):
            self.expect(
                call("soft_mdd", "x", *diagram.arguments(), "n"), expected, "--soft", method
            )
        beyond = "soft_mdd(x, 3, [1, 2, 3], 3, [1, 2, 3], [{1}, 7..9, {2}], [2, 3, 0], n)"
        self.expect(beyond, near([(1, 7, 2)]))
        rows = [(1, 2, 1), (2, 1, 2)]
        self.expect(call("soft_table", "x", rows, "n"), near(rows))
        self.expect("soft_regular(x, 3, 2, [|2,3|0,3|2,0|], 1, 2..3, n)", near(rows))

    def test_costs_of_an_ambiguous_diagram(self):
        diagram = Diagram(Random(1), 3, deterministic=False)
        expected = [(x, cost) for x, cost in diagram.paths() if cost < 10]
        self.expect(call("cost_mdd_nondet", "x", *diagram.arguments(costs=True), "n"), expected)

    def test_probabilities(self):
        diagram = Diagram(Random(2), 3)
        paths = {x for x, _ in diagram.paths()}
        likely = [x for x in WORDS if 1 / 128 <= math.prod(map(CHANCE.get, x)) <= 1 / 32]
        self.expect(
            call("mdd_probability", "x", *diagram.arguments(), CHANCES, 1 / 128, 1 / 32),
            paths.intersection(likely),
        )
        self.expect(call("pmf", "x", CHANCES, "n", 1 / 128, 1 / 32), [(x, sum(x)) for x in likely])
        start, moves = (
            [0.5, 0.25, 0.25],
            [[0.75, 0.25, 0.0], [0.25, 0.25, 0.5], [0.5, 0.125, 0.375]],
        )
        self.expect(
            call("mdd_markov", "x", *diagram.arguments(), start, moves, 1 / 64, 1 / 16),
            [
                (a, b, c)
                for a, b, c in paths
                if 1 / 64 <= start[a - 1] * moves[a - 1][b - 1] * moves[b - 1][c - 1] <= 1 / 16
            ],
        )

    def test_dispersion_and_sums(self):
        expected = [(x, sum((value - 2) ** 2 for value in x)) for x in WORDS if sum(x) == 6]
        for method in ("bounds", "intersection"):
            self.expect("dispersion(x, 2, 2, n)", expected, "--cost", method)
        self.expect(
            "term_sum(x, array2d(1..3, 0..2, [i * v * v - v | i in 1..3, v in 0..2]), 3, 7)",
            [
                x
                for x in WORDS
                if max(x) < 3 and 3 <= sum(i * v * v - v for i, v in enumerate(x, 1)) <= 7
            ],
        )

    def test_a_value_without_a_chance_is_no_solution(self):
        every = [3, [1, 2, 3], 3, [1, 2, 3], ["0..3"] * 3, [2, 3, 0]]
        known = [x for x in WORDS if set(x) <= {1, 2}]
        half = [0.5, 0.5]
        self.expect(call("mdd_probability", "x", *every, half, 0.0, 0.5), known)
        self.expect(call("mdd_markov", "x", *every, half, [half, half], 0.0, 0.5), known)
        self.expect(call("pmf", "x", half, "n", 0.0, 0.5), [(x, sum(x)) for x in known])

    def test_constraints_too_large_for_a_diagram_are_still_exact(self):
        def solve(text):
            model = self.write(f'include "oddsmith.mzn"; var int: n; output ["\\(n)"]; {text}')
            return [int(n) for n in self.solutions(*OURS, model)]

        chain = """array[1..22] of var 1..1: x; constraint cost_mdd_nondet(x, 22, [i | i in 1..22],
            44, [i | i in 1..22, k in 0..1], [{1} | e in 1..44],
            [k * pow(2, 23 - i) | i in 1..22, k in 0..1],
            [(i + 1) mod 23 | i in 1..22, k in 0..1], n);"""
        self.assertCountEqual(
            solve(chain + "constraint n mod 999999 = 7;"), range(1000006, 2**23, 1999998)
        )
        squares = """array[1..4] of var 0..400: x; constraint x[1] = x[2] /\\ x[3] = x[4];
            constraint n = 1000 * x[1] + x[3];
            constraint term_sum(x, array2d(1..4, 0..400, [v * v | i in 1..4, v in 0..400]),
              200000, 200100);"""
        pairs = itertools.product(range(401), repeat=2)
        self.assertCountEqual(
            solve(squares), [1000 * a + b for a, b in pairs if 100000 <= a * a + b * b <= 100050]
        )

    def test_allen_gives_table_14_2_of_the_thesis(self):
        model = self.write(r"""include "oddsmith.mzn";
            array[1..3] of var 1..2: x; constraint x[3] = 2;
            var set of 1..3: positions; var set of 1..2: events; var 0..9: total;
            constraint allen(x, [1, 2], total,
              [{allen_during, allen_starts, allen_finishes, allen_equals}], [2], [5],
              [positions], [events]);
            solve satisfy;
            output ["\(x) \([i | i in fix(positions)]) \([e | e in fix(events)]) \(total)"];""")
        expected = ["[1, 1, 2] [3] [2] 4\n", "[1, 2, 2] [3] [2] 5\n"]
        expected += ["[2, 1, 2] [2, 3] [1, 2] 5\n", "[2, 2, 2] [2] [2] 6\n"]
        for name in ("diagram", "scheduling"):
            self.assertCountEqual(self.solutions(*OURS, "--allen", name, model), expected)

    def check_network(self, expression, size, value_of):
        """Every strategy's value, and the optima under a side constraint and under a floor."""
        values = {d: value_of(d) for d in itertools.product([0, 1], repeat=size)}
        head = f"""include "oddsmith.mzn"; array[1..{size}] of var bool: d;
            var float: value = {expression}; output ["[\\([1 * v | v in d]), \\(value)]"];"""

        def solve(tail):
            found = map(json.loads, self.solutions(*OURS, self.write(head + tail)))
            return [(tuple(d), value) for d, value in found]

        found = solve("solve satisfy;")
        self.assertCountEqual([d for d, _ in found], values)
        for d, value in found:
            self.assertAlmostEqual(value, values[d])
        allowed = [values[d] for d in values if sum(d) == 2 and d[0] <= d[1]]
        side = "constraint sum(d) = 2 /\\ (d[1] -> d[2]);"
        self.assertAlmostEqual(solve(side + "solve maximize value;")[-1][1], max(allowed))
        self.assertAlmostEqual(solve(side + "solve minimize value;")[-1][1], min(allowed))
        best, value = solve("solve maximize value - 0.3 * sum(d);")[-1]
        self.assertAlmostEqual(
            value - 0.3 * sum(best), max(values[d] - 0.3 * sum(d) for d in values)
        )
        floor = 0.9 * max(values.values())
        self.assertEqual(
            sum(solve(f"constraint value >= {floor}; solve minimize sum(d);")[-1][0]),
            min(sum(d) for d in values if values[d] >= floor),
        )

    def test_networks(self):
        for seed in range(3):
            with self.subTest(seed):
                self.check_random_network(Random(seed))

    def check_random_network(self, random):
        weights = [random.choice([0.0, 1.0, 2.5]) for _ in range(4)] + [1.0]
        edges = [(random.randint(1, 5), random.randint(1, 5)) for _ in range(6)]
        chances = [random.choice([0.0, 0.3, 0.55, 0.8, 1.0]) for _ in edges]
        raised = [max(chance, 0.9) for chance in chances]
        ends = list(zip(*edges, strict=True))
        one_way = [(chance, [edge]) for chance, edge in zip(chances, edges, strict=True)]
        self.check_network(
            call("expected_spread", "d", weights, *ends, chances),
            5,
            lambda d: reached(weights, list(itertools.compress(range(1, 6), d)), one_way),
        )
        self.check_network(
            call("expected_supply", "d", weights, {2, 5}, *ends, chances, raised),
            6,
            lambda d: reached(
                weights,
                {2, 5},
                [((raised if d[e] else chances)[e], [edges[e], edges[e][::-1]]) for e in range(6)],
            ),
        )
