/* The stability of the delay equation x'(t) = -x(t) - a x(t - 1), for several gains a.

   x = exp(z t) is a solution where z + 1 + a exp(-z) = 0, and every solution decays if and only if no such z has
   Re z >= 0. There are infinitely many roots, but at one with Re z >= 0,

       |z| <= |z + 1| = |a| exp(-Re z) <= |a|,

   so the closed box from -|a| i to |a| + |a| i holds all of those. */
#include <stdio.h>
#include <stdlib.h>
#include <zeroset.h>

int main(void) {
    static const char *const gains[] = {"-2", "1", "2.26", "2.27", "10"};
    size_t g, k;

    for (g = 0; g < sizeof gains / sizeof *gains; g++) {
        /* The whole number above |a|, so that no rounding shrinks the box. */
        const double reach = abs(atoi(gains[g])) + 1, lo[] = {0, -reach}, hi[] = {reach, reach};
        zs_function *f;
        zs_roots *r;
        char text[64];
        int unstable = 0;

        sprintf(text, "z + 1 + (%s) exp(-z)", gains[g]);
        if (zs_function_parse(NULL, text, "z", &f) != ZS_OK || zs_complex_roots(NULL, f, lo, hi, &r) != ZS_OK) {
            fprintf(stderr, "not proven: %s\n", zs_context_error(NULL));
            return 1;
        }
        for (k = 0; k < zs_roots_count(r); k++) unstable += zs_roots_multiplicities(r)[k];
        if (unstable == 0) {
            printf("a = %s: stable\n", gains[g]);
        } else {
            /* The roots are sorted by their real parts. */
            const double *fastest = zs_roots_points(r) + 2 * (zs_roots_count(r) - 1);
            const double im = fastest[1] < 0 ? -fastest[1] : fastest[1];
            printf("a = %s: %d unstable, the fastest at %.6f +- %.6fi\n", gains[g], unstable, fastest[0], im);
        }
        zs_roots_free(r);
        zs_function_free(f);
    }
    return 0;
}
