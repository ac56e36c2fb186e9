/* Ends the process by SIGALRM when the timed part outlasts the seconds in BENCH_LIMIT. */

#include <stdlib.h>
#include <sys/time.h>

/* 0 is never. */
static inline void end_after(double limit)
{
    struct itimerval timer = {{0, 0}, {(long)limit, (long)(limit * 1e6) % 1000000}};
    setitimer(ITIMER_REAL, &timer, NULL);
}

static inline void start_limit(void)
{
    const char *limit = getenv("BENCH_LIMIT");
    end_after(limit ? atof(limit) : 0);
}
