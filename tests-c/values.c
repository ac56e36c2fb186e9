/* Values of any magnitude, partial solutions and warm starts, on graphs and on arrays. */

#include "check.h"
#include <glpk-graph.h>

enum { NODES = 40, ARCS = 1200 };

static int mincost(glp_graph *G, const glpx_options *options, double *sol)
{
    return glpx_mincost(G, options, NODE(rhs), ARC(low), ARC(cap), ARC(cost), sol, ARC(x), NODE(pi),
                        NODE(mark));
}

static int reason_has(const char *words)
{
    snprintf(heard, sizeof heard, "%s", glpx_last_error());
    return strstr(glpx_last_error(), words) != NULL;
}

static void stand_ins(void)
{
    glp_graph *G = new_graph(4);
    double sol;
    node(G, 1)->rhs = 3, node(G, 3)->rhs = -2, node(G, 4)->rhs = -1;
    arc_data *free_arc = add(G, 2, 1, -DBL_MAX, DBL_MAX, 0), *cheap = add(G, 2, 3, 0, 1.5, 2.5);
    arc_data *dear = add(G, 1, 3, 0, 5, 7.25), *forbidden = add(G, 1, 4, 0, 5, -INFINITY);
    arc_data *penalty = add(G, 1, 4, 0, 1e38, 1e38);
    CHECK(mincost(G, NULL, &sol) == 0 && sol == 1e38 && penalty->x == 1 && forbidden->x == 0);
    CHECK(free_arc->x == -1.5 && cheap->x == 1.5 && dear->x == 0.5);

    free_arc->low = 0, add(G, 1, 2, 0, 7.25, 0), add(G, 3, 4, 0, 9, 0);
    CHECK(glpx_maxflow(G, NULL, 1, 4, ARC(cap), &sol, ARC(x), NODE(mark)) == 0 && sol == 1e38);
    CHECK(cheap->x == 1.5 && node(G, 2)->mark && !node(G, 3)->mark);

    node(G, 1)->rhs = 1e38, node(G, 2)->rhs = 1.5, node(G, 3)->rhs = 0.25, node(G, 4)->rhs = 2.5;
    CHECK(glpx_wclique(G, NULL, NODE(rhs), &sol, NODE(mark)) == 0 && sol == 1e38);
    CHECK(node(G, 1)->mark && !node(G, 2)->mark && node(G, 3)->mark && node(G, 4)->mark);
    glp_delete_graph(G);
}

static void partial(void)
{
    glp_graph *G = new_graph(4);
    glpx_options *options = glpx_create_options();
    double sol;
    node(G, 1)->rhs = DBL_MAX, node(G, 2)->rhs = 0.5, node(G, 3)->rhs = -2.25, node(G, 4)->rhs = -1;
    arc_data *dear = add(G, 1, 3, 0, 9, 4), *cheap = add(G, 2, 3, 0, 9, 1);
    CHECK(mincost(G, options, &sol) == GLP_ENOPFS && reason_has("glpx_set_partial"));
    glpx_set_partial(options, 1);
    CHECK(mincost(G, options, &sol) == 0 && sol == 7.5 && dear->x == 1.75 && cheap->x == 0.5);
    CHECK(node(G, 1)->pi - node(G, 3)->pi == 4 && node(G, 2)->pi - node(G, 3)->pi == 1);
    cheap->low = 1;
    CHECK(mincost(G, options, &sol) == GLP_ENOPFS && reason_has("lower bounds force 1 out of node"));
    CHECK(node(G, 2)->mark && !node(G, 3)->mark && !reason_has("glpx_set_partial"));
    glpx_set_partial(options, 0);
    cheap->low = 0;
    CHECK(mincost(G, options, &sol) == GLP_ENOPFS);
    glpx_delete_options(options);
    glp_delete_graph(G);
}

