"""The parts of a network's result as DataFrames."""

from typing import TYPE_CHECKING, Any

from oddsmith.errors import UsageError

if TYPE_CHECKING:
    from oddsmith.results import NetworkResult


def _plan(result: "NetworkResult", pandas: Any) -> Any:
    header, *rows = result._plan
    frame = pandas.DataFrame(rows, columns=header, dtype=object).infer_objects()
    frame["cost"] = frame["cost"].astype(float)
    if "row" in header:
        frame["row"] = frame["row"].astype("Int64")
        keys = [x[2] if isinstance(x, tuple) and len(x) == 3 else None for x in result.strategy]
        if any(key is not None for key in keys):
            frame["key"] = keys
    chosen = result._chosen_rows
    if chosen is None:
        return frame
    frame = frame.rename(
        columns={name: f"plan_{name}" for name in ("cost", "row") if name in chosen}
    )
    own = chosen.drop(columns=[name for name in chosen.columns if name in frame])
    frame = pandas.concat([frame, own], axis=1)
    if hasattr(chosen, "crs"):
        return type(chosen)(frame, geometry=chosen.geometry.name, crs=chosen.crs)
    return frame


def frame_of(result: "NetworkResult", part: str) -> Any:
    try:
        import pandas
    except ImportError:
        raise UsageError("to_frame needs pandas; run pip install pandas") from None
    if part == "plan":
        return _plan(result, pandas)
    if part == "queries":
        return pandas.DataFrame(list(result.queries.items()), columns=["target", "probability"])
    if part == "solutions" and result.solutions is not None:
        rows = [(at, x) for at, nodes in enumerate(result.solutions, 1) for x in nodes or [None]]
        return pandas.DataFrame(rows, columns=["set", "node"])
    if part in ("curve", "importance") and getattr(result, part):
        return pandas.DataFrame(getattr(result, part))
    if part in ("curve", "importance", "solutions"):
        remedy = "only mine gives them" if part == "solutions" else f"solve with {part}=True"
        raise UsageError(f"this result has no {part}; {remedy}")
    raise UsageError(f"the parts are plan, queries, curve, importance and solutions, not {part!r}")
