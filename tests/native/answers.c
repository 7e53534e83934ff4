/* Every function of the C interface, on sets whose answers are known in closed form. */
#include "expect.h"
#include <mrep.h>

static const double X[] = {1, 0}, DIAGONAL[] = {1, 1}, IDENTITY[] = {1, 0, 0, 1}, ZERO[4] = {0};
static mrep_polytope *triangle, *square;

/* Checks a matrix entry by entry, and frees it. */
static void take_matrix(mrep_matrix *matrix, size_t rows, size_t cols, const double *expected) {
  EXPECT(mrep_matrix_rows(matrix) == rows && mrep_matrix_cols(matrix) == cols);
  for (size_t i = 0; i < rows * cols; i++) NEAR(mrep_matrix_data(matrix)[i], expected[i]);
  mrep_matrix_free(matrix);
}

/* Checks a plane set's basis count, area and rightmost coordinate, and frees it. */
static void take_set(mrep_polytope *set, size_t h, double area, double right) {
  double value;
  EXPECT(mrep_dim(set) == 2 && mrep_basis_count(set) == h);
  OK(mrep_volume(set, NULL, &value));
  NEAR(value, area);
  OK(mrep_support(set, 2, 1, X, &value, NULL));
  NEAR(value, right);
  mrep_free(set);
}

#define MAKES(h, area, right, function, ...)                                                       \
  do {                                                                                             \
    mrep_polytope *made;                                                                           \
    OK(function(__VA_ARGS__, &made));                                                              \
    take_set(made, h, area, right);                                                                \
  } while (0)
#define LIST(...) ((const double[]){__VA_ARGS__})

static void constructors_and_operations(void) {
  MAKES(2, 2, 2, mrep_clone, triangle);
  MAKES(2, 0.5, 2, mrep_from_chain, 2, 2, DIAGONAL, IDENTITY);
  MAKES(2, 4, 2, mrep_from_zonotope, 2, 2, DIAGONAL, IDENTITY);
  MAKES(0, 0, 1, mrep_from_zonotope, 2, 0, DIAGONAL, NULL);
  MAKES(2, 1, 1, mrep_from_segments, 2, 2, ZERO, IDENTITY);
  MAKES(2, 1, 2, mrep_from_m, 2, 2, 2, DIAGONAL, IDENTITY, IDENTITY, NULL);
  MAKES(2, 4, 2, mrep_from_z, 2, 2, 2, DIAGONAL, IDENTITY, IDENTITY, NULL);
  MAKES(2, 4.5, 3, mrep_from_halfspaces, 3, 2, LIST(-1, 0, 1, 0, -1, 1), LIST(0, 0, 3), NULL);
  MAKES(4, 14, 3, mrep_minkowski_sum, triangle, square);
  MAKES(5, 6, 2, mrep_convex_hull, triangle, square);
  MAKES(2, 6, 10, mrep_linear_map, triangle, 2, 2, LIST(1, 0, 5, 3));
  MAKES(2, 2, 3, mrep_translate, triangle, 2, X);
  MAKES(2, 8, 0, mrep_scale, triangle, -2);
  MAKES(3, 4, 1, mrep_to_chain, square, NULL);

  mrep_polytope *both;
  OK(mrep_cartesian_product(triangle, square, &both));
  EXPECT(mrep_factor_count(both) == 4 && !mrep_is_chain(both) && mrep_is_chain(triangle));
  size_t rank;
  OK(mrep_affine_dim(both, NULL, &rank));
  EXPECT(rank == 4);
  MAKES(4, 4, 1, mrep_project, both, 2, (const size_t[]){3, 0});
  mrep_free(both);
  OK(mrep_minkowski_sum(square, square, &both));
  MAKES(2, 16, 2, mrep_compact, both, NULL);
  mrep_free(both);
  OK(mrep_minkowski_sum(triangle, square, &both));
  MAKES(2, 16, 3, mrep_reduce, both, 2);
  mrep_free(both);
}

