import itertools
import operator
import os
import pickle
import random
import resource
from collections import Counter

import oddsmith
import pandas as pd
from oddsmith.mdd import Mdd

from support import Case


class Diagrams(Case):
    def test_they_behave_as_sets(self):
        universe = list(itertools.product(["a", "b", "10", "9"], [-1, 0, 7], ["x", "<y>"]))
        for seed in range(60):
            rng = random.Random(seed)
            a, b = (set(rng.sample(universe, rng.choice([0, 1, 3, 12]))) for _ in range(2))
            first, second = Mdd(a, arity=3), Mdd(b, arity=3)
            for operation in (operator.and_, operator.or_, operator.sub, operator.xor):
                made, wanted = operation(first, second), operation(a, b)
                self.assertCountEqual(made, wanted, seed)
                self.assertEqual(made.count(), len(wanted))
                self.assertEqual({row for row in universe if row in made}, wanted)
            self.assertEqual((first <= second, first == second), (a <= b, a == b))
            self.assertLessEqual(a, set(first.relax(1)))

    def test_the_builders_agree(self):
        wanted = [row for row in itertools.product([0, 1], repeat=10) if sum(row) % 3 == 0]
        moves = [(rest, bit, (rest + bit) % 3) for rest in range(3) for bit in (0, 1)]
        self.assertEqual(list(Mdd.from_automaton(10, moves, 0, [0])), wanted)
        summed = Mdd.from_states([[0, 1]] * 10, 0, lambda s, _, x: s + x, lambda s: s % 3 == 0)
        self.assertEqual(summed, Mdd(wanted))
        self.assertEqual(summed.cheapest(lambda at, bit: -at * bit), ((0, *[1] * 9), -45))
        self.assertEqual(Mdd.product(*[range(10)] * 5000).count(), 10**5000)
        with self.assertRaises(ZeroDivisionError):
            Mdd.from_states([[0]], 0, lambda *_: 1 // 0)

    def test_files_pass_between_python_and_the_command_line(self):
        menus = Mdd(pd.read_csv("examples/mdd/menus.csv"))
        menus.save("menus.mdd")
        self.assertEqual(self.json("mdd", "info", "menus.mdd")["tuples"], str(menus.count()))
        self.call("mdd", "build", "--table", "examples/mdd/menus.csv", "-o", "built.mdd")
        self.assertEqual(list(Mdd.load("built.mdd")), list(menus))
        self.assertRaises(oddsmith.InputError, Mdd.load, "examples/grid.pl")

    def test_saving_replaces_a_diagram_but_not_a_table(self):
        table = Mdd.read_csv(self.write("rows", "1,2\n3,4\n"))
        self.assertRaisesRegex(oddsmith.UsageError, "no diagram", table.save, "rows")
        Mdd([(5, 6)]).save("rows.mdd")
        Mdd.read_csv("rows").save("rows.mdd")
        self.assertEqual(list(Mdd.load("rows.mdd")), [(1, 2), (3, 4)])

    def test_a_full_disk_leaves_the_earlier_file_and_no_other(self):
        Mdd([(1, 2)]).save("kept.mdd")
        files = sorted(os.listdir())
        usual = resource.getrlimit(resource.RLIMIT_FSIZE)
        resource.setrlimit(resource.RLIMIT_FSIZE, (10, usual[1]))
        try:
            with self.assertRaisesRegex(oddsmith.InputError, "cannot write"):
                Mdd([(3, 4)]).save("kept.mdd")
        finally:
            resource.setrlimit(resource.RLIMIT_FSIZE, usual)
        self.assertEqual((list(Mdd.load("kept.mdd")), sorted(os.listdir())), ([(1, 2)], files))

    def test_samples_follow_the_weights(self):
        drawn = Mdd([("a", "a"), ("a", "b"), ("b", "b")]).sample(7000, weights={"a": 2, "b": 1})
        for row, expected in ((("a", "a"), 4000), (("a", "b"), 2000), (("b", "b"), 1000)):
            self.assertAlmostEqual(Counter(drawn)[row], expected, delta=200)

    def test_wrong_rows_are_refused(self):
        for rows in ([], [(1,), (1, 2)], [(1,), ("a",)], [(0.5,)], [(2**40,)]):
            self.assertRaises(oddsmith.UsageError, Mdd, rows)
        self.assertRaises(oddsmith.Error, operator.or_, Mdd([(1,)]), Mdd([(1, 2)]))
        for column in (["a", None], [1, None]):
            frame = pd.DataFrame({"x": column}, index=[10, 20])
            self.assertRaisesRegex(oddsmith.UsageError, "labelled 20 .* 'x'", Mdd, frame)

    def test_a_number_is_not_its_text(self):
        number, text = Mdd([(1,)]), Mdd([("1",)])
        self.assertNotEqual(number, text)
        self.assertEqual((list(number & text), list(number - text)), ([], [(1,)]))
        self.assertEqual(list((text - text) | number), [(1,)])
        self.assertRaises(oddsmith.UsageError, operator.or_, number, text)

    def test_they_can_be_pickled(self):
        for rows in ([(1, "1"), (2, "a b")], [(1, "1")], []):
            self.assertEqual(list(pickle.loads(pickle.dumps(Mdd(rows, arity=2)))), rows)

    def test_only_a_seed_repeats_a_draw(self):
        bits = Mdd.product(*[[0, 1]] * 100)
        self.assertNotEqual(bits.sample(1), bits.sample(1))
        self.assertEqual(bits.sample(1, seed=0), bits.sample(1, seed=0))
