/* Infinity and DBL_MAX in the LP converters. Writes a file for each problem, and prints its name
   and the optimum. With -DSIMPLEX, beside a real GLPK, it also solves the problem object. */

#include "check.h"

/* An infinite optimum stands for an unbounded problem, and NaN for an infeasible one. */
static void expect(glp_prob *lp, double optimum)
{
    static int count;
    char name[32];
    sprintf(name, "%d.lp", ++count);
    CHECK(glp_write_lp(lp, NULL, name) == 0);
    printf("%s %g\n", name, optimum);
#ifdef SIMPLEX
    int code = glp_simplex(lp, NULL);
    if (isnan(optimum))
        CHECK(code == GLP_EBOUND);
    else if (isinf(optimum))
        CHECK(code == 0 && glp_get_status(lp) == GLP_UNBND);
    else
        CHECK(code == 0 && glp_get_status(lp) == GLP_OPT && glp_get_obj_val(lp) == optimum);
#endif
}

/* One arc with these values, and a way back that is free both of cost and of limits. */
static void cycle(glp_prob *lp, double low, double cap, double cost, double optimum)
{
    glp_graph *G = new_graph(2);
    add(G, 1, 2, low, cap, cost);
    add(G, 2, 1, -INFINITY, INFINITY, 0);
    glp_mincost_lp(lp, G, GLP_ON, NODE(rhs), ARC(low), ARC(cap), ARC(cost));
    expect(lp, optimum);
    glp_delete_graph(G);
}

static void path(glp_prob *lp, double first_cap, double second_cap, double optimum)
{
    glp_graph *G = new_graph(3);
    add(G, 1, 2, 0, first_cap, 0);
    add(G, 2, 3, 0, second_cap, 0);
    glp_maxflow_lp(lp, G, GLP_OFF, 1, 3, ARC(cap));
    expect(lp, optimum);
    glp_delete_graph(G);
}

static void shipment(glp_prob *lp, double supply, double demand, double optimum)
{
    glp_graph *G = new_graph(2);
    add(G, 1, 2, 0, INFINITY, 1);
    memcpy((char *)G->v[1]->data + NODE(rhs), &supply, sizeof supply);
    memcpy((char *)G->v[2]->data + NODE(rhs), &(double){-demand}, sizeof demand);
    glp_mincost_lp(lp, G, GLP_ON, NODE(rhs), ARC(low), ARC(cap), ARC(cost));
    expect(lp, optimum);
    glp_delete_graph(G);
}

static void forbidden_pair(glp_prob *lp, int form, double cost)
{
    glp_graph *G = new_graph(4);
    add(G, 1, 3, 0, 0, cost), add(G, 2, 4, 0, 0, 1);
    add(G, 1, 4, 0, 0, 3), add(G, 2, 3, 0, 0, 4);
    CHECK(glp_asnprob_lp(lp, form, G, GLP_OFF, -1, ARC(cost)) == 0);
    expect(lp, 7);
    glp_delete_graph(G);
}

int main(void)
{
    static const double lows[] = {-INFINITY, -DBL_MAX, -2, 0}, caps[] = {INFINITY, DBL_MAX, 5, 0};
    glp_prob *lp = glp_create_prob();
    glp_term_out(GLP_OFF);
    for (int i = 0; i < COUNT(lows); i++)
        for (int j = 0; j < COUNT(caps); j++) {
            cycle(lp, lows[i], caps[j], 1, i < 2 ? INFINITY : lows[i]);
            cycle(lp, lows[i], caps[j], -1, j < 2 ? INFINITY : 0 - caps[j]);
            path(lp, caps[i], caps[j], i < 2 && j < 2 ? INFINITY : fmin(caps[i], caps[j]));
        }
    cycle(lp, INFINITY, INFINITY, 1, NAN);
    cycle(lp, -INFINITY, -INFINITY, 1, NAN);
    cycle(lp, DBL_MAX, DBL_MAX, 1, NAN);
    cycle(lp, -DBL_MAX, -DBL_MAX, 1, NAN);
    shipment(lp, 3, 3, 3);
    shipment(lp, INFINITY, INFINITY, NAN);
    shipment(lp, 1, INFINITY, NAN);
    shipment(lp, DBL_MAX, DBL_MAX, NAN);
    for (int sign = -1; sign <= 1; sign += 2) {
        cycle(lp, -2, INFINITY, sign * INFINITY, 0);
        cycle(lp, 1, 5, sign * INFINITY, NAN);
        for (int form = GLP_ASN_MIN; form <= GLP_ASN_MMP; form++)
            forbidden_pair(lp, form, sign * INFINITY);
    }
    return glp_free_env();
}
