/* A library whose constructor and destructor call us, also from a thread that they wait for.
   With -DDEPENDENT it is instead one that depends on such a library, and must start after it. */

#include "../check.h"
#include <pthread.h>

#ifdef DEPENDENT
extern int is_ready, dependent_starts;

__attribute__((constructor)) static void start(void) { CHECK(is_ready && ++dependent_starts == 1); }
#else
int is_ready, dependent_starts;

void *use(void *unused)
{
    glp_graph *G = new_graph(2);
    glp_term_out(GLP_OFF), glp_close_tee();
    glp_maxflow_lp(glp_create_prob(), G, GLP_OFF, 1, 2, -1);
    CHECK(glp_write_graph(G, "/dev/null") == 0 && glp_open_tee("/dev/null") == 0);
    glp_alloc(1, 1), glp_version();
    CHECK(glp_free_env() == 0);
    /* This leaves the thread with an environment. */
    CHECK(glp_open_tee("/dev/null") == 0);
    return unused;
}

__attribute__((constructor, destructor)) static void use_on_two_threads(void)
{
    pthread_t thread;
    CHECK(pthread_create(&thread, NULL, use, NULL) == 0 && pthread_join(thread, NULL) == 0);
    glp_free_env(), use(NULL), glp_free_env();
    is_ready = 1;
}
#endif
