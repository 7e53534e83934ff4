"""Expected values from definitions, SciPy's Qhull and HiGHS. Nothing here calls mrep."""

from itertools import product

import numpy as np
from scipy.optimize import linprog
from scipy.spatial import ConvexHull, HalfspaceIntersection, KDTree


def close(actual, expected, within=1e-9):
    assert np.shape(actual) == np.shape(expected)
    np.testing.assert_allclose(actual, expected, rtol=0, atol=within)


def same_rows(actual, expected, within=1e-7):
    """Each row of one is a row of the other, in any order."""
    assert KDTree(expected).query(actual)[0].max() < within
    assert KDTree(actual).query(expected)[0].max() < within


def extreme(points):
    return points[ConvexHull(points).vertices]


def sums(first, second):
    return (first[:, None] + second).reshape(-1, first.shape[1])


def corners(count, low=0):
    return np.array(list(product([low, 1.0], repeat=count)))


def rows_of(points):
    """The A and b of the points' hull."""
    equations = ConvexHull(points).equations
    return equations[:, :-1], -equations[:, -1]


def chebyshev(A, b):
    """The centre and the radius of a largest ball within the rows."""
    cost = np.r_[np.zeros(A.shape[1]), -1]
    x = linprog(cost, np.c_[A, np.linalg.norm(A, axis=1)], b, bounds=(None, None)).x
    return x[:-1], x[-1]


def vertices_of(A, b):
    return HalfspaceIntersection(np.c_[A, -b], chebyshev(A, b)[0]).intersections


def maximum(direction, A=None, b=None, Ae=None, be=None, bounds=(None, None)):
    result = linprog(-direction, A, b, Ae, be, bounds=bounds)
    assert result.status == 0
    return -result.fun


def centroid_of(points):
    """The mean of the cones from one inner point to each facet, weighted by their volumes."""
    apex, facets = points.mean(0), points[ConvexHull(points).simplices]
    weights = np.abs(np.linalg.det(facets - apex))
    return weights @ (facets.sum(1) + apex) / weights.sum() / (points.shape[1] + 1)


def centered(rng, count=12, dim=3):
    """Random points around the origin."""
    points = rng.standard_normal((count, dim))
    return points - points.mean(0)
