"""Plans, reports and limits of the network commands, and the fallback of wide programs."""

import csv
import io
import json
import random
from html.parser import HTMLParser

from harness import Case

GRID = ["reinforce", "examples/network-lines.csv", "--nodes", "examples/network-towns.csv"]
GRID += ["--sources", "typ=plant", "--weight", "households", "--probability", "0.6"]
GRID += ["--reinforced", "0.95"]
FRIENDS = ["spread", "examples/network-friends.csv"]


def tangle(nodes, edges):
    draw = random.Random(1)
    return sorted({tuple(sorted(draw.sample(range(nodes), 2))) for _ in range(edges)})


class Page(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.elements, self.texts = [], []
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.elements.append((tag, dict(attributes)))

    def handle_data(self, text):
        self.texts.append(text)

    def count(self, classes):
        return sum(attributes.get("class") == classes for _, attributes in self.elements)


class Commands(Case):
    def wide(self, nodes=60, edges=400):
        return self.write("wide.txt", "".join(f"{a} {b}\n" for a, b in tangle(nodes, edges)))

    def test_a_file_gives_what_its_program_does(self):
        expected = self.json("solve", "examples/grid.pl")["objective"]
        self.assertAlmostEqual(self.json(*GRID, "--budget", "4")["objective"], expected)

    def test_a_plan_reads_back_from_json_and_from_a_spreadsheet(self):
        friends = ["spread", "examples/network-friends.csv", "--budget", "3"]
        for words in ([*GRID, "--cost", "km", "--budget", "12.5"], friends):
            best = self.json(*words, "--output", "plan.csv")
            self.write("plan.json", json.dumps(best))
            for plan in ("plan.csv", "plan.json"):
                scored = self.json(*words, "--strategy", plan)
                self.assertEqual(scored["strategy"], best["strategy"])
                self.assertAlmostEqual(scored["objective"], best["objective"])

    def test_edges_are_forced_and_forbidden_by_name(self):
        result = self.json(
            *GRID, "--budget=2", "--force", "upland:quarry", "--forbid", "dam-mill,km<3"
        )
        self.assertEqual(result["strategy"], [["dam", "quarry"], ["quarry", "upland"]])
        self.call(*GRID, "--budget=2", "--force", "dam-mill", "--forbid", "mill-dam", status=2)
        self.call(*GRID, "--budget=2", "--force", "dam-island", status=1)

    def test_a_repeated_list_is_a_union_and_a_repeated_table_is_refused(self):
        words = [*GRID, "--budget=2"]
        self.write("edge", "dam quarry\n")
        self.write("node", "island\n")
        for flag, first, second, both in [
            ("--forbid", "dam-mill", "@edge", "dam-mill,dam-quarry"),
            ("--force", "upland:quarry", "market-orchard", "upland:quarry,market-orchard"),
            ("--targets", "@node", "upland", "island,upland"),
            ("--sources", "island", "upland", "island,upland"),
        ]:
            with self.subTest(flag=flag):
                twice = self.json(*words, flag, first, flag, second)["objective"]
                self.assertEqual(twice, self.json(*words, flag, both)["objective"])
                self.assertNotEqual(twice, self.json(*words, flag, second)["objective"])
        self.call(*words, "--forbid=@edge", "--forbid=dam-mill", "-o", "edge", status=2)
        for flag in ("--nodes", "--edges", "--strategy", "--cost", "--weight"):
            self.assertIn("only once", self.call(*words, flag, "a", flag, "b", status=2).stderr)

    def test_the_extension_sets_the_format_of_the_output(self):
        words = [*GRID, "--budget=2"]
        for name in ("p.json", "p.tsv"):
            self.call(*words, "-o", name)
            scored = self.json(*words, "--strategy", name)
            self.assertEqual(scored["strategy"], self.json(*words)["strategy"])
        self.assertTrue(self.read("p.tsv").startswith("from\tto\t"))
        self.assertIn(".csv", self.call(*words, "-o", "p.xlsx", status=2).stderr)
        self.assertIn("same file", self.call(*words, "-o", "r", "--report=./r", status=2).stderr)

    def test_a_value_out_of_reach_leaves_no_plan_and_says_the_most(self):
        self.assertIn("(the plan's cost)", self.call(*FRIENDS, "--at-least=6").stdout)
        self.write("plan.csv", "node,cost\nash,1\n")
        result = self.json(*FRIENDS, "--at-least=20", "-o", "plan.csv")
        self.assertEqual(self.read("plan.csv"), "node,cost\n")
        self.assertEqual(result["reason"], "the most that can be reached is 9")
        self.assertIn(
            "budget is 5.804", self.json(*FRIENDS, "--at-least=6", "--budget=2")["reason"]
        )

    def test_refusals_are_in_the_terms_of_the_command(self):
        words = [*FRIENDS, "--budget=2", "--probability=weighted-cascade"]
        self.assertIn("both ways", self.call(*words, "--method=clusters", status=1).stderr)
        for option in ("branch.heuristic=degree", "diagram=network"):
            method = "scmd-full" if "branch" in option else "branch-and-bound"
            refusal = self.call(*words, "--model=lt", "--method", method, "--set", option, status=2)
            self.assertIn("under --model lt", refusal.stderr)

    def test_an_output_never_replaces_an_input(self):
        self.call(*GRID, "--budget=1", "-o", "examples/network-towns.csv", status=2)
        self.assertTrue(self.read("examples/network-towns.csv").startswith("id,typ"))

    def test_names_stay_text_in_the_report_and_the_spreadsheet(self):
        names = ['<script>alert("x")</script>', "=1+2", "a & b, é"]
        rows = io.StringIO()
        csv.writer(rows).writerows([("from", "to"), names[:2], names[1:]])
        words = [
            "spread",
            self.write("<b>.csv", rows.getvalue()),
            "--probability=0.5",
            "--budget=3",
        ]
        self.assertEqual(self.json(*words, "--report", "r.html", "-o", "p.csv")["strategy"], names)
        page = Page(self.read("r.html"))
        self.assertFalse({"script", "b"} & {tag for tag, _ in page.elements})
        self.assertFalse([found for _, found in page.elements if {"src", "href"} & found.keys()])
        self.assertLessEqual({*names, "Greedy", "By degree"}, set(page.texts))
        written = [row[0] for row in csv.reader(self.read("p.csv").splitlines())]
        self.assertEqual(written[1:], [names[0], "'=1+2", names[2]])
        self.assertEqual(self.json(*words, "--strategy", "p.csv")["strategy"], names)

    def test_the_report_draws_by_coordinates(self):
        self.call(*GRID, "--budget=4", "--report", "r.html")
        page = Page(self.read("r.html"))
        self.assertEqual(
            (page.count("edge chosen"), page.count("edge"), page.count("node")), (4, 16, 16)
        )
        places = [
            float(found["cx"]) for _, found in page.elements if "fill" in found and "cx" in found
        ]
        west = next(
            float(f["x"]) + float(f["width"]) / 2 for tag, f in page.elements if tag == "rect"
        )
        across = sorted(round(14 * (x - west) / (max(places) - west), 1) for x in places)
        self.assertEqual(across, sorted(2 * [2, 4, 6, 6.5, 9, 9, 14]))  # Before and after.

    def test_the_report_of_a_large_network_shows_the_plan(self):
        words = ["spread", self.wide(5000, 20000), "--probability=0.05", "--budget=3"]
        self.call(*words, "--set", "sampling.effort=0.1", "--report", "r.html")
        self.assertEqual(Page(self.read("r.html")).count("node chosen"), 3)
        self.assertLess(len(self.read("r.html")), 500_000)

    def test_samples_rule_out_no_value_within_rounding(self):
        lines = self.write("lines.csv", "from,to,p\na,b,0.5\n")
        words = f"spread {lines} --method sampling --at-least 2.0000000000000004"
        self.assertEqual(self.json(*words.split(), status=3)["status"], "unknown")

    def test_a_diagram_that_does_not_fit_is_not_replaced_by_samples(self):
        words = "spread examples/network-friends.csv --budget 2 --set diagram=factors"
        self.assertIn("diagram=factors", self.call(*words.split(), status=1).stderr)

    def test_a_node_without_a_row_of_weights_may_be_misspelt(self):
        self.write("lines.csv", "from,to,p\na,b,0.5\nA,b,0.5\n")
        self.write("towns.csv", "id,w\na,1\nb,2\n")
        words = "spread lines.csv --nodes towns.csv --weight w --budget 1"
        self.assertIn("spell its name alike", self.call(*words.split(), status=1).stderr)

    def test_a_fine_curve_takes_longer_steps_and_prints_only_its_rises(self):
        lines = self.write("lines.csv", "from,to,p,km\na,b,0.5,1.01\nb,c,0.5,8\n")
        words = f"reinforce {lines} --sources a --reinforced 1 --cost km --budget 9.01 --curve"
        budgets = [point["budget"] for point in self.json(*words.split())["curve"]]
        self.assertEqual((len(budgets), budgets[1]), (182, 0.05))
        table = self.call(*words.split()).stdout.partition("Best value by budget")[2]
        self.assertEqual(table.split(), ["0", "0.75", "1.05", "1.5", "9.01", "2"])

    def test_a_wide_network_is_sampled(self):
        common = [self.wide(), "--probability=0.1", "--budget=3", "--set", "sampling.effort=0.05"]
        for words in (
            ["spread"],
            ["spread", "--model", "lt", "--probability=weighted-cascade"],
            ["reinforce", "--sources=0", "--reinforced=0.9"],
            ["sparsify", "--pairs", self.write("pairs", "0 1\n"), "--probability=0.9"],
        ):
            result = self.json(words[0], *common, *words[1:], "--curve")
            self.assertEqual((result["status"], result["guarantee"]), ("feasible", "statistical"))
            low, high = result["interval"]
            self.assertTrue(0 < low <= result["objective"] <= min(high, result["bound"]), result)
            self.assertEqual([point["budget"] for point in result["curve"]], [0, 1, 2, 3])

    def test_a_wide_program_is_sampled_like_its_file(self):
        facts = "".join(f"0.1::e({a},{b}).\n" for a, b in tangle(60, 400))
        rules = """?::seed(X) :- between(0, 59, X).
            on(X) :- seed(X).
            on(X) :- (e(X,Y) ; e(Y,X)), on(Y).
            #maximize { on(X) => 1 :- between(0, 59, X). }"""
        program = self.json(
            "solve", self.write("wide.pl", facts + rules), "--budget=3", "--time-limit=3"
        )
        self.assertEqual((program["method"], len(program["strategy"])), ("sampling", 3))
        file = self.json("spread", self.wide(), "--probability=0.1", "--budget=3")
        self.assertAlmostEqual(
            program["objective"], file["objective"], delta=0.03 * file["objective"]
        )

    def test_a_limit_leaves_a_plan_and_a_bound(self):
        words = ["reinforce", self.wide(), "--sources=0", "--probability=0.1", "--reinforced=0.9"]
        words += ["--budget=5", "--set", "sampling.effort=1000"]
        result = self.json(*words, "--time-limit=0.5")
        self.assertEqual(result["stopped"], "time limit")
        self.assertLessEqual(result["objective"], result["bound"])
