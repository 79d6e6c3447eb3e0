"""The commands that need Python. Any other is passed on to the program."""

import contextlib
import io
import json
import os
import sys
from collections.abc import Callable

from oddsmith._cluster.runs import PROGRAM
from oddsmith._commands import batch, tune
from oddsmith._commands.arguments import Parser
from oddsmith._commands.stopping import stopping
from oddsmith.errors import Error, InputError, LimitError, UsageError

COMMANDS = {"batch": batch, "tune": tune}
_INTERRUPTED = LimitError("interrupted; run the same command to go on", "Interrupted")


def main(words: list[str]) -> int:
    if not words or words[0] not in COMMANDS:
        os.execv(PROGRAM, ["oddsmith", *words])
    command = COMMANDS[words[0]]
    parser = Parser(words[0], command.__doc__ or "", command.EXAMPLE)
    command.declare(parser)
    as_json = "--json" in words
    with stopping() as stop:
        stop.last_words = _told(_INTERRUPTED, as_json)
        with contextlib.redirect_stdout(io.StringIO()) as printed:
            outcome = _outcome_of(lambda: command.run(parser.parse_args(words[1:])))
        complaint, shown = _told(outcome, as_json) if isinstance(outcome, Error) else ("", "")
        stop.last_words = ("", "")
        print(complaint, end="", file=sys.stderr, flush=True)
        return _status_of(outcome) if _print(printed.getvalue() + shown) else 1


def _outcome_of(command: Callable[[], int]) -> int | Error:
    try:
        return command()
    except SystemExit:  # After the help.
        return 0
    except Error as error:
        return error
    except OSError as cause:
        return InputError(cause.strerror or str(cause), "FileError", str(cause.filename or ""))


def _status_of(outcome: int | Error) -> int:
    if isinstance(outcome, int):
        return outcome
    return 2 if isinstance(outcome, UsageError) else 3 if isinstance(outcome, LimitError) else 1


def _told(error: Error, as_json: bool) -> tuple[str, str]:
    """What goes to standard error, and to standard output."""
    fields = {name: getattr(error, name) for name in ("kind", "message", "file", "line", "column")}
    document = json.dumps({"error": fields}) + "\n"
    return error._placed(f"error: {error.message}\n"), document if as_json else ""


def _print(text: str) -> bool:
    """Returns whether standard output took it all."""
    try:
        print(text, end="", flush=True)
    except OSError as cause:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # For the flush at exit.
        if not (isinstance(cause, BrokenPipeError) and sys.stderr.isatty()):
            message = f"cannot write the whole result to standard output ({cause.strerror})"
            print(f"error: {message}", file=sys.stderr)
        return False
    return True
