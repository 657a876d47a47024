/* Is a point in a trimmed face? The outer loop is a NURBS circle of radius 5, and a hole of two Beziers runs clockwise,
 * so the winding numbers add up to 1 in the face. The point (3, 4) lies on the circle exactly, and that is proven. */
#include <stdio.h>
#include <zeroset.h>

static const char *classify(const zs_function *rim, const zs_function *const *hole, const double *point) {
    int32_t outer, inner;
    zs_status status = zs_winding_number(NULL, 1, &rim, point, 0, &outer);
    if (status == ZS_OK) status = zs_winding_number(NULL, 2, hole, point, 0, &inner);
    if (status == ZS_ERR_ZERO_ON_BOUNDARY) return "on an edge";
    if (status != ZS_OK) return zs_context_error(NULL);
    return outer + inner == 1 ? "in the face" : outer == 1 ? "in a hole" : "outside";
}

int main(void) {
    /* With the weights 1, 1, 2 a quarter circle needs no square root. */
    const double knots[] = {0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4}, weights[] = {1, 1, 2, 1, 1, 1, 2, 1, 1};
    const double circle[] = {5, 0, 5, 5, 0, 5, -5, 5, -5, 0, -5, -5, 0, -5, 5, -5, 5, 0};
    const double above[] = {-1, 0, 0, 2, 1, 0}, below[] = {1, 0, 0, -2, -1, 0};
    const double points[][2] = {{2, 0}, {0, 0.5}, {3, 4}, {3, 4.000000000000001}};
    const size_t degree = 2, count = 9;
    zs_function *rim, *top, *bottom;
    const zs_function *hole[2];
    size_t k;

    if (zs_function_from_bspline(NULL, 1, 2, &degree, &count, knots, circle, weights, &rim) != ZS_OK ||
        zs_function_from_bezier(NULL, 1, 2, &degree, above, NULL, &top) != ZS_OK ||
        zs_function_from_bezier(NULL, 1, 2, &degree, below, NULL, &bottom) != ZS_OK) {
        fprintf(stderr, "%s\n", zs_context_error(NULL));
        return 1;
    }
    hole[0] = top, hole[1] = bottom;
    for (k = 0; k < 4; k++) printf("(%.16g, %.16g): %s\n", points[k][0], points[k][1], classify(rim, hole, points[k]));

    zs_function_free(rim), zs_function_free(top), zs_function_free(bottom);
    return 0;
}
