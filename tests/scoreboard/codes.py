"""The codes that reference/drivers/ puts under test: how to find, build and start each."""
import os
import shlex
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Optional

DRIVERS = Path(__file__).resolve().parents[2] / "reference/drivers"
PYTHON = f"{shlex.quote(sys.executable)} -B"  # -B leaves no cache beside the drivers


@dataclass(frozen=True)
class Code:
    name: str
    package: str  # in words, as "the Debian package gcc"
    driver: str
    probe: str  # prints the version, and fails if the code is not installed
    interpreter: str = ""
    compiler: str = ""
    libraries: str = ""
    kind: str = "expm"
    precision: str = "binary64"
    hamiltonian_only: bool = False
    line_options: tuple[str, ...] = ()

    def version(self) -> Optional[str]:
        done = subprocess.run(self.probe, shell=True, capture_output=True, text=True)
        return done.stdout.strip() if done.returncode == 0 else None

    def build(self, folder: Path) -> str:
        """Compiles the driver into the folder if need be, and returns the command that runs it."""
        source = shlex.quote(str(DRIVERS / self.driver))
        if self.interpreter:
            return f"{self.interpreter} {source}"
        program = shlex.quote(os.path.abspath(folder / self.name))
        subprocess.run(f"{self.compiler} -O2 {source} -o {program} {self.libraries}", shell=True,
                       check=True, cwd=folder)  # Fortran leaves its modules there
        return program

    def options(self) -> list[str]:
        """Those of `suite` and `hunt` that say what the code computes."""
        options = ["--kind", self.kind, "--precision", self.precision, *self.line_options]
        if self.hamiltonian_only:
            options += ["--class", "hamiltonian"]
        return options


@dataclass(frozen=True)
class Place:
    """Where codes are installed: under a prefix, such as a conda environment, or in the system."""
    prefix: Optional[Path] = None

    def program(self, name: str) -> str:
        return shlex.quote(str(self.prefix / "bin" / name)) if self.prefix else name

    def python(self, module: str, variables: str = "") -> dict[str, Any]:
        """The fields of a Code whose driver needs this module."""
        python = f"{self.program('python3')} -B" if self.prefix else PYTHON
        return {"probe": f"{python} -c 'import {module}; print({module}.__version__)'",
                "interpreter": f"env {variables} {python}" if variables else python}

    def library(self, name: str, compiler: str) -> dict[str, Any]:
        """The fields of a Code whose driver needs the library that pkg-config calls so."""
        ask = f"pkg-config {name}"
        run_path = ""
        if self.prefix:
            folders = f"{self.prefix}/lib/pkgconfig:{self.prefix}/share/pkgconfig"
            ask = f"PKG_CONFIG_PATH= PKG_CONFIG_LIBDIR={shlex.quote(folders)} {ask}"
            run_path = shlex.quote(f"-Wl,-rpath,{self.prefix}/lib")
        return {"probe": f"{ask} --modversion", "compiler": f"{compiler} $({ask} --cflags)",
                "libraries": f"$({ask} --libs) {run_path}"}


def debian(package: str) -> str:
    return f"the Debian package {package}"


def conda(package: str) -> str:
    return f"conda-forge's {package}"


def codes_in(place: Place) -> dict[str, Code]:
    julia = f"{place.program('julia')} --startup-file=no"
    octave = f"{place.program('octave-cli')} --no-history"
    r = place.program("Rscript")
    jax = {"package": conda("jax"), **place.python("jax")}
    scipy = {"package": debian("python3-scipy"), **place.python("scipy")}
    torch = {"package": debian("python3-torch"), **place.python("torch")}
    torch32 = {**torch, **place.python("torch", "PRECISION=binary32"), "precision": "binary32"}
    c = {"package": debian("gcc"), "probe": "cc -dumpfullversion -dumpversion", "compiler": "cc",
         "libraries": "-lm"}
    fortran = {"package": debian("gfortran"), "probe": "gfortran -dumpfullversion",
               "compiler": "gfortran -std=f2008"}
    codes = [
        Code("Armadillo", debian("libarmadillo-dev"), "armadillo_expm.cc",
             **place.library("armadillo", "c++")),
        Code("Eigen", debian("libeigen3-dev"), "eigen_expm.cc", **place.library("eigen3", "c++")),
        Code("GSL", debian("libgsl-dev"), "gsl_expm.c", **place.library("gsl", "cc")),
        Code("JAX", driver="jax_expm.py", **jax),
        Code("Julia", conda("julia"), "julia_expm.jl", f"{julia} -e 'print(VERSION)'", julia),
        Code("Octave", debian("octave"), "octave_expm.m", f"{octave} --eval 'disp(version)'",
             octave),
        Code("PyTorch", driver="torch_expm.py", **torch),
        Code("R-expm", debian("r-cran-expm"), "r_expm.R",
             f"{r} -e 'cat(format(packageVersion(\"expm\")))'", r),
        Code("SciPy", driver="scipy_expm.py", **scipy),
        Code("Taylor", driver="taylor.f90", **fortran),
        Code("closed-form", driver="closed_form.c", hamiltonian_only=True, **c),
        Code("stable-C", driver="stable_expm.c", hamiltonian_only=True, **c),
        Code("stable-Fortran", driver="stable_expm.f90", hamiltonian_only=True, **fortran),
        Code("stable-Python", debian("python3-numpy"), "stable_expm.py", hamiltonian_only=True,
             **place.python("numpy")),
        Code("expm_multiply", driver="scipy_expm_multiply.py", kind="state", **scipy),
        Code("expm_frechet", driver="scipy_expm_frechet.py", kind="frechet", **scipy),
        Code("JAX-grad", driver="jax_gradient.py", kind="frechet", **jax),
        Code("PyTorch-grad", driver="torch_gradient.py", kind="frechet", **torch),
        Code("PyTorch-grad32", driver="torch_gradient.py", kind="frechet", **torch32),
        Code("cont2discrete", driver="scipy_cont2discrete.py", kind="integral", **scipy),
        Code("Van-Loan", driver="van_loan.py", kind="gramian", **scipy),
        Code("logm", driver="scipy_logm.py", kind="logm", **scipy),
        Code("pyAT", conda("accelerator-toolbox"), "pyat_line.py", kind="line",
             line_options=("--coordinates", "at", "--columns", "ANGLE,K1L,KSI,E1,E2"),
             **place.python("at")),
    ]
    return {code.name: code for code in codes}


CODES = codes_in(Place())


def find(name: str, prefixes: list[Path]) -> Optional[tuple[Code, str]]:
    """The code and its version, from the first prefix that has it, or else from the system."""
    for prefix in [*prefixes, None]:
        code = codes_in(Place(prefix))[name]
        version = code.version()
        if version is not None:
            return code, version
    return None
