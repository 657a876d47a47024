// Functions: a part of zeroset.hpp.

#ifndef ZEROSET_FUNCTION_HPP
#define ZEROSET_FUNCTION_HPP

#include "context.hpp"

namespace zeroset {

namespace detail {

// The knot vectors one after another, and the control counts that their lengths imply.
struct Knots {
    std::vector<double> values;
    std::vector<std::size_t> counts;

    Knots(Sizes degrees, const Array<Array<double>> &vectors) {
        require(vectors.size() == degrees.size(), "there must be one knot vector for each degree");
        for (const Array<double> &knots : vectors) {
            const std::size_t degree = degrees.data()[counts.size()];
            require(knots.size() > degree, "a knot vector is too short for its degree");
            counts.push_back(knots.size() - degree - 1);
            values.insert(values.end(), knots.begin(), knots.end());
        }
    }
};

// A point for the C interface, which cannot see its length.
template <class Map> const double *corner(const Map &f, Doubles point) {
    require(point.empty() || point.size() == f.variables(), "a point or bound needs one coordinate for each variable");
    return point.data();
}

} // namespace detail

struct Interval {
    double lo, hi;
};

// What is known of a callback; see zs_function_from_callback. A bound has one entry for each component, or one for all.
struct Statements {
    using Enclosure = std::function<void(const double *lo, const double *hi, double *lower, double *upper)>;

    Enclosure enclosure;
    std::vector<double> lipschitz, curvature, errors;

    Statements &with_enclosure(Enclosure enclose) { return enclosure = std::move(enclose), *this; }
    Statements &with_lipschitz(Doubles bounds) { return lipschitz.assign(bounds.begin(), bounds.end()), *this; }
    Statements &with_curvature(Doubles bounds) { return curvature.assign(bounds.begin(), bounds.end()), *this; }
    Statements &with_errors(Doubles bounds) { return errors.assign(bounds.begin(), bounds.end()), *this; }
};

namespace detail {

// No exception may pass through the library's frames.
struct Callbacks {
    std::function<void(const double *point, double *values)> evaluate;
    Statements known;

    template <class Work> static int32_t guarded(Work work) noexcept {
        try {
            return work(), 0;
        } catch (...) {
            return thrown() = std::current_exception(), 1;
        }
    }

    static int32_t values(const double *point, double *values, void *user) noexcept {
        return guarded([&] { static_cast<Callbacks *>(user)->evaluate(point, values); });
    }

    static int32_t bounds(const double *lo, const double *hi, double *lower, double *upper, void *user) noexcept {
        return guarded([&] { static_cast<Callbacks *>(user)->known.enclosure(lo, hi, lower, upper); });
    }
};

} // namespace detail

struct Approximation;

// Polynomials, a spline, expressions or a callback. It never changes, so copies share it, and so may threads.
// Coefficients hold the components adjacent, then the first variable's index, then the second's; the number of
// components follows from their count.
class Function {
public:
    // Takes over a handle.
    explicit Function(zs_function *handle) : handle_(handle, zs_function_free) {}

    static Function parse(const std::string &text, const std::string &variables = "",
                          const Context &ctx = Context::defaults()) {
        zs_function *f = nullptr;
        ctx.check(zs_function_parse(ctx.get(), detail::whole(text), detail::whole(variables), &f));
        return Function(f);
    }

    static Function from_power(Sizes degrees, Doubles coefficients, const Context &ctx = Context::defaults()) {
        zs_function *f = nullptr;
        const std::size_t m = components_of(coefficients.size(), detail::product(1, degrees, 1), 0);
        ctx.check(zs_function_from_power(ctx.get(), degrees.size(), m, degrees.data(), coefficients.data(), &f));
        return Function(f);
    }

    // A polynomial in one variable. Its two components are the real and the imaginary parts of the coefficients.
    static Function from_complex_power(const Array<Complex> &coefficients, const Context &ctx = Context::defaults()) {
        detail::require(!coefficients.empty(), "there must be at least one coefficient");
        const double *parts = reinterpret_cast<const double *>(coefficients.data());
        return from_power({coefficients.size() - 1}, {parts, 2 * coefficients.size()}, ctx);
    }

    static Function from_exact(Sizes degrees, const std::vector<std::string> &coefficients,
                               const Context &ctx = Context::defaults()) {
        std::vector<const char *> texts;
        for (const std::string &text : coefficients) texts.push_back(detail::whole(text));
        zs_function *f = nullptr;
        const std::size_t m = components_of(texts.size(), detail::product(1, degrees, 1), 0);
        ctx.check(zs_function_from_exact(ctx.get(), degrees.size(), m, degrees.data(), texts.data(), &f));
        return Function(f);
    }

