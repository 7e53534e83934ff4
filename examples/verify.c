/* Is a mass-spring chain with 100 states safe at all times, and if not, how does it fail?
 *
 * Fifty masses hang in a row from a wall. The chain starts with its outer or its inner half
 * displaced, and a load may pull on any of the last few masses, in any way over time.
 *
 * Usage: verify [picture.svg] */
#include "plot.h"
#include <time.h>

enum { MASSES = 50, D = 2 * MASSES, FREE_END = MASSES - 1, LOADED = 4, STEPS = 500 };
static const double SPRING = 4, DAMPER = 0.4, LOAD = 0.02, HORIZON = 50, BOUNDS[] = {0.6, 0.45};

/* x' = A x + B u. The positions come first, then the velocities. */
static mrep_system *chain(void) {
  static double A[D][D], B[LOADED][D], corners[LOADED + 1][LOADED]; /* Column by column. */
  for (int i = 0; i < MASSES; i++) {
    A[MASSES + i][i] = 1;
    for (int j = i ? i - 1 : 0; j <= i + 1 && j < MASSES; j++) {
      double coupling = j != i ? 1 : i == MASSES - 1 ? -1 : -2;
      A[j][MASSES + i] = SPRING * coupling;
      A[MASSES + j][MASSES + i] = DAMPER * coupling;
    }
  }
  /* The load is shared out in any way, or absent: a simplex, which no zonotope represents. */
  for (int j = 0; j < LOADED; j++) B[j][D - 1 - j] = 1, corners[j + 1][j] = LOAD;
  mrep_map *a, *b;
  mrep_polytope *loads;
  mrep_system *system;
  CHECK(mrep_map_dense(D, D, A[0], &a));
  CHECK(mrep_map_dense(D, LOADED, B[0], &b));
  CHECK(mrep_from_vertices(LOADED, LOADED + 1, corners[0], &loads));
  CHECK(mrep_system_new(a, b, loads, 0, &system));
  mrep_map_free(a);
  mrep_map_free(b);
  mrep_free(loads);
  return system;
}

/* The hull of two small boxes, in each of which one half of the chain is displaced. */
static mrep_polytope *starts(void) {
  mrep_polytope *boxes[2], *hull;
  for (int half = 0; half < 2; half++) {
    double lower[D], upper[D];
    for (int i = 0; i < D; i++) {
      double center = i / (MASSES / 2) == half ? 0.1 : 0;
      lower[i] = center - 0.002, upper[i] = center + 0.002;
    }
    CHECK(mrep_from_box(D, lower, upper, &boxes[half]));
  }
  CHECK(mrep_convex_hull(boxes[0], boxes[1], &hull));
  mrep_free(boxes[0]);
  mrep_free(boxes[1]);
  return hull;
}

static const double POSITION[D] = {[FREE_END] = 1};

typedef struct {
  mrep_matrix *start, *times, *inputs;
} trajectory;

/* Writes the time and the free end's position along a trajectory, at `count` points and at each
 * switch of the load. Returns how many those are. */
static size_t follow(const mrep_system *system, trajectory path, size_t count,
                     double (**points)[2]) {
  size_t switches = mrep_matrix_cols(path.inputs), most = count + switches + 1, n = 0;
  const double *at = mrep_matrix_data(path.times), *held = mrep_matrix_data(path.inputs);
  double *times = calloc(most, sizeof *times), (*inputs)[LOADED] = calloc(most, sizeof *inputs);
  double (*states)[D] = calloc(most, sizeof *states);
  *points = calloc(most, sizeof **points);
  if (!times || !inputs || !states || !*points) exit(EXIT_FAILURE);
  for (size_t piece = 0, tick = 1; piece < switches; n++) {
    for (int j = 0; j < LOADED; j++) inputs[n][j] = held[LOADED * piece + j];
    double even = at[switches] * (double)tick / (double)count;
    if (tick < count && even < at[piece + 1]) times[n + 1] = even, tick++;
    else times[n + 1] = at[++piece];
  }
  CHECK(mrep_system_simulate(system, D, mrep_matrix_data(path.start), n, times, LOADED, inputs[0],
                             NULL, states[0]));
  for (size_t k = 0; k <= n; k++) (*points)[k][0] = times[k], (*points)[k][1] = states[k][FREE_END];
  free(times);
  free(inputs);
  free(states);
  return n + 1;
}

