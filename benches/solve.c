/* Times one whole call on a DIMACS file, and checks the answer.
   It is linked once with each build of this library and once with each GLPK.
   Usage: solve ROUTINE FILE. Prints: SECONDS VALUE BYTES VERTICES ARCS. */

#include "bench.h"
#include "checks.h"
#include <glpk-graph.h>
#include <malloc.h>

/* GLPK has none of these, and an older build not all. */
#pragma weak glpx_asnprob
#pragma weak glpx_create_options
#pragma weak glpx_mincost
#pragma weak glpx_set_warm_start
void glpx_set_warm_start(glpx_options *options, int on);

enum { LACKS_ROUTINE = 77 };

#define TIMED(call) (malloc_trim(0), begin(), code = (call), end())
#define SOLVED(call) (TIMED(call), require(code == 0, "the return code is not 0"))
#define NETWORK NODE(rhs), ARC(low), ARC(cap), ARC(cost)

static glp_graph *G;
static int code, s, t;
static double value;

static int load(const char *file)
{
    const char *kind = strrchr(file, '.');
    return !strcmp(kind, ".min")   ? glp_read_mincost(G, NETWORK, file)
           : !strcmp(kind, ".max") ? glp_read_maxflow(G, &s, &t, ARC(cap), file)
           : !strcmp(kind, ".asn") ? glp_read_asnprob(G, NODE(set), ARC(cost), file)
                                   : glp_read_ccdata(G, NODE(rhs), file);
}

static void real_mincost(const glpx_options *options)
{
    SOLVED(glpx_mincost(G, options, NETWORK, &value, ARC(x), NODE(pi), -1));
}

static void real_assignment(void)
{
    SOLVED(glpx_asnprob(G, NULL, GLP_ASN_MIN, NODE(set), ARC(cost), &value, ARC(x), -1));
}

static void prove_flow(void) { check_flow(G, value), check_potentials(G); }

/* The timed calls give no duals, so these come from a second solve. */
static void prove_assignment(void)
{
    check_assignment(G, value);
    if (glpx_asnprob) {
        code = glpx_asnprob(G, NULL, GLP_ASN_MIN, NODE(set), ARC(cost), NULL, -1, NODE(pi));
        require(code == 0, "no duals"), check_assignment_duals(G, value);
    }
}

/* Turns each cost into so many hundredths, or back. */
static void divide_costs(void) { EACH_ARC(a) DATA(a)->cost /= 100; }
static void restore_costs(void)
{
    EACH_ARC(a) DATA(a)->cost = round(DATA(a)->cost * 100);
    EACH_NODE(v) OF(v)->pi = round(OF(v)->pi * 100);
    value = round(value * 100);
}

/* One cost in a thousand moves by up to half. */
static void change_costs(void)
{
    EACH_ARC(a) if (draw(1, 1000) == 1) DATA(a)->cost += trunc(DATA(a)->cost * draw(-50, 50) / 100);
}

static void solve_again(void)
{
    if (!glpx_set_warm_start)
        exit(LACKS_ROUTINE);
    glpx_options *options = glpx_create_options();
    real_mincost(options);
    change_costs();
    glpx_set_warm_start(options, 1);
    real_mincost(options);
}

static void run(const char *routine)
{
#define IS(name) (strcmp(routine, name) == 0)
    if (IS("write")) {
        SOLVED(glp_write_mincost(G, NETWORK, "/dev/null")), value = G->na;
    } else if (IS("okalg")) {
        SOLVED(glp_mincost_okalg(G, NETWORK, &value, ARC(x), NODE(pi))), prove_flow();
    } else if (IS("relax4")) {
        SOLVED(glp_mincost_relax4(G, NETWORK, 0, &value, ARC(x), -1)), check_flow(G, value);
    } else if (IS("okalg-decimal")) {
        divide_costs(), real_mincost(NULL), restore_costs(), prove_flow();
    } else if (IS("xmin")) {
        slack = 1e-9, real_mincost(NULL), prove_flow();
    } else if (IS("xcold")) {
        change_costs(), real_mincost(NULL), prove_flow();
    } else if (IS("xwarm")) {
        solve_again(), prove_flow();
    } else if (IS("ffalg")) {
        SOLVED(glp_maxflow_ffalg(G, s, t, ARC(cap), &value, ARC(x), NODE(mark)));
        check_cut(G, s, t, value);
    } else if (IS("assign")) {
        SOLVED(glp_asnprob_okalg(GLP_ASN_MIN, G, NODE(set), ARC(cost), &value, ARC(x)));
        prove_assignment();
    } else if (IS("assign-decimal") || IS("assign-unequal")) {
        divide_costs(), real_assignment(), restore_costs(), prove_assignment();
    } else if (IS("xasn")) {
        slack = 1e-9, real_assignment(), prove_assignment();
    } else if (IS("hall")) {
        TIMED(glp_asnprob_hall(G, NODE(set), ARC(x))), check_matching(G, value = code, 0);
    } else if (IS("clique")) {
        SOLVED(glp_wclique_exact(G, NODE(rhs), &value, NODE(mark))), check_clique(G, value);
    } else if (IS("strong")) {
        TIMED(glp_strong_comp(G, NODE(mark))), value = code;
        EACH_ARC(a) require(TAIL(a)->mark >= HEAD(a)->mark, "components out of order");
    } else if (IS("weak")) {
        TIMED(glp_weak_comp(G, NODE(mark))), value = code;
        EACH_ARC(a) require(TAIL(a)->mark == HEAD(a)->mark, "arc between components");
    } else if (IS("top-sort")) {
        SOLVED(glp_top_sort(G, NODE(mark))), value = node(G, 1)->mark;
        EACH_ARC(a) require(TAIL(a)->mark < HEAD(a)->mark, "vertices out of order");
    } else if (IS("cpp")) {
        /* The latest starts take the room of `mark` and `set`. */
        TIMED((int)glp_cpp(G, NODE(rhs), NODE(pi), NODE(mark))), check_schedule(G, value = code);
    } else {
        require(0, "no such routine");
    }
}

int main(int argc, char **argv)
{
    require(argc == 3, "usage: solve ROUTINE FILE");
    glp_term_out(GLP_OFF);
    G = glp_create_graph(sizeof(node_data), sizeof(arc_data));
    if (strcmp(argv[1], "read") == 0)
        SOLVED(load(argv[2])), value = G->na;
    else
        require(load(argv[2]) == 0, "file refused"), run(argv[1]);
    return report(value, G);
}
