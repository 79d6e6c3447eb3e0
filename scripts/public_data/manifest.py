"""What the public data is: `sources.toml` names the repositories, and `files.tsv` their files."""

import csv
import gzip
import hashlib
import tomllib
import zlib
from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class Source:
    repository: str
    commit: str


@dataclass(frozen=True)
class Entry:
    file: str  # In the data folder. It is compressed if its name ends in .gz.
    source: Source
    path: str  # In the repository; likewise.
    derivation: str
    sha256: str  # Of the file when unpacked, as versions of zlib compress differently.

    def matches(self, content: bytes) -> bool:
        return hashlib.sha256(content).hexdigest() == self.sha256

    def is_in(self, folder: Path) -> bool:
        try:
            return self.matches(unpacked(self.file, (folder / self.file).read_bytes()))
        except (OSError, EOFError, zlib.error):
            return False


def unpacked(name: str, stored: bytes) -> bytes:
    return gzip.decompress(stored) if name.endswith(".gz") else stored


def packed(name: str, content: bytes) -> bytes:
    return gzip.compress(content, compresslevel=6, mtime=0) if name.endswith(".gz") else content


def read_manifest(folder: Path) -> list[Entry]:
    tables = tomllib.loads((folder / "sources.toml").read_text(encoding="utf-8"))
    sources = {name: Source(each["repository"], each["commit"]) for name, each in tables.items()}
    lines = (folder / "files.tsv").read_text(encoding="utf-8").splitlines()
    return [
        Entry(row["file"], sources[row["source"]], row["path"], row["derivation"], row["sha256"])
        for row in csv.DictReader(lines, delimiter="\t")
    ]
