import html
import math
import os
import pickle
import random
import signal
import threading
import time
import warnings
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import oddsmith
from worlds import ATOMS, DECISIONS, Example

from support import Case, mesh


def random_changes(rng, example, program):
    facts = rng.sample(sorted(program.probabilities), rng.randint(0, len(program.probabilities)))
    observed = rng.sample(ATOMS + sorted(example.facts), rng.choice([0, 0, 1, 2]))
    return {
        "probabilities": {fact: rng.choice([0, 1, rng.random(), rng.random()]) for fact in facts},
        "evidence": {atom: rng.random() < 0.6 for atom in observed},
    }


def cases():
    for seed in range(150):
        rng = random.Random(seed)
        example = Example(rng)
        program = oddsmith.Program(text=example.text())
        for _ in range(4):
            changes = random_changes(rng, example, program)
            yield rng, example, program, changes, f"seed {seed}: {changes}\n{example.text()}"


class KeptPrograms(Case):
    def test_solving_agrees_with_enumeration(self):
        for rng, example, program, changes, note in cases():
            fixed = {atom: rng.random() < 0.5 for atom in rng.sample(DECISIONS, rng.randint(0, 2))}
            for budget in (rng.randint(0, 2), 4):
                best = example.best(budget, fixed, **changes)
                try:
                    result = program.solve(budget=budget, fixed=fixed, **changes)
                except oddsmith.InputError as error:
                    self.assertEqual((best, error.kind), (None, "InconsistentEvidenceError"), note)
                    continue
                self.assertEqual(result.status, "infeasible" if best is None else "optimal", note)
                if best is not None:
                    self.close(result.objective, best, note)
                    self.close(example.value(result.strategy, **changes), best, note)

    def test_values_and_gradients_agree_with_enumeration(self):
        for rng, example, program, changes, note in cases():
            strategy = set(rng.sample(DECISIONS, rng.randint(0, 4)))
            value = example.value(strategy, **changes)
            if value is None:
                self.assertRaises(oddsmith.InputError, program.evaluate, strategy, **changes)
                self.assertRaises(oddsmith.InputError, program.gradient, strategy, **changes)
                continue
            self.close(program.evaluate(strategy, **changes).objective, value, note)
            gradient = program.gradient(strategy, **changes)
            self.close(gradient.value, value, note)
            for atom, effect in gradient.decisions.items():
                on, off = (
                    example.value(s, **changes) for s in (strategy | {atom}, strategy - {atom})
                )
                if None in (on, off):
                    self.assertTrue(math.isnan(effect), note)
                else:
                    self.close(effect, on - off, note)
            chances = example.facts | changes["probabilities"]
            self.assertGreaterEqual(gradient.probabilities.keys(), program.probabilities.keys())
            for fact, slope in gradient.probabilities.items():
                moved = chances | {fact: chances[fact] + 1e-20j}  # The complex step is exact.
                self.close(slope, example.value(strategy, moved, changes["evidence"]).imag * 1e20)

    def test_a_network_is_compiled_once_for_each_use(self):
        program = oddsmith.Program("examples/grid.pl")
        plans = [program.solve(budget=budget) for budget in range(5)]
        self.assertEqual(program.compilations, 1)
        text = (self.folder / "examples/grid.pl").read_text()
        storm = [name for name, chance in program.probabilities.items() if chance == 0.6]
        for chance in (0.1, 0.5, 0.9):
            kept = program.evaluate(plans[3], probabilities=dict.fromkeys(storm, chance))
            fresh = oddsmith.evaluate(text=text.replace("0.6::", f"{chance}::"), strategy=plans[3])
            self.close(kept.objective, fresh.objective)
            program.gradient(plans[2], query="supplied( island )")
        self.assertEqual(program.compilations, 2)

    def test_wrong_changes_are_refused(self):
        program = oddsmith.Program(text="?::d. 0.5::a; 0.3::b. c :- a, d. c :- b. query(c).")
        for changes in (
            {"probabilities": {"z": 0.5}},
            {"probabilities": {"a": 0.8}},
            {"probabilities": {"a": math.nan}},
            {"evidence": {"a": "yes"}},
            {"evidence": {"a). query(b": True}},
            {"fixed": {"a": True}},
        ):
            self.assertRaises(ValueError, program.solve, **changes)
        self.close(program.solve(probabilities={"a": 0.6}).objective, 0.9)

    def test_slips_are_explained(self):
        program = oddsmith.Program("examples/grid.pl", memory_limit=3e9)
        for changes, text in (
            ({"fixed": ["reinforce(dam,mill)"]}, "fixed takes a dict"),
            ({"probabilities": {"stands(dam,mill)": 0.1}}, r"stands\(dam,mill\)#1"),
            ({"evidence": {"plant(dam)": False}}, r"plant\(dam\) has probability 0"),
            ({"progress": True}, "progress takes a function"),
        ):
            self.assertRaisesRegex(oddsmith.Error, text, program.solve, **changes)

    def test_evidence_that_can_never_hold_is_warned_of(self):
        program = oddsmith.Program("examples/grid.pl")
        for call in (program.evaluate, program.gradient, program.solve):
            for atom in ("stands(dam,mil)", "supplied(mil)"):
                with self.assertWarnsRegex(oddsmith.InputWarning, r"mil\) can never hold"):
                    call(evidence={atom: False})
        with warnings.catch_warnings(action="error"):
            program.evaluate(evidence={"stands(dam,mill)": False, "plant(dam)": True})

    def test_a_program_can_be_pickled(self):
        program = oddsmith.Program("examples/grid.pl", method="dfs", progress=lambda _: None)
        result = pickle.loads(pickle.dumps(program)).solve(budget=1)
        self.assertEqual((result.method, result.strategy), ("dfs", ["reinforce(dam,mill)"]))


