"""`python -m hamexp`, and the `hamexp` that pip installs: this process becomes the program."""

import os
import sys
from pathlib import Path
from typing import NoReturn

from . import _location


def main() -> NoReturn:
    program = str(Path(__file__).parent / _location.PROGRAM)
    try:
        os.execv(program, [program, *sys.argv[1:]])
    except OSError as error:
        print(f"hamexp: {program}: {error.strerror}", file=sys.stderr)
        sys.exit(127)  # As a shell does, since 1 would be a verdict.


if __name__ == "__main__":
    main()