    static Function from_terms(std::size_t variables, Sizes term_counts, Sizes exponents, Doubles coefficients,
                               const Context &ctx = Context::defaults()) {
        std::size_t left = coefficients.size();
        for (std::size_t count : term_counts)
            detail::require(count <= left, "there are fewer coefficients than terms"), left -= count;
        detail::require(left == 0 && exponents.size() == detail::product(coefficients.size(), {variables}, 0),
                        "each term needs one coefficient, and one exponent for each variable");
        zs_function *f = nullptr;
        ctx.check(zs_function_from_terms(ctx.get(), variables, term_counts.size(), term_counts.data(), exponents.data(),
                                         coefficients.data(), &f));
        return Function(f);
    }

    static Function from_bezier(Sizes degrees, Doubles points, Doubles weights = {},
                                const Context &ctx = Context::defaults()) {
        zs_function *f = nullptr;
        const std::size_t m = components_of(points.size(), detail::product(1, degrees, 1), weights.size());
        ctx.check(
            zs_function_from_bezier(ctx.get(), degrees.size(), m, degrees.data(), points.data(), weights.data(), &f));
        return Function(f);
    }

    static Function from_bspline(Sizes degrees, const Array<Array<double>> &knots, Doubles points, Doubles weights = {},
                                 const Context &ctx = Context::defaults()) {
        const detail::Knots all(degrees, knots);
        zs_function *f = nullptr;
        const std::size_t m = components_of(points.size(), detail::product(1, all.counts, 0), weights.size());
        ctx.check(zs_function_from_bspline(ctx.get(), degrees.size(), m, degrees.data(), all.counts.data(),
                                           all.values.data(), points.data(), weights.data(), &f));
        return Function(f);
    }

    // No knots make a rational Bezier, and no strides mean packed points.
    static Function from_homogeneous(Sizes degrees, std::size_t components, const Array<Array<double>> &knots,
                                     Doubles points, Sizes strides = {}, const Context &ctx = Context::defaults()) {
        detail::Knots all(knots.empty() ? Array<std::size_t>() : degrees, knots);
        for (std::size_t k = all.counts.size(); k < degrees.size(); k++) all.counts.push_back(degrees.data()[k] + 1);
        detail::require(strides.empty() || strides.size() == degrees.size(),
                        "there must be one stride for each degree");
        detail::require(components < points.size(), "there are too few points for this shape");
        std::size_t left = points.size() - components - 1, packed = components + 1;
        for (std::size_t k = 0; k < degrees.size(); packed = detail::product(packed, {all.counts[k++]}, 0)) {
            const std::size_t reach =
                detail::product(strides.empty() ? packed : strides.data()[k], {all.counts[k] - 1}, 0);
            detail::require(reach <= left, "there are too few points for this shape"), left -= reach;
        }
        zs_function *f = nullptr;
        ctx.check(zs_function_from_homogeneous(ctx.get(), degrees.size(), components, degrees.data(), all.counts.data(),
                                               knots.empty() ? nullptr : all.values.data(), points.data(),
                                               strides.data(), &f));
        return Function(f);
    }

    // The function keeps copies of its callbacks. What they throw ends the call, and is thrown again from there.
    static Function from_callback(std::size_t variables, std::size_t components,
                                  std::function<void(const double *point, double *values)> evaluate,
                                  Statements known = {}, const Context &ctx = Context::defaults()) {
        using detail::Callbacks;
        const std::shared_ptr<Callbacks> own(new Callbacks{std::move(evaluate), std::move(known)});
        const auto stated = [&](std::vector<double> &bounds) -> const double * {
            if (bounds.size() == 1 && components < 1u << 20) bounds.resize(components, double(bounds[0]));
            detail::require(bounds.empty() || bounds.size() == components,
                            "a bound needs one entry, or one for each component");
            return bounds.empty() ? nullptr : bounds.data();
        };
        zs_function *f = nullptr;
        ctx.check(zs_function_from_callback(
            ctx.get(), variables, components, own->evaluate ? &Callbacks::values : nullptr,
            own->known.enclosure ? &Callbacks::bounds : nullptr, own.get(), stated(own->known.lipschitz),
            stated(own->known.curvature), stated(own->known.errors), &f));
        Function made(f);
        made.callbacks_ = own;
        return made;
    }

