"""Any array-like goes in, and bad input is an error that names its cause."""

import re
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from scipy import sparse

import mrep
from mrep import Polytope
from references import close

hull, box = Polytope.from_vertices, Polytope.from_box
nan, inf = np.nan, np.inf
P = box([0, 0], [1, 2])
MATRIX = np.array([[1.0, 2], [0, 3], [4, 0]])


def read_only(array):
    array = array.copy()
    array.flags.writeable = False
    return array


def unaligned(array):
    moved = np.frombuffer(bytearray(b"." + array.tobytes()), offset=1).reshape(array.shape)
    assert not moved.flags.aligned
    return moved


FORMS = {
    "list": np.ndarray.tolist,
    "tuple": lambda a: tuple(a.tolist()),
    "fortran": np.asfortranarray,
    "strided": lambda a: np.repeat(a, 2, axis=-1)[..., ::2],
    "reversed": lambda a: a[::-1].copy()[::-1],
    "read-only": read_only,
    "unaligned": unaligned,
    "memoryview": memoryview,
    "fractions": lambda a: np.vectorize(Fraction, otypes=[object])(a),
    "decimals": lambda a: np.vectorize(Decimal, otypes=[object])(a).tolist(),
    "np.matrix": lambda a: np.atleast_2d(a).view(np.matrix),
    "csr_matrix": lambda a: sparse.csr_matrix(np.atleast_2d(a)),
    "csc_array": lambda a: sparse.csc_array(np.atleast_2d(a)),
    "coo_array": sparse.coo_array,
    **{kind: lambda a, kind=kind: a.astype(kind) for kind in ("u1", "i8", "f2", "f4", ">f8", "g")},
}


@pytest.mark.parametrize("form", FORMS.values(), ids=FORMS)
def test_every_kind_of_array_gives_the_same_answers(form):
    matrix, vector = form(MATRIX), form(np.array([3.0, 1]))
    close(hull(matrix).bounds(), [[0, 0], [4, 3]])
    close(P.support(matrix), [5, 6, 4])
    close((matrix @ P).bounds().upper, [5, 6, 4])
    close(P.erode_halfspaces(matrix, form(np.array([9.0, 8, 7]))), [4, 2, 3])
    close(P.cut(matrix, form(np.array([9.0, 3, 2]))).bounds().upper, [0.5, 1])
    close(box([0, 0, 0], [9, 3, 2]).preimage(matrix).bounds().upper, [0.5, 1])
    for moved in (vector + P, P + vector):
        close(moved.bounds().lower, [3, 1])
    close((vector - P).bounds().upper, [3, 1])
    close((P - vector).bounds().lower, [-3, -1])
    assert vector in 4 * P and vector not in P


def test_booleans_columns_broadcasts_and_unmasked_arrays_go_in():
    assert P.support(np.array([True, False])) == 1
    close((P + np.array([[1], [2]])).bounds().lower, [1, 2])
    close(P.support(np.broadcast_to(1.0, (3, 2))), [3, 3, 3])
    assert P.support(np.ma.array([1, 1])) == 3
    assert P.cut([], []) == P and P.cut(np.empty((0, 2)), []) == P


def test_inputs_are_copied_and_results_are_the_callers_own():
    points = MATRIX.copy()
    Q = hull(points)
    points[:] = 0
    for result in (Q.vertices(), *Q.halfspaces(), *Q.get_m(), Q.get_lifted().G):
        assert result.flags.c_contiguous and result.flags.owndata
        result[...] = 7
    close(Q.bounds(), [[0, 0], [4, 3]])


