/* An equilibrium of a black box: two markets whose excess supply has kinks, and comes from a simulation with noise. All
 * that is stated is how fast it can change with the prices, and how large the noise is. */
#include <math.h>
#include <stdio.h>
#include <zeroset.h>

static int32_t excess_supply(const double *price, double *excess, void *user) {
    unsigned *seed = user;
    int k;
    for (k = 0; k < 2; k++) {
        /* Supply is capped, and demand turns to the other good as that gets cheaper. */
        const double supply = fmin(2 * price[k], 2.5 + k), demand = fmax(0, 3 - price[k] + price[1 - k] / 2) + k / 2.0;
        *seed = *seed * 1103515245u + 12345u;
        excess[k] = supply - demand + 1e-6 * ((*seed >> 16 & 1023) / 512.0 - 1);
    }
    return 0;
}

int main(void) {
    const double lo[] = {0, 0}, hi[] = {4, 4}, lipschitz[] = {3.5, 3.5}, noise[] = {1e-6, 1e-6};
    double point[2], lower[2], upper[2];
    unsigned seed = 1;
    zs_function *f;
    int32_t degree;

    if (zs_function_from_callback(NULL, 2, 2, excess_supply, NULL, &seed, lipschitz, NULL, noise, &f) != ZS_OK ||
        zs_degree(NULL, f, lo, hi, &degree) != ZS_OK ||
        zs_bisect(NULL, f, lo, hi, 1e-5, point, lower, upper) != ZS_OK) {
        fprintf(stderr, "not proven: %s\n", zs_context_error(NULL));
        return 1;
    }
    printf("degree %d: an equilibrium %s\n", (int)degree, degree ? "exists" : "may not exist");
    printf("prices %.4f and %.4f, proven to within %.0e\n", point[0], point[1],
           fmax(upper[0] - lower[0], upper[1] - lower[1]));

    zs_function_free(f);
    return 0;
}
