"""Downloads the public data that the tests and benchmarks read, and adds our tables of values.

Files that have their checksum stay as they are. The exit status is 1 if any file is still missing.
"""

import argparse
import os
import shutil
import sys
from pathlib import Path

from .derivations import DERIVATIONS
from .manifest import Entry, Source, packed, read_manifest, unpacked
from .repository import DownloadError, download

ROOT = Path(__file__).resolve().parents[2]


def write_atomically(path: Path, content: bytes) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    draft = path.with_name(f".{path.name}.{os.getpid()}")
    try:
        draft.write_bytes(content)
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)


def install(source: Source, entries: list[Entry], folder: Path) -> None:
    """Writes nothing unless every file is right, as tests take a folder to be whole."""
    stored = download(source, {entry.path for entry in entries})
    contents = {}
    for entry in entries:
        contents[entry] = DERIVATIONS[entry.derivation](unpacked(entry.path, stored[entry.path]))
        if not entry.matches(contents[entry]):
            raise DownloadError(f"{entry.path} does not give the checksum of {entry.file}")
    for entry, content in contents.items():
        write_atomically(folder / entry.file, packed(entry.file, content))


def fill(folder: Path, manifest: Path) -> int:
    entries = read_manifest(manifest)
    wanted: dict[Source, list[Entry]] = {}
    for entry in entries:
        if not entry.is_in(folder):
            wanted.setdefault(entry.source, []).append(entry)
    missing = 0
    for source, own in wanted.items():
        print(f"{source.repository}: {len(own)} to download", flush=True)
        try:
            install(source, own, folder)
        except DownloadError as error:
            print(f"error: {source.repository}: {error}", file=sys.stderr, flush=True)
            missing += len(own)
    tables = manifest / "expected"
    for table in tables.rglob("expected.*"):
        write_atomically(folder / table.relative_to(tables), table.read_bytes())
    print(f"{folder} has {len(entries) - missing} of {len(entries)} files.")
    if missing:
        print("Run this again to try the others.", file=sys.stderr)
    else:
        print(f"Their authors and licences are in {manifest / 'sources.toml'}.")
    return 1 if missing else 0


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", nargs="?", type=Path, default=ROOT / "data")
    parser.add_argument("--manifest", type=Path, default=ROOT / "bench" / "data", metavar="FOLDER")
    options = parser.parse_args()
    if not shutil.which("git"):
        sys.exit("error: the download needs git; install it")
    try:
        return fill(options.folder, options.manifest)
    except OSError as error:
        sys.exit(f"error: {error}")
    except KeyboardInterrupt:
        return 130
