/* Curves, their meshes and their pictures. */
#include "check.h"

static const double lo[] = {-2, -2, -2}, hi[] = {2, 2, 2}, origin[] = {0, 0};
static char text[1 << 16];

static size_t flagged(const zs_mesh *m, int32_t flag) {
    size_t count = 0, k;
    for (k = 0; k < zs_mesh_vertex_count(m); k++) count += (zs_mesh_vertex_flags(m)[k] & flag) != 0;
    return count;
}

static size_t edges_between(const zs_mesh *m, int32_t a, int32_t b) {
    const int32_t *ends = zs_mesh_edges(m);
    size_t count = 0, k;
    for (k = 0; k < 2 * zs_mesh_edge_count(m); k++) count += ends[k] == a && (b < 0 || ends[k ^ 1] == b);
    return count;
}

/* What the header promises of the arrays of every curve. */
static void check_arrays(const zs_mesh *m) {
    const size_t n = zs_mesh_dimension(m), count = zs_mesh_vertex_count(m), lines = zs_mesh_polyline_count(m);
    const int32_t *along = zs_mesh_polyline_vertices(m), *starts = zs_mesh_polyline_starts(m);
    const int32_t *components = zs_mesh_vertex_components(m), *flags = zs_mesh_vertex_flags(m);
    const double *x = zs_mesh_vertices(m), *box = zs_mesh_box(m);
    size_t k, v;
    int32_t at;
    CHECK(zs_mesh_triangle_count(m) == 0 && starts[0] == 0 && (size_t)starts[lines] == zs_mesh_edge_count(m) + lines);
    CHECK(zs_mesh_euler_characteristic(m) == (int32_t)count - (int32_t)zs_mesh_edge_count(m));
    for (k = 0; k < count; k++) {
        CHECK((size_t)zs_mesh_half_branches(m)[k] == edges_between(m, (int32_t)k, -1));
        CHECK((size_t)components[k] < zs_mesh_component_count(m));
        for (v = 0; v < n; v++) CHECK(box[v] <= x[n * k + v] && x[n * k + v] <= box[n + v]);
    }
    for (k = 0; k < lines; k++) {
        const int32_t first = along[starts[k]], last = along[starts[k + 1] - 1];
        CHECK(flags[first] && flags[last]);
        for (at = starts[k] + 1; at < starts[k + 1]; at++) {
            const int32_t a = along[at - 1], b = along[at];
            CHECK(edges_between(m, a, b) == 1 && components[b] == components[first]);
            for (v = 0; v < n; v++) CHECK((x[n * b + v] - x[n * a + v]) * (x[n * last + v] - x[n * first + v]) >= 0);
        }
    }
}

/* The mesh outlives its function. */
static zs_mesh *curve_of(zs_context *ctx, const char *formula, const double *from, const double *to, zs_status status) {
    zs_function *f = parse(formula);
    zs_mesh *m;
    CHECK(zs_curve(ctx, f, from, to, &m) == status);
    zs_function_free(f);
    check_arrays(m);
    return m;
}

