/* Where data blocks lie; and fields at unaligned offsets, in blocks that the program has replaced by its own. */

#include "check.h"

enum { RHS = 1, PI = 11, CAP = 3, COST = 13, X = 21, SIZE = 29 };

static double get(const void *block, int offset)
{
    double value;
    return memcpy(&value, (const char *)block + offset, sizeof value), value;
}

static void *own_block(const void *original)
{
    return memcpy(malloc(SIZE), original, SIZE);
}

static void solve_in_own_blocks(int arcs)
{
    const int parm[1 + 15] = {0, 5, 1, 50, 5, 5, arcs, 1, 99, 500, 0, 0, 0, 100, 1, 50};
    glp_graph *G = glp_create_graph(SIZE, SIZE), *twin = new_graph(0);
    double sol, expected;
    CHECK(glp_netgen(twin, NODE(rhs), ARC(cap), ARC(cost), parm) == 0 && okalg(twin, &expected) == 0);
    CHECK(glp_netgen(G, RHS, CAP, COST, parm) == 0);
    for (int i = 1; i <= G->nv; i++) {
        void *original = G->v[i]->data;
        G->v[i]->data = own_block(original), memset(original, 0xFF, SIZE);
    }
    EACH_ARC(G, a) {
        void *original = a->data;
        a->data = own_block(original), a->temp = memset(original, 0xFF, SIZE);
    }

    CHECK(glp_mincost_okalg(G, RHS, -1, CAP, COST, &sol, X, PI) == 0 && sol == expected);
    EACH_ARC(G, a) {
        sol -= get(a->data, X) * get(a->data, COST);
        CHECK(isnan(get(a->temp, X)));
    }
    CHECK(sol == 0);
    for (int i = 1; i <= G->nv; i++)
        CHECK(get(G->v[i]->data, PI) == node(twin, i)->pi);

    /* A result may take the place of an input. */
    CHECK(glp_mincost_okalg(G, RHS, -1, CAP, COST, &sol, COST, RHS) == 0 && sol == expected);
    EACH_ARC(G, a) {
        CHECK(get(a->data, COST) == get(a->data, X));
        free(a->data);
    }
    for (int i = 1; i <= G->nv; i++)
        free(G->v[i]->data);
    glp_del_vertices(G, 1, (int[]){0, 1});
    glp_delete_graph(G), glp_delete_graph(twin);
}

static void check_block(const void *data, int size)
{
    static const char zeros[256];
    CHECK(size == 0 ? data == NULL : (uintptr_t)data % 8 == 0 && memcmp(data, zeros, size) == 0);
}

/* Whatever the size of the structs before them, as on 32-bit machines. */
static void blocks_are_absent_or_aligned(void)
{
    for (int size = 0; size <= 256; size++) {
        glp_graph *G = glp_create_graph(size, size);
        glp_add_vertices(G, 3);
        for (int i = 1; i <= 3; i++)
            check_block(G->v[i]->data, size), check_block(glp_add_arc(G, i, 1)->data, size);
        glp_delete_graph(G);
    }
}

int main(void)
{
    blocks_are_absent_or_aligned();
    solve_in_own_blocks(200), solve_in_own_blocks(1500);
    return glp_free_env();
}
