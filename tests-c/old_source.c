/* Names that source written for GLPK 4.45 uses. */

#include "check.h"

int main(void)
{
    struct _glp_graph *G = glp_create_graph(0, 0);
    struct _glp_vertex *v = G->v[glp_add_vertices(G, 1)];
    struct _glp_arc *a = glp_add_arc(G, 1, 1);
    void *first = glp_malloc(100), *second = glp_calloc(10, 10);
    _glp_error raise_error = glp_error;
    glp_long total;

    CHECK(v->out == a && raise_error != NULL);
    glp_delete_graph(G);
    glp_mem_usage(NULL, NULL, (size_t *)(void *)&total, NULL);
    CHECK(total.lo == 2 * (100 + 32) && total.hi == 0);
    glp_free(first), glp_free(second);
    return glp_free_env();
}
