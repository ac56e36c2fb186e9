/* What Rust cannot ask of the C library by itself. */

#define _FILE_OFFSET_BITS 64

#include <fcntl.h>
#include <fenv.h>
#include <pthread.h>
#include <stdint.h>
#include <stdio.h>
#include <unistd.h>
#ifdef __x86_64__
#include <xmmintrin.h>
#endif

/* ---- For modes.rs ---- */

struct modes {
    int cancel_type;
    union {
        fenv_t all;
        unsigned sse;
        uint64_t room[8];
    } floating_point;
};
_Static_assert(sizeof(fenv_t) <= sizeof(uint64_t[8]), "modes.rs has too little room");

#ifdef __x86_64__
/* On x86-64 we compute only with SSE, whose register is far quicker to
   change than the whole environment; and mostly it needs no change. */
static void set_sse_modes(unsigned modes)
{
    if (_mm_getcsr() != modes)
        _mm_setcsr(modes);
}
#endif

void glpk_graph_take_modes(struct modes *previous)
{
    pthread_setcanceltype(PTHREAD_CANCEL_DEFERRED, &previous->cancel_type);
#ifdef __x86_64__
    previous->floating_point.sse = _mm_getcsr();
    set_sse_modes(_MM_MASK_MASK | (previous->floating_point.sse & _MM_EXCEPT_MASK));
#else
    fegetenv(&previous->floating_point.all);
    fesetenv(FE_DFL_ENV);
#endif
}

void glpk_graph_restore_modes(const struct modes *modes)
{
    int type;

#ifdef __x86_64__
    set_sse_modes(modes->floating_point.sse);
#else
    fesetenv(&modes->floating_point.all);
#endif
    if (modes->cancel_type != PTHREAD_CANCEL_DEFERRED)
        pthread_setcanceltype(modes->cancel_type, &type);
}

/* Returns the state that was in force. */
int glpk_graph_disable_cancellation(void)
{
    int state;

    pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &state);
    return state;
}

void glpk_graph_restore_cancellation(int state)
{
    pthread_setcancelstate(state, &state);
}

/* ---- For files.rs ----
   Rust's compiler takes it that the C library's routines never unwind,
   but a thread that is cancelled in one of these does. */

int glpk_graph_open(const char *path, int for_writing)
{
    int mode = for_writing ? O_WRONLY | O_CREAT | O_TRUNC : O_RDONLY;

    return open(path, mode | O_CLOEXEC, 0666);
}

ssize_t glpk_graph_read(int descriptor, void *bytes, size_t count)
{
    return read(descriptor, bytes, count);
}

ssize_t glpk_graph_write(int descriptor, const void *bytes, size_t count)
{
    return write(descriptor, bytes, count);
}

size_t glpk_graph_fread(FILE *stream, void *bytes, size_t count)
{
    return fread(bytes, 1, count, stream);
}

/* Writes and flushes; returns 0 on success. */
int glpk_graph_fwrite(FILE *stream, const void *bytes, size_t count)
{
    return fwrite(bytes, 1, count, stream) != count || fflush(stream) != 0;
}

/* The standard streams are macros, which only C can name. */
FILE *glpk_graph_standard_stream(int descriptor)
{
    return descriptor == 0 ? stdin : descriptor == 1 ? stdout : stderr;
}
