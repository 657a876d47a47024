// Distances between points, curves and surfaces: a part of zeroset.hpp.

#ifndef ZEROSET_DISTANCE_HPP
#define ZEROSET_DISTANCE_HPP

#include "roots.hpp"

namespace zeroset {

// The bounds on the distance are always proven. The status of the pairs tells whether they are.
struct Closest {
    Interval distance;
    Roots pairs;
};

namespace detail {

inline const double *corner_of_both(const Function &a, const Function &b, Doubles bound) {
    require(bound.empty() || bound.size() == a.variables() + b.variables(),
            "a bound needs one entry for each parameter of a and of b");
    return bound.empty() ? nullptr : bound.data();
}

} // namespace detail

// The bounds and the result have the parameters of a, and then those of b.
inline Closest closest_points(const Function &a, const Function &b, Doubles lo = {}, Doubles hi = {},
                              const Context &ctx = Context::defaults()) {
    const double *from = detail::corner_of_both(a, b, lo), *to = detail::corner_of_both(a, b, hi);
    double distance[2] = {0, 0};
    zs_roots *r = nullptr;
    const zs_status status = ctx.check(zs_closest_points(ctx.get(), a.get(), b.get(), from, to, distance, &r));
    return {{distance[0], distance[1]}, Roots(r, status)};
}

inline Closest closest_to_point(const Function &f, Doubles point, Doubles lo = {}, Doubles hi = {},
                                const Context &ctx = Context::defaults()) {
    detail::require(point.size() == f.components(), "the point needs one entry for each component");
    double distance[2] = {0, 0};
    zs_roots *r = nullptr;
    const zs_status status = ctx.check(zs_closest_to_point(ctx.get(), f.get(), point.data(), detail::corner(f, lo),
                                                           detail::corner(f, hi), distance, &r));
    return {{distance[0], distance[1]}, Roots(r, status)};
}

// One entry for each stretch on which a curve is within the distance of the other shape.
inline Roots contacts(const Function &a, const Function &b, double distance, Doubles lo = {}, Doubles hi = {},
                      const Context &ctx = Context::defaults()) {
    const double *from = detail::corner_of_both(a, b, lo), *to = detail::corner_of_both(a, b, hi);
    zs_roots *r = nullptr;
    const zs_status status = ctx.check(zs_contacts(ctx.get(), a.get(), b.get(), distance, from, to, &r));
    return Roots(r, status);
}

} // namespace zeroset

#endif
