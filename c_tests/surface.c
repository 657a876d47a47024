/* Surfaces, their meshes and their files. */
#include "check.h"

static const double lo[] = {-2, -2, -2}, hi[] = {2, 2, 2};
static const char *const sphere = "x^2 + y^2 + z^2 - 1", *const cone = "x^2 + y^2 - 2z^2";

typedef zs_status writer(zs_context *, const zs_mesh *, const char *, char *, size_t, size_t *);

static double dot(const double *a, const double *b) { return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]; }

/* Twice the area of a triangle, times the part of its unit normal along a direction. */
static double facing(const zs_mesh *m, size_t triangle, const double *direction) {
    const int32_t *corners = zs_mesh_triangles(m) + 3 * triangle;
    const double *x = zs_mesh_vertices(m), *a = x + 3 * corners[0], *b = x + 3 * corners[1], *c = x + 3 * corners[2];
    double sum = 0;
    int v;
    for (v = 0; v < 3; v++) {
        const int p = (v + 1) % 3, q = (v + 2) % 3;
        sum += direction[v] * ((b[p] - a[p]) * (c[q] - a[q]) - (b[q] - a[q]) * (c[p] - a[p]));
    }
    return sum;
}

/* The mesh outlives its function, and keeps what the header promises of its arrays. */
static zs_mesh *surface_of(zs_context *ctx, const char *formula) {
    zs_function *f = parse(formula);
    zs_mesh *m;
    int32_t last = 0;
    size_t k;
    OK(zs_surface(ctx, f, lo, hi, &m));
    zs_function_free(f);
    CHECK(zs_mesh_dimension(m) == 3 && zs_mesh_normals(m) && !zs_mesh_points(m) && !zs_mesh_region_count(m));
    CHECK(!memcmp(zs_mesh_box(m), lo, sizeof lo) && !memcmp(zs_mesh_box(m) + 3, hi, sizeof hi));
    for (k = 0; k < 3 * zs_mesh_triangle_count(m); k++) {
        const int32_t vertex = zs_mesh_triangles(m)[k];
        double square;
        CHECK((size_t)vertex < zs_mesh_vertex_count(m) && zs_mesh_vertex_components(m)[vertex] >= last);
        last = zs_mesh_vertex_components(m)[vertex];
        square = dot(zs_mesh_normals(m) + 3 * vertex, zs_mesh_normals(m) + 3 * vertex);
        CHECK(zs_mesh_vertex_flags(m)[vertex] & ZS_VERTEX_SINGULAR ? square == 0 : fabs(square - 1) < 1e-12);
    }
    return m;
}

/* The whole text, under a title that tries to add a line. */
static char *written(writer *write, zs_context *ctx, const zs_mesh *m) {
    const char *title = "\xce\xb8\nv 9";
    size_t size, needed;
    char *text;
    OK(write(ctx, m, title, NULL, 0, &size));
    text = malloc(size);
    FAILS(ctx, write(ctx, m, title, text, size - 1, &needed), ZS_ERR_LIMIT, "too small");
    CHECK(needed == size && text[0] == 0);
    FAILS(ctx, write(ctx, m, "caf\xe9", text, size, NULL), ZS_ERR_ARGUMENT, "UTF-8");
    FAILS(ctx, write(ctx, NULL, title, text, size, NULL), ZS_ERR_ARGUMENT, "m is NULL");
    FAILS(ctx, write(ctx, m, title, NULL, size, NULL), ZS_ERR_ARGUMENT, "buffer is NULL");
    FAILS(ctx, write(ctx, m, title, NULL, 0, NULL), ZS_ERR_ARGUMENT, "needed is NULL");
    OK(write(ctx, m, title, text, size, NULL));
    CHECK(strlen(text) == size - 1 && !strstr(text, "\nv 9"));
    return text;
}

