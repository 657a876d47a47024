/* Real roots, and what can be asked of them. */
#include "check.h"

static void the_arrays_of_a_result(void) {
    zs_roots *r = roots_of("(x^2 - 2)^3 (2x - 1)");
    CHECK(zs_roots_count(r) == 3 && zs_roots_dimension(r) == 1);
    CHECK(zs_roots_points(r)[2] == sqrt(2) && zs_roots_upper(r)[2] == sqrt(2) &&
          zs_roots_lower(r)[2] == nextafter(sqrt(2), 0));
    CHECK(zs_roots_lower(r)[1] == 0.5 && zs_roots_upper(r)[1] == 0.5);
    CHECK(zs_roots_multiplicities(r)[0] == 3 && zs_roots_multiplicities(r)[1] == 1 &&
          zs_roots_kinds(r)[0] == ZS_ROOT_UNIQUE);
    zs_roots_free(r);
}

static void digits_bounds_signs_and_order(void) {
    zs_roots *r = roots_of("x^2 = 2"), *other = roots_of("(x^4 - 4)(x^2 - 2 - 1e-60)"), *half = roots_of("2x = 1");
    zs_function *g = parse("x^2 - 2; x - 1.41421356237309504881");
    const double *points = zs_roots_points(r);
    char text[200];
    size_t before, after;
    int32_t signs[2], order;
    OK(zs_roots_decimal(NULL, r, 0, 0, 30, text, sizeof text, NULL));
    CHECK(strcmp(text, "-1.41421356237309504880168872421") == 0);
    OK(zs_roots_exact_bounds(NULL, half, 0, 0, text, sizeof text, NULL));
    CHECK(strcmp(text, "1/2 1/2") == 0);
    OK(zs_roots_exact_bounds(NULL, r, 1, 0, NULL, 0, &before));
    OK(zs_roots_refine(NULL, r, 100));
    OK(zs_roots_exact_bounds(NULL, r, 1, 0, NULL, 0, &after));
    CHECK(before < 100 && after > 400 && zs_roots_points(r) == points);
    OK(zs_roots_sign(NULL, r, 1, g, signs));
    CHECK(signs[0] == 0 && signs[1] == -1);
    OK(zs_roots_compare(NULL, r, 1, other, 2, &order));
    CHECK(order == 0);
    OK(zs_roots_compare(NULL, r, 1, other, 3, &order));
    CHECK(order == -1 && zs_roots_points(other)[3] == points[1]);
    FAILS(NULL, zs_roots_compare(NULL, r, 2, other, 0, &order), ZS_ERR_ARGUMENT, "out of range");
    FAILS(NULL, zs_roots_refine(NULL, r, (size_t)-1), ZS_ERR_LIMIT, "digits");
    FAILS(NULL, zs_roots_sign(NULL, r, 0, NULL, signs), ZS_ERR_ARGUMENT, "g is NULL");
    zs_function_free(g);
    zs_roots_free(r), zs_roots_free(other), zs_roots_free(half);
}

static void a_zero_span_beside_an_isolated_root(void) {
    const size_t degree = 1, count = 4;
    const double knots[] = {0, 0, 1, 2, 3, 3}, points[] = {0, 0, 1, -3}, outside = 4;
    zs_function *f;
    zs_roots *r;
    OK(zs_function_from_bspline(NULL, 1, 1, &degree, &count, knots, points, NULL, &f));
    CHECK(zs_real_roots(NULL, f, NULL, NULL, &r) == ZS_NOT_ISOLATED && zs_roots_count(r) == 2);
    CHECK(zs_roots_kinds(r)[0] == ZS_ROOT_CONTINUUM && zs_roots_lower(r)[0] == 0 && zs_roots_upper(r)[0] == 1);
    CHECK(zs_roots_kinds(r)[1] == ZS_ROOT_UNIQUE && zs_roots_points(r)[1] == 2.25);
    zs_roots_free(r);
    FAILS(NULL, zs_real_roots(NULL, f, NULL, &outside, &r), ZS_ERR_ARGUMENT, "outside");
    CHECK(r == NULL);
    zs_function_free(f);
}

static void bad_input(void) {
    zs_function *f = parse("x + y");
    zs_roots *r;
    FAILS(NULL, zs_real_roots(NULL, f, NULL, NULL, &r), ZS_ERR_ARGUMENT, "2 variables");
    FAILS(NULL, zs_real_roots(NULL, NULL, NULL, NULL, &r), ZS_ERR_ARGUMENT, "f is NULL");
    CHECK(zs_roots_count(NULL) == 0 && zs_roots_points(NULL) == NULL);
    zs_function_free(f);
    zs_roots_free(NULL);
}

int main(void) {
    the_arrays_of_a_result();
    digits_bounds_signs_and_order();
    a_zero_span_beside_an_isolated_root();
    bad_input();
    return 0;
}
