"""Turns networkx graphs and DataFrames into the library's graphs, and its names back again."""

import functools
import numbers
import os
import sys
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any

from oddsmith import _core
from oddsmith.errors import InputError, UsageError

_USUAL_ENDS = [("source", "target"), ("from", "to"), ("src", "dst"), ("from_bus", "to_bus")]


def is_frame(value: object) -> bool:
    return "pandas" in sys.modules and isinstance(value, sys.modules["pandas"].DataFrame)


def is_path(value: object) -> bool:
    return isinstance(value, str | os.PathLike)


def cell(value: Any) -> str:
    """The text of an attribute, which is empty where it is missing or no single value."""
    if isinstance(value, str):
        return value
    if isinstance(value, numbers.Integral):
        return str(int(value))
    if isinstance(value, numbers.Number):
        return "" if value != value or isinstance(value, complex) else repr(float(value))  # type: ignore[arg-type]
    return ""


def _columns(rows: Sequence[Mapping[Any, Any]]) -> dict[str, list[str]]:
    names = dict.fromkeys(name for row in rows for name in row)
    return {str(name): [cell(row.get(name)) for row in rows] for name in names}


class Names:
    """The nodes of a network file, which are their own names."""

    def __contains__(self, node: object) -> bool:
        return False

    def name(self, node: Hashable) -> str:
        return str(node)

    def node(self, name: str) -> Hashable:
        return name

    def edge(self, ends: Sequence[str], row: int) -> tuple[Hashable, ...]:
        return tuple(ends)

    def row(self, edge: Sequence[Hashable]) -> list[str]:
        """The position of an edge that has a key, and else nothing."""
        if len(edge) > 2:
            raise InputError(f"{edge!r} is not an edge of the network", "UnknownEdge")
        return []


class GraphNames(Names):
    """The node objects of a network in memory, each with a name that is all its own."""

    def __init__(self, nodes: Iterable[Hashable], edges: list[tuple[Hashable, ...]]) -> None:
        self.edges = edges
        self.names: dict[Hashable, str] = {}
        self.nodes: dict[str, Hashable] = {}
        for node in nodes:
            name = " ".join(str(node).split()) or "''"
            while name in self.nodes:
                name += f" #{len(self.nodes) + 1}"
            self.names[node] = name
            self.nodes[name] = node

    def __contains__(self, node: object) -> bool:
        try:
            return node in self.names
        except TypeError:
            return False

    def name(self, node: Hashable) -> str:
        if node not in self:
            raise InputError(f"{node!r} is not a node of the network", "UnknownNode")
        return self.names[node]

    def node(self, name: str) -> Hashable:
        return self.nodes[name]

    def edge(self, ends: Sequence[str], row: int) -> tuple[Hashable, ...]:
        return self.edges[row - 1]

    @functools.cached_property
    def _rows(self) -> dict[tuple[Hashable, ...], int]:
        rows = [(edge, row) for row, edge in enumerate(self.edges, 1) if len(edge) == 3]
        return dict([((v, u, key), row) for (u, v, key), row in rows] + rows)

    def row(self, edge: Sequence[Hashable]) -> list[str]:
        return [str(self._rows[tuple(edge)])] if tuple(edge) in self._rows else super().row(edge)

    def graph(
        self,
        directed: bool | None,
        node_rows: Sequence[Mapping[Any, Any]],
        edge_columns: Mapping[str, Sequence[str]],
    ) -> _core.Graph:
        position = {node: at for at, node in enumerate(self.names)}
        ends = [(position[edge[0]], position[edge[1]]) for edge in self.edges]
        return _core.Graph(list(self.nodes), ends, directed, _columns(node_rows), edge_columns)


def _node_rows(table: Any, id_column: str) -> dict[Hashable, dict[Any, Any]]:
    if id_column and id_column not in table.columns:
        raise UsageError(f"the table of nodes has no column {id_column!r}: {list(table.columns)}")
    table = table.set_index(id_column) if id_column else table
    if not table.index.is_unique:
        twice = table.index[table.index.duplicated()][0]
        raise InputError(f"the table of nodes has {twice!r} twice; keep one row", "TableError")
    return dict(table.to_dict("index"))


def _join(rows: dict[Hashable, dict[Any, Any]], table: Any, id_column: str, add: bool) -> None:
    for node, row in ({} if table is None else _node_rows(table, id_column)).items():
        if node not in rows and not add:
            raise InputError(
                f"{node!r} is in the table of nodes but not in the network; name the column of "
                "the nodes with id=..., or pass add_nodes=True",
                "TableError",
            )
        rows[node] = rows.get(node, {}) | row


def _end_columns(frame: Any, given: tuple[Hashable, Hashable] | None) -> tuple[Hashable, Hashable]:
    folded = {str(name).strip().lower(): name for name in frame.columns}
    usual = [(folded[a], folded[b]) for a, b in _USUAL_ENDS if a in folded and b in folded]
    ends = tuple(given or (usual[0] if usual else ()))
    if len(set(ends)) == 2 and all(list(frame.columns).count(end) == 1 for end in ends):
        return ends[0], ends[1]
    raise UsageError(
        f"it is not clear which of the columns {list(frame.columns)} hold the two ends; "
        "pass columns=(FROM, TO)"
    )


def from_frame(
    frame: Any, columns: tuple[Hashable, Hashable] | None, table: Any, id_column: str, add: bool
) -> tuple[GraphNames, _core.Graph]:
    """One edge a row. `table` is None, or a DataFrame with the nodes' attributes."""
    first, second = _end_columns(frame, columns)
    missing = (frame[first].isna() | frame[second].isna()).tolist()
    if any(missing):
        row = missing.index(True) + 1
        raise InputError(
            "this row lacks an end; fill it in or drop it", "TableError", "<graph>", row
        )
    edges: list[tuple[Hashable, ...]] = list(
        zip(frame[first].tolist(), frame[second].tolist(), strict=True)
    )
    rows: dict[Hashable, dict[Any, Any]] = {node: {} for edge in edges for node in edge}
    _join(rows, table, id_column, add)
    attributes = {
        str(name): [cell(value) for value in values.tolist()]
        for name, values in frame.items()
        if name not in (first, second)
    }
    names = GraphNames(rows, edges)
    return names, names.graph(None, list(rows.values()), attributes)


def from_networkx(
    graph: Any, table: Any, id_column: str, add: bool
) -> tuple[GraphNames, _core.Graph]:
    keys = {"keys": True} if graph.is_multigraph() else {}
    edges = list(graph.edges(data=True, **keys))
    rows = dict(graph.nodes(data=True))
    _join(rows, table, id_column, add)
    names = GraphNames(rows, [edge[:-1] for edge in edges])
    attributes = _columns([edge[-1] for edge in edges])
    return names, names.graph(graph.is_directed(), list(rows.values()), attributes)
