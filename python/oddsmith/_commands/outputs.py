"""Checks a command's outputs before its work."""

import contextlib
import os
from collections.abc import Iterable, Iterator
from pathlib import Path

from oddsmith.errors import InputError, UsageError


def require_apart(output: Path, inputs: Iterable[Path | str]) -> None:
    """An input of "-" is standard input."""
    if not os.path.isfile(output):
        return
    written = output.stat()
    for each in inputs:
        with contextlib.suppress(OSError):
            if os.path.samestat(written, os.stat(0 if each == "-" else each)):
                raise UsageError(
                    f"writing {output} would replace an input, {each}; give --output another name"
                )


@contextlib.contextmanager
def folder_made(folder: Path) -> Iterator[None]:
    """The folders that it makes are removed again if they stay empty."""
    absent = [each for each in (folder, *folder.parents) if not os.path.lexists(each)]
    try:
        try:
            folder.mkdir(parents=True, exist_ok=True)
        except OSError as cause:
            message = f"cannot make this folder ({cause.strerror}); name another with -o"
            raise InputError(message, "FileError", str(folder)) from None
        yield
    finally:
        for each in absent:
            with contextlib.suppress(OSError):
                each.rmdir()
