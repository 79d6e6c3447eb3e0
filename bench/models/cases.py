"""The public graphical models, with their expected answers, and each written as a program."""

import gzip
import itertools
import json
import re
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

Row = dict[str, Any]


@dataclass(frozen=True)
class Network:
    """A Bayesian one. A variable's rows go by its parents' states, the last changing fastest."""

    states: dict[str, list[str]]
    parents: dict[str, list[str]]
    rows: dict[str, list[list[float]]]


def expected(folder: Path, task: str) -> list[Row]:
    rows: list[Row] = json.loads((folder / "expected.json").read_text())
    return [row for row in rows if row["task"] == task]


def unpacked(path: Path) -> str:
    return gzip.decompress(path.read_bytes()).decode()


def evidence_file(path: Path) -> Path:
    return path.with_name(path.name.removesuffix(".uai.gz") + ".evid")


def uai_evidence(path: Path) -> dict[str, str]:
    numbers = evidence_file(path).read_text().split()[1:]
    return dict(zip(numbers[::2], numbers[1::2], strict=True))


def read_bif(text: str) -> Network:
    """Only as the bnlearn repository writes it."""
    network = Network({}, {}, {})
    for name, listed in re.findall(r"variable (\S+) \{\s*type discrete [^{]*\{([^}]*)\}", text):
        network.states[name] = listed.replace(",", " ").split()
    for head, body in re.findall(r"probability \(([^)]*)\) \{([^}]*)\}", text):
        name, *parents = re.split(r"[\s,|]+", head.strip())
        rows = {
            tuple(given.replace(",", " ").split()): [float(word) for word in numbers.split(",")]
            for given, numbers in re.findall(r"(?:table|\(([^)]*)\))([^;]*);", body)
        }
        network.parents[name] = parents
        cases = itertools.product(*(network.states[parent] for parent in parents))
        network.rows[name] = [rows[case] for case in cases]
    return network


def read_uai(text: str) -> Network:
    words = iter(text.split()[1:])

    def counted() -> list[str]:
        return list(itertools.islice(words, int(next(words))))

    states = {str(i): [str(s) for s in range(int(size))] for i, size in enumerate(counted())}
    network = Network(states, {}, {})
    for *parents, name in [counted() for _ in range(int(next(words)))]:
        numbers, size = [float(word) for word in counted()], len(states[name])
        network.parents[name] = parents
        network.rows[name] = [numbers[at : at + size] for at in range(0, len(numbers), size)]
    return network


def atom(variable: str, state: str) -> str:
    return f"is_in('{variable}','{state}')"


def clauses(network: Network) -> Iterator[str]:
    """A disjunction for each row, or a plain rule where the row is certain."""
    for name, parents in network.parents.items():
        cases = itertools.product(*(network.states[parent] for parent in parents))
        for case, row in zip(cases, network.rows[name], strict=True):
            heads = [
                (p / sum(row), atom(name, s))
                for p, s in zip(row, network.states[name], strict=True)
                if p
            ]
            head = "; ".join(f"{p!r}::{text}" for p, text in heads)
            body = ", ".join(map(atom, parents, case))
            yield (heads[0][1] if len(heads) == 1 else head) + (f" :- {body}." if body else ".")
