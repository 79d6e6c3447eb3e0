"""The download, from repositories that the tests make, and the manifest against the data."""

import csv
import gzip
import hashlib
import json
import os
import struct
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
MANIFEST = ROOT / "bench" / "data"
DATA = Path(os.environ["ODDSMITH_DATA"])


def rows_of(path):
    return list(csv.DictReader(path.read_text().splitlines(), delimiter="\t"))


def content_of(path):
    return gzip.decompress(path.read_bytes()) if path.suffix == ".gz" else path.read_bytes()


class Download(unittest.TestCase):
    def setUp(self):
        self.home = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.data, self.manifest = self.home / "my data", self.home / "manifest"
        (self.manifest / "expected" / "a").mkdir(parents=True)
        (self.manifest / "expected" / "a" / "expected.tsv").write_text("value\n1\n")
        (self.manifest / "files.tsv").write_text("file\tsource\tpath\tderivation\tsha256\n")

    def git(self, source, *words):
        who = ["-c", "user.name=test", "-c", "user.email=test@localhost"]
        command = ["git", "-C", self.home / source, *who, "-c", "commit.gpgsign=false", *words]
        return subprocess.check_output(command, text=True, stderr=subprocess.PIPE).strip()

    def commit(self, source, files):
        for name, content in files.items():
            (self.home / source / name).parent.mkdir(parents=True, exist_ok=True)
            (self.home / source / name).write_bytes(content)
        self.git(source, "init")
        self.git(source, "config", "uploadpack.allowFilter", "true")
        self.git(source, "add", ".")
        self.git(source, "commit", "-m", "files")
        return self.git(source, "rev-parse", "HEAD")

    def publish(self, source, files):
        commit, address = self.commit(source, files), (self.home / source).as_uri()
        with open(self.manifest / "sources.toml", "a") as file:
            file.write(f'[{source}]\nrepository = "{address}"\ncommit = "{commit}"\n')

    def want(self, name, source, path, content, derivation="copy"):
        row = [name, source, path, derivation, hashlib.sha256(content).hexdigest()]
        with open(self.manifest / "files.tsv", "a") as file:
            print(*row, sep="\t", file=file)

    def get(self, status=0):
        script = ROOT / "scripts" / "get_data.py"
        command = [sys.executable, "-B", script, self.data, "--manifest", self.manifest]
        done = subprocess.run(command, capture_output=True, text=True)
        self.assertEqual(done.returncode, status, done.stderr)
        self.assertNotIn("Traceback", done.stderr)
        return done

    def files(self):
        paths = (path for path in self.data.rglob("*") if path.is_file())
        found = {str(path.relative_to(self.data)): content_of(path) for path in paths}
        self.assertEqual(found.pop("a/expected.tsv"), b"value\n1\n")
        return found

    def test_the_listed_files_come_from_their_commit_as_they_were_committed(self):
        files = {"in/x [1].txt": b"old\n", "y.gz": gzip.compress(b"y"), "other": b"no"}
        self.publish("one", {**files, ".gitattributes": b"*.txt eol=crlf\n"})
        self.commit("one", {"in/x [1].txt": b"new\n"})
        self.want("a/x", "one", "in/x [1].txt", b"old\n")
        self.want("a/x.gz", "one", "in/x [1].txt", b"old\n")
        self.want("b/y", "one", "y.gz", b"y")
        self.get()
        self.assertEqual(self.files(), {"a/x": b"old\n", "a/x.gz": b"old\n", "b/y": b"y"})

    def test_only_what_is_missing_or_damaged_is_fetched_again(self):
        for source in ("one", "two"):
            self.publish(source, {"x": source.encode()})
            self.want(f"{source}.gz", source, "x", source.encode())
        self.get()
        (self.home / "one").rename(self.home / "gone")
        (self.data / "two.gz").write_bytes((self.data / "two.gz").read_bytes()[:-5])
        self.get()
        self.assertEqual(self.files(), {"one.gz": b"one", "two.gz": b"two"})

    def test_a_source_that_fails_leaves_nothing_and_stops_no_other(self):
        for source in ("changed", "gone", "lacking", "sound"):
            self.publish(source, {"x": b"x", "y": b"y"})
            self.want(f"{source}/x", source, "x", b"x")
        self.want("changed/y", "changed", "y", b"other")
        self.want("lacking/z", "lacking", "z", b"z")
        (self.home / "gone").rename(self.home / "elsewhere")
        done = self.get(status=1)
        self.assertEqual(self.files(), {"sound/x": b"x"})
        self.assertIn("has 1 of 6 files", done.stdout)
        self.assertIn("y does not give the checksum of changed/y", done.stderr)
        self.assertEqual(done.stderr.count("error: file://"), 3)

    def test_a_file_that_cannot_be_replaced_leaves_no_draft(self):
        self.publish("one", {"x": b"x"})
        self.want("x", "one", "x", b"x")
        (self.data / "x").mkdir(parents=True)
        self.get(status=1)
        self.assertEqual(os.listdir(self.data), ["x"])

    def test_derived_files(self):
        pairs = b"4 5\n9 2 0.5\n2 9 0.5\n5 5 1\n2 3 0.1\n9 2 0.5\n"
        star = struct.pack("<7Q4I", 3, 4, 0, 0, 1, 2, 4, 2, 2, 0, 1)
        ergo = b"2\n2 2\n0\n1 0\n/* Probabilities */\n2\n .3 .7\n4\n 1 0\n .5 .5\n/* Names */ a b"
        cases = {
            "arcs": (pairs, b"0 1\n0 2\n2 0\n"),
            "edges": (pairs, b"0 1\n0 2\n"),
            "binary-edges": (star, b"0 2\n1 2\n"),
            "node-link-edges": (
                b'{"edges": [{"target": 1, "source": 4}]}',
                b"source,target\n4,1\n",
            ),
            "ergo-network": (ergo, b"BAYES\n2 2 2\n2 \n1 0\n2 0 1\n2 .3 .7\n4 1 0 .5 .5\n"),
            "ergo-evidence": (b"/* Evidence */\n1\n 1  0\n", b"1 1 0\n"),
        }
        self.publish("one", {name: given for name, (given, _) in cases.items()})
        for name, (_, derived) in cases.items():
            self.want(name, "one", name, derived, name)
        self.get()
        self.assertEqual(self.files(), {name: derived for name, (_, derived) in cases.items()})

    def test_the_benchmark_says_how_to_get_its_data(self):
        command = ["make", "-C", ROOT, "has-data", f"ODDSMITH_DATA={self.data}"]
        done = subprocess.run(command, capture_output=True, text=True)
        self.assertNotEqual(done.returncode, 0)
        self.assertIn("Run `make data`", done.stderr)
        (self.data / "benchmarks").mkdir(parents=True)
        self.assertEqual(subprocess.run(command, capture_output=True).returncode, 0)


@unittest.skipUnless((DATA / "benchmarks").is_dir(), f"the public data is not in {DATA}")
class Copy(unittest.TestCase):
    """What the other tests read is what a download gives."""

    def test_each_file_has_its_checksum(self):
        for row in rows_of(MANIFEST / "files.tsv"):
            found = hashlib.sha256(content_of(DATA / row["file"])).hexdigest()
            self.assertEqual(found, row["sha256"], row["file"])

    def test_each_table_has_our_values(self):
        def rows(path):
            table = rows_of(path) if path.suffix == ".tsv" else json.loads(path.read_text())
            return list(table.values()) if isinstance(table, dict) else table

        tables = list((MANIFEST / "expected").rglob("expected.*"))
        self.assertEqual(len(tables), 5)
        for table in tables:
            copy = DATA / table.relative_to(MANIFEST / "expected")
            for ours, theirs in zip(rows(table), rows(copy), strict=True):
                self.assertEqual(ours, {key: theirs[key] for key in ours})
