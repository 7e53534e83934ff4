/* Threads share handles and keep their own messages, and a child of fork goes on calling. */
#include "expect.h"
#include <mrep.h>
#include <pthread.h>
#ifndef _WIN32
#include <sys/wait.h>
#include <unistd.h>
#endif

enum { D = 24, N = 2000, M = 256, THREADS = 8 };
static double points[D * N];
static mrep_polytope *shared;
static pthread_barrier_t all_have_failed;

typedef struct {
  double values[M], corners[D * M], samples[D * 16], mapped[M];
  bool inside[16];
} answers;

/* Each call here is large enough to use threads. */
static answers *ask(void) {
  answers *found = calloc(1, sizeof *found);
  mrep_polytope *image;
  OK(mrep_support(shared, D, M, points, found->values, found->corners));
  OK(mrep_sample(shared, 16, 1, found->samples));
  OK(mrep_contains(shared, D, 4, found->corners, NULL, found->inside));
  OK(mrep_linear_map(shared, M, D, points, &image));
  OK(mrep_bounds(image, M, found->mapped, found->mapped));
  mrep_free(image);
  return found;
}

static answers *alone;

static void expect_the_same_answers(void) {
  answers *found = ask();
  EXPECT(memcmp(found, alone, sizeof *found) == 0);
  free(found);
}

static void *work(void *number) {
  size_t size = 100 + (size_t)number;
  char expected[64];
  mrep_polytope *sum;
  OK(mrep_minkowski_sum(shared, shared, &sum));
  EXPECT(mrep_translate(sum, size, points, &(mrep_polytope *){NULL}) == MREP_ERROR_DIMENSION);
  pthread_barrier_wait(&all_have_failed);
  expect_the_same_answers();
  snprintf(expected, sizeof expected, "offset has %zu entries, but needs %d", size, D);
  EXPECT(strcmp(mrep_last_error(), expected) == 0);
  mrep_free(sum);
  return NULL;
}

int main(void) {
  mrep_polytope *first, *second;
  for (int i = 0; i < D * N; i++) points[i] = sin(1.0 * i * i);
  OK(mrep_from_vertices(D, N - 50, points, &first));
  OK(mrep_from_zonotope(D, 50, points, points + D * (N - 50), &second));
  OK(mrep_minkowski_sum(first, second, &shared));
  mrep_free(first);
  mrep_free(second);
  OK(mrep_set_threads(1));
  alone = ask();
  EXPECT(alone->inside[0] && alone->inside[3]);

  OK(mrep_set_threads(5));
  pthread_t threads[THREADS];
  pthread_barrier_init(&all_have_failed, NULL, THREADS);
  for (size_t i = 0; i < THREADS; i++)
    EXPECT(pthread_create(&threads[i], NULL, work, (void *)i) == 0);
  for (size_t i = 0; i < THREADS; i++) pthread_join(threads[i], NULL);
  EXPECT(strcmp(mrep_last_error(), "") == 0);

  OK(mrep_set_threads(0));
  expect_the_same_answers();
#ifndef _WIN32
  pid_t child = fork();
  if (child == 0) alarm(300); /* A hang becomes a failure. */
  expect_the_same_answers();
  int status = 0;
  EXPECT(child == 0 || (waitpid(child, &status, 0) == child && status == 0));
#endif
  free(alone);
  mrep_free(shared);
  return 0;
}