static void exports(void) {
  mrep_matrix *m[4];
  OK(mrep_get_m(triangle, &m[0], &m[1], &m[2]));
  take_matrix(m[0], 2, 1, LIST(0, 2));
  take_matrix(m[1], 2, 2, LIST(-2, 0, 2, -2));
  take_matrix(m[2], 2, 2, LIST(1, 1, 0, 1));
  OK(mrep_get_m(square, NULL, NULL, &m[2]));
  take_matrix(m[2], 2, 2, IDENTITY);
  OK(mrep_get_chain(triangle, &m[0], NULL, &m[2]));
  take_matrix(m[0], 2, 1, LIST(0, 2));
  take_matrix(m[2], 2, 1, ZERO);
  OK(mrep_get_z(square, &m[0], &m[1], NULL));
  take_matrix(m[0], 2, 1, ZERO);
  take_matrix(m[1], 2, 2, IDENTITY);
  OK(mrep_get_lifted(triangle, &m[0], &m[1], &m[2], &m[3]));
  take_matrix(m[0], 2, 1, ZERO);
  take_matrix(m[1], 2, 3, LIST(0, 0, 2, 0, 0, 2));
  take_matrix(m[2], 3, 3, LIST(0, 0, 0, 0, 1, 2, 1, 1, 1));
  take_matrix(m[3], 1, 1, LIST(1));
  OK(mrep_vertices(triangle, NULL, &m[0]));
  take_matrix(m[0], 2, 3, LIST(0, 0, 2, 0, 0, 2));
  OK(mrep_halfspaces(triangle, NULL, &m[0], &m[1], &m[2], &m[3]));
  take_matrix(m[0], 3, 2, LIST(0, sqrt(0.5), -1, -1, sqrt(0.5), 0));
  take_matrix(m[1], 3, 1, LIST(0, sqrt(2), 0));
  take_matrix(m[2], 0, 2, NULL);
  take_matrix(m[3], 0, 1, NULL);

  uint8_t bytes[200];
  size_t needed, written;
  OK(mrep_serialize(triangle, NULL, 0, &needed));
  OK(mrep_serialize(triangle, bytes, sizeof bytes, &written));
  EXPECT(needed == written);
  MAKES(2, 2, 2, mrep_deserialize, bytes, written);
}

static void support(void) {
  double v[6], points[4];
  OK(mrep_support(triangle, 2, 2, LIST(1, 0, -1, 3), v, points));
  EXPECT(v[0] == 2 && v[1] == 6 && memcmp(points, LIST(2, 0, 0, 2), sizeof points) == 0);
  OK(mrep_support(triangle, 2, 0, NULL, NULL, NULL));
  const mrep_polytope *sets[] = {triangle, square};
  OK(mrep_support_many(2, sets, 2, 3, LIST(1, 0, -1, 3, -1, -1), v));
  EXPECT(memcmp(v, LIST(2, 6, 0, 1, 4, 2), sizeof v) == 0);
  OK(mrep_support_many(0, NULL, 2, 1, X, NULL));
  OK(mrep_bounds(triangle, 2, v, v + 2));
  EXPECT(memcmp(v, LIST(0, 0, 2, 2), 4 * sizeof *v) == 0);
  OK(mrep_evaluate(triangle, 2, 2, LIST(0, 1, 0.5, 0.5), points));
  EXPECT(memcmp(points, LIST(2, 0, 0.5, 1), sizeof points) == 0);
  double b[] = {5, 5, 5};
  OK(mrep_erode_halfspaces(triangle, 3, 2, LIST(1, -1, -1, 0, 3, -1), b, b));
  EXPECT(b[0] == 3 && b[1] == -1 && b[2] == 5);
}

static bool count_and_stop(void *user, size_t done) {
  (void)done;
  ++*(int *)user;
  return false;
}

