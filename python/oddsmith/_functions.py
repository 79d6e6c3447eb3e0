"""Python functions as predicates. Terms cross over as text."""

import atexit
import ctypes
import inspect
import math
import numbers
import re
import threading
import time
from collections.abc import Callable, Iterator
from typing import Any

from oddsmith import _core
from oddsmith.errors import UsageError

_TOKEN = re.compile(r"""'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*"|[][(),]|[^][(),'"]+""", re.DOTALL)
_NUMBER = re.compile(r"-?\d+(\.\d+)?(e[-+]?\d+)?")
_ESCAPES = {"n": "\n", "t": "\t"}

_SECONDS_TO_END = 2
_calling: set[int] = set()  # The threads that are in a function.


class _Term(str):
    """The text of a compound term, which goes back as that term."""


@atexit.register
def _end_calls() -> None:
    """A function that has outlasted its time limit would abort the interpreter as that exits."""
    for thread in _calling.copy():
        ctypes.pythonapi.PyThreadState_SetAsyncExc(
            ctypes.c_ulong(thread), ctypes.py_object(SystemExit)
        )
    deadline = time.monotonic() + _SECONDS_TO_END
    for job in threading.enumerate():
        if job.ident in _calling:
            job.join(max(0, deadline - time.monotonic()))


def _pieces(text: str) -> Iterator[tuple[str, bool]]:
    """Each token, and whether it is in no brackets or quotes."""
    depth = 0
    for token in _TOKEN.findall(text):
        depth += (token in "[(") - (token in "])")
        yield token, depth == 0 and token[0] not in "'\""


def _items(text: str) -> list[str]:
    items = [""]
    for token, is_outer in _pieces(text):
        if token == "," and is_outer:
            items.append("")
        else:
            items[-1] += token
    return [item.strip() for item in items if item.strip()]


def value_of(text: str) -> Any:
    """A number, a list, the name of an atom, or else the term's own text."""
    if _NUMBER.fullmatch(text):
        return int(text) if text.lstrip("-").isdigit() else float(text)
    if text.startswith("[") and text.endswith("]"):
        has_tail = any(is_outer and "|" in token for token, is_outer in _pieces(text[1:-1]))
        return _Term(text) if has_tail else [value_of(item) for item in _items(text[1:-1])]
    if text[0] in "'\"" and _TOKEN.fullmatch(text):
        return re.sub(r"\\(.)", lambda found: _ESCAPES.get(found[1], found[1]), text[1:-1])
    return _Term(text) if "(" in text else text


def text_of(value: object) -> str:
    if str(value) in ("True", "False") and not isinstance(value, str):
        return str(value).lower()
    if isinstance(value, numbers.Integral):
        return str(int(value))
    if isinstance(value, numbers.Real) and math.isfinite(value):
        return repr(float(value))
    if hasattr(value, "tolist"):  # NumPy's arrays.
        return text_of(value.tolist())
    if isinstance(value, list | tuple | range):
        return f"[{', '.join(map(text_of, value))}]"
    if not isinstance(value, str):
        raise UsageError(f"a function returned {value!r:.80}; return a number, a string or a list")
    if isinstance(value, _Term) or re.fullmatch("[a-z][a-zA-Z0-9_]*", value):
        return value
    escaped = value.replace("\\", "\\\\").replace("'", "\\'").replace("\n", "\\n")
    return f"'{escaped}'"


def as_predicate(name: str, function: Callable[..., object]) -> _core.Function:
    try:
        parameters = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):
        raise UsageError(f"{name} needs a function with a signature, such as a lambda") from None
    if any(each.kind == each.VAR_POSITIONAL for each in parameters):
        raise UsageError(f"{name} needs a fixed number of arguments, and no *args")
    inputs = sum(
        each.default is each.empty and each.kind <= each.POSITIONAL_OR_KEYWORD
        for each in parameters
    )

    def call(texts: list[str]) -> list[str]:
        _calling.add(threading.get_ident())
        try:
            found = function(*map(value_of, texts))
            results = found if isinstance(found, Iterator) else [] if found is None else [found]
            return list(dict.fromkeys(map(text_of, results)))
        finally:
            _calling.discard(threading.get_ident())

    return _core.Function(inputs, call)
