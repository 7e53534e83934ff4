/* Sets that outgrow the memory limit, or the memory, end in a status and leave the host running. */
#include "expect.h"
#include <mrep.h>
#ifndef _WIN32
#include <sys/resource.h>
#endif

static const double TRIANGLE[] = {0, 0, 1, 0, 0, 1};

/* Repeats P = hull(A1 P, A2 P), which doubles the stored size, and returns the rounds it got to. */
static int branch_until_the_limit(size_t d) {
  double *A = calloc(2 * d * d, sizeof *A);
  for (size_t i = 0; i < 2 * d; i++) A[i * d + (i + i / d) % d] = 0.9;
  mrep_polytope *set, *first = NULL, *second = NULL;
  OK(mrep_from_vertices(d, 2, A, &set));
  mrep_status status = MREP_OK;
  int rounds = 0;
  for (; status == MREP_OK; rounds++) {
    status = mrep_linear_map(set, d, d, A, &first);
    if (status == MREP_OK) status = mrep_linear_map(set, d, d, A + d * d, &second);
    mrep_free(set);
    set = NULL;
    if (status == MREP_OK) OK(mrep_convex_hull(first, second, &set));
    mrep_free(first);
    mrep_free(second);
    first = second = NULL;
  }
  EXPECT(status == MREP_ERROR_LIMIT);
  free(A);
  return rounds;
}

int main(int argc, char **argv) {
  mrep_polytope *set, *next;
  OK(mrep_from_vertices(2, 3, TRIANGLE, &set));
  for (int i = 0; i < 100; i++) {
    OK(mrep_minkowski_sum(set, set, &next));
    mrep_free(set);
    set = next;
  }
  double value;
  mrep_matrix *s, *B;
  OK(mrep_support(set, 2, 1, (double[]){1, 3}, &value, NULL));
  EXPECT(value == ldexp(3, 100) && mrep_basis_count(set) == SIZE_MAX);
  EXPECT(mrep_get_m(set, &s, &B, NULL) == MREP_ERROR_LIMIT && !s && !B);
  mrep_free(set);

  if (argc > 1 && strcmp(argv[1], "exhausted") == 0) {
#ifndef _WIN32
    EXPECT(setrlimit(RLIMIT_AS, &(struct rlimit){400 << 20, 400 << 20}) == 0);
#endif
    branch_until_the_limit(16);
    EXPECT(strstr(mrep_last_error(), "no memory left"));
    return 0;
  }
  /* Round k maps 2^k leaves of 256 bytes and their steps, which first exceeds 1 MiB for k = 12. */
  OK(mrep_set_memory_limit(1 << 20));
  EXPECT(branch_until_the_limit(16) == 13 && strstr(mrep_last_error(), "memory limit of 1048576"));
  return 0;
}
