"""Tries each fixed limit under a memory cap, and `--time-limit`, `--memory-limit` and a signal in
each phase of each command. Fails if a refusal is wrong, slow or large, or if a limit or a signal is
passed by more than docs/limits.md allows, costs a search its strategy, or is never reached."""

import argparse
import contextlib
import re
import shlex
import signal
import sys
import tempfile
from collections.abc import Iterator
from concurrent.futures import Executor, ProcessPoolExecutor
from pathlib import Path
from typing import NamedTuple

sys.path.insert(0, str(Path(__file__).resolve().parent.parent))

from inputs import MIB, provide
from process import ODDSMITH, Run, Stop, measure
from rows import FLATZINC, PHASES, PLANNED, SIZES, STALLS, Phase, Size

ADDRESS_SPACE = 4096 * MIB
SECONDS_TO_FILL = 5  # The time limit of a run that is to reach its memory limit.
SECONDS_AFTER_SIGNAL = 2


class Verdict(NamedTuple):
    text: str
    passed: bool
    seconds_over: float = 0
    share_over: float = 0  # Of the memory limit.
    seconds_after_signal: float = 0


class Bench:
    def __init__(self, program: Path, folder: Path, writer: Executor) -> None:
        """`writer` makes the inputs in another process, as a child's peak starts from ours."""
        self._writer = writer
        self._program = program
        self._flat = program.with_name("fzn-oddsmith")
        self._folder = folder

    def _run(
        self, program: Path, command: str, seconds: float, stop: Stop | None = None
    ) -> tuple[Run, str]:
        """Also gives the errors and both ends of the output, which may be too long to hold."""
        self._writer.submit(provide, command, self._folder, self._program).result()
        printed = self._folder / "printed"
        printed.unlink(missing_ok=True)
        with contextlib.chdir(self._folder):
            line = f"exec {shlex.quote(str(program))} > printed {command}"
            run = measure(["bash", "-c", line], seconds, ADDRESS_SPACE, stop)
        with printed.open("rb") as file:
            ends = file.read(2000)
            file.seek(max(file.tell(), printed.stat().st_size - 2000))
            return run, run.errors + (ends + file.read()).decode(errors="replace")

    def size(self, row: Size) -> Verdict:
        program = self._flat if ".fzn" in row.command else self._program
        run, text = self._run(program, row.command, 2 * row.seconds + 5)
        right = run.status == row.status and row.says in text
        small = run.seconds <= row.seconds and run.peak_bytes <= row.mebibytes * MIB
        shown = f"{run.seconds:5.2f} s {run.peak_bytes // MIB:5} MiB  status {run.status}"
        return Verdict(shown + ("" if right else f"  {text[:200]!r}"), right and small)

    def time(self, row: Phase) -> Verdict:
        if row in FLATZINC:
            run, text = self._run(
                self._flat, f"-t {1000 * row.seconds:.0f} {row.command}", row.seconds + 5
            )
        else:
            flags = f"--threads 1 --time-limit {row.seconds}"
            run, text = self._run(self._program, f"{row.command} {flags}", row.seconds + 5)
        over = run.seconds - row.seconds
        end, right = ending(row, run, text, "time")
        right &= run.status == 0 or row.early or over > -row.seconds / 2
        shown = f"{over:+5.2f} s on {row.seconds} s, {run.peak_bytes // MIB} MiB  {end}"
        return Verdict(shown, right and over <= max(1, row.seconds / 10), seconds_over=over)

    def signal(self, row: Phase, number: int) -> Verdict:
        """The signal comes when the time limit would, and there is none."""
        flat = row.name.startswith("FlatZinc")
        program, flags = (self._flat, "") if flat else (self._program, "--threads 1")
        stop = Stop(number, row.seconds)
        run, text = self._run(program, f"{row.command} {flags}", row.seconds + 5, stop)
        after = run.seconds - row.seconds
        answers = row.answers and row.name not in PLANNED
        right = run.status == 0 or (run.status == (1 if flat else 3) and not answers)
        end = "finished" if after < 0 else "answered" if run.status == 0 else repr(text[:70])
        shown = f"{after:+5.2f} s at {row.seconds} s  status {run.status}  {end}"
        return Verdict(shown, right and after <= SECONDS_AFTER_SIGNAL, seconds_after_signal=after)

    def memory(self, row: Phase) -> Verdict:
        flags = f"--threads 1 --memory-limit {row.mebibytes}M --time-limit {SECONDS_TO_FILL}"
        run, text = self._run(self._program, f"{row.command} {flags}", 20)
        over = run.peak_bytes / MIB - row.mebibytes
        end, right = ending(row, run, text, "memory")
        share = over / row.mebibytes
        shown = f"{share:+5.0%} on {row.mebibytes} MiB, {run.seconds:.2f} s  {end}"
        return Verdict(shown, right and over <= max(10, row.mebibytes / 10), share_over=share)


