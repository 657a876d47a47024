/* Where a function is not zero. */
#include "check.h"

int main(void) {
    const double origin[] = {0, 0}, corner[] = {1, 1}, lo[] = {-2, -2}, hi[] = {2, 2};
    zs_function *f = parse("1 - x^2 y"), *line = parse("x");
    zs_boxes *b;
    double radius;
    CHECK(zs_exclusion_radius(NULL, f, origin, &radius) == ZS_OK && 0.99 < radius && radius < 1);
    CHECK(zs_exclusion_radius(NULL, f, corner, &radius) == ZS_OK && radius == 0);
    FAILS(NULL, zs_exclusion_radius(NULL, f, NULL, &radius), ZS_ERR_ARGUMENT, "point is NULL");

    /* A zero on a cut lies in both boxes. */
    OK(zs_cover(NULL, line, lo, hi, 0.3, &b));
    CHECK(zs_boxes_count(b) == 2 && zs_boxes_dimension(b) == 1 && zs_boxes_lower(b)[0] == -0.25 &&
          zs_boxes_upper(b)[1] == 0.25);
    zs_boxes_free(b);
    FAILS(NULL, zs_cover(NULL, f, lo, hi, 0, &b), ZS_ERR_ARGUMENT, "positive");
    FAILS(NULL, zs_cover(NULL, f, NULL, hi, 1, &b), ZS_ERR_ARGUMENT, "finite");
    CHECK(b == NULL && zs_boxes_count(NULL) == 0 && zs_boxes_lower(NULL) == NULL);
    zs_boxes_free(NULL), zs_function_free(f), zs_function_free(line);
    return 0;
}
