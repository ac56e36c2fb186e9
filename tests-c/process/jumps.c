/* Routines that are left by a jump, and solvers on a thread that is cancelled. The argument names
   the check. */

#include "../check.h"
#include <fenv.h>
#include <glpk-graph.h>
#include <pthread.h>
#include <signal.h>
#include <sys/mman.h>
#include <sys/time.h>
#include <unistd.h>

enum { SIDE = 40, SOLVERS = 12 };

static sigjmp_buf out;
static glp_graph *G;
static double costs[SIDE * SIDE], ones[SIDE];

static void leave(int signal)
{
    (void)signal;
    siglongjmp(out, 1);
}

static void make_problems(void)
{
    uint64_t state = 1;
    G = new_graph(2 * SIDE);
    for (int k = 0; k < SIDE * SIDE; k++)
        add(G, 1 + k / SIDE, 1 + SIDE + k % SIDE, 0, 1, costs[k] = draw(&state, 1, 99));
    for (int k = 0; k < SIDE; k++)
        ones[k] = node(G, 1 + k)->rhs = 1, node(G, 1 + SIDE + k)->rhs = -1;
}

static int solve(int solver, double *sol)
{
    static const int tail = 0, head = 1;
    static const double supply[] = {1, -1};
    switch (solver) {
    case 0: return okalg(G, sol);
    case 1: return relax4(G, 0, sol);
    case 2: return glp_maxflow_ffalg(G, 1, 2 * SIDE, ARC(cap), sol, ARC(x), -1);
    case 3: return glp_asnprob_okalg(GLP_ASN_MIN, G, -1, ARC(cost), sol, -1);
    case 4: return glp_wclique_exact(G, -1, sol, -1);
    case 5: return glpx_mincost(G, NULL, NODE(rhs), -1, ARC(cap), ARC(cost), sol, -1, -1, -1);
    case 6: return glpx_maxflow(G, NULL, 1, 2 * SIDE, ARC(cap), sol, -1, -1);
    case 7: return glpx_wclique(G, NULL, -1, sol, -1);
    case 8: return glpx_asnprob_matrix(NULL, GLP_ASN_MIN, SIDE, SIDE, costs, sol, NULL, NULL);
    case 9: return glpx_transport_matrix(NULL, SIDE, SIDE, ones, ones, costs, sol, NULL, NULL);
    case 10: return glpx_maxflow_arrays(NULL, 2, 0, 1, 1, &tail, &head, ones, sol, NULL, NULL);
    default:
        return glpx_mincost_arrays(NULL, 2, supply, 1, &tail, &head, NULL, ones, costs, sol, NULL,
                                   NULL, NULL);
    }
}

/* Division shows the mode that arithmetic uses; on x86-64 fegetround does not. */
static int rounds_upward(void)
{
    volatile double one = 1, three = 3;
    return one / three > 0x1.5555555555555p-2;
}

static int set_cancellation(int state)
{
    CHECK(pthread_setcancelstate(state, &state) == 0);
    return state;
}

static int hear_rounding_upward(void *info, const char *text)
{
    CHECK(rounds_upward());
    return hear(info, text);
}

/* Cancellation is on, and later calls keep to the modes that the program has set since. */
static void check_thread(void)
{
    CHECK(set_cancellation(PTHREAD_CANCEL_ENABLE) == PTHREAD_CANCEL_ENABLE);
    fesetround(FE_UPWARD);
    listen(), glp_term_hook(hear_rounding_upward, NULL);
    glp_printf("a"), glp_puts("b");
    CHECK(glp_write_graph(G, "/dev/null") == 0 && okalg(G, NULL) == 0);
    glp_printf("c");
    CHECK(writes_heard == 5 && rounds_upward());
    CHECK_FATAL(glp_add_arc(G, 0, 0), "glp_add_arc: i = 0");
    CHECK(rounds_upward() && set_cancellation(PTHREAD_CANCEL_ENABLE) == PTHREAD_CANCEL_ENABLE);
    fesetround(FE_TONEAREST);
}

static void *check_other_thread(void *unused)
{
    glp_delete_graph(new_graph(1));
    check_thread();
    return unused;
}

static void jumps_out(int solver, double *forbidden)
{
    if (sigsetjmp(out, 1) == 0) {
        solve(solver, forbidden);
        CHECK(!"a signal");
    }
}

/* The signal comes as each solver stores its optimum. Unlike a timer's, it never comes in malloc. */
static void solvers(void)
{
    double *forbidden = mmap(NULL, 1, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0), before, after;
    pthread_t thread;
    make_problems();
    for (int engine = GLPX_ENGINE_AUTO; engine <= GLPX_ENGINE_FAST; engine++)
        for (int solver = 0; solver < SOLVERS; solver++) {
            glpx_set_engine(engine);
            CHECK(solve(solver, &before) == 0);
            signal(SIGSEGV, leave);
            jumps_out(solver, forbidden), jumps_out(solver, forbidden);
            signal(SIGSEGV, SIG_DFL);
            check_thread();
            CHECK(solve(solver, &after) == 0 && after == before);
        }
    CHECK(pthread_create(&thread, NULL, check_other_thread, NULL) == 0);
    CHECK(pthread_join(thread, NULL) == 0 && glp_free_env() == 0 && blocks_in_use() == 0);
}

