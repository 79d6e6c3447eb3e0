"""Drives the real `minizinc`, with the back end in the folder that BUILD names."""

import itertools
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ["BUILD"])
# Another version, to flatten for our back end. Stock Gecode keeps the one that it came with.
MINIZINC = os.environ.get("MINIZINC", "minizinc")
EXAMPLES = ROOT / "examples" / "minizinc"
OURS = ["--solver", "oddsmith"]
STOCK = ["--solver", "gecode"]
DECOMPOSED = [*STOCK, "-G", "std"]


def literal(value):
    """A Python value in MiniZinc's syntax."""
    if isinstance(value, set):
        return "{" + ", ".join(map(str, sorted(value))) + "}"
    if not isinstance(value, list | tuple):
        return str(value)
    if value and isinstance(value[0], list | tuple):
        return "[|" + "|".join(literal(row)[1:-1] for row in value) + "|]"
    return "[" + ", ".join(map(literal, value)) + "]"


def call(name, *arguments):
    return f"{name}({', '.join(map(literal, arguments))})"


class Diagram:
    """Random layers over the values 1 to 3, as the arguments of `mdd`."""

    def __init__(self, random, arity, deterministic=True):
        self.level = [1] + [depth for depth in range(2, arity + 1) for _ in range(2)]
        self.edges = []
        for node, depth in enumerate(self.level, 1):
            below = [n for n, d in enumerate(self.level, 1) if d == depth + 1] or [0]
            values = random.sample([1, 2, 3], 3)
            labels = [{values[0]}, set(values[1 : random.randint(2, 3)])]
            if not deterministic:
                labels.append({values[1]})
            for at, label in enumerate(labels):
                self.edges.append((node, label, random.randint(0, 4), below[at % len(below)]))

    def arguments(self, costs=False):
        source, label, cost, target = zip(*self.edges, strict=True)
        middle = [source, label, cost] if costs else [source, label]
        return [len(self.level), self.level, len(self.edges), *middle, target]

    def paths(self, node=1):
        """Each as its values and its cost."""
        if node == 0:
            return {((), 0)}
        return {
            ((value, *rest), cost + more)
            for source, label, cost, target in self.edges
            if source == node
            for rest, more in self.paths(target)
            for value in label
        }


class Case(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def write(self, text, name="model.mzn"):
        (self.folder / name).write_text(text)
        return self.folder / name

    def minizinc(self, *words, solvers=BUILD):
        stock = ("--solver", "gecode") in itertools.pairwise(words)
        return subprocess.run(
            ["minizinc" if stock else MINIZINC, *map(str, words)],
            capture_output=True,
            text=True,
            env={**os.environ, "MZN_SOLVER_PATH": str(solvers)},
            timeout=300,
        )

    def solutions(self, *words):
        """The texts of a complete search, repeats included."""
        done = self.minizinc("-a", "--non-unique", *words)
        self.assertEqual(done.returncode, 0, done.stderr)
        if "oddsmith" in words:
            self.assertEqual(done.stderr, "")
        *found, end = done.stdout.split("----------\n")
        self.assertEqual(end, "==========\n" if found else "=====UNSATISFIABLE=====\n")
        return found
