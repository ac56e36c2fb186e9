/* Signals, memory and floating-point modes. The argument names the check. */

#include "../check.h"
#include <fenv.h>
#include <glpk-graph.h>
#include <signal.h>
#include <sys/time.h>
#include <sys/wait.h>
#include <unistd.h>

static void ignore(int number) { (void)number; }

/* Every system call that waits is interrupted from now on. */
static void start_ticking(void)
{
    CHECK(sigaction(SIGALRM, &(struct sigaction){.sa_handler = ignore}, NULL) == 0);
    CHECK(setitimer(ITIMER_REAL, &(struct itimerval){{0, 300}, {0, 300}}, NULL) == 0);
}

static void copy_slowly(FILE *from, FILE *to)
{
    char bytes[20000];
    for (size_t count; usleep(2000), (count = fread(bytes, 1, sizeof bytes, from)) > 0; fflush(to))
        fwrite(bytes, 1, count, to);
    _exit(0);
}

static const int GRID[1 + 5] = {0, 1, 20, 10, 1, 100};

static void print_networks(glp_graph *G)
{
    printf("c the program's own text comes first\n");
    CHECK(glp_write_maxflow(G, 1, 2, ARC(cap), "/dev/stdout") == 0);
    CHECK(glp_rmfgen(NULL, NULL, NULL, -1, GRID) == 0);
    CHECK(!ferror(stdout) && fflush(stdout) == 0);
}

static void interrupted_output(void)
{
    glp_graph *G = new_graph(0);
    int ends[2];
    CHECK(glp_rmfgen(G, NULL, NULL, ARC(cap), GRID) == 0 && freopen("calm", "w", stdout));
    print_networks(G);
    CHECK(pipe(ends) == 0);
    if (fork() == 0)
        close(ends[1]), copy_slowly(fdopen(ends[0], "r"), fopen("interrupted", "w"));
    dup2(ends[1], 1), close(ends[1]);
    start_ticking();
    print_networks(G);
    signal(SIGALRM, SIG_IGN), fclose(stdout), wait(NULL);
    CHECK(system("test -s calm && cmp calm interrupted >&2") == 0);
}

static void interrupted_input(void)
{
    glp_graph *G = new_graph(0), *copy = new_graph(0);
    int ends[2];
    listen();
    CHECK(glp_rmfgen(G, NULL, NULL, -1, GRID) == 0 && glp_write_graph(G, "grid") == 0);
    CHECK(pipe(ends) == 0);
    if (fork() == 0)
        copy_slowly(fopen("grid", "r"), fdopen(ends[1], "w"));
    dup2(ends[0], 0), close(ends[1]);
    start_ticking();
    CHECK(glp_read_graph(copy, "/dev/stdin") == 0 && copy->na == G->na && !ferror(stdin));
}

static void odd_streams(void)
{
    glp_graph *G = new_graph(2);
    char *text;
    size_t length;
    CHECK(freopen("/dev/full", "w", stdout));
    glp_printf("lost\n");
    CHECK(ferror(stdout));
    listen();
    CHECK(glp_write_graph(G, "/dev/stdout") == 1 && strstr(heard, "No space left"));
    stdout = open_memstream(&text, &length);
    CHECK(glp_write_graph(G, "/dev/stdout") == 0 && strcmp(text, "2 0\n") == 0);
}

/* In KB. Unlike getrusage, this does not count the process that started this one. */
static long peak_memory(void)
{
    FILE *status = fopen("/proc/self/status", "r");
    char line[256];
    long peak = 0;
    CHECK(status != NULL);
    while (fgets(line, sizeof line, status) && sscanf(line, "VmHWM: %ld", &peak) != 1)
        continue;
    CHECK(fclose(status) == 0 && peak > 0);
    return peak;
}

static void blocks(void)
{
    char *block = glp_alloc(1, 4096), *sparse;
    int moves = 0;
    for (int pages = 2; pages <= 2048; pages++) {
        uintptr_t old = (uintptr_t)block;
        block = glp_realloc(block, pages, 4096);
        block[pages * 4096 - 1] = (char)pages;
        moves += (uintptr_t)block != old;
    }
    CHECK(block[7 * 4096 - 1] == 7 && moves < 1024 && blocks_in_use() == 1);

    /* Only where the kernel gives huge pages unasked does `malloc` cost as much. */
    long before = peak_memory(), with_malloc;
    sparse = malloc(128 << 20);
    for (int k = 0; k < 128; k++)
        ((volatile char *)sparse)[k << 20] = 1;
    with_malloc = peak_memory() - before;
    sparse = glp_alloc(128, 1 << 20);
    for (int k = 0; k < 128; k++)
        sparse[k << 20] = 1;
    CHECK(peak_memory() - before < 2 * with_malloc + 8192);
}

