/* Bytes between platforms. `exchange write FILE` stores a cut set. `exchange read FILE` checks what
 * it holds against closed forms, and that storing it again gives the same bytes. */
#include "expect.h"
#include <mrep.h>

static uint8_t stored[1 << 16], again[1 << 16];

/* The hull of (9, 0) and the sum of a triangle and a square, cut by x - y <= 3. */
static mrep_polytope *made(void) {
  mrep_polytope *parts[5], *set;
  OK(mrep_from_vertices(2, 3, (double[]){0, 0, 2, 0, 0, 2}, &parts[0]));
  OK(mrep_from_box(2, (double[]){-1, -1}, (double[]){1, 1}, &parts[1]));
  OK(mrep_from_vertices(2, 1, (double[]){9, 0}, &parts[2]));
  OK(mrep_minkowski_sum(parts[0], parts[1], &parts[3]));
  OK(mrep_convex_hull(parts[3], parts[2], &parts[4]));
  OK(mrep_cut(parts[4], 1, 0, 2, (double[]){1, -1}, (double[]){3}, NULL, NULL, NULL, &set));
  for (int i = 0; i < 5; i++) mrep_free(parts[i]);
  return set;
}

int main(int argc, char **argv) {
  EXPECT(argc == 3);
  bool writes = strcmp(argv[1], "write") == 0;
  FILE *file = fopen(argv[2], writes ? "wb" : "rb");
  EXPECT(file);
  mrep_polytope *set;
  size_t size, size_again;
  if (writes) {
    set = made();
    OK(mrep_serialize(set, stored, sizeof stored, &size));
    EXPECT(fwrite(stored, 1, size, file) == size);
  } else {
    size = fread(stored, 1, sizeof stored, file);
    OK(mrep_deserialize(stored, size, &set));
    double lower[2], upper[2];
    OK(mrep_bounds(set, 2, lower, upper));
    /* The row meets the edge from (1, 3) to (9, 0) there. */
    NEAR(upper[0], 51.0 / 11);
    NEAR(upper[1], 3);
    NEAR(lower[0] + lower[1], -2);
    OK(mrep_serialize(set, again, sizeof again, &size_again));
    EXPECT(size_again == size && memcmp(stored, again, size) == 0);
  }
  mrep_free(set);
  return fclose(file) != 0;
}
