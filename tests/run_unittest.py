"""Like `python -m unittest`, but also names each skipped test, for scripts/skips.py."""

import os
import sys
import unittest

if __name__ == "__main__":
    sys.path[0] = os.getcwd()
    result = unittest.main(module=None, exit=False).result
    for test, reason in result.skipped:
        print(f"\nSkipped {test.id()}\t{reason}")
    sys.exit(not result.wasSuccessful() or not (result.testsRun or result.skipped))
