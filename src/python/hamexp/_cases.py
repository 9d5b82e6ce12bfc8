"""The reference dataset."""

import os
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import numpy as np

from . import _location
from ._c import lib
from ._input import Array
from ._session import Session, run
from ._values import expm


@dataclass(frozen=True, eq=False, repr=False)
class Case:
    """A matrix and some values of tau, all exactly float64."""

    name: str
    family: str
    F: Array
    taus: Array

    @cached_property
    def expected(self) -> Array:
        """exp(F tau) for each tau, correctly rounded: (K, N, N)."""
        return expm(self.F, self.taus)

    @property
    def __name__(self) -> str:
        """pytest takes this for the id of a parameter."""
        return self.name

    def __repr__(self) -> str:
        return self.name


def _read(session: Session, path: Path) -> tuple[Array, Array]:
    with session.made:
        table = session.new(lib.hamexp_table_open, lib.hamexp_table_free, os.fsencode(path))
        handle = lib.hamexp_table_matrix(table)
        order = lib.hamexp_matrix_order(handle)
        matrix = np.empty((order, order))
        session.call(lib.hamexp_matrix_get_doubles, matrix.ctypes.data, handle)
        taus = np.empty(lib.hamexp_table_tau_count(table))
        session.call(lib.hamexp_table_get_taus, taus.ctypes.data, table)
    return matrix, taus


def cases() -> list[Case]:
    """The dataset's cases of exp(F tau), in the order of its manifest; new ones at each call."""
    folder = Path(__file__).parent / _location.DATASET

    def work(session: Session) -> list[Case]:
        found = []
        for line in (folder / "MANIFEST").read_text("utf-8").splitlines():
            words = line.split()
            if line.startswith("#") or words[1:2] != ["expm"]:
                continue
            tags = dict(word.split("=", 1) for word in words if "=" in word)
            matrix, taus = _read(session, folder / f"{words[0]}.txt")
            found.append(Case(words[0], tags["family"], matrix, taus))
        return found

    return run(work)
