"""The sets of a system over time, and pictures of them and of a trajectory."""

from __future__ import annotations

import operator
from collections.abc import Sequence
from typing import Any, SupportsIndex, TypeAlias, final

import numpy as np

from ._arguments import Array
from ._extras import axes_for, colored, optional
from ._polytope import Polytope
from ._questions import outlines, support_many
from ._results import Trajectory

Coordinates: TypeAlias = SupportsIndex | Sequence[SupportsIndex]


def chosen(coordinates: Coordinates, dim: int) -> list[int]:
    given = [operator.index(each) for each in np.atleast_1d(np.asarray(coordinates))]
    if len(given) not in (1, 2) or not all(-dim <= each < dim for each in given):
        raise ValueError(f"plot draws one or two of {dim} coordinates, not {given}")
    return [each % dim for each in given]


def draw_trajectory(
    times: Array, values: Array, coordinates: Coordinates, ax: Any, style: dict[str, Any]
) -> Any:
    columns = [values[:, each] for each in chosen(coordinates, values.shape[1])]
    axes = axes_for(2) if ax is None else ax
    return axes.plot(*[times, *columns][-2:], **{"marker": "o", "markevery": [-1], **style})[0]


@final
class Tube(tuple[list[Polytope], list[Polytope] | None]):
    """What `LinearSystem.reach` gives. It unpacks as `at, during`.

    >>> tube = mrep.LinearSystem([[-1]]).reach(Polytope.from_box([1], [2]), 1, 2)
    >>> at, during = tube
    >>> len(at), len(during)
    (3, 2)
    """

    _source: tuple[float, Any, Any]

    def __new__(
        cls,
        at: list[Polytope],
        during: list[Polytope] | None,
        horizon: float,
        system: Any,
        output: Any,
    ) -> Tube:
        made = super().__new__(cls, (at, during))
        made._source = horizon, system, output
        return made

    def __getnewargs__(self) -> tuple[Any, ...]:
        return *self, *self._source

    @property
    def at(self) -> list[Polytope]:
        """A set for each of the `times`.

        >>> mrep.LinearSystem([[2]], discrete=True).reach(Polytope.from_box([0], [1]), 3, 3).at[3].support([1])
        8.0
        """
        return self[0]

    @property
    def during(self) -> list[Polytope] | None:
        """A set for each step from one time to the next, or None if the system is discrete.

        >>> len(mrep.LinearSystem([[-1]]).reach(Polytope.from_box([1], [2]), 1, 10).during)
        10
        """
        return self[1]

    @property
    def times(self) -> Array:
        """The times at which the steps begin and end.

        >>> mrep.LinearSystem([[-1]]).reach(Polytope.from_box([1], [2]), 1, 2).times
        array([0. , 0.5, 1. ])
        """
        return np.linspace(0, self._source[0], len(self.at))

    def plot(
        self,
        coordinates: Coordinates = 0,
        trajectory: Trajectory | None = None,
        *,
        ax: Any = None,
        **style: Any,
    ) -> Any:
        """Draws one coordinate over time, or two against each other, and returns the collection.

        A `trajectory` is drawn on top in red. `color` sets the outline and a lighter fill, and other
        keywords go to Matplotlib's `PolyCollection`. The picture holds the sets.

        >>> tube = mrep.LinearSystem([[-1]]).reach(Polytope.from_box([1], [2]), 1, 10)
        >>> tube.plot().get_paths()[0].vertices.max(axis=0).round(2)
        array([1., 2.])
        """
        sets, indices = self.during or self.at, chosen(coordinates, self.at[0].dim)
        if len(indices) == 2:
            polygons = list(outlines(sets, (indices[0], indices[1])))
        else:
            axis = np.eye(1, sets[0].dim, indices[0])
            ends = support_many(sets, np.vstack([axis, -axis])) * [1, -1]
            times = np.repeat(self.times, 2)[1:-1] if self.during else self.times
            upper, lower = np.repeat(ends, 2 if self.during else 1, axis=0).T
            polygons = [np.column_stack([np.r_[times, times[::-1]], np.r_[upper, lower[::-1]]])]
        axes = axes_for(2) if ax is None else ax
        style = colored(style, axes)
        if len(polygons) > 1 and self.during:
            # Thousands of outlines would hide the fill.
            style = {"linewidth": 0.2, **style}
        artist = optional("matplotlib.collections", "plot").PolyCollection(polygons, **style)
        axes.add_collection(artist)
        axes.autoscale_view()
        if trajectory is not None:
            _, system, output = self._source
            system.plot(trajectory, indices, output, ax=axes, color="tab:red")
        return artist
