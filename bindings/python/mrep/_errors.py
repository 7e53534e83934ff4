"""The exceptions, and the one that each status of the library becomes."""

import re

from ._library import lib, text


class UnboundedError(ValueError):
    """The input describes a set that is not bounded, and so is no polytope."""


class Error(RuntimeError):
    """The input was valid, but mrep has no answer. This is never a "no" and never an empty set.

    Raised as it is, it is a fault in mrep itself. Please report it.
    """


class LimitError(Error):
    """The work is above the memory limit, or needs a proof that mrep could not find."""


class NumericalError(Error):
    """An iteration stalled before it had proof of an answer. A larger tolerance may help."""


class CancelledError(Error):
    """The `progress` function returned False."""


EMPTY, CANCELLED = 4, 7
KINDS: dict[int, type[Exception]] = {
    2: ValueError,
    3: ValueError,
    EMPTY: ValueError,
    5: UnboundedError,
    6: LimitError,
    CANCELLED: CancelledError,
    8: NumericalError,
    9: ValueError,
}
# The arguments that have a vector in each row here, and in each column in C.
TRANSPOSED = re.compile(r"(vertices|generators|starts|ends|directions|points|factors|B|G|E)[ \[]")


def failure(status: int) -> Exception:
    """The exception for a call that has just failed on this thread."""
    message = text(lib.mrep_last_error())
    if TRANSPOSED.match(message):
        message = re.sub(r"\[(\d+),(\d+)\]", r"[\2,\1]", message)
        other = {"rows": "columns", "columns": "rows"}
        message = re.sub(r"\b(rows|columns)\b", lambda word: other[word[0]], message)
    return KINDS.get(status, Error)(re.sub(r"^M\b", "matrix", message))
