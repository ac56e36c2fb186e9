/* Beside a real GLPK, and compiled with its header: its simplex method solves what the
   converters make and what we write, and agrees with our solvers. */

#include "check.h"
#include <glpk-graph.h>

/* The optimum, or NaN if there is none. */
static double simplex(glp_prob *lp)
{
    CHECK(glp_simplex(lp, NULL) == 0);
    return glp_get_status(lp) == GLP_OPT ? glp_get_obj_val(lp) : NAN;
}

static int agree(int code, double sol, double optimum)
{
    return code == 0 ? fabs(sol - optimum) <= 1e-7 * (1 + fabs(sol)) : code == GLP_ENOPFS && isnan(optimum);
}

static double real(uint64_t *seed, int low, int high)
{
    return draw(seed, low * 100, high * 100) / (*seed >> 60 < 8 ? 100.0 : 97.3);
}

static int real_flows(glp_prob *lp, uint64_t seed)
{
    int n = draw(&seed, 20, 150), code;
    glp_graph *G = new_graph(n);
    double sol = 0;
    for (int i = 1; i < n; i += 2)
        node(G, i + 1)->rhs = -(node(G, i)->rhs = real(&seed, 0, 9));
    for (int k = draw(&seed, 6 * n, 14 * n); k > 0; k--) {
        int tail = draw(&seed, 1, n), head = draw(&seed, 1, n);
        double low = k % 9 ? 0 : real(&seed, -1, 1), cost = real(&seed, -2, 20);
        add(G, tail, head, low, cost > 15 ? DBL_MAX : real(&seed, 2, 7), cost);
    }
    code = glpx_mincost(G, NULL, NODE(rhs), ARC(low), ARC(cap), ARC(cost), &sol, -1, -1, -1);
    glp_mincost_lp(lp, G, GLP_OFF, NODE(rhs), ARC(low), ARC(cap), ARC(cost));
    CHECK(agree(code, sol, simplex(lp)));
    glp_maxflow_lp(lp, G, GLP_ON, 1, n, ARC(cap));
    if (glpx_maxflow(G, NULL, 1, n, ARC(cap), &sol, -1, -1) == 0)
        CHECK(agree(0, sol, simplex(lp)));
    else
        CHECK(isnan(simplex(lp)) && glp_get_status(lp) == GLP_UNBND);
    glp_delete_graph(G);
    return code == 0;
}

static void real_assignment(glp_prob *lp, uint64_t seed)
{
    int n = draw(&seed, 20, 120), form = draw(&seed, GLP_ASN_MIN, GLP_ASN_MMP), code;
    glp_graph *G = new_graph(2 * n);
    double sol = 0;
    for (int k = draw(&seed, 5 * n, 14 * n); k > 0; k--) {
        int head = n + draw(&seed, 1, n);
        add(G, 1 + k % n, head, 0, 0, real(&seed, -5, 50));
    }
    code = glpx_asnprob(G, NULL, form, -1, ARC(cost), &sol, -1, -1);
    CHECK(glp_asnprob_lp(lp, form, G, GLP_ON, -1, ARC(cost)) == 0 && agree(code, sol, simplex(lp)));
    glp_delete_graph(G);
}

static glp_prob *late_problem;

static void a_host_error_during_a_conversion(void)
{
    static const int parm[1 + 5] = {0, 1, 10, 20, 1, 100};
    glp_graph *G = new_graph(0);
    late_problem = glp_create_prob();
    CHECK(glp_rmfgen(G, NULL, NULL, ARC(cap), parm) == 0);
    glp_mem_limit(1);
    CHECK_FATAL(glp_maxflow_lp(late_problem, G, GLP_ON, 1, 2, ARC(cap)), "glp_alloc: memory allocation limit exceeded\n");
}

int main(void)
{
    glp_prob *lp = glp_create_prob();
    int feasible = 0;
    CHECK(glp_config("GLPK_GRAPH") != NULL);
    glp_term_out(GLP_OFF);
    for (int seed = 1; seed <= 30; seed++) {
        feasible += real_flows(lp, seed);
        real_assignment(lp, seed);
    }
    CHECK(feasible > 5 && feasible < 30);
    glp_delete_prob(lp);
    CHECK(blocks_in_use() == 0);
    a_host_error_during_a_conversion();
    return glp_free_env();
}
