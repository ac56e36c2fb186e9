/* Lets the Rust tests run the library on files and parameters of their choice.

     driver read KIND FILE        prints the size; KIND is min, max, asn, clq or graph
     driver solve KIND FILE       and then the code and optimum of the glp and the glpx solver
     driver lp KIND FILE OUT      and instead writes the linear program, with names
     driver generate NAME OUT PARAMETERS...    prints the code and size; OUT "-" prints the network
     driver klingman NUMBER       prints the parameters, the arcs and the optimum

   It exits with 1 if a file is refused. */

#include "check.h"
#include <glpk-graph.h>

static glp_graph *G;
static int s, t;

static int is(const char *text, const char *word) { return strcmp(text, word) == 0; }

static int read_file(const char *kind, const char *file)
{
    return is(kind, "min")   ? glp_read_mincost(G, NODE(rhs), ARC(low), ARC(cap), ARC(cost), file)
           : is(kind, "max") ? glp_read_maxflow(G, &s, &t, ARC(cap), file)
           : is(kind, "asn") ? glp_read_asnprob(G, NODE(set), ARC(cost), file)
           : is(kind, "clq") ? glp_read_ccdata(G, NODE(rhs), file)
                             : glp_read_graph(G, file);
}

static void solve(const char *kind)
{
    double sol = 0, real = 0;
    int code, real_code;
    if (is(kind, "min")) {
        if ((code = okalg(G, &sol)) == 0)
            check_optimal_flow(G, sol, 1);
        real_code = glpx_mincost(G, NULL, NODE(rhs), ARC(low), ARC(cap), ARC(cost), &real, -1, -1, -1);
    } else if (is(kind, "max")) {
        code = glp_maxflow_ffalg(G, s, t, ARC(cap), &sol, ARC(x), NODE(mark));
        real_code = glpx_maxflow(G, NULL, s, t, ARC(cap), &real, -1, -1);
    } else if (is(kind, "asn")) {
        code = glp_asnprob_okalg(GLP_ASN_MIN, G, NODE(set), ARC(cost), &sol, ARC(chosen));
        real_code = glpx_asnprob(G, NULL, GLP_ASN_MIN, NODE(set), ARC(cost), &real, -1, -1);
    } else {
        code = glp_wclique_exact(G, NODE(rhs), &sol, NODE(mark));
        real_code = glpx_wclique(G, NULL, NODE(rhs), &real, -1);
    }
    printf("glp %d %.17g\nglpx %d %.17g\n", code, sol, real_code, real);
}

static int write_lp(const char *kind, const char *file)
{
    glp_prob *lp = glp_create_prob();
    if (is(kind, "min"))
        glp_mincost_lp(lp, G, GLP_ON, NODE(rhs), ARC(low), ARC(cap), ARC(cost));
    else if (is(kind, "max"))
        glp_maxflow_lp(lp, G, GLP_ON, s, t, ARC(cap));
    else
        CHECK(glp_asnprob_lp(lp, GLP_ASN_MIN, G, GLP_ON, NODE(set), ARC(cost)) == 0);
    return glp_write_lp(lp, NULL, file);
}

static int generate(const char *name, const char *file, int count, char **parameters)
{
    glp_graph *target = is(file, "-") ? NULL : G;
    int parm[1 + 15] = {0};
    for (int k = 0; k < count && k < 15; k++)
        parm[k + 1] = atoi(parameters[k]);
    int code = is(name, "netgen")    ? glp_netgen(target, NODE(rhs), ARC(cap), ARC(cost), parm)
               : is(name, "gridgen") ? glp_gridgen(target, NODE(rhs), ARC(cap), ARC(cost), parm)
                                     : glp_rmfgen(target, &s, &t, ARC(cap), parm);
    if (target == NULL)
        return code;
    printf("%d %d %d\n", code, G->nv, G->na);
    glp_term_out(GLP_OFF);
    return code != 0          ? 0
           : is(name, "rmfgen") ? glp_write_maxflow(G, s, t, ARC(cap), file)
                                : glp_write_mincost(G, NODE(rhs), -1, ARC(cap), ARC(cost), file);
}

static int klingman(int number)
{
    int parm[1 + 15];
    double sol;
    glp_netgen_prob(number, parm);
    CHECK(glp_netgen(G, NODE(rhs), ARC(cap), ARC(cost), parm) == 0 && okalg(G, &sol) == 0);
    check_optimal_flow(G, sol, 1);
    for (int k = 1; k <= 15; k++)
        printf("%d\t", parm[k]);
    printf("%d\t%.0f\n", G->na, sol);
    return 0;
}

int main(int argc, char **argv)
{
    G = new_graph(0);
    CHECK(argc >= 3);
    if (is(argv[1], "klingman"))
        return klingman(atoi(argv[2]));
    CHECK(argc >= 4);
    if (is(argv[1], "generate"))
        return generate(argv[2], argv[3], argc - 4, argv + 4);
    if (read_file(argv[2], argv[3]) != 0) {
        CHECK(G->nv == 0 && G->na == 0);
        return 1;
    }
    printf("size %d %d\n", G->nv, G->na);
    if (is(argv[1], "solve"))
        solve(argv[2]);
    return is(argv[1], "lp") && argc == 5 ? write_lp(argv[2], argv[4]) : 0;
}
