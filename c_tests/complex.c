/* Complex roots of polynomials, of analytic expressions and of callbacks. */
#include "check.h"

#define PI 3.141592653589793

static const double lo[] = {-2, -2}, hi[] = {2, 2};

/* Frees the function. */
static zs_roots *found(zs_function *f, const double *from, const double *to, zs_status status, size_t count) {
    zs_roots *r;
    CHECK(zs_complex_roots(NULL, f, from, to, &r) == status);
    zs_function_free(f);
    CHECK(zs_roots_count(r) == count && zs_roots_dimension(r) == 2);
    return r;
}

/* Frees the function. */
static void counts(zs_function *f, const double *from, const double *to, size_t count) {
    zs_roots_free(found(f, from, to, ZS_OK, count));
}

/* Frees the function. */
static void refuses(zs_function *f, const double *from, const double *to, zs_status status, const char *cause) {
    zs_roots *r;
    FAILS(NULL, zs_complex_roots(NULL, f, from, to, &r), status, cause);
    CHECK(r == NULL);
    zs_function_free(f);
}

static int holds(const zs_roots *r, size_t k, double re, double im) {
    const double *lower = zs_roots_lower(r) + 2 * k, *upper = zs_roots_upper(r) + 2 * k;
    return lower[0] <= re && re <= upper[0] && lower[1] <= im && im <= upper[1];
}

static int is_near(const zs_roots *r, size_t k, double re, double im, double distance) {
    return fabs(zs_roots_points(r)[2 * k] - re) <= distance && fabs(zs_roots_points(r)[2 * k + 1] - im) <= distance;
}

static int is_root(const zs_roots *r, size_t k, double re, double im, int32_t multiplicity) {
    return is_near(r, k, re, im, 0) && holds(r, k, re, im) && zs_roots_multiplicities(r)[k] == multiplicity &&
           zs_roots_kinds(r)[k] == ZS_ROOT_UNIQUE;
}

static void a_real_polynomial_has_real_roots_and_conjugate_pairs(void) {
    zs_roots *r = found(parse("(z^2 + 1)^3 (z^2 - 2) z^2"), NULL, NULL, ZS_OK, 5);
    const double *z;
    CHECK(is_root(r, 0, -sqrt(2), 0, 1) && is_root(r, 1, 0, -1, 3) && is_root(r, 2, 0, 0, 2));
    CHECK(is_root(r, 3, 0, 1, 3) && is_root(r, 4, sqrt(2), 0, 1));
    zs_roots_free(r);
    r = found(parse("z^5 - z - 1"), NULL, NULL, ZS_OK, 5), z = zs_roots_points(r);
    CHECK(z[0] == z[2] && z[1] == -z[3] && z[1] < 0 && z[4] == z[6] && z[5] == -z[7] && z[5] < 0 && z[9] == 0);
    zs_roots_free(r);
}

static void coefficients_may_be_complex(void) {
    /* (z - i)(z - 2), laid out as an array of double complex; and z^2 + (1 - z)^2. */
    const double pairs[] = {0, 2, -2, -1, 1, 0}, points[] = {1, 0, 1};
    const size_t degree = 2;
    zs_function *f;
    zs_roots *r;
    OK(zs_function_from_power(NULL, 1, 2, &degree, pairs, &f));
    r = found(f, NULL, NULL, ZS_OK, 2);
    CHECK(is_root(r, 0, 0, 1, 1) && is_root(r, 1, 2, 0, 1));
    zs_roots_free(r);
    r = found(parse("(z - 1/3 - 2i)^2 (z + i)"), NULL, NULL, ZS_OK, 2);
    CHECK(is_root(r, 0, 0, -1, 1) && is_root(r, 1, 1.0 / 3, 2, 2));
    zs_roots_free(r);
    OK(zs_function_from_bezier(NULL, 1, 1, &degree, points, NULL, &f));
    r = found(f, NULL, NULL, ZS_OK, 2);
    CHECK(is_root(r, 0, 0.5, -0.5, 1) && is_root(r, 1, 0.5, 0.5, 1));
    zs_roots_free(r);
}

