/* glpk.h of release 1.0.0, without its comments. Never edit it. */
#ifndef GLPK_H
#define GLPK_H 
#include <stdarg.h>
#include <stddef.h>
#ifdef __cplusplus
extern "C" {
#endif
#define GLP_MAJOR_VERSION 5
#define GLP_MINOR_VERSION 0
typedef struct glp_prob glp_prob;
typedef struct glp_cpxcp glp_cpxcp;
typedef struct glp_graph glp_graph;
typedef struct glp_vertex glp_vertex;
typedef struct glp_arc glp_arc;
#define GLP_OFF 0
#define GLP_ON 1
#define GLP_MIN 1
#define GLP_MAX 2
#define GLP_FR 1
#define GLP_LO 2
#define GLP_UP 3
#define GLP_DB 4
#define GLP_FX 5
#define GLP_ASN_MIN 1
#define GLP_ASN_MAX 2
#define GLP_ASN_MMP 3
#define GLP_EFAIL 5
#define GLP_ETMLIM 9
#define GLP_ENOPFS 10
#define GLP_ENODFS 11
#define GLP_ESTOP 13
#define GLP_EDATA 18
#define GLP_ERANGE 19
struct glp_prob;
struct glp_arc {
    glp_vertex *tail;
    glp_vertex *head;
    void *data;
    void *temp;
    glp_arc *t_prev;
    glp_arc *t_next;
    glp_arc *h_prev;
    glp_arc *h_next;
};
struct glp_vertex {
    int i;
    char *name;
    void *entry;
    void *data;
    void *temp;
    glp_arc *in;
    glp_arc *out;
};
struct glp_graph {
    void *pool;
    char *name;
    int nv_max;
    int nv;
    int na;
    glp_vertex **v;
    void *index;
    int v_size;
    int a_size;
};
typedef void (*glp_errfunc)(const char *format, ...);
struct glp_cpxcp {
    double reserved[20];
};
int glp_weak_comp(glp_graph *graph, int v_num);
int glp_strong_comp(glp_graph *graph, int v_num);
int glp_top_sort(glp_graph *graph, int v_num);
double glp_cpp(glp_graph *graph, int v_t, int v_es, int v_ls);
int glp_check_asnprob(glp_graph *graph, int v_set);
int glp_asnprob_okalg(int form,
                      glp_graph *graph,
                      int v_set,
                      int a_cost,
                      double *sol,
                      int a_x);
int glp_asnprob_hall(glp_graph *graph, int v_set, int a_x);
int glp_wclique_exact(glp_graph *graph, int v_wgt, double *sol, int v_set);
int glp_init_env(void);
int glp_free_env(void);
const char *glp_version(void);
const char *glp_config(const char *option);
void glp_puts(const char *text);
int glp_term_out(int flag);
void glp_term_hook(int (*hook)(void *info, const char *text), void *info);
int glp_open_tee(const char *fname);
int glp_close_tee(void);
glp_errfunc glp_error_(const char *file, int line);
void glp_assert_(const char *expression, const char *file, int line);
int glp_at_error(void);
void glp_error_hook(void (*hook)(void *info), void *info);
double glp_time(void);
double glp_difftime(double t1, double t0);
int glp_read_graph(glp_graph *graph, const char *fname);
int glp_write_graph(glp_graph *graph, const char *fname);
int glp_read_ccdata(glp_graph *graph, int v_wgt, const char *fname);
int glp_write_ccdata(glp_graph *graph, int v_wgt, const char *fname);
int glp_read_mincost(glp_graph *graph,
                     int v_rhs,
                     int a_low,
                     int a_cap,
                     int a_cost,
                     const char *fname);
int glp_write_mincost(glp_graph *graph,
                      int v_rhs,
                      int a_low,
                      int a_cap,
                      int a_cost,
                      const char *fname);
int glp_read_maxflow(glp_graph *graph, int *s, int *t, int a_cap, const char *fname);
int glp_write_maxflow(glp_graph *graph, int s, int t, int a_cap, const char *fname);
int glp_read_asnprob(glp_graph *graph, int v_set, int a_cost, const char *fname);
int glp_write_asnprob(glp_graph *graph, int v_set, int a_cost, const char *fname);
int glp_mincost_okalg(glp_graph *graph,
                      int v_rhs,
                      int a_low,
                      int a_cap,
                      int a_cost,
                      double *sol,
                      int a_x,
                      int v_pi);
int glp_mincost_relax4(glp_graph *graph,
                       int v_rhs,
                       int a_low,
                       int a_cap,
                       int a_cost,
                       int crash,
                       double *sol,
                       int a_x,
                       int a_rc);
int glp_maxflow_ffalg(glp_graph *graph,
                      int s,
                      int t,
                      int a_cap,
                      double *sol,
                      int a_x,
                      int v_cut);
int glp_netgen(glp_graph *graph, int v_rhs, int a_cap, int a_cost, const int *parm);
void glp_netgen_prob(int nprob, int *parm);
int glp_gridgen(glp_graph *graph, int v_rhs, int a_cap, int a_cost, const int *parm);
int glp_rmfgen(glp_graph *graph, int *s, int *t, int a_cap, const int *parm);
glp_graph *glp_create_graph(int v_size, int a_size);
void glp_set_graph_name(glp_graph *graph, const char *name);
int glp_add_vertices(glp_graph *graph, int nadd);
void glp_set_vertex_name(glp_graph *graph, int i, const char *name);
glp_arc *glp_add_arc(glp_graph *graph, int i, int j);
void glp_del_vertices(glp_graph *graph, int ndel, const int *num);
void glp_del_arc(glp_graph *graph, glp_arc *arc);
void glp_erase_graph(glp_graph *graph, int v_size, int a_size);
void glp_delete_graph(glp_graph *graph);
void glp_create_v_index(glp_graph *graph);
int glp_find_vertex(glp_graph *graph, const char *name);
void glp_delete_v_index(glp_graph *graph);
glp_prob *glp_create_prob(void);
void glp_erase_prob(glp_prob *problem);
void glp_delete_prob(glp_prob *problem);
int glp_write_lp(glp_prob *problem, const glp_cpxcp *parm, const char *fname);
void glp_mincost_lp(glp_prob *problem,
                    glp_graph *graph,
                    int names,
                    int v_rhs,
                    int a_low,
                    int a_cap,
                    int a_cost);
void glp_maxflow_lp(glp_prob *problem,
                    glp_graph *graph,
                    int names,
                    int s,
                    int t,
                    int a_cap);
int glp_asnprob_lp(glp_prob *problem,
                   int form,
                   glp_graph *graph,
                   int names,
                   int v_set,
                   int a_cost);
void *glp_alloc(int n, int size);
void *glp_realloc(void *block, int n, int size);
void glp_free(void *block);
void glp_mem_limit(int limit);
void glp_mem_usage(int *count, int *cpeak, size_t *total, size_t *tpeak);
void glp_printf(const char *format, ...);
void glp_vprintf(const char *format, va_list arguments);
#define GLP_ERRFUNC_DEFINED 
#define glp_error glp_error_(__FILE__, __LINE__)
#define glp_assert(expression) \
    ((expression) ? (void)0 : glp_assert_(#expression, __FILE__, __LINE__))
#define glp_malloc(size) glp_alloc(1, size)
#define glp_calloc(n,size) glp_alloc(n, size)
#define _glp_graph glp_graph
#define _glp_vertex glp_vertex
#define _glp_arc glp_arc
typedef glp_errfunc _glp_error;
typedef struct { int lo, hi; } glp_long;
#ifdef __cplusplus
}
#endif
#endif
