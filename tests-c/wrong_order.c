/* Linked with GLPK first, so that every glp routine is GLPK's. */

#include "check.h"
#include <glpk-graph.h>

int main(void)
{
    glp_graph *G = new_graph(2);
    CHECK(glp_config("GLPK_GRAPH") == NULL);
    CHECK_FATAL(glpx_maxflow(G, NULL, 1, 2, -1, NULL, -1, -1), "glpx_maxflow: invalid graph; if GLPK made it");
    return glp_free_env();
}
