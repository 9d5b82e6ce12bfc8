"""An assertion for test suites."""

from ._check import check

__all__ = ["assert_accurate"]


def assert_accurate(F: object, result: object, tau: object = 1, *, require: str = "normwise",
                    precision: str | None = None) -> None:
    """Raises AssertionError, with the grade, the worst entry and the diagnosis, unless `result`
    passes `hamexp.check`."""
    __tracebackhide__ = True  # pytest then shows the caller's line
    report = check(F, result, tau, require=require, precision=precision)
    if not report.passed:
        raise AssertionError(f"the result is {report.grade}, where {require} is required\n{report}")
