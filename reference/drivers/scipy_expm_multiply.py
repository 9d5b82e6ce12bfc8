"""SciPy's expm_multiply under test:

hamexp suite --kind state --persistent --command 'python3 scipy_expm_multiply.py'
"""
from typing import Any

import scipy.sparse.linalg

import driver


def states(a: Any, psi: Any, taus: Any) -> Any:
    return scipy.sparse.linalg.expm_multiply(a, psi, start=taus[0], stop=taus[-1], num=len(taus))


driver.run(states, kind="state")
