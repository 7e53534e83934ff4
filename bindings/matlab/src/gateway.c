/* The MEX gateway: mrep_mex(command, arguments...). It has one command for each C function.
 *
 * C leaves open in which order a call's arguments are evaluated, so each statement reads at most
 * one. A matrix comes before the vectors whose length it fixes. */
#include "gateway.h"
#include <math.h>
#include <string.h>

static void version(void) { put(mxCreateString(mrep_version())); }
static void simd(void) { put(mxCreateString(mrep_simd())); }
static void set_threads(void) { check(mrep_set_threads(next_whole("n"))); }
static void set_memory_limit(void) { check(mrep_set_memory_limit(next_whole("bytes"))); }
static void count(void) { *put_matrix(1, 1) = (double)registry_count(); }

static void release(void) {
  const mxArray *id = next_array(mxUINT64_CLASS, "id");
  if (mxGetNumberOfElements(id) == 2) registry_remove(mxGetData(id));
}

static void from_vertices(void) {
  matrix V = next_matrix("V");
  check(mrep_from_vertices(V.rows, V.cols, V.data, new_set()));
}

static void from_chain(void) {
  matrix B = next_matrix("B");
  check(mrep_from_chain(B.rows, B.cols, next_vector("s", B.rows), B.data, new_set()));
}

static void from_zonotope(void) {
  matrix G = next_matrix("G");
  check(mrep_from_zonotope(G.rows, G.cols, next_vector("c", G.rows), G.data, new_set()));
}

static void from_segments(void) {
  matrix starts = next_matrix("starts"), ends = next_matrix("ends");
  require(starts.rows == ends.rows && starts.cols == ends.cols, "starts and ends differ in size");
  check(mrep_from_segments(starts.rows, starts.cols, starts.data, ends.data, new_set()));
}

static void from_box(void) {
  matrix lower = next_matrix("lower");
  size_t d = lower.rows * lower.cols;
  require(lower.rows <= 1 || lower.cols <= 1, "lower must be a vector");
  check(mrep_from_box(d, lower.data, next_vector("upper", d), new_set()));
}

static void from_exponents(bool is_z) {
  matrix B = next_matrix(is_z ? "G" : "B"), E = next_matrix("E");
  const double *s = next_vector(is_z ? "c" : "s", B.rows);
  require(E.cols == B.cols, "E needs a column for each basis vector");
  check((is_z ? mrep_from_z : mrep_from_m)(B.rows, B.cols, E.rows, s, B.data, E.data,
                                           next_options(), new_set()));
}
static void from_m(void) { from_exponents(false); }
static void from_z(void) { from_exponents(true); }

static void from_halfspaces(void) {
  matrix A = next_matrix("A");
  const double *b = next_vector("b", A.rows);
  check(mrep_from_halfspaces(A.rows, A.cols, A.data, b, next_options(), new_set()));
}

static void from_constraints(void) {
  rows R = next_rows();
  check_unless_empty(mrep_from_constraints(R.A.rows, R.Ae.rows, R.A.cols, R.A.data, R.b, R.Ae.data,
                                           R.be, next_options(), new_set()));
}

static void deserialize(void) {
  const mxArray *bytes = next_array(mxUINT8_CLASS, "bytes");
  check(mrep_deserialize_with(mxGetData(bytes), mxGetNumberOfElements(bytes), next_options(),
                              new_set()));
}

static void support_many(void) {
  size_t n;
  const mrep_polytope **sets = next_sets(&n);
  matrix D = next_matrix("directions");
  check(mrep_support_many_with(n, sets, D.rows, D.cols, D.data, next_options(),
                               put_matrix(D.cols, n)));
  mxFree(sets);
}

static void outlines(void) {
  size_t n;
  const mrep_polytope **sets = next_sets(&n);
  const double *dims = next_vector("dims", 2);
  size_t first = whole(dims[0], 1, "each of dims"), second = whole(dims[1], 1, "each of dims");
  require(!n || (first <= mrep_dim(sets[0]) && second <= mrep_dim(sets[0])),
          "dims must be from 1 to the polytopes' dimension");
  size_t sides = next_whole("sides");
  require(!n || sides <= SIZE_MAX / n, "there are too many corners");
  check(mrep_outlines(n, sets, first - 1, second - 1, sides, next_options(),
                      put_matrix(2, sides * n)));
  mxFree(sets);
}

