/* The terminal, fatal errors and memory accounts. The same holds standalone and hosted. */

#include "check.h"
#include <time.h>

static int let_pass(void *count, const char *text)
{
    ++*(int *)count;
    return strcmp(text, "kept\n") == 0;
}

static void terminal(void)
{
    int calls = 0;
    listen();
    glp_printf("%s %d %.1f\n", "a", 1, 2.5), glp_puts("100%");
    CHECK(strcmp(heard, "a 1 2.5\n100%") == 0 && writes_heard == 2);
    listen();
    glp_printf("%9999d", 7);
    CHECK(strlen(heard) == 9999 && heard[9998] == '7');

    glp_term_hook(let_pass, &calls);
    CHECK(glp_open_tee("none/tee") == 2 && glp_open_tee("tee") == 0 && glp_open_tee("other") == 1);
    glp_puts("kept\n"), glp_puts("shown\n");
    CHECK(glp_term_out(GLP_OFF) == GLP_ON);
    glp_puts("off\n");
    CHECK(calls == 2 && strcmp(text_of("tee"), "shown\n") == 0);
    CHECK(glp_close_tee() == 0 && glp_close_tee() == 1);

    CHECK(!glp_at_error());
    CHECK_FATAL(glp_term_out(2), "glp_term_out: flag = 2; invalid ");
    CHECK(glp_at_error() && glp_term_out(GLP_ON) == GLP_ON && writes_heard == 2);
    CHECK_FATAL(glp_error_("mine.c", 12)("bad %d\n", 5), "bad 5\nError detected in file mine.c at line 12\n");
    CHECK_FATAL(glp_assert(1 > 2), "Assertion failed: 1 > 2\n");
    CHECK(glp_free_env() == 0 && glp_free_env() == 1 && !glp_at_error());
}

static size_t bytes_in_use(void)
{
    size_t total;
    glp_mem_usage(NULL, NULL, &total, NULL);
    return total;
}

static void blocks(void)
{
    int peak_count;
    size_t peak;
    char *block = glp_alloc(10, 10);
    CHECK((uintptr_t)block % 16 == 0 && blocks_in_use() == 1 && bytes_in_use() == 132);
    strcpy(block, "content");
    block = glp_realloc(block, 1000, 1);
    CHECK(strcmp(block, "content") == 0 && blocks_in_use() == 1 && bytes_in_use() == 1032);
    glp_free(block);
    glp_mem_usage(NULL, &peak_count, NULL, &peak);
    CHECK(blocks_in_use() == 0 && bytes_in_use() == 0 && peak_count == 1 && peak == 1032);

    CHECK_FATAL(glp_alloc(0, 0), "glp_alloc: n = 0; invalid parameter\n");
    CHECK_FATAL(glp_alloc(1, -1), "glp_alloc: size = -1; invalid parameter\n");
    CHECK_FATAL(glp_free(NULL), "glp_free: ptr = (nil); invalid pointer\n");
    CHECK_FATAL(glp_realloc(NULL, 0, 0), "glp_realloc: ptr = (nil); invalid pointer\n");
    CHECK_FATAL(glp_mem_limit(0), "glp_mem_limit: limit = 0; invalid parameter\n");
    glp_mem_limit(1);
    glp_alloc(1, (1 << 20) - 32);
    CHECK_FATAL(glp_alloc(1, 1), "glp_alloc: memory allocation limit exceeded\n");
    CHECK(glp_free_env() == 0);
}

static void graphs_count(void)
{
    glp_graph *G = new_graph(2);
    int arcs = 0;
    glp_mem_limit(1);
    CHECK_FATAL(glp_add_vertices(G, 100000), "glp_alloc: memory allocation limit exceeded\n");
    CHECK_FATAL(for (;;) glp_add_arc(G, 1, 2), "glp_alloc: memory allocation limit exceeded\n");
    EACH_ARC(G, a) arcs++;
    CHECK(G->nv == 2 && G->na == arcs && arcs > 9000 && bytes_in_use() <= 1 << 20);
    CHECK_FATAL(glp_alloc(1, 50000), "glp_alloc: memory allocation limit exceeded\n");

    write_text("large", "p edge 100000 0\n");
    CHECK(glp_read_ccdata(G, -1, "large") == 1 && strstr(heard, "large:1: error: no memory available"));
    glp_delete_graph(G);
    CHECK(blocks_in_use() == 0 && bytes_in_use() == 0);

    new_graph(100), glp_create_prob();
    CHECK(blocks_in_use() > 0 && glp_free_env() == 0 && blocks_in_use() == 0);
}

int main(void)
{
    CHECK(glp_free_env() == 1 && strcmp(glp_version(), "5.0") == 0);
    CHECK(glp_init_env() == 0 && glp_init_env() == 1);
    CHECK(glp_config("GLPK_GRAPH") != NULL && glp_config("TLS") != NULL && glp_config("none") == NULL);
    CHECK(fabs(glp_time() / 1000 - (double)time(NULL)) < 60 && glp_difftime(3500, 1000) == 2.5);
    terminal();
    blocks();
    graphs_count();
    return glp_free_env();
}
