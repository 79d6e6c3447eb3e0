"""Fails if a file under src/ includes one from a layer that its own layer must not know."""

import re
import sys
from pathlib import Path

SOURCE = Path(__file__).resolve().parent.parent / "src"

# What each layer may include, besides itself and the public headers.
SOLVING = {"support", "model", "diagram", "circuit", "compile", "search"}
ALLOWED: dict[str, set[str]] = {
    "support": set(),
    "table": {"support"},
    "model": {"support"},
    "logic": {"support", "model"},
    "network": {"support", "table", "model"},
    "diagram": {"support"},
    "mdd": {"support", "table"},
    "circuit": {"support"},
    "compile": {"support", "model", "diagram", "circuit"},
    "search": {"support", "model", "circuit", "compile"},
    "sampling": {"support", "model"},
    "incremental": SOLVING,
    "mip": SOLVING,
    "cp": SOLVING | {"mip"},
    "mdd_cp": {"support", "mdd"},
    "policy": {"support", "logic", "mip", "cp"},
    "api": SOLVING
    | {"table", "logic", "network", "sampling", "incremental", "mip", "cp", "policy"},
    "report": {"support", "table", "api"},
    "minizinc": SOLVING | {"mdd", "mdd_cp", "cp", "network", "api"},
    "c": {"support", "api", "report"},
    "cli": {"support", "table", "mdd", "api", "report"},
}


def main() -> int:
    faults = 0
    for path in sorted(SOURCE.rglob("*.[ch]pp")):
        layer = path.relative_to(SOURCE).parts[0]
        for used in re.findall(r'^#include "(\w+)/', path.read_text(), re.MULTILINE):
            if used not in ALLOWED[layer] | {layer, "oddsmith"}:
                print(f"{path}: the layer {layer} must not include from {used}")
                faults += 1
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
