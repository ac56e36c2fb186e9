/* GLPK_GRAPH_METHODS reaches every solver routine.
   Usage: methods list, methods warn ROUTINE, or methods steer NAME... */

#include "check.h"
#include <glpk-graph.h>

enum { SIDE = 8, N = 2 * SIDE, M = SIDE * SIDE };

/* Complete bipartite networks with many ties, so that the engines pick different optima. */
static int tail[M], head[M];
static double cap[M], cost[M], supply[N], x[M], sol;
static arc_data *added[M];
static glp_graph *G;

static void build(uint64_t state)
{
    G = new_graph(N);
    /* The arcs fill the places of deleted ones, so the engines gather them in different orders. */
    for (int k = 0; k < M; k++)
        glp_add_arc(G, draw(&state, 1, N), 1);
    for (int i = 1; i <= N; i++) {
        while (G->v[i]->out != NULL)
            glp_del_arc(G, G->v[i]->out);
        node(G, i)->rhs = supply[i - 1] = i <= SIDE ? 3 : -3;
    }
    for (int k = 0; k < M; k++) {
        tail[k] = k / SIDE, head[k] = SIDE + k % SIDE;
        cap[k] = draw(&state, 1, 3), cost[k] = draw(&state, 1, 2);
        added[k] = add(G, tail[k] + 1, head[k] + 1, 0, cap[k], cost[k]);
    }
}

static const char *const ROUTINES[] = {
    "glp_mincost_okalg", "glp_mincost_relax4", "glp_maxflow_ffalg", "glp_asnprob_okalg",
    "glp_asnprob_hall", "glp_wclique_exact", "glpx_mincost", "glpx_mincost_arrays",
    "glpx_transport_matrix", "glpx_maxflow", "glpx_maxflow_arrays", "glpx_asnprob",
    "glpx_asnprob_matrix", "glpx_wclique",
};

struct answer { double value, arcs[M]; };

static struct answer solve(const char *routine)
{
    int code = -1;
    for (int k = 0; k < M; k++)
        added[k]->x = x[k] = added[k]->chosen = 0;
#define CALL(name, ...) if (strcmp(routine, #name) == 0) code = name(__VA_ARGS__)
#define NETWORK NODE(rhs), ARC(low), ARC(cap), ARC(cost)
    CALL(glp_mincost_okalg, G, NETWORK, &sol, ARC(x), -1);
    CALL(glp_mincost_relax4, G, NETWORK, 0, &sol, ARC(x), -1);
    CALL(glp_maxflow_ffalg, G, 1, N, ARC(cap), &sol, ARC(x), -1);
    CALL(glp_asnprob_okalg, GLP_ASN_MIN, G, -1, ARC(cost), &sol, ARC(chosen));
    CALL(glp_asnprob_hall, G, -1, ARC(chosen)), sol = code, code = 0;
    CALL(glp_wclique_exact, G, -1, &sol, -1);
    CALL(glpx_mincost, G, NULL, NETWORK, &sol, ARC(x), -1, -1);
    CALL(glpx_mincost_arrays, NULL, N, supply, M, tail, head, NULL, cap, cost, &sol, x, NULL, NULL);
    CALL(glpx_transport_matrix, NULL, SIDE, SIDE, supply, supply, cost, &sol, x, NULL);
    CALL(glpx_maxflow, G, NULL, 1, N, ARC(cap), &sol, ARC(x), -1);
    CALL(glpx_maxflow_arrays, NULL, N, 0, N - 1, M, tail, head, cap, &sol, x, NULL);
    CALL(glpx_asnprob, G, NULL, GLP_ASN_MIN, -1, ARC(cost), &sol, ARC(chosen), -1);
    CALL(glpx_asnprob_matrix, NULL, GLP_ASN_MIN, SIDE, SIDE, cost, &sol, NULL, NULL);
    CALL(glpx_wclique, G, NULL, -1, &sol, -1);
    CHECK(code == 0);
    struct answer answer = {.value = sol};
    for (int k = 0; k < M; k++)
        answer.arcs[k] = added[k]->x + added[k]->chosen + x[k];
    return answer;
}

static struct answer solve_with(const char *routine, int engine, const char *list)
{
    glpx_set_engine(engine);
    setenv("GLPK_GRAPH_METHODS", list, 1);
    return solve(routine);
}

static int is_same(struct answer first, struct answer second)
{
    return memcmp(&first, &second, sizeof first) == 0;
}

/* Returns whether forcing the method changed the choice among ties. */
static int steer(const char *routine, const char *name)
{
    char without[100];
    snprintf(without, sizeof without, "-%s", name);
    struct answer usual = solve_with(routine, GLPX_ENGINE_AUTO, "");
    struct answer forced = solve_with(routine, GLPX_ENGINE_AUTO, name);
    CHECK(forced.value == usual.value);
    CHECK(solve_with(routine, GLPX_ENGINE_FAST, without).value == usual.value);
    /* Another problem's method leaves this routine with the classic engine. */
    const char *foreign = strstr(routine, "clique") ? "simplex" : "tabu";
    CHECK(is_same(solve_with(routine, GLPX_ENGINE_AUTO, foreign), usual));
    return !is_same(forced, usual);
}

int main(int argc, char **argv)
{
    CHECK(argc >= 2);
    listen();
    build(1);
    if (strcmp(argv[1], "list") == 0) {
        for (int r = 0; r < COUNT(ROUTINES); r++)
            puts(ROUTINES[r]);
    } else if (strcmp(argv[1], "warn") == 0) {
        struct answer usual = solve(argv[2]);
        for (int round = 0; round < 2; round++)
            CHECK(is_same(solve_with(argv[2], GLPX_ENGINE_AUTO, "magic,-luck"), usual));
    } else {
        int changes = 0;
        for (int k = 2; k < argc; k++) {
            for (int r = 0; r < COUNT(ROUTINES); r++)
                changes += steer(ROUTINES[r], argv[k]);
            /* The classic engine has no methods to steer. */
            CHECK(is_same(solve_with("glp_mincost_okalg", GLPX_ENGINE_CLASSIC, argv[k]),
                          solve_with("glp_mincost_okalg", GLPX_ENGINE_CLASSIC, "")));
        }
        CHECK(changes > 0);
    }
    CHECK(writes_heard == 0);
    return 0;
}
