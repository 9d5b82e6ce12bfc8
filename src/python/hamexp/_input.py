"""From what users have to arrays of exact numbers, and from those to the library's matrices."""

import ctypes
import math
import numbers
from decimal import Decimal
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _c
from ._c import lib
from ._session import Session

Array = NDArray[Any]

# Every integer up to this is a double.
_EXACT_INTEGERS = 2**53


def _binary(number: tuple[int, int, int, int]) -> str:
    """One of mpmath's raw numbers."""
    sign, mantissa, exponent, _ = number
    if mantissa == 0 and exponent != 0:
        return "nan"  # or an infinity, which is refused alike
    return f"{'-' if sign else ''}{int(mantissa):#x}p{exponent}"


def _ratio(numerator: int, denominator: int) -> str:
    # Python refuses to print a long integer in decimal, but not so a Decimal.
    if denominator == 1:
        return str(Decimal(numerator))
    return f"{Decimal(numerator)}/{Decimal(denominator)}"


def _is_masked(value: object) -> bool:
    return isinstance(value, np.ma.MaskedArray) and bool(np.any(value.mask))


def spell(number: Any) -> str:
    """A number, exactly, in a spelling that the library reads."""
    if isinstance(number, bytes):
        number = _c.text(number)
    if isinstance(number, (str, Decimal)):
        if "\0" in str(number):
            raise ValueError(f"{number!r} is not a number")
        return str(number)
    if isinstance(number, float):
        return number.hex()
    if isinstance(number, np.floating):
        return _ratio(*number.as_integer_ratio()) if np.isfinite(number) else "nan"
    if isinstance(number, (complex, np.complexfloating)):
        return f"({spell(number.real)},{spell(number.imag)})"
    if isinstance(number, (np.integer, np.bool_)):
        return str(int(number))
    if isinstance(number, numbers.Rational):
        return _ratio(int(number.numerator), int(number.denominator))
    if hasattr(number, "_mpf_"):
        if callable(number):
            raise ValueError("a constant of mpmath's has no exact value; round it, as by +mp.pi")
        return _binary(number._mpf_)
    if hasattr(number, "_mpc_"):
        return f"({_binary(number._mpc_[0])},{_binary(number._mpc_[1])})"
    if hasattr(number, "as_real_imag"):  # an expression of SymPy's
        real, imaginary = number.as_real_imag()
        if real.is_Number and imaginary.is_Number and not imaginary.is_zero:
            return f"({spell(real)},{spell(imaginary)})"
    if isinstance(number, np.ndarray) and number.ndim == 0 and not _is_masked(number):
        return spell(number.item())
    if isinstance(number, (list, tuple, np.ndarray)):
        raise ValueError("the rows are not all of one length")
    raise ValueError(f"a {type(number).__name__} is not a number that hamexp can take exactly")


def _is_double(number: object) -> bool:
    if isinstance(number, (int, np.integer)):
        return abs(int(number)) <= _EXACT_INTEGERS
    return isinstance(number, (float, complex, np.float32, np.complex64))


def _unwrapped(value: Any) -> Any:
    """The same numbers, in nothing but lists and plain arrays."""
    if isinstance(value, (int, float, complex, str, np.generic)):
        return value
    if isinstance(value, (list, tuple)):
        return [_unwrapped(item) for item in value]
    if _is_masked(value):
        raise ValueError("some entries are masked")
    if hasattr(value, "iloc"):  # of pandas, which would round all columns to one type
        if value.ndim == 2 and value.dtypes.nunique() > 1:
            return np.asarray(value.astype(object))
        return np.asarray(value)
    if hasattr(value, "toarray"):  # a sparse matrix of SciPy's
        return np.asarray(value.toarray())
    if hasattr(value, "resolve_conj"):  # a tensor of PyTorch's, which may be part of a graph
        if value.is_floating_point() and value.element_size() < 4:
            value = value.float()  # NumPy has no bfloat16
        return np.asarray(value.detach().resolve_conj().resolve_neg())
    if hasattr(value, "__array__"):
        return np.asarray(value)
    if hasattr(value, "tolist"):  # a matrix of mpmath's, which NumPy would take for one long row
        return value.tolist()
    return value


def _as_array(value: Any) -> Array:
    """NumPy alone would round a long integer beside a float, and print a float beside a string."""
    if type(value) is np.ndarray and value.dtype != object:
        return value
    if _is_double(value):
        return np.array(value)
    value = _unwrapped(value)
    if isinstance(value, np.ndarray) and value.dtype != object:
        return value
    array = np.array(value, dtype=object)
    if not all(_is_double(number) for number in array.flat):
        return array
    typed = np.array(value)
    return np.array(array.tolist()).reshape(array.shape) if typed.dtype == object else typed


