#!/usr/bin/env python3
"""Counts and lists the tests that the last run of CTest skipped, in C++ and in Python."""

import argparse
import re
import sys
from pathlib import Path

GOOGLE_TEST = r": Skipped\n(?P<reason>(?s:.*?))\[  SKIPPED \] (?P<test>\S+)"
UNITTEST = r"(?m)^Skipped (?P<test>.+?)\t(?P<reason>.*)$"  # As tests/run_unittest.py writes it.


def skips_in(log: str) -> list[tuple[str, str]]:
    """Each as its reason and its test."""
    return sorted(
        (" ".join(found["reason"].split()), found["test"])
        for pattern in (GOOGLE_TEST, UNITTEST)
        for found in re.finditer(pattern, log)
    )


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("build", type=Path)
    parser.add_argument("--only", metavar="REGEX", help="fail on a skip for any other reason")
    options = parser.parse_args()
    log = options.build / "Testing" / "Temporary" / "LastTest.log"
    if not log.is_file():
        sys.exit(f"{log} is missing: run the tests first")
    skips = skips_in(log.read_text(encoding="utf-8", errors="replace"))
    print(f"Skipped tests: {len(skips)}")
    for reason, test in skips:
        print(f"  {test}: {reason}")
    if options.only is not None:
        refused = [test for reason, test in skips if not re.search(options.only, reason)]
        if refused:
            sys.exit(f"These tests must not be skipped: {', '.join(refused)}")
    elif any("data" in reason for reason, _ in skips):
        print("`make data` downloads the public data; ODDSMITH_DATA names a copy that you have.")
    return 0


if __name__ == "__main__":
    sys.exit(main())
