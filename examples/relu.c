/* The exact output range of a ReLU network, by splitting its input box.
 *
 * A neuron whose input takes both signs on a set cuts it in two, and on each part the neuron is
 * linear. The parts that come out of the last layer are together exactly the set of outputs.
 *
 * Usage: relu [picture.svg] */
#include "plot.h"

#include <math.h>

enum { INPUTS = 3, WIDTH = 8, OUTPUTS = 2, LAYERS = 3, MOST_PIECES = 4096 };
static const size_t SIZES[LAYERS + 1] = {INPUTS, WIDTH, WIDTH, OUTPUTS};

/* Column-major. The last layer has no ReLU. */
static double weights[LAYERS][WIDTH * WIDTH], biases[LAYERS][WIDTH];
static mrep_polytope *pieces[MOST_PIECES];
static size_t piece_count;

/* From -1 to 1, and the same on every platform. */
static double seeded(void) {
  static uint64_t state = 7;
  state = state * 6364136223846793005u + 1442695040888963407u;
  return (double)(state >> 11) / 4503599627370496.0 - 1;
}

static mrep_polytope *affine(const mrep_polytope *set, size_t layer) {
  mrep_polytope *mapped, *moved;
  CHECK(mrep_linear_map(set, SIZES[layer + 1], SIZES[layer], weights[layer], &mapped));
  CHECK(mrep_translate(mapped, SIZES[layer + 1], biases[layer], &moved));
  mrep_free(mapped);
  return moved;
}

/* The part of a set on which sign * x[neuron] <= 0, or NULL if there is none. */
static mrep_polytope *side(const mrep_polytope *set, size_t neuron, double sign) {
  double row[WIDTH] = {0}, zero = 0;
  row[neuron] = sign;
  mrep_polytope *part;
  mrep_status status = mrep_cut(set, 1, 0, WIDTH, row, &zero, NULL, NULL, NULL, &part);
  if (status != MREP_ERROR_EMPTY) CHECK(status);
  return part;
}

/* Takes over a set of a layer's inputs to its neurons, of which those before `neuron` are done. */
static void propagate(mrep_polytope *set, size_t layer, size_t neuron) {
  if (!set) return;
  if (layer == LAYERS - 1) {
    if (piece_count == MOST_PIECES) exit(EXIT_FAILURE);
    pieces[piece_count++] = set;
    return;
  }
  if (neuron == WIDTH) {
    propagate(affine(set, layer + 1), layer + 1, 0);
  } else {
    propagate(side(set, neuron, -1), layer, neuron + 1);
    mrep_polytope *off = side(set, neuron, 1), *zeroed = NULL;
    double keep[WIDTH * WIDTH] = {0};
    for (size_t i = 0; i < WIDTH; i++) keep[i + WIDTH * i] = i != neuron;
    if (off) CHECK(mrep_linear_map(off, WIDTH, WIDTH, keep, &zeroed));
    mrep_free(off);
    propagate(zeroed, layer, neuron + 1);
  }
  mrep_free(set);
}

/* Interval arithmetic, which forgets after each layer how the neurons depend on each other. */
static mrep_polytope *by_intervals(const mrep_polytope *input) {
  mrep_polytope *box;
  CHECK(mrep_clone(input, &box));
  for (size_t layer = 0; layer < LAYERS; layer++) {
    double lower[WIDTH], upper[WIDTH];
    mrep_polytope *image = affine(box, layer);
    CHECK(mrep_bounds(image, SIZES[layer + 1], lower, upper));
    for (size_t i = 0; i < WIDTH && layer < LAYERS - 1; i++) {
      lower[i] = fmax(lower[i], 0);
      upper[i] = fmax(upper[i], 0);
    }
    mrep_free(image);
    mrep_free(box);
    CHECK(mrep_from_box(SIZES[layer + 1], lower, upper, &box));
  }
  return box;
}

static void draw(const char *path, const mrep_polytope *box) {
  static const char *const LOOSE = "fill='#fbeee6' stroke='#c8553d'";
  static const char *const EXACT =
      "fill='#2a6f97' fill-opacity='0.25' stroke='#14405a' stroke-width='0.4'";
  plot p = plot_open(path, box, "The outputs of a ReLU network", "output 1", "output 2");
  plot_set(&p, box, LOOSE);
  for (size_t k = 0; k < piece_count; k++) plot_set(&p, pieces[k], EXACT);
  plot_legend(&p, EXACT, "exact pieces");
  plot_legend(&p, LOOSE, "interval arithmetic");
  plot_close(&p);
  printf("wrote %s\n", path);
}

int main(int argc, char **argv) {
  for (size_t layer = 0; layer < LAYERS; layer++) {
    for (size_t k = 0; k < SIZES[layer] * SIZES[layer + 1]; k++) weights[layer][k] = seeded();
    for (size_t i = 0; i < SIZES[layer + 1]; i++) biases[layer][i] = seeded() / 2;
  }
  mrep_polytope *input;
  CHECK(mrep_from_box(INPUTS, (double[]){-1, -1, -1}, (double[]){1, 1, 1}, &input));
  propagate(affine(input, 0), 0, 0);
  printf("a %d-%d-%d-%d network is linear on %zu pieces of its input box\n", INPUTS, WIDTH, WIDTH,
         OUTPUTS, piece_count);

  mrep_polytope *all, *next, *box = by_intervals(input);
  CHECK(mrep_clone(pieces[0], &all));
  for (size_t k = 1; k < piece_count; k++) {
    CHECK(mrep_convex_hull(all, pieces[k], &next));
    mrep_free(all);
    all = next;
  }
  double lower[OUTPUTS], upper[OUTPUTS], least[OUTPUTS], most[OUTPUTS];
  CHECK(mrep_bounds(all, OUTPUTS, lower, upper));
  CHECK(mrep_bounds(box, OUTPUTS, least, most));
  for (int i = 0; i < OUTPUTS; i++)
    printf("output %d is from %.6f to %.6f; intervals give [%.3f, %.3f], %.2f times as wide\n",
           i + 1, lower[i], upper[i], least[i], most[i],
           (most[i] - least[i]) / (upper[i] - lower[i]));
  draw(argc > 1 ? argv[1] : "relu.svg", box);

  for (size_t k = 0; k < piece_count; k++) mrep_free(pieces[k]);
  mrep_free(all);
  mrep_free(box);
  mrep_free(input);
  return 0;
}
