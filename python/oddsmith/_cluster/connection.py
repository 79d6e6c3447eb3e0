"""Starts or joins a Dask cluster, and tells a task about the worker that it is on."""

import concurrent.futures
import contextlib
import importlib.util
import os
import threading
import time
from collections.abc import Iterator
from typing import Any

from oddsmith import _core
from oddsmith.errors import Error, UsageError

SECONDS_TO_JOIN = 30


def require(extra: str, *modules: str) -> None:
    for module in modules:
        if importlib.util.find_spec(module) is None:
            raise UsageError(
                f"this needs the package {module}; install oddsmith with its extra, as in "
                f"`pip install '.[{extra}]'` in its source folder"
            )


class Cluster:
    def __init__(self, client: Any) -> None:
        self.client = client
        self._arrival = threading.Event()
        self._slots = 0
        self._counted = -float("inf")

    def slots(self) -> int:
        """How many tasks can run at once. Workers may come and go."""
        if time.monotonic() - self._counted > 1:
            try:
                self._slots = max(1, sum(self.client.nthreads().values()))
            except OSError:
                raise _lost() from None
            self._counted = time.monotonic()
        return self._slots

    def submit(self, task: Any, *arguments: Any) -> Any:
        future = self.client.submit(_on_worker, _core.version, task, *arguments, pure=False)
        future.add_done_callback(lambda _: self._arrival.set())
        return future

    def finished(self, futures: list[Any], seconds: float) -> list[Any]:
        """Waits at most so long for any of them."""
        self._arrival.clear()
        if not any(future.done() for future in futures):
            self._arrival.wait(seconds)
        if self.client.status == "closed" or any(future.cancelled() for future in futures):
            raise _lost()
        return [future for future in futures if future.done()]


def result_of(future: Any) -> Any:
    """None if every worker that tried the task has died."""
    import distributed

    try:
        return future.result()
    except distributed.KilledWorker:
        return None
    except concurrent.futures.CancelledError:
        raise _lost() from None
    except (ImportError, RuntimeError) as cause:
        missing = cause if isinstance(cause, ImportError) else cause.__cause__
        if not isinstance(missing, ImportError):
            raise
        raise UsageError(
            f"the cluster cannot load the work ({missing}); install oddsmith {_core.version} for "
            "the scheduler and for every worker"
        ) from None


def _lost() -> Error:
    return Error("the scheduler was lost, or cancelled the work", "ClusterError")


@contextlib.contextmanager
def connect(scheduler: Any, workers: int | None, threads: int = 1) -> Iterator[Cluster]:
    """`scheduler` is None, an address or a Client. Each task will use so many `threads`."""
    require("distributed", "distributed")
    import distributed

    if workers is not None and (workers < 1 or scheduler is not None):
        raise UsageError("the number of workers is at least 1, and is for a local cluster only")
    with contextlib.ExitStack() as stack:
        if scheduler is None:
            require("distributed", "cryptography")
            from oddsmith._cluster.local import local_client

            processors = len(os.sched_getaffinity(0))
            client = stack.enter_context(local_client(workers or max(1, processors // threads)))
        elif isinstance(scheduler, distributed.Client):
            client = scheduler
        else:
            try:
                client = stack.enter_context(distributed.Client(scheduler, set_as_default=False))
            except (OSError, ValueError, TypeError) as cause:
                raise UsageError(
                    f"there is no Dask scheduler at {scheduler} ({cause}); start one with "
                    "`dask scheduler`, and give the address that it prints"
                ) from None
        try:
            client.wait_for_workers(1, timeout=SECONDS_TO_JOIN)
        except TimeoutError:
            raise UsageError(
                f"no worker has joined the scheduler in {SECONDS_TO_JOIN} s; start one with "
                "`dask worker ADDRESS`"
            ) from None
        yield Cluster(client)


def _on_worker(version: str, task: Any, *arguments: Any) -> Any:
    if version != _core.version:
        raise UsageError(f"a worker has oddsmith {_core.version}; install {version} on all")
    return task(*arguments)


def abandoned() -> bool:
    """Whether the task on this thread is no longer wanted. Dask itself never stops a task."""
    import distributed

    worker = distributed.get_worker()
    task = worker.state.tasks.get(worker.get_current_task())
    closing = worker.status.name in ("closing", "closed")
    return bool(closing or task is None or task.state == "cancelled")
