"""Runs configurations on problems, keeps every run, and finds those with a wrong answer."""

import itertools
import math
import statistics
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import asdict, dataclass, fields

from oddsmith._cluster import runs
from oddsmith._cluster.connection import Cluster
from oddsmith._cluster.journal import Journal, fingerprint
from oddsmith._cluster.problems import Problem
from oddsmith._tuning.space import Config, flags_of
from oddsmith.errors import InputError

PENALTY = 10
# CPU times that differ by less than either of these may differ by chance.
LEAST_GAIN_SECONDS = 0.01
LEAST_GAIN_SHARE = 0.1
REFERENCE: Config = {"method": "auto"}


@dataclass(frozen=True)
class Trial:
    stage: str
    """One of "baseline", "search" and "final". A winner has had luck, so finals are run afresh."""
    config: Config
    problem: str
    digest: str
    cutoff: float
    status: str
    """That of the result, or the kind of the error."""
    message: str
    objective: float | None
    bound: float | None
    cpu_seconds: float
    searched: float
    """The seconds that the search had taken when this arrived."""

    @property
    def solved(self) -> bool:
        return self.status in ("optimal", "infeasible") and self.cpu_seconds <= self.cutoff

    @property
    def cost(self) -> float:
        return max(self.cpu_seconds, 1e-4) if self.solved else PENALTY * self.cutoff


def par10(trials: Iterable[Trial]) -> float:
    return statistics.fmean(trial.cost for trial in trials)


def beats(challenger: Iterable[Trial], default: Iterable[Trial]) -> bool:
    """Whether the challenger is faster by more than noise."""
    before = par10(default)
    return before - par10(challenger) > max(LEAST_GAIN_SECONDS, LEAST_GAIN_SHARE * before)


def contradict(a: Trial, b: Trial) -> bool:
    """The optimum lies between a run's objective and its bound, so those spans must meet."""
    if "infeasible" in (a.status, b.status):
        return a.objective is not None or b.objective is not None
    if a.objective is None or a.bound is None or b.objective is None or b.bound is None:
        return False
    low = max(min(a.objective, a.bound), min(b.objective, b.bound))
    high = min(max(a.objective, a.bound), max(b.objective, b.bound))
    return low > high and not math.isclose(low, high, rel_tol=2e-9, abs_tol=1e-14)


class Trials:
    def __init__(
        self, cluster: Cluster, journal: Journal, setup: str, flags: list[str], cutoff: float
    ) -> None:
        self.cluster, self.cutoff = cluster, cutoff
        self.all: list[Trial] = []
        self.rejected: dict[str, tuple[Config, str]] = {}
        """By fingerprint: a configuration, and what it got wrong."""
        self._journal, self._setup, self._flags = journal, setup, flags
        self._by_problem: dict[str, list[Trial]] = defaultdict(list)
        for entry in journal.entries:
            self._admit(Trial(**{each.name: entry[each.name] for each in fields(Trial)}))

    def is_rejected(self, config: Config) -> bool:
        return fingerprint(config) in self.rejected

    def _admit(self, trial: Trial) -> None:
        earlier = self._by_problem[trial.digest]
        if trial.status == "InternalError":
            self._reject(trial, f"failed its own check on {trial.problem}")
        # The plain default is believed. Between two others there is no telling which is wrong.
        trusted = [each for each in earlier if each.config == REFERENCE]
        for rivals in (trusted, [each for each in earlier if not self.is_rejected(each.config)]):
            if rival := next((each for each in rivals if contradict(trial, each)), None):
                for one, other in itertools.permutations((trial, rival)):
                    self._reject(one, f"{_claim(one)} on {one.problem}, against {_claim(other)}")
                break
        earlier.append(trial)
        self.all.append(trial)

    def _reject(self, trial: Trial, reason: str) -> None:
        if trial.config != REFERENCE:
            self.rejected.setdefault(fingerprint(trial.config), (trial.config, reason))

    def run_of(self, config: Config, problem: Problem, cutoff: float) -> runs.Run:
        # The clock on the wall is only for a run that waits, or whose work is in another process.
        flags = [*flags_of(config), *self._flags]
        return runs.Run(problem.path, flags, 1 + PENALTY * cutoff, cutoff)

    def record(
        self,
        stage: str,
        config: Config,
        problem: Problem,
        cutoff: float,
        outcome: runs.Outcome,
        searched: float = 0,
    ) -> Trial:
        error = outcome.get("error", {})
        exact = outcome.get("guarantee") == "exact"
        trial = Trial(
            stage=stage,
            config=config,
            problem=problem.name,
            digest=problem.digest,
            cutoff=cutoff,
            status=error.get("kind") or outcome["status"],
            message=error.get("message", ""),
            objective=outcome["objective"] if exact else None,
            bound=outcome["bound"] if exact else None,
            cpu_seconds=outcome.get("cpu_seconds", cutoff),
            searched=round(searched, 3),
        )
        if (
            (stage, config) == ("baseline", REFERENCE)
            and error
            and error["kind"] not in runs.LIMITS
        ):
            where = (str(problem.path), error.get("line") or 0, error.get("column") or 0)
            raise InputError(error["message"], error["kind"], *where)
        self._journal.append(asdict(trial) | {"setup": self._setup})
        self._admit(trial)
        return trial

    def measure(
        self, stage: str, configs: Sequence[Config], problems: Sequence[Problem]
    ) -> list[list[Trial]]:
        """By configuration and problem. They take turns, and what has been run is not run again."""
        known = {(fingerprint(x.config), x.digest): x for x in self.all if x.stage == stage}
        distinct = {fingerprint(config): config for config in configs}

        def missing() -> Iterator[tuple[tuple[Config, Problem], runs.Run]]:
            for problem, (key, config) in itertools.product(problems, distinct.items()):
                if (key, problem.digest) not in known:
                    yield (config, problem), self.run_of(config, problem, self.cutoff)

        for (config, problem), outcome in runs.spread(self.cluster, missing()):
            trial = self.record(stage, config, problem, self.cutoff, outcome)
            known[fingerprint(config), problem.digest] = trial
        return [[known[fingerprint(c), each.digest] for each in problems] for c in configs]


def _claim(trial: Trial) -> str:
    return trial.status if trial.objective is None else f"{trial.status} {trial.objective:.12g}"
