/* The graph object: lists, names, the index, and the fatal errors of every routine. */

#include "check.h"

static void lists(void)
{
    glp_graph *G = glp_create_graph(0, 3);
    CHECK(G->nv == 0 && G->na == 0 && G->nv_max == 50 && !G->name && !G->index);
    CHECK(glp_add_vertices(G, 3) == 1 && glp_add_vertices(G, 1) == 4);
    glp_vertex *second = G->v[2], *fourth = G->v[4];
    glp_arc *a = glp_add_arc(G, 2, 4), *b = glp_add_arc(G, 2, 3), *c = glp_add_arc(G, 2, 4);
    CHECK(second->data == NULL && memcmp(a->data, "\0\0", 3) == 0 && (uintptr_t)b->data % 8 == 0);
    CHECK(second->out == c && c->t_next == b && b->t_next == a && !a->t_next && a->t_prev == b);
    CHECK(fourth->in == c && !c->h_prev && c->h_next == a && a->h_prev == c);

    memset(b->data, 0xFF, 3), b->temp = b;
    glp_del_vertices(G, 2, (int[]){0, 3, 1});
    CHECK(G->nv == 2 && G->na == 2 && G->v[1] == second && second->i == 1 && fourth->i == 2);
    CHECK(c->t_next == a && a->t_prev == c);
    b = glp_add_arc(G, 2, 2);
    CHECK(memcmp(b->data, "\0\0", 3) == 0 && b->temp == NULL);

    glp_add_vertices(G, 199);
    CHECK(G->nv_max == 400 && G->v[2] == fourth);
    glp_erase_graph(G, 8, 0);
    CHECK(G->nv == 0 && G->nv_max == 50 && G->v_size == 8 && G->a_size == 0);
    glp_delete_graph(G);
}

static int lowest_named(glp_graph *G, const char *name)
{
    for (int i = 1; i <= G->nv; i++)
        if (G->v[i]->name && strcmp(G->v[i]->name, name) == 0)
            return i;
    return 0;
}

static void index_follows_edits(void)
{
    static const char *const names[] = {"a", "b", "c", "a longer name, of 25 bytes", ""};
    glp_graph *G = new_graph(40);
    uint64_t seed = 1;
    for (int step = 0; step < 5000; step++) {
        int i = draw(&seed, 1, G->nv), action = draw(&seed, 0, 99);
        if (action == 0)
            glp_delete_v_index(G);
        if (action < 10)
            glp_del_vertices(G, 1, (int[]){0, i}), glp_add_vertices(G, 1);
        else
            glp_set_vertex_name(G, i, action < 20 ? G->v[i]->name : names[draw(&seed, 0, 4)]);
        CHECK(G->index || !G->v[i]->entry);
        glp_create_v_index(G);
        CHECK(!G->v[i]->entry == !G->v[i]->name);
        for (int k = 0; k < COUNT(names); k++)
            CHECK(glp_find_vertex(G, names[k]) == lowest_named(G, names[k]));
    }
    CHECK(glp_find_vertex(G, NULL) == 0);
    glp_delete_graph(G);
}

static void names(void)
{
    glp_graph *G = new_graph(1);
    char name[300] = "";
    memset(name, 'x', 255);
    glp_set_graph_name(G, name);
    glp_set_vertex_name(G, 1, "caf\xE9 au lait");
    glp_set_vertex_name(G, 1, G->v[1]->name);
    glp_set_graph_name(G, G->name);
    CHECK(strcmp(G->v[1]->name, "caf\xE9 au lait") == 0 && strcmp(G->name, name) == 0);

    name[255] = 'x';
    CHECK_FATAL(glp_set_graph_name(G, name), "glp_set_graph_name: graph name too long\n");
    CHECK_FATAL(glp_set_vertex_name(G, 1, name), "glp_set_vertex_name: i = 1; vertex name too long\n");
    name[255] = '\t';
    CHECK_FATAL(glp_set_graph_name(G, name),
                "glp_set_graph_name: graph name contains invalid character(s)\n");
    CHECK(strlen(G->name) == 255 && G->v[1]->name[0] == 'c');
    glp_set_graph_name(G, "");
    CHECK(G->name == NULL);
    glp_delete_graph(G);
}

