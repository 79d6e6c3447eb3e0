"""Turns networkx graphs and DataFrames into the library's graphs, and its names back again."""

import functools
import numbers
import os
import re
import sys
import unicodedata
from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Sequence
from typing import Any

from oddsmith import _core
from oddsmith._calls import caution
from oddsmith.errors import Error, InputError, UsageError

_USUAL_ENDS = [("source", "target"), ("from", "to"), ("src", "dst"), ("from_bus", "to_bus")]
_USUAL_IDS = ["id", "node", "nodeid", "vertex", "bus", "busi", "busid"]

_NAME = "the network"


class Edge(tuple[Hashable, ...]):
    """Two ends that also know their `row`, which tells parallel edges apart."""

    row: int


def is_frame(value: object) -> bool:
    return "pandas" in sys.modules and isinstance(value, sys.modules["pandas"].DataFrame)


def listed(rows: Any) -> list[Any]:
    """A frame's rows without their labels, or the items of anything else."""
    return list(rows.itertuples(index=False) if is_frame(rows) else rows)


def is_path(value: object) -> bool:
    return isinstance(value, str | os.PathLike)


def is_truth(value: object) -> bool:
    numpy = sys.modules.get("numpy")
    return isinstance(value, bool) or (numpy is not None and isinstance(value, numpy.bool_))


def composed(value: Any) -> Any:
    """A text in Unicode's composed form, in which the library keeps names; else the value."""
    return unicodedata.normalize("NFC", value) if isinstance(value, str) else value


def _folded(name: object) -> str:
    """As the readers of files compare the names of columns."""
    return re.sub(r"[\W_]", "", composed(str(name))).lower()


def cell(value: Any) -> str:
    """The text of an attribute, which is empty where it is missing or no single value."""
    if isinstance(value, str):
        return value
    if isinstance(value, numbers.Integral) or is_truth(value):
        return str(int(value))
    if isinstance(value, numbers.Number):
        return "" if value != value or isinstance(value, complex) else repr(float(value))  # type: ignore[arg-type]
    return ""


def _columns(rows: Sequence[Mapping[Any, Any]]) -> dict[str, list[Any]]:
    names = dict.fromkeys(name for row in rows for name in row)
    return {str(name): [row.get(name) for row in rows] for name in names}


def _cells(columns: Mapping[str, Sequence[Any]]) -> dict[str, list[str]]:
    return {name: list(map(cell, values)) for name, values in columns.items()}


class Names:
    """The nodes of a network file, which are their own names."""

    frame: Any = None
    """The DataFrame that has a row for each edge, if there is one."""
    layer: Any = None
    """The GeoDataFrame whose coordinate system the plan gets, if there is one."""

    def __contains__(self, node: object) -> bool:
        return False

    def name(self, node: Hashable) -> str:
        if is_truth(node):
            raise UsageError(
                f"{node} is no node; for a mask, pass the nodes that it picks, as in "
                "table.index[mask], or a selector such as 'vip=True'"
            )
        return str(node)

    def node(self, name: str) -> Hashable:
        return name

    def edge(self, ends: Sequence[str], row: int) -> tuple[Hashable, ...]:
        return tuple(ends)

    def row(self, edge: Sequence[Hashable]) -> list[str]:
        """The position of an edge that tells it, and else nothing."""
        if len(edge) == 3 and isinstance(edge[2], numbers.Integral):
            return [str(edge[2])]
        if len(edge) > 2:
            raise InputError(f"{edge!r} is not an edge of the network", "UnknownEdge")
        return [str(edge.row)] if isinstance(edge, Edge) else []

    def selector(self, text: str, of_edges: bool) -> str:
        return text

    def doubt(self, edges: Sequence[Sequence[Hashable]], directed: bool | None) -> None:
        """Warns where two ends could mean any of several unlike edges."""

    def placed(self, error: Error) -> Error:
        return error


