"""Runs oddsmith, ProbLog or aspmc on a model as a whole process, and reads its answer."""

import json
import re
import sys
import tempfile
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from process import Run, measure

from comparison.families import Model

SCORE = "SCORE"

Values = dict[str, float]


@dataclass(frozen=True)
class Limits:
    seconds: float
    memory_bytes: int


@dataclass(frozen=True)
class Timing:
    seconds: float  # The limit, after a timeout.
    values: Values | None = None  # The probability of each query, or the best SCORE.
    failure: str | None = None

    @property
    def timed_out(self) -> bool:
        return self.values is None and self.failure is None


Solver = Callable[[Model, bool, Limits], Timing]


def installed(name: str) -> Path:
    """Where this Python environment keeps a package's command."""
    return Path(sys.executable).with_name(name)


def timed(
    command: list[str | Path], text: str, limits: Limits, read: Callable[[Run], Values]
) -> Timing:
    """`read` raises ValueError if the run gave no answer."""
    with tempfile.NamedTemporaryFile("w", suffix=".pl") as file:
        file.write(text)
        file.flush()
        run = measure([*command, file.name], limits.seconds, limits.memory_bytes)
    if run.killed:
        return Timing(limits.seconds)
    try:
        return Timing(run.seconds, read(run))
    except ValueError as error:
        return Timing(run.seconds, failure=str(error))


def no_answer(run: Run) -> ValueError:
    lines = (run.errors.strip() or run.output.strip() or "no output").splitlines()
    return ValueError(f"exit status {run.status}: {lines[-1][:200]}")


def numbers_in(text: str, prefix: str = "") -> Values:
    line = rf"^{re.escape(prefix)} *(\S+):\s+(-?\d[\d.e+-]*) *$"
    return {atom: float(number) for atom, number in re.findall(line, text, re.MULTILINE)}


def oddsmith(program: Path, model: Model, decides: bool, limits: Limits) -> Timing:
    def read(run: Run) -> Values:
        if run.status != 0:
            raise no_answer(run)
        result = json.loads(run.output)
        if decides and result["status"] != "optimal":
            raise ValueError(f"the status is {result['status']}")
        return {SCORE: result["objective"]} if decides else dict(result["queries"])

    return timed([program, "dt" if decides else "infer", "--json"], model.text(), limits, read)


def problog(model: Model, decides: bool, limits: Limits) -> Timing:
    """In the faster of its two modes. The second gets no longer than the first took."""

    def read(run: Run) -> Values:
        # `problog dt` exits with 1 even when it succeeds, so only the output tells.
        values = numbers_in(run.output)
        wanted = [SCORE] if decides else model.queries
        if not values.keys() >= set(wanted):
            raise no_answer(run)
        return {name: values[name] for name in wanted}

    command: list[str | Path] = [installed("problog"), *(["dt"] if decides else []), "-k"]
    first = timed([*command, "sdd"], model.text(), limits, read)
    left = limits if first.values is None else Limits(first.seconds, limits.memory_bytes)
    second = timed([*command, "ddnnf"], model.text(), left, read)
    return first if second.values is None else second


def aspmc(compiler: str, model: Model, decides: bool, limits: Limits) -> Timing:
    """aspmc ignores evidence/2, so each observation becomes a constraint.

    It then reports joint probabilities, and querying one observed atom gives their divisor.
    """
    if decides:
        raise ValueError("aspmc is only run on inference")
    observed = [("" if value else "\\+") + atom for atom, value in model.evidence.items()]
    refuted = [("\\+" if value else "") + atom for atom, value in model.evidence.items()]
    extra = [f":- {literal}." for literal in refuted]
    if observed:
        extra += [f"observed :- {observed[0]}.", "query(observed)."]

    def read(run: Run) -> Values:
        joint = numbers_in(run.errors, "[RESULT] aspmc:")
        if run.status != 0 or not joint.keys() >= set(model.queries):
            raise no_answer(run)
        divisor = joint.get("observed", 0) if observed else 1
        if divisor < sys.float_info.min:
            raise ValueError("the probability of the evidence underflows")
        return {atom: joint[atom] / divisor for atom in model.queries}

    text = Model([*model.clauses, *extra], model.queries).text()
    return timed([installed("aspmc"), "-m", "problog", "-c", "-k", compiler], text, limits, read)
