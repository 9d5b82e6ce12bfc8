"""exp(F tau), its coefficients, and the analysis of F."""

import ctypes
import json
import math
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from typing import Any

import numpy as np

from . import _c, _input
from ._c import lib
from ._digits import Floats, bits_for
from ._input import Array
from ._session import Session, plain_arithmetic, run, run_briefly, run_with_warnings

_STACK_CALLS = {np.float64: lib.hamexp_expm_doubles, np.complex128: lib.hamexp_expm_complex_doubles,
                np.float32: lib.hamexp_expm_floats, np.complex64: lib.hamexp_expm_complex_floats}

# Work within both bounds gets no thread, so that Ctrl-C waits for it.  They are rough choices: the
# first is on count * order^3, and the second on the entries of F tau, which decide the squarings.
_BRIEF_WORK = 4096
_BRIEF_SIZE = 1e4


def _is_brief(matrices: Array, taus: Array) -> bool:
    if matrices.size * matrices.shape[-1] > _BRIEF_WORK:
        return False
    parts = matrices.view(matrices.real.dtype)  # a modulus could overflow
    return float(abs(parts).max()) * float(abs(taus.ravel()).max()) <= _BRIEF_SIZE


def _place(problem: int, stack: tuple[int, ...], shape: tuple[int, ...]) -> str:
    """The library counts the problems, where the user has indices into a stack, or one matrix."""
    if not stack:
        return ""
    owner = _owners(stack, shape)[problem]
    return f"matrix {[int(k) for k in np.unravel_index(owner, stack)]}: "


def _stack(given: Array, taus: Array, shape: tuple[int, ...]) -> Array:
    order, count = given.shape[-1], math.prod(shape)
    matrices = _input.spread(given, (*shape, order, order))
    taus = _input.spread(taus, shape)
    values = np.empty(matrices.shape, matrices.dtype)

    def work(session: Session) -> Array:
        try:
            session.call(_STACK_CALLS[matrices.dtype.type], values.ctypes.data,
                         matrices.ctypes.data, order, count, taus.ctypes.data, _c.NEAREST)
        except ValueError as error:
            problem = lib.hamexp_context_failed_matrix(session.context)
            if problem < 0:
                raise
            raise session.relocated(error, _place(problem, given.shape[:-2], shape)) from None
        return values

    return run_briefly(work) if _is_brief(matrices, taus) else run(work)


def _owners(stack: tuple[int, ...], shape: tuple[int, ...]) -> Array:
    """For each problem, the flat index of its matrix."""
    return np.broadcast_to(np.arange(math.prod(stack)).reshape(stack), shape).ravel()


@contextmanager
def each_matrix(session: Session, index: tuple[int, ...]) -> Iterator[None]:
    """Names the matrix of a stack in a failure, and frees what is made for it."""
    earlier = session.made
    try:
        with ExitStack() as session.made:
            yield
    except ValueError as error:
        if not index:
            raise
        raise type(error)(f"matrix {list(index)}: {error}") from None
    finally:
        session.made = earlier


def problems(matrices: Array, shape: tuple[int, ...]) -> Iterator[tuple[tuple[int, ...], Array]]:
    """The index of each matrix, with the flat indices of the problems that it is in."""
    stack = matrices.shape[:-2]
    places = np.argsort(_owners(stack, shape), kind="stable").reshape(math.prod(stack), -1)
    return zip(np.ndindex(*stack), places)


def _in_ieee(session: Session, solver: ctypes.c_void_p, taus: Array, values: Array) -> None:
    bits = np.finfo(values.dtype).bits
    if bits == 64 and taus.dtype == np.float64:
        session.call(lib.hamexp_eval_doubles, values.ctypes.data, solver, taus.ctypes.data,
                     len(taus), _c.NEAREST)
        return
    for row, tau in zip(values, taus):
        session.call(lib.hamexp_eval_ieee, row.ctypes.data, None, solver,
                     _input.new_tau(session, tau), bits, _c.NEAREST)


def _solve(session: Session, matrix: Array, taus: Array, function: str, bits: int | None) -> Array:
    """A row of values for each tau."""
    handle = _input.new_matrix(session, matrix)
    is_complex = bool(lib.hamexp_matrix_is_complex(handle))
    subject = _input.new_subject(session, function, handle)
    solver = session.new(lib.hamexp_solver_open, lib.hamexp_solver_free, subject)
    shape = _c.Shape()
    lib.hamexp_subject_shape(shape, subject)
    count = math.prod(shape)
    if bits is None:
        wide = np.complex128 if is_complex else np.float64
        values = np.empty((len(taus), count), wide if matrix.dtype == object else matrix.dtype)
        _in_ieee(session, solver, taus, values)
        return values
    values = np.empty((len(taus), count), object)
    floats = Floats(2 * count if is_complex else count, bits)
    for row, tau in zip(values, taus):
        session.call(lib.hamexp_eval_fr, floats.values, floats.ternary, solver,
                     _input.new_tau(session, tau), _c.NEAREST)
        row[:] = floats.numbers(is_complex)
    return values


@plain_arithmetic()
def _evaluate(given: object, tau: object, function: str, axes: int, digits: int | None) -> Array:
    """The function's value has so many axes of the matrix's order."""
    bits = None if digits is None else bits_for(digits)
    matrices, taus = _input.square(given), _input.times(tau)
    shape = _input.common_shape(matrices, taus)
    tail = matrices.shape[-axes:]
    if 0 in shape + tail:
        dtype: Any = np.float64 if matrices.dtype == object else matrices.dtype
        empty: Array = np.empty(shape + tail, np.dtype(object if bits else dtype))
        return empty

    are_ieee = matrices.dtype != object and taus.dtype != object and bits is None
    # A solver of doubles is faster than the stack call for many tau of one matrix.
    is_sweep = matrices.ndim == 2 and taus.size > 1 and matrices.dtype in (float, complex)
    if function == "expm" and are_ieee and not is_sweep:
        return _stack(matrices, taus, shape)

    def work(session: Session) -> Array:
        flat_taus = np.broadcast_to(taus, shape).ravel()
        blocks, places = [], []
        for index, own in problems(matrices, shape):
            with each_matrix(session, index):
                blocks.append(_solve(session, matrices[index], flat_taus[own], function, bits))
            places.append(own)
        rows = blocks[0]
        if len(blocks) > 1:
            rows = np.concatenate(blocks)[np.argsort(np.concatenate(places))]
        return rows.reshape(shape + tail)

    return run(work)


def expm(F: object, tau: object = 1, *, digits: int | None = None) -> Array:
    """exp(F tau), with each entry correctly rounded.

    F is a matrix or a stack (..., N, N), and tau a number or an array that broadcasts with the
    stack: one matrix and K values of tau give (K, N, N).  Both are taken exactly.  The result has
    the type of F if that is float32, complex64 or complex128, and is otherwise float64 or
    complex128.  With `digits` it holds mpmath's numbers, with at least so many correct digits.
    """
    return _evaluate(F, tau, "expm", 2, digits)


def coefficients(F: object, tau: object = 1, *, digits: int | None = None) -> Array:
    """The x_k with exp(F tau) = sum of x_k F^k, k < N, along the last axis; otherwise as `expm`."""
    return _evaluate(F, tau, "table", 1, digits)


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