class GraphNames(Names):
    """The node objects of a network in memory, each with a name that is all its own."""

    end_columns = ("", "")
    id_column: Hashable = None

    def __init__(
        self,
        nodes: Mapping[Hashable, Mapping[Any, Any]],
        edges: list[tuple[Hashable, ...]],
        edge_columns: Mapping[str, Sequence[Any]],
        labels: Sequence[Hashable] | None = None,
    ) -> None:
        """`labels` is the index of a frame of edges."""
        self.edges = edges
        self.names: dict[Hashable, str] = {}
        self.nodes: dict[str, Hashable] = {}
        self._labels = labels
        attributes: dict[str, dict[Any, Any]] = {}
        for node, row in nodes.items():
            # Texts that differ only in how their accents are encoded are one node, as in a file.
            if (key := composed(node)) not in self.names:
                name = " ".join(composed(str(node)).split()) or "''"
                while name in self.nodes:
                    name += f" #{len(self.nodes) + 1}"
                self.names[key], self.nodes[name] = name, node
            attributes.setdefault(self.names[key], {}).update(row)
        self._node_columns, self._edge_columns = _columns(list(attributes.values())), edge_columns

    def __contains__(self, node: object) -> bool:
        try:
            return composed(node) in self.names
        except TypeError:
            return False

    def name(self, node: Hashable) -> str:
        # True equals 1, so a mask would pass for the nodes 0 and 1.
        if is_truth(node) and not (node in self and is_truth(self.nodes[self.names[node]])):
            return super().name(node)
        if node not in self:
            raise InputError(f"{node!r} is not a node of the network", "UnknownNode")
        return self.names[composed(node)]

    def node(self, name: str) -> Hashable:
        return self.nodes[name]

    def edge(self, ends: Sequence[str], row: int) -> tuple[Hashable, ...]:
        is_new = row > len(self.edges)
        return tuple(map(self.node, ends)) if is_new else self.edges[row - 1]

    @functools.cached_property
    def _rows(self) -> dict[tuple[Hashable, ...], int]:
        rows = [(edge, row) for row, edge in enumerate(self.edges, 1) if len(edge) == 3]
        return dict([((v, u, key), row) for (u, v, key), row in rows] + rows)

    def row(self, edge: Sequence[Hashable]) -> list[str]:
        if self._labels is not None:
            return super().row(edge)
        if len(edge) > 2 and tuple(edge) not in self._rows:
            raise InputError(f"{edge!r} is not an edge of the network", "UnknownEdge")
        return [str(self._rows[tuple(edge)])] if len(edge) > 2 else []

    def selector(self, text: str, of_edges: bool) -> str:
        """The library has a boolean attribute as 1 and 0, so that it can be a weight too."""
        columns = self._edge_columns if of_edges else self._node_columns

        def numbered(item: re.Match[str]) -> str:
            alike = (
                values for name, values in columns.items() if _folded(name) == _folded(item[1])
            )
            if not any(is_truth(value) for values in alike for value in values):
                return item[0]
            digits = {"true": "1", "false": "0"}
            wanted = (digits.get(each.strip().lower(), each) for each in item[2].split("|"))
            return f"{item[1]}={'|'.join(wanted)}"

        return re.sub(r"(?<![^,\n])([^,=\n]+)=([^,\n]*)", numbered, text)

    def doubt(self, edges: Sequence[Sequence[Hashable]], directed: bool | None) -> None:
        key = tuple if directed else frozenset
        named = Counter(key(edge) for edge in edges if not self.row(edge))
        rows: dict[Hashable, list[int]] = {ends: [] for ends in named}
        for at, edge in enumerate(self.edges if named else []):
            rows.get(key(edge[:2]), []).append(at)
        for ends, count in named.items():
            kinds = {tuple(cell(x[at]) for x in self._edge_columns.values()) for at in rows[ends]}
            if len(kinds) > 1 and count < len(rows[ends]):
                first = rows[ends][0]
                exact = self.edges[first] + (() if self._labels is None else (first + 1,))
                third = "key" if self._labels is None else "row, counted from 1"
                caution(
                    f"{exact[:2]!r} fits {len(rows[ends])} parallel edges, which are taken in "
                    f"order; name one with its {third}, as in {exact!r}"
                )

    def placed(self, error: Error) -> Error:
        """A network in memory has no lines, but the rows of a frame have labels."""
        if error.file != _NAME:
            return error
        if self._labels and error.line and error._is_of_edge:
            row = f"in the row labelled {self._labels[error.line - 1]!r}"
            return type(error)(f"{row}: {error.message}", error.kind)
        return type(error)(error.message, error.kind)

    def set_places(
        self, axes: tuple[str, str], places: Mapping[Hashable, tuple[float, float]]
    ) -> None:
        """Makes coordinates attributes of the nodes, unless those have such already."""
        for axis, name in enumerate(axes):
            values = [places[x][axis] if x in places else None for x in self.nodes.values()]
            self._node_columns.setdefault(name, values)

    def graph(self, directed: bool | None) -> _core.Graph:
        position = {node: at for at, node in enumerate(self.names)}
        ends = [(position[composed(edge[0])], position[composed(edge[1])]) for edge in self.edges]
        columns = _cells(self._node_columns), _cells(self._edge_columns)
        return _core.Graph(list(self.nodes), ends, directed, *columns, _NAME)


def id_column_of(table: Any, given: Hashable, nodes: Mapping[Hashable, object]) -> Hashable:
    """The column that names the nodes, or None where the index does."""
    columns = list(table.columns)
    if given is not None and given in columns:
        return given
    if given is not None and given != table.index.name:
        raise UsageError(f"the table of nodes has no column {given!r}: {columns}")
    numbered = table.index.dtype.kind in "iu"
    if table.index.name is not None or (not numbered and all(x in nodes for x in table.index)):
        return None
    usual = [name for each in _USUAL_IDS for name in columns if _folded(name) == each]
    if usual := usual + [name for name in columns[:1] if _folded(name) == "name"]:
        found: Hashable = usual[0]
        return found
    # An index of integers without a name may be no more than pandas' numbers for the rows.
    for name, column in table.items():
        values = column.tolist()
        known = all(isinstance(x, Hashable) and not is_truth(x) and x in nodes for x in values)
        if known and column.is_unique and values != table.index.tolist():
            raise UsageError(
                f"it is not clear whether the index or the column {name!r} names the nodes; pass "
                f"id={name!r}, or name the index with rename_axis('id')"
            )
    return None