static void questions(void) {
  bool inside[20];
  double factors[2], separator[2], point[2], distance, samples[2 * 20];
  OK(mrep_contains(triangle, 2, 2, LIST(1, 1, 1, 1.01), NULL, inside));
  EXPECT(inside[0] && !inside[1]);
  OK(mrep_locate(triangle, 2, LIST(0.5, 1), NULL, inside, factors, separator));
  OK(mrep_evaluate(triangle, 2, 1, factors, point));
  EXPECT(inside[0] && fabs(point[0] - 0.5) < 1e-9 && fabs(point[1] - 1) < 1e-9);
  OK(mrep_locate(triangle, 2, LIST(1.5, 1.5), NULL, inside, NULL, separator));
  OK(mrep_support(triangle, 2, 1, separator, &distance, NULL));
  EXPECT(!inside[0] && 1.5 * (separator[0] + separator[1]) > distance);
  OK(mrep_sample(triangle, 20, 1, samples));
  for (int j = 0; j < 20; j++)
    EXPECT(samples[2 * j] >= 0 && samples[2 * j] + samples[2 * j + 1] <= 2);

  mrep_polytope *far;
  OK(mrep_translate(square, 2, LIST(3, 3), &far));
  OK(mrep_distance(triangle, far, NULL, &distance, point, separator));
  NEAR(distance, sqrt(2));
  NEAR(point[0], 1);
  NEAR(separator[1], 2);
  OK(mrep_intersects(triangle, far, NULL, &inside[0]));
  OK(mrep_intersects(triangle, square, NULL, &inside[1]));
  OK(mrep_is_subset(triangle, square, NULL, &inside[2]));
  OK(mrep_is_subset(far, far, NULL, &inside[3]));
  EXPECT(!inside[0] && inside[1] && !inside[2] && inside[3]);
  mrep_free(far);

  int calls = 0;
  mrep_options *options = mrep_options_new();
  OK(mrep_options_set_tolerance(options, 0.01));
  OK(mrep_options_set_progress(options, count_and_stop, &calls));
  EXPECT(mrep_contains(triangle, 2, 1, X, options, inside) == MREP_ERROR_CANCELLED && calls == 1);
  double values[4];
  mrep_polytope *made;
  mrep_matrix *start;
  const mrep_polytope *sets[] = {triangle};
  const mrep_status stopped[] = {mrep_bounds_with(triangle, 2, options, values, values + 2),
                                 mrep_evaluate_with(triangle, 2, 1, X, options, values),
                                 mrep_support_many_with(1, sets, 2, 1, X, options, values),
                                 mrep_erode_halfspaces_with(triangle, 1, 2, X, X, options, values),
                                 mrep_sample_with(triangle, 1, 0, options, values),
                                 mrep_reduce_with(triangle, 2, options, &made),
                                 mrep_deserialize_with((const uint8_t *)"", 0, options, &made),
                                 mrep_get_m_with(triangle, options, &start, NULL, NULL),
                                 mrep_get_z_with(triangle, options, &start, NULL, NULL)};
  for (size_t i = 0; i < sizeof stopped / sizeof *stopped; i++)
    EXPECT(stopped[i] == MREP_ERROR_CANCELLED);
  OK(mrep_options_set_progress(options, NULL, NULL));
  OK(mrep_contains(triangle, 2, 1, LIST(1, 1.01), options, inside));
  EXPECT(inside[0]);
  mrep_options_free(options);
}

