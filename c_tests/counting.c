/* What follows from the degree. */
#include "check.h"

static const double lo[] = {-3, -3, -3}, hi[] = {3, 3, 3};

static void winding_numbers(void) {
    const size_t degree = 2;
    const double lower[] = {0, 0, 1, -2, 2, 0}, upper[] = {2, 0, 1, 2, 0, 0};
    const double inside[] = {1, 0.9999999999999999}, on[] = {1, 1}, below[] = {1, -0.5};
    zs_function *curves[2], *circle = parse("x^2; x");
    const zs_function *loop[3];
    int32_t winding;
    OK(zs_function_from_bezier(NULL, 1, 2, &degree, lower, NULL, curves));
    OK(zs_function_from_bezier(NULL, 1, 2, &degree, upper, NULL, curves + 1));
    loop[0] = curves[0], loop[1] = curves[1], loop[2] = circle;
    CHECK(zs_winding_number(NULL, 2, loop, inside, 0, &winding) == ZS_OK && winding == 1);
    CHECK(zs_winding_number(NULL, 1, loop, below, 2, &winding) == ZS_OK && winding == 1);
    FAILS(NULL, zs_winding_number(NULL, 2, loop, on, 0, &winding), ZS_ERR_ZERO_ON_BOUNDARY, "(1.0, 1.0)");
    FAILS(NULL, zs_winding_number(NULL, 1, loop, on, 1, &winding), ZS_ERR_ARGUMENT, "not closed");
    FAILS(NULL, zs_winding_number(NULL, 3, loop, on, 0, &winding), ZS_ERR_ARGUMENT, "curve 2");
    FAILS(NULL, zs_winding_number(NULL, 0, loop, on, 0, &winding), ZS_ERR_ARGUMENT, "at least one");
    zs_function_free(curves[0]), zs_function_free(curves[1]), zs_function_free(circle);
}

static void counts_and_local_degrees(void) {
    zs_function *f = parse("x^2 + y^2 = 5; x y = 2; z"), *fold = parse("x^2; y"), *edge = parse("x - 3");
    zs_roots *r;
    size_t count, k;
    int32_t degree, sum = 0;
    CHECK(zs_count_zeros(NULL, f, lo, hi, &count) == ZS_OK && count == 4);
    CHECK(zs_degree(NULL, f, lo, hi, &degree) == ZS_OK && degree == 0);
    OK(zs_solve(NULL, f, lo, hi, &r));
    for (k = 0; k < count; k++) OK(zs_roots_local_degree(NULL, r, k, &degree)), sum = 2 * sum + (degree > 0);
    CHECK(sum == 9);
    FAILS(NULL, zs_roots_local_degree(NULL, r, 4, &degree), ZS_ERR_ARGUMENT, "out of range");
    FAILS(NULL, zs_count_zeros(NULL, fold, lo, hi, &count), ZS_ERR_UNDECIDED, "not simple at (0.0, 0.0)");
    FAILS(NULL, zs_count_zeros(NULL, edge, lo, hi, &count), ZS_ERR_ZERO_ON_BOUNDARY, "(3.0)");
    zs_roots_free(r), zs_function_free(f), zs_function_free(fold), zs_function_free(edge);
}

static void bisection(void) {
    zs_function *f = parse("x + abs(y)/2 - 1; y - max(x, 0)/2 + 1"), *none = parse("x^2 + 1; y");
    double point[2], lower[2], upper[2];
    OK(zs_bisect(NULL, f, lo, hi, 1e-9, point, lower, upper));
    CHECK(lower[0] <= 2.0 / 3 && 2.0 / 3 <= upper[0] && upper[0] - lower[0] < 1e-8 && fabs(point[1] + 2.0 / 3) < 1e-8);
    OK(zs_bisect(NULL, f, lo, hi, 0, point, NULL, NULL));
    FAILS(NULL, zs_bisect(NULL, none, lo, hi, 0, point, NULL, NULL), ZS_ERR_UNDECIDED, "polyhedron");
    FAILS(NULL, zs_bisect(NULL, f, lo, hi, NAN, point, NULL, NULL), ZS_ERR_ARGUMENT, "tolerance");
    FAILS(NULL, zs_bisect(NULL, f, lo, hi, 0, NULL, NULL, NULL), ZS_ERR_ARGUMENT, "point is NULL");
    zs_function_free(f), zs_function_free(none);
}

int main(void) {
    winding_numbers();
    counts_and_local_degrees();
    bisection();
    return 0;
}
