/* The sets for tube MPC, on five masses with 10 states.
 *
 * Under a feedback u = K x, the error between the plant and its nominal model obeys
 * e[k+1] = A e[k] + w[k] with w in W, so it stays in the invariant set F = W + A W + A^2 W + ...
 * The nominal model must then keep to the limits minus F, and end in a terminal set from which the
 * feedback keeps to them for ever. Positions and forces have limits, and the speeds are free. */
#include "check.h"

enum { MASSES = 5, D = 2 * MASSES, ROWS = 4 * MASSES };
static const double DT = 0.1;

int main(void) {
  /* A chain of springs between two walls, with a controller on each mass. Column-major. */
  static double A[D * D], K[MASSES * D], rows[ROWS * D], bounds[ROWS], lower[D], upper[D];
  for (int i = 0; i < MASSES; i++) {
    int v = MASSES + i;
    K[i + MASSES * i] = -1;
    K[i + MASSES * v] = -2;
    A[i + D * i] = A[v + D * v] = 1;
    A[i + D * v] = DT;
    for (int j = 0; j < MASSES; j++) A[v + D * j] = DT * ((abs(i - j) == 1) - 2 * (i == j));
    for (int j = 0; j < D; j++) A[v + D * j] += DT * K[i + MASSES * j];
    /* The disturbance is a force, so it only changes the speeds. */
    lower[v] = -0.1 * DT, upper[v] = 0.1 * DT;
    /* Each mass has |position| <= 1 and |force| <= 2. */
    for (int end = 0; end < 2; end++) {
      int row = 4 * i + end, sign = 1 - 2 * end;
      rows[row + ROWS * i] = sign, bounds[row] = 1, bounds[row + 2] = 2;
      for (int j = 0; j < D; j++) rows[row + 2 + ROWS * j] = sign * K[i + MASSES * j];
    }
  }
  mrep_polytope *w, *tube;
  CHECK(mrep_from_box(D, lower, upper, &w));
  CHECK(mrep_minimal_invariant_set(D, A, w, 1e-3, NULL, &tube));
  printf("invariant set: %zu basis vectors\n", mrep_basis_count(tube));

  /* The proof, which doesn't rely on how the set was made: A F + W lies in F. */
  mrep_polytope *moved, *successor;
  bool invariant;
  CHECK(mrep_linear_map(tube, D, D, A, &moved));
  CHECK(mrep_minkowski_sum(moved, w, &successor));
  CHECK(mrep_is_subset(successor, tube, NULL, &invariant));
  printf("A F + W %s F\n", invariant ? "is proved to lie in" : "LEAVES");

  mrep_polyhedron *limits, *nominal, *kept, *terminal;
  mrep_matrix *parts[4];
  CHECK(mrep_polyhedron_new(ROWS, 0, D, rows, bounds, NULL, NULL, &limits));
  CHECK(mrep_polyhedron_difference(limits, tube, NULL, &nominal));
  CHECK(mrep_polyhedron_rows(nominal, &parts[0], &parts[1], &parts[2], &parts[3]));
  for (int i = 0; i < MASSES; i++) {
    const double *left = mrep_matrix_data(parts[1]) + 4 * i;
    printf("mass %d: position in [%.4f, %.4f], force in [%.4f, %.4f]\n", i + 1, -left[1], left[0],
           -left[3], left[2]);
  }
  CHECK(mrep_maximal_invariant_set(1, D, A, nominal, NULL, 1000, NULL, &kept));
  CHECK(mrep_polyhedron_minimal(kept, NULL, &terminal));
  printf("terminal set: %zu facets\n", mrep_polyhedron_inequality_count(terminal));

  mrep_polytope *sets[] = {w, tube, moved, successor};
  mrep_polyhedron *regions[] = {limits, nominal, kept, terminal};
  for (int i = 0; i < 4; i++) {
    mrep_free(sets[i]);
    mrep_polyhedron_free(regions[i]);
    mrep_matrix_free(parts[i]);
  }
  return invariant ? EXIT_SUCCESS : EXIT_FAILURE;
}