static void generators(void)
{
    static const int netgen[1 + 15] = {0, 1, 1, 50000, 9, 9, 20000000, 1, 99, 900, 0, 0, 0, 100, 1, 50};
    static const int gridgen[1 + 14] = {0, 1, 7, 10000, 100, 5, 5, 1000, 300, 1, 1, 50, 1, 5, 60};
    static const int rmfgen[1 + 5] = {0, 1, 300, 100, 1, 100};
    const char *message = "glp_alloc: memory allocation limit exceeded\nError detected in file src/";
    glp_graph *G = new_graph(0);
    glp_mem_limit(10);
    CHECK_FATAL(glp_netgen(G, -1, -1, -1, netgen), message);
    CHECK_FATAL(glp_gridgen(G, -1, -1, -1, gridgen), message);
    CHECK_FATAL(glp_rmfgen(G, NULL, NULL, -1, rmfgen), message);
    /* A graph that takes most of the limit can be made, and made again in its own place. */
    for (int round = 0; round < 2; round++)
        CHECK(glp_rmfgen(G, NULL, NULL, -1, (const int[]){0, 1, 20, 35, 1, 100}) == 0);
    CHECK(peak_memory() < 40 << 10);
}

static int expected_traps;

static int check_modes(void *calls, const char *text)
{
    (void)text;
    CHECK(fegetexcept() == expected_traps && fegetround() == FE_UPWARD);
    return ++*(int *)calls;
}

static void solve_all(glp_graph *G, double results[6])
{
    static const int gridgen[1 + 14] = {0, 1, 7, 100, 10, 5, 5, 7, 300, 2, 3, 0, 2, 9, 0};
    glp_graph *other = new_graph(0);
    CHECK(glpx_maxflow(G, NULL, 1, 3, ARC(cap), &results[0], -1, -1) == 0);
    CHECK(glpx_mincost(G, NULL, NODE(rhs), -1, ARC(cap), ARC(cost), &results[1], -1, -1, -1) == 0);
    CHECK(glpx_wclique(G, NULL, NODE(rhs), &results[2], -1) == 0);
    CHECK(okalg(G, NULL) == GLP_EDATA && glp_wclique_exact(G, NODE(pi), NULL, -1) == GLP_EDATA);
    results[3] = glp_cpp(G, NODE(pi), -1, -1);
    CHECK(glp_write_mincost(G, NODE(rhs), ARC(low), ARC(cap), ARC(cost), "real") == 0);
    CHECK(glp_read_mincost(other, -1, -1, -1, ARC(cost), "real") == 0);
    results[4] = arc(other->v[1]->out)->cost;
    CHECK(glp_gridgen(other, NODE(rhs), ARC(cap), ARC(cost), gridgen) == 0);
    results[5] = arc(other->v[1]->out)->cost;
    glp_mincost_lp(glp_create_prob(), G, GLP_OFF, -1, ARC(rc), ARC(cap), -1);
    glpx_set_time_limit(glpx_create_options(), DBL_MAX);
}

static void floating_point(void)
{
    glp_graph *G = new_graph(3);
    double plain[6], trapped[6];
    int calls = 0;
    add(G, 1, 2, 0, DBL_MAX, 0.1)->rc = NAN, add(G, 2, 3, 0, 2.7, 1e300);
    node(G, 3)->rhs = -(node(G, 1)->rhs = 0.3);
    node(G, 1)->pi = 1, node(G, 2)->pi = 1e-20;
    listen();
    solve_all(G, plain);

    glp_term_hook(check_modes, &calls);
    fesetround(FE_UPWARD), feclearexcept(FE_ALL_EXCEPT), feenableexcept(FE_ALL_EXCEPT);
    /* Not every CPU can trap. */
    expected_traps = fegetexcept();
    solve_all(G, trapped);
    CHECK(calls > 0 && check_modes(&calls, "") && fetestexcept(FE_ALL_EXCEPT) == 0);
    CHECK_FATAL(glp_cpp(G, NODE(rhs), -1, -1), "glp_cpp: t[3] = -0.");
    CHECK(check_modes(&calls, "") && memcmp(plain, trapped, sizeof plain) == 0);
}

int main(int argc, char **argv)
{
    static const struct named_check checks[] = {
        NAMED(interrupted_output), NAMED(interrupted_input), NAMED(odd_streams),
        NAMED(blocks),             NAMED(generators),        NAMED(floating_point),
    };
    return run_named(checks, COUNT(checks), argc > 1 ? argv[1] : "");
}
