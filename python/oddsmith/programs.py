"""Logic programs and multi-stage problems."""

import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from typing import Any, Unpack

from oddsmith import _core
from oddsmith._calls import Options, Path, mapping, real, run, source_of
from oddsmith.errors import UsageError
from oddsmith.results import DiagramResult, PolicyResult, Result


def solve(
    path: Path | None = None,
    *,
    text: str | None = None,
    budget: int | None = None,
    all: bool = False,
    require: Mapping[str, float] | None = None,
    no_forgetting: bool = False,
    **options: Unpack[Options],
) -> Result:
    """The best strategy of a logic program. With `all`, `solutions` lists every feasible one.

    An influence diagram in a BIFXML file gets a `policy` instead. It may be given least
    probabilities, as in `require={"crop=sound": 0.9}`. With `no_forgetting`, a decision sees all
    that earlier ones saw.
    """
    least = mapping("require", require, "{'harvest=good': 0.9}")
    wanted = [(str(state), real("require", chance)) for state, chance in least.items()]

    def work(call: _core.Call) -> Result:
        call.all = bool(all)
        source = source_of(path, text, call)
        if _core.is_graphical(source):
            return DiagramResult._of(_core.influence(source, wanted, bool(no_forgetting), call))
        if wanted or no_forgetting:
            raise UsageError("require and no_forgetting are for influence diagrams")
        return Result._of(_core.solve(source, call))

    return run(work, options, budget)


def evaluate(
    path: Path | None = None,
    *,
    text: str | None = None,
    strategy: Iterable[str] | Result,
    budget: int | None = None,
    **options: Unpack[Options],
) -> Result:
    """The objective, constraints and queries where just the decisions of `strategy` are true."""
    plan = _core.Source("<strategy>", json.dumps(_atoms(strategy), ensure_ascii=False, indent=0))

    def work(call: _core.Call) -> Result:
        return Result._of(_core.evaluate(source_of(path, text, call), plan, call))

    return run(work, options, budget)


def policy(
    path: Path | None = None,
    *,
    text: str | None = None,
    all: bool = False,
    **options: Unpack[Options],
) -> PolicyResult:
    """The best policy of a multi-stage problem. With `all`, `count` has the satisfying ones."""

    def work(call: _core.Call) -> PolicyResult:
        call.all = bool(all)
        return PolicyResult._of(_core.policy(source_of(path, text, call), call))

    return run(work, options)


def options() -> list[dict[str, str]]:
    """The tunable options, each with its name, type, range, default, condition and help."""
    return list(json.loads(_core.options())["options"])


@dataclass(frozen=True)
class Gradient:
    """How an expectation responds around one strategy."""

    value: float
    probabilities: dict[str, float]
    """The derivative by each probabilistic fact, other than the heads of disjunctions."""
    decisions: dict[str, float]
    """The value with a decision true less that with it false; NaN if evidence rules one out."""


class Program:
    """A logic program that is read and ground once, and keeps its circuits from call to call.

    In each call, `probabilities` gives facts other probabilities and `evidence` says whether atoms
    hold. Both are by atom, and hold for that call alone. Calls on several threads take turns.
    """

    def __init__(
        self, path: Path | None = None, *, text: str | None = None, **options: Unpack[Options]
    ) -> None:
        """The options hold for the reading, and are the defaults of every later call."""

        def load(call: _core.Call) -> _core.Program:
            self._source = source_of(path, text, call)
            return _core.load(self._source, call)

        self._options = options
        self._native = run(load, options)

    @property
    def decisions(self) -> list[str]:
        return self._native.decisions()

    @property
    def probabilities(self) -> dict[str, float]:
        """The facts as written. Where several clauses give one atom, its names end in #1, #2..."""
        return dict(self._native.probabilities())

    @property
    def compilations(self) -> int:
        """How many circuits have been built for reuse so far."""
        return self._native.compilations()

    def solve(
        self,
        *,
        budget: int | None = None,
        probabilities: Mapping[str, float] | None = None,
        evidence: Mapping[str, bool] | None = None,
        fixed: Mapping[str, bool] | None = None,
        all: bool = False,
        **options: Unpack[Options],
    ) -> Result:
        """The best strategy among those that agree with the `fixed` decisions."""
        changes = changes_of(probabilities, evidence, fixed)

        def work(call: _core.Call) -> Result:
            call.all = bool(all)
            return Result._of(self._native.solve(changes, None, call))

        return run(work, self._options | options, budget)

    def evaluate(
        self,
        strategy: Iterable[str] | Result = (),
        *,
        budget: int | None = None,
        probabilities: Mapping[str, float] | None = None,
        evidence: Mapping[str, bool] | None = None,
        **options: Unpack[Options],
    ) -> Result:
        """The objective, constraints and queries where just these decisions are true."""
        atoms, changes = _atoms(strategy), changes_of(probabilities, evidence)
        return run(
            lambda call: Result._of(self._native.evaluate(atoms, changes, call)),
            self._options | options,
            budget,
        )

    def gradient(
        self,
        strategy: Iterable[str] | Result = (),
        *,
        query: str | None = None,
        probabilities: Mapping[str, float] | None = None,
        evidence: Mapping[str, bool] | None = None,
        **options: Unpack[Options],
    ) -> Gradient:
        """The derivatives of the objective or, if one is named, of a query's probability."""
        atoms, changes = _atoms(strategy), changes_of(probabilities, evidence)
        found = run(
            lambda call: self._native.differentiate(atoms, query or "", changes, call),
            self._options | options,
        )
        return Gradient(found.value, dict(found.probabilities), dict(found.decisions))

    def __getstate__(self) -> tuple[str, str, Options]:
        """The copy reads the text again, and has no circuits and no `progress`."""
        return self._source.name, self._source.text, self._options | {"progress": None}

    def __setstate__(self, state: tuple[str, str, Options]) -> None:
        name, text, self._options = state
        self._source = _core.Source(name, text)
        self._native = run(lambda call: _core.load(self._source, call), self._options, warn=False)

    def __repr__(self) -> str:
        sizes = f"{len(self.decisions)} decisions, {len(self.probabilities)} probabilistic facts"
        return f"<oddsmith.Program {self._source.name}: {sizes}>"


def changes_of(
    probabilities: Mapping[str, float] | None = None,
    evidence: Mapping[str, bool] | None = None,
    fixed: Mapping[str, bool] | None = None,
) -> _core.Changes:
    chances = mapping("probabilities", probabilities, "{'rain': 0.3}")
    return _core.Changes(
        {str(atom): real(str(atom), chance) for atom, chance in chances.items()},
        _truths("evidence", evidence),
        _truths("fixed", fixed),
    )


def _truths(name: str, values: Mapping[str, Any] | None) -> dict[str, bool]:
    truths = mapping(name, values, "{'open(a)': True}")
    for atom, value in truths.items():
        if value not in (True, False):
            raise UsageError(f"{atom} must be True or False, not {value!r}")
    return {str(atom): bool(value) for atom, value in truths.items()}


def _atoms(strategy: Iterable[str] | Result) -> list[str]:
    if isinstance(strategy, Result):
        return strategy.strategy
    if isinstance(strategy, str | Mapping) or not isinstance(strategy, Iterable):
        raise UsageError("a strategy is a list of the true decisions, such as ['open(a)']")
    return [str(atom) for atom in strategy]
