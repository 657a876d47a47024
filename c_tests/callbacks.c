/* Black boxes, and what can be stated of them. */
#include "check.h"

static const double lo[] = {-1, -1}, hi[] = {1, 1}, lipschitz[] = {4, 4}, curvature[] = {2, 2};

/* z^2 - 1/4, which fails as `user` says. */
static int32_t square(const double *x, double *f, void *user) {
    const int fault = user ? *(int *)user : 0;
    CHECK(fabs(x[0]) <= 1 && fabs(x[1]) <= 1);
    f[0] = x[0] * x[0] - x[1] * x[1] - 0.25, f[1] = fault == 1 ? NAN : 2 * x[0] * x[1];
    return fault == 2 ? 7 : 0;
}

static int32_t square_bounds(const double *a, const double *b, double *lower, double *upper, void *user) {
    const double middle[] = {(a[0] + b[0]) / 2, (a[1] + b[1]) / 2}, reach = b[0] - a[0] + b[1] - a[1] + 1e-15;
    double f[2];
    int c;
    square(middle, f, NULL);
    for (c = 0; c < 2; c++) lower[c] = f[c] - reach + (user ? 9 : 0), upper[c] = f[c] + reach + (user ? 9 : 0);
    return 0;
}

static zs_function *stated(zs_enclosure_callback enclose, const double *slopes, const double *bends, int *fault) {
    zs_function *f;
    OK(zs_function_from_callback(NULL, 2, 2, square, enclose, fault, slopes, bends, NULL, &f));
    return f;
}

/* Frees the function. */
static void answers(zs_function *f, zs_status of_degree, zs_status of_zeros, int32_t kind) {
    const double triangle[] = {0, -1, 1, 0, 0, 1};
    zs_partition *p;
    zs_roots *r;
    int32_t degree;
    CHECK(zs_degree(NULL, f, lo, hi, &degree) == of_degree && degree == 2);
    CHECK(zs_degree_polygon(NULL, f, 3, triangle, &degree) == of_degree && degree == 1);
    CHECK(zs_degree_partition(NULL, f, lo, hi, &p) == of_degree && zs_partition_degree(p) == 2);
    CHECK(zs_solve(NULL, f, lo, hi, &r) == of_zeros && zs_roots_count(r) == 2 && zs_roots_kinds(r)[1] == kind);
    zs_function_free(f);
    CHECK(zs_roots_lower(r)[2] <= 0.5 && 0.5 <= zs_roots_upper(r)[2] && zs_roots_upper(r)[2] < 0.5 + 1e-12);
    if (kind != ZS_ROOT_UNDECIDED) CHECK(zs_roots_local_degree(NULL, r, 1, &degree) == ZS_OK && degree == 1);
    zs_roots_free(r), zs_partition_free(p);
}

/* Frees the function. */
static void refuses(zs_function *f, zs_status status, const char *cause) {
    int32_t degree;
    FAILS(NULL, zs_degree(NULL, f, lo, hi, &degree), status, cause);
    zs_function_free(f);
}

static void a_spline_comes_with_its_error(void) {
    const size_t spans[] = {16, 16};
    const double point[] = {0.3, -0.7};
    zs_function *f = stated(NULL, NULL, curvature, NULL), *unknown = stated(NULL, NULL, NULL, NULL), *spline;
    double errors[2], values[2];
    OK(zs_function_approximate(NULL, f, lo, hi, 3, spans, errors, &spline));
    OK(zs_function_eval(NULL, spline, point, values));
    CHECK(fabs(values[0] - (0.09 - 0.49 - 0.25)) <= errors[0] && errors[0] < 0.011);
    zs_function_free(spline);
    CHECK(zs_function_approximate(NULL, unknown, lo, hi, 1, spans, errors, &spline) == ZS_UNPROVEN && isinf(errors[1]));
    zs_function_free(spline);
    FAILS(NULL, zs_function_approximate(NULL, f, lo, hi, 0, spans, NULL, &spline), ZS_ERR_ARGUMENT, "at least 1");
    zs_function_free(f), zs_function_free(unknown);
}

int main(void) {
    const double small[] = {0.01, 0.01}, negative[] = {1, -1};
    int faults[] = {0, 1, 2};
    zs_function *f;
    answers(stated(NULL, NULL, curvature, NULL), ZS_OK, ZS_OK, ZS_ROOT_UNIQUE);
    answers(stated(NULL, lipschitz, NULL, NULL), ZS_OK, ZS_UNPROVEN, ZS_ROOT_EXISTS);
    answers(stated(square_bounds, NULL, NULL, NULL), ZS_OK, ZS_UNPROVEN, ZS_ROOT_EXISTS);
    answers(stated(NULL, NULL, NULL, NULL), ZS_UNPROVEN, ZS_UNPROVEN, ZS_ROOT_UNDECIDED);
    refuses(stated(NULL, small, NULL, NULL), ZS_ERR_ARGUMENT, "contradict the Lipschitz constant 0.01");
    refuses(stated(NULL, NULL, small, NULL), ZS_ERR_ARGUMENT, "contradict the bound 0.01 on second derivatives");
    refuses(stated(square_bounds, NULL, NULL, faults), ZS_ERR_ARGUMENT, "contradict the enclosure");
    refuses(stated(NULL, lipschitz, NULL, faults + 1), ZS_ERR_CALLBACK, "NaN for component 1");
    refuses(stated(NULL, lipschitz, NULL, faults + 2), ZS_ERR_CALLBACK, "code 7");
    a_spline_comes_with_its_error();
    FAILS(NULL, zs_function_from_callback(NULL, 2, 2, NULL, NULL, NULL, NULL, NULL, NULL, &f), ZS_ERR_ARGUMENT,
          "evaluate is NULL");
    FAILS(NULL, zs_function_from_callback(NULL, 2, 2, square, NULL, NULL, negative, NULL, NULL, &f), ZS_ERR_ARGUMENT,
          "lipschitz[1]");
    FAILS(NULL, zs_function_from_callback(NULL, 2, (size_t)-1, square, NULL, NULL, small, NULL, NULL, &f),
          ZS_ERR_ARGUMENT, "overflow");
    return 0;
}
