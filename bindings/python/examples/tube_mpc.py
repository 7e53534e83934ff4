"""Tube MPC for a cart that a bounded force disturbs: x[k+1] = A x[k] + B (u[k] + w[k]).

A nominal model z is steered by an optimiser, and the feedback u = v + K (x - z) keeps the cart
within a tube around it. mrep finds the tube, proves it invariant, tightens the constraints and finds a
terminal set. CVXPY takes the sets as constraints.

Usage: python tube_mpc.py [picture.png]. It needs CVXPY, and the picture needs Matplotlib.
"""

import sys

import cvxpy as cp
import numpy as np
from numpy.typing import NDArray

import mrep
from mrep import Polyhedron, Polytope

A, B = np.array([[1.0, 1.0], [0.0, 1.0]]), np.array([[0.5], [1.0]])
K = np.array([[-0.6, -1.2]])
# The cart must stay before a wall and below a speed. Nothing limits it on the other side.
STATES, INPUTS = Polyhedron([[1, 0], [0, 1]], [2, 2]), Polyhedron([[1], [-1]], [1, 1])
L, W = A + B @ K, B @ Polytope.from_box([-0.1], [0.1])
START, HORIZON, STEPS = np.array([-8.0, -1.0]), 12, 15
# The optimiser meets its constraints only to its own accuracy, so they are tightened by this too.
MARGIN = 1e-5


def invariant_tube() -> Polytope:
    tube = mrep.minimal_invariant_set(L, W, error=1e-3)
    # The proof doesn't rely on how the set was made.
    if not L @ tube + W <= tube:
        raise SystemExit("the tube is not invariant")
    return tube


def tightened(allowed: Polyhedron, error: Polytope) -> Polyhedron:
    margin = np.full(error.dim, MARGIN)
    rest = allowed.minkowski_difference(error + Polytope.from_box(-margin, margin))
    if rest.is_empty():
        raise SystemExit("the tube is too wide for the constraints")
    return rest


def simulate(tube: Polytope) -> tuple[NDArray[np.float64], ...]:
    """The states, the nominal states and the inputs, under disturbances at the corners of W."""
    x = cp.Parameter(2)
    z, v = cp.Variable((HORIZON + 1, 2)), cp.Variable((HORIZON, 1))
    allowed, forces = tightened(STATES, tube), tightened(INPUTS, K @ tube)
    terminal = mrep.maximal_invariant_set(L, allowed & forces.preimage(K))
    constraints = [z[1:] == z[:-1] @ A.T + v @ B.T, *tube.to_cvxpy(x - z[0])]
    for points, region in ((z, allowed), (v, forces), (z[-1:], terminal)):
        rows, limits, _, _ = region.rows()
        constraints.append(points @ rows.T <= limits[None])
    problem = cp.Problem(cp.Minimize((z**2).sum() + 0.1 * (v**2).sum()), constraints)

    states, nominal, inputs = [START], [], []
    for w in np.random.default_rng(0).choice(W.vertices(), STEPS):
        x.value = states[-1]
        problem.solve(solver=cp.CLARABEL)
        if problem.status != cp.OPTIMAL or z.value is None or v.value is None:
            raise SystemExit(f"the optimiser ended with the status {problem.status}")
        nominal.append(z.value[0])
        inputs.append(v.value[0] + K @ (states[-1] - nominal[-1]))
        states.append(A @ states[-1] + B @ inputs[-1] + w)
    return np.array(states), np.array(nominal), np.array(inputs)


def draw(
    path: str, tube: Polytope, states: NDArray[np.float64], nominal: NDArray[np.float64]
) -> None:
    import matplotlib.pyplot as plt

    view = Polytope.from_box([-10, -2], [3, 3])
    (view & STATES).plot(color="grey", fill=False, label="allowed states")
    for k, center in enumerate(nominal):
        (tube + center).plot(color="C0", label=None if k else "tube")
    plt.plot(*states.T, "k.-", label="cart")
    plt.xlabel("position")
    plt.ylabel("velocity")
    plt.legend()
    plt.savefig(path)


def main() -> None:
    tube = invariant_tube()
    print(f"the tube has {tube.basis_count} basis vectors, and is proved invariant")
    states, nominal, inputs = simulate(tube)
    kept = STATES.contains(states).all() and INPUTS.contains(inputs).all()
    print(f"the constraints {'held' if kept else 'FAILED'} for {STEPS} steps")
    print(
        f"the largest velocity was {states[:, 1].max():.4f} of 2, and input {abs(inputs).max():.4f} of 1"
    )
    print(f"the cart ends {tube.distance(states[-1]):.4f} from the tube around the origin")
    if len(sys.argv) > 1:
        draw(sys.argv[1], tube, states, nominal)


if __name__ == "__main__":
    main()
