/* A program that takes all its routines from dlopen("libglpk.so"). It says if it got glp_simplex. */

#include "../check.h"
#include <dlfcn.h>

#define IN(routine) ((__typeof__(routine) *)dlsym(glpk, #routine))

int main(void)
{
    void *glpk = dlopen("libglpk.so", RTLD_NOW);
    CHECK(glpk != NULL && IN(glp_config)("GLPK_GRAPH") != NULL);
    glp_graph *G = IN(glp_create_graph)(0, 0);
    glp_prob *P = IN(glp_create_prob)();
    IN(glp_term_out)(GLP_OFF);
    IN(glp_add_vertices)(G, 2), IN(glp_add_arc)(G, 1, 2);
    IN(glp_maxflow_lp)(P, G, GLP_OFF, 1, 2, -1);
    if (IN(glp_simplex) != NULL)
        CHECK(IN(glp_simplex)(P, NULL) == 0 && IN(glp_get_obj_val)(P) == 1);
    puts(IN(glp_simplex) != NULL ? "simplex" : "no simplex");
    IN(glp_delete_prob)(P), IN(glp_free_env)();
    return dlclose(glpk);
}
