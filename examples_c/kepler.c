/* Kepler's equation, which is no polynomial: every solution, to any number of digits. */
#include <stdio.h>
#include <zeroset.h>

int main(void) {
    const double lo = -10, hi = 10;
    zs_function *f;
    zs_roots *r;
    char digits[64];
    int32_t degree;
    size_t k;

    if (zs_function_parse(NULL, "E - 0.5 sin(E) = 1", "E", &f) != ZS_OK ||
        zs_real_roots(NULL, f, &lo, &hi, &r) != ZS_OK) {
        fprintf(stderr, "not proven: %s\n", zs_context_error(NULL));
        return 1;
    }
    for (k = 0; k < zs_roots_count(r); k++)
        if (zs_roots_decimal(NULL, r, k, 0, 40, digits, sizeof digits, NULL) == ZS_OK &&
            zs_roots_local_degree(NULL, r, k, &degree) == ZS_OK)
            printf("E = %s, with local degree %d\n", digits, (int)degree);

    zs_roots_free(r);
    zs_function_free(f);
    return 0;
}
