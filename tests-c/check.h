/* What the C tests share. Each test is a program that exits with 0 if all its checks hold. */

#ifndef CHECK_H
#define CHECK_H

#ifndef _GNU_SOURCE
#define _GNU_SOURCE
#endif
#include <float.h>
#include <glpk.h>
#include <limits.h>
#include <math.h>
#include <setjmp.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define CHECK(claim) ((claim) ? (void)0 : fail(__FILE__, __LINE__, #claim))
#define COUNT(array) ((int)(sizeof(array) / sizeof *(array)))

typedef struct { double rhs, pi; int set, mark; } node_data;
typedef struct { double low, cap, cost, x, rc; int chosen; } arc_data;
#define NODE(field) ((int)offsetof(node_data, field))
#define ARC(field) ((int)offsetof(arc_data, field))
#define EACH_ARC(G, a)                     \
    for (int i_ = 1; i_ <= (G)->nv; i_++) \
        for (glp_arc *a = (G)->v[i_]->out; a != NULL; a = a->t_next)

/* Terminal output since the last `listen`. */
static char heard[1 << 16];
static int writes_heard;

static inline void fail(const char *file, int line, const char *claim)
{
    fprintf(stderr, "%s:%d: failed: %s\nterminal: %s\n", file, line, claim, heard);
    exit(1);
}

static inline int hear(void *info, const char *text)
{
    (void)info;
    strncat(heard, text, sizeof heard - strlen(heard) - 1);
    writes_heard++;
    return 1;
}

static inline void listen(void)
{
    heard[0] = '\0';
    writes_heard = 0;
    glp_term_hook(hear, NULL);
}

static inline int starts_with(const char *text, const char *start)
{
    return strncmp(text, start, strlen(start)) == 0;
}

static inline void jump(void *target) { longjmp(*(jmp_buf *)target, 1); }

/* The statement must raise a fatal error with this message, or start of one. */
#define CHECK_FATAL(statement, message)                  \
    do {                                                 \
        jmp_buf target_;                                 \
        listen();                                        \
        glp_error_hook(jump, &target_);                  \
        if (setjmp(target_) == 0) {                      \
            statement;                                   \
            CHECK(!"a fatal error");                     \
        }                                                \
        glp_error_hook(NULL, NULL);                      \
        CHECK(starts_with(heard, message));              \
        CHECK(strstr(heard, "\nError detected in file ")); \
    } while (0)

static inline node_data *node(glp_graph *G, int i) { return (node_data *)G->v[i]->data; }
static inline arc_data *arc(glp_arc *a) { return (arc_data *)a->data; }

static inline glp_graph *new_graph(int vertices)
{
    glp_graph *G = glp_create_graph(sizeof(node_data), sizeof(arc_data));
    if (vertices > 0)
        glp_add_vertices(G, vertices);
    return G;
}

static inline arc_data *add(glp_graph *G, int tail, int head, double low, double cap, double cost)
{
    arc_data *data = arc(glp_add_arc(G, tail, head));
    data->low = low, data->cap = cap, data->cost = cost;
    return data;
}

static inline int okalg(glp_graph *G, double *sol)
{
    return glp_mincost_okalg(G, NODE(rhs), ARC(low), ARC(cap), ARC(cost), sol, ARC(x), NODE(pi));
}

static inline int relax4(glp_graph *G, int crash, double *sol)
{
    return glp_mincost_relax4(G, NODE(rhs), ARC(low), ARC(cap), ARC(cost), crash, sol, ARC(x),
                              ARC(rc));
}

/* The flow is feasible and costs `sol`, and the potentials (or else `rc`) prove it optimal. */
static inline void check_optimal_flow(glp_graph *G, double sol, int has_potentials)
{
    double *outflow = (double *)calloc((size_t)G->nv + 1, sizeof(double));
    EACH_ARC(G, a) {
        arc_data *d = arc(a);
        double drop = node(G, a->tail->i)->pi - node(G, a->head->i)->pi;
        double reduced = has_potentials ? d->cost - drop : d->rc;
        CHECK(d->low <= d->x && d->x <= d->cap);
        CHECK(reduced == 0 || d->x == (reduced > 0 ? d->low : d->cap));
        outflow[a->tail->i] += d->x, outflow[a->head->i] -= d->x;
        sol -= d->cost * d->x;
    }
    for (int i = 1; i <= G->nv; i++)
        CHECK(outflow[i] == node(G, i)->rhs);
    CHECK(sol == 0);
    free(outflow);
}

static inline int blocks_in_use(void)
{
    int count;
    glp_mem_usage(&count, NULL, NULL, NULL);
    return count;
}

static inline void write_text(const char *name, const char *text)
{
    FILE *file = fopen(name, "wb");
    CHECK(file != NULL && fputs(text, file) >= 0 && fclose(file) == 0);
}

static inline const char *text_of(const char *name)
{
    static char text[1 << 18];
    FILE *file = fopen(name, "rb");
    CHECK(file != NULL);
    text[fread(text, 1, sizeof text - 1, file)] = '\0';
    fclose(file);
    return text;
}

struct named_check {
    const char *name;
    void (*run)(void);
};
#define NAMED(check) {#check, check}

/* Gives the exit status of a program whose argument chooses one of its checks. */
static inline int run_named(const struct named_check *checks, int count, const char *name)
{
    for (int k = 0; k < count; k++)
        if (strcmp(checks[k].name, name) == 0)
            return checks[k].run(), 0;
    return 2;
}

/* A number in low..high, from a stream that is the same everywhere. */
static inline int draw(uint64_t *state, int low, int high)
{
    *state = *state * 6364136223846793005u + 1442695040888963407u;
    return (int)(low + (int64_t)((*state >> 24) % (uint64_t)((int64_t)high - low + 1)));
}

#endif
