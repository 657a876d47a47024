/* Systems in a box, and the exact form of their zeros. */
#include "check.h"

static const double lo[] = {-1, -1, -1}, hi[] = {1, 1, 1};

static zs_roots *solve(zs_context *ctx, const char *text, zs_status wanted) {
    zs_function *f = parse(text);
    zs_roots *r;
    CHECK(zs_solve(ctx, f, lo, hi, &r) == wanted);
    zs_function_free(f);
    return r;
}

static void simple_and_tangent_zeros(void) {
    zs_roots *r = solve(NULL, "x^2 + y^2 - 1; (x - 1)(3x - 4y)", ZS_OK);
    const double points[] = {-0.8, -0.6, 0.8, 0.6, 1, 0};
    const int32_t multiplicities[] = {1, 1, 2};
    size_t k;
    CHECK(zs_roots_count(r) == 3 && zs_roots_dimension(r) == 2);
    CHECK(!memcmp(zs_roots_points(r), points, sizeof points));
    CHECK(!memcmp(zs_roots_multiplicities(r), multiplicities, sizeof multiplicities));
    for (k = 0; k < 6; k++) CHECK(zs_roots_lower(r)[k] <= points[k] && points[k] <= zs_roots_upper(r)[k]);
    zs_roots_free(r);
}

static void exact_questions(void) {
    zs_roots *r = solve(NULL, "x^2 + y^2 - 1; x - y", ZS_OK), *t;
    zs_function *g = parse("2x y - 1; x + y"), *rur;
    char text[200];
    int32_t signs[4], order;
    double values[4];
    OK(zs_roots_refine(NULL, r, 40));
    OK(zs_roots_decimal(NULL, r, 1, 1, 30, text, sizeof text, NULL));
    CHECK(!strcmp(text, "0.707106781186547524400844362105"));
    OK(zs_roots_sign(NULL, r, 0, g, signs));
    OK(zs_roots_compare(NULL, r, 0, r, 1, &order));
    CHECK(signs[0] == 0 && signs[1] == -1 && order == -1);

    OK(zs_roots_rur(NULL, r, 1, &rur, &t));
    CHECK(zs_function_variables(rur) == 1 && zs_function_components(rur) == 4 && zs_roots_count(t) == 1);
    OK(zs_roots_sign(NULL, t, 0, rur, signs));
    OK(zs_function_eval(NULL, rur, zs_roots_points(t), values));
    CHECK(signs[0] == 0 && signs[1] != 0 && fabs(values[3] / values[1] - zs_roots_points(r)[3]) < 1e-15);
    FAILS(NULL, zs_roots_compare(NULL, r, 0, t, 0, &order), ZS_ERR_ARGUMENT, "cannot be compared");
    zs_function_free(rur);
    zs_roots_free(t);
    OK(zs_roots_rur(NULL, r, 0, &rur, NULL));
    zs_function_free(rur);
    FAILS(NULL, zs_roots_rur(NULL, r, 2, &rur, &t), ZS_ERR_ARGUMENT, "out of range");
    CHECK(rur == NULL && t == NULL);
    FAILS(NULL, zs_roots_rur(NULL, r, 0, NULL, &t), ZS_ERR_ARGUMENT, "NULL");
    zs_function_free(g);
    zs_roots_free(r);
}

static void continua_and_undecided_regions(void) {
    zs_context *ctx = zs_context_new();
    zs_function *rur;
    zs_roots *r = solve(ctx, "(2x + 1) x; (2x + 1) y", ZS_NOT_ISOLATED);
    CHECK(zs_roots_count(r) == 2 && zs_roots_kinds(r)[0] == ZS_ROOT_CONTINUUM &&
          zs_roots_kinds(r)[1] == ZS_ROOT_UNIQUE);
    CHECK(zs_roots_lower(r)[0] == -0.5 && zs_roots_upper(r)[0] == -0.5 && zs_roots_upper(r)[1] == 1);
    FAILS(ctx, zs_roots_rur(ctx, r, 0, &rur, NULL), ZS_ERR_ARGUMENT, "continuum");
    zs_roots_free(r);

    FAILS(ctx, zs_context_set_effort(ctx, -1), ZS_ERR_ARGUMENT, "positive");
    FAILS(ctx, zs_context_set_effort(ctx, NAN), ZS_ERR_ARGUMENT, "positive");
    OK(zs_context_set_effort(ctx, 1e-3));
    r = solve(ctx, "x y; y z; z x", ZS_UNPROVEN);
    CHECK(zs_roots_count(r) == 1 && zs_roots_kinds(r)[0] == ZS_ROOT_UNDECIDED && zs_roots_upper(r)[2] == 1);
    FAILS(ctx, zs_roots_rur(ctx, r, 0, &rur, NULL), ZS_ERR_ARGUMENT, "undecided");
    zs_roots_free(r);
    zs_context_free(ctx);
}

static void refusals(void) {
    zs_function *curve = parse("x + y"), *f = parse("x; y");
    zs_roots *r;
    FAILS(NULL, zs_solve(NULL, curve, lo, hi, &r), ZS_ERR_ARGUMENT, "as many equations");
    FAILS(NULL, zs_solve(NULL, f, hi, lo, &r), ZS_ERR_ARGUMENT, "reversed");
    FAILS(NULL, zs_solve(NULL, NULL, lo, hi, &r), ZS_ERR_ARGUMENT, "f is NULL");
    CHECK(r == NULL);
    zs_function_free(curve);
    zs_function_free(f);
}

int main(void) {
    simple_and_tangent_zeros();
    exact_questions();
    continua_and_undecided_regions();
    refusals();
    return 0;
}
