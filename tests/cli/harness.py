"""Runs the built program, which the environment variable ODDSMITH names, in a scratch folder."""

import json
import os
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

PROGRAM = os.environ["ODDSMITH"]
ROOT = Path(__file__).resolve().parents[2]


class Case(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        shutil.copytree(ROOT / "examples", self.folder / "examples")

    def write(self, name, content):
        (self.folder / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return name

    def read(self, name):
        return (self.folder / name).read_text()

    def call(self, *words, status=0, stdin=""):
        done = subprocess.run(
            [PROGRAM, *words], cwd=self.folder, input=stdin, capture_output=True, text=True
        )
        self.assertIn(done.returncode, (0, 3) if status is None else (status,), done.stderr)
        return done

    def json(self, *words, **more):
        return json.loads(self.call(*words, "--json", **more).stdout)
