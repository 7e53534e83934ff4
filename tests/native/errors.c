/* Every function's status and message for NULL, wrong sizes, overflowing sizes, NaN and infinity.
 */
#include "expect.h"
#include <mrep.h>

static const size_t HUGE_SIZE = SIZE_MAX / 2 + 2; /* Times two, it wraps around to 2. */
static const double V[] = {1, 0, 0, 1};
static double bad[] = {1, 0, 0, 1}, result[8];
static mrep_polytope *P, *line, *out;
static mrep_matrix *m[4];
static bool flag;

#define FAILS(status, words, call)                                                                 \
  do {                                                                                             \
    result[0] = 42;                                                                                \
    EXPECT((call) == (status));                                                                    \
    EXPECT(strstr(mrep_last_error(), words) && result[0] == 42);                                   \
  } while (0)

/* For a function whose last argument is an out-handle, which must then be NULL. */
#define NO_SET(status, words, function, ...)                                                       \
  do {                                                                                             \
    out = P;                                                                                       \
    FAILS(status, words, function(__VA_ARGS__, &out));                                             \
    EXPECT(out == NULL);                                                                           \
  } while (0)

/* Runs each call with NULL, NaN and infinity as the array X, which has the given name. */
#define BAD_ARRAY(name, CHECK, ...)                                                                \
  do {                                                                                             \
    const double *X = NULL;                                                                        \
    CHECK(MREP_ERROR_NULL, name " is NULL", __VA_ARGS__);                                          \
    X = bad, bad[1] = NAN;                                                                         \
    CHECK(MREP_ERROR_VALUE, "] is NaN", __VA_ARGS__);                                              \
    EXPECT(strncmp(mrep_last_error(), name "[1", strlen(name "[1")) == 0);                         \
    bad[1] = -INFINITY;                                                                            \
    CHECK(MREP_ERROR_VALUE, "] is infinite", __VA_ARGS__);                                         \
  } while (0)

static void arrays(void) {
  BAD_ARRAY("vertices", NO_SET, mrep_from_vertices, 2, 2, X);
  BAD_ARRAY("s", NO_SET, mrep_from_chain, 2, 2, X, V);
  BAD_ARRAY("B", NO_SET, mrep_from_chain, 2, 2, V, X);
  BAD_ARRAY("center", NO_SET, mrep_from_zonotope, 2, 2, X, V);
  BAD_ARRAY("generators", NO_SET, mrep_from_zonotope, 2, 2, V, X);
  BAD_ARRAY("starts", NO_SET, mrep_from_segments, 2, 2, X, V);
  BAD_ARRAY("ends", NO_SET, mrep_from_segments, 2, 2, V, X);
  BAD_ARRAY("lower", NO_SET, mrep_from_box, 2, X, V);
  BAD_ARRAY("upper", NO_SET, mrep_from_box, 2, V, X);
  BAD_ARRAY("s", NO_SET, mrep_from_m, 2, 2, 2, X, V, V, NULL);
  BAD_ARRAY("B", NO_SET, mrep_from_m, 2, 2, 2, V, X, V, NULL);
  BAD_ARRAY("E", NO_SET, mrep_from_m, 2, 2, 2, V, V, X, NULL);
  BAD_ARRAY("c", NO_SET, mrep_from_z, 2, 2, 2, X, V, V, NULL);
  BAD_ARRAY("G", NO_SET, mrep_from_z, 2, 2, 2, V, X, V, NULL);
  BAD_ARRAY("E", NO_SET, mrep_from_z, 2, 2, 2, V, V, X, NULL);
  BAD_ARRAY("A", NO_SET, mrep_from_halfspaces, 2, 2, X, V, NULL);
  BAD_ARRAY("b", NO_SET, mrep_from_halfspaces, 2, 2, V, X, NULL);
  BAD_ARRAY("M", NO_SET, mrep_linear_map, P, 2, 2, X);
  BAD_ARRAY("offset", NO_SET, mrep_translate, P, 2, X);
  BAD_ARRAY("factors", FAILS, mrep_evaluate(P, 2, 2, X, result));
  BAD_ARRAY("directions", FAILS, mrep_support(P, 2, 2, X, result, result + 2));
  BAD_ARRAY("directions", FAILS,
            mrep_support_many(1, (const mrep_polytope *[]){P}, 2, 2, X, result));
  BAD_ARRAY("points", FAILS, mrep_contains(P, 2, 1, X, NULL, &flag));
  BAD_ARRAY("point", FAILS, mrep_locate(P, 2, X, NULL, &flag, result, result));
  BAD_ARRAY("A", FAILS, mrep_erode_halfspaces(P, 2, 2, X, V, result));
  BAD_ARRAY("b", FAILS, mrep_erode_halfspaces(P, 2, 2, V, X, result));
  NO_SET(MREP_ERROR_NULL, "coordinates is NULL", mrep_project, P, 1, NULL);
  NO_SET(MREP_ERROR_NULL, "bytes is NULL", mrep_deserialize, NULL, 1);
}

