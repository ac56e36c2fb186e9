/* glpk-graph.h: real values, reasons, control of long runs, and pictures. */

#include "check.h"
#include <glpk-graph.h>

static int mincost(glp_graph *G, const glpx_options *options, double *sol)
{
    return glpx_mincost(G, options, NODE(rhs), ARC(low), ARC(cap), ARC(cost), sol, ARC(x), NODE(pi),
                        NODE(mark));
}

static int reason_is(const char *sentence)
{
    snprintf(heard, sizeof heard, "%s", glpx_last_error());
    return strcmp(glpx_last_error(), sentence) == 0;
}

#define OR_PARTIAL "; glpx_set_partial allows a partial solution"

static void flows(void)
{
    glp_graph *G = new_graph(3);
    arc_data *first = add(G, 1, 3, 0, DBL_MAX, 4), *second = add(G, 2, 3, 0, 2.5, 2.5);
    double sol = -1;
    first->cap = 1;
    CHECK(okalg(G, &sol) == GLP_EDATA && sol == -1);
    CHECK(reason_is("arc 2->3: capacity 2.5 is not an integer; glpx_mincost accepts it"));
    first->cap = DBL_MAX;
    node(G, 1)->rhs = 0.1, node(G, 2)->rhs = 0.2, node(G, 3)->rhs = -0.3;
    CHECK(mincost(G, NULL, &sol) == 0 && sol == 0.9 && first->x == 0.1 && second->x == 0.2 && reason_is(""));
    CHECK(node(G, 1)->pi - node(G, 3)->pi == 4);

    second->cap = 0.15;
    CHECK(mincost(G, NULL, &sol) == GLP_ENOPFS && sol == 0.9 && second->x == 0.2);
    CHECK(reason_is("node 2 has a net supply of 0.2, but the arcs let at most 0.15 out" OR_PARTIAL));
    CHECK(!node(G, 1)->mark && node(G, 2)->mark && !node(G, 3)->mark);
    node(G, 2)->rhs = 0.15;
    CHECK(mincost(G, NULL, &sol) == GLP_ENOPFS);
    CHECK(reason_is("total supply 0.25 differs from total demand 0.3 by 0.05" OR_PARTIAL));
    node(G, 3)->rhs = -0.25;
    arc_data *back = add(G, 3, 1, 0, INFINITY, -4.5);
    CHECK(mincost(G, NULL, &sol) == GLP_ENODFS && starts_with(glpx_last_error(), "arc "));
    CHECK(strstr(glpx_last_error(), "1->3 is on a cycle") || strstr(glpx_last_error(), "3->1 is on a cycle"));
    back->cost = NAN;
    CHECK(mincost(G, NULL, &sol) == GLP_EDATA && reason_is("arc 3->1: cost nan is not a number"));

    CHECK(glpx_maxflow(G, NULL, 2, 1, ARC(cap), &sol, ARC(x), NODE(mark)) == 0 && sol == 0.15);
    CHECK(back->x == 0.15 && node(G, 2)->mark && !node(G, 3)->mark);
    CHECK(glpx_maxflow(G, NULL, 1, 3, ARC(cap), &sol, -1, -1) == GLP_ENODFS);
    CHECK(reason_is("a path whose capacities are all unlimited leads from node 1 to node 3"));
    CHECK(glp_maxflow_ffalg(G, 1, 3, ARC(cap), &sol, -1, -1) == GLP_EDATA);
    CHECK(reason_is("arc 1->3: capacity 1.7976931348623157e+308 is above 2147483647; glpx_maxflow accepts it"));
    glp_delete_graph(G);
}

