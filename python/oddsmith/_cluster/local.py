"""A Dask cluster within this process, which no other process can use.

Whoever can talk to a scheduler or a worker can run code in it. So both take only TLS connections
with a key that is made for this cluster, and neither has Dask's web server.
"""

import contextlib
import logging
import tempfile
from collections.abc import Iterator
from typing import Any

import dask
import distributed


class _WithoutWeb:
    def start_http_server(self, *_: object, **__: object) -> None:
        """Dask would serve logs and state to anyone, even with its dashboard turned off."""


class _Scheduler(_WithoutWeb, distributed.Scheduler):  # type: ignore[misc]
    pass


class _Worker(_WithoutWeb, distributed.Worker):  # type: ignore[misc]
    pass


@contextlib.contextmanager
def local_client(threads: int) -> Iterator[Any]:
    """The solver holds no lock of Python's, so threads serve as workers. Unlike processes, they
    start at once and do not import the caller's script again.
    """
    security = distributed.Security.temporary()
    closed = {"host": "127.0.0.1", "protocol": "tls://", "security": security, "dashboard": False}
    with contextlib.ExitStack() as stack:
        # Dask imports from its scratch folder, and by default all users share that folder's parent.
        scratch = stack.enter_context(tempfile.TemporaryDirectory(prefix="oddsmith-"))
        with dask.config.set({"temporary-directory": scratch}):
            cluster = distributed.SpecCluster(
                scheduler={"cls": _Scheduler, "options": closed | {"port": 0}},
                workers={
                    0: {
                        "cls": _Worker,
                        "options": closed | {"nthreads": threads, "memory_limit": 0},
                    }
                },
                security=security,
                silence_logs=logging.CRITICAL,
            )
            stack.enter_context(cluster)
        yield stack.enter_context(distributed.Client(cluster))
