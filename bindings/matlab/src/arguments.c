/* Reading a call's arguments in turn, writing its results in turn, and raising its errors. */
#include "gateway.h"
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_MATRICES = 4, MOST_MAPS = 3 };

static struct {
  const mxArray **arguments;
  mxArray **results;
  int given, read, wanted, written;
  mrep_options *options;
  mrep_polytope *set;
  mrep_polyhedron *operands[2], *polyhedron;
  mrep_matrix *matrices[MOST_MATRICES];
  mrep_map *maps[MOST_MAPS];
  mrep_system *system;
  mrep_polytope **sets;
  size_t map_count, set_count;
} call;

static void release(void) {
  mrep_options_free(call.options);
  mrep_free(call.set);
  for (int i = 0; i < 2; i++) mrep_polyhedron_free(call.operands[i]);
  mrep_polyhedron_free(call.polyhedron);
  for (int i = 0; i < MOST_MATRICES; i++) mrep_matrix_free(call.matrices[i]);
  for (int i = 0; i < MOST_MAPS; i++) mrep_map_free(call.maps[i]);
  mrep_system_free(call.system);
  for (size_t i = 0; i < call.set_count; i++) mrep_free(call.sets[i]);
  free(call.sets);
  memset(&call, 0, sizeof call);
}

void begin_call(int wanted, mxArray **results, int given, const mxArray **arguments) {
  release(); /* The host may have ended the last call, when it ran out of memory. */
  call.arguments = arguments, call.given = given;
  call.results = results, call.wanted = wanted > 1 ? wanted : 1;
}

/* The registry takes the sets over. */
static void put_ids(mrep_polytope **sets, size_t count) {
  mxArray *ids = mxCreateNumericMatrix(2, count, mxUINT64_CLASS, mxREAL);
  uint64_t *id = mxGetData(ids);
  for (size_t i = 0; i < count; i++) {
    if (!registry_reserve()) {
      while (i--) registry_remove(id + 2 * i);
      fail("mrep:limit", "there is no memory for another polytope");
    }
    registry_add(sets[i], id + 2 * i);
    sets[i] = NULL;
  }
  put(ids);
}

void end_call(void) {
  /* The ids of an array of objects arrive as several arguments. */
  if (has_next()) fail("mrep:argument", "there are too many arguments, or one is an array of sets");
  if (call.set) put_ids(&call.set, 1);
  if (call.sets) put_ids(call.sets, call.set_count);
  if (call.polyhedron) {
    check(mrep_polyhedron_rows(call.polyhedron, new_matrix(0), new_matrix(1), new_matrix(2),
                               new_matrix(3)));
  }
  for (int i = 0; i < MOST_MATRICES && call.matrices[i] && is_wanted(call.written); i++) {
    size_t rows = mrep_matrix_rows(call.matrices[i]), cols = mrep_matrix_cols(call.matrices[i]);
    double *copy = put_matrix(rows, cols);
    if (rows && cols) memcpy(copy, mrep_matrix_data(call.matrices[i]), rows * cols * sizeof *copy);
  }
  release();
}

void fail(const char *identifier, const char *message) {
  release();
  mexErrMsgIdAndTxt(identifier, "%s", message);
}

static void fail_about(const char *identifier, const char *name, const char *complaint) {
  char message[200];
  snprintf(message, sizeof message, "%s %s", name, complaint);
  fail(identifier, message);
}

/* Copies a message of the library, with "B[2,5]" written as "B(3,6)". */
static void one_based(const char *message, char *copy, size_t size) {
  size_t length = 0;
  while (*message && length + 48 < size) {
    unsigned long long row, column;
    int taken = 0;
    if (sscanf(message, "[%llu,%llu]%n", &row, &column, &taken) == 2 && taken &&
        !memchr(message, ' ', taken))
      length += sprintf(copy + length, "(%llu,%llu)", row + 1, column + 1);
    else if (taken = 0, sscanf(message, "[%llu]%n", &row, &taken) == 1 && taken)
      length += sprintf(copy + length, "(%llu)", row + 1);
    else copy[length++] = *message, taken = 1;
    message += taken;
  }
  copy[length] = 0;
}

