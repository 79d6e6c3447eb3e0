"""Turns the keywords of a network problem into the library's terms, and its result back."""

import dataclasses
import numbers
import os
from collections.abc import Callable, Hashable, Iterable, Mapping
from typing import Any, Literal, cast

from oddsmith import _core, _geoframes, _graphs, _libraries
from oddsmith._calls import Options, Path, real, run, word
from oddsmith.errors import Error, UsageError
from oddsmith.results import NetworkResult

_ATTRIBUTE = "the name of an attribute"

Search = Callable[[_core.NetworkCase, Callable[[NetworkResult], NetworkResult]], NetworkResult]
SEARCH = "_search"
"""A private keyword for a `Search`, which takes over once the problem has been read."""


class NetworkOptions(Options, total=False):
    """The keywords that all network problems take."""

    probability: float | str | None
    """Of an edge: a number, an attribute, or "weighted-cascade"."""
    budget: float | None
    """The most choices or, with `cost`, their total cost."""
    cost: str | None
    forbid: Any
    node_probability: float | str | None
    """That a node stands: a number or an attribute."""
    scenario: Mapping[str, float] | Iterable[tuple[str, float]] | None
    """Names and chances. `{scenario}` in the name of an attribute stands for the name."""
    scenarios: Mapping[str, float] | Path | None
    """Likewise, or a table with the columns name and probability."""
    directed: bool | None
    parallel: Literal["keep", "merge"] | None
    columns: tuple[Hashable, Hashable] | None
    """Those of a table that hold the two ends."""
    nodes: Any
    """Attributes to join onto the nodes: a DataFrame or a path. `id` names its column of nodes."""
    id: str | None
    add_nodes: bool | None
    edges: Path | None
    format: str | None
    sheet: str | None
    """Of a workbook that has several."""
    header: bool | None
    decimal: Literal["point", "comma"] | None
    names: Literal["id", "label"] | None
    """Whether the nodes of a file go by their ids, just as written, or by their labels."""
    ignore: str | Iterable[str] | None
    """Columns from whose names no meaning is taken."""
    without: str | Iterable[str] | None
    """Conditions such as "status=planned". The edges, nodes or rows that meet one are left out."""


class PlanOptions(NetworkOptions, total=False):
    """The keywords of the problems that find one plan."""

    force: Any
    strategy: Any
    """A plan to score instead."""
    at_least: float | None
    """Find the cheapest plan that reaches this value."""
    curve: bool | None
    importance: bool | None
    cvar: float | None
    """Go by the mean over this share of the worlds, the worst ones."""
    require: Any
    """Pairs of nodes, or a LIST, and the least probability of reaching each; or a dict of those."""
    require_share: Any
    """Likewise, with the least share of their weight."""
    node_reinforced: float | str | None
    node_cost: str | None


def _chance(name: str, value: object) -> str:
    if value is not None and not _graphs.cell(value):
        raise UsageError(f"{name} takes a number or {_ATTRIBUTE}, not {value!r:.80}")
    return _graphs.cell(value)


def _numbered(name: str, given: Any, example: str) -> list[tuple[Any, Any]]:
    """A dict, one pair, or several, each of something and a number."""
    if given is None:
        return []
    pairs = (
        list(given.items()) if hasattr(given, "items") and not _graphs.is_frame(given) else given
    )
    if isinstance(pairs, Iterable) and not isinstance(pairs, str):
        pairs = _graphs.listed(pairs)
        if len(pairs) == 2 and isinstance(pairs[1], numbers.Real):
            return [(pairs[0], pairs[1])]
        if all(isinstance(pair, tuple | list) and len(pair) == 2 for pair in pairs):
            return [(first, second) for first, second in pairs]
    raise UsageError(f"{name} takes a dict or pairs, such as {example}, not {given!r:.80}")


def _words(name: str, given: object) -> list[str]:
    items = given if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    return [word(name, item) for item in items if item is not None]


