"""Journals and tuning folders of format version 1, as kept in saved/, still open."""

import contextlib
import io
import json
import shutil
from pathlib import Path
from unittest import mock

from oddsmith import _core
from oddsmith._commands import main, tune

from support import ROOT, Case


class SavedRuns(Case):
    def setUp(self):
        super().setUp()
        shutil.copytree(ROOT / "tests/python/saved", self.folder, dirs_exist_ok=True)

    def summary(self, *words):
        with contextlib.redirect_stdout(io.StringIO()) as printed:
            self.assertEqual(main([*words, "--json", "--quiet"]), 0)
        return json.loads(printed.getvalue())

    def test_batch_skips_what_the_journal_holds_and_adds_to_it(self):
        before = Path("batch-1.jsonl").read_text()
        self.write("fields/new.pl", "?::a. utility(a, 1).")
        with mock.patch.object(_core, "version", "0.1.0"):  # It is a part of each key.
            summary = self.summary("batch", "fields", "-o", "batch-1.jsonl")
        self.assertEqual((summary["skipped"], summary["statuses"]), (4, {"optimal": 5}))
        self.assertTrue(Path("batch-1.jsonl").read_text().startswith(before))

    def test_tune_makes_the_same_report_from_the_runs(self):
        runs = Path("tuning-1/runs.jsonl").read_text()
        report = json.loads(Path("tuning-1/report.json").read_text())
        # The setup holds the program's version and the options' defaults, which may have changed.
        setup = json.loads(runs.splitlines()[0])["setup"]
        with mock.patch.object(tune, "fingerprint", return_value=setup):
            again = self.summary("tune", "fields", "-o", "tuning-1", "--runs=3", "--cutoff=5")
        for field in ("tuned", "runs", "training", "test"):
            self.assertEqual(again[field], report[field])
        self.assertEqual(Path("tuning-1/runs.jsonl").read_text(), runs)

    def test_the_tuned_configuration_is_read(self):
        result = self.json("solve", "fields/field4.pl", "--config", "tuning-1/tuned.toml")
        self.assertEqual(result["strategy"], ["spray(a)"])
