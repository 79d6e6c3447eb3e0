"""Multi-valued decision diagrams: sets of tuples, stored by their shared prefixes and suffixes.

A column holds either 32-bit integers or strings. Diagrams never change.
"""

import html
import itertools
import operator
import os
import pathlib
import random
import re
import tempfile
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence
from typing import Any, Self, TypeAlias, TypeVar

from oddsmith import _core
from oddsmith._calls import Path, run, whole
from oddsmith._graphs import composed, is_frame
from oddsmith.errors import UsageError
from oddsmith.results import big_integer

Value: TypeAlias = int | str
State = TypeVar("State", bound=Hashable)

_SIGNATURE = b"\x89MDD"


def _as_integer(value: Any) -> int | None:
    try:
        number = operator.index(value)
    except TypeError:
        return None
    return number if -(2**31) <= number < 2**31 else None


def _word_order(word: str) -> tuple[int, int, str]:
    """The library's: plain integers first, by size."""
    plain = re.fullmatch(r"0|-?[1-9][0-9]{0,9}", word) and _as_integer(int(word)) is not None
    return (0, int(word), "") if plain else (1, 0, word)


class _Column:
    """The codes that stand for a column's values. Integers stand for themselves."""

    def __init__(self, name: str, words: Sequence[str]) -> None:
        self.name, self.words = name, words
        self.codes = {word: code for code, word in enumerate(words)}

    @classmethod
    def holding(cls, values: Iterable[Any], name: str = "") -> Self:
        distinct = set(map(composed, set(values)))
        if all(isinstance(value, str) for value in distinct):
            return cls(name, sorted(distinct, key=_word_order))
        # Strings come last, so that a value that fits no column is the one to be blamed.
        for value in sorted(distinct, key=lambda value: isinstance(value, str)):
            if _as_integer(value) is None:
                raise UsageError(
                    f"a column holds only 32-bit integers or only strings, but one has {value!r}; "
                    "convert it with str"
                )
        return cls(name, [])

    def code(self, value: Any) -> int | None:
        return self.codes.get(composed(value)) if self.words else _as_integer(value)

    def codes_of(self, values: Iterable[Any]) -> list[int]:
        return [code for code in map(self.code, values) if code is not None]

    def weights(self, weights: Mapping[Any, float]) -> dict[int, float]:
        coded = ((self.code(value), weight) for value, weight in weights.items())
        return {code: float(weight) for code, weight in coded if code is not None}

    def value(self, code: int) -> Value:
        return self.words[code] if self.words else code


