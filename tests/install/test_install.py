"""Installs the build folder, moves the installation, and builds users' programs against it."""

import os
import subprocess
import tempfile
import unittest
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parents[1]
CMAKE = os.environ["CMAKE"]


class Install(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.folder = Path(cls.enterClassContext(tempfile.TemporaryDirectory())).resolve()
        cls.call(CMAKE, "--install", os.environ["BUILD"], "--prefix", cls.folder / "first")
        cls.prefix = (cls.folder / "first").rename(cls.folder / "moved here")

    @classmethod
    def call(cls, *words, status=0, **variables):
        done = subprocess.run(
            words, cwd=ROOT, env=os.environ | variables, capture_output=True, text=True
        )
        assert done.returncode == status, done.stdout + done.stderr
        return done

    def build(self, language):
        build = self.folder / language
        flags = [f"-DLANGUAGE={language}", f"-DCMAKE_PREFIX_PATH={self.prefix}"]
        self.call(CMAKE, HERE / "consumer", "-B", build, f"-DEXAMPLES={ROOT}/examples", *flags)
        self.call(CMAKE, "--build", build)
        return build

    def with_installed_module(self, *words, name="cp"):
        done = self.call(*words, LD_DEBUG="files")
        loaded = [line for line in done.stderr.splitlines() if "calling init" in line]
        [module] = [line for line in loaded if f"oddsmith-{name}.so" in line]
        self.assertIn(str(self.prefix), module)
        return done.stdout

    def accented(self):
        path = self.folder / "accented.pl"
        path.write_bytes(b"% caf\xe9\n" + (ROOT / "examples/grid.pl").read_bytes())
        return path

    def test_the_program_finds_its_modules(self):
        words = [self.prefix / "bin/oddsmith", "solve", "examples/grid.pl", "--method=scmd-full"]
        self.assertIn("454.3370754", self.with_installed_module(*words))
        words = [*words[:2], self.accented()]
        self.assertIn("454.3370754", self.with_installed_module(*words, name="unicode"))

    def test_c_programs(self):
        build = self.build("C")
        words = [build / "solve", "examples/grid.pl", "method", "scmd-full"]
        lines = self.with_installed_module(*words).splitlines()
        self.assertEqual(lines[:2], ["optimal 454.3370754", "reinforce(dam,mill)"])
        decoded = self.with_installed_module(build / "solve", self.accented(), name="unicode")
        self.assertEqual(decoded.splitlines()[0], lines[0])
        self.assertEqual(self.call(build / "failures").stdout, "")

    def test_cpp_programs(self):
        build = self.build("CXX")
        self.assertIn("posts(", self.with_installed_module(build / "frequent_spreaders"))
        self.assertIn("sample(", self.call(build / "side_constraints").stdout)

    def test_a_missing_dependency_is_named(self):
        flags = ["-B", self.folder / "lacking", "-DCMAKE_DISABLE_FIND_PACKAGE_TBB=ON"]
        self.assertIn("install libtbb-dev", self.call(CMAKE, ROOT, *flags, status=1).stderr)
