"""No output replaces an input, and one that cannot be written is found before the work."""

import os
import shutil
import subprocess
import unittest

from harness import PROGRAM, Case

FILES = {
    "top.pl": ":- consult('parts/middle'). query(wet). utility(wet, -3).",
    "parts/middle.pl": ":- use_module(bottom). ?::cover. wet :- rain, \\+cover.",
    "parts/bottom.pl": "0.3::rain.",
    "stages.pl": ":- consult('parts/bottom'). decide(x, 1, [0, 1]). require(x > 0).",
    "plain.pl": "0.5::a. query(a).",
    "asks.pl": ":- consult('parts/bottom'). query(rain).",
    "plan.txt": "cover",
    "options.toml": "version = 1",
    "roads.csv": "from,to\na,b\nb,c\n",
    "towns.csv": "id,size\na,1\nb,2\nc,3\n",
    "links.csv": "from,to,toll\na,b,1\nb,c,2\n",
    "pairs.csv": "a,c\n",
    "names.txt": "a\n",
    "rows": "1,2\n3,4\n",
    "weights": "1,1\n2,1\n3,1\n4,1\n",
}
SPREAD = "spread roads.csv --probability 0.5 --budget 1"

# Each with a file that it reads.
REPORTERS = [
    *((f"{name} top.pl", "parts/bottom.pl") for name in ("solve", "dt")),
    ("infer plain.pl asks.pl", "parts/bottom.pl"),
    ("infer plain.pl asks.pl", "asks.pl"),
    ("evaluate top.pl --strategy plan.txt", "plan.txt"),
    ("evaluate top.pl --strategy plan.txt", "parts/middle.pl"),
    ("solve top.pl --config options.toml", "options.toml"),
    ("policy stages.pl", "parts/bottom.pl"),
    (SPREAD, "roads.csv"),
    (f"{SPREAD} --nodes towns.csv", "towns.csv"),
    (f"{SPREAD} --edges links.csv", "links.csv"),
    (f"{SPREAD} --targets @names.txt", "names.txt"),
    (f"{SPREAD} --strategy names.txt", "names.txt"),
    ("sparsify roads.csv --probability 0.5 --budget 1 --pairs pairs.csv", "pairs.csv"),
]
OTHERS = [
    ("ground asks.pl", "parts/bottom.pl"),
    ("export top.pl --format lp", "parts/middle.pl"),
    ("policy stages.pl --export mps", "parts/bottom.pl"),
    ("mdd negate rows", "rows"),
    ("mdd sample rows --weights weights", "weights"),
]

# Each would wait for its input for ever.
STALLED = [
    *(f"{name} - -o" for name in ("solve", "infer", "dt", "ground", "policy", "mdd negate")),
    *(f"{name} - --report" for name in ("solve", "infer", "dt", "policy")),
    "evaluate - --strategy plan.txt --report",
    "export - --format lp -o",
    "spread - --budget 1 -o",
    "spread - --budget 1 --report",
]


