/* Making functions, and looking at them. */
#include "check.h"

static const size_t one[] = {1}, two[] = {2}, three[] = {3};

/* Checks the value of a function of one variable, and of the one that its text gives; then frees it. */
static void check_value(zs_function *f, double x, double wanted) {
    zs_function *again;
    char text[400];
    double values[2];
    OK(zs_function_to_text(NULL, f, text, sizeof text, NULL));
    OK(zs_function_parse(NULL, text, NULL, &again));
    OK(zs_function_eval(NULL, f, &x, values));
    OK(zs_function_eval(NULL, again, &x, values + 1));
    CHECK(values[0] == wanted && values[1] == wanted);
    zs_function_free(f);
    zs_function_free(again);
}

static void every_constructor(void) {
    const double a[] = {1, 2, 4}, weights[] = {1, 3, 1}, knots[] = {0, 0, 1, 3, 3},
                 padded[] = {1, 1, NAN, 6, 3, NAN, 4, 1};
    const char *const exact[] = {"1/3", "-0.5", "2"};
    const size_t exponents[] = {0, 10, 0};
    zs_function *f;
    OK(zs_function_from_power(NULL, 1, 1, two, a, &f));
    check_value(f, 2, 21);
    OK(zs_function_from_exact(NULL, 1, 1, two, exact, &f));
    check_value(f, 1, 11.0 / 6);
    OK(zs_function_from_terms(NULL, 1, 1, three, exponents, a, &f));
    check_value(f, 2, 2053);
    OK(zs_function_from_bezier(NULL, 1, 1, two, a, NULL, &f));
    check_value(f, 2, 9);
    OK(zs_function_from_bezier(NULL, 1, 1, two, a, weights, &f));
    check_value(f, 0.5, 2.125);
    OK(zs_function_from_homogeneous(NULL, 1, 1, two, NULL, NULL, padded, three, &f));
    check_value(f, 0.5, 2.125);
    OK(zs_function_from_bspline(NULL, 1, 1, one, three, knots, a, NULL, &f));
    check_value(f, 2, 3);
    OK(zs_function_from_bspline(NULL, 1, 1, one, three, knots, a, weights, &f));
    check_value(f, 2, 2.5);
    OK(zs_function_from_homogeneous(NULL, 1, 1, one, three, knots, padded, three, &f));
    check_value(f, 2, 2.5);
}

static void shape_gradient_and_range(void) {
    const double point[] = {2, 3}, origin[] = {0, 0};
    double lo[2], hi[2], gradients[4];
    size_t degrees[2];
    zs_function *f;
    OK(zs_function_parse(NULL, "u^2 t = 1; u + t", "u,t", &f));
    CHECK(zs_function_variables(f) == 2 && zs_function_components(f) == 2);
    CHECK(strcmp(zs_function_variable_name(f, 1), "t") == 0 && zs_function_variable_name(f, 2) == NULL);
    OK(zs_function_degrees(f, degrees));
    CHECK(degrees[0] == 2 && degrees[1] == 1);
    OK(zs_function_domain(f, lo, hi));
    CHECK(lo[1] == -HUGE_VAL && hi[0] == HUGE_VAL);
    OK(zs_function_gradient(NULL, f, point, gradients));
    CHECK(gradients[0] == 12 && gradients[1] == 4 && gradients[2] == 1 && gradients[3] == 1);
    OK(zs_function_range(NULL, f, origin, point, lo, hi));
    CHECK(lo[0] == -1 && hi[0] == 11 && lo[1] == 0 && hi[1] == 5);
    FAILS(NULL, zs_function_range(NULL, f, point, origin, lo, hi), ZS_ERR_ARGUMENT, "reversed");
    FAILS(NULL, zs_function_eval(NULL, f, point, NULL), ZS_ERR_ARGUMENT, "values is NULL");
    zs_function_free(f);
}

static void text_reports_the_room_that_it_needs(void) {
    zs_function *f = parse("(x + 1)^2");
    char text[14] = "?";
    size_t needed;
    OK(zs_function_to_text(NULL, f, NULL, 0, &needed));
    CHECK(needed == 14);
    FAILS(NULL, zs_function_to_text(NULL, f, text, 13, &needed), ZS_ERR_LIMIT, "14 are needed");
    CHECK(needed == 14 && text[0] == '\0');
    OK(zs_function_to_text(NULL, f, text, 14, &needed));
    CHECK(strcmp(text, "x^2 + 2*x + 1") == 0);
    zs_function_free(f);
}

static void bad_input(void) {
    const size_t huge[] = {(size_t)-1}, wrapping[] = {(size_t)-1 / 4, 3}, high[] = {2000000};
    const double a[] = {1, 2}, unsorted[] = {0, 2, 1, 3};
    const char *const holes[] = {"1", NULL};
    zs_function *valid = parse("x"), *f = valid;
    FAILS(NULL, zs_function_parse(NULL, "x +\n 1,5", NULL, &f), ZS_ERR_PARSE, "line 2, column 3");
    CHECK(f == NULL);
    FAILS(NULL, zs_function_parse(NULL, NULL, NULL, &f), ZS_ERR_ARGUMENT, "text is NULL");
    FAILS(NULL, zs_function_parse(NULL, "x", NULL, NULL), ZS_ERR_ARGUMENT, "out is NULL");
    FAILS(NULL, zs_function_parse(NULL, "9^9^9^9", NULL, &f), ZS_ERR_LIMIT, "limit");
    FAILS(NULL, zs_function_from_power(NULL, 1, 1, huge, a, &f), ZS_ERR_ARGUMENT, "overflow");
    FAILS(NULL, zs_function_from_power(NULL, (size_t)-1, 1, one, a, &f), ZS_ERR_ARGUMENT, "overflow");
    FAILS(NULL, zs_function_from_bezier(NULL, 2, 1, wrapping, a, NULL, &f), ZS_ERR_ARGUMENT, "overflow");
    FAILS(NULL, zs_function_from_bezier(NULL, 1, 1, high, a, NULL, &f), ZS_ERR_LIMIT, "degree");
    FAILS(NULL, zs_function_from_bspline(NULL, 1, 1, one, huge, unsorted, a, NULL, &f), ZS_ERR_ARGUMENT, "overflow");
    FAILS(NULL, zs_function_from_bspline(NULL, 1, 1, one, two, unsorted, a, NULL, &f), ZS_ERR_ARGUMENT, "not sorted");
    FAILS(NULL, zs_function_from_homogeneous(NULL, 1, 1, one, NULL, NULL, a, huge, &f), ZS_ERR_ARGUMENT, "overflow");
    FAILS(NULL, zs_function_from_terms(NULL, 1, 1, huge, one, a, &f), ZS_ERR_ARGUMENT, "overflow");
    FAILS(NULL, zs_function_from_exact(NULL, 1, 1, one, holes, &f), ZS_ERR_ARGUMENT, "coefficients[1] is NULL");
    FAILS(NULL, zs_function_domain(NULL, NULL, NULL), ZS_ERR_ARGUMENT, "f is NULL");
    CHECK(zs_function_variables(NULL) == 0 && zs_function_components(NULL) == 0 && !zs_function_variable_name(NULL, 0));
    zs_function_free(valid);
    zs_function_free(NULL);
}

int main(void) {
    every_constructor();
    shape_gradient_and_range();
    text_reports_the_room_that_it_needs();
    bad_input();
    return 0;
}
