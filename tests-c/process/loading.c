/* Loads the plugin that the argument names on a thread, uses it, unloads it, and lets the thread
   end. Our calls must leave the loader's error message and the fork handlers working. */

#include "../check.h"
#include <dlfcn.h>
#include <pthread.h>
#include <sys/wait.h>
#include <unistd.h>

static void *(*use)(void *);

/* It is older than the library's own handlers, so it runs while they hold every lock. */
static void around_fork(void)
{
    if (use != NULL)
        use(NULL);
}

static void fork_and_wait(void)
{
    int status;
    if (fork() == 0)
        _exit(0);
    CHECK(wait(&status) > 0 && status == 0);
}

static void *load(void *path)
{
    void *plugin = dlopen(path, RTLD_NOW);
    CHECK(plugin != NULL && (use = (void *(*)(void *))dlsym(plugin, "use")) != NULL);
    CHECK(dlopen("./missing.so", RTLD_NOW) == NULL);
    use(NULL);
    const char *reason = dlerror();
    CHECK(reason != NULL && strstr(reason, "missing.so"));
    fork_and_wait();
    use = NULL;
    CHECK(dlclose(plugin) == 0 && dlopen(path, RTLD_NOW | RTLD_NOLOAD) == NULL);
    return NULL;
}

int main(int argc, char **argv)
{
    pthread_t thread;
    alarm(60);
    CHECK(argc == 2 && pthread_atfork(around_fork, NULL, around_fork) == 0);
    CHECK(pthread_create(&thread, NULL, load, argv[1]) == 0 && pthread_join(thread, NULL) == 0);
    fork_and_wait();
    return 0;
}
