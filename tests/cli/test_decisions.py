"""Most probable assignments and influence diagrams, against enumeration."""

import itertools
import json
import math
import random
import unittest
from collections import Counter
from dataclasses import dataclass, field

from graphical import MODELS, SCALE, Model, bayesian, distribution, flags, markov, observe, seeds
from harness import Case


@dataclass
class Diagram(Model):
    kinds: list = field(default_factory=list)

    def kind(self, variable):
        return self.kinds[variable]

    def of_kind(self, kind):
        return [table for table in self.tables if self.kinds[table[0][-1]] == kind]

    def slots(self):
        return [(s[-1], case) for s, _ in self.of_kind("decision") for case in self.cases(s[:-1])]

    def outcomes(self):
        """For each world: the slots and values that it needs, its chance and its utility."""
        found = []
        for world in self.cases(range(len(self.sizes))):
            chance = math.prod(self.entry(*table, world) for table in self.of_kind("nature"))
            utility = sum(self.entry(*table, world) for table in self.of_kind("utility"))
            needs = {
                (s[-1], tuple(world[p] for p in s[:-1])): world[s[-1]]
                for s, _ in self.of_kind("decision")
            }
            found += [(world, needs, chance, utility)] * (chance > 0)
        return found


def diagram(rng):
    while True:
        model, certainty = Diagram([]), rng.choice([0, 0, 0.5])
        for own, kind in enumerate(
            rng.choices(["nature", "decision"], [2, 1], k=7) + ["utility"] * 3
        ):
            model.sizes.append(1 if kind == "utility" else rng.choice([2, 2, 2, 2, 3]))
            model.kinds.append(kind)
            parents = rng.sample(range(min(own, 7)), min(own, rng.randint(0, 3)))
            rows = {
                "nature": [
                    distribution(rng, model.sizes[own], certainty) for _ in model.cases(parents)
                ],
                "utility": [[rng.randint(-20, 50)] for _ in model.cases(parents)],
            }.get(kind, [])
            model.tables.append(([*parents, own], [number for row in rows for number in row]))
        if 8 <= math.prod(model.sizes[own] for own, _ in model.slots()) <= 2500:
            return model


def worth(outcomes, policy, watched):
    kept = [(w, p, u) for w, needs, p, u in outcomes if needs.items() <= policy.items()]
    return sum(p * u for _, p, u in kept), [
        sum(p for w, p, _ in kept if w[v] == s) for v, s in watched
    ]


def all_worths(model, outcomes, watched):
    slots = model.slots()
    for values in itertools.product(*(range(model.sizes[own]) for own, _ in slots)):
        yield worth(outcomes, dict(zip(slots, values, strict=True)), watched)


