"""Find the fastest options for a folder of logic programs with SMAC3. A rerun goes on."""

import argparse
import functools
import json
import math
import random
from pathlib import Path

from oddsmith import _core
from oddsmith._cluster import problems
from oddsmith._cluster.connection import connect, require
from oddsmith._cluster.journal import Journal, fingerprint
from oddsmith._cluster.problems import Problem
from oddsmith._commands.arguments import count, limit_flags, note, printable, seconds
from oddsmith._commands.outputs import folder_made, require_apart
from oddsmith.errors import InputError, UsageError

EXAMPLE = "examples/problems --cutoff 1 --runs 4"
JOURNAL = "runs.jsonl"


def declare(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "-o",
        "--output",
        metavar="FOLDER",
        type=Path,
        default=Path("tuning"),
        help="For tuned.toml, the report and the runs (default: tuning)",
    )
    add("--test", metavar="FOLDER", type=Path, help="The test problems (default: half of all)")
    add("--method", metavar="NAMES", default="auto", help="With commas and * (default: auto)")
    add("--cutoff", metavar="SECONDS", type=seconds, default=10, help="CPU time of a run (10)")
    add("--time-limit", metavar="SECONDS", type=seconds, default=600, help="Of the search (600)")
    add("--runs", metavar="N", type=count, default=math.inf, help="The most runs in the search")
    parser.set_defaults(memory_limit="3G")


def split(arguments: argparse.Namespace) -> tuple[list[Problem], list[Problem]]:
    """Copies count once, so that no test problem has been seen."""

    def distinct(folder: Path) -> dict[str, Problem]:
        return {each.digest: each for each in problems.find(folder, arguments.pattern)}

    found = distinct(arguments.folder)
    if arguments.test is None:
        digests = random.Random(arguments.seed).sample(sorted(found), len(found) // 2)
        test = {digest: found[digest] for digest in digests}
    else:
        test = distinct(arguments.test)
    training = [problem for digest, problem in found.items() if digest not in test]
    if not training or not test:
        raise InputError(
            "tuning needs one problem to train on, and a different one to test on",
            "FileError",
            str(arguments.folder),
        )
    return training, list(test.values())


def _require_replaceable(path: Path, journal: Journal) -> None:
    """A file from before the first run is the user's, and a problem may consult it."""
    _core.require_writable(str(path))
    if path.exists() and not journal.entries:
        raise UsageError(
            f"writing {path} would replace a file that no run in {journal.path} has made; move "
            "it, or name another folder with -o"
        )


def run(arguments: argparse.Namespace) -> int:
    require("tune", "smac", "distributed", "matplotlib")
    training, test = split(arguments)

    from oddsmith._tuning.importance import importance
    from oddsmith._tuning.report import FILES, Report
    from oddsmith._tuning.search import Search
    from oddsmith._tuning.space import Space
    from oddsmith._tuning.trials import REFERENCE, Trials, beats, par10

    say = functools.partial(note, arguments)
    space = Space(arguments.method, dict(arguments.set))
    flags = ["--threads=1", f"--seed={arguments.seed}", *limit_flags(arguments)]
    digests = [sorted(problem.digest for problem in each) for each in (training, test)]
    cutoff = float(arguments.cutoff)
    setup = fingerprint(digests, flags, cutoff, arguments.method, space.defaults, _core.version)
    folders = filter(None, (arguments.folder, arguments.test))
    inputs = [each.path for folder in folders for each in problems.find(folder, arguments.pattern)]
    for name in (JOURNAL, *FILES):
        require_apart(arguments.output / name, inputs)
    with folder_made(arguments.output), Journal(arguments.output / JOURNAL, "tune") as journal:
        for name in FILES:
            _require_replaceable(arguments.output / name, journal)
        if any(entry.get("setup") != setup for entry in journal.entries):
            raise UsageError(
                f"{arguments.output} holds a run with other problems or flags; only --time-limit, "
                "--runs and the cluster may change, so name another folder with -o"
            )
        with connect(arguments.scheduler, arguments.workers) as cluster:
            trials = Trials(cluster, journal, setup, flags, cutoff)
            say(f"Solving {len(training)} training and {len(test)} test problems by default")
            trials.measure("baseline", [REFERENCE], training + test)
            search = Search(space, trials, training, say)
            say(f"Searching {len(space.space)} options")
            search.run(arguments.time_limit, arguments.runs, arguments.seed)

            finalists = [space.default, *search.finalists()]
            say(f"Running the default and {len(finalists) - 1} finalists afresh")
            trained = trials.measure("final", finalists, training)
            better = [each for each in trained[1:] if beats(each, trained[0])]
            for best in [*sorted(better, key=par10), trained[0]]:
                if not trials.is_rejected(tuned := best[0].config):
                    before, after = trials.measure("final", [space.default, tuned], test)
                    if not trials.is_rejected(tuned):
                        break
            else:
                reason = trials.rejected[fingerprint(space.default)][1]
                raise InputError(f"even the default is wrong: {reason}", "InternalError")

        report = Report(
            default=space.default,
            tuned=tuned,
            cutoff=cutoff,
            searched=[trial for trial in trials.all if trial.stage == "search"],
            splits={"training": (trained[0], best), "test": (before, after)},
            importance=importance(space, trials.all, arguments.seed),
            rejected=list(trials.rejected.values()),
        )
        report.save(arguments.output)
    lines = [*report.lines(), "", f"Use it with --config {arguments.output / 'tuned.toml'}"]
    print(json.dumps(report.document()) if arguments.json else "\n".join(map(printable, lines)))
    return 0
