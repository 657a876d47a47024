// Roots without handles: a part of zeroset.hpp.

#ifndef ZEROSET_DIRECT_HPP
#define ZEROSET_DIRECT_HPP

#include "context.hpp"

namespace zeroset {

// The roots of one polynomial without handles. Solving into the same object again allocates nothing.
struct DirectRoots {
    std::vector<double> roots;
    std::vector<int32_t> multiplicities;
    // ZS_OK, or ZS_NOT_ISOLATED if every coefficient is zero.
    zs_status status = ZS_OK;

    DirectRoots &power(Doubles coefficients, double lo = -infinity, double hi = infinity,
                       const Context &ctx = Context::defaults()) {
        std::size_t count = 0;
        const std::size_t degree = prepare(coefficients);
        status =
            zs_power_roots(ctx.get(), degree, coefficients.data(), lo, hi, roots.data(), multiplicities.data(), &count);
        return finish(count, ctx);
    }

    DirectRoots &bezier(Doubles coefficients, const Context &ctx = Context::defaults()) {
        std::size_t count = 0;
        const std::size_t degree = prepare(coefficients);
        status = zs_bezier_roots(ctx.get(), degree, coefficients.data(), roots.data(), multiplicities.data(), &count);
        return finish(count, ctx);
    }

private:
    std::size_t prepare(Doubles coefficients) {
        detail::require(!coefficients.empty(), "a polynomial needs at least one coefficient");
        roots.resize(coefficients.size() - 1), multiplicities.resize(coefficients.size() - 1);
        return roots.size();
    }

    DirectRoots &finish(std::size_t count, const Context &ctx) {
        roots.resize(count), multiplicities.resize(count);
        return ctx.check(status), *this;
    }
};

inline DirectRoots power_roots(Doubles coefficients, double lo = -infinity, double hi = infinity,
                               const Context &ctx = Context::defaults()) {
    return std::move(DirectRoots().power(coefficients, lo, hi, ctx));
}

inline DirectRoots bezier_roots(Doubles coefficients, const Context &ctx = Context::defaults()) {
    return std::move(DirectRoots().bezier(coefficients, ctx));
}

// The roots of a batch. A member that fails has a negative status and no roots, and throws nothing unless none succeeds
// or the batch is cancelled.
struct BatchRoots {
    std::size_t degree;
    // Member k has counts[k] entries from k * degree on.
    std::vector<double> roots;
    std::vector<int32_t> multiplicities;
    std::vector<std::size_t> counts;
    std::vector<zs_status> statuses;
    // The first negative status or else the greatest, and the message of a negative one.
    zs_status status;
    std::string message;

    std::size_t size() const noexcept { return counts.size(); }
    Array<double> operator[](std::size_t member) const { return {roots.data() + member * degree, counts.at(member)}; }
};

namespace detail {

template <class Call> BatchRoots batch(std::size_t degree, Doubles coefficients, const Context &ctx, Call call) {
    require(degree + 1 > 0 && coefficients.size() % (degree + 1) == 0, "each polynomial needs degree + 1 coefficients");
    const std::size_t members = coefficients.size() / (degree + 1);
    BatchRoots all{degree, {}, {}, {}, {}, ZS_OK, {}};
    all.roots.resize(members * degree), all.multiplicities.resize(members * degree);
    all.counts.resize(members), all.statuses.resize(members, ZS_ERR_ARGUMENT);
    all.status = call(all);
    all.message = zs_context_error(ctx.get());
    bool any_solved = false;
    for (zs_status status : all.statuses) any_solved = any_solved || status >= 0;
    ctx.check(any_solved && all.status != ZS_ERR_CANCELLED ? ZS_OK : all.status);
    return all;
}

} // namespace detail

inline BatchRoots power_roots_batch(std::size_t degree, Doubles coefficients, double lo = -infinity,
                                    double hi = infinity, const Context &ctx = Context::defaults()) {
    return detail::batch(degree, coefficients, ctx, [&](BatchRoots &all) {
        return zs_power_roots_batch(ctx.get(), all.size(), degree, coefficients.data(), lo, hi, all.roots.data(),
                                    all.multiplicities.data(), all.counts.data(), all.statuses.data());
    });
}

inline BatchRoots bezier_roots_batch(std::size_t degree, Doubles coefficients,
                                     const Context &ctx = Context::defaults()) {
    return detail::batch(degree, coefficients, ctx, [&](BatchRoots &all) {
        return zs_bezier_roots_batch(ctx.get(), all.size(), degree, coefficients.data(), all.roots.data(),
                                     all.multiplicities.data(), all.counts.data(), all.statuses.data());
    });
}

} // namespace zeroset

#endif