/* A ring that keeps any supplies feasible, and arcs across it. */
static glp_graph *network(uint64_t *seed)
{
    glp_graph *G = new_graph(NODES);
    for (int k = 0; k < ARCS; k++) {
        int tail = k % NODES + 1, amount = k < NODES ? draw(seed, 0, 50) : 0;
        int head = k < NODES ? tail % NODES + 1 : draw(seed, 1, NODES);
        add(G, tail, head, k % 97 == 0, k < NODES ? 9999 : draw(seed, 1, 9), draw(seed, -3, 99));
        node(G, tail)->rhs += amount, node(G, head)->rhs -= amount;
    }
    return G;
}

/* Solves with `huge` for some costs and bounds, and splits the optimum by powers of it. */
static void solve_with_stand_in(uint64_t seed, double huge, double parts[3])
{
    glp_graph *G = network(&seed);
    glpx_options *options = glpx_create_options();
    double sol;
    glpx_set_partial(options, draw(&seed, 0, 1));
    EACH_ARC(G, a) {
        int kind = draw(&seed, 0, 99);
        if (a->tail->i == 1 || kind < 5)
            arc(a)->cost = huge;
        else if (kind < 8 && arc(a)->cost >= 0)
            arc(a)->cap = huge, arc(a)->cost += 9;
        else if (kind == 8 && a->tail->i % 4 == a->head->i % 4 && a->head->i != 1)
            arc(a)->low = -huge, arc(a)->cap = huge, arc(a)->cost = 0;
    }
    /* A huge flow, apart from the rest but for arcs that it could take. */
    int source = glp_add_vertices(G, 2);
    node(G, source)->rhs = huge, node(G, source + 1)->rhs = -huge;
    arc_data *bypass = add(G, source, source + 1, 0, huge, 50);
    add(G, source, 2, 0, 30, 1), add(G, 3, source + 1, 0, 30, 1);
    CHECK(mincost(G, options, &sol) == 0);
    parts[0] = -50 * arc(G->v[source + 1]->in)->x, parts[1] = 0, parts[2] = bypass->x > huge / 2;
    EACH_ARC(G, a) {
        if (arc(a)->cost == huge)
            parts[1] += arc(a)->x;
        else if (arc(a) != bypass)
            parts[0] += arc(a)->cost * arc(a)->x;
    }
    glpx_delete_options(options);
    glp_delete_graph(G);
}

static void the_width_of_a_gap_does_not_matter(uint64_t seed)
{
    double narrow[3], wide[3];
    solve_with_stand_in(seed, 1e7, narrow);
    solve_with_stand_in(seed, seed % 2 ? FLT_MAX : 1e150, wide);
    CHECK(narrow[0] == wide[0] && narrow[1] == wide[1] && narrow[2] && wide[2]);
}

static void warm_starts(void)
{
    static const double nonsense[] = {NAN, INFINITY, -DBL_MAX, 1e-310, 3, -1e19};
    uint64_t seed = 1;
    glp_graph *G = network(&seed);
    glpx_options *warm = glpx_create_options();
    double sol;
    glpx_set_warm_start(warm, 1);
    for (int round = 0; round < 12; round++) {
        CHECK(mincost(G, warm, &sol) == 0);
        check_optimal_flow(G, sol, 1);
        EACH_ARC(G, a) {
            if (draw(&seed, 0, 99) == 0)
                arc(a)->cost = draw(&seed, -3, 99), arc(a)->cap += draw(&seed, 0, 3);
            if (round % 4 == 3)
                arc(a)->x = nonsense[draw(&seed, 0, 5)], node(G, a->head->i)->pi = arc(a)->x;
        }
        node(G, draw(&seed, 1, NODES))->rhs += 7, node(G, draw(&seed, 1, NODES))->rhs -= 7;
        add(G, draw(&seed, 1, NODES), glp_add_vertices(G, 1), 0, 5, 1);
        add(G, G->nv, draw(&seed, 1, NODES), 0, 5, 1);
        if (round % 3 == 2)
            glp_del_vertices(G, 1, (int[]){0, NODES + 1});
    }
    arc_data *first = arc(G->v[1]->out);
    first->x = 0.75, node(G, 1)->pi = -0.5, node(G, 1)->rhs += 1e6, node(G, 2)->rhs -= 1e6;
    CHECK(mincost(G, warm, &sol) == GLP_ENOPFS && first->x == 0.75 && node(G, 1)->pi == -0.5);
    node(G, 1)->rhs -= 1e6, node(G, 2)->rhs += 1e6;
    CHECK(glpx_mincost(G, warm, NODE(rhs), ARC(low), ARC(cap), ARC(cost), &sol, -1, NODE(pi), -1) == 0);
    CHECK(first->x == 0.75);
    glpx_delete_options(warm);
    glp_delete_graph(G);
}

