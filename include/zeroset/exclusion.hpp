// Where a function is not zero: a part of zeroset.hpp.

#ifndef ZEROSET_EXCLUSION_HPP
#define ZEROSET_EXCLUSION_HPP

#include "function.hpp"

namespace zeroset {

inline double exclusion_radius(const Function &f, Doubles point, const Context &ctx = Context::defaults()) {
    double radius = 0;
    ctx.check(zs_exclusion_radius(ctx.get(), f.get(), detail::corner(f, point), &radius));
    return radius;
}

// Boxes that hold every zero. Box k has its corners from k * dimension on.
struct Boxes {
    std::size_t dimension;
    std::vector<double> lower, upper;
    // ZS_UNPROVEN for a callback of which nothing is stated.
    zs_status status;
    // What svg draws; copies share it.
    std::shared_ptr<zs_boxes> handle;

    std::size_t size() const noexcept { return lower.size() / dimension; }

    std::string svg(const std::string &title = "", const Context &ctx = Context::defaults()) const {
        return detail::document(zs_boxes_svg, handle.get(), zs_boxes_count(handle.get()), title, ctx);
    }
};

inline Boxes cover(const Function &f, Doubles lo, Doubles hi, double size, const Context &ctx = Context::defaults()) {
    zs_boxes *b = nullptr;
    const zs_status status =
        ctx.check(zs_cover(ctx.get(), f.get(), detail::corner(f, lo), detail::corner(f, hi), size, &b));
    const std::shared_ptr<zs_boxes> owner(b, zs_boxes_free);
    const std::size_t dimension = zs_boxes_dimension(b), length = dimension * zs_boxes_count(b);
    const double *lower = zs_boxes_lower(b), *upper = zs_boxes_upper(b);
    return {dimension, {lower, lower + length}, {upper, upper + length}, status, owner};
}

} // namespace zeroset

#endif
