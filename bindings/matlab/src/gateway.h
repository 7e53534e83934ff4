/* What the parts of the MEX gateway share.
 *
 * The host raises an error by unwinding the stack. So nothing here calls the host while the library
 * is running, and whatever a call holds is kept where `fail` and the next call can release it. */
#ifndef GATEWAY_H
#define GATEWAY_H

#include <mex.h>
#include <mrep.h>

/* registry.c: polytopes by id. An id is two uint64s, the process's token and a serial number. */
void registry_open(void);
void registry_close(void);
bool registry_reserve(void);
void registry_add(mrep_polytope *set, uint64_t id[2]); /* After a successful reserve. */
mrep_polytope *registry_find(const uint64_t id[2]);
void registry_remove(const uint64_t id[2]);
size_t registry_count(void);

/* interrupt.c: a progress callback that stops at Ctrl-C, or after a time. */
void interrupt_arm(double seconds);
bool interrupt_go_on(void *user, size_t done);

/* arguments.c: the arguments and results of the call that is under way. */
typedef struct {
  const double *data;
  size_t rows, cols;
} matrix;

void begin_call(int wanted, mxArray **results, int given, const mxArray **arguments);
void end_call(void);
void fail(const char *identifier, const char *message);
void check(mrep_status status);
void check_unless_empty(mrep_status status); /* An empty result is []. */
void require(bool fits, const char *message);

bool has_next(void);
const mxArray *next_array(mxClassID kind, const char *name);
matrix next_matrix(const char *name);
const double *next_vector(const char *name, size_t length);
double next_scalar(const char *name);
uint64_t next_whole(const char *name);
size_t whole(double value, double least, const char *name);
const mrep_polytope *next_set(void);
const mrep_polytope *set_of(const uint64_t id[2]);
const mrep_options *next_options(void);

/* A, b, Ae and be, which both have the columns of A. */
typedef struct {
  matrix A, Ae;
  const double *b, *be;
} rows;
rows next_rows(void);
/* Columns of length d. A row of that length is one column. */
matrix next_columns(const char *name, size_t d);
/* M code holds a polyhedron as its four arrays, so the handle lasts only for the call. */
const mrep_polyhedron *next_polyhedron(void);
/* A dense or sparse matrix, or NULL for [] if that is allowed. It lasts for the call. */
const mrep_map *next_map(const char *name, bool may_be_none);
/* A polytope, or NULL for an id with no elements. */
const mrep_polytope *next_set_if_any(void);
/* The polytopes of some ids, in memory of the host. */
const mrep_polytope **next_sets(size_t *count);

bool is_wanted(int result);
void put(mxArray *result);
double *put_matrix(size_t rows, size_t cols);
bool *put_flags(size_t count);
/* Places for the library to write to. `end_call` turns them into the call's only results. */
mrep_polytope **new_set(void);
mrep_matrix **new_matrix(int result);
mrep_polyhedron **new_polyhedron(void);
/* They become one result, with an id in each column. */
mrep_polytope **new_sets(size_t count);
/* M code holds a system as its parts, so the handle lasts only for the call. */
mrep_system **new_system(void);

/* polyhedra.c: runs the command of this name on polyhedra, and says whether there is one. */
bool run_on_polyhedra(const char *name);

/* systems.c: the same for linear systems. */
bool run_on_systems(const char *name);

#endif
