/* Casts rays at a NURBS torus. Every hit is proven, so no ray slips through a seam or frays the silhouette. It prints
 * a small picture as text; give a file name and a width to get a PGM instead. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <zeroset.h>

/* A circle of radius 1 swept along one of radius 2. Each is four quadratic arcs. */
static zs_status make_torus(zs_function **torus) {
    const double x[] = {1, 1, 0, -1, -1, -1, 0, 1, 1}, y[] = {0, 1, 1, 1, 0, -1, -1, -1, 0};
    const double knots[] = {0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4, 0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4};
    const size_t degrees[] = {2, 2}, counts[] = {9, 9};
    double points[3 * 81], weights[81];
    int k;

    for (k = 0; k < 81; k++) {
        const int i = k % 9, j = k / 9;
        points[3 * k] = (2 + x[j]) * x[i];
        points[3 * k + 1] = (2 + x[j]) * y[i];
        points[3 * k + 2] = y[j];
        weights[k] = (i % 2 ? sqrt(0.5) : 1) * (j % 2 ? sqrt(0.5) : 1);
    }
    return zs_function_from_bspline(NULL, 2, 3, degrees, counts, knots, points, weights, torus);
}

/* From the partial derivatives of x, y and z by u and v. It is never 0, which is the background. */
static double brightness(const double *d) {
    const double n[] = {d[2] * d[5] - d[4] * d[3], d[4] * d[1] - d[0] * d[5], d[0] * d[3] - d[2] * d[1]};
    const double cosine = (-2 * n[0] - 3 * n[1] + 6 * n[2]) / (7 * sqrt(n[0] * n[0] + n[1] * n[1] + n[2] * n[2]));
    return 0.2 + 0.8 * fmax(cosine, 0);
}

/* `ends` holds the eye and a second point of the ray. */
static zs_status cast(const zs_function *torus, const double *ends, double *shade) {
    /* The ray's parameter comes first, so the nearest hit does too. */
    const double lo[] = {0, 0, 0}, hi[] = {INFINITY, 4, 4};
    const size_t degree = 1;
    double gradients[6];
    zs_function *ray = NULL;
    zs_roots *hits = NULL;
    zs_status status = zs_function_from_bezier(NULL, 1, 3, &degree, ends, NULL, &ray);

    *shade = 0;
    if (status == ZS_OK) status = zs_intersect(NULL, ray, torus, lo, hi, &hits);
    if (status == ZS_OK && zs_roots_count(hits) > 0) {
        status = zs_function_gradient(NULL, torus, zs_roots_points(hits) + 1, gradients);
        if (status == ZS_OK) *shade = brightness(gradients);
    }
    zs_roots_free(hits);
    zs_function_free(ray);
    return status;
}

/* Writes a PGM to `file`, or text if that is NULL. Returns 0 if it fails. */
static int render(const zs_function *torus, int width, int height, FILE *file) {
    int row, column, hits = 0;

    if (file) fprintf(file, "P5\n%d %d\n255\n", width, height);
    for (row = 0; row < height; row++) {
        for (column = 0; column < width; column++) {
            const double right = 3.6 * (2 * column + 1 - width) / width, up = 2.7 * (height - 2 * row - 1) / height;
            const double ends[] = {0, -8, 6, right, 0.6 * (up - 0.3), 0.8 * (up - 0.3)};
            double shade;
            const zs_status status = cast(torus, ends, &shade);
            if (status != ZS_OK) {
                fprintf(stderr, "pixel (%d, %d): %s %s\n", column, row, zs_status_name(status), zs_context_error(NULL));
                return 0;
            }
            hits += shade > 0;
            if (file) {
                fputc((int)(255 * shade), file);
            } else {
                const char letter = " .:-=+*#%@"[(int)(9.5 * shade)];
                printf("%c%c%s", letter, letter, column + 1 == width ? "\n" : "");
            }
        }
    }
    printf("%d of %d rays hit\n", hits, width * height);
    return 1;
}

/* Returns 0 if it fails. */
static int save(const zs_function *torus, int width, const char *name) {
    FILE *file = fopen(name, "wb");
    const int is_rendered = file && render(torus, width, 3 * width / 4, file);
    int is_written = file && !ferror(file);
    if (file && fclose(file) != 0) is_written = 0;
    if (!is_written) fprintf(stderr, "cannot write %s\n", name);
    return is_rendered && is_written;
}

int main(int argc, char **argv) {
    const long width = argc > 2 ? strtol(argv[2], NULL, 10) : 400;
    zs_function *torus = NULL;
    int is_done = 0;

    if (argc > 3 || width < 2 || width > 10000)
        fprintf(stderr, "usage: torus [file.pgm [width from 2 to 10000]]\n");
    else if (make_torus(&torus) != ZS_OK)
        fprintf(stderr, "%s\n", zs_context_error(NULL));
    else
        is_done = argc > 1 ? save(torus, (int)width, argv[1]) : render(torus, 20, 15, NULL);
    zs_function_free(torus);
    return !is_done;
}
