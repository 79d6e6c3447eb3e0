"""The problems on a network: a path, a DataFrame with one edge a row, or a graph.

A graph is one of networkx or igraph, a sparse matrix of SciPy, or a network of pandapower.
Results hold the network's own node objects. An edge is `(u, v)`, or `(u, v, key)` in a multigraph.
The keywords are the command line's flags, other than those for output.
"""

from collections.abc import Hashable, Iterable
from typing import Any, Literal, Unpack, cast

from oddsmith import _core
from oddsmith._calls import Path, real, whole
from oddsmith._posing import NetworkOptions, PlanOptions, Posed
from oddsmith.errors import UsageError
from oddsmith.results import NetworkResult


def spread(
    network: Any,
    *,
    targets: Any = None,
    weight: str | None = None,
    clamp_weights: bool = False,
    adoption: float = 1,
    model: Literal["ic", "lt"] = "ic",
    **options: Unpack[PlanOptions],
) -> NetworkResult:
    """The seeds that reach the most targets, by independent cascade or linear threshold."""
    posed = Posed(_core.NetworkTask.spread, network, options, picks_edges=False)
    posed.set_targets(targets, weight, clamp_weights)
    posed.set_seeding(adoption, model)
    return posed.solve()


def reinforce(
    network: Any,
    *,
    sources: Any = None,
    pairs: Iterable[tuple[Hashable, Hashable]] | Path | None = None,
    reinforced: float | str | None = None,
    upgrades: Any = None,
    targets: Any = None,
    weight: str | None = None,
    clamp_weights: bool = False,
    **options: Unpack[PlanOptions],
) -> NetworkResult:
    """What to strengthen, so that the most stays linked to a source, or the most pairs connected.

    `upgrades` is a path, a DataFrame or a list of dicts, in the place of `reinforced` and `cost`.
    """
    posed = Posed(_core.NetworkTask.reinforce, network, options)
    posed.set_targets(targets, weight, clamp_weights)
    if sources is not None:
        posed.problem.sources = posed.node_rows(sources)
    if pairs is not None:
        posed.set_pairs(pairs, weight)
    posed.set_raising(reinforced, upgrades)
    return posed.solve()


def reliability(
    network: Any,
    *,
    terminals: Any = None,
    reinforced: float | str | None = None,
    upgrades: Any = None,
    **options: Unpack[PlanOptions],
) -> NetworkResult:
    """The chance that the terminals are all connected or, with a budget, what raises it most."""
    posed = Posed(_core.NetworkTask.reliability, network, options)
    if terminals is not None:
        posed.problem.terminals = posed.node_rows(terminals)
    posed.set_raising(reinforced, upgrades)
    return posed.solve()


def block(
    network: Any,
    *,
    sources: Any,
    remove: Literal["nodes", "edges"] = "nodes",
    targets: Any = None,
    weight: str | None = None,
    clamp_weights: bool = False,
    **options: Unpack[PlanOptions],
) -> NetworkResult:
    """What to remove, so that a cascade from the sources reaches the least."""
    if remove not in ("nodes", "edges"):
        raise UsageError(f"remove is 'nodes' or 'edges', not {remove!r}")
    posed = Posed(_core.NetworkTask.block, network, options, picks_edges=remove == "edges")
    posed.set_targets(targets, weight, clamp_weights)
    posed.problem.sources = posed.node_rows(sources)
    posed.problem.removes_edges = remove == "edges"
    return posed.solve()


def sparsify(
    network: Any,
    *,
    pairs: Iterable[tuple[Hashable, Hashable]] | Path,
    weight: str | None = None,
    **options: Unpack[PlanOptions],
) -> NetworkResult:
    """The edges to keep, so that the most pairs stay connected. `weight` is a column of theirs."""
    posed = Posed(_core.NetworkTask.sparsify, network, options)
    posed.set_pairs(pairs, weight)
    return posed.solve()


def mine(
    network: Any,
    *,
    transactions: Iterable[Iterable[Hashable]] | Path,
    min_support: int,
    threshold: float,
    targets: Any = None,
    weight: str | None = None,
    clamp_weights: bool = False,
    adoption: float = 1,
    model: Literal["ic", "lt"] = "ic",
    **options: Unpack[NetworkOptions],
) -> NetworkResult:
    """As `solutions`: every set of seeds that is frequent and spreads at least to the threshold."""
    posed = Posed(_core.NetworkTask.mine, network, cast(PlanOptions, options), picks_edges=False)
    posed.set_targets(targets, weight, clamp_weights)
    posed.set_seeding(adoption, model)
    posed.problem.transactions = posed.rows(transactions)
    posed.problem.min_support = whole("min_support", min_support)
    posed.problem.threshold = real("threshold", threshold)
    return posed.solve()
