"""What needs an optional package: pictures with Matplotlib, and constraints for CVXPY."""

from importlib import import_module
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._boundary import Boundary
from ._export import Exports
from ._operations import Operations
from ._questions import Questions

# Matplotlib's short names, which would clash with the long ones among the defaults.
ALIASES = {
    "fc": "facecolor",
    "facecolors": "facecolor",
    "ec": "edgecolor",
    "edgecolors": "edgecolor",
}
FILL = 0.3


def optional(module: str, user: str) -> Any:
    try:
        return import_module(module)
    except ImportError as error:
        package = module.partition(".")[0]
        raise ImportError(f"{user} needs {package}, which could not be imported") from error


def axes_for(dim: int) -> Any:
    """The current axes, or new ones in a figure that has none."""
    figure = optional("matplotlib.pyplot", "plot").gcf()
    if figure.axes:
        return figure.gca()
    return figure.add_subplot(projection="3d" if dim == 3 else None)


def colored(style: dict[str, Any], axes: Any) -> dict[str, Any]:
    """The style with an outline and a lighter fill of one colour, unless it says otherwise."""
    style = {ALIASES.get(name, name): value for name, value in style.items()}
    color = style.pop("color", None)
    if color is None:
        color = f"C{len(axes.patches) + len(axes.collections)}"
    fill = optional("matplotlib.colors", "plot").to_rgba(color, FILL)
    return {"edgecolor": color, "facecolor": fill, **style}


class Extras(Operations, Questions, Boundary, Exports):
    __slots__ = ()

    def plot(
        self, coordinates: ArrayLike | slice | None = None, *, ax: Any = None, **style: Any
    ) -> Any:
        """Draws the projection on two or three coordinates with Matplotlib, and returns the artist.

        By default these are all of a set in two or three dimensions, and else the first two. `ax`
        is the current axes by default, and must be three-dimensional for three coordinates.
        `color` sets the outline and a lighter fill. Other keywords go to Matplotlib's `Polygon` or
        `Poly3DCollection`. A projection that is one point is drawn as a marker.

        >>> patch = Polytope.from_box([0, 0, 0], [1, 2, 3]).plot([0, 2], color="red", label="box")
        >>> patch.get_xy().max(axis=0)
        array([1., 3.])
        """
        if coordinates is None:
            coordinates = slice(2 if self.dim > 3 else None)
        shadow = self.project(coordinates)
        if shadow.dim not in (2, 3):
            raise ValueError(f"plot draws two or three coordinates, not {shadow.dim}")
        axes = axes_for(shadow.dim) if ax is None else ax
        if (axes.name == "3d") != (shadow.dim == 3):
            kind = "with" if shadow.dim == 3 else "without"
            raise ValueError(f'{shadow.dim} coordinates need axes {kind} projection="3d"')
        style, outlines = colored(style, axes), shadow._outlines()
        if len(outlines[0]) == 1:
            style["facecolor"] = style["edgecolor"]
            style.pop("fill", None)
            return axes.scatter(*outlines[0].T, **style)
        if shadow.dim == 2:
            artist = optional("matplotlib.patches", "plot").Polygon(outlines[0], **style)
            axes.add_patch(artist)
            axes.autoscale_view()
            return artist
        had_data = axes.has_data()
        artist = optional("mpl_toolkits.mplot3d.art3d", "plot").Poly3DCollection(outlines, **style)
        axes.add_collection3d(artist)
        axes.auto_scale_xyz(*np.vstack(outlines).T, had_data=had_data)
        return artist

    def _outlines(self) -> list[Any]:
        """The polygons that show a set of two or three dimensions, each with its corners in order."""
        if self.dim == 2:
            return [self.vertices()]
        vertices, facets = self.faces()
        if len(vertices) <= 3:
            return [vertices]
        if len(facets[0]) > 2:
            return [vertices[facet] for facet in facets if len(facet) > 1]  # A cap has no outline.
        # The corners of a flat set go round its middle, in any coordinates of its plane.
        spokes = vertices - vertices.mean(axis=0)
        plane = np.linalg.svd(spokes, full_matrices=False)[0]
        order = np.argsort(np.arctan2(plane[:, 1], plane[:, 0]))
        return [vertices[order]]

    def to_cvxpy(self, x: Any) -> list[Any]:
        """The CVXPY constraints that hold exactly if the expression `x` lies in the set.

        `x` has the shape (d,), or (n, d) for n points. The constraints are those of `get_lifted`,
        with new variables of their own, so nothing is listed and they suit any dimension.

        >>> import cvxpy as cp
        >>> x = cp.Variable(2)
        >>> triangle = Polytope.from_vertices([[0, 0], [2, 0], [0, 2]])
        >>> problem = cp.Problem(cp.Maximize(x[0] + 3 * x[1]), triangle.to_cvxpy(x))
        >>> round(float(problem.solve()), 5)
        6.0
        """
        cvxpy, sparse = optional("cvxpy", "to_cvxpy"), optional("scipy.sparse", "to_cvxpy")
        if not isinstance(x, cvxpy.Expression):
            raise TypeError(f"x must be an expression of CVXPY, not {type(x).__name__}")
        if len(x.shape) not in (1, 2) or x.shape[-1] != self.dim:
            wanted = f"({self.dim},) or (n, {self.dim})"
            raise ValueError(f"x has the shape {x.shape}, but needs {wanted}")
        c, G, A, b = self.get_lifted()
        count = x.shape[:-1]
        offset = np.tile(c, (*count, 1))
        if not len(G):
            return [x == offset]
        y = cvxpy.Variable((*count, len(G)))
        constraints = [x == offset + y @ G, y >= 0, y <= 1]
        if len(b):
            matrix = sparse.csr_array(A, shape=(len(b), len(G)))
            constraints.append(y @ matrix.T == np.tile(b, (*count, 1)))
        return constraints