static void pairs(const mrep_polytope *a, const mrep_polytope *b, mrep_status status) {
  mrep_status statuses[] = {mrep_minkowski_sum(a, b, &out),
                            mrep_convex_hull(a, b, &out),
                            mrep_intersects(a, b, NULL, &flag),
                            mrep_distance(a, b, NULL, result, NULL, NULL),
                            mrep_is_subset(a, b, NULL, &flag),
                            mrep_support_many(2, (const mrep_polytope *[]){a, b}, 2, 1, V, result)};
  for (size_t i = 0; i < sizeof statuses / sizeof *statuses; i++) EXPECT(statuses[i] == status);
}

static void handles(void) {
  size_t size;
  NO_SET(MREP_ERROR_NULL, "set is NULL", mrep_clone, NULL);
  NO_SET(MREP_ERROR_NULL, "first is NULL", mrep_minkowski_sum, NULL, P);
  NO_SET(MREP_ERROR_NULL, "second is NULL", mrep_convex_hull, P, NULL);
  NO_SET(MREP_ERROR_NULL, "first is NULL", mrep_cartesian_product, NULL, P);
  NO_SET(MREP_ERROR_NULL, "second is NULL", mrep_cartesian_product, P, NULL);
  NO_SET(MREP_ERROR_NULL, "set is NULL", mrep_linear_map, NULL, 2, 2, V);
  NO_SET(MREP_ERROR_NULL, "set is NULL", mrep_translate, NULL, 2, V);
  NO_SET(MREP_ERROR_NULL, "set is NULL", mrep_scale, NULL, 2);
  NO_SET(MREP_ERROR_NULL, "set is NULL", mrep_project, NULL, 1, (size_t[]){0});
  NO_SET(MREP_ERROR_NULL, "set is NULL", mrep_reduce, NULL, 2);
  NO_SET(MREP_ERROR_NULL, "set is NULL", mrep_to_chain, NULL, NULL);
  NO_SET(MREP_ERROR_NULL, "set is NULL", mrep_compact, NULL, NULL);
  FAILS(MREP_ERROR_NULL, "set is NULL", mrep_get_m(NULL, &m[0], &m[1], &m[2]));
  FAILS(MREP_ERROR_NULL, "set is NULL", mrep_get_chain(NULL, &m[0], &m[1], &m[2]));
  FAILS(MREP_ERROR_NULL, "set is NULL", mrep_get_z(NULL, &m[0], &m[1], &m[2]));
  FAILS(MREP_ERROR_NULL, "set is NULL", mrep_get_lifted(NULL, &m[0], &m[1], &m[2], &m[3]));
  FAILS(MREP_ERROR_NULL, "set is NULL", mrep_vertices(NULL, NULL, &m[0]));
  FAILS(MREP_ERROR_NULL, "set is NULL", mrep_halfspaces(NULL, NULL, &m[0], &m[1], &m[2], &m[3]));
  FAILS(MREP_ERROR_NULL, "set is NULL", mrep_affine_dim(NULL, NULL, &size));
  FAILS(MREP_ERROR_NULL, "result is NULL", mrep_affine_dim(P, NULL, NULL));
  FAILS(MREP_ERROR_NULL, "set is NULL", mrep_volume(NULL, NULL, result));
  FAILS(MREP_ERROR_NULL, "set is NULL", mrep_evaluate(NULL, 2, 1, V, result));
  FAILS(MREP_ERROR_NULL, "set is NULL", mrep_support(NULL, 2, 1, V, result, NULL));
  FAILS(MREP_ERROR_NULL, "sets is NULL", mrep_support_many(1, NULL, 2, 1, V, result));
  FAILS(MREP_ERROR_NULL, "set is NULL", mrep_bounds(NULL, 2, result, result));
  FAILS(MREP_ERROR_NULL, "set is NULL", mrep_contains(NULL, 2, 1, V, NULL, &flag));
  FAILS(MREP_ERROR_NULL, "set is NULL", mrep_locate(NULL, 2, V, NULL, &flag, NULL, NULL));
  FAILS(MREP_ERROR_NULL, "set is NULL", mrep_erode_halfspaces(NULL, 2, 2, V, V, result));
  FAILS(MREP_ERROR_NULL, "set is NULL", mrep_sample(NULL, 1, 0, result));
  FAILS(MREP_ERROR_NULL, "set is NULL", mrep_serialize(NULL, NULL, 0, &size));
  FAILS(MREP_ERROR_NULL, "options is NULL", mrep_options_set_tolerance(NULL, 0));
  FAILS(MREP_ERROR_NULL, "options is NULL", mrep_options_set_progress(NULL, NULL, NULL));
  pairs(NULL, P, MREP_ERROR_NULL);
  pairs(P, NULL, MREP_ERROR_NULL);
  EXPECT(strcmp(mrep_last_error(), "") != 0);
  EXPECT(!mrep_dim(NULL) && !mrep_basis_count(NULL) && !mrep_factor_count(NULL) &&
         !mrep_is_chain(NULL));
  EXPECT(!mrep_matrix_rows(NULL) && !mrep_matrix_cols(NULL) && !mrep_matrix_data(NULL));
  mrep_free(NULL);
  mrep_matrix_free(NULL);
  mrep_options_free(NULL);
}

