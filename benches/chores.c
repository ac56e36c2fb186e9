/* Times edits of a large graph, or thousands of solves of small ones. It is linked once with
   this library and once with GLPK.
   Usage: chores EDIT, or chores SOLVER ARCS. Prints: SECONDS VALUE BYTES VERTICES ARCS. */

#include "bench.h"

enum { VERTICES = 500000, ARCS = 2000000, SMALL_ARCS = 45000 };

static glp_graph *new_graph(void) { return glp_create_graph(sizeof(node_data), sizeof(arc_data)); }

static void add_arcs(glp_graph *G)
{
    for (int k = 0; k < ARCS; k++)
        glp_add_arc(G, 1 + k / 4, draw(1, G->nv));
}

static double name_and_find(glp_graph *G)
{
    char name[20];
    double sum = 0;
    glp_create_v_index(G);
    for (int i = 1; i <= G->nv; i++)
        sprintf(name, "vertex %d", i), glp_set_vertex_name(G, i, name);
    for (int k = 0; k < G->nv; k++)
        sprintf(name, "vertex %d", draw(1, G->nv)), sum += glp_find_vertex(G, name);
    return sum;
}

static int edit(const char *chore)
{
    glp_graph *G = new_graph();
    double value = 0;
#define CHORE(name) if (strcmp(chore, name) == 0)
    CHORE("add-vertices") {
        for (begin(); G->nv < 4 * VERTICES;)
            glp_add_vertices(G, 1);
        return end(), report(0, G);
    }
    CHORE("small-graphs") {
        begin();
        for (int round = 0; round < 100000; round++) {
            glp_graph *small = new_graph();
            for (glp_add_vertices(small, 12); small->na < 40;)
                glp_add_arc(small, 1 + small->na % 12, 1 + small->na % 7);
            glp_delete_graph(small);
        }
        return end(), report(0, G);
    }
    glp_add_vertices(G, VERTICES);
    CHORE("names") return begin(), value = name_and_find(G), end(), report(value, G);
    CHORE("add-arcs") return begin(), add_arcs(G), end(), report(0, G);
    add_arcs(G);
    begin();
    CHORE("delete-arcs") {
        for (int i = 1; i <= G->nv; i++)
            while (G->v[i]->out)
                glp_del_arc(G, G->v[i]->out);
    }
    CHORE("delete-vertices") {
        for (int round = 0, num[1001]; round < 50; round++) {
            for (int k = 1; k <= 1000; k++)
                num[k] = 400 * k - round;
            glp_del_vertices(G, 1000, num);
        }
    }
    return end(), report(G->na, G);
}

/* Connected and feasible; bipartite or acyclic if the solver needs that. */
static glp_graph *small_graph(const char *chore, int arcs)
{
    int bipartite = !strcmp(chore, "assign") || !strcmp(chore, "hall");
    int acyclic = !strcmp(chore, "top-sort") || !strcmp(chore, "cpp"), clique = !strcmp(chore, "clique");
    int half = clique ? (int)sqrt(arcs) : arcs / 10 + 2, n = 2 * half;
    glp_graph *G = new_graph();
    glp_add_vertices(G, n);
    while (G->na < arcs) {
        int spine = G->na < (bipartite ? half : n - 1), i = spine ? G->na + 1 : draw(1, bipartite ? half : n);
        int j = bipartite ? half + (spine ? i : draw(1, half)) : spine ? i + 1 : draw(1, n);
        if (i < j || (i > j && !acyclic)) {
            arc_data *data = glp_add_arc(G, i, j)->data;
            data->cap = spine ? 60 : draw(1, 30), data->cost = draw(1, 100);
        }
    }
    for (int i = 1; i <= n; i++)
        node(G, i)->rhs = clique || acyclic ? draw(1, 9) : i <= 3 ? 20 : i > n - 3 ? -20 : 0;
    return G;
}

static double solve(const char *chore, glp_graph *G)
{
    double value = 0;
    CHORE("okalg") glp_mincost_okalg(G, NODE(rhs), ARC(low), ARC(cap), ARC(cost), &value, ARC(x), NODE(pi));
    else CHORE("ffalg") glp_maxflow_ffalg(G, 1, G->nv, ARC(cap), &value, ARC(x), NODE(mark));
    else CHORE("assign") glp_asnprob_okalg(GLP_ASN_MIN, G, -1, ARC(cost), &value, ARC(x));
    else CHORE("hall") value = glp_asnprob_hall(G, -1, ARC(x));
    else CHORE("clique") glp_wclique_exact(G, NODE(rhs), &value, NODE(mark));
    else CHORE("strong") value = glp_strong_comp(G, NODE(mark));
    else CHORE("weak") value = glp_weak_comp(G, NODE(mark));
    else CHORE("top-sort") value = glp_top_sort(G, NODE(mark));
    else value = glp_cpp(G, NODE(rhs), NODE(pi), -1);
    return value;
}

int main(int argc, char **argv)
{
    require(argc == 2 || argc == 3, "usage: chores EDIT, or chores SOLVER ARCS");
    if (argc == 2)
        return edit(argv[1]);
    int arcs = atoi(argv[2]), count = SMALL_ARCS / arcs;
    glp_graph *graphs[count];
    double sum = 0;
    for (int k = 0; k < count; k++)
        graphs[k] = small_graph(argv[1], arcs);
    begin();
    for (int call = 0; call < 1800000 / arcs; call++)
        sum += solve(argv[1], graphs[call % count]);
    return end(), report(sum, graphs[0]);
}
