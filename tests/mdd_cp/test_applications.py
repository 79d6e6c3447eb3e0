"""Runs the program that MDD_APPS names, and checks what it writes against the plain rules."""

import ast
import itertools
import math
import os
import re
import subprocess
import tempfile
import unicodedata
import unittest
from pathlib import Path

BOOK = Path(os.environ["ODDSMITH_DATA"]) / "data" / "text" / "andersen_1597-0.txt"
EVERY = ["--pick", "first", "--count", 10**6]
TALE = "The cat saw the dog, and the dog saw a bird; the bird saw the cat run."


def run(*words, text=""):
    command = [os.environ["MDD_APPS"], *map(str, words)]
    data = text if isinstance(text, bytes) else text.encode()
    done = subprocess.run(command, input=data, capture_output=True, timeout=300)
    return done.returncode, done.stdout.decode().splitlines(), done.stderr.decode()


def runs(words, size):
    return [tuple(words[at : at + size]) for at in range(len(words) - size + 1)]


def words_of(text):
    return re.findall(r"[^\W\d_]+(?:'[^\W\d_]+)*", text.lower())


def chains(words, length):
    """Every sequence whose pairs are from the words."""
    pairs = set(runs(words, 2))
    found = [(word,) for word in set(words)]
    for _ in range(length - 1):
        found = [(*start, b) for start in found for a, b in pairs if a == start[-1]]
    return found


class Text(unittest.TestCase):
    def test_every_model_has_exactly_the_sentences(self):
        words = words_of(TALE)
        for length, size, repeats in [(9, 4, "yes"), (6, 3, "yes"), (5, 4, "no"), (4, 4, "yes")]:
            copies = set(runs(words, size))
            expected = [
                " ".join(chain)
                for chain in chains(words, length)
                if copies.isdisjoint(runs(chain, size))
                and (repeats == "yes" or len(set(chain)) == length)
            ]
            self.assertTrue(expected)
            flags = ["text", "-", "--words", length, "--run", size, "--repeats", repeats]
            for model in ("automaton", "1", "2", "3a", "3b", "3c"):
                listed = run(*flags, "--model", model, *EVERY, text=TALE)[1]
                self.assertCountEqual(listed, expected, (flags, model))
                drawn = run(*flags, "--model", model, text=TALE)[1]
                self.assertEqual(len(drawn), 50)
                self.assertLessEqual(set(drawn), set(expected))
                self.assertGreater(len(set(drawn)), 1)

    def test_the_soft_models_find_the_fewest_violations(self):
        words = ["a", "b", "c", "d", "e", "a", "c", "f"]
        copies, paths = set(runs(words, 3)), chains(words, 6)

        def copied(line):
            return sum(part in copies for part in runs(line, 3))

        def changes(line):
            return min(sum(map(str.__ne__, line, path)) for path in paths)

        lines = list(itertools.permutations(set(words)))
        cases = {
            "soft-pairs": {line: changes(line) for line in lines if not copied(line)},
            "soft-copies": {line: copied(line) for line in lines if not changes(line)},
        }
        flags = ["text", "-", "--words", 6, "--run", 3, "--repeats", "no"]
        self.assertIn("there is no solution", run(*flags, text=" ".join(words))[2])
        for model, costs in cases.items():
            for method in ("auto", "shortest-path", "cost", "intersection"):
                _, best, notes = run(
                    *flags, "--model", model, "--soft", method, text=" ".join(words)
                )
                self.assertEqual(costs[tuple(best[0].split())], min(costs.values()))
                self.assertIn(f"{min(costs.values())} violations, the fewest possible", notes)

    def test_any_alphabet_and_encoding_will_do(self):
        text = "Ça va où? Où ça va, ÇA N'ÉTAIT où"
        expected = {" ".join(chain) for chain in chains(words_of(text), 3)}
        expected -= {" ".join(part) for part in runs(words_of(text), 3)}
        self.assertTrue(expected)
        for encoding in ("utf-8", "utf-8-sig", "utf-16", "cp1252"):
            listed = run("text", "-", "--words", 3, *EVERY, text=text.encode(encoding))[1]
            self.assertCountEqual(listed, expected, encoding)
        apart = run("text", "-", "--words", 3, *EVERY, text=unicodedata.normalize("NFD", text))[1]
        self.assertCountEqual([unicodedata.normalize("NFC", line) for line in apart], expected)
        coloured = "\x1b]0;title\a" + text.replace("a", "\x1b[1;31ma\x1b(B\x1b[m")
        listed = run("text", "-", "--words", 3, *EVERY, text=coloured.replace("ÉT", "É\xadT"))[1]
        self.assertCountEqual(listed, expected)

    def test_help_and_errors_say_what_to_do(self):
        for words in (["--help"], ["text", "--help"], ["text", "--count", "x", "-h"]):
            status, lines, _ = run(*words)
            self.assertEqual(status, 0)
            self.assertIn("  --words 3..10000", lines)
        self.assertEqual(len(run("text", "-", "--count=2", "--time-limit=99.5", text=TALE)[1]), 2)
        self.assertIn("--count needs a value", run("rock", "--count", "--seed", 1)[2])
        self.assertIn(f"{os.devnull}: the file is empty", run("text", os.devnull)[2])
        self.assertIn("has no words", run("text", "-", text="1 2 3")[2])
        self.assertIn("only 8 different words", run("text", "-", "--repeats=no", text=TALE)[2])
        self.assertIn("soft-copies", run("text", "-", "--words=4", text="a b c d")[2])

    def test_a_book_gives_fifty_sentences_or_meets_the_memory_limit(self):
        if not BOOK.exists():
            self.skipTest(f"the public data is not in {BOOK.parent}")
        words = words_of(BOOK.read_text().split("*** START OF")[-1].split("*** END OF")[0])
        pairs, copies = set(runs(words, 2)), set(runs(words, 4))
        lines = run("text", BOOK, "--memory-limit", "3G")[1]
        self.assertEqual(len(set(lines)), 50)
        for line in map(str.split, lines):
            self.assertEqual(len(line), 20)
            self.assertLessEqual(set(runs(line, 2)), pairs)
            self.assertTrue(copies.isdisjoint(runs(line, 4)), line)
        status, _, notes = run("text", BOOK, "--memory-limit", "300M")
        self.assertEqual(status, 1)
        self.assertIn("memory", notes)

    def test_wrong_flags_are_refused(self):
        for words in (
            ["text"],
            ["text", "-", "--run", 2],
            ["rock", "--cell", 3],
            ["music", "x"],
            [],
        ):
            self.assertEqual(run(*words)[0], 2, words)


