/* A switched system for 1,000 steps, in constant memory.
 *
 * Two masses hang on springs in a row. At any step the spring between them may be stiff or soft,
 * and something pushes the first. Does the second stay clear of its stop? The exact set would
 * double at each step, so each step is enclosed: once by mrep_overapproximate, and once by
 * mrep_reduce.
 *
 * Usage: switched [picture.svg] */
#include "plot.h"

/* The state is the two positions and then the two velocities. */
enum { DIM = 4, STEPS = 1000, BUDGET = 10 * DIM, DRAWN_EVERY = 2 };
static const double DT = 0.05, DAMPING = 0.3, STIFFNESS[] = {0.95, 1.05}, PUSH = 0.15, STOP = 1;

/* Column-major. The velocities change first, and the positions follow the new velocities. */
static void dynamics(double stiffness, double A[DIM * DIM]) {
  const double pull[2][2] = {{-2 - stiffness, stiffness}, {stiffness, -stiffness}};
  for (int i = 0; i < 2; i++) {
    for (int j = 0; j < DIM; j++) {
      double velocity = j < 2 ? DT * pull[i][j] : (j == i + 2) * (1 - DT * DAMPING);
      A[2 + i + DIM * j] = velocity;
      A[i + DIM * j] = (i == j) + DT * velocity;
    }
  }
}

/* hull(A1 * set, A2 * set) + push, exactly. */
static mrep_polytope *step(const mrep_polytope *set, const mrep_polytope *push) {
  mrep_polytope *images[2], *either, *next;
  for (int mode = 0; mode < 2; mode++) {
    double A[DIM * DIM];
    dynamics(STIFFNESS[mode], A);
    CHECK(mrep_linear_map(set, DIM, DIM, A, &images[mode]));
  }
  CHECK(mrep_convex_hull(images[0], images[1], &either));
  CHECK(mrep_minkowski_sum(either, push, &next));
  mrep_free(images[0]);
  mrep_free(images[1]);
  mrep_free(either);
  return next;
}

/* The range of the second mass at each step. */
typedef struct {
  double lower[STEPS + 1], upper[STEPS + 1], farthest;
} tube;

static void run(bool is_tight, tube *found) {
  mrep_polytope *set, *push;
  CHECK(mrep_from_box(DIM, (double[]){-0.05, -0.05, 0, 0.5}, (double[]){0.05, 0.05, 0, 0.6}, &set));
  CHECK(mrep_from_zonotope(DIM, 1, (double[DIM]){0}, (double[]){DT * DT * PUSH, 0, DT * PUSH, 0},
                           &push));
  for (int k = 0; k <= STEPS; k++) {
    double lower[DIM], upper[DIM];
    CHECK(mrep_bounds(set, DIM, lower, upper));
    found->lower[k] = lower[1], found->upper[k] = upper[1];
    if (upper[1] > found->farthest) found->farthest = upper[1];
    if (-lower[1] > found->farthest) found->farthest = -lower[1];
    mrep_polytope *next = step(set, push);
    mrep_free(set);
    CHECK(is_tight ? mrep_overapproximate(next, BUDGET, NULL, &set)
                   : mrep_reduce(next, BUDGET, &set));
    mrep_free(next);
  }
  mrep_free(set);
  mrep_free(push);
}

/* Out along the upper edge and back along the lower one, as far as the picture shows them. */
static void draw(plot *picture, const tube *shown, const char *style, const char *label) {
  fprintf(picture->file, "<polygon %s points='", style);
  for (int at = -STEPS; at <= STEPS + DRAWN_EVERY; at += DRAWN_EVERY) {
    int k = at <= 0 ? STEPS + at : STEPS + DRAWN_EVERY - at;
    double edge = at <= 0 ? shown->upper[k] : shown->lower[k];
    if (edge > picture->upper[1]) edge = picture->upper[1];
    if (edge < picture->lower[1]) edge = picture->lower[1];
    fprintf(picture->file, "%.1f,%.1f ", plot_x(picture, DT * k), plot_y(picture, edge));
  }
  fprintf(picture->file, "'/>\n");
  plot_legend(picture, style, label);
}

int main(int argc, char **argv) {
  static tube tight, boxed;
  run(true, &tight);
  run(false, &boxed);
  printf("With overapproximate, the second mass stays within %.4f m, so it %s its stop at %g m.\n",
         tight.farthest, tight.farthest < STOP ? "never reaches" : "may reach", STOP);
  printf("With reduce, the bound is %.3g m, which %s.\n", boxed.farthest,
         boxed.farthest < STOP ? "proves it too" : "proves nothing");

  const char *red = "fill='#c62828' stroke='#c62828' stroke-width='2'";
  mrep_polytope *view, *stop;
  CHECK(mrep_from_box(2, (double[]){0, -1.3 * STOP}, (double[]){DT * STEPS, 1.3 * STOP}, &view));
  plot picture = plot_open(argc > 1 ? argv[1] : "switched.svg", view,
                           "1,000 steps of a switched system, with 40 basis vectors", "time (s)",
                           "position of the second mass (m)");
  draw(&picture, &boxed, "fill='#e08a00' fill-opacity='0.15' stroke='#e08a00'", "reduce");
  draw(&picture, &tight, "fill='#9cc3e6' stroke='#1f6fb5'", "overapproximate");
  for (int side = -1; side <= 1; side += 2) {
    CHECK(mrep_from_vertices(2, 2, (double[]){0, side * STOP, DT * STEPS, side * STOP}, &stop));
    plot_set(&picture, stop, red);
    mrep_free(stop);
  }
  plot_legend(&picture, red, "stops");
  plot_close(&picture);
  mrep_free(view);
  return tight.farthest < STOP ? EXIT_SUCCESS : EXIT_FAILURE;
}
