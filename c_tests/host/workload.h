/* Every kind of call, on input that a hostile state would change, boiled down to one number. It does no arithmetic in
   doubles itself, so that it runs alike in every state. */
#ifndef WORKLOAD_H
#define WORKLOAD_H

#include "../check.h"

/* FNV-1a. */
static inline void absorb(uint64_t *digest, const void *data, size_t size) {
    const unsigned char *bytes = data;
    while (size--) *digest = (*digest ^ *bytes++) * 0x100000001b3u;
}

static inline void absorb_status(uint64_t *digest, zs_context *ctx, zs_status status) {
    absorb(digest, &status, sizeof status);
    absorb(digest, zs_context_error(ctx), strlen(zs_context_error(ctx)));
}

static inline void absorb_roots(uint64_t *digest, zs_context *ctx, const zs_function *f) {
    zs_roots *r;
    char text[100];
    size_t k;
    int32_t sign;
    OK(zs_real_roots(ctx, f, NULL, NULL, &r));
    absorb(digest, zs_roots_points(r), zs_roots_count(r) * sizeof(double));
    absorb(digest, zs_roots_lower(r), zs_roots_count(r) * sizeof(double));
    absorb(digest, zs_roots_multiplicities(r), zs_roots_count(r) * sizeof(int32_t));
    OK(zs_roots_refine(ctx, r, 30));
    for (k = 0; k < zs_roots_count(r); k++) {
        OK(zs_roots_decimal(ctx, r, k, 0, 40, text, sizeof text, NULL));
        absorb(digest, text, strlen(text));
        OK(zs_roots_sign(ctx, r, k, f, &sign));
        CHECK(sign == 0);
    }
    zs_roots_free(r);
}

/* Subdivision, a tangency, and coordinates below the normal doubles. */
static inline void absorb_systems(uint64_t *digest, zs_context *ctx) {
    static const char *const texts[] = {"x^2 + y^2 + z^2 - 2; x y - z; x - y^2 + 0.1", "x^2 + y^2 - 3; 2x y - 3",
                                        "x^2 - 1e-620; y - 3x"};
    size_t k;
    for (k = 0; k < sizeof texts / sizeof *texts; k++) {
        zs_function *f = parse(texts[k]);
        zs_roots *r;
        OK(zs_solve(ctx, f, NULL, NULL, &r));
        absorb(digest, zs_roots_points(r), zs_roots_count(r) * zs_roots_dimension(r) * sizeof(double));
        absorb(digest, zs_roots_upper(r), zs_roots_count(r) * zs_roots_dimension(r) * sizeof(double));
        zs_roots_free(r);
        zs_function_free(f);
    }
}

static inline void absorb_batch(uint64_t *digest, zs_context *ctx, size_t members) {
    static const double odd[][4] = {
        {-3e-323, 5.4e-323, -3e-323, 5e-324},
        {-1e-310, 1, 0, 0},
        {1e308, -1.7e308, -1.7e308, 9e307},
        {2, -11, 12, 9},
        {0.01, -0.2, 1, 0},
        {1, NAN, 1, 1},
        {-1, 1e300, -1e300, 1},
    };
    double *a = malloc(4 * members * sizeof *a), *x = malloc(3 * members * sizeof *x);
    size_t *counts = malloc(members * sizeof *counts), k, count;
    uint64_t seed = 1;
    int is_bezier;
    for (k = 0; k < 4 * members; k++) {
        /* A random sign and fraction, with a size from 1/4 to 4. */
        uint64_t bits = ((seed = seed * 6364136223846793005u + 1) & 0x803fffffffffffffu) + 0x3fd0000000000000u;
        memcpy(a + k, &bits, sizeof bits);
    }
    memcpy(a, odd, sizeof odd);
    for (is_bezier = 0; is_bezier < 2; is_bezier++) {
        absorb_status(digest, ctx,
                      is_bezier ? zs_bezier_roots_batch(ctx, members, 3, a, x, NULL, counts, NULL)
                                : zs_power_roots_batch(ctx, members, 3, a, -0.1, HUGE_VAL, x, NULL, counts, NULL));
        for (k = 0; k < members; k++) absorb(digest, x + 3 * k, counts[k] * sizeof *x);
        for (k = 0; k < 50; k++) {
            absorb_status(digest, ctx,
                          is_bezier ? zs_bezier_roots(ctx, 3, a + 4 * k, x, NULL, &count)
                                    : zs_power_roots(ctx, 3, a + 4 * k, 0, 1, x, NULL, &count));
            absorb(digest, x, count * sizeof *x);
        }
    }
    /* Reversed only if subnormals are not read as zero. */
    absorb_status(digest, ctx, zs_power_roots(ctx, 3, a, 2e-310, 1e-310, x, NULL, &count));
    absorb_status(digest, ctx, zs_power_roots(ctx, 31, a + 40, -1, 1, x, NULL, &count));
    absorb(digest, x, count * sizeof *x);
    free(a), free(x), free(counts);
}