/* The commands below take a polytope first. */
typedef const mrep_polytope *set;

static double size_as_double(size_t size) { return size == SIZE_MAX ? INFINITY : (double)size; }
static void dim(set P) { *put_matrix(1, 1) = (double)mrep_dim(P); }
static void basis_count(set P) { *put_matrix(1, 1) = size_as_double(mrep_basis_count(P)); }
static void factor_count(set P) { *put_matrix(1, 1) = size_as_double(mrep_factor_count(P)); }
static void constraint_count(set P) {
  *put_matrix(1, 1) = size_as_double(mrep_constraint_count(P));
}
static void is_chain(set P) { *put_flags(1) = mrep_is_chain(P); }

static void minkowski_sum(set P) { check(mrep_minkowski_sum(P, next_set(), new_set())); }
static void convex_hull(set P) { check(mrep_convex_hull(P, next_set(), new_set())); }
static void cartesian_product(set P) { check(mrep_cartesian_product(P, next_set(), new_set())); }
static void scale(set P) { check(mrep_scale(P, next_scalar("factor"), new_set())); }
static void to_chain(set P) { check(mrep_to_chain(P, next_options(), new_set())); }
static void compact(set P) { check(mrep_compact(P, next_options(), new_set())); }

static void reduce(set P) {
  size_t h = next_whole("h");
  check(mrep_reduce_with(P, h, next_options(), new_set()));
}

static void overapproximate(set P) {
  size_t h = next_whole("h");
  check(mrep_overapproximate(P, h, next_options(), new_set()));
}

static void enclosing_zonotope(set P) {
  size_t h = next_whole("h");
  check(mrep_enclosing_zonotope(P, h, next_options(), new_set()));
}

static void underapproximate(set P) {
  size_t h = next_whole("h");
  check(mrep_underapproximate(P, h, next_options(), new_set()));
}

static void uncut(set P) { check(mrep_uncut(P, new_set())); }

static void cut(set P) {
  rows R = next_rows();
  check_unless_empty(mrep_cut(P, R.A.rows, R.Ae.rows, R.A.cols, R.A.data, R.b, R.Ae.data, R.be,
                              next_options(), new_set()));
}

static void intersection(set P) {
  set Q = next_set();
  check_unless_empty(mrep_intersection(P, Q, next_options(), new_set()));
}

static void minkowski_difference(set P) {
  set Q = next_set();
  check_unless_empty(mrep_minkowski_difference(P, Q, next_options(), new_set()));
}

static void inner_difference(set P) {
  set Q = next_set();
  check_unless_empty(mrep_inner_difference(P, Q, next_options(), new_set()));
}

static void preimage_within(set P, set domain) {
  matrix M = next_matrix("M");
  check_unless_empty(mrep_preimage(P, M.rows, M.cols, M.data, domain, next_options(), new_set()));
}
static void preimage(set P) { preimage_within(P, NULL); }
static void preimage_in(set P) { preimage_within(P, next_set()); }

static void translate(set P) {
  check(mrep_translate(P, mrep_dim(P), next_vector("offset", mrep_dim(P)), new_set()));
}

static void linear_map(set P) {
  matrix M = next_matrix("M");
  check(mrep_linear_map(P, M.rows, M.cols, M.data, new_set()));
}

static void apply(set P) { check(mrep_apply(next_map("M", false), P, new_set())); }

static void project(set P) {
  matrix dims = next_matrix("dims");
  size_t n = dims.rows * dims.cols, *coordinates = mxCalloc(n + 1, sizeof *coordinates);
  for (size_t i = 0; i < n; i++) {
    require(!(dims.data[i] < 1 || dims.data[i] > mrep_dim(P)),
            "dims must be from 1 to the polytope's dimension");
    coordinates[i] = whole(dims.data[i], 1, "each of dims") - 1;
  }
  check(mrep_project(P, n, coordinates, new_set()));
  mxFree(coordinates);
}

static void evaluate(set P) {
  matrix F = next_columns("factors", mrep_factor_count(P));
  check(mrep_evaluate_with(P, F.rows, F.cols, F.data, next_options(),
                           put_matrix(mrep_dim(P), F.cols)));
}