/* Each corner has the normal of its vertex or, if that is singular, of its triangle. */
static void check_obj(zs_context *ctx, const zs_mesh *m) {
    char *text = written(zs_mesh_obj, ctx, m), *line;
    const size_t most = zs_mesh_vertex_count(m) + zs_mesh_triangle_count(m);
    double x[3], *normals = malloc((3 * most + 1) * sizeof(double));
    size_t vertices = 0, count = 0, groups = 0, faces = 0;
    int corner[3], normal[3], k;
    for (line = strtok(text, "\n"); line; line = strtok(NULL, "\n")) {
        if (sscanf(line, "v %lf %lf %lf", x, x + 1, x + 2) == 3) {
            CHECK(!memcmp(x, zs_mesh_vertices(m) + 3 * vertices++, sizeof x));
        } else if (sscanf(line, "vn %lf %lf %lf", x, x + 1, x + 2) == 3) {
            CHECK(count < most);
            memcpy(normals + 3 * count++, x, sizeof x);
        } else if (line[0] == 'f') {
            CHECK(sscanf(line, "f %d//%d %d//%d %d//%d", corner, normal, corner + 1, normal + 1, corner + 2,
                         normal + 2) == 6);
            for (k = 0; k < 3; k++) {
                const int32_t vertex = zs_mesh_triangles(m)[3 * faces + k];
                const double *n = normals + 3 * (normal[k] - 1);
                CHECK(corner[k] == vertex + 1 && (size_t)zs_mesh_vertex_components(m)[vertex] + 1 == groups);
                CHECK(normal[k] >= 1 && (size_t)normal[k] <= count && fabs(dot(n, n) - 1) < 1e-12);
                if (zs_mesh_vertex_flags(m)[vertex] & ZS_VERTEX_SINGULAR) {
                    const double *apex = zs_mesh_vertices(m) + 3 * vertex;
                    const double *next = zs_mesh_vertices(m) + 3 * (corner[(k + 1) % 3] - 1);
                    CHECK(facing(m, faces, n) > 0 && fabs(dot(n, next) - dot(n, apex)) < 1e-9);
                } else {
                    CHECK(!memcmp(n, zs_mesh_normals(m) + 3 * vertex, sizeof x));
                }
            }
            faces++;
        } else {
            CHECK(line[0] == '#' || line[0] == 'g');
            groups += line[0] == 'g';
        }
    }
    CHECK(vertices == zs_mesh_vertex_count(m) && faces == zs_mesh_triangle_count(m));
    CHECK(groups == zs_mesh_component_count(m));
    free(normals), free(text);
}

static void check_ply(zs_context *ctx, const zs_mesh *m) {
    char *text = written(zs_mesh_ply, ctx, m), *at = strstr(text, "\nend_header\n"), header[400];
    size_t k, v;
    sprintf(header,
            "ply\nformat ascii 1.0\ncomment \\u{3b8}\\nv 9\nelement vertex %d\n"
            "property double x\nproperty double y\nproperty double z\n"
            "property double nx\nproperty double ny\nproperty double nz\n"
            "property int vertex_flags\nproperty int component\n"
            "element face %d\nproperty list uchar int vertex_indices\nend_header\n",
            (int)zs_mesh_vertex_count(m), (int)zs_mesh_triangle_count(m));
    CHECK(at && !strncmp(text, header, strlen(header)));
    at += strlen("\nend_header");
    for (k = 0; k < zs_mesh_vertex_count(m); k++) {
        for (v = 0; v < 3; v++) CHECK(strtod(at, &at) == zs_mesh_vertices(m)[3 * k + v]);
        for (v = 0; v < 3; v++) CHECK(strtod(at, &at) == zs_mesh_normals(m)[3 * k + v]);
        CHECK(strtol(at, &at, 10) == zs_mesh_vertex_flags(m)[k]);
        CHECK(strtol(at, &at, 10) == zs_mesh_vertex_components(m)[k] && *at == '\n');
    }
    for (k = 0; k < zs_mesh_triangle_count(m); k++) {
        CHECK(strtol(at, &at, 10) == 3);
        for (v = 0; v < 3; v++) CHECK(strtol(at, &at, 10) == zs_mesh_triangles(m)[3 * k + v]);
    }
    CHECK(!strcmp(at, "\n"));
    free(text);
}

