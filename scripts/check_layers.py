"""Fails if a file under src/ includes one from a layer that its own layer must not know."""

import re
import sys
from pathlib import Path

SOURCE = Path(__file__).resolve().parent.parent / "src"

# What each layer may include, besides itself, support/ and the public headers. A file's layer is
# the longest of these folders that holds it.
COMPILING = {"model", "diagram", "circuit", "compile"}
READING = {"read", "read/table", "read/logic", "read/network"}
SOLVING = COMPILING | READING | {"methods", "methods/reference", "policy"}
ALLOWED: dict[str, set[str]] = {
    "support": set(),
    "model": set(),
    "read/table": set(),
    "read/logic": {"model"},
    "read/network": {"read/table", "model"},
    "read": READING | {"model"},
    "diagram": set(),
    "mdd": {"read/table"},
    "circuit": set(),
    "compile": COMPILING,
    "methods": {"model", "circuit", "compile"},
    "methods/reference": COMPILING | {"methods"},
    "mdd_cp": {"mdd"},
    "policy": {"model", "read/logic", "methods", "methods/reference"},
    "solve": SOLVING,
    "api": SOLVING | {"solve"},
    "report": {"read/table", "read", "solve", "api"},
    "minizinc": SOLVING | {"mdd", "mdd_cp", "solve", "api"},
    "c": {"api", "report"},
    "cli": {"read/table", "mdd", "methods/reference", "solve", "api", "report"},
}


def layer_of(path: str) -> str:
    return max((each for each in ALLOWED if path.startswith(each + "/")), key=len)


def main() -> int:
    faults = 0
    for path in sorted(SOURCE.rglob("*.[ch]pp")):
        layer = layer_of(str(path.relative_to(SOURCE)))
        for used in re.findall(
            r'^#include "((?!oddsmith/)\w+/.*)"', path.read_text(), re.MULTILINE
        ):
            if layer_of(used) not in ALLOWED[layer] | {layer, "support"}:
                print(f"{path}: the layer {layer} must not include {used}")
                faults += 1
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
