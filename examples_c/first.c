#include <stdio.h>
#include <zeroset.h>

int main(void) {
    double p[] = {2, -11, 12, 9}, x[3]; /* 9x^3 + 12x^2 - 11x + 2 touches zero at 1/3 */
    int32_t m[3];
    size_t n, k;
    if (zs_power_roots(NULL, 3, p, -10, 10, x, m, &n) != ZS_OK) return 1;
    for (k = 0; k < n; k++) printf("%.17g (%d)\n", x[k], (int)m[k]);
}
