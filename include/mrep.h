/* mrep: exact polytope arithmetic in high dimensions. MIT licence.
 *
 * A polytope is held in the M-representation of Sigl and Althoff, the set
 *     { s + sum_i (prod_k alpha_k^E[k,i]) B[:,i] : alpha in [0,1]^p }
 * in d dimensions, with h basis vectors and p factors. It is never empty, and d is at least 1.
 *
 * Arrays   Matrices are dense and column-major, a point is a column, and indices start at 0. A
 *          pointer is valid for the sizes that come with it; one to no elements may be NULL.
 *          Inputs are copied, and output arrays are written on success only.
 * Handles  You own each handle that you get, and free it once. On failure an out-handle is NULL.
 * Threads  Any function may be called from any thread, and handles may be shared between them.
 * Errors   A function returns an mrep_status, and mrep_last_error() names the argument and the
 *          cause. No input makes the library abort, unwind, print or overflow a stack.
 * Numbers  Only a function that says so over- or under-approximates; arithmetic is IEEE double.
 *          Along coordinate i, two things are the same within the slack
 *              tolerance * width_i + 64 eps * magnitude_i,
 *          where magnitude_i is the size of the numbers that went into that coordinate, and at most
 *          the set's largest one. A cut set adds 256 eps times the width of mrep_uncut of it, which
 *          each cut keeps near the set's own, so the slack doesn't grow in a loop. If rounding is
 *          too coarse for a yes from mrep_contains, mrep_locate, mrep_intersects or mrep_is_subset,
 *          the status is MREP_ERROR_NUMERICAL. Results repeat bit for bit on one machine.
 */

#ifndef MREP_H
#define MREP_H

/* Generated from src/ffi by `make header`. Do not edit. */

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/**
 * A flag of `mrep_system_new`: the system is x <- A x + B u, and counts its time in steps.
 */
#define MREP_DISCRETE 1

/**
 * A flag of `mrep_system_new`: the input is any one point of its set, and never changes.
 */
#define MREP_CONSTANT_INPUTS 2

/**
 * How a call ended. After any status but `MREP_OK`, `mrep_last_error` tells the cause.
 */
enum mrep_status
#if defined(__cplusplus) || __STDC_VERSION__ >= 202311L
  : int32_t
#endif // defined(__cplusplus) || __STDC_VERSION__ >= 202311L
 {
  /**
   * Success.
   */
  MREP_OK = 0,
  /**
   * A required pointer is NULL.
   */
  MREP_ERROR_NULL = 1,
  /**
   * A size or an index doesn't fit the polytope, or the dimension is 0.
   */
  MREP_ERROR_DIMENSION = 2,
  /**
   * An input is NaN, infinite or out of range, or the result overflows.
   */
  MREP_ERROR_VALUE = 3,
  /**
   * The input describes the empty set.
   */
  MREP_ERROR_EMPTY = 4,
  /**
   * The input describes an unbounded set.
   */
  MREP_ERROR_UNBOUNDED = 5,
  /**
   * An array, the result or its work space is above the memory limit, or could not be allocated.
   */
  MREP_ERROR_LIMIT = 6,
  /**
   * The progress callback asked to stop.
   */
  MREP_ERROR_CANCELLED = 7,
  /**
   * An iteration stalled before it had proof of an answer.
   */
  MREP_ERROR_NUMERICAL = 8,
  /**
   * The bytes are cut short, damaged or of a newer version.
   */
  MREP_ERROR_FORMAT = 9,
  /**
   * A fault in the library was caught. Please report it.
   */
  MREP_ERROR_INTERNAL = 10,
};
#ifndef __cplusplus
#if __STDC_VERSION__ >= 202311L
typedef enum mrep_status mrep_status;
#else
typedef int32_t mrep_status;
#endif // __STDC_VERSION__ >= 202311L
#endif // __cplusplus

/**
 * The matrix of a linear map, dense or sparse. It never changes, and any number of threads may use it
 * at once. Release it with `mrep_map_free`.
 */
typedef struct mrep_map mrep_map;

/**
 * A dense, column-major matrix that the library made. Release it with `mrep_matrix_free`.
 */
typedef struct mrep_matrix mrep_matrix;

/**
 * A tolerance and a progress callback. Wherever options are taken, NULL gives the defaults. Calls
 * may share one at once, as long as nobody changes it meanwhile.
 */
typedef struct mrep_options mrep_options;

/**
 * A convex polyhedron, held as its rows. It may be empty or unbounded. It never changes, and any
 * number of threads may use it at once. Release it with `mrep_polyhedron_free`.
 *
 * Its slack belongs to each row: the tolerance times the range of a . x over the set that is tested
 * against it, plus the rounding of a . x - b and of any linear program. A point or an unbounded set
 * gets the rounding alone. Its own width never counts.
 */
typedef struct mrep_polyhedron mrep_polyhedron;

/**
 * A non-empty, bounded convex polytope. It never changes, any number of threads may use it at
 * once, and it outlives its operands. Release it with `mrep_free`.
 */
typedef struct mrep_polytope mrep_polytope;

/**
 * A linear system with its set of inputs. It never changes, any number of threads may use it at once,
 * and it outlives what it was made from. Release it with `mrep_system_free`.
 */
typedef struct mrep_system mrep_system;

