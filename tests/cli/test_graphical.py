import gzip
import itertools
import json
import math
import random
import unittest
from collections import Counter

from graphical import MODELS, Model, bayesian, flags, markov, observe, seeds
from harness import Case


class Posteriors(Case):
    def check(self, model, evidence, files):
        worlds = model.worlds(evidence)
        total = sum(worlds.values())
        for words in files:
            if total == 0:
                self.assertRegex(self.call("infer", *words, status=1).stderr, "evidence|no world")
                continue
            found = self.json("infer", *words)
            self.assertAlmostEqual(found["log10_evidence"], math.log10(total), 10)
            for each, size in enumerate(model.sizes):
                for state in range(size):
                    mass = sum(p for world, p in worlds.items() if world[each] == state)
                    chance = found["queries"].get(f"v({each},{state})", 0)
                    chance = found["queries"].get(f"{each}={state}", chance)
                    self.assertAlmostEqual(chance, mass / total, delta=1e-11 * mass / total)

    def test_a_bayesian_network_agrees_with_enumeration_in_every_form(self):
        for seed in seeds(120):
            rng = random.Random(seed)
            model = bayesian(rng)
            evidence = observe(rng, model)
            seen = "".join(f"evidence(v({each},{state})).\n" for each, state in evidence.items())
            files = [[self.write("m.pl", model.program() + seen + "query(v(_,_)).")]]
            for form in ("bif", "bifxml", "uai"):
                files.append([self.write(f"m.{form}", getattr(model, form)()), *flags(evidence)])
            files.append([*files[-1], "--set=diagram=search"])
            with self.subTest(seed=seed):
                self.check(model, evidence, files)

    def test_so_does_a_markov_network(self):
        for seed in seeds(200):
            rng = random.Random(seed)
            model = markov(rng)
            evidence = observe(rng, model)
            pairs = " ".join(f"{each} {state}" for each, state in evidence.items())
            self.write("m.evid", f"{len(evidence)} {pairs}")
            with self.subTest(seed=seed):
                self.check(
                    model, evidence, [[self.write("m.uai", model.uai()), "--evidence=@m.evid"]]
                )

    def test_evidence_below_the_range_of_a_double_keeps_its_digits(self):
        count = 400
        model = Model([2] * (count + 1), [([0], [0.5, 0.5])])
        for each in range(1, count + 1):
            low, high = (0.001, 0.002) if each % 2 or each == count else (0.002, 0.001)
            model.tables.append(([0, each], [low, 1 - low, high, 1 - high]))
        seen = flags(dict.fromkeys(range(1, count + 1), 0))
        found = self.json("infer", self.write("m.uai", model.uai()), "--query=0", *seen)
        self.assertAlmostEqual(found["queries"]["0=1"], 0.8, 12)
        self.assertAlmostEqual(found["log10_evidence"], -1200 + math.log10(2**199 * 2.5), 9)

    def test_one_that_is_too_wide_gets_bounds(self):
        rng, count = random.Random(0), 130
        model = Model([2] * count)
        for own in range(count):
            parents = rng.sample(range(own), min(own, 6))
            chances = [rng.choice([0.2, 0.7]) for _ in model.cases(parents)]
            model.tables.append(([*parents, own], [x for p in chances for x in (p, 1 - p)]))
        words = "infer", self.write("m.uai", model.uai())
        found = self.json(*words, "--time-limit=2")
        self.assertEqual(found["guarantee"], "statistical")
        for name, exact in self.json(*words, "--query=20")["queries"].items():
            low, high = found["bounds"][name]
            self.assertTrue(low - 1e-12 <= exact <= high + 1e-12)
        self.assertEqual(len(self.json("sample", words[1], "-N", "5")["samples"][4]), count)
        self.assertLess(max(high - low for low, high in found["bounds"].values()), 0.2)

    def test_a_wide_markov_network_gets_tight_bounds_and_samples(self):
        """In this full graph, the bonds depend only on the sum of the units that are 1."""
        count, bond = 40, 1.00001
        model = Model([2] * count, is_bayesian=False)
        for one, other in itertools.combinations(range(count), 2):
            model.tables.append(([one, other], [1, 1, 1, bond ** (2 * (one + 1) * (other + 1))]))
        sums = Counter({0: 1})
        for own in range(1, count):
            if own != 20:
                sums += {at + own + 1: x / bond ** ((own + 1) ** 2) for at, x in sums.items()}
        off = sum(x * bond ** (at**2) for at, x in sums.items())
        on = sum(x * bond ** ((at + 21) ** 2 - 21**2) for at, x in sums.items())
        exact = on / (on + off)
        words = self.write("m.uai", model.uai()), "--evidence=0=0", "--query=20", "--seed=0"
        small = "--set=circuit.max-products=1000", "--set=sampling.effort=0.02"
        found = self.json("infer", *words, *small)
        low, high = found["bounds"]["20=1"]
        self.assertTrue(exact - 0.05 < low < exact < high < exact + 0.05, found)
        drawn = self.json("sample", *words, "-N", "2000", "--estimate")
        self.assertAlmostEqual(drawn["estimates"]["20=1"], exact, delta=0.04)

    def test_each_run_draws_anew_unless_it_has_a_seed(self):
        words = "sample", self.write("m.pl", "0.5::a. query(a)."), "-N", "200"
        self.assertNotEqual(self.json(*words), self.json(*words))
        self.assertEqual(self.json(*words, "--seed", "0"), self.json(*words, "-s", "0"))

    def test_samples_pass_a_chi_squared_test(self):
        statistic = freedom = 0
        for seed in range(30):
            rng = random.Random(seed)
            model = (bayesian if seed % 2 else markov)(rng, 4)
            evidence = observe(rng, model)
            worlds = model.worlds(evidence)
            if not (total := sum(worlds.values())):
                continue
            words = self.write("m.uai", model.uai()), *flags(evidence), f"--seed={seed}"
            drawn = self.json("sample", *words, "-N", "2000")["samples"]
            seen = Counter(tuple(int(name[-1]) for name in world) for world in drawn)
            self.assertTrue(all(worlds[world] > 0 for world in seen))
            for world, weight in worlds.items():
                if (expected := 2000 * weight / total) >= 5:
                    statistic += (seen[world] - expected) ** 2 / expected
                    freedom += 1 - weight / total
        self.assertGreater(freedom, 60)
        self.assertAlmostEqual(statistic, freedom, delta=4 * math.sqrt(2 * freedom))

    @unittest.skipUnless(MODELS.exists(), "the public models are absent")
    def test_public_networks_have_their_peers_values(self):
        for row in json.loads((MODELS / "expected.json").read_text()):
            if row["task"] != "infer" or "evidence_probability" not in row:
                continue
            path = str(MODELS / row["file"])
            seen = flags(row.get("evidence", {})) or [f"--evidence=@{path[:-6]}evid"]
            found = self.json("infer", path, *seen)
            ratio = found["evidence_probability"] / row["evidence_probability"]
            self.assertAlmostEqual(ratio, 1, delta=1e-4, msg=path)
            for name, chance in row.get("queries", {}).items():
                self.assertAlmostEqual(found["queries"][name], chance, delta=1e-4, msg=path)


