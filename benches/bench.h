/* What the benchmark's C programs share. */

#define _GNU_SOURCE
#include "limit.h"
#include <glpk.h>
#include <math.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

typedef struct { double rhs, pi; int mark, set; } node_data;
typedef struct { double low, cap, cost, x; } arc_data;
#define NODE(field) ((int)offsetof(node_data, field))
#define ARC(field) ((int)offsetof(arc_data, field))

static uint64_t random_state;

static inline node_data *node(glp_graph *G, int i) { return G->v[i]->data; }

static inline int draw(int low, int high)
{
    random_state = random_state * 6364136223846793005u + 1442695040888963407u;
    return low + (int)(((random_state >> 32) * (uint64_t)(high - low + 1)) >> 32);
}

static inline void require(int holds, const char *otherwise)
{
    if (!holds)
        fprintf(stderr, "%s\n", otherwise), exit(1);
}

/* The kilobytes on a line of the process's status. */
static inline long status_of(const char *label)
{
    char text[4096] = "";
    FILE *status = fopen("/proc/self/status", "r");
    require(status && fread(text, 1, sizeof text - 1, status) > 0, "no /proc/self/status");
    fclose(status);
    return atol(strstr(text, label) + strlen(label));
}

/* The time between `begin` and `end`, and how far the resident memory rose in it. */
static double seconds, bytes;

static inline double now(void)
{
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

static inline void begin(void)
{
    FILE *peak = fopen("/proc/self/clear_refs", "w");
    require(peak && fputs("5", peak) >= 0 && fclose(peak) == 0, "cannot reset the peak memory");
    bytes = -1024.0 * (double)status_of("VmRSS:");
    start_limit();
    seconds = -now();
}

static inline void end(void)
{
    seconds += now(), bytes += 1024.0 * (double)status_of("VmHWM:");
    end_after(0);
}

static inline int report(double value, const glp_graph *G)
{
    return printf("%.6f %.17g %.0f %d %d\n", seconds, value, bytes, G->nv, G->na) < 0;
}
