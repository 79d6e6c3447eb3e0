"""The standard flags, the installed copy, the manual, and wrong models."""

import os
import re
import subprocess

from driver import BUILD, EXAMPLES, OURS, ROOT, Case

CROSSWORD = [EXAMPLES / "crossword.mzn", EXAMPLES / "crossword.dzn"]


class Program(Case):
    def test_standard_flags(self):
        every = sorted(self.solutions(*OURS, *CROSSWORD))
        for flags in (
            ["-p", 2, "--table", "mdd4r"],
            ["-p", 2, "--table", "gac4r"],
            ["-f", "-r", 7],
        ):
            self.assertEqual(sorted(self.solutions(*OURS, *flags, *CROSSWORD)), every, flags)
        shown = self.minizinc(*OURS, "-n", 2, "-s", *CROSSWORD).stdout
        self.assertEqual(shown.count("----------"), 2)
        self.assertIn("%%%mzn-stat: nodes=", shown)

    def test_limits_stop_a_long_search(self):
        pigeons = self.write("""array[1..20] of var 1..19: x;
            constraint forall(i, j in 1..20 where i < j)(x[i] != x[j]); solve satisfy;""")
        for flags in (["-t", 500], ["--node", 100]):
            self.assertEqual(self.minizinc(*OURS, *flags, pigeons).stdout, "=====UNKNOWN=====\n")

    def test_an_installed_copy_works_wherever_it_is_moved(self):
        install = [os.environ["CMAKE"], "--install", BUILD, "--component", "minizinc"]
        subprocess.check_output([*install, "--prefix", self.folder / "first"])
        prefix = (self.folder / "first").rename(self.folder / "second place")
        solvers = prefix / "share" / "minizinc" / "solvers"
        self.assertNotIn(str(BUILD), (solvers / "oddsmith.msc").read_text())
        for files in (CROSSWORD, [EXAMPLES / "spread.mzn"]):
            done = self.minizinc(*OURS, *files, solvers=solvers)
            self.assertIn("----------", done.stdout, done.stderr)

    def test_the_manual_shows_what_is_printed(self):
        page = (ROOT / "docs" / "minizinc.md").read_text()
        steps = re.findall(r"^\$ minizinc (.*)\n([^$`]*)", page, re.MULTILINE)
        self.assertTrue(steps)
        for command, shown in steps:
            words = [ROOT / word if "/" in word else word for word in command.split()]
            self.assertEqual(self.minizinc(*words).stdout, shown)

    def test_wrong_arguments_are_explained(self):
        for constraint, cause in [
            ("soft_mdd(x, 1, [1], 1, [1], [{1}], [0], 1)", "one level down"),
            ("soft_mdd(x, 1, [1], 1, [1], [{1}], [7], 1)", "unknown node"),
            ("soft_regular(x, 1, 1, [|2|], 1, {1}, 1)", "unknown state"),
            ("soft_table(x, [|1, 2, 3|], 1)", "a column for each variable"),
            ("pmf(x, [0.5, 1.5], 3, 0.0, 1.0)", "not from 0 to 1"),
            ("dispersion(x, 1, 0, 2)", "power of at least 1"),
            ("allen(x, [1, 1], 2, [{allen_meets}], [3], [3], [{}], [{}])", "end after it starts"),
            ("expected_supply([x[1] = 1], [1, 1], {1}, [1], [2], [0.5], [0.2]) > 1", "edge 1"),
            ("expected_supply([x[1] = 1], [1, 1], {3}, [1], [2], [0.5], [0.6]) > 1", "the nodes"),
        ]:
            done = self.minizinc(
                *OURS,
                self.write(f"""include "oddsmith.mzn"; array[1..2] of var 1..2: x;
                    constraint {constraint}; solve satisfy;"""),
            )
            self.assertNotEqual(done.returncode, 0, constraint)
            self.assertIn(cause, done.stderr)

    def test_wrong_flatzinc_is_refused(self):
        for text in ("nonsense", "constraint oddsmith_table([1]);\nsolve satisfy;", None):
            path = self.write(text, "flat.fzn") if text else self.folder / "absent.fzn"
            done = subprocess.run([BUILD / "fzn-oddsmith", path], capture_output=True, text=True)
            self.assertEqual(done.returncode, 1, text)
            self.assertTrue(done.stderr)
