/* Two depots cannot supply three shops, and one shop has no road. Ships as much as possible, at
   the least cost, and says who goes short. */

#include <glpk-graph.h>
#include <stddef.h>
#include <stdio.h>

typedef struct { double cap, cost, flow; } arc_data;

int main(void)
{
    static const double supplies[] = {30, 20, -25, -35, -10};
    static const struct { int from, to; double cap, cost; } roads[] = {
        {1, 3, 40, 2}, {1, 4, 40, 3.5}, {2, 3, 40, 4}, {2, 4, 15, 1}};
    glp_graph *graph = glp_create_graph(sizeof(double), sizeof(arc_data));
    glpx_options *options = glpx_create_options();
    double cost;
    int failed;

    glp_add_vertices(graph, 5);
    for (int i = 1; i <= graph->nv; i++)
        *(double *)graph->v[i]->data = supplies[i - 1];
    for (size_t k = 0; k < sizeof roads / sizeof *roads; k++)
        *(arc_data *)glp_add_arc(graph, roads[k].from, roads[k].to)->data =
            (arc_data){roads[k].cap, roads[k].cost, 0};

    glpx_set_partial(options, 1);
    failed = glpx_mincost(graph, options, 0, -1, offsetof(arc_data, cap), offsetof(arc_data, cost),
                          &cost, offsetof(arc_data, flow), -1, -1);
    if (failed) {
        fprintf(stderr, "%s\n", glpx_last_error());
    } else {
        printf("Cost: %g\n", cost);
        for (int shop = 3; shop <= graph->nv; shop++) {
            double received = 0;
            for (glp_arc *road = graph->v[shop]->in; road; road = road->h_next)
                received += ((arc_data *)road->data)->flow;
            printf("Shop %d gets %g of %g\n", shop, received, -supplies[shop - 1]);
        }
    }
    glpx_delete_options(options);
    glp_delete_graph(graph);
    return failed != 0;
}
