/* Raises the toll on a network's busiest arc again and again. Each solve starts from the flows
   and potentials that the last one left in the graph. */

#include <glpk-graph.h>
#include <stddef.h>
#include <stdio.h>

typedef struct { double supply, potential; } node_data;
typedef struct { double cap, cost, flow; } arc_data;
#define NODE(field) offsetof(node_data, field)
#define ARC(field) offsetof(arc_data, field)

static arc_data *busiest(glp_graph *graph)
{
    arc_data *most = NULL;
    for (int i = 1; i <= graph->nv; i++)
        for (glp_arc *arc = graph->v[i]->out; arc; arc = arc->t_next)
            if (!most || ((arc_data *)arc->data)->flow > most->flow)
                most = arc->data;
    return most;
}

int main(void)
{
    glp_graph *graph = glp_create_graph(sizeof(node_data), sizeof(arc_data));
    glpx_options *options = glpx_create_options();
    int parm[1 + 15], failed;
    double cost;

    glp_netgen_prob(126, parm);
    failed = glp_netgen(graph, NODE(supply), ARC(cap), ARC(cost), parm);
    /* New data blocks hold zeros, so the first solve starts from nothing. */
    glpx_set_warm_start(options, 1);
    for (int round = 1; round <= 5 && !failed; round++) {
        failed = glpx_mincost(graph, options, NODE(supply), -1, ARC(cap), ARC(cost), &cost,
                              ARC(flow), NODE(potential), -1);
        if (!failed) {
            printf("Round %d: cost %.15g\n", round, cost);
            busiest(graph)->cost += 25;
        }
    }
    if (failed)
        fprintf(stderr, "%s\n", glpx_last_error());
    glpx_delete_options(options);
    glp_delete_graph(graph);
    return failed != 0;
}