BAD_VALUES = {
    "vertices[2,1] is NaN": lambda: hull([[0, 0], [1, 0], [0, nan]]),
    "generators[0,1] is infinite": lambda: Polytope.from_zonotope([0, 0], [[1, inf]]),
    "directions[2,0] is NaN": lambda: P.support([[0, 0], [1, 0], [nan, 0]]),
    "points[0,1] is NaN": lambda: P.contains([[0, nan]]),
    "matrix[2,1] is NaN": lambda: [[0, 0], [1, 0], [0, nan]] @ P,
    "A[0,1] is NaN": lambda: P.cut([[0, nan]], [1]),
    "A[2,1] is NaN": lambda: P.erode_halfspaces([[0, 0], [1, 0], [0, nan]], [1, 1, 1]),
    "b[1] is NaN": lambda: P.cut(np.eye(2), [inf, nan]),
    "b[0] is infinite": lambda: P.cut([1, 0], -inf),
    "be[0] is infinite": lambda: P.cut(Ae=[1, 0], be=inf),
    "A[0,0] is infinite": lambda: P.cut([inf, 0], inf),
    "matrix[1,2] is NaN": lambda: P.preimage([[1, 0, 0], [0, 1, nan]]),
    "matrix has 3 rows, but needs 2": lambda: P.preimage(MATRIX),
    "matrix has 2 columns, but needs 1": lambda: P.preimage(np.eye(2), box([0], [1])),
    "matrix has the shape (1, 2, 2)": lambda: P.preimage([np.eye(2)]),
    "the second polytope has 1 dimensions": lambda: P.inner_difference(box([0], [1])),
    "h is -2": lambda: P.underapproximate(-2),
    "E[0,1] is 2.0, but must be 0 or 1": lambda: Polytope.from_m([0], [[1]], [[1, 2]]),
    "factors[0,1] is 2.0, outside [0, 1]": lambda: P.evaluate([[0, 2]]),
    "factors has 3 columns, but needs 2": lambda: P.evaluate([[0, 0, 0]]),
    "directions has 3 columns, but needs 2": lambda: P.support(np.ones((2, 3))),
    "directions has 1 columns, but needs 2": lambda: P.ray([0, 0], [[1], [1]]),
    "points has 1 columns, but needs 2": lambda: P.contains([[0], [0]]),
    "matrix has 3 columns, but needs 2": lambda: np.ones((2, 3)) @ P,
    "offset has 1 entries, but needs 2": lambda: P + 1,
    "point has 3 entries, but needs 2": lambda: [1, 2, 3] in P,
    "upper has 1 entries, but needs 2": lambda: box([0, 0], [1]),
    "b has 2 entries, but needs 1": lambda: P.cut([[1, 0]], [1, 2]),
    "b has 1 entries, but needs 3": lambda: P.erode_halfspaces(MATRIX, [1]),
    "be has 2 entries, but needs 1": lambda: P.cut(Ae=[1, 0], be=[1, 2]),
    "Ae has 3 columns, but needs 2": lambda: Polytope.from_constraints([1, 0], 1, [1, 0, 0], 1),
    "generators has 3 columns, but needs 2": lambda: Polytope.from_zonotope([0, 0], MATRIX.T),
    "E has 1 rows, but needs 3": lambda: Polytope.from_m([0, 0], MATRIX, [[1, 1, 1]]),
    "ends has the shape (2, 3)": lambda: Polytope.from_segments(MATRIX, MATRIX.T),
    "origin has 1 entries": lambda: P.ray([0], [1, 0]),
    "other has 3 entries": lambda: P.distance([1, 2, 3]),
    "sets[1] has 1 dimensions": lambda: mrep.support_many([P, box([0], [1])], [1, 1]),
    "A and b must be given together": lambda: P.cut([[1, 0]]),
    "Ae and be must be given together": lambda: P.cut(be=[1]),
    "there are no rows": Polytope.from_constraints,
    "vertices has the shape (2,)": lambda: hull([1, 2]),
    "directions has the shape (1, 1, 2)": lambda: P.support([[[1, 2]]]),
    "directions has the shape ()": lambda: P.support(1),
    "offset has the shape (2, 2)": lambda: P + np.eye(2),
    "point has the shape (2, 2)": lambda: np.eye(2) in P,
    "matrix has the shape ()": lambda: 2 @ P,
    "factor has the shape (2,)": lambda: P.scale([1, 2]),
    "its dtype is complex128": lambda: np.eye(2, dtype=complex) @ P,
    "its dtype is <U1": lambda: P.support(["1", "2"]),
    "its dtype is datetime64": lambda: P + np.zeros(2, "datetime64[s]"),
    "it holds a NoneType": lambda: P.support([1, None]),
    "it holds a str": lambda: P.support(np.array([1, "2"], dtype=object)),
    "it holds a complex128": lambda: P.support(np.array([1, np.complex128(1j)], dtype=object)),
    "too large to convert": lambda: P.support([1, 10**400]),
    "vertices is not an array of real numbers": lambda: hull([[1, 2], [3]]),
    "directions has masked entries": lambda: P.support(np.ma.array([1, 1], mask=[0, 1])),
    "so the box is empty": lambda: box([0, 3], [1, 2]),
    "vertices has no rows, so the set is empty": lambda: hull(np.empty((0, 2))),
    "dimension": lambda: P + box([0], [1]),
    "factor is NaN": lambda: nan * P,
    "overflows": lambda: 1e308 * P * 1e308,
    "the coordinates don't fit 2 dimensions": lambda: P.project([2]),
    "must be of integer (or boolean) type": lambda: P.project([0.5]),
    "coordinates has the shape (1, 2)": lambda: P.project([[0, 1]]),
    "h is -1": lambda: P.reduce(-1),
    "n is 18446744073709551616": lambda: P.sample(2**64),
    "seed is -1": lambda: P.sample(1, -1),
    "size is -1": lambda: mrep.set_memory_limit(-1),
    "the tolerance is 1.0, outside [0, 1)": lambda: P.volume(tolerance=1),
    "tolerance is not an array of real numbers": lambda: P.volume(tolerance="1e-6"),
    "chain": P.get_chain,
    "zonotope": hull(MATRIX).get_zonotope,
    "bytes": lambda: Polytope.deserialize(P.serialize()[:-1]),
}
BAD_TYPES = {
    "from_vertices": lambda: Polytope(MATRIX),
    "other must be a Polytope, not list": lambda: P.convex_hull([1, 2]),
    "not NoneType, which is what an empty result is": lambda: P & None,
    "what an empty result is": lambda: None + P,
    "an empty result": lambda: P.distance(None),
    "sets[1] must be a Polytope": lambda: mrep.support_many([P, None], [1, 1]),
    "domain must be a Polytope, not list": lambda: P.preimage(np.eye(2), [[0, 0], [1, 1]]),
    "other must be a Polytope, not NoneType": lambda: P.inner_difference(None),
    "h must be an integer, not str": lambda: P.underapproximate("4"),
    "P - Q is ambiguous": lambda: P - P,
    "write A @ P": lambda: np.eye(2) * P,
    "* scales a set by a number": lambda: sparse.eye(2) * P,
    "write P <= Q": lambda: 2 * P in P,
    "'<=' not supported": lambda: P <= None,
    "h must be an integer, not float": lambda: P.overapproximate(4.0),
    "progress must be a function or a bool": lambda: P.volume(progress=1),
    "bytes-like": lambda: Polytope.deserialize("text"),
}