static void outputs(void) {
  mrep_status statuses[] = {mrep_from_vertices(2, 2, V, NULL),
                            mrep_from_chain(2, 2, V, V, NULL),
                            mrep_from_zonotope(2, 2, V, V, NULL),
                            mrep_from_segments(2, 2, V, V, NULL),
                            mrep_from_box(2, V, V, NULL),
                            mrep_clone(P, NULL),
                            mrep_from_m(2, 2, 2, V, V, V, NULL, NULL),
                            mrep_from_z(2, 2, 2, V, V, V, NULL, NULL),
                            mrep_from_halfspaces(2, 2, V, V, NULL, NULL),
                            mrep_minkowski_sum(P, P, NULL),
                            mrep_convex_hull(P, P, NULL),
                            mrep_cartesian_product(P, P, NULL),
                            mrep_linear_map(P, 2, 2, V, NULL),
                            mrep_translate(P, 2, V, NULL),
                            mrep_scale(P, 2, NULL),
                            mrep_project(P, 1, (size_t[]){0}, NULL),
                            mrep_reduce(P, 2, NULL),
                            mrep_to_chain(P, NULL, NULL),
                            mrep_compact(P, NULL, NULL),
                            mrep_deserialize(NULL, 0, NULL)};
  for (size_t i = 0; i < sizeof statuses / sizeof *statuses; i++)
    EXPECT(statuses[i] == MREP_ERROR_NULL);
  EXPECT(strcmp(mrep_last_error(), "out is NULL") == 0);
  FAILS(MREP_ERROR_NULL, "points is NULL", mrep_evaluate(P, 2, 1, V, NULL));
  FAILS(MREP_ERROR_NULL, "values is NULL", mrep_support(P, 2, 1, V, NULL, result));
  FAILS(MREP_ERROR_NULL, "values is NULL",
        mrep_support_many(1, (const mrep_polytope *[]){P}, 2, 1, V, NULL));
  FAILS(MREP_ERROR_NULL, "lower is NULL", mrep_bounds(P, 2, NULL, result));
  FAILS(MREP_ERROR_NULL, "upper is NULL", mrep_bounds(P, 2, result, NULL));
  FAILS(MREP_ERROR_NULL, "inside is NULL", mrep_contains(P, 2, 1, V, NULL, NULL));
  FAILS(MREP_ERROR_NULL, "inside is NULL", mrep_locate(P, 2, V, NULL, NULL, result, result));
  FAILS(MREP_ERROR_NULL, "distance is NULL", mrep_distance(P, P, NULL, NULL, result, result));
  FAILS(MREP_ERROR_NULL, "result is NULL", mrep_intersects(P, P, NULL, NULL));
  FAILS(MREP_ERROR_NULL, "result is NULL", mrep_is_subset(P, P, NULL, NULL));
  FAILS(MREP_ERROR_NULL, "b_eroded is NULL", mrep_erode_halfspaces(P, 2, 2, V, V, NULL));
  FAILS(MREP_ERROR_NULL, "points is NULL", mrep_sample(P, 1, 0, NULL));
  FAILS(MREP_ERROR_NULL, "volume is NULL", mrep_volume(P, NULL, NULL));
  FAILS(MREP_ERROR_NULL, "size is NULL", mrep_serialize(P, NULL, 0, NULL));
  FAILS(MREP_ERROR_NULL, "vertices is NULL", mrep_vertices(P, NULL, NULL));
  FAILS(MREP_ERROR_NULL, "G is NULL", mrep_get_lifted(P, &m[0], NULL, &m[2], &m[3]));
  m[0] = m[3] = (mrep_matrix *)result;
  FAILS(MREP_ERROR_NULL, "Ae is NULL", mrep_halfspaces(P, NULL, &m[0], &m[1], NULL, &m[3]));
  EXPECT(m[0] == NULL && m[3] == NULL);
}

