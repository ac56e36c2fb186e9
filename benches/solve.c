/* Times one whole call on a DIMACS file, and checks the answer by its certificate.
   It is linked once with this library and once with each GLPK.
   Usage: solve ROUTINE FILE. Prints: SECONDS VALUE BYTES VERTICES ARCS. */

#include "bench.h"
#include <glpk-graph.h>
#include <malloc.h>

#pragma weak glpx_mincost
#pragma weak glpx_asnprob

#define EACH_ARC(a)                     \
    for (int i = 1; i <= G->nv; i++) \
        for (glp_arc *a = G->v[i]->out; a; a = a->t_next)
#define TAIL(a) ((node_data *)(a)->tail->data)
#define HEAD(a) ((node_data *)(a)->head->data)
#define DATA(a) ((arc_data *)(a)->data)
#define TIMED(call) (malloc_trim(0), begin(), code = (call), end())

static glp_graph *G;
static int code, s, t;

static void check_flow(double cost)
{
    EACH_ARC(a) {
        require(DATA(a)->low <= DATA(a)->x && DATA(a)->x <= DATA(a)->cap, "flow out of bounds");
        TAIL(a)->rhs -= DATA(a)->x, HEAD(a)->rhs += DATA(a)->x;
        cost -= DATA(a)->cost * DATA(a)->x;
    }
    for (int i = 1; i <= G->nv; i++)
        require(node(G, i)->rhs == 0, "flow not conserved");
    require(code == 0 && cost == 0, "not the cost of the flow");
}

static void check_potentials(void)
{
    EACH_ARC(a) {
        double reduced = DATA(a)->cost - (TAIL(a)->pi - HEAD(a)->pi);
        require(reduced == 0 || DATA(a)->x == (reduced > 0 ? DATA(a)->low : DATA(a)->cap), "not optimal");
    }
}

static void check_cut(double value)
{
    node(G, s)->rhs = value, node(G, t)->rhs = -value;
    check_flow(0);
    EACH_ARC(a) value -= TAIL(a)->mark && !HEAD(a)->mark ? DATA(a)->cap : 0;
    require(node(G, s)->mark && !node(G, t)->mark && value == 0, "not a minimum cut");
}

static void check_matching(double value, int weighted)
{
    EACH_ARC(a) {
        int chosen;
        memcpy(&chosen, &DATA(a)->x, sizeof chosen);
        require(!chosen || (!TAIL(a)->mark++ && !HEAD(a)->mark++), "vertex matched twice");
        value -= !chosen ? 0 : weighted ? DATA(a)->cost : 1;
    }
    require(value == 0, "not the value of the matching");
}

static void check_clique(double weight)
{
    long size = 0, edges = 0;
    for (int i = 1; i <= G->nv; i++)
        if (node(G, i)->mark)
            size++, weight -= node(G, i)->rhs;
    EACH_ARC(a) edges += TAIL(a)->mark && HEAD(a)->mark;
    require(code == 0 && weight == 0 && edges >= size * (size - 1) / 2, "not a clique of that weight");
}

/* Turns each cost into so many hundredths, or back. */
static void divide_costs(void) { EACH_ARC(a) DATA(a)->cost /= 100; }
static double restore_costs(double value)
{
    EACH_ARC(a) DATA(a)->cost = round(DATA(a)->cost * 100);
    return round(value * 100);
}

static double run(const char *routine)
{
    double value = 0;
#define ROUTINE(name) if (strcmp(routine, name) == 0)
    ROUTINE("read") return G->na;
    ROUTINE("write") {
        TIMED(glp_write_mincost(G, NODE(rhs), ARC(low), ARC(cap), ARC(cost), "/dev/null"));
        return require(code == 0, "not written"), G->na;
    }
    ROUTINE("okalg") {
        TIMED(glp_mincost_okalg(G, NODE(rhs), ARC(low), ARC(cap), ARC(cost), &value, ARC(x), NODE(pi)));
        return check_flow(value), check_potentials(), value;
    }
    ROUTINE("relax4") {
        TIMED(glp_mincost_relax4(G, NODE(rhs), ARC(low), ARC(cap), ARC(cost), 0, &value, ARC(x), -1));
        return check_flow(value), value;
    }
    ROUTINE("okalg-decimal") {
        divide_costs();
        TIMED(glpx_mincost(G, NULL, NODE(rhs), ARC(low), ARC(cap), ARC(cost), &value, ARC(x), NODE(pi), -1));
        return check_flow(value = restore_costs(value)), value;
    }
    ROUTINE("ffalg") {
        TIMED(glp_maxflow_ffalg(G, s, t, ARC(cap), &value, ARC(x), NODE(mark)));
        return check_cut(value), value;
    }
    ROUTINE("assign") {
        TIMED(glp_asnprob_okalg(GLP_ASN_MIN, G, NODE(set), ARC(cost), &value, ARC(x)));
        return require(code == 0, "not solved"), check_matching(value, 1), value;
    }
    if (strcmp(routine, "assign-decimal") == 0 || strcmp(routine, "assign-unequal") == 0) {
        divide_costs();
        TIMED(glpx_asnprob(G, NULL, GLP_ASN_MIN, NODE(set), ARC(cost), &value, ARC(x), -1));
        return require(code == 0, "not solved"), check_matching(value = restore_costs(value), 1), value;
    }
    ROUTINE("hall") return TIMED(glp_asnprob_hall(G, NODE(set), ARC(x))), check_matching(code, 0), code;
    ROUTINE("clique") return TIMED(glp_wclique_exact(G, NODE(rhs), &value, NODE(mark))), check_clique(value), value;
    ROUTINE("strong") return TIMED(glp_strong_comp(G, NODE(mark))), code;
    ROUTINE("weak") return TIMED(glp_weak_comp(G, NODE(mark))), code;
    ROUTINE("top-sort") return TIMED(glp_top_sort(G, NODE(mark))), code + node(G, 1)->mark;
    ROUTINE("cpp") return TIMED((int)glp_cpp(G, NODE(rhs), NODE(pi), NODE(rhs))), code;
    return require(0, "no such routine"), 0;
}

int main(int argc, char **argv)
{
    require(argc == 3, "usage: solve ROUTINE FILE");
    const char *file = argv[2], *kind = strrchr(file, '.');
    glp_term_out(GLP_OFF);
    G = glp_create_graph(sizeof(node_data), sizeof(arc_data));
    TIMED(!strcmp(kind, ".min")   ? glp_read_mincost(G, NODE(rhs), ARC(low), ARC(cap), ARC(cost), file)
          : !strcmp(kind, ".max") ? glp_read_maxflow(G, &s, &t, ARC(cap), file)
          : !strcmp(kind, ".asn") ? glp_read_asnprob(G, NODE(set), ARC(cost), file)
                                  : glp_read_ccdata(G, NODE(rhs), file));
    require(code == 0, "file refused");
    return report(run(argv[1]), G);
}
