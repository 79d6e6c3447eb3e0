"""Reads the networks of igraph, SciPy and pandapower, none of which is imported here."""

import itertools
import json
import sys
from collections.abc import Hashable, Iterator
from typing import Any

from oddsmith._graphs import GraphNames, from_rows
from oddsmith.errors import InputError, UsageError

_Rows = dict[Hashable, dict[Any, Any]]
_Link = tuple[tuple[Hashable, ...], dict[Any, Any]]

# For each table of branches: its columns of buses, and what its switches call it.
_BRANCHES = {
    "line": (("from_bus", "to_bus"), "l"),
    "trafo": (("hv_bus", "lv_bus"), "t"),
    "trafo3w": (("hv_bus", "mv_bus", "lv_bus"), "t3"),
    "impedance": (("from_bus", "to_bus"), None),
    "tcsc": (("from_bus", "to_bus"), None),
    "dcline": (("from_bus", "to_bus"), None),
}


def _is_instance(value: object, module: str, name: str) -> bool:
    return isinstance(value, getattr(sys.modules.get(module), name, ()))


def is_igraph(value: object) -> bool:
    return _is_instance(value, "igraph", "Graph")


def is_sparse(value: object) -> bool:
    return "scipy.sparse" in sys.modules and bool(sys.modules["scipy.sparse"].issparse(value))


def is_pandapower(value: object) -> bool:
    # SciPy's DOK matrices are dictionaries too, whose own `get` takes only indices.
    return isinstance(value, dict) and all(
        _is_instance(dict.get(value, table), "pandas", "DataFrame") for table in ("bus", "line")
    )


def from_igraph(graph: Any, table: Any, id_column: Hashable, add: bool) -> GraphNames:
    """A vertex is its attribute `name` where there is one, and else its index."""
    is_named = "name" in graph.vs.attributes()
    nodes = graph.vs["name"] if is_named else list(range(graph.vcount()))
    rows: _Rows = {}
    for node, vertex in zip(nodes, graph.vs, strict=True):
        if node is None or node in rows:
            raise InputError(
                f"vertex {vertex.index} has no name of its own; give it one, or delete the "
                "attribute 'name' to go by the indices",
                "NetworkError",
            )
        rows[node] = {key: value for key, value in vertex.attributes().items() if key != "name"}
    edges: list[tuple[Hashable, ...]] = [(nodes[u], nodes[v]) for u, v in graph.get_edgelist()]
    columns = {name: graph.es[name] for name in graph.es.attributes()}
    return from_rows(rows, edges, columns, table, id_column, add, labels=range(len(edges)))


def from_sparse(
    matrix: Any, directed: bool | None, table: Any, id_column: Hashable, add: bool
) -> tuple[GraphNames, bool]:
    """An entry that is not 0 is an edge from its row to its column. Returns the direction too."""
    if len(matrix.shape) != 2 or matrix.shape[0] != matrix.shape[1]:
        raise InputError(f"an adjacency matrix is square, not {matrix.shape}", "NetworkError")
    if matrix.dtype.kind == "c":
        raise InputError("the matrix is complex; pass abs(matrix)", "NetworkError")
    compressed = matrix.tocsr(copy=True)
    compressed.sum_duplicates()
    compressed.eliminate_zeros()
    found = compressed.tocoo()
    ends = zip(found.row.tolist(), found.col.tolist(), strict=True)
    entries = dict(zip(ends, found.data.tolist(), strict=True))
    for (row, column), value in entries.items():
        if value != value:
            raise InputError(
                f"the entry at ({row}, {column}) is NaN; make it 0 for no edge", "NetworkError"
            )
    symmetric = all(entries.get((v, u)) == value for (u, v), value in entries.items())
    if directed is None and len({u < v for u, v in entries if u != v}) == 1:
        raise UsageError(
            "only one half of the matrix is filled in; pass directed=False if that stands for "
            "both, or directed=True if edges lead from row to column"
        )
    if symmetric and not directed:
        entries = {(u, v): value for (u, v), value in entries.items() if u <= v}
    rows: _Rows = {node: {} for node in range(matrix.shape[0])}
    names = from_rows(
        rows, list(entries), {"weight": list(entries.values())}, table, id_column, add
    )
    return names, not symmetric or bool(directed)


def _records(net: Any, table: str) -> _Rows:
    return dict(net[table].to_dict("index")) if table in net else {}


def _buses(net: Any) -> _Rows:
    buses = _records(net, "bus")
    drawn = _records(net, "bus_geodata")
    for index, bus in buses.items():
        bus |= {"load": 0.0, "generator": False, "ext_grid": False}
        if isinstance(geo := bus.pop("geo", None), str) and (point := json.loads(geo)):
            bus["x"], bus["y"] = point["coordinates"][:2]
        elif index in drawn:
            bus["x"], bus["y"] = drawn[index]["x"], drawn[index]["y"]
    for table in ("load", "gen", "ext_grid"):
        for index, row in _records(net, table).items():
            bus = buses[_bus(buses, row["bus"], table, index)]
            if not row.get("in_service", True):
                continue
            if table == "load":
                bus["load"] += row["p_mw"] * row.get("scaling", 1)
            else:
                bus["generator"] = True
                bus["ext_grid"] |= table == "ext_grid"
    return buses


def _bus(buses: _Rows, bus: Hashable, table: str, index: Hashable) -> Hashable:
    if bus not in buses:
        raise InputError(
            f"{table} {index!r} is at bus {bus!r}, which net.bus lacks; add it or drop the {table}",
            "NetworkError",
        )
    return bus


def _links(net: Any, buses: _Rows) -> Iterator[_Link]:
    switches = _records(net, "switch")
    opened = {(x["et"], x["element"], x["bus"]) for x in switches.values() if not x["closed"]}
    for table, (columns, letter) in _BRANCHES.items():
        for index, row in _records(net, table).items():
            own = {key: value for key, value in row.items() if key not in (*columns, "geo")}
            at = [_bus(buses, row[column], table, index) for column in columns]
            for ends in itertools.combinations(at, 2):
                is_cut = any((letter, index, bus) in opened for bus in ends)
                serves = bool(row.get("in_service", True)) and not is_cut
                yield (*ends, (table, index)), own | {"element": table, "in_service": serves}
    for index, row in switches.items():
        if row["et"] == "b":
            at = [_bus(buses, row[column], "switch", index) for column in ("bus", "element")]
            own = {key: value for key, value in row.items() if key not in ("bus", "et", "closed")}
            serves = bool(row["closed"])
            yield (*at, ("switch", index)), own | {"element": "switch", "in_service": serves}


def from_pandapower(net: Any, table: Any, id_column: Hashable, add: bool) -> GraphNames:
    """A node is the index of a bus, and an edge `(bus, bus, (table, index))`."""
    if any(len(net.get(name, ())) for name in ("vsc", "line_dc")):
        raise InputError(
            "converters and DC buses are not read; replace each link by a dcline", "NetworkError"
        )
    buses = _buses(net)
    links = list(_links(net, buses))
    names = dict.fromkeys(name for _, row in links for name in row)
    columns = {str(name): [row.get(name) for _, row in links] for name in names}
    return from_rows(buses, [edge for edge, _ in links], columns, table, id_column, add)
