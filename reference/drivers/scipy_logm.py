"""SciPy's logm under test:

hamexp suite --kind logm --persistent --command 'python3 scipy_logm.py'
"""
import contextlib
import sys
from typing import Any

import scipy.linalg

import driver


def logarithm(m: Any) -> Any:
    with contextlib.redirect_stdout(sys.stderr):  # some versions print their warning
        return scipy.linalg.logm(m).real


driver.run(logarithm, kind="logm")
