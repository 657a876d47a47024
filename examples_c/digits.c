/* The real roots of a polynomial in text, to 50 digits: digits "x^2 = 2" */
#include <stdio.h>
#include <zeroset.h>

int main(int argc, char **argv) {
    zs_context *ctx = zs_context_new();
    zs_function *f = NULL;
    zs_roots *roots = NULL;
    char text[50 + 24];
    size_t k;

    zs_status status = zs_context_set_time_limit(ctx, 10);
    if (status == ZS_OK) status = zs_function_parse(ctx, argc > 1 ? argv[1] : "x^3 + x + 1", NULL, &f);
    if (status == ZS_OK) status = zs_real_roots(ctx, f, NULL, NULL, &roots);
    for (k = 0; status == ZS_OK && k < zs_roots_count(roots); k++) {
        status = zs_roots_decimal(ctx, roots, k, 0, 50, text, sizeof text, NULL);
        if (status == ZS_OK) printf("%s, multiplicity %d\n", text, (int)zs_roots_multiplicities(roots)[k]);
    }
    if (status != ZS_OK) fprintf(stderr, "%s: %s\n", zs_status_name(status), zs_context_error(ctx));

    zs_roots_free(roots);
    zs_function_free(f);
    zs_context_free(ctx);
    return status != ZS_OK;
}