static void reasons_of_the_classic_routines(void)
{
    glp_graph *G = new_graph(4);
    double sol;
    add(G, 1, 3, 0, 1, 1), add(G, 2, 3, 0, 9, 1);
    CHECK(glp_asnprob_okalg(GLP_ASN_MIN, G, -1, -1, &sol, -1) == GLP_ENOPFS);
    CHECK(reason_is("nodes 1, 2 have only 1 possible partner between them" OR_PARTIAL));
    CHECK(glp_asnprob_hall(G, NODE(set), -1) == -1);
    CHECK(reason_is("node 3 is in set R (indicator 0), but has an incoming arc"));
    node(G, 1)->rhs = 2, node(G, 3)->rhs = -2;
    CHECK(okalg(G, &sol) == GLP_ENOPFS);
    CHECK(reason_is("node 1 has a net supply of 2, but the arcs let at most 1 out" OR_PARTIAL));
    node(G, 2)->rhs = INT_MAX;
    CHECK(okalg(G, &sol) == GLP_EDATA);
    CHECK(reason_is("total supply 2147483649 is above 2147483647; glpx_mincost accepts it"));
    CHECK(glp_wclique_exact(G, NODE(rhs), &sol, -1) == GLP_EDATA);
    CHECK(reason_is("node 3: weight -2 is negative; glpx_wclique accepts it"));
    listen();
    CHECK(glp_read_graph(G, "none") == 1 && strstr(glpx_last_error(), "No such file"));
    CHECK(glp_rmfgen(G, NULL, NULL, -1, (int[]){0, 1, 0, 1, 1, 1}) == 1 && strstr(glpx_last_error(), "parm["));
    glp_delete_graph(G);
}

static void assignment(void)
{
    glp_graph *G = new_graph(5);
    arc_data *arcs[] = {add(G, 1, 4, 0, 0, 1.5), add(G, 2, 4, 0, 0, 1), add(G, 2, 5, 0, 0, 0.25),
                        add(G, 3, 5, 0, 0, -INFINITY)};
    double sol;
    CHECK(glpx_asnprob(G, NULL, GLP_ASN_MIN, -1, ARC(cost), &sol, ARC(chosen), NODE(pi)) == 0 && sol == 1.75);
    CHECK(arcs[0]->chosen && !arcs[1]->chosen && arcs[2]->chosen && !arcs[3]->chosen);
    for (int i = 1; i <= G->nv; i++)
        sol -= node(G, i)->pi;
    CHECK(sol == 0);
    CHECK(glp_asnprob_okalg(GLP_ASN_MMP, G, -1, ARC(cost), &sol, -1) == GLP_EDATA);
    arcs[0]->cost = INFINITY;
    CHECK(glp_asnprob_okalg(GLP_ASN_MMP, G, -1, ARC(cost), &sol, -1) == GLP_EDATA);
    CHECK(reason_is("arc 1->4: cost inf is not finite; glpx_asnprob accepts it"));
    CHECK(okalg(G, &sol) == GLP_EDATA && reason_is("arc 1->4: cost inf is not finite; glpx_mincost accepts it"));
    arcs[0]->cost = 1.5, arcs[2]->cost = INFINITY;
    CHECK(glpx_asnprob(G, NULL, GLP_ASN_MAX, -1, ARC(cost), &sol, -1, -1) == GLP_ENOPFS);
    CHECK(reason_is("node 5 has no possible partner" OR_PARTIAL));
    CHECK(glpx_asnprob(G, NULL, GLP_ASN_MMP, -1, ARC(cost), &sol, ARC(chosen), -1) == 0 && sol == 1.5);
    CHECK(arcs[0]->chosen && !arcs[2]->chosen);
    glp_delete_graph(G);
}

static int stop_at_three(void *seen, double seconds, double best)
{
    CHECK(seconds >= 0);
    *(double *)seen = best;
    return isnan(best) ? seconds > 60 : best >= 3;
}

static int stop(void *info, double seconds, double best)
{
    (void)info, (void)seconds;
    return isnan(best);
}

