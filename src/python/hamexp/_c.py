"""The declarations of <hamexp.h> that the package uses, for ctypes."""

import ctypes
from ctypes import (CFUNCTYPE, POINTER, Structure, c_char_p, c_double, c_int, c_int64, c_long,
                    c_size_t, c_void_p)
from pathlib import Path
from typing import Any

from . import _location

OK, DIFFERENT, BAD_INPUT, LIMIT, BAD_OUTPUT, MISUSE, CANCELLED = range(7)
PASSED, FAILED, UNDECIDED = range(3)
MAX_ULP, MAX_ERROR, SYMPLECTIC_DEFECT, CONDITION, WORST_TAU, WORST_ERROR = range(6)
NEAREST = 0
INPUT_MATRIX, INPUT_TAUS, INPUT_OPERAND = range(3)
TRAIT_OPERAND, TRAIT_INDEX, TRAIT_TESTED_OPERAND, TRAIT_GRID = range(4)
MAX_DIGITS = 1_000_000


class Integer(Structure):
    """GMP's mpz_t."""

    _fields_ = [("allocated", c_int), ("size", c_int), ("limbs", c_void_p)]


class Rational(Structure):
    """GMP's mpq_t."""

    _fields_ = [("numerator", Integer), ("denominator", Integer)]


class Float(Structure):
    """MPFR's mpfr_t."""

    _fields_ = [("precision", c_long), ("sign", c_int), ("exponent", c_long), ("limbs", c_void_p)]


Shape = c_size_t * 2
Answerer = CFUNCTYPE(c_int, POINTER(c_void_p), c_size_t, c_void_p)
NoteHandler = CFUNCTYPE(None, c_char_p, c_void_p)

# A signature is its result, a colon, and its arguments, with a letter for each type.
_TYPES: dict[str, Any] = {"p": c_void_p, "s": c_char_p, "i": c_int, "l": c_long, "z": c_size_t,
                          "d": c_double, "w": c_int64, "D": POINTER(c_double)}