    // A function that the caller states to be analytic; see zs_function_from_complex_callback. Each bound has one
    // entry, and an enclosure takes and gives pairs of a real and an imaginary part.
    static Function from_complex_callback(std::function<Complex(Complex)> evaluate, Statements known = {},
                                          const Context &ctx = Context::defaults()) {
        using detail::Callbacks;
        const auto in_parts = [evaluate](const double *point, double *values) {
            const Complex value = evaluate({point[0], point[1]});
            values[0] = value.real(), values[1] = value.imag();
        };
        const std::shared_ptr<Callbacks> own(new Callbacks{in_parts, std::move(known)});
        const auto stated = [](const std::vector<double> &bounds, double otherwise) -> double {
            detail::require(bounds.size() <= 1, "a bound on a complex function needs one entry");
            return bounds.empty() ? otherwise : bounds[0];
        };
        zs_function *f = nullptr;
        ctx.check(zs_function_from_complex_callback(
            ctx.get(), evaluate ? &Callbacks::values : nullptr, own->known.enclosure ? &Callbacks::bounds : nullptr,
            own.get(), stated(own->known.lipschitz, infinity), stated(own->known.curvature, infinity),
            stated(own->known.errors, 0), &f));
        Function made(f);
        made.callbacks_ = own;
        return made;
    }

    // Schoenberg's spline, with so many spans in each variable.
    Approximation approximate(Doubles lo, Doubles hi, std::size_t degree, Sizes spans,
                              const Context &ctx = Context::defaults()) const;

    std::size_t variables() const noexcept { return zs_function_variables(get()); }
    std::size_t components() const noexcept { return zs_function_components(get()); }

    std::vector<std::string> variable_names() const {
        std::vector<std::string> names;
        while (const char *name = zs_function_variable_name(get(), names.size())) names.push_back(name);
        return names;
    }

    std::vector<std::size_t> degrees() const {
        std::vector<std::size_t> degrees(variables());
        Context::defaults().check(zs_function_degrees(get(), degrees.data()));
        return degrees;
    }

    std::vector<Interval> domain() const {
        std::vector<double> ends(2 * variables());
        Context::defaults().check(zs_function_domain(get(), ends.data(), ends.data() + variables()));
        return intervals(ends);
    }

    std::vector<double> eval(Doubles point, const Context &ctx = Context::defaults()) const {
        std::vector<double> values(components());
        ctx.check(zs_function_eval(ctx.get(), get(), corner(point), values.data()));
        return values;
    }

    // The gradient of each component in turn.
    std::vector<double> gradient(Doubles point, const Context &ctx = Context::defaults()) const {
        std::vector<double> values(components() * variables());
        ctx.check(zs_function_gradient(ctx.get(), get(), corner(point), values.data()));
        return values;
    }

    // Here and below, an empty corner is that of the domain.
    std::vector<Interval> range(Doubles lo = {}, Doubles hi = {}, const Context &ctx = Context::defaults()) const {
        std::vector<double> ends(2 * components());
        ctx.check(zs_function_range(ctx.get(), get(), corner(lo), corner(hi), ends.data(), ends.data() + components()));
        return intervals(ends);
    }

    std::string to_text(const Context &ctx = Context::defaults()) const {
        return detail::text(ctx, 1024, [&](char *buffer, std::size_t capacity, std::size_t *needed) {
            return zs_function_to_text(ctx.get(), get(), buffer, capacity, needed);
        });
    }

    const zs_function *get() const noexcept { return handle_.get(); }

private:
    const double *corner(Doubles point) const { return detail::corner(*this, point); }

    static std::size_t components_of(std::size_t values, std::size_t points, std::size_t weights) {
        detail::require(points > 0 && values >= points && values % points == 0,
                        "the number of coefficients does not fit the degrees and knots");
        detail::require(weights == 0 || weights == points, "there must be one weight for each control point");
        return values / points;
    }

    static std::vector<Interval> intervals(const std::vector<double> &ends) {
        std::vector<Interval> all;
        for (std::size_t k = 0; 2 * k < ends.size(); k++) all.push_back({ends[k], ends[ends.size() / 2 + k]});
        return all;
    }

    std::shared_ptr<detail::Callbacks> callbacks_;
    std::shared_ptr<zs_function> handle_;
};

struct Approximation {
    Function spline;
    // For each component, a proven bound on the spline's distance; infinite if none is known.
    std::vector<double> errors;
};

inline Approximation Function::approximate(Doubles lo, Doubles hi, std::size_t degree, Sizes spans,
                                           const Context &ctx) const {
    detail::require(spans.size() == variables(), "there must be one number of spans for each variable");
    std::vector<double> errors(components());
    zs_function *f = nullptr;
    ctx.check(
        zs_function_approximate(ctx.get(), get(), corner(lo), corner(hi), degree, spans.data(), errors.data(), &f));
    return {Function(f), std::move(errors)};
}

} // namespace zeroset

#endif
