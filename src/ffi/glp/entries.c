/* The entry points that Rust cannot define: those that take a variable
   number of arguments, and those that must know their caller and have no
   graph to tell them. They leave all the work to Rust. */

#include "../../../include/glpk.h"
#include <stdio.h>
#include <stdlib.h>

void glpk_graph_start(void);
void glpk_graph_note_caller(void *address);
void glpk_graph_print(const char *text, const char *format);
void glpk_graph_begin_error(const char *text, const char *format);
void glpk_graph_end_error(void);

__attribute__((constructor)) static void start(void)
{
    glpk_graph_start();
}

#define NOTE_CALLER() \
    glpk_graph_note_caller(__builtin_extract_return_addr(__builtin_return_address(0)))

/* Each defines glp_NAME, which Rust exports as glpk_graph_NAME. */
#define FUNCTION(type, name, parameters, arguments) \
    type glpk_graph_##name parameters;              \
    type glp_##name parameters { NOTE_CALLER(); return glpk_graph_##name arguments; }
#define PROCEDURE(name, parameters, arguments) \
    void glpk_graph_##name parameters;         \
    void glp_##name parameters { NOTE_CALLER(); glpk_graph_##name arguments; }

FUNCTION(int, init_env, (void), ())
FUNCTION(int, free_env, (void), ())
FUNCTION(const char *, version, (void), ())
FUNCTION(const char *, config, (const char *option), (option))
PROCEDURE(puts, (const char *text), (text))
FUNCTION(int, term_out, (int flag), (flag))
PROCEDURE(term_hook, (int (*hook)(void *, const char *), void *info), (hook, info))
FUNCTION(int, open_tee, (const char *fname), (fname))
FUNCTION(int, close_tee, (void), ())
FUNCTION(glp_errfunc, error_, (const char *file, int line), (file, line))
PROCEDURE(assert_, (const char *claim, const char *file, int line), (claim, file, line))
FUNCTION(int, at_error, (void), ())
PROCEDURE(error_hook, (void (*hook)(void *), void *info), (hook, info))

FUNCTION(void *, alloc, (int n, int size), (n, size))
FUNCTION(void *, realloc, (void *block, int n, int size), (block, n, size))
PROCEDURE(free, (void *block), (block))
PROCEDURE(mem_limit, (int limit), (limit))
PROCEDURE(mem_usage, (int *count, int *cpeak, size_t *total, size_t *tpeak),
          (count, cpeak, total, tpeak))

FUNCTION(glp_graph *, create_graph, (int v_size, int a_size), (v_size, a_size))
FUNCTION(glp_prob *, create_prob, (void), ())
PROCEDURE(erase_prob, (glp_prob *P), (P))
PROCEDURE(delete_prob, (glp_prob *P), (P))
FUNCTION(int, write_lp, (glp_prob *P, const glp_cpxcp *parm, const char *fname), (P, parm, fname))

/* A generator prints if its graph is NULL. */
FUNCTION(int, netgen, (glp_graph *G, int v_rhs, int a_cap, int a_cost, const int *parm),
         (G, v_rhs, a_cap, a_cost, parm))
FUNCTION(int, gridgen, (glp_graph *G, int v_rhs, int a_cap, int a_cost, const int *parm),
         (G, v_rhs, a_cap, a_cost, parm))
FUNCTION(int, rmfgen, (glp_graph *G, int *s, int *t, int a_cap, const int *parm),
         (G, s, t, a_cap, parm))
PROCEDURE(netgen_prob, (int nprob, int *parm), (nprob, parm))

static void free_text(char **text)
{
    free(*text);
}

/* Text that is too long for the stack is cut only if no memory is left. */
static void format_for(void (*take)(const char *, const char *), const char *format,
                       va_list arguments)
{
    /* The cleanup runs if a hook throws, too. */
    __attribute__((cleanup(free_text))) char *longer = NULL;
    char text[4096];
    va_list again;
    int length;

    va_copy(again, arguments);
    length = vsnprintf(text, sizeof text, format, arguments);
    if (length < 0)
        text[0] = '\0';
    else if ((size_t)length >= sizeof text)
        longer = malloc((size_t)length + 1);
    if (longer != NULL)
        vsnprintf(longer, (size_t)length + 1, format, again);
    va_end(again);
    take(longer != NULL ? longer : text, format);
}

void glp_vprintf(const char *format, va_list arguments)
{
    NOTE_CALLER();
    format_for(glpk_graph_print, format, arguments);
}

void glp_printf(const char *format, ...)
{
    va_list arguments;

    NOTE_CALLER();
    va_start(arguments, format);
    format_for(glpk_graph_print, format, arguments);
    va_end(arguments);
}

/* What glp_error_ returns to a caller that has no host. */
void glpk_graph_raise(const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    format_for(glpk_graph_begin_error, format, arguments);
    va_end(arguments);
    glpk_graph_end_error();
}
