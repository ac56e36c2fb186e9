/* Among equal optima, the classic engine makes one choice whichever way a problem comes in. */

#include "check.h"
#include <glpk-graph.h>

enum { SIDE = 6, N = 2 * SIDE, M = SIDE * SIDE };

static uint64_t state = 1;
static int tail[M], head[M];
static double cap[M], cost[M], supply[N], x[M];
static arc_data *added[M];

/* With `reuse`, the arcs fill the places of deleted ones, and so lie in memory out of order. */
static glp_graph *graph_of_arrays(int reuse)
{
    glp_graph *G = new_graph(N);
    for (int k = 0; k < reuse * M; k++)
        glp_add_arc(G, draw(&state, 1, N), 1);
    for (int i = 1; i <= N; i++) {
        while (G->v[i]->out != NULL)
            glp_del_arc(G, G->v[i]->out);
        node(G, i)->rhs = supply[i - 1];
    }
    for (int k = 0; k < M; k++)
        added[k] = add(G, tail[k] + 1, head[k] + 1, 0, cap[k], cost[k]);
    return G;
}

static void check_same_flows(void)
{
    for (int k = 0; k < M; k++)
        CHECK(added[k]->x == x[k]);
}

static void flows(int reuse)
{
    for (int k = 0; k < M; k++) {
        tail[k] = k < N ? k : draw(&state, 0, N - 1);
        head[k] = k < N ? (k + 1) % N : draw(&state, 0, N - 1);
        cap[k] = draw(&state, 3, 5), cost[k] = draw(&state, 0, 1);
    }
    supply[0] = 3, supply[SIDE] = -3;
    glp_graph *G = graph_of_arrays(reuse);
    CHECK(okalg(G, NULL) == 0);
    CHECK(glpx_mincost_arrays(NULL, N, supply, M, tail, head, NULL, cap, cost, NULL, x, NULL, NULL) == 0);
    check_same_flows();
    CHECK(glp_maxflow_ffalg(G, 1, SIDE + 1, ARC(cap), NULL, ARC(x), -1) == 0);
    CHECK(glpx_maxflow_arrays(NULL, N, 0, SIDE, M, tail, head, cap, NULL, x, NULL) == 0);
    check_same_flows();
    glp_delete_graph(G);
}

static void assignment(int reuse)
{
    int partner[SIDE];
    for (int k = 0; k < M; k++)
        tail[k] = k / SIDE, head[k] = SIDE + k % SIDE, cost[k] = draw(&state, 1, 2);
    glp_graph *G = graph_of_arrays(reuse);
    CHECK(glp_asnprob_okalg(GLP_ASN_MIN, G, -1, ARC(cost), NULL, ARC(chosen)) == 0);
    CHECK(glpx_asnprob_matrix(NULL, GLP_ASN_MIN, SIDE, SIDE, cost, NULL, partner, NULL) == 0);
    for (int row = 0; row < SIDE; row++)
        CHECK(added[row * SIDE + partner[row]]->chosen == 1);
    glp_delete_graph(G);
}

/* Gives a number that tells flows apart, for a large network with many ties. */
static double flows_of_large_network(int engine, int by_relax4)
{
    uint64_t seed = 2;
    double digest = 0;
    glp_graph *G = new_graph(200);
    for (int k = 0; k < 3000; k++) {
        int from = draw(&seed, 1, 200);
        add(G, from, draw(&seed, 1, 200), 0, 2, 1);
    }
    for (int i = 1; i <= 200; i++)
        node(G, i)->rhs = i % 2 ? 3 : -3;
    glpx_set_engine(engine);
    CHECK((by_relax4 ? relax4(G, 0, NULL) : okalg(G, NULL)) == 0);
    EACH_ARC(G, a)
        digest += arc(a)->x * draw(&seed, 1, 1000000);
    glp_delete_graph(G);
    return digest;
}

int main(void)
{
    glpx_set_engine(GLPX_ENGINE_CLASSIC);
    for (int round = 0; round < 200; round++)
        flows(round % 2), assignment(round % 2);

    double fast = flows_of_large_network(GLPX_ENGINE_FAST, 0);
    CHECK(flows_of_large_network(GLPX_ENGINE_CLASSIC, 0) != fast);
    CHECK(flows_of_large_network(GLPX_ENGINE_CLASSIC, 1) == fast);
    return glp_free_env();
}
