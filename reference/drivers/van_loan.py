"""Van Loan's recipe for the Gramian, with SciPy's expm, under test:

hamexp suite --kind gramian --persistent --command 'python3 van_loan.py'
"""
from typing import Any

import numpy
import scipy.linalg

import driver


def gramian(a: Any, q: Any) -> Any:
    n = len(a)
    m = scipy.linalg.expm(numpy.block([[-a, q], [numpy.zeros_like(a), a.T]]))
    return m[n:, n:].T @ m[:n, n:]


driver.run(gramian, kind="gramian")
