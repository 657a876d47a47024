/* The topological degree and its certificate. */
#include "check.h"

static const double lo[] = {-1, -1}, hi[] = {1, 1}, clockwise[] = {0, 2, 2, -1, -1, -1};

/* Stenger's sum, from the function's own values at the points. Frees the partition. */
static int32_t degree_from(const zs_function *f, zs_partition *p) {
    size_t count = zs_partition_count(p), i;
    const int32_t *signs = zs_partition_signs(p);
    int32_t sum = 0;
    for (i = 0; i < count; i++) {
        int32_t j = zs_partition_components(p)[i];
        const int32_t *here = signs + 2 * i, *next = signs + 2 * ((i + 1) % count);
        double values[2];
        OK(zs_function_eval(NULL, f, zs_partition_points(p) + 2 * i, values));
        CHECK(values[0] * here[0] > 0 && values[1] * here[1] > 0 && here[j] == next[j]);
        sum += (j ? -1 : 1) * here[j] * (next[1 - j] - here[1 - j]) / 2;
    }
    CHECK(sum == 4 * zs_partition_degree(p));
    zs_partition_free(p);
    return sum / 4;
}

static void degrees_and_their_partitions(void) {
    zs_function *line = parse("(1/3 - x)^3"), *cube = parse("x^3 - 3x y^2; y^3 - 3x^2 y");
    zs_partition *p;
    char text[100];
    int32_t degree;
    OK(zs_degree(NULL, line, lo, hi, &degree));
    CHECK(degree == -1);
    OK(zs_degree(NULL, cube, lo, hi, &degree));
    CHECK(degree == -3);
    OK(zs_degree_polygon(NULL, cube, 3, clockwise, &degree));
    CHECK(degree == -3);
    OK(zs_degree_partition(NULL, cube, lo, hi, &p));
    OK(zs_partition_exact_point(NULL, p, 0, text, sizeof text, NULL));
    CHECK(strchr(text, ' ') && zs_partition_count(p) == 12);
    FAILS(NULL, zs_partition_exact_point(NULL, p, 12, text, sizeof text, NULL), ZS_ERR_ARGUMENT, "out of range");
    CHECK(degree_from(cube, p) == -3);
    OK(zs_degree_polygon_partition(NULL, cube, 3, clockwise, &p));
    CHECK(degree_from(cube, p) == -3);
    zs_function_free(line);
    zs_function_free(cube);
}

static void refusals(void) {
    const double bow_tie[] = {0, 0, 1, 1, 1, 0, 0, 1};
    zs_function *f = parse("x - 1; 4y - 1"), *flat = parse("x + y");
    zs_partition *p;
    int32_t degree;
    FAILS(NULL, zs_degree(NULL, f, lo, hi, &degree), ZS_ERR_ZERO_ON_BOUNDARY, "(1.0, 0.25)");
    FAILS(NULL, zs_degree_partition(NULL, f, lo, hi, &p), ZS_ERR_ZERO_ON_BOUNDARY, "(1.0, 0.25)");
    CHECK(p == NULL);
    FAILS(NULL, zs_degree(NULL, f, lo, lo, &degree), ZS_ERR_ARGUMENT, "lo < hi");
    FAILS(NULL, zs_degree(NULL, f, NULL, NULL, &degree), ZS_ERR_ARGUMENT, "finite");
    FAILS(NULL, zs_degree(NULL, flat, lo, hi, &degree), ZS_ERR_ARGUMENT, "as many components");
    FAILS(NULL, zs_degree_polygon(NULL, f, 4, bow_tie, &degree), ZS_ERR_ARGUMENT, "crosses");
    FAILS(NULL, zs_degree_polygon(NULL, f, (size_t)-1, bow_tie, &degree), ZS_ERR_ARGUMENT, "overflow");
    zs_function_free(f);
    zs_function_free(flat);
    zs_partition_free(NULL);
}

int main(void) {
    degrees_and_their_partitions();
    refusals();
    return 0;
}
