"""Builds the library and the program by configure and make, and packs them with the dataset.

All is built in a scratch folder.  HAMEXP_CONFIGURE may hold options for configure.
"""

import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from setuptools import Distribution, setup
from setuptools.command.build_py import build_py
from setuptools.command.sdist import sdist

try:
    from setuptools.command.bdist_wheel import bdist_wheel
except ImportError:  # Before setuptools 70.1.
    from wheel.bdist_wheel import bdist_wheel

HERE = Path(__file__).resolve().parent
# An sdist has the whole project in this folder.
BUNDLED = "project"
TOP = HERE / BUNDLED if (HERE / BUNDLED).is_dir() else HERE.parent.parent
SOURCES = ["configure.ac", "Makefile.am", "README.md", "docs", "include", "reference", "src",
           "tests"]
# What a tarball has besides, so that it needs no autotools.
GENERATED = [".build-aux", "aclocal.m4", "configure", "Makefile.in"]
# What a build among the sources, or of an sdist, leaves there.
LEFTOVERS = shutil.ignore_patterns("*.o", "*.lo", ".libs", ".deps", ".dirstamp", "config.h",
                                   "stamp-h1", "__pycache__", "dist", "hamexp-[0-9]*")
# Not every unpacker keeps the times of files, by which make would run the autotools again.
NO_AUTOTOOLS = ["ACLOCAL=:", "AUTOCONF=:", "AUTOHEADER=:", "AUTOMAKE=:"]
# A login node has many processors, and many users.
MOST_JOBS = 8
# Of a failed step's output: a rough choice, enough for a compiler's message.
LINES_SHOWN = 20


def version() -> str:
    script = TOP / "configure.ac"
    if script.is_file():
        found = re.search(r"AC_INIT\(\[hamexp\], \[(.*?)\]", script.read_text("utf-8"))
        if found:
            return found[1]
    sys.exit("hamexp: the C sources are not here. Install from src/python of a whole clone or "
             "release tarball, with pip 21.3 or later.")


def require(program: str, package: str) -> None:
    if not shutil.which(program):
        sys.exit(f"hamexp: {program} was not found. Install it (on Debian: {package}).")


def run_step(command: list[str], folder: Path, advice: str = "") -> None:
    """Runs the command.  If it fails, its last words are the last that pip shows."""
    done = subprocess.run(command, cwd=folder, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
                          text=True, errors="replace")
    if done.returncode != 0:
        said = done.stdout.splitlines()[-LINES_SHOWN:]
        sys.exit("\n".join([*said, f"hamexp: {command[0]} failed. {advice}"]))


def copy_sources(copy: Path) -> None:
    """Makes a copy of the sources that is ready for configure."""
    released = (TOP / "configure").exists() and not (TOP / ".git").exists()
    names = SOURCES + GENERATED if released else SOURCES
    copy.mkdir()
    for name in names:
        if (TOP / name).is_dir():
            shutil.copytree(TOP / name, copy / name, ignore=LEFTOVERS)
        else:
            shutil.copy2(TOP / name, copy / name)
    if not released:
        require("autoreconf", "autoconf")
        require("automake", "automake")
        if not shutil.which("glibtoolize"):
            require("libtoolize", "libtool")
        run_step(["autoreconf", "--install"], copy)
        shutil.rmtree(copy / "autom4te.cache", ignore_errors=True)


def flags() -> list[str]:
    """The user's flags, but for code that is small and runs on other processors too."""
    settings = [f"LDFLAGS={os.environ.get('LDFLAGS', '')} -Wl,-S"]
    if "CFLAGS" in os.environ:
        settings.append("CFLAGS=" + re.sub(r"-m(arch|cpu)=native\b", "", os.environ["CFLAGS"]))
    return settings


def build_into(package: Path, copy: Path) -> None:
    require("make", "make")
    if os.environ.get("CC", "").strip():
        require(shlex.split(os.environ["CC"])[0], "gcc, a C compiler")
    elif not any(map(shutil.which, ["gcc", "cc", "clang"])):
        sys.exit("hamexp: no C compiler was found. Install one (on Debian: gcc).")
    copy_sources(copy)
    build = copy / "build"
    build.mkdir()
    options = shlex.split(os.environ.get("HAMEXP_CONFIGURE", ""))
    run_step(["../configure", "--quiet", "--disable-static", "--without-python", *flags(),
              *options], build, "With pip, its options go in the variable HAMEXP_CONFIGURE.")
    jobs = min(os.cpu_count() or 1, MOST_JOBS)
    run_step(["make", "-s", f"-j{jobs}", *NO_AUTOTOOLS], build)
    soname = re.search(r"^dlname='(.+)'", (build / "libhamexp.la").read_text("utf-8"), re.M)
    if not soname:
        sys.exit("hamexp: the package needs a shared library, and none was built.")
    shutil.copy(build / ".libs" / soname[1], package / "libhamexp.so")
    # The program looks for the dataset beside its own folder.
    (package / "bin").mkdir(exist_ok=True)
    shutil.copy(build / "hamexp", package / "bin")
    shutil.copytree(copy / "reference", package / "reference", dirs_exist_ok=True,
                    ignore=shutil.ignore_patterns("local.mk"))


def is_here(name: str) -> bool:
    return Path(os.path.abspath(name)).is_relative_to(HERE)


# The base classes are without type annotations in Debian 12.
class BuildPackage(build_py):  # type: ignore[misc]
    def run(self) -> None:
        if getattr(self, "editable_mode", False):
            sys.exit("hamexp: there is no editable installation. Run `make stage-python` in a "
                     "build folder, and put its python/ on PYTHONPATH.")
        super().run()
        with tempfile.TemporaryDirectory() as folder:
            build_into(Path(self.build_lib) / "hamexp", Path(folder) / "hamexp")


class WholeSources(sdist):  # type: ignore[misc]
    def make_release_tree(self, base_dir: str, files: list[str]) -> None:
        """Only files from here are taken as listed; the rest come with the project."""
        super().make_release_tree(base_dir, [name for name in files if is_here(name)])
        copy_sources(Path(base_dir) / BUNDLED)


class PlatformDistribution(Distribution):  # type: ignore[misc]
    def has_ext_modules(self) -> bool:
        return True


class AnyPythonWheel(bdist_wheel):  # type: ignore[misc]
    def get_tag(self) -> tuple[str, str, str]:
        """The library is for one platform, but through ctypes any Python can load it."""
        return "py3", "none", super().get_tag()[2]


with tempfile.TemporaryDirectory() as scratch:
    setup(version=version(), distclass=PlatformDistribution,
          cmdclass={"build_py": BuildPackage, "bdist_wheel": AnyPythonWheel, "sdist": WholeSources},
          scripts=[os.path.relpath(TOP / "src/site/hamexp-sbatch")],
          options={"build": {"build_base": scratch}, "egg_info": {"egg_base": scratch}})
