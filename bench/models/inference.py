#!/usr/bin/env python3
"""Times `infer` on public Bayesian networks, beside pyAgrum and Ganak.

Run it with a Python that has requirements.txt installed. The exit status is 1 if a value is wrong.
"""

import math
import re
import statistics
import sys
import tempfile
from pathlib import Path

sys.path.append(str(Path(__file__).resolve().parent.parent))

import cases
from tables import print_head, print_row
from timing import MODELS, Answer, ours, theirs


def plain(name: str) -> str:
    """`is_in(a,'b')` becomes a=b."""
    return re.sub(r"^is_in\('?(.*?)'?,'?(.*?)'?\)$", r"\1=\2", name)


def agree(row: cases.Row, direct: Answer, program: Answer) -> bool:
    if not all(each.document and "guarantee" not in each.document for each in (direct, program)):
        return False
    found = direct.document["queries"]
    return (
        all(abs(found[name] - value) < 1e-4 for name, value in row.get("queries", {}).items())
        and all(abs(found[plain(q)] - p) < 1e-9 for q, p in program.document["queries"].items())
        and all(
            math.isclose(
                each.document["evidence_probability"], row["evidence_probability"], rel_tol=1e-4
            )
            for each in (direct, program)
            if "evidence_probability" in row
        )
    )


def posteriors(rows: list[cases.Row], folder: Path) -> bool:
    print_head("All posteriors", "From BIF (s)", "MB", "As a program (s)", "pyAgrum (s)", "Values")
    ratios, verdicts = [], []
    for row in rows:
        path, program = folder / "model.bif", folder / "model.pl"
        path.write_text(cases.unpacked(MODELS / row["file"]))
        known = [f"evidence({cases.atom(*each)})." for each in row["evidence"].items()]
        rules = cases.clauses(cases.read_bif(path.read_text()))
        program.write_text("\n".join([*rules, *known, "query(is_in(_,_))."]))
        direct = ours("infer", path, *(f"--evidence={a}={b}" for a, b in row["evidence"].items()))
        written, peer = ours("infer", program), theirs("posteriors", path, row["evidence"])
        ratios += [peer.seconds / direct.seconds] if peer.document else []
        verdicts.append(agree(row, direct, written))
        name = Path(row["file"]).name.split(".")[0]
        print_row(
            name,
            direct,
            direct.peak_bytes >> 20,
            written,
            peer,
            "agree" if verdicts[-1] else "DIFFER",
        )
    mean = statistics.geometric_mean(ratios)
    print(f"\nFrom BIF, oddsmith is {mean:.1f} times as fast (geometric mean).")
    return all(verdicts)


def evidence(rows: list[cases.Row], folder: Path) -> bool:
    print_head(
        "Probability of evidence", "From UAI (s)", "As a conjunction (s)", "Ganak (s)", "Values"
    )
    verdicts = []
    for row in rows:
        packed, path, program = MODELS / row["file"], folder / "model.uai", folder / "model.pl"
        path.write_text(cases.unpacked(packed))
        known = cases.uai_evidence(packed)
        seen = ", ".join(cases.atom(*each) for each in known.items())
        rules = cases.clauses(cases.read_uai(path.read_text()))
        program.write_text("\n".join([*rules, f"seen :- {seen}.", "query(seen)."]))
        flags = f"--evidence=@{cases.evidence_file(packed)}", f"--query={min(known)}"
        direct, written = ours("infer", path, *flags), ours("infer", program)
        peer = theirs("count", path, known)
        values = [
            direct.document.get("evidence_probability") or 0,
            written.document.get("queries", {}).get("seen", 0),
            peer.document.get("value", 0),
        ]
        verdicts.append(
            all(math.isclose(v, row["evidence_probability"], rel_tol=1e-6) for v in values)
        )
        print_row(
            packed.name.split(".")[0], direct, written, peer, "agree" if verdicts[-1] else "DIFFER"
        )
    return all(verdicts)


def main() -> int:
    rows = cases.expected(MODELS, "infer")
    rows = [row for row in rows if any(word in row["file"] for word in sys.argv[1:] or [""])]
    with tempfile.TemporaryDirectory() as folder:
        verdicts = [
            table(own, Path(folder))
            for table, ending in ((posteriors, ".bif.gz"), (evidence, ".uai.gz"))
            if (own := [row for row in rows if row["file"].endswith(ending)])
        ]
    return 0 if all(verdicts) else 1


if __name__ == "__main__":
    sys.exit(main())
