/* Coroutine libraries make their own first frame, whose return address is a mere marker. A
   routine that walked the stack would crash on it. x86-64 only. */

#include "../check.h"
#include <ucontext.h>

static ucontext_t home, coroutine;
static int blocks;

static void work(void)
{
    glp_graph *G = new_graph(2);
    listen();
    CHECK(glp_write_graph(G, "graph") == 0 && strstr(heard, "graph"));
    blocks = blocks_in_use();
    glp_free_env();
    swapcontext(&coroutine, &home);
}

int main(void)
{
    static char stack[1 << 20];
    getcontext(&coroutine);
    coroutine.uc_stack.ss_sp = stack, coroutine.uc_stack.ss_size = sizeof stack;
    makecontext(&coroutine, work, 0);
    *(uint64_t *)coroutine.uc_mcontext.gregs[REG_RSP] = 0xdeaddeaddeaddead;
    swapcontext(&home, &coroutine);
    CHECK(blocks > 0);
    return 0;
}
