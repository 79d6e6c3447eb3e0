import json
import re
from decimal import Decimal

from harness import Case

TWO = "?::a. ?::b. 0.5::win :- a. 0.25::win :- b. query(win).\n"


class Solve(Case):
    def test_a_forgotten_command_is_suggested(self):
        self.assertIn(
            "oddsmith solve", self.call(self.write("d.pl", "?::a. utility(a, 1).")).stderr
        )
        self.assertIn("`spread`", self.call("examples/network-friends.csv", status=1).stderr)

    def test_json_has_the_documented_fields(self):
        result = self.json("solve", "-", "--budget", "1", stdin=TWO)
        stats = result.pop("stats")
        self.assertLessEqual({"seconds", "nodes", "diagram_nodes"}, stats.keys())
        self.assertTrue(result.pop("reason"))
        budget = {"name": "budget", "value": 1, "lower": None, "upper": 1, "met": True}
        self.assertEqual(
            result,
            {
                "status": "optimal",
                "guarantee": "exact",
                "objective": 0.5,
                "bound": 0.5,
                "gap": 0,
                "strategy": ["a"],
                "queries": {"win": 0.5},
                "constraints": [budget],
                "method": "sources",
            },
        )

    def test_budget_replaces_the_first_line_and_holds_beside_constraints(self):
        self.assertEqual(self.json("solve", "-", stdin="0\n" + TWO)["strategy"], [])
        wider = self.json("solve", "-", "--budget", "2", stdin="0\n" + TWO)
        self.assertEqual(wider["objective"], 0.625)
        both = self.json("solve", "-", "--budget", "1", stdin=TWO + "{ a => 1. } 0.")
        self.assertEqual(both["strategy"], ["b"])

    def test_infeasible_is_an_answer(self):
        result = self.json("solve", "-", stdin=TWO + "0.7 { win => 1. }.")
        self.assertEqual((result["status"], result["objective"]), ("infeasible", None))

    def test_all_lists_the_feasible_strategies(self):
        result = self.json("solve", "-", "--all", stdin=TWO + "0.5 { win => 1. }.")
        self.assertEqual((sorted(result["solutions"]), result["count"]), ([["a"], ["a", "b"]], 2))

    def test_all_says_when_its_list_is_cut(self):
        result = self.json("solve", "-", "--all", "--set", "all.max-atoms=4", stdin=TWO)
        self.assertEqual((result["status"], result["stopped"]), ("feasible", "list limit"))
        self.assertLess(result["count"], 4)

    def test_a_name_stays_text(self):
        text = "?::'a\"\\\\\x1b[2J'. 0.5::w :- 'a\"\\\\\x1b[2J'. query(w)."
        self.assertNotIn("\x1b", self.call("solve", "-", stdin=text).stdout)
        plan = self.write("plan.json", self.call("solve", "-", "--json", stdin=text).stdout)
        self.assertEqual(
            self.json("evaluate", "-", "--strategy", plan, stdin=text)["objective"], 0.5
        )
        dot = self.call("export", "-", "--format", "dot", stdin=text).stdout
        self.assertNotIn('"', re.sub(r'label="(\\.|[^"\\])*"', "", dot))


class Evaluate(Case):
    def test_takes_json_or_lines(self):
        solved = self.json("solve", "examples/grid.pl")
        lines = "% the plan\n\n" + "".join(f" {atom}. % yes\r\n" for atom in solved["strategy"])
        for content in (json.dumps(solved, indent=2), json.dumps(solved["strategy"]), lines):
            plan = self.write("plan", content)
            result = self.json("evaluate", "examples/grid.pl", "--strategy", plan)
            self.assertEqual(result["status"], "feasible")
            self.assertEqual(result["queries"], solved["queries"])

    def test_reports_a_broken_constraint(self):
        result = self.json(
            "evaluate", self.write("m.pl", "1\n" + TWO), "--strategy", "-", stdin="a\nb"
        )
        self.assertEqual((result["status"], result["objective"]), ("infeasible", 0.625))
        self.assertFalse(result["constraints"][0]["met"])


class ProbLog(Case):
    def test_infer_has_problogs_layout(self):
        model = self.write("m.pl", "0.3::a(9). 1/3::a(10). query(a(_)).")
        wanted = "a(10):\t0.33333333\n a(9):\t0.3       \n"
        self.assertEqual(self.call("infer", model).stdout, wanted)
        self.assertEqual(self.call("-k", "sdd", model, "--timeout", "0").stdout, wanted)
        self.assertEqual(self.call(model, model).stdout, 2 * f"Results for m.pl:\n{wanted}")
        facts = self.call(model, "--format", "prolog").stdout
        self.assertEqual(facts.splitlines()[1], "problog_result(a(9), 0.3).")
        self.assertEqual(self.call("infer", "-", stdin="a.").stdout, "\n")

    def test_files_combine_into_one_program(self):
        files = self.write("a.pl", "0.3::a."), self.write("b.pl", "query(a).")
        self.assertEqual(self.json("--combine", *files)["queries"], {"a": 0.3})

    def test_one_bad_file_does_not_stop_the_others(self):
        done = self.call("missing.pl", self.write("a.pl", "0.3::a. query(a)."), status=1)
        self.assertIn("a:\t0.3", done.stdout)

    def test_a_tiny_probability_is_printed(self):
        text = "1e-400::a. query(a)."
        self.assertEqual(self.call("infer", "-", stdin=text).stdout, "a:\t1e-400    \n")
        result = json.loads(
            self.call("infer", "-", "--json", stdin=text).stdout, parse_float=Decimal
        )
        self.assertAlmostEqual(result["queries"]["a"] / Decimal("1e-400"), 1, places=14)

    def test_dt_has_problogs_layout(self):
        text = "?::a. ?::bb. ?::unused. utility(a, 3). utility(bb, -1)."
        self.assertEqual(self.call("dt", "-", stdin=text).stdout, " a:\t1 \nbb:\t0 \nSCORE: 3.0\n")

    def test_ground_loads_again(self):
        self.call("ground", "examples/alarm.pl", "-o", "ground.pl")
        self.assertEqual(self.call("ground.pl").stdout, self.call("examples/alarm.pl").stdout)

    def test_dot_draws_each_node_with_two_arrows(self):
        dot = self.call("export", "-", "--format", "dot", stdin=TWO).stdout
        self.assertEqual((dot.count("shape=box"), dot.count("dashed"), dot.count("->")), (2, 4, 9))


class Files(Case):
    def test_a_file_as_editors_save_it_gives_the_same_result(self):
        text = "1\n?::a('Zürich €'). ?::b. % café\n0.5::w :- a(_).\n0.2::w :- b.\nquery(w).\n"
        saved = [text.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "cp1252")]
        saved += [text.replace("\n", end).encode() for end in ("\r\n", "\r")]
        for content in saved:
            result = self.json("solve", self.write("m.pl", content))
            self.assertEqual(result["strategy"], ["a('Zürich €')"], content)

    def test_a_failure_leaves_an_earlier_output_whole(self):
        self.write("out.txt", "earlier")
        self.call("infer", "-", "-o", "out.txt", stdin="query(oops).", status=1)
        self.assertEqual(self.read("out.txt"), "earlier")
        self.call("infer", "-", "-o", "out.txt", stdin="a. query(a).")
        self.assertEqual(self.read("out.txt"), "a:\t1         \n")
        self.assertEqual({path.name for path in self.folder.iterdir()}, {"examples", "out.txt"})
        self.call("examples/alarm.pl", "-o", "no/such/folder", status=1)
