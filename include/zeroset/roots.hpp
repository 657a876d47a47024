// Real and complex roots, the zeros of systems, and intersections: a part of zeroset.hpp.

#ifndef ZEROSET_ROOTS_HPP
#define ZEROSET_ROOTS_HPP

#include "function.hpp"

namespace zeroset {

// One entry of Roots. The coordinates belong to that result, and last as long as it does.
struct Root {
    const double *point, *lower, *upper;
    int multiplicity;
    // A ZS_ROOT_ constant.
    int kind;
};

// Zeros, as a container of Root, with the exact numbers behind their doubles.
class Roots {
public:
    // Takes over a handle.
    Roots(zs_roots *handle, zs_status status) : handle_(handle, zs_roots_free), status_(status) {
        for (std::size_t k = 0; k < zs_roots_count(handle); k++) {
            const std::size_t at = k * dimension();
            entries_.push_back({zs_roots_points(handle) + at, zs_roots_lower(handle) + at, zs_roots_upper(handle) + at,
                                zs_roots_multiplicities(handle)[k], zs_roots_kinds(handle)[k]});
        }
    }

    // ZS_OK if every entry is one proven zero.
    zs_status status() const noexcept { return status_; }
    std::size_t dimension() const noexcept { return zs_roots_dimension(get()); }
    std::size_t size() const noexcept { return entries_.size(); }
    bool empty() const noexcept { return entries_.empty(); }
    const Root &operator[](std::size_t index) const { return entries_.at(index); }
    std::vector<Root>::const_iterator begin() const noexcept { return entries_.begin(); }
    std::vector<Root>::const_iterator end() const noexcept { return entries_.end(); }
    std::vector<double> points() const {
        return {zs_roots_points(get()), zs_roots_points(get()) + size() * dimension()};
    }

    std::vector<Complex> complex_points() const {
        detail::require(dimension() == 2, "only a point of the plane is a complex number");
        std::vector<Complex> all;
        for (const Root &root : entries_) all.emplace_back(root.point[0], root.point[1]);
        return all;
    }

    void refine(std::size_t digits, const Context &ctx = Context::defaults()) {
        ctx.check(zs_roots_refine(ctx.get(), handle_.get(), digits));
    }

    // Of the first coordinate, which is the only one of a real root.
    std::string decimal(std::size_t index, std::size_t digits, const Context &ctx = Context::defaults()) const {
        return decimal(index, 0, digits, ctx);
    }

    std::string decimal(std::size_t index, std::size_t coordinate, std::size_t digits,
                        const Context &ctx = Context::defaults()) const {
        return detail::text(
            ctx, digits < 1u << 20 ? digits + 24 : 1, [&](char *buffer, std::size_t capacity, std::size_t *needed) {
                return zs_roots_decimal(ctx.get(), get(), index, coordinate, digits, buffer, capacity, needed);
            });
    }

    std::pair<std::string, std::string> exact_bounds(std::size_t index, std::size_t coordinate = 0,
                                                     const Context &ctx = Context::defaults()) const {
        return detail::halves(detail::text(ctx, 1024, [&](char *buffer, std::size_t capacity, std::size_t *needed) {
            return zs_roots_exact_bounds(ctx.get(), get(), index, coordinate, buffer, capacity, needed);
        }));
    }

    std::vector<int32_t> sign(std::size_t index, const Function &g, const Context &ctx = Context::defaults()) const {
        std::vector<int32_t> signs(g.components());
        ctx.check(zs_roots_sign(ctx.get(), get(), index, g.get(), signs.data()));
        return signs;
    }

    // The rational univariate representation of an entry, and the value of its variable there.
    std::pair<Function, Roots> rur(std::size_t index, const Context &ctx = Context::defaults()) const {
        zs_function *map = nullptr;
        zs_roots *t = nullptr;
        ctx.check(zs_roots_rur(ctx.get(), get(), index, &map, &t));
        Roots parameter(t, ZS_OK);
        return {Function(map), std::move(parameter)};
    }

    int compare(std::size_t index, const Roots &other, std::size_t other_index,
                const Context &ctx = Context::defaults()) const {
        int32_t order = 0;
        ctx.check(zs_roots_compare(ctx.get(), get(), index, other.get(), other_index, &order));
        return order;
    }

    int local_degree(std::size_t index, const Context &ctx = Context::defaults()) const {
        int32_t degree = 0;
        ctx.check(zs_roots_local_degree(ctx.get(), get(), index, &degree));
        return degree;
    }

    const zs_roots *get() const noexcept { return handle_.get(); }

private:
    std::unique_ptr<zs_roots, void (*)(zs_roots *)> handle_;
    zs_status status_;
    std::vector<Root> entries_;
};

inline Roots real_roots(const Function &f, Doubles lo = {}, Doubles hi = {}, const Context &ctx = Context::defaults()) {
    zs_roots *r = nullptr;
    const zs_status status =
        ctx.check(zs_real_roots(ctx.get(), f.get(), detail::corner(f, lo), detail::corner(f, hi), &r));
    return Roots(r, status);
}

// A corner of a box in the complex plane: a Complex, {re, im}, or {} for no bound, which as a Complex would be 0.
class ComplexCorner {
public:
    ComplexCorner() = default;
    ComplexCorner(double re, double im) : parts_{re, im}, is_given_(true) {}
    ComplexCorner(Complex z) : ComplexCorner(z.real(), z.imag()) {}

    const double *data() const noexcept { return is_given_ ? parts_ : nullptr; }

private:
    double parts_[2] = {0, 0};
    bool is_given_ = false;
};

inline Roots complex_roots(const Function &f, ComplexCorner lo = {}, ComplexCorner hi = {},
                           const Context &ctx = Context::defaults()) {
    zs_roots *r = nullptr;
    const zs_status status = ctx.check(zs_complex_roots(ctx.get(), f.get(), lo.data(), hi.data(), &r));
    return Roots(r, status);
}

// The result's status tells a continuum, or a region that is not decided, from ZS_OK.
inline Roots solve(const Function &f, Doubles lo = {}, Doubles hi = {}, const Context &ctx = Context::defaults()) {
    zs_roots *r = nullptr;
    const zs_status status = ctx.check(zs_solve(ctx.get(), f.get(), detail::corner(f, lo), detail::corner(f, hi), &r));
    return Roots(r, status);
}

// The bounds and the result have the parameters of a, and then those of b, which has none if it is implicit.
inline Roots intersect(const Function &a, const Function &b, Doubles lo = {}, Doubles hi = {},
                       const Context &ctx = Context::defaults()) {
    const bool is_implicit = b.variables() == a.components() && b.components() < a.components();
    const auto corner = [&](Doubles bound) -> const double * {
        detail::require(bound.empty() || bound.size() == a.variables() + (is_implicit ? 0 : b.variables()),
                        "a bound needs one entry for each parameter of a, and of b unless it is implicit");
        return bound.empty() ? nullptr : bound.data();
    };
    zs_roots *r = nullptr;
    const zs_status status = ctx.check(zs_intersect(ctx.get(), a.get(), b.get(), corner(lo), corner(hi), &r));
    return Roots(r, status);
}

// The pairs of parameters s < t at which a curve has the same point. A bound has one entry, which holds for both.
inline Roots self_intersect(const Function &f, Doubles lo = {}, Doubles hi = {},
                            const Context &ctx = Context::defaults()) {
    zs_roots *r = nullptr;
    const zs_status status =
        ctx.check(zs_self_intersect(ctx.get(), f.get(), detail::corner(f, lo), detail::corner(f, hi), &r));
    return Roots(r, status);
}

} // namespace zeroset

#endif
