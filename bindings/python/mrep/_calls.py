"""Calls into the library: statuses, the tolerance, progress and Ctrl-C.

cffi releases the GIL for each call. Python runs a signal handler only between bytecodes, so a call
on the main thread always has a callback, in which Ctrl-C then raises. Nothing may unwind through
the library, so an exception in a callback cancels the call, and is raised again after it.
"""

import atexit
import ctypes
import os
import threading
import time
from collections.abc import Callable, Generator, Iterator
from contextlib import contextmanager
from threading import get_ident, main_thread
from typing import Any, TypeAlias

import numpy as np

from ._arguments import real
from ._errors import CANCELLED, EMPTY, failure
from ._library import NULL, ffi, lib

Function: TypeAlias = Callable[..., int]
Arguments: TypeAlias = tuple[Any, ...]
Report: TypeAlias = Callable[[int], object]
Progress: TypeAlias = Report | bool | None

# How long the end of the interpreter waits for the calls of other threads to cancel, in seconds.
PATIENCE = 10.0

# What a callback has raised, by the thread that must raise it again.
raised: dict[int, BaseException] = {}
# The calls under way that have a `progress` function.
reporting: set[object] = set()
ending = threading.Event()


def keep(kind: object, exception: BaseException, traceback: Any) -> None:
    raised[get_ident()] = exception.with_traceback(traceback)


def go_on(user: Any, done: int) -> bool:
    if user == NULL:
        return True
    if ending.is_set() and get_ident() != main_thread().ident:
        raise SystemExit
    answer = ffi.from_handle(user)(done)
    return answer is not False and answer is not np.False_


try:
    # A `try` in the function would miss a signal that is handled on the way into it.
    GO_ON = ffi.callback("bool(*)(void *, size_t)", go_on, error=False, onerror=keep)
except MemoryError:
    # cffi's callbacks need memory that is both writable and executable. Those of ctypes don't.
    GO_ON = None


class Received(ctypes.Structure):
    """The callback's two arguments as one, which Unix passes in the same way."""

    _fields_ = (("user", ctypes.c_void_p), ("done", ctypes.c_size_t))


CALLBACK = ctypes.CFUNCTYPE(ctypes.c_bool, Received)


def answers(user: Any) -> Generator[bool, Received, None]:
    """`go_on` for ctypes, which has no `onerror`. A generator is resumed inside its `try`."""
    try:
        received = yield True
        while True:
            received = yield go_on(user, received.done)
    except GeneratorExit:
        return
    except BaseException as exception:  # noqa: BLE001
        keep(None, exception, exception.__traceback__)
    while True:
        yield False


def call(function: Function, *arguments: Any) -> None:
    """Calls a function that takes no options."""
    if status := function(*arguments):
        raise failure(status)


def new_options(tolerance: float | None, user: Any) -> tuple[Any, object]:
    """The options, and what must be kept while they are used.

    `user` is None for no callback, NULL for one that only lets signals in, or a function's handle.
    """
    options, callback, kept = ffi.gc(lib.mrep_options_new(), lib.mrep_options_free), GO_ON, None
    if tolerance is not None:
        call(lib.mrep_options_set_tolerance, options, real("tolerance", tolerance))
    if user is not None:
        if callback is None:
            started = answers(user)
            next(started)
            kept = CALLBACK(started.send)
            callback = ffi.cast("bool(*)(void *, size_t)", ctypes.cast(kept, ctypes.c_void_p).value)
        call(lib.mrep_options_set_progress, options, callback, user)
    return options, kept


# A callback of ctypes serves one call.
INTERRUPTIBLE = None if GO_ON is None else new_options(None, NULL)[0]


def run(
    function: Function,
    inputs: Arguments,
    outputs: Arguments,
    tolerance: float | None,
    progress: Progress,
    may_be_empty: bool = False,
) -> bool:
    """Calls a function that takes options between its inputs and outputs. False means empty."""
    thread = get_ident()
    if raised:
        # A second Ctrl-C can come before the first has been raised again.
        raised.pop(thread, None)
    if progress is None or progress is False:
        on_main = thread == main_thread().ident
        options = INTERRUPTIBLE if on_main else NULL
        if tolerance is not None or options is None:
            options, _kept = new_options(tolerance, NULL if on_main else None)
        status = function(*inputs, options, *outputs)
        if not status and not raised:
            return True
        return conclude(status, may_be_empty, may_cancel=False)
    with reporter(progress) as user:
        options, _kept = new_options(tolerance, user)
        status = function(*inputs, options, *outputs)
        return conclude(status, may_be_empty, may_cancel=True)


def conclude(status: int, may_be_empty: bool, may_cancel: bool) -> bool:
    if get_ident() in raised:
        raise raised.pop(get_ident())
    if status == CANCELLED and not may_cancel:
        # A second Ctrl-C came while the first was being kept.
        raise KeyboardInterrupt
    if status and not (status == EMPTY and may_be_empty):
        raise failure(status)
    return not status


@contextmanager
def reporter(progress: Progress) -> Iterator[Any]:
    """The handle by which the callback finds the `progress` function, or the bar's."""
    if progress is True:
        with progress_bar() as report, reporter(report) as user:
            yield user
        return
    if not callable(progress):
        raise TypeError(f"progress must be a function or a bool, not {type(progress).__name__}")
    user = ffi.new_handle(progress)
    try:
        reporting.add(user)
        if ending.is_set() and get_ident() != main_thread().ident:
            raise SystemExit
        yield user
    finally:
        reporting.discard(user)


@contextmanager
def progress_bar() -> Iterator[Report]:
    try:
        from tqdm.auto import tqdm
    except ImportError as error:
        raise ImportError("progress=True needs tqdm, which is not installed") from error
    # The number of steps is not known ahead, and their pace varies.
    with tqdm(desc="mrep", unit=" steps", miniters=0) as bar:
        yield lambda done: bar.update(done - bar.n) or None


@atexit.register
def end_reports() -> None:
    """Cancels the calls of daemon threads that would call back into a dying interpreter.

    Python ends such a thread by unwinding it, and that would abort the process inside the library.
    """
    ending.set()
    deadline = time.monotonic() + PATIENCE
    while reporting and time.monotonic() < deadline:
        time.sleep(0.005)


def forget_other_threads() -> None:
    raised.clear()
    reporting.clear()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=forget_other_threads)
