"""One use of the library: its context, its objects, its errors, and Ctrl-C."""

import ctypes
import os
import queue
import threading
import time
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from contextlib import ExitStack, contextmanager
from typing import Any, TypeVar

from . import _c
from ._c import lib, libc

T = TypeVar("T")

# In seconds.  The first is how soon a signal that another thread received is seen.  The second is
# how long Ctrl-C waits for a step of FLINT's, which is then left to end by itself.
_POLL = 0.1
_PATIENCE = 0.5

# A flag that a note advises is a keyword argument here.
_BEFORE_FLAG, _AFTER_FLAG = b"", b"=True"


class LimitError(ValueError):
    """The problem is beyond a limit on order, precision, exponent or memory."""


@contextmanager
def plain_arithmetic() -> Iterator[None]:
    """For conversions of numbers: some libraries make the whole process flush subnormals to 0."""
    found = lib.hamexp_arithmetic_reset()
    if not found:
        raise MemoryError
    try:
        yield
    finally:
        lib.hamexp_arithmetic_restore(found)


class Session:
    """The objects that are made through it are freed when `made` is closed."""

    def __init__(self) -> None:
        self.made = ExitStack()
        self.context = lib.hamexp_context_new()
        if not self.context:
            raise MemoryError
        self.errands: queue.SimpleQueue[Callable[[], None] | None] = queue.SimpleQueue()
        self.cancelled = False

    def __del__(self) -> None:
        # Not at the end of the work, since another thread may be about to cancel it.
        lib.hamexp_context_free(self.context)

    def call(self, function: Callable[..., int], *arguments: object) -> None:
        """Adds the context to the arguments, and turns a failure into an exception."""
        status = function(*arguments, self.context)
        if status in (_c.OK, _c.DIFFERENT):
            return
        message = _c.text(lib.hamexp_context_message(self.context))
        if status == _c.LIMIT:
            raise LimitError(message)
        if status == _c.BAD_INPUT:
            raise ValueError(message)
        if status == _c.BAD_OUTPUT:
            raise OSError(message)
        raise RuntimeError(message)

    def relocated(self, error: ValueError, place: str) -> ValueError:
        """The error of the last call, with `place` for the library's name of where it is."""
        return type(error)(place + _c.text(lib.hamexp_context_cause(self.context)))

    def new(self, function: Callable[..., int], free: Callable[..., None],
            *arguments: object) -> ctypes.c_void_p:
        """An object from a function that returns it through its first argument."""
        handle = ctypes.c_void_p()
        self.made.callback(free, handle)
        self.call(function, ctypes.byref(handle), *arguments)
        return handle

    def options(self, settings: dict[str, object]) -> int:
        """True stands for a flag, and None or False for an option that is not given."""
        options: int = lib.hamexp_options_new()
        if not options:
            raise MemoryError
        self.made.callback(lib.hamexp_options_free, options)
        for name, value in settings.items():
            if value is not None and value is not False:
                word = None if value is True else str(value).encode()
                self.call(lib.hamexp_options_set, options, name.encode(), word)
        return options

    def written(self, function: Callable[..., int], *arguments: object) -> str:
        """What a function writes to the stream that is its first argument."""
        start, size = ctypes.c_void_p(), ctypes.c_size_t()
        stream = libc.open_memstream(ctypes.byref(start), ctypes.byref(size))
        if not stream:
            raise MemoryError
        try:
            self.call(function, stream, *arguments)
            return _c.text(ctypes.string_at(start, size.value))
        finally:
            libc.fclose(stream)
            libc.free(start)

    def in_caller(self, errand: Callable[[], None]) -> bool:
        """Has the thread that called `run` do something.  False if that was interrupted."""
        done = threading.Event()

        def report_back() -> None:
            errand()
            done.set()

        self.errands.put(report_back)
        while not done.wait(_POLL):
            if self.cancelled:
                return False
        return True

    def cancel(self) -> None:
        self.cancelled = True
        lib.hamexp_context_cancel(self.context)


def _serve(session: Session) -> None:
    while True:
        try:
            errand = session.errands.get(timeout=_POLL)
        except queue.Empty:
            continue
        if errand is None:
            return
        errand()


def _await_end(thread: threading.Thread, patience: float | None) -> None:
    """Before Python 3.13, `join` returns while the system, which a fork asks, still has it."""
    thread.join(patience)
    deadline = time.monotonic() + _POLL
    while os.path.exists(f"/proc/self/task/{thread.native_id}") and time.monotonic() < deadline:
        os.sched_yield()


def run(work: Callable[[Session], T]) -> T:
    """Does the work in a thread of its own, since Python sees no signal during a call of C."""
    session = Session()
    outcome: Future[Any] = Future()

    def attempt() -> None:
        try:
            with plain_arithmetic(), session.made:
                result = work(session)
            outcome.set_result(result)
        except BaseException as error:
            outcome.set_exception(error)
        finally:
            lib.hamexp_free_cache()
            session.errands.put(None)

    thread = threading.Thread(target=attempt, name="hamexp", daemon=True)
    try:
        thread.start()
        _serve(session)
    except BaseException:
        session.cancel()
        if thread.is_alive():
            _await_end(thread, _PATIENCE)
        raise
    _await_end(thread, None)
    result: T = outcome.result()
    return result


def run_with_warnings(work: Callable[[Session], T]) -> T:
    """As `run`; the library's notes become warnings about the call of the caller."""
    notes: list[str] = []
    handler = _c.NoteHandler(lambda note, _: notes.append(_c.text(note)))

    def listen_and_work(session: Session) -> T:
        lib.hamexp_context_set_note_handler(session.context, handler, None)
        lib.hamexp_context_set_flag_spelling(session.context, _BEFORE_FLAG, _AFTER_FLAG)
        return work(session)

    result = run(listen_and_work)
    for note in notes:
        warnings.warn(note, stacklevel=3)
    return result


def run_briefly(work: Callable[[Session], T]) -> T:
    """For work that is too short to repay a thread."""
    session = Session()
    try:
        return work(session)
    finally:
        session.made.close()
        if threading.current_thread() is not threading.main_thread():
            lib.hamexp_free_cache()  # it would be lost when the thread ends