static void support(set P) {
  matrix D = next_columns("directions", mrep_dim(P));
  double *values = put_matrix(1, D.cols);
  double *points = is_wanted(1) ? put_matrix(D.rows, D.cols) : NULL;
  /* A cut set can take long, so Ctrl-C stops it even without options. */
  if (has_next() || mrep_constraint_count(P))
    check(mrep_support_with(P, D.rows, D.cols, D.data, next_options(), values, points));
  else check(mrep_support(P, D.rows, D.cols, D.data, values, points));
}

static void ray(set P) {
  const double *origin = next_vector("the origin", mrep_dim(P));
  matrix D = next_columns("directions", mrep_dim(P));
  check(mrep_ray(P, D.rows, origin, D.cols, D.data, next_options(), put_matrix(1, D.cols)));
}

static void center(set P) {
  check(mrep_center(P, mrep_dim(P), next_options(), put_matrix(mrep_dim(P), 1)));
}

static void centroid(set P) {
  check(mrep_centroid(P, mrep_dim(P), next_options(), put_matrix(mrep_dim(P), 1)));
}

static void inscribed_ball(set P) {
  double *middle = put_matrix(mrep_dim(P), 1);
  check(mrep_inscribed_ball(P, mrep_dim(P), next_options(), middle, put_matrix(1, 1)));
}

static void affine_dim(set P) {
  size_t rank;
  check(mrep_affine_dim(P, next_options(), &rank));
  *put_matrix(1, 1) = (double)rank;
}

static void bounds(set P) {
  double *lower = put_matrix(mrep_dim(P), 1);
  check(mrep_bounds_with(P, mrep_dim(P), next_options(), lower, put_matrix(mrep_dim(P), 1)));
}

static void erode_halfspaces(set P) {
  matrix A = next_matrix("A");
  const double *b = next_vector("b", A.rows);
  check(mrep_erode_halfspaces_with(P, A.rows, A.cols, A.data, b, next_options(),
                                   put_matrix(A.rows, 1)));
}

static void sample(set P) {
  size_t n = next_whole("N");
  uint64_t seed = next_whole("the seed");
  check(mrep_sample_with(P, n, seed, next_options(), put_matrix(mrep_dim(P), n)));
}

static void sample_uniform(set P) {
  size_t n = next_whole("N");
  uint64_t seed = next_whole("the seed");
  check(mrep_sample_uniform(P, n, seed, next_options(), put_matrix(mrep_dim(P), n)));
}

static void contains(set P) {
  matrix X = next_columns("points", mrep_dim(P));
  check(mrep_contains(P, X.rows, X.cols, X.data, next_options(), put_flags(X.cols)));
}

static void locate(set P) {
  const double *point = next_vector("the point", mrep_dim(P));
  bool *inside = put_flags(1);
  double *factors = is_wanted(1) ? put_matrix(mrep_factor_count(P), 1) : NULL;
  check(mrep_locate(P, mrep_dim(P), point, next_options(), inside, factors,
                    put_matrix(mrep_dim(P), 1)));
}

static void distance(set P) {
  set Q = next_set();
  double *length = put_matrix(1, 1), *first = put_matrix(mrep_dim(P), 1);
  check(mrep_distance(P, Q, next_options(), length, first, put_matrix(mrep_dim(P), 1)));
}

static void intersects(set P) {
  set Q = next_set();
  check(mrep_intersects(P, Q, next_options(), put_flags(1)));
}

static void is_subset(set P) {
  set Q = next_set();
  check(mrep_is_subset(P, Q, next_options(), put_flags(1)));
}

static void scaling_to_hold(set P) {
  set Q = next_set();
  const double *origin = next_vector("the origin", mrep_dim(P));
  check(mrep_scaling_to_hold(P, Q, mrep_dim(P), origin, next_options(), put_matrix(1, 1)));
}

static mrep_matrix **if_wanted(int result) { return is_wanted(result) ? new_matrix(result) : NULL; }
static void get_m(set P) {
  check(mrep_get_m_with(P, next_options(), if_wanted(0), if_wanted(1), if_wanted(2)));
}
static void get_z(set P) {
  check(mrep_get_z_with(P, next_options(), if_wanted(0), if_wanted(1), if_wanted(2)));
}
static void get_chain(set P) { check(mrep_get_chain(P, if_wanted(0), if_wanted(1), if_wanted(2))); }
static void vertices(set P) { check(mrep_vertices(P, next_options(), new_matrix(0))); }
static void volume(set P) { check(mrep_volume(P, next_options(), put_matrix(1, 1))); }