def ending(row: Phase, run: Run, text: str, limit: str) -> tuple[str, bool]:
    """How a run ended, and whether that is as it should be."""
    if run.status == 0 and (f"{limit} limit" in text or "UNKNOWN" in text):
        return "stopped with an answer", True
    if run.status == 0:
        # A job may fit its work to a limit, or turn to another method at one.
        near = (
            run.seconds > row.seconds / 2
            if limit == "time"
            else run.peak_bytes > row.mebibytes * MIB / 2
        )
        return ("finished", True) if near else ("never came near the limit", False)
    if run.status == 3 and f"{limit} limit" in text:
        return "ended by the timer" if "cannot stop early" in text else "stopped", not row.answers
    return f"status {run.status}: {text[:200]!r}", False


def verdicts(bench: Bench, pattern: str) -> Iterator[tuple[str, Verdict]]:
    for size in SIZES:
        if re.search(pattern, name := f"size {size.name}"):
            yield name, bench.size(size)
    for row in PHASES + FLATZINC:
        if re.search(pattern, name := f"time {row.name}"):
            yield name, bench.time(row)
        if row.mebibytes and re.search(pattern, name := f"memory {row.name}"):
            yield name, bench.memory(row)
    for at, row in enumerate(PHASES + FLATZINC + STALLS):
        if re.search(pattern, name := f"signal {row.name}"):
            yield name, bench.signal(row, (signal.SIGINT, signal.SIGTERM)[at % 2])


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("pattern", nargs="?", default="", help="Only the rows that match it")
    parser.add_argument("--program", type=Path, default=ODDSMITH)
    parser.add_argument("--folder", type=Path, help="Keep the inputs, about 1.5 GB, here")
    options = parser.parse_args()
    found: dict[str, Verdict] = {}
    with tempfile.TemporaryDirectory() as scratch, ProcessPoolExecutor(1) as writer:
        folder = (options.folder or Path(scratch)).resolve()
        folder.mkdir(exist_ok=True)
        bench = Bench(options.program.resolve(), folder, writer)
        for name, verdict in verdicts(bench, options.pattern):
            found[name] = verdict
            print(f"{'ok  ' if verdict.passed else 'FAIL'} {name:38} {verdict.text}", flush=True)
    if not found:
        parser.error("no row matches the pattern")
    latest = max(found, key=lambda name: found[name].seconds_over)
    largest = max(found, key=lambda name: found[name].share_over)
    slowest = max(found, key=lambda name: found[name].seconds_after_signal)
    failed = sum(not verdict.passed for verdict in found.values())
    print(f"{len(found)} rows, {failed} failed")
    if found[latest].seconds_over > 0:
        print(f"Latest: {found[latest].seconds_over:+.2f} s ({latest})")
    if found[largest].share_over > 0:
        print(f"Largest: {found[largest].share_over:+.1%} ({largest})")
    if found[slowest].seconds_after_signal > 0:
        print(f"Slowest: {found[slowest].seconds_after_signal:.2f} s ({slowest})")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main())