/* One signal comes while a routine waits for its file, and one while it does not. */
static void reader(void)
{
    int ends[2];
    make_problems(), listen();
    CHECK(pipe(ends) == 0 && dup2(ends[0], 0) == 0);
    signal(SIGALRM, leave), signal(SIGSEGV, leave);
    if (sigsetjmp(out, 1) == 0) {
        setitimer(ITIMER_REAL, &(struct itimerval){.it_value.tv_usec = 200000}, NULL);
        glp_read_graph(new_graph(0), "/dev/fd/0");
        CHECK(!"a signal");
    }
    check_thread();
    if (sigsetjmp(out, 1) == 0) {
        glp_read_graph(G, mmap(NULL, 1, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0));
        CHECK(!"a signal");
    }
    signal(SIGSEGV, SIG_DFL);
    check_thread();
}

static int leave_hook(void *info, const char *text)
{
    (void)info, (void)text;
    siglongjmp(out, 1);
}

static void terminal_hook(void)
{
    make_problems();
    glp_term_hook(leave_hook, NULL);
    if (sigsetjmp(out, 1) == 0) {
        glp_write_graph(G, "/dev/null");
        CHECK(!"a message");
    }
    check_thread();
}

/* The classic search prints its first line after five seconds. */
static void clique_report(void)
{
    glp_graph *dense = new_graph(2000);
    uint64_t state = 1;
    make_problems();
    for (int i = 1; i <= dense->nv; i++)
        for (int j = 1; j < i; j++)
            if (draw(&state, 0, 9) < 6)
                glp_add_arc(dense, i, j);
    glpx_set_engine(GLPX_ENGINE_CLASSIC);
    glp_term_hook(leave_hook, NULL);
    if (sigsetjmp(out, 1) == 0) {
        glp_wclique_exact(dense, -1, NULL, -1);
        CHECK(!"a message");
    }
    check_thread();
}

static int finished;

static void ends_cancelled(void *(*work)(void *))
{
    pthread_t thread;
    void *result;
    CHECK(pthread_create(&thread, NULL, work, NULL) == 0 && pthread_join(thread, &result) == 0);
    CHECK(result == PTHREAD_CANCELED && finished);
}

/* Two hubs with many paths between them, for which a solver makes a hash table. */
static void solve_between_hubs(void)
{
    glp_graph *hubs = new_graph(2002);
    for (int i = 3; i <= hubs->nv; i++)
        add(hubs, 1, i, 0, 1 + i % 3, i % 17), add(hubs, i, 2, 0, 2, i % 13);
    node(hubs, 1)->rhs = 1000, node(hubs, 2)->rhs = -1000;
    CHECK(okalg(hubs, NULL) == 0);
}

static void *solve_with_cancellation_pending(void *unused)
{
    pthread_cancel(pthread_self());
    solve_between_hubs();
    for (int solver = 0; solver < SOLVERS; solver++)
        CHECK(solve(solver, NULL) == 0);
    CHECK(glp_open_tee("/dev/null") == 0 && glp_close_tee() == 0);
    finished = 1;
    pthread_testcancel();
    return unused;
}

static void pending_cancellation(void)
{
    make_problems();
    ends_cancelled(solve_with_cancellation_pending);
}

static int cancel_self(void *info, double seconds, double best)
{
    (void)info, (void)seconds, (void)best;
    pthread_cancel(pthread_self());
    return 0;
}

static double weight;

static void note_weight(void *unused)
{
    (void)unused;
    finished = weight == 2;
}

static void *solve_asynchronously(void *unused)
{
    glpx_options *options = glpx_create_options();
    glpx_set_progress(options, cancel_self, NULL);
    pthread_cleanup_push(note_weight, NULL);
    pthread_setcanceltype(PTHREAD_CANCEL_ASYNCHRONOUS, NULL);
    glpx_wclique(G, options, -1, &weight, -1);
    pthread_cleanup_pop(0);
    return unused;
}

static void asynchronous_cancellation(void)
{
    make_problems();
    ends_cancelled(solve_asynchronously);
}

int main(int argc, char **argv)
{
    static const struct named_check checks[] = {
        NAMED(solvers),       NAMED(reader),               NAMED(terminal_hook),
        NAMED(clique_report), NAMED(pending_cancellation), NAMED(asynchronous_cancellation),
    };
    return run_named(checks, COUNT(checks), argc > 1 ? argv[1] : "");
}
