/**
 * zeroset: where a function is zero, with proof. MIT OR Apache-2.0. Written by cbindgen from src/ffi; do not edit.
 *
 * ZS_OK means proven. Input is taken exactly: a double is that binary fraction, and 0.1 in text is 1/10. Domains are
 * closed. Every zero in the domain is reported once, and nothing else is.
 *
 * - A negative status sets `*out` to NULL and leaves a message for `zs_context_error`. The context stays usable. Beside
 *   the statuses that its comment names, a call may give ZS_ERR_ARGUMENT, ZS_ERR_LIMIT, ZS_ERR_CANCELLED and
 *   ZS_ERR_INTERNAL, and ZS_ERR_CALLBACK if it evaluates a callback.
 * - `ctx` may be NULL, except to a setter, a cancel or a resume: the options are then the defaults, and scratch memory
 *   and the message are kept per thread. A call without a `ctx` leaves its message there too. Any other NULL is
 *   ZS_ERR_ARGUMENT, unless a comment allows it or the array has no entries. A call that returns a number or a pointer
 *   in place of a status gives 0 or NULL for a NULL function or result.
 * - One thread uses a context at a time. Threads may share functions, if their callbacks allow it, and results.
 * - Inputs are copied, never kept (but for a callback's `user`), and must not overlap outputs. The caller frees each
 *   handle once, in any order and on any thread, with the `_free` of its type, which takes NULL. An array or a string
 *   that a handle gives out belongs to it. An empty array need not be NULL.
 * - `lo` and `hi` hold one double per variable, and may be infinite for a polynomial or a Bezier. NULL stands for that
 *   side of the function's domain, which is unbounded for all but a spline.
 * - Text goes out through `buffer`, `capacity` and `needed`. `*needed` gets its size with the final NUL. A capacity of
 *   0 only asks for that size, and needs no buffer. With any other, `needed` may be NULL; one that is too small gives
 *   ZS_ERR_LIMIT and an empty string.
 * - A callback runs on the calling thread, in the host's floating-point state. It may call the library with another
 *   context, and must not throw or longjmp.
 * - The host's rounding mode, flush-to-zero and traps change no answer, and they and the flags are as they were after
 *   every call.
 */

#ifndef ZEROSET_H
#define ZEROSET_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/**
 * A map from R^n to R^m: polynomials, a spline, expressions or a callback. It never changes.
 */
typedef struct zs_function zs_function;

/**
 * Zeros, with the exact numbers behind their doubles.
 */
typedef struct zs_roots zs_roots;

/**
 * The certificate of a plane degree.
 */
typedef struct zs_partition zs_partition;

/**
 * Boxes that hold every zero.
 */
typedef struct zs_boxes zs_boxes;

/**
 * A simplicial complex that is isotopic to a zero set.
 */
typedef struct zs_mesh zs_mesh;

/**
 * Vector path: what every processor of the target has (SSE2 on x86-64, NEON on AArch64).
 */
#define ZS_PATH_PORTABLE 0

/**
 * Vector path: AVX2 with FMA.
 */
#define ZS_PATH_AVX2 1

/**
 * Vector path: AVX-512.
 */
#define ZS_PATH_AVX512 2

/**
 * Kind of an entry: exactly one distinct zero.
 */
#define ZS_ROOT_UNIQUE 0

/**
 * Kind of an entry: at least one zero. Their number is not proven.
 */
#define ZS_ROOT_EXISTS 1

/**
 * Kind of an entry: a continuum of zeros. The box holds it, and the point lies on it.
 */
#define ZS_ROOT_CONTINUUM 2

/**
 * Kind of an entry: a box that may hold zeros.
 */
#define ZS_ROOT_UNDECIDED 3

/**
 * A vertex at which the reduced complex curve or surface is singular.
 */
#define ZS_VERTEX_SINGULAR 1

/**
 * A vertex on the boundary of the box.
 */
#define ZS_VERTEX_BOUNDARY 2

/**
 * A vertex that is not singular, and at which a coordinate turns back along the curve. A surface has none.
 */
#define ZS_VERTEX_CRITICAL 4

/**
 * A vertex that stands for a region in which nothing is proven, or at which a polyline is in doubt.
 */
#define ZS_VERTEX_UNPROVEN 8

/**
 * Options, scratch memory and the last message. One thread uses a context at a time.
 */
typedef struct zs_context zs_context;

/**
 * What a call returns. From 0 up there is a result; below 0 there is a message (see `zs_context_error`).
 */
typedef int32_t zs_status;

/**
 * Hears of a long call's progress: `fraction` is a rough measure from 0 to 1 that never falls. Return 0 to go on, and
 * anything else to end that call with `ZS_ERR_CANCELLED`.
 */
typedef int32_t (*zs_progress_callback)(double fraction, void *user);

/**
 * Writes the value of each component at `point`, and returns 0. Any other result, or a value that is not finite, ends
 * the call with `ZS_ERR_CALLBACK`.
 */
typedef int32_t (*zs_value_callback)(const double *point, double *values, void *user);

/**
 * Writes a lower and an upper bound on each component in the box from `lo` to `hi`, and returns 0. Bounds may be
 * infinite, and should close in on the values as the box shrinks.
 */
typedef int32_t (*zs_enclosure_callback)(const double *lo, const double *hi, double *lower, double *upper, void *user);

/**
 * The answer is proven.
 */
#define ZS_OK 0

/**
 * There is an answer, and the result marks the parts of it that are not proven. For a callback of which nothing is
 * stated, no part is.
 */
#define ZS_UNPROVEN 1

/**
 * Proven: there is a continuum of zeros. The result says where.
 */
#define ZS_NOT_ISOLATED 2

/**
 * A NULL, a NaN, reversed bounds, a wrong shape, unsorted knots, sizes that overflow, or a callback's samples that
 * contradict what is stated of it.
 */
#define ZS_ERR_ARGUMENT -1

/**
 * Malformed or ambiguous text. The message gives the line, the column and the cause.
 */
#define ZS_ERR_PARSE -2

/**
 * Proven: there is a zero on the boundary, so the degree is undefined. The message says where.
 */
#define ZS_ERR_ZERO_ON_BOUNDARY -3

/**
 * No answer follows from what is known of the function. The message says what would help.
 */
#define ZS_ERR_UNDECIDED -4