class Files(Case):
    model = Model([2, 2], [([0], [0.25, 0.75]), ([0, 1], [0.5, 0.5, 0.125, 0.875])])

    def test_however_they_were_saved(self):
        for form in ("bif", "bifxml", "uai"):
            text = getattr(self.model, form)()
            clean = self.json("infer", self.write(f"m.{form}", text))
            for name, content in [
                (f"m.{form.upper()}", text.replace("\n", "\r\n").encode("utf-8-sig")),
                (f"m.{form}", text.replace("\n", "\r").encode("utf-16")),
                (f"m.{form}.gz", gzip.compress(text.strip().encode())),
            ]:
                self.assertEqual(self.json("infer", self.write(name, content)), clean, name)

    def test_a_fault_is_named_with_its_line(self):
        for form, old, new, message in [
            ("bif", "0.125", "0.5", "12:1: .*'1' given '0=1' add up to 1.375"),
            ("bif", "0.125, ", "", "14:1: .*expected 2 probabilities"),
            ("bif", " (1) 0.125, 0.875;\n", "", "12:1: .*lacks a row"),
            ("bif", "(1) 0.125", "(7) 0.125", "14:1: .*a state of '0'"),
            ("bif", "| 0", "| 9", "12:1: .*no variable '9'"),
            ("bif", "0.25", "-0.25", "10:1: .*'-0.25'"),
            ("bif", "0.875;\n}", "0.875;", ".*is it whole"),
            ("bifxml", "0.125 ", "", "6:1: .*needs 4 numbers, but has 3"),
            ("bifxml", "</FOR><TABLE>0.25", "</FOR><GIVEN>1</GIVEN><TABLE>1 0 0.25", ".*cycle"),
            ("bifxml", "</NETWORK>", "", "7:1: .*not well-formed"),
            ("uai", "4 0.5", "3 0.5", "8:1: .*needs 4 entries"),
            ("uai", "2 0 1", "2 0 5", "6:1: .*a variable"),
            ("uai", "0.875", "nan", "8:1: .*'nan'"),
            ("uai", "2 2\n", "2 2000000000\n", "3:1: .*below"),
        ]:
            text = getattr(self.model, form)()
            self.assertIn(old, text)
            done = self.call("infer", self.write(f"m.{form}", text.replace(old, new)), status=1)
            self.assertRegex(done.stderr, f"^m.{form}:{message}")

    def test_a_question_must_fit_the_network(self):
        path = self.write("m.bif", self.model.bif())
        for words, message in [
            (["--evidence=0=2"], "the states of '0' are '0', '1'"),
            (["--query=5"], "no such variable"),
            (["--evidence=0=0", "--evidence=0=1"], "keep one"),
        ]:
            self.assertIn(message, self.call("infer", path, *words, status=2).stderr)
