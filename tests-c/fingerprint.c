/* Solves problems with many optima in the fast engines, and prints a hash of each solution.
   The output must be the same on every CPU; `.ci/cross` compares it. */

#include "check.h"
#include <glpk-graph.h>

static uint64_t seed = 1, hash;

static void mix(const void *bytes, size_t count)
{
    for (size_t k = 0; k < count; k++)
        hash = (hash ^ ((const unsigned char *)bytes)[k]) * 1099511628211u;
}

static void print(const char *name, int code, double sol)
{
    CHECK(code == 0);
    printf("%s %.17g %016llx\n", name, sol, (unsigned long long)hash);
    hash = 0;
}

static void report(const char *name, int code, const double *sol, glp_graph *G)
{
    for (int i = 1; i <= G->nv; i++)
        mix(&node(G, i)->pi, sizeof(double)), mix(&node(G, i)->mark, sizeof(int));
    EACH_ARC(G, a) mix(&arc(a)->x, sizeof(double)), mix(&arc(a)->chosen, sizeof(int));
    print(name, code, *sol);
    glp_delete_graph(G);
}

/* A few values, so that there are ties: integers, or doubles that use all their bits. */
static double value(int is_real, int most)
{
    volatile double drawn = draw(&seed, 1, most);
    return is_real ? drawn / 7.3 : drawn;
}

static void mincost(const char *name, glp_graph *G)
{
    double sol;
    report(name, glpx_mincost(G, NULL, NODE(rhs), -1, ARC(cap), ARC(cost), &sol, ARC(x), NODE(pi), -1), &sol, G);
}

static void maxflow(const char *name, glp_graph *G, int s, int t)
{
    double sol;
    report(name, glpx_maxflow(G, NULL, s, t, ARC(cap), &sol, ARC(x), NODE(mark)), &sol, G);
}

static void generated(void)
{
    static const int netgen[1 + 15] = {0, 1, 1, 3000, 50, 50, 24000, 1, 9, 9000, 0, 0, 0, 100, 1, 50};
    static const int gridgen[1 + 14] = {0, 1, 7, 2500, 50, 20, 20, 7, 3000, 2, 3, 0, 1, 5, 60};
    glp_graph *G;
    int s, t;
    CHECK(glp_netgen(G = new_graph(0), NODE(rhs), ARC(cap), ARC(cost), netgen) == 0);
    mincost("netgen", G);
    CHECK(glp_gridgen(G = new_graph(0), NODE(rhs), ARC(cap), ARC(cost), gridgen) == 0);
    mincost("gridgen", G);
    CHECK(glp_rmfgen(G = new_graph(0), &s, &t, ARC(cap), (const int[]){0, 1, 16, 16, 1, 100}) == 0);
    maxflow("rmfgen", G, s, t);
}

/* A picture whose pixels are joined to their neighbours, and to a source or a sink. */
static glp_graph *picture(int side, int is_real)
{
    int pixels = side * side;
    glp_graph *G = new_graph(pixels + 2);
    for (int i = 1; i <= pixels; i++) {
        const int others[] = {i % side ? i + 1 : 0, i + side <= pixels ? i + side : 0};
        int from_source = draw(&seed, 0, side) > i % side;
        add(G, from_source ? pixels + 1 : i, from_source ? i : pixels + 2, 0, value(is_real, 9), 0);
        for (int k = 0; k < 2; k++)
            if (others[k] != 0) {
                double cap = value(is_real, 9), cost = value(is_real, 4);
                add(G, i, others[k], 0, cap, cost), add(G, others[k], i, 0, cap, cost);
            }
    }
    node(G, pixels + 2)->rhs = -(node(G, pixels + 1)->rhs = 100);
    return G;
}

static void assignments(int is_real)
{
    enum { SIDE = 2000, ROWS = 150, COLUMNS = 170 };
    static double cost[ROWS * COLUMNS], x[ROWS * COLUMNS], pi[ROWS + COLUMNS], amount[COLUMNS];
    int partner[ROWS], code;
    double sol;
    glp_graph *G = new_graph(2 * SIDE);
    for (int k = 0; k < 8 * SIDE; k++) {
        int head = SIDE + (k < SIDE ? k + 1 : draw(&seed, 1, SIDE));
        add(G, 1 + k % SIDE, head, 0, 0, value(is_real, 9));
    }
    code = glpx_asnprob(G, NULL, GLP_ASN_MIN, -1, ARC(cost), &sol, ARC(chosen), NODE(pi));
    report("assignment", code, &sol, G);

    for (int k = 0; k < ROWS * COLUMNS; k++)
        cost[k] = value(is_real, 300), amount[k % COLUMNS] = 1 + k % COLUMNS % 3;
    code = glpx_asnprob_matrix(NULL, GLP_ASN_MAX, ROWS, COLUMNS, cost, &sol, partner, pi);
    mix(partner, sizeof partner), mix(pi, sizeof pi);
    print("matrix", code, sol);
    code = glpx_transport_matrix(NULL, ROWS, ROWS, amount, amount, cost, &sol, x, pi);
    mix(x, sizeof x), mix(pi, sizeof pi);
    print("transport", code, sol);
}

static void clique(int vertices, int percent, int is_real)
{
    glp_graph *G = new_graph(vertices);
    double sol;
    for (int i = 1; i <= vertices; i++) {
        node(G, i)->rhs = value(is_real, 2);
        for (int j = 1; j < i; j++)
            if (draw(&seed, 1, 100) <= percent)
                glp_add_arc(G, i, j);
    }
    report("clique", glpx_wclique(G, NULL, NODE(rhs), &sol, NODE(mark)), &sol, G);
}

int main(void)
{
    glpx_set_engine(GLPX_ENGINE_FAST);
    generated();
    for (int is_real = 0; is_real < 2; is_real++) {
        maxflow("picture", picture(96, is_real), 96 * 96 + 1, 96 * 96 + 2);
        mincost("grid", picture(48, is_real));
        assignments(is_real);
        clique(100, 75, is_real), clique(700, 15, is_real);
    }
    return glp_free_env();
}