def _require_distinct_columns(frame: Any) -> None:
    if not frame.columns.is_unique:
        twice = frame.columns[frame.columns.duplicated()][0]
        raise InputError(f"two columns are called {twice!r}; drop or rename one", "TableError")


def _join(rows: dict[Hashable, dict[Any, Any]], table: Any, given: Hashable, add: bool) -> Hashable:
    """Returns the column that names the nodes, if one does."""
    if table is None:
        return None
    _require_distinct_columns(table)
    if (column := id_column_of(table, given, rows)) is not None:
        table = table.set_index(column, drop=False)
    if not table.index.is_unique:
        twice = table.index[table.index.duplicated()][0]
        raise InputError(f"the table of nodes has {twice!r} twice; keep one row", "TableError")
    spelt = {composed(node): node for node in rows}
    for given_node, row in table.to_dict("index").items():
        node = spelt.get(composed(given_node), given_node)
        if node not in rows and not add:
            raise InputError(
                f"{node!r} is in the table of nodes but not in the network; name the column of "
                "the nodes with id=..., or pass add_nodes=True",
                "TableError",
            )
        rows[node] = rows.get(node, {}) | row
    return column


def _doubt_twins(nodes: Iterable[Hashable]) -> None:
    seen: dict[str, Hashable] = {}
    for node in nodes:
        text = str(int(node) if isinstance(node, float) and node.is_integer() else node).strip()
        if (twin := seen.setdefault(text, node)) is not node:
            return caution(
                f"{twin!r} and {node!r} are read as two nodes; if they are one, give the columns "
                "one type with astype, and strip blanks"
            )


def usual_ends(frame: Any) -> tuple[Hashable, Hashable] | None:
    folded = {str(name).strip().lower(): name for name in frame.columns}
    usual = [(folded[a], folded[b]) for a, b in _USUAL_ENDS if a in folded and b in folded]
    return usual[0] if usual else None


def _end_columns(frame: Any, given: tuple[Hashable, Hashable] | None) -> tuple[Hashable, Hashable]:
    ends = tuple(given or usual_ends(frame) or ())
    if len(set(ends)) == 2 and all(list(frame.columns).count(end) == 1 for end in ends):
        return ends[0], ends[1]
    raise UsageError(
        f"it is not clear which of the columns {list(frame.columns)} hold the two ends; "
        "pass columns=(FROM, TO)"
    )


def from_frame(
    frame: Any,
    columns: tuple[Hashable, Hashable] | None,
    table: Any,
    id_column: Hashable,
    add: bool,
) -> GraphNames:
    """One edge a row. `table` is None, or a DataFrame with the nodes' attributes."""
    first, second = _end_columns(frame, columns)
    _require_distinct_columns(frame)
    missing = (frame[first].isna() | frame[second].isna()).tolist()
    if any(missing):
        label = frame.index.tolist()[missing.index(True)]
        raise InputError(
            f"the row labelled {label!r} lacks an end; fill it in or drop it", "TableError"
        )
    edges: list[tuple[Hashable, ...]] = list(
        zip(frame[first].tolist(), frame[second].tolist(), strict=True)
    )
    rows: dict[Hashable, dict[Any, Any]] = {node: {} for edge in edges for node in edge}
    key = _join(rows, table, id_column, add)
    _doubt_twins(rows)
    attributes = {
        str(name): values.tolist() for name, values in frame.items() if name not in (first, second)
    }
    names = GraphNames(rows, edges, attributes, frame.index.tolist())
    names.end_columns, names.id_column = (str(first), str(second)), key
    names.frame = frame
    return names


def from_rows(
    nodes: dict[Hashable, dict[Any, Any]],
    edges: list[tuple[Hashable, ...]],
    edge_columns: Mapping[str, Sequence[Any]],
    table: Any,
    id_column: Hashable,
    add: bool,
    labels: Sequence[Hashable] | None = None,
) -> GraphNames:
    key = _join(nodes, table, id_column, add)
    names = GraphNames(nodes, edges, edge_columns, labels)
    names.id_column = key
    return names


def from_networkx(graph: Any, table: Any, id_column: Hashable, add: bool) -> GraphNames:
    keys = {"keys": True} if graph.is_multigraph() else {}
    edges = list(graph.edges(data=True, **keys))
    ends, columns = [edge[:-1] for edge in edges], _columns([edge[-1] for edge in edges])
    return from_rows(dict(graph.nodes(data=True)), ends, columns, table, id_column, add)
