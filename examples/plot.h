/* Just enough SVG to draw plane polytopes on labelled axes. */
#ifndef PLOT_H
#define PLOT_H

#include "check.h"

enum { PLOT_LEFT = 70, PLOT_TOP = 70, PLOT_WIDTH = 660, PLOT_HEIGHT = 330 };

typedef struct {
  FILE *file;
  double lower[2], upper[2];
  int legend_entries;
} plot;

static double plot_x(const plot *p, double x) {
  return PLOT_LEFT + PLOT_WIDTH * (x - p->lower[0]) / (p->upper[0] - p->lower[0]);
}

static double plot_y(const plot *p, double y) {
  return PLOT_TOP + PLOT_HEIGHT * (p->upper[1] - y) / (p->upper[1] - p->lower[1]);
}

static void plot_text(const plot *p, double x, double y, const char *style, const char *text) {
  fprintf(p->file, "<text transform='translate(%.1f %.1f)%s'>%s</text>\n", x, y, style, text);
}

/* A round distance between ticks that gives at most ten of them. */
static double plot_tick(double range) {
  double tick = 1e-9;
  for (int i = 0; range > 10 * tick; i++) tick *= i % 3 == 1 ? 2.5 : 2;
  return tick;
}

static void plot_grid(const plot *p, int axis) {
  double tick = plot_tick(p->upper[axis] - p->lower[axis]);
  for (long k = (long)(p->lower[axis] / tick); k * tick <= p->upper[axis]; k++) {
    if (k * tick < p->lower[axis]) continue;
    char label[32];
    snprintf(label, sizeof label, "%g", k * tick);
    double x = axis ? PLOT_LEFT : plot_x(p, k * tick), y = axis ? plot_y(p, k * tick) : PLOT_TOP;
    fprintf(p->file, "<path d='M%.1f %.1f%c%d' stroke='#e5e5e5'/>\n", x, y, axis ? 'h' : 'v',
            axis ? PLOT_WIDTH : PLOT_HEIGHT);
    if (axis) plot_text(p, x - 8, y + 4, "' text-anchor='end", label);
    else plot_text(p, x, y + PLOT_HEIGHT + 18, "' text-anchor='middle", label);
  }
}

/* Starts a picture whose axes fit the plane set `around`. */
static plot plot_open(const char *path, const mrep_polytope *around, const char *title,
                      const char *x_label, const char *y_label) {
  plot p = {fopen(path, "w"), {0, 0}, {0, 0}, 0};
  if (!p.file) {
    perror(path);
    exit(EXIT_FAILURE);
  }
  CHECK(mrep_bounds(around, 2, p.lower, p.upper));
  fprintf(p.file, "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 760 450' width='760' "
                  "height='450' font-family='sans-serif' font-size='13'>\n"
                  "<rect width='760' height='450' fill='white'/>\n");
  for (int axis = 0; axis < 2; axis++) {
    double margin = 0.05 * (p.upper[axis] - p.lower[axis]);
    p.lower[axis] -= margin;
    p.upper[axis] += margin;
    plot_grid(&p, axis);
  }
  fprintf(p.file, "<rect x='%d' y='%d' width='%d' height='%d' fill='none' stroke='#555'/>\n",
          PLOT_LEFT, PLOT_TOP, PLOT_WIDTH, PLOT_HEIGHT);
  plot_text(&p, PLOT_LEFT, 26, "' font-size='16", title);
  plot_text(&p, PLOT_LEFT + PLOT_WIDTH / 2, 440, "' text-anchor='middle", x_label);
  plot_text(&p, 20, PLOT_TOP + PLOT_HEIGHT / 2, " rotate(-90)' text-anchor='middle", y_label);
  return p;
}

static void plot_legend(plot *p, const char *style, const char *label) {
  int x = PLOT_LEFT + 170 * p->legend_entries++;
  fprintf(p->file, "<rect x='%d' y='44' width='18' height='12' %s/>\n", x, style);
  plot_text(p, x + 24, 55, "", label);
}

/* Draws a plane set from its vertices, leaving out those within half a pixel of the last. */
static inline void plot_set(const plot *p, const mrep_polytope *set, const char *style) {
  mrep_matrix *vertices;
  CHECK(mrep_vertices(set, NULL, &vertices));
  const double *v = mrep_matrix_data(vertices);
  double last_x = -1, last_y = -1;
  /* Rounding decides which end of an upright left edge comes first, so we take the lower one. */
  size_t count = mrep_matrix_cols(vertices);
  size_t first = count > 1 && plot_x(p, v[2]) - plot_x(p, v[0]) < 1e-6;
  fprintf(p->file, "<polygon %s points='", style);
  for (size_t k = 0; k < count; k++) {
    size_t j = (first + k) % count;
    double x = plot_x(p, v[2 * j]), y = plot_y(p, v[2 * j + 1]);
    if ((x - last_x) * (x - last_x) + (y - last_y) * (y - last_y) < 0.25) continue;
    fprintf(p->file, "%.1f,%.1f ", last_x = x, last_y = y);
  }
  fprintf(p->file, "'/>\n");
  mrep_matrix_free(vertices);
}

/* Draws a line through some points. */
static inline void plot_line(const plot *p, double (*points)[2], size_t count, const char *style) {
  fprintf(p->file, "<polyline %s points='", style);
  for (size_t k = 0; k < count; k++)
    fprintf(p->file, "%.1f,%.1f ", plot_x(p, points[k][0]), plot_y(p, points[k][1]));
  fprintf(p->file, "'/>\n");
}

static inline void plot_vertical(const plot *p, double x, const char *style) {
  fprintf(p->file, "<path d='M%.1f %dv%d' %s/>\n", plot_x(p, x), PLOT_TOP, PLOT_HEIGHT, style);
}

static void plot_close(plot *p) {
  fprintf(p->file, "</svg>\n");
  if (fclose(p->file) != 0) {
    perror("writing the picture");
    exit(EXIT_FAILURE);
  }
}

#endif
