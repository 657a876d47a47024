/* The degree of z^2 - 1/4 as a map of the plane: it counts the zeros inside, and one on the boundary is an error. */
#include <stdio.h>
#include <zeroset.h>

int main(void) {
    const double lo[] = {-1, -1}, hi[] = {1, 1}, triangle[] = {0.5, -1, 0.5, 1, -2, 0};
    zs_function *f;
    zs_partition *proof;
    int32_t degree;
    size_t k;

    if (zs_function_parse(NULL, "x^2 - y^2 = 1/4; 2x y", "x,y", &f) != ZS_OK ||
        zs_degree(NULL, f, lo, hi, &degree) != ZS_OK || zs_degree_partition(NULL, f, lo, hi, &proof) != ZS_OK) {
        fprintf(stderr, "%s\n", zs_context_error(NULL));
        return 1;
    }
    printf("square: degree %d\n", (int)degree);
    for (k = 0; k < zs_partition_count(proof); k++) {
        const double *point = zs_partition_points(proof) + 2 * k;
        printf("  from (%g, %g), component %d keeps its sign\n", point[0], point[1],
               (int)zs_partition_components(proof)[k]);
    }
    if (zs_degree_polygon(NULL, f, 3, triangle, &degree) == ZS_ERR_ZERO_ON_BOUNDARY)
        printf("triangle: %s\n", zs_context_error(NULL));

    zs_partition_free(proof);
    zs_function_free(f);
    return 0;
}