static void a_box_is_closed_and_may_be_unbounded(void) {
    const double origin[] = {0, 0}, corner[] = {1, 1}, right[] = {0, -INFINITY}, beyond[] = {1e-300, -INFINITY};
    const double left_end[] = {-INFINITY, 0}, right_end[] = {INFINITY, 0};
    zs_roots *r;
    counts(parse("z^4 - 1"), origin, corner, 2);
    counts(parse("z^4 + 4"), corner, corner, 1);
    counts(parse("z^4 - 1"), right, NULL, 3);
    counts(parse("z^4 - 1"), beyond, NULL, 1);
    counts(parse("z^4 - 1"), left_end, right_end, 2);
    counts(parse("0z + 3"), NULL, NULL, 0);
    r = found(parse("0z"), lo, hi, ZS_NOT_ISOLATED, 1);
    CHECK(zs_roots_kinds(r)[0] == ZS_ROOT_CONTINUUM);
    zs_roots_free(r);
}

static void the_roots_are_exact_numbers(void) {
    zs_roots *r = found(parse("z^2 + z + 1"), NULL, NULL, ZS_OK, 2),
             *cube = found(parse("z^3 - 1"), NULL, NULL, ZS_OK, 3);
    zs_function *g = parse("x^2 + y^2 - 1; x; y"), *line = parse("x");
    int32_t signs[3], order;
    char text[400];
    OK(zs_roots_decimal(NULL, r, 1, 1, 30, text, sizeof text, NULL));
    CHECK(strcmp(text, "0.866025403784438646763723170753") == 0);
    OK(zs_roots_refine(NULL, r, 40));
    OK(zs_roots_decimal(NULL, r, 0, 0, 3, text, sizeof text, NULL));
    CHECK(strcmp(text, "-0.500") == 0);
    OK(zs_roots_exact_bounds(NULL, cube, 2, 1, text, sizeof text, NULL));
    CHECK(strcmp(text, "0 0") == 0);
    OK(zs_roots_sign(NULL, r, 1, g, signs));
    CHECK(signs[0] == 0 && signs[1] == -1 && signs[2] == 1);
    CHECK(zs_roots_compare(NULL, r, 1, cube, 1, &order) == ZS_OK && order == 0);
    CHECK(zs_roots_compare(NULL, r, 0, cube, 1, &order) == ZS_OK && order == -1);
    CHECK(zs_roots_decimal(NULL, r, 0, 2, 3, text, sizeof text, NULL) == ZS_ERR_ARGUMENT);
    CHECK(zs_roots_sign(NULL, r, 0, line, signs) == ZS_ERR_ARGUMENT);
    zs_roots_free(r), zs_roots_free(cube), zs_function_free(g), zs_function_free(line);
}

static void expressions_are_analytic_functions(void) {
    const double from[] = {-4, -7}, to[] = {4, 7}, clear[] = {0.5, -2};
    zs_roots *r = found(parse("exp(z) - i"), from, to, ZS_OK, 2);
    char text[64];
    /* The two have one real part, so either may come first. */
    size_t upper = zs_roots_points(r)[3] > 0;
    CHECK(is_near(r, upper, 0, PI / 2, 1e-15) && is_near(r, 1 - upper, 0, -3 * PI / 2, 1e-15));
    OK(zs_roots_decimal(NULL, r, upper, 1, 30, text, sizeof text, NULL));
    CHECK(strcmp(text, "1.57079632679489661923132169164") == 0);
    zs_roots_free(r);
    r = found(parse("z + exp(-z)"), lo, hi, ZS_OK, 2);
    upper = zs_roots_points(r)[3] > 0;
    CHECK(is_near(r, upper, -0.31813150520476413, 1.3372357014306895, 1e-14));
    CHECK(is_near(r, 1 - upper, -0.31813150520476413, -1.3372357014306895, 1e-14));
    zs_roots_free(r);
    r = found(parse("z - sin(z)"), lo, hi, ZS_OK, 1);
    CHECK(is_root(r, 0, 0, 0, 3));
    zs_roots_free(r);
    counts(parse("exp(z)"), from, to, 0);
    counts(parse("tan(z)"), from, to, 3);
    counts(parse("sin(z)/z"), from, to, 2);
    counts(parse("log(z) - i"), clear, hi, 1);
}