static void a_sphere_faces_outwards(zs_context *ctx) {
    zs_mesh *m = surface_of(ctx, sphere);
    double volume = 0;
    size_t k, needed;
    CHECK(zs_mesh_component_count(m) == 1 && zs_mesh_euler_characteristic(m) == 2);
    CHECK(zs_mesh_edge_count(m) == 0 && zs_mesh_polyline_count(m) == 0);
    for (k = 0; k < zs_mesh_vertex_count(m); k++) {
        const double *x = zs_mesh_vertices(m) + 3 * k;
        CHECK(fabs(dot(x, x) - 1) < 1e-11 && fabs(dot(x, zs_mesh_normals(m) + 3 * k) - 1) < 1e-11);
        CHECK(zs_mesh_vertex_flags(m)[k] == 0 && zs_mesh_half_branches(m)[k] == 0);
    }
    for (k = 0; k < zs_mesh_triangle_count(m); k++)
        volume += facing(m, k, zs_mesh_vertices(m) + 3 * zs_mesh_triangles(m)[3 * k]) / 6;
    /* Those of the balls of radius 1 less the tolerance, and 1. */
    CHECK(1.43 < volume && volume < 4.19);
    FAILS(ctx, zs_mesh_svg(ctx, m, NULL, NULL, 0, &needed), ZS_ERR_ARGUMENT, "surface");
    zs_mesh_free(m);
}

static void a_cone_has_one_singular_point(zs_context *ctx) {
    zs_mesh *m = surface_of(ctx, cone);
    size_t k, singular = 0;
    CHECK(zs_mesh_component_count(m) == 1 && zs_mesh_euler_characteristic(m) == 1 && zs_mesh_edge_count(m) == 0);
    for (k = 0; k < zs_mesh_vertex_count(m); k++) {
        const double *x = zs_mesh_vertices(m) + 3 * k;
        const int is_apex = dot(x, x) < 1e-23, is_outermost = fmax(fabs(x[0]), fabs(x[1])) == 2 || fabs(x[2]) == 2;
        CHECK(zs_mesh_vertex_flags(m)[k] == is_apex * ZS_VERTEX_SINGULAR + is_outermost * ZS_VERTEX_BOUNDARY);
        singular += is_apex;
    }
    CHECK(singular == 1);
    check_obj(ctx, m), check_ply(ctx, m);
    zs_mesh_free(m);
}

static void two_components_or_none(zs_context *ctx) {
    zs_mesh *m = surface_of(ctx, "z^2 - 0.1(x^2 + y^2) - 1");
    CHECK(zs_mesh_component_count(m) == 2 && zs_mesh_euler_characteristic(m) == 2);
    check_obj(ctx, m), check_ply(ctx, m);
    zs_mesh_free(m);
    m = surface_of(NULL, "x^2 + y^2 + z^2 + 1");
    CHECK(zs_mesh_vertex_count(m) == 0 && zs_mesh_triangle_count(m) == 0 && zs_mesh_component_count(m) == 0);
    check_obj(NULL, m), check_ply(NULL, m);
    zs_mesh_free(m);
}

static void a_curve_has_edges_and_no_normals(zs_context *ctx) {
    zs_function *f = parse("x - y");
    zs_mesh *m;
    char *text;
    OK(zs_curve(ctx, f, lo, hi, &m));
    text = written(zs_mesh_ply, ctx, m);
    CHECK(!zs_mesh_normals(m) && !strstr(text, " nx\n") && strstr(text, "\nelement edge "));
    free(text), zs_mesh_free(m), zs_function_free(f);
}

static void threads_change_no_bit(zs_context *ctx) {
    zs_mesh *one = surface_of(ctx, cone), *two;
    const size_t count = zs_mesh_vertex_count(one), triangles = zs_mesh_triangle_count(one);
    OK(zs_context_set_threads(ctx, 2));
    two = surface_of(ctx, cone);
    OK(zs_context_set_threads(ctx, 1));
    CHECK(zs_mesh_vertex_count(two) == count && zs_mesh_triangle_count(two) == triangles);
    CHECK(!memcmp(zs_mesh_vertices(one), zs_mesh_vertices(two), 3 * count * sizeof(double)));
    CHECK(!memcmp(zs_mesh_normals(one), zs_mesh_normals(two), 3 * count * sizeof(double)));
    CHECK(!memcmp(zs_mesh_triangles(one), zs_mesh_triangles(two), 3 * triangles * sizeof(int32_t)));
    zs_mesh_free(one), zs_mesh_free(two);
}