static void arrays_agree_with_graphs(uint64_t seed)
{
    static double supply[NODES], pi[NODES], low[ARCS], cap[ARCS], cost[ARCS], x[ARCS];
    static int tail[ARCS], head[ARCS], cut[NODES];
    glp_graph *G = network(&seed);
    glpx_options *options = glpx_create_options();
    double sol, expected;
    int m = 0;
    glpx_set_warm_start(options, seed >> 40 & 1);
    EACH_ARC(G, a) {
        tail[m] = a->tail->i - 1, head[m] = a->head->i - 1, supply[tail[m]] = node(G, a->tail->i)->rhs;
        low[m] = arc(a)->low, cap[m] = arc(a)->cap, cost[m++] = arc(a)->cost;
    }
    CHECK(mincost(G, NULL, &expected) == 0);
    CHECK(glpx_mincost_arrays(options, NODES, supply, m, tail, head, low, cap, cost, &sol, x, pi, cut) == 0);
    m = 0;
    EACH_ARC(G, a) arc(a)->x = x[m], node(G, a->tail->i)->pi = pi[tail[m++]];
    CHECK(sol == expected);
    check_optimal_flow(G, sol, 1);

    node(G, 1)->rhs = supply[0] = 1e6;
    glpx_set_partial(options, 1);
    CHECK(mincost(G, options, &expected) == 0);
    CHECK(glpx_mincost_arrays(options, NODES, supply, m, tail, head, low, cap, cost, &sol, x, pi, NULL) == 0);
    CHECK(sol == expected);

    CHECK(glpx_maxflow(G, NULL, 3, 9, ARC(cap), &expected, -1, NODE(mark)) == 0);
    CHECK(glpx_maxflow_arrays(options, NODES, 2, 8, m, tail, head, cap, &sol, x, cut) == 0 && sol == expected);
    for (int k = 0; k < m; k++) {
        CHECK(cut[tail[k]] == node(G, tail[k] + 1)->mark && 0 <= x[k] && x[k] <= cap[k]);
        sol -= x[k] * (cut[tail[k]] - cut[head[k]]);
    }
    CHECK(sol == 0);
    glpx_delete_options(options);
    glp_delete_graph(G);
}

