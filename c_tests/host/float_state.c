/* The same bits come back in every floating-point state, and the state is afterwards as it was, flags included. */
#define _GNU_SOURCE
#include <fenv.h>
#include <pthread.h>

#include "workload.h"

#if defined(__x86_64__)
#include <xmmintrin.h>
static uint64_t state(void) { return _mm_getcsr(); }
/* What -ffast-math sets: subnormal results are flushed, and subnormal operands read as zero. */
static void flush_to_zero(void) { _mm_setcsr(_mm_getcsr() | 0x8040); }
#else
static uint64_t state(void) { return (uint64_t)__builtin_aarch64_get_fpcr() << 32 | __builtin_aarch64_get_fpsr(); }
static void flush_to_zero(void) { __builtin_aarch64_set_fpcr(__builtin_aarch64_get_fpcr() | 1u << 24); }
#endif

struct host {
    uint64_t state;
    pthread_t thread;
    int calls;
};

/* Sees the host's state on the host's thread, and leaves another behind. */
static int32_t meddle(double fraction, void *user) {
    struct host *host = user;
    (void)fraction;
    CHECK(state() == host->state && pthread_equal(pthread_self(), host->thread));
    host->calls++;
    fesetround(FE_TOWARDZERO);
    flush_to_zero();
    return 0;
}

/* The same for a function's callback. It copies its argument, which raises no flag. */
static int32_t identity(const double *point, double *values, void *user) {
    memcpy(values, point, 2 * sizeof *point);
    return meddle(0, user);
}

static void ask_callback(zs_context *ctx, struct host *host) {
    static const double lo[] = {-1e-310, -0.1}, hi[] = {0.3, 0.1}, flat[] = {0, 0}, around[] = {-0.1, -0.1};
    zs_function *f;
    int32_t degree;
    OK(zs_function_from_callback(ctx, 2, 2, identity, NULL, host, NULL, flat, NULL, &f));
    CHECK(zs_degree(ctx, f, around, hi, &degree) == ZS_OK && degree == 1);
    CHECK(zs_degree(ctx, f, lo, hi, &degree) == ZS_ERR_UNDECIDED);
    zs_function_free(f);
}

int main(void) {
    const int modes[] = {FE_TONEAREST, FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO};
    zs_function *shared = parse(HARD);
    uint64_t wanted = workload(NULL, shared, 20000);
    int choice;
    for (choice = 0; choice < 32; choice++) {
        struct host host = {0, 0, 0};
        zs_context *ctx;
        fesetenv(FE_DFL_ENV);
        fesetround(modes[choice % 4]);
        if (choice & 4) flush_to_zero();
        if (choice & 8)
            feenableexcept(FE_ALL_EXCEPT);
        else if (choice & 16)
            feraiseexcept(FE_DIVBYZERO);
        host.state = state(), host.thread = pthread_self();
        ctx = zs_context_new();
        OK(zs_context_set_time_limit(ctx, 1000.1));
        OK(zs_context_set_threads(ctx, choice & 16 ? 2 : 1));
        OK(zs_context_set_progress(ctx, meddle, &host));
        zs_context_set_vector_path(ctx, choice % 3);
        CHECK(workload(ctx, shared, 20000) == wanted);
        ask_callback(ctx, &host);
        ask_callback(NULL, &host);
        zs_context_free(ctx);
        CHECK(state() == host.state && host.calls > 0);
    }
    zs_function_free(shared);
    return 0;
}
