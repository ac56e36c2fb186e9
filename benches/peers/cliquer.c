/* Times Cliquer, whose headers are C only. Usage: peer METHOD FILE. Prints: SECONDS VALUE. */

#include "../limit.h"
#include <cliquer/cliquer.h>
#include <time.h>

int main(int argc, char **argv)
{
    graph_t *graph = argc == 3 ? graph_read_dimacs_file(argv[2]) : NULL;
    if (graph == NULL)
        return 2;
    clique_default_options->time_function = NULL;
    start_limit();
    clock_t start = clock();
    int weight = clique_max_weight(graph, NULL);
    return printf("%.6f %d\n", (double)(clock() - start) / CLOCKS_PER_SEC, weight) < 0;
}