static void wrong_sizes(void) {
  NO_SET(MREP_ERROR_DIMENSION, "at least 1", mrep_from_vertices, 0, 1, V);
  NO_SET(MREP_ERROR_DIMENSION, "at least 1", mrep_from_chain, 0, 1, V, V);
  NO_SET(MREP_ERROR_DIMENSION, "at least 1", mrep_from_zonotope, 0, 1, V, V);
  NO_SET(MREP_ERROR_DIMENSION, "at least 1", mrep_from_segments, 0, 1, V, V);
  NO_SET(MREP_ERROR_DIMENSION, "at least 1", mrep_from_box, 0, V, V);
  NO_SET(MREP_ERROR_DIMENSION, "at least 1", mrep_from_m, 0, 1, 1, V, V, V, NULL);
  NO_SET(MREP_ERROR_DIMENSION, "at least 1", mrep_from_z, 0, 1, 1, V, V, V, NULL);
  NO_SET(MREP_ERROR_DIMENSION, "at least 1", mrep_from_halfspaces, 1, 0, V, V, NULL);
  NO_SET(MREP_ERROR_DIMENSION, "at least 1", mrep_linear_map, P, 0, 2, V);
  NO_SET(MREP_ERROR_DIMENSION, "at least 1", mrep_project, P, 0, NULL);
  NO_SET(MREP_ERROR_DIMENSION, "M has 3 columns, but needs 2", mrep_linear_map, P, 1, 3, V);
  NO_SET(MREP_ERROR_DIMENSION, "offset has 3", mrep_translate, P, 3, V);
  NO_SET(MREP_ERROR_DIMENSION, "coordinates[1] is 2", mrep_project, P, 2, (size_t[]){0, 2});
  FAILS(MREP_ERROR_DIMENSION, "factors has 3", mrep_evaluate(P, 3, 1, V, result));
  FAILS(MREP_ERROR_DIMENSION, "directions has 3", mrep_support(P, 3, 1, V, result, NULL));
  FAILS(MREP_ERROR_DIMENSION, "lower has 3", mrep_bounds(P, 3, result, result));
  FAILS(MREP_ERROR_DIMENSION, "points has 1", mrep_contains(P, 1, 1, V, NULL, &flag));
  FAILS(MREP_ERROR_DIMENSION, "point has 1", mrep_locate(P, 1, V, NULL, &flag, NULL, NULL));
  FAILS(MREP_ERROR_DIMENSION, "A has 1", mrep_erode_halfspaces(P, 1, 1, V, V, result));
  pairs(P, line, MREP_ERROR_DIMENSION);
}

