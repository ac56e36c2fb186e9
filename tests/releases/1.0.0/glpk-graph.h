/* glpk-graph.h of release 1.0.0, without its comments. Never edit it. */
#ifndef GLPK_GRAPH_H
#define GLPK_GRAPH_H 
#include <glpk.h>
#ifdef __cplusplus
extern "C" {
#endif
typedef struct glpx_options glpx_options;
#define GLPX_ENGINE_AUTO 0
#define GLPX_ENGINE_CLASSIC 1
#define GLPX_ENGINE_FAST 2
struct glpx_options;
typedef int (*glpx_progress_func)(void *info, double seconds, double best);
int glpx_set_engine(int engine);
glpx_options *glpx_create_options(void);
void glpx_delete_options(glpx_options *options);
void glpx_set_time_limit(glpx_options *options, double seconds);
void glpx_set_progress(glpx_options *options, glpx_progress_func progress, void *info);
const char *glpx_last_error(void);
int glpx_write_dot(glp_graph *graph, int a_cap, int a_x, int v_cut, int v_set, const char *fname);
int glpx_mincost(glp_graph *graph,
                 const glpx_options *options,
                 int v_rhs,
                 int a_low,
                 int a_cap,
                 int a_cost,
                 double *sol,
                 int a_x,
                 int v_pi,
                 int v_cut);
int glpx_maxflow(glp_graph *graph,
                 const glpx_options *options,
                 int s,
                 int t,
                 int a_cap,
                 double *sol,
                 int a_x,
                 int v_cut);
int glpx_asnprob(glp_graph *graph,
                 const glpx_options *options,
                 int form,
                 int v_set,
                 int a_cost,
                 double *sol,
                 int a_x,
                 int v_pi);
int glpx_wclique(glp_graph *graph,
                 const glpx_options *options,
                 int v_wgt,
                 double *sol,
                 int v_set);
#ifdef __cplusplus
}
#endif
#endif