/* The elementary functions, at huge and subnormal arguments too, and a degree in space. */
static inline void absorb_expressions(uint64_t *digest, zs_context *ctx) {
    static const double lo[] = {-1e-310, -1, -1}, hi[] = {7, 1, 1}, far[] = {1e300, 1e-320, 0.3};
    zs_function *f, *map;
    zs_roots *r;
    double values[3];
    int32_t degree;
    OK(zs_function_parse(ctx, "(1 - cos(x)) (tan(x) - sqrt(x + 0.1)) (exp(-740) - x)", NULL, &f));
    OK(zs_real_roots(ctx, f, lo, hi, &r));
    absorb(digest, zs_roots_lower(r), zs_roots_count(r) * sizeof(double));
    OK(zs_function_parse(ctx, "sin(x/3 - 0.1) + z/9; asin(y) - z/7; log(2 + z) - 0.5", NULL, &map));
    OK(zs_degree(ctx, map, lo, hi, &degree));
    absorb(digest, &degree, sizeof degree);
    OK(zs_function_eval(ctx, map, far, values));
    absorb(digest, values, sizeof values);
    zs_roots_free(r), zs_function_free(f), zs_function_free(map);
}

/* Complex roots: of a polynomial, with parts below the normal doubles, and of an analytic function. */
static inline void absorb_complex(uint64_t *digest, zs_context *ctx) {
    static const char *const texts[] = {"(z^3 - i z + 0.1)^2 (z^2 + 1e-620)", "z + 0.1 + exp(-z)"};
    static const double lo[] = {-2, -1e-310}, hi[] = {2, 2.1};
    size_t k;
    for (k = 0; k < sizeof texts / sizeof *texts; k++) {
        zs_function *f = parse(texts[k]);
        zs_roots *r;
        OK(zs_complex_roots(ctx, f, lo, hi, &r));
        absorb(digest, zs_roots_points(r), 2 * zs_roots_count(r) * sizeof(double));
        absorb(digest, zs_roots_lower(r), 2 * zs_roots_count(r) * sizeof(double));
        zs_roots_free(r);
        zs_function_free(f);
    }
}

/* A singular curve in a box with a subnormal side, and the numbers in its text. */
static inline void absorb_curve(uint64_t *digest, zs_context *ctx) {
    static const double lo[] = {-1.1, -1e-310}, hi[] = {0.3, 0.7};
    zs_function *f = parse("x^2 (x + 1) - y^2");
    zs_mesh *m;
    char text[8000];
    OK(zs_curve(ctx, f, lo, hi, &m));
    absorb(digest, zs_mesh_vertices(m), 2 * zs_mesh_vertex_count(m) * sizeof(double));
    absorb(digest, zs_mesh_edges(m), 2 * zs_mesh_edge_count(m) * sizeof(int32_t));
    OK(zs_mesh_svg(ctx, m, NULL, text, sizeof text, NULL));
    absorb(digest, text, strlen(text));
    OK(zs_mesh_obj(ctx, m, NULL, text, sizeof text, NULL));
    absorb(digest, text, strlen(text));
    zs_mesh_free(m), zs_function_free(f);
}