/**
 * A limit of size, memory or time, a buffer that is too small, or a root beyond the largest double. The message names
 * it.
 */
#define ZS_ERR_LIMIT -5

/**
 * Stopped by `zs_context_cancel` or by the progress callback.
 */
#define ZS_ERR_CANCELLED -6

/**
 * A callback that evaluates a function failed, or gave NaN or an infinite value.
 */
#define ZS_ERR_CALLBACK -7

/**
 * A bug in the library, which was caught. Please report the message.
 */
#define ZS_ERR_INTERNAL -8

/**
 * The library's version, such as "0.1.0". The string is static.
 */
const char *zs_version(void);

/**
 * The number in the shared library's SONAME. Libraries with the same number can replace older ones.
 */
int32_t zs_abi_version(void);

/**
 * The name of a status, such as "ZS_OK"; "unknown status" for any other number. The string is static.
 */
const char *zs_status_name(zs_status status);

/**
 * A context with no time limit, a memory limit of 1 GiB, one thread and the widest vector path. Free it with
 * `zs_context_free`.
 */
zs_context *zs_context_new(void);

/**
 * Frees a context on which no call is under way. Functions and results made with it stay valid.
 */
void zs_context_free(zs_context *ctx);

/**
 * The message of the last call on `ctx`, in UTF-8: empty unless that call failed, and never NULL. It is valid until
 * the next call on `ctx`. For a NULL `ctx` it is the message of the calling thread's last call without a context.
 */
const char *zs_context_error(const zs_context *ctx);

/**
 * Limits the wall-clock time of each call, which then ends with `ZS_ERR_LIMIT`. 0 or infinity removes the limit.
 */
zs_status zs_context_set_time_limit(zs_context *ctx, double seconds);

/**
 * Limits the memory that each call allocates; one that would need more ends with `ZS_ERR_LIMIT`. 0 restores the
 * default of 1 GiB, and `(size_t)-1` removes the limit.
 */
zs_status zs_context_set_memory_limit(zs_context *ctx, size_t bytes);

/**
 * Sets the most threads that a call may use: 1 by default, 0 for one per core, 1024 at most. They are joined before
 * the call returns, and no result depends on their number: not even the order of a surface's triangles.
 */
zs_status zs_context_set_threads(zs_context *ctx, size_t threads);

/**
 * Scales the work after which a zero, a degree, a distance or a part of a mesh is left undecided. That can happen
 * with three or more variables, an expression or a callback, and for distances and contacts. The default of 1 stands
 * for a few seconds, and infinity for no end; 0 restores the default. Work is counted and not timed, so a result does
 * not depend on the machine's speed.
 */
zs_status zs_context_set_effort(zs_context *ctx, double factor);

/**
 * Sets the absolute distance allowed between the mesh of a curve or surface and its zero set; 0 restores the default.
 * A surface's triangles grow in number about as its inverse. The topology does not depend on it, and roots and
 * degrees do not read it.
 */
zs_status zs_context_set_mesh_tolerance(zs_context *ctx, double chord);

/**
 * Sets the callback that a long call runs soon after its start, and then about every 20 ms; NULL removes it. `user`
 * is passed to it, and must outlive its use.
 */
zs_status zs_context_set_progress(zs_context *ctx, zs_progress_callback callback, void *user);

/**
 * Ends the call under way on `ctx`, and every later one until `zs_context_resume`, with `ZS_ERR_CANCELLED`. Any
 * thread may call it, and so may a signal handler. Options can still be set.
 */
zs_status zs_context_cancel(zs_context *ctx);

/**
 * Lets calls run again after `zs_context_cancel`. Any thread may call it.
 */
zs_status zs_context_resume(zs_context *ctx);

/**
 * Chooses one of the `ZS_PATH_` sets of vector instructions, to test or measure it; all give the same bits. A path
 * that the processor lacks is `ZS_ERR_ARGUMENT`.
 */
zs_status zs_context_set_vector_path(zs_context *ctx, int32_t path);

/**
 * Writes the `ZS_PATH_` constant of the vector instructions in use.
 */
zs_status zs_context_vector_path(zs_context *ctx, int32_t *path);

/**
 * Finds the real roots in the closed interval [`lo`, `hi`] of the polynomial whose `degree + 1` `coefficients` go by
 * ascending powers. The bounds may be infinite, and leading coefficients may be zero.
 *
 * `*count` distinct roots are written to `roots`, ascending, each the double nearest to the exact root; two roots
 * that round to one double are two entries. `roots`, and `multiplicities` unless it is NULL, have room for `degree`
 * entries. If every coefficient is zero, the status is `ZS_NOT_ISOLATED` and `*count` is 0.
 *
 * Up to degree 31, ordinary input is solved without allocation.
 */
zs_status zs_power_roots(zs_context *ctx,
                         size_t degree,
                         const double *coefficients,
                         double lo,
                         double hi,
                         double *roots,
                         int32_t *multiplicities,
                         size_t *count);

/**
 * As `zs_power_roots`, for the roots in [0, 1] of the polynomial with these `degree + 1` Bernstein coefficients.
 */
zs_status zs_bezier_roots(zs_context *ctx,
                          size_t degree,
                          const double *coefficients,
                          double *roots,
                          int32_t *multiplicities,
                          size_t *count);

/**
 * `zs_power_roots` for many polynomials of one degree, several times as fast, on the context's threads.
 *
 * `coefficients` holds the polynomials one after another. Member `k` has `counts[k]` roots from `roots[k * degree]`
 * on, and likewise in `multiplicities`; slots past its count hold anything. `statuses`, unless it is NULL, gets the
 * status of each member. A bad member gets a count of 0 and does not stop the others; after a cancel or at the time
 * limit, so do those that were not reached. The call returns the first negative status, or else the greatest.
 */
zs_status zs_power_roots_batch(zs_context *ctx,
                               size_t polynomials,
                               size_t degree,
                               const double *coefficients,
                               double lo,
                               double hi,
                               double *roots,
                               int32_t *multiplicities,
                               size_t *counts,
                               zs_status *statuses);

/**
 * As `zs_power_roots_batch`, for Bernstein coefficients and the roots in [0, 1].
 */
zs_status zs_bezier_roots_batch(zs_context *ctx,
                                size_t polynomials,
                                size_t degree,
                                const double *coefficients,
                                double *roots,
                                int32_t *multiplicities,
                                size_t *counts,
                                zs_status *statuses);

