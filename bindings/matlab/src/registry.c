/* Polytopes by id. No id is ever used twice, and none is an address, so a stale or foreign one is
 * simply not found. */
#define _DEFAULT_SOURCE
#include "gateway.h"
#include <stdlib.h>
#include <time.h>
#ifdef _WIN32
#include <process.h>
#define getpid _getpid
#else
#include <unistd.h>
#endif

/* A serial number is a slot's index in its low half, and the count of its uses in the high half. */
typedef struct {
  mrep_polytope *set;
  uint32_t uses, next_free;
} slot;

static slot *slots;
static uint32_t capacity, first_free, alive;
static uint64_t token;

void registry_open(void) {
  token =
      (uint64_t)getpid() << 40 ^ (uint64_t)time(NULL) << 8 ^ (uint64_t)clock() ^ (uintptr_t)&token;
}

void registry_close(void) {
  for (uint32_t i = 0; i < capacity; i++) mrep_free(slots[i].set);
  free(slots);
  slots = NULL;
  capacity = first_free = alive = 0;
  token++; /* Octave may go on with this copy of the gateway, whose slots then count from 0 again.
            */
}

bool registry_reserve(void) {
  if (first_free < capacity) return true;
  uint32_t larger = capacity ? 2 * capacity : 64;
  slot *grown = larger > capacity ? realloc(slots, (size_t)larger * sizeof *grown) : NULL;
  if (!grown) return false;
  for (slots = grown; capacity < larger; capacity++)
    slots[capacity] = (slot){NULL, 0, capacity + 1};
  return true;
}

void registry_add(mrep_polytope *set, uint64_t id[2]) {
  slot *place = &slots[first_free];
  place->set = set;
  id[0] = token;
  id[1] = (uint64_t)++place->uses << 32 | first_free;
  first_free = place->next_free;
  alive++;
}

mrep_polytope *registry_find(const uint64_t id[2]) {
  uint32_t index = (uint32_t)id[1];
  return id[0] == token && index < capacity && slots[index].uses == id[1] >> 32 ? slots[index].set
                                                                                : NULL;
}

void registry_remove(const uint64_t id[2]) {
  if (!registry_find(id)) return;
  slot *place = &slots[(uint32_t)id[1]];
  mrep_free(place->set);
  place->set = NULL;
  alive--;
  if (place->uses == UINT32_MAX) return; /* Its ids are used up. */
  place->next_free = first_free;
  first_free = (uint32_t)id[1];
}

size_t registry_count(void) { return alive; }
