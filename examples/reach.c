/* Exact reachable sets of a mass-spring chain with 100 states:  x[k+1] = A x[k] + w[k].
 *
 * Fifty masses hang in a row from a wall. The chain starts with its outer or its inner half
 * displaced, and a load may pull on any of the last few masses. Can the free end go too far?
 *
 * Usage: reach [picture.svg] */
#include "plot.h"
#include <time.h>

enum { MASSES = 50, D = 2 * MASSES, LOADED = 4, STEPS = 1000 };
static const double DT = 0.05, SPRING = 4, DAMPER = 0.4, LOAD = 0.02, SAFE_POSITION = 0.6;

static double A[D * D]; /* Column-major. The positions come first, then the velocities. */

/* Semi-implicit Euler: v += dt * force, and then x += dt * v. */
static void build_dynamics(void) {
  for (int i = 0; i < MASSES; i++) {
    for (int j = i ? i - 1 : 0; j <= i + 1 && j < MASSES; j++) {
      double coupling = j != i ? 1 : i == MASSES - 1 ? -1 : -2;
      A[MASSES + i + D * j] = DT * SPRING * coupling;
      A[MASSES + i + D * (MASSES + j)] = DT * DAMPER * coupling + (i == j);
    }
    for (int j = 0; j < D; j++) A[i + D * j] = (i == j) + DT * A[MASSES + i + D * j];
  }
}

/* A small box around the state in which half the chain, from mass `first` on, is displaced. */
static mrep_polytope *displaced(int first, double by) {
  double lower[D], upper[D];
  for (int i = 0; i < D; i++) {
    double center = i >= first && i < first + MASSES / 2 ? by : 0;
    lower[i] = center - 0.002;
    upper[i] = center + 0.002;
  }
  mrep_polytope *box;
  CHECK(mrep_from_box(D, lower, upper, &box));
  return box;
}

/* The load is shared out in any way, or absent: a simplex, which no zonotope represents. */
static mrep_polytope *disturbance(void) {
  double corners[LOADED + 1][D] = {{0}};
  for (int j = 1; j <= LOADED; j++) {
    corners[j][D - j] = DT * LOAD;
    corners[j][MASSES - j] = DT * DT * LOAD;
  }
  mrep_polytope *simplex;
  CHECK(mrep_from_vertices(D, LOADED + 1, corners[0], &simplex));
  return simplex;
}

static mrep_polytope *boxed(const mrep_polytope *set) {
  double lower[D], upper[D];
  mrep_polytope *box;
  CHECK(mrep_bounds(set, D, lower, upper));
  CHECK(mrep_from_box(D, lower, upper, &box));
  return box;
}

/* Sets never change, so a loop replaces its handle. What was built from the old set lives on. */
static void replace(mrep_polytope **handle, mrep_polytope *set) {
  mrep_free(*handle);
  *handle = set;
}

/* Fills sets[k + 1] = A sets[k] + W, and returns the free end's farthest position in any of them.
 * The sets share the images of W, so a step costs the same however long the loop has run. */
static double reach(const mrep_polytope *x0, const mrep_polytope *w, mrep_polytope **sets) {
  CHECK(mrep_clone(x0, &sets[0]));
  for (int k = 0; k < STEPS; k++) {
    mrep_polytope *moved;
    CHECK(mrep_linear_map(sets[k], D, D, A, &moved));
    CHECK(mrep_minkowski_sum(moved, w, &sets[k + 1]));
    mrep_free(moved);
  }

  /* One call asks all the sets, and computes the sums that they share once. */
  double direction[D] = {[MASSES - 1] = 1}, positions[STEPS + 1];
  CHECK(
      mrep_support_many(STEPS + 1, (const mrep_polytope *const *)sets, D, 1, direction, positions));
  double farthest = positions[0];
  for (int k = 1; k <= STEPS; k++) farthest = positions[k] > farthest ? positions[k] : farthest;
  return farthest;
}

/* The hull of sets[first], sets[first + stride], ..., seen in the free end's phase plane. */
static mrep_polytope *shadow(mrep_polytope **sets, int first, int stride) {
  const size_t free_end[2] = {MASSES - 1, D - 1};
  mrep_polytope *hull, *next;
  CHECK(mrep_clone(sets[first], &hull));
  for (int k = first + stride; k <= STEPS; k += stride) {
    CHECK(mrep_convex_hull(hull, sets[k], &next));
    replace(&hull, next);
  }
  CHECK(mrep_project(hull, 2, free_end, &next));
  mrep_free(hull);
  return next;
}

static void draw(const char *path, mrep_polytope **exact, mrep_polytope **loose) {
  const char *grey = "fill='#999' fill-opacity='0.08' stroke='#999'";
  const char *blue = "fill='#1f6fb5' fill-opacity='0.15' stroke='#1f6fb5'";
  const char *red = "fill='#c62828' stroke='#c62828' stroke-width='2'";
  mrep_polytope *view = shadow(loose, 0, 100);
  plot picture = plot_open(path, view, "Reachable sets of a 100-state chain, every 100th step",
                           "position of the free end (m)", "velocity of the free end (m/s)");
  for (int is_exact = 0; is_exact < 2; is_exact++) {
    for (int k = 0; k <= STEPS; k += 100) {
      replace(&view, shadow(is_exact ? exact : loose, k, STEPS + 1));
      plot_set(&picture, view, is_exact ? blue : grey);
    }
  }
  mrep_free(view);
  plot_vertical(&picture, SAFE_POSITION, red);
  plot_legend(&picture, blue, "exact");
  plot_legend(&picture, grey, "from boxed sets");
  plot_legend(&picture, red, "safety bound");
  plot_close(&picture);
}

int main(int argc, char **argv) {
  const char *path = argc > 1 ? argv[1] : "reach.svg";
  static mrep_polytope *exact[STEPS + 1], *loose[STEPS + 1];
  build_dynamics();
  mrep_polytope *inner = displaced(0, 0.1), *outer = displaced(MASSES / 2, 0.1), *x0;
  CHECK(mrep_convex_hull(inner, outer, &x0));
  mrep_polytope *w = disturbance(), *x0_box = boxed(x0), *w_box = boxed(w);

  clock_t start = clock();
  double farthest = reach(x0, w, exact);
  double elapsed = (double)(clock() - start) / CLOCKS_PER_SEC;
  double farthest_boxed = reach(x0_box, w_box, loose);

  printf("%d states, %d steps, %zu basis vectors in the last set, %.0f ms\n", D, STEPS,
         mrep_basis_count(exact[STEPS]), 1e3 * elapsed);
  printf("exact: the free end reaches %.4f m, so the bound of %g m is %s\n", farthest,
         SAFE_POSITION, farthest <= SAFE_POSITION ? "SAFE" : "VIOLATED");
  printf("boxed: %.4f m, %.1f times looser, which %s\n", farthest_boxed, farthest_boxed / farthest,
         farthest_boxed <= SAFE_POSITION ? "proves it too" : "proves nothing");
  draw(path, exact, loose);
  printf("picture: %s\n", path);

  mrep_polytope *inputs[] = {inner, outer, x0, w, x0_box, w_box};
  for (size_t i = 0; i < sizeof inputs / sizeof *inputs; i++) mrep_free(inputs[i]);
  for (int k = 0; k <= STEPS; k++) {
    mrep_free(exact[k]);
    mrep_free(loose[k]);
  }
  return 0;
}
