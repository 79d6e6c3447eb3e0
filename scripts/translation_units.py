"""Lists the translation units of a build folder, then the sources that it does not build."""

import json
import re
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


def main() -> int:
    commands = json.loads((Path(sys.argv[1]) / "compile_commands.json").read_text())
    listed = subprocess.run(
        ["git", "ls-files", "*.cpp"], cwd=ROOT, check=True, capture_output=True, text=True
    )
    sources = {ROOT / name for name in listed.stdout.splitlines()}
    left_out = set(sources)
    for unit in sorted({Path(command["file"]) for command in commands}):
        included = re.findall(r'^#include "(/.*\.cpp)"', unit.read_text(), re.MULTILINE)
        held = {Path(name).resolve() for name in (unit, *included)}
        if held & sources:
            left_out -= held
            print(unit)
    # clang-tidy takes the flags for these from the nearest unit.
    for source in sorted(left_out):
        print(source)
    return 0


if __name__ == "__main__":
    sys.exit(main())
