/* Threads that fork, end or are cancelled. The argument names the check. */

#include "../check.h"
#include <dlfcn.h>
#include <fcntl.h>
#include <glpk-graph.h>
#include <malloc.h>
#include <pthread.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

static pthread_t start(void *(*work)(void *), void *argument)
{
    pthread_t thread;
    CHECK(pthread_create(&thread, NULL, work, argument) == 0);
    return thread;
}

static void *result_of(pthread_t thread)
{
    void *result;
    CHECK(pthread_join(thread, &result) == 0);
    return result;
}

static void use_everything(void)
{
    glp_graph *G = new_graph(2);
    glp_term_out(GLP_OFF);
    glp_printf("unheard");
    CHECK(glp_write_graph(G, "/dev/null") == 0);
    glp_free(glp_alloc(1, 10));
    glp_delete_graph(G);
}

static void *keep_using(void *unused)
{
    for (;;)
        use_everything(), glp_free_env(), glp_delete_prob(glp_create_prob());
    return unused;
}

static void *keep_loading(void *unused)
{
    for (;;)
        dlclose(dlopen("libresolv.so.2", RTLD_NOW));
    return unused;
}

static void fork_repeatedly(int with_problem)
{
    for (int round = 0; round < 60; round++) {
        int status;
        pid_t child = fork();
        if (child == 0) {
            alarm(20);
            use_everything();
            if (with_problem)
                glp_create_prob();
            _exit(glp_free_env());
        }
        CHECK(waitpid(child, &status, 0) == child && status == 0);
    }
}

static void forks(void)
{
    start(keep_using, NULL), start(keep_using, NULL);
    fork_repeatedly(1);
    /* The child may now inherit the loader's lock, held. */
    start(keep_loading, NULL);
    fork_repeatedly(0);
    _exit(0);
}

static pthread_key_t key;

/* The value counts the rounds of destructors that are still to wait. */
static void tidy_up(void *rounds)
{
    if ((intptr_t)rounds > 1) {
        pthread_setspecific(key, (char *)rounds - 1);
        return;
    }
    CHECK(glp_term_out(GLP_OFF) == GLP_OFF && blocks_in_use() > 0 && glp_free_env() == 0);
}

static void *leave_to_destructor(void *rounds)
{
    pthread_setspecific(key, rounds);
    glp_term_out(GLP_OFF);
    CHECK(glp_open_tee("/dev/null") == 0);
    new_graph(5000), glp_alloc(1, 100000);
    return NULL;
}

static int next_descriptor(void)
{
    int descriptor = dup(0);
    close(descriptor);
    return descriptor;
}

static void destructors(void)
{
    int descriptor = next_descriptor();
    use_everything();
    CHECK(pthread_key_create(&key, tidy_up) == 0);
    for (intptr_t round = 0; round < 40; round++)
        result_of(start(leave_to_destructor, (void *)(1 + round % PTHREAD_DESTRUCTOR_ITERATIONS)));
    CHECK(mallinfo2().uordblks + mallinfo2().hblkhd < 100000 && next_descriptor() == descriptor);
}

enum { CROWD = 50 };
static pthread_barrier_t barrier;
static char *handed_on[CROWD];

static void *keep_own_books(void *number)
{
    int me = (int)(intptr_t)number;
    for (int k = 0; k <= me; k++)
        handed_on[me] = strcpy(glp_alloc(1, 10), "mine");
    pthread_barrier_wait(&barrier);
    CHECK(blocks_in_use() == me + 1);
    pthread_barrier_wait(&barrier);
    char *theirs = glp_realloc(handed_on[(me + 1) % CROWD], 100, 1000);
    CHECK(strcmp(theirs, "mine") == 0);
    glp_free(theirs);
    pthread_barrier_wait(&barrier);
    CHECK(blocks_in_use() == me && glp_free_env() == 0 && blocks_in_use() == 0);
    return glp_alloc(1, 1);
}

static void crowd(void)
{
    pthread_t threads[CROWD];
    pthread_barrier_init(&barrier, NULL, CROWD);
    for (intptr_t k = 0; k < CROWD; k++)
        threads[k] = start(keep_own_books, (void *)k);
    for (int k = 0; k < CROWD; k++)
        glp_free(result_of(threads[k]));
    CHECK(blocks_in_use() == 0);
}

static void free_env(void *unused)
{
    (void)unused;
    CHECK(glp_free_env() == 0);
}

static void *wait_for_file(void *name)
{
    static const int parm[1 + 5] = {0, 1, 30, 30, 1, 100};
    glp_graph *G = new_graph(0);
    pthread_cleanup_push(free_env, NULL);
    glp_term_out(GLP_OFF);
    CHECK(glp_rmfgen(G, NULL, NULL, -1, parm) == 0);
    pthread_barrier_wait(&barrier);
    if (strcmp(name, "unread") == 0)
        glp_write_graph(G, name);
    else
        glp_read_graph(G, name);
    pthread_cleanup_pop(1);
    return NULL;
}