class InfluenceDiagrams(Case):
    def policy_of(self, model, found):
        parents = {scope[-1]: scope[:-1] for scope, _ in model.of_kind("decision")}
        return {
            (own, tuple(int(rule["observed"][str(p)]) for p in parents[own])): int(rule["value"])
            for rule in found["policy"]
            for own in [int(rule["variable"])]
        }

    def test_the_best_policy_is_found_and_every_bound_holds(self):
        seen = Counter()
        for seed in seeds(150):
            rng = random.Random(seed)
            model = diagram(rng)
            watched = [(each, 0) for each in rng.sample(range(7), seed % 3)]
            outcomes = model.outcomes()
            worths = list(all_worths(model, outcomes, watched))
            floors = [
                round(rng.choice(worths)[1][i] - 0.0005, 3) % 1 + 1e-7 for i in range(len(watched))
            ]
            feasible = [
                v for v, levels in worths if all(map(float.__le__, floors, map(float, levels)))
            ]
            words = ["solve", self.write("m.bifxml", model.bifxml())]
            for (variable, state), floor in zip(watched, floors, strict=True):
                words += ["--require", f"{variable}={state}", repr(floor)]
            for more in (
                [],
                ["--set=elimination.first-entries=1"],
                ["--set=elimination.first-entries=1", "--gap=0.2"],
            ):
                with self.subTest(seed=seed, more=more):
                    found = self.json(*words, *more)
                    seen[found["status"]] += 1
                    seen["branched"] += found["stats"]["nodes"] > 1
                    if not feasible:
                        self.assertEqual(found["status"], "infeasible")
                        continue
                    value, levels = worth(outcomes, self.policy_of(model, found), watched)
                    self.assertEqual(len(found["policy"]), len(model.slots()))
                    self.assertAlmostEqual(found["objective"], value, 9)
                    for floor, level, claimed in zip(floors, levels, found["chances"], strict=True):
                        self.assertGreaterEqual(level, floor)
                        self.assertAlmostEqual(level, claimed, 11)
                    self.assertGreaterEqual(found["bound"], max(feasible) - 1e-9)
                    self.assertTrue(found["status"] == "optimal" or "--gap=0.2" in more)
        self.assertGreaterEqual(
            min(seen["branched"], seen["feasible"], seen["infeasible"]), int(8 * SCALE)
        )

    def test_no_forgetting_adds_the_arcs_of_memory(self):
        kinds = ["nature", "decision", "decision", "utility"]
        tables = [
            ([0], [0.5, 0.5]),
            ([0, 1], []),
            ([1, 2], []),
            ([0, 1, 2, 3], [1, 0, 0, 0, 0, 1, 0, 0]),
        ]
        path = self.write("m.bifxml", Diagram([2, 2, 2, 1], tables, kinds=kinds).bifxml())
        self.assertEqual(self.json("solve", path)["objective"], 0.5)
        self.assertEqual(self.json("solve", path, "--no-forgetting")["objective"], 1)
        tables[2] = ([2], [])
        self.write(path, Diagram([2, 2, 2, 1], tables, kinds=kinds).bifxml())
        self.assertIn("decided first", self.call("solve", path, "--no-forgetting", status=1).stderr)

    def test_memories_that_are_left_out_cost_nothing(self):
        fewer = 0
        for seed in seeds(150):
            model = diagram(random.Random(seed))
            decisions = [scope for scope, _ in model.of_kind("decision")]
            for before, scope in itertools.pairwise(decisions):
                scope[:-1] = sorted({*scope[:-1], before[-1]})
            found = self.json("solve", self.write("m.bifxml", model.bifxml()), "--no-forgetting")
            for before, scope in itertools.pairwise(decisions):
                scope[:-1] = sorted({*scope[:-1], *before})
            whole = self.json("solve", self.write("m.bifxml", model.bifxml()))
            self.assertAlmostEqual(found["objective"], whole["objective"], 9, seed)
            fewer += len(found["policy"]) < len(whole["policy"])
        self.assertGreaterEqual(fewer, int(30 * SCALE))

    def test_a_long_markov_process_needs_no_memory(self):
        model = Diagram([2], [([0], [0.5, 0.5])], kinds=["nature"])
        for state in range(0, 90, 3):
            model.sizes += [2, 1, 2]
            model.kinds += ["decision", "utility", "nature"]
            model.tables += [
                ([*([state - 2] if state else []), state, state + 1], []),
                ([state, state + 1, state + 2], [0, -1, 3, 2]),
                ([state, state + 1, state + 3], [0.9, 0.1, 0.4, 0.6, 0.5, 0.5, 0.1, 0.9]),
            ]
        words = "solve", self.write("m.bifxml", model.bifxml())
        found = self.json(*words, "--no-forgetting")
        self.assertAlmostEqual(found["objective"], self.json(*words)["objective"], 9)

    def test_a_misspelt_parent_is_not_passed_over(self):
        text = self.read("examples/harvest.bifxml")
        for slip in ("<GIVN>forecast</GIVN>", "forecast"):
            path = self.write("m.bifxml", text.replace("<GIVEN>forecast</GIVEN>", slip))
            self.assertRegex(self.call("solve", path, status=1).stderr, r"^m.bifxml:\d+:1: .*GIVEN")

    def test_a_fault_is_named_with_its_line(self):
        for tables, message in [
            ([([1, 0], [1, 0, 0, 1]), ([0, 1], []), ([1, 2], [0, 1])], r"[67]:1: .*cycle"),
            (
                [([0], [1, 0]), ([0, 1], []), ([1, 2], [0, 1, 2])],
                "8:1: .*needs 2 numbers, but has 3",
            ),
            ([([0], [0.5, 0.4]), ([0, 1], []), ([1, 2], [0, 1])], "6:1: .*add up to 0.9"),
            ([([0], [1, 0]), ([2, 1], []), ([0, 2], [0, 1])], "7:1: .*depends on the utility"),
        ]:
            text = Diagram([2, 2, 1], tables, kinds=["nature", "decision", "utility"]).bifxml()
            self.assertRegex(
                self.call("solve", self.write("m.bifxml", text), status=1).stderr,
                f"^m.bifxml:{message}",
            )


