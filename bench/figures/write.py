#!/usr/bin/env python3
"""Runs the main benchmarks one after another, and writes their figures to docs/benchmarks.md.

Run it on an idle machine, with a Python that has requirements.txt installed, once the CMake target
`cascade` is built. It takes about a quarter of an hour. After a failure it goes on where it was.
"""

import argparse
import itertools
import os
import platform
import re
import shlex
import shutil
import subprocess
import sys
import textwrap
from pathlib import Path

from sections import PEERS, SECTIONS, Section

BENCH = Path(__file__).resolve().parent.parent
PAGE = BENCH.parent / "docs" / "benchmarks.md"
PROGRESS = BENCH.parent / "build" / "figures"


def paragraph(text: str) -> str:
    return textwrap.fill(
        " ".join(text.split()), 100, break_on_hyphens=False, break_long_words=False
    )


def introduction() -> str:
    processor = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    return paragraph(
        f"""`bench/figures/write.py` wrote this page in one run, on {os.cpu_count()} cores
        ({processor[1] if processor else platform.machine()}) under
        {platform.freedesktop_os_release()["PRETTY_NAME"]}. Times are of one run of the whole
        process, unless it says otherwise. [Further benchmarks](../bench/README.md) cover the
        diagram packages, the papers' methods, MiniZinc and the limits."""
    )


def as_markdown(output: str) -> str:
    """Puts a blank line between a table and other text."""
    blocks = itertools.groupby(output.splitlines(), lambda line: line[:1] == "|")
    return "\n\n".join(filter(None, ("\n".join(lines).strip() for _, lines in blocks)))


def output_of(command: str, programs: dict[str, str]) -> str:
    """A script's status also tells of missed targets, which the figures show as well."""
    kept = PROGRESS / re.sub(r"\W+", "-", command)
    if kept.exists():
        return kept.read_text()
    script, *words = shlex.split(command.format(**programs))
    done = subprocess.run([sys.executable, BENCH / script, *words], capture_output=True, text=True)
    print(f"{script} ended with status {done.returncode}\n{done.stdout}{done.stderr}", flush=True)
    if "Traceback" in done.stderr or not done.stdout:
        sys.exit(f"{script} failed, so {PAGE.name} is left as it was; run this again to go on")
    PROGRESS.mkdir(parents=True, exist_ok=True)
    kept.write_text(done.stdout)
    return done.stdout


def measured(section: Section, programs: dict[str, str]) -> str:
    outputs = (as_markdown(output_of(command, programs)) for command in section.commands)
    return "\n\n".join([f"## {section.title}", paragraph(section.method), *outputs])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    for name, repository in PEERS.items():
        flag = "--" + name.replace("_", "-")
        parser.add_argument(flag, type=Path, help=f"the program of {repository}")
    given = vars(parser.parse_args())
    programs = {name: shlex.quote(str(path)) for name, path in given.items() if path}
    wanted = [each for each in SECTIONS if each.peers <= programs.keys()]
    parts = ["# Benchmarks", introduction(), *(measured(each, programs) for each in wanted)]
    draft = PAGE.with_suffix(".part")
    draft.write_text("\n\n".join(parts) + "\n")
    draft.replace(PAGE)
    shutil.rmtree(PROGRESS)


if __name__ == "__main__":
    main()
