"""The routine of ../stable under test:

hamexp suite --class hamiltonian --persistent --command 'python3 stable_expm.py'
"""
import runpy
from pathlib import Path

import driver

ROUTINE = Path(__file__).resolve().parents[1] / "stable/hamiltonian_exp.py"
driver.run(runpy.run_path(str(ROUTINE))["hamiltonian_exp"])
