/* Linear systems and maps through the C interface: the answers, the handles and the errors. */
#include "expect.h"
#include <mrep.h>

static mrep_polytope *interval(double lower, double upper) {
  mrep_polytope *set;
  OK(mrep_from_box(1, &lower, &upper, &set));
  return set;
}

int main(void) {
  mrep_map *decay, *broken;
  OK(mrep_map_sparse(1, 1, (size_t[]){0, 2}, (size_t[]){0, 0}, (double[]){-3, 2}, &decay));
  EXPECT(mrep_map_rows(decay) == 1 && mrep_map_cols(decay) == 1 && mrep_map_rows(NULL) == 0);
  EXPECT(mrep_map_sparse(1, 1, (size_t[]){0, SIZE_MAX}, NULL, NULL, &broken) == MREP_ERROR_LIMIT);
  EXPECT(mrep_map_sparse(1, 1, (size_t[]){0, 1}, NULL, NULL, &broken) == MREP_ERROR_NULL &&
         !broken);
  EXPECT(mrep_map_dense(1, 1, (double[]){NAN}, &broken) == MREP_ERROR_VALUE && !broken);

  /* x' = -x + u from [0, 1/2] with u in [0, 1] reaches 1 - exp(-t) / 2. */
  mrep_polytope *start = interval(0, 0.5), *inputs = interval(0, 1), *image;
  mrep_system *system, *steps;
  OK(mrep_system_new(decay, NULL, inputs, 0, &system));
  EXPECT(mrep_system_new(decay, NULL, inputs, 4, &steps) == MREP_ERROR_VALUE && !steps);
  OK(mrep_system_new(decay, NULL, NULL, MREP_DISCRETE, &steps));
  EXPECT(mrep_system_dim(system) == 1 && mrep_system_input_dim(system) == 1);
  EXPECT(mrep_system_is_discrete(steps) && !mrep_system_input_dim(steps) && !mrep_system_dim(NULL));
  OK(mrep_apply(decay, inputs, &image));
  double up = 1, lower, upper, states[2];
  OK(mrep_support(image, 1, 1, &up, &upper, NULL));
  EXPECT(upper == 0);
  mrep_free(image);
  mrep_free(inputs);
  mrep_map_free(decay);

  mrep_matrix *x0, *times, *held;
  OK(mrep_system_peak(system, start, 1, &up, 0, 2, NULL, &lower, &upper, &x0, &times, &held));
  NEAR(lower, 1 - exp(-2) / 2);
  NEAR(upper, lower);
  EXPECT(mrep_matrix_rows(times) == 2 && mrep_matrix_cols(held) == 1);
  OK(mrep_system_simulate(system, 1, mrep_matrix_data(x0), 1, mrep_matrix_data(times), 1,
                          mrep_matrix_data(held), NULL, states));
  NEAR(states[1], lower);
  mrep_matrix_free(x0);
  mrep_matrix_free(times);
  mrep_matrix_free(held);
  EXPECT(mrep_system_peak(system, start, 1, &up, 2, 0, NULL, &lower, &upper, &x0, &times, &held) ==
         MREP_ERROR_VALUE);
  EXPECT(!x0 && !times && !held);
  EXPECT(mrep_system_peak(system, start, 1, &up, 0, 2, NULL, NULL, &upper, NULL, NULL, NULL) ==
         MREP_ERROR_NULL);

  mrep_polyhedron *limit;
  bool is_safe;
  OK(mrep_polyhedron_new(1, 0, 1, &up, (double[]){0.9}, NULL, NULL, &limit));
  OK(mrep_system_verify(system, start, limit, false, 0, 1.6, NULL, &is_safe, &x0, &times, &held));
  EXPECT(is_safe && !x0 && !times && !held);
  OK(mrep_system_verify(system, start, limit, false, 0, 1.7, NULL, &is_safe, NULL, &times, NULL));
  EXPECT(!is_safe && mrep_matrix_data(times)[1] > log(5));
  mrep_matrix_free(times);
  mrep_polyhedron_free(limit);

  mrep_polytope *at[3], *during[2];
  double corners[2][4][2];
  OK(mrep_system_reach(system, start, 2, 2, NULL, NULL, at, during));
  OK(mrep_outlines(2, (const mrep_polytope *const *)during, 0, 0, 4, NULL, corners[0][0]));
  EXPECT(corners[1][0][0] >= lower && corners[1][0][0] < lower + 1e-3);
  for (int k = 0; k < 3; k++) mrep_free(at[k]);
  for (int k = 0; k < 2; k++) mrep_free(during[k]);
  EXPECT(mrep_system_reach(steps, start, 2, 2, NULL, NULL, at, during) == MREP_ERROR_VALUE);
  EXPECT(!at[0] && !at[2] && !during[1]);
  EXPECT(mrep_system_reach(system, start, 2, SIZE_MAX, NULL, NULL, at, during) == MREP_ERROR_LIMIT);
  OK(mrep_system_reach(system, start, 2, 2, NULL, NULL, NULL, NULL));

  mrep_free(start);
  mrep_system_free(system);
  mrep_system_free(steps);
  return 0;
}
