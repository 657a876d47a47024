/* Where a B-spline meets the level zero. It touches at a knot, which is reported once. */
#include <stdio.h>
#include <zeroset.h>

int main(void) {
    const size_t degree = 2, count = 5;
    const double knots[] = {0, 0, 0, 1, 2, 3, 3, 3}, heights[] = {2, 0, 0, 1, -1};
    zs_function *f;
    zs_roots *roots = NULL;
    size_t k;

    zs_status status = zs_function_from_bspline(NULL, 1, 1, &degree, &count, knots, heights, NULL, &f);
    if (status == ZS_OK) status = zs_real_roots(NULL, f, NULL, NULL, &roots);
    if (status < 0) fprintf(stderr, "%s\n", zs_context_error(NULL));
    for (k = 0; k < zs_roots_count(roots); k++)
        printf("%s the level at t = %.17g\n", zs_roots_multiplicities(roots)[k] % 2 ? "crosses" : "touches",
               zs_roots_points(roots)[k]);

    zs_roots_free(roots);
    zs_function_free(f);
    return status != ZS_OK;
}
