/* Eight threads on their own graphs, a graph handed on, and a long path on a small stack.
   The argument is the length of that path. */

#include "check.h"
#include <pthread.h>

static void *on_thread(void *(*work)(void *), void *argument)
{
    pthread_attr_t small_stack;
    pthread_t thread;
    pthread_attr_init(&small_stack);
    CHECK(pthread_attr_setstacksize(&small_stack, 256 << 10) == 0);
    CHECK(pthread_create(&thread, &small_stack, work, argument) == 0);
    CHECK(pthread_join(thread, &argument) == 0);
    pthread_attr_destroy(&small_stack);
    return argument;
}

static glp_graph *network(int seed)
{
    const int parm[1 + 15] = {0, seed, 1, 100, 9, 9, 300 * seed, 1, 99, 900, 0, 0, 0, 100, 1, 50};
    glp_graph *G = new_graph(0);
    CHECK(glp_netgen(G, NODE(rhs), ARC(cap), ARC(cost), parm) == 0);
    return G;
}

static int count_write(void *count, const char *text)
{
    (void)text;
    return ++*(int *)count;
}

static void *solve_own_graphs(void *seed)
{
    int writes = 0;
    glp_term_hook(count_write, &writes);
    for (int round = 0; round < 5; round++) {
        glp_graph *G = network(*(int *)seed);
        double sol;
        CHECK(okalg(G, &sol) == 0);
        check_optimal_flow(G, sol, 1);
        CHECK(glp_write_graph(G, "/dev/null") == 0);
        if (round > 0)
            glp_delete_graph(G);
    }
    CHECK(writes == 10 && blocks_in_use() > 0 && glp_free_env() == 0);
    return NULL;
}

static void *make(void *unused)
{
    (void)unused;
    return network(2);
}

static void *finish(void *graph)
{
    double sol;
    for (int k = 0; k < 500; k++)
        add(graph, 1 + k % 100, 1 + k % 97, 0, 5, 1);
    CHECK(okalg(graph, &sol) == 0);
    check_optimal_flow(graph, sol, 1);
    glp_delete_graph(graph);
    return NULL;
}

static void *walk_a_path(void *length)
{
    int n = *(int *)length;
    glp_graph *G = new_graph(n);
    double sol;
    for (int i = 1; i < n; i++)
        add(G, i, i + 1, 0, 2, 1);
    node(G, 1)->rhs = 2, node(G, n)->rhs = -2;
    CHECK(glp_weak_comp(G, -1) == 1 && glp_strong_comp(G, -1) == n && glp_top_sort(G, -1) == 0);
    CHECK(glp_cpp(G, -1, -1, -1) == n);
    CHECK(glp_maxflow_ffalg(G, 1, n, ARC(cap), &sol, ARC(x), -1) == 0 && sol == 2);
    CHECK(okalg(G, &sol) == 0 && sol == 2.0 * (n - 1));
    CHECK(glp_wclique_exact(G, -1, &sol, -1) == 0 && sol == 2);
    glp_add_arc(G, n, 1);
    CHECK(glp_strong_comp(G, -1) == 1);

    glp_erase_graph(G, 0, 0);
    glp_add_vertices(G, n);
    for (int i = 1; i < n; i++)
        glp_add_arc(G, i + i % 2, i + 1 - i % 2);
    CHECK(glp_asnprob_hall(G, -1, -1) == n / 2);
    CHECK(glp_asnprob_okalg(GLP_ASN_MIN, G, -1, -1, &sol, -1) == 0 && sol == n / 2);
    glp_delete_graph(G);
    return NULL;
}

int main(int argc, char **argv)
{
    int seeds[8] = {1, 2, 3, 4, 5, 6, 7, 8}, length = argc > 1 ? atoi(argv[1]) : 1000;
    pthread_t threads[8];
    glp_graph *mine = network(1);
    listen();
    for (int k = 0; k < 8; k++)
        CHECK(pthread_create(&threads[k], NULL, solve_own_graphs, &seeds[k]) == 0);
    for (int k = 0; k < 8; k++)
        CHECK(pthread_join(threads[k], NULL) == 0);
    CHECK(writes_heard == 0);

    on_thread(finish, mine);
    CHECK(blocks_in_use() == 0);
    finish(on_thread(make, NULL));
    on_thread(walk_a_path, &length);
    return glp_free_env();
}
