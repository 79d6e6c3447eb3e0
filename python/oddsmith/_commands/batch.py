"""Solve each program or network in a folder, on one machine or many. A rerun skips what is done."""

import argparse
import json
import os
import shlex
from collections import Counter
from pathlib import Path

from oddsmith import _core
from oddsmith._calls import make_call
from oddsmith._cluster import problems, runs
from oddsmith._cluster.connection import connect, require
from oddsmith._cluster.journal import Journal, fingerprint
from oddsmith._commands.arguments import count, limit_flags, note, printable, seconds
from oddsmith._commands.outputs import require_apart

EXAMPLE = "examples/problems -o results.jsonl"
COMMANDS = ("solve", "spread", "reinforce", "sparsify", "reliability", "block", "mine")


def declare(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "-o",
        "--output",
        metavar="FILE",
        type=Path,
        default=Path("batch.jsonl"),
        help="A line of JSON is added for each result (default: batch.jsonl)",
    )
    add("--time-limit", metavar="SECONDS", type=seconds, help="For each run")
    add("--threads", metavar="N", type=count, default=1, help="For each run (default: 1)")
    add("--method", metavar="NAME", help="As for solve")
    add("--config", metavar="FILE.toml", help="As for solve")
    add(
        "--command",
        metavar="WORDS",
        type=_command,
        default=["solve"],
        help="For networks: a command and its flags, such as 'spread --budget 5' (default: solve)",
    )


def _command(text: str) -> list[str]:
    words = shlex.split(text)
    if not words or words[0] not in COMMANDS:
        raise argparse.ArgumentTypeError(f"it starts with one of {', '.join(COMMANDS)}")
    for word in words:
        if word.partition("=")[0] in ("--output", "--report") or word.startswith("-o"):
            raise argparse.ArgumentTypeError(f"every run would write the same file with {word}")
    return words


def _side_files(words: list[str]) -> list[Path]:
    """Those that the flags may name: tables, plans and lists."""
    values = (word.partition("=")[2] if word.startswith("--") else word for word in words)
    paths = (Path(value.removeprefix("@")) for value in values if value)
    return [path for path in paths if os.path.isfile(path)]


def _solver_flags(arguments: argparse.Namespace) -> list[str]:
    call = make_call(
        {"method": arguments.method, "settings": dict(arguments.set), "config": arguments.config}
    )
    _core.check(call)
    settings = [f"--set={name}={value}" for name, value in sorted(call.settings.items())]
    chosen = [f"--method={call.method}", f"--seed={arguments.seed}", *settings]
    return [*chosen, f"--threads={arguments.threads}", *limit_flags(arguments)]


def _status(outcome: runs.Outcome) -> str:
    if "error" not in outcome:
        return str(outcome["status"])
    return "unknown" if outcome["error"]["kind"] in runs.LIMITS else "error"


def _is_final(outcome: runs.Outcome) -> bool:
    """An error is tried again, as its cause may lie in another file or in a worker."""
    if "error" in outcome:
        return _status(outcome) != "error" and outcome["error"]["kind"] != "Interrupted"
    return "status" in outcome and outcome.get("stopped") != "interrupt"


def run(arguments: argparse.Namespace) -> int:
    require("distributed", "distributed")
    command, *stated = arguments.command
    flags = [*stated, *_solver_flags(arguments)]
    side_files = _side_files(stated)
    # A program's key holds no command, so that the journals of all releases are resumed.
    asked = flags if command == "solve" else [command, *flags, *map(problems.digest, side_files)]
    found = {
        fingerprint(each.name, each.digest, asked, arguments.time_limit, _core.version): each
        for each in problems.find(arguments.folder, arguments.pattern)
    }
    configs = [] if arguments.config is None else [arguments.config]
    require_apart(
        arguments.output, [*configs, *side_files, *(each.path for each in found.values())]
    )
    with Journal(arguments.output, "batch") as journal:
        done = {
            entry["key"]: entry
            for entry in journal.entries
            if entry.get("key") in found and _is_final(entry)
        }
        skipped = len(done)
        waiting = [
            (
                key,
                runs.Run(
                    problem.path, flags, arguments.time_limit, command=command, folder=Path.cwd()
                ),
            )
            for key, problem in found.items()
            if key not in done
        ]
        if waiting:
            with connect(arguments.scheduler, arguments.workers, arguments.threads or 1) as cluster:
                for key, outcome in runs.spread(cluster, iter(waiting)):
                    name = found[key].name
                    journal.append(
                        {"file": name, **outcome, "command": command, "flags": flags, "key": key}
                    )
                    done[key] = outcome
                    note(arguments, f"[{len(done)}/{len(found)}] {name}: {_describe(outcome)}")

    statuses = Counter(map(_status, done.values()))
    if arguments.json:
        summary = {"problems": len(found), "skipped": skipped, "statuses": statuses}
        print(json.dumps(summary | {"output": str(arguments.output)}))
    else:
        counts = ", ".join(f"{number} {status}" for status, number in statuses.most_common())
        print(f"{counts}; {skipped} done before. Results: {printable(str(arguments.output))}")
    return 1 if statuses["error"] else 0


def _describe(outcome: runs.Outcome) -> str:
    if error := outcome.get("error"):
        return f"line {error.get('line')}: " * bool(error.get("line")) + str(error["message"])
    objective = "" if outcome["objective"] is None else f" {outcome['objective']:.10g}"
    return f"{outcome['status']}{objective} in {outcome['seconds']:.3f} s"
