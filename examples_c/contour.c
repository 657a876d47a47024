/* A contour that crosses itself, with a lone point above it, as polylines that are monotone in x and y. A grid of
 * samples could split the crossing and miss the point. Give a file name to get a picture too. */
#include <stdio.h>
#include <stdlib.h>
#include <zeroset.h>

static void describe(const zs_mesh *m) {
    const double *xy = zs_mesh_vertices(m);
    const int32_t *along = zs_mesh_polyline_vertices(m), *starts = zs_mesh_polyline_starts(m);
    size_t k;

    printf("%d components\n", (int)zs_mesh_component_count(m));
    for (k = 0; k < zs_mesh_vertex_count(m); k++) {
        if (zs_mesh_vertex_flags(m)[k] & ZS_VERTEX_SINGULAR)
            printf("singular point (%g, %g): %d half-branches\n", xy[2 * k], xy[2 * k + 1],
                   (int)zs_mesh_half_branches(m)[k]);
    }
    for (k = 0; k < zs_mesh_polyline_count(m); k++) {
        const int32_t first = along[starts[k]], last = along[starts[k + 1] - 1];
        printf("component %d: (%.4f, %.4f) to (%.4f, %.4f) in %d steps\n", (int)zs_mesh_vertex_components(m)[first],
               xy[2 * first], xy[2 * first + 1], xy[2 * last], xy[2 * last + 1], (int)(starts[k + 1] - starts[k] - 1));
    }
}

/* Returns 0 if it fails. */
static int save(const zs_mesh *m, const char *title, const char *name) {
    size_t size;
    char *svg = zs_mesh_svg(NULL, m, title, NULL, 0, &size) == ZS_OK ? malloc(size) : NULL;
    FILE *file = svg && zs_mesh_svg(NULL, m, title, svg, size, NULL) == ZS_OK ? fopen(name, "w") : NULL;
    int is_saved = file && fputs(svg, file) >= 0;
    if (file && fclose(file) != 0) is_saved = 0;
    if (!is_saved) fprintf(stderr, "cannot write %s\n", name);
    free(svg);
    return is_saved;
}

int main(int argc, char **argv) {
    const char *text = "((x^2 + y^2)^2 - 2(x^2 - y^2)) (x^2 + (y - 1)^2)";
    const double lo[] = {-2, -1}, hi[] = {2, 1.5};
    zs_function *f = NULL;
    zs_mesh *m = NULL;
    int is_done = zs_function_parse(NULL, text, "x,y", &f) == ZS_OK && zs_curve(NULL, f, lo, hi, &m) == ZS_OK;

    if (is_done) {
        describe(m);
        if (argc > 1) is_done = save(m, text, argv[1]);
    } else {
        fprintf(stderr, "%s\n", zs_context_error(NULL));
    }
    zs_mesh_free(m);
    zs_function_free(f);
    return !is_done;
}
