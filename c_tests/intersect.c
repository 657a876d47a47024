/* Where curves meet curves, surfaces, implicit shapes and themselves. */
#include "check.h"

static zs_function *bezier(size_t components, size_t degree, const double *points) {
    zs_function *f;
    OK(zs_function_from_bezier(NULL, 1, components, &degree, points, NULL, &f));
    return f;
}

static zs_function *segment(double x0, double y0, double x1, double y1) {
    const double points[] = {x0, y0, x1, y1};
    return bezier(2, 1, points);
}

/* (2t, 4t (1 - t)), whose top is (1, 1). */
static zs_function *arch(void) {
    const double points[] = {0, 0, 1, 2, 2, 0};
    return bezier(2, 2, points);
}

/* The unit circle from (1, 0), with a knot at each quarter. These weights are exact, which sqrt(1/2) is not. */
static zs_function *circle(void) {
    const double points[] = {1, 0, 1, 1, 0, 1, -1, 1, -1, 0, -1, -1, 0, -1, 1, -1, 1, 0};
    const double weights[] = {1, 1, 2, 1, 1, 1, 2, 1, 1}, knots[] = {0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4};
    const size_t degree = 2, count = 9;
    zs_function *f;
    OK(zs_function_from_bspline(NULL, 1, 2, &degree, &count, knots, points, weights, &f));
    return f;
}

/* Frees both functions, so every result is read without them. */
static zs_roots *meet(zs_function *a, zs_function *b, const double *lo, const double *hi, zs_status wanted) {
    zs_roots *r;
    CHECK(zs_intersect(NULL, a, b, lo, hi, &r) == wanted);
    zs_function_free(a);
    zs_function_free(b);
    return r;
}

/* Checks that these are the entries, all of one multiplicity, and frees the result. */
static void expect(zs_roots *r, size_t count, size_t dimension, const double *points, int32_t multiplicity) {
    size_t k;
    CHECK(zs_roots_count(r) == count && zs_roots_dimension(r) == dimension);
    for (k = 0; k < count; k++)
        CHECK(zs_roots_kinds(r)[k] == ZS_ROOT_UNIQUE && zs_roots_multiplicities(r)[k] == multiplicity);
    for (k = 0; k < count * dimension; k++) {
        CHECK(fabs(zs_roots_points(r)[k] - points[k]) <= 1e-12);
        CHECK(zs_roots_lower(r)[k] <= points[k] && points[k] <= zs_roots_upper(r)[k]);
    }
    zs_roots_free(r);
}

static void crossings_and_tangencies(void) {
    const double crossings[] = {0.25, 0.125, 0.75, 0.375}, top[] = {0.5, 0.25}, above = 1 + ldexp(1, -52);
    expect(meet(arch(), segment(0, 0.75, 4, 0.75), NULL, NULL, ZS_OK), 2, 2, crossings, 1);
    expect(meet(arch(), segment(0, 1, 4, 1), NULL, NULL, ZS_OK), 1, 2, top, 2);
    expect(meet(arch(), segment(0, above, 4, above), NULL, NULL, ZS_OK), 0, 2, NULL, 0);
}

static void an_overlap(void) {
    zs_roots *r = meet(segment(0, 0, 2, 2), segment(1, 1, 5, 5), NULL, NULL, ZS_NOT_ISOLATED);
    const double *lower = zs_roots_lower(r), *upper = zs_roots_upper(r);
    CHECK(zs_roots_count(r) == 1 && zs_roots_kinds(r)[0] == ZS_ROOT_CONTINUUM);
    CHECK(lower[0] <= 0.5 && upper[0] == 1 && lower[1] == 0 && upper[1] >= 0.25);
    zs_roots_free(r);
}

static void a_ray_goes_one_way(void) {
    const double lo[] = {0, 0}, hi[] = {INFINITY, 1}, ahead[] = {4, 0.75};
    expect(meet(segment(1, 0.75, 1.125, 0.75), arch(), NULL, NULL, ZS_OK), 0, 2, NULL, 0);
    expect(meet(segment(1, 0.75, 1.125, 0.75), arch(), lo, hi, ZS_OK), 1, 2, ahead, 1);
}

/* A knot is one parameter, but the seam is two. */
static void a_circle_through_its_seam(void) {
    const double points[] = {0, 0.75, 2, 0.25, 4, 0.75}, ends[] = {0, 4};
    zs_function *f = circle();
    zs_roots *r;
    OK(zs_self_intersect(NULL, f, NULL, NULL, &r));
    CHECK(zs_roots_count(r) == 1 && !memcmp(zs_roots_points(r), ends, sizeof ends));
    zs_roots_free(r);
    expect(meet(f, segment(-2, 0, 2, 0), NULL, NULL, ZS_OK), 3, 2, points, 1);
}

static void a_curve_and_a_surface(void) {
    const double saddle[] = {0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 1}, ends[] = {0.5, 0.25, 0, 0.5, 0.25, 1};
    const double curve_first[] = {0.125, 0.5, 0.25}, surface_first[] = {0.5, 0.25, 0.125};
    const size_t degrees[] = {1, 1};
    zs_function *surface, *line = bezier(3, 1, ends);
    zs_roots *r;
    OK(zs_function_from_bezier(NULL, 2, 3, degrees, saddle, NULL, &surface));
    OK(zs_intersect(NULL, line, surface, NULL, NULL, &r));
    expect(r, 1, 3, curve_first, 1);
    FAILS(NULL, zs_intersect(NULL, surface, surface, NULL, NULL, &r), ZS_ERR_ARGUMENT, "two surfaces");
    FAILS(NULL, zs_self_intersect(NULL, surface, NULL, NULL, &r), ZS_ERR_ARGUMENT, "only a curve");
    expect(meet(surface, line, NULL, NULL, ZS_OK), 1, 3, surface_first, 1);
}