/* None of these may read its arrays, which are far shorter than it is told. */
static void absurd_sizes(size_t n, const char *words) {
  NO_SET(MREP_ERROR_LIMIT, words, mrep_from_vertices, 2, n, V);
  NO_SET(MREP_ERROR_LIMIT, words, mrep_from_vertices, n, 2, V);
  NO_SET(MREP_ERROR_LIMIT, words, mrep_from_chain, 2, n, V, V);
  NO_SET(MREP_ERROR_LIMIT, words, mrep_from_chain, n, 0, V, V);
  NO_SET(MREP_ERROR_LIMIT, words, mrep_from_zonotope, 2, n, V, V);
  NO_SET(MREP_ERROR_LIMIT, words, mrep_from_zonotope, n, 0, V, V);
  NO_SET(MREP_ERROR_LIMIT, words, mrep_from_segments, 2, n, V, V);
  NO_SET(MREP_ERROR_LIMIT, words, mrep_from_segments, n, 0, V, V);
  NO_SET(MREP_ERROR_LIMIT, words, mrep_from_box, n, V, V);
  NO_SET(MREP_ERROR_LIMIT, words, mrep_from_m, 2, 2, n, V, V, V, NULL);
  NO_SET(MREP_ERROR_LIMIT, words, mrep_from_z, 2, n, 2, V, V, V, NULL);
  NO_SET(MREP_ERROR_LIMIT, words, mrep_from_halfspaces, 2, n, V, V, NULL);
  NO_SET(MREP_ERROR_LIMIT, words, mrep_from_halfspaces, 0, n, V, V, NULL);
  NO_SET(MREP_ERROR_LIMIT, words, mrep_linear_map, P, n, 2, V);
  NO_SET(MREP_ERROR_LIMIT, words, mrep_project, P, n, (size_t[]){0});
  FAILS(MREP_ERROR_LIMIT, words, mrep_evaluate(P, 2, n, V, result));
  FAILS(MREP_ERROR_LIMIT, words, mrep_support(P, 2, n, V, result, NULL));
  FAILS(MREP_ERROR_LIMIT, words,
        mrep_support_many(n, (const mrep_polytope *[]){P}, 2, 2, V, result));
  FAILS(MREP_ERROR_LIMIT, words, mrep_contains(P, 2, n, V, NULL, &flag));
  FAILS(MREP_ERROR_LIMIT, words, mrep_erode_halfspaces(P, n, 2, V, V, result));
  FAILS(MREP_ERROR_LIMIT, words, mrep_sample(P, n, 0, result));
}

static void values(void) {
  size_t size = 0;
  uint8_t bytes[8] = {0};
  mrep_options *options = mrep_options_new();
  FAILS(MREP_ERROR_VALUE, "tolerance is NaN", mrep_options_set_tolerance(options, NAN));
  FAILS(MREP_ERROR_VALUE, "tolerance is infinite", mrep_options_set_tolerance(options, INFINITY));
  mrep_options_free(options);
  NO_SET(MREP_ERROR_VALUE, "factor is NaN", mrep_scale, P, NAN);
  NO_SET(MREP_ERROR_VALUE, "factor is infinite", mrep_scale, P, INFINITY);
  NO_SET(MREP_ERROR_VALUE, "overflows", mrep_linear_map, P, 1, 2, (double[]){1e308, 1e308});
  NO_SET(MREP_ERROR_VALUE, "E[0,0] is 2", mrep_from_m, 1, 1, 1, V, V, (double[]){2}, NULL);
  NO_SET(MREP_ERROR_VALUE, "h is 1", mrep_reduce, P, 1);
  FAILS(MREP_ERROR_VALUE, "not a chain", mrep_get_chain(P, &m[0], NULL, NULL));
  NO_SET(MREP_ERROR_EMPTY, "no columns", mrep_from_vertices, 2, 0, NULL);
  NO_SET(MREP_ERROR_EMPTY, "lower[0]", mrep_from_box, 2, V, V + 2);
  NO_SET(MREP_ERROR_EMPTY, "no point", mrep_from_halfspaces, 2, 1, (double[]){1, -1},
         (double[]){0, -1}, NULL);
  NO_SET(MREP_ERROR_UNBOUNDED, "unbounded", mrep_from_halfspaces, 2, 2, V, V, NULL);
  NO_SET(MREP_ERROR_FORMAT, "magic", mrep_deserialize, bytes, sizeof bytes);
  FAILS(MREP_ERROR_LIMIT, "capacity is 8", mrep_serialize(P, bytes, sizeof bytes, &size));
  EXPECT(size > sizeof bytes && bytes[0] == 0);
}

