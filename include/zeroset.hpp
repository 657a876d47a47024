// zeroset for C++11 and later: owning handles, containers and exceptions over zeroset.h, whose comments say what each
// call proves. MIT OR Apache-2.0.
//
// A negative status is thrown as zeroset::Error. Every call takes a Context last, and uses the defaults without one.

#ifndef ZEROSET_HPP
#define ZEROSET_HPP

#include <array>
#include <cstddef>
#include <exception>
#include <functional>
#include <initializer_list>
#include <iterator>
#include <limits>
#include <memory>
#include <stdexcept>
#include <string>
#include <type_traits>
#include <utility>
#include <vector>

#include "zeroset.h"

namespace zeroset {

constexpr double infinity = std::numeric_limits<double>::infinity();

class Error : public std::runtime_error {
public:
    Error(zs_status status, const std::string &message) : std::runtime_error(message), status_(status) {}
    zs_status status() const noexcept { return status_; }

private:
    zs_status status_;
};

// An array argument: a braced list, a C array, a pointer with its length, or any container. Contiguous items of the
// right type are borrowed for the length of the call, and others are converted.
template <class T> class Array {
public:
    Array() = default;
    Array(std::initializer_list<T> items) : owned_(items) {}
    template <class U, class = typename std::enable_if<std::is_same<U, T>::value>::type>
    Array(const U *data, std::size_t size) : borrowed_(data), size_(size) {}
    template <std::size_t N> Array(const T (&items)[N]) : borrowed_(items), size_(N) {}
    template <class Range, class = decltype(T(*std::begin(std::declval<const Range &>())))> Array(const Range &items) {
        take(items, 0);
    }

    const T *data() const noexcept { return borrowed_ ? borrowed_ : owned_.empty() ? nullptr : owned_.data(); }
    std::size_t size() const noexcept { return borrowed_ ? size_ : owned_.size(); }
    bool empty() const noexcept { return size() == 0; }
    const T *begin() const noexcept { return data(); }
    const T *end() const noexcept { return data() + size(); }

private:
    template <class Range>
    auto take(const Range &items, int) ->
        typename std::enable_if<std::is_same<decltype(items.data()), const T *>::value>::type {
        if (items.size() > 0) borrowed_ = items.data(), size_ = items.size();
    }
    template <class Range> void take(const Range &items, long) {
        for (const auto &item : items) owned_.push_back(static_cast<T>(item));
    }

    std::vector<T> owned_;
    const T *borrowed_ = nullptr;
    std::size_t size_ = 0;
};

using Doubles = const Array<double> &;
using Sizes = const Array<std::size_t> &;
using Point = std::array<double, 2>;

// Options and scratch memory, for one thread at a time.
class Context {
public:
    Context() : state_(new State) {}

    Context &set_time_limit(double seconds) { return set(zs_context_set_time_limit(get(), seconds)); }
    Context &set_memory_limit(std::size_t bytes) { return set(zs_context_set_memory_limit(get(), bytes)); }
    Context &set_threads(std::size_t threads) { return set(zs_context_set_threads(get(), threads)); }
    Context &set_effort(double factor) { return set(zs_context_set_effort(get(), factor)); }
    Context &set_mesh_tolerance(double chord) { return set(zs_context_set_mesh_tolerance(get(), chord)); }
    Context &set_vector_path(int path) { return set(zs_context_set_vector_path(get(), path)); }

    // The callback hears the fraction done, and returns false to cancel the call. What it throws ends the call, and is
    // thrown again from there. An empty function removes it.
    Context &set_progress(std::function<bool(double)> progress) {
        check(zs_context_set_progress(get(), progress ? &Context::report : nullptr, state_.get()));
        state_->progress = std::move(progress);
        return *this;
    }

    int vector_path() const {
        int32_t path = 0;
        check(zs_context_vector_path(get(), &path));
        return path;
    }

    // Any thread may call these two.
    void cancel() noexcept { zs_context_cancel(get()); }
    void resume() noexcept { zs_context_resume(get()); }

    zs_context *get() const noexcept { return state_ ? state_->handle : nullptr; }

    // Throws what a callback threw, or else the error of a negative status.
    zs_status check(zs_status status) const {
        if (state_ && state_->thrown) {
            std::exception_ptr thrown;
            std::swap(thrown, state_->thrown);
            std::rethrow_exception(thrown);
        }
        if (status < 0) throw Error(status, zs_context_error(get()));
        return status;
    }

    // The C interface's NULL context.
    static Context defaults() noexcept { return Context(nullptr); }

private:
    struct State {
        zs_context *handle = zs_context_new();
        std::function<bool(double)> progress;
        std::exception_ptr thrown;
        ~State() { zs_context_free(handle); }
    };

    explicit Context(std::nullptr_t) noexcept {}

    Context &set(zs_status status) { return check(status), *this; }

    static int32_t report(double fraction, void *user) noexcept {
        State &state = *static_cast<State *>(user);
        try {
            return state.progress(fraction) ? 0 : 1;
        } catch (...) {
            state.thrown = std::current_exception();
            return 1;
        }
    }

