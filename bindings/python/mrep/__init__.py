"""Exact polytope arithmetic in tens to hundreds of dimensions.

`Polytope` has the operations, and a `Polyhedron` holds rows that may leave a direction open.
A `LinearSystem` tells whether its trajectories are safe at all times, and if not, how they fail.
A point is a row, any array-like goes in, and NumPy arrays come out.
An empty result is None, bad input is a ValueError, and an answer that mrep can't prove is an
`mrep.Error`.

>>> from mrep import Polytope
>>> triangle = Polytope.from_vertices([[0, 0], [2, 0], [0, 2]])
>>> (triangle + Polytope.from_box([-1, -1], [1, 1])).support([1, 1])
4.0
"""

from ._errors import CancelledError, Error, LimitError, NumericalError, UnboundedError
from ._invariant import maximal_invariant_set, minimal_invariant_set
from ._polyhedron import Polyhedron
from ._polytope import Polytope
from ._questions import outlines, support_many
from ._results import (
    Ball,
    Bounds,
    Chain,
    Faces,
    Halfspaces,
    Lifted,
    Location,
    MRepresentation,
    Nearest,
    Peak,
    SupportPoints,
    Trajectory,
    Verdict,
    Zonotope,
    ZRepresentation,
)
from ._settings import set_memory_limit, set_threads, simd, version
from ._system import LinearSystem
from ._tube import Tube

__version__ = version()
__all__ = [
    "Ball",
    "Bounds",
    "CancelledError",
    "Chain",
    "Error",
    "Faces",
    "Halfspaces",
    "Lifted",
    "LimitError",
    "LinearSystem",
    "Location",
    "MRepresentation",
    "Nearest",
    "NumericalError",
    "Peak",
    "Polyhedron",
    "Polytope",
    "SupportPoints",
    "Trajectory",
    "Tube",
    "UnboundedError",
    "Verdict",
    "ZRepresentation",
    "Zonotope",
    "maximal_invariant_set",
    "minimal_invariant_set",
    "outlines",
    "set_memory_limit",
    "set_threads",
    "simd",
    "support_many",
    "version",
]

# Pickles and tracebacks then hold the public names, which stay when the private files move.
for _name in __all__:
    globals()[_name].__module__ = __name__
