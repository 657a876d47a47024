/* With little address space, what is too large gets a status, whatever the context's own limit. */
#define _GNU_SOURCE
#include <sys/resource.h>

#include "../check.h"

int main(void) {
    const char *const texts[] = {"(x+y+z)^100000", "(x+1)^60000", "(x+y+z+1)^500", "(a+b+1)^60 (c+d+1)^60",
                                 "7^5000000 (x+1)^3000"};
    const size_t huge[] = {(size_t)-1}, wide[] = {999999, 999};
    const struct rlimit little = {128 << 20, 128 << 20};
    const double a[] = {1};
    zs_context *ctx = zs_context_new();
    zs_function *f;
    zs_roots *r;
    size_t k;
    CHECK(setrlimit(RLIMIT_AS, &little) == 0);
    OK(zs_context_set_memory_limit(ctx, (size_t)-1));
    for (k = 0; k < sizeof texts / sizeof *texts; k++)
        FAILS(ctx, zs_function_parse(ctx, texts[k], NULL, &f), ZS_ERR_LIMIT, "memory");
    FAILS(ctx, zs_function_from_power(ctx, 1, 1, huge, a, &f), ZS_ERR_ARGUMENT, "overflow");
    FAILS(ctx, zs_function_from_power(ctx, 2, 1, wide, a, &f), ZS_ERR_LIMIT, "memory");
    FAILS(ctx, zs_function_from_bezier(ctx, 2, 1, wide, a, NULL, &f), ZS_ERR_LIMIT, "memory");
    f = parse("x^3 - 2");
    OK(zs_real_roots(ctx, f, NULL, NULL, &r));
    zs_roots_free(r);
    zs_function_free(f);
    zs_context_free(ctx);
    return 0;
}
