/* Constraint tightening for tube MPC, on five masses with 10 states.
 *
 * Under a feedback u = K x, the error between the plant and its nominal model obeys
 * e[k+1] = A e[k] + w[k] with w in W, so it stays in the invariant set F = W + A W + A^2 W + ...
 * The nominal model must then keep to the state constraints minus F, and the input's minus K F.
 *
 * The infinite sum is enclosed as by Rakovic, Kerrigan, Kouramas and Mayne: if A^s W lies in
 * alpha W, then (W + ... + A^(s-1) W) / (1 - alpha) is invariant and holds F. */
#include "check.h"

enum { MASSES = 5, D = 2 * MASSES };
static const double DT = 0.1, ALPHA = 0.01;

int main(void) {
  /* A chain of springs between two walls, with a controller on each mass. Column-major. */
  static double A[D * D], K[MASSES * D], corners[D + 1][D];
  for (int i = 0; i < MASSES; i++) {
    int v = MASSES + i;
    K[i + MASSES * i] = -1;
    K[i + MASSES * v] = -2;
    A[i + D * i] = A[v + D * v] = 1;
    A[i + D * v] = DT;
    for (int j = 0; j < MASSES; j++) A[v + D * j] = DT * ((abs(i - j) == 1) - 2 * (i == j));
    for (int j = 0; j < D; j++) A[v + D * j] += DT * K[i + MASSES * j];
  }
  /* The disturbance is a simplex around the origin. */
  for (int i = 0; i < D; i++) corners[i][i] = 0.01, corners[D][i] = -0.002;
  mrep_polytope *w, *shrunk, *term, *sum, *next, *tube, *effort;
  CHECK(mrep_from_vertices(D, D + 1, corners[0], &w));
  CHECK(mrep_scale(w, ALPHA, &shrunk));

  CHECK(mrep_clone(w, &sum));
  CHECK(mrep_linear_map(w, D, D, A, &term));
  int terms = 1;
  for (;; terms++) {
    bool small;
    CHECK(mrep_is_subset(term, shrunk, NULL, &small));
    if (small) break;
    CHECK(mrep_minkowski_sum(sum, term, &next));
    mrep_free(sum);
    sum = next;
    CHECK(mrep_linear_map(term, D, D, A, &next));
    mrep_free(term);
    term = next;
  }
  CHECK(mrep_scale(sum, 1 / (1 - ALPHA), &tube));
  CHECK(mrep_linear_map(tube, MASSES, D, K, &effort));
  printf("invariant set: %d terms, %zu basis vectors\n", terms, mrep_basis_count(tube));

  /* The proof, which doesn't rely on how the set was made: A F + W lies in F. */
  mrep_polytope *moved, *successor;
  bool invariant;
  CHECK(mrep_linear_map(tube, D, D, A, &moved));
  CHECK(mrep_minkowski_sum(moved, w, &successor));
  CHECK(mrep_is_subset(successor, tube, NULL, &invariant));
  printf("A F + W %s F\n", invariant ? "is proved to lie in" : "LEAVES");

  /* Each mass has |position| <= 1 and |force| <= 2. */
  for (int i = 0; i < MASSES; i++) {
    double rows[2 * D] = {0}, position[2] = {1, 1}, force[2] = {2, 2};
    rows[2 * i] = 1, rows[2 * i + 1] = -1;
    CHECK(mrep_erode_halfspaces(tube, 2, D, rows, position, position));
    CHECK(mrep_erode_halfspaces(effort, 2, MASSES, rows, force, force));
    printf("mass %d: position in [%.4f, %.4f], force in [%.4f, %.4f]\n", i + 1, -position[1],
           position[0], -force[1], force[0]);
  }

  mrep_polytope *sets[] = {w, shrunk, term, sum, tube, effort, moved, successor};
  for (size_t i = 0; i < sizeof sets / sizeof *sets; i++) mrep_free(sets[i]);
  return invariant ? EXIT_SUCCESS : EXIT_FAILURE;
}