def _refuse_values(items: object, remedy: str) -> None:
    """The views of networkx are mappings too, but to dicts of attributes."""
    values = items.values() if isinstance(items, Mapping) else ()
    if any(isinstance(value, numbers.Number) or _graphs.is_truth(value) for value in values):
        raise UsageError(f"expected a list, not a dict whose values would be lost; {remedy}")


def _with_row(edge: tuple[Hashable, ...], row: int) -> tuple[Hashable, ...]:
    if len(edge) > 2:
        return edge
    marked = _graphs.Edge(edge)
    marked.row = row
    return marked


class Posed:
    def __init__(
        self, task: _core.NetworkTask, network: Any, options: PlanOptions, picks_edges: bool = True
    ) -> None:
        self.task = task
        self.picks_edges = picks_edges
        self.has_pairs = False
        self.problem = problem = _core.NetworkProblem()
        own = PlanOptions.__annotations__.keys() - Options.__annotations__.keys()
        others = {k: v for k, v in options.items() if k not in own}
        self.search = cast(Search | None, others.pop(SEARCH, None))
        self.options = cast(Options, others)
        self.names = self._read(network, options)
        problem.probability = _chance("probability", options.get("probability"))
        problem.cost = word("cost", options.get("cost"), _ATTRIBUTE)
        problem.curve = bool(options.get("curve"))
        problem.importance = bool(options.get("importance"))
        problem.node_probability = _chance("node_probability", options.get("node_probability"))
        problem.node_reinforced = _chance("node_reinforced", options.get("node_reinforced"))
        problem.node_cost = word("node_cost", options.get("node_cost"), _ATTRIBUTE)
        self._set_scenarios(options.get("scenario"), options.get("scenarios"))
        problem.requirements = [
            _core.Requirement(self.node_rows(nodes), real(name, level), name == "require_share")
            for name in ("require", "require_share")
            for nodes, level in _numbered(name, options.get(name), "[('hospital', 0.999)]")
        ]
        for name in ("budget", "at_least", "cvar"):
            if (number := options.get(name)) is not None:
                setattr(problem, name, real(name, number))
        for name in ("force", "forbid", "strategy"):
            if (plan := options.get(name)) is not None:
                setattr(problem, name, self._choices(plan, name))

    def _set_scenarios(self, pairs: Any, table: Any) -> None:
        if _graphs.is_path(table):
            self.problem.scenarios_file, table = os.fspath(table), None
        elif _graphs.is_frame(table) and {"name", "probability"} <= set(table.columns):
            table = table[["name", "probability"]]
        self.problem.scenarios = [
            _core.Scenario(_graphs.cell(name), real("a scenario's chance", chance))
            for keyword, given in (("scenario", pairs), ("scenarios", table))
            for name, chance in _numbered(keyword, given, "{'calm': 0.9, 'storm': 0.1}")
        ]

    def set_raising(self, reinforced: object, upgrades: Any) -> None:
        self.problem.reinforced = _chance("reinforced", reinforced)
        if upgrades is None:
            return
        if _graphs.is_path(upgrades):
            self.problem.upgrades = os.fspath(upgrades)
            return
        rows = upgrades.to_dict("records") if _graphs.is_frame(upgrades) else upgrades
        rows = list(rows) if isinstance(rows, Iterable) else [rows]
        if not rows or not all(
            isinstance(row, Mapping) and {"from", "to"} <= row.keys() for row in rows
        ):
            raise UsageError(
                "upgrades takes a path, a DataFrame or a list of dicts, "
                "with from, to, name, cost and probability"
            )
        header = list(dict.fromkeys(key for row in rows for key in row))
        self.problem.upgrades = [list(map(str, header))] + [
            [
                self.names.name(row[key]) if key in ("from", "to") else _graphs.cell(row.get(key))
                for key in header
            ]
            for row in rows
        ]

    def _read(self, network: Any, options: PlanOptions) -> _graphs.Names:
        reading = self.problem.input
        reading.parallel = word("parallel", options.get("parallel"))
        reading.edges_file = os.fspath(options.get("edges") or "")
        reading.decimal = word("decimal", options.get("decimal"))
        reading.names = word("names", options.get("names"))
        reading.sheet = word("sheet", options.get("sheet"), "the name of a sheet")
        reading.ignore = _words("ignore", options.get("ignore"))
        reading.without = _words("without", options.get("without"))
        self.directed = options.get("directed")
        if self.directed is not None:
            if self.directed not in (True, False):
                raise UsageError(f"directed takes True or False, not {self.directed!r}")
            reading.directed = bool(self.directed)
        table, id_column = options.get("nodes"), options.get("id")
        add = bool(options.get("add_nodes"))
        if _graphs.is_path(network):
            if _graphs.is_frame(table):
                raise UsageError("with a network file, nodes=... takes a path too")
            reading.network = os.fspath(network)
            reading.nodes_file = os.fspath(table or "")
            reading.id_column, reading.add_nodes = word("id", id_column), add
            reading.format = word("format", options.get("format"))
            reading.from_column, reading.to_column = map(str, options.get("columns") or ("", ""))
            if (header := options.get("header")) is not None:
                reading.header = bool(header)
            return _graphs.Names()
        if table is not None and not _graphs.is_frame(table):
            raise UsageError("with a network in memory, nodes=... takes a DataFrame")
        if reading.names == "label":
            raise UsageError("a network in memory goes by its own nodes; relabel them instead")
        names = self._take(network, options.get("columns"), (table, id_column, add))
        reading.from_column, reading.to_column = names.end_columns
        reading.id_column = "" if names.id_column is None else str(names.id_column)
        reading.without = [
            names.selector(names.selector(text, of_edges=True), of_edges=False)
            for text in reading.without
        ]
        return names

    def _take(
        self,
        network: Any,
        columns: tuple[Hashable, Hashable] | None,
        joined: tuple[Any, Hashable, bool],
    ) -> _graphs.GraphNames:
        """Sets the network from one in memory."""
        directed, is_multigraph = None, False
        if _geoframes.is_geoframe(network):
            names = _geoframes.from_geoframe(network, columns, *joined)
        elif _graphs.is_frame(network):
            names = _graphs.from_frame(network, columns, *joined)
        elif _libraries.is_pandapower(network):
            names = _libraries.from_pandapower(network, *joined)
            directed, is_multigraph = False, True
        elif _libraries.is_igraph(network):
            names = _libraries.from_igraph(network, *joined)
            directed, is_multigraph = network.is_directed(), network.has_multiple()
        elif _libraries.is_sparse(network):
            names, directed = _libraries.from_sparse(network, self.directed, *joined)
        elif hasattr(network, "is_multigraph"):
            names = _graphs.from_networkx(network, *joined)
            directed, is_multigraph = network.is_directed(), network.is_multigraph()
        else:
            kind = type(network).__name__
            if kind == "ndarray":
                kind += "; pass scipy.sparse.csr_array(network) if it is an adjacency matrix"
            raise UsageError(
                "a network is a path, a DataFrame, a graph of networkx or igraph, a sparse matrix "
                f"or a pandapower network, not {kind}"
            )
        _geoframes.place_nodes(names, network, joined[0])
        reading = self.problem.input
        reading.network = names.graph(directed)
        reading.parallel = reading.parallel or ("keep" if is_multigraph else "")
        self.directed = directed if self.directed is None else self.directed
        return names

    def node_rows(self, nodes: Any) -> str | list[list[str]]:
        """One node, several, or the text of a LIST such as "typ=plant"."""
        if nodes in self.names or not isinstance(nodes, Iterable):
            return [[self.names.name(nodes)]]
        if isinstance(nodes, str):
            return self.names.selector(nodes, of_edges=False)
        if _graphs.is_frame(nodes):
            raise UsageError("expected nodes, not a DataFrame; pass its index or one column")
        _refuse_values(nodes, "for weights, make them an attribute and name it with weight=...")
        return [[self.names.name(node)] for node in nodes]

    def set_pairs(self, pairs: Any, weight: str | None) -> None:
        remedy = "for weights, pass the path of a CSV file with the columns from, to and weight"
        _refuse_values(pairs, remedy)
        if not _graphs.is_path(pairs):
            pairs = _graphs.listed(pairs)
            if any(isinstance(pair, tuple | list) and len(pair) != 2 for pair in pairs):
                raise UsageError(f"a pair is two nodes; {remedy}")
        if weight is not None and not _graphs.is_path(pairs):
            raise UsageError("weight=... names a column of the pairs, so pass them as a path")
        self.problem.pairs = self.rows(pairs)
        self.problem.weight = word("weight", weight, "the name of a column")
        self.has_pairs = True

    def rows(self, rows: Any) -> str | list[list[str]]:
        if _graphs.is_path(rows):
            return str(os.fspath(rows))
        rows = _graphs.listed(rows)
        if any(isinstance(row, str) or not isinstance(row, Iterable) for row in rows):
            raise UsageError("expected a list of tuples of nodes, such as [('a', 'b')]")
        return [[self.names.name(node) for node in row] for row in rows]

    def _choices(self, plan: Any, keyword: str) -> str | list[list[str]]:
        if isinstance(plan, NetworkResult) and plan.edge_rows:
            upgrades = plan.upgrades or [None] * len(plan.strategy)
            return [
                [*map(self.names.name, item[:2]), str(row), upgrade or ""]
                if row
                else [self.names.name(item)]
                for item, row, upgrade in zip(plan.strategy, plan.edge_rows, upgrades, strict=True)
            ]
        plan = plan.strategy if isinstance(plan, NetworkResult) else plan
        if isinstance(plan, os.PathLike):
            return str(os.fspath(plan))
        if not self.picks_edges:
            return self.node_rows(plan)
        if isinstance(plan, str):
            return plan if keyword == "strategy" else self.names.selector(plan, of_edges=True)
        _refuse_values(plan, "list the edges alone")
        if _graphs.is_frame(plan) and list(plan.columns[:4]) == ["from", "to", "row", "cost"]:
            return [self._saved_choice(row) for row in plan.to_dict("records")]
        if (
            isinstance(plan, tuple)
            and len(plan) > 1
            and all(end in self.names or isinstance(end, str | int) for end in plan)
        ):
            raise UsageError(
                f"{keyword} takes a list: [{plan!r:.80}] for an edge, or its nodes in a list"
            )
        if _graphs.is_frame(plan) and list(plan.columns[2:]) not in ([], ["row"], ["key"]):
            raise UsageError(f"a frame for {keyword} has the two ends, and at most a row or a key")
        # As `zip(result.strategy, result.upgrades)` has a node.
        edges = [
            item[0] if isinstance(item, tuple) and len(item) == 2 and item[1] is None else item
            for item in _graphs.listed(plan)
        ]
        others = [self._other_choice(item) for item in edges]
        edges = [item for item, other in zip(edges, others, strict=True) if not other]
        ends = self.rows(edge[:2] if isinstance(edge, tuple | list) else edge for edge in edges)
        if keyword != "forbid" and self.problem.input.parallel != "merge":
            self.names.doubt(edges, self.directed)
        plain = [[*pair, *self.names.row(edge)] for pair, edge in zip(ends, edges, strict=True)]
        return plain + [other for other in others if other]

    def _saved_choice(self, row: Mapping[str, Any]) -> list[str]:
        ends = [self.names.name(row["from"]), self.names.name(row["to"])]
        position = _graphs.cell(row["row"]).removesuffix(".0")
        return [*ends, position, _graphs.cell(row.get("upgrade"))] if position else ends[:1]

    def _other_choice(self, item: Any) -> list[str]:
        """For a node, or for an edge with the name of an upgrade, as in (("a", "b"), "bury")."""
        is_row = isinstance(item, tuple | list)
        if self.problem.node_reinforced and (not is_row or item in self.names):
            return [self.names.name(item)]
        if not (
            is_row and len(item) == 2 and isinstance(item[0], tuple) and isinstance(item[1], str)
        ):
            return []
        edge, upgrade = item
        if edge in self.names:
            return []
        return [*map(self.names.name, edge[:2]), "".join(self.names.row(edge)), upgrade]

    def set_targets(self, targets: Any, weight: str | None, clamp_weights: bool) -> None:
        if targets is not None:
            self.problem.targets = self.node_rows(targets)
        self.problem.weight = word("weight", weight, _ATTRIBUTE)
        self.problem.clamp_weights = bool(clamp_weights)

    def set_seeding(self, adoption: float, model: str) -> None:
        if model not in ("ic", "lt"):
            raise UsageError(f"the model is 'ic' or 'lt', not {model!r}")
        self.problem.adoption = real("adoption", adoption)
        self.problem.linear_threshold = model == "lt"

    def solve(self) -> NetworkResult:
        def work(call: _core.Call) -> NetworkResult:
            return self._restore(NetworkResult._of(_core.network(self.task, self.problem, call)))

        try:
            if self.search is None:
                return run(work, self.options)
            case = run(lambda call: _core.read_network(self.task, self.problem, call), self.options)
            return self.search(case, self._restore)
        except Error as error:
            raise self.names.placed(error) from error.__cause__

    def _restore(self, result: NetworkResult) -> NetworkResult:
        """Puts the network's own objects in the place of their names."""
        node = self.names.node
        # Without parallel edges, a plan also fits the same network in another order.
        has_parallel = self.problem.input.parallel == "keep" or any(
            "parallel" in note for note in result.notes
        )

        def item(names: Any, row: int | None) -> Any:
            if row is None:
                return node(names)
            edge = self.names.edge(names, row)
            return _with_row(edge, row) if has_parallel else edge

        rows = result.edge_rows or [None] * len(result.strategy)
        strategy = list(map(item, result.strategy, rows))
        importance = [
            each | {"item": item(each["item"], each.get("row"))} for each in result.importance
        ]
        if not self.has_pairs:
            queries = {node(str(name)): chance for name, chance in result.queries.items()}
        else:
            listed = [] if isinstance(self.problem.pairs, str) else self.problem.pairs
            pairs: dict[Hashable, Hashable] = {f"{a} - {b}": (node(a), node(b)) for a, b in listed}
            queries = {pairs.get(name, name): chance for name, chance in result.queries.items()}
        solutions = result.solutions and [list(map(node, seeds)) for seeds in result.solutions]
        return dataclasses.replace(
            self._with_plan(result),
            strategy=strategy,
            queries=queries,
            solutions=solutions,
            importance=importance,
        )

    def _with_plan(self, result: NetworkResult) -> NetworkResult:
        """Adds what `to_frame` and `to_geojson` need."""
        report = result._report
        if not isinstance(report, _core.NetworkReport):
            return result
        header, *rows = report.plan()
        readers: dict[str, Callable[[str], Any]] = {"row": int, "cost": float}
        readers |= dict.fromkeys(("node", "from", "to"), self.names.node)
        plan = [
            [readers.get(name, str)(x) if x else None for name, x in zip(header, row, strict=True)]
            for row in rows
        ]
        chosen = None
        if self.names.frame is not None and "row" in header:
            # A node, or an edge that is yet to be built, has no row.
            positions = [(row[header.index("row")] or 0) - 1 for row in plan]
            chosen = self.names.frame.reset_index(drop=True).reindex(positions)
            chosen = chosen.reset_index(drop=True)
        geojson = report.geojson()
        if self.names.layer is not None and geojson:
            chosen = _geoframes.with_shapes(chosen, geojson, self.names.layer)
        return dataclasses.replace(
            result, _plan=[header, *plan], _chosen_rows=chosen, _geojson=geojson
        )
