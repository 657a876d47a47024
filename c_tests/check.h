/* What the C tests share. A test prints nothing unless a check fails. */
#ifndef CHECK_H
#define CHECK_H

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <zeroset.h>

#define CHECK(condition) ((condition) ? (void)0 : fail(__FILE__, __LINE__, #condition))
#define OK(call) CHECK((call) == ZS_OK)
/* The call fails with this status, and the context's message names the cause. */
#define FAILS(ctx, call, status, cause) (CHECK((call) == (status)), CHECK(strstr(zs_context_error(ctx), cause)))

static inline void fail(const char *file, int line, const char *condition) {
    fprintf(stderr, "%s:%d: failed: %s\n", file, line, condition);
    _Exit(1);
}

#ifndef NOT_LINKED
static inline zs_function *parse(const char *text) {
    zs_function *f;
    OK(zs_function_parse(NULL, text, NULL, &f));
    return f;
}

static inline zs_roots *roots_of(const char *text) {
    zs_function *f = parse(text);
    zs_roots *r;
    OK(zs_real_roots(NULL, f, NULL, NULL, &r));
    zs_function_free(f);
    return r;
}

/* A call that takes far longer than any test waits. */
static inline zs_status slow_call(zs_context *ctx) {
    zs_function *f;
    zs_status status = zs_function_parse(ctx, "(x + y + 1)^300 (x - y + 2)^300 (x + 3y)^300", NULL, &f);
    CHECK(f == NULL);
    return status;
}
#endif

#endif
