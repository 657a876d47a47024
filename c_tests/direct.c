/* Roots without handles. */
#include "check.h"

static void one_polynomial(void) {
    const double tangent[] = {2, -11, 12, 9}, bezier[] = {1, -2, 4}, zero[] = {0, 0}, far[] = {-1e300, 1e-300};
    double x[3];
    int32_t m[3];
    size_t count;
    OK(zs_power_roots(NULL, 3, tangent, -HUGE_VAL, HUGE_VAL, x, m, &count));
    CHECK(count == 2 && x[0] == -2 && m[0] == 1 && x[1] == 1.0 / 3 && m[1] == 2);
    OK(zs_power_roots(NULL, 3, tangent, -2, -2, x, NULL, &count));
    CHECK(count == 1);
    OK(zs_bezier_roots(NULL, 2, bezier, x, m, &count));
    CHECK(count == 1 && x[0] == 1.0 / 3 && m[0] == 2);
    OK(zs_power_roots(NULL, 0, tangent, 0, 1, NULL, NULL, &count));
    CHECK(count == 0);
    CHECK(zs_bezier_roots(NULL, 1, zero, x, m, &count) == ZS_NOT_ISOLATED && count == 0);
    FAILS(NULL, zs_power_roots(NULL, 1, far, 0, HUGE_VAL, x, m, &count), ZS_ERR_LIMIT, "largest double");
}

static void bad_input(void) {
    const double line[] = {1, 2}, broken[] = {1, NAN};
    double x[2];
    size_t count = 7;
    FAILS(NULL, zs_power_roots(NULL, 1, NULL, 0, 1, x, NULL, &count), ZS_ERR_ARGUMENT, "coefficients is NULL");
    CHECK(count == 0);
    FAILS(NULL, zs_power_roots(NULL, 1, line, 0, 1, NULL, NULL, &count), ZS_ERR_ARGUMENT, "roots is NULL");
    FAILS(NULL, zs_power_roots(NULL, 1, line, 0, 1, x, NULL, NULL), ZS_ERR_ARGUMENT, "count is NULL");
    FAILS(NULL, zs_power_roots(NULL, 1, line, 1, 0, x, NULL, &count), ZS_ERR_ARGUMENT, "reversed");
    FAILS(NULL, zs_power_roots(NULL, 1, line, NAN, 0, x, NULL, &count), ZS_ERR_ARGUMENT, "NaN");
    FAILS(NULL, zs_bezier_roots(NULL, 1, broken, x, NULL, &count), ZS_ERR_ARGUMENT, "coefficients[1] is NaN");
    FAILS(NULL, zs_bezier_roots(NULL, (size_t)-1, line, x, NULL, &count), ZS_ERR_ARGUMENT, "overflow");
    FAILS(NULL, zs_bezier_roots(NULL, 2000000, line, x, NULL, &count), ZS_ERR_LIMIT, "degree");
    FAILS(NULL, zs_bezier_roots_batch(NULL, (size_t)-1 / 2, 1, line, x, NULL, &count, NULL), ZS_ERR_ARGUMENT,
          "overflow");
}

static void a_bad_member_does_not_stop_a_batch(void) {
    const double a[] = {-1, 0, 4, 0, 0, 0, 1, HUGE_VAL, 1, 1, -2, 1};
    double x[8];
    int32_t m[8];
    size_t counts[4];
    zs_status statuses[4];
    FAILS(NULL, zs_power_roots_batch(NULL, 4, 2, a, -1, 1, x, m, counts, statuses), ZS_ERR_ARGUMENT, "polynomial 2");
    CHECK(statuses[0] == ZS_OK && statuses[1] == ZS_NOT_ISOLATED && statuses[2] == ZS_ERR_ARGUMENT &&
          statuses[3] == ZS_OK);
    CHECK(counts[0] == 2 && counts[1] == 0 && counts[2] == 0 && counts[3] == 1);
    CHECK(x[0] == -0.5 && x[1] == 0.5 && m[1] == 1 && x[6] == 1 && m[6] == 2);
    CHECK(zs_bezier_roots_batch(NULL, 2, 2, a, x, NULL, counts, NULL) == ZS_NOT_ISOLATED && x[0] == 1.0 / 3);
    FAILS(NULL, zs_power_roots_batch(NULL, 4, 2, a, 1, 0, x, m, counts, statuses), ZS_ERR_ARGUMENT, "reversed");
    CHECK(statuses[3] == ZS_ERR_ARGUMENT && counts[3] == 0);
    OK(zs_power_roots_batch(NULL, 0, 2, NULL, 0, 1, NULL, NULL, NULL, NULL));
}

static void a_batch_on_threads_finds_every_root(void) {
    const size_t members = 40000;
    double *a = malloc(2 * members * sizeof *a), *x = malloc(members * sizeof *x);
    size_t *counts = malloc(members * sizeof *counts), k;
    zs_context *ctx = zs_context_new();
    for (k = 0; k < members; k++) a[2 * k] = -1, a[2 * k + 1] = (double)k + 3;
    OK(zs_context_set_threads(ctx, 3));
    OK(zs_power_roots_batch(ctx, members, 1, a, 0, 1, x, NULL, counts, NULL));
    for (k = 0; k < members; k++) CHECK(counts[k] == 1 && x[k] == 1 / a[2 * k + 1]);
    zs_context_free(ctx);
    free(a), free(x), free(counts);
}

int main(void) {
    one_polynomial();
    bad_input();
    a_bad_member_does_not_stop_a_batch();
    a_batch_on_threads_finds_every_root();
    return 0;
}
