/* A batch of rays against a torus, on the vector path. The ray that grazes the top keeps both tangent hits. */
#include <math.h>
#include <stdio.h>
#include <zeroset.h>

#define RAYS 6

int main(void) {
    const char *const paths[] = {"portable", "AVX2", "AVX-512"};
    double quartics[RAYS][5], t[RAYS][4];
    int32_t multiplicities[RAYS][4], path;
    size_t counts[RAYS], ray, k;

    /* The torus (x^2 + y^2 + z^2 + 3)^2 = 16 (x^2 + y^2), along the rays (t - 5, 0, z). */
    for (ray = 0; ray < RAYS; ray++) {
        double z = 0.25 * (double)ray, c = 28 + z * z, *q = quartics[ray];
        q[0] = c * c - 400, q[1] = 160 - 20 * c, q[2] = 84 + 2 * c, q[3] = -20, q[4] = 1;
    }
    if (zs_power_roots_batch(NULL, RAYS, 4, quartics[0], 0, HUGE_VAL, t[0], multiplicities[0], counts, NULL) != ZS_OK ||
        zs_context_vector_path(NULL, &path) != ZS_OK) {
        fprintf(stderr, "%s\n", zs_context_error(NULL));
        return 1;
    }
    printf("on the %s path\n", paths[path]);
    for (ray = 0; ray < RAYS; ray++) {
        printf("z = %.2f: %d hits%s", 0.25 * (double)ray, (int)counts[ray], counts[ray] ? ", at" : "");
        for (k = 0; k < counts[ray]; k++) printf(" %f%s", t[ray][k], multiplicities[ray][k] > 1 ? " (tangent)" : "");
        printf("\n");
    }
    return 0;
}
