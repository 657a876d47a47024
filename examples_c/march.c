/* Marches a ray toward a torus in steps that are proven to cross no part of it, and covers the torus with boxes. */
#include <stdio.h>
#include <zeroset.h>

int main(void) {
    const double lo[] = {-4, -4, -4}, hi[] = {4, 4, 4};
    double t = 0, step = 1;
    zs_function *torus;
    zs_boxes *boxes;
    int steps;

    if (zs_function_parse(NULL, "(x^2 + y^2 + z^2 + 3)^2 = 16 (x^2 + y^2)", NULL, &torus) != ZS_OK ||
        zs_cover(NULL, torus, lo, hi, 0.25, &boxes) != ZS_OK) {
        fprintf(stderr, "%s\n", zs_context_error(NULL));
        return 1;
    }
    for (steps = 0; step > 1e-9; steps++, t += step) {
        const double point[] = {t - 5, 0, 0};
        if (zs_exclusion_radius(NULL, torus, point, &step) != ZS_OK) return 1;
    }
    printf("the ray hits at t = %.6f, after %d steps\n", t, steps);
    printf("%d boxes of size 0.25 cover the torus\n", (int)zs_boxes_count(boxes));

    zs_boxes_free(boxes);
    zs_function_free(torus);
    return 0;
}
