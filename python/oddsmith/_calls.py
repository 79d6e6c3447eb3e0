"""The options that every job takes, and the running of one job."""

import contextlib
import math
import operator
import os
import queue
import re
import sys
import threading
import time
import warnings
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from typing import Any, TypeAlias, TypedDict, TypeVar

from oddsmith import _core
from oddsmith._functions import as_predicate
from oddsmith._keywords import keyword
from oddsmith.errors import Error, InputWarning, Interrupted, LimitError, UsageError

Path: TypeAlias = str | os.PathLike[str]
Answer = TypeVar("Answer")

# The promises are two seconds after Ctrl-C, and 10% of a time limit or else one second.
SECONDS_TO_STOP = 1.6
_MARGIN_SHARE = 0.08
_LEAST_MARGIN_SECONDS = 0.85

_OUTPUT_HINTS = {
    "report": "; the result's to_html() returns the page",
    "json": "; the result's to_dict() returns the fields",
    "output": "; the result's to_dict() returns the fields",
    "set": "; pass settings={...}",
    "undirected": "; pass directed=False",
}


@dataclass(frozen=True)
class Progress:
    """How far a search has come. No strategy is better than `bound`."""

    seconds: float
    objective: float | None
    bound: float
    gap: float | None
    gain_gap: float | None = None
    """For a network: the gap as a share of the bound on the gain."""


class Options(TypedDict, total=False):
    """The keywords that every job takes. None stands for the default."""

    time_limit: float | None
    """Seconds, after which the best so far is returned."""
    gap: float | None
    """Stop once the gap is at most this: for a network, that on the gain."""
    memory_limit: float | str | None
    """For the whole process: bytes, or a size such as "3G"."""
    threads: int | None
    seed: int | None
    method: str | None
    settings: Mapping[str, str | float | bool] | None
    """Tunable options by name, as `oddsmith.options()` lists them."""
    config: Path | None
    """A TOML file with the method and settings that are not given here."""
    library_path: Path | Iterable[Path] | None
    """Folders in which `use_module(library(NAME))` finds NAME.pl."""
    functions: Mapping[str, Callable[..., object]] | None
    """Predicates by name. The last argument of each is what its function returns for the others."""
    progress: Callable[[Progress], object] | None
    """Called on the caller's thread while a search runs. Returning True stops it."""


def source_of(path: Path | None, text: str | None, call: _core.Call) -> _core.Source:
    """Call it within `run`, as the file may be a pipe that stalls."""
    if path is not None and text is None:
        name = os.fspath(path)
        if ("\n" in name or "::" in name) and not os.path.exists(name):
            raise UsageError("this looks like a program and not a path; pass it as text=...")
        return _core.read_source(name, call)
    if text is not None and path is None:
        return _core.Source("<text>", re.sub(r"\r\n?", "\n", text.removeprefix("\ufeff")))
    raise UsageError("pass either a path or text=...")


def whole(name: str, value: Any) -> int:
    with contextlib.suppress(TypeError):
        if 0 <= operator.index(value) < 2**63:
            return operator.index(value)
    raise UsageError(f"{name} takes a whole number, at least 0, not {value!r}")


def real(name: str, value: Any) -> float:
    with contextlib.suppress(TypeError, ValueError, OverflowError):
        return float(value)
    raise UsageError(f"{name} takes a number, not {value!r:.80}")


def word(name: str, value: object, what: str = "a string") -> str:
    """Empty for None."""
    if value is None or isinstance(value, str):
        return value or ""
    raise UsageError(f"{name} takes {what}, not {value!r:.80}")


def mapping(name: str, value: Any, example: str) -> dict[Any, Any]:
    """Empty for None. A Series will do."""
    if value is None or hasattr(value, "keys"):
        return {} if value is None else dict(value)
    raise UsageError(f"{name} takes a dict such as {example}, not {value!r:.80}")


def bytes_of(size: float | str) -> int:
    if isinstance(size, float) and math.isfinite(size):
        size = int(size)
    if not isinstance(size, str):
        return whole("memory_limit", size)
    return _core.parse_bytes("the memory limit", size.strip())


def setting_text(value: object) -> str:
    return str(value).lower() if str(value) in ("True", "False") else str(value)


def _read_config(path: Path | None, call: _core.Call) -> tuple[str | None, dict[str, str]]:
    if path is None:
        return None, {}
    return run(
        lambda _: _core.read_config(_core.read_source(os.fspath(path), call)),
        {},
        call=call,
        warn=False,
    )