class Mdd:
    """A set of tuples of one length. It has `in`, iteration, `==`, `<=`, `&`, `|`, `-` and `^`."""

    def __init__(self, rows: Iterable[Sequence[Value]], arity: int | None = None) -> None:
        """From tuples or a DataFrame. `arity` is needed only if there are no rows."""
        table: Any = rows
        names = [str(name) for name in table.columns] if is_frame(table) else []
        if names and (missing := table.isna().to_numpy()).any():
            row, at = (int(each[0]) for each in missing.nonzero())
            raise UsageError(
                f"the row labelled {table.index.tolist()[row]!r} has no value in the column "
                f"{names[at]!r}; fill it in or drop it"
            )
        tuples = [tuple(row) for row in (table.itertuples(index=False) if names else rows)]
        arity = arity or len(names or (tuples[0] if tuples else ()))
        if not arity or any(len(row) != arity for row in tuples):
            raise UsageError("the rows need one length of at least 1; without rows, pass arity=...")
        by_column = list(zip(*tuples, strict=True)) or [()] * arity
        columns = list(map(_Column.holding, by_column, names or [""] * arity))
        codes = map(_Column.codes_of, columns, by_column)
        cells = list(itertools.chain.from_iterable(zip(*codes, strict=True)))
        diagram = run(lambda call: _core.from_table(arity, cells, call), {})
        self._adopt(_named(diagram, columns))

    def _adopt(self, relation: _core.Relation) -> None:
        self._relation = relation
        self._diagram = relation.mdd
        self._columns = [_Column(name, words) for name, words in relation.columns()]

    @classmethod
    def _of(cls, relation: _core.Relation) -> Self:
        made = cls.__new__(cls)
        made._adopt(relation)
        return made

    @classmethod
    def product(cls, *domains: Iterable[Value]) -> Self:
        """Every combination of the values."""
        columns, codes = _encode(domains)
        return cls._of(_named(_core.from_seed(codes), columns))

    @classmethod
    def from_automaton(
        cls,
        arity: int,
        transitions: Iterable[tuple[State, Value, State]],
        start: State,
        accepting: Iterable[State],
    ) -> Self:
        """The accepted words of one length. A transition is a state, a value and the next state."""
        moves = list(transitions)
        column = _Column.holding(value for _, value, _ in moves)
        numbers = {start: 0}

        def number(state: State) -> int:
            return numbers.setdefault(state, len(numbers))

        coded = [(number(a), column.codes_of([value])[0], number(b)) for a, value, b in moves]
        last, length = list(map(number, accepting)), whole("arity", arity)
        diagram = run(lambda call: _core.from_automaton(length, coded, last, call), {})
        return cls._of(_named(diagram, [column] * length))

    @classmethod
    def from_states(
        cls,
        domains: Iterable[Iterable[Value]],
        start: State,
        step: Callable[[State, int, Any], State | None],
        accepts: Callable[[State], bool] = lambda state: True,
    ) -> Self:
        """By dynamic programming: `step(state, position, value)` is the next state, or None."""
        columns, codes = _encode(domains)
        numbers, states = {start: 0}, [start]

        def advance(number: int, position: int, code: int) -> int:
            state = step(states[number], position, columns[position].value(code))
            if state is None:
                return -1
            if numbers.setdefault(state, len(states)) == len(states):
                states.append(state)
            return numbers[state]

        def judge(number: int) -> bool:
            return bool(accepts(states[number]))

        diagram = run(lambda call: _core.from_states(codes, advance, judge, call), {})
        return cls._of(_named(diagram, columns))

    @classmethod
    def read_csv(cls, path: Path, header: bool | None = None) -> Self:
        """As `oddsmith mdd build --table` reads it."""
        source = run(lambda call: _core.read_source(os.fspath(path), call), {})
        return cls._of(run(lambda call: _core.read_csv(source, header, call), {}))

    @classmethod
    def load(cls, path: Path) -> Self:
        """Reads an .mdd file."""
        return cls._of(run(lambda call: _core.load_relation(os.fspath(path), call), {}))

    def save(self, path: Path) -> None:
        """Writes an .mdd file. It replaces only a diagram, and never a table that was read."""
        if _holds_other_data(pathlib.Path(path)):
            raise UsageError(
                f"writing {path} would replace a file that is no diagram; choose another name"
            )
        run(lambda call: self._relation.save(os.fspath(path), call), {})

    def __getstate__(self) -> bytes:
        with tempfile.TemporaryDirectory() as folder:
            self.save(path := pathlib.Path(folder, "state.mdd"))
            return path.read_bytes()

    def __setstate__(self, state: bytes) -> None:
        with tempfile.TemporaryDirectory() as folder:
            (path := pathlib.Path(folder, "state.mdd")).write_bytes(state)
            self._adopt(self.load(path)._relation)

    def to_dot(self) -> str:
        """The diagram in Graphviz's language."""
        return run(self._relation.dot, {})

    @property
    def arity(self) -> int:
        return self._diagram.arity()

    @property
    def columns(self) -> list[str]:
        """Their names, which may be empty."""
        return [column.name for column in self._columns]

    @property
    def nodes(self) -> int:
        """With the root and the terminal."""
        return self._diagram.nodes()

    @property
    def arcs(self) -> int:
        return self._diagram.arcs()

    @property
    def width(self) -> int:
        return self._diagram.width()

    def count(self) -> int:
        """The number of tuples, which may be too large for `len`."""
        return big_integer(run(self._diagram.count, {}))

    def sample(
        self,
        count: int,
        *,
        weights: Mapping[Any, float] | Sequence[Mapping[Any, float]] | None = None,
        transitions: Mapping[Any, Mapping[Any, float]] | None = None,
        seed: int | None = None,
    ) -> list[tuple[Value, ...]]:
        """Draws tuples, uniformly or in proportion to the product of their values' weights.

        `weights` is by value, for all columns or for each; a value that is left out has 0. With
        `transitions[before][after]` they form a Markov chain, and `weights` is for the first value.
        Each call draws anew, unless it is given a `seed`.
        """
        distribution: _core.Uniform | _core.Independent | _core.MarkovChain = _core.Uniform()
        first = self._columns[0]
        if transitions is not None:
            if any(column.words != first.words for column in self._columns):
                raise UsageError("a Markov chain needs columns with the same values")
            if not isinstance(weights, Mapping):
                raise UsageError("with transitions, weights=... maps each first value to a weight")
            rows = ((first.code(value), first.weights(row)) for value, row in transitions.items())
            following = {code: row for code, row in rows if code is not None}
            distribution = _core.MarkovChain(first.weights(weights), following)
        elif weights is not None:
            each = [weights] * self.arity if isinstance(weights, Mapping) else weights
            if len(each) != self.arity:
                raise UsageError(f"there are {self.arity} columns, but weights for {len(each)}")
            distribution = _core.Independent(list(map(_Column.weights, self._columns, each)))
        wanted = whole("count", count)
        seed = random.getrandbits(63) if seed is None else seed
        drawn = run(lambda call: self._diagram.sample(wanted, distribution, call), {"seed": seed})
        if len(drawn) < wanted:
            raise UsageError("no tuple has a weight above 0, so there is nothing to draw")
        return list(map(self._decode, drawn))

    def cheapest(self, cost: Callable[[int, Any], float]) -> tuple[tuple[Value, ...], float] | None:
        """A tuple with the least sum of `cost(position, value)`, and that sum. `inf` forbids."""
        costs = [
            {code: float(cost(at, self._columns[at].value(code))) for code in codes}
            for at, codes in enumerate(self._diagram.domains())
        ]
        path = run(lambda call: self._diagram.cheapest(costs, call), {})
        return None if path is None else (self._decode(path[0]), path[1])

    def relax(self, width: int) -> Self:
        """A superset with at most so many nodes in a layer."""
        diagram = run(lambda call: self._diagram.relax(whole("width", width), call), {})
        return self._of(_named(diagram, self._columns))

    def concatenate(self, other: "Mdd") -> Self:
        """Each of these tuples followed by each of the other's."""
        diagram = self._diagram.concatenate(other._diagram)
        return self._of(_named(diagram, self._columns + other._columns))

    def _clash(self, other: "Mdd") -> int | None:
        """The first column that holds strings in just one of two diagrams of the same arity."""
        pairs = zip(self._columns, other._columns, strict=True) if self.arity == other.arity else ()
        return next((at for at, (a, b) in enumerate(pairs) if bool(a.words) != bool(b.words)), None)

    def _apply(self, operation: _core.Operation, other: "Mdd") -> Self:
        if not isinstance(other, Mdd):
            raise TypeError(f"expected an Mdd, not {type(other).__name__}")
        if (at := self._clash(other)) is not None:
            # The library would take 1 for "1". In Python the two share no tuple.
            if operation == _core.Operation.intersection:
                return self - self
            if operation == _core.Operation.difference or not other:
                return self
            if not self:
                return self._of(other._relation)
            raise UsageError(
                f"column {at + 1} holds integers in one diagram and strings in the other; "
                "convert one with str"
            )
        return self._of(
            run(lambda call: self._relation.apply(operation, other._relation, call), {})
        )

    def __and__(self, other: "Mdd") -> Self:
        return self._apply(_core.Operation.intersection, other)

    def __or__(self, other: "Mdd") -> Self:
        return self._apply(_core.Operation.union, other)

    def __sub__(self, other: "Mdd") -> Self:
        return self._apply(_core.Operation.difference, other)

    def __xor__(self, other: "Mdd") -> Self:
        return self._apply(_core.Operation.symmetric_difference, other)

    def __le__(self, other: "Mdd") -> bool:
        return not self - other

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Mdd) and self.arity == other.arity and self <= other <= self

    def __bool__(self) -> bool:
        return self.nodes > 0

    def __contains__(self, row: Sequence[Value]) -> bool:
        codes = [code for code in map(_Column.code, self._columns, row) if code is not None]
        return len(row) == len(codes) == self.arity and self._diagram.contains(codes)

    def _decode(self, codes: Sequence[int]) -> tuple[Value, ...]:
        return tuple(map(_Column.value, self._columns, codes))

    def __iter__(self) -> Iterator[tuple[Value, ...]]:
        """In lexicographic order, a few at a time."""
        last: list[int] = []
        while batch := self._diagram.tuples_after(last, 256):
            yield from map(self._decode, batch)
            last = batch[-1]

    def __repr__(self) -> str:
        return f"<Mdd of arity {self.arity}: {self.nodes} nodes, {self.arcs} arcs>"

    def _repr_html_(self) -> str:
        def line(tag: str, cells: Iterable[Value]) -> str:
            return (
                "<tr>" + "".join(f"<{tag}>{html.escape(str(x))}</{tag}>" for x in cells) + "</tr>"
            )

        rows = "".join(line("td", row) for row in itertools.islice(self, 10))
        caption = html.escape(f"The first tuples of {self!r}")
        return f"<table><caption>{caption}</caption>{line('th', self.columns)}{rows}</table>"


def _encode(domains: Iterable[Iterable[Value]]) -> tuple[list[_Column], list[list[int]]]:
    values = [list(domain) for domain in domains]
    columns = list(map(_Column.holding, values))
    return columns, list(map(_Column.codes_of, columns, values))


def _holds_other_data(path: pathlib.Path) -> bool:
    try:
        if not path.is_file():
            return False
        with path.open("rb") as file:
            return file.read(len(_SIGNATURE)) not in (b"", _SIGNATURE)
    except OSError:
        return False  # Writing it gives the error, if there is one.


def _named(diagram: _core.Mdd, columns: Sequence[_Column]) -> _core.Relation:
    return _core.named(diagram, [(column.name, column.words) for column in columns])
