"""What a job returns: the fields of the command line's JSON, as attributes."""

import dataclasses
import html
import json
import numbers
from collections.abc import Hashable
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any, Literal, Self

from oddsmith import _core, _frames
from oddsmith._calls import lift_deadline
from oddsmith.errors import UsageError


def big_integer(digits: str) -> int:
    """`int` refuses more than a few thousand digits."""
    return int(digits) if len(digits) < 100 else int(Decimal(digits))


def _scalar(value: Any) -> Any:
    if value is None or isinstance(value, str | int | float):
        return value
    return int(value) if isinstance(value, numbers.Integral) else str(value)


def _plain(value: Any) -> Any:
    if isinstance(value, dict):
        return {_scalar(key): _plain(each) for key, each in value.items()}
    if isinstance(value, list):
        return list(map(_plain, value))
    return tuple(map(_plain, value)) if isinstance(value, tuple) else _scalar(value)


@dataclass(frozen=True, kw_only=True)
class _Outcome:
    status: Literal["optimal", "feasible", "infeasible", "unknown"]
    objective: float | None
    bound: float | None
    """Nothing is better, whatever the status."""
    gap: float | None
    guarantee: Literal["exact", "statistical"] = field(default="exact", repr=False)
    constraints: list[dict[str, Any]] = field(default_factory=list, repr=False)
    count: int | None = field(default=None, repr=False)
    method: str
    reason: str | None = field(default=None, repr=False)
    stopped: str | None = field(default=None, repr=False)
    """The limit that ended the search, if one did."""
    stats: dict[str, Any] = field(default_factory=dict, repr=False, compare=False)
    _report: _core.Report | str | None = field(default=None, repr=False, compare=False)

    @classmethod
    def _of(cls, report: _core.Report) -> Self:
        lift_deadline()
        names = {each.name for each in dataclasses.fields(cls)}
        document = json.loads(report.json(), parse_int=big_integer)
        for name in ("objective", "bound", "gap"):
            document[name] = None if document[name] is None else float(document[name])
        return cls(_report=report, **{key: document[key] for key in names & document.keys()})

    def to_dict(self) -> dict[str, Any]:
        """The fields by name, fit for `json.dumps`: a node that JSON cannot hold becomes text."""
        return {name: _plain(x) for name, x in vars(self).items() if not name.startswith("_")}

    def to_html(self) -> str:
        """A page that needs no other file. For a network it has a drawing."""
        if isinstance(self._report, _core.Report):
            return self._report.html()
        return f"<!DOCTYPE html>\n<meta charset='utf-8'>\n<pre>{html.escape(str(self))}</pre>\n"

    def _repr_html_(self) -> str:
        page = self.to_html()
        height = min(900, 160 + 30 * page.count("<tr>") + 500 * page.count("<svg"))
        return (
            f'<iframe sandbox srcdoc="{html.escape(page)}" title="oddsmith result" '
            f'style="width: 100%; height: {height}px; border: 0; resize: vertical"></iframe>'
        )

    def __str__(self) -> str:
        if isinstance(self._report, _core.Report):
            return self._report.text().rstrip("\n")
        return self._report or repr(self)

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"_report": str(self)}


@dataclass(frozen=True, kw_only=True)
class Result(_Outcome):
    """The outcome of a logic program. `print` gives a table, and a notebook shows a page."""

    strategy: list[Any]
    """The true decisions: atoms, or a network's own nodes or edges."""
    queries: dict[Hashable, float] = field(default_factory=dict, repr=False)
    solutions: list[list[Any]] | None = field(default=None, repr=False)
    confidence: float | None = field(default=None, repr=False)
    interval: list[float] | None = field(default=None, repr=False)
    """Around the objective, where the guarantee is statistical."""
    samples: int | None = field(default=None, repr=False)
    certain_bound: float | None = field(default=None, repr=False)
    """Where `bound` is statistical: the best one that holds for certain."""


@dataclass(frozen=True, kw_only=True)
class NetworkResult(Result):
    """The outcome of a network problem. `queries` has the chance of each target or pair."""

    network: dict[str, Any] = field(repr=False)
    """Its nodes, edges and direction, as understood."""
    notes: list[str] = field(default_factory=list, repr=False)
    columns: dict[str, list[str]] = field(default_factory=dict, repr=False)
    """The names of the input's columns and attributes that were `used`, and `unused`."""
    edge_rows: list[int | None] | None = field(default=None, repr=False)
    """The chosen edges' positions in the input, from 1. A node has None."""
    upgrades: list[str | None] | None = field(default=None, repr=False)
    """The names of the chosen upgrades, in the order of `strategy`."""
    importance: list[dict[str, Any]] = field(default_factory=list, repr=False)
    """Each choice's `item`, whether it is `chosen`, and its `effect`, the most valuable first."""
    importance_is_sampled: bool = field(default=False, repr=False)
    cost: float | None = field(default=None, repr=False)
    value: float | None = field(default=None, repr=False)
    value_interval: list[float] | None = field(default=None, repr=False)
    baseline: float | None = field(default=None, repr=False)
    """The value with nothing chosen."""
    gain: float | None = field(default=None, repr=False)
    gain_interval: list[float] | None = field(default=None, repr=False)
    gain_bound: float | None = field(default=None, repr=False)
    """No plan gains more."""
    gain_gap: float | None = field(default=None, repr=False)
    loss: float | None = field(default=None, repr=False)
    """The expected weight that is not reached."""
    weight_at_sources: float | None = field(default=None, repr=False)
    curve: list[dict[str, Any]] = field(default_factory=list, repr=False)
    _plan: list[list[Any]] = field(
        default_factory=lambda: [["node", "cost"]], repr=False, compare=False
    )
    _chosen_rows: Any = field(default=None, repr=False, compare=False)
    _geojson: str = field(default="", repr=False, compare=False)

    def to_frame(
        self, part: Literal["plan", "queries", "curve", "importance", "solutions"] = "plan"
    ) -> Any:
        """A DataFrame. Edges that came from a frame keep its columns, geometry included."""
        return _frames.frame_of(self, part)

    def to_geojson(self) -> str:
        """The plan, with a feature for each choice."""
        if not self._geojson:
            raise UsageError("GeoJSON needs coordinates; give the nodes lon and lat, or x and y")
        return self._geojson


@dataclass(frozen=True, kw_only=True)
class PolicyResult(_Outcome):
    """The outcome of a multi-stage problem."""

    policy: list[dict[str, Any]] = field(repr=False)
    """A `variable`, what was `observed` and a `value`, for each decision and history."""
    states: list[dict[str, Any]] | None = field(default=None, repr=False)
    """The policy by state, where the histories are too many to list."""
    chances: list[float]


@dataclass(frozen=True, kw_only=True)
class DiagramResult(PolicyResult, Result):
    """The outcome of an influence diagram. Its `policy` has states by their names."""

    strategy: list[Any] = field(default_factory=list, repr=False)