/**
 * Makes a function from text such as "x^2 + y^2 = 1; y - sin(x)", with one component for each equation. Numbers are
 * exact: 0.1 is 1/10. The spellings of Python, C, Fortran, Julia, MATLAB, Mathematica and simple LaTeX are read, in
 * UTF-8 or else Windows-1252; docs/text.md has the syntax. Text that is malformed or ambiguous is `ZS_ERR_PARSE`.
 *
 * `variables` names the variables in order, as in "x,y". If it is NULL or empty they are those used, in alphabetical
 * order with digits compared as numbers. Free the function with `zs_function_free`.
 */
zs_status zs_function_parse(zs_context *ctx, const char *text, const char *variables, zs_function **out);

/**
 * Makes polynomials from their coefficients by ascending powers. `degrees` has one entry per variable. In two
 * variables, the coefficient of x^i y^j in component c is `coefficients[c + components * (i + (degrees[0] + 1) *
 * j)]`.
 */
zs_status zs_function_from_power(zs_context *ctx,
                                 size_t variables,
                                 size_t components,
                                 const size_t *degrees,
                                 const double *coefficients,
                                 zs_function **out);

/**
 * As `zs_function_from_power`, with each coefficient a string that holds an integer, a decimal or "p/q". Any other
 * string is `ZS_ERR_PARSE`.
 */
zs_status zs_function_from_exact(zs_context *ctx,
                                 size_t variables,
                                 size_t components,
                                 const size_t *degrees,
                                 const char *const *coefficients,
                                 zs_function **out);

/**
 * Makes sparse polynomials. Component c has `term_counts[c]` terms, and the terms of all components stand one after
 * another. Term t is `coefficients[t]` times each variable v to the power `exponents[v + variables * t]`. Like terms
 * add up.
 */
zs_status zs_function_from_terms(zs_context *ctx,
                                 size_t variables,
                                 size_t components,
                                 const size_t *term_counts,
                                 const size_t *exponents,
                                 const double *coefficients,
                                 zs_function **out);

/**
 * Makes a Bezier curve, surface or volume from control points laid out as in `zs_function_from_power`. `weights` is
 * NULL, or one positive weight per control point; the points are not multiplied by them. The domain is [0, 1] in each
 * variable, and the function goes on beyond it as the polynomial or rational function that it is.
 */
zs_status zs_function_from_bezier(zs_context *ctx,
                                  size_t variables,
                                  size_t components,
                                  const size_t *degrees,
                                  const double *coefficients,
                                  const double *weights,
                                  zs_function **out);

/**
 * Makes a B-spline, or with `weights` a NURBS. Variable v has `control_counts[v]` control points, more than its
 * degree, and `control_counts[v] + degrees[v] + 1` sorted knots; `knots` holds these vectors one after another.
 * Points and weights are as in `zs_function_from_bezier`. Clamped or not, the domain is [knot[degree],
 * knot[control_count]].
 */
zs_status zs_function_from_bspline(zs_context *ctx,
                                   size_t variables,
                                   size_t components,
                                   const size_t *degrees,
                                   const size_t *control_counts,
                                   const double *knots,
                                   const double *coefficients,
                                   const double *weights,
                                   zs_function **out);

/**
 * Makes a NURBS from homogeneous control points: each is its `components` coordinates multiplied by its positive
 * weight, and then that weight. Point (i, j, ...) starts at `points[i * strides[0] + j * strides[1] + ...]`; NULL
 * `strides` mean that the points are packed, the first index fastest. `control_counts` and `knots` are as in
 * `zs_function_from_bspline`; if `knots` is NULL, `control_counts` is not read and the function is a rational Bezier.
 */
zs_status zs_function_from_homogeneous(zs_context *ctx,
                                       size_t variables,
                                       size_t components,
                                       const size_t *degrees,
                                       const size_t *control_counts,
                                       const double *knots,
                                       const double *points,
                                       const size_t *strides,
                                       zs_function **out);

/**
 * Frees a function. Results found from it stay valid.
 */
void zs_function_free(zs_function *f);

/**
 * Makes a continuous function from a callback, with what is known of it. An answer is proven if these statements are
 * true in the box that is asked about; samples that contradict one give `ZS_ERR_ARGUMENT`. If nothing is stated, the
 * answers are `ZS_UNPROVEN`.
 *
 * `enclose` and the three arrays may each be NULL. An array has one entry per component, and infinity states nothing.
 * A component changes by at most `lipschitz` times the largest change of a variable. None of its second partial
 * derivatives is larger in size than `curvature`; only this proves a zero unique. `evaluate` misses its true value by
 * at most `errors`, plus 2^-48 times the sum of the largest value and of the slope times the box's largest
 * coordinate.
 *
 * The callbacks are given `user`, which must outlive the function. They run on the thread that asks, and only within
 * the box that it asks about.
 */
zs_status zs_function_from_callback(zs_context *ctx,
                                    size_t variables,
                                    size_t components,
                                    zs_value_callback evaluate,
                                    zs_enclosure_callback enclose,
                                    void *user,
                                    const double *lipschitz,
                                    const double *curvature,
                                    const double *errors,
                                    zs_function **out);

/**
 * Makes an analytic function from a callback, for `zs_complex_roots`. A point and a value are each a real and an
 * imaginary part, so the result is also a map with two variables and two components, as from
 * `zs_function_from_callback`, whose rules hold.
 *
 * In the box that is asked about, the function is analytic, the size of its derivative is at most `lipschitz`, and
 * that of its second derivative at most `curvature`; infinity states nothing. `evaluate` misses by at most `error`.
 * `enclose` may be NULL.
 */
zs_status zs_function_from_complex_callback(zs_context *ctx,
                                            zs_value_callback evaluate,
                                            zs_enclosure_callback enclose,
                                            void *user,
                                            double lipschitz,
                                            double curvature,
                                            double error,
                                            zs_function **out);

/**
 * Makes Schoenberg's B-spline of a callback, an expression or a polynomial on the finite box from `lo` to `hi`. It
 * has this `degree`, and `spans[v]` equal spans in variable v. `errors`, which may be NULL, gets a proven bound on
 * the distance from `f` for each component: with bounded second derivatives it falls with the square of the spans, in
 * every degree. If no bound is known, it is infinite and the status is `ZS_UNPROVEN`.
 */
