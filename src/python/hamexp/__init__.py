"""The matrix exponential, correctly rounded, and tests of other codes against it."""

from . import _c, driver, stable, testing
from ._cases import Case, cases
from ._check import Report, check
from ._hunt import Finding, hunt
from ._line import line
from ._session import LimitError
from ._values import analyze, coefficients, expm, frechet, gramian, integral, logm, phi

__version__ = _c.text(_c.lib.hamexp_version())

__all__ = ["Case", "Finding", "LimitError", "Report", "analyze", "cases", "check", "coefficients",
           "driver", "expm", "frechet", "gramian", "hunt", "integral", "line", "logm", "phi",
           "stable", "testing"]