class Outputs(Case):
    def setUp(self):
        super().setUp()
        shutil.rmtree(self.folder / "examples")
        (self.folder / "parts").mkdir()
        for name, text in FILES.items():
            self.write(name, text)

    def contents(self):
        return {path: path.is_file() and path.read_bytes() for path in self.folder.rglob("*")}

    def refusal(self, command, status, stdin=None, program=PROGRAM, **more):
        """Without `stdin`, standard input stalls."""
        before = self.contents()
        reading, writing = os.pipe()
        with open(reading) as stalled, open(writing, "w"):
            done = subprocess.run(
                [program, *command.split()],
                cwd=self.folder,
                stdin=stdin or stalled,
                capture_output=True,
                text=True,
                timeout=60,
                **more,
            )
        self.assertEqual(done.returncode, status, done.stderr)
        self.assertEqual(self.contents(), before)
        return done.stderr

    def test_no_file_that_is_read_is_replaced(self):
        attempts = [f"{command} -o {name}" for command, name in REPORTERS + OTHERS]
        attempts += [f"{command} --report {name}" for command, name in REPORTERS]
        for command in attempts:
            with self.subTest(command):
                self.assertIn("would replace an input", self.refusal(command, 2))

    def test_another_name_for_an_input_is_known(self):
        (self.folder / "soft").symlink_to("parts/bottom.pl")
        (self.folder / "hard").hardlink_to(self.folder / "parts/bottom.pl")
        (self.folder / "door").symlink_to("parts")
        for name in ("soft", "hard", "door/bottom.pl", f"{self.folder}/parts/../parts//bottom.pl"):
            self.assertIn("an input, parts/bottom.pl", self.refusal(f"ground asks.pl -o {name}", 2))

    def test_a_file_on_standard_input_is_an_input(self):
        for command, name in [
            ("ground - -o", "plain.pl"),
            ("infer /dev/stdin --report", "plain.pl"),
            ("solve top.pl --config - -o", "options.toml"),
            ("spread - --probability 0.5 --budget 1 -o", "roads.csv"),
            ("mdd negate - -o", "rows"),
        ]:
            with self.subTest(command), open(self.folder / name) as file:
                self.assertIn("would replace an input", self.refusal(f"{command} {name}", 2, file))

    def test_two_outputs_are_kept_apart_through_a_link(self):
        (self.folder / "soon").symlink_to("parts/new")
        self.assertIn("same file", self.refusal("solve top.pl -o parts/new --report soon", 2))
        self.call("solve", "top.pl", "-o", "soon")
        self.assertIn("optimal", self.read("parts/new"))

    def test_an_unwritable_output_is_found_before_the_input_is_read(self):
        (self.folder / "loop").symlink_to("loop")
        (self.folder / "astray").symlink_to("absent/out")
        for name, cause in [
            ("absent/out", "make its folder"),
            ("astray", "make its folder"),
            ("plain.pl/out", "Not a directory"),
            ("parts", "name a file in that folder"),
            ("n" * 300, "shorter name"),
            ("loop", "symbolic links"),
            ("/proc/out", "cannot write"),
        ]:
            for command in [*STALLED, "generate messages -o"]:
                with self.subTest(command=command, name=name):
                    errors = self.refusal(f"{command} {name}", 1)
                    self.assertIn(f"{name}: error: cannot write", errors)
                    self.assertIn(cause, errors)

    @unittest.skipIf(os.geteuid() == 0 and not shutil.which("setpriv"), "root may write anywhere")
    def test_a_missing_permission_is_found_before_the_input_is_read(self):
        (self.folder / "parts").chmod(0o555)
        self.addCleanup((self.folder / "parts").chmod, 0o755)
        (self.folder / "plan.txt").chmod(0o444)
        for name in ("parts/new", "parts/bottom.pl", "plan.txt"):
            command, program = f"solve - -o {name}", PROGRAM
            if os.geteuid() == 0:
                command, program = f"--bounding-set -dac_override {PROGRAM} {command}", "setpriv"
            self.assertIn("Permission denied", self.refusal(command, 1, program=program))

    def test_a_name_may_be_as_long_as_the_system_allows(self):
        name = "n" * os.pathconf(self.folder, "PC_NAME_MAX")
        self.call("solve", "top.pl", "-o", name)
        self.assertIn("optimal", self.read(name))

    def test_a_folder_of_problems_is_written_whole_or_not_at_all(self):
        self.call("generate", "chance-testbed", "-o", "new/bed")
        *others, last = sorted((self.folder / "new/bed").iterdir())
        for path in (*others, last):
            path.unlink()
        last.mkdir()
        for folder in ("new/bed", "plain.pl", "fresh/" + "n" * 300):
            self.assertIn("error: cannot", self.refusal(f"generate chance-testbed -o {folder}", 1))
