/* Prints the instruction set in use, and checks a screened support and a map on it against plain
 * loops. */
#include "expect.h"
#include <mrep.h>

enum { D = 100, POINTS = 10, SETS = 20, DIRECTIONS = 141 };
static double points[SETS][POINTS][D], directions[DIRECTIONS][D];

static void fill(double *entries, size_t count) {
  static uint64_t state = 1;
  for (size_t i = 0; i < count; i++) {
    state = state * 6364136223846793005u + 1442695040888963407u;
    entries[i] = (double)(state >> 11) / 4503599627370496.0 - 1;
  }
}

int main(void) {
  fill(&points[0][0][0], SETS * POINTS * D);
  fill(&directions[0][0], DIRECTIONS * D);
  mrep_polytope *sum, *term, *next;
  OK(mrep_from_vertices(D, POINTS, points[0][0], &sum));
  for (int k = 1; k < SETS; k++) {
    OK(mrep_from_vertices(D, POINTS, points[k][0], &term));
    OK(mrep_minkowski_sum(sum, term, &next));
    mrep_free(sum);
    mrep_free(term);
    sum = next;
  }
  static double rows[D][DIRECTIONS], values[DIRECTIONS], lower[DIRECTIONS], upper[DIRECTIONS];
  for (int j = 0; j < DIRECTIONS; j++) {
    for (int i = 0; i < D; i++) rows[i][j] = directions[j][i];
  }
  OK(mrep_support(sum, D, DIRECTIONS, directions[0], values, NULL));
  OK(mrep_linear_map(sum, DIRECTIONS, D, rows[0], &next));
  OK(mrep_bounds(next, DIRECTIONS, lower, upper));
  for (int j = 0; j < DIRECTIONS; j++) {
    double expected = 0;
    for (int k = 0; k < SETS; k++) {
      double most = -INFINITY;
      for (int p = 0; p < POINTS; p++) {
        double product = 0;
        for (int i = 0; i < D; i++) product += points[k][p][i] * directions[j][i];
        most = fmax(most, product);
      }
      expected += most;
    }
    EXPECT(fabs(values[j] - expected) < 1e-11 && fabs(upper[j] - expected) < 1e-11);
  }
  mrep_free(sum);
  mrep_free(next);
  printf("%s", mrep_simd());
  return 0;
}
