/* glp_maxflow_ffalg on networks that are large enough for it to work on the arcs in place. */

#include "check.h"

enum { SIDE = 24, CELLS = SIDE * SIDE, SOURCE = CELLS + 1, SINK = CELLS + 2 };

static uint64_t seed = 1;

/* A grid with a terminal arc at each cell. With `strays`, it is no lattice. */
static glp_graph *picture(int most, int strays)
{
    glp_graph *G = new_graph(SINK);
    for (int i = 1; i <= CELLS; i++) {
        for (int step = 1; step <= SIDE && i + step <= CELLS; step += SIDE - 1) {
            add(G, i, i + step, 0, draw(&seed, 0, most), 0);
            add(G, i + step, i, 0, draw(&seed, 0, most), 0);
        }
        int is_bright = draw(&seed, 0, 1);
        add(G, is_bright ? SOURCE : i, is_bright ? i : SINK, 0, draw(&seed, 0, most), 0);
    }
    while (strays-- > 0) {
        int tail = draw(&seed, 1, SINK), head = draw(&seed, 1, SINK);
        add(G, tail, head, 0, draw(&seed, 0, most), 0);
    }
    return G;
}

static void delete_some_arcs(glp_graph *G)
{
    for (int i = 1; i <= CELLS; i += 3)
        glp_del_arc(G, G->v[i]->out);
}

/* Solves, and checks that the flow fills the cut. */
static double solve(glp_graph *G)
{
    double sol, across = 0, outflow[SINK + 1] = {0};
    CHECK(glp_maxflow_ffalg(G, SOURCE, SINK, ARC(cap), &sol, ARC(x), NODE(mark)) == 0);
    EACH_ARC(G, a) {
        CHECK(0 <= arc(a)->x && arc(a)->x <= arc(a)->cap);
        outflow[a->tail->i] += arc(a)->x, outflow[a->head->i] -= arc(a)->x;
        if (node(G, a->tail->i)->mark && !node(G, a->head->i)->mark)
            across += arc(a)->cap;
    }
    for (int i = 1; i <= CELLS; i++)
        CHECK(outflow[i] == 0);
    CHECK(node(G, SOURCE)->mark && !node(G, SINK)->mark);
    CHECK(sol > 0 && outflow[SOURCE] == sol && across == sol);
    return sol;
}

static void check_the_cut_needs_no_flows(glp_graph *G, double expected)
{
    double sol;
    CHECK(glp_maxflow_ffalg(G, SOURCE, SINK, ARC(cap), &sol, -1, NODE(set)) == 0);
    CHECK(sol == expected);
    for (int i = 1; i <= SINK; i++)
        CHECK(node(G, i)->set == node(G, i)->mark);
}

static void check_flows_may_overwrite_capacities(glp_graph *G)
{
    EACH_ARC(G, a)
        arc(a)->rc = arc(a)->cap;
    CHECK(glp_maxflow_ffalg(G, SOURCE, SINK, ARC(rc), NULL, ARC(rc), -1) == 0);
    EACH_ARC(G, a)
        CHECK(arc(a)->rc == arc(a)->x);
}

static void check_bad_data_stores_nothing(glp_graph *G)
{
    static const double bad[] = {-1, 0.5, 1e10, NAN};
    double sol = -7;
    EACH_ARC(G, a)
        arc(a)->x = -7;
    for (int k = 0; k < COUNT(bad); k++) {
        arc(G->v[CELLS]->in)->cap = bad[k];
        CHECK(glp_maxflow_ffalg(G, SOURCE, SINK, ARC(cap), &sol, ARC(x), -1) == GLP_EDATA);
    }
    CHECK(sol == -7);
    EACH_ARC(G, a)
        CHECK(arc(a)->x == -7);
}

int main(void)
{
    for (int variant = 0; variant < 8; variant++) {
        glp_graph *G = picture(variant & 1 ? INT_MAX : 50, variant & 2 ? 300 : 0);
        if (variant & 4)
            delete_some_arcs(G);
        check_the_cut_needs_no_flows(G, solve(G));
        check_flows_may_overwrite_capacities(G);
        check_bad_data_stores_nothing(G);
        glp_delete_graph(G);
    }
    return glp_free_env();
}