static void cuts(void) {
  mrep_polytope *half, *small, *uncut;
  double value, point[2];
  OK(mrep_cut(square, 1, 0, 2, DIAGONAL, ZERO, NULL, NULL, NULL, &half));
  EXPECT(mrep_constraint_count(half) == 1 && mrep_constraint_count(square) == 0);
  EXPECT(mrep_constraint_count(NULL) == 0 && !mrep_is_chain(half));
  OK(mrep_support_with(half, 2, 1, LIST(2, 1), NULL, &value, point));
  NEAR(value, 1);
  NEAR(point[1], -1);
  OK(mrep_uncut(half, &uncut));
  EXPECT(mrep_dim(uncut) == 3 && mrep_factor_count(uncut) == mrep_factor_count(half));
  mrep_free(uncut);
  take_set(half, 3, 2, 1);
  /* A set that fits comes back, and a right triangle lies in the square of its short sides. */
  MAKES(2, 2, 2, mrep_overapproximate, triangle, 2, NULL);
  MAKES(2, 4, 2, mrep_enclosing_zonotope, triangle, 3, NULL);
  MAKES(2, 0, 0.5, mrep_cut, triangle, 0, 1, 2, NULL, NULL, LIST(2, 0), X, NULL);
  MAKES(3, 0.5, 1, mrep_from_constraints, 3, 0, 2, LIST(-1, 0, 1, 0, -1, 1), LIST(0, 0, 1), NULL,
        NULL, NULL);
  MAKES(4, 1, 1, mrep_intersection, triangle, square, NULL);
  OK(mrep_scale(triangle, 0.5, &small));
  MAKES(2, 1, 0, mrep_minkowski_difference, square, small, NULL);
  mrep_free(small);
  MAKES(3, 0.5, 1, mrep_from_constraints, 4, 0, 2, LIST(-1, 0, 1, 1, 0, -1, 1, 0),
        LIST(0, 0, 1, INFINITY), NULL, NULL, NULL);
  MAKES(2, 2, 2, mrep_cut, triangle, 1, 0, 2, X, LIST(INFINITY), NULL, NULL, NULL);
}

static void backward(void) {
  mrep_polytope *small, *set;
  MAKES(2, 1, 1, mrep_preimage, triangle, 2, 2, LIST(2, 0, 0, 1), NULL, NULL);
  /* Of the square, (x + y, 0) lies in the triangle where 0 <= x + y. */
  OK(mrep_preimage(triangle, 2, 2, LIST(1, 0, 1, 0), square, NULL, &set));
  take_set(set, mrep_basis_count(set), 2, 1);
  OK(mrep_scale(triangle, 0.5, &small));
  MAKES(2, 1, 0, mrep_inner_difference, square, small, NULL);
  MAKES(2, 0.5, 1, mrep_inner_difference, triangle, small, NULL);
  mrep_free(small);
  OK(mrep_minkowski_sum(square, square, &set));
  MAKES(2, 16, 2, mrep_underapproximate, set, 2, NULL);
  MAKES(0, 0, 0, mrep_underapproximate, set, 0, NULL);
  mrep_free(set);
}

static void measures(void) {
  double lengths[2], center[2], radius, points[20];
  mrep_matrix *first, *second;
  OK(mrep_ray(triangle, 2, LIST(0.5, 0), 2, IDENTITY, NULL, lengths));
  NEAR(lengths[0], 1.5);
  NEAR(lengths[1], 1.5);
  OK(mrep_inscribed_ball(triangle, 2, NULL, center, &radius));
  NEAR(radius, 2 - sqrt(2));
  NEAR(center[1], radius);
  OK(mrep_center(triangle, 2, NULL, center));
  NEAR(center[0], 2 - sqrt(2));
  OK(mrep_centroid(triangle, 2, NULL, center));
  NEAR(center[0], 2.0 / 3);
  OK(mrep_sample_uniform(triangle, 10, 0, NULL, points));
  for (int j = 0; j < 20; j += 2) EXPECT(points[j] > 0 && points[j] + points[j + 1] < 2);
  OK(mrep_faces(triangle, NULL, &first, &second));
  take_matrix(first, 2, 3, LIST(0, 0, 2, 0, 0, 2));
  take_matrix(second, 6, 2, LIST(0, 0, 1, 1, 2, 2, 0, 1, 1, 2, 0, 2));
  OK(mrep_get_zonotope(square, NULL, &first, &second));
  take_matrix(first, 2, 1, ZERO);
  take_matrix(second, 2, 2, IDENTITY);
}

static double polyhedron_support(mrep_polyhedron *set, const double *direction) {
  double value;
  OK(mrep_polyhedron_support(set, mrep_polyhedron_dim(set), 1, direction, NULL, &value));
  mrep_polyhedron_free(set);
  return value;
}

