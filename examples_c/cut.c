/* Cuts a NURBS cylinder with a NURBS torus. Every curve is found, with no starting points or step size. The mesh lives
 * in the parameters, so a closed curve in space comes as arcs that end on the seams. Give a file name to get an OBJ of
 * the curves, with a wireframe of each surface. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <zeroset.h>

/* A circle as four quadratic arcs. Every parameter runs from 0 to 4. */
static const double x[] = {1, 1, 0, -1, -1, -1, 0, 1, 1}, y[] = {0, 1, 1, 1, 0, -1, -1, -1, 0};
static double weight(int k) { return k % 2 ? sqrt(0.5) : 1; }

/* Of radius 0.7, parallel to the x axis. */
static zs_status make_cylinder(zs_function **cylinder) {
    const double knots[] = {0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4, 0, 0, 4, 4};
    const size_t degrees[] = {2, 1}, counts[] = {9, 2};
    double points[3 * 18], weights[18];
    int k;

    for (k = 0; k < 18; k++) {
        points[3 * k] = k < 9 ? 0 : 4;
        points[3 * k + 1] = 0.2 + 0.7 * x[k % 9];
        points[3 * k + 2] = 0.1 + 0.7 * y[k % 9];
        weights[k] = weight(k % 9);
    }
    return zs_function_from_bspline(NULL, 2, 3, degrees, counts, knots, points, weights, cylinder);
}

/* A circle of radius 1 swept along one of radius 2. */
static zs_status make_torus(zs_function **torus) {
    const double knots[] = {0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4, 0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4};
    const size_t degrees[] = {2, 2}, counts[] = {9, 9};
    double points[3 * 81], weights[81];
    int k;

    for (k = 0; k < 81; k++) {
        const int i = k % 9, j = k / 9;
        points[3 * k] = (2 + x[j]) * x[i];
        points[3 * k + 1] = (2 + x[j]) * y[i];
        points[3 * k + 2] = y[j];
        weights[k] = weight(i) * weight(j);
    }
    return zs_function_from_bspline(NULL, 2, 3, degrees, counts, knots, points, weights, torus);
}

static void describe(const zs_mesh *m) {
    const int32_t *flags = zs_mesh_vertex_flags(m);
    size_t k;

    printf("%d components, Euler characteristic %d\n", (int)zs_mesh_component_count(m),
           (int)zs_mesh_euler_characteristic(m));
    for (k = 0; k < zs_mesh_vertex_count(m); k++) {
        const double *p = zs_mesh_points(m) + 3 * k;
        if (flags[k] & (ZS_VERTEX_SINGULAR | ZS_VERTEX_BOUNDARY))
            printf("component %d: %s at (%.4f, %.4f, %.4f)\n", (int)zs_mesh_vertex_components(m)[k],
                   flags[k] & ZS_VERTEX_SINGULAR ? "a tangency" : "an end", p[0], p[1], p[2]);
    }
}

/* Appends 17 lines along each parameter. In OBJ, a negative index counts back from the last vertex. */
static int write_wireframe(const zs_function *surface, const char *name, FILE *file) {
    int line, k;

    fprintf(file, "g %s\n", name);
    for (line = 0; line < 34; line++) {
        for (k = 0; k <= 32; k++) {
            double at[2], p[3];
            at[line % 2] = line / 2 * 0.25;
            at[1 - line % 2] = k * 0.125;
            if (zs_function_eval(NULL, surface, at, p) != ZS_OK) return 0;
            fprintf(file, "v %g %g %g\n", p[0], p[1], p[2]);
        }
        fputs("l", file);
        for (k = -33; k < 0; k++) fprintf(file, " %d", k);
        fputs("\n", file);
    }
    return !ferror(file);
}

/* Returns 0 if it fails. */
static int save(const zs_mesh *m, const zs_function *cylinder, const zs_function *torus, const char *name) {
    const char *title = "A cylinder cut by a torus";
    size_t size;
    char *obj = zs_mesh_obj(NULL, m, title, NULL, 0, &size) == ZS_OK ? malloc(size) : NULL;
    FILE *file = obj && zs_mesh_obj(NULL, m, title, obj, size, NULL) == ZS_OK ? fopen(name, "w") : NULL;
    int is_saved = file && fputs(obj, file) >= 0 && write_wireframe(cylinder, "cylinder", file) &&
                   write_wireframe(torus, "torus", file);
    if (file && fclose(file) != 0) is_saved = 0;
    if (!is_saved) fprintf(stderr, "cannot write %s\n", name);
    free(obj);
    return is_saved;
}

int main(int argc, char **argv) {
    zs_function *cylinder = NULL, *torus = NULL;
    zs_mesh *m = NULL;
    zs_status status = make_cylinder(&cylinder);
    int is_done;

    if (status == ZS_OK) status = make_torus(&torus);
    if (status == ZS_OK) status = zs_intersect_surfaces(NULL, cylinder, torus, NULL, NULL, &m);
    is_done = status == ZS_OK;
    if (is_done) {
        describe(m);
        if (argc > 1) is_done = save(m, cylinder, torus, argv[1]);
    } else {
        fprintf(stderr, "%s %s\n", zs_status_name(status), zs_context_error(NULL));
    }
    zs_mesh_free(m);
    zs_function_free(cylinder);
    zs_function_free(torus);
    return !is_done;
}
