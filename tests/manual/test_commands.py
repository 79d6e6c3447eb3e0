"""The commands that the pages show. Those of a page run in order, in one folder."""

import re

from checkout import Case
from pages import COMMANDS, PAGES, ROOT
from shell import try_command

# A command within a sentence, unless it has a placeholder in capitals.
INLINE = re.compile(r"`((?:make|pip install|cmake --build|python3?|fuzz/run) [^`]+)`")
PLACEHOLDER = re.compile(r" [A-Z]+( |$)")


def timeless(command, text):
    """The searches of `auto` take turns by the clock, so which of them ends a job can vary too."""
    if "--method" not in command:
        text = re.sub(r"(?m)^Method  .*", "Method", text)
    return re.sub(r"Time +[\d.]+ s", "Time", text).split()


def joined(text):
    return re.sub(r" *\\\n *", " ", text)


class Commands(Case):
    def replay(self, checkout, block):
        """A transcript may leave out standard error, or show it first. A failure must be shown."""
        for step in re.split(r"^\$ ", joined(block.text), flags=re.MULTILINE)[1:]:
            command, shown = step.split("\n", 1)
            with self.subTest(f"{block}: {command}"):
                done = checkout.attempt(command)
                if (
                    timeless(command, done.stdout) != timeless(command, shown)
                    or done.returncode != 0
                ):
                    self.assertEqual(
                        timeless(command, done.stderr + done.stdout), timeless(command, shown)
                    )
                self.assertTrue(done.returncode == 0 or shown, f"status {done.returncode}")

    def try_lines(self, checkout, where, lines):
        for line in lines:
            for command in filter(None, re.sub(r"(^| +)#.*", "", line).split(" && ")):
                with self.subTest(f"{where}: {command}"):
                    try_command(checkout, command)

    def test_each_command_runs_and_prints_what_is_shown(self):
        for page in PAGES:
            checkout = self.checkout()
            for block in page.of(*COMMANDS):
                if block.kind == "console":
                    self.replay(checkout, block)
                else:
                    self.try_lines(checkout, block, joined(block.text).splitlines())
            inline = {" ".join(found.split()) for found in INLINE.findall(page.prose)}
            whole = sorted(line for line in inline if not PLACEHOLDER.search(line))
            self.try_lines(checkout, page.name, whole)

    def test_the_scripts_of_the_benchmarks_take_what_is_shown(self):
        shown = re.findall(
            r"(?m)^\| `([^`]*bench/\S+\.py[^`]*)`", (ROOT / "bench/README.md").read_text()
        )
        self.assertGreater(len(shown), 15)
        # Those of models/ have no parser to stop at, and would run in full.
        lines = [line for line in shown if not re.search(r"bench/models/| [A-Z]{2,}|\\\|", line)]
        self.try_lines(self.checkout(), "bench/README.md", lines)

    def test_wrong_commands_are_noticed(self):
        checkout = self.checkout()
        for line in (
            "oddsmith solve examples/absent.pl",
            "oddsmith batch problems --scheduler",
            "python3 bench/peers.py --no-such-flag",
            "make nothing",
            "cmake --build build --target nothing",
            "build/bench/mdd/differential 1",
            "pip install '.[nothing]'",
            "fuzz/run 60 nothing",
            "unheard-of command",
        ):
            with self.subTest(line), self.assertRaises(AssertionError):
                try_command(checkout, line)
