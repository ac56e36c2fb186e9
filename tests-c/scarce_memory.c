/* Runs each routine with less and less room. It must succeed, or fail through the hook
   with the graph intact; it must never abort. */

#include "room.h"
#include <glpk-graph.h>
#include <malloc.h>

enum { SIDE = 4000, ROUTINES = 14 };

static double run(glp_graph *G, int routine)
{
    double sol = 0;
    switch (routine) {
    case 0: return okalg(G, &sol), sol;
    case 1: return glp_maxflow_ffalg(G, 1, SIDE + 1, ARC(cap), &sol, ARC(x), -1), sol;
    case 2: return glp_asnprob_okalg(GLP_ASN_MIN, G, -1, ARC(cost), &sol, ARC(chosen)), sol;
    case 3: return glp_asnprob_okalg(GLP_ASN_MMP, G, -1, ARC(cost), &sol, ARC(chosen)), sol;
    case 4: return glp_asnprob_hall(G, -1, ARC(chosen));
    case 5: return glp_wclique_exact(G, -1, &sol, NODE(mark)), sol;
    case 6: return glp_weak_comp(G, -1);
    case 7: return glp_strong_comp(G, -1);
    case 8: return glp_top_sort(G, -1);
    case 9: return glp_cpp(G, -1, -1, -1);
    case 10: return glpx_mincost(G, NULL, NODE(rhs), -1, ARC(cap), ARC(cost), &sol, -1, -1, -1), sol;
    case 11: return glpx_maxflow(G, NULL, 1, SIDE + 1, ARC(cap), &sol, -1, -1), sol;
    case 12: return glpx_asnprob(G, NULL, GLP_ASN_MAX, -1, ARC(cost), &sol, -1, NODE(pi)), sol;
    default: return glpx_wclique(G, NULL, -1, &sol, -1), sol;
    }
}

/* NaN if memory ran out. */
static double run_within(glp_graph *G, int routine, long room)
{
    jmp_buf target;
    volatile double result = NAN;
    listen();
    glp_error_hook(jump, &target);
    leave_room(room);
    if (setjmp(target) == 0)
        result = run(G, routine);
    leave_all_room();
    CHECK(!isnan(result) || starts_with(heard, "glp_alloc: no memory available\n"));
    return result;
}

int main(void)
{
    uint64_t seed = 1;
    int failures = 0;
    /* Every sizeable block then takes address space of its own, and gives it back. */
    mallopt(M_MMAP_THRESHOLD, 8192);
    glp_graph *G = new_graph(2 * SIDE);
    for (int i = 1; i <= SIDE; i++) {
        node(G, i)->rhs = 1, node(G, SIDE + i)->rhs = -1;
        for (int k = 0; k < 10; k++)
            add(G, i, SIDE + (k ? draw(&seed, 1, SIDE) : i), 0, 3, draw(&seed, 1, 999));
    }
    for (int routine = 0; routine < ROUTINES; routine++) {
        double expected = run(G, routine), result;
        long room = 0;
        while (isnan(result = run_within(G, routine, room)))
            room += 24 << 10, failures++;
        CHECK(result == expected && G->na == 10 * SIDE);
    }
    CHECK(failures > 10 * ROUTINES);
    return glp_free_env();
}
