/* Prints every size, offset and constant, to be compared between our header and GLPK's.
   It is C89, and takes the addresses of the less regular routines as the types that GLPK 5.0 gives them. */

#include <glpk-graph.h>
#include <stddef.h>
#include <stdio.h>

#define SHOW(value) printf("%s = %d\n", #value, (int)(value))
#define FIELD(type, field) (SHOW(offsetof(type, field)), SHOW(sizeof(((type *)0)->field)))

int (*netgen)(glp_graph *, int, int, int, const int[16]) = glp_netgen;
int (*write_lp)(glp_prob *, const glp_cpxcp *, const char *) = glp_write_lp;
void (*mem_usage)(int *, int *, size_t *, size_t *) = glp_mem_usage;
void (*term_hook)(int (*)(void *, const char *), void *) = glp_term_hook;
void (*vprint)(const char *, va_list) = glp_vprintf;
glp_errfunc (*error_at)(const char *, int) = glp_error_;

int main(void)
{
    SHOW(sizeof(glp_graph)), SHOW(sizeof(glp_vertex)), SHOW(sizeof(glp_arc)), SHOW(sizeof(glp_cpxcp));
    FIELD(glp_graph, pool), FIELD(glp_graph, name), FIELD(glp_graph, nv_max), FIELD(glp_graph, nv);
    FIELD(glp_graph, na), FIELD(glp_graph, v), FIELD(glp_graph, index), FIELD(glp_graph, v_size);
    FIELD(glp_graph, a_size);
    FIELD(glp_vertex, i), FIELD(glp_vertex, name), FIELD(glp_vertex, entry), FIELD(glp_vertex, data);
    FIELD(glp_vertex, temp), FIELD(glp_vertex, in), FIELD(glp_vertex, out);
    FIELD(glp_arc, tail), FIELD(glp_arc, head), FIELD(glp_arc, data), FIELD(glp_arc, temp);
    FIELD(glp_arc, t_prev), FIELD(glp_arc, t_next), FIELD(glp_arc, h_prev), FIELD(glp_arc, h_next);
    SHOW(GLP_MAJOR_VERSION), SHOW(GLP_MINOR_VERSION), SHOW(GLP_OFF), SHOW(GLP_ON);
    SHOW(GLP_MIN), SHOW(GLP_MAX), SHOW(GLP_FR), SHOW(GLP_LO), SHOW(GLP_UP), SHOW(GLP_DB), SHOW(GLP_FX);
    SHOW(GLP_ASN_MIN), SHOW(GLP_ASN_MAX), SHOW(GLP_ASN_MMP);
    SHOW(GLP_EFAIL), SHOW(GLP_ETMLIM), SHOW(GLP_ENOPFS), SHOW(GLP_ENODFS), SHOW(GLP_ESTOP);
    SHOW(GLP_EDATA), SHOW(GLP_ERANGE);
    return 0;
}