static void bad_edits_change_nothing(void)
{
    glp_graph *G = new_graph(3), *other = new_graph(3);
    glp_arc *gone = glp_add_arc(G, 1, 2), *foreign = glp_add_arc(other, 1, 2);
    glp_add_arc(G, 1, 3);
    glp_del_arc(G, gone);

    CHECK_FATAL(glp_create_graph(257, -1), "glp_create_graph: v_size = 257; invalid size of vertex data\n");
    CHECK_FATAL(glp_erase_graph(G, 0, -1), "glp_erase_graph: a_size = -1; invalid size of arc data\n");
    CHECK_FATAL(glp_add_vertices(G, 0), "glp_add_vertices: nadd = 0; invalid number of vertices\n");
    CHECK_FATAL(glp_add_vertices(G, 99999998), "glp_add_vertices: nadd = 99999998; too many vertices\n");
    CHECK_FATAL(glp_add_arc(G, 0, 9), "glp_add_arc: i = 0; tail vertex number out of range\n");
    CHECK_FATAL(glp_add_arc(G, 1, 4), "glp_add_arc: j = 4; head vertex number out of range\n");
    CHECK_FATAL(glp_add_arc(NULL, 1, 1), "glp_add_arc: G = NULL; invalid graph\n");
    CHECK_FATAL(glp_del_vertices(G, 4, NULL), "glp_del_vertices: ndel = 4; invalid number of vertices\n");
    CHECK_FATAL(glp_del_vertices(G, 2, ((int[]){0, 1, INT_MIN})),
                "glp_del_vertices: num[2] = -2147483648; vertex number out of range\n");
    CHECK_FATAL(glp_del_vertices(G, 3, ((int[]){0, 1, 3, 1})),
                "glp_del_vertices: num[3] = 1; duplicate vertex numbers not allowed\n");
    CHECK_FATAL(glp_del_arc(G, gone), "Assertion failed: ");
    CHECK_FATAL(glp_del_arc(G, foreign), "Assertion failed: ");
    CHECK_FATAL(glp_find_vertex(G, NULL), "glp_find_vertex: vertex name index does not exist\n");
    CHECK_FATAL(glp_read_mincost(G, 17, 0, 0, 0, "x"), "glp_read_mincost: v_rhs = 17; invalid offset\n");
    CHECK_FATAL(glp_weak_comp(G, INT_MAX), "glp_weak_comp: v_num = 2147483647; invalid offset\n");
    CHECK_FATAL(glp_netgen(G, 0, 0, 41, NULL), "glp_netgen: a_cost = 41; invalid offset\n");
    CHECK_FATAL(glp_netgen_prob(100, NULL), "glp_netgen_prob: nprob = 100; invalid problem instance number\n");
    CHECK(G->nv == 3 && G->na == 1 && G->v[1]->i == 1 && G->v[3]->i == 3 && G->v[1]->out->head->i == 3);

    glp_delete_graph(other);
    CHECK_FATAL(glp_delete_graph(other), "glp_delete_graph: G = ");
    glp_delete_graph(G);
}

/* Solvers scan the arcs in memory, where deleted ones leave holes and new ones fill them. */
static void solving_after_deletions(void)
{
    enum { ARCS = 3000 };
    static glp_arc *arcs[ARCS];
    glp_graph *G = new_graph(2);
    double sol;
    for (int k = 0; k < ARCS; k++)
        arcs[k] = glp_add_arc(G, 1, 2);
    for (int kept = ARCS / 2; kept > 10; kept /= 10) {
        for (int k = G->na - 1; k >= kept; k--)
            glp_del_arc(G, arcs[k]);
        glp_del_arc(G, arcs[7]), arcs[7] = glp_add_arc(G, 1, 2);
        CHECK(glp_maxflow_ffalg(G, 1, 2, -1, &sol, ARC(x), -1) == 0 && sol == kept);
        CHECK(glp_asnprob_okalg(GLP_ASN_MIN, G, -1, -1, &sol, ARC(chosen)) == 0);
        EACH_ARC(G, a) CHECK(arc(a)->x == 1), sol -= arc(a)->chosen;
        CHECK(sol == 0 && glp_strong_comp(G, -1) == 2);
    }
    glp_delete_graph(G);
}

int main(void)
{
    lists();
    index_follows_edits();
    names();
    bad_edits_change_nothing();
    solving_after_deletions();
    CHECK(blocks_in_use() == 0);
    return glp_free_env();
}
