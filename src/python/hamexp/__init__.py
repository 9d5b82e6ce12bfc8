"""The matrix exponential, correctly rounded, and tests of other codes against it."""

from . import _c, driver, stable, testing
from ._cases import Case, cases
from ._check import Fault, Report, check, check_line
from ._hunt import Finding, hunt
from ._line import line
from ._session import LimitError
from ._values import analyze, coefficients, expm, frechet, gramian, integral, logm, phi

__version__ = _c.text(_c.lib.hamexp_version())

__all__ = ["Case", "Fault", "Finding", "LimitError", "Report", "analyze", "cases", "check",
           "check_line", "coefficients", "driver", "expm", "frechet", "gramian", "hunt", "integral",
           "line", "logm", "phi", "stable", "testing"]
