"""Runs of `oddsmith` on the workers, each in its own process and under its own limits."""

import contextlib
import json
import os
import select
import shutil
import signal
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any, TypeVar

from oddsmith._cluster import problems
from oddsmith._cluster.connection import Cluster, abandoned, result_of

PROGRAM = Path(__file__).parents[1] / "oddsmith"
LIMITS = ("TimeLimit", "MemoryLimit", "DiagramLimit", "Interrupted")
SECONDS_TO_STOP = 10

Tag = TypeVar("Tag")
Outcome = dict[str, Any]
"""The JSON of a result or of an error, with the whole process's `seconds` and `cpu_seconds`."""


@dataclass(frozen=True)
class Run:
    path: Path
    flags: list[str]
    seconds: float | None = None
    cpu_seconds: float | None = None
    command: str = "solve"
    folder: Path | None = None
    """Where the flags' relative paths start, on a worker that has it."""


def _crash(message: str) -> Outcome:
    return {"error": {"kind": "Crash", "message": message}}


def execute(run: Run, content: bytes) -> Outcome:
    """A worker that has the file reads it in place, so that `consult` finds those beside it."""
    try:
        shared = run.path.is_file() and run.path.read_bytes() == content
    except OSError:
        shared = False
    command = [str(PROGRAM), run.command, str(run.path) if shared else "-", "--json", "--quiet"]
    command += run.flags if run.seconds is None else [*run.flags, f"--time-limit={run.seconds}"]
    if setpriv := shutil.which("setpriv"):  # The run then ends with its worker.
        command = [setpriv, "--pdeathsig", "TERM", *command]
    with (
        tempfile.TemporaryFile() as given,
        tempfile.TemporaryFile() as printed,
        # A run that is killed cannot remove its own files.
        tempfile.TemporaryDirectory(prefix="oddsmith-", ignore_cleanup_errors=True) as scratch,
    ):
        given.write(b"" if shared else content)
        given.seek(0)
        start = time.perf_counter()
        child = subprocess.Popen(
            command,
            stdin=given,
            stdout=printed,
            stderr=subprocess.DEVNULL,
            start_new_session=True,
            cwd=run.folder if run.folder and run.folder.is_dir() else None,
            env=os.environ | {"TMPDIR": scratch},
        )
        try:
            _watch(child.pid, run)
        finally:
            os.killpg(child.pid, signal.SIGKILL)
            _, status, usage = os.wait4(child.pid, 0)
            child.returncode = os.waitstatus_to_exitcode(status)
        seconds = time.perf_counter() - start
        printed.seek(0)
        try:
            outcome: Outcome = json.load(printed)
        except ValueError:
            outcome = _crash(f"the solver ended with status {child.returncode} and no result")
    cpu_seconds = usage.ru_utime + usage.ru_stime
    return outcome | {"seconds": round(seconds, 6), "cpu_seconds": round(cpu_seconds, 6)}


def _watch(pid: int, run: Run) -> None:
    """Returns when the process has ended, or has to be killed. It is not reaped."""
    import psutil

    process = psutil.Process(pid)
    deadline = time.monotonic() + SECONDS_TO_STOP + (run.seconds or float("inf"))
    asked = False
    with _exit_event(pid) as wait:
        while os.waitid(os.P_PID, pid, os.WEXITED | os.WNOHANG | os.WNOWAIT) is None:
            if time.monotonic() > deadline or abandoned():
                return
            if run.cpu_seconds and not asked and sum(process.cpu_times()[:2]) > run.cpu_seconds:
                os.kill(pid, signal.SIGTERM)  # It then reports its best so far.
                asked, deadline = True, time.monotonic() + SECONDS_TO_STOP
            wait(0.03)


@contextlib.contextmanager
def _exit_event(pid: int) -> Iterator[Callable[[float], object]]:
    """Gives a sleep that ends with the process, or a short one where the system has none."""
    try:
        handle = os.pidfd_open(pid)
    except (OSError, AttributeError):
        yield lambda seconds: time.sleep(seconds / 10)
        return
    try:
        poll = select.poll()
        poll.register(handle, select.POLLIN)
        yield lambda seconds: poll.poll(1000 * seconds)
    finally:
        os.close(handle)


def spread(
    cluster: Cluster, runs: Iterator[tuple[Tag, Run]], ahead: int = 2
) -> Iterator[tuple[Tag, Outcome]]:
    """Yields outcomes as they arrive, with `ahead` runs under way for each slot."""
    flying: dict[Any, Tag] = {}
    try:
        while True:
            while len(flying) < ahead * cluster.slots() and (item := next(runs, None)):
                tag, run = item
                flying[cluster.submit(execute, run, problems.read(run.path))] = tag
            if not flying:
                return
            for future in cluster.finished(list(flying), 0.5):
                outcome = result_of(future) or _crash("each worker that tried this died")
                yield flying.pop(future), outcome
    finally:
        for future in flying:
            future.release()