static void a_node_and_a_lone_point(zs_context *ctx) {
    zs_mesh *m = curve_of(ctx, "(x^2 (x + 1) - y^2) ((x + 1.5)^2 + y^2)", lo, hi, ZS_OK);
    size_t k;
    CHECK(zs_mesh_dimension(m) == 2 && zs_mesh_component_count(m) == 2 && zs_mesh_euler_characteristic(m) == 1);
    CHECK(flagged(m, ZS_VERTEX_SINGULAR) == 2 && flagged(m, ZS_VERTEX_BOUNDARY) == 2);
    CHECK(flagged(m, ZS_VERTEX_CRITICAL) == 3 && flagged(m, ZS_VERTEX_UNPROVEN) == 0 && zs_mesh_polyline_count(m) == 6);
    CHECK(zs_mesh_box(m)[1] == -2 && zs_mesh_box(m)[2] == 2);
    for (k = 0; k < zs_mesh_vertex_count(m); k++) {
        const double x = zs_mesh_vertices(m)[2 * k], y = zs_mesh_vertices(m)[2 * k + 1];
        if (zs_mesh_vertex_flags(m)[k] & ZS_VERTEX_SINGULAR)
            CHECK(y == 0 && (x == 0 || x == -1.5) && zs_mesh_half_branches(m)[k] == (x == 0 ? 4 : 0));
        else
            CHECK(fabs(x * x * (x + 1) - y * y) < 1e-10);
    }
    OK(zs_mesh_svg(ctx, m, NULL, text, sizeof text, NULL));
    CHECK(strstr(text, "<polyline") && strstr(text, "class=\"singular\""));
    OK(zs_mesh_obj(ctx, m, NULL, text, sizeof text, NULL));
    CHECK(strstr(text, "v -1.5 0") && strstr(text, "\nl ") && strstr(text, "\np "));
    zs_mesh_free(m);
}

static void other_boxes_and_statuses(zs_context *ctx) {
    zs_mesh *m = curve_of(NULL, "(x - 10)^2 + y^2 - 1", NULL, NULL, ZS_OK);
    CHECK(zs_mesh_euler_characteristic(m) == 0 && zs_mesh_polyline_count(m) == 4 && !flagged(m, ZS_VERTEX_BOUNDARY));
    CHECK(zs_mesh_box(m)[0] < 9 && 11 < zs_mesh_box(m)[2] && zs_mesh_box(m)[2] < HUGE_VAL);
    zs_mesh_free(m);

    m = curve_of(ctx, "x^2 + y^2 + 1", lo, hi, ZS_OK);
    CHECK(zs_mesh_vertex_count(m) == 0 && zs_mesh_component_count(m) == 0 && zs_mesh_polyline_count(m) == 0);
    CHECK(zs_mesh_svg(ctx, m, NULL, text, sizeof text, NULL) == ZS_OK && !strstr(text, "<polyline"));
    zs_mesh_free(m);

    m = curve_of(ctx, "x^2 + y^2 - 1; z - x", lo, hi, ZS_OK);
    CHECK(zs_mesh_dimension(m) == 3 && zs_mesh_component_count(m) == 1 && zs_mesh_euler_characteristic(m) == 0);
    FAILS(ctx, zs_mesh_svg(ctx, m, NULL, text, sizeof text, NULL), ZS_ERR_ARGUMENT, "two variables");
    CHECK(zs_mesh_obj(ctx, m, NULL, text, sizeof text, NULL) == ZS_OK && strstr(text, "\nl "));
    zs_mesh_free(m);

    /* The surfaces share the plane z = 1, and meet in a line besides. */
    m = curve_of(ctx, "x (z - 1); y (z - 1)", lo, hi, ZS_NOT_ISOLATED);
    CHECK(zs_mesh_component_count(m) == 1 && flagged(m, ZS_VERTEX_BOUNDARY) == 2);
    zs_mesh_free(m);

    /* No enclosure tells a crossing from two arcs that pass each other. */
    OK(zs_context_set_effort(ctx, 1e-2));
    m = curve_of(ctx, "sin(x)^2 - y^2", lo, hi, ZS_UNPROVEN);
    CHECK(flagged(m, ZS_VERTEX_UNPROVEN) > 0);
    CHECK(zs_mesh_svg(ctx, m, NULL, text, sizeof text, NULL) == ZS_OK && strstr(text, "class=\"unproven\""));
    OK(zs_context_set_effort(ctx, 0));
    zs_mesh_free(m);
}

