"""The reference dataset."""

import os
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np

from . import _c, _location
from ._c import lib
from ._input import Array
from ._line import Element, element_of, line
from ._problem import Function, is_complex
from ._session import Session, run
from ._values import evaluate


@dataclass(frozen=True, eq=False, repr=False)
class Case:
    """A matrix and some values of tau, all exactly float64 or complex128; or an element."""

    name: str
    family: str
    F: Array
    taus: Array
    operand: Array | None = None  # for phi none, as it is the identity
    kind: str = "expm"
    index: int = 1
    element: Element | None = None  # of a beam line, as `hunt` gives one; F and taus are then empty
    gamma: float | None = None

    @cached_property
    def expected(self) -> Array:
        """The value for each tau, correctly rounded: for exp(F tau), (K, N, N)."""
        if self.element is not None:
            return line([self.element], gamma=self.gamma, end=True)
        return evaluate(Function(self.kind, self.index), self.F, self.operand, self.taus)

    @property
    def __name__(self) -> str:
        """pytest takes this for the id of a parameter."""
        return self.name

    def __repr__(self) -> str:
        return self.name


def _array(session: Session, handle: int, as_complex: bool) -> Array:
    shape = lib.hamexp_matrix_order(handle), lib.hamexp_matrix_columns(handle)
    array = np.empty(shape, np.complex128)
    session.call(lib.hamexp_matrix_get_complex_doubles, array.ctypes.data, handle)
    return array if as_complex else array.real.copy()


def _read(session: Session, path: Path, function: Function,
          as_complex: bool) -> tuple[Array, Array, Array | None] | None:
    """The matrix, the tau and the operand; or None for a table of something else."""
    with session.made:
        table = session.new(lib.hamexp_table_open, lib.hamexp_table_free, os.fsencode(path))
        subject = lib.hamexp_table_subject(table)
        if (lib.hamexp_subject_function(subject) != function.handle
                or lib.hamexp_subject_index(subject) not in (-1, function.index)
                or is_complex(subject) != as_complex):
            return None
        taus = np.empty(lib.hamexp_table_tau_count(table))
        session.call(lib.hamexp_table_get_taus, taus.ctypes.data, table)
        operand = None
        if function.has(_c.TRAIT_TESTED_OPERAND):
            operand = _array(session, lib.hamexp_subject_operand(subject), as_complex)
            operand = operand[:, 0] if function.name == "state" else operand
        matrix = _array(session, lib.hamexp_subject_matrix(subject), as_complex)
    return matrix, taus, operand


def _entries(command: str) -> Iterator[tuple[str, str, Path, list[str]]]:
    """The name, the family, the table and the words of the manifest's lines for a command."""
    folder = Path(__file__).parent / _location.DATASET
    for entry in (folder / "MANIFEST").read_text("utf-8").splitlines():
        words = entry.split()
        if not entry.startswith("#") and words[1:2] == [command]:
            tags = dict(word.split("=", 1) for word in words if "=" in word)
            yield words[0], tags["family"], folder / f"{words[0]}.txt", words


def _elements(session: Session) -> list[Case]:
    """With the names that `suite` gives them."""
    found = []
    for name, family, path, words in _entries("line"):
        if "--each" not in words:
            continue
        lattice = lib.hamexp_subject_lattice(session.new(
            lib.hamexp_subject_of_table, lib.hamexp_subject_free, os.fsencode(path)))
        count = lib.hamexp_lattice_count(lattice)
        for index in range(count):
            element, gamma = element_of(session.new(
                lib.hamexp_subject_of_element, lib.hamexp_subject_free, lattice, index, None))
            found.append(Case(f"{name}-{index + 1:0{len(str(count))}}", family, np.empty((0, 0)),
                              np.empty(0), kind="line", element=element, gamma=gamma))
    return found


def cases(kind: str = "expm", complex: bool = False, index: int = 1) -> list[Case]:
    """The dataset's cases of one function, in the order of its manifest; new ones at each call.

    For "line" they are the golden elements of beam lines.
    """
    if kind == "line":
        if complex or index != 1:
            raise ValueError("an element is not complex, and has no index")
        return run(_elements)
    function = Function(kind, index)

    def work(session: Session) -> list[Case]:
        found = []
        for name, family, path, _ in _entries("expm" if kind == "state" else kind):
            numbers = _read(session, path, function, bool(complex))
            if numbers:
                found.append(Case(name, family, *numbers, kind, function.index))
        return found

    return run(work)
