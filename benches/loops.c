/* Loops over calls that are too short to time from Python. Each returns the seconds a call took,
 * or a negative number if a call failed. */
#include <mrep.h>
#include <time.h>

static double seconds(void) {
  struct timespec now;
  timespec_get(&now, TIME_UTC);
  return (double)(now.tv_sec % 100000) + 1e-9 * now.tv_nsec;
}

#define TIMED(call, afterwards)                                                                    \
  double start = seconds();                                                                        \
  for (size_t i = 0; i < count; i++) {                                                             \
    if ((call) != MREP_OK) return -1;                                                              \
    afterwards;                                                                                    \
  }                                                                                                \
  return (seconds() - start) / count

double loop_sum(size_t count, const mrep_polytope *set) {
  mrep_polytope *out;
  TIMED(mrep_minkowski_sum(set, set, &out), mrep_free(out));
}

double loop_hull(size_t count, const mrep_polytope *set) {
  mrep_polytope *out;
  TIMED(mrep_convex_hull(set, set, &out), mrep_free(out));
}

double loop_map(size_t count, const mrep_polytope *set, const double *M) {
  mrep_polytope *out;
  TIMED(mrep_linear_map(set, mrep_dim(set), mrep_dim(set), M, &out), mrep_free(out));
}

double loop_support(size_t count, const mrep_polytope *set, size_t m, const double *directions,
                    double *values) {
  TIMED(mrep_support(set, mrep_dim(set), m, directions, values, NULL), (void)0);
}

double loop_contains(size_t count, const mrep_polytope *set, const double *point) {
  bool inside;
  TIMED(mrep_contains(set, mrep_dim(set), 1, point, NULL, &inside), (void)0);
}

double loop_reach(size_t count, const mrep_polytope *start, const double *M,
                  const mrep_polytope *push, const double *direction, double *values) {
  size_t d = mrep_dim(push);
  mrep_polytope *set = NULL, *moved = NULL;
  double begin = seconds();
  for (size_t i = 0; i < count; i++) {
    if (mrep_linear_map(i ? set : start, d, d, M, &moved) != MREP_OK) return -1;
    mrep_free(set);
    if (mrep_minkowski_sum(moved, push, &set) != MREP_OK) return -1;
    mrep_free(moved);
    if (mrep_support(set, d, 1, direction, &values[i], NULL) != MREP_OK) return -1;
  }
  mrep_free(set);
  return (seconds() - begin) / count;
}