zs_status zs_function_approximate(zs_context *ctx,
                                  const zs_function *f,
                                  const double *lo,
                                  const double *hi,
                                  size_t degree,
                                  const size_t *spans,
                                  double *errors,
                                  zs_function **out);

/**
 * The number of variables, which is at least 1; 0 if `f` is NULL.
 */
size_t zs_function_variables(const zs_function *f);

/**
 * The number of components, which is at least 1; 0 if `f` is NULL.
 */
size_t zs_function_components(const zs_function *f);

/**
 * The name of a variable in UTF-8, valid until `f` is freed; NULL if there is no such variable. A function made from
 * arrays has the variables x, y and z, or x1, x2, ... if there are more than three.
 */
const char *zs_function_variable_name(const zs_function *f, size_t index);

/**
 * Writes the degree in each variable: the highest of any component for a polynomial, the stated one for a spline.
 * Other functions give `ZS_ERR_ARGUMENT`.
 */
zs_status zs_function_degrees(const zs_function *f, size_t *degrees);

/**
 * Writes the domain's lower and upper bound in each variable. They are infinite for all but a spline.
 */
zs_status zs_function_domain(const zs_function *f, double *lo, double *hi);

/**
 * Writes the value of each component at `point`, which has one double per variable. Each is the double nearest to the
 * exact value, or an infinity beyond them. On a knot, a spline takes the span that starts there. Where the function
 * is undefined, the status is `ZS_ERR_ARGUMENT`. A callback gives its own values, and an expression that 4096 bits
 * cannot tell from a tie gives either neighbour.
 */
zs_status zs_function_eval(zs_context *ctx, const zs_function *f, const double *point, double *values);

/**
 * Writes the partial derivatives at `point`, rounded as in `zs_function_eval`: that of component c by variable v goes
 * to `gradients[v + variables * c]`. A kink of an expression is `ZS_ERR_ARGUMENT`, and a callback is
 * `ZS_ERR_UNDECIDED`.
 */
zs_status zs_function_gradient(zs_context *ctx, const zs_function *f, const double *point, double *gradients);

/**
 * Writes a proven lower and upper bound on each component in the box from `lo` to `hi`. The true range may be
 * narrower, and a bound may be infinite.
 */
zs_status zs_function_range(zs_context *ctx,
                            const zs_function *f,
                            const double *lo,
                            const double *hi,
                            double *lower,
                            double *upper);

/**
 * Writes text from which `zs_function_parse` makes exactly the same function, with the same variables and domain. A
 * callback has none, and is `ZS_ERR_ARGUMENT`.
 */
zs_status zs_function_to_text(zs_context *ctx, const zs_function *f, char *buffer, size_t capacity, size_t *needed);

/**
 * Finds every real root of a function with one variable and one component in the closed interval from `*lo` to `*hi`:
 * each once, with its multiplicity. That of a polynomial or spline is at the nearest double; for expressions and
 * callbacks, see `zs_solve`. Free the result with `zs_roots_free`.
 *
 * A knot is a root if the span on either side vanishes there, with the lesser multiplicity; a jump across zero is no
 * root, and neither is a pole. Where the function is zero on a whole interval, that is one entry of the kind
 * `ZS_ROOT_CONTINUUM` and the status is `ZS_NOT_ISOLATED`; the isolated roots are listed too.
 */
zs_status zs_real_roots(zs_context *ctx, const zs_function *f, const double *lo, const double *hi, zs_roots **out);

/**
 * Finds every complex root in the closed box from `lo` to `hi`, which each hold a real and an imaginary part, as do
 * the points of the result: each once, with its multiplicity, to within 1e-12. Free the result with `zs_roots_free`.
 *
 * `f` is a polynomial or a Bezier in one variable; a polynomial with two components, which are the real and imaginary
 * parts of its coefficients; a text in one variable, which may have the constant `i`; or a complex callback. A
 * polynomial is always decided, on the box's sides too, and its bounds may be infinite or NULL. The real roots of a
 * real one have the imaginary part 0, and the others come in exact conjugate pairs.
 *
 * A pole is no root. A branch cut or an essential singularity in the box is `ZS_ERR_ARGUMENT`. Roots of an expression
 * or a callback that cannot be told apart are one entry of the kind `ZS_ROOT_EXISTS`, under `ZS_UNPROVEN`, whose
 * multiplicity is their total count.
 */
zs_status zs_complex_roots(zs_context *ctx, const zs_function *f, const double *lo, const double *hi, zs_roots **out);

/**
 * Finds every zero of a system in the closed box from `lo` to `hi`: each once, with its intersection multiplicity, to
 * within 1e-12. `f` has at least as many components as variables. The context's threads share the work, and their
 * number changes no bit. Free the result with `zs_roots_free`.
 *
 * A continuum of zeros is an entry of the kind `ZS_ROOT_CONTINUUM`, under `ZS_NOT_ISOLATED`; the isolated zeros are
 * listed too. Polynomials and splines in one or two variables are always decided. In more, what cannot be decided
 * with the context's effort is one entry of the kind `ZS_ROOT_UNDECIDED`, under `ZS_UNPROVEN`, whose box holds every
 * zero that is not listed.
 *
 * A point where an expression is undefined is no zero. Its zeros that are multiple or on the boundary are proven
 * where its factors or special values show them. Any other is a small entry of the kind `ZS_ROOT_EXISTS` or
 * `ZS_ROOT_UNDECIDED`, under `ZS_UNPROVEN`; so is a zero of a callback without a bound on its second derivatives.
 */
zs_status zs_solve(zs_context *ctx, const zs_function *f, const double *lo, const double *hi, zs_roots **out);

/**
 * The number of entries; 0 if `r` is NULL.
 */
size_t zs_roots_count(const zs_roots *r);

/**
 * The number of coordinates of an entry, which is 2 for a complex root; 0 if `r` is NULL.
 */
size_t zs_roots_dimension(const zs_roots *r);

/**
 * The zeros, as count x dimension doubles, sorted. Two zeros that round to the same doubles are two entries. Like the
 * other arrays of a result, it is valid and unchanged until the result is freed.
 */
const double *zs_roots_points(const zs_roots *r);

/**
 * The lower corners of boxes that hold the zeros, laid out as the points. For a real root of a polynomial or spline,
 * it is the root rounded down.
 */
const double *zs_roots_lower(const zs_roots *r);

