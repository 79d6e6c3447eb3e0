"""One hard problem on many machines, with Dask. It needs the extra `distributed`."""

import math
import os
import time
import uuid
import zlib
from typing import Any, Unpack

from oddsmith import _core
from oddsmith._calls import Options, Path, make_call, whole
from oddsmith._cluster.connection import connect
from oddsmith._cluster.coordinator import Coordinator
from oddsmith._cluster.parts import Job
from oddsmith.errors import Error, Interrupted, UsageError
from oddsmith.programs import Program
from oddsmith.results import Result

__all__ = ["solve"]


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
    `stats["parts"]` has the time of each.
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
    deadline = start + (math.inf if call.time_limit is None else call.time_limit)

    with connect(scheduler, workers, call.threads or 1) as cluster:
        coordinator = Coordinator(program, job, cluster, wanted)
        try:
            stopped = coordinator.search(start, deadline, options.get("progress"))
        except KeyboardInterrupt:
            raise Interrupted(coordinator.result("interrupt", start)) from None
        except OSError as cause:
            raise Error(f"the scheduler was lost: {cause}", "ClusterError") from cause
        finally:
            coordinator.close()
    return coordinator.result(stopped, start)