static int32_t stop(double fraction, void *user) { return (void)fraction, (void)user, 1; }

/* At this tolerance there would be billions of triangles. */
static void limits_end_the_work(zs_context *ctx) {
    zs_function *f = parse(sphere);
    zs_mesh *m, *coarse;
    size_t needed;
    OK(zs_context_set_mesh_tolerance(ctx, 0.3));
    coarse = surface_of(ctx, sphere);
    OK(zs_context_set_mesh_tolerance(ctx, 1e-9));
    OK(zs_context_cancel(ctx));
    FAILS(ctx, zs_surface(ctx, f, lo, hi, &m), ZS_ERR_CANCELLED, "cancelled");
    OK(zs_context_resume(ctx));
    OK(zs_context_set_progress(ctx, stop, NULL));
    FAILS(ctx, zs_surface(ctx, f, lo, hi, &m), ZS_ERR_CANCELLED, "cancelled");
    OK(zs_context_set_progress(ctx, NULL, NULL));
    OK(zs_context_set_time_limit(ctx, 0.01));
    FAILS(ctx, zs_surface(ctx, f, lo, hi, &m), ZS_ERR_LIMIT, "time limit");
    OK(zs_context_set_time_limit(ctx, 0));
    OK(zs_context_set_memory_limit(ctx, 100000));
    FAILS(ctx, zs_surface(ctx, f, lo, hi, &m), ZS_ERR_LIMIT, "memory limit");
    CHECK(m == NULL);
    OK(zs_context_set_memory_limit(ctx, 500));
    FAILS(ctx, zs_mesh_obj(ctx, coarse, NULL, NULL, 0, &needed), ZS_ERR_LIMIT, "memory limit");
    FAILS(ctx, zs_mesh_ply(ctx, coarse, NULL, NULL, 0, &needed), ZS_ERR_LIMIT, "memory limit");
    OK(zs_context_set_memory_limit(ctx, 0));
    zs_mesh_free(coarse), zs_function_free(f);
}

static void refusals(zs_context *ctx) {
    const double unknown[] = {0, 0, NAN}, far[] = {2, HUGE_VAL, 2};
    zs_function *f = parse(sphere), *plane = parse("x - y"), *two = parse("x - y; z");
    zs_mesh *m = (zs_mesh *)f;
    FAILS(ctx, zs_surface(ctx, NULL, lo, hi, &m), ZS_ERR_ARGUMENT, "f is NULL");
    CHECK(m == NULL && zs_mesh_normals(m) == NULL);
    FAILS(ctx, zs_surface(ctx, f, lo, hi, NULL), ZS_ERR_ARGUMENT, "out is NULL");
    FAILS(ctx, zs_surface(ctx, f, hi, lo, &m), ZS_ERR_ARGUMENT, "reversed");
    FAILS(ctx, zs_surface(ctx, f, unknown, hi, &m), ZS_ERR_ARGUMENT, "NaN");
    FAILS(ctx, zs_surface(ctx, f, NULL, hi, &m), ZS_ERR_ARGUMENT, "finite box");
    FAILS(ctx, zs_surface(ctx, f, lo, far, &m), ZS_ERR_ARGUMENT, "finite box");
    FAILS(ctx, zs_surface(ctx, plane, lo, hi, &m), ZS_ERR_ARGUMENT, "three variables");
    FAILS(ctx, zs_surface(ctx, two, lo, hi, &m), ZS_ERR_ARGUMENT, "one equation");
    zs_function_free(f), zs_function_free(plane), zs_function_free(two);
}

int main(void) {
    zs_context *ctx = zs_context_new();
    /* First, so that the rest shows that the context stays usable. */
    refusals(ctx);
    limits_end_the_work(ctx);
    OK(zs_context_set_mesh_tolerance(ctx, 0.3));
    a_sphere_faces_outwards(ctx);
    a_cone_has_one_singular_point(ctx);
    two_components_or_none(ctx);
    a_curve_has_edges_and_no_normals(ctx);
    threads_change_no_bit(ctx);
    zs_context_free(ctx);
    return 0;
}
