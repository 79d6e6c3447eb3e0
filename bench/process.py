"""Runs one command under a time and a memory cap, and measures the whole process."""

import os
import resource
import signal
import subprocess
import tempfile
import threading
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
DATA = Path(os.environ.get("ODDSMITH_DATA") or ROOT / "data").resolve()
ODDSMITH = ROOT / "build" / "oddsmith"


@dataclass(frozen=True)
class Run:
    status: int  # Negative for a signal.
    output: str
    errors: str
    seconds: float
    peak_bytes: int  # Never below this script's own size, which the child starts from.
    killed: bool


@dataclass(frozen=True)
class Stop:
    """A signal for the command alone, after so many seconds."""

    signal: int
    seconds: float


def measure(
    command: Sequence[str | Path], seconds: float, address_space: int, stop: Stop | None = None
) -> Run:
    """Kills the command and its children after `seconds`."""
    killed = threading.Event()
    with tempfile.TemporaryFile() as output, tempfile.TemporaryFile() as errors:
        start = time.perf_counter()
        child = subprocess.Popen(command, stdout=output, stderr=errors, start_new_session=True)
        resource.prlimit(child.pid, resource.RLIMIT_AS, (address_space, address_space))

        def kill() -> None:
            killed.set()
            os.killpg(child.pid, signal.SIGKILL)

        timers = [threading.Timer(seconds, kill)]
        if stop:
            timers.append(threading.Timer(stop.seconds, os.kill, (child.pid, stop.signal)))
        for timer in timers:
            timer.start()
        try:
            _, status, usage = os.wait4(child.pid, 0)
            elapsed = time.perf_counter() - start
        except KeyboardInterrupt:
            kill()
            raise
        finally:
            for timer in timers:
                timer.cancel()
        child.returncode = os.waitstatus_to_exitcode(status)
        output.seek(0)
        errors.seek(0)
        return Run(
            child.returncode,
            output.read().decode(errors="replace"),
            errors.read().decode(errors="replace"),
            elapsed,
            usage.ru_maxrss * 1024,
            killed.is_set(),
        )