static void polyhedra(void) {
  mrep_polyhedron *strip, *box, *made;
  mrep_polytope *image;
  mrep_matrix *rows[4];
  bool flags[2];
  int32_t roles[3];
  double value;
  OK(mrep_polyhedron_new(3, 0, 2, LIST(1, -1, 2, 0, 0, 0), LIST(3, 3, 6), NULL, NULL, &strip));
  EXPECT(mrep_polyhedron_inequality_count(strip) == 3 && !mrep_polyhedron_equality_count(strip));
  OK(mrep_polyhedron_rows(strip, &rows[0], &rows[1], &rows[2], &rows[3]));
  take_matrix(rows[0], 3, 2, LIST(1, -1, 2, 0, 0, 0));
  take_matrix(rows[1], 3, 1, LIST(3, 3, 6));
  take_matrix(rows[2], 0, 2, NULL);
  take_matrix(rows[3], 0, 1, NULL);
  OK(mrep_polyhedron_is_empty(strip, NULL, &flags[0]));
  OK(mrep_polyhedron_is_bounded(strip, NULL, &flags[1]));
  EXPECT(!flags[0] && !flags[1]);
  OK(mrep_polyhedron_contains(strip, 2, 2, LIST(3, 99, 4, 0), NULL, flags));
  EXPECT(flags[0] && !flags[1]);
  OK(mrep_polyhedron_row_roles(strip, NULL, roles));
  EXPECT(roles[0] == 1 && roles[1] == 1 && roles[2] == 0);
  OK(mrep_polyhedron_of(square, NULL, &box));
  OK(mrep_lies_in(triangle, strip, NULL, &flags[0]));
  OK(mrep_polyhedron_is_subset(strip, box, NULL, &flags[1]));
  EXPECT(flags[0] && !flags[1]);

  OK(mrep_polyhedron_minimal(strip, NULL, &made));
  EXPECT(mrep_polyhedron_inequality_count(made) == 2);
  EXPECT(polyhedron_support(made, LIST(0, 1)) == INFINITY);
  OK(mrep_polyhedron_intersection(strip, box, &made));
  EXPECT(polyhedron_support(made, DIAGONAL) == 2);
  OK(mrep_polyhedron_translate(strip, 2, LIST(1, 5), &made));
  EXPECT(polyhedron_support(made, LIST(1, 0)) == 4);
  OK(mrep_polyhedron_preimage(strip, 2, 1, LIST(2, 7), &made));
  EXPECT(polyhedron_support(made, LIST(1)) == 1.5);
  OK(mrep_polyhedron_difference(strip, triangle, NULL, &made));
  EXPECT(polyhedron_support(made, LIST(1, 0)) == 1);
  OK(mrep_maximal_invariant_set(1, 2, LIST(0, 0, 0.5, 0.5), strip, square, 100, NULL, &made));
  EXPECT(polyhedron_support(made, LIST(0, 1)) == 4);

  OK(mrep_polyhedron_to_polytope(strip, 1, 2, LIST(2, 0), NULL, &image));
  OK(mrep_volume(image, NULL, &value));
  NEAR(value, 12);
  mrep_free(image);
  OK(mrep_minimal_invariant_set(2, LIST(0, 0, 0.5, 0.5), square, 1e-13, NULL, &image));
  OK(mrep_support(image, 2, 1, LIST(0, 1), &value, NULL));
  NEAR(value, 2);
  mrep_free(image);
  mrep_polyhedron_free(strip);
  mrep_polyhedron_free(box);
}

int main(void) {
  EXPECT(sizeof(mrep_status) == 4 && MREP_ERROR_LIMIT == 6 && MREP_ERROR_INTERNAL == 10);
  EXPECT(strchr(mrep_version(), '.') && strcmp(mrep_last_error(), "") == 0);
  OK(mrep_from_vertices(2, 3, LIST(0, 0, 2, 0, 0, 2), &triangle));
  OK(mrep_from_box(2, LIST(-1, -1), DIAGONAL, &square));
  constructors_and_operations();
  exports();
  support();
  questions();
  cuts();
  backward();
  measures();
  polyhedra();
  mrep_free(triangle);
  mrep_free(square);
  return 0;
}
