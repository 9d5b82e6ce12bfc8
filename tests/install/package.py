"""Tries an installed Python package, which must load nothing of hamexp from outside FOLDER.

usage: package.py FOLDER MANIFEST
"""
import subprocess
import sys
from pathlib import Path

import hamexp
from hamexp.testing import assert_accurate

folder, manifest = (Path(argument).resolve() for argument in sys.argv[1:])
package = Path(hamexp.__file__).parent
for name in ".", hamexp._location.LIBRARY, hamexp._location.PROGRAM, hamexp._location.DATASET:
    assert (package / name).resolve().is_relative_to(folder), name
assert callable(hamexp.driver.run)
assert (package / "py.typed").is_file()

nilpotent = [[0, 1, 0], [0, 0, 4], [0, 0, 0]]
exponential = [[1, 1, 2], [0, 1, 4], [0, 0, 1]]
assert hamexp.expm(nilpotent).tolist() == exponential
assert_accurate(nilpotent, exponential)

done = subprocess.run([sys.executable, "-m", "hamexp", "expm", "-"], input="0", text=True,
                      capture_output=True)
assert done.returncode == 0 and "# end of table" in done.stdout, done.stderr

lines = [line.split() for line in manifest.read_text().splitlines() if not line.startswith("#")]
names = [words[0] for words in lines if words[1:2] == ["expm"]
         and not words[0].startswith(("complex/", "states/"))]
assert names and [case.name for case in hamexp.cases()] == names
