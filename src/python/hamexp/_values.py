"""exp(F tau), the functions that go with it, and the analysis of F."""

import ctypes
import json
import math
from typing import Any

import numpy as np

from . import _c, _input
from ._c import lib
from ._digits import Floats, bits_for
from ._input import Array
from ._problem import Function, Problems, each_matrix, is_complex
from ._session import Session, plain_arithmetic, run, run_briefly, run_with_warnings

# Work within both bounds gets no thread, so that Ctrl-C waits for it.  They are rough choices: the
# first is on count * order^3, and the second on the entries of F tau, which decide the squarings.
_BRIEF_WORK = 4096
_BRIEF_SIZE = 1e4


def _is_brief(matrices: Array, taus: Array) -> bool:
    if matrices.size * matrices.shape[-1] > _BRIEF_WORK:
        return False
    parts = matrices.view(matrices.real.dtype)  # a modulus could overflow
    return float(abs(parts).max()) * float(abs(taus.ravel()).max()) <= _BRIEF_SIZE


def _place(problem: int, problems: Problems) -> str:
    """The library counts the problems, where the user has indices into a stack, or one matrix."""
    if not problems.stack:
        return ""
    owner = problems.owners()[problem]
    return f"matrix {[int(k) for k in np.unravel_index(owner, problems.stack)]}: "


def _stack(problems: Problems) -> Array:
    shape, dtype, function = problems.shape, problems.dtype, problems.function
    order = problems.matrices.shape[-1]
    matrices = _input.spread(problems.matrices.astype(dtype, copy=False), (*shape, order, order))
    operands = problems.operands
    if operands is not None:
        operands = _input.spread(operands.astype(dtype, copy=False),
                                 (*shape, order, problems.columns))
    taus = _input.spread(problems.taus, shape)
    values = np.empty(shape + problems.tail, dtype)

    def work(session: Session) -> Array:
        try:
            session.call(lib.hamexp_function_stack, values.ctypes.data, function.handle,
                         function.index, matrices.ctypes.data,
                         None if operands is None else operands.ctypes.data, order,
                         problems.columns, math.prod(shape), taus.ctypes.data,
                         8 * np.real(values).itemsize, dtype.kind == "c", _c.NEAREST)
        except ValueError as error:
            problem = lib.hamexp_context_failed_matrix(session.context)
            if problem < 0:
                raise
            raise session.relocated(error, _place(problem, problems)) from None
        return values

    has_kernel = function.name in ("expm", "frechet", "integral")
    return run_briefly(work) if has_kernel and _is_brief(matrices, taus) else run(work)


def _in_ieee(session: Session, solver: ctypes.c_void_p, taus: Array, values: Array) -> None:
    bits = np.finfo(values.dtype).bits
    if bits == 64 and taus.dtype == np.float64:
        session.call(lib.hamexp_eval_doubles, values.ctypes.data, solver, taus.ctypes.data,
                     len(taus), _c.NEAREST)
        return
    for row, tau in zip(values, taus):
        session.call(lib.hamexp_eval_ieee, row.ctypes.data, None, solver,
                     _input.new_tau(session, tau), bits, _c.NEAREST)


def _solve(session: Session, subject: ctypes.c_void_p, taus: Array, dtype: Any,
           bits: int | None) -> Array:
    """A row of values for each tau."""
    has_parts = is_complex(subject)
    solver = session.new(lib.hamexp_solver_open, lib.hamexp_solver_free, subject)
    shape = _c.Shape()
    lib.hamexp_subject_shape(shape, subject)
    count = math.prod(shape)
    if bits is None:
        wide = np.complex128 if has_parts else np.float64
        values = np.empty((len(taus), count), wide if dtype == object else dtype)
        _in_ieee(session, solver, taus, values)
        return values
    values = np.empty((len(taus), count), object)
    floats = Floats(2 * count if has_parts else count, bits)
    for row, tau in zip(values, taus):
        session.call(lib.hamexp_eval_fr, floats.values, floats.ternary, solver,
                     _input.new_tau(session, tau), _c.NEAREST)
        row[:] = floats.numbers(has_parts)
    return values


