/* Threads with small stacks share one function; another thread cancels; and no thread outlives a call. */
#define _GNU_SOURCE
#include <pthread.h>
#include <sched.h>
#include <semaphore.h>

#include "workload.h"

static zs_function *shared;
static uint64_t wanted;

static void *work(void *has_context) {
    const size_t depth = 9000;
    zs_context *ctx = has_context ? zs_context_new() : NULL;
    char *nested = calloc(2 * depth + 2, 1);
    CHECK(workload(ctx, shared, 200) == wanted);
    memset(nested, '(', depth), nested[depth] = 'x', memset(nested + depth + 1, ')', depth);
    zs_function_free(parse(nested));
    free(nested);
    zs_context_free(ctx);
    return NULL;
}

static void eight_threads_with_small_stacks(void) {
    pthread_t threads[8];
    pthread_attr_t small;
    int k;
    CHECK(pthread_attr_init(&small) == 0 && pthread_attr_setstacksize(&small, 128 * 1024) == 0);
    for (k = 0; k < 8; k++) CHECK(pthread_create(threads + k, &small, work, k % 2 ? &small : NULL) == 0);
    for (k = 0; k < 8; k++) CHECK(pthread_join(threads[k], NULL) == 0);
    pthread_attr_destroy(&small);
}

static sem_t started;

static int32_t announce(double fraction, void *user) {
    (void)fraction, (void)user;
    return sem_post(&started);
}

static void *cancel(void *ctx) {
    CHECK(sem_wait(&started) == 0);
    OK(zs_context_cancel(ctx));
    return NULL;
}

static void a_cancel_from_another_thread(zs_context *ctx) {
    pthread_t other;
    CHECK(sem_init(&started, 0, 0) == 0 && pthread_create(&other, NULL, cancel, ctx) == 0);
    OK(zs_context_set_progress(ctx, announce, NULL));
    CHECK(slow_call(ctx) == ZS_ERR_CANCELLED && pthread_join(other, NULL) == 0);
    OK(zs_context_resume(ctx));
}

static int threads_alive(void) {
    FILE *status = fopen("/proc/self/status", "r");
    char line[200];
    int count = 0;
    while (fgets(line, sizeof line, status)) sscanf(line, "Threads: %d", &count);
    fclose(status);
    return count;
}

int main(void) {
    zs_context *ctx = zs_context_new();
    int tries;
    shared = parse(HARD);
    wanted = workload(NULL, shared, 200);
    eight_threads_with_small_stacks();
    a_cancel_from_another_thread(ctx);
    OK(zs_context_set_threads(ctx, 4));
    CHECK(workload(ctx, shared, 30000) == workload(NULL, shared, 30000));
    /* The kernel may count a joined thread for a moment longer. */
    for (tries = 0; threads_alive() > 1; tries++) CHECK(tries < 100000 && sched_yield() == 0);
    zs_context_free(ctx);
    zs_function_free(shared);
    return 0;
}
