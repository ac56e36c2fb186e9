/* A program that loads copies of GLPK (a.so, b.so), modules that are linked with them
   (module_a.so, module_b.so) and this library (ours.so), as Python would. The argument names
   the check. It runs with and without this library preloaded. */

#include "../check.h"
#include <dlfcn.h>

#define IN(library, routine) ((__typeof__(routine) *)symbol(library, #routine))

void begin(void), delete_objects(void);
void count_blocks(int *count);
glp_prob *new_problem(void);
int solve(void), end(void), end_openly(void), start_tee(const char *name);

static void *symbol(void *library, const char *name)
{
    void *address = dlsym(library, name);
    CHECK(address != NULL);
    return address;
}

static void *load(const char *path, int flags)
{
    void *library = dlopen(path, flags);
    CHECK(library != NULL);
    return library;
}

static int blocks_in(void *library)
{
    int count;
    IN(library, glp_mem_usage)(&count, NULL, NULL, NULL);
    return count;
}

static glp_graph *path_in(void *library)
{
    glp_graph *G = IN(library, glp_create_graph)(0, 0);
    IN(library, glp_add_vertices)(G, 2);
    IN(library, glp_add_arc)(G, 1, 2);
    return G;
}

static void work_by_handle(void *glpk, glp_graph *G, glp_prob *P)
{
    glp_iocp parameters;
    CHECK(IN(glpk, glp_read_graph)(G, "path") == 0 && IN(glpk, glp_cpp)(G, -1, -1, -1) == 3);
    CHECK(IN(glpk, glp_write_graph)(G, "copy") == 0);
    IN(glpk, glp_maxflow_lp)(P, G, GLP_ON, 1, 3, -1);
    IN(glpk, glp_init_iocp)(&parameters);
    parameters.presolve = GLP_ON;
    CHECK(IN(glpk, glp_intopt)(P, &parameters) == 0 && IN(glpk, glp_mip_obj_val)(P) == 1);
    IN(glpk, glp_del_vertices)(G, 1, (const int[]){0, 2});
}

/* No call is meant for us. Each copy keeps its own terminal and its own memory. */
static void handles(void)
{
    void *glpk[2];
    glp_graph *G[2];
    glp_prob *P[2];
    write_text("path", "p edge 3 2\ne 1 2\ne 2 3\n");
    for (int k = 0; k < 2; k++) {
        glpk[k] = load(k ? "./b.so" : "./a.so", k ? RTLD_LAZY : RTLD_NOW);
        G[k] = path_in(glpk[k]), P[k] = IN(glpk[k], glp_create_prob)();
    }
    IN(glpk[0], glp_term_hook)(hear, NULL), IN(glpk[1], glp_term_out)(GLP_OFF);
    for (int round = 0; round < 4; round++) {
        int k = round % 2, others = blocks_in(glpk[!k]);
        heard[0] = '\0';
        work_by_handle(glpk[k], G[k], P[k]);
        CHECK(blocks_in(glpk[!k]) == others && (strstr(heard, "OPTIMAL") == NULL) == k);
    }
    for (int k = 0; k < 2; k++)
        IN(glpk[k], glp_delete_prob)(P[k]);
    for (int k = 0; k < 2; k++) {
        IN(glpk[k], glp_delete_graph)(G[k]);
        CHECK(blocks_in(glpk[k]) == 0 && IN(glpk[k], glp_free_env)() == 0);
    }
    CHECK(dlclose(glpk[0]) == 0 && dlopen("./a.so", RTLD_NOW | RTLD_NOLOAD) == NULL);
}

/* Each module has the hooks, problems and graphs of its own copy. */
static void modules(void)
{
    void *a = load("./module_a.so", RTLD_LAZY), *b;
    IN(a, begin)();
    b = load("./module_b.so", RTLD_NOW);
    IN(b, begin)();
    for (int round = 0; round < 2; round++)
        CHECK(IN(a, solve)() > 0 && IN(b, solve)() > 0);
    /* Either module could have made this tail call, so it must not harm the other. It may then
       free nothing at all, so the module deletes its own objects first. */
    IN(a, delete_objects)();
    CHECK(IN(a, end)() == 0 && IN(b, solve)() > 0);
    CHECK(IN(b, end_openly)() == 0 && blocks_in(b) == 0);
    /* A problem that is deleted by a tail call goes back to the copy that made it. */
    IN(a, begin)(), IN(b, begin)(), IN(b, delete_objects)();
    CHECK(blocks_in(b) == 0);
    CHECK(IN(b, end)() <= 1 && IN(a, solve)() > 0);
    CHECK(IN(a, end_openly)() == 0 && blocks_in(a) == 0);
    CHECK(dlclose(a) == 0 && dlclose(b) == 0);
    /* The other module may now get the same addresses. */
    b = load("./module_b.so", RTLD_NOW);
    IN(b, begin)(), IN(b, solve)(), IN(b, end_openly)();
}

