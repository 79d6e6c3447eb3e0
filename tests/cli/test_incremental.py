import json

from harness import Case

FAMILIES = ["messages", "tell-your-friends", "friends-and-smokers"]
MONOTONE = ["dfs", "incremental", "lazy-incremental"]


class WorkedExamples(Case):
    def test_the_umbrella_alone_is_worth_43(self):
        for words in (["--method", "exhaustive"], ["--set", "diagram=sdd"], []):
            result = self.json("solve", "examples/umbrella.pl", *words)
            self.assertEqual((result["status"], result["strategy"]), ("optimal", ["umbrella"]))
            self.assertAlmostEqual(result["objective"], 43, places=12)

    def test_mr_darcy_likes_jane(self):
        for vtree in ("decomposition", "balanced", "right-linear"):
            words = ["--set", "diagram=sdd", "--set", f"sdd.vtree={vtree}"]
            queries = self.json("infer", "examples/likes.pl", *words)["queries"]
            self.assertAlmostEqual(queries["likes(mrdarcy,jane)"], 0.47271424, places=14)

    def test_each_method_reports_the_budget_and_the_constraints(self):
        for method in ["thresholds", "exhaustive", *MONOTONE]:
            result = self.json("solve", "examples/messages.pl", "--method", method, "--budget", "3")
            self.assertEqual((result["method"], result["status"]), (method, "optimal"))
            self.assertAlmostEqual(result["objective"], 1 - 0.6 * (1 - 0.5 * 0.7), places=12)
            values = [round(each["value"], 12) for each in result["constraints"]]
            self.assertEqual(values, [3, 0.5])


class Refusals(Case):
    def refusal(self, *words, status=1):
        return self.json(*words, status=status)["error"]

    def test_negated_decisions_are_refused_with_the_line(self):
        for method in MONOTONE:
            error = self.refusal("solve", "examples/umbrella.pl", "--method", method)
            self.assertIn("the negation of broken_umbrella", error["message"])
            self.assertGreater(error["line"], 10)

    def test_evidence_and_lists_are_refused_where_nothing_is_compiled_whole(self):
        self.write("seen.pl", "?::d. 0.5::a. 0.5::b. c :- a; b. q :- d, a. evidence(c). query(q).")
        for method in MONOTONE[1:]:
            error = self.refusal("solve", "seen.pl", "--method", method)
            self.assertIn("takes no evidence", error["message"])
            error = self.refusal("solve", "examples/messages.pl", "--all", "--method", method)
            self.assertIn("cannot list", error["message"])
        self.assertAlmostEqual(self.json("solve", "seen.pl", "--method", "dfs")["objective"], 2 / 3)

    def test_too_large_a_diagram_names_the_option(self):
        words = ["--set", "diagram=sdd", "--set", "sdd.max-size=2"]
        error = self.refusal("solve", "examples/messages.pl", *words, status=3)
        self.assertIn("sdd.max-size", error["message"])

    def test_impossible_recipes_are_usage_errors(self):
        for flag, value in [
            ("--size", "7"),
            ("--size", "6"),
            ("--size", "1000000"),
            ("--threshold", "1.5"),
            ("--constraints", "4294967295"),
            ("--setting", "best"),
        ]:
            self.assertIn(flag, self.call("generate", "messages", flag, value, status=2).stderr)


class Generate(Case):
    def test_the_seed_decides_the_problem(self):
        for family in FAMILIES:
            texts = [self.call("generate", family, "--seed", seed).stdout for seed in "112"]
            self.assertEqual(texts[0], texts[1])
            self.assertNotEqual(texts[0], texts[2])

    def test_the_size_counts_the_decisions(self):
        for family in FAMILIES:
            words = ["--size", "12", "--setting", "maxSet", "--threshold", "1"]
            text = self.call("generate", family, *words).stdout
            self.assertEqual(self.json("solve", "-", stdin=text)["objective"], 12)

    def test_the_least_size_that_is_offered_works(self):
        for family in FAMILIES:
            refusal = self.call("generate", family, "--size", "0", status=2).stderr
            least = refusal.partition(" from ")[2].split()[0]
            for seed in range(10):
                text = self.call("generate", family, "--size", least, "--seed", str(seed)).stdout
                self.assertIn("#maximize", text)

    def test_auto_keeps_the_strategy_of_its_lazy_turn(self):
        words = ["--size", "300", "--threshold", "0.35", "--seed", "2", "-o", "big.pl"]
        self.call("generate", "friends-and-smokers", *words)
        result = self.json("solve", "big.pl", "--time-limit", "1")
        self.assertIn(result["status"], ("feasible", "optimal"))
        self.assertGreaterEqual(result["bound"], result["objective"])
        self.assertTrue(all(each["met"] for each in result["constraints"]))

    def test_auto_proves_seventy_friendships(self):
        for seed in range(1, 11):
            words = ["--size", "70", "--threshold", "0.35", "--seed", str(seed), "-o", "big.pl"]
            self.call("generate", "friends-and-smokers", *words)
            result = self.json("solve", "big.pl")
            self.assertEqual(result["status"], "optimal")
            self.write("plan.json", json.dumps(result))
            again = self.json("evaluate", "big.pl", "--strategy", "plan.json")
            self.assertLessEqual(again["constraints"][0]["value"], 0.35 * (1 + 1e-9))