static void half_branches(zs_context *ctx) {
    const double smooth[] = {1, 1}, off[] = {1, 0};
    zs_function *f = parse("y (x^3 - y^2)"), *g, *line = parse("x"), *two = parse("y (x^2 - 1)");
    zs_function *wave = parse("sin(x) - y");
    int32_t counts[3];
    OK(zs_function_parse(ctx, "x", "x,y", &g));
    CHECK(zs_half_branches(ctx, f, g, origin, origin, counts) == ZS_OK);
    CHECK(counts[0] == 4 && counts[1] == 3 && counts[2] == 1);
    CHECK(zs_half_branches(ctx, f, NULL, lo, hi, counts) == ZS_OK && counts[0] == 4 && !counts[1] && !counts[2]);
    CHECK(zs_half_branches(ctx, f, f, smooth, smooth, counts) == ZS_OK && counts[0] == 2 && !counts[1] && !counts[2]);

    FAILS(ctx, zs_half_branches(ctx, two, NULL, lo, hi, counts), ZS_ERR_ARGUMENT, "singular point");
    FAILS(ctx, zs_half_branches(ctx, f, NULL, off, hi, counts), ZS_ERR_ARGUMENT, "singular point");
    FAILS(ctx, zs_half_branches(ctx, NULL, g, lo, hi, counts), ZS_ERR_ARGUMENT, "f is NULL");
    FAILS(ctx, zs_half_branches(ctx, f, g, origin, origin, NULL), ZS_ERR_ARGUMENT, "counts is NULL");
    FAILS(ctx, zs_half_branches(ctx, f, g, hi, lo, counts), ZS_ERR_ARGUMENT, "reversed");
    FAILS(ctx, zs_half_branches(ctx, line, NULL, lo, hi, counts), ZS_ERR_ARGUMENT, "variables");
    FAILS(ctx, zs_half_branches(ctx, f, line, lo, hi, counts), ZS_ERR_ARGUMENT, "variables");
    FAILS(ctx, zs_half_branches(ctx, wave, NULL, origin, origin, counts), ZS_ERR_ARGUMENT, "polynomial");
    zs_function_free(f), zs_function_free(g), zs_function_free(line), zs_function_free(two), zs_function_free(wave);
}

/* The three writers keep the same conventions. */
enum writer { MESH_SVG, MESH_OBJ, BOXES_SVG };

static zs_status write_with(enum writer writer, zs_context *ctx, const void *result, const char *title, char *buffer,
                            size_t capacity, size_t *needed) {
    if (writer == BOXES_SVG) return zs_boxes_svg(ctx, result, title, buffer, capacity, needed);
    return (writer == MESH_SVG ? zs_mesh_svg : zs_mesh_obj)(ctx, result, title, buffer, capacity, needed);
}

static void check_writer(enum writer writer, zs_context *ctx, const void *result) {
    const char *title = "</title> & \xce\xb8\nv 9";
    size_t size, needed;
    char *exact;
    OK(write_with(writer, ctx, result, title, NULL, 0, &size));
    exact = malloc(size);
    FAILS(ctx, write_with(writer, ctx, result, title, exact, size - 1, &needed), ZS_ERR_LIMIT, "too small");
    CHECK(needed == size && exact[0] == 0);
    FAILS(ctx, write_with(writer, ctx, result, "caf\xe9", exact, size, NULL), ZS_ERR_ARGUMENT, "UTF-8");
    FAILS(ctx, write_with(writer, ctx, NULL, title, exact, size, NULL), ZS_ERR_ARGUMENT, "is NULL");
    FAILS(ctx, write_with(writer, ctx, result, title, NULL, size, NULL), ZS_ERR_ARGUMENT, "buffer is NULL");
    FAILS(ctx, write_with(writer, ctx, result, title, NULL, 0, NULL), ZS_ERR_ARGUMENT, "needed is NULL");
    OK(write_with(writer, ctx, result, title, exact, size, NULL));
    CHECK(strlen(exact) == size - 1 && !strstr(exact, "\nv 9"));
    if (writer == MESH_OBJ)
        CHECK(strstr(exact, "# </title> & \xce\xb8 v 9\n"));
    else
        CHECK(strstr(exact, "<title>&lt;/title&gt; &amp; \xce\xb8 v 9</title>") && strstr(exact, "</svg>"));
    free(exact);
}