static void cuts(void) {
  static const double ZERO[4] = {0};
  BAD_ARRAY("A", NO_SET, mrep_cut, P, 2, 2, 2, X, V, V, V, NULL);
  BAD_ARRAY("b", NO_SET, mrep_cut, P, 2, 2, 2, V, X, V, V, NULL);
  BAD_ARRAY("Ae", NO_SET, mrep_cut, P, 2, 2, 2, V, V, X, V, NULL);
  BAD_ARRAY("be", NO_SET, mrep_cut, P, 2, 2, 2, V, V, V, X, NULL);
  BAD_ARRAY("A", NO_SET, mrep_from_constraints, 2, 2, 2, X, V, V, V, NULL);
  BAD_ARRAY("be", NO_SET, mrep_from_constraints, 2, 2, 2, V, V, V, X, NULL);
  BAD_ARRAY("directions", FAILS, mrep_support_with(P, 2, 2, X, NULL, result, NULL));
  NO_SET(MREP_ERROR_NULL, "set is NULL", mrep_cut, NULL, 1, 0, 2, V, V, NULL, NULL, NULL);
  NO_SET(MREP_ERROR_NULL, "set is NULL", mrep_uncut, NULL);
  NO_SET(MREP_ERROR_NULL, "set is NULL", mrep_overapproximate, NULL, 2, NULL);
  NO_SET(MREP_ERROR_NULL, "set is NULL", mrep_enclosing_zonotope, NULL, 2, NULL);
  NO_SET(MREP_ERROR_VALUE, "h is 1", mrep_overapproximate, P, 1, NULL);
  NO_SET(MREP_ERROR_VALUE, "h is 1", mrep_enclosing_zonotope, P, 1, NULL);
  NO_SET(MREP_ERROR_NULL, "first is NULL", mrep_intersection, NULL, P, NULL);
  NO_SET(MREP_ERROR_NULL, "second is NULL", mrep_minkowski_difference, P, NULL, NULL);
  NO_SET(MREP_ERROR_DIMENSION, "dimensions", mrep_intersection, P, line, NULL);
  NO_SET(MREP_ERROR_DIMENSION, "dimensions", mrep_minkowski_difference, P, line, NULL);
  NO_SET(MREP_ERROR_DIMENSION, "A has 3 columns", mrep_cut, P, 1, 0, 3, V, V, NULL, NULL, NULL);
  NO_SET(MREP_ERROR_DIMENSION, "at least 1", mrep_from_constraints, 0, 0, 0, V, V, V, V, NULL);
  NO_SET(MREP_ERROR_LIMIT, "overflows", mrep_cut, P, HUGE_SIZE, 0, 2, V, V, V, V, NULL);
  NO_SET(MREP_ERROR_LIMIT, "memory limit", mrep_from_constraints, 0, 0, (size_t)1 << 40, V, V, V, V,
         NULL);
  NO_SET(MREP_ERROR_UNBOUNDED, "unbounded", mrep_from_constraints, 0, 0, 2, NULL, NULL, NULL, NULL,
         NULL);
  NO_SET(MREP_ERROR_EMPTY, "row 0 of Ae is zero", mrep_cut, P, 0, 1, 2, NULL, NULL, ZERO, V, NULL);
  NO_SET(MREP_ERROR_EMPTY, "no point", mrep_cut, P, 1, 0, 2, V, (double[]){-1}, NULL, NULL, NULL);
}

static void backward(void) {
  mrep_polytope *large;
  BAD_ARRAY("M", NO_SET, mrep_preimage, P, 2, 2, X, NULL, NULL);
  NO_SET(MREP_ERROR_NULL, "set is NULL", mrep_preimage, NULL, 2, 2, V, P, NULL);
  NO_SET(MREP_ERROR_DIMENSION, "M has 1 row", mrep_preimage, P, 1, 2, V, NULL, NULL);
  NO_SET(MREP_ERROR_DIMENSION, "M has 2 columns", mrep_preimage, P, 2, 2, V, line, NULL);
  NO_SET(MREP_ERROR_LIMIT, "overflows", mrep_preimage, P, 2, HUGE_SIZE, V, NULL, NULL);
  NO_SET(MREP_ERROR_UNBOUNDED, "needs a domain", mrep_preimage, P, 2, 2, (double[]){1, 1, 1, 1},
         NULL, NULL);
  NO_SET(MREP_ERROR_NULL, "set is NULL", mrep_underapproximate, NULL, 2, NULL);
  NO_SET(MREP_ERROR_NULL, "first is NULL", mrep_inner_difference, NULL, P, NULL);
  NO_SET(MREP_ERROR_NULL, "second is NULL", mrep_inner_difference, P, NULL, NULL);
  NO_SET(MREP_ERROR_DIMENSION, "dimensions", mrep_inner_difference, P, line, NULL);
  OK(mrep_from_box(2, (double[]){10, 10}, (double[]){20, 20}, &large));
  NO_SET(MREP_ERROR_EMPTY, "doesn't fit", mrep_inner_difference, P, large, NULL);
  NO_SET(MREP_ERROR_EMPTY, "no point of the domain", mrep_preimage, P, 2, 2, V, large, NULL);
  mrep_free(large);
}

