"""Skips in both languages get from a run of the tests into the count."""

import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
GOOGLE_TEST = """[ RUN      ] Mip.Highs
/src/a_test.cpp:193: Skipped
no solver
[  SKIPPED ] Mip.Highs (0 ms)
[  PASSED  ] 0 tests.
[  SKIPPED ] 1 test, listed below:
[  SKIPPED ] Mip.Highs
"""
MODULE = """import unittest
class Some(unittest.TestCase):
    def test_runs(self):
        self.assertTrue({passes})
    @unittest.skip("no data")
    def test_whole(self):
        pass
    def test_part(self):
        with self.subTest(n=1):
            self.skipTest("no browser")
"""


class Skips(unittest.TestCase):
    def setUp(self):
        self.build = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def script(self, name, *words):
        command = [sys.executable, "-B", ROOT / name, *words]
        return subprocess.run(command, cwd=self.build, capture_output=True, text=True)

    def run_module(self, text):
        (self.build / "some.py").write_text(text)
        return self.script("tests/run_unittest.py", "some")

    def test_each_is_listed_once_and_only_some_reasons_pass(self):
        done = self.run_module(MODULE.format(passes=True))
        self.assertEqual(done.returncode, 0)
        log = self.build / "Testing" / "Temporary" / "LastTest.log"
        log.parent.mkdir(parents=True)
        log.write_text(GOOGLE_TEST + done.stderr + done.stdout)
        self.assertEqual(
            self.script("scripts/skips.py", ".").stdout.splitlines()[:4],
            [
                "Skipped tests: 3",
                "  some.Some.test_part (n=1): no browser",
                "  some.Some.test_whole: no data",
                "  Mip.Highs: no solver",
            ],
        )
        for reasons, status in [("solver", 1), ("data|browser", 1), ("data|browser|solver", 0)]:
            self.assertEqual(
                self.script("scripts/skips.py", ".", "--only", reasons).returncode, status
            )

    def test_a_failure_an_empty_module_and_a_missing_log_fail(self):
        self.assertEqual(self.run_module(MODULE.format(passes=False)).returncode, 1)
        self.assertEqual(self.run_module("").returncode, 1)
        self.assertEqual(self.script("scripts/skips.py", ".").returncode, 1)