static void a_cluster_is_one_entry_with_its_count(void) {
    /* A double root at 1/pi, which no number of digits tells from a pair. */
    zs_roots *r = found(parse("z^2 - 2z/pi + 1/pi^2"), lo, hi, ZS_UNPROVEN, 1);
    CHECK(zs_roots_kinds(r)[0] == ZS_ROOT_EXISTS && zs_roots_multiplicities(r)[0] == 2);
    CHECK(is_near(r, 0, 0.3183098861837907, 0, 1e-12));
    zs_roots_free(r);
}

/* z^2 + i/2, which fails as `user` says. */
static int32_t square(const double *z, double *f, void *user) {
    const int fault = user ? *(int *)user : 0;
    f[0] = z[0] * z[0] - z[1] * z[1], f[1] = fault == 1 ? NAN : 2 * z[0] * z[1] + 0.5;
    return fault == 2 ? 7 : 0;
}

static int32_t square_bounds(const double *a, const double *b, double *lower, double *upper, void *user) {
    const double middle[] = {(a[0] + b[0]) / 2, (a[1] + b[1]) / 2}, reach = 2 * (b[0] - a[0] + b[1] - a[1]) + 1e-14;
    double f[2];
    int c;
    square(middle, f, user);
    for (c = 0; c < 2; c++) lower[c] = f[c] - reach, upper[c] = f[c] + reach;
    return 0;
}

static zs_function *stated(zs_enclosure_callback enclose, double lipschitz, double curvature, int *fault) {
    zs_function *f;
    OK(zs_function_from_complex_callback(NULL, square, enclose, fault, lipschitz, curvature, 1e-14, &f));
    CHECK(zs_function_variables(f) == 2 && zs_function_components(f) == 2);
    return f;
}

/* Frees the function. */
static void answers(zs_function *f, zs_status status) {
    zs_roots *r = found(f, lo, hi, status, 2);
    char text[64];
    CHECK(is_near(r, 0, -0.5, 0.5, 1e-9) && is_near(r, 1, 0.5, -0.5, 1e-9));
    if (status == ZS_OK) {
        CHECK(holds(r, 0, -0.5, 0.5) && holds(r, 1, 0.5, -0.5));
        CHECK(zs_roots_kinds(r)[0] == ZS_ROOT_UNIQUE && zs_roots_multiplicities(r)[0] == 1);
        FAILS(NULL, zs_roots_decimal(NULL, r, 0, 0, 40, text, sizeof text, NULL), ZS_ERR_ARGUMENT, "doubles");
    }
    zs_roots_free(r);
}

