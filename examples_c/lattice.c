/* A cell of a lattice for printing: eight knots, joined by twelve struts. Thinned a little, the struts snap; a grid of
 * samples could get that wrong either way. Give a file name that ends in .obj or .ply to get the solid one too. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <zeroset.h>

/* By the divergence theorem. The function is negative inside, so the triangles face outwards. */
static double volume(const zs_mesh *m) {
    const double *xyz = zs_mesh_vertices(m);
    const int32_t *corners = zs_mesh_triangles(m);
    double sum = 0;
    size_t k;
    for (k = 0; k < zs_mesh_triangle_count(m); k++, corners += 3) {
        const double *a = xyz + 3 * corners[0], *b = xyz + 3 * corners[1], *c = xyz + 3 * corners[2];
        sum += a[0] * (b[1] * c[2] - b[2] * c[1]) + a[1] * (b[2] * c[0] - b[0] * c[2]) +
               a[2] * (b[0] * c[1] - b[1] * c[0]);
    }
    return sum / 6;
}

static void describe(const zs_mesh *m) {
    const int pieces = (int)zs_mesh_component_count(m), euler = (int)zs_mesh_euler_characteristic(m);
    int32_t flags = 0;
    size_t k;

    for (k = 0; k < zs_mesh_vertex_count(m); k++) flags |= zs_mesh_vertex_flags(m)[k];
    printf("%d piece%s, Euler characteristic %d", pieces, pieces == 1 ? "" : "s", euler);
    /* With no vertex that is singular or on the boundary, each piece is a sphere with handles. */
    if (flags == 0) printf(", watertight, %d handles, volume about %.0f", pieces - euler / 2, volume(m));
    printf("; %d triangles\n", (int)zs_mesh_triangle_count(m));
}

/* Returns 0 if it fails. */
static int save(const zs_mesh *m, const char *title, const char *name) {
    const char *extension = strrchr(name, '.');
    zs_status (*write)(zs_context *, const zs_mesh *, const char *, char *, size_t, size_t *) =
        extension && strcmp(extension, ".ply") == 0 ? zs_mesh_ply : zs_mesh_obj;
    size_t size;
    char *text = write(NULL, m, title, NULL, 0, &size) == ZS_OK ? malloc(size) : NULL;
    FILE *file = text && write(NULL, m, title, text, size, NULL) == ZS_OK ? fopen(name, "w") : NULL;
    int is_saved = file && fputs(text, file) >= 0;
    if (file && fclose(file) != 0) is_saved = 0;
    if (!is_saved) fprintf(stderr, "cannot write %s\n", name);
    free(text);
    return is_saved;
}

/* Returns 0 if it fails. The name may be NULL. */
static int inspect(zs_context *ctx, const char *level, const char *name) {
    const double lo[] = {-3, -3, -3}, hi[] = {3, 3, 3};
    zs_function *f = NULL;
    zs_mesh *m = NULL;
    char text[80];
    int is_done;

    snprintf(text, sizeof text, "x^4 + y^4 + z^4 - 5(x^2 + y^2 + z^2) + %s", level);
    is_done = zs_function_parse(ctx, text, "x,y,z", &f) == ZS_OK && zs_surface(ctx, f, lo, hi, &m) == ZS_OK;
    if (is_done) {
        printf("level %s: ", level);
        describe(m);
        if (name) is_done = save(m, text, name);
    } else {
        fprintf(stderr, "%s\n", zs_context_error(ctx));
    }
    zs_mesh_free(m);
    zs_function_free(f);
    return is_done;
}

int main(int argc, char **argv) {
    zs_context *ctx = zs_context_new();
    const char *name = argc > 1 ? argv[1] : NULL;
    /* The topology is proven at any tolerance. Only a print needs a fine one. */
    int is_done = zs_context_set_mesh_tolerance(ctx, name ? 0.01 : 0.2) == ZS_OK;

    is_done = is_done && inspect(ctx, "12.49", name) && inspect(ctx, "12.51", NULL);
    zs_context_free(ctx);
    return !is_done;
}
