/* Limits the address space, so that memory runs out. */

#include "check.h"
#include <sys/resource.h>

static inline void leave_room(long bytes)
{
    long pages;
    FILE *statm = fopen("/proc/self/statm", "r");
    CHECK(statm && fscanf(statm, "%ld", &pages) == 1 && fclose(statm) == 0);
    CHECK(setrlimit(RLIMIT_AS, &(struct rlimit){pages * 4096 + bytes, RLIM_INFINITY}) == 0);
}

static inline void leave_all_room(void)
{
    CHECK(setrlimit(RLIMIT_AS, &(struct rlimit){RLIM_INFINITY, RLIM_INFINITY}) == 0);
}
