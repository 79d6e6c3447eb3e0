#!/usr/bin/env python3
"""Times `mpe` beside toulbar2, influence diagrams beside pyAgrum, and programs with decisions.

Run it with a Python that has requirements.txt installed. Name some of mpe, diagrams and programs to
run only those. The exit status is 1 if a value is wrong.
"""

import math
import shutil
import statistics
import sys
import tempfile
from pathlib import Path

sys.path.append(str(Path(__file__).resolve().parent.parent))

import cases
from tables import print_head, print_row
from timing import FAMILIES, MODELS, Answer, ours, theirs


def pig_farm(months: int) -> str:
    """From Lauritzen and Nilsson. Each month, treating may depend on that month's test alone."""
    return f"""
        month(T) :- between(1, {months - 1}, T).
        ?::treat(T, R) :- month(T), (R = positive ; R = negative).
        0.1::ill(1).
        0.8::positive(T) :- month(T), ill(T).
        0.1::positive(T) :- month(T), \\+ill(T).
        treated(T) :- positive(T), treat(T, positive).
        treated(T) :- month(T), \\+positive(T), treat(T, negative).
        0.5::ill(T) :- month(S), T is S + 1, ill(S), treated(S).
        0.9::ill(T) :- month(S), T is S + 1, ill(S), \\+treated(S).
        0.1::ill(T) :- month(S), T is S + 1, \\+ill(S), treated(S).
        0.2::ill(T) :- month(S), T is S + 1, \\+ill(S), \\+treated(S).
        utility(treated(T), -100) :- month(T).
        utility(ill({months}), 300).
        utility(\\+ill({months}), 1000).
        """


def outcome(answer: Answer) -> str:
    gap = answer.document.get("gap")
    return "proved" if gap == 0 else "none" if gap is None else f"gap {gap:.2%}"


def explanations(folder: Path) -> bool:
    print_head("Most probable explanation", "oddsmith (s)", "toulbar2 (s)", "Value")
    ratios, verdicts = [], []
    for row in cases.expected(MODELS, "mpe"):
        packed, path = MODELS / row["file"], folder / "model.uai"
        path.write_text(cases.unpacked(packed))
        seen = shutil.copy(cases.evidence_file(packed), folder / "model.uai.evid")
        own, peer = (
            ours("mpe", path, f"--evidence=@{seen}", "--time-limit=20"),
            theirs("mpe", path, {}),
        )
        found = own.document.get("log10_probability", math.nan)
        verdicts.append(
            abs(found - row["log10_probability"]) < 1e-6 and own.document["status"] == "optimal"
        )
        ratios.append(own.seconds / peer.seconds)
        print_row(packed.name.split(".")[0], own, peer, "proved" if verdicts[-1] else "DIFFERS")
    print(f"\noddsmith takes {statistics.geometric_mean(ratios):.2f} of toulbar2's time.")
    return all(verdicts)


def diagrams(folder: Path) -> bool:
    print_head(
        "Influence diagram",
        "Value",
        "Within 10 s",
        "Seconds",
        "pyAgrum's value",
        "Its seconds",
        "Ours by then",
    )
    verdicts = []
    for row in cases.expected(MODELS, "solve"):
        if not (MODELS / row["file"]).exists():
            print(f"{row['file']} is left out: it has no public source", file=sys.stderr)
            continue
        path = folder / "model.bifxml"
        path.write_text(cases.unpacked(MODELS / row["file"]))
        own, peer = ours("solve", path, "--time-limit=10"), theirs("diagram", path, {})
        early = ours("solve", path, f"--time-limit={peer.seconds:.4f}").document.get("objective")
        value = own.document["objective"]
        verdicts.append(
            value >= row["value"] * (1 - 1e-5)
            and (row["status"] != "optimal" or value <= row["value"] * (1 + 1e-5))
        )
        rival = f"{peer.document['value']:.5f}" if peer.document else "none"
        print_row(
            Path(row["file"]).name.split(".")[0],
            f"{value:.5f}",
            outcome(own),
            own,
            rival,
            peer,
            f"{early:.5f}" if early else "none",
        )
    return all(verdicts)


def programs(folder: Path) -> bool:
    print_head("Program", "Value", "Within 10 s", "Seconds")
    viral = next(family for family in FAMILIES if family.name == "viral")
    (folder / "pig-farm-20.pl").write_text(pig_farm(20))
    (folder / "viral-60.pl").write_text(viral.model(60, 1).text())
    values = []
    for path in sorted(folder.glob("*.pl")) + sorted((MODELS / "utility").glob("*.pl")):
        own = ours("dt", path, "--time-limit=10")
        values.append(own.document.get("objective", math.nan))
        print_row(path.stem, f"{values[-1]:.5f}", outcome(own), own)
    pigs = next(row for row in cases.expected(MODELS, "solve") if "pig20" in row["file"])
    return math.isclose(values[0], pigs["value"])


def main() -> int:
    tables = {"mpe": explanations, "diagrams": diagrams, "programs": programs}
    with tempfile.TemporaryDirectory() as folder:
        verdicts = [tables[name](Path(folder)) for name in sys.argv[1:] or tables]
    return 0 if all(verdicts) else 1


if __name__ == "__main__":
    sys.exit(main())