static int cancel_self(void *calls, double seconds, double best)
{
    (void)seconds, (void)best;
    pthread_cancel(pthread_self());
    glp_printf("\n");
    pthread_testcancel();
    return ++*(int *)calls < 0;
}

static void *solve_while_cancelled(void *calls)
{
    glpx_options *options = glpx_create_options();
    pthread_cleanup_push(free_env, NULL);
    glpx_set_progress(options, cancel_self, calls);
    CHECK(glpx_wclique(new_graph(2), options, -1, NULL, -1) == 0);
    pthread_testcancel();
    pthread_cleanup_pop(1);
    return NULL;
}

static void cancellation(void)
{
    char *names[] = {"unopened", "unwritten", "unread", "/dev/stdin"};
    int calls = 0, descriptor;
    for (int k = 0; k < 3; k++)
        CHECK((unlink(names[k]), mkfifo(names[k], 0600)) == 0);
    CHECK(dup2(open("unwritten", O_RDWR), 0) == 0 && open("unread", O_RDWR) > 0);
    descriptor = next_descriptor();
    pthread_barrier_init(&barrier, NULL, 2);
    for (int k = 0; k < COUNT(names); k++) {
        pthread_t thread = start(wait_for_file, names[k]);
        pthread_barrier_wait(&barrier);
        usleep(30000);
        CHECK(pthread_cancel(thread) == 0 && result_of(thread) == PTHREAD_CANCELED);
        CHECK(next_descriptor() == descriptor);
    }
    CHECK(result_of(start(solve_while_cancelled, &calls)) == PTHREAD_CANCELED && calls > 0);
}

static void *run_every_kind(void *unused)
{
    static const int parm[1 + 15] = {0, 1, 1, 600, 300, 300, 6000, 1, 99, 300, 0, 0, 0, 0, 1, 1};
    glp_graph *G = new_graph(0);
    glp_prob *P = glp_create_prob();
    static double costs[100 * 100];
    for (int k = 0; k < COUNT(costs); k++)
        costs[k] = 1 + k * k % 97;
    listen();
    CHECK(glp_netgen(G, NODE(rhs), ARC(cap), ARC(cost), parm) == 0);
    for (int packed = 0; packed < 2; packed++) {
        const char *name = packed ? "net.gz" : "net";
        CHECK(glp_write_mincost(G, NODE(rhs), -1, -1, ARC(cost), name) == 0);
        CHECK(glp_read_mincost(G, NODE(rhs), -1, ARC(cap), ARC(cost), name) == 0);
    }
    for (int engine = GLPX_ENGINE_CLASSIC; engine <= GLPX_ENGINE_FAST; engine++) {
        glpx_set_engine(engine);
        CHECK(okalg(G, NULL) == 0 && glp_maxflow_ffalg(G, 1, 600, ARC(cap), NULL, -1, -1) == 0);
        CHECK(glp_asnprob_okalg(GLP_ASN_MIN, G, -1, ARC(cost), NULL, -1) == 0);
        CHECK(glp_asnprob_hall(G, -1, -1) == 300 && glpx_wclique(G, NULL, -1, NULL, -1) == 0);
    }
    CHECK(glpx_asnprob_matrix(NULL, GLP_ASN_MIN, 100, 100, costs, NULL, NULL, NULL) == 0);
    CHECK(glpx_transport_matrix(NULL, 100, 100, costs, costs, costs, NULL, NULL, NULL) == 0);
    glp_mincost_lp(P, G, GLP_ON, NODE(rhs), -1, ARC(cap), ARC(cost));
    CHECK(glp_write_lp(P, NULL, "net.lp.gz") == 0 && glp_strong_comp(G, -1) == 600);
    CHECK_FATAL(glp_add_arc(G, 0, 0), "glp_add_arc: i = 0");
    glp_free_env();
    return unused;
}

static void small_stack(void)
{
    pthread_attr_t attributes;
    pthread_t thread;
    long size = PTHREAD_STACK_MIN > 48 << 10 ? PTHREAD_STACK_MIN : 48 << 10;
    pthread_attr_init(&attributes);
    CHECK(pthread_attr_setstacksize(&attributes, (size_t)size) == 0);
    CHECK(pthread_create(&thread, &attributes, run_every_kind, NULL) == 0);
    result_of(thread);
}

/* Frees little, as many programs do. Valgrind must find all the rest still reachable. */
static void leftovers(void)
{
    glp_graph *G = new_graph(100000);
    glp_create_v_index(G);
    glp_set_vertex_name(G, 1, "twin"), glp_set_vertex_name(G, 2, "twin");
    glp_alloc(1, 10), glp_alloc(1, 10), glpx_create_options();
    glp_mincost_lp(glp_create_prob(), new_graph(2), GLP_ON, -1, -1, -1, -1);
    CHECK(glp_open_tee("/dev/null") == 0);
}

int main(int argc, char **argv)
{
    static const struct named_check checks[] = {
        NAMED(forks),        NAMED(destructors), NAMED(crowd),
        NAMED(cancellation), NAMED(small_stack), NAMED(leftovers),
        NAMED(use_everything),
    };
    return run_named(checks, COUNT(checks), argc > 1 ? argv[1] : "");
}
