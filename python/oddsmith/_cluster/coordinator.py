"""The caller's side of a distributed solve: it splits, hands out parts, and keeps the best."""

import contextlib
import dataclasses
import math
import time
from collections import defaultdict
from collections.abc import Callable
from typing import Any

from oddsmith import _core
from oddsmith._calls import Progress, run
from oddsmith._cluster.connection import Cluster, result_of
from oddsmith._cluster.parts import Job, News, Outcome, search_part
from oddsmith._cluster.tree import Part
from oddsmith.errors import Error
from oddsmith.programs import Program
from oddsmith.results import Result

# Seconds of search after which the whole problem is split, and after which a part is.
FIRST_PATIENCE = 0.5
PATIENCE = 0.05
# A part that has run for so long is worth the help of an idle worker.
SECONDS_BEFORE_HELP = 1
PARTS_A_WORKER = 8
MOST_FIXED = 200


class Coordinator:
    """At first a part gets a short try, and is split if that fails. Once enough parts are open,
    each is searched to its end. A worker that is then left idle takes the halves of the oldest
    running part, which goes on too: whichever side ends first closes it.

    A value is shared only once its strategy is here, so a worker's death loses nothing but time.
    """

    def __init__(self, program: Program, job: Job, cluster: Cluster, parts: int | None) -> None:
        import distributed

        self._program, self._job, self._cluster, self._wanted = program, job, cluster, parts
        self._sign = -1 if program._native.minimizes() else 1
        self._decisions = program.decisions
        self._parts = [Part(0, {})]
        self._running: dict[Part, tuple[Any, float, bool]] = {}  # Its future, start and patience.
        self._stuck: dict[Part, str | None] = {}
        self._splitting = self._helping = True
        self._has_effects = True
        self._objective: float | None = None
        self._strategy: list[str] = []
        self._checked: Result | None = None  # From a worker that had the whole problem.
        self._log: list[dict[str, Any]] = []
        self._methods: dict[str, float] = defaultdict(float)
        self._nodes = 0
        self._shared = distributed.Variable(job.token, cluster.client)
        self._news = distributed.Queue(job.token, cluster.client)
        self._shared.set(None)

    def search(
        self, start: float, deadline: float, watch: Callable[[Progress], object] | None
    ) -> str | None:
        """Returns what stopped it, if anything did."""
        next_report = start + 0.25
        while True:
            self._hand_out()
            if not self._running:
                stuck = [self._stuck[part] for part in self._open() if part in self._stuck]
                return next(filter(None, stuck), None)
            if time.monotonic() >= deadline:
                return "time limit"
            futures = {future: part for part, (future, _, _) in self._running.items()}
            for future in self._cluster.finished(list(futures), 0.1):
                if (outcome := result_of(future)) is None:
                    raise Error(
                        "each worker that tried one of the parts died; give them more memory, or "
                        "set memory_limit",
                        "ClusterError",
                    )
                self._receive(futures[future], outcome)
            for message in self._news.get(batch=True):
                self._hear(News(*message))
            bound, objective = self._bound(), self._objective
            if watch and bound is not None and time.monotonic() >= next_report:
                next_report = time.monotonic() + 0.1
                gap = None if objective is None else _core.gap(bound, objective)
                if watch(Progress(time.monotonic() - start, objective, bound, gap)) is True:
                    return "interrupt"

    def close(self) -> None:
        if self._cluster.client.status != "running":
            return
        with contextlib.suppress(OSError):
            self._cluster.client.cancel([future for future, _, _ in self._running.values()])
            self._shared.delete()
            self._news.close()

    def result(
        self, stopped: str | None, start: float, seconds_to_check: float | None = None
    ) -> Result:
        proved = not self._open()
        draft = _core.Draft()
        bound = self._bound()
        if self._objective is None:
            draft.status = _core.Status.infeasible if proved else _core.Status.unknown
        else:
            best = self._checked or self._check(self._objective, seconds_to_check)
            assert best.objective is not None
            draft.status = _core.Status.optimal if proved else _core.Status.feasible
            draft.objective, draft.strategy = best.objective, best.strategy
            draft.queries = [_core.Query(str(atom), x) for atom, x in best.queries.items()]
            draft.constraints = [_core.Constraint(**each) for each in best.constraints]
            if proved or (bound is not None and self._sign * (bound - best.objective) < 0):
                bound = best.objective
        if bound is not None:
            draft.bound = bound
        draft.method = max(self._methods, key=self._methods.__getitem__, default="auto")
        draft.reason = f"split into {len(self._parts)} parts" if len(self._parts) > 1 else ""
        draft.stopped = "" if proved else stopped or ""
        seconds = time.monotonic() - start
        return dataclasses.replace(
            Result._of(draft.report(self._program._source.name, seconds)),
            stats={"seconds": seconds, "nodes": self._nodes, "parts": self._log},
        )

    def _check(self, claimed: float, seconds: float | None) -> Result:
        """A part is another program, so its strategy is evaluated afresh on the whole one."""
        fresh = self._program.evaluate(self._strategy, budget=self._job.budget, time_limit=seconds)
        value = math.nan if fresh.objective is None else fresh.objective
        rounding = 1e-12 * self._program._native.objective_scale()
        if fresh.status != "feasible" or not math.isclose(value, claimed, abs_tol=rounding):
            message = f"a worker's strategy worth {claimed} fails its check, at {value}"
            raise Error(message, "InternalError")
        return fresh

    def _open(self) -> list[Part]:
        return list(self._parts[0].open_parts())

    def _bound(self) -> float | None:
        best = -math.inf if self._objective is None else self._sign * self._objective
        bound = max(self._parts[0].bound(), best)
        return self._sign * bound if math.isfinite(bound) else None

    def _offer(self, objective: float, strategy: list[str], checked: Result | None) -> None:
        gain = math.inf if self._objective is None else self._sign * (objective - self._objective)
        if gain > 0 or (checked and strategy == self._strategy):
            self._objective, self._strategy, self._checked = objective, strategy, checked
            self._shared.set(objective)

    def _hear(self, news: News) -> None:
        if news.objective is not None:
            self._offer(news.objective, list(news.strategy), None)
        if news.bound is not None:
            self._parts[news.part].tighten(self._sign * news.bound)

    def _receive(self, part: Part, outcome: Outcome) -> None:
        _, _, patient = self._running.pop(part)
        result = outcome.result
        proved = result.status in ("optimal", "infeasible")
        parent = part.parent.number if part.parent else None
        self._log.append(
            {"part": part.number, "parent": parent, "seconds": outcome.seconds, "proved": proved}
        )
        self._methods[result.method] += outcome.seconds
        self._nodes += result.stats.get("nodes", 0)
        if result.objective is not None:
            self._offer(result.objective, result.strategy, None if part.fixed else result)
        if proved:
            return part.tighten(-math.inf)
        if result.bound is not None:
            part.tighten(self._sign * result.bound)
        if result.stopped != "interrupt":
            self._stuck[part] = result.stopped
        elif patient:
            return  # Its worker is leaving, so it is handed out again.
        elif part.parent is None and result.method == "fronts" and self._wanted is None:
            # Dynamic programming takes as long on a part as on the whole.
            self._splitting = self._helping = False
        elif self._splitting:
            self._split(part)

    def _hand_out(self) -> None:
        slots = self._cluster.slots()
        unsettled = self._open()
        for part in self._running.keys() - set(unsettled):
            self._running.pop(part)[0].cancel()
        leaves = [part for part in unsettled if not part.children and part not in self._stuck]
        wanted = self._wanted or PARTS_A_WORKER * slots
        if len(leaves) >= wanted or len(self._parts) > 16 * wanted:
            self._splitting = False
        waiting = [part for part in leaves if part not in self._running]
        if self._helping and not (waiting or self._splitting) and len(self._running) < slots:
            ripe = time.monotonic() - SECONDS_BEFORE_HELP
            slow = [part for part in leaves if self._running[part][1] < ripe]
            waiting = self._split(min(slow, key=lambda x: self._running[x][1])) if slow else []
        waiting.sort(key=lambda part: -part.ceiling)
        for part in waiting[: max(0, slots - len(self._running))]:
            patient = not (self._splitting and self._can_split(part))
            patience = None if patient else PATIENCE if part.parent else FIRST_PATIENCE
            future = self._cluster.submit(
                search_part, self._job, part.number, part.fixed, self._objective, patience
            )
            self._running[part] = (future, time.monotonic(), patient)

    def _can_split(self, part: Part) -> bool:
        return len(part.fixed) < min(MOST_FIXED, len(self._decisions) - 1)

    def _split(self, part: Part) -> list[Part]:
        """On the open decision that changes the objective most, as branch and bound would."""
        if not self._can_split(part):
            return []
        effects = self._effects([atom for atom, value in part.fixed.items() if value])
        taken = set(self._strategy)
        decision = max(
            (atom for atom in self._decisions if atom not in part.fixed),
            key=lambda atom: (effects.get(atom, 0), atom in taken),
        )
        for value in (True, False):
            fixed = part.fixed | {decision: value}
            part.children.append(Part(len(self._parts), fixed, part, part.ceiling))
            self._parts.append(part.children[-1])
        return part.children

    def _effects(self, strategy: list[str]) -> dict[str, float]:
        if not self._has_effects:
            return {}
        # It compiles the first time, which the workers' first try has shown the cost of.
        first = self._log[0]["seconds"] if self._log else 0
        options = self._job.options | {"time_limit": 1 + 3 * first}
        try:
            found = run(lambda call: self._program._native.flip_effects(strategy, call), options)
        except Error:
            self._has_effects = False
            return {}
        return {atom: abs(effect) for atom, effect in found.decisions if not math.isnan(effect)}
