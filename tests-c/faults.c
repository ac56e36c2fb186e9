/* Inputs on which GLPK's solvers give a wrong answer, hang or crash; run in every engine. */

#include "check.h"

#define M 2147483647.0
#define Q 536870911.0

typedef struct {
    int vertices;
    double supply[5];
    double arcs[6][4]; /* tail, head, capacity, cost */
    int code;
    double sol;
} flow_case;

static glp_graph *build(const flow_case *c)
{
    glp_graph *G = new_graph(c->vertices);
    for (int i = 1; i <= G->nv; i++)
        node(G, i)->rhs = c->supply[i - 1];
    for (int k = 0; k < 6 && c->arcs[k][0] != 0; k++)
        add(G, (int)c->arcs[k][0], (int)c->arcs[k][1], 0, c->arcs[k][2], c->arcs[k][3]);
    return G;
}

static void overflow_in_out_of_kilter(void)
{
    static const flow_case cases[] = {
        {2, {0}, {{2, 1, 1, -M}, {1, 2, 1, M}, {2, 1, 1, M}}, 0, 0},
        {2, {0}, {{1, 2, 1, 1}, {1, 2, 1, -M}}, 0, 0},
        {3, {1, 0, -1}, {{1, 2, 1, M}, {2, 3, 1, M}}, 0, 2 * M},
        {1, {0}, {{1, 1, 3, -2}, {1, 1, 3, 2}}, 0, -6},
    };
    static const flow_case matchings[] = {
        {4, {0}, {{2, 4, 0, 1}, {2, 4, 0, 1}, {1, 4, 0, -M}}, 0, 1},
        {4, {0}, {{2, 3, 0, 1}, {2, 4, 0, M}, {2, 3, 0, -M}}, 0, M},
    };
    double sol;
    for (int k = 0; k < COUNT(cases); k++) {
        glp_graph *G = build(&cases[k]);
        CHECK(okalg(G, &sol) == 0 && sol == cases[k].sol);
        check_optimal_flow(G, sol, 1);
        glp_delete_graph(G);
    }
    for (int k = 0; k < COUNT(matchings); k++) {
        glp_graph *G = build(&matchings[k]);
        CHECK(glp_asnprob_okalg(GLP_ASN_MMP, G, -1, ARC(cost), &sol, -1) == 0 && sol == matchings[k].sol);
        glp_delete_graph(G);
    }
}

static void relaxation(int crash)
{
    static const flow_case cases[] = {
        {2, {1, -1}, {{1, 2, 1, Q}}, 0, Q},
        {2, {0}, {{1, 2, 2, 0}, {1, 2, 1, -Q}, {2, 1, 2, Q}}, 0, 0},
        {2, {0}, {{2, 1, Q, -1}, {2, 1, Q, -1}, {2, 1, Q, -1}, {2, 1, Q, -1}, {1, 2, Q, 1}, {1, 2, Q, 1}}, 0, 0},
        {2, {0}, {{1, 2, 5, -1}}, 0, 0},
        {2, {1, -1}, {{1, 2, 2, 3}}, 0, 3},
        {5, {3, -1, -2, -1, 1},
         {{1, 3, 3, 0}, {5, 4, 2, 2}, {1, 2, 1, 0}, {3, 2, 1, -1}, {2, 1, 2, 1}, {2, 4, 1, -1}}, 0, 1},
        {2, {-1, 0}, {{2, 1, 2, -1}, {1, 2, 2, -2}}, GLP_ENOPFS, -99},
        {2, {1, 0}, {{1, 2, 3, 1}, {2, 1, 1, -2}}, GLP_ENOPFS, -99},
        {2, {1, -1}, {{1, 2, 1, Q + 1}}, GLP_EDATA, -99},
    };
    for (int k = 0; k < COUNT(cases); k++) {
        glp_graph *G = build(&cases[k]);
        double sol = -99;
        CHECK(relax4(G, crash, &sol) == cases[k].code && sol == cases[k].sol);
        if (cases[k].code == 0)
            check_optimal_flow(G, sol, 0);
        else
            EACH_ARC(G, a) CHECK(arc(a)->x == 0 && arc(a)->rc == 0);
        glp_delete_graph(G);
    }
}

static void matched_arcs_are_marked(void)
{
    for (int head = 2; head <= 3; head++) {
        glp_graph *G = new_graph(3);
        arc_data *first = add(G, 1, 2, 0, 0, 0), *second = add(G, 1, head, 0, 0, 0);
        CHECK(glp_asnprob_hall(G, -1, ARC(chosen)) == 1 && first->chosen + second->chosen == 1);
        glp_delete_graph(G);
    }
}

static void cliques_without_edges(void)
{
    static const int sizes[] = {1, 46342, 65537};
    for (int k = 0; k < COUNT(sizes); k++) {
        glp_graph *G = new_graph(sizes[k]);
        double sol;
        CHECK(glp_wclique_exact(G, -1, &sol, NODE(mark)) == 0 && sol == 1);
        for (int i = 1; i <= G->nv; i++)
            sol -= node(G, i)->mark;
        CHECK(sol == 0);
        glp_delete_graph(G);
    }
}

static void maximum_flow(void)
{
    glp_graph *G = new_graph(2);
    glp_prob *lp = glp_create_prob();
    double sol;
    add(G, 1, 2, 0, 3, 0), add(G, 1, 1, 0, 100, 0);
    CHECK(glp_maxflow_ffalg(G, 1, 2, ARC(cap), &sol, ARC(x), -1) == 0 && sol == 3);
    CHECK_FATAL(glp_maxflow_ffalg(G, 1, 2, -1, NULL, 48, -1), "glp_maxflow_ffalg: a_x = 48; invalid offset\n");
    glp_maxflow_lp(lp, G, GLP_ON, 1, 2, ARC(cap));
    CHECK(glp_write_lp(lp, NULL, "loop.lp") == 0 && strstr(text_of("loop.lp"), " obj: + 0 x(1,1) + x(1,2)\n"));
    glp_delete_prob(lp);
    glp_delete_graph(G);
}

static void critical_path(void)
{
    glp_graph *G = new_graph(2);
    void *data = G->v[1]->data;
    glp_add_arc(G, 1, 2);
    node(G, 1)->rhs = NAN;
    CHECK_FATAL(glp_cpp(G, NODE(rhs), -1, -1), "glp_cpp: t[1] = nan; invalid time\n");
    node(G, 1)->rhs = INFINITY;
    CHECK_FATAL(glp_cpp(G, NODE(rhs), -1, -1), "glp_cpp: t[1] = inf; invalid time\n");
    glp_add_arc(G, 2, 1);
    CHECK_FATAL(glp_cpp(G, -1, NODE(pi), -1), "glp_cpp: project network is not acyclic\n");
    CHECK(G->v_size == sizeof(node_data) && G->v[1]->data == data && node(G, 2)->pi == 0);
    glp_delete_graph(G);
}

int main(void)
{
    overflow_in_out_of_kilter();
    relaxation(0), relaxation(1);
    matched_arcs_are_marked();
    cliques_without_edges();
    maximum_flow();
    critical_path();
    return glp_free_env();
}
