"""The version, and the settings of the whole process."""

from typing import SupportsIndex

from ._arguments import natural
from ._calls import call
from ._library import lib, text


def version() -> str:
    """The version of the library, as "major.minor.patch".

    >>> mrep.version() == mrep.__version__
    True
    """
    return text(lib.mrep_version())


def simd() -> str:
    """The instruction set in use. The environment variable MREP_SIMD, read once, caps it.

    >>> mrep.simd() in ("avx512", "avx2", "neon", "portable")
    True
    """
    return text(lib.mrep_simd())


def set_threads(n: SupportsIndex) -> None:
    """Sets the most threads that one call uses. Results are the same for any setting.

    >>> mrep.set_threads(0)  # All cores, which is the default.
    """
    call(lib.mrep_set_threads, natural("n", n))


def set_memory_limit(size: SupportsIndex) -> None:
    """Sets the most bytes that an array, the result or the work space of one call may take.

    A call that needs more raises `LimitError`.

    >>> mrep.set_memory_limit(0)  # 4 GiB, which is the default.
    """
    call(lib.mrep_set_memory_limit, natural("size", size))
