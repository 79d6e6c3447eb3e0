import contextlib
import io
import json
from pathlib import Path
from unittest import mock

import oddsmith
from oddsmith._cluster import runs
from oddsmith._commands import main, tune
from oddsmith._tuning.report import Report
from oddsmith._tuning.space import Space
from oddsmith._tuning.trials import Trial

from support import Case, disk_full_at, mesh


def journal():
    return [json.loads(line) for line in Path("tuning/runs.jsonl").read_text().splitlines()]


def pretend(run, content):
    """A solver that is ten times faster with value 0, and instant but wrong with `top`."""
    flags = " ".join(run.flags)
    wrong = "heuristic=top" in flags
    seconds = 0.001 if wrong else 0.01 if "branch.value=0" in flags else 0.1
    value = len(content) - 1e-5 * wrong
    result = {"status": "optimal", "guarantee": "exact", "objective": value, "bound": value}
    return result | {"cpu_seconds": seconds}


class Spaces(Case):
    def test_the_conditions_hold_and_every_sample_is_accepted(self):
        best = oddsmith.solve("examples/grid.pl").objective
        seen = set()
        for methods in ("auto", "scmd-*"):
            space = Space(methods, {"bdd.max-swaps": "1000"})
            space.space.seed(0)
            self.assertEqual(space.config(space.space.get_default_configuration()), space.default)
            for point in space.space.sample_configuration(100):
                config = space.config(point)
                self.assertEqual(space.config(space.point(config)), config)
                seen |= point.keys()
                self.assertEqual("fronts.beam" in point, methods == "auto")
                self.assertEqual("branch.value" in point, methods != "auto")
                self.assertEqual("bdd.window" in point, point.get("bdd.technique") == "window")
                self.assertEqual("bdd.technique" in point, "bdd.reorder" in config)
                self.assertEqual("sdd.vtree" in point, point["diagram"] == "sdd")
                if (
                    config.get("diagram") not in ("factors", "search")
                    and "branch.cascades" not in config
                ):
                    result = oddsmith.solve(
                        "examples/grid.pl", method=config.pop("method"), settings=config
                    )
                    self.close(result.objective, best, config)
        self.assertGreater(len(seen), 20)
        self.assertFalse(seen & {"bdd.max-swaps", "bdd.max-nodes", "sampling.effort"})


class Tuning(Case):
    def setUp(self):
        super().setUp()
        for seed in range(8):
            self.write(f"in/{seed}.pl", mesh(3, 3, seed) + " " * seed)

    def test_a_run_writes_a_configuration_and_goes_on_where_it_ended(self):
        words = ["tune", "in", "--method=scmd-*", "--cutoff=1"]
        report = self.json(*words, "--runs=12")
        self.assertEqual((report["runs"], report["test"]["problems"]), (12, 4))
        self.assertEqual((report["default"], report["rejected"]), ({"method": "scmd-full"}, []))
        solved = self.json("solve", "in/0.pl", "--config=tuning/tuned.toml")
        self.assertEqual(solved["method"], report["tuned"]["method"])
        self.assertIn("<svg", Path("tuning/report.svg").read_text())

        first = journal()
        self.assertIn("in 20 runs", self.call(*words, "--runs=20").stdout)
        self.assertEqual(journal()[: len(first)], first)
        self.assertNotIn("baseline", [entry["stage"] for entry in journal()[len(first) :]])
        searched = {entry["problem"] for entry in journal() if entry["stage"] == "search"}
        self.assertLessEqual(len(searched), 4)
        self.assertIn("other problems or flags", self.call(*words, "--budget=1", status=2).stderr)

    def test_it_finds_the_option_that_matters_and_rejects_a_wrong_optimum(self):
        words = ["tune", "in", "--method=scmd-full", "--set=diagram=network", "--workers=1"]
        with (
            mock.patch.object(runs, "execute", pretend),
            contextlib.redirect_stdout(io.StringIO()) as printed,
        ):
            self.assertEqual(main([*words, "--runs=50", "--json", "--quiet"]), 0)
        report = json.loads(printed.getvalue())
        self.assertEqual(report["tuned"]["branch.value"], "0")
        self.close(report["test"]["default"]["par10"], 0.1)
        self.close(report["test"]["tuned"]["par10"], 0.01)
        rejected = {each["config"]["branch.heuristic"] for each in report["rejected"]}
        self.assertEqual(rejected, {"top"})
        self.assertEqual(next(iter(report["importance"])), "branch.value")

    def test_the_default_wins_where_the_gain_is_noise(self):
        def barely_faster(run, content):
            seconds = 0.0048 if any("branch." in flag for flag in run.flags) else 0.005
            return pretend(runs.Run(run.path, []), content) | {"cpu_seconds": seconds}

        words = ["tune", "in", "--method=scmd-full", "--set=diagram=network", "--workers=1"]
        with (
            mock.patch.object(runs, "execute", barely_faster),
            contextlib.redirect_stdout(io.StringIO()) as printed,
        ):
            self.assertEqual(main([*words, "--runs=8", "--quiet"]), 0)
        self.assertIn(0.0048, [x["cpu_seconds"] for x in journal() if x["stage"] == "final"])
        self.assertIn("Nothing beat the default", printed.getvalue())
        self.assertIn("too fast to tune", printed.getvalue())

    def test_a_full_disk_leaves_the_earlier_report_whole(self):
        config = {"method": "auto"}
        trials = [Trial("final", config, "a.pl", "", 1, "optimal", "", 1, 1, 0.5, 0)]
        splits = dict.fromkeys(["training", "test"], (trials, trials))
        self.write("tuning/tuned.toml", "earlier")
        with disk_full_at(2000), self.assertRaisesRegex(oddsmith.InputError, "report.svg"):
            Report(config, config, 1, [], splits, {}, []).save(Path("tuning"))
        self.assertEqual([file.read_text() for file in Path("tuning").iterdir()], ["earlier"])

    def test_the_outputs_are_checked_before_any_run(self):
        def refusal(folder):
            before = set(self.folder.rglob("*"))
            with (
                mock.patch.object(tune, "connect", side_effect=AssertionError),
                contextlib.redirect_stderr(io.StringIO()) as errors,
            ):
                self.assertIn(main(["tune", "in", "-o", folder]), (1, 2))
            self.assertEqual(set(self.folder.rglob("*")), before)
            return errors.getvalue()

        Path("taken/report.svg").mkdir(parents=True)
        self.assertIn("report.svg: error: cannot write", refusal("taken"))
        self.assertIn("cannot make this folder", refusal("new/" + "n" * 300))
        self.write("own/report.json", "a.")
        self.assertIn("that no run", refusal("own"))
        Path("in/linked.pl").symlink_to("../own/report.json")
        self.assertIn("would replace an input", refusal("own"))

    def test_mistakes_are_named(self):
        self.assertIn("no method is 'x*'", self.call("tune", "in", "--method=x*", status=2).stderr)
        self.assertIn("different one", self.call("tune", "in", "--test=in", status=1).stderr)
        self.write("in/bad.pl", "a.\nb :- (.")
        self.assertIn("bad.pl:2:", self.call("tune", "in", status=1).stderr)