void check(mrep_status status) {
  static const char *const identifiers[] = {"",
                                            "mrep:null",
                                            "mrep:dimension",
                                            "mrep:value",
                                            "mrep:empty",
                                            "mrep:unbounded",
                                            "mrep:limit",
                                            "mrep:cancelled",
                                            "mrep:numerical",
                                            "mrep:format",
                                            "mrep:internal"};
  if (status == MREP_OK) return;
  char message[600];
  one_based(mrep_last_error(), message, sizeof message);
  fail(identifiers[status],
       status == MREP_ERROR_CANCELLED ? "interrupted, or out of time" : message);
}

void check_unless_empty(mrep_status status) {
  if (status == MREP_ERROR_EMPTY) put_matrix(0, 0);
  else check(status);
}

void require(bool fits, const char *message) {
  if (!fits) fail("mrep:dimension", message);
}

bool has_next(void) { return call.read < call.given; }

const mxArray *next_array(mxClassID kind, const char *name) {
  if (!has_next()) fail_about("mrep:argument", name, "is missing");
  const mxArray *array = call.arguments[call.read++];
  if (mxIsComplex(array)) fail_about("mrep:type", name, "must be real, but is complex");
  if (mxGetClassID(array) != kind || mxIsSparse(array))
    fail_about("mrep:type", name, "has the wrong type");
  if (mxGetNumberOfDimensions(array) > 2)
    fail_about("mrep:dimension", name, "has more than two dimensions");
  return array;
}

matrix next_matrix(const char *name) {
  const mxArray *array = next_array(mxDOUBLE_CLASS, name);
  return (matrix){mxGetData(array), mxGetM(array), mxGetN(array)};
}

const double *next_vector(const char *name, size_t length) {
  matrix vector = next_matrix(name);
  if (vector.rows * vector.cols != length || (vector.rows > 1 && vector.cols > 1)) {
    char complaint[120];
    snprintf(complaint, sizeof complaint, "is %zu by %zu, but must be a vector of length %zu",
             vector.rows, vector.cols, length);
    fail_about("mrep:dimension", name, complaint);
  }
  return vector.data;
}

double next_scalar(const char *name) { return *next_vector(name, 1); }

size_t whole(double value, double least, const char *name) {
  if (!(value >= least && value < (double)SIZE_MAX && value == floor(value)))
    fail_about("mrep:value", name,
               least ? "must be a whole number from 1" : "must be a whole number from 0");
  return (size_t)value;
}

uint64_t next_whole(const char *name) { return whole(next_scalar(name), 0, name); }

const mrep_polytope *set_of(const uint64_t id[2]) {
  const mrep_polytope *set = registry_find(id);
  if (!set) fail("mrep:stale", "the polytope no longer exists, or belongs to another process");
  return set;
}

const mrep_polytope *next_set(void) {
  const mxArray *id = next_array(mxUINT64_CLASS, "the polytope's id");
  if (mxGetNumberOfElements(id) != 2) fail("mrep:stale", "the object holds no polytope");
  return set_of(mxGetData(id));
}

const mrep_polytope *next_set_if_any(void) {
  if (!has_next() || !mxIsEmpty(call.arguments[call.read])) return next_set();
  call.read++;
  return NULL;
}

const mrep_polytope **next_sets(size_t *count) {
  const mxArray *ids = next_array(mxUINT64_CLASS, "ids");
  *count = mxGetNumberOfElements(ids) / 2;
  const mrep_polytope **sets = mxCalloc(*count + 1, sizeof *sets);
  for (size_t i = 0; i < *count; i++) sets[i] = set_of((const uint64_t *)mxGetData(ids) + 2 * i);
  return sets;
}

