/* Solves a DIMACS file of any of the four kinds, and prints the result and the time.
   Ctrl-C stops it cleanly. mincost.c is the shorter one to start from.

       cc solve.c $(pkg-config --cflags --libs glpk-graph) -o solve
       ./solve network.min [SECONDS]                                         */

#include <glpk-graph.h>
#include <math.h>
#include <signal.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The library finds each field by its offset in these blocks. */
typedef struct { double value; int side, marked; } node_data;
typedef struct { double low, cap, cost, flow; int chosen; } arc_data;
#define NODE(field) ((int)offsetof(node_data, field))
#define ARC(field) ((int)offsetof(arc_data, field))

typedef enum { MINCOST, MAXFLOW, ASSIGNMENT, CLIQUE } problem_kind;
typedef struct { problem_kind kind; glp_graph *graph; int source, sink; } problem;

static int read_as(problem *p, const char *file)
{
    switch (p->kind) {
    case MINCOST:
        return glp_read_mincost(p->graph, NODE(value), ARC(low), ARC(cap), ARC(cost), file);
    case MAXFLOW:
        return glp_read_maxflow(p->graph, &p->source, &p->sink, ARC(cap), file);
    case ASSIGNMENT:
        return glp_read_asnprob(p->graph, NODE(side), ARC(cost), file);
    default:
        return glp_read_ccdata(p->graph, NODE(value), file);
    }
}

static int solve(problem *p, const glpx_options *options, double *best)
{
    switch (p->kind) {
    case MINCOST:
        return glpx_mincost(p->graph, options, NODE(value), ARC(low), ARC(cap), ARC(cost), best,
                            ARC(flow), -1, NODE(marked));
    case MAXFLOW:
        return glpx_maxflow(p->graph, options, p->source, p->sink, ARC(cap), best, ARC(flow),
                            NODE(marked));
    case ASSIGNMENT:
        return glpx_asnprob(p->graph, options, GLP_ASN_MIN, NODE(side), ARC(cost), best,
                            ARC(chosen), -1);
    default:
        return glpx_wclique(p->graph, options, NODE(value), best, NODE(marked));
    }
}

static char messages[8192];

static int keep_message(void *info, const char *text)
{
    (void)info;
    strncat(messages, text, sizeof messages - strlen(messages) - 1);
    return 1;
}

/* Tries each reader, and shows the messages of the one that knows the problem line. */
static int read_any(problem *p, const char *file)
{
    int failed;

    glp_term_hook(keep_message, NULL);
    for (p->kind = MINCOST;; p->kind++) {
        messages[0] = '\0';
        failed = read_as(p, file);
        if (!failed || p->kind == CLIQUE || !strstr(messages, "wrong problem designator"))
            break;
    }
    glp_term_hook(NULL, NULL);
    fputs(messages, failed ? stderr : stdout);
    return failed;
}

static volatile sig_atomic_t interrupted;

static void interrupt(int signal_number)
{
    (void)signal_number;
    interrupted = 1;
}

static int should_stop(void *info, double seconds, double best)
{
    (void)info, (void)seconds, (void)best;
    return interrupted;
}

static void print_result(const problem *p, int code, double best)
{
    static const char *const what[] = {"Minimum cost", "Maximum flow", "Minimum cost",
                                       "Clique weight"};
    int has_clique = p->kind == CLIQUE && (code == 0 || code == GLP_ETMLIM || code == GLP_ESTOP);

    if (code != 0)
        printf("Not solved: %s\n", glpx_last_error());
    if (code == 0 || has_clique)
        printf("%s: %.*g\n", code == 0 ? what[p->kind] : "Best clique so far",
               best >= 1e15 || best <= -1e15 ? 17 : 15, best);
    if (has_clique) {
        printf("Vertices:");
        for (int i = 1; i <= p->graph->nv; i++)
            if (((node_data *)p->graph->v[i]->data)->marked)
                printf(" %d", i);
        printf("\n");
    }
}

int main(int argc, char **argv)
{
    problem p = {MINCOST, NULL, 0, 0};
    double limit = HUGE_VAL, best = 0, start;
    char *rest = "";
    glpx_options *options;
    int code;

    if (argc == 3)
        limit = strtod(argv[2], &rest);
    if (argc < 2 || argc > 3 || *rest != '\0' || !(limit > 0) || !strcmp(argv[1], "--help")) {
        fprintf(stderr, "usage: %s DIMACS-FILE [TIME-LIMIT-IN-SECONDS]\n", argv[0]);
        return 2;
    }
    p.graph = glp_create_graph(sizeof(node_data), sizeof(arc_data));
    if (read_any(&p, argv[1]) != 0) {
        glp_delete_graph(p.graph);
        return 2;
    }
    signal(SIGINT, interrupt);
    fflush(stdout);

    options = glpx_create_options();
    glpx_set_time_limit(options, limit);
    glpx_set_progress(options, should_stop, NULL);
    start = glp_time();
    code = solve(&p, options, &best);
    print_result(&p, code, best);
    printf("Time: %.3f s\n", glp_difftime(glp_time(), start));

    glpx_delete_options(options);
    glp_delete_graph(p.graph);
    return code != 0;
}