/**
 * The upper corners of those boxes. For such a root, it is the root rounded up.
 */
const double *zs_roots_upper(const zs_roots *r);

/**
 * The multiplicity of each entry; 0 where there is none to give.
 */
const int32_t *zs_roots_multiplicities(const zs_roots *r);

/**
 * The `ZS_ROOT_` kind of each entry.
 */
const int32_t *zs_roots_kinds(const zs_roots *r);

/**
 * Narrows the exact bounds of every coordinate until their distance is below 10^-`digits` times its size. The doubles
 * stay as they are. This is the only call that changes a result, so no other thread may use `r` meanwhile.
 *
 * Only an entry of the kind `ZS_ROOT_UNIQUE` has exact numbers, and none of a callback, a distance or a contact does.
 * This call passes over the others. For them the next five calls give `ZS_ERR_ARGUMENT`.
 */
zs_status zs_roots_refine(zs_context *ctx, zs_roots *r, size_t digits);

/**
 * Writes a coordinate (0 for a real root) of root `index`, correctly rounded to `digits` significant digits, as in
 * "-1.250" or "1.250e-7". It needs `digits + 24` bytes at most. Calling `zs_roots_refine` first is not required.
 */
zs_status zs_roots_decimal(zs_context *ctx,
                           const zs_roots *r,
                           size_t index,
                           size_t coordinate,
                           size_t digits,
                           char *buffer,
                           size_t capacity,
                           size_t *needed);

/**
 * Writes exact bounds on a coordinate of root `index` as two fractions with a space between them, as in "11/8 3/2".
 * Either both are equal to the coordinate, or it lies strictly between them; in a result of `zs_real_roots`, no other
 * root then does.
 */
zs_status zs_roots_exact_bounds(zs_context *ctx,
                                const zs_roots *r,
                                size_t index,
                                size_t coordinate,
                                char *buffer,
                                size_t capacity,
                                size_t *needed);

/**
 * Writes the exact sign (-1, 0 or 1) of each component of `g` at root `index`. If either comes from an expression, a
 * value that seems to be 0 but is no special value gives `ZS_ERR_UNDECIDED`.
 */
zs_status zs_roots_sign(zs_context *ctx, const zs_roots *r, size_t index, const zs_function *g, int32_t *signs);

/**
 * Gives the rational univariate representation of root `index`. `*rur` is a polynomial in `t` whose components are a
 * square-free polynomial p, a denominator d, and a numerator for each coordinate. `*t` has one entry, a real root of
 * p, at which the numerators over d are the root's coordinates, exactly. At each other root of p, complex ones too,
 * they are another zero of the system. Free the two with `zs_function_free` and `zs_roots_free`; `t` may be NULL. A
 * zero of an expression has none, and is `ZS_ERR_ARGUMENT`, unless it is that of polynomial factors.
 *
 * For a zero that was proven in doubles this solves the system exactly, which only the time limit ends.
 */
zs_status zs_roots_rur(zs_context *ctx, const zs_roots *r, size_t index, zs_function **rur, zs_roots **t);

/**
 * Writes -1, 0 or 1 as root `i` of `a` is less than, exactly equal to, or greater than root `j` of `b`. The zeros of
 * systems are compared by their first coordinates that differ, so both results have the same dimension. With an
 * expression, `ZS_ERR_UNDECIDED` is as for `zs_roots_sign`.
 */
zs_status zs_roots_compare(zs_context *ctx, const zs_roots *a, size_t i, const zs_roots *b, size_t j, int32_t *order);

/**
 * Frees a result and its arrays.
 */
void zs_roots_free(zs_roots *r);

/**
 * Writes the topological degree of a map on the box from `lo` to `hi`, in any dimension: the number of zeros inside,
 * each counted with the sign of its Jacobian. If it is not 0, there is a zero. The identity has degree 1.
 *
 * `f` has as many components as variables. The box is finite with `lo < hi`, and `f` is continuous on it. A zero on
 * the boundary gives `ZS_ERR_ZERO_ON_BOUNDARY`, and the message says where it is. One that cannot be proven gives
 * `ZS_ERR_UNDECIDED`; that happens only with an expression, a callback, or four or more variables. For a callback of
 * which nothing is stated, the status is `ZS_UNPROVEN`.
 */
zs_status zs_degree(zs_context *ctx, const zs_function *f, const double *lo, const double *hi, int32_t *degree);

/**
 * As `zs_degree`, for a plane map on a polygon that does not cross or touch itself. `xy` holds x and y of each of the
 * `vertices` in turn, in either direction; the first may be repeated at the end.
 */
zs_status zs_degree_polygon(zs_context *ctx, const zs_function *f, size_t vertices, const double *xy, int32_t *degree);

/**
 * Finds the certificate of `zs_degree` on a rectangle: the fewest points of the boundary, counterclockwise, such that
 * neither component vanishes at any of them, and from each to the next one component keeps its sign. There are no
 * points if one component keeps its sign on the whole boundary. For an expression or a callback, a component that
 * comes too near to zero counts as vanishing there. The statuses are those of `zs_degree`. Free the result with
 * `zs_partition_free`.
 */
zs_status zs_degree_partition(zs_context *ctx,
                              const zs_function *f,
                              const double *lo,
                              const double *hi,
                              zs_partition **out);

/**
 * As `zs_degree_partition`, for `zs_degree_polygon`.
 */
zs_status zs_degree_polygon_partition(zs_context *ctx,
                                      const zs_function *f,
                                      size_t vertices,
                                      const double *xy,
                                      zs_partition **out);

/**
 * The number of points; 0 if `p` is NULL.
 */
size_t zs_partition_count(const zs_partition *p);

/**
 * The degree that Stenger's formula gives from the signs; 0 if `p` is NULL.
 */
int32_t zs_partition_degree(const zs_partition *p);

/**
 * x and y of each point in turn, at the nearest doubles. On a rectangle they are exact, unless zeros of the two
 * components lie closer than doubles do. Like the other arrays, it is valid until `p` is freed.
 */
const double *zs_partition_points(const zs_partition *p);

/**
 * For each point, the component (0 or 1) that has no zero on the boundary from there to the next point.
 */
const int32_t *zs_partition_components(const zs_partition *p);

/**
 * The signs (-1 or 1) of both components at each exact point in turn.
 */
const int32_t *zs_partition_signs(const zs_partition *p);

