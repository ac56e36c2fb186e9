/* The entry points that Rust cannot define: those that take a variable
   number of arguments, and those that must know their caller cheaply.
   They leave all the work to Rust. */

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

#define CALLER __builtin_extract_return_addr(__builtin_return_address(0))

void glpk_graph_start(void);
void glpk_graph_print(const char *text, void *caller);
void glpk_graph_begin_error(const char *text, void *caller);
void glpk_graph_end_error(void *caller);
void *glpk_graph_alloc(int n, int size, void *caller);
void *glpk_graph_create_graph(int v_size, int a_size, void *caller);
int glpk_graph_free_env(void *caller);
int glpk_graph_term_out(int flag, void *caller);

__attribute__((constructor)) static void start(void)
{
    glpk_graph_start();
}

void *glp_alloc(int n, int size)
{
    return glpk_graph_alloc(n, size, CALLER);
}

void *glp_create_graph(int v_size, int a_size)
{
    return glpk_graph_create_graph(v_size, a_size, CALLER);
}

int glp_free_env(void)
{
    return glpk_graph_free_env(CALLER);
}

int glp_term_out(int flag)
{
    return glpk_graph_term_out(flag, CALLER);
}

static void free_text(char **text)
{
    free(*text);
}

/* Text that is too long for the stack is cut only if no memory is left. */
static void format_for(void (*take)(const char *, void *), void *caller,
                       const char *format, va_list arguments)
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
    take(longer != NULL ? longer : text, caller);
}

void glp_vprintf(const char *format, va_list arguments)
{
    format_for(glpk_graph_print, CALLER, format, arguments);
}

void glp_printf(const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    format_for(glpk_graph_print, CALLER, format, arguments);
    va_end(arguments);
}

/* What glp_error_ returns. */
void glpk_graph_raise(const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    format_for(glpk_graph_begin_error, CALLER, format, arguments);
    va_end(arguments);
    glpk_graph_end_error(CALLER);
}