def make_call(options: Options, budget: int | None = None) -> _core.Call:
    if unknown := sorted(options.keys() - Options.__annotations__.keys()):
        hint = _OUTPUT_HINTS.get(unknown[0], "")
        raise TypeError(f"unexpected keyword argument {unknown[0]!r}{hint}")
    if (watch := options.get("progress")) is not None and not callable(watch):
        raise UsageError(f"progress takes a function of one argument, such as print, not {watch!r}")
    call = _core.Call()
    if (seconds := options.get("time_limit")) is not None:
        call.time_limit = real("time_limit", seconds)
    if (gap := options.get("gap")) is not None:
        call.gap = real("gap", gap)
    method, settings = _read_config(options.get("config"), call)
    call.method = word("method", options.get("method")) or method or "auto"
    given = mapping("settings", options.get("settings"), "{'diagram': 'bdd'}")
    call.settings = settings | {name: setting_text(value) for name, value in given.items()}
    call.threads = whole("threads", options.get("threads") or 0)
    call.seed = whole("seed", options.get("seed") or 0)
    folders = options.get("library_path") or ()
    if isinstance(folders, str | os.PathLike):
        folders = [folders]
    call.library_folders = [os.fspath(folder) for folder in folders]
    functions = mapping("functions", options.get("functions"), "{'double': lambda x: 2 * x}")
    call.functions = {name: as_predicate(name, each) for name, each in functions.items()}
    if budget is not None:
        call.budget = whole("budget", budget)
    if (size := options.get("memory_limit")) is not None:
        call.memory_limit = bytes_of(size)
    return call


def caution(line: str) -> None:
    """Blames the nearest caller outside this package."""
    frame, level = sys._getframe(), 1
    while frame.f_back and frame.f_globals.get("__name__", "").startswith("oddsmith."):
        frame, level = frame.f_back, level + 1
    warnings.warn(line, InputWarning, stacklevel=level)


class _JobThread(threading.Thread):
    """The interpreter does not wait for it, as it may be left in a step that cannot stop."""

    def __init__(self, target: Callable[[], None], time_limit: float) -> None:
        super().__init__(target=target, name="oddsmith", daemon=True)
        self._deadline = time.monotonic() + time_limit
        self.is_awaited = False
        self._margin = max(_MARGIN_SHARE * time_limit, _LEAST_MARGIN_SECONDS)

    def is_overdue(self) -> bool:
        if self.is_awaited or time.monotonic() < self._deadline:
            return False
        # It counts from now, so that a process that was suspended past its limit still gets it.
        margin, self._margin = self._margin, 0
        self._deadline = time.monotonic() + margin
        return margin == 0


def lift_deadline() -> None:
    """For work that has its result. It is then waited for, however long handing that over takes."""
    if isinstance(thread := threading.current_thread(), _JobThread):
        thread.is_awaited = True


def run(
    work: Callable[[_core.Call], Answer],
    options: Options,
    budget: int | None = None,
    call: _core.Call | None = None,
    tick: Callable[[], bool] | None = None,
    warn: bool = True,
) -> Answer:
    """Does the work on a thread of its own, so that this one can take Ctrl-C and the callbacks.

    `tick` is called often meanwhile, and stops the work by returning True. Work that does not
    stop soon after its time limit or an exception is left to end by itself.
    """
    job = call or make_call(options, budget)
    events: queue.SimpleQueue[Progress | str | None] = queue.SimpleQueue()
    answers: list[Answer] = []
    failures: list[BaseException] = []
    if warn:
        job.on_warning = events.put
        job.spell_flag = lambda flag: keyword(flag.name, flag.values)
    if watch := options.get("progress"):
        job.on_progress = lambda at: events.put(
            Progress(at.seconds, at.objective, at.bound, at.gap, at.gain_gap)
        )

    def attempt() -> None:
        try:
            answers.append(work(job))
        except Error as error:
            error.message = "".join(
                part if isinstance(part, str) else keyword(*part) for part in error._parts
            )
            error.args = (error.message, *error.args[1:])
            failures.append(error)
        except BaseException as failure:
            failures.append(failure)
        finally:
            events.put(None)

    thread = _JobThread(attempt, math.inf if job.time_limit is None else job.time_limit)
    try:
        thread.start()
        while True:
            if tick and tick():
                job.stop()
            try:  # A signal that the system hands to another thread does not end the wait.
                event = events.get(timeout=0.02)
            except queue.Empty:
                if thread.is_overdue():
                    break
                continue
            if event is None:
                thread.join()
                break
            if isinstance(event, str):
                caution(event)
            elif watch and watch(event) is True:
                job.stop()
    except BaseException as cause:
        job.stop()
        if thread.is_alive():
            thread.join(SECONDS_TO_STOP)
        if isinstance(cause, KeyboardInterrupt):
            raise Interrupted(answers[0] if answers else None) from None
        raise
    if failures:
        raise failures.pop()
    if not answers:
        job.stop()
        message = "the time limit was passed in a step that cannot stop early; raise time_limit=..."
        raise LimitError(message, "TimeLimit")
    return answers[0]
