"""The flags that `batch` and `tune` share."""

import argparse
import math
import sys
from pathlib import Path
from typing import NoReturn

from oddsmith._calls import bytes_of
from oddsmith.errors import UsageError


def seconds(text: str) -> float:
    if not 0 < float(text) < math.inf:
        raise ValueError
    return float(text)


def count(text: str) -> int:
    if not 0 <= int(text) < 2**31:
        raise ValueError
    return int(text)


def _size(text: str) -> int:
    try:
        return bytes_of(text)
    except UsageError as error:
        raise argparse.ArgumentTypeError(error.message) from None


def _setting(text: str) -> tuple[str, str]:
    name, equals, value = text.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError(f"it takes KEY=VALUE, not {text!r}")
    return name, value


class Parser(argparse.ArgumentParser):
    def __init__(self, command: str, description: str, example: str) -> None:
        super().__init__(
            f"oddsmith {command}",
            description=description,
            epilog=f"Example: oddsmith {command} {example}",
            formatter_class=argparse.RawDescriptionHelpFormatter,
            allow_abbrev=False,
        )
        add = self.add_argument
        add("folder", metavar="FOLDER", type=Path, help="The problems, at any depth")
        add("--pattern", default="*.pl", help="Their names (default: *.pl)")
        add("--budget", metavar="K", type=count, help="Make at most K decisions true")
        add("--memory-limit", metavar="SIZE", type=_size, help="For each run, such as 3G")
        add("--seed", metavar="N", type=count, default=0, help="Seed the randomised steps")
        add(
            "--set",
            metavar="KEY=VALUE",
            type=_setting,
            action="append",
            default=[],
            help="Set one of `oddsmith options` in every run",
        )
        add("--scheduler", metavar="ADDRESS", help="Join this Dask scheduler")
        add("--workers", metavar="N", type=count, help="Or run N at once on this machine")
        add("--json", action="store_true", help="Print the summary, or the error, as JSON")
        add("--quiet", action="store_true", help="Show no progress")

    def error(self, message: str) -> NoReturn:
        raise UsageError(f"{message}; see {self.prog} --help")


def limit_flags(arguments: argparse.Namespace) -> list[str]:
    given = {"--budget": arguments.budget, "--memory-limit": arguments.memory_limit}
    return [f"{flag}={value}" for flag, value in given.items() if value is not None]


def note(arguments: argparse.Namespace, line: str) -> None:
    if not arguments.quiet:
        print(printable(line), file=sys.stderr, flush=True)


def printable(line: str) -> str:
    """A file's name may hold anything."""
    return "".join(letter if letter.isprintable() else "?" for letter in line)
