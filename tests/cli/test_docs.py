import os
import re
import subprocess
from pathlib import Path

from harness import PROGRAM, ROOT, Case

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def timeless(text):
    return re.sub(r"Time +[\d.]+ s", "Time", text).split()


class Docs(Case):
    def shell(self, command):
        path = f"{Path(PROGRAM).parent}:{os.environ['PATH']}"
        command = command.replace("build/oddsmith", "oddsmith")
        return subprocess.check_output(
            command, shell=True, cwd=self.folder, env={"PATH": path}, text=True
        )

    def test_each_transcript_prints_what_it_shows(self):
        count = 0
        for page in PAGES:
            for block in re.findall(r"```console\n(.*?)```", page.read_text(), re.DOTALL):
                for step in re.split(r"^\$ ", block, flags=re.MULTILINE)[1:]:
                    command, shown = step.split("\n", 1)
                    self.assertEqual(timeless(self.shell(command)), timeless(shown), command)
                    count += 1
        self.assertGreater(count, 4)

    def test_each_example_in_the_help_runs(self):
        self.write("plan.txt", "reinforce(dam, mill)\n")
        pending = [[]]
        for words in pending:
            text = self.call(*words, "--help").stdout
            listed = text.partition("Subcommands:")[2]
            pending += [
                [*words, name] for name in re.findall(r"^  ([\w-]+) ", listed, re.MULTILINE)
            ]
            if words:
                self.shell(re.search(r"Example: (.*)", text)[1])
        self.assertGreater(len(pending), 6)

    def test_the_reference_lists_every_option_with_its_default(self):
        page = "".join(path.read_text() for path in PAGES)
        for option in self.json("options")["options"]:
            self.assertIn(f"| `{option['name']}` | `{option['default']}` |", page)