static void long_runs(void)
{
    glp_graph *G = new_graph(400);
    glpx_options *options = glpx_create_options();
    uint64_t seed = 1;
    double sol, seen;
    for (int i = 1; i <= G->nv; i++) {
        node(G, i)->rhs = 0.25;
        for (int j = 1; j < i; j++)
            if (draw(&seed, 0, 9))
                glp_add_arc(G, i, j);
    }
    glpx_set_progress(options, stop_at_three, &seen);
    CHECK(glpx_wclique(G, options, NODE(rhs), &sol, NODE(mark)) == GLP_ESTOP && sol == seen);
    int edges = 0, size = (int)(4 * sol);
    EACH_ARC(G, a) edges += node(G, a->tail->i)->mark && node(G, a->head->i)->mark;
    CHECK(size >= 12 && edges == size * (size - 1) / 2);

    glpx_set_progress(options, stop, NULL);
    CHECK(glpx_maxflow(G, options, 400, 1, -1, &sol, -1, -1) == GLP_ESTOP && sol == seen);
    glpx_set_progress(options, NULL, NULL);
    glpx_set_time_limit(options, 0.01);
    CHECK(glpx_wclique(G, options, -1, &sol, -1) == GLP_ETMLIM && reason_is("the time limit was reached"));
    glpx_set_time_limit(options, 0);
    CHECK(mincost(G, options, &sol) == GLP_ETMLIM);
    glpx_set_time_limit(options, DBL_MAX);
    CHECK(glpx_maxflow(G, options, 400, 1, -1, &sol, -1, -1) == 0);
    CHECK_FATAL(glpx_set_time_limit(options, -1), "glpx_set_time_limit: seconds = -1; invalid parameter\n");
    glpx_delete_options(options);
    glp_delete_graph(G);
}

static void engines(void)
{
    glp_graph *G = new_graph(0);
    setenv("GLPK_GRAPH_ENGINE", "quick", 1);
    CHECK_FATAL(okalg(G, NULL), "glp_mincost_okalg: GLPK_GRAPH_ENGINE = quick; must be one of auto, classic, fast\n");
    setenv("GLPK_GRAPH_ENGINE", "fast", 1);
    CHECK(glpx_set_engine(GLPX_ENGINE_CLASSIC) == GLPX_ENGINE_FAST);
    CHECK_FATAL(glpx_set_engine(3), "glpx_set_engine: engine = 3; invalid parameter\n");
    CHECK(glpx_set_engine(GLPX_ENGINE_AUTO) == GLPX_ENGINE_CLASSIC);
    glp_delete_graph(G);
}

static void picture(void)
{
    glp_graph *G = new_graph(3);
    glp_set_graph_name(G, "\"]; evil [\\");
    glp_set_vertex_name(G, 1, "<b>\\N &amp; caf\xE9\"");
    add(G, 1, 2, 0, INFINITY, 0), add(G, 2, 3, 0, 1.5, 0);
    listen();
    CHECK(glpx_maxflow(G, NULL, 1, 3, ARC(cap), NULL, ARC(x), NODE(mark)) == 0);
    CHECK(glpx_write_dot(G, ARC(cap), ARC(x), NODE(mark), -1, "cut.dot") == 0);
    CHECK(strstr(text_of("cut.dot"), "1 -> 2 [label=\"1.5/\u221E\"];\n"));
    CHECK(strstr(text_of("cut.dot"), "2 -> 3 [label=\"1.5/1.5\", penwidth"));
    CHECK(glpx_write_dot(G, -1, -1, -1, NODE(mark), "clique.dot") == 0);
    CHECK(strstr(text_of("clique.dot"), "1 -> 2 [label=\"\", penwidth"));
    CHECK(glpx_write_dot(G, -1, -1, -1, -1, "/dev/full") == 1);
    glp_delete_graph(G);
}

int main(void)
{
    flows();
    reasons_of_the_classic_routines();
    assignment();
    long_runs();
    picture();
    engines();
    CHECK(blocks_in_use() == 0);
    return glp_free_env();
}
