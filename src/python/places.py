"""For configure and make: where the package goes, and how it finds the rest from there.

usage: places.py folder PREFIX
       places.py link PACKAGE LIBRARY PROGRAM DATASET
"""

import os
import site
import sys
import sysconfig
from pathlib import Path


def folder(prefix: Path) -> Path:
    """The folder for packages, from the prefix: if possible, one that this Python searches."""
    for searched in map(Path, [*site.getsitepackages(), site.getusersitepackages()]):
        # /usr/local/lib is below /usr too, but does not belong to it.
        if any(searched.is_relative_to(prefix / lib) for lib in ("lib", "lib64")):
            return searched.relative_to(prefix)
    usual = sysconfig.get_path("purelib", "posix_prefix", {"base": "/prefix"})
    return Path(usual).relative_to("/prefix")


def link(package: Path, library: Path, program: Path, dataset: Path) -> None:
    """Writes _location.py.  Its paths are relative, so that the whole tree can be moved."""
    def from_package(path: Path) -> str:
        return os.path.relpath(path.parent.resolve() / path.name, package.resolve())

    (package / "_location.py").write_text(
        '"""Where the rest of hamexp is, from this folder.  Written by make."""\n\n'
        f"LIBRARY = {from_package(library)!a}\n"
        f"PROGRAM = {from_package(program)!a}\n"
        f"DATASET = {from_package(dataset)!a}\n", "ascii")


if __name__ == "__main__":
    paths = [Path(os.path.abspath(argument)) for argument in sys.argv[2:]]
    if sys.argv[1:2] == ["folder"] and len(paths) == 1:
        print(folder(*paths))
    elif sys.argv[1:2] == ["link"] and len(paths) == 4:
        link(*paths)
    else:
        sys.exit(__doc__)
