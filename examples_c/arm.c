/* The poses in which an arm with links of lengths 3 and 2 reaches a point. The unknowns are the links' directions. */
#include <stdio.h>
#include <zeroset.h>

static zs_status reach(const char *x, const char *y) {
    const double lo[] = {-1, -1, -1, -1}, hi[] = {1, 1, 1, 1};
    zs_function *f = NULL;
    zs_roots *poses = NULL;
    zs_status status;
    char text[200];
    size_t k;

    sprintf(text, "3a + 2c = %s; 3b + 2d = %s; a^2 + b^2 = 1; c^2 + d^2 = 1", x, y);
    status = zs_function_parse(NULL, text, "a,b,c,d", &f);
    if (status == ZS_OK) status = zs_solve(NULL, f, lo, hi, &poses);
    if (status == ZS_OK) {
        const size_t count = zs_roots_count(poses);
        printf("(%s, %s): %d pose%s\n", x, y, (int)count, count == 1 ? "" : "s");
        for (k = 0; k < count; k++) {
            const double *p = zs_roots_points(poses) + 4 * k;
            const int is_singular = zs_roots_multiplicities(poses)[k] > 1;
            printf("  (%g, %g), then (%g, %g)%s\n", p[0], p[1], p[2], p[3], is_singular ? ", singular" : "");
        }
    } else {
        fprintf(stderr, "%s: %s\n", zs_status_name(status), zs_context_error(NULL));
    }
    zs_roots_free(poses);
    zs_function_free(f);
    return status;
}

int main(void) {
    /* Within reach, fully stretched, and out of reach by less than a double can tell. */
    return reach("4", "1") != ZS_OK || reach("3", "4") != ZS_OK || reach("3", "4.00000000000000000001") != ZS_OK;
}
