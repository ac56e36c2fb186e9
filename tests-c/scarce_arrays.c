/* The array routines with less and less room: they must succeed or return GLP_EFAIL. */

#include "room.h"
#include <glpk-graph.h>
#include <malloc.h>

enum { NODES = 2000, ARCS = 12000 };
static int tail[ARCS], head[ARCS];
static double supply[NODES], cap[ARCS], cost[ARCS], x[ARCS], pi[NODES];

static int solve(const glpx_options *options, int routine, double *sol)
{
    if (routine == 0)
        return glpx_maxflow_arrays(NULL, NODES, 0, 1, ARCS, tail, head, cap, sol, NULL, NULL);
    return glpx_mincost_arrays(routine == 1 ? NULL : options, NODES, supply, ARCS, tail, head, NULL,
                               cap, cost, sol, x, pi, NULL);
}

int main(void)
{
    uint64_t seed = 1;
    glpx_options *options = glpx_create_options();
    /* Every sizeable block then takes address space of its own, and gives it back. */
    mallopt(M_MMAP_THRESHOLD, 8192);
    glpx_set_partial(options, 1), glpx_set_warm_start(options, 1);
    for (int k = 0; k < ARCS; k++) {
        tail[k] = k % NODES, head[k] = k < NODES ? (k + 1) % NODES : draw(&seed, 0, NODES - 1);
        cap[k] = k < NODES ? 1e38 : draw(&seed, 1, 9), cost[k] = k < NODES ? 1e38 : draw(&seed, 1, 99);
    }
    supply[0] = 50, supply[NODES / 2] = -50;
    for (int routine = 0; routine < 3; routine++) {
        double expected, sol;
        int failures = 0, code;
        CHECK(solve(options, routine, &expected) == 0);
        for (;; failures++) {
            leave_room(failures * (96L << 10));
            code = solve(options, routine, &sol);
            leave_all_room();
            if (code != GLP_EFAIL)
                break;
            CHECK(strcmp(glpx_last_error(), "no memory available") == 0);
        }
        CHECK(code == 0 && sol == expected && failures > 3);
    }
    return glp_free_env();
}
