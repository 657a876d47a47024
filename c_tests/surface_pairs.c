/* The curves in which two surfaces meet, and the regions of a mesh. */
#include "check.h"

static const double lo[] = {-1, -1, -2, -2}, hi[] = {1, 1, 2, 2};

/* Frees both functions, so every result is read without them. */
static zs_mesh *meet(zs_function *a, zs_function *b, const double *from, const double *to, zs_status wanted) {
    zs_mesh *m;
    CHECK(zs_intersect_surfaces(NULL, a, b, from, to, &m) == wanted);
    CHECK(zs_mesh_dimension(m) == 4 && (zs_mesh_region_count(m) == 0) == (wanted == ZS_OK));
    zs_function_free(a);
    zs_function_free(b);
    return m;
}

/* Half of the unit cylinder, with a knot at (0, 1), from z = -1 to 1. */
static zs_function *half_pipe(void) {
    const double xy[] = {1, 0, 1, 1, 0, 1, -1, 1, -1, 0}, knots[] = {0, 0, 0, 1, 1, 2, 2, 2, 0, 0, 1, 1};
    const double weights[] = {1, 1, 2, 1, 1, 1, 1, 2, 1, 1};
    const size_t degrees[] = {2, 1}, counts[] = {5, 2};
    double points[30];
    zs_function *f;
    int k;
    for (k = 0; k < 10; k++) {
        memcpy(points + 3 * k, xy + 2 * (k % 5), 2 * sizeof *xy);
        points[3 * k + 2] = k < 5 ? -1 : 1;
    }
    OK(zs_function_from_bspline(NULL, 2, 3, degrees, counts, knots, points, weights, &f));
    return f;
}

/* Each region lies in the mesh's box, and has an unproven vertex at its centre. One of them holds `point`. */
static void check_regions(const zs_mesh *m, const double *point) {
    const size_t n = zs_mesh_dimension(m);
    size_t j, k, c, holders = 0;
    for (j = 0; j < zs_mesh_region_count(m); j++) {
        const double *from = zs_mesh_regions(m) + 2 * n * j, *to = from + n;
        int holds = 1, has_centre = 0;
        for (c = 0; c < n; c++) {
            CHECK(zs_mesh_box(m)[c] <= from[c] && from[c] <= to[c] && to[c] <= zs_mesh_box(m)[n + c]);
            holds &= from[c] <= point[c] && point[c] <= to[c];
        }
        for (k = 0; k < zs_mesh_vertex_count(m); k++) {
            double off = 0;
            for (c = 0; c < n; c++) off += fabs(zs_mesh_vertices(m)[n * k + c] - (from[c] + to[c]) / 2);
            has_centre |= off < 1e-12 && (zs_mesh_vertex_flags(m)[k] & ZS_VERTEX_UNPROVEN);
        }
        CHECK(has_centre);
        holders += holds;
    }
    CHECK(holders > 0);
}

static void an_arc_across_a_knot(void) {
    const double corners[] = {-2, -2, -1, 2, -2, 1, -2, 2, -1, 2, 2, 1};
    const size_t degrees[] = {1, 1};
    zs_function *slope;
    zs_mesh *m;
    size_t k, ends = 0;
    OK(zs_function_from_bezier(NULL, 2, 3, degrees, corners, NULL, &slope));
    m = meet(half_pipe(), slope, NULL, NULL, ZS_OK);
    CHECK(zs_mesh_component_count(m) == 1 && zs_mesh_euler_characteristic(m) == 1 && zs_mesh_box(m)[4] == 2);
    for (k = 0; k < zs_mesh_vertex_count(m); k++) {
        const double *p = zs_mesh_points(m) + 3 * k, *at = zs_mesh_vertices(m) + 4 * k;
        const int is_end = zs_mesh_half_branches(m)[k] == 1;
        CHECK(fabs(hypot(p[0], p[1]) - 1) + fabs(p[2] - p[0] / 2) < 1e-10);
        CHECK(fabs(2 * at[1] - 1 - p[2]) + fabs(4 * at[2] - 2 - p[0]) + fabs(4 * at[3] - 2 - p[1]) < 1e-10);
        CHECK(zs_mesh_vertex_flags(m)[k] == (is_end ? ZS_VERTEX_BOUNDARY : 0));
        ends += is_end;
    }
    CHECK(ends == 2);
    zs_mesh_free(m);
}

