"""Linear systems and sparse maps, against closed forms and SciPy's exponential."""

import copy
import pickle

import matplotlib.pyplot as plt
import numpy as np
import pytest
from scipy import sparse
from scipy.linalg import expm

import mrep
from mrep import LinearSystem, Polyhedron, Polytope
from references import close

TURN = np.array([[0.0, 1], [-1, 0]])
FORCE, REST = Polytope.from_box([-1], [1]), Polytope.from_vertices([[0, 0]])
SPRING = LinearSystem(TURN, [0, 1], FORCE)


def replayed(start, times, inputs):
    joint, states = np.array([[0, 1, 0], [-1, 0, 1], [0, 0, 0]]), [start]
    for length, held in zip(np.diff(times), inputs, strict=True):
        states.append(expm(length * joint)[:2] @ np.r_[states[-1], held])
    return np.array(states)


def test_the_peak_comes_with_a_trajectory_that_replays():
    lower, upper, trajectory = SPRING.peak(REST, [1, 0], 10 * np.pi)
    assert lower <= upper
    close([lower, upper, replayed(*trajectory)[-1, 0]], [20, 20, 20], 1e-7)
    close(SPRING.simulate(*trajectory), replayed(*trajectory), 1e-10)
    held = LinearSystem(TURN, [[0], [1]], FORCE, constant_inputs=True)
    close(held.peak(REST, [1, 0], (np.pi / 2, np.pi / 2), tolerance=0).upper, 1)


def test_a_verdict_is_true_only_if_safe():
    verdict = SPRING.verify(REST, 2 * np.pi, safe=Polytope.from_box([-5, -5], [5, 5]))
    assert verdict and verdict.is_safe and verdict.trajectory is None
    verdict = SPRING.verify(REST, 2 * np.pi, avoid=Polyhedron(-np.eye(2), [-2, -2]))
    assert not verdict and np.all(replayed(*verdict.trajectory)[-1] >= 2)


def test_a_discrete_system_counts_steps_and_has_nothing_between():
    doubling = LinearSystem(2, inputs=FORCE, discrete=True)
    lower, _, (_, times, inputs) = doubling.peak(FORCE, [1], 3)
    assert (lower, times.tolist(), inputs.tolist()) == (15, [0, 1, 2, 3], [[1]] * 3)
    at, during = doubling.reach(FORCE, 3, 3)
    assert during is None and mrep.support_many(at, [1]).tolist() == [1, 3, 7, 15]


def test_a_system_and_its_results_pickle_and_keep_their_own_copies():
    A = TURN.copy()
    system = LinearSystem(A, sparse.csr_array([[0], [1]]), FORCE)
    A[:] = 0
    tube, peak = system.reach(REST, 3, 4, [1, 0]), SPRING.peak(REST, [1, 0], 3)
    same, other, again = pickle.loads(pickle.dumps((system, tube, peak)))
    assert same.peak(REST, [1, 0], 3).upper == peak.upper == again.upper
    assert other.during[3].support([1]) == tube.during[3].support([1]) and other.times[-1] == 3
    assert copy.deepcopy(system) is system and repr(system) == "<LinearSystem dim=2 input_dim=1>"


@pytest.mark.parametrize(
    "kind", ["csr_array", "csc_matrix", "coo_array", "dia_matrix", "lil_array"]
)
def test_a_sparse_matrix_stays_sparse(kind):
    # Dense, this one would take 320 GB.
    count = 200_000
    matrix, ones = getattr(sparse, kind)(sparse.eye(count, dtype=np.int8)), np.ones(count)
    box = Polytope.from_box(-ones, ones)
    assert (matrix @ box).support(ones) == count
    close(LinearSystem(-matrix).peak(box, ones / count, (1, 2)).lower, np.exp(-1), 1e-11)


@pytest.mark.parametrize("coordinates", [1, (0, -1)])
def test_a_tube_and_a_trajectory_are_drawn_in_one_call(coordinates):
    top, _, worst = SPRING.peak(REST, [1, 0], 5)
    axes = plt.figure().add_subplot()
    artist = SPRING.reach(REST, 5, 50, [[0, 1], [1, 0]]).plot(coordinates, worst, ax=axes)
    assert top <= max(path.vertices[:, 1].max() for path in artist.get_paths()) < top + 0.01
    close(axes.lines[0].get_ydata()[-1], top, 1e-10)
    plt.close()


def broken():
    matrix = sparse.csc_array(np.eye(2))
    matrix.indices[1] = -1
    return matrix


@pytest.mark.parametrize(
    ("call", "kind", "words"),
    [
        (lambda: LinearSystem([[1, 2]]), ValueError, "A has 2 columns"),
        (lambda: LinearSystem(TURN, [0, 1]), ValueError, "no set of inputs"),
        (lambda: LinearSystem(TURN, [0, np.nan], FORCE), ValueError, "B: .*NaN"),
        (lambda: LinearSystem(broken()), ValueError, r"indices\[1\]"),
        (lambda: LinearSystem(sparse.csr_array([[1j]])), ValueError, "real numbers"),
        (lambda: SPRING.peak(REST, [1, 0], (2, 1)), ValueError, "backward"),
        (lambda: SPRING.peak(REST, [1, 0], [1, 2, 3]), ValueError, "horizon"),
        (lambda: SPRING.peak(REST, [1, 0], 1e12), mrep.LimitError, "steps"),
        (
            lambda: SPRING.peak(REST, [1, 0], 1e8, progress=lambda done: done < 9),
            mrep.CancelledError,
            "",
        ),
        (lambda: SPRING.verify(REST, 1), TypeError, "one region"),
        (lambda: SPRING.reach(REST, 1, 2**62), mrep.LimitError, "memory"),
        (lambda: SPRING.reach(REST, 1, 2).plot(2), ValueError, "coordinates"),
        (lambda: SPRING.simulate([0, 0], [0, 1, 2], [[1, 1]]), ValueError, "inputs"),
        (lambda: SPRING.simulate([0, 0], [0, 1]), ValueError, "inputs"),
    ],
)
def test_bad_input_names_its_cause(call, kind, words):
    with pytest.raises(kind, match=words or None):
        call()
