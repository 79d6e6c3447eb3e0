import json
import subprocess
import sys

from support import BUILD, ROOT, Case

JOB = """
import json, oddsmith
objective = oddsmith.solve("examples/grid.pl", method="scmd-full").objective
chances = oddsmith.policy("examples/two-stage.pl", method="gcc").chances
oddsmith.solve("examples/grid.pl", method="sampling")
assert oddsmith.policy("examples/two-stage.pl", method="mip").status == "feasible"
assert oddsmith.mpe("examples/pump.bif").assignment["wear"] == "none"
assert oddsmith.solve("examples/harvest.bifxml").status == "optimal"
assert oddsmith.infer(text="e\\u0301. query(\\u00e9).") == {"\\u00e9": 1}
print(json.dumps([objective, chances, [line.split()[-1] for line in open("/proc/self/maps")]]))
"""


class Wheel(Case):
    def run_(self, *words, status=0, **more):
        done = subprocess.run(words, capture_output=True, text=True, **more)
        self.assertEqual(done.returncode, status, done.stdout + done.stderr)
        return done

    def test_it_works_alone_in_a_clean_environment(self):
        self.run_(ROOT / "scripts/wheel", BUILD, "wheel")
        [wheel] = (self.folder / "wheel").iterdir()
        self.assertIn("manylinux", wheel.name)
        self.run_(sys.executable, "-m", "venv", "--without-pip", "clean")
        python, command = self.folder / "clean/bin/python", self.folder / "clean/bin/oddsmith"
        self.run_(sys.executable, "-m", "pip", "--python", python, "install", "--no-index", wheel)

        objective, chances, mapped = json.loads(self.run_(python, "-c", JOB, env={}).stdout)
        self.close(objective, 454.3370754)
        self.assertGreaterEqual(chances[0], 0.75)
        modules = ("oddsmith-cp", "oddsmith-lp", "oddsmith-policy", "oddsmith-unicode")
        for library in ("libgecodekernel", "libtbb", "libfmt", "libicuuc", "libCbc", *modules):
            paths = {path for path in mapped if library in path}
            self.assertTrue(paths and all("/clean/" in path for path in paths), (library, paths))

        solved = self.run_(command, "solve", "examples/grid.pl", "--method=scmd-full", env={})
        self.assertIn("454.3370754", solved.stdout)
        for job, extra in (("batch", "[distributed]"), ("tune", "[tune]")):
            self.assertIn(extra, self.run_(command, job, "examples", status=2, env={}).stderr)
        for name in ("py.typed", "_core.pyi"):
            self.assertTrue(list(self.folder.glob(f"clean/lib/*/site-packages/oddsmith/{name}")))
