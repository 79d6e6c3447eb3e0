#!/usr/bin/env python3
"""What `make data` runs."""

import sys

from public_data.command import main

if __name__ == "__main__":
    sys.exit(main())
