// The degree, and what follows from it: a part of zeroset.hpp.

#ifndef ZEROSET_DEGREE_HPP
#define ZEROSET_DEGREE_HPP

#include "function.hpp"

namespace zeroset {

// The certificate of a plane degree.
class Partition {
public:
    struct Entry {
        Point point;
        std::array<int, 2> signs;
        // It keeps its sign from here to the next point.
        int component;
    };

    // Takes over a handle.
    Partition(zs_partition *handle, zs_status status) : handle_(handle, zs_partition_free), status_(status) {
        for (std::size_t k = 0; k < zs_partition_count(handle); k++) {
            const double *point = zs_partition_points(handle) + 2 * k;
            const int32_t *signs = zs_partition_signs(handle) + 2 * k;
            entries_.push_back({{{point[0], point[1]}}, {{signs[0], signs[1]}}, zs_partition_components(handle)[k]});
        }
    }

    // ZS_UNPROVEN for a callback of which nothing is stated.
    zs_status status() const noexcept { return status_; }
    int degree() const noexcept { return zs_partition_degree(get()); }
    const std::vector<Entry> &entries() const noexcept { return entries_; }

    std::pair<std::string, std::string> exact_point(std::size_t index, const Context &ctx = Context::defaults()) const {
        return detail::halves(detail::text(ctx, 1024, [&](char *buffer, std::size_t capacity, std::size_t *needed) {
            return zs_partition_exact_point(ctx.get(), get(), index, buffer, capacity, needed);
        }));
    }

    const zs_partition *get() const noexcept { return handle_.get(); }

private:
    std::unique_ptr<zs_partition, void (*)(zs_partition *)> handle_;
    zs_status status_;
    std::vector<Entry> entries_;
};

namespace detail {

template <class Number> Number proven(zs_status status, Number answer) {
    if (status == ZS_UNPROVEN) throw Unproven(static_cast<long>(answer));
    return answer;
}

inline std::vector<double> flat(const std::vector<Point> &vertices) {
    std::vector<double> xy;
    for (const Point &vertex : vertices) xy.insert(xy.end(), vertex.begin(), vertex.end());
    return xy;
}

} // namespace detail

// Here and below, a number that is not proven is thrown as Unproven.
inline int degree(const Function &f, Doubles lo = {}, Doubles hi = {}, const Context &ctx = Context::defaults()) {
    int32_t degree = 0;
    const zs_status status =
        ctx.check(zs_degree(ctx.get(), f.get(), detail::corner(f, lo), detail::corner(f, hi), &degree));
    return detail::proven(status, degree);
}

inline int degree_polygon(const Function &f, const std::vector<Point> &vertices,
                          const Context &ctx = Context::defaults()) {
    int32_t degree = 0;
    const zs_status status =
        ctx.check(zs_degree_polygon(ctx.get(), f.get(), vertices.size(), detail::flat(vertices).data(), &degree));
    return detail::proven(status, degree);
}

inline std::size_t count_zeros(const Function &f, Doubles lo = {}, Doubles hi = {},
                               const Context &ctx = Context::defaults()) {
    std::size_t count = 0;
    const zs_status status =
        ctx.check(zs_count_zeros(ctx.get(), f.get(), detail::corner(f, lo), detail::corner(f, hi), &count));
    return detail::proven(status, count);
}

inline Partition degree_partition(const Function &f, Doubles lo = {}, Doubles hi = {},
                                  const Context &ctx = Context::defaults()) {
    zs_partition *p = nullptr;
    const zs_status status =
        ctx.check(zs_degree_partition(ctx.get(), f.get(), detail::corner(f, lo), detail::corner(f, hi), &p));
    return Partition(p, status);
}

inline Partition degree_polygon_partition(const Function &f, const std::vector<Point> &vertices,
                                          const Context &ctx = Context::defaults()) {
    zs_partition *p = nullptr;
    const zs_status status =
        ctx.check(zs_degree_polygon_partition(ctx.get(), f.get(), vertices.size(), detail::flat(vertices).data(), &p));
    return Partition(p, status);
}

inline int winding_number(const std::vector<Function> &curves, Point point, double gap = 0,
                          const Context &ctx = Context::defaults()) {
    std::vector<const zs_function *> handles;
    for (const Function &curve : curves) handles.push_back(curve.get());
    int32_t winding = 0;
    ctx.check(zs_winding_number(ctx.get(), handles.size(), handles.data(), point.data(), gap, &winding));
    return winding;
}

struct Bisection {
    std::vector<double> point, lower, upper;
    // ZS_OK if the box is proven to hold a zero.
    zs_status status;
};

inline Bisection bisect(const Function &f, Doubles lo = {}, Doubles hi = {}, double tolerance = 0,
                        const Context &ctx = Context::defaults()) {
    const std::vector<double> room(f.variables());
    Bisection found{room, room, room, ZS_UNPROVEN};
    found.status = ctx.check(zs_bisect(ctx.get(), f.get(), detail::corner(f, lo), detail::corner(f, hi), tolerance,
                                       found.point.data(), found.lower.data(), found.upper.data()));
    return found;
}

} // namespace zeroset

#endif
