/* Stops a long call at Ctrl-C, or when its time is up.
 *
 * Neither host documents a way to ask for a pending Ctrl-C. Both have one, which is looked up by
 * name, so that a version without it only loses the interruption. */
#define _GNU_SOURCE
#include "gateway.h"
#include <signal.h>
#include <time.h>
#ifdef _WIN32
#include <windows.h>
#define FIND(name) ((void *)GetProcAddress(GetModuleHandleA("libut.dll"), name))
static double now(void) { return 1e-3 * GetTickCount64(); }
#else
#include <dlfcn.h>
#define FIND(name) dlsym(RTLD_DEFAULT, name)
static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec + 1e-9 * time.tv_nsec;
}
#endif

static double deadline;
static bool (*matlab_is_pending)(void);
static volatile sig_atomic_t *octave_pending;

void interrupt_arm(double seconds) {
  static bool looked;
  if (!looked) {
    matlab_is_pending = (bool (*)(void))FIND("utIsInterruptPending");
    octave_pending = FIND("octave_interrupt_state");
    looked = true;
  }
  deadline = now() + seconds;
}

bool interrupt_go_on(void *user, size_t done) {
  (void)user, (void)done;
  bool pending =
      (matlab_is_pending && matlab_is_pending()) || (octave_pending && *octave_pending > 0);
  return !pending && now() < deadline;
}
