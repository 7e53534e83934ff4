/* The cart of docs/tutorial.md, which brakes once it has passed a mark, and that page's pictures.
 *
 * Usage: tutorial [folder] */
#include "plot.h"

enum { MOST_SETS = 64, BRAKING_STEPS = 30 };
static const double MARK = 1, WALL = 2.1;
/* Column-major, on (position, velocity). */
static const double COAST[] = {1, 0, 0.1, 1}, BRAKE[] = {1, 0, 0.1, 0.8};

static const char *const BLUE = "fill='#1f6fb5' fill-opacity='0.15' stroke='#1f6fb5'";
static const char *const ORANGE = "fill='#e08a00' fill-opacity='0.15' stroke='#e08a00'";
static const char *const GREEN = "fill='#2e7d32' fill-opacity='0.1' stroke='#2e7d32'";
static const char *const GREY = "fill='#999' fill-opacity='0.1' stroke='#999'";
static const char *const RED = "fill='#c62828' stroke='#c62828' stroke-width='2'";

typedef struct {
  mrep_polytope *sets[MOST_SETS];
  int count;
} list;

static mrep_polytope *append(list *to, mrep_polytope *set) { return to->sets[to->count++] = set; }

static mrep_polytope *step(const double *A, const mrep_polytope *set, const mrep_polytope *push) {
  mrep_polytope *moved, *next;
  CHECK(mrep_linear_map(set, 2, 2, A, &moved));
  CHECK(mrep_minkowski_sum(moved, push, &next));
  mrep_free(moved);
  return next;
}

/* The part with sign * position <= sign * MARK, or NULL if there is none. */
static mrep_polytope *part(const mrep_polytope *set, double sign) {
  mrep_polytope *result;
  double row[] = {sign, 0}, limit = sign * MARK;
  mrep_status status = mrep_cut(set, 1, 0, 2, row, &limit, NULL, NULL, NULL, &result);
  if (status != MREP_ERROR_EMPTY) CHECK(status);
  return result;
}

static mrep_polytope *hull(const list *of) {
  mrep_polytope *all, *next;
  CHECK(mrep_clone(of->sets[0], &all));
  for (int k = 1; k < of->count; k++) {
    CHECK(mrep_convex_hull(all, of->sets[k], &next));
    mrep_free(all);
    all = next;
  }
  return all;
}

static plot open_picture(const char *folder, const char *name, const char *title,
                         const double *lower, const double *upper) {
  char path[4096];
  snprintf(path, sizeof path, "%s/tutorial-%s.svg", folder, name);
  mrep_polytope *view;
  CHECK(mrep_from_box(2, lower, upper, &view));
  plot picture = plot_open(path, view, title, "position (m)", "velocity (m/s)");
  mrep_free(view);
  return picture;
}

static void draw(plot *picture, const list *sets, const char *style, const char *label) {
  for (int k = 0; k < sets->count; k++) plot_set(picture, sets->sets[k], style);
  plot_legend(picture, style, label);
}

int main(int argc, char **argv) {
  const char *folder = argc > 1 ? argv[1] : ".";
  mrep_polytope *start, *push;
  CHECK(mrep_from_vertices(2, 3, (double[]){0, 1, 0.3, 1, 0, 1.4}, &start));
  CHECK(mrep_from_box(2, (double[]){0, -0.01}, (double[]){0, 0.01}, &push));

  list coasting = {0}, entering = {0}, braking = {0};
  for (mrep_polytope *set = start; set;) {
    mrep_polytope *next = step(COAST, append(&coasting, set), push), *beyond = part(next, -1);
    if (beyond) append(&entering, beyond);
    set = part(next, 1);
    mrep_free(next);
  }
  append(&braking, hull(&entering));
  for (int k = 0; k < BRAKING_STEPS; k++) append(&braking, step(BRAKE, braking.sets[k], push));

  mrep_polytope *all = hull(&braking);
  double farthest;
  CHECK(mrep_support(all, 2, 1, (double[]){1, 0}, &farthest, NULL));
  printf("The last cart brakes after %d steps, and none passes %.3f m\n", coasting.count, farthest);

  plot picture = open_picture(folder, "loop", "The first set, and the same carts 0.4 s later",
                              (double[]){0, 0.9}, (double[]){0.8, 1.5});
  draw(&picture, &(list){{start}, 1}, BLUE, "at the start");
  draw(&picture, &(list){{coasting.sets[4]}, 1}, GREEN, "after four steps");
  plot_close(&picture);

  picture = open_picture(folder, "guard", "Each step is cut at the mark", (double[]){0, 0.85},
                         (double[]){1.2, 1.55});
  draw(&picture, &coasting, BLUE, "coasting");
  draw(&picture, &entering, ORANGE, "past the mark");
  draw(&picture, &(list){{braking.sets[0]}, 1}, GREY, "their hull");
  plot_close(&picture);

  picture = open_picture(folder, "claim", "In three seconds of braking, no cart reaches the wall",
                         (double[]){0, -0.1}, (double[]){WALL, 1.55});
  draw(&picture, &coasting, BLUE, "coasting");
  draw(&picture, &braking, GREEN, "braking");
  plot_vertical(&picture, WALL, RED);
  plot_legend(&picture, RED, "wall");
  plot_close(&picture);

  for (int k = 0; k < MOST_SETS; k++) {
    mrep_free(coasting.sets[k]);
    mrep_free(entering.sets[k]);
    mrep_free(braking.sets[k]);
  }
  mrep_free(all);
  mrep_free(push);
  return farthest < WALL ? EXIT_SUCCESS : EXIT_FAILURE;
}
