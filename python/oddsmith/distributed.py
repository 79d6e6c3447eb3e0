"""One hard problem on many machines, with Dask. It needs the extra `distributed`."""

import contextlib
import dataclasses
import math
import os
import time
import uuid
import zlib
from collections.abc import Callable
from typing import Any, Literal, cast

from oddsmith import _core, _posing, networks
from oddsmith._calls import Options, make_call, run, whole
from oddsmith._cluster.connection import connect
from oddsmith._cluster.coordinator import Coordinator
from oddsmith._cluster.parts import Job
from oddsmith.errors import Error, Interrupted, LimitError, UsageError
from oddsmith.programs import Program
from oddsmith.results import NetworkResult, Result

__all__ = ["solve"]

# For the best strategy after Ctrl-C. With its margin, it leaves time to close the cluster.
_SECONDS_TO_CHECK = 0.8


def solve(
    path: Any = None,
    *,
    text: str | None = None,
    command: Literal["solve", "spread", "reinforce", "sparsify"] = "solve",
    budget: float | None = None,
    scheduler: Any = None,
    workers: int | None = None,
    parts: int | None = None,
    **keywords: Any,
) -> Result:
    """As `oddsmith.solve`, but split into parts that share their best strategy. It never samples.

    With another `command`, `path` is a network, and the keywords are those of that function.

    `scheduler` is an address or a Dask `Client`. Without one, a local cluster has so many
    `workers`, by default one for each processor. The problem is split until `parts` hard ones are
    open, by default eight for each worker. `threads` is for each part, and 1 by default.
    `stats["parts"]` has the time of each. The time limit does not count starting the cluster.
    """
    if command == "solve":
        split = _Split(cast(Options, keywords), cast(int | None, budget), scheduler, workers, parts)
        return split.program(path, text)
    if command not in ("spread", "reinforce", "sparsify") or text is not None:
        raise UsageError(
            "command is 'solve' or, for a network, 'spread', 'reinforce' or 'sparsify'"
        )
    options = {key: x for key, x in keywords.items() if key in Options.__annotations__}
    split = _Split(cast(Options, options), None, scheduler, workers, parts)
    solver: Callable[..., NetworkResult] = getattr(networks, command)
    return solver(path, budget=budget, **keywords, **{_posing.SEARCH: split.network})


class _Split:
    def __init__(
        self,
        options: Options,
        budget: int | None,
        scheduler: Any,
        workers: int | None,
        parts: int | None,
    ) -> None:
        self.start = time.monotonic()
        self.call = call = make_call(options, budget)
        _core.check(call)
        if call.method == "sampling":
            raise UsageError("estimates from samples cannot be split; use oddsmith.solve")
        if call.gap is not None:
            raise UsageError("a split search runs to a proof or a limit; leave out gap=...")
        self.shared: Options = {
            "method": call.method,
            "settings": call.settings | {"sampling.fallback": "false"},
            "seed": call.seed,
            "threads": call.threads or 1,
            "memory_limit": call.memory_limit,
        }
        self.progress = options.get("progress")
        self.scheduler, self.workers = scheduler, workers
        self.wanted = None if parts is None else max(1, whole("parts", parts))
        self.token = f"oddsmith-{uuid.uuid4().hex}"

    def program(self, path: Any, text: str | None) -> Result:
        program = Program(path, text=text, **self.shared | {"time_limit": self.call.time_limit})
        program._options = self.shared
        source = program._source
        name = source.name if path is None else os.path.abspath(source.name)
        packed = zlib.compress(source.text.encode(), 1)
        return self._search(program, Job(self.token, name, packed, self.call.budget, self.shared))

    def network(
        self, case: _core.NetworkCase, restore: Callable[[NetworkResult], NetworkResult]
    ) -> NetworkResult:
        def report(found: Result | None) -> NetworkResult:
            draft = None if found is None else _draft(found)
            result = restore(
                run(lambda call: NetworkResult._of(case.report(draft, call)), self.shared)
            )
            return dataclasses.replace(result, stats=found.stats) if found else result

        if (packed := case.pack()) is None:
            return report(None)
        job = Job(self.token, "the network", packed, None, self.shared)
        program = Program.__new__(Program)
        program._source, program._options = _core.Source(job.name, ""), self.shared
        program._native = run(job.load, self.shared)
        try:
            return report(self._search(program, job))
        except Interrupted as stop:
            raise Interrupted(stop.result and report(stop.result)) from None

    def _search(self, program: Program, job: Job) -> Result:
        reading, call, shared = time.monotonic() - self.start, self.call, self.shared
        with connect(self.scheduler, self.workers, call.threads or 1) as cluster:
            coordinator = Coordinator(program, job, cluster, self.wanted)
            start = time.monotonic() - reading
            deadline = start + (math.inf if call.time_limit is None else call.time_limit)
            try:
                with contextlib.closing(coordinator):
                    stopped = coordinator.search(start, deadline, self.progress)
            except KeyboardInterrupt:
                best = None
                with contextlib.suppress(LimitError):
                    best = coordinator.result("interrupt", start, _SECONDS_TO_CHECK)
                raise Interrupted(best) from None
            except OSError as cause:
                raise Error(f"the scheduler was lost: {cause}", "ClusterError") from cause
            result = coordinator.result(stopped, start)
        if result.status == "optimal" and len(result.stats["parts"]) > 1:
            atoms = [str(atom) for atom in result.strategy]
            # Parts trade their objectives as doubles. Where those cannot tell, one search must.
            if run(lambda call: program._native.has_hidden_rivals(atoms, call), shared):
                left = None if call.time_limit is None else max(0.0, deadline - time.monotonic())
                return program.solve(budget=job.budget, time_limit=left)
        limit = {"time limit": "TimeLimit", "memory limit": "MemoryLimit"}.get(stopped or "")
        if limit and result.status == "unknown" and result.bound is None:
            raise LimitError(f"the {stopped} came before any strategy or bound; raise it", limit)
        return result


def _draft(found: Result) -> _core.Draft:
    draft = _core.Draft()
    draft.status, draft.strategy = _core.Status[found.status], found.strategy
    draft.method, draft.reason, draft.stopped = (
        found.method,
        found.reason or "",
        found.stopped or "",
    )
    for name in ("objective", "bound", "gap"):
        if (number := getattr(found, name)) is not None:
            setattr(draft, name, number)
    return draft