/* The host's indices may be signed, or narrower. */
static size_t *as_sizes(const mwIndex *indices, size_t count) {
  size_t *sizes = mxCalloc(count + 1, sizeof *sizes);
  for (size_t i = 0; i < count; i++) sizes[i] = (size_t)indices[i];
  return sizes;
}

const mrep_map *next_map(const char *name, bool may_be_none) {
  mrep_map **place = &call.maps[call.map_count++];
  const mxArray *M = has_next() ? call.arguments[call.read] : NULL;
  if (!M || !mxIsSparse(M) || !mxIsDouble(M) || mxIsComplex(M)) {
    matrix dense = next_matrix(name);
    if (!may_be_none || dense.rows || dense.cols)
      check(mrep_map_dense(dense.rows, dense.cols, dense.data, place));
    return *place;
  }
  call.read++;
  size_t cols = mxGetN(M), *starts = as_sizes(mxGetJc(M), cols + 1);
  size_t *indices = as_sizes(mxGetIr(M), starts[cols]);
  check(mrep_map_sparse(mxGetM(M), cols, starts, indices, mxGetData(M), place));
  mxFree(starts);
  mxFree(indices);
  return *place;
}

rows next_rows(void) {
  rows given;
  given.A = next_matrix("A");
  given.b = next_vector("b", given.A.rows);
  given.Ae = next_matrix("Ae");
  given.be = next_vector("be", given.Ae.rows);
  require(given.Ae.cols == given.A.cols, "Ae needs the columns of A");
  return given;
}

matrix next_columns(const char *name, size_t d) {
  matrix given = next_matrix(name);
  return given.rows == 1 && given.cols == d ? (matrix){given.data, d, 1} : given;
}

const mrep_polyhedron *next_polyhedron(void) {
  rows R = next_rows();
  mrep_polyhedron **place = &call.operands[call.operands[0] != NULL];
  check(mrep_polyhedron_new(R.A.rows, R.Ae.rows, R.A.cols, R.A.data, R.b, R.Ae.data, R.be, place));
  return *place;
}

/* The argument is [timeout] or [timeout, tolerance], or is left out. */
const mrep_options *next_options(void) {
  static const double forever = INFINITY;
  matrix settings = has_next() ? next_matrix("the options") : (matrix){&forever, 1, 1};
  require(settings.rows == 1 && (settings.cols == 1 || settings.cols == 2),
          "the options must be a row of one or two numbers");
  if (!(settings.data[0] >= 0)) fail("mrep:value", "the timeout must be 0 or more");
  call.options = mrep_options_new();
  if (settings.cols > 1) check(mrep_options_set_tolerance(call.options, settings.data[1]));
  check(mrep_options_set_progress(call.options, interrupt_go_on, NULL));
  interrupt_arm(settings.data[0]);
  return call.options;
}

bool is_wanted(int result) { return result < call.wanted; }

/* The host frees a result that is not wanted when the call ends. */
void put(mxArray *result) {
  if (is_wanted(call.written)) call.results[call.written++] = result;
}

double *put_matrix(size_t rows, size_t cols) {
  if (8.0 * rows * cols > 1e15) fail("mrep:limit", "the result is too large for any memory");
  mxArray *result = mxCreateDoubleMatrix(rows, cols, mxREAL);
  put(result);
  return mxGetData(result);
}

bool *put_flags(size_t count) {
  mxArray *result = mxCreateLogicalMatrix(1, count);
  put(result);
  return (bool *)mxGetLogicals(result);
}

mrep_polytope **new_set(void) { return &call.set; }

mrep_matrix **new_matrix(int result) { return &call.matrices[result]; }

mrep_polyhedron **new_polyhedron(void) { return &call.polyhedron; }

mrep_polytope **new_sets(size_t count) {
  call.sets = calloc(count, sizeof *call.sets);
  if (!call.sets) fail("mrep:limit", "there is no memory for so many polytopes");
  call.set_count = count;
  return call.sets;
}

mrep_system **new_system(void) { return &call.system; }
