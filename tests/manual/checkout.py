"""A scratch folder that looks like a reader's checkout after `make python`."""

import os
import re
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

from pages import ROOT

BUILD = Path(os.environ["BUILD"])
CMAKE = os.environ["CMAKE"]
DATA = Path(os.environ["ODDSMITH_DATA"])


class Checkout:
    def __init__(self, home):
        self.home = home
        self.folder = home / "oddsmith"
        # Scripts find the build and the outside data from their own place, so they are copied.
        for name in ("bench", "examples", "fuzz", "scripts"):
            shutil.copytree(ROOT / name, self.folder / name)
        shutil.copy(ROOT / "Makefile", self.folder)
        (self.folder / "build").symlink_to(BUILD)
        (self.folder / "data").symlink_to(DATA)
        tools = [BUILD, BUILD / "examples", Path(sys.executable).parent, Path(CMAKE).parent]
        self.definitions = ""
        self.environment = {
            "HOME": str(home),
            "PATH": os.pathsep.join([*map(str, tools), os.environ["PATH"]]),
            "MZN_SOLVER_PATH": str(BUILD),
            "DESTDIR": str(home / "installed"),
            "LC_ALL": "C.UTF-8",
        }

    def attempt(self, command):
        """`command` is a list of words, or a line for a shell that remembers its definitions."""
        if isinstance(command, str):
            line, command = command, ["bash", "-c", self.definitions + command]
            if re.match(r"export |\w+\(\) \{", line):
                self.definitions += f"{line}\n"
        return subprocess.run(
            command,
            cwd=self.folder,
            env=self.environment,
            stdin=subprocess.DEVNULL,
            capture_output=True,
            text=True,
            timeout=300,
        )

    def run(self, command):
        done = self.attempt(command)
        assert done.returncode == 0, f"{command}\n{done.stdout}{done.stderr}"
        return done.stdout

    def write(self, name, text):
        (self.folder / name).write_text(text)
        return name


class Case(unittest.TestCase):
    maxDiff = None

    def checkout(self):
        return Checkout(Path(self.enterContext(tempfile.TemporaryDirectory())))
