"""Reads a GeoDataFrame of lines, and one of points for its nodes."""

import itertools
import json
import math
import sys
from collections.abc import Hashable
from typing import Any

from oddsmith import _graphs
from oddsmith._calls import caution
from oddsmith.errors import InputError, UsageError

_Place = tuple[float, float]


def is_geoframe(value: object) -> bool:
    geopandas = sys.modules.get("geopandas")
    if geopandas is None or not isinstance(value, geopandas.GeoDataFrame):
        return False
    return hasattr(value, "geometry")


class _Junctions:
    """Finds the node at a place, give or take the tolerance that GeoJSON files have."""

    def __init__(self, in_degrees: bool) -> None:
        self._tolerance = 1e-7 if in_degrees else 1e-3
        self._cells: dict[tuple[int, int], tuple[_Place, Hashable]] = {}

    def node(self, place: _Place, new: Hashable) -> Hashable:
        """The one that is there, or else `new`."""
        x, y = (math.floor(each / self._tolerance) for each in place)
        for cell in itertools.product((x, x - 1, x + 1), (y, y - 1, y + 1)):
            if cell in self._cells:
                other, node = self._cells[cell]
                if max(abs(other[0] - place[0]), abs(other[1] - place[1])) <= self._tolerance:
                    return node
        self._cells[x, y] = place, new
        return new


def _ends(shape: Any) -> tuple[_Place, _Place] | None:
    if shape is not None and shape.geom_type == "MultiLineString":
        shape = sys.modules["shapely"].line_merge(shape)
    if shape is None or shape.geom_type != "LineString" or shape.is_empty:
        return None
    first, last = shape.coords[0][:2], shape.coords[-1][:2]
    return (first, last) if all(map(math.isfinite, (*first, *last))) else None


def _point(shape: Any) -> _Place | None:
    is_point = shape is not None and shape.geom_type == "Point" and not shape.is_empty
    return (shape.x, shape.y) if is_point else None


def _plain(frame: Any) -> Any:
    return sys.modules["pandas"].DataFrame(frame.drop(columns=frame.geometry.name))


def _joined_by_place(lines: Any, points: Any, id_column: Hashable) -> tuple[list[Any], Hashable]:
    """The ends of each line, and the column that names the points."""
    x0, y0, x1, y1 = lines.total_bounds
    in_range = max(-x0, x1) <= 360 and max(-y0, y1) <= 90
    junctions = _Junctions(in_range if lines.crs is None else lines.crs.is_geographic)
    if is_geoframe(points):
        id_column = _graphs.id_column_of(_plain(points), id_column, {})
        ids = points.index if id_column is None else points[id_column]
        if lines.crs is not None and points.crs is not None:
            points = points.to_crs(lines.crs)
        for node, place in zip(ids.tolist(), map(_point, points.geometry), strict=True):
            if place is not None and (other := junctions.node(place, node)) != node:
                raise InputError(
                    f"the points {other!r} and {node!r} are in one place; keep one", "TableError"
                )
    edges = []
    for label, ends in zip(lines.index.tolist(), map(_ends, lines.geometry), strict=True):
        if ends is None:
            raise InputError(
                f"the row labelled {label!r} is no single line; explode or drop it, or name the "
                "columns of the ends with columns=(FROM, TO)",
                "TableError",
            )
        edges.append([junctions.node(end, end) for end in ends])
    return edges, id_column


def _count_pieces(edges: list[Any]) -> int:
    leaders = {node: node for edge in edges for node in edge}

    def root(node: Hashable) -> Hashable:
        while leaders[node] != node:
            leaders[node] = leaders[leaders[node]]
            node = leaders[node]
        return node

    for one, other in edges:
        leaders[root(one)] = root(other)
    return sum(node == leader for node, leader in leaders.items())


def place_nodes(names: _graphs.GraphNames, lines: Any, points: Any) -> None:
    """From whichever are GeoDataFrames; in degrees, if the first has a coordinate system."""
    layers = [each for each in (lines, points) if is_geoframe(each)]
    if not layers:
        return
    names.layer = layers[0]

    def shapes(frame: Any) -> Any:
        known = names.layer.crs is not None and frame.crs is not None
        return frame.geometry.to_crs(4326) if known else frame.geometry

    places: dict[Hashable, _Place] = {}
    if is_geoframe(lines):
        for (u, v), ends in zip(names.edges, map(_ends, shapes(lines)), strict=True):
            if ends is not None:
                is_turned = places.get(u) == ends[1] or places.get(v) == ends[0]
                places.setdefault(u, ends[is_turned])
                places.setdefault(v, ends[not is_turned])
    if is_geoframe(points):
        ids = points.index if names.id_column is None else points[names.id_column]
        found = zip(ids.tolist(), map(_point, shapes(points)), strict=True)
        places |= {node: place for node, place in found if place is not None}
    names.set_places(("x", "y") if names.layer.crs is None else ("lon", "lat"), places)


def with_shapes(rows: Any, geojson: str, layer: Any) -> Any:
    """The plan's rows, or None, in the layer's system. Those without a shape get the GeoJSON's."""
    geopandas, shapely = sys.modules["geopandas"], sys.modules["shapely"]
    found = [feature["geometry"] for feature in json.loads(geojson)["features"]]
    shapes = geopandas.GeoSeries([each and shapely.geometry.shape(each) for each in found])
    if layer.crs is not None:
        shapes = shapes.set_crs(4326).to_crs(layer.crs)
    if not is_geoframe(rows):
        return geopandas.GeoDataFrame(rows, geometry=shapes)
    rows[rows.geometry.name] = rows.geometry.fillna(shapes)
    return rows


def from_geoframe(
    lines: Any,
    columns: tuple[Hashable, Hashable] | None,
    table: Any,
    id_column: Hashable,
    add: bool,
) -> _graphs.GraphNames:
    """Without columns for the ends, lines meet where they end, at nodes that are `(x, y)`."""
    if lines.empty:
        raise UsageError("the GeoDataFrame has no rows")
    frame = _plain(lines)
    for level in ("u", "v"):  # As OSMnx has them.
        if level in frame.index.names and level not in frame.columns:
            frame[level] = frame.index.get_level_values(level)
    columns = columns or _graphs.usual_ends(frame)
    if columns is None and {"u", "v"} <= set(frame.columns):
        columns = "u", "v"
    nodes = _plain(table) if is_geoframe(table) else table
    by_place = columns is None
    if by_place:
        edges, id_column = _joined_by_place(lines, table, id_column)
        if is_geoframe(table) and id_column is None:
            nodes = nodes.rename_axis(nodes.index.name or "node")
        columns = "<start>", "<end>"
        for side, name in enumerate(columns):
            ends = [edge[side] for edge in edges]
            frame[name] = sys.modules["pandas"].Series(ends, index=frame.index, dtype=object)
        if (pieces := _count_pieces(edges)) > 1:
            caution(f"the network is in {pieces} pieces, as lines are joined only at their ends")
    names = _graphs.from_frame(frame, columns, nodes, id_column, add)
    if by_place:
        names.end_columns = ("", "")
    names.frame = lines
    return names