class Assignments(Case):
    def check(self, words, masses, read):
        if max(masses.values()) == 0:
            self.call(*words, status=1)
            return
        for entries in (64, 1):
            found = self.json(*words, f"--set=elimination.first-entries={entries}")
            self.assertEqual(found["status"], "optimal")
            best = math.log10(max(masses.values()))
            self.assertAlmostEqual(found["log10_probability"], best, 9)
            self.assertAlmostEqual(math.log10(masses[read(found["assignment"])]), best, 9)

    def test_those_of_networks_agree_with_enumeration(self):
        for seed in seeds(200):
            rng = random.Random(seed)
            model = (bayesian if seed % 3 == 0 else markov)(rng, 10)
            evidence = observe(rng, model)
            worlds = model.worlds(evidence)
            words = self.write("m.uai", model.uai()), *flags(evidence)
            for task, asked in (
                ("mpe", range(10)),
                ("map", rng.sample(range(10), rng.randint(1, 7))),
            ):
                masses = Counter()
                for world, weight in worlds.items():
                    masses[tuple(world[each] for each in asked)] += weight
                with self.subTest(seed=seed, task=task):
                    queries = [f"--query={each}" for each in asked]
                    self.check(
                        [task, *words, *queries],
                        masses,
                        lambda got, asked=asked: tuple(int(got[str(each)]) for each in asked),
                    )

    def test_a_program_is_shown_as_problog_shows_it(self):
        text = "0.3::a. 0.6::b.\n0.2::x; 0.5::y; 0.1::z :- b.\n0.7::c :- a. c :- y. evidence(c)."
        lines = self.call("mpe", self.write("m.pl", text)).stdout.splitlines()
        self.assertEqual(
            set(lines), {"\\+a", "b", "choice(2,1,y)", "choice(3,0,c)", "% Probability: 0.147"}
        )

    @unittest.skipUnless(MODELS.exists(), "the public models are absent")
    def test_public_models_have_their_peers_values(self):
        for row in json.loads((MODELS / "expected.json").read_text()):
            path = str(MODELS / row["file"])
            if row["task"] == "mpe":
                found = self.json("mpe", path, f"--evidence=@{path[:-6]}evid")
                self.assertAlmostEqual(
                    found["log10_probability"], row["log10_probability"], 6, path
                )

    @unittest.skipUnless((MODELS / "influence").exists(), "these diagrams have no public source")
    def test_saved_influence_diagrams_have_their_peers_values(self):
        for row in json.loads((MODELS / "expected.json").read_text()):
            path = str(MODELS / row["file"])
            if row["task"] == "solve" and "mdp4-10" not in path:
                self.assertAlmostEqual(
                    self.json("solve", path)["objective"] / row["value"], 1, 5, path
                )


class Programs(Case):
    def test_tangents_bound_sources_that_may_fail(self):
        stopped = 0
        for seed in range(40):
            rng = random.Random(seed)
            text = "buys(P) :- trusts(P, Q), buys(Q).\n"
            for own in range(9):
                text += (
                    f"?::told({own}). {rng.choice([0.1, 0.3, 0.6])}::buys({own}) :- told({own}).\n"
                )
                text += f"utility(buys({own}), {rng.randint(3, 7)}).\n"
                text += f"utility(told({own}), -{rng.randint(1, 3)}).\n"
            for pair in rng.sample(list(itertools.permutations(range(9), 2)), 18):
                text += f"{rng.choice([0.3, 0.7])}::trusts{pair}.\n"
            path = self.write("m.pl", text)
            best = self.json("solve", path, "--method=exhaustive")["objective"]
            self.assertAlmostEqual(
                self.json("solve", path, "--method=sources")["objective"], best, 10
            )
            early = self.json("solve", path, "--method=sources", "--gap=0.9")
            self.assertGreaterEqual(early["bound"], best - 1e-10)
            stopped += early["status"] == "feasible"
        self.assertGreater(stopped, 0)

    def test_a_long_chain_of_decisions_is_proved(self):
        text = """step(T) :- between(1, 60, T). ?::mend(T) :- step(T). 0.5::worn(1).
            0.1::worn(T) :- step(S), T is S + 1, mend(S).
            0.4::worn(T) :- step(S), T is S + 1, \\+mend(S), \\+worn(S).
            worn(T) :- step(S), T is S + 1, \\+mend(S), worn(S).
            utility(mend(T), -5) :- step(T). utility(\\+worn(T), 7) :- step(T)."""
        values = {0.5: 0}  # By the chance of being sound.
        for _ in range(60):
            mended = max(value + 7 * sound for sound, value in values.items()) - 5
            values = {0.6 * sound: value + 7 * sound for sound, value in values.items()} | {
                0.9: mended
            }
        found = self.json("solve", self.write("m.pl", text))
        self.assertEqual(found["status"], "optimal")
        self.assertAlmostEqual(found["objective"], max(values.values()), 9)
