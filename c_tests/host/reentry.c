/* Calls without a context from a callback, from a thread's destructor and from atexit. */
#include <pthread.h>

#include "../check.h"

static void call_without_context(void) {
    zs_roots *r = roots_of("x^2 - 4");
    zs_function *f;
    CHECK(zs_roots_count(r) == 2);
    zs_roots_free(r);
    FAILS(NULL, zs_function_parse(NULL, "x +", NULL, &f), ZS_ERR_PARSE, "column 4");
}

static int32_t call_again(double fraction, void *ctx) {
    (void)fraction;
    call_without_context();
    FAILS(ctx, slow_call(ctx), ZS_ERR_ARGUMENT, "in use");
    return 1;
}

static void at_thread_exit(void *unused) {
    (void)unused;
    call_without_context();
}

static void *in_thread(void *key) {
    call_without_context();
    CHECK(pthread_setspecific(*(pthread_key_t *)key, key) == 0);
    return NULL;
}

int main(void) {
    zs_context *ctx = zs_context_new();
    pthread_key_t key;
    pthread_t thread;
    CHECK(atexit(call_without_context) == 0);
    OK(zs_context_set_progress(ctx, call_again, ctx));
    FAILS(ctx, slow_call(ctx), ZS_ERR_CANCELLED, "cancelled");
    zs_context_free(ctx);
    CHECK(pthread_key_create(&key, at_thread_exit) == 0);
    CHECK(pthread_create(&thread, NULL, in_thread, &key) == 0 && pthread_join(thread, NULL) == 0);
    return 0;
}
