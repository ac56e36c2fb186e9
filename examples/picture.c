/* Builds a small water network, finds its maximum flow, and draws it with its minimum cut.

       ./picture water.dot && dot -Tsvg water.dot -o water.svg                */

#include <glpk-graph.h>
#include <stddef.h>
#include <stdio.h>

typedef struct { double cap, flow; } arc_data;

int main(int argc, char **argv)
{
    static const char *const names[] = {"spring", "north pump", "south pump", "tower",
                                        "works", "town"};
    static const struct { int from, to; double cap; } pipes[] = {
        {1, 2, 12}, {1, 3, 9}, {2, 3, 3}, {2, 4, 6.5}, {3, 5, 8}, {5, 4, 2}, {4, 6, 11}, {5, 6, 7}};
    int cap = offsetof(arc_data, cap), flow = offsetof(arc_data, flow), cut = 0, failed;
    glp_graph *graph;
    double total;

    if (argc != 2) {
        fprintf(stderr, "usage: %s DOT-FILE\n", argv[0]);
        return 2;
    }
    graph = glp_create_graph(sizeof(int), sizeof(arc_data));
    glp_add_vertices(graph, 6);
    for (int i = 1; i <= graph->nv; i++)
        glp_set_vertex_name(graph, i, names[i - 1]);
    for (size_t k = 0; k < sizeof pipes / sizeof *pipes; k++)
        ((arc_data *)glp_add_arc(graph, pipes[k].from, pipes[k].to)->data)->cap = pipes[k].cap;

    failed = glpx_maxflow(graph, NULL, 1, 6, cap, &total, flow, cut) ||
             glpx_write_dot(graph, cap, flow, cut, -1, argv[1]);
    if (failed)
        fprintf(stderr, "%s\n", glpx_last_error());
    else
        printf("Maximum flow: %g\n", total);
    glp_delete_graph(graph);
    return failed;
}
