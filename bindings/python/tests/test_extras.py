"""Pictures and CVXPY constraints, and that the package needs neither."""

import sys

import cvxpy as cp
import matplotlib.pyplot as plt
import numpy as np
import pytest
from matplotlib.colors import to_rgba
from scipy.spatial import ConvexHull

from mrep import Polytope
from references import centered, close, extreme, maximum, rows_of, same_rows, sums

hull, box = Polytope.from_vertices, Polytope.from_box


def area(outline):
    """The shoelace formula, which gives less for corners that are out of order."""
    spatial = np.c_[outline, np.zeros((len(outline), 3 - outline.shape[1]))]
    return np.linalg.norm(np.cross(spatial, np.roll(spatial, -1, 0)).sum(0)) / 2


@pytest.fixture
def drawn(monkeypatch):
    """The polygons that each Poly3DCollection gets, which it has no public way to give back."""
    from mpl_toolkits.mplot3d.art3d import Poly3DCollection

    polygons, original = [], Poly3DCollection.set_verts

    def set_verts(self, verts, *arguments, **keywords):
        polygons.extend(verts)
        original(self, verts, *arguments, **keywords)

    monkeypatch.setattr(Poly3DCollection, "set_verts", set_verts)
    return polygons


@pytest.mark.parametrize(("coordinates", "columns"), [(None, [0, 1]), ([3, 1], [3, 1])])
def test_a_plane_picture_is_the_projection_and_is_in_view(rng, coordinates, columns):
    points = 5 * centered(rng, 12, 4) + 20
    patch, shadow = hull(points).plot(coordinates), points[:, columns]
    same_rows(patch.get_xy(), extreme(shadow))
    close(area(patch.get_xy()), ConvexHull(shadow).volume)
    low, high = np.transpose([patch.axes.get_xlim(), patch.axes.get_ylim()])
    assert ((low <= shadow) & (shadow <= high)).all()


def test_a_solid_picture_covers_the_surface_and_keeps_earlier_sets_in_view(rng, drawn):
    first, second = centered(rng, 5) + 20, centered(rng, 5)
    axes, points = (hull(first) + hull(second)).plot().axes, sums(first, second)
    close(sum(map(area, drawn)), ConvexHull(points).area)
    assert box([0, 0, 0], [1, 1, 1]).plot().axes is axes
    low, high = np.transpose([axes.get_xlim(), axes.get_ylim(), axes.get_zlim()])
    assert (low <= 0).all() and (points <= high).all()
    axes.figure.canvas.draw()


def test_a_flat_set_in_space_is_one_polygon(rng, drawn):
    points, frame = centered(rng, 30, 2), np.linalg.qr(rng.standard_normal((3, 2)))[0]
    (frame @ hull(points)).plot()
    (outline,) = drawn
    close(area(outline), ConvexHull(points).volume)


@pytest.mark.parametrize("dim", [2, 3])
@pytest.mark.parametrize("count", [1, 2])
def test_points_and_segments_can_be_seen(dim, count):
    artist = hull(np.eye(count, dim)).plot(color="red")
    artist.axes.set_axis_off()
    artist.figure.canvas.draw()
    pixels = np.asarray(artist.figure.canvas.buffer_rgba()).astype(int)
    assert (pixels[..., 0] - pixels[..., 1] > 100).any()


def test_sets_take_colours_in_turn_and_styles_reach_matplotlib():
    _, (left, right) = plt.subplots(1, 2)
    P = box([0, 0], [1, 1])
    first, second, third = P.plot(ax=left), P.plot(ax=left), P.plot(fc="red", lw=4, label="mine")
    assert (first.get_edgecolor(), second.get_edgecolor()) == (to_rgba("C0"), to_rgba("C1"))
    assert (third.axes, third.get_facecolor(), third.get_linewidth()) == (right, to_rgba("red"), 4)
    assert right.get_legend_handles_labels()[1] == ["mine"]


def test_what_cannot_be_drawn_is_a_value_error():
    P = box(np.zeros(4), np.ones(4))
    with pytest.raises(ValueError, match="two or three coordinates, not 4"):
        P.plot([0, 1, 2, 3])
    with pytest.raises(ValueError, match='need axes with projection="3d"'):
        P.plot([0, 1, 2], ax=plt.gca())


def test_the_constraints_of_a_cut_hull_of_sums_have_its_support(rng):
    first, second, third = centered(rng), centered(rng, 4), 2 * centered(rng, 4)
    normal, directions = rng.standard_normal(3), rng.standard_normal((3, 3))
    P = (hull(first) + hull(second)).convex_hull(hull(third)).cut(normal, 0.2) + [1, 2, 3]
    A, b = rows_of(np.r_[sums(first, second), third])
    rows = np.r_[A, [normal]], np.r_[b, 0.2]
    expected = [maximum(each, *rows) + each @ [1, 2, 3] for each in directions]
    x, many = cp.Variable(3), cp.Variable((3, 3))
    close(cp.Problem(cp.Maximize(directions[0] @ x), P.to_cvxpy(x)).solve(), expected[0], 1e-6)
    cp.Problem(cp.Maximize(cp.trace(directions @ many.T)), P.to_cvxpy(many)).solve()
    close((directions * many.value).sum(1), expected, 1e-6)


@pytest.mark.parametrize(("upper", "expected"), [([1, 2], [1, 2]), ([3, 9], [3, 5])])
def test_a_quadratic_program_projects_on_a_point_and_on_a_box(upper, expected):
    x = cp.Variable(2)
    cp.Problem(cp.Minimize(cp.sum_squares(2 * x - 5)), box([1, 2], upper).to_cvxpy(2 * x)).solve(
        solver=cp.CLARABEL
    )
    close(2 * x.value, expected, 1e-6)


def test_to_cvxpy_refuses_what_cvxpy_would_broadcast():
    P = box([0, 0], [1, 1])
    for shape in ((), (1,), (2, 1), (3,)):
        with pytest.raises(ValueError, match=r"but needs \(2,\) or \(n, 2\)"):
            P.to_cvxpy(cp.Variable(shape))
    with pytest.raises(TypeError, match="not ndarray"):
        P.to_cvxpy(np.zeros(2))


@pytest.mark.parametrize(
    ("module", "use"),
    [
        ("matplotlib.pyplot", lambda P: P.plot()),
        ("cvxpy", lambda P: P.to_cvxpy(None)),
        ("tqdm.auto", lambda P: P.volume(progress=True)),
    ],
)
def test_a_missing_extra_is_named(monkeypatch, module, use):
    with monkeypatch.context() as patch:
        patch.setitem(sys.modules, module, None)
        with pytest.raises(ImportError, match=f"needs {module.partition('.')[0]}"):
            use(box([0, 0], [1, 1]))


def test_importing_mrep_imports_no_extra(python):
    code = "import mrep, sys; print({'scipy', 'matplotlib', 'cvxpy', 'tqdm'} & set(sys.modules))"
    assert python("-c", code).stdout == "set()\n"
