"""Runs oddsmith on published problems, checks each answer, and remembers what it has run."""

import json
import math
import sys
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from pathlib import Path

from process import measure
from run import TOLERANCE, Problem


@dataclass(frozen=True)
class Timing:
    seconds: float  # The limit, if it did not finish.
    finished: bool
    objective: float | None
    nodes: int
    diagram_nodes: int


class Runner:
    """Appends each run to a file, so that an interrupted comparison carries on where it was."""

    def __init__(self, program: Path, journal: Path) -> None:
        self.program = program
        self.journal = journal
        lines = journal.read_text().splitlines() if journal.exists() else []
        self.known = {key: Timing(**fields) for key, fields in map(json.loads, lines)}

    def time(
        self, problem: Problem, flags: Sequence[str], limit: float, budget: int | None = None
    ) -> Timing:
        budget = problem.budget if budget is None else budget
        words = [*flags, "--budget", str(budget), "--time-limit", str(limit)]
        key = " ".join([problem.path.parent.name, problem.path.name, *words])
        if key not in self.known:
            timing = self.measure(problem, words, limit)
            if timing.finished and budget == problem.budget and problem.status == "optimal":
                require_equal(timing.objective, problem.value, key)
            self.known[key] = timing
            with self.journal.open("a") as file:
                file.write(json.dumps([key, asdict(timing)]) + "\n")
        return self.known[key]

    def measure(self, problem: Problem, words: list[str], limit: float) -> Timing:
        command: list[str | Path] = [self.program, "solve", problem.path, "--json", *words]
        run = measure([*command, "--memory-limit", "3G", "--threads", "1"], limit + 5, 8 << 30)
        if run.status == 3:
            return Timing(limit, False, None, 0, 0)
        if run.status != 0:
            sys.exit(f"{problem.path} {' '.join(words)}: exit status {run.status} {run.errors}")
        result = json.loads(run.output)
        # A MIP that has finished is only feasible, as its solver works within tolerances.
        finished = not result.get("stopped")
        stats = result["stats"]
        seconds = run.seconds if finished else limit
        return Timing(
            seconds, finished, result["objective"], stats["nodes"], stats["diagram_nodes"]
        )


def require_equal(found: float | None, wanted: float | None, what: str) -> None:
    if found is None or wanted is None or not math.isclose(found, wanted, rel_tol=TOLERANCE):
        sys.exit(f"WRONG: {what} gives {found}, but the optimum is {wanted}")