static void a_small_loop_or_none(void) {
    static char text[1 << 14];
    zs_mesh *m = meet(parse("u; v; u^2 + v^2"), parse("u; v; 1e-12"), lo, hi, ZS_OK);
    const int32_t *along = zs_mesh_polyline_vertices(m), *starts = zs_mesh_polyline_starts(m);
    size_t k;
    CHECK(zs_mesh_component_count(m) == 1 && zs_mesh_euler_characteristic(m) == 0);
    CHECK(zs_mesh_polyline_count(m) == 1 && along[0] == along[starts[1] - 1]);
    for (k = 0; k < zs_mesh_vertex_count(m); k++)
        CHECK(fabs(hypot(zs_mesh_points(m)[3 * k], zs_mesh_points(m)[3 * k + 1]) - 1e-6) < 1e-11);
    CHECK(zs_mesh_obj(NULL, m, NULL, text, sizeof text, NULL) == ZS_OK && strstr(text, "\nl "));
    CHECK(zs_mesh_svg(NULL, m, NULL, text, sizeof text, NULL) == ZS_ERR_ARGUMENT);
    zs_mesh_free(m);

    m = meet(parse("u; v; u^2 + v^2"), parse("u; v; -1e-12"), lo, hi, ZS_OK);
    CHECK(zs_mesh_vertex_count(m) == 0 && zs_mesh_component_count(m) == 0);
    zs_mesh_free(m);
}

/* In a corner of the box, where it takes a tenth of the work. */
static void a_tangent_point(void) {
    const double from[] = {0, 0, 0, 0}, to[] = {1, 1, 1, 1};
    zs_mesh *m = meet(parse("u; v; 3 + u^2 + v^2"), parse("u; v; 3"), from, to, ZS_OK);
    const double *p = zs_mesh_points(m);
    CHECK(zs_mesh_vertex_count(m) == 1 && zs_mesh_edge_count(m) == 0);
    CHECK(zs_mesh_vertex_flags(m)[0] == ZS_VERTEX_SINGULAR + ZS_VERTEX_BOUNDARY);
    CHECK(fabs(p[0]) + fabs(p[1]) + fabs(p[2] - 3) < 1e-10);
    zs_mesh_free(m);
}

static void an_overlap(void) {
    const double shared[] = {0.75, 0.25, -1.75, 0.25};
    zs_mesh *m = meet(parse("u; v; 0"), parse("u + 5/2; v; 0"), lo, hi, ZS_NOT_ISOLATED);
    check_regions(m, shared);
    zs_mesh_free(m);
}

static void a_curve_has_regions_but_no_points(zs_context *ctx) {
    const double crossing[] = {0, 0};
    zs_function *line = parse("x - y"), *cross = parse("sin(x)^2 - y^2");
    zs_mesh *m;
    OK(zs_curve(ctx, line, lo, hi, &m));
    CHECK(zs_mesh_vertex_count(m) > 0 && !zs_mesh_points(m) && zs_mesh_region_count(m) == 0);
    zs_mesh_free(m);
    OK(zs_context_set_effort(ctx, 1e-2));
    CHECK(zs_curve(ctx, cross, lo, hi, &m) == ZS_UNPROVEN && !zs_mesh_points(m));
    check_regions(m, crossing);
    zs_mesh_free(m);
    zs_function_free(line), zs_function_free(cross);
}

static void refusals(zs_context *ctx) {
    const double not_a_number[] = {0, 0, 0, NAN};
    zs_function *a = parse("u; v; u v"), *b = parse("u; v; 0");
    zs_function *wave = parse("u; v; sin(u)"), *twisted = parse("t; t^2; t^3");
    zs_mesh *m;
    FAILS(ctx, zs_intersect_surfaces(ctx, NULL, b, lo, hi, &m), ZS_ERR_ARGUMENT, "a is NULL");
    FAILS(ctx, zs_intersect_surfaces(ctx, a, NULL, lo, hi, &m), ZS_ERR_ARGUMENT, "b is NULL");
    FAILS(ctx, zs_intersect_surfaces(ctx, a, b, lo, hi, NULL), ZS_ERR_ARGUMENT, "NULL");
    FAILS(ctx, zs_intersect_surfaces(ctx, a, b, hi, lo, &m), ZS_ERR_ARGUMENT, "reversed");
    FAILS(ctx, zs_intersect_surfaces(ctx, a, b, not_a_number, hi, &m), ZS_ERR_ARGUMENT, "NaN");
    FAILS(ctx, zs_intersect_surfaces(ctx, a, b, NULL, NULL, &m), ZS_ERR_ARGUMENT, "finite box");
    FAILS(ctx, zs_intersect_surfaces(ctx, a, wave, lo, hi, &m), ZS_ERR_ARGUMENT, "approximate");
    FAILS(ctx, zs_intersect_surfaces(ctx, twisted, b, lo, hi, &m), ZS_ERR_ARGUMENT, "surface in space");
    OK(zs_context_cancel(ctx));
    FAILS(ctx, zs_intersect_surfaces(ctx, a, b, lo, hi, &m), ZS_ERR_CANCELLED, "cancelled");
    OK(zs_context_resume(ctx));
    CHECK(m == NULL && !zs_mesh_points(m) && !zs_mesh_region_count(m) && !zs_mesh_regions(m));
    zs_function_free(a), zs_function_free(b), zs_function_free(wave), zs_function_free(twisted);
}

int main(void) {
    zs_context *ctx = zs_context_new();
    an_arc_across_a_knot();
    a_small_loop_or_none();
    a_tangent_point();
    an_overlap();
    refusals(ctx);
    a_curve_has_regions_but_no_points(ctx);
    zs_context_free(ctx);
    return 0;
}
