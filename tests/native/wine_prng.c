/* Stands in for bcryptprimitives.dll, which Rust's runtime imports and Wine 8 lacks. */
#include <stddef.h>

unsigned char SystemFunction036(void *buffer, unsigned long length); /* RtlGenRandom */

int ProcessPrng(unsigned char *buffer, size_t length) {
  return SystemFunction036(buffer, (unsigned long)length);
}