/* A sheet that is nearly flat, and so takes few triangles, in a box with a subnormal bound. */
static inline void absorb_surface(uint64_t *digest, zs_context *ctx) {
    static const double lo[] = {-0.1, -1e-310, -1.1}, hi[] = {0.3, 0.7, 0.9};
    zs_function *f = parse("z + 0.01x y - 0.1");
    zs_mesh *m;
    OK(zs_surface(ctx, f, lo, hi, &m));
    absorb(digest, zs_mesh_vertices(m), 3 * zs_mesh_vertex_count(m) * sizeof(double));
    absorb(digest, zs_mesh_normals(m), 3 * zs_mesh_vertex_count(m) * sizeof(double));
    absorb(digest, zs_mesh_triangles(m), 3 * zs_mesh_triangle_count(m) * sizeof(int32_t));
    zs_mesh_free(m), zs_function_free(f);
}

/* `shared` is a polynomial in one variable. A batch has at least 50 members. */
static inline uint64_t workload(zs_context *ctx, const zs_function *shared, size_t members) {
    static const double knots[] = {0, 0, 0, 1e-310, 0.7, 1, 1, 1}, points[] = {1e-320, -0.3, 0.1, -1e300, 2};
    static const double weights[] = {1, 0.3, 5e-324, 2, 1}, lo[] = {-0.1, -1e-310}, hi[] = {0.3, 0.7}, at = 0.1;
    static const double triangle[] = {-0.1, -0.3, 0.7, -1e-310, 1e-310, 0.9};
    const size_t degree = 2, count = 5;
    uint64_t digest = 0xcbf29ce484222325u;
    zs_function *spline, *again, *map;
    zs_partition *p;
    double values[4];
    char text[400];
    int32_t found;
    absorb_batch(&digest, ctx, members);
    absorb_roots(&digest, ctx, shared);
    absorb_systems(&digest, ctx);
    absorb_expressions(&digest, ctx);
    absorb_complex(&digest, ctx);
    absorb_curve(&digest, ctx);
    absorb_surface(&digest, ctx);
    OK(zs_function_from_bspline(ctx, 1, 1, &degree, &count, knots, points, weights, &spline));
    OK(zs_function_to_text(ctx, spline, text, sizeof text, NULL));
    absorb(&digest, text, strlen(text));
    OK(zs_function_parse(ctx, text, NULL, &again));
    absorb_roots(&digest, ctx, again);
    OK(zs_function_eval(ctx, spline, &at, values));
    OK(zs_function_gradient(ctx, shared, &at, values + 1));
    OK(zs_function_range(ctx, shared, lo, hi, values + 2, values + 3));
    absorb(&digest, values, sizeof values);
    OK(zs_function_parse(ctx, "x^2 - y^2 - 0.01; 2x y - 1e-320", NULL, &map));
    OK(zs_degree(ctx, map, lo, hi, &found));
    absorb(&digest, &found, sizeof found);
    OK(zs_degree_polygon_partition(ctx, map, 3, triangle, &p));
    absorb(&digest, zs_partition_points(p), 2 * zs_partition_count(p) * sizeof(double));
    zs_partition_free(p);
    zs_function_free(spline), zs_function_free(again), zs_function_free(map);
    return digest;
}

/* Roots of every size, a cluster and a double root: a search through a thousand binades, and many bits. */
#define HARD "(x - 1e-320)(x - 1e300)(x^2 - 2)^2 (x^35 - 2(1000x - 1)^2)"

#endif
