/* Preserves two things that the command inherits from its parent. This is linked into the
   command alone, never the library, and is C because it must run before Rust's runtime. */

#define _POSIX_C_SOURCE 200809L
#include <fcntl.h>
#include <signal.h>
#include <stddef.h>
#include <unistd.h>

/* Rust's runtime would replace a closed standard output by /dev/null, and the result would be
   lost in silence. Opened only for reading, /dev/null makes each write fail as it should. */
__attribute__((constructor)) static void keep_closed_output_unwritable(void)
{
    if (fcntl(STDOUT_FILENO, F_GETFD) != -1)
        return;
    int null = open("/dev/null", O_RDONLY);
    if (null != -1 && null != STDOUT_FILENO) {
        dup2(null, STDOUT_FILENO);
        close(null);
    }
}

/* A script starts `command &` with SIGINT ignored, so that Ctrl-C spares it. Blocking the signal
   keeps it from the handler that the command installs for a solve. */
__attribute__((constructor)) static void keep_ignoring_interrupts(void)
{
    struct sigaction inherited;
    sigset_t interrupt;
    if (sigaction(SIGINT, NULL, &inherited) != 0 || inherited.sa_handler != SIG_IGN)
        return;
    sigemptyset(&interrupt);
    sigaddset(&interrupt, SIGINT);
    sigprocmask(SIG_BLOCK, &interrupt, NULL);
}
