/* The clearance between a shaft and a roller, and their contact once they were designed to touch and then rounded. */
#include <math.h>
#include <stdio.h>
#include <zeroset.h>

static zs_function *circle(double x, double y, double radius) {
    const double square[] = {1, 0, 1, 1, 0, 1, -1, 1, -1, 0, -1, -1, 0, -1, 1, -1, 1, 0};
    const double knots[] = {0, 0, 0, 0.25, 0.25, 0.5, 0.5, 0.75, 0.75, 1, 1, 1};
    const size_t degree = 2, count = 9;
    double points[18], weights[9];
    zs_function *f;
    size_t k;
    for (k = 0; k < count; k++) {
        points[2 * k] = x + radius * square[2 * k];
        points[2 * k + 1] = y + radius * square[2 * k + 1];
        weights[k] = k % 2 ? sqrt(0.5) : 1;
    }
    zs_function_from_bspline(NULL, 1, 2, &degree, &count, knots, points, weights, &f);
    return f;
}

int main(void) {
    zs_function *shaft = circle(0, 0, 1), *loose = circle(1.2, 1.6, 0.5), *tight = circle(1.2, 1.6, 1);
    zs_roots *nearest = NULL, *contacts = NULL;
    double distance[2];
    size_t k;

    zs_status status = zs_closest_points(NULL, shaft, loose, NULL, NULL, distance, &nearest);
    if (status == ZS_OK) {
        printf("clearance %.12f, at %f\n", distance[0], zs_roots_points(nearest)[0]);
        status = zs_contacts(NULL, shaft, tight, 1e-9, NULL, NULL, &contacts);
    }
    if (status == ZS_OK) printf("%d contact\n", (int)zs_roots_count(contacts));
    if (status < 0) fprintf(stderr, "%s\n", zs_context_error(NULL));
    for (k = 0; k < zs_roots_count(contacts); k++)
        printf("  from %f to %f\n", zs_roots_lower(contacts)[2 * k], zs_roots_upper(contacts)[2 * k]);

    zs_roots_free(nearest);
    zs_roots_free(contacts);
    zs_function_free(shaft);
    zs_function_free(loose);
    zs_function_free(tight);
    return status != ZS_OK;
}
