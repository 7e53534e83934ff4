/* Backward analysis of three masses between springs, with a motor on the outer two.
 *
 * A damper u = -GAIN * speed keeps the chain within its limits only from the maximal robust
 * invariant set, as the motors are weak. That set is the target. The robust controllable sets C <-
 * { x within the limits : A x in (C - W) + (-B U) } hold states from which some inputs reach it,
 * whatever the disturbance does. The difference errs inward, so each of their states really can.
 * Sampled states are then driven there.
 *
 * Usage: controllable [picture.svg] */
#include "plot.h"
#include <math.h>
#include <string.h>

enum { MASSES = 3, D = 2 * MASSES, MOTORS = 2, STEPS = 20, RUNS = 8, CORNERS = 1 << MASSES };
static const double DT = 0.25, FRICTION = 0.1, GAIN = 1, FORCE = 0.4, GUST = 0.02, ROOM = 2;
static const size_t DRIVEN[MOTORS] = {0, MASSES - 1};

/* x <- A x + F force, for the positions and then the speeds. A column is a row of these arrays. */
static double A[D][D], F[MASSES][D], B[MOTORS][D];

/* Moves a state on by DT under constant forces, in small steps. */
static void advance(double *x, const double *force) {
  enum { PARTS = 1000 };
  for (int part = 0; part < PARTS; part++) {
    for (int i = 0; i < MASSES; i++) {
      double pull = (i > 0 ? x[i - 1] : 0) + (i + 1 < MASSES ? x[i + 1] : 0) - 2 * x[i];
      x[MASSES + i] += DT / PARTS * (pull - FRICTION * x[MASSES + i] + force[i]);
    }
    for (int i = 0; i < MASSES; i++) x[i] += DT / PARTS * x[MASSES + i];
  }
}

static void build_model(void) {
  for (int j = 0; j < D + MASSES; j++) {
    double unit[D + MASSES] = {0};
    unit[j] = 1;
    advance(unit, unit + D);
    memcpy(j < D ? A[j] : F[j - D], unit, sizeof A[0]);
  }
  for (int j = 0; j < MOTORS; j++) memcpy(B[j], F[DRIVEN[j]], sizeof B[0]);
}

static mrep_polytope *cube(size_t d, double radius) {
  double lower[D], upper[D];
  for (size_t i = 0; i < d; i++) lower[i] = -(upper[i] = radius);
  mrep_polytope *set;
  CHECK(mrep_from_box(d, lower, upper, &set));
  return set;
}

/* O <- { x in O : (A + B K) x in O - W }, until that changes nothing. O stays a set of rows. */
static mrep_polytope *invariant_set(const mrep_polytope *gusts) {
  double closed[D][D], lower[D], upper[D];
  memcpy(closed, A, sizeof A);
  for (int i = 0; i < D; i++) upper[i] = ROOM;
  for (int j = 0; j < MOTORS; j++) {
    upper[MASSES + DRIVEN[j]] = FORCE / GAIN;
    for (int i = 0; i < D; i++) closed[MASSES + DRIVEN[j]][i] -= GAIN * B[j][i];
  }
  for (int i = 0; i < D; i++) lower[i] = -upper[i];
  mrep_polytope *set, *safe, *next;
  CHECK(mrep_from_box(D, lower, upper, &set));
  for (int step = 1;; step++) {
    bool is_invariant;
    CHECK(mrep_minkowski_difference(set, gusts, NULL, &safe));
    CHECK(mrep_preimage(safe, D, D, closed[0], set, NULL, &next));
    CHECK(mrep_is_subset(set, next, NULL, &is_invariant));
    mrep_free(safe);
    mrep_free(set);
    set = next;
    if (is_invariant) {
      printf("the invariant set is found at step %d\n", step);
      return set;
    }
  }
}

/* The input that takes x into C - W. The factors of a sum end with those of its second operand. */
static void choose_input(const mrep_polytope *sum, const mrep_polytope *inputs, const double *drift,
                         double *u) {
  size_t count = mrep_factor_count(sum), own = mrep_factor_count(inputs);
  double *factors = malloc(count * sizeof *factors);
  bool inside;
  CHECK(mrep_locate(sum, D, drift, NULL, &inside, factors, NULL));
  if (!inside) {
    fprintf(stderr, "no input is safe\n");
    exit(EXIT_FAILURE);
  }
  CHECK(mrep_evaluate(inputs, own, 1, factors + count - own, u));
  free(factors);
}

/* Adds the disturbance that takes x nearest to the boundary of a set, as seen from the origin. */
static void disturb(const mrep_polytope *set, double *x) {
  double ends[CORNERS][D], origin[D] = {0}, reach[CORNERS];
  for (int corner = 0; corner < CORNERS; corner++) {
    memcpy(ends[corner], x, sizeof origin);
    for (int j = 0; j < MASSES; j++)
      for (int i = 0; i < D; i++) ends[corner][i] += (corner >> j & 1 ? GUST : -GUST) * F[j][i];
  }
  CHECK(mrep_ray(set, D, origin, CORNERS, ends[0], NULL, reach));
  int worst = 0;
  for (int corner = 1; corner < CORNERS; corner++)
    worst = reach[corner] < reach[worst] ? corner : worst;
  memcpy(x, ends[worst], sizeof origin);
}