static void text_goes_out(zs_context *ctx) {
    zs_function *f = parse("x - y"), *line = parse("x");
    zs_mesh *m = curve_of(ctx, "x - y", lo, hi, ZS_OK);
    zs_boxes *b;
    check_writer(MESH_SVG, ctx, m);
    check_writer(MESH_OBJ, ctx, m);
    OK(zs_cover(ctx, f, lo, hi, 1, &b));
    check_writer(BOXES_SVG, ctx, b);
    CHECK(zs_boxes_svg(NULL, b, NULL, text, sizeof text, NULL) == ZS_OK && strstr(text, "Z\"/>"));
    zs_boxes_free(b);
    OK(zs_cover(ctx, line, lo, hi, 1, &b));
    FAILS(ctx, zs_boxes_svg(ctx, b, NULL, text, sizeof text, NULL), ZS_ERR_ARGUMENT, "two variables");
    zs_boxes_free(b), zs_mesh_free(m), zs_function_free(f), zs_function_free(line);
}

static void refusals(zs_context *ctx) {
    const double unknown[] = {NAN, 0};
    zs_function *f = parse("x - y"), *square = parse("x; y"), *surface = parse("x + y + z"),
                *wave = parse("sin(x) - y");
    zs_mesh *m = (zs_mesh *)text;
    FAILS(ctx, zs_curve(ctx, NULL, lo, hi, &m), ZS_ERR_ARGUMENT, "f is NULL");
    CHECK(m == NULL);
    FAILS(ctx, zs_curve(ctx, f, lo, hi, NULL), ZS_ERR_ARGUMENT, "out is NULL");
    FAILS(ctx, zs_curve(ctx, f, hi, lo, &m), ZS_ERR_ARGUMENT, "reversed");
    FAILS(ctx, zs_curve(ctx, f, unknown, hi, &m), ZS_ERR_ARGUMENT, "NaN");
    FAILS(ctx, zs_curve(ctx, square, lo, hi, &m), ZS_ERR_ARGUMENT, "fewer");
    FAILS(ctx, zs_curve(ctx, surface, lo, hi, &m), ZS_ERR_ARGUMENT, "fewer");
    FAILS(ctx, zs_curve(ctx, wave, NULL, hi, &m), ZS_ERR_ARGUMENT, "unbounded");
    OK(zs_context_cancel(ctx));
    FAILS(ctx, zs_curve(ctx, f, lo, hi, &m), ZS_ERR_CANCELLED, "cancelled");
    OK(zs_context_resume(ctx));
    zs_function_free(f), zs_function_free(square), zs_function_free(surface), zs_function_free(wave);

    CHECK(!zs_mesh_dimension(m) && !zs_mesh_vertex_count(m) && !zs_mesh_edge_count(m) && !zs_mesh_triangle_count(m));
    CHECK(!zs_mesh_component_count(m) && !zs_mesh_polyline_count(m) && !zs_mesh_euler_characteristic(m));
    CHECK(!zs_mesh_box(m) && !zs_mesh_vertices(m) && !zs_mesh_vertex_flags(m) && !zs_mesh_vertex_components(m));
    CHECK(!zs_mesh_half_branches(m) && !zs_mesh_edges(m) && !zs_mesh_triangles(m));
    CHECK(!zs_mesh_polyline_vertices(m) && !zs_mesh_polyline_starts(m));
    zs_mesh_free(m);
}

int main(void) {
    zs_context *ctx = zs_context_new();
    OK(zs_context_set_mesh_tolerance(ctx, 0.1));
    /* First, so that the rest shows that the context stays usable. */
    refusals(ctx);
    a_node_and_a_lone_point(ctx);
    other_boxes_and_statuses(ctx);
    half_branches(ctx);
    text_goes_out(ctx);
    zs_context_free(ctx);
    return 0;
}