def exact(value: object, name: str) -> Array:
    """An array of float32, float64, complex64 or complex128 if that is exact; else of objects."""
    try:
        array = _as_array(value)
    except (TypeError, ValueError, RuntimeError) as error:
        raise ValueError(f"{name} is not an array of numbers: {error}") from error
    kind, size = array.dtype.kind, array.dtype.itemsize
    if kind == "f" and size <= 8:
        return array.astype(np.float32 if size <= 4 else np.float64, copy=False)
    if kind == "c" and size <= 16:
        return array.astype(np.complex64 if size == 8 else np.complex128, copy=False)
    if kind in "biu":
        ends = [array.item()] if array.size == 1 else [array.min(initial=0), array.max(initial=0)]
        fits = all(_is_double(int(end)) for end in ends)
        return array.astype(np.float64 if fits else object)
    if kind not in "fcOSU":
        raise ValueError(f"{name} is an array of {array.dtype}, not of numbers")
    return array.astype(object)


def square(value: object, name: str = "F") -> Array:
    """One matrix, or a stack of them."""
    array = exact(value, name)
    if array.ndim < 2 or array.shape[-1] != array.shape[-2]:
        raise ValueError(f"{name} must be a square matrix or a stack of them, with rows of one "
                         f"length, but has the shape {array.shape}")
    return array


def times(value: object) -> Array:
    """The values of tau, as float64 or as objects."""
    if isinstance(value, (int, float)) and _is_double(value) and math.isfinite(value):
        return np.array(float(value))  # the usual case, cheaply
    array = exact(value, "tau")
    if array.dtype.kind == "c":
        raise ValueError("tau must be real; put a complex factor into F")
    if array.dtype == object:
        return array
    if not np.isfinite(array).all():
        raise ValueError("tau is NaN or infinite")
    return array.astype(np.float64, copy=False)


def packed(array: Array, dtype: Any = None) -> Array:
    """As C wants it: by rows, and aligned."""
    array = np.asarray(array, dtype, order="C")
    return array if array.flags.aligned else array.copy()


def spread(array: Array, shape: tuple[int, ...]) -> Array:
    """Broadcast to a shape, and packed."""
    return packed(array if array.shape == shape else np.broadcast_to(array, shape))


def new_matrix(session: Session, array: Array) -> ctypes.c_void_p:
    matrix = session.new(lib.hamexp_matrix_new_operand, lib.hamexp_matrix_free, *array.shape)
    if array.dtype.kind == "f":
        values = packed(array, np.float64)
        session.call(lib.hamexp_matrix_set_doubles, matrix, values.ctypes.data)
    elif array.dtype.kind == "c":
        values = packed(array, np.complex128)
        session.call(lib.hamexp_matrix_set_complex_doubles, matrix, values.ctypes.data)
    else:
        for (i, j), number in np.ndenumerate(array):
            try:
                word = spell(number).encode()
            except ValueError as error:
                raise ValueError(f"entry [{i}][{j}]: {error}") from None
            session.call(lib.hamexp_matrix_set_str, matrix, i, j, word)
    return matrix


def new_rational(session: Session) -> Any:
    """A pointer to an mpq_t."""
    rational = ctypes.pointer(_c.Rational())
    lib.gmpq_init(rational)
    session.made.callback(lib.gmpq_clear, rational)
    return rational


def new_tau(session: Session, tau: object) -> Any:
    """It goes through the library's parser, as the one entry of a matrix."""
    matrix = session.new(lib.hamexp_matrix_new_operand, lib.hamexp_matrix_free, 1, 1)
    try:
        word = spell(tau).encode()
    except ValueError as error:
        raise ValueError(f"tau: {error}") from None
    try:
        session.call(lib.hamexp_matrix_set_str, matrix, 0, 0, word)
    except ValueError as error:
        raise session.relocated(error, "tau: ") from None
    if lib.hamexp_matrix_is_complex(matrix):
        raise ValueError("tau must be real; put a complex factor into F")
    rational = new_rational(session)
    session.call(lib.hamexp_matrix_get_q, rational, None, matrix, 0, 0)
    return rational


def tau_as_double(session: Session, tau: object) -> float:
    """It must be one exactly, however it is spelt."""
    rational, back = new_tau(session, tau), new_rational(session)
    value: float = lib.gmpq_get_d(rational)
    if math.isfinite(value):
        lib.gmpq_set_d(back, value)
        if lib.gmpq_equal(rational, back):
            return value
    raise ValueError("tau is not exactly a double; give the float that the code under test had")