@pytest.mark.parametrize("message", BAD_VALUES)
def test_a_bad_value_is_a_value_error_with_its_cause(message):
    with pytest.raises(ValueError, match=re.escape(message)):
        BAD_VALUES[message]()


@pytest.mark.parametrize("message", BAD_TYPES)
def test_a_bad_type_is_a_type_error_with_its_cause(message):
    with pytest.raises(TypeError, match=re.escape(message)):
        BAD_TYPES[message]()


@pytest.mark.parametrize("make", [Polytope.from_halfspaces, Polytope.from_constraints])
def test_an_unbounded_set_is_an_error_and_not_none(make):
    with pytest.raises(mrep.UnboundedError) as caught:
        make([[1, 1]], [1])
    assert isinstance(caught.value, ValueError)
    with pytest.raises(mrep.UnboundedError):
        make([[1], [-1]], [inf, 1])


def test_work_above_the_limit_is_an_error_and_not_an_answer():
    huge = P
    for _ in range(70):
        huge = huge + huge
    assert huge.factor_count == 2**64 - 1 and huge.support([1, 0]) == 2.0**70
    for work in (
        box(np.zeros(60), np.ones(60)).vertices,
        lambda: huge.locate([0, 0]),
        lambda: P.sample(2**62),
    ):
        with pytest.raises(mrep.LimitError):
            work()
    mrep.set_memory_limit(1000)
    try:
        with pytest.raises(mrep.LimitError, match="memory limit of 1000"):
            hull(np.ones((100, 2)))
    finally:
        mrep.set_memory_limit(0)


def test_no_shape_in_any_place_gets_past_the_checks():
    """C trusts each array to have its size, so a call must succeed only if all of them fit."""
    shapes = [(), (0,), (2,), (3,), (0, 2), (2, 0), (2, 2), (3, 2), (2, 3), (2, 2, 2)]
    fits = {
        box: lambda a, b: len(a) < 2 and len(b) < 2 and np.prod(a) == np.prod(b) > 0,
        Polytope.from_zonotope: lambda a, b: (
            a in [(), (2,), (3,)] and (b == (0,) or b[-1:] == a != ())
        ),
        P.ray: lambda a, b: a == (2,) and b[-1:] == (2,),
        P.erode_halfspaces: lambda a, b: (
            len(b) < 2 and {(0,): 0, (2,): 1}.get(a, a[0] if a[1:] == (2,) else -1) == np.prod(b)
        ),
    }
    for function, fit in fits.items():
        for a in shapes:
            for b in shapes:
                try:
                    function(np.zeros(a), np.ones(b))
                    taken = True
                except ValueError:
                    taken = False
                assert taken == (fit(a, b) and len(b) < 3), (function, a, b)


def test_a_missing_library_is_an_import_error_that_says_what_to_do(python, tmp_path):
    done = python("-c", "import mrep", MREP_LIBRARY=str(tmp_path / "none.so"))
    assert "ImportError" in done.stderr and "cargo build --release" in done.stderr
