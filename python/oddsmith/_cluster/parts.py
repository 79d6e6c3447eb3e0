"""A worker's side of a distributed solve: it searches one part, and trades incumbents."""

import contextlib
import dataclasses
import threading
import time
import zlib
from dataclasses import dataclass, field
from typing import Any

from oddsmith import _core
from oddsmith._calls import Options, make_call, run
from oddsmith._cluster.connection import abandoned
from oddsmith.errors import LimitError
from oddsmith.programs import changes_of
from oddsmith.results import Result

SECONDS_BETWEEN_TRADES = 0.25

_kept = threading.local()


@dataclass(frozen=True)
class Job:
    """What all parts share. `token` also names the Dask variable and queue that they trade by."""

    token: str
    name: str
    problem: bytes | tuple[object, ...]
    """The compressed text of a program, or a packed network."""
    budget: int | None
    options: Options

    def load(self, call: _core.Call) -> _core.Program:
        if isinstance(self.problem, tuple):
            return _core.unpack(self.problem, call)
        return _core.load(_core.Source(self.name, zlib.decompress(self.problem).decode()), call)


@dataclass(frozen=True)
class News:
    """From a part that is being searched. The strategy is new, and keeps every constraint."""

    part: int
    bound: float | None
    objective: float | None
    strategy: list[str]


@dataclass(frozen=True)
class Outcome:
    result: Result
    """It is `infeasible` also where nothing in the part beats the shared incumbent."""
    seconds: float


@dataclass
class _Desk:
    """Stands between the search, which must never wait for the network, and the task's thread."""

    rival: float | None
    started: float | None = None
    bound: float | None = None
    found: list[tuple[float, list[str]]] = field(default_factory=list)

    def exchange(self, own: _core.SharedStrategy | None) -> float | None:
        self.started = self.started or time.monotonic()
        if own is not None:
            self.found.append((own.objective, own.strategy))
        return self.rival


def _require_wanted() -> bool:
    """As a `tick`, it does not wait for a step that cannot stop."""
    if abandoned():
        raise LimitError("the part is no longer wanted", "Interrupted")
    return False


def _program(job: Job) -> _core.Program:
    """Each thread grounds the program once for all its parts."""
    if getattr(_kept, "token", None) != job.token:
        _kept.program = run(job.load, job.options, job.budget, tick=_require_wanted, warn=False)
        _kept.token = job.token
    program: _core.Program = _kept.program
    return program


def search_part(
    job: Job, part: int, fixed: dict[str, bool], rival: float | None, patience: float | None
) -> Outcome:
    """Gives up after `patience` seconds of search, which do not count the compiling."""
    import distributed

    begun = time.monotonic()
    desk, next_trade = _Desk(rival), begun + SECONDS_BETWEEN_TRADES
    call = make_call(job.options, job.budget)

    def keep_in_touch() -> bool:
        nonlocal next_trade
        now = time.monotonic()
        _require_wanted()
        if patience and desk.started and now > desk.started + patience:
            return True
        if now < next_trade:
            return False
        next_trade = now + SECONDS_BETWEEN_TRADES
        client = distributed.get_client()
        try:
            desk.rival = distributed.Variable(job.token, client).get(timeout=5)
        except TimeoutError:
            return False
        objective, strategy = desk.found.pop() if desk.found else (None, [])
        news = News(part, desk.bound, objective, strategy)
        # The scheduler keeps a queue until it has been closed as often as it was opened.
        with contextlib.closing(distributed.Queue(job.token, client)) as queue:
            queue.put(dataclasses.astuple(news))
        return False

    def watch(progress: Any) -> None:
        desk.started = desk.started or time.monotonic()
        desk.bound = progress.bound

    try:
        program = _program(job)
        result = run(
            lambda call: Result._of(program.solve(changes_of(fixed=fixed), desk.exchange, call)),
            {"progress": watch},
            call=call,
            tick=keep_in_touch,
            warn=False,
        )
    except LimitError as error:
        if error.kind == "DiagramLimit":
            raise
        stopped = {"TimeLimit": "time limit", "MemoryLimit": "memory limit"}
        result = Result(
            status="unknown",
            objective=None,
            bound=None,
            gap=None,
            strategy=[],
            method=call.method,
            stopped=stopped.get(error.kind, "interrupt"),
        )
    return Outcome(result, time.monotonic() - begun)
