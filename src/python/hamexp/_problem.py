"""A function with its input: matrices, operands and values of tau, broadcast together."""

import ctypes
import math
import numbers
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager

import numpy as np

from . import _c, _input
from ._c import lib
from ._input import Array
from ._session import Session

_KINDS = {"expm": None, "table": None, "logm": None, "state": "state", "frechet": "E",
          "gramian": "Q", "integral": "B", "phi": "B"}
_MOST_INDEX = 20


class Function:
    """One row of the library's table of functions, with its index."""

    def __init__(self, kind: object, index: object = 1) -> None:
        if not isinstance(kind, str) or kind not in _KINDS:
            raise ValueError(f"kind {kind!r} is unknown; use one of {', '.join(_KINDS)}")
        self.name = kind
        self.operand_name = _KINDS[kind]
        self.handle = lib.hamexp_function_find(kind.encode())
        if (isinstance(index, bool) or not isinstance(index, numbers.Integral)
                or not 0 <= int(index) <= _MOST_INDEX):
            raise ValueError(f"index must be a whole number from 0 to {_MOST_INDEX}, not {index!r}")
        if index != 1 and not self.has(_c.TRAIT_INDEX):
            raise ValueError(f"{kind} has no index")
        self.index = int(index)

    def has(self, trait: int) -> bool:
        return bool(lib.hamexp_function_has(self.handle, trait))


def _operands(function: Function, given: object, order: int) -> tuple[Array | None, bool]:
    """As matrices, and whether they were given as vectors."""
    name = function.operand_name
    if name is None and given is not None:
        raise ValueError(f"{function.name} takes no operand; is kind missing?")
    if given is None and name not in (None, "B"):
        raise ValueError(f"{function.name} needs its operand {name}")
    if given is None or name is None:
        return None, False
    array = _input.exact(given, name)
    are_vectors = name == "state" or (name == "B" and array.ndim == 1)
    operands = array[..., None] if are_vectors else array
    is_square = name in ("E", "Q")
    if (operands.ndim < 2 or operands.shape[-2] != order
            or (is_square and operands.shape[-1] != order)):
        wanted = f"{order}" if name == "state" else f"{order}, {order if is_square else 'C'}"
        raise ValueError(f"{name} has the shape {array.shape}, but the matrix calls for "
                         f"(..., {wanted})")
    return operands, are_vectors


class Problems:
    """`shape` is that of the stack and the tau together, and `tail` that of one value."""

    def __init__(self, function: Function, matrices: object, operand: object, tau: object) -> None:
        self.function = function
        self.matrices = _input.square(matrices, "M" if function.name == "logm" else "F")
        order = self.matrices.shape[-1]
        self.operands, is_vector = _operands(function, operand, order)
        self.taus = _input.times(tau)
        self.columns = order if self.operands is None else self.operands.shape[-1]
        self.tail: tuple[int, ...] = (order, self.columns)
        if is_vector or function.name == "table":
            self.columns = 1
            self.tail = (order,)
        self.stack = self.matrices.shape[:-2]
        if self.operands is not None:
            self.stack = self._join(self.operands.shape[:-2],
                                    f"the stack of {function.operand_name}")
        self.shape = self._join(self.taus.shape, "tau")

    def _join(self, shape: tuple[int, ...], name: str) -> tuple[int, ...]:
        try:
            return np.broadcast_shapes(self.stack, shape) if shape else self.stack
        except ValueError:
            raise ValueError(f"{name} has the shape {shape}, which does not broadcast with a stack "
                             f"of the shape {self.stack}") from None

    @property
    def dtype(self) -> np.dtype[np.generic]:
        """One that holds the matrices and the operands exactly."""
        if self.operands is None:
            return self.matrices.dtype
        return np.result_type(self.matrices, self.operands)

    def owners(self) -> Array:
        """For each problem, the flat index of its matrix."""
        indices = np.arange(math.prod(self.stack)).reshape(self.stack)
        return np.broadcast_to(indices, self.shape).ravel()

    def by_matrix(self) -> Iterator[tuple[tuple[int, ...], Array]]:
        """The index of each matrix, with the flat indices of the problems that it is in."""
        places = np.argsort(self.owners(), kind="stable").reshape(math.prod(self.stack), -1)
        return zip(np.ndindex(*self.stack), places)

    def _new_matrix(self, session: Session, array: Array,
                    index: tuple[int, ...]) -> ctypes.c_void_p:
        stack = np.broadcast_to(array, self.stack + array.shape[-2:])
        return _input.new_matrix(session, stack[index])

    def new_subject(self, session: Session, index: tuple[int, ...],
                    as_complex: bool = False) -> ctypes.c_void_p:
        matrix = self._new_matrix(session, self.matrices, index)
        if as_complex and not lib.hamexp_matrix_is_complex(matrix):
            # The factor 1 + 0i makes the matrix complex.
            session.call(lib.hamexp_matrix_scale, matrix, _input.new_tau(session, 1),
                         _input.new_tau(session, 0))
        operand = None
        if self.operands is not None:
            try:
                operand = self._new_matrix(session, self.operands, index)
            except ValueError as error:
                raise type(error)(f"{self.function.operand_name}: {error}") from None
        subject = session.new(lib.hamexp_subject_new, lib.hamexp_subject_free, self.function.handle,
                              matrix, operand)
        if self.function.has(_c.TRAIT_INDEX):
            session.call(lib.hamexp_subject_set_index, subject, self.function.index)
        return subject


def is_complex(subject: object) -> bool:
    shape = _c.Shape()
    count: int = lib.hamexp_subject_shape(shape, subject)
    return count > math.prod(shape)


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
