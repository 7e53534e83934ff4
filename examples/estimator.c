/* A guaranteed state estimator: the exact set of the states that fit all measurements so far.
 *
 * An inverted pendulum follows a slow swing, under a controller that sees only its estimate. The
 * angle is measured with a bounded error, the speed not at all, and a bounded force disturbs both.
 * Each step is X <- (A X + B u + W) cut by |angle - y| <= e. The pendulum is unstable, so without
 * the cuts X would grow 1e26 times in these steps.
 *
 * Usage: estimator [picture.svg] */
#include "plot.h"
#include <math.h>

enum { STEPS = 200, DRAWN_EVERY = 4 };
static const double DT = 0.1, GRAVITY = 9, ERROR = 0.02, PUSH[2] = {0.001, 0.02};

/* From -1 to 1, the same on every machine. */
static double noise(void) {
  static uint64_t state = 1;
  state = state * 6364136223846793005u + 1442695040888963407u;
  return (double)(state >> 11) / 4503599627370496.0 - 1;
}

static void replace(mrep_polytope **set, mrep_polytope *next) {
  mrep_free(*set);
  *set = next;
}

int main(int argc, char **argv) {
  /* The angle and the speed, after DT. Column-major. */
  const double rate = sqrt(GRAVITY), c = cosh(rate * DT), s = sinh(rate * DT);
  const double A[4] = {c, rate * s, s / rate, c}, B[2] = {(c - 1) / GRAVITY, s / rate};
  mrep_polytope *set, *push, *next, *sets[STEPS];
  CHECK(mrep_from_box(2, (double[]){-1e6, -1e6}, (double[]){1e6, 1e6}, &set));
  CHECK(mrep_from_box(2, (double[]){-PUSH[0], -PUSH[1]}, PUSH, &push));

  double state[2] = {0.05, 0}, states[STEPS][2], lower[2] = {0, 0}, upper[2] = {0, 0};
  int inside = 0;
  for (int k = 0; k < STEPS; k++) {
    /* It takes two measurements to know the speed. The swing grows slowly. */
    double angle = (lower[0] + upper[0]) / 2, speed = (lower[1] + upper[1]) / 2;
    double target = (0.1 + 0.003 * k) * sin(DT * k);
    double u = k < 2 ? 0 : -GRAVITY * angle - 8 * (angle - target) - 4 * speed;
    double input[2] = {B[0] * u, B[1] * u}, old[2] = {state[0], state[1]};
    for (int i = 0; i < 2; i++)
      states[k][i] = state[i] = A[i] * old[0] + A[2 + i] * old[1] + input[i] + PUSH[i] * noise();
    double y = state[0] + ERROR * noise();

    CHECK(mrep_linear_map(set, 2, 2, A, &next));
    replace(&set, next);
    CHECK(mrep_translate(set, 2, input, &next));
    replace(&set, next);
    CHECK(mrep_minkowski_sum(set, push, &next));
    replace(&set, next);
    double rows[4] = {1, -1, 0, 0}, limits[2] = {y + ERROR, ERROR - y};
    CHECK(mrep_cut(set, 2, 0, 2, rows, limits, NULL, NULL, NULL, &next));
    replace(&set, next);

    bool holds;
    CHECK(mrep_contains(set, 2, 1, state, NULL, &holds));
    inside += holds;
    CHECK(mrep_bounds(set, 2, lower, upper));
    CHECK(mrep_clone(set, &sets[k]));
  }
  printf("the true state was inside at %d of %d steps\n", inside, STEPS);
  printf("last angle %.4f in [%.4f, %.4f]\n", state[0], lower[0], upper[0]);
  printf("last speed %.4f in [%.4f, %.4f]\n", state[1], lower[1], upper[1]);

  /* The first set is still a million long. */
  mrep_polytope *around;
  CHECK(mrep_clone(set, &around));
  for (int k = DRAWN_EVERY - 1; k < STEPS; k += DRAWN_EVERY) {
    CHECK(mrep_convex_hull(around, sets[k], &next));
    replace(&around, next);
  }
  const char *region = "fill='#9ecae1' fill-opacity='0.6' stroke='#3182bd'",
             *truth = "fill='#d62728'";
  plot p = plot_open(argc > 1 ? argv[1] : "estimator.svg", around,
                     "An unstable pendulum, tracked for 200 steps", "angle", "speed");
  plot_legend(&p, region, "every fourth set");
  plot_legend(&p, truth, "its true state");
  fprintf(p.file, "<polyline fill='none' stroke='#bbb' points='");
  for (int k = 0; k < STEPS; k++)
    fprintf(p.file, "%.1f,%.1f ", plot_x(&p, states[k][0]), plot_y(&p, states[k][1]));
  fprintf(p.file, "'/>\n");
  for (int k = DRAWN_EVERY - 1; k < STEPS; k += DRAWN_EVERY) plot_set(&p, sets[k], region);
  for (int k = DRAWN_EVERY - 1; k < STEPS; k += DRAWN_EVERY) {
    fprintf(p.file, "<circle cx='%.1f' cy='%.1f' r='2' %s/>\n", plot_x(&p, states[k][0]),
            plot_y(&p, states[k][1]), truth);
  }
  plot_close(&p);

  for (int k = 0; k < STEPS; k++) mrep_free(sets[k]);
  mrep_free(set);
  mrep_free(push);
  mrep_free(around);
  return inside == STEPS ? EXIT_SUCCESS : EXIT_FAILURE;
}