static void check_tail_calls(const char *path)
{
    void *module = load(path, RTLD_NOW);
    int count = -1;
    IN(module, begin)(), IN(module, new_problem)();
    CHECK(IN(module, start_tee)("tee") == 0);
    int blocks = IN(module, solve)();
    IN(module, count_blocks)(&count);
    CHECK(count == blocks && blocks_in(module) > 0);
    CHECK(IN(module, end)() == 0 && blocks_in(module) == 0);
}

/* The only module that refers to a routine gets its own GLPK by a tail call too. */
static void tail_calls(void) { check_tail_calls("./module_a.so"); }

/* So does a module that was linked only with a library that was linked with GLPK. */
static void indirect(void) { check_tail_calls("./module_indirect.so"); }

/* Either module could have asked for these problems, which earns a warning. */
static void unknown_maker(void)
{
    void *a = load("./module_a.so", RTLD_NOW), *b = load("./module_b.so", RTLD_NOW);
    CHECK(IN(a, new_problem)() && IN(b, new_problem)() && IN(a, new_problem)());
}

/* A global copy takes the calls of the module of another. */
static void global_copy(void)
{
    void *a = load("./a.so", RTLD_NOW | RTLD_GLOBAL), *b = load("./module_b.so", RTLD_NOW);
    IN(b, begin)(), IN(b, solve)();
    CHECK(blocks_in(a) > 0);
    IN(b, end_openly)();
}

/* We neither free nor silence a GLPK that is another module's, even if we lend from it. */
static void bystander(void)
{
    void *ours = load("./ours.so", RTLD_NOW), *module = load("./module_a.so", RTLD_NOW);
    void *direct = load("./b.so", RTLD_NOW);
    glp_prob *P = IN(direct, glp_create_prob)();
    IN(module, begin)();
    for (int with_problem = 0; with_problem < 2; with_problem++) {
        glp_graph *G = path_in(ours);
        if (with_problem) {
            glp_prob *lent = IN(ours, glp_create_prob)();
            IN(ours, glp_term_out)(GLP_OFF);
            IN(ours, glp_maxflow_lp)(lent, G, GLP_OFF, 1, 2, -1);
            CHECK(IN(ours, glp_write_lp)(lent, NULL, "lent.lp") == 0);
            IN(ours, glp_delete_prob)(lent);
        }
        CHECK(IN(ours, glp_free_env)() == 0 && IN(ours, glp_free_env)() == 1);
        CHECK(IN(module, solve)() > 0 && blocks_in(direct) > 0);
    }
    IN(module, end_openly)(), IN(direct, glp_delete_prob)(P);
}

/* Our routines take the problems and graphs of whichever copy made them. */
static void mixed(void)
{
    void *ours = load("./ours.so", RTLD_NOW), *idle = load("./a.so", RTLD_NOW);
    void *glpk = load("./b.so", RTLD_NOW);
    glp_prob *P = IN(glpk, glp_create_prob)();
    glp_graph *theirs = path_in(glpk);
    IN(ours, glp_term_hook)(hear, NULL);
    IN(ours, glp_maxflow_lp)(P, path_in(ours), GLP_OFF, 1, 2, -1);
    CHECK(IN(glpk, glp_simplex)(P, NULL) == 0 && IN(glpk, glp_get_obj_val)(P) == 1);
    CHECK(strstr(heard, "OPTIMAL"));
    CHECK(IN(ours, glp_add_vertices)(theirs, 500) == 3 && IN(ours, glp_weak_comp)(theirs, -1) == 501);
    IN(ours, glp_delete_graph)(theirs), IN(ours, glp_delete_prob)(P);
    CHECK(blocks_in(glpk) == 0 && IN(idle, glp_init_env)() == 0);
}

/* A GLPK that only we use is freed with us, and may be unloaded. */
static void adopted(void)
{
    void *ours = load("./ours.so", RTLD_NOW), *glpk = load("./a.so", RTLD_NOW);
    IN(ours, glp_term_hook)(hear, NULL);
    IN(ours, glp_create_prob)();
    CHECK(blocks_in(glpk) > 0 && blocks_in(ours) == blocks_in(glpk));
    CHECK(IN(ours, glp_free_env)() == 0 && IN(glpk, glp_free_env)() == 1);

    IN(ours, glp_term_hook)(hear, NULL);
    IN(ours, glp_delete_prob)(IN(ours, glp_create_prob)());
    CHECK(IN(glpk, glp_free_env)() == 0 && dlclose(glpk) == 0);
    CHECK(IN(ours, glp_write_lp)(IN(ours, glp_create_prob)(), NULL, "own.lp") == 0);
    CHECK(strstr(heard, "`own.lp'") && IN(ours, glp_free_env)() == 0);
}

int main(int argc, char **argv)
{
    static const struct named_check checks[] = {
        NAMED(handles),   NAMED(modules), NAMED(global_copy),
        NAMED(bystander), NAMED(mixed),   NAMED(adopted),
        NAMED(tail_calls), NAMED(indirect), NAMED(unknown_maker),
    };
    return run_named(checks, COUNT(checks), argc > 1 ? argv[1] : "");
}
