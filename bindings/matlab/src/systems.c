/* The gateway's commands on linear systems. Each takes A, B, the inputs and the flags first, and
 * each statement reads at most one argument. */
#include "gateway.h"
#include <string.h>

typedef const mrep_system *linear_system;

static linear_system next_system(void) {
  const mrep_map *A = next_map("A", false);
  const mrep_map *B = next_map("B", true);
  const mrep_polytope *inputs = next_set_if_any();
  check(mrep_system_new(A, B, inputs, (uint32_t)next_whole("the flags"), new_system()));
  return *new_system();
}

static void input_dim(linear_system S) { *put_matrix(1, 1) = (double)mrep_system_input_dim(S); }

static void peak(linear_system S) {
  const mrep_polytope *start = next_set();
  const double *direction = next_vector("the direction", mrep_system_dim(S));
  const double *times = next_vector("the horizon", 2);
  double *lower = put_matrix(1, 1), *upper = put_matrix(1, 1);
  check(mrep_system_peak(S, start, mrep_system_dim(S), direction, times[0], times[1],
                         next_options(), lower, upper, new_matrix(0), new_matrix(1),
                         new_matrix(2)));
}

static void verify(linear_system S) {
  const mrep_polytope *start = next_set();
  const mrep_polyhedron *region = next_polyhedron();
  bool avoid = next_scalar("avoid") != 0;
  const double *times = next_vector("the horizon", 2);
  bool *is_safe = put_flags(1);
  check(mrep_system_verify(S, start, region, avoid, times[0], times[1], next_options(), is_safe,
                           new_matrix(0), new_matrix(1), new_matrix(2)));
  for (int i = 0; i < 3 && *is_safe; i++) put_matrix(0, 0);
}

/* The sets at the times come first. */
static void reach(linear_system S) {
  const mrep_polytope *start = next_set();
  double to = next_scalar("the horizon");
  size_t steps = next_whole("steps"), between = mrep_system_is_discrete(S) ? 0 : steps;
  if (steps > UINT32_MAX / 4) fail("mrep:limit", "there are too many steps");
  const mrep_map *output = next_map("the output", true);
  mrep_polytope **sets = new_sets(steps + 1 + between);
  check(mrep_system_reach(S, start, to, steps, output, next_options(), sets,
                          between ? sets + steps + 1 : NULL));
}

static void simulate(linear_system S) {
  size_t d = mrep_system_dim(S);
  const double *start = next_vector("the start", d);
  matrix inputs = next_matrix("the inputs");
  const double *times = next_vector("times", inputs.cols + 1);
  check(mrep_system_simulate(S, d, start, inputs.cols, times, inputs.rows, inputs.data,
                             next_options(), put_matrix(d, inputs.cols + 1)));
}

#define ON_SYSTEM(name) {"system_" #name, name}

static const struct {
  const char *name;
  void (*run)(linear_system);
} commands[] = {ON_SYSTEM(input_dim), ON_SYSTEM(peak), ON_SYSTEM(verify), ON_SYSTEM(reach),
                ON_SYSTEM(simulate)};

bool run_on_systems(const char *name) {
  for (size_t i = 0; i < sizeof commands / sizeof *commands; i++) {
    if (strcmp(name, commands[i].name) != 0) continue;
    commands[i].run(next_system());
    return true;
  }
  return false;
}
