"""Questions to a model that has nothing to decide: a program, or a Bayesian or Markov network."""

import json
import os
import random
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any, Literal, Unpack

from oddsmith import _core
from oddsmith._calls import Options, Path, mapping, real, run, source_of, whole
from oddsmith.errors import UsageError

Evidence = Mapping[Any, Any] | Path | None


class Probabilities(dict[str, float]):
    """By query. They are estimates, unless the `guarantee` is "exact"."""

    guarantee: Literal["exact", "certain", "statistical"]
    bounds: dict[str, tuple[float, float]]
    """Empty where they are exact."""
    evidence_probability: float | None
    log10_evidence: float | None


@dataclass(frozen=True)
class Likeliest:
    status: Literal["optimal", "feasible"]
    assignment: dict[str, bool | str]
    log10_probability: float
    """Together with the evidence."""
    bound: float
    stopped: str | None = None


@dataclass(frozen=True)
class Explanation:
    probability: float
    proofs: list[tuple[list[str], float]]
    """The facts of each, with its probability. They exclude each other."""
    complete: bool


@dataclass(frozen=True)
class Learned:
    parameters: dict[str, float]
    """By fact. Where several clauses have one, its names end in #1, #2..."""
    log_likelihood: float
    iterations: int
    model: str | None
    """The program with these probabilities."""
    stopped: str | None = None


def _inquiry(
    paths: Iterable[Path], text: str | None, evidence: Evidence, query: Any, call: _core.Call
) -> _core.Inquiry:
    sources = [source_of(path, None, call) for path in paths]
    if text is not None or not sources:
        sources.append(source_of(None, text, call))
    if isinstance(evidence, str | os.PathLike):
        known = [f"@{os.fspath(evidence)}"]
    else:
        known = [f"{a}={b}" for a, b in mapping("evidence", evidence, "{'rain': 'yes'}").items()]
    asked = query if isinstance(query, Iterable) and not isinstance(query, str) else [query]
    return _core.Inquiry(sources, known, [str(each) for each in asked if each is not None])


def infer(
    *paths: Path,
    text: str | None = None,
    evidence: Evidence = None,
    query: Any = None,
    **options: Unpack[Options],
) -> Probabilities:
    """The probability of each query. The files and the text are read as one program.

    For a Bayesian or Markov network, `evidence` has states by variable or is a file in UAI's
    format, and `query` is a variable or several.
    """
    answer = run(
        lambda call: _core.infer(_inquiry(paths, text, evidence, query, call), call), options
    )
    document = json.loads(answer, parse_int=float)
    found = Probabilities(document["queries"])
    found.guarantee = document.get("guarantee", "exact")
    found.bounds = {atom: (low, high) for atom, (low, high) in document.get("bounds", {}).items()}
    found.evidence_probability = document["evidence_probability"]
    found.log10_evidence = document["log10_evidence"]
    return found


def _likeliest(
    inquire: Callable[[_core.Call], _core.Inquiry], is_whole: bool, options: Options
) -> Likeliest:
    answer = run(lambda call: _core.likeliest(inquire(call), is_whole, call), options)
    document = json.loads(answer, parse_int=float)
    del document["stats"]
    return Likeliest(**document)


def mpe(
    *paths: Path, text: str | None = None, evidence: Evidence = None, **options: Unpack[Options]
) -> Likeliest:
    """The likeliest world that has the evidence."""
    return _likeliest(partial(_inquiry, paths, text, evidence, None), True, options)


def map(
    *paths: Path,
    text: str | None = None,
    evidence: Evidence = None,
    query: Any = None,
    **options: Unpack[Options],
) -> Likeliest:
    """The likeliest values of the queries together, whatever the rest."""
    return _likeliest(partial(_inquiry, paths, text, evidence, query), False, options)


def sample(
    *paths: Path,
    text: str | None = None,
    n: int = 1,
    evidence: Evidence = None,
    query: Any = None,
    with_facts: bool = False,
    **options: Unpack[Options],
) -> list[list[str]]:
    """For each of `n` independent worlds, given the evidence: the queries that hold in it.

    Each call draws anew, unless it is given a `seed`.
    """
    if options.get("seed") is None:
        options["seed"] = random.getrandbits(63)

    def work(call: _core.Call) -> str:
        inquiry = _inquiry(paths, text, evidence, query, call)
        return _core.sample(inquiry, whole("n", n), bool(with_facts), call)

    return list(json.loads(run(work, options))["samples"])


def explain(
    path: Path | None = None,
    *,
    text: str | None = None,
    max_proofs: int = 100,
    **options: Unpack[Options],
) -> dict[str, Explanation]:
    """The likeliest proofs of each query."""
    most = whole("max_proofs", max_proofs)
    answer = run(lambda call: _core.explain(source_of(path, text, call), most, call), options)
    document = json.loads(answer, parse_int=float)
    return {
        atom: Explanation(
            chance,
            [(proof["literals"], proof["probability"]) for proof in document["proofs"][atom]],
            document["complete"][atom],
        )
        for atom, chance in document["queries"].items()
    }


def _examples_text(examples: Any) -> str:
    """Each takes two lines, the second for its dashes."""
    rows = examples.to_dict("records") if hasattr(examples, "columns") else examples
    lines = []
    for number, row in enumerate(rows, 1):
        facts = []
        for atom, value in mapping("an example", row, "{'rain': True}").items():
            if str(value) in ("None", "nan", "<NA>"):
                continue
            if value not in (True, False):
                raise UsageError(
                    f"{atom} is {value!r:.80} in example {number}; write True, False or None"
                )
            facts.append(f"evidence({atom}, {'true' if value else 'false'}).")
        lines.append(" ".join(facts))
    return "\n---\n".join(lines)


def lfi(
    path: Path | None = None,
    examples: Any = None,
    *,
    text: str | None = None,
    max_iter: int = 10_000,
    min_improv: float = 1e-10,
    normalize: bool = True,
    **options: Unpack[Options],
) -> Learned:
    """Fits the labels `t(...)` of a program, by expectation maximisation.

    `examples` is a path, a DataFrame with a column for each atom, or dicts of True and False by
    atom. What is absent, None or NaN was not observed.
    """
    limits = whole("max_iter", max_iter), real("min_improv", min_improv)
    if examples is None:
        raise UsageError("pass examples=..., a path or a list such as [{'rain': True}]")

    def work(call: _core.Call) -> str:
        if isinstance(examples, str | os.PathLike):
            seen = source_of(examples, None, call)
        else:
            seen = _core.Source("<examples>", _examples_text(examples))
        return _core.lfi(source_of(path, text, call), [seen], *limits, bool(normalize), call)

    document = json.loads(run(work, options), parse_int=float)
    return Learned(**document | {"iterations": int(document["iterations"])})
