"""An assertion for test suites."""

from ._check import check

__all__ = ["assert_accurate"]


def assert_accurate(F: object, result: object, tau: object = 1, *, require: str = "normwise",
                    precision: str | None = None, kind: str = "expm", operand: object = None,
                    index: int = 1, max_error: float | None = None) -> None:
    """Raises AssertionError, with the grade, the worst entry and the diagnosis, unless `result`
    passes `hamexp.check`."""
    __tracebackhide__ = True  # pytest then shows the caller's line
    report = check(F, result, tau, require=require, precision=precision, kind=kind,
                   operand=operand, index=index, max_error=max_error)
    if not report.passed:
        wanted = require if max_error is None else f"an error within {max_error}"
        if max_error is not None and require != "normwise":
            wanted = f"{require}, with {wanted},"
        raise AssertionError(f"the result is {report.grade}, where {wanted} is required\n{report}")
