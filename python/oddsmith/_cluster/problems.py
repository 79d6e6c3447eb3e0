"""The programs or networks in a folder."""

import hashlib
from dataclasses import dataclass
from pathlib import Path

from oddsmith.errors import InputError, UsageError

LARGEST_BYTES = 2**30


@dataclass(frozen=True)
class Problem:
    name: str
    """Its path within the folder."""
    path: Path
    digest: str


def read(path: Path) -> bytes:
    try:
        if path.stat().st_size > LARGEST_BYTES:
            raise InputError("the file is larger than 1 GiB", "FileError", str(path))
        return path.read_bytes()
    except OSError as cause:
        raise InputError(f"cannot be read: {cause.strerror}", "FileError", str(path)) from None


def digest(path: Path) -> str:
    return hashlib.sha256(read(path)).hexdigest()[:24]


def find(folder: Path, pattern: str) -> list[Problem]:
    """Those at any depth, by name. Hidden files and folders are left out."""
    if not folder.is_dir():
        raise InputError("this is not a folder", "FileError", str(folder))
    if not pattern or pattern.startswith("/") or "**" in pattern:
        raise UsageError(f"--pattern takes file names such as '*.pl', not {pattern!r}")
    found = []
    for path in sorted(folder.rglob(pattern)):
        name = path.relative_to(folder)
        if any(part.startswith(".") for part in name.parts):
            continue
        if path.is_symlink() and not path.exists():
            raise InputError(
                "this link leads to no file; mend or remove it", "FileError", str(path)
            )
        if path.is_file():
            found.append(Problem(str(name), path.absolute(), digest(path)))
    if not found:
        raise InputError(
            f"no file here matches {pattern}; name others with --pattern", "FileError", str(folder)
        )
    return found