class Calls(Case):
    def test_results_are_those_of_the_command_line(self):
        for job, path in ((oddsmith.solve, "spread.pl"), (oddsmith.policy, "two-stage.pl")):
            printed = self.json(job.__name__, f"examples/{path}")
            fields = pickle.loads(pickle.dumps(job(Path("examples", path)))).to_dict()
            del printed["stats"]
            self.assertEqual({name: fields[name] for name in printed}, printed)
        self.assertEqual(oddsmith.infer(text="0.3::a. query(a)."), {"a": 0.3})

    def test_errors_and_warnings_have_places(self):
        with self.assertRaises(oddsmith.InputError) as caught:
            oddsmith.solve(self.write("bad.pl", "a.\nb :- (."))
        error = pickle.loads(pickle.dumps(caught.exception))
        self.assertEqual((error.kind, error.file, error.line), ("ParseError", "bad.pl", 2))
        self.assertRaises(oddsmith.UsageError, oddsmith.solve, "examples/grid.pl", method="x")
        self.assertRaises(oddsmith.UsageError, oddsmith.solve, "examples/grid.pl", budget=-1)
        self.assertRaises(oddsmith.UsageError, oddsmith.solve, "?::a.")
        self.assertRaises(TypeError, oddsmith.solve, "examples/grid.pl", timelimit=1)
        self.assertRaises(oddsmith.LimitError, oddsmith.solve, "examples/grid.pl", time_limit=0)
        with self.assertWarns(oddsmith.InputWarning) as warned:
            oddsmith.spread(self.write("loop.txt", "a a\na b\n"), budget=1, probability=0.5)
        self.assertEqual(warned.filename, __file__)

    def test_other_threads_run_and_progress_can_stop_a_search(self):
        seen = []
        stop = threading.Event()

        def watch(progress):
            seen.append(progress)
            return stop.is_set()

        with ThreadPoolExecutor() as pool:
            slow = pool.submit(oddsmith.solve, text=mesh(7, 30), progress=watch, threads=1)
            while not (slow.done() or any(each.objective for each in seen)):
                time.sleep(0.01)
            self.assertEqual(oddsmith.solve("examples/grid.pl").status, "optimal")
            stop.set()
        result = slow.result()
        self.assertEqual((result.status, result.stopped), ("feasible", "interrupt"))
        self.assertGreaterEqual(seen[0].bound, result.bound)

    def test_ctrl_c_raises_with_the_best_so_far(self):
        with self.assertRaises(KeyboardInterrupt) as caught:
            oddsmith.solve(text=mesh(7, 30), progress=lambda _: os.kill(os.getpid(), signal.SIGINT))
        self.assertEqual(caught.exception.result.stopped, "interrupt")

    def test_a_notebook_shows_names_as_text(self):
        result = oddsmith.solve(text="?::'<script>'. 0.5::a :- '<script>'. query(a).")
        page = html.unescape(result._repr_html_())
        self.assertNotIn("<script>", page)
        self.assertIn("<td>'<script>'</td>", html.unescape(page))


class Configurations(Case):
    def solve(self, config, *flags, status=0):
        words = ["--config", self.write("c.toml", config), *flags]
        return self.json("solve", "examples/grid.pl", *words, status=status)

    def test_flags_overrule_the_file(self):
        config = 'method = "scmd-full"\r\n[options]\r\ndiagram = "sdd"\r\nbranch.value = 0\r\n'
        for encoding in ("utf-8", "utf-8-sig", "utf-16"):
            result = self.solve(config.encode(encoding))
            self.assertEqual((result["method"], result["stats"]["diagram"]), ("scmd-full", "sdd"))
        self.assertEqual(oddsmith.solve("examples/grid.pl", config="c.toml").method, "scmd-full")
        result = self.solve(config, "--method=fronts", "--set=diagram=network")
        self.assertEqual((result["method"], result["stats"]["diagram"]), ("fronts", "network"))

    def test_a_mistake_is_placed(self):
        for line in (
            "beam = 1",
            "vector = 3",
            "method = 'x'",
            "version = 2",
            "a = ",
            "diagram = []",
        ):
            error = self.solve(f"# Mine\n{line}\n", status=1)["error"]
            self.assertEqual((error["kind"], error["line"]), ("ConfigError", 2), line)
        self.assertIn("without quotes", self.solve('version = "1"', status=1)["error"]["message"])