static void faces(set P) { check(mrep_faces(P, next_options(), new_matrix(0), new_matrix(1))); }

static void get_zonotope(set P) {
  check(mrep_get_zonotope(P, next_options(), new_matrix(0), new_matrix(1)));
}

static void get_lifted(set P) {
  check(mrep_get_lifted(P, new_matrix(0), new_matrix(1), new_matrix(2), new_matrix(3)));
}

static void halfspaces(set P) {
  check(mrep_halfspaces(P, next_options(), new_matrix(0), new_matrix(1), new_matrix(2),
                        new_matrix(3)));
}

static void serialize(set P) {
  size_t size;
  check(mrep_serialize(P, NULL, 0, &size));
  mxArray *bytes = mxCreateNumericMatrix(size, 1, mxUINT8_CLASS, mxREAL);
  check(mrep_serialize(P, mxGetData(bytes), size, &size));
  put(bytes);
}

#define PLAIN(name) {#name, name, NULL}
#define ON_SET(name) {#name, NULL, name}

static const struct {
  const char *name;
  void (*plain)(void), (*on_set)(set);
} commands[] = {PLAIN(release),
                ON_SET(dim),
                ON_SET(support),
                ON_SET(minkowski_sum),
                ON_SET(linear_map),
                ON_SET(convex_hull),
                PLAIN(version),
                PLAIN(simd),
                PLAIN(set_threads),
                PLAIN(set_memory_limit),
                PLAIN(count),
                PLAIN(from_vertices),
                PLAIN(from_chain),
                PLAIN(from_zonotope),
                PLAIN(from_segments),
                PLAIN(from_box),
                PLAIN(from_m),
                PLAIN(from_z),
                PLAIN(from_halfspaces),
                PLAIN(deserialize),
                PLAIN(support_many),
                PLAIN(outlines),
                ON_SET(apply),
                ON_SET(basis_count),
                ON_SET(factor_count),
                ON_SET(is_chain),
                ON_SET(cartesian_product),
                ON_SET(scale),
                ON_SET(reduce),
                ON_SET(overapproximate),
                ON_SET(enclosing_zonotope),
                ON_SET(to_chain),
                ON_SET(compact),
                ON_SET(translate),
                ON_SET(project),
                ON_SET(evaluate),
                ON_SET(bounds),
                ON_SET(erode_halfspaces),
                ON_SET(sample),
                ON_SET(contains),
                ON_SET(locate),
                ON_SET(distance),
                ON_SET(intersects),
                ON_SET(is_subset),
                ON_SET(scaling_to_hold),
                ON_SET(get_m),
                ON_SET(get_z),
                ON_SET(get_chain),
                ON_SET(vertices),
                ON_SET(volume),
                ON_SET(get_lifted),
                ON_SET(halfspaces),
                ON_SET(serialize),
                ON_SET(affine_dim),
                PLAIN(from_constraints),
                ON_SET(cut),
                ON_SET(uncut),
                ON_SET(intersection),
                ON_SET(minkowski_difference),
                ON_SET(inner_difference),
                ON_SET(underapproximate),
                ON_SET(preimage),
                ON_SET(preimage_in),
                ON_SET(constraint_count),
                ON_SET(ray),
                ON_SET(center),
                ON_SET(centroid),
                ON_SET(inscribed_ball),
                ON_SET(sample_uniform),
                ON_SET(faces),
                ON_SET(get_zonotope)};

void mexFunction(int nlhs, mxArray *plhs[], int nrhs, const mxArray *prhs[]) {
  static bool opened;
  if (!opened) {
    /* The registry must outlive `clear functions`. */
    mexLock();
    mexAtExit(registry_close);
    registry_open();
    opened = true;
  }
  begin_call(nlhs, plhs, nrhs, prhs);
  char name[32] = "";
  mxGetString(next_array(mxCHAR_CLASS, "the command"), name, sizeof name);
  for (size_t i = 0; i < sizeof commands / sizeof *commands; i++) {
    if (strcmp(name, commands[i].name) != 0) continue;
    if (commands[i].plain) commands[i].plain();
    else commands[i].on_set(next_set());
    end_call();
    return;
  }
  if (!run_on_polyhedra(name) && !run_on_systems(name)) fail("mrep:argument", "unknown command");
  end_call();
}
