"""Runs the programs of examples/mdd, which lie in the folder that EXAMPLES names."""

import itertools
import os
import re
import subprocess
import unittest
from pathlib import Path

BOOK = Path(os.environ["ODDSMITH_DATA"]) / "data" / "text" / "andersen_1597-0.txt"


def run(name, *words, stdin=""):
    program = Path(os.environ["EXAMPLES"]) / f"mdd_{name}"
    return subprocess.run([program, *map(str, words)], input=stdin, capture_output=True, text=True)


def syllables(word):
    silent = re.search(r"[^aeiouy]e$|[^aeiouytd]ed$", word) and not re.search(r"[^aeiouy]le$", word)
    return max(1, len(re.findall(r"[aeiouy]+", word)) - bool(silent))


class Examples(unittest.TestCase):
    def test_a_small_interval_is_drawn_to_its_end(self):
        numbers = [int(line) for line in run("big_numbers", 952, 6293, 9999).stdout.split()]
        self.assertEqual(sorted(numbers), list(range(952, 6294)))
        self.assertNotEqual(sorted(numbers), numbers)

    def test_huge_numbers_are_distinct_and_spread_over_their_interval(self):
        low, high = 10**400 + 12345, 3 * 10**400
        numbers = {int(line) for line in run("big_numbers", low, high, 400).stdout.split()}
        self.assertEqual(len(numbers), 400)
        self.assertTrue(all(low <= number <= high for number in numbers))
        self.assertAlmostEqual(sum(number < 2 * 10**400 for number in numbers), 200, delta=50)

    def test_bad_arguments_are_refused(self):
        self.assertEqual(run("big_numbers", "12a", 99, 1).returncode, 2)
        self.assertIn("no line", run("verse", "-", stdin="Too short.").stderr)

    def test_verse_has_twelve_syllables_and_the_books_pairs_of_words(self):
        if not BOOK.exists():
            self.skipTest(f"the public data is not in {BOOK.parent}")
        text = BOOK.read_text().lower().replace("\N{RIGHT SINGLE QUOTATION MARK}", "'")
        pairs = set(itertools.pairwise(re.findall(r"[a-z]+(?:'[a-z]+)*", text)))
        lines = run("verse", BOOK, 200).stdout.splitlines()
        self.assertEqual(len(lines), 200)
        self.assertGreater(len(set(lines)), 190)
        for words in map(str.split, lines):
            self.assertEqual(sum(map(syllables, words)), 12, words)
            self.assertLessEqual(set(itertools.pairwise(words)), pairs)
