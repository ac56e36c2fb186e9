/* The entry points that take a variable number of arguments. They only
   format their text; src/ffi/env does the rest. */

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

void glpk_graph_write(const char *text);
void glpk_graph_begin_error(const char *text);
void glpk_graph_end_error(void);

/* Text that is too long for the stack is cut only if no memory is left. */
static void format_for(void (*take)(const char *), const char *format,
                       va_list arguments)
{
    char text[4096], *longer = NULL;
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
    take(longer != NULL ? longer : text);
    free(longer);
}

void glp_vprintf(const char *format, va_list arguments)
{
    format_for(glpk_graph_write, format, arguments);
}

void glp_printf(const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    format_for(glpk_graph_write, format, arguments);
    va_end(arguments);
}

/* What glp_error_ returns. */
void glpk_graph_raise(const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    format_for(glpk_graph_begin_error, format, arguments);
    va_end(arguments);
    glpk_graph_end_error();
}

/* The standard streams are macros, which only C can name. */
FILE *glpk_graph_standard_stream(int descriptor)
{
    return descriptor == 0 ? stdin : descriptor == 1 ? stdout : stderr;
}
