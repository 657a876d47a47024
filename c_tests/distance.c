/* How near points, curves and surfaces come to each other. */
#include "check.h"

#define ARCH "bezier(components = 2, degrees = [2], points = [0, 0, 1, 2, 2, 0])"
#define ROOF "bezier(components = 2, degrees = [1], points = [0, 3, 4, 3])"

static int is_about(const double *distance, double wanted) {
    return distance[0] <= wanted && wanted <= distance[1] && distance[1] - distance[0] < 1e-14;
}

static void nearest_pairs(void) {
    const double lo[] = {0, 0.75}, hi[] = {1, INFINITY}, below[] = {1, -9};
    zs_function *arch = parse(ARCH), *roof = parse(ROOF);
    double distance[2];
    zs_roots *r;
    OK(zs_closest_points(NULL, arch, roof, NULL, NULL, distance, &r));
    CHECK(is_about(distance, 2) && zs_roots_count(r) == 1 && zs_roots_dimension(r) == 2);
    CHECK(zs_roots_points(r)[0] == 0.5 && zs_roots_points(r)[1] == 0.25 && zs_roots_kinds(r)[0] == ZS_ROOT_UNIQUE);
    zs_roots_free(r);

    OK(zs_closest_points(NULL, arch, roof, lo, hi, distance, &r));
    CHECK(distance[0] > 2 && zs_roots_points(r)[1] == 0.75);
    zs_roots_free(r);

    OK(zs_closest_to_point(NULL, arch, below, NULL, NULL, distance, &r));
    CHECK(is_about(distance, sqrt(82)) && zs_roots_count(r) == 2 && zs_roots_dimension(r) == 1);
    CHECK(zs_roots_points(r)[0] == 0 && zs_roots_points(r)[1] == 1);
    zs_roots_free(r);
    zs_function_free(arch);
    zs_function_free(roof);
}

static void an_arc_and_its_centre(void) {
    const double points[] = {1, 0, 1, 1, 0, 1}, weights[] = {1, 1, 2}, centre[] = {0, 0};
    const size_t degree = 2;
    double distance[2];
    zs_function *arc;
    zs_roots *r;
    OK(zs_function_from_bezier(NULL, 1, 2, &degree, points, weights, &arc));
    CHECK(zs_closest_to_point(NULL, arc, centre, NULL, NULL, distance, &r) == ZS_NOT_ISOLATED);
    CHECK(distance[0] == 1 && distance[1] == 1 && zs_roots_kinds(r)[0] == ZS_ROOT_CONTINUUM);
    CHECK(zs_roots_lower(r)[0] == 0 && zs_roots_upper(r)[0] == 1);
    zs_roots_free(r);
    zs_function_free(arc);
}

static void contacts(void) {
    zs_function *arch = parse(ARCH), *roof = parse(ROOF);
    zs_roots *r;
    OK(zs_contacts(NULL, arch, roof, 2.25, NULL, NULL, &r));
    CHECK(zs_roots_count(r) == 1 && zs_roots_points(r)[0] == 0.5);
    CHECK(fabs(zs_roots_lower(r)[0] - 0.25) < 1e-14 && fabs(zs_roots_upper(r)[0] - 0.75) < 1e-14);
    zs_roots_free(r);

    OK(zs_contacts(NULL, arch, roof, 1.999999999, NULL, NULL, &r));
    CHECK(zs_roots_count(r) == 0);
    zs_roots_free(r);

    CHECK(zs_contacts(NULL, arch, roof, 2, NULL, NULL, &r) == ZS_UNPROVEN);
    CHECK(zs_roots_count(r) == 1 && zs_roots_lower(r)[0] <= 0.5 && 0.5 <= zs_roots_upper(r)[0]);
    zs_roots_free(r);
    zs_function_free(arch);
    zs_function_free(roof);
}

static void refusals(void) {
    const double point[] = {1, NAN}, lo[] = {0, 0}, hi[] = {1, 1};
    zs_function *arch = parse(ARCH), *wave = parse("t; sin(t)"), *twisted = parse("t; t^2; t^3");
    double distance[2];
    zs_roots *r;
    FAILS(NULL, zs_closest_points(NULL, NULL, arch, lo, hi, distance, &r), ZS_ERR_ARGUMENT, "a is NULL");
    FAILS(NULL, zs_closest_points(NULL, arch, arch, lo, hi, NULL, &r), ZS_ERR_ARGUMENT, "distance is NULL");
    FAILS(NULL, zs_closest_points(NULL, arch, arch, lo, hi, distance, NULL), ZS_ERR_ARGUMENT, "out is NULL");
    FAILS(NULL, zs_closest_points(NULL, arch, arch, hi, lo, distance, &r), ZS_ERR_ARGUMENT, "reversed");
    FAILS(NULL, zs_closest_points(NULL, arch, wave, lo, hi, distance, &r), ZS_ERR_ARGUMENT, "approximate");
    FAILS(NULL, zs_closest_points(NULL, twisted, twisted, NULL, NULL, distance, &r), ZS_ERR_ARGUMENT, "finite");
    FAILS(NULL, zs_closest_to_point(NULL, arch, NULL, lo, hi, distance, &r), ZS_ERR_ARGUMENT, "point is NULL");
    FAILS(NULL, zs_closest_to_point(NULL, arch, point, lo, hi, distance, &r), ZS_ERR_ARGUMENT, "point[1] is NaN");
    FAILS(NULL, zs_contacts(NULL, arch, NULL, 1, lo, hi, &r), ZS_ERR_ARGUMENT, "b is NULL");
    FAILS(NULL, zs_contacts(NULL, arch, twisted, 1, lo, hi, &r), ZS_ERR_ARGUMENT, "another space");
    FAILS(NULL, zs_contacts(NULL, arch, arch, NAN, lo, hi, &r), ZS_ERR_ARGUMENT, "positive and finite");
    CHECK(r == NULL);
    zs_function_free(arch);
    zs_function_free(wave);
    zs_function_free(twisted);
}

int main(void) {
    nearest_pairs();
    an_arc_and_its_centre();
    contacts();
    refusals();
    return 0;
}