static void a_callback_is_proven_by_what_is_stated(void) {
    int no_number = 1, failure = 2;
    zs_function *f;
    answers(stated(NULL, 6, 2, NULL), ZS_OK);
    answers(stated(NULL, 6, INFINITY, NULL), ZS_OK);
    answers(stated(NULL, INFINITY, 2, NULL), ZS_OK);
    answers(stated(square_bounds, INFINITY, INFINITY, NULL), ZS_OK);
    answers(stated(NULL, INFINITY, INFINITY, NULL), ZS_UNPROVEN);
    refuses(stated(NULL, 6, 2, &no_number), lo, hi, ZS_ERR_CALLBACK, "");
    refuses(stated(NULL, 6, 2, &failure), lo, hi, ZS_ERR_CALLBACK, "7");
    refuses(stated(NULL, 0.01, INFINITY, NULL), lo, hi, ZS_ERR_ARGUMENT, "contradict");
    refuses(stated(NULL, 6, 2, NULL), NULL, NULL, ZS_ERR_ARGUMENT, "");
    CHECK(zs_function_from_complex_callback(NULL, NULL, NULL, NULL, 6, 2, 0, &f) == ZS_ERR_ARGUMENT && f == NULL);
    CHECK(zs_function_from_complex_callback(NULL, square, NULL, NULL, -1, 2, 0, &f) == ZS_ERR_ARGUMENT);
    CHECK(zs_function_from_complex_callback(NULL, square, NULL, NULL, 6, NAN, 0, &f) == ZS_ERR_ARGUMENT);
    CHECK(zs_function_from_complex_callback(NULL, square, NULL, NULL, 6, 2, -1, &f) == ZS_ERR_ARGUMENT);
    CHECK(zs_function_from_complex_callback(NULL, square, NULL, NULL, 6, 2, 0, NULL) == ZS_ERR_ARGUMENT);
}

static void bad_arguments_are_refused(void) {
    const double no_number[] = {0, NAN}, far[] = {2, INFINITY};
    zs_function *f = parse("z - i");
    zs_roots *r;
    int32_t degree;
    CHECK(zs_complex_roots(NULL, NULL, lo, hi, &r) == ZS_ERR_ARGUMENT && r == NULL);
    CHECK(zs_complex_roots(NULL, f, lo, hi, NULL) == ZS_ERR_ARGUMENT);
    CHECK(zs_real_roots(NULL, f, lo, hi, &r) == ZS_ERR_ARGUMENT && zs_solve(NULL, f, lo, hi, &r) == ZS_ERR_ARGUMENT);
    CHECK(zs_degree(NULL, f, lo, hi, &degree) == ZS_ERR_ARGUMENT);
    refuses(f, hi, lo, ZS_ERR_ARGUMENT, "");
    refuses(parse("z"), no_number, hi, ZS_ERR_ARGUMENT, "");
    refuses(parse("x + y"), lo, hi, ZS_ERR_ARGUMENT, "variable");
    refuses(parse("z; z - 1; z - 2"), lo, hi, ZS_ERR_ARGUMENT, "");
    refuses(parse("sin(z)"), NULL, NULL, ZS_ERR_ARGUMENT, "");
    refuses(parse("sin(z)"), lo, far, ZS_ERR_ARGUMENT, "");
    refuses(parse("log(z)"), lo, hi, ZS_ERR_ARGUMENT, "branch cut");
    refuses(parse("sqrt(z) - 1"), lo, hi, ZS_ERR_ARGUMENT, "branch cut");
    refuses(parse("exp(1/z) - 2"), lo, hi, ZS_ERR_ARGUMENT, "essential singularity");
    refuses(parse("abs(z) - 1"), lo, hi, ZS_ERR_ARGUMENT, "not analytic");
    refuses(parse("max(z, 1)"), lo, hi, ZS_ERR_ARGUMENT, "not analytic");
    /* Nobody has said that this one is analytic. */
    OK(zs_function_from_callback(NULL, 2, 2, square, NULL, NULL, NULL, NULL, NULL, &f));
    refuses(f, lo, hi, ZS_ERR_ARGUMENT, "");
}

int main(void) {
    a_real_polynomial_has_real_roots_and_conjugate_pairs();
    coefficients_may_be_complex();
    a_box_is_closed_and_may_be_unbounded();
    the_roots_are_exact_numbers();
    expressions_are_analytic_functions();
    a_cluster_is_one_entry_with_its_count();
    a_callback_is_proven_by_what_is_stated();
    bad_arguments_are_refused();
    return 0;
}
