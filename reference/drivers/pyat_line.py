"""The linear pass methods of pyAT, the Accelerator Toolbox, under test:

hamexp hunt --kind line --coordinates at --columns ANGLE,K1L,KSI,E1,E2 --persistent \\
    --command 'python3 pyat_line.py'
"""
import contextlib
import sys
from typing import Any

import numpy

import driver

with contextlib.redirect_stdout(sys.stderr):  # it tells of the packages that it lacks
    import at

# The matrix comes from tracking.  The amplitudes are powers of two, so that scaling is exact.
# These methods are linear in x, px, y and py, but for the path; and 1 + delta must round to 1.
AMPLITUDES = numpy.array([1, 1, 1, 1, 2.0 ** -200, 1])
# The path has terms of the second order, which must vanish: the square of this underflows to 0.
PATH_AMPLITUDE = 2.0 ** -540


def build(element: dict[str, Any]) -> Any:
    keyword, length = element["keyword"], element["l"]
    if any(element.get(key) for key in ("k1sl", "tilt", "hgap")):
        raise NotImplementedError("this driver takes only --columns ANGLE,K1L,KSI,E1,E2")
    if keyword == "quadrupole":
        return at.Quadrupole("Q", length, element["k1l"] / length, PassMethod="QuadLinearPass")
    if keyword == "sbend":
        return at.Dipole("B", length, element["angle"], element["k1l"] / length,
                         EntranceAngle=element["e1"], ExitAngle=element["e2"],
                         PassMethod="BendLinearPass")
    if keyword == "solenoid":
        return at.LongElement("S", length, K=element["ksi"] / length,
                              PassMethod="SolenoidLinearPass")
    if keyword == "drift":
        return at.Drift("D", length)
    raise NotImplementedError(keyword)


def matrix(element: dict[str, Any], gamma: float) -> Any:
    """In these coordinates no matrix depends on gamma."""
    magnet = build(element)
    result = magnet.track(numpy.diag(AMPLITUDES)) / AMPLITUDES
    result[5, :4] = magnet.track(PATH_AMPLITUDE * numpy.eye(6, 4))[5] / PATH_AMPLITUDE
    return result


driver.run(matrix, kind="line")
