/* The gateway's commands on polyhedra. Each statement reads at most one argument. */
#include "gateway.h"
#include <string.h>

typedef const mrep_polyhedron *polyhedron;

static void polyhedron_new(void) {
  rows R = next_rows();
  check(mrep_polyhedron_new(R.A.rows, R.Ae.rows, R.A.cols, R.A.data, R.b, R.Ae.data, R.be,
                            new_polyhedron()));
}

static void polyhedron_of(void) {
  const mrep_polytope *P = next_set();
  check(mrep_polyhedron_of(P, next_options(), new_polyhedron()));
}

static void lies_in(void) {
  const mrep_polytope *P = next_set();
  polyhedron H = next_polyhedron();
  check(mrep_lies_in(P, H, next_options(), put_flags(1)));
}

static void minimal_invariant_set(void) {
  matrix A = next_matrix("A");
  require(A.rows == A.cols, "A must be square");
  const mrep_polytope *W = next_set();
  double error = next_scalar("the error");
  check(mrep_minimal_invariant_set(A.rows, A.data, W, error, next_options(), new_set()));
}

/* The commands below take a polyhedron first. */
static void is_empty(polyhedron H) {
  check(mrep_polyhedron_is_empty(H, next_options(), put_flags(1)));
}

static void is_bounded(polyhedron H) {
  check(mrep_polyhedron_is_bounded(H, next_options(), put_flags(1)));
}

static void minimal(polyhedron H) {
  check(mrep_polyhedron_minimal(H, next_options(), new_polyhedron()));
}

static void intersection(polyhedron H) {
  check(mrep_polyhedron_intersection(H, next_polyhedron(), new_polyhedron()));
}

static void support(polyhedron H) {
  matrix D = next_columns("directions", mrep_polyhedron_dim(H));
  check(mrep_polyhedron_support(H, D.rows, D.cols, D.data, next_options(), put_matrix(1, D.cols)));
}

static void contains(polyhedron H) {
  matrix X = next_columns("points", mrep_polyhedron_dim(H));
  check(mrep_polyhedron_contains(H, X.rows, X.cols, X.data, next_options(), put_flags(X.cols)));
}

static void is_subset(polyhedron H) {
  polyhedron outer = next_polyhedron();
  check(mrep_polyhedron_is_subset(H, outer, next_options(), put_flags(1)));
}

static void row_roles(polyhedron H) {
  mxArray *roles =
      mxCreateNumericMatrix(mrep_polyhedron_inequality_count(H), 1, mxINT32_CLASS, mxREAL);
  check(mrep_polyhedron_row_roles(H, next_options(), mxGetData(roles)));
  put(roles);
}

static void translate(polyhedron H) {
  size_t d = mrep_polyhedron_dim(H);
  check(mrep_polyhedron_translate(H, d, next_vector("offset", d), new_polyhedron()));
}

static void preimage(polyhedron H) {
  matrix M = next_matrix("M");
  check(mrep_polyhedron_preimage(H, M.rows, M.cols, M.data, new_polyhedron()));
}

static void difference(polyhedron H) {
  const mrep_polytope *P = next_set();
  check(mrep_polyhedron_difference(H, P, next_options(), new_polyhedron()));
}

/* An M of [] stands for none. */
static void to_polytope(polyhedron H) {
  matrix M = next_matrix("M");
  require(!M.rows == !M.cols, "M has no entries");
  const double *entries = M.rows ? M.data : NULL;
  check_unless_empty(
      mrep_polyhedron_to_polytope(H, M.rows, M.cols, entries, next_options(), new_set()));
}

/* A has the matrices side by side. */
static void maximal_under(polyhedron H, const mrep_polytope *W) {
  matrix A = next_matrix("A");
  require(A.rows && A.cols % A.rows == 0, "A must be square");
  size_t steps = next_whole("the most steps");
  check(mrep_maximal_invariant_set(A.cols / A.rows, A.rows, A.data, H, W, steps, next_options(),
                                   new_polyhedron()));
}
static void maximal(polyhedron H) { maximal_under(H, NULL); }
static void maximal_robust(polyhedron H) { maximal_under(H, next_set()); }

#define PLAIN(name) {#name, name, NULL}
#define ON_ROWS(name) {"polyhedron_" #name, NULL, name}

static const struct {
  const char *name;
  void (*plain)(void), (*on_rows)(polyhedron);
} commands[] = {PLAIN(polyhedron_new), PLAIN(polyhedron_of),
                PLAIN(lies_in),        PLAIN(minimal_invariant_set),
                ON_ROWS(is_empty),     ON_ROWS(is_bounded),
                ON_ROWS(minimal),      ON_ROWS(intersection),
                ON_ROWS(support),      ON_ROWS(contains),
                ON_ROWS(is_subset),    ON_ROWS(row_roles),
                ON_ROWS(translate),    ON_ROWS(preimage),
                ON_ROWS(difference),   ON_ROWS(to_polytope),
                ON_ROWS(maximal),      ON_ROWS(maximal_robust)};

bool run_on_polyhedra(const char *name) {
  for (size_t i = 0; i < sizeof commands / sizeof *commands; i++) {
    if (strcmp(name, commands[i].name) != 0) continue;
    if (commands[i].plain) commands[i].plain();
    else commands[i].on_rows(next_polyhedron());
    return true;
  }
  return false;
}
