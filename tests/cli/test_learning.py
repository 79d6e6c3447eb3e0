import itertools
import math
import random

from harness import Case

PROGRAM = """
t(_)::storm.
t(_)::low; t(_)::middle; t(_)::high.
t(_)::worn(X) :- between(1, 2, X).
t(_)::out :- storm, \\+low.
0.7::out :- worn(1), worn(2).
"""
TRUTH = {"storm": 0.3, "low": 0.5, "middle": 0.3, "high": 0.2, "worn(X)": 0.4, "out": 0.8}


def worlds(chances):
    def of(holds, chance):
        return chance if holds else 1 - chance

    levels = ("low", "middle", "high")
    for level, storm, first, second, out in itertools.product(levels, *[(False, True)] * 4):
        safe = (1 - chances["out"] * (storm and level != "low")) * (1 - 0.7 * (first and second))
        weight = chances[level] * of(storm, chances["storm"]) * of(not out, safe)
        weight *= of(first, chances["worn(X)"]) * of(second, chances["worn(X)"])
        atoms = {"storm": storm, "worn(1)": first, "worn(2)": second, "out": out}
        yield atoms | {each: each == level for each in levels}, weight


def examples(count):
    rng = random.Random(1)
    cases, weights = zip(*worlds(TRUTH), strict=True)
    return [
        {atom: holds for atom, holds in world.items() if rng.random() < 0.6}
        for world in rng.choices(cases, weights, k=count)
    ]


def likelihood(chances, seen):
    table = list(worlds(chances))
    return sum(math.log(sum(p for w, p in table if each.items() <= w.items())) for each in seen)


class Learning(Case):
    def learn(self, seen, *words):
        cases = ["".join(f"evidence({a}, {str(v).lower()}).\n" for a, v in e.items()) for e in seen]
        files = self.write("m.pl", PROGRAM), self.write("e.txt", "---\n".join(cases))
        return self.json("lfi", *files, *words)

    def test_known_parameters_are_recovered_from_partial_examples(self):
        found = self.learn(examples(20_000))["parameters"]
        self.assertEqual(found.keys(), TRUTH.keys())
        for name, chance in TRUTH.items():
            self.assertAlmostEqual(found[name], chance, delta=0.025, msg=name)

    def test_the_likelihood_is_that_of_enumeration_and_a_maximum(self):
        seen = examples(300)
        found = self.learn(seen)
        best = found["parameters"]
        self.assertAlmostEqual(found["log_likelihood"], likelihood(best, seen), 8)
        for name, step in itertools.product(best, (-0.002, 0.002)):
            moved = best | {name: best[name] + step}
            if name in ("low", "middle", "high"):
                moved |= {each: moved[each] / (1 + step) for each in ("low", "middle", "high")}
            if 0 <= moved[name] <= 1:
                self.assertLess(likelihood(moved, seen), found["log_likelihood"])

    def test_the_learned_program_runs(self):
        found = self.learn(examples(100), "-O", "learned.pl")["parameters"]
        asked = self.write("asked.pl", self.read("learned.pl") + "query(worn(2)). query(high).")
        chances = self.json("infer", asked)["queries"]
        self.assertAlmostEqual(chances["worn(2)"], found["worn(X)"])
        self.assertAlmostEqual(chances["high"], found["high"])

    def test_the_learned_program_keeps_negations_and_unseen_keys(self):
        text = "a. t(0.5)::\\+a. p(1). p(2). t(0.4,X)::b(X) :- p(X). query(a). query(b(_))."
        seen = "evidence(a). evidence(b(1)).\n" + "---\nevidence(a, false). evidence(b(1)).\n" * 3
        self.call("lfi", self.write("m.pl", text), self.write("e.txt", seen), "-O", "learned.pl")
        found = self.json("infer", "learned.pl")["queries"]
        self.assertEqual(
            {k: round(p, 9) for k, p in found.items()}, {"a": 0.25, "b(1)": 1, "b(2)": 0.4}
        )

    def test_an_example_may_start_on_the_line_of_dashes(self):
        examples = self.write("e.txt", "evidence(a).\n--- evidence(\\+a).\n--- night 3\n")
        found = self.json("lfi", self.write("m.pl", "t(_)::a."), examples)
        self.assertAlmostEqual(found["parameters"]["a"], 0.5)

    def test_faults_have_their_place(self):
        model = self.write("m.pl", PROGRAM + "query(out).")
        for text, message in [
            ("evidence(storm).\n---\nstorm.", "e.txt:3:1: .*only facts such as"),
            ("evidence(low).\nevidence(high).", "e.txt:1:1: .*no example can happen"),
            ("evidence(strom).", "e.txt:1:.*strom"),
        ]:
            self.assertRegex(
                self.call("lfi", model, self.write("e.txt", text), status=1).stderr, message
            )
        self.assertIn("lfi", self.call("infer", model, status=1).stderr)