static void measures(void) {
  BAD_ARRAY("origin", FAILS, mrep_ray(P, 2, X, 2, V, NULL, result));
  BAD_ARRAY("directions", FAILS, mrep_ray(P, 2, V, 2, X, NULL, result));
  FAILS(MREP_ERROR_VALUE, "outside", mrep_ray(P, 2, (double[]){9, 9}, 2, V, NULL, result));
  FAILS(MREP_ERROR_VALUE, "is zero", mrep_ray(P, 2, V, 1, V + 1, NULL, result));
  FAILS(MREP_ERROR_NULL, "radius is NULL", mrep_inscribed_ball(P, 2, NULL, result, NULL));
  FAILS(MREP_ERROR_DIMENSION, "center has 3", mrep_inscribed_ball(P, 3, NULL, result, result));
  FAILS(MREP_ERROR_DIMENSION, "center has 3", mrep_center(P, 3, NULL, result));
  FAILS(MREP_ERROR_DIMENSION, "centroid has 3", mrep_centroid(P, 3, NULL, result));
  FAILS(MREP_ERROR_NULL, "points is NULL", mrep_sample_uniform(P, 1, 0, NULL, NULL));
  FAILS(MREP_ERROR_LIMIT, "overflows", mrep_sample_uniform(P, HUGE_SIZE, 0, NULL, result));
  FAILS(MREP_ERROR_NULL, "incidence is NULL", mrep_faces(P, NULL, &m[0], NULL));
  FAILS(MREP_ERROR_NULL, "set is NULL", mrep_get_zonotope(NULL, NULL, &m[0], &m[1]));
}

static mrep_polyhedron *H, *rows_out;

#define NO_ROWS(status, words, function, ...)                                                      \
  do {                                                                                             \
    rows_out = H;                                                                                  \
    FAILS(status, words, function(__VA_ARGS__, &rows_out));                                        \
    EXPECT(rows_out == NULL);                                                                      \
  } while (0)