_SIGNATURES = {
    "hamexp_version": "s:",
    "hamexp_free_cache": ":",
    "hamexp_arithmetic_reset": "p:",
    "hamexp_arithmetic_restore": ":p",
    "hamexp_context_new": "p:",
    "hamexp_context_free": ":p",
    "hamexp_context_message": "s:p",
    "hamexp_context_cause": "s:p",
    "hamexp_context_failed_matrix": "w:p",
    "hamexp_context_set_flag_spelling": ":pss",
    "hamexp_context_cancel": ":p",
    "hamexp_context_set_note_handler": ":ppp",
    "hamexp_options_new": "p:",
    "hamexp_options_free": ":p",
    "hamexp_options_set": "i:pssp",
    "hamexp_matrix_new_operand": "i:pzzp",
    "hamexp_matrix_free": ":p",
    "hamexp_matrix_order": "z:p",
    "hamexp_matrix_columns": "z:p",
    "hamexp_matrix_is_complex": "i:p",
    "hamexp_matrix_set_str": "i:pzzsp",
    "hamexp_matrix_set_doubles": "i:ppp",
    "hamexp_matrix_set_complex_doubles": "i:ppp",
    "hamexp_matrix_scale": "i:pppp",
    "hamexp_matrix_get_q": "i:pppzzp",
    "hamexp_matrix_get_complex_doubles": "i:ppp",
    "hamexp_function_find": "p:s",
    "hamexp_function_has": "i:pi",
    "hamexp_subject_function": "p:p",
    "hamexp_subject_matrix": "p:p",
    "hamexp_subject_operand": "p:p",
    "hamexp_subject_index": "i:p",
    "hamexp_subject_set_index": "i:pip",
    "hamexp_subject_new": "i:ppppp",
    "hamexp_subject_new_lattice": "i:pppp",
    "hamexp_subject_free": ":p",
    "hamexp_subject_places": "z:p",
    "hamexp_subject_shape": "z:pp",
    "hamexp_solver_open": "i:ppp",
    "hamexp_solver_free": ":p",
    "hamexp_eval_fr": "i:ppppip",
    "hamexp_eval_ieee": "i:ppppiip",
    "hamexp_eval_doubles": "i:pppzip",
    "hamexp_function_stack": "i:ppippzzzpiiip",
    "hamexp_write_analysis": "i:pppp",
    "hamexp_write_map_analysis": "i:pppp",
    "hamexp_lattice_read": "i:pspp",
    "hamexp_lattice_parse": "i:pszspp",
    "hamexp_lattice_free": ":p",
    "hamexp_lattice_count": "z:p",
    "hamexp_lattice_keyword": "s:pz",
    "hamexp_lattice_parameter": "s:ppzz",
    "hamexp_lattice_gamma": "d:p",
    "hamexp_subject_lattice": "p:p",
    "hamexp_subject_set_coordinates": "i:psp",
    "hamexp_subject_of_table": "i:psp",
    "hamexp_subject_of_element": "i:ppzpp",
    "hamexp_case_subject": "p:p",
    "hamexp_table_open": "i:psp",
    "hamexp_table_free": ":p",
    "hamexp_table_subject": "p:p",
    "hamexp_table_tau_count": "z:p",
    "hamexp_table_get_taus": "i:ppp",
    "hamexp_subject_check": "i:ppppzpp",
    "hamexp_grade_name": "s:i",
    "hamexp_report_free": ":p",
    "hamexp_report_write": "i:pppp",
    "hamexp_report_outcome": "i:p",
    "hamexp_report_grade": "i:p",
    "hamexp_report_diagnosis": "s:p",
    "hamexp_report_figure": "d:pi",
    "hamexp_function_hunt": "i:pppppp",
    "hamexp_case_input": "D:ppi",
    "hamexp_case_values": "D:p",
    "hamexp_case_fail": ":psi",
    "hamexp_findings_free": ":p",
    "hamexp_findings_case": "p:pz",
    "hamexp_findings_report": "p:pz",
    "hamexp_findings_is_marginal": "i:pz",
    "hamexp_findings_spread": "z:ppz",
    # Of the libraries that hamexp stands on, for the types in its interface.
    "__gmpq_init": ":p",
    "__gmpq_clear": ":p",
    "__gmpq_get_d": "d:p",
    "__gmpq_set_d": ":pd",
    "__gmpq_equal": "i:pp",
    "mpfr_custom_get_size": "z:l",
    "mpfr_custom_init_set": ":pillp",
    "mpfr_custom_get_kind": "i:p",
    "mpfr_get_emin_min": "l:",
    "mpfr_get_emax_max": "l:",
    "mpfr_set_emin": "i:l",
    "mpfr_set_emax": "i:l",
}
_STREAMS = {"open_memstream": "p:pp", "fclose": "i:p", "free": ":p"}


def _declare(library: ctypes.CDLL, signatures: dict[str, str]) -> ctypes.CDLL:
    for name, signature in signatures.items():
        result, arguments = signature.split(":")
        function = library[name]
        function.restype = _TYPES[result] if result else None
        function.argtypes = [_TYPES[letter] for letter in arguments]
        setattr(library, name.removeprefix("__"), function)
    return library


def _load() -> ctypes.CDLL:
    path = Path(__file__).parent / _location.LIBRARY
    try:
        return ctypes.CDLL(str(path))
    except OSError as error:
        raise ImportError(f"hamexp cannot load {path}, which needs GMP, MPFR, MPC and FLINT: "
                          f"{error}") from error


# Each call releases the GIL.
lib = _declare(_load(), _SIGNATURES)
# These are sought in the whole process, where LD_PRELOAD may have replaced malloc and free.
libc = _declare(ctypes.CDLL(None), _STREAMS)


def text(string: bytes) -> str:
    """A string from the library, which may quote users' bytes."""
    return string.decode("utf-8", "replace")