    std::unique_ptr<State> state_;
};

namespace detail {

inline void require(bool holds, const char *message) {
    if (!holds) throw Error(ZS_ERR_ARGUMENT, message);
}

// The product of `first` and of each count plus `extra`; the largest size if that overflows.
inline std::size_t product(std::size_t first, Sizes counts, std::size_t extra) {
    const std::size_t most = static_cast<std::size_t>(-1);
    for (std::size_t count : counts)
        first = count >= most - extra || (first && count + extra > most / first) ? most : first * (count + extra);
    return first;
}

// Runs a call that writes text, with a larger buffer if the first is too small.
template <class Call> std::string text(const Context &ctx, std::size_t guess, Call call) {
    std::string buffer(guess, '\0');
    std::size_t needed = 0;
    zs_status status = call(&buffer[0], buffer.size(), &needed);
    if (needed > buffer.size()) {
        buffer.resize(needed);
        status = call(&buffer[0], buffer.size(), &needed);
    }
    ctx.check(status);
    buffer.resize(needed - 1);
    return buffer;
}

inline std::pair<std::string, std::string> halves(const std::string &text) {
    return {text.substr(0, text.find(' ')), text.substr(text.find(' ') + 1)};
}

inline const char *whole(const std::string &text) {
    require(text.find('\0') == std::string::npos, "the text holds a NUL character");
    return text.c_str();
}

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

} // namespace detail

struct Interval {
    double lo, hi;
};

// A polynomial or spline map. It never changes, so copies share it, and so may threads. Coefficients hold the
// components adjacent, then the first variable's index, then the second's; the number of components follows from their
// count.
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

    // A point for the C interface, which cannot see its length.
    const double *corner(Doubles point) const {
        detail::require(point.empty() || point.size() == variables(),
                        "a point or bound needs one coordinate for each variable");
        return point.data();
    }

private:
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

    std::shared_ptr<zs_function> handle_;
};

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

    void refine(std::size_t digits, const Context &ctx = Context::defaults()) {
        ctx.check(zs_roots_refine(ctx.get(), handle_.get(), digits));
    }

    std::string decimal(std::size_t index, std::size_t digits, std::size_t coordinate = 0,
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

    const zs_roots *get() const noexcept { return handle_.get(); }

private:
    std::unique_ptr<zs_roots, void (*)(zs_roots *)> handle_;
    zs_status status_;
    std::vector<Root> entries_;
};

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
    explicit Partition(zs_partition *handle) : handle_(handle, zs_partition_free) {
        for (std::size_t k = 0; k < zs_partition_count(handle); k++) {
            const double *point = zs_partition_points(handle) + 2 * k;
            const int32_t *signs = zs_partition_signs(handle) + 2 * k;
            entries_.push_back({{{point[0], point[1]}}, {{signs[0], signs[1]}}, zs_partition_components(handle)[k]});
        }
    }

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
    std::vector<Entry> entries_;
};

inline Roots real_roots(const Function &f, Doubles lo = {}, Doubles hi = {}, const Context &ctx = Context::defaults()) {
    zs_roots *r = nullptr;
    const zs_status status = ctx.check(zs_real_roots(ctx.get(), f.get(), f.corner(lo), f.corner(hi), &r));
    return Roots(r, status);
}

// The result's status tells a continuum, or a region that is not decided, from ZS_OK.
inline Roots solve(const Function &f, Doubles lo = {}, Doubles hi = {}, const Context &ctx = Context::defaults()) {
    zs_roots *r = nullptr;
    const zs_status status = ctx.check(zs_solve(ctx.get(), f.get(), f.corner(lo), f.corner(hi), &r));
    return Roots(r, status);
}

inline int degree(const Function &f, Doubles lo = {}, Doubles hi = {}, const Context &ctx = Context::defaults()) {
    int32_t degree = 0;
    ctx.check(zs_degree(ctx.get(), f.get(), f.corner(lo), f.corner(hi), &degree));
    return degree;
}

inline Partition degree_partition(const Function &f, Doubles lo = {}, Doubles hi = {},
                                  const Context &ctx = Context::defaults()) {
    zs_partition *p = nullptr;
    ctx.check(zs_degree_partition(ctx.get(), f.get(), f.corner(lo), f.corner(hi), &p));
    return Partition(p);
}

inline Partition degree_polygon_partition(const Function &f, const std::vector<Point> &vertices,
                                          const Context &ctx = Context::defaults()) {
    std::vector<double> xy;
    for (const Point &vertex : vertices) xy.insert(xy.end(), vertex.begin(), vertex.end());
    zs_partition *p = nullptr;
    ctx.check(zs_degree_polygon_partition(ctx.get(), f.get(), vertices.size(), xy.data(), &p));
    return Partition(p);
}

inline int degree_polygon(const Function &f, const std::vector<Point> &vertices,
                          const Context &ctx = Context::defaults()) {
    return degree_polygon_partition(f, vertices, ctx).degree();
}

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

inline std::string version() { return zs_version(); }
inline int abi_version() noexcept { return zs_abi_version(); }
inline std::string status_name(zs_status status) { return zs_status_name(status); }

} // namespace zeroset

#endif