@plain_arithmetic()
def evaluate(function: Function, given: object, operand: object, tau: object,
             digits: int | None = None) -> Array:
    bits = None if digits is None else bits_for(digits)
    problems = Problems(function, given, operand, tau)
    shape, taus = problems.shape, problems.taus
    dtype: Any = problems.dtype
    if 0 in shape + problems.tail:
        plain = np.float64 if dtype == object else dtype
        empty: Array = np.empty(shape + problems.tail, np.dtype(object if bits else plain))
        return empty

    are_ieee = dtype != object and taus.dtype != object and bits is None
    # A solver is faster than the stack call for many tau of one matrix, unless only that has a
    # kernel.
    has_only_squaring = function.name == "phi" or (function.name == "expm"
                                                   and dtype not in (float, complex))
    is_sweep = not problems.stack and taus.size > 1 and not has_only_squaring
    if function.name != "table" and are_ieee and not is_sweep:
        return _stack(problems)

    def work(session: Session) -> Array:
        flat_taus = np.broadcast_to(taus, shape).ravel()
        blocks, places = [], []
        for index, own in problems.by_matrix():
            with each_matrix(session, index):
                subject = problems.new_subject(session, index)
                blocks.append(_solve(session, subject, flat_taus[own], dtype, bits))
            places.append(own)
        rows = blocks[0]
        if len(blocks) > 1:
            rows = np.concatenate(blocks)[np.argsort(np.concatenate(places))]
        return rows.reshape(shape + problems.tail)

    return run(work)


def expm(F: object, tau: object = 1, *, digits: int | None = None, state: object = None) -> Array:
    """exp(F tau), with each entry correctly rounded; or that times a `state` (..., N).

    F is a matrix or a stack (..., N, N), and tau a number or an array that broadcasts with the
    stack: one matrix and K values of tau give (K, N, N).  Both are taken exactly.  The result has
    the type of F if that is float32, complex64 or complex128, and is otherwise float64 or
    complex128.  With `digits` it holds mpmath's numbers, with at least so many correct digits.
    """
    return evaluate(Function("expm" if state is None else "state"), F, state, tau, digits)


def coefficients(F: object, tau: object = 1, *, digits: int | None = None) -> Array:
    """The x_k with exp(F tau) = sum of x_k F^k, k < N, along the last axis; otherwise as `expm`."""
    return evaluate(Function("table"), F, None, tau, digits)


def frechet(F: object, E: object, tau: object = 1, *, digits: int | None = None) -> Array:
    """The derivative of exp((F + e E) tau) by e, at 0; otherwise as `expm`.

    E may be a stack too.  The result has the wider type of the two.
    """
    return evaluate(Function("frechet"), F, E, tau, digits)


def gramian(F: object, Q: object, tau: object = 1, *, digits: int | None = None) -> Array:
    """The integral of exp(F s) Q exp(F s)* from 0 to tau; otherwise as `frechet`."""
    return evaluate(Function("gramian"), F, Q, tau, digits)


def integral(F: object, B: object = None, tau: object = 1, *, digits: int | None = None) -> Array:
    """The integral of exp(F s) B from 0 to tau; otherwise as `frechet`.

    B is (..., N, C), a vector (N,), or by default the identity.
    """
    return evaluate(Function("integral"), F, B, tau, digits)


def phi(F: object, B: object = None, tau: object = 1, index: int = 1, *,
        digits: int | None = None) -> Array:
    """phi_k(F tau) B, where phi_k(z) = sum of z^j / (j + k)! and k = index; as `integral`."""
    return evaluate(Function("phi", index), F, B, tau, digits)


def logm(M: object, tau: object = 1, *, digits: int | None = None) -> Array:
    """The principal logarithm of M, over tau: the F with exp(F tau) = M; otherwise as `expm`."""
    return evaluate(Function("logm"), M, None, tau, digits)


def analyze(F: object, *, digits: int | None = None, map: bool = False) -> dict[str, Any]:
    """The form, invariants, eigenvalues and stability of a real matrix, as `analyze --json`.

    With `map` the matrix is a one-turn map, and the result has its tunes and moduli.
    """
    with plain_arithmetic():
        matrix = _input.square(F)
    if matrix.ndim != 2 or matrix.size == 0:
        raise ValueError(f"F must be one matrix with entries, but has the shape {matrix.shape}")
    write = lib.hamexp_write_analysis
    if map:
        write = lib.hamexp_write_map_analysis

    def work(session: Session) -> str:
        options = session.options({"json": True, "digits": digits})
        return session.written(write, _input.new_matrix(session, matrix), options)

    analysis: dict[str, Any] = json.loads(run_with_warnings(work))
    return analysis
