/* A user's program, in C89. */
#include <zeroset.h>

int main(void) {
    const double cubic[] = {2, -11, 12, 9}, lo[] = {-1, -1}, hi[] = {1, 1};
    double x[3];
    size_t count;
    zs_function *f;
    int32_t degree = 0;
    if (zs_power_roots(NULL, 3, cubic, 0, 1, x, NULL, &count) != ZS_OK || count != 1 || x[0] != 1.0 / 3) return 1;
    if (zs_function_parse(NULL, "x^2 - y^2; 2x y", NULL, &f) == ZS_OK) zs_degree(NULL, f, lo, hi, &degree);
    zs_function_free(f);
    return degree != 2;
}