static void polyhedra(void) {
  static const double turn[] = {0.6, 0.8, -0.8, 0.6}, ones[] = {1, 1}, zero = 0, below = -1;
  mrep_polyhedron *none;
  int32_t roles[2];
  OK(mrep_polyhedron_new(2, 0, 2, V, ones, NULL, NULL, &H));
  OK(mrep_polyhedron_new(1, 0, 1, &zero, &below, NULL, NULL, &none));
  BAD_ARRAY("A", NO_ROWS, mrep_polyhedron_new, 2, 2, 2, X, V, V, V);
  BAD_ARRAY("b", NO_ROWS, mrep_polyhedron_new, 2, 2, 2, V, X, V, V);
  BAD_ARRAY("Ae", NO_ROWS, mrep_polyhedron_new, 2, 2, 2, V, V, X, V);
  BAD_ARRAY("be", NO_ROWS, mrep_polyhedron_new, 2, 2, 2, V, V, V, X);
  BAD_ARRAY("directions", FAILS, mrep_polyhedron_support(H, 2, 2, X, NULL, result));
  BAD_ARRAY("points", FAILS, mrep_polyhedron_contains(H, 2, 1, X, NULL, &flag));
  BAD_ARRAY("offset", NO_ROWS, mrep_polyhedron_translate, H, 2, X);
  BAD_ARRAY("M", NO_ROWS, mrep_polyhedron_preimage, H, 2, 2, X);
  BAD_ARRAY("A", NO_ROWS, mrep_maximal_invariant_set, 1, 2, X, H, NULL, 9, NULL);
  BAD_ARRAY("A", NO_SET, mrep_minimal_invariant_set, 2, X, P, 1, NULL);

  NO_ROWS(MREP_ERROR_NULL, "set is NULL", mrep_polyhedron_of, NULL, NULL);
  NO_ROWS(MREP_ERROR_NULL, "set is NULL", mrep_polyhedron_minimal, NULL, NULL);
  NO_ROWS(MREP_ERROR_NULL, "limits is NULL", mrep_maximal_invariant_set, 1, 2, V, NULL, P, 9, NULL);
  FAILS(MREP_ERROR_NULL, "be is NULL", mrep_polyhedron_rows(H, &m[0], &m[1], &m[2], NULL));
  FAILS(MREP_ERROR_NULL, "result is NULL", mrep_polyhedron_is_empty(H, NULL, NULL));
  FAILS(MREP_ERROR_NULL, "set is NULL", mrep_polyhedron_is_bounded(NULL, NULL, &flag));
  FAILS(MREP_ERROR_NULL, "roles is NULL", mrep_polyhedron_row_roles(H, NULL, NULL));
  EXPECT(mrep_polyhedron_dim(NULL) == 0 && mrep_polyhedron_inequality_count(NULL) == 0);

  NO_ROWS(MREP_ERROR_DIMENSION, "at least 1", mrep_polyhedron_new, 0, 0, 0, V, V, V, V);
  NO_ROWS(MREP_ERROR_LIMIT, "overflows", mrep_polyhedron_new, HUGE_SIZE, 0, 2, V, V, V, V);
  NO_ROWS(MREP_ERROR_LIMIT, "overflows", mrep_maximal_invariant_set, HUGE_SIZE, 2, V, H, P, 9,
          NULL);
  NO_ROWS(MREP_ERROR_DIMENSION, "one matrix", mrep_maximal_invariant_set, 0, 2, V, H, P, 9, NULL);
  NO_ROWS(MREP_ERROR_DIMENSION, "disturbance", mrep_maximal_invariant_set, 1, 2, V, H, line, 9,
          NULL);
  NO_ROWS(MREP_ERROR_DIMENSION, "second", mrep_polyhedron_intersection, H, none);
  NO_ROWS(MREP_ERROR_DIMENSION, "polytope", mrep_polyhedron_difference, H, line, NULL);
  FAILS(MREP_ERROR_DIMENSION, "outer", mrep_polyhedron_is_subset(H, none, NULL, &flag));
  FAILS(MREP_ERROR_DIMENSION, "outer", mrep_lies_in(line, H, NULL, &flag));
  NO_SET(MREP_ERROR_DIMENSION, "M has", mrep_polyhedron_to_polytope, H, 2, 1, V, NULL);

  FAILS(MREP_ERROR_EMPTY, "no point", mrep_polyhedron_row_roles(none, NULL, roles));
  NO_SET(MREP_ERROR_EMPTY, "no point", mrep_polyhedron_to_polytope, none, 0, 0, NULL, NULL);
  NO_SET(MREP_ERROR_UNBOUNDED, "image", mrep_polyhedron_to_polytope, H, 1, 2, V, NULL);
  NO_ROWS(MREP_ERROR_LIMIT, "9 steps", mrep_maximal_invariant_set, 1, 2, turn, H, NULL, 9, NULL);
  NO_SET(MREP_ERROR_VALUE, "not stable", mrep_minimal_invariant_set, 2, turn, P, 1, NULL);
  NO_SET(MREP_ERROR_VALUE, "above 0", mrep_minimal_invariant_set, 2, turn, P, 0, NULL);
  mrep_polyhedron_free(H);
  mrep_polyhedron_free(none);
  mrep_polyhedron_free(NULL);
}

int main(void) {
  OK(mrep_from_zonotope(2, 2, V, V, &P));
  OK(mrep_from_vertices(1, 2, V, &line));
  arrays();
  handles();
  outputs();
  wrong_sizes();
  absurd_sizes(HUGE_SIZE, "overflows");
  absurd_sizes((size_t)1 << 40, "memory limit");
  values();
  cuts();
  backward();
  measures();
  polyhedra();
  mrep_free(P);
  mrep_free(line);
  return 0;
}