static void an_implicit_circle(void) {
    const double both[] = {0.125, 0.875}, half = 0.5;
    /* On the heap, so that valgrind would see a second bound being read. */
    double *lo = malloc(sizeof *lo);
    CHECK(lo);
    *lo = half;
    expect(meet(segment(-4, 4, 4, 4), parse("x^2 + y^2 = 25"), NULL, NULL, ZS_OK), 2, 1, both, 1);
    expect(meet(segment(-4, 4, 4, 4), parse("x^2 + y^2 = 25"), lo, NULL, ZS_OK), 1, 1, both + 1, 1);
    expect(meet(segment(-4, 5, 4, 5), parse("x^2 + y^2 = 25"), NULL, NULL, ZS_OK), 1, 1, &half, 2);
    zs_roots_free(meet(circle(), parse("x^2 + y^2 = 1"), NULL, NULL, ZS_NOT_ISOLATED));
    free(lo);
}

static void a_loop_but_no_cusp(void) {
    const double loop_points[] = {-9, 0, 13, 4, -13, 4, 9, 0}, cusp_points[] = {0, 0, 1, 1, 0, 1, 1, 0};
    const double node[] = {0.25, 0.75}, half = 0.5;
    zs_function *loop = bezier(2, 3, loop_points), *cusp = bezier(2, 3, cusp_points);
    zs_roots *r;
    OK(zs_self_intersect(NULL, loop, NULL, NULL, &r));
    expect(r, 1, 2, node, 1);
    OK(zs_self_intersect(NULL, loop, NULL, &half, &r));
    expect(r, 0, 2, NULL, 0);
    OK(zs_self_intersect(NULL, cusp, NULL, NULL, &r));
    expect(r, 0, 2, NULL, 0);
    zs_function_free(loop);
    zs_function_free(cusp);
}

/* The second crossing is at t = 1/2 + sqrt(1/8). */
static void digits_outlive_the_functions(void) {
    zs_roots *r = meet(arch(), segment(0, 0.5, 4, 0.5), NULL, NULL, ZS_OK);
    char text[64];
    OK(zs_roots_decimal(NULL, r, 1, 0, 30, text, sizeof text, NULL));
    CHECK(!strcmp(text, "0.853553390593273762200422181052"));
    OK(zs_roots_decimal(NULL, r, 1, 1, 30, text, sizeof text, NULL));
    CHECK(!strcmp(text, "0.426776695296636881100211090526"));
    zs_roots_free(r);
}

static void refusals(void) {
    const double lo[] = {0, 0}, hi[] = {1, 1}, not_a_number[] = {0, NAN}, top[] = {0.5, 0.25};
    zs_context *ctx = zs_context_new();
    zs_function *a = arch(), *b = segment(0, 1, 4, 1), *wave = parse("t; sin(t)"), *twisted = parse("t; t^2; t^3");
    zs_roots *r;
    FAILS(ctx, zs_intersect(ctx, NULL, b, lo, hi, &r), ZS_ERR_ARGUMENT, "a is NULL");
    FAILS(ctx, zs_intersect(ctx, a, NULL, lo, hi, &r), ZS_ERR_ARGUMENT, "b is NULL");
    FAILS(ctx, zs_intersect(ctx, a, b, lo, hi, NULL), ZS_ERR_ARGUMENT, "NULL");
    FAILS(ctx, zs_intersect(ctx, a, b, hi, lo, &r), ZS_ERR_ARGUMENT, "reversed");
    FAILS(ctx, zs_intersect(ctx, a, b, not_a_number, hi, &r), ZS_ERR_ARGUMENT, "NaN");
    FAILS(ctx, zs_intersect(ctx, a, wave, lo, hi, &r), ZS_ERR_ARGUMENT, "approximate");
    FAILS(ctx, zs_intersect(ctx, a, twisted, lo, hi, &r), ZS_ERR_ARGUMENT, "another space");
    FAILS(ctx, zs_self_intersect(ctx, NULL, lo, hi, &r), ZS_ERR_ARGUMENT, "f is NULL");
    FAILS(ctx, zs_self_intersect(ctx, a, hi, lo, &r), ZS_ERR_ARGUMENT, "reversed");
    CHECK(r == NULL);
    OK(zs_intersect(ctx, a, b, lo, hi, &r));
    CHECK(!*zs_context_error(ctx));
    expect(r, 1, 2, top, 2);
    zs_function_free(a);
    zs_function_free(b);
    zs_function_free(wave);
    zs_function_free(twisted);
    zs_context_free(ctx);
}

int main(void) {
    crossings_and_tangencies();
    an_overlap();
    a_ray_goes_one_way();
    a_circle_through_its_seam();
    a_curve_and_a_surface();
    an_implicit_circle();
    a_loop_but_no_cusp();
    digits_outlive_the_functions();
    refusals();
    return 0;
}
