"""The planner's flags, `reliability` and `block`, on cases that are worked out by hand."""

import random

from harness import Case

CHAIN = "from,to,p_calm,p_storm\nplant,town,0.9,0.5\ntown,clinic,0.8,0.4\n"
STORMY = "reinforce lines.csv --sources plant --probability p_{scenario}"
WEATHER = "--scenario calm=0.75 --scenario storm=0.25"
UPGRADES = """from,to,name,cost,probability_calm,probability_storm,new
plant,town,trim,1,0.95,0.6,
plant,town,bury,3,1,1,
plant,clinic,build,2,0.9,0.9,yes
"""


class Planning(Case):
    def setUp(self):
        super().setUp()
        self.write("lines.csv", CHAIN)
        self.write("works.csv", UPGRADES)

    def plan(self, flags):
        return self.json(*f"{STORMY} {WEATHER} --upgrades works.csv {flags}".split())

    def refusal(self, words):
        done = self.call(*words.split(), status=1)
        self.assertEqual(done.stdout, "")
        return done.stderr

    def test_scenarios_mix_whole_worlds(self):
        result = self.plan("--budget 0")
        self.assertAlmostEqual(result["queries"]["clinic"], 0.75 * 0.72 + 0.25 * 0.2)
        self.write("weather.csv", "name;probability\r\ncalm;0,75\r\nstorm;25%\r\n")
        words = f"{STORMY} --scenarios weather.csv --upgrades works.csv --budget 0"
        self.assertEqual(self.json(*words.split())["objective"], result["objective"])

    def test_upgrades_and_new_edges_are_named(self):
        result = self.plan("--budget 5")
        self.assertEqual(result["strategy"], [["plant", "town"], ["plant", "clinic"]])
        self.assertEqual(result["upgrades"], ["bury", "build"])
        self.assertAlmostEqual(result["loss"], 0.75 * 0.02 + 0.25 * 0.06)
        self.assertEqual(
            self.plan("--budget 3 --force plant-town/trim")["upgrades"], ["trim", "build"]
        )

    def test_a_saved_plan_with_nodes_and_upgrades_scores_the_same(self):
        nodes = "--node-probability 0.9 --node-reinforced 0.99"
        for name in ("plan.csv", "plan.json"):
            self.call(
                *f"{STORMY} {WEATHER} --upgrades works.csv {nodes} --budget 4 -o {name}".split()
            )
            best, again = self.plan(f"{nodes} --budget 4"), self.plan(f"{nodes} --strategy {name}")
            self.assertIn("plant", best["strategy"])
            self.assertEqual(
                (again["strategy"], again["upgrades"]), (best["strategy"], best["upgrades"])
            )
            self.assertAlmostEqual(again["objective"], best["objective"])

    def test_importance_has_chosen_and_unchosen_items(self):
        ranked = self.plan("--budget 1 --importance")["importance"]
        self.assertEqual([each["chosen"] for each in ranked], [False, False, True])
        self.assertAlmostEqual(ranked[2]["effect"], 0.75 * 0.05 * 1.8 + 0.25 * 0.1 * 1.4)

    def test_a_requirement_that_cannot_hold_says_by_how_much(self):
        result = self.plan("--budget 3 --require clinic 0.999")
        self.assertEqual(result["status"], "infeasible")
        self.assertRegex(result["reason"], r"require clinic can reach only 0\.963 .* 0\.036 short")

    def test_the_worst_worlds_do_not_hide_that_a_requirement_is_out_of_reach(self):
        words = "--budget 3 --cvar 0.5 --require clinic 0.96300001"
        self.assertEqual(self.plan(words)["status"], "infeasible")

    def test_samples_meet_a_requirement_of_1_just_where_that_is_possible(self):
        met = 0
        for seed in range(16):
            draw = random.Random(seed)
            rows = [
                f"{draw.randrange(node)},{node},{draw.choice([1, 0.5, 0.999999])}"
                for node in range(1, 6)
            ]
            self.write("tree.csv", "\n".join(["from,to,p", *rows]))
            task = ["spread", "reinforce --sources 0 --reinforced 1"][seed % 2]
            words = f"{task} tree.csv --budget 1 --require 4,5 1".split()
            words += [draw.choice(["--directed", "--undirected"]), "--set=sampling.effort=0.1"]
            is_possible = self.json(*words)["status"] == "optimal"
            found = self.json(*words, "--method=sampling", status=None)
            self.assertEqual(found["status"] in ("feasible", "optimal"), is_possible, seed)
            met += is_possible
        self.assertGreater(met, 1)

    def test_a_misspelt_scenario_of_an_upgrade_is_not_passed_over(self):
        self.write(
            "works.csv", "from,to,name,cost,probability,probability_strom\nplant,town,x,1,1,0.7"
        )
        words = f"{STORMY} {WEATHER} --upgrades works.csv --budget 1"
        self.assertRegex(self.refusal(words), "works.csv:1:.*'probability_strom' is that of no")

    def test_requirements_that_exclude_each_other_are_named(self):
        result = self.plan("--budget 3 --require clinic 0.9 --require town 1")
        self.assertIn("in the plan that does most for all requirements", result["reason"])

    def test_a_report_claims_no_more_than_was_proved(self):
        self.plan("--budget 3 --require clinic 0.9 --forbid plant-town/bury --report plan.html")
        self.assertIn(
            "no allowed plan that meets the requirements does better", self.read("plan.html")
        )

    def test_the_worst_worlds_may_want_another_plan(self):
        self.write("star.csv", "from,to,p\nplant,big,0.99\nplant,small,0.5\n")
        self.write("loads.csv", "id,mw\nplant,0\nbig,10\nsmall,1\n")
        words = "reinforce star.csv --nodes loads.csv --weight mw --sources plant"
        words += " --reinforced 1 --budget 1"
        self.assertEqual(self.json(*words.split())["strategy"], [["plant", "small"]])
        worst = self.json(*words.split(), "--cvar", "0.01")
        self.assertEqual(worst["strategy"], [["plant", "big"]])
        self.assertAlmostEqual(worst["objective"], 10)

    def test_reliability_keeps_the_digits_of_a_rare_loss(self):
        self.write("ring.txt", "a b\nb c\nc a\n")
        result = self.json("reliability", "ring.txt", "--probability", "0.99999")
        self.assertAlmostEqual(result["loss"] / (3e-10 - 2e-15), 1, delta=1e-12)
        two = self.json("reliability", "ring.txt", "--probability", "0.5", "--terminals", "a,b")
        self.assertEqual(two["objective"], 0.625)

    def test_block_never_removes_a_source(self):
        words = ["block", "lines.csv", "--probability=p_calm", "--sources=plant", "--budget=1"]
        result = self.json(*words)
        self.assertEqual((result["strategy"], result["objective"]), (["town"], 1))
        self.assertAlmostEqual(result["gain"], 0.9 + 0.72)
        self.assertNotIn("loss", result)
        self.assertEqual(self.json(*words, "--remove", "edges")["strategy"], [["plant", "town"]])

    def test_bad_scenarios_are_located(self):
        words = f"{STORMY} --reinforced 1 --budget 1 --scenarios weather.csv"
        for table, expected in (
            ("calm,0.7\nstorm,0.2\n", r"weather.csv:3:.*add up to 0\.9, not 1"),
            ("calm,0.5\ncalm,0.5\n", "weather.csv:3:.*second scenario"),
            ("calm,often\n", "weather.csv:2:.*no number"),
            ("calm,0.5\nice,0.5\n", "lines.csv.*p_ice"),
        ):
            self.write("weather.csv", "name,probability\n" + table)
            self.assertRegex(self.refusal(words), expected)

    def test_bad_upgrades_are_located(self):
        for table, expected in (
            (
                UPGRADES.replace(",yes", ","),
                "works.csv:4:.*no edge in service from 'plant' to 'clinic'",
            ),
            (UPGRADES.replace("plant,town,bury", "plant,tower,bury"), "works.csv:3:.*tower"),
            (UPGRADES.replace("bury", "trim"), "works.csv:3:.*listed again"),
            (UPGRADES.replace("0.95", "95"), "works.csv:2:.*probability_calm"),
            (UPGRADES.replace(",3,", ",-3,"), "works.csv:3:.*cost"),
            (
                UPGRADES.replace(",new", ",new,forced")
                .replace(",\n", ",,yes\n")
                .replace("0.9,yes", "0.9,yes,no"),
                "works.csv.*forced",
            ),
            (UPGRADES.replace("_storm", "_gale"), "works.csv:1:.*probability_storm"),
        ):
            self.write("works.csv", table)
            self.assertRegex(
                self.refusal(f"{STORMY} {WEATHER} --upgrades works.csv --budget 1"), expected
            )
