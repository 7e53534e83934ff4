/* Checks for the C and C++ harnesses. A failed one prints its place and ends the program. */
#ifndef EXPECT_H
#define EXPECT_H

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define EXPECT(condition)                                                                          \
  do {                                                                                             \
    if (!(condition)) {                                                                            \
      fprintf(stderr, "%s:%d: expected %s\n", __FILE__, __LINE__, #condition);                     \
      exit(EXIT_FAILURE);                                                                          \
    }                                                                                              \
  } while (0)

#define OK(call) EXPECT((call) == MREP_OK)
#define NEAR(actual, expected) EXPECT(fabs((actual) - (expected)) <= 1e-12)

#endif
