"""One hard problem on many machines, with Dask. It needs the extra `distributed`."""

import contextlib
import math
import os
import time
import uuid
import zlib
from typing import Any, Unpack

from oddsmith import _core
from oddsmith._calls import Options, Path, make_call, run, whole
from oddsmith._cluster.connection import connect
from oddsmith._cluster.coordinator import Coordinator
from oddsmith._cluster.parts import Job
from oddsmith.errors import Error, Interrupted, LimitError, UsageError
from oddsmith.programs import Program
from oddsmith.results import Result

__all__ = ["solve"]

# For the best strategy after Ctrl-C. With its margin, it leaves time to close the cluster.
_SECONDS_TO_CHECK = 0.8


def solve(
    path: Path | None = None,
    *,
    text: str | None = None,
    budget: int | None = None,
    scheduler: Any = None,
    workers: int | None = None,
    parts: int | None = None,
    **options: Unpack[Options],
) -> Result:
    """As `oddsmith.solve`, but split into parts that share their best strategy. It never samples.

    `scheduler` is an address or a Dask `Client`. Without one, a local cluster has so many
    `workers`, by default one for each processor. The problem is split until `parts` hard ones are
    open, by default eight for each worker. `threads` is for each part, and 1 by default.
    `stats["parts"]` has the time of each. The time limit does not count starting the cluster.
    """
    start = time.monotonic()
    call = make_call(options, budget)
    _core.check(call)
    if call.method == "sampling":
        raise UsageError("estimates from samples cannot be split; use oddsmith.solve")
    shared: Options = {
        "method": call.method,
        "settings": call.settings | {"sampling.fallback": "false"},
        "seed": call.seed,
        "threads": call.threads or 1,
        "memory_limit": call.memory_limit,
    }
    wanted = None if parts is None else max(1, whole("parts", parts))
    program = Program(path, text=text, **shared | {"time_limit": call.time_limit})
    program._options = shared
    source = program._source
    name = source.name if path is None else os.path.abspath(source.name)
    token = f"oddsmith-{uuid.uuid4().hex}"
    job = Job(token, name, zlib.compress(source.text.encode(), 1), call.budget, shared)
    reading = time.monotonic() - start

    with connect(scheduler, workers, call.threads or 1) as cluster:
        coordinator = Coordinator(program, job, cluster, wanted)
        start = time.monotonic() - reading
        deadline = start + (math.inf if call.time_limit is None else call.time_limit)
        try:
            with contextlib.closing(coordinator):
                stopped = coordinator.search(start, deadline, options.get("progress"))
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
            return program.solve(budget=budget, time_limit=left)
    limit = {"time limit": "TimeLimit", "memory limit": "MemoryLimit"}.get(stopped or "")
    if limit and result.status == "unknown" and result.bound is None:
        raise LimitError(f"the {stopped} came before any strategy or bound; raise it", limit)
    return result
