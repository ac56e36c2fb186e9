/* A GLPK, named by the argument, is loaded after our first calls. What we made before stays
   ours, and the settings pass on to it. A second argument names a GLPK 4.65 to load as well. */

#include "check.h"
#include <dlfcn.h>

int main(int argc, char **argv)
{
    glp_graph *G = new_graph(2);
    glp_prob *early = glp_create_prob(), *late;
    char *block = glp_alloc(1, 10);
    add(G, 1, 2, 0, 7, 0);
    listen();
    CHECK(glp_write_graph(G, "graph") == 0 && strstr(heard, "`graph'"));

    void *glpk = argc > 1 ? dlopen(argv[1], RTLD_NOW | RTLD_LOCAL) : NULL;
    CHECK(glpk != NULL);
    int (*simplex)(glp_prob *, const void *) = (int (*)(glp_prob *, const void *))dlsym(glpk, "glp_simplex");
    double (*objective)(glp_prob *) = (double (*)(glp_prob *))dlsym(glpk, "glp_get_obj_val");
    late = glp_create_prob();
    glp_maxflow_lp(late, G, GLP_OFF, 1, 2, ARC(cap));
    CHECK(simplex(late, NULL) == 0 && objective(late) == 7 && strstr(heard, "OPTIMAL"));
    CHECK(glp_write_graph(G, "graph") == 0 && strstr(heard, "to 'graph'"));

    glp_maxflow_lp(early, G, GLP_OFF, 1, 2, ARC(cap));
    CHECK(glp_write_lp(early, NULL, "early.lp") == 0 && glp_write_lp(late, NULL, "late.lp") == 0);
    char *early_text = strdup(text_of("early.lp"));
    CHECK(strcmp(early_text, text_of("late.lp")) == 0);
    free(early_text);
    if (argc > 2) {
        CHECK(!strstr(heard, "Warning") && dlopen(argv[2], RTLD_NOW | RTLD_LOCAL));
        glp_delete_prob(glp_create_prob());
        CHECK(strstr(heard, "with GLPK 5.0; they must not go to GLPK 4.65"));
    }
    glp_erase_prob(early), glp_delete_prob(early), glp_delete_prob(late);
    glp_free(glp_realloc(block, 2, 10));
    glp_delete_graph(G);
    CHECK(blocks_in_use() == 0);
    return glp_free_env();
}
