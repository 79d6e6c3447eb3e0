"""A file of JSON lines that grows as results arrive, and survives a kill."""

import contextlib
import fcntl
import hashlib
import json
import os
from pathlib import Path
from typing import Any, Self

from oddsmith import _core
from oddsmith.errors import InputError

VERSION = 1


def fingerprint(*parts: Any) -> str:
    return hashlib.sha256(json.dumps(parts, sort_keys=True).encode()).hexdigest()[:24]


class Journal:
    def __init__(self, path: Path, kind: str) -> None:
        """`kind` is the command that writes it. Any other file is refused, and left as it is."""
        self.path = path
        self.entries: list[dict[str, Any]] = []
        self._header = {"format": f"oddsmith-{kind}", "version": VERSION}
        self._is_new = not os.path.lexists(path)
        if os.path.exists(path) and not path.is_file():
            raise self._error("the results need a regular file; name one with -o")
        if self._is_new:
            _core.require_writable(str(path))
        try:
            self._file = path.open("a+b", buffering=0)
        except OSError as cause:
            raise self._unwritable(cause) from None
        try:
            self._load()
        except BaseException:
            self._file.close()
            raise

    def _error(self, message: str, line: int = 0) -> InputError:
        return InputError(message, "FileError", str(self.path), line)

    def _unwritable(self, cause: OSError) -> InputError:
        return self._error(f"cannot write this file ({cause.strerror}); name another with -o")

    def _load(self) -> None:
        try:
            fcntl.flock(self._file, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            raise self._error("another run is writing here; name another with -o") from None
        except OSError:
            pass  # Some network file systems have no locks.
        self._file.seek(0)
        content = self._file.readall()
        lines = content.removeprefix(b"\xef\xbb\xbf").split(b"\n")
        opening = json.dumps(self._header).encode()[:-1]
        for number, line in enumerate(lines, 1):
            if not line.strip():
                continue
            try:
                entry = json.loads(line)
            except ValueError:
                entry = None
                if number == len(lines) and opening.startswith(line[: len(opening)]):
                    self._file.truncate(len(content) - len(line))  # A kill tore it.
                    return
            if not isinstance(entry, dict) or entry.get("format") != self._header["format"]:
                raise self._error("this is no result of this command; name another with -o", number)
            if entry.get("version") != VERSION:
                raise self._error("another version wrote this; name another with -o", number)
            self.entries.append(entry)
        if lines[-1]:
            self._write(b"\n")

    def _write(self, data: bytes) -> None:
        size = self._file.seek(0, os.SEEK_END)
        try:
            while data:
                data = data[os.write(self._file.fileno(), data) :]
        except OSError as cause:
            with contextlib.suppress(OSError):
                self._file.truncate(size)
            raise self._unwritable(cause) from None

    def append(self, entry: dict[str, Any]) -> None:
        self._write(json.dumps(self._header | entry).encode() + b"\n")
        self.entries.append(self._header | entry)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._is_new and self._file.seek(0, os.SEEK_END) == 0:
            self.path.unlink(missing_ok=True)
        self._file.close()
