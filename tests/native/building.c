/* The ARCH-COMP building model (48 states, 2,000 steps) against its reference values.
 * The argument is the folder with Ad.csv and Bd.csv. */
#include "expect.h"
#include <mrep.h>

enum { D = 48, STEPS = 2000, OUTPUT = 24 };

static void read_matrix(const char *folder, const char *name, double *matrix, int cols) {
  char path[4096];
  snprintf(path, sizeof path, "%s/%s", folder, name);
  FILE *file = fopen(path, "r");
  EXPECT(file);
  for (int i = 0; i < D * cols; i++)
    EXPECT(fscanf(file, "%lf,", &matrix[i / cols + D * (i % cols)]) == 1);
  fclose(file);
}

static bool is_subset(const mrep_polytope *inner, const mrep_polytope *outer) {
  bool answer;
  OK(mrep_is_subset(inner, outer, NULL, &answer));
  return answer;
}

/* 100 steps from rest, with an input around 0. */
static void subsets(const double *A, const double *B) {
  static const double rest[D];
  mrep_polytope *set, *input, *next, *half, *larger, *reduced;
  OK(mrep_from_zonotope(D, 1, rest, B, &input));
  OK(mrep_clone(input, &set));
  for (int step = 1; step < 100; step++) {
    OK(mrep_linear_map(set, D, D, A, &next));
    mrep_free(set);
    OK(mrep_minkowski_sum(next, input, &set));
    mrep_free(next);
  }
  OK(mrep_scale(set, 0.5, &half));
  OK(mrep_minkowski_sum(set, input, &larger));
  OK(mrep_reduce(set, 96, &reduced));
  EXPECT(is_subset(half, set) && is_subset(set, larger) && is_subset(set, reduced));
  EXPECT(!is_subset(set, half) && !is_subset(larger, set) && !is_subset(reduced, set));
  mrep_polytope *sets[] = {set, input, half, larger, reduced};
  for (size_t i = 0; i < sizeof sets / sizeof *sets; i++) mrep_free(sets[i]);
}

int main(int argc, char **argv) {
  static double A[D * D], B[D], lower[D], upper[D], directions[2 * D];
  EXPECT(argc == 2);
  read_matrix(argv[1], "Ad.csv", A, D);
  read_matrix(argv[1], "Bd.csv", B, 1);
  for (int i = 0; i < 10; i++) lower[i] = 2e-4, upper[i] = 2.5e-4;
  lower[OUTPUT] = -1e-4, upper[OUTPUT] = 1e-4;
  directions[OUTPUT] = 1, directions[D + OUTPUT] = -1;

  mrep_polytope *set, *range, *input, *mapped;
  OK(mrep_from_box(D, lower, upper, &set));
  OK(mrep_from_box(1, (double[]){0.8}, (double[]){1}, &range));
  OK(mrep_linear_map(range, D, 1, B, &input));
  double values[2], most[2] = {0, 0};
  int when[2] = {0, 0};
  for (int step = 1; step <= STEPS; step++) {
    OK(mrep_linear_map(set, D, D, A, &mapped));
    mrep_free(set);
    OK(mrep_minkowski_sum(mapped, input, &set));
    mrep_free(mapped);
    OK(mrep_support(set, D, 2, directions, values, NULL));
    for (int side = 0; side < 2; side++)
      if (values[side] > most[side]) most[side] = values[side], when[side] = step;
  }
  EXPECT(fabs(most[0] / 4.412266117562e-03 - 1) < 1e-9 && when[0] == 8);
  EXPECT(fabs(most[1] / 6.448353682734e-03 - 1) < 1e-9 && when[1] == 3);
  EXPECT(fabs(values[0] / 7.976655601393e-04 - 1) < 1e-9);
  mrep_free(set);
  mrep_free(range);
  subsets(A, B);
  mrep_free(input);
  return 0;
}
