/* Reads a DIMACS min-cost flow problem, solves it, and prints the flows.

       cc mincost.c $(pkg-config --cflags --libs glpk-graph) -o mincost
       ./mincost network.min                                                  */

#include <glpk-graph.h>
#include <stddef.h>
#include <stdio.h>

/* The library finds each field by its offset in these blocks. */
typedef struct { double supply; } node_data;
typedef struct { double low, cap, cost, flow; } arc_data;
#define NODE(field) ((int)offsetof(node_data, field))
#define ARC(field) ((int)offsetof(arc_data, field))

int main(int argc, char **argv)
{
    glp_graph *graph;
    double total;
    int failed;

    if (argc != 2) {
        fprintf(stderr, "usage: %s DIMACS-FILE\n", argv[0]);
        return 2;
    }
    graph = glp_create_graph(sizeof(node_data), sizeof(arc_data));
    failed = glp_read_mincost(graph, NODE(supply), ARC(low), ARC(cap), ARC(cost), argv[1]) ||
             glpx_mincost(graph, NULL, NODE(supply), ARC(low), ARC(cap), ARC(cost), &total,
                          ARC(flow), -1, -1);
    if (failed) {
        fprintf(stderr, "%s\n", glpx_last_error());
    } else {
        printf("Minimum cost: %.15g\n", total);
        for (int i = 1; i <= graph->nv; i++)
            for (glp_arc *arc = graph->v[i]->out; arc != NULL; arc = arc->t_next)
                printf("%d -> %d: %.15g\n", i, arc->head->i, ((arc_data *)arc->data)->flow);
    }
    glp_delete_graph(graph);
    return failed;
}
