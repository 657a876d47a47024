// Errors, array arguments and contexts: a part of zeroset.hpp.

#ifndef ZEROSET_CONTEXT_HPP
#define ZEROSET_CONTEXT_HPP

#include <array>
#include <complex>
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

#include "../zeroset.h"

namespace zeroset {

constexpr double infinity = std::numeric_limits<double>::infinity();

class Error : public std::runtime_error {
public:
    Error(zs_status status, const std::string &message) : std::runtime_error(message), status_(status) {}
    zs_status status() const noexcept { return status_; }

private:
    zs_status status_;
};

// A degree or a count that the samples of a callback only suggest, because nothing is stated of it.
class Unproven : public Error {
public:
    explicit Unproven(long estimate)
        : Error(ZS_UNPROVEN, "the answer seems to be " + std::to_string(estimate) + ", but is not proven"),
          estimate_(estimate) {}
    long estimate() const noexcept { return estimate_; }

private:
    long estimate_;
};

namespace detail {

// What a function's callback has thrown on this thread, until its call returns.
inline std::exception_ptr &thrown() {
    static thread_local std::exception_ptr slot;
    return slot;
}

inline void rethrow(std::exception_ptr &slot) {
    std::exception_ptr thrown;
    std::swap(thrown, slot);
    if (thrown) std::rethrow_exception(thrown);
}

} // namespace detail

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
using Complex = std::complex<double>;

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
        if (state_) detail::rethrow(state_->thrown);
        if (status == ZS_ERR_CALLBACK) detail::rethrow(detail::thrown());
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

// Runs a call that writes a result as a file's text. The number of its items sizes the buffer, to spare a second run.
template <class Write, class Result>
std::string document(Write write, const Result *result, std::size_t items, const std::string &title,
                     const Context &ctx) {
    return text(ctx, 4096 + 64 * items, [&](char *buffer, std::size_t capacity, std::size_t *needed) {
        return write(ctx.get(), result, whole(title), buffer, capacity, needed);
    });
}

} // namespace detail

} // namespace zeroset

#endif
