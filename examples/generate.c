/* Writes a min-cost flow problem of 20,000 nodes and 160,000 arcs, made by NETGEN. */

#include <glpk.h>
#include <stddef.h>
#include <stdio.h>

typedef struct { double cap, cost; } arc_data;

int main(int argc, char **argv)
{
    static const int parm[1 + 15] = {
        0,
        20261221, 1,     /* seed, problem number */
        20000, 200, 200, /* nodes, sources, sinks */
        160000,          /* arcs */
        1, 1000,         /* costs */
        100000,          /* total supply */
        0, 0,            /* sources with arcs in, sinks with arcs out */
        0, 100,          /* percent of skeleton arcs at top cost, of arcs with a capacity */
        1, 500           /* capacities */
    };
    int cap = offsetof(arc_data, cap), cost = offsetof(arc_data, cost), failed;
    glp_graph *graph;

    if (argc != 2) {
        fprintf(stderr, "usage: %s FILE\n", argv[0]);
        return 2;
    }
    graph = glp_create_graph(sizeof(double), sizeof(arc_data));
    failed = glp_netgen(graph, 0, cap, cost, parm) ||
             glp_write_mincost(graph, 0, -1, cap, cost, argv[1]);
    glp_delete_graph(graph);
    return failed;
}