/**
 * Writes x and y of point `index` exactly, as two fractions with a space between them, as in "1 -3/8".
 */
zs_status zs_partition_exact_point(zs_context *ctx,
                                   const zs_partition *p,
                                   size_t index,
                                   char *buffer,
                                   size_t capacity,
                                   size_t *needed);

/**
 * Frees a partition and its arrays.
 */
void zs_partition_free(zs_partition *p);

/**
 * Writes how often a closed loop runs counterclockwise around `point`, which has x and y: the exact test of a point
 * against a face's trimming loop. A point on the loop is proven so, and gives `ZS_ERR_ZERO_ON_BOUNDARY`.
 *
 * The loop is `count` Beziers or B-splines in turn, rational or not, each with one variable and two components. Each
 * must end within `gap`, in x and in y, of where the next starts; a straight line joins them, and is part of the
 * loop. A `gap` of 0 asks for a loop that is closed exactly.
 */
zs_status zs_winding_number(zs_context *ctx,
                            size_t count,
                            const zs_function *const *curves,
                            const double *point,
                            double gap,
                            int32_t *winding);

/**
 * Writes the number of zeros of a map in the box from `lo` to `hi`, which is the degree of Picard's extension. The
 * map and the box are as for `zs_degree`, and the zeros must be simple: any other gives `ZS_ERR_UNDECIDED`, and one
 * on the boundary `ZS_ERR_ZERO_ON_BOUNDARY`. The message says where it is; `zs_solve` lists zeros of every kind. For
 * a callback of which nothing is stated, the status is `ZS_UNPROVEN`.
 */
zs_status zs_count_zeros(zs_context *ctx, const zs_function *f, const double *lo, const double *hi, size_t *count);

/**
 * Writes the local degree of entry `index` of a result of `zs_solve` or `zs_real_roots`: the map's degree on a small
 * box that holds that zero and no other. At a simple zero it is the sign of the Jacobian. The map has as many
 * components as variables, and need not exist any more. An entry of the kind `ZS_ROOT_EXISTS` has one if a degree is
 * what proved it; any other that is not `ZS_ROOT_UNIQUE` is `ZS_ERR_ARGUMENT`. If no such box is found, the status is
 * `ZS_ERR_UNDECIDED`.
 */
zs_status zs_roots_local_degree(zs_context *ctx, const zs_roots *r, size_t index, int32_t *degree);

/**
 * Finds one zero of a map from its signs alone, so that it may be noisy or not smooth. A characteristic polyhedron,
 * with one vertex for each pattern of signs, is built in the box from `lo` to `hi` and bisected until it is no wider
 * than `tolerance`; 0 asks for all that doubles allow. The map has as many components as variables, and at most 12.
 *
 * `point` gets the polyhedron's centre; `lower` and `upper`, which may be NULL, get a box around it. With `ZS_OK`
 * that box is proven to hold a zero. It is as wide as the proof needs, and so may exceed the tolerance. With
 * `ZS_UNPROVEN` it only holds the polyhedron. If none is found and no degree shows a zero, the status is
 * `ZS_ERR_UNDECIDED`.
 */
zs_status zs_bisect(zs_context *ctx,
                    const zs_function *f,
                    const double *lo,
                    const double *hi,
                    double tolerance,
                    double *point,
                    double *lower,
                    double *upper);

/**
 * Writes a distance from `point` below which `f` has no zero, in the maximum norm and so in the Euclidean one: a safe
 * step for ray marching. `f` may have any numbers of variables and components.
 *
 * For a polynomial or a Bezier it is a lower bound, within 1%, on Yakoubsohn's exclusion function m(x), and the
 * greatest of these for several components. It is 0 at a zero, and infinite for a constant that is not zero. A
 * B-spline or an expression gets what its enclosures show, and a callback gives `ZS_ERR_UNDECIDED` unless it has an
 * enclosure or a Lipschitz constant.
 */
zs_status zs_exclusion_radius(zs_context *ctx, const zs_function *f, const double *point, double *radius);

/**
 * Finds closed boxes, with no side longer than `size`, that hold every zero of `f` in the finite box from `lo` to
 * `hi`. `f` may have any numbers of variables and components. The boxes are cells of the grid that halving gives; one
 * may hold no zero, but no zero is outside them. For a callback of which nothing is stated, the status is
 * `ZS_UNPROVEN`. Free the result with `zs_boxes_free`.
 */
zs_status zs_cover(zs_context *ctx,
                   const zs_function *f,
                   const double *lo,
                   const double *hi,
                   double size,
                   zs_boxes **out);

/**
 * The number of boxes; 0 if `b` is NULL.
 */
size_t zs_boxes_count(const zs_boxes *b);

/**
 * The number of coordinates of a corner; 0 if `b` is NULL.
 */
size_t zs_boxes_dimension(const zs_boxes *b);

/**
 * The lower corners, as count x dimension doubles. Like the upper ones, they are valid until `b` is freed.
 */
const double *zs_boxes_lower(const zs_boxes *b);

/**
 * The upper corners.
 */
const double *zs_boxes_upper(const zs_boxes *b);

/**
 * Writes boxes in the plane as SVG, with axes. `title` is any UTF-8 text, which is escaped, or NULL. Any other boxes
 * are `ZS_ERR_ARGUMENT`.
 */
zs_status zs_boxes_svg(zs_context *ctx,
                       const zs_boxes *b,
                       const char *title,
                       char *buffer,
                       size_t capacity,
                       size_t *needed);

/**
 * Frees boxes and their arrays.
 */
void zs_boxes_free(zs_boxes *b);

/**
 * Finds a graph that is isotopic to the curve `f` = 0 in the closed box from `lo` to `hi`, and lies within the mesh
 * tolerance of it (by default 1/500 of the box's diagonal). `f` is polynomials, a spline or expressions, with one
 * component fewer than variables. A polynomial in two variables may have an unbounded box: it is then drawn in one
 * that holds all of its topology. Free the result with `zs_mesh_free`.
 *
 * ZS_UNPROVEN says that some vertices have the flag ZS_VERTEX_UNPROVEN; a plane polynomial or spline never gives it.
 * Otherwise ZS_NOT_ISOLATED says that `f` vanishes on a whole cell, or that the two surfaces share a factor with
 * infinitely many points in the box. The mesh is then that of the rest.
 */
