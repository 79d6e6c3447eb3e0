"""Bounds and gaps on the gain, on networks where doing nothing already reaches nearly all."""

import itertools

from harness import Case

SIDE = 14
SPURS = 6


def mesh(side):
    across = [(n, n + 1) for n in range(side * side) if (n + 1) % side]
    return across + [(n, n + side) for n in range(side * (side - 1))]


class Gains(Case):
    def grid(self, side, probability, reinforced):
        """A mesh with spurs, of which the one with the number i has the weight i."""
        edges = mesh(side) + [(side + 1 + i, f"s{i}") for i in range(1, SPURS + 1)]
        self.write("net.csv", "from,to\n" + "".join(f"{a},{b}\n" for a, b in edges))
        loads = [(n, 0) for n in range(side * side)] + [(f"s{i}", i) for i in range(1, SPURS + 1)]
        self.write("nodes.csv", "id,load\n" + "".join(f"{n},{load}\n" for n, load in loads))
        return [
            *("reinforce", "net.csv", "--nodes=nodes.csv", "--weight=load"),
            *(
                f"--sources={side + 1}",
                f"--probability={probability}",
                f"--reinforced={reinforced}",
            ),
        ]

    def test_rare_failures_are_found_however_rare(self):
        for failing in (1e-3, 1e-6, 1e-12):
            result = self.json(*self.grid(SIDE, f"{1 - failing:.12f}", 1), "--budget=2")
            self.assertEqual(sorted(end for _, end in result["strategy"]), ["s5", "s6"])
            self.assertEqual(result["guarantee"], "statistical")
            self.assertAlmostEqual(result["gain"] / (11 * failing), 1, delta=0.01)
            self.assertAlmostEqual(result["loss"] / (10 * failing), 1, delta=0.05)
            low, bound = result["gain_interval"][0], result["gain_bound"]
            self.assertAlmostEqual(result["gain_gap"], 1 - low / bound)
            self.assertLessEqual(result["gain_gap"], 0.01)
            self.assertGreaterEqual(result["certain_bound"], result["bound"])

    def test_a_rare_cut_around_the_only_source_is_found(self):
        self.write("net.csv", "".join(f"{a} {b}\n" for a, b in mesh(SIDE)))
        words = ["--sources=0", "--probability=0.9999", "--reinforced=1", "--budget=1"]
        result = self.json("reinforce", "net.csv", *words, "--set=sampling.effort=0.1")
        self.assertEqual([start for start, _ in result["strategy"]], ["0"])

    def test_a_program_whose_priced_decisions_only_pay_together(self):
        self.write(
            "path.pl",
            "?::a. ?::b. 0.01::x. x :- a. 0.01::y. y :- b. fed(0). fed(1) :- fed(0), x."
            "\nfed(2) :- fed(1), y. fed(1) :- fed(2), y."
            "\nutility(fed(2), 10). utility(a, -4). utility(b, -4).",
        )
        self.assertEqual(self.json("solve", "path.pl", "--method=sampling")["strategy"], ["a", "b"])

    def test_a_program_that_raises_lines_from_a_plant_is_no_choice_of_seeds(self):
        rules = "".join(f"?::d({n}). 0.99999::old({n}). " for n in range(5))
        rules += "line(N) :- old(N). line(N) :- d(N). fed(a) :- line(0). "
        rules += "fed(b) :- between(1, 4, N), line(N). utility(fed(a), 1). utility(fed(b), 1000)."
        result = self.json(
            "solve", self.write("plant.pl", rules), "--method=sampling", "--budget=1"
        )
        self.assertEqual(result["strategy"], ["d(0)"])

    def test_a_smaller_gap_can_be_asked_for(self):
        words = [*self.grid(SIDE, 0.95, 0.99), "--budget=2"]
        self.assertLessEqual(self.json(*words, "--gap=0.002")["gain_gap"], 0.002)
        self.assertRegex(self.call(*words).stdout, r"Gap +0\.\d+% of the gain")
        self.assertIn("--gap", self.call(*words, "--gap=5", status=2).stderr)

    def test_forced_edges_count_towards_the_gain_and_its_bound(self):
        self.write("forced.csv", f"from,to\n{SIDE + 2},s1\n")
        result = self.json(*self.grid(SIDE, 0.999, 1), "--budget=2", "--force=@forced.csv")
        self.assertAlmostEqual(result["gain"], 0.007, delta=1e-4)
        self.assertAlmostEqual(result["gain_bound"], 0.007, delta=2e-4)

    def test_a_sampled_curve_never_falls(self):
        curve = self.json(*self.grid(SIDE, 0.99, 0.999), "--budget=10", "--curve")["curve"]
        self.assertEqual(len(curve), 11)
        for less, more in itertools.pairwise(curve):
            self.assertLessEqual(less["objective"], more["objective"])
        self.assertAlmostEqual(curve[1]["objective"] - curve[0]["objective"], 0.054, delta=0.005)

    def test_the_cheapest_plan_needs_few_edges(self):
        result = self.json(*self.grid(SIDE, 0.99, 1), "--at-least=20.89")
        self.assertEqual(sorted(end for _, end in result["strategy"]), ["s5", "s6"])

    def test_an_exact_search_stops_at_the_gap(self):
        words = ["reinforce", self.write("net.csv", "".join(f"{a} {b}\n" for a, b in mesh(5)))]
        words += ["--sources=0", "--probability=0.5", "--reinforced=0.9", "--budget=6"]
        best = self.json(*words)
        self.assertEqual((best["gain_bound"], best["gain_gap"]), (best["gain"], 0))
        for method in ("auto", "edges", "branch-and-bound"):
            result = self.json(*words, "--gap=0.5", "--method", method)
            self.assertEqual((result["status"], result.get("stopped")), ("feasible", None))
            self.assertLessEqual(result["gain_gap"], 0.5)
            self.assertGreaterEqual(result["gain_bound"], best["gain"])
