"""Ctrl-C and SIGTERM end a command within two seconds, and leave no process or temporary file."""

import contextlib
import os
import shutil
import signal
import sys
import tempfile
import threading
from collections.abc import Iterator
from types import FrameType
from typing import NoReturn

STATUS = 3
SECONDS_TO_UNWIND = 1.4
SECONDS_TO_TELL = 0.1
SIGNALS = (signal.SIGINT, signal.SIGTERM)


class Stopping:
    """The first signal raises KeyboardInterrupt. A library may be too busy to let that through, or
    may swallow it, so a thread ends the process if it is still there a moment later.
    """

    def __init__(self, scratch: str) -> None:
        self.last_words = ("", "")
        """For standard error and standard output, if a signal ends the process."""
        self.requested = False
        self._scratch = scratch
        self._ending = threading.Lock()

    def interrupt(self, _number: int, _frame: FrameType | None) -> None:
        # Tools such as `timeout` signal the process and then its group.
        if not self.requested:
            self.requested = True
            raise KeyboardInterrupt

    def watch(self, arrivals: int, over: threading.Event) -> None:
        """`arrivals` has a byte for each signal, whatever the main thread is doing."""
        with open(arrivals, "rb", buffering=0) as numbers:
            while number := numbers.read(1):
                if number[0] in SIGNALS and not over.wait(SECONDS_TO_UNWIND):
                    self.end()

    def end(self) -> NoReturn:
        """Skips the interpreter's own shutdown, which waits for threads and for readers."""
        self._ending.acquire()
        teller = threading.Thread(target=self._tell)
        teller.start()
        teller.join(SECONDS_TO_TELL)
        shutil.rmtree(self._scratch, ignore_errors=True)
        if psutil := sys.modules.get("psutil"):  # Without it, no run has been started.
            with contextlib.suppress(Exception):
                for child in psutil.Process().children(recursive=True):
                    with contextlib.suppress(psutil.Error):
                        child.kill()
        os._exit(STATUS)

    def _tell(self) -> None:
        for file, text in zip((2, 1), self.last_words, strict=True):
            with contextlib.suppress(OSError):
                os.write(file, text.encode())


@contextlib.contextmanager
def stopping() -> Iterator[Stopping]:
    """Meanwhile all temporary files lie in one folder. After a signal it ends the process."""
    with contextlib.ExitStack() as stack:
        scratch = stack.enter_context(tempfile.TemporaryDirectory(prefix="oddsmith-"))
        stack.callback(setattr, tempfile, "tempdir", tempfile.tempdir)
        tempfile.tempdir = scratch
        state, over = Stopping(scratch), threading.Event()
        arrivals, departures = os.pipe()
        os.set_blocking(departures, False)
        threading.Thread(target=state.watch, args=(arrivals, over), daemon=True).start()
        stack.callback(os.close, departures)
        stack.callback(over.set)
        stack.callback(signal.set_wakeup_fd, signal.set_wakeup_fd(departures))
        try:
            for number in SIGNALS:
                stack.callback(signal.signal, number, signal.signal(number, state.interrupt))
            signal.pthread_sigmask(signal.SIG_UNBLOCK, SIGNALS)
            yield state
        finally:
            if state.requested:
                state.end()
