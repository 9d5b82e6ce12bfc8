"""The codes that reference/drivers/ puts under test: how to find, build and start each."""
import os
import shlex
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path
from typing import Optional

DRIVERS = Path(__file__).resolve().parents[2] / "reference/drivers"
PYTHON = f"{shlex.quote(sys.executable)} -B"  # -B leaves no cache beside the drivers
ARMADILLO_VERSION = (
    "text=$(echo ARMA_VERSION_MAJOR ARMA_VERSION_MINOR ARMA_VERSION_PATCH |"
    " c++ -E -P -x c++ -include armadillo -) && echo \"$text\" | tail -n 1 | tr ' ' .")


@dataclass(frozen=True)
class Code:
    name: str
    package: str  # Debian's
    driver: str
    probe: str  # prints the version, and fails if the code is not installed
    interpreter: str = ""
    compiler: str = ""
    libraries: str = ""
    hamiltonian_only: bool = False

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


CODES = {code.name: code for code in [
    Code("Armadillo", "libarmadillo-dev", "armadillo_expm.cc", ARMADILLO_VERSION,
         compiler="c++", libraries="-larmadillo"),
    Code("Eigen", "libeigen3-dev", "eigen_expm.cc", "pkg-config --modversion eigen3",
         compiler="c++ $(pkg-config --cflags eigen3)"),
    Code("GSL", "libgsl-dev", "gsl_expm.c", "gsl-config --version",
         compiler="cc", libraries="$(gsl-config --libs)"),
    Code("Octave", "octave", "octave_expm.m", "octave-cli --no-history --eval 'disp(version)'",
         interpreter="octave-cli --no-history"),
    Code("PyTorch", "python3-torch", "torch_expm.py",
         f"{PYTHON} -c 'import torch; print(torch.__version__)'", interpreter=PYTHON),
    Code("R-expm", "r-cran-expm", "r_expm.R",
         "Rscript -e 'cat(format(packageVersion(\"expm\")))'", interpreter="Rscript"),
    Code("SciPy", "python3-scipy", "scipy_expm.py",
         f"{PYTHON} -c 'import scipy; print(scipy.__version__)'", interpreter=PYTHON),
    Code("Taylor", "gfortran", "taylor.f90", "gfortran -dumpfullversion",
         compiler="gfortran -std=f2008"),
    Code("closed-form", "gcc", "closed_form.c", "cc -dumpfullversion -dumpversion",
         compiler="cc", libraries="-lm", hamiltonian_only=True),
    Code("stable-C", "gcc", "stable_expm.c", "cc -dumpfullversion -dumpversion",
         compiler="cc", libraries="-lm", hamiltonian_only=True),
    Code("stable-Fortran", "gfortran", "stable_expm.f90", "gfortran -dumpfullversion",
         compiler="gfortran -std=f2008", hamiltonian_only=True),
    Code("stable-Python", "python3-numpy", "stable_expm.py",
         f"{PYTHON} -c 'import numpy; print(numpy.__version__)'", interpreter=PYTHON,
         hamiltonian_only=True),
]}