static mrep_polytope *shadow(const mrep_polytope *set) {
  mrep_polytope *plane;
  CHECK(mrep_project(set, 2, (size_t[]){0, MASSES}, &plane));
  return plane;
}

static void draw(const char *path, mrep_polytope *const *sets, double paths[][STEPS + 1][D]) {
  static const struct {
    int steps;
    const char *style, *label;
  } LAYERS[] = {{STEPS, "fill='#deebf7' stroke='#3182bd'", "within 20 steps"},
                {STEPS / 4, "fill='#9ecae1' stroke='#3182bd'", "within 5 steps"},
                {0, "fill='#a1d99b' stroke='#31a354'", "the invariant set"}};
  mrep_polytope *limits = cube(2, ROOM);
  plot p = plot_open(path, limits, "States of three masses that can reach the invariant set",
                     "position of the first mass", "its speed");
  for (size_t j = 0; j < sizeof LAYERS / sizeof *LAYERS; j++) {
    mrep_polytope *plane = shadow(sets[LAYERS[j].steps]);
    plot_legend(&p, LAYERS[j].style, LAYERS[j].label);
    plot_set(&p, plane, LAYERS[j].style);
    mrep_free(plane);
  }
  plot_legend(&p, "fill='#d62728'", "the start of a run");
  for (int run = 0; run < RUNS; run++) {
    fprintf(p.file, "<circle cx='%.1f' cy='%.1f' r='3' fill='#d62728'/>\n",
            plot_x(&p, paths[run][STEPS][0]), plot_y(&p, paths[run][STEPS][MASSES]));
  }
  plot_close(&p);
  mrep_free(limits);
}

int main(int argc, char **argv) {
  build_model();
  mrep_polytope *limits = cube(D, ROOM), *inputs = cube(MOTORS, FORCE), *winds = cube(MASSES, GUST);
  mrep_polytope *gusts, *pushes, *pulls, *sets[STEPS + 1], *sums[STEPS];
  CHECK(mrep_linear_map(winds, D, MASSES, F[0], &gusts));
  CHECK(mrep_linear_map(inputs, D, MOTORS, B[0], &pushes));
  CHECK(mrep_scale(pushes, -1, &pulls));

  sets[0] = invariant_set(gusts);
  for (int k = 0; k < STEPS; k++) {
    mrep_polytope *safe;
    CHECK(mrep_inner_difference(sets[k], gusts, NULL, &safe));
    CHECK(mrep_minkowski_sum(safe, pulls, &sums[k]));
    CHECK(mrep_preimage(sums[k], D, D, A[0], limits, NULL, &sets[k + 1]));
    mrep_free(safe);
  }

  /* Each run starts just inside a corner of the last set. paths[run][k] has k steps to go. */
  double directions[RUNS][D], values[RUNS], corners[RUNS][D], paths[RUNS][STEPS + 1][D] = {0};
  for (int run = 0; run < RUNS; run++)
    for (int i = 0; i < D; i++) directions[run][i] = sin((run + 1) * (run + 2 * i + 1));
  CHECK(mrep_support(sets[STEPS], D, RUNS, directions[0], values, corners[0]));
  int arrived = 0;
  for (int run = 0; run < RUNS; run++) {
    for (int i = 0; i < D; i++) paths[run][STEPS][i] = 0.999 * corners[run][i];
    bool is_safe = true, inside;
    for (int k = STEPS - 1; k >= 0; k--) {
      double *x = paths[run][k], u[MOTORS];
      for (int j = 0; j < D; j++)
        for (int i = 0; i < D; i++) x[i] += A[j][i] * paths[run][k + 1][j];
      choose_input(sums[k], inputs, x, u);
      for (int j = 0; j < MOTORS; j++)
        for (int i = 0; i < D; i++) x[i] += B[j][i] * u[j];
      disturb(sets[k], x);
      CHECK(mrep_contains(k > 0 ? limits : sets[0], D, 1, x, NULL, &inside));
      is_safe &= inside;
    }
    arrived += is_safe;
  }
  printf("%d of %d runs stayed within the limits and reached it in %d steps\n", arrived, RUNS,
         STEPS);
  draw(argc > 1 ? argv[1] : "controllable.svg", sets, paths);

  for (int k = 0; k <= STEPS; k++) mrep_free(sets[k]);
  for (int k = 0; k < STEPS; k++) mrep_free(sums[k]);
  mrep_polytope *rest[] = {limits, inputs, winds, gusts, pushes, pulls};
  for (size_t j = 0; j < sizeof rest / sizeof *rest; j++) mrep_free(rest[j]);
  return arrived == RUNS ? EXIT_SUCCESS : EXIT_FAILURE;
}
