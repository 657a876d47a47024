/* A thread loads the library, calls it, unloads it and ends. No signal handler appears. */
#define _GNU_SOURCE
#define NOT_LINKED
#include <dlfcn.h>
#include <pthread.h>
#include <signal.h>

#include "../check.h"

static void *load_call_unload(void *unused) {
    zs_status (*solve)(zs_context *, size_t, const double *, double *, int32_t *, size_t *);
    const double line[] = {-1, 3};
    void *library = dlopen(LIBRARY, RTLD_NOW), *symbol;
    struct sigaction action;
    double root;
    size_t count;
    CHECK(library && (symbol = dlsym(library, "zs_bezier_roots")));
    memcpy(&solve, &symbol, sizeof solve);
    OK(solve(NULL, 1, line, &root, NULL, &count));
    CHECK(count == 1 && root == 0.25);
    CHECK(sigaction(SIGSEGV, NULL, &action) == 0 && action.sa_handler == SIG_DFL);
    CHECK(sigaction(SIGPIPE, NULL, &action) == 0 && action.sa_handler == SIG_DFL);
    CHECK(dlclose(library) == 0);
    return unused;
}

int main(void) {
    pthread_t thread;
    int round;
    signal(SIGPIPE, SIG_DFL);
    for (round = 0; round < 3; round++)
        CHECK(pthread_create(&thread, NULL, load_call_unload, NULL) == 0 && pthread_join(thread, NULL) == 0);
    return 0;
}
