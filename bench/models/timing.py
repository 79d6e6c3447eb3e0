"""Times oddsmith and its peers on one thread each, in processes of their own."""

import json
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any

sys.path.append(str(Path(__file__).resolve().parent.parent))
from comparison.families import FAMILIES
from process import DATA, ODDSMITH, measure

__all__ = ["FAMILIES", "MODELS", "Answer", "measure", "ours", "theirs"]

MODELS = DATA / "data" / "models"
MEMORY = 8 << 30
SECONDS = 60


@dataclass(frozen=True)
class Answer:
    document: dict[str, Any]  # Empty after a failure.
    seconds: float
    peak_bytes: int

    def __str__(self) -> str:
        return f"{self.seconds:.3f}" if self.document else "fails"


def _best_of(command: list[str | Path], seconds: float) -> Answer:
    """Of three runs, where one is short."""
    answers: list[Answer] = []
    while len(answers) < 3 and all(each.document and each.seconds < 1 for each in answers):
        run = measure(command, seconds, MEMORY)
        document = json.loads(run.output.splitlines()[-1]) if run.status == 0 else {}
        answers.append(Answer(document, document.get("seconds", run.seconds), run.peak_bytes))
    return min(answers, key=lambda each: each.seconds)


def ours(*arguments: str | Path) -> Answer:
    """The whole process."""
    return _best_of([ODDSMITH, *arguments, "--json", "--threads", "1"], SECONDS)


def theirs(job: str, path: Path, evidence: dict[str, str], seconds: float = 20) -> Answer:
    script = Path(__file__).with_name("peer.py")
    return _best_of([sys.executable, script, job, path, json.dumps(evidence)], seconds)