zs_status zs_curve(zs_context *ctx, const zs_function *f, const double *lo, const double *hi, zs_mesh **out);

/**
 * Finds a mesh of triangles that is isotopic to the surface `f` = 0 in the closed, finite box from `lo` to `hi`, and
 * lies within the mesh tolerance of it (by default 1/500 of the box's diagonal). `f` is a polynomial, a spline or an
 * expression in three variables. Singular points are flagged, and singular and bare curves are the mesh's edges. Free
 * the result with `zs_mesh_free`.
 *
 * ZS_NOT_ISOLATED says that `f` vanishes on the whole box, or on a cell of a spline, which is then flagged. Otherwise
 * ZS_UNPROVEN says that some vertices have the flag ZS_VERTEX_UNPROVEN.
 */
zs_status zs_surface(zs_context *ctx, const zs_function *f, const double *lo, const double *hi, zs_mesh **out);

/**
 * Counts the half-branches of the plane curve `f` = 0 at a point, by Khimshiashvili's formula. The box from `lo` to
 * `hi` is that point, or holds exactly one singular point of the curve. `f` and `g` are polynomials or splines.
 *
 * `counts` gets three numbers: all half-branches, those on which `g` is positive beside the point, and those on which
 * it is negative. On the rest it vanishes. `g` may be NULL, which stands for zero. All are 0 at a point off the
 * curve.
 */
zs_status zs_half_branches(zs_context *ctx,
                           const zs_function *f,
                           const zs_function *g,
                           const double *lo,
                           const double *hi,
                           int32_t *counts);

/**
 * The number of coordinates of a vertex. Like the other counts, it is 0 if `m` is NULL.
 */
size_t zs_mesh_dimension(const zs_mesh *m);

/**
 * The number of vertices.
 */
size_t zs_mesh_vertex_count(const zs_mesh *m);

/**
 * The number of edges in `zs_mesh_edges`.
 */
size_t zs_mesh_edge_count(const zs_mesh *m);

/**
 * The number of triangles, of which a curve has none.
 */
size_t zs_mesh_triangle_count(const zs_mesh *m);

/**
 * The number of connected components.
 */
size_t zs_mesh_component_count(const zs_mesh *m);

/**
 * The number of polylines.
 */
size_t zs_mesh_polyline_count(const zs_mesh *m);

/**
 * The number of boxes in `zs_mesh_regions`.
 */
size_t zs_mesh_region_count(const zs_mesh *m);

/**
 * Vertices minus edges plus triangles, where each side of a triangle counts as an edge, once.
 */
int32_t zs_mesh_euler_characteristic(const zs_mesh *m);

/**
 * The lower corner of the box, then the upper. Like the other arrays, it is valid until `m` is freed, and is NULL if
 * `m` is.
 */
const double *zs_mesh_box(const zs_mesh *m);

/**
 * The vertices, as count x dimension doubles. Each that is not flagged as unproven is within 1e-12 of a zero,
 * relative to a size above 1. The connectivity is exact even where they round to the same doubles.
 */
const double *zs_mesh_vertices(const zs_mesh *m);

/**
 * For the intersection of two surfaces, whose vertices are parameters: their points in space, as count x 3 doubles.
 * NULL for any other mesh.
 */
const double *zs_mesh_points(const zs_mesh *m);

/**
 * For a surface, the unit normal at each vertex, on the side that the triangles face, as count x 3 doubles. It is
 * zero at a singular vertex, and at one without triangles. NULL for any other mesh.
 */
const double *zs_mesh_normals(const zs_mesh *m);

/**
 * For each vertex, the sum of its ZS_VERTEX_ flags.
 */
const int32_t *zs_mesh_vertex_flags(const zs_mesh *m);

/**
 * For each vertex, the index of its connected component, from 0.
 */
const int32_t *zs_mesh_vertex_components(const zs_mesh *m);

/**
 * For each vertex, the half-branches that leave it within the box, which is its number of edges. On a surface they
 * are those of its singular and bare curves, so an isolated singular point has none.
 */
const int32_t *zs_mesh_half_branches(const zs_mesh *m);

/**
 * The edges, as pairs of indices of vertices, from 0. None is repeated or degenerate. Those of a surface are the
 * segments of its singular curves, and of its bare ones, which bound no triangle; other sides of triangles are left
 * out.
 */
const int32_t *zs_mesh_edges(const zs_mesh *m);

/**
 * The triangles of a surface, as triples of indices of vertices, component by component. They run counterclockwise,
 * seen from the positive side of a sheet across which the function changes sign, and from any one side of a sheet
 * across which it does not.
 */
const int32_t *zs_mesh_triangles(const zs_mesh *m);

/**
 * The vertices of each polyline in turn, in their order along it. The polylines hold every edge once. Each runs
 * between flagged vertices. Where the curve goes on through a vertex that is only critical or on the boundary, the
 * next one starts there. Those of `zs_curve` are monotone in every coordinate. Those of `zs_intersect_surfaces` are
 * not, and a loop with no flag ends where it starts. Those of `zs_surface` are its singular and bare curves. They are
 * not monotone either, and go on through a singular vertex that has two edges.
 */
const int32_t *zs_mesh_polyline_vertices(const zs_mesh *m);

/**
 * Where each polyline starts in `zs_mesh_polyline_vertices`, and then the length of that array: count + 1 numbers.
 */
const int32_t *zs_mesh_polyline_starts(const zs_mesh *m);

/**
 * The boxes in which zeros may be missing from the mesh, each as its lower corner and then its upper. The centre of
 * each is a vertex with the flag ZS_VERTEX_UNPROVEN.
 */
const double *zs_mesh_regions(const zs_mesh *m);

/**
 * Writes a plane curve as SVG, with axes, a colour for each component, and marks on singular and unproven points.
 * `title` is any UTF-8 text, which is escaped, or NULL. Any other mesh is ZS_ERR_ARGUMENT.
 */
zs_status zs_mesh_svg(zs_context *ctx,
                      const zs_mesh *m,
                      const char *title,
                      char *buffer,
                      size_t capacity,
                      size_t *needed);

/**
 * Writes a mesh in two or three variables, or the points of two surfaces, as Wavefront OBJ: its triangles, polylines
 * and lone points, in a group for each component. A corner has the normal of its vertex or, where that is zero, of
 * its triangle. `title` becomes a comment of one line, and may be NULL.
 */