#ifdef __cplusplus
extern "C" {
#endif // __cplusplus

/**
 * { x in domain : M x lies in the set }, for `M` (rows x cols) of any shape and rank, where rows is
 * the set's dimension. It is exact, and a set that is given by rows stays one unless it is very
 * thin. It may be `MREP_ERROR_EMPTY`. `domain` may be NULL, and then it is `MREP_ERROR_UNBOUNDED`
 * if it has a point and M has a null space, but for the rounding of its entries.
 */
mrep_status mrep_preimage(const mrep_polytope *set,
                          size_t rows,
                          size_t cols,
                          const double *M,
                          const mrep_polytope *domain,
                          const mrep_options *options,
                          mrep_polytope **out);

/**
 * A set inside this one, with at most h basis vectors and no constraints. It errs inward. It takes
 * any set and any h, and with h = 0 it gives a point. A set without cuts that is small enough comes
 * back as it is.
 */
mrep_status mrep_underapproximate(const mrep_polytope *set,
                                  size_t h,
                                  const mrep_options *options,
                                  mrep_polytope **out);

/**
 * A set inside { x : x + second lies in first }, found without facets. It errs inward, and is exact
 * if `first` is given by rows. It is `MREP_ERROR_EMPTY` only on proof that the exact difference is
 * empty, and `MREP_ERROR_LIMIT` if it finds neither a point nor that proof.
 */
mrep_status mrep_inner_difference(const mrep_polytope *first,
                                  const mrep_polytope *second,
                                  const mrep_options *options,
                                  mrep_polytope **out);

/**
 * The extreme points as the columns of `vertices`, each once, and counter-clockwise for d = 2.
 * Their number can grow exponentially with the dimension.
 */
mrep_status mrep_vertices(const mrep_polytope *set,
                          const mrep_options *options,
                          mrep_matrix **vertices);

/**
 * The set as { x : A x <= b, Ae x = be }. `A` has one unit row for each facet, and `Ae` has
 * orthonormal rows, one for each dimension that the set lacks. `b` and `be` are columns. Each
 * row of `A` holds for every point of the set in exact arithmetic. After the facets, `A` may have
 * caps: rows that are no facet, and close a tip so sharp that its rounded facets meet beyond the
 * slack. A set that no number of caps would close is `MREP_ERROR_NUMERICAL`.
 */
mrep_status mrep_halfspaces(const mrep_polytope *set,
                            const mrep_options *options,
                            mrep_matrix **A,
                            mrep_matrix **b,
                            mrep_matrix **Ae,
                            mrep_matrix **be);

/**
 * The d-dimensional `volume`, which is 0 for a flat set.
 */
mrep_status mrep_volume(const mrep_polytope *set, const mrep_options *options, double *volume);

/**
 * The same set as the chain of its vertices.
 */
mrep_status mrep_to_chain(const mrep_polytope *set,
                          const mrep_options *options,
                          mrep_polytope **out);

/**
 * The convex hull of the columns of `vertices` (d x n), as a chain with h = n - 1, in O(nd). It
 * keeps the order and every point, extreme or not. n = 0 is `MREP_ERROR_EMPTY`.
 */
mrep_status mrep_from_vertices(size_t d, size_t n, const double *vertices, mrep_polytope **out);

/**
 * The chain that starts at `s` (d) and walks `B` (d x h) from its last column to its first.
 */
mrep_status mrep_from_chain(size_t d, size_t h, const double *s, const double *B, mrep_polytope **out);

/**
 * The zonotope `center` (d) + `generators` (d x h) * [-1, 1]^h.
 */
mrep_status mrep_from_zonotope(size_t d,
                               size_t h,
                               const double *center,
                               const double *generators,
                               mrep_polytope **out);

/**
 * The Minkowski sum of the segments from the columns of `starts` to those of `ends` (both d x h).
 */
mrep_status mrep_from_segments(size_t d,
                               size_t h,
                               const double *starts,
                               const double *ends,
                               mrep_polytope **out);

/**
 * The box between `lower` and `upper` (both d). A coordinate of width 0 takes no basis vector.
 * lower > upper is `MREP_ERROR_EMPTY`.
 */
mrep_status mrep_from_box(size_t d, const double *lower, const double *upper, mrep_polytope **out);

/**
 * Another handle to the same set, in O(1). Each is freed on its own.
 */
mrep_status mrep_clone(const mrep_polytope *set, mrep_polytope **out);

/**
 * Releases a handle. NULL is allowed. Sets that were built from it stay valid.
 */
void mrep_free(mrep_polytope *set);

/**
 * The dimension d, or 0 for NULL.
 */
size_t mrep_dim(const mrep_polytope *set);

/**
 * The number h of basis vectors: `SIZE_MAX` if it doesn't fit, and 0 for NULL.
 */
size_t mrep_basis_count(const mrep_polytope *set);

/**
 * The number p of factors: `SIZE_MAX` if it doesn't fit, and 0 for NULL.
 */
size_t mrep_factor_count(const mrep_polytope *set);

/**
 * Whether the set is a chain, a plain list of points; false for NULL. Maps, translates and hulls
 * of chains are chains, and so is every set with h <= 1. A cut set is none.
 */
bool mrep_is_chain(const mrep_polytope *set);

/**
 * The points of the set with A x <= b and Ae x = be, for `A` (m x d), `b` (m), `Ae` (me x d) and
 * `be` (me). m or me may be 0, and +infinity in `b` is no bound. Nothing is listed: the result is a
 * cut set, which keeps the rows that bind as constraints, and which every function takes. It is
 * `MREP_ERROR_EMPTY` if the rows miss the set by more than its tolerance.
 */
mrep_status mrep_cut(const mrep_polytope *set,
                     size_t m,
                     size_t me,
                     size_t d,
                     const double *A,
                     const double *b,
                     const double *Ae,
                     const double *be,
                     const mrep_options *options,
                     mrep_polytope **out);

/**
 * The set { x : A x <= b, Ae x = be }, with the arguments of `mrep_cut`, as a cut of a box. Unlike
 * `mrep_from_halfspaces` it suits any dimension. It may be `MREP_ERROR_EMPTY`, and it is
 * `MREP_ERROR_UNBOUNDED` if the rows leave a direction open, or close it only by their rounding.
 */
mrep_status mrep_from_constraints(size_t m,
                                  size_t me,
                                  size_t d,
                                  const double *A,
                                  const double *b,
                                  const double *Ae,
                                  const double *be,
                                  const mrep_options *options,
                                  mrep_polytope **out);

/**
 * The points that both sets hold, as a cut set, or `MREP_ERROR_EMPTY`. Sets that only touch meet in
 * their common face.
 */
mrep_status mrep_intersection(const mrep_polytope *first,
                              const mrep_polytope *second,
                              const mrep_options *options,
                              mrep_polytope **out);

/**
 * { x : x + second lies in first }, or `MREP_ERROR_EMPTY`. It erodes the rows of `first` if that is
 * given by rows, and otherwise lists its facets.
 */
mrep_status mrep_minkowski_difference(const mrep_polytope *first,
                                      const mrep_polytope *second,
                                      const mrep_options *options,
                                      mrep_polytope **out);

/**
 * The number k of constraints that cuts have added, with a part that is used twice counted twice:
 * `SIZE_MAX` if it doesn't fit, and 0 for a set without cuts and for NULL.
 */
size_t mrep_constraint_count(const mrep_polytope *set);

/**
 * The set Q without cuts, in d + k dimensions, of which this one is { x : (x, 0) in Q }. The two
 * have the same counts and factors, so Q checks all of the evidence of `mrep_locate`.
 */
mrep_status mrep_uncut(const mrep_polytope *set, mrep_polytope **out);

/**
 * A set that holds this one and has at most h basis vectors. It is far tighter than `mrep_reduce`,
 * so a loop can call it at every step. It takes any set and lists no vertices. A set without cuts
 * gives one without, and a cut set may keep fewer than h constraints. A set that is small enough
 * comes back as it is. h below the dimension is `MREP_ERROR_VALUE`.
 */
mrep_status mrep_overapproximate(const mrep_polytope *set,
                                 size_t h,
                                 const mrep_options *options,
                                 mrep_polytope **out);

/**
 * `mrep_overapproximate` with a zonotope as its result, whose centre and at most h generators
 * `mrep_get_zonotope` gives at once. A zonotope that is small enough comes back as it is.
 */
mrep_status mrep_enclosing_zonotope(const mrep_polytope *set,
                                    size_t h,
                                    const mrep_options *options,
                                    mrep_polytope **out);

/**
 * The M-representation: `s` (d x 1), `B` (d x h) and `E` (p x h, zeros and ones). Each may be NULL
 * to skip it. E is dense, so skip it for a large set. A cut set is written as `mrep_to_chain` of it.
 */
mrep_status mrep_get_m(const mrep_polytope *set,
                       mrep_matrix **s,
                       mrep_matrix **B,
                       mrep_matrix **E);

/**
 * `mrep_get_m` as a call that reports its progress and can be cancelled. A cut set has its
 * vertices listed, within the tolerance.
 */
mrep_status mrep_get_m_with(const mrep_polytope *set,
                            const mrep_options *options,
                            mrep_matrix **s,
                            mrep_matrix **B,
                            mrep_matrix **E);

/**
 * The C-representation of a chain: its start `s` (d x 1), `B` (d x h) and its end `e` (d x 1).
 * Each may be NULL to skip it. A set that is not a chain is `MREP_ERROR_VALUE`.
 */
mrep_status mrep_get_chain(const mrep_polytope *set,
                           mrep_matrix **s,
                           mrep_matrix **B,
                           mrep_matrix **e);

/**
 * The Z-representation: `c` (d x 1), `G` and `E`. Each may be NULL to skip it. A zonotope has
 * E = I, and a chain of n points has O(n^2) generators. A cut set is written as its chain.
 */
mrep_status mrep_get_z(const mrep_polytope *set, mrep_matrix **c, mrep_matrix **G, mrep_matrix **E);

/**
 * `mrep_get_z` as a call that reports its progress and can be cancelled. A cut set has its
 * vertices listed, within the tolerance.
 */
mrep_status mrep_get_z_with(const mrep_polytope *set,
                            const mrep_options *options,
                            mrep_matrix **c,
                            mrep_matrix **G,
                            mrep_matrix **E);

/**
 * The set as { c + G y : A y = b, 0 <= y <= 1 }, for an LP or QP solver, in a size that is linear
 * in the stored graph. `c` and `b` are columns. `A` is sparse: each of its rows holds the row
 * index, the column index and the value of one entry. The constraints of a cut set are among its rows.
 */
mrep_status mrep_get_lifted(const mrep_polytope *set,
                            mrep_matrix **c,
                            mrep_matrix **G,
                            mrep_matrix **A,
                            mrep_matrix **b);

/**
 * The convex hull of the M-representation `s` (d), `B` (d x h), `E` (p x h, each entry 0 or 1). If
 * that is a polytope, the two are the same set. What `mrep_get_m` wrote comes back in polynomial
 * time, with no larger h. An E without sum and hull structure can take time exponential in p.
 */
mrep_status mrep_from_m(size_t d,
                        size_t h,
                        size_t p,
                        const double *s,
                        const double *B,
                        const double *E,
                        const mrep_options *options,
                        mrep_polytope **out);

/**
 * `mrep_from_m` for the Z-representation `c`, `G`, `E`, whose factors range over [-1, 1].
 */
mrep_status mrep_from_z(size_t d,
                        size_t h,
                        size_t p,
                        const double *c,
                        const double *G,
                        const double *E,
                        const mrep_options *options,
                        mrep_polytope **out);

/**
 * The set { x : A x <= b }, for `A` (m x d) and `b` (m). Rows may be redundant or zero, and may
 * imply equalities. +infinity in `b` is no bound.
 * The rows are exact data, and only rows that conflict are relaxed by the tolerance. It
 * may be `MREP_ERROR_EMPTY` or `MREP_ERROR_UNBOUNDED`. Unless every row is along an axis, this lists
 * the vertices; `mrep_from_constraints` doesn't.
 */
mrep_status mrep_from_halfspaces(size_t m,
                                 size_t d,
                                 const double *A,
                                 const double *b,
                                 const mrep_options *options,
                                 mrep_polytope **out);

/**
 * The same set within the tolerance, with no more basis vectors and usually fewer. It merges
 * parallel generators, drops inner points, and finds zonotopes among the vertices of each chain.
 */
mrep_status mrep_compact(const mrep_polytope *set,
                         const mrep_options *options,
                         mrep_polytope **out);

/**
 * A larger set with at most h basis vectors: the summands that matter most, and a box around the
 * others. h below the dimension is `MREP_ERROR_VALUE`.
 */
mrep_status mrep_reduce(const mrep_polytope *set, size_t h, mrep_polytope **out);

/**
 * `mrep_reduce` as a call that reports its progress and can be cancelled. Each summand with cuts
 * takes 2d linear programs.
 */
mrep_status mrep_reduce_with(const mrep_polytope *set,
                             size_t h,
                             const mrep_options *options,
                             mrep_polytope **out);

/**
 * The states from which x <- A x + w stays within `limits` for ever, whichever of `count` matrices
 * acts at each step and whichever w of `disturbance`, which may be NULL. `A` has the matrices
 * (d x d each) one after another. The result may be empty or unbounded, and may have redundant rows.
 * It is `MREP_ERROR_LIMIT` if rows still cut after `most_steps` steps.
 */
mrep_status mrep_maximal_invariant_set(size_t count,
                                       size_t d,
                                       const double *A,
                                       const mrep_polyhedron *limits,
                                       const mrep_polytope *disturbance,
                                       size_t most_steps,
                                       const mrep_options *options,
                                       mrep_polyhedron **out);

/**
 * A polytope Z that holds A Z + `disturbance`, and lies within `error` of the least such set in each
 * coordinate. The disturbance may be flat, and need not hold 0. It is `MREP_ERROR_VALUE` if
 * `A` (d x d) is not stable, or `error` is not above 0.
 */
mrep_status mrep_minimal_invariant_set(size_t d,
                                       const double *A,
                                       const mrep_polytope *disturbance,
                                       double error,
                                       const mrep_options *options,
                                       mrep_polytope **out);

/**
 * The version of the library, as "major.minor.patch".
 */
const char *mrep_version(void);

/**
 * The instruction set in use: "avx512", "avx2", "neon" or "portable". The environment variable
 * MREP_SIMD, read once, caps it at one of those. Other values are ignored.
 */
const char *mrep_simd(void);

/**
 * Sets the most threads that one call uses. 0, the default, is all cores. Small calls stay on the
 * caller's thread, and results are the same for any setting.
 */
mrep_status mrep_set_threads(size_t n);

/**
 * Sets the most that an array, the result or the work space of one call may take. 0 restores the
 * default of 4 GiB.
 */
mrep_status mrep_set_memory_limit(size_t bytes);

/**
 * The map of a dense matrix `M` (rows x cols).
 */
mrep_status mrep_map_dense(size_t rows, size_t cols, const double *M, mrep_map **out);

/**
 * The map of a sparse matrix in compressed columns. `starts` (cols + 1) rises from 0, and column j has
 * the entries from `starts[j]` up to `starts[j + 1]` of `indices` and `values`. They may come in any
 * order, and repeated ones add up.
 */
mrep_status mrep_map_sparse(size_t rows,
                            size_t cols,
                            const size_t *starts,
                            const size_t *indices,
                            const double *values,
                            mrep_map **out);

/**
 * Releases a map. NULL is allowed.
 */
void mrep_map_free(mrep_map *map);

/**
 * The number of a map's rows, or 0 for NULL.
 */
size_t mrep_map_rows(const mrep_map *map);

/**
 * The number of its columns, or 0 for NULL.
 */
size_t mrep_map_cols(const mrep_map *map);

/**
 * `mrep_linear_map` by a map. A sparse one is never made dense, but the set's vectors are.
 */
mrep_status mrep_apply(const mrep_map *map, const mrep_polytope *set, mrep_polytope **out);

/**
 * The number of rows, or 0 for NULL.
 */
size_t mrep_matrix_rows(const mrep_matrix *matrix);

/**
 * The number of columns, or 0 for NULL.
 */
size_t mrep_matrix_cols(const mrep_matrix *matrix);

/**
 * The rows * cols entries, valid until the matrix is freed, or NULL for NULL.
 */
const double *mrep_matrix_data(const mrep_matrix *matrix);

/**
 * Releases a matrix. NULL is allowed.
 */
void mrep_matrix_free(mrep_matrix *matrix);

/**
 * For each column v of `directions` (d x m), the largest t with `origin` (d) + t v in the set, in
 * `lengths` (m). It needs no facets. An origin outside the set, or v = 0, is `MREP_ERROR_VALUE`.
 */
mrep_status mrep_ray(const mrep_polytope *set,
                     size_t d,
                     const double *origin,
                     size_t m,
                     const double *directions,
                     const mrep_options *options,
                     double *lengths);

/**
 * The `center` (d) and `radius` of a largest ball in the set, within its affine hull. A set that is
 * given by rows takes one linear program. Of any other, the facets are listed.
 */
mrep_status mrep_inscribed_ball(const mrep_polytope *set,
                                size_t d,
                                const mrep_options *options,
                                double *center,
                                double *radius);

/**
 * A point well inside the set, in `center` (d), at a cost that suits any dimension. It is the centre
 * of a symmetric set, or else that of `mrep_inscribed_ball` if the set is given by rows or has few
 * facets, or else a mean of support points.
 */
mrep_status mrep_center(const mrep_polytope *set,
                        size_t d,
                        const mrep_options *options,
                        double *center);

/**
 * The centre of mass within the affine hull, in `centroid` (d). It costs what the volume does, but
 * that of a zonotope is at hand in any dimension.
 */
mrep_status mrep_centroid(const mrep_polytope *set,
                          size_t d,
                          const mrep_options *options,
                          double *centroid);

/**
 * Uniform random `points` (d x n) of the set. The same seed gives the same points. They are
 * independent and exactly uniform for rows that make a simplex, a box, a large part of either or a
 * product of such sets, and as a rule where the faces that give the volume take at most 16 MiB.
 * Otherwise they come from a billiard walk in coordinates that make the set round.
 */
mrep_status mrep_sample_uniform(const mrep_polytope *set,
                                size_t n,
                                uint64_t seed,
                                const mrep_options *options,
                                double *points);

/**
 * The `vertices` as from `mrep_vertices`, and their `incidence` with the facets of `mrep_halfspaces`.
 * Each of its rows holds the index of a facet and that of a vertex on it, facet by facet. In three
 * dimensions a facet's vertices go round it, counter-clockwise from outside. A row that is a cap
 * has just one vertex that it touches.
 */
mrep_status mrep_faces(const mrep_polytope *set,
                       const mrep_options *options,
                       mrep_matrix **vertices,
                       mrep_matrix **incidence);

/**
 * The `center` (d x 1) and the `generators` of the set, of which no two are parallel, or
 * `MREP_ERROR_VALUE` if it is no zonotope. Only summands that are not stored as zonotopes have
 * their vertices listed.
 */
mrep_status mrep_get_zonotope(const mrep_polytope *set,
                              const mrep_options *options,
                              mrep_matrix **center,
                              mrep_matrix **generators);

/**
 * { x + y : x in first, y in second }, with h = h1 + h2, in O(1).
 */
mrep_status mrep_minkowski_sum(const mrep_polytope *first,
                               const mrep_polytope *second,
                               mrep_polytope **out);

/**
 * The convex hull of the union, in O(1). It has h = h1 + h2 + 1 if either set is a chain, and
 * h = h1 + h2 + min(h1, h2) + 1 otherwise.
 */
mrep_status mrep_convex_hull(const mrep_polytope *first,
                             const mrep_polytope *second,
                             mrep_polytope **out);

/**
 * { (x, y) : x in first, y in second }, in d1 + d2 dimensions.
 */
mrep_status mrep_cartesian_product(const mrep_polytope *first,
                                   const mrep_polytope *second,
                                   mrep_polytope **out);

/**
 * { M x : x in set }, for `M` (rows x cols) of any rank, where cols is the set's dimension.
 */
mrep_status mrep_linear_map(const mrep_polytope *set,
                            size_t rows,
                            size_t cols,
                            const double *M,
                            mrep_polytope **out);

/**
 * The set moved by `offset` (d), in O(d).
 */
mrep_status mrep_translate(const mrep_polytope *set,
                           size_t d,
                           const double *offset,
                           mrep_polytope **out);

/**
 * { factor * x : x in set }. The factor may be negative or 0.
 */
mrep_status mrep_scale(const mrep_polytope *set, double factor, mrep_polytope **out);

/**
 * The given `coordinates` (n) of each point, in that order. They start at 0 and may repeat.
 */
mrep_status mrep_project(const mrep_polytope *set,
                         size_t n,
                         const size_t *coordinates,
                         mrep_polytope **out);

/**
 * New options with the defaults: a tolerance of 1e-9, and no callback.
 */
mrep_options *mrep_options_new(void);

/**
 * Releases options. NULL is allowed.
 */
void mrep_options_free(mrep_options *options);

/**
 * Sets the tolerance, relative to the set's width along each coordinate: from 0 to below 1.
 */
mrep_status mrep_options_set_tolerance(mrep_options *options, double relative);

/**
 * Sets a callback, or removes it with NULL. It runs on the caller's thread, when the work starts
 * and then at least every 100 ms, with `user` and a growing count of steps done. If it returns
 * false, the call ends with `MREP_ERROR_CANCELLED`. It must return: no throw and no longjmp.
 */
mrep_status mrep_options_set_progress(mrep_options *options,
                                      bool (*go_on)(void *user, size_t done),
                                      void *user);

/**
 * The polyhedron { x : A x <= b, Ae x = be }, for `A` (m x d), `b` (m), `Ae` (me x d) and `be` (me).
 * m or me may be 0, and +infinity in `b` is no bound. It only checks the numbers.
 */
mrep_status mrep_polyhedron_new(size_t m,
                                size_t me,
                                size_t d,
                                const double *A,
                                const double *b,
                                const double *Ae,
                                const double *be,
                                mrep_polyhedron **out);

/**
 * The rows of a polytope that is given by rows, such as a box, and else those of `mrep_halfspaces`.
 */
mrep_status mrep_polyhedron_of(const mrep_polytope *set,
                               const mrep_options *options,
                               mrep_polyhedron **out);

/**
 * Releases a polyhedron. NULL is allowed.
 */
void mrep_polyhedron_free(mrep_polyhedron *set);

/**
 * The dimension d of a polyhedron's space, or 0 for NULL.
 */
size_t mrep_polyhedron_dim(const mrep_polyhedron *set);

/**
 * The number m of its inequalities, or 0 for NULL.
 */
size_t mrep_polyhedron_inequality_count(const mrep_polyhedron *set);

/**
 * The number me of its equalities, or 0 for NULL.
 */
size_t mrep_polyhedron_equality_count(const mrep_polyhedron *set);

/**
 * Its rows as they were given, in their order. `b` and `be` are columns.
 */
mrep_status mrep_polyhedron_rows(const mrep_polyhedron *set,
                                 mrep_matrix **A,
                                 mrep_matrix **b,
                                 mrep_matrix **Ae,
                                 mrep_matrix **be);

/**
 * Whether its rows conflict by more than their rounding.
 */
mrep_status mrep_polyhedron_is_empty(const mrep_polyhedron *set,
                                     const mrep_options *options,
                                     bool *result);

/**
 * Whether it holds no ray. Rows that close a direction only by their rounding leave it open, and an
 * empty set is bounded.
 */
mrep_status mrep_polyhedron_is_bounded(const mrep_polyhedron *set,
                                       const mrep_options *options,
                                       bool *result);

/**
 * The largest c . x for each column c of `directions` (d x n), in `values` (n). It is +infinity if
 * there is none, and -infinity if the set is empty. Where the rows that stop it are so nearly
 * parallel that their rounding moves it by a millionth, it is `MREP_ERROR_NUMERICAL`.
 */
mrep_status mrep_polyhedron_support(const mrep_polyhedron *set,
                                    size_t d,
                                    size_t n,
                                    const double *directions,
                                    const mrep_options *options,
                                    double *values);

/**
 * Whether each column of `points` (d x n) meets every row but for its rounding, in `inside` (n).
 */
mrep_status mrep_polyhedron_contains(const mrep_polyhedron *set,
                                     size_t d,
                                     size_t n,
                                     const double *points,
                                     const mrep_options *options,
                                     bool *inside);

/**
 * Whether `inner` meets every row of `outer`, within that row's slack. An empty set does.
 */
mrep_status mrep_polyhedron_is_subset(const mrep_polyhedron *inner,
                                      const mrep_polyhedron *outer,
                                      const mrep_options *options,
                                      bool *result);

/**
 * Whether the polytope `inner` meets every row of the polyhedron `outer`, within that row's slack.
 * It takes a support value for each row, and lists nothing.
 */
mrep_status mrep_lies_in(const mrep_polytope *inner,
                         const mrep_polyhedron *outer,
                         const mrep_options *options,
                         bool *result);

/**
 * The role of each inequality, in `roles` (m): 0 if it is redundant, 1 if it is a facet, and 2 if
 * every point meets it with equality. Of rows that repeat each other, the first is the facet. It is
 * `MREP_ERROR_EMPTY` if the set is.
 */
mrep_status mrep_polyhedron_row_roles(const mrep_polyhedron *set,
                                      const mrep_options *options,
                                      int32_t *roles);

/**
 * The same set by its facets and independent equalities, in their order. Implicit equalities follow
 * the given ones. An empty set has the one row 0 <= -1.
 */
mrep_status mrep_polyhedron_minimal(const mrep_polyhedron *set,
                                    const mrep_options *options,
                                    mrep_polyhedron **out);

/**
 * The points that both hold, by the rows of `first` and then those of `second`.
 */
mrep_status mrep_polyhedron_intersection(const mrep_polyhedron *first,
                                         const mrep_polyhedron *second,
                                         mrep_polyhedron **out);

/**
 * The polyhedron moved by `offset` (d).
 */
mrep_status mrep_polyhedron_translate(const mrep_polyhedron *set,
                                      size_t d,
                                      const double *offset,
                                      mrep_polyhedron **out);

/**
 * { x : M x lies in the polyhedron }, for `M` (rows x cols) of any shape and rank, where rows is
 * the polyhedron's dimension.
 */
mrep_status mrep_polyhedron_preimage(const mrep_polyhedron *set,
                                     size_t rows,
                                     size_t cols,
                                     const double *M,
                                     mrep_polyhedron **out);

/**
 * { x : x + second lies in first }, which may be empty. Each limit is lowered by the polytope's
 * support along its row. A polytope that has a width across an equality adds the row 0 <= -width.
 */
mrep_status mrep_polyhedron_difference(const mrep_polyhedron *first,
                                       const mrep_polytope *second,
                                       const mrep_options *options,
                                       mrep_polyhedron **out);

/**
 * The image of a polyhedron under `M` (rows x cols) as a polytope. `M` may be NULL for the set
 * itself, and its sizes are then ignored. It may be `MREP_ERROR_EMPTY`, and is
 * `MREP_ERROR_UNBOUNDED` unless the image is bounded. The polyhedron need not be.
 */
mrep_status mrep_polyhedron_to_polytope(const mrep_polyhedron *set,
                                        size_t rows,
                                        size_t cols,
                                        const double *M,
                                        const mrep_options *options,
                                        mrep_polytope **out);

/**
 * Whether the set holds each column of `points` (d x n) within the tolerance, in `inside` (n).
 */
mrep_status mrep_contains(const mrep_polytope *set,
                          size_t d,
                          size_t n,
                          const double *points,
                          const mrep_options *options,
                          bool *inside);

/**
 * Whether the set holds `point` (d), with evidence. If it does, `factors` (p) gets factors that
 * `mrep_evaluate` takes to the point within the tolerance. If not, `separator` (d) gets a unit
 * direction c with c . point > support(c). The other is left alone, and either may be NULL.
 */
mrep_status mrep_locate(const mrep_polytope *set,
                        size_t d,
                        const double *point,
                        const mrep_options *options,
                        bool *inside,
                        double *factors,
                        double *separator);

/**
 * The Euclidean `distance` between two sets, which is 0 exactly when they intersect.
 * `nearest_first` and `nearest_second` (d each, or NULL) get a point of each that attains it.
 */
mrep_status mrep_distance(const mrep_polytope *first,
                          const mrep_polytope *second,
                          const mrep_options *options,
                          double *distance,
                          double *nearest_first,
                          double *nearest_second);

/**
 * Whether two sets share a point, within the larger of their tolerances. A yes that hangs on the
 * rounding of a sliver of a far larger set is `MREP_ERROR_NUMERICAL`.
 */
mrep_status mrep_intersects(const mrep_polytope *first,
                            const mrep_polytope *second,
                            const mrep_options *options,
                            bool *result);

/**
 * Whether `outer` holds all of `inner`, within outer's tolerance. Summands that the two share
 * cancel, which proves invariant sets in any dimension. Where no short proof settles it, it lists
 * inner's corners or outer's facets. If neither can be listed it is `MREP_ERROR_LIMIT`, never a guess.
 */
mrep_status mrep_is_subset(const mrep_polytope *inner,
                           const mrep_polytope *outer,
                           const mrep_options *options,
                           bool *result);

/**
 * Random `points` (d x n) of the set. The same seed gives the same points. They spread over the
 * whole set, but not uniformly: each is (1 - t) z + t (u x + (1 - u) y), where u and t * t are
 * uniform, x and y are the support points of random directions, and z has uniform random weights
 * in every point set, generator and hull.
 */
mrep_status mrep_sample(const mrep_polytope *set, size_t n, uint64_t seed, double *points);

/**
 * `mrep_sample` as a call that reports its progress and can be cancelled. A cut set takes two
 * linear programs for each point.
 */
mrep_status mrep_sample_with(const mrep_polytope *set,
                             size_t n,
                             uint64_t seed,
                             const mrep_options *options,
                             double *points);

/**
 * The dimension of the set's affine hull within the tolerance, which is below d for a flat set.
 */
mrep_status mrep_affine_dim(const mrep_polytope *set, const mrep_options *options, size_t *result);

/**
 * The least `factor` t >= 0 for which `origin` + t (`outer` - `origin`) holds `inner`, or infinity
 * if there is none up to 1e12. An `origin` (d) outside `outer` is `MREP_ERROR_VALUE`. For an `inner`
 * of more than three dimensions it bisects with `mrep_is_subset`, and errs upward by up to 1e-6 t.
 */
mrep_status mrep_scaling_to_hold(const mrep_polytope *outer,
                                 const mrep_polytope *inner,
                                 size_t d,
                                 const double *origin,
                                 const mrep_options *options,
                                 double *factor);

/**
 * The cause of the calling thread's last failure, such as "vertices[2,5] is NaN", or "" if it has
 * had none. The text is valid until that thread fails again or ends.
 */
const char *mrep_last_error(void);

/**
 * Stores the set in `buffer`, in a portable format that every later version reads, and its length
 * in `size`. A NULL buffer asks for the size alone. If `capacity` is too small it is
 * `MREP_ERROR_LIMIT`, and `size` is still set.
 */
mrep_status mrep_serialize(const mrep_polytope *set,
                           uint8_t *buffer,
                           size_t capacity,
                           size_t *size);

/**
 * The set that `mrep_serialize` stored in `bytes` (exactly `size` of them). It gives the same
 * answers bit for bit. Any fault in the bytes is `MREP_ERROR_FORMAT`.
 */
mrep_status mrep_deserialize(const uint8_t *bytes, size_t size, mrep_polytope **out);

/**
 * `mrep_deserialize` as a call that reports its progress and can be cancelled. Each cut takes a
 * linear program, which shows that it has a point.
 */
mrep_status mrep_deserialize_with(const uint8_t *bytes,
                                  size_t size,
                                  const mrep_options *options,
                                  mrep_polytope **out);

/**
 * The `points` (d x n) that the columns of `factors` (p x n, each in [0, 1]) stand for in the
 * M-representation. E is not formed. For a cut set these are the first d coordinates of the points
 * of `mrep_uncut`, which are in the set if the others are 0.
 */
mrep_status mrep_evaluate(const mrep_polytope *set,
                          size_t p,
                          size_t n,
                          const double *factors,
                          double *points);

/**
 * `mrep_evaluate` as a call that reports its progress and can be cancelled.
 */
mrep_status mrep_evaluate_with(const mrep_polytope *set,
                               size_t p,
                               size_t n,
                               const double *factors,
                               const mrep_options *options,
                               double *points);

/**
 * The support max { c . x : x in set } for each column c of `directions` (d x m), in `values` (m).
 * `points` (d x m, or NULL to skip) gets a point of the set that attains each. Many directions in
 * one call are much faster than one a call. The values of a cut set err upward.
 */
mrep_status mrep_support(const mrep_polytope *set,
                         size_t d,
                         size_t m,
                         const double *directions,
                         double *values,
                         double *points);

/**
 * `mrep_support` as a call that reports its progress and can be cancelled. That matters for a cut
 * set, which takes a linear program for each direction.
 */
mrep_status mrep_support_with(const mrep_polytope *set,
                              size_t d,
                              size_t m,
                              const double *directions,
                              const mrep_options *options,
                              double *values,
                              double *points);

/**
 * The support of each of `sets` (n) in each column of `directions` (d x m), in `values` (m x n).
 * What the sets share is computed once, so n nested partial sums cost as much as the last.
 * If memory runs out on the way, `values` may be partly written.
 */
mrep_status mrep_support_many(size_t n,
                              const mrep_polytope *const *sets,
                              size_t d,
                              size_t m,
                              const double *directions,
                              double *values);

/**
 * `mrep_support_many` as a call that reports its progress and can be cancelled. If it is, `values`
 * may be partly written.
 */
mrep_status mrep_support_many_with(size_t n,
                                   const mrep_polytope *const *sets,
                                   size_t d,
                                   size_t m,
                                   const double *directions,
                                   const mrep_options *options,
                                   double *values);

/**
 * The corners `lower` and `upper` (both d) of the smallest axis-aligned box around the set.
 */
mrep_status mrep_bounds(const mrep_polytope *set, size_t d, double *lower, double *upper);

/**
 * `mrep_bounds` as a call that reports its progress and can be cancelled. A cut set takes 2d
 * linear programs.
 */
mrep_status mrep_bounds_with(const mrep_polytope *set,
                             size_t d,
                             const mrep_options *options,
                             double *lower,
                             double *upper);

/**
 * The Pontryagin difference { x : A x <= b } minus the set, which is { x : A x <= b_eroded } and
 * may be empty. `A` is m x d; `b` and `b_eroded` have m entries and may be the same array.
 */
mrep_status mrep_erode_halfspaces(const mrep_polytope *set,
                                  size_t m,
                                  size_t d,
                                  const double *A,
                                  const double *b,
                                  double *b_eroded);

/**
 * `mrep_erode_halfspaces` as a call that reports its progress and can be cancelled. A cut set
 * takes a linear program for each row.
 */
mrep_status mrep_erode_halfspaces_with(const mrep_polytope *set,
                                       size_t m,
                                       size_t d,
                                       const double *A,
                                       const double *b,
                                       const mrep_options *options,
                                       double *b_eroded);

/**
 * For each of `sets` (n), the corners of a polygon of `sides` sides around its projection on the
 * coordinates `first` and `second`. `corners` (2 x sides n) has them anticlockwise, set after set. Each
 * side touches its set. What the sets share is computed once, so a tube of n steps takes O(n).
 */
mrep_status mrep_outlines(size_t n,
                          const mrep_polytope *const *sets,
                          size_t first,
                          size_t second,
                          size_t sides,
                          const mrep_options *options,
                          double *corners);

/**
 * The system x' = A x + B u, whose input u is any point of `inputs` and may change at any time. Time
 * starts at 0. Without `B` the input is added as it is. `inputs` may be NULL if `B` is. `flags` is 0,
 * or the sum of `MREP_DISCRETE` and `MREP_CONSTANT_INPUTS` as far as they apply.
 */
mrep_status mrep_system_new(const mrep_map *A,
                            const mrep_map *B,
                            const mrep_polytope *inputs,
                            uint32_t flags,
                            mrep_system **out);

/**
 * Releases a system. NULL is allowed.
 */
void mrep_system_free(mrep_system *system);

/**
 * The number d of a system's states, or 0 for NULL.
 */
size_t mrep_system_dim(const mrep_system *system);

/**
 * The length m of its inputs, or 0 if it has none or is NULL.
 */
size_t mrep_system_input_dim(const mrep_system *system);

/**
 * Whether it counts its time in steps, or false for NULL.
 */
bool mrep_system_is_discrete(const mrep_system *system);

/**
 * Brackets the largest `direction` . x(t) from any point of `start`, with any input, for any t from
 * `from` to `to`. No trajectory exceeds `upper`, and the one returned attains `lower`, both but for
 * rounding. They differ by at most the tolerance times the range of that largest value over those
 * times, plus the rounding of its terms. Otherwise the status is `MREP_ERROR_NUMERICAL`.
 *
 * The trajectory is its start `x0` (d x 1), its `times` (n + 1 x 1) from 0 to the time of the peak,
 * and its `inputs` (m x n), of which each acts from one time to the next. Each may be NULL to skip
 * it. A horizon of more than about 1e9 steps is `MREP_ERROR_LIMIT`.
 */
mrep_status mrep_system_peak(const mrep_system *system,
                             const mrep_polytope *start,
                             size_t d,
                             const double *direction,
                             double from,
                             double to,
                             const mrep_options *options,
                             double *lower,
                             double *upper,
                             mrep_matrix **x0,
                             mrep_matrix **times,
                             mrep_matrix **inputs);

/**
 * Whether all trajectories from `start` stay in `region` from the time `from` to `to`, or stay out of
 * it if `avoid` is true. It refines only as far as the verdict needs. Within the polyhedron's slack a
 * trajectory counts as being in the region, and a graze that can't be settled is
 * `MREP_ERROR_NUMERICAL`. A no comes with a trajectory that fails at its last time, as in
 * `mrep_system_peak`. With a yes, its three matrices are NULL.
 */
mrep_status mrep_system_verify(const mrep_system *system,
                               const mrep_polytope *start,
                               const mrep_polyhedron *region,
                               bool avoid,
                               double from,
                               double to,
                               const mrep_options *options,
                               bool *is_safe,
                               mrep_matrix **x0,
                               mrep_matrix **times,
                               mrep_matrix **inputs);

/**
 * Sets that hold `output` x for all trajectories from `start`, or the states if `output` is NULL. The
 * array `at` gets steps + 1 handles, for the times k `to` / `steps`, and `during` gets `steps`, for the
 * times between those. Either may be NULL to skip it. The sets share their parts, so they take O(steps).
 *
 * Those in `at` are exact if the system is discrete, or has no input that can change. For a discrete
 * system `steps` equals `to`, and `during` is NULL. On failure all handles are NULL, unless `steps`
 * alone is above the memory limit.
 */
mrep_status mrep_system_reach(const mrep_system *system,
                              const mrep_polytope *start,
                              double to,
                              size_t steps,
                              const mrep_map *output,
                              const mrep_options *options,
                              mrep_polytope **at,
                              mrep_polytope **during);

/**
 * The `states` (d x n + 1) of one trajectory at its `times` (n + 1), which rise from 0. It begins at
 * `start` (d), and each column of `inputs` (m x n) acts from one time to the next. Those need not lie in
 * the system's set, and m is 0 if it has none. Each entry is within the tolerance of itself, or within
 * the rounding of the state's largest. Otherwise the status is `MREP_ERROR_NUMERICAL`.
 */
mrep_status mrep_system_simulate(const mrep_system *system,
                                 size_t d,
                                 const double *start,
                                 size_t n,
                                 const double *times,
                                 size_t m,
                                 const double *inputs,
                                 const mrep_options *options,
                                 double *states);

#ifdef __cplusplus
}  // extern "C"
#endif  // __cplusplus

#endif  /* MREP_H */
