"""`python -m oddsmith`, which is also how the program starts `batch` and `tune`."""

import sys

from oddsmith._commands import main

sys.exit(main(sys.argv[1:]))
