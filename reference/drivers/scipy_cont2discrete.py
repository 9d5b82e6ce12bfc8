"""SciPy's zero-order hold under test:

hamexp suite --kind integral --persistent --command 'python3 scipy_cont2discrete.py'
"""
from typing import Any

import numpy
import scipy.signal

import driver


def hold(a: Any, b: Any) -> Any:
    system = a, b, numpy.eye(len(a)), numpy.zeros_like(b)
    return scipy.signal.cont2discrete(system, 1.0, method="zoh")[1]


driver.run(hold, kind="integral")
