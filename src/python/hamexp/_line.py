"""The transfer matrices of a beam line."""

import csv
import ctypes
import io
import os
from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from . import _c, _input
from ._c import lib
from ._digits import Floats, bits_for
from ._input import Array
from ._session import Session, plain_arithmetic, run_with_warnings

MAP_SHAPE = (6, 6)

# csv.DictReader leaves it in the first key of a spreadsheet's file.
_BYTE_ORDER_MARK = "\ufeff"

Lattice = str | bytes | os.PathLike[str] | os.PathLike[bytes] | Iterable[Mapping[str, object]]
Element = dict[str, Any]


def _on_one_line(value: object) -> str:
    return "".join(letter if letter.isprintable() else "?" for letter in str(value))


def _cell(column: str, value: object) -> str:
    if value is None:
        return ""
    if column == "NAME":
        return _on_one_line(value)  # it serves only in messages
    try:
        return _input.spell(value)
    except ValueError:
        # The library refuses it, unless it ignores the column; or doubts it, and finds only zeros.
        return f"<{type(value).__name__} {_on_one_line(value)}>"


def _cells(element: object, number: int) -> dict[str, str]:
    if not isinstance(element, Mapping):
        raise ValueError(f"element {number} is a {type(element).__name__}, not a dict")
    cells = {}
    for key, value in element.items():
        column = _on_one_line(str(key).removeprefix(_BYTE_ORDER_MARK).strip()).upper()
        if column in cells:
            raise ValueError(f"element {number} has two keys for the column {column}")
        cells[column] = _cell(column, value)
    return cells


@plain_arithmetic()
def _as_csv(elements: object) -> bytes:
    if isinstance(elements, Mapping) or not isinstance(elements, Iterable):
        raise ValueError(f"a lattice is a path or a list of dicts, not a {type(elements).__name__}")
    rows = [_cells(element, number) for number, element in enumerate(elements, 1)]
    for number, row in enumerate(rows, 1):
        if not row.get("KEYWORD", "").strip():
            raise ValueError(f"element {number} has no keyword")
    if not rows:
        raise ValueError("the lattice has no elements")
    columns = dict.fromkeys(["KEYWORD", "NAME", *(column for row in rows for column in row)])
    text = io.StringIO()
    writer = csv.DictWriter(text, columns, quoting=csv.QUOTE_ALL, lineterminator="\n")
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue().encode("utf-8", "replace")


def _read(session: Session, source: str | bytes, options: int) -> ctypes.c_void_p:
    """From a path, or from the bytes of a table."""
    if isinstance(source, bytes):
        return session.new(lib.hamexp_lattice_parse, lib.hamexp_lattice_free, source, len(source),
                           b"the lattice", options)
    if "\0" in source:
        raise ValueError(f"{source!r} is not a path")
    path = "./-" if source == "-" else source  # which the library takes for standard input
    return session.new(lib.hamexp_lattice_read, lib.hamexp_lattice_free, os.fsencode(path), options)


def evaluate_line(session: Session, subject: ctypes.c_void_p, bits: int | None) -> Array:
    """A row of values for each place."""
    solver = session.new(lib.hamexp_solver_open, lib.hamexp_solver_free, subject)
    places = np.arange(lib.hamexp_subject_places(subject), dtype=np.float64)
    count = lib.hamexp_subject_shape(_c.Shape(), subject)
    values = np.empty((len(places), count), np.float64 if bits is None else object)
    if bits is None:
        session.call(lib.hamexp_eval_doubles, values.ctypes.data, solver, places.ctypes.data,
                     len(places), _c.NEAREST)
        return values
    floats, exact = Floats(count, bits), _input.new_rational(session)
    for row, place in zip(values, places):
        lib.gmpq_set_d(exact, place)
        session.call(lib.hamexp_eval_fr, floats.values, None, solver, exact, _c.NEAREST)
        row[:] = floats.numbers(is_complex=False)
    return values


def word(value: object) -> str | None:
    """The value of an option, which is never taken for a flag."""
    if value is not None and "\0" in str(value):
        raise ValueError(f"{value!r} has a NUL in it")
    return None if value is None else str(value)


def listed(words: str | Iterable[str] | None) -> str | None:
    return word(words if words is None or isinstance(words, str) else ",".join(words))


class Line:
    """A lattice, with the options of the program by which it is read."""

    def __init__(self, lattice: Lattice, gamma: object, pc: object, coordinates: str,
                 derivative: str | None, of: str | None,
                 as_drift: str | Iterable[str] | None) -> None:
        self.source: str | bytes
        if isinstance(lattice, (str, bytes, os.PathLike)):
            self.source = os.fsdecode(lattice)
        else:
            self.source = _as_csv(lattice)
        self.particle = {"gamma": gamma, "pc": pc}
        self.coordinates = word(coordinates) or "madx"
        self.settings: dict[str, object] = {"derivative": word(derivative), "of": word(of),
                                            "as-drift": listed(as_drift)}

    def new_subject(self, session: Session, function: bytes) -> ctypes.c_void_p:
        particle = {name: _input.spell(value) for name, value in self.particle.items()
                    if value is not None}
        handle = _read(session, self.source, session.options({**particle, **self.settings}))
        subject = session.new(lib.hamexp_subject_new_lattice, lib.hamexp_subject_free,
                              lib.hamexp_function_find(function), handle)
        session.call(lib.hamexp_subject_set_coordinates, subject, self.coordinates.encode())
        return subject


def element_of(subject: object) -> tuple[Element, float]:
    """A new dict of the one element that a subject has, and gamma."""
    lattice = lib.hamexp_subject_lattice(subject)
    element: Element = {"keyword": _c.text(lib.hamexp_lattice_keyword(lattice, 0)).lower()}
    value = ctypes.c_double()
    while name := lib.hamexp_lattice_parameter(ctypes.byref(value), lattice, 0, len(element) - 1):
        element[_c.text(name).lower()] = value.value
    return element, lib.hamexp_lattice_gamma(lattice)


def line(lattice: Lattice, *, gamma: object = None, pc: object = None, each: bool = False,
         end: bool = False, digits: int | None = None, coordinates: str = "madx",
         derivative: str | None = None, of: str | None = None,
         as_drift: str | Iterable[str] | None = None) -> Array:
    """The matrix from the start of a beam line to the exit of each element: (K, 6, 6).

    The lattice is the path of a TFS or CSV file, or a list of dicts with its columns as keys.
    `gamma` and `pc` (in GeV) take the place of the file's.  `each` gives each element's own matrix,
    and `end` only that of the whole line: (6, 6).  Numbers and `digits` are as for `expm`.

    `coordinates` names the code whose fifth and sixth coordinates are wanted.  `derivative` gives
    the derivatives by an amount that is added to that column: in every element that has it, or in
    those that `of` names.  The keywords in `as_drift` are taken for drifts.
    """
    if each and end:
        raise ValueError("give each or end, not both")
    bits = None if digits is None else bits_for(digits)
    function = b"line-each" if each else b"line"
    if end:
        function = b"line-end"
    given = Line(lattice, gamma, pc, coordinates, derivative, of, as_drift)

    def work(session: Session) -> Array:
        matrices = evaluate_line(session, given.new_subject(session, function), bits)
        return matrices.reshape(MAP_SHAPE if end else (-1, *MAP_SHAPE))

    return run_with_warnings(work)
