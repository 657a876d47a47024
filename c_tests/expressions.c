/* Functions that are not polynomials. */
#include "check.h"

static zs_roots *roots_in(const char *text, double lo, double hi, zs_status wanted) {
    zs_function *f = parse(text);
    zs_roots *r;
    CHECK(zs_real_roots(NULL, f, &lo, &hi, &r) == wanted);
    zs_function_free(f);
    return r;
}

static void roots_are_proven_or_say_that_they_are_not(void) {
    zs_roots *poles = roots_in("tan(x)", 0, 10, ZS_OK), *touching = roots_in("1 - cos(x)", 1, 7, ZS_OK);
    zs_roots *doubtful = roots_in("sqrt(x^2 - 2) + sin(x^2 - 2)", 0, 2, ZS_UNPROVEN);
    zs_function *cosine = parse("cos(x); sin(2x)"), *rur;
    zs_roots *t;
    char text[64];
    int32_t signs[2];
    CHECK(zs_roots_count(poles) == 4 && zs_roots_upper(poles)[0] == 0);
    CHECK(zs_roots_multiplicities(touching)[0] == 2 && zs_roots_kinds(doubtful)[0] == ZS_ROOT_EXISTS);
    OK(zs_roots_refine(NULL, poles, 50));
    OK(zs_roots_decimal(NULL, poles, 1, 0, 30, text, sizeof text, NULL));
    CHECK(!strcmp(text, "3.14159265358979323846264338328"));
    OK(zs_roots_sign(NULL, poles, 1, cosine, signs));
    CHECK(signs[0] == -1 && signs[1] == 0);
    FAILS(NULL, zs_roots_rur(NULL, poles, 1, &rur, &t), ZS_ERR_ARGUMENT, "algebraic");
    zs_roots_free(poles), zs_roots_free(touching), zs_roots_free(doubtful), zs_function_free(cosine);
}

static void values_and_refusals(void) {
    const double huge = 1e22, zero = 0, lo[] = {-1, -1}, hi[] = {1, 1};
    zs_function *f = parse("sin(x)"), *g = parse("log(x)"), *pole = parse("1/x; y");
    zs_roots *r;
    double value, bounds[2];
    size_t degrees[1];
    int32_t degree;
    OK(zs_function_eval(NULL, f, &huge, &value));
    CHECK(value == -0.8522008497671888);
    OK(zs_function_gradient(NULL, f, &zero, &value));
    OK(zs_function_range(NULL, f, NULL, NULL, bounds, bounds + 1));
    CHECK(value == 1 && bounds[0] == -1 && bounds[1] == 1);
    FAILS(NULL, zs_function_eval(NULL, g, &zero, &value), ZS_ERR_ARGUMENT, "undefined");
    FAILS(NULL, zs_function_degrees(f, degrees), ZS_ERR_ARGUMENT, "polynomial");
    FAILS(NULL, zs_real_roots(NULL, f, NULL, NULL, &r), ZS_ERR_ARGUMENT, "finite box");
    FAILS(NULL, zs_degree(NULL, pole, lo, hi, &degree), ZS_ERR_ARGUMENT, "undefined");
    zs_function_free(f), zs_function_free(g), zs_function_free(pole);
}

int main(void) {
    roots_are_proven_or_say_that_they_are_not();
    values_and_refusals();
    return 0;
}
