// Leaves the error hook a thousand times in each way, and the terminal hook by exceptions.
// A leak shows under valgrind.

#include "check.h"

struct escaped {};
static jmp_buf target;

static void by_jump(void *) { longjmp(target, 1); }
static void by_freeing_and_jump(void *) { glp_free_env(), longjmp(target, 1); }
static void by_exception(void *) { throw escaped(); }

// Fatal errors from before, during and after the gathering of data, and from C's variadics.
static void go_wrong(glp_graph *G, int round)
{
    switch (round % 6) {
    case 0: glp_add_arc(G, 1, 99); break;
    case 1: glp_cpp(G, -1, -1, -1); break;
    case 2: glp_read_ccdata(G, 99, "never opened"); break;
    case 3: glp_error("%s\n", "the program's own"); break;
    case 4: glp_alloc(0, 1); break;
    default: glp_mincost_lp(NULL, G, GLP_ON, -1, -1, -1, -1);
    }
    CHECK(!"a fatal error");
}

static void escape_once(glp_graph *G, int round)
{
    try {
        if (setjmp(target) == 0)
            go_wrong(G, round);
    } catch (const escaped &) {
    }
}

static int throw_in_time(void *writes_left, const char *)
{
    if (--*static_cast<int *>(writes_left) < 0)
        throw escaped();
    return 1;
}

static void print(glp_graph *G, int routine)
{
    static const int parm[1 + 5] = {0, 1, 2, 2, 1, 9};
    switch (routine) {
    case 0: glp_read_ccdata(G, -1, "warns"); break;
    case 1: glp_read_ccdata(G, -1, "missing"); break;
    case 2: glp_write_graph(G, "written.gz"); break;
    case 3: glp_rmfgen(NULL, NULL, NULL, -1, parm); break;
    default: glp_printf("%5000d", 1);
    }
}

// Throws at each of a routine's terminal writes in turn.
static void throw_from_the_terminal()
{
    glp_graph *G = new_graph(0);
    write_text("warns", "p edge 2 1\n\ne 1 2\n");
    for (int routine = 0; routine < 5; routine++)
        for (int allowed = 0;; allowed++)
            try {
                int writes_left = allowed;
                glp_term_hook(throw_in_time, &writes_left);
                print(G, routine);
                CHECK(allowed > 0 && writes_left == 0);
                break;
            } catch (const escaped &) {
            }
    glp_delete_graph(G);
}

int main()
{
    throw_from_the_terminal();
    void (*const hooks[])(void *) = {by_jump, by_freeing_and_jump, by_exception};
    for (auto hook : hooks)
        for (int round = 0; round < 1000; round++) {
            glp_graph *G = new_graph(2);
            add(G, 1, 2, 0, 7, 0), add(G, 2, 1, 0, 1, 0);
            listen();
            glp_error_hook(hook, NULL);
            escape_once(G, round);
            CHECK(writes_heard == 2);
            if (hook != by_freeing_and_jump) {
                double sol;
                CHECK(glp_maxflow_ffalg(G, 1, 2, ARC(cap), &sol, -1, -1) == 0 && sol == 7);
                glp_delete_graph(G);
            }
            CHECK(blocks_in_use() == 0);
        }
    return glp_free_env();
}
