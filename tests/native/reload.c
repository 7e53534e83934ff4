/* A thread opens the library, makes a threaded call, closes it and ends, several times over. */
#include "expect.h"
#include <dlfcn.h>
#include <mrep.h>
#include <pthread.h>

enum { D = 32, N = 1024 };
static double points[D * N], values[N];

#define CALL(name) ((__typeof__(name) *)dlsym(library, #name))

static void *use(void *path) {
  void *library = dlopen(path, RTLD_NOW | RTLD_LOCAL);
  EXPECT(library);
  mrep_polytope *set;
  OK(CALL(mrep_set_threads)(4));
  OK(CALL(mrep_from_vertices)(D, N, points, &set));
  OK(CALL(mrep_support)(set, D, N, points, values, NULL));
  EXPECT(values[0] == D && CALL(mrep_clone)(NULL, NULL) == MREP_ERROR_NULL);
  CALL(mrep_free)(set);
  EXPECT(dlclose(library) == 0);
  return NULL;
}

int main(int argc, char **argv) {
  EXPECT(argc == 2);
  for (int i = 0; i < D * N; i++) points[i] = 1;
  for (int round = 0; round < 3; round++) {
    pthread_t thread;
    EXPECT(pthread_create(&thread, NULL, use, argv[1]) == 0 && pthread_join(thread, NULL) == 0);
    use(argv[1]);
  }
  return 0;
}