/* Writes the outline of all positions that the free end can have, over time. */
static void tube(const mrep_system *system, const mrep_polytope *start,
                 double outline[4 * STEPS][2]) {
  mrep_map *output;
  mrep_polytope *during[STEPS];
  double ends[STEPS][2];
  CHECK(mrep_map_dense(1, D, POSITION, &output));
  CHECK(mrep_system_reach(system, start, HORIZON, STEPS, output, NULL, NULL, during));
  CHECK(mrep_support_many(STEPS, (const mrep_polytope *const *)during, 1, 2, (double[]){1, -1},
                          ends[0]));
  for (int k = 0; k < 2 * STEPS; k++) {
    double *top = outline[k], *bottom = outline[4 * STEPS - 1 - k];
    top[0] = bottom[0] = HORIZON * ((k + 1) / 2) / STEPS;
    top[1] = ends[k / 2][0], bottom[1] = -ends[k / 2][1];
  }
  for (int k = 0; k < STEPS; k++) mrep_free(during[k]);
  mrep_map_free(output);
}

static void draw(const char *path, double (*outline)[2], double (*failure)[2], size_t count) {
  const char *blue = "fill='#1f6fb5' fill-opacity='0.2' stroke='#1f6fb5'";
  const char *colors[] = {"fill='none' stroke='#2e7d32' stroke-width='2'",
                          "fill='none' stroke='#ef6c00' stroke-width='2'",
                          "fill='none' stroke='#c62828' stroke-width='2.5'"};
  mrep_polytope *view;
  CHECK(mrep_from_box(2, (double[]){0, -0.15}, (double[]){HORIZON, BOUNDS[0]}, &view));
  plot picture = plot_open(path, view, "All that a chain of 100 states can do, and how it fails",
                           "time (s)", "position of the free end (m)");
  mrep_free(view);
  plot_line(&picture, outline, 4 * STEPS, blue);
  for (int i = 0; i < 2; i++)
    plot_line(&picture, (double[][2]){{0, BOUNDS[i]}, {HORIZON, BOUNDS[i]}}, 2, colors[i]);
  plot_line(&picture, failure, count, colors[2]);
  plot_legend(&picture, blue, "all trajectories");
  plot_legend(&picture, "fill='#2e7d32'", "proved bound");
  plot_legend(&picture, "fill='#ef6c00'", "refuted bound");
  plot_legend(&picture, "fill='#c62828'", "counterexample");
  plot_close(&picture);
}

int main(int argc, char **argv) {
  const char *path = argc > 1 ? argv[1] : "verify.svg";
  mrep_system *system = chain();
  mrep_polytope *start = starts();
  static double outline[4 * STEPS][2];
  double (*failure)[2] = NULL;
  size_t count = 0;
  for (int i = 0; i < 2; i++) {
    mrep_polyhedron *safe;
    bool is_safe;
    trajectory found;
    CHECK(mrep_polyhedron_new(1, 0, D, POSITION, &BOUNDS[i], NULL, NULL, &safe));
    clock_t began = clock();
    CHECK(mrep_system_verify(system, start, safe, false, 0, HORIZON, NULL, &is_safe, &found.start,
                             &found.times, &found.inputs));
    double elapsed = 1e3 * (double)(clock() - began) / CLOCKS_PER_SEC;
    printf("the bound of %g m is %s (%.1f ms)\n", BOUNDS[i],
           is_safe ? "SAFE at all times" : "VIOLATED", elapsed);
    if (!is_safe) {
      free(failure);
      count = follow(system, found, 400, &failure);
      printf("  one start and %zu loads in turn take the free end to %.4f m after %.2f s\n",
             mrep_matrix_cols(found.inputs), failure[count - 1][1], failure[count - 1][0]);
    }
    mrep_matrix_free(found.start);
    mrep_matrix_free(found.times);
    mrep_matrix_free(found.inputs);
    mrep_polyhedron_free(safe);
  }
  double lower, upper;
  CHECK(mrep_system_peak(system, start, D, POSITION, 0, HORIZON, NULL, &lower, &upper, NULL, NULL,
                         NULL));
  printf("the farthest that it gets is between %.7f and %.7f m\n", lower, upper);

  tube(system, start, outline);
  draw(path, outline, failure, count);
  printf("picture: %s\n", path);
  free(failure);
  mrep_free(start);
  mrep_system_free(system);
  return 0;
}
