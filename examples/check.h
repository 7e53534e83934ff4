/* Error handling for the examples: print the cause and stop. */
#ifndef CHECK_H
#define CHECK_H

#include <mrep.h>
#include <stdio.h>
#include <stdlib.h>

#define CHECK(call)                                                                                \
  do {                                                                                             \
    if ((call) != MREP_OK) {                                                                       \
      fprintf(stderr, "%s:%d: %s\n", __FILE__, __LINE__, mrep_last_error());                       \
      exit(EXIT_FAILURE);                                                                          \
    }                                                                                              \
  } while (0)

#endif
