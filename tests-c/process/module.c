/* A module that is linked with a GLPK of its own, like a Python wheel. */

#include "../check.h"

static glp_prob *problem;
static glp_graph *graph;

void begin(void)
{
    listen();
    graph = new_graph(3);
    add(graph, 1, 2, 0, 7, 0), add(graph, 2, 3, 0, 5, 0);
    problem = glp_create_prob();
}

/* Gives the number of blocks in use afterwards. */
int solve(void)
{
    glp_iocp parameters;
    glp_init_iocp(&parameters);
    parameters.presolve = GLP_ON;
    heard[0] = '\0';
    CHECK(glp_write_maxflow(graph, 1, 3, ARC(cap), "net") == 0 && strstr(heard, "to 'net'"));
    glp_maxflow_lp(problem, graph, GLP_ON, 1, 3, ARC(cap));
    glp_set_col_kind(problem, 1, GLP_IV);
    CHECK(glp_intopt(problem, &parameters) == 0 && glp_mip_obj_val(problem) == 5);
    CHECK(strstr(heard, "INTEGER OPTIMAL"));
    CHECK_FATAL(glp_add_arc(graph, 1, 4), "glp_add_arc: j = 4");
    return blocks_in_use();
}

/* When optimised these are jumps, which hide who calls. */
int end(void) { return glp_free_env(); }
void count_blocks(int *count) { glp_mem_usage(count, NULL, NULL, NULL); }
glp_prob *new_problem(void) { return glp_create_prob(); }
int start_tee(const char *name) { return glp_open_tee(name); }

void delete_objects(void) { glp_delete_graph(graph), glp_delete_prob(problem); }

int end_openly(void)
{
    delete_objects();
    CHECK(blocks_in_use() == 0);
    new_graph(1);
    CHECK(glp_free_env() == 0 && blocks_in_use() == 0);
    return 0;
}