static void array_arguments(void)
{
    int tail[] = {0, 1}, head[] = {1, 2}, cut[] = {7, 7, 7};
    double supply[] = {2, 0, -2}, cap[] = {9, 1}, cost[] = {1, 0.5}, x[] = {7, 7}, sol = 7;
#define MINCOST(n, supply, m, tail, cap, cost) \
    glpx_mincost_arrays(NULL, n, supply, m, tail, head, NULL, cap, cost, &sol, x, NULL, cut)
#define MAXFLOW(n, s, t, m, cap) glpx_maxflow_arrays(NULL, n, s, t, m, tail, head, cap, &sol, x, cut)
    CHECK(MINCOST(-1, supply, 2, tail, cap, cost) == GLP_EDATA && reason_has("n = -1 is negative"));
    CHECK(MINCOST(3, supply, -2, tail, cap, cost) == GLP_EDATA && reason_has("m = -2 is negative"));
    CHECK(MINCOST(INT_MAX, NULL, 0, NULL, NULL, NULL) == GLP_EDATA && reason_has("above 100000000"));
    CHECK(MINCOST(3, NULL, INT_MAX, tail, NULL, cost) == GLP_EDATA && reason_has("above 500000000"));
    CHECK(MINCOST(2, supply, 2, tail, cap, cost) == GLP_EDATA && reason_has("head[1] = 2 is no node"));
    CHECK(MINCOST(3, supply, 2, ((int[]){0, -1}), cap, cost) == GLP_EDATA && reason_has("tail[1] = -1"));
    CHECK(MINCOST(3, supply, 2, NULL, cap, cost) == GLP_EDATA && reason_has("tail is NULL"));
    CHECK(MINCOST(3, supply, 2, tail, cap, NULL) == GLP_EDATA && reason_has("cost is NULL"));
    CHECK(MINCOST(3, supply, 2, tail, cap, ((double[]){1, NAN})) == GLP_EDATA && reason_has("arc 1->2: cost nan"));
    CHECK(MAXFLOW(3, 0, 3, 2, cap) == GLP_EDATA && reason_has("t = 3 is no node"));
    CHECK(MAXFLOW(3, 1, 1, 2, cap) == GLP_EDATA && reason_has("s = t = 1"));
    CHECK(MAXFLOW(0, 0, 1, 0, NULL) == GLP_EDATA && reason_has("s = 0 is no node"));
    CHECK(MAXFLOW(3, 0, 2, 2, NULL) == GLP_ENODFS && reason_has("from node 0 to node 2"));
    CHECK(sol == 7 && x[0] == 7 && cut[0] == 7);

    CHECK(MINCOST(3, supply, 2, tail, cap, cost) == GLP_ENOPFS && reason_has("node 2 has a net demand of 2"));
    CHECK(sol == 7 && x[0] == 7 && !cut[0] && !cut[1] && cut[2]);
    CHECK(MINCOST(3, supply, 2, tail, NULL, cost) == 0 && sol == 3 && x[0] == 2 && x[1] == 2 && !cut[2]);
    CHECK(MINCOST(3, NULL, 2, tail, cap, cost) == 0 && sol == 0 && x[0] == 0);
    CHECK(MAXFLOW(3, 0, 2, 2, cap) == 0 && sol == 1 && x[0] == 1 && cut[1] && !cut[2]);
    CHECK(MAXFLOW(2, 0, 1, 0, NULL) == 0 && sol == 0 && cut[0] && !cut[1]);
    CHECK(glpx_maxflow_arrays(NULL, 3, 0, 2, 2, tail, head, cap, NULL, NULL, NULL) == 0);

    glpx_options *options = glpx_create_options();
    glpx_set_partial(options, 1), glpx_set_warm_start(options, 1);
    for (int plain = 0; plain < 2; plain++) {
        sol = 7;
        CHECK(glpx_mincost_arrays(plain ? NULL : options, 0, NULL, 0, NULL, NULL, NULL, NULL, NULL, &sol, NULL,
                                  NULL, NULL) == 0 && sol == 0);
    }
    glpx_set_time_limit(options, 0);
    CHECK(glpx_maxflow_arrays(options, 3, 0, 2, 2, tail, head, cap, NULL, NULL, NULL) == GLP_ETMLIM);
    glpx_delete_options(options);
}

int main(void)
{
    stand_ins();
    partial();
    warm_starts();
    for (uint64_t seed = 1; seed <= 8; seed++) {
        the_width_of_a_gap_does_not_matter(seed);
        arrays_agree_with_graphs(seed);
    }
    array_arguments();
    CHECK(blocks_in_use() == 0);
    return glp_free_env();
}
