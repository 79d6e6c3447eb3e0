"""How each command that is shown without its output is tried. One that no rule knows is a fault."""

import importlib
import os
import re
import shlex
import shutil
import sys
import tomllib
import unittest
from pathlib import Path

from checkout import BUILD, DATA
from packaging.requirements import Requirement
from pages import ROOT

# Words that make a long command short. They are added at the end, where they override its own.
# They also leave out whatever a script would judge by the clock.
SHORTER = {
    "oddsmith tune problems": "--runs 1 --workers 1",
    "mdd_apps music": "--bars 4",
    "incremental/methods.py": "--seeds 1 --families messages --sizes 8 --methods dfs incremental",
    "bench/networks/length.py": "--lengths 5 --strips 1",
    "bench/mdd_cp/against_gecode.py defaults": "crossword",
}
# These are short as they stand. They read the outside data.
QUICK = ("bench/run.py data/benchmarks/grids-small",)


def as_typed(checkout, line):
    checkout.run(line)


def on_own_files(checkout, line):
    """The reader's own files are stood in for by examples."""
    examples = checkout.folder / "examples"
    shutil.copy(examples / "mdd_cp/fable.txt", checkout.folder / "book.txt")
    shutil.copy(examples / "grid.pl", checkout.folder / "new.pl")
    shutil.copytree(examples / "problems", checkout.folder / "problems", dirs_exist_ok=True)
    checkout.run(f"{line} {shorter(line)}")


def shorter(line):
    return next((words for start, words in SHORTER.items() if start in line), "")


def parse_only(checkout, line):
    checkout.run([sys.executable, Path(__file__).with_name("parse_only.py"), *shlex.split(line)])


def bench_script(checkout, line):
    line = line[line.index("bench/") :]
    if line in QUICK and not DATA.is_dir():
        raise unittest.SkipTest(f"the public data is not in {DATA}")
    if line in QUICK or shorter(line):
        checkout.run(f"python3 {line} {shorter(line)}")
    else:
        parse_only(checkout, line)


def dask(_, line):
    """Only Dask's parser sees it, as it names other machines."""
    _, command, *words = shlex.split(line)
    importlib.import_module(f"distributed.cli.dask_{command}").main.make_context(command, words)


def make(checkout, line):
    checkout.run(f"{line} --dry-run")


def require_target(name):
    folders = (BUILD / "CMakeFiles/TargetDirectories.txt").read_text().split("\n")
    found = [Path(folder) for folder in folders if folder.endswith(f"/CMakeFiles/{name}.dir")]
    assert found, f"the build has no target {name}"
    return found[0].parents[1]


def build_targets(_, line):
    for name in line.split("--target")[1].split():
        require_target(name)


def bench_program(checkout, line):
    """Most are built on request only, so a build can tell no more than where they would be."""
    program, *words = shlex.split(line)
    path = Path(program)
    assert require_target(path.name).parts[-2:] == path.parent.parts[-2:], f"{path} is elsewhere"
    if path.name == "differential":
        checkout.run([program, *(str(min(int(w), 20)) if w.isdigit() else w for w in words)])


def pip_install(checkout, line):
    """What is named exists and is well formed. Nothing is fetched."""
    words = shlex.split(line)[2:]
    if words[0] == "-r":
        lines = (checkout.folder / words[1]).read_text().splitlines()
        words = [each for each in lines if each and not each.startswith("#")]
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    for word in words:
        wanted = Requirement(re.sub(r"^\.", "oddsmith", word))
        assert wanted.extras <= project["optional-dependencies"].keys(), f"{word}: no such extra"


def shell_script(checkout, line):
    """These install packages or make a build of their own, so they are only read."""
    script, *words = shlex.split(line)
    path = checkout.folder / script
    assert os.access(path, os.X_OK), f"{script} is no program"
    text = path.read_text()
    if "python" in text.partition("\n")[0] or script.endswith(".py"):
        compile(text, script, "exec")
    else:
        checkout.run(["bash", "-n", script])
    for word in words:
        assert word.isdigit() or word in text, f"{script} does not know {word}"


RULES = [
    (r"oddsmith (batch|tune) .*(--scheduler| data/)", parse_only),
    (r"(build/|build/examples/)?(oddsmith|mdd_apps) ", on_own_files),
    (r"(\w+=\S+ )?minizinc |export |cmake --install ", as_typed),
    (r"(chrt -r 1 )?(\S*python3? )?bench/\S+\.py\b", bench_script),
    (r"dask (scheduler|worker) ", dask),
    (r"make\b", make),
    (r"cmake --build build --target [\w ]+$", build_targets),
    (r"build/bench/", bench_program),
    (r"pip install ", pip_install),
    (r"(scripts|fuzz)/", shell_script),
]


def try_command(checkout, line):
    rule = next((rule for start, rule in RULES if re.match(start, line)), None)
    assert rule, f"nothing runs `{line}`: give it a rule in {Path(__file__).name}"
    rule(checkout, line)