zs_status zs_mesh_obj(zs_context *ctx,
                      const zs_mesh *m,
                      const char *title,
                      char *buffer,
                      size_t capacity,
                      size_t *needed);

/**
 * Writes a mesh in two or three variables, or the points of two surfaces, as ASCII PLY: its vertices, faces and, if
 * it has any, edges. A vertex has the doubles x, y, z and, on a surface, nx, ny, nz; then the ints vertex_flags and
 * component. `title` becomes a comment of one line, escaped to ASCII and cut to 480 characters, and may be NULL.
 */
zs_status zs_mesh_ply(zs_context *ctx,
                      const zs_mesh *m,
                      const char *title,
                      char *buffer,
                      size_t capacity,
                      size_t *needed);

/**
 * Frees a mesh and its arrays.
 */
void zs_mesh_free(zs_mesh *m);

/**
 * Finds the parameters at which `a` and `b` meet: two curves in the plane or in space, or a curve and a surface, as
 * Beziers, B-splines or polynomials. Each pair is reported once, on a knot too, with the multiplicity of the contact.
 * `lo`, `hi` and the result have the parameters of `a`, and then those of `b`. A Bezier goes on beyond [0, 1], so a
 * segment with the bounds 0 and infinity is a ray. Free the result with `zs_roots_free`.
 *
 * If `b` has a variable for each component of `a`, and fewer components, it is an implicit curve or surface. It then
 * has no parameters, and is polynomials, a Bezier, or for a curve `a` also a B-spline.
 *
 * An overlap is ZS_NOT_ISOLATED, with an entry whose box holds its parameters. Only with a surface can the status be
 * ZS_UNPROVEN.
 */
zs_status zs_intersect(zs_context *ctx,
                       const zs_function *a,
                       const zs_function *b,
                       const double *lo,
                       const double *hi,
                       zs_roots **out);

/**
 * Finds the pairs of parameters s < t from `lo` to `hi` at which the curve `f` has the same point. The two ends of a
 * closed curve are such a pair; a cusp is none. A stretch that is run through twice, or on which the curve stands
 * still, is ZS_NOT_ISOLATED. Free the result with `zs_roots_free`.
 */
zs_status zs_self_intersect(zs_context *ctx, const zs_function *f, const double *lo, const double *hi, zs_roots **out);

/**
 * Finds the curves in which the surfaces `a` and `b` meet, as a graph in four parameters: those of `a`, and then
 * those of `b`, like `lo` and `hi`. `zs_mesh_points` gives its vertices in space. Every branch and every loop is
 * found, however small, and is connected across knots; on the seam of a closed surface, it ends. Free the result with
 * `zs_mesh_free`.
 *
 * The mesh tolerance is a distance in space: by default 1/500 of the diagonal of the smaller surface's box. Polylines
 * are not monotone, and no vertex is ZS_VERTEX_CRITICAL. A point at which the surfaces touch is ZS_VERTEX_SINGULAR.
 *
 * ZS_UNPROVEN says that a tangency was not decided: vertices with the flag ZS_VERTEX_UNPROVEN mark it, and all else
 * is proven. ZS_NOT_ISOLATED says that the surfaces overlap, and such vertices mark where.
 */
zs_status zs_intersect_surfaces(zs_context *ctx,
                                const zs_function *a,
                                const zs_function *b,
                                const double *lo,
                                const double *hi,
                                zs_mesh **out);

/**
 * Finds the least distance between `a` and `b`, each a curve in the plane or in space or a surface, as Beziers,
 * B-splines or polynomials; ends and edges count. A Bezier of degree 0 is a point, with one value of its parameter.
 * `lo`, `hi` and the result have the parameters of `a`, and then those of `b`. One of the two may be a curve without
 * end, such as a ray. Free the result with `zs_roots_free`.
 *
 * `distance` gets a lower and an upper bound. With any status that is not negative, they are proven, and every
 * nearest pair of parameters is in the box of an entry. Pairs on a knot are one entry, and those on a seam one for
 * each end.
 *
 * - ZS_ROOT_UNIQUE stands for exactly one nearest pair. If there are several such entries, they tie exactly.
 * - ZS_ROOT_CONTINUUM has infinitely many in its box, and its point is one, rounded. That is ZS_NOT_ISOLATED.
 * - ZS_ROOT_EXISTS has at least one. As the only entry it is ZS_OK, if the bounds are tight and no side of its box is
 *   wider than 2^-48 times the larger of 1 and the parameter's size: only the number of pairs in there is open.
 * - ZS_ROOT_UNDECIDED may have none. It, or any other ZS_ROOT_EXISTS, makes it ZS_UNPROVEN: a tie or a valley was not
 *   settled.
 */
zs_status zs_closest_points(zs_context *ctx,
                            const zs_function *a,
                            const zs_function *b,
                            const double *lo,
                            const double *hi,
                            double *distance,
                            zs_roots **out);

/**
 * As `zs_closest_points`, between the curve or surface `f` and a point, which has a coordinate for each component of
 * `f`. `lo`, `hi` and the result have only the parameters of `f`.
 */
zs_status zs_closest_to_point(zs_context *ctx,
                              const zs_function *f,
                              const double *point,
                              const double *lo,
                              const double *hi,
                              double *distance,
                              zs_roots **out);

/**
 * Finds the stretches on which a curve comes within a positive `distance` of a curve or surface: the maximal
 * intervals of its parameter whose points are at most that far from the other shape. The curve is `a`, unless that is
 * a surface. Shapes, `lo` and `hi` are as for `zs_closest_points`. Free the result with `zs_roots_free`.
 *
 * Every stretch is in the box of an entry. For each point of the stretch, the box also holds the parameters of a
 * point of the other shape that is within the distance. An entry's point is the nearest pair that was found in it. A
 * stretch across the seam of a closed curve is two, one at each end.
 *
 * ZS_ROOT_UNIQUE is exactly one stretch. ZS_ROOT_EXISTS is at least one, and ZS_ROOT_UNDECIDED may be none; either
 * makes it ZS_UNPROVEN, which happens where the shapes stay at, or turn at, just about that distance.
 */
zs_status zs_contacts(zs_context *ctx,
                      const zs_function *a,
                      const zs_function *b,
                      double distance,
                      const double *lo,
                      const double *hi,
                      zs_roots **out);

#ifdef __cplusplus
}
#endif

#endif
