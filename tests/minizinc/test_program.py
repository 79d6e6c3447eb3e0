"""The standard flags, the installed copy, the manual, and wrong models."""

import os
import re
import select
import signal
import subprocess
import time
from random import Random

from driver import BUILD, EXAMPLES, OURS, ROOT, Case

CROSSWORD = [EXAMPLES / "crossword.mzn", EXAMPLES / "crossword.dzn"]


class Program(Case):
    def test_standard_flags(self):
        every = sorted(self.solutions(*OURS, *CROSSWORD))
        for flags in (
            ["-p", 2, "--table", "mdd4r"],
            ["-p", 2, "--table", "gac4r"],
            ["-f", "-r", 7],
        ):
            self.assertEqual(sorted(self.solutions(*OURS, *flags, *CROSSWORD)), every, flags)
        shown = self.minizinc(*OURS, "-n", 2, "-s", *CROSSWORD).stdout
        self.assertEqual(shown.count("----------"), 2)
        self.assertIn("%%%mzn-stat: nodes=", shown)

    def test_limits_stop_a_long_search(self):
        pigeons = self.write("""array[1..20] of var 1..19: x;
            constraint forall(i, j in 1..20 where i < j)(x[i] != x[j]); solve satisfy;""")
        for flags in (["-t", 500], ["--node", 100]):
            self.assertEqual(self.minizinc(*OURS, *flags, pigeons).stdout, "=====UNKNOWN=====\n")

    def test_an_installed_copy_works_wherever_it_is_moved(self):
        install = [os.environ["CMAKE"], "--install", BUILD, "--component", "minizinc"]
        subprocess.check_output([*install, "--prefix", self.folder / "first"])
        prefix = (self.folder / "first").rename(self.folder / "second place")
        solvers = prefix / "share" / "minizinc" / "solvers"
        self.assertNotIn(str(BUILD), (solvers / "oddsmith.msc").read_text())
        for files in (CROSSWORD, [EXAMPLES / "spread.mzn"]):
            done = self.minizinc(*OURS, *files, solvers=solvers)
            self.assertIn("----------", done.stdout, done.stderr)

    def test_wrong_arguments_are_explained(self):
        diagram = "x, 2, [1, 2], 2, [1, 2], [{1}, {1}]"
        spread = "expected_spread([true, x[1] = 1], [1, 1], "
        supply = "expected_supply([x[1] = 1], [1, 1], "
        for constraint, cause in [
            ("soft_mdd(x, 1, [1], 1, [1], [{1}], [0], 1)", "edge 1 must lead one level down"),
            ("soft_mdd(x, 1, [1], 1, [1], [{1}], [7], 1)", "to[1] is 7"),
            (f"cost_mdd_nondet({diagram}, [4], [2, 0], 1)", "cost must be indexed"),
            (f"mdd_markov({diagram}, [2, 0], [1.0], [|2.0|], 0.0, 1.0)", "next[1, 1] is 2.0"),
            ("soft_regular(x, 1, 1, [|2|], 1, {1}, 1)", "d[1, 1] is 2"),
            ("soft_regular(x, 1, 1, [|1|], 1, {2}, 1)", "F is"),
            ("soft_table(x, [|1, 2, 3|], 1)", "t needs a column for each variable"),
            ("pmf(x, [0.5, 1.5], 3, 0.0, 1.0)", "chance[2] is 1.5"),
            ("dispersion(x, 1, 0, 2)", "power is 0"),
            ("allen(x, [1, 1], 2, [{allen_meets}], [3], [3], [{}], [{}])", "window 1 must end"),
            (spread + "[1], [2], [50]) > 1", "chance[1] is 50"),
            (spread + "[1], [2], [0.5, 0.5]) > 1", "chance has length 2"),
            (supply + "{1}, [1], [2], [0.5], [0.2]) > 1", "raised is below chance at edge 1"),
            (supply + "{3}, [1], [2], [0.5], [0.6]) > 1", "sources is"),
            ("soft_table(x, [|1, 1|], 0) \\/ x[1] = 2", "cannot be reified"),
            ("dispersion(x, 1, 2, 0) <-> x[1] = 2", "cannot be reified"),
        ]:
            done = self.minizinc(
                *OURS,
                self.write(f"""include "oddsmith.mzn"; array[1..2] of var 1..2: x;
                    constraint {constraint}; solve satisfy;"""),
            )
            self.assertNotEqual(done.returncode, 0, constraint)
            self.assertRegex(done.stderr, f"{constraint.split('(')[0]}:? {re.escape(cause)}")
            if "reified" not in cause:  # MiniZinc has left the model's line by then.
                self.assertIn("model.mzn:2", done.stderr)

    def test_the_time_limit_stops_the_reading_too(self):
        command = [BUILD / "fzn-oddsmith", "-t", "50", "-"]
        with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as solver:
            self.assertEqual(solver.wait(60), 0)
            self.assertEqual(solver.stdout.read(), b"=====UNKNOWN=====\n")

    def subset_sum(self):
        """Its first solution is at hand, and a better one takes one check that never ends."""
        random = Random(1)
        costs = [cost for _ in range(60) for cost in (0, 4 * random.randrange(10**6, 10**7))]
        nodes = [node for node in range(1, 61) for _ in range(2)]
        return self.write(f"""include "oddsmith.mzn"; array[1..60] of var 1..1: x;
            var {{0, {sum(costs) // 8 * 4 + 1}}}: total;
            constraint cost_mdd_nondet(x, 60, {list(range(1, 61))}, 120, {nodes},
                [{{1}} | e in 1..120], {costs}, {[(node + 1) % 61 for node in nodes]}, total);
            solve :: int_search([total], input_order, indomain_min) maximize total;""")

    def test_a_limit_or_a_signal_ends_a_long_check_with_the_best_so_far(self):
        flat = self.folder / "flat.fzn"
        self.minizinc(*OURS, "-c", "--no-output-ozn", "--fzn", flat, self.subset_sum())
        command = [BUILD / "fzn-oddsmith", "-cost", "bounds"]
        shown = subprocess.check_output([*command, "-t", "1000", flat], text=True, timeout=60)
        self.assertRegex(shown, r"\Atotal = 0;\nx = .*\n+----------\n\Z")
        for stop in (signal.SIGINT, signal.SIGTERM):
            with subprocess.Popen([*command, "-a", flat], stdout=subprocess.PIPE) as solver:
                self.addCleanup(solver.kill)
                self.assertEqual(solver.stdout.readline(), b"total = 0;\n")
                solver.send_signal(stop)
                self.assertEqual(solver.wait(60), 0)
                self.assertTrue(solver.stdout.read().endswith(b"----------\n"))

    def test_the_time_limit_stops_gecodes_search_of_hidden_variables(self):
        pigeons = [f"var 1..29: x{i} :: var_is_introduced;" for i in range(30)]
        pigeons += [f"constraint int_ne(x{i}, x{j});" for i in range(30) for j in range(i)]
        flat = self.write("\n".join([*pigeons, "solve satisfy;"]), "flat.fzn")
        shown = subprocess.check_output([BUILD / "fzn-oddsmith", "-t", "50", flat], timeout=60)
        self.assertEqual(shown, b"=====UNKNOWN=====\n")

    def test_a_signal_ends_a_listing_that_nobody_reads(self):
        many = [f"var 1..9: x{i} :: output_var;" for i in range(30)]
        flat = self.write("\n".join([*many, "solve satisfy;"]), "flat.fzn")
        for stop in (signal.SIGINT, signal.SIGTERM):
            reading, writing = os.pipe()
            self.addCleanup(os.close, reading)
            self.addCleanup(os.close, writing)
            with subprocess.Popen([BUILD / "fzn-oddsmith", "-a", flat], stdout=writing) as solver:
                self.addCleanup(solver.kill)
                while select.select([], [writing], [], 0)[1] and solver.poll() is None:
                    time.sleep(0.01)
                solver.send_signal(stop)
                self.assertIn(solver.wait(60), (0, 1))  # The last page may have had room.

    def test_the_output_does_not_replace_the_input(self):
        text = "var 1..3: x :: output_var;\nsolve satisfy;"
        flat = self.write(text, "flat.fzn")
        for name, cause in [(flat, "an input"), ("-", "an input"), (f"{flat}.absent", "no file")]:
            with open(flat) as file:
                command = [BUILD / "fzn-oddsmith", "-o", flat, name]
                done = subprocess.run(command, stdin=file, capture_output=True, text=True)
                self.assertEqual((done.returncode, file.read()), (1, text))
                self.assertIn(cause, done.stderr)

    def test_a_failed_write_ends_an_endless_listing(self):
        many = [f"var 1..9: x{i} :: output_var;" for i in range(30)]
        flat = self.write("\n".join([*many, "solve satisfy;"]), "flat.fzn")
        for threads in ("1", "2"):
            command = [BUILD / "fzn-oddsmith", "-a", "-p", threads, flat]
            with subprocess.Popen(
                command, stdout=subprocess.PIPE, stderr=subprocess.PIPE
            ) as solver:
                self.addCleanup(solver.kill)
                solver.stdout.close()
                self.assertEqual(solver.wait(60), 1)
                self.assertIn(b"could not be written", solver.stderr.read())

    def test_only_the_best_solution_is_printed_unless_more_are_asked_for(self):
        text = "var 1..3: x :: output_var;\nsolve :: int_search([x], input_order, indomain_min, "
        flat = self.write(text + "complete) maximize x;", "flat.fzn")
        for flags, words in [
            ([], "x = 3; ---------- =========="),
            (["-n", "2"], "x = 1; ---------- x = 2; ----------"),
            (["-a"], "x = 1; ---------- x = 2; ---------- x = 3; ---------- =========="),
        ]:
            shown = subprocess.check_output([BUILD / "fzn-oddsmith", *flags, flat], text=True)
            self.assertEqual(shown.split(), words.split())

    def test_the_examples_in_the_manual_have_the_solutions_that_it_counts(self):
        page = (ROOT / "docs" / "minizinc.md").read_text()
        head, *examples = page.split("```minizinc\n")[1].split("```")[0].split("\n\n")
        self.assertTrue(examples)
        for example in examples:
            found = self.solutions(*OURS, self.write(f"{head}\n{example}"))
            self.assertIn(f"({len(found)} solutions)", example)

    def test_wrong_flatzinc_is_refused(self):
        for text in ("nonsense", "constraint oddsmith_table([1]);\nsolve satisfy;", None):
            path = self.write(text, "flat.fzn") if text else self.folder / "absent.fzn"
            done = subprocess.run([BUILD / "fzn-oddsmith", path], capture_output=True, text=True)
            self.assertEqual(done.returncode, 1, text)
            self.assertTrue(done.stderr)
