"""Times `oddsmith.distributed.solve` on a real scheduler, and estimates it for more workers.

Run it with build/python-env/bin/python. The cluster is started here, on loopback.
"""

import argparse
import contextlib
import heapq
import math
import time
from collections import defaultdict
from collections.abc import Iterator
from typing import Any

import distributed
import oddsmith


@contextlib.contextmanager
def cluster(workers: int) -> Iterator[Any]:
    local = distributed.LocalCluster(
        host="127.0.0.1",
        n_workers=workers,
        threads_per_worker=1,
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
    )
    with local, distributed.Client(local) as client:
        client.run(oddsmith.options)
        yield client


def replay(parts: list[dict[str, Any]], workers: int, overhead: float) -> float:
    """The time that the measured parts would take, if each starts once its parent has given up."""
    split = {part["part"] for part in parts if not part["proved"]}
    children = defaultdict(list)
    for part in parts:
        children[part["parent"] if part["parent"] in split else None].append(part)
    ready, now = children[None], 0.0
    running: list[tuple[float, int]] = []
    while ready or running:
        while ready and len(running) < workers:
            part = ready.pop(0)
            heapq.heappush(running, (now + part["seconds"] + overhead, part["part"]))
        now, ended = heapq.heappop(running)
        ready += children[ended]
    return now


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("model")
    parser.add_argument("--budget", type=int)
    parser.add_argument("--method", default="auto")
    parser.add_argument("--set", action="append", default=[], metavar="KEY=VALUE")
    parser.add_argument("--workers", type=int, default=2)
    parser.add_argument("--estimate", type=int, metavar="WORKERS", help="Also split for so many")
    given = parser.parse_args()
    settings = dict(pair.split("=", 1) for pair in given.set)
    job: dict[str, Any] = {"budget": given.budget, "method": given.method, "settings": settings}

    alone = oddsmith.solve(given.model, threads=1, **job)
    base = alone.stats["seconds"]
    print(f"One thread: {alone.status} {alone.objective} by {alone.method} in {base:.1f} s")
    with cluster(given.workers) as client:

        def split(parts: int | None) -> dict[str, Any]:
            result = oddsmith.distributed.solve(given.model, scheduler=client, parts=parts, **job)
            if not math.isclose(result.objective or 0, alone.objective or 0):
                raise SystemExit(f"The split problem gave {result.objective}")
            seconds = result.stats["seconds"]
            print(
                f"{given.workers} workers: {result.status} in {seconds:.1f} s and "
                f"{len(result.stats['parts'])} parts, {base / seconds:.2f} times as fast",
                flush=True,
            )
            return result.stats

        split(None)
        if given.estimate:
            start = time.process_time()
            stats = split(8 * given.estimate)
            serial = time.process_time() - start  # The caller and the scheduler.
            parts = stats["parts"]
            idle = given.workers * stats["seconds"] - sum(part["seconds"] for part in parts)
            seconds = max(serial, replay(parts, given.estimate, max(0, idle) / len(parts)))
            print(
                f"Estimate for {given.estimate} workers: {seconds:.1f} s, {base / seconds:.1f} "
                f"times as fast; the caller and the scheduler need {serial:.1f} s"
            )


if __name__ == "__main__":
    main()
