"""Asks oddsmith and ProbLog for the answer to one small program, at full precision."""

import json
import multiprocessing
import resource
import tempfile
import warnings
from dataclasses import dataclass, field
from multiprocessing.connection import Connection
from pathlib import Path

from problog import get_evaluatable
from problog.program import PrologString
from problog.tasks.dtproblog import dtproblog
from process import measure

from comparison.random_programs import Program
from comparison.solvers import SCORE, Limits, Values

INCONSISTENT = "InconsistentEvidenceError"


@dataclass(frozen=True)
class Answer:
    values: Values = field(default_factory=dict)
    error: str | None = None


def ask_oddsmith(executable: Path, program: Program, limits: Limits) -> Answer:
    with tempfile.NamedTemporaryFile("w", suffix=".pl") as file:
        file.write(program.text)
        file.flush()
        task = "dt" if program.decides else "infer"
        run = measure([executable, task, "--json", file.name], limits.seconds, limits.memory_bytes)
    if run.killed:
        return Answer(error="timeout")
    try:
        result = json.loads(run.output)
    except ValueError:
        result = {}
    if "error" in result:
        return Answer(error=result["error"]["kind"])
    if run.status != 0 or not result:
        return Answer(error=f"exit status {run.status}: {run.errors.strip()}")
    return Answer({SCORE: result["objective"]} if program.decides else result["queries"])


def problog_values(program: Program) -> Values:
    model = PrologString(program.text)
    if program.decides:
        _, score, _ = dtproblog(model, koption="sdd")
        return {SCORE: score}
    result = get_evaluatable("sdd").create_from(model).evaluate()
    return {str(atom): probability for atom, probability in result.items()}


def problog_worker(program: Program, memory_bytes: int, reply: Connection) -> None:
    resource.setrlimit(resource.RLIMIT_AS, (memory_bytes, memory_bytes))
    warnings.simplefilter("ignore", UserWarning)  # Advice on style, for each use of ==.
    try:
        reply.send(Answer(problog_values(program)))
    except Exception as error:  # ProbLog also fails with built-in errors, such as AssertionError.
        reply.send(Answer(error=type(error).__name__))


def ask_problog(program: Program, limits: Limits) -> Answer:
    """Forks, so that ProbLog is imported once and yet can crash or be stopped."""
    context = multiprocessing.get_context("fork")
    receiver, sender = context.Pipe(duplex=False)
    worker = context.Process(target=problog_worker, args=(program, limits.memory_bytes, sender))
    worker.start()
    sender.close()
    try:
        answer: Answer = (
            receiver.recv() if receiver.poll(limits.seconds) else Answer(error="timeout")
        )
    except EOFError:
        answer = Answer(error="crash")
    finally:
        worker.kill()
        worker.join()
        receiver.close()
    return answer