def read_midi(path):
    """Each track as its chunks: notes, ticks and loudness."""
    data = path.read_bytes()
    assert data[:14] == b"MThd\0\0\0\6\0\1\0\3\0\x18"
    tracks, at = [], 14
    while at < len(data):
        assert data[at : at + 4] == b"MTrk"
        end = at + 8 + int.from_bytes(data[at + 4 : at + 8])
        assert data[end - 4 : end] == b"\0\xff\x2f\0"
        events = [data[place : place + 4] for place in range(at + 11, end - 4, 4)]
        assert all(wait < 128 and note < 128 for wait, _, note, _ in events)
        groups = [list(group) for _, group in itertools.groupby(events, lambda e: e[1] >> 4)]
        pairs = zip(groups[::2], groups[1::2], strict=True)
        tracks.append([(tuple(e[2] for e in on), off[0][0], on[0][3]) for on, off in pairs])
        at = end
    return tracks


def sounding(tracks):
    """By tick: the notes of all tracks."""
    spans = ([notes for notes, ticks, _ in track for _ in range(ticks)] for track in tracks)
    return list(zip(*spans, strict=True))


class Music(unittest.TestCase):
    def test_the_tracks_follow_the_original_and_meet_at_each_bar(self):
        folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        for model, bars in [("diagram", 6), ("scheduling", 2)]:
            flags = ["--model", model, "--bars", bars, "--count", 2, "--name", folder / model]
            pieces = [read_midi(Path(name)) for name in run("music", *flags)[1]]
            original = read_midi(folder / f"{model}-original.mid")
            self.assertEqual(len(pieces), 2)
            self.assertNotEqual(*pieces)
            for piece in pieces:
                self.assertEqual(len(sounding(piece)), 96 * bars)
                self.assertLessEqual(set(sounding(piece)[::96]), set(sounding(original)))
                for new, old in zip(piece, original, strict=True):
                    self.assertLessEqual(set(new), set(old))
                    steps = [set(runs([chunk[0] for chunk in track], 2)) for track in (new, old)]
                    self.assertLessEqual(*steps)

    def test_the_time_limit_stops_the_posting(self):
        folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        status, _, notes = run("music", "--bars", 32, "--time-limit", 0.05, "--name", folder / "a")
        self.assertEqual(status, 1)
        self.assertIn("time limit was reached before", notes)


class Rock(unittest.TestCase):
    def survey(self, *flags):
        """The columns printed, the velocities, and a judge of columns."""
        lines = run("rock", *flags)[1]
        facts = {line.split()[1]: ast.literal_eval(line.split(None, 2)[2]) for line in lines[:5]}
        speeds = facts["velocities"]

        def fits(column):
            levels = list(map(speeds.index, column))
            taps = zip(facts["wavelet"], column, strict=True)
            totals = {
                "echo": sum(round(tap * math.log(speed)) for tap, speed in taps),
                "sum": sum(levels),
                "squares": sum((level - len(speeds) // 2) ** 2 for level in levels),
            }
            return all(facts[name][0] <= totals[name] <= facts[name][1] for name in totals)

        return list(map(ast.literal_eval, lines[5:])), speeds, fits

    def test_every_model_has_exactly_the_columns(self):
        small = ["--cells", 6, "--levels", 5, *EVERY]
        for model in ("diagram", "cost", "intersection", "pmf", "pmf-diagram"):
            columns, speeds, fits = self.survey("--model", model, *small)
            self.assertGreater(len(columns), 5)
            self.assertCountEqual(columns, filter(fits, itertools.product(speeds, repeat=6)), model)
        columns, speeds, fits = self.survey("--model", "counts", *small)
        self.assertCountEqual(columns, filter(fits, set(itertools.permutations(columns[0]))))

    def test_columns_of_full_height_are_drawn(self):
        for model in ("diagram", "pmf"):
            columns, _, fits = self.survey("--model", model, "--levels", 5)
            self.assertEqual(len(set(columns)), 10)
            self.assertTrue(all(len(column) == 22 and fits(column) for column in columns))
