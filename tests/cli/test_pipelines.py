import json
import os
import re
import subprocess
import time
from pathlib import Path

from harness import PROGRAM, Case

DATA = Path(os.environ.get("ODDSMITH_DATA", "absent")) / "benchmarks"
METHODS = ["scmd-naive", "scmd-full", "scmd-midway", "scmd-partial"]
METHODS += ["cp-decomposition", "cp-decomposition-gac", "mip"]

AWKWARD = f"""
?::'End\\nMaximize'. ?::'{"é" * 900}'. ?::unused.
0.5::q :- 'End\\nMaximize'. 0.25::q :- '{"é" * 900}'.
0.3 {{ q => 1. }}. {{ unused => 0. }} 1.
#minimize {{ q => 2. \\+unused => 3. unused => 3. }}
"""


class Pipelines(Case):
    def test_cbc_reads_both_exports_and_finds_our_optimum(self):
        models = [f"examples/{name}.pl" for name in ("grid", "spread", "picnic")]
        for model in [*models, self.write("awkward.pl", AWKWARD)]:
            optimum = self.json("solve", model)["objective"]
            for form in ("lp", "mps"):
                self.call("export", model, "--format", form, "-o", f"model.{form}")
                words = ["cbc", f"model.{form}", "-increment", "1e-9", "-solve"]
                log = subprocess.check_output(words, cwd=self.folder, text=True)
                found = float(re.search(r"Objective value: +(\S+)", log)[1])
                sign = -1 if form == "mps" and model in models else 1
                self.assertAlmostEqual(sign * found, optimum, 5, f"{model} as {form}")

    def test_an_export_has_no_coefficient_that_is_only_rounding(self):
        for form in ("lp", "mps"):
            text = self.call("export", "examples/umbrella.pl", "--format", form).stdout
            self.assertIn("0.15", text)
            self.assertNotRegex(text, r"\de-\d")

    def test_a_missing_solver_is_named_with_its_package(self):
        words = [PROGRAM, "solve", "examples/grid.pl", "--method", "mip"]
        done = subprocess.run(words, cwd=self.folder, env={}, capture_output=True, text=True)
        self.assertEqual(done.returncode, 2)
        self.assertIn("coinor-cbc", done.stderr)

    def with_solver(self, script, *flags):
        """Solves with a shell script in place of CBC."""
        (self.folder / self.write("cbc", f"#!/bin/sh\n{script}\n")).chmod(0o755)
        model = self.write("model.pl", "?::a. ?::b. 0.5::q :- a, \\+b. 0.4 { q => 1. }. query(q).")
        words = [PROGRAM, "solve", model, "--method=mip", "--set=mip.solver=cbc", "--json", *flags]
        path = {"PATH": f"{self.folder}:{os.environ['PATH']}"}
        done = subprocess.run(words, cwd=self.folder, env=path, capture_output=True, timeout=120)
        return json.loads(done.stdout)

    def test_a_solver_that_repeats_a_wrong_strategy_proves_nothing(self):
        result = self.with_solver("echo 'Optimal - objective value -1.00000000' > solution")
        self.assertEqual(result["status"], "unknown")

    def test_a_solver_without_an_answer_has_failed_unless_it_was_stopped(self):
        self.assertEqual(self.with_solver("exit 1")["error"]["kind"], "SolverFailure")
        self.assertEqual(self.with_solver("kill -INT $PPID")["stopped"], "interrupt")
        late = self.with_solver('sleep "$5"', "--time-limit=1")  # Its own limit.
        self.assertEqual(late["stopped"], "time limit")

    def published(self, name):
        if not DATA.is_dir():
            self.skipTest(f"the public data is not in {DATA}")
        return str(DATA / name)

    def test_every_method_finishes_a_small_published_grid(self):
        grid = self.published("grids-small/newyork_gcc_1_with_all_queries.pl")
        optimum = self.json("solve", grid, "--budget", "3")["objective"]
        for method in METHODS:
            result = self.json("solve", grid, "--budget", "3", "--method", method)
            self.assertNotIn("stopped", result)
            self.assertEqual(result["status"], "feasible" if method == "mip" else "optimal")
            self.assertAlmostEqual(result["objective"], optimum, 9, method)

    def test_every_method_stops_at_a_limit_with_a_sound_bound(self):
        social = self.published("social-small/facebook_s25_c0_with_all_queries.pl")
        optimum = self.json("solve", social, "--budget", "12")["objective"]
        for method in METHODS:
            start = time.monotonic()
            flags = ["--budget", "12", "--method", method, "--time-limit", "0.7"]
            result = self.json("solve", social, *flags)
            self.assertLess(time.monotonic() - start, 30, method)
            self.assertEqual(result["stopped"], "time limit")
            self.assertGreaterEqual(result["bound"], optimum * (1 - 1e-9), method)
