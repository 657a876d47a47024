! The calls of zeroset.h as they are, with c_ before each name. An absent array is NULL.
! Generated from the header by tests/suite/bindings; do not edit.
module zeroset_c
  use, intrinsic :: iso_c_binding
  implicit none

  integer(c_int32_t), parameter :: ZS_PATH_PORTABLE = 0
  integer(c_int32_t), parameter :: ZS_PATH_AVX2 = 1
  integer(c_int32_t), parameter :: ZS_PATH_AVX512 = 2
  integer(c_int32_t), parameter :: ZS_ROOT_UNIQUE = 0
  integer(c_int32_t), parameter :: ZS_ROOT_EXISTS = 1
  integer(c_int32_t), parameter :: ZS_ROOT_CONTINUUM = 2
  integer(c_int32_t), parameter :: ZS_ROOT_UNDECIDED = 3
  integer(c_int32_t), parameter :: ZS_VERTEX_SINGULAR = 1
  integer(c_int32_t), parameter :: ZS_VERTEX_BOUNDARY = 2
  integer(c_int32_t), parameter :: ZS_VERTEX_CRITICAL = 4
  integer(c_int32_t), parameter :: ZS_VERTEX_UNPROVEN = 8
  integer(c_int32_t), parameter :: ZS_OK = 0
  integer(c_int32_t), parameter :: ZS_UNPROVEN = 1
  integer(c_int32_t), parameter :: ZS_NOT_ISOLATED = 2
  integer(c_int32_t), parameter :: ZS_ERR_ARGUMENT = -1
  integer(c_int32_t), parameter :: ZS_ERR_PARSE = -2
  integer(c_int32_t), parameter :: ZS_ERR_ZERO_ON_BOUNDARY = -3
  integer(c_int32_t), parameter :: ZS_ERR_UNDECIDED = -4
  integer(c_int32_t), parameter :: ZS_ERR_LIMIT = -5
  integer(c_int32_t), parameter :: ZS_ERR_CANCELLED = -6
  integer(c_int32_t), parameter :: ZS_ERR_CALLBACK = -7
  integer(c_int32_t), parameter :: ZS_ERR_INTERNAL = -8

  interface
    function c_zs_version() &
        bind(c, name='zs_version')
      import
      type(c_ptr) :: c_zs_version
    end function

    function c_zs_abi_version() &
        bind(c, name='zs_abi_version')
      import
      integer(c_int32_t) :: c_zs_abi_version
    end function

    function c_zs_status_name(status) &
        bind(c, name='zs_status_name')
      import
      integer(c_int32_t), value :: status
      type(c_ptr) :: c_zs_status_name
    end function

    function c_zs_context_new() &
        bind(c, name='zs_context_new')
      import
      type(c_ptr) :: c_zs_context_new
    end function

    subroutine c_zs_context_free(ctx) &
        bind(c, name='zs_context_free')
      import
      type(c_ptr), value :: ctx
    end subroutine

    function c_zs_context_error(ctx) &
        bind(c, name='zs_context_error')
      import
      type(c_ptr), value :: ctx
      type(c_ptr) :: c_zs_context_error
    end function

    function c_zs_context_set_time_limit(ctx, seconds) &
        bind(c, name='zs_context_set_time_limit')
      import
      type(c_ptr), value :: ctx
      real(c_double), value :: seconds
      integer(c_int32_t) :: c_zs_context_set_time_limit
    end function

    function c_zs_context_set_memory_limit(ctx, bytes) &
        bind(c, name='zs_context_set_memory_limit')
      import
      type(c_ptr), value :: ctx
      integer(c_size_t), value :: bytes
      integer(c_int32_t) :: c_zs_context_set_memory_limit
    end function

    function c_zs_context_set_threads(ctx, threads) &
        bind(c, name='zs_context_set_threads')
      import
      type(c_ptr), value :: ctx
      integer(c_size_t), value :: threads
      integer(c_int32_t) :: c_zs_context_set_threads
    end function

    function c_zs_context_set_effort(ctx, factor) &
        bind(c, name='zs_context_set_effort')
      import
      type(c_ptr), value :: ctx
      real(c_double), value :: factor
      integer(c_int32_t) :: c_zs_context_set_effort
    end function

    function c_zs_context_set_mesh_tolerance(ctx, chord) &
        bind(c, name='zs_context_set_mesh_tolerance')
      import
      type(c_ptr), value :: ctx
      real(c_double), value :: chord
      integer(c_int32_t) :: c_zs_context_set_mesh_tolerance
    end function

    function c_zs_context_set_progress(ctx, callback, user) &
        bind(c, name='zs_context_set_progress')
      import
      type(c_ptr), value :: ctx
      type(c_funptr), value :: callback
      type(c_ptr), value :: user
      integer(c_int32_t) :: c_zs_context_set_progress
    end function

    function c_zs_context_cancel(ctx) &
        bind(c, name='zs_context_cancel')
      import
      type(c_ptr), value :: ctx
      integer(c_int32_t) :: c_zs_context_cancel
    end function

    function c_zs_context_resume(ctx) &
        bind(c, name='zs_context_resume')
      import
      type(c_ptr), value :: ctx
      integer(c_int32_t) :: c_zs_context_resume
    end function

    function c_zs_context_set_vector_path(ctx, path) &
        bind(c, name='zs_context_set_vector_path')
      import
      type(c_ptr), value :: ctx
      integer(c_int32_t), value :: path
      integer(c_int32_t) :: c_zs_context_set_vector_path
    end function

    function c_zs_context_vector_path(ctx, path) &
        bind(c, name='zs_context_vector_path')
      import
      type(c_ptr), value :: ctx
      integer(c_int32_t), intent(inout), optional :: path(*)
      integer(c_int32_t) :: c_zs_context_vector_path
    end function

    function c_zs_power_roots(ctx, degree, coefficients, lo, hi, roots, &
        multiplicities, count) &
        bind(c, name='zs_power_roots')
      import
      type(c_ptr), value :: ctx
      integer(c_size_t), value :: degree
      real(c_double), intent(in), optional :: coefficients(*)
      real(c_double), value :: lo
      real(c_double), value :: hi
      real(c_double), intent(inout), optional :: roots(*)
      integer(c_int32_t), intent(inout), optional :: multiplicities(*)
      integer(c_size_t), intent(inout), optional :: count(*)
      integer(c_int32_t) :: c_zs_power_roots
    end function

    function c_zs_bezier_roots(ctx, degree, coefficients, roots, multiplicities, count) &
        bind(c, name='zs_bezier_roots')
      import
      type(c_ptr), value :: ctx
      integer(c_size_t), value :: degree
      real(c_double), intent(in), optional :: coefficients(*)
      real(c_double), intent(inout), optional :: roots(*)
      integer(c_int32_t), intent(inout), optional :: multiplicities(*)
      integer(c_size_t), intent(inout), optional :: count(*)
      integer(c_int32_t) :: c_zs_bezier_roots
    end function

    function c_zs_power_roots_batch(ctx, polynomials, degree, coefficients, lo, hi, &
        roots, multiplicities, counts, statuses) &
        bind(c, name='zs_power_roots_batch')
      import
      type(c_ptr), value :: ctx
      integer(c_size_t), value :: polynomials
      integer(c_size_t), value :: degree
      real(c_double), intent(in), optional :: coefficients(*)
      real(c_double), value :: lo
      real(c_double), value :: hi
      real(c_double), intent(inout), optional :: roots(*)
      integer(c_int32_t), intent(inout), optional :: multiplicities(*)
      integer(c_size_t), intent(inout), optional :: counts(*)
      integer(c_int32_t), intent(inout), optional :: statuses(*)
      integer(c_int32_t) :: c_zs_power_roots_batch
    end function

    function c_zs_bezier_roots_batch(ctx, polynomials, degree, coefficients, roots, multiplicities, &
        counts, statuses) &
        bind(c, name='zs_bezier_roots_batch')
      import
      type(c_ptr), value :: ctx
      integer(c_size_t), value :: polynomials
      integer(c_size_t), value :: degree
      real(c_double), intent(in), optional :: coefficients(*)
      real(c_double), intent(inout), optional :: roots(*)
      integer(c_int32_t), intent(inout), optional :: multiplicities(*)
      integer(c_size_t), intent(inout), optional :: counts(*)
      integer(c_int32_t), intent(inout), optional :: statuses(*)
      integer(c_int32_t) :: c_zs_bezier_roots_batch
    end function

    function c_zs_function_parse(ctx, text, variables, out) &
        bind(c, name='zs_function_parse')
      import
      type(c_ptr), value :: ctx
      character(kind=c_char), intent(in), optional :: text(*)
      character(kind=c_char), intent(in), optional :: variables(*)
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: c_zs_function_parse
    end function

    function c_zs_function_from_power(ctx, variables, components, degrees, coefficients, out) &
        bind(c, name='zs_function_from_power')
      import
      type(c_ptr), value :: ctx
      integer(c_size_t), value :: variables
      integer(c_size_t), value :: components
      integer(c_size_t), intent(in), optional :: degrees(*)
      real(c_double), intent(in), optional :: coefficients(*)
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: c_zs_function_from_power
    end function

    function c_zs_function_from_exact(ctx, variables, components, degrees, coefficients, out) &
        bind(c, name='zs_function_from_exact')
      import
      type(c_ptr), value :: ctx
      integer(c_size_t), value :: variables
      integer(c_size_t), value :: components
      integer(c_size_t), intent(in), optional :: degrees(*)
      type(c_ptr), intent(in) :: coefficients(*)
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: c_zs_function_from_exact
    end function

    function c_zs_function_from_terms(ctx, variables, components, term_counts, exponents, coefficients, &
        out) &
        bind(c, name='zs_function_from_terms')
      import
      type(c_ptr), value :: ctx
      integer(c_size_t), value :: variables
      integer(c_size_t), value :: components
      integer(c_size_t), intent(in), optional :: term_counts(*)
      integer(c_size_t), intent(in), optional :: exponents(*)
      real(c_double), intent(in), optional :: coefficients(*)
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: c_zs_function_from_terms
    end function

    function c_zs_function_from_bezier(ctx, variables, components, degrees, coefficients, weights, &
        out) &
        bind(c, name='zs_function_from_bezier')
      import
      type(c_ptr), value :: ctx
      integer(c_size_t), value :: variables
      integer(c_size_t), value :: components
      integer(c_size_t), intent(in), optional :: degrees(*)
      real(c_double), intent(in), optional :: coefficients(*)
      real(c_double), intent(in), optional :: weights(*)
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: c_zs_function_from_bezier
    end function

    function c_zs_function_from_bspline(ctx, variables, components, degrees, control_counts, knots, &
        coefficients, weights, out) &
        bind(c, name='zs_function_from_bspline')
      import
      type(c_ptr), value :: ctx
      integer(c_size_t), value :: variables
      integer(c_size_t), value :: components
      integer(c_size_t), intent(in), optional :: degrees(*)
      integer(c_size_t), intent(in), optional :: control_counts(*)
      real(c_double), intent(in), optional :: knots(*)
      real(c_double), intent(in), optional :: coefficients(*)
      real(c_double), intent(in), optional :: weights(*)
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: c_zs_function_from_bspline
    end function

    function c_zs_function_from_homogeneous(ctx, variables, components, degrees, control_counts, knots, &
        points, strides, out) &
        bind(c, name='zs_function_from_homogeneous')
      import
      type(c_ptr), value :: ctx
      integer(c_size_t), value :: variables
      integer(c_size_t), value :: components
      integer(c_size_t), intent(in), optional :: degrees(*)
      integer(c_size_t), intent(in), optional :: control_counts(*)
      real(c_double), intent(in), optional :: knots(*)
      real(c_double), intent(in), optional :: points(*)
      integer(c_size_t), intent(in), optional :: strides(*)
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: c_zs_function_from_homogeneous
    end function

    subroutine c_zs_function_free(f) &
        bind(c, name='zs_function_free')
      import
      type(c_ptr), value :: f
    end subroutine

    function c_zs_function_from_callback(ctx, variables, components, evaluate, enclose, user, &
        lipschitz, curvature, errors, out) &
        bind(c, name='zs_function_from_callback')
      import
      type(c_ptr), value :: ctx
      integer(c_size_t), value :: variables
      integer(c_size_t), value :: components
      type(c_funptr), value :: evaluate
      type(c_funptr), value :: enclose
      type(c_ptr), value :: user
      real(c_double), intent(in), optional :: lipschitz(*)
      real(c_double), intent(in), optional :: curvature(*)
      real(c_double), intent(in), optional :: errors(*)
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: c_zs_function_from_callback
    end function

    function c_zs_function_from_complex_callback(ctx, evaluate, enclose, user, lipschitz, curvature, &
        error, out) &
        bind(c, name='zs_function_from_complex_callback')
      import
      type(c_ptr), value :: ctx
      type(c_funptr), value :: evaluate
      type(c_funptr), value :: enclose
      type(c_ptr), value :: user
      real(c_double), value :: lipschitz
      real(c_double), value :: curvature
      real(c_double), value :: error
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: c_zs_function_from_complex_callback
    end function

    function c_zs_function_approximate(ctx, f, lo, hi, degree, spans, &
        errors, out) &
        bind(c, name='zs_function_approximate')
      import
      type(c_ptr), value :: ctx
      type(c_ptr), value :: f
      real(c_double), intent(in), optional :: lo(*)
      real(c_double), intent(in), optional :: hi(*)
      integer(c_size_t), value :: degree
      integer(c_size_t), intent(in), optional :: spans(*)
      real(c_double), intent(inout), optional :: errors(*)
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: c_zs_function_approximate
    end function

    function c_zs_function_variables(f) &
        bind(c, name='zs_function_variables')
      import
      type(c_ptr), value :: f
      integer(c_size_t) :: c_zs_function_variables
    end function

    function c_zs_function_components(f) &
        bind(c, name='zs_function_components')
      import
      type(c_ptr), value :: f
      integer(c_size_t) :: c_zs_function_components
    end function

    function c_zs_function_variable_name(f, index) &
        bind(c, name='zs_function_variable_name')
      import
      type(c_ptr), value :: f
      integer(c_size_t), value :: index
      type(c_ptr) :: c_zs_function_variable_name
    end function

    function c_zs_function_degrees(f, degrees) &
        bind(c, name='zs_function_degrees')
      import
      type(c_ptr), value :: f
      integer(c_size_t), intent(inout), optional :: degrees(*)
      integer(c_int32_t) :: c_zs_function_degrees
    end function

    function c_zs_function_domain(f, lo, hi) &
        bind(c, name='zs_function_domain')
      import
      type(c_ptr), value :: f
      real(c_double), intent(inout), optional :: lo(*)
      real(c_double), intent(inout), optional :: hi(*)
      integer(c_int32_t) :: c_zs_function_domain
    end function

    function c_zs_function_eval(ctx, f, point, values) &
        bind(c, name='zs_function_eval')
      import
      type(c_ptr), value :: ctx
      type(c_ptr), value :: f
      real(c_double), intent(in), optional :: point(*)
      real(c_double), intent(inout), optional :: values(*)
      integer(c_int32_t) :: c_zs_function_eval
    end function

    function c_zs_function_gradient(ctx, f, point, gradients) &
        bind(c, name='zs_function_gradient')
      import
      type(c_ptr), value :: ctx
      type(c_ptr), value :: f
      real(c_double), intent(in), optional :: point(*)
      real(c_double), intent(inout), optional :: gradients(*)
      integer(c_int32_t) :: c_zs_function_gradient
    end function

    function c_zs_function_range(ctx, f, lo, hi, lower, upper) &
        bind(c, name='zs_function_range')
      import
      type(c_ptr), value :: ctx
      type(c_ptr), value :: f
      real(c_double), intent(in), optional :: lo(*)
      real(c_double), intent(in), optional :: hi(*)
      real(c_double), intent(inout), optional :: lower(*)
      real(c_double), intent(inout), optional :: upper(*)
      integer(c_int32_t) :: c_zs_function_range
    end function

    function c_zs_function_to_text(ctx, f, buffer, capacity, needed) &
        bind(c, name='zs_function_to_text')
      import
      type(c_ptr), value :: ctx
      type(c_ptr), value :: f
      character(kind=c_char), intent(inout), optional :: buffer(*)
      integer(c_size_t), value :: capacity
      integer(c_size_t), intent(inout), optional :: needed(*)
      integer(c_int32_t) :: c_zs_function_to_text
    end function

    function c_zs_real_roots(ctx, f, lo, hi, out) &
        bind(c, name='zs_real_roots')
      import
      type(c_ptr), value :: ctx
      type(c_ptr), value :: f
      real(c_double), intent(in), optional :: lo(*)
      real(c_double), intent(in), optional :: hi(*)
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: c_zs_real_roots
    end function

    function c_zs_complex_roots(ctx, f, lo, hi, out) &
        bind(c, name='zs_complex_roots')
      import
      type(c_ptr), value :: ctx
      type(c_ptr), value :: f
      real(c_double), intent(in), optional :: lo(*)
      real(c_double), intent(in), optional :: hi(*)
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: c_zs_complex_roots
    end function

    function c_zs_solve(ctx, f, lo, hi, out) &
        bind(c, name='zs_solve')
      import
      type(c_ptr), value :: ctx
      type(c_ptr), value :: f
      real(c_double), intent(in), optional :: lo(*)
      real(c_double), intent(in), optional :: hi(*)
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: c_zs_solve
    end function

    function c_zs_roots_count(r) &
        bind(c, name='zs_roots_count')
      import
      type(c_ptr), value :: r
      integer(c_size_t) :: c_zs_roots_count
    end function

    function c_zs_roots_dimension(r) &
        bind(c, name='zs_roots_dimension')
      import
      type(c_ptr), value :: r
      integer(c_size_t) :: c_zs_roots_dimension
    end function

    function c_zs_roots_points(r) &
        bind(c, name='zs_roots_points')
      import
      type(c_ptr), value :: r
      type(c_ptr) :: c_zs_roots_points
    end function

    function c_zs_roots_lower(r) &
        bind(c, name='zs_roots_lower')
      import
      type(c_ptr), value :: r
      type(c_ptr) :: c_zs_roots_lower
    end function

    function c_zs_roots_upper(r) &
        bind(c, name='zs_roots_upper')
      import
      type(c_ptr), value :: r
      type(c_ptr) :: c_zs_roots_upper
    end function

    function c_zs_roots_multiplicities(r) &
        bind(c, name='zs_roots_multiplicities')
      import
      type(c_ptr), value :: r
      type(c_ptr) :: c_zs_roots_multiplicities
    end function

    function c_zs_roots_kinds(r) &
        bind(c, name='zs_roots_kinds')
      import
      type(c_ptr), value :: r
      type(c_ptr) :: c_zs_roots_kinds
    end function

    function c_zs_roots_refine(ctx, r, digits) &
        bind(c, name='zs_roots_refine')
      import
      type(c_ptr), value :: ctx
      type(c_ptr), value :: r
      integer(c_size_t), value :: digits
      integer(c_int32_t) :: c_zs_roots_refine
    end function

    function c_zs_roots_decimal(ctx, r, index, coordinate, digits, buffer, &
        capacity, needed) &
        bind(c, name='zs_roots_decimal')
      import
      type(c_ptr), value :: ctx
      type(c_ptr), value :: r
      integer(c_size_t), value :: index
      integer(c_size_t), value :: coordinate
      integer(c_size_t), value :: digits
      character(kind=c_char), intent(inout), optional :: buffer(*)
      integer(c_size_t), value :: capacity
      integer(c_size_t), intent(inout), optional :: needed(*)
      integer(c_int32_t) :: c_zs_roots_decimal
    end function

    function c_zs_roots_exact_bounds(ctx, r, index, coordinate, buffer, capacity, &
        needed) &
        bind(c, name='zs_roots_exact_bounds')
      import
      type(c_ptr), value :: ctx
      type(c_ptr), value :: r
      integer(c_size_t), value :: index
      integer(c_size_t), value :: coordinate
      character(kind=c_char), intent(inout), optional :: buffer(*)
      integer(c_size_t), value :: capacity
      integer(c_size_t), intent(inout), optional :: needed(*)
      integer(c_int32_t) :: c_zs_roots_exact_bounds
    end function

    function c_zs_roots_sign(ctx, r, index, g, signs) &
        bind(c, name='zs_roots_sign')
      import
      type(c_ptr), value :: ctx
      type(c_ptr), value :: r
      integer(c_size_t), value :: index
      type(c_ptr), value :: g
      integer(c_int32_t), intent(inout), optional :: signs(*)
      integer(c_int32_t) :: c_zs_roots_sign
    end function

    function c_zs_roots_rur(ctx, r, index, rur, t) &
        bind(c, name='zs_roots_rur')
      import
      type(c_ptr), value :: ctx
      type(c_ptr), value :: r
      integer(c_size_t), value :: index
      type(c_ptr), intent(out) :: rur
      type(c_ptr), intent(out) :: t
      integer(c_int32_t) :: c_zs_roots_rur
    end function

    function c_zs_roots_compare(ctx, a, i, b, j, order) &
        bind(c, name='zs_roots_compare')
      import
      type(c_ptr), value :: ctx
      type(c_ptr), value :: a
      integer(c_size_t), value :: i
      type(c_ptr), value :: b
      integer(c_size_t), value :: j
      integer(c_int32_t), intent(inout), optional :: order(*)
      integer(c_int32_t) :: c_zs_roots_compare
    end function

    subroutine c_zs_roots_free(r) &
        bind(c, name='zs_roots_free')
      import
      type(c_ptr), value :: r
    end subroutine

    function c_zs_degree(ctx, f, lo, hi, degree) &
        bind(c, name='zs_degree')
      import
      type(c_ptr), value :: ctx
      type(c_ptr), value :: f
      real(c_double), intent(in), optional :: lo(*)
      real(c_double), intent(in), optional :: hi(*)
      integer(c_int32_t), intent(inout), optional :: degree(*)
      integer(c_int32_t) :: c_zs_degree
    end function

    function c_zs_degree_polygon(ctx, f, vertices, xy, degree) &
        bind(c, name='zs_degree_polygon')
      import
      type(c_ptr), value :: ctx
      type(c_ptr), value :: f
      integer(c_size_t), value :: vertices
      real(c_double), intent(in), optional :: xy(*)
      integer(c_int32_t), intent(inout), optional :: degree(*)
      integer(c_int32_t) :: c_zs_degree_polygon
    end function

    function c_zs_degree_partition(ctx, f, lo, hi, out) &
        bind(c, name='zs_degree_partition')
      import
      type(c_ptr), value :: ctx
      type(c_ptr), value :: f
      real(c_double), intent(in), optional :: lo(*)
      real(c_double), intent(in), optional :: hi(*)
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: c_zs_degree_partition
    end function

    function c_zs_degree_polygon_partition(ctx, f, vertices, xy, out) &
        bind(c, name='zs_degree_polygon_partition')
      import
      type(c_ptr), value :: ctx
      type(c_ptr), value :: f
      integer(c_size_t), value :: vertices
      real(c_double), intent(in), optional :: xy(*)
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: c_zs_degree_polygon_partition
    end function

    function c_zs_partition_count(p) &
        bind(c, name='zs_partition_count')
      import
      type(c_ptr), value :: p
      integer(c_size_t) :: c_zs_partition_count
    end function

    function c_zs_partition_degree(p) &
        bind(c, name='zs_partition_degree')
      import
      type(c_ptr), value :: p
      integer(c_int32_t) :: c_zs_partition_degree
    end function

    function c_zs_partition_points(p) &
        bind(c, name='zs_partition_points')
      import
      type(c_ptr), value :: p
      type(c_ptr) :: c_zs_partition_points
    end function

    function c_zs_partition_components(p) &
        bind(c, name='zs_partition_components')
      import
      type(c_ptr), value :: p
      type(c_ptr) :: c_zs_partition_components
    end function

    function c_zs_partition_signs(p) &
        bind(c, name='zs_partition_signs')
      import
      type(c_ptr), value :: p
      type(c_ptr) :: c_zs_partition_signs
    end function

    function c_zs_partition_exact_point(ctx, p, index, buffer, capacity, needed) &
        bind(c, name='zs_partition_exact_point')
      import
      type(c_ptr), value :: ctx
      type(c_ptr), value :: p
      integer(c_size_t), value :: index
      character(kind=c_char), intent(inout), optional :: buffer(*)
      integer(c_size_t), value :: capacity
      integer(c_size_t), intent(inout), optional :: needed(*)
      integer(c_int32_t) :: c_zs_partition_exact_point
    end function

    subroutine c_zs_partition_free(p) &
        bind(c, name='zs_partition_free')
      import
      type(c_ptr), value :: p
    end subroutine

    function c_zs_winding_number(ctx, count, curves, point, gap, winding) &
        bind(c, name='zs_winding_number')
      import
      type(c_ptr), value :: ctx
      integer(c_size_t), value :: count
      type(c_ptr), intent(in) :: curves(*)
      real(c_double), intent(in), optional :: point(*)
      real(c_double), value :: gap
      integer(c_int32_t), intent(inout), optional :: winding(*)
      integer(c_int32_t) :: c_zs_winding_number
    end function

    function c_zs_count_zeros(ctx, f, lo, hi, count) &
        bind(c, name='zs_count_zeros')
      import
      type(c_ptr), value :: ctx
      type(c_ptr), value :: f
      real(c_double), intent(in), optional :: lo(*)
      real(c_double), intent(in), optional :: hi(*)
      integer(c_size_t), intent(inout), optional :: count(*)
      integer(c_int32_t) :: c_zs_count_zeros
    end function

    function c_zs_roots_local_degree(ctx, r, index, degree) &
        bind(c, name='zs_roots_local_degree')
      import
      type(c_ptr), value :: ctx
      type(c_ptr), value :: r
      integer(c_size_t), value :: index
      integer(c_int32_t), intent(inout), optional :: degree(*)
      integer(c_int32_t) :: c_zs_roots_local_degree
    end function

    function c_zs_bisect(ctx, f, lo, hi, tolerance, point, &
        lower, upper) &
        bind(c, name='zs_bisect')
      import
      type(c_ptr), value :: ctx
      type(c_ptr), value :: f
      real(c_double), intent(in), optional :: lo(*)
      real(c_double), intent(in), optional :: hi(*)
      real(c_double), value :: tolerance
      real(c_double), intent(inout), optional :: point(*)
      real(c_double), intent(inout), optional :: lower(*)
      real(c_double), intent(inout), optional :: upper(*)
      integer(c_int32_t) :: c_zs_bisect
    end function

    function c_zs_exclusion_radius(ctx, f, point, radius) &
        bind(c, name='zs_exclusion_radius')
      import
      type(c_ptr), value :: ctx
      type(c_ptr), value :: f
      real(c_double), intent(in), optional :: point(*)
      real(c_double), intent(inout), optional :: radius(*)
      integer(c_int32_t) :: c_zs_exclusion_radius
    end function

    function c_zs_cover(ctx, f, lo, hi, size, out) &
        bind(c, name='zs_cover')
      import
      type(c_ptr), value :: ctx
      type(c_ptr), value :: f
      real(c_double), intent(in), optional :: lo(*)
      real(c_double), intent(in), optional :: hi(*)
      real(c_double), value :: size
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: c_zs_cover
    end function

    function c_zs_boxes_count(b) &
        bind(c, name='zs_boxes_count')
      import
      type(c_ptr), value :: b
      integer(c_size_t) :: c_zs_boxes_count
    end function

    function c_zs_boxes_dimension(b) &
        bind(c, name='zs_boxes_dimension')
      import
      type(c_ptr), value :: b
      integer(c_size_t) :: c_zs_boxes_dimension
    end function

    function c_zs_boxes_lower(b) &
        bind(c, name='zs_boxes_lower')
      import
      type(c_ptr), value :: b
      type(c_ptr) :: c_zs_boxes_lower
    end function

    function c_zs_boxes_upper(b) &
        bind(c, name='zs_boxes_upper')
      import
      type(c_ptr), value :: b
      type(c_ptr) :: c_zs_boxes_upper
    end function

    function c_zs_boxes_svg(ctx, b, title, buffer, capacity, needed) &
        bind(c, name='zs_boxes_svg')
      import
      type(c_ptr), value :: ctx
      type(c_ptr), value :: b
      character(kind=c_char), intent(in), optional :: title(*)
      character(kind=c_char), intent(inout), optional :: buffer(*)
      integer(c_size_t), value :: capacity
      integer(c_size_t), intent(inout), optional :: needed(*)
      integer(c_int32_t) :: c_zs_boxes_svg
    end function

    subroutine c_zs_boxes_free(b) &
        bind(c, name='zs_boxes_free')
      import
      type(c_ptr), value :: b
    end subroutine

    function c_zs_curve(ctx, f, lo, hi, out) &
        bind(c, name='zs_curve')
      import
      type(c_ptr), value :: ctx
      type(c_ptr), value :: f
      real(c_double), intent(in), optional :: lo(*)
      real(c_double), intent(in), optional :: hi(*)
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: c_zs_curve
    end function

    function c_zs_surface(ctx, f, lo, hi, out) &
        bind(c, name='zs_surface')
      import
      type(c_ptr), value :: ctx
      type(c_ptr), value :: f
      real(c_double), intent(in), optional :: lo(*)
      real(c_double), intent(in), optional :: hi(*)
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: c_zs_surface
    end function

    function c_zs_half_branches(ctx, f, g, lo, hi, counts) &
        bind(c, name='zs_half_branches')
      import
      type(c_ptr), value :: ctx
      type(c_ptr), value :: f
      type(c_ptr), value :: g
      real(c_double), intent(in), optional :: lo(*)
      real(c_double), intent(in), optional :: hi(*)
      integer(c_int32_t), intent(inout), optional :: counts(*)
      integer(c_int32_t) :: c_zs_half_branches
    end function

    function c_zs_mesh_dimension(m) &
        bind(c, name='zs_mesh_dimension')
      import
      type(c_ptr), value :: m
      integer(c_size_t) :: c_zs_mesh_dimension
    end function

    function c_zs_mesh_vertex_count(m) &
        bind(c, name='zs_mesh_vertex_count')
      import
      type(c_ptr), value :: m
      integer(c_size_t) :: c_zs_mesh_vertex_count
    end function

    function c_zs_mesh_edge_count(m) &
        bind(c, name='zs_mesh_edge_count')
      import
      type(c_ptr), value :: m
      integer(c_size_t) :: c_zs_mesh_edge_count
    end function

    function c_zs_mesh_triangle_count(m) &
        bind(c, name='zs_mesh_triangle_count')
      import
      type(c_ptr), value :: m
      integer(c_size_t) :: c_zs_mesh_triangle_count
    end function

    function c_zs_mesh_component_count(m) &
        bind(c, name='zs_mesh_component_count')
      import
      type(c_ptr), value :: m
      integer(c_size_t) :: c_zs_mesh_component_count
    end function

    function c_zs_mesh_polyline_count(m) &
        bind(c, name='zs_mesh_polyline_count')
      import
      type(c_ptr), value :: m
      integer(c_size_t) :: c_zs_mesh_polyline_count
    end function

    function c_zs_mesh_region_count(m) &
        bind(c, name='zs_mesh_region_count')
      import
      type(c_ptr), value :: m
      integer(c_size_t) :: c_zs_mesh_region_count
    end function

    function c_zs_mesh_euler_characteristic(m) &
        bind(c, name='zs_mesh_euler_characteristic')
      import
      type(c_ptr), value :: m
      integer(c_int32_t) :: c_zs_mesh_euler_characteristic
    end function

    function c_zs_mesh_box(m) &
        bind(c, name='zs_mesh_box')
      import
      type(c_ptr), value :: m
      type(c_ptr) :: c_zs_mesh_box
    end function

    function c_zs_mesh_vertices(m) &
        bind(c, name='zs_mesh_vertices')
      import
      type(c_ptr), value :: m
      type(c_ptr) :: c_zs_mesh_vertices
    end function

    function c_zs_mesh_points(m) &
        bind(c, name='zs_mesh_points')
      import
      type(c_ptr), value :: m
      type(c_ptr) :: c_zs_mesh_points
    end function

    function c_zs_mesh_normals(m) &
        bind(c, name='zs_mesh_normals')
      import
      type(c_ptr), value :: m
      type(c_ptr) :: c_zs_mesh_normals
    end function

    function c_zs_mesh_vertex_flags(m) &
        bind(c, name='zs_mesh_vertex_flags')
      import
      type(c_ptr), value :: m
      type(c_ptr) :: c_zs_mesh_vertex_flags
    end function

    function c_zs_mesh_vertex_components(m) &
        bind(c, name='zs_mesh_vertex_components')
      import
      type(c_ptr), value :: m
      type(c_ptr) :: c_zs_mesh_vertex_components
    end function

    function c_zs_mesh_half_branches(m) &
        bind(c, name='zs_mesh_half_branches')
      import
      type(c_ptr), value :: m
      type(c_ptr) :: c_zs_mesh_half_branches
    end function

    function c_zs_mesh_edges(m) &
        bind(c, name='zs_mesh_edges')
      import
      type(c_ptr), value :: m
      type(c_ptr) :: c_zs_mesh_edges
    end function

    function c_zs_mesh_triangles(m) &
        bind(c, name='zs_mesh_triangles')
      import
      type(c_ptr), value :: m
      type(c_ptr) :: c_zs_mesh_triangles
    end function

    function c_zs_mesh_polyline_vertices(m) &
        bind(c, name='zs_mesh_polyline_vertices')
      import
      type(c_ptr), value :: m
      type(c_ptr) :: c_zs_mesh_polyline_vertices
    end function

    function c_zs_mesh_polyline_starts(m) &
        bind(c, name='zs_mesh_polyline_starts')
      import
      type(c_ptr), value :: m
      type(c_ptr) :: c_zs_mesh_polyline_starts
    end function

    function c_zs_mesh_regions(m) &
        bind(c, name='zs_mesh_regions')
      import
      type(c_ptr), value :: m
      type(c_ptr) :: c_zs_mesh_regions
    end function

    function c_zs_mesh_svg(ctx, m, title, buffer, capacity, needed) &
        bind(c, name='zs_mesh_svg')
      import
      type(c_ptr), value :: ctx
      type(c_ptr), value :: m
      character(kind=c_char), intent(in), optional :: title(*)
      character(kind=c_char), intent(inout), optional :: buffer(*)
      integer(c_size_t), value :: capacity
      integer(c_size_t), intent(inout), optional :: needed(*)
      integer(c_int32_t) :: c_zs_mesh_svg
    end function

    function c_zs_mesh_obj(ctx, m, title, buffer, capacity, needed) &
        bind(c, name='zs_mesh_obj')
      import
      type(c_ptr), value :: ctx
      type(c_ptr), value :: m
      character(kind=c_char), intent(in), optional :: title(*)
      character(kind=c_char), intent(inout), optional :: buffer(*)
      integer(c_size_t), value :: capacity
      integer(c_size_t), intent(inout), optional :: needed(*)
      integer(c_int32_t) :: c_zs_mesh_obj
    end function

    function c_zs_mesh_ply(ctx, m, title, buffer, capacity, needed) &
        bind(c, name='zs_mesh_ply')
      import
      type(c_ptr), value :: ctx
      type(c_ptr), value :: m
      character(kind=c_char), intent(in), optional :: title(*)
      character(kind=c_char), intent(inout), optional :: buffer(*)
      integer(c_size_t), value :: capacity
      integer(c_size_t), intent(inout), optional :: needed(*)
      integer(c_int32_t) :: c_zs_mesh_ply
    end function

    subroutine c_zs_mesh_free(m) &
        bind(c, name='zs_mesh_free')
      import
      type(c_ptr), value :: m
    end subroutine

    function c_zs_intersect(ctx, a, b, lo, hi, out) &
        bind(c, name='zs_intersect')
      import
      type(c_ptr), value :: ctx
      type(c_ptr), value :: a
      type(c_ptr), value :: b
      real(c_double), intent(in), optional :: lo(*)
      real(c_double), intent(in), optional :: hi(*)
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: c_zs_intersect
    end function

    function c_zs_self_intersect(ctx, f, lo, hi, out) &
        bind(c, name='zs_self_intersect')
      import
      type(c_ptr), value :: ctx
      type(c_ptr), value :: f
      real(c_double), intent(in), optional :: lo(*)
      real(c_double), intent(in), optional :: hi(*)
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: c_zs_self_intersect
    end function

    function c_zs_intersect_surfaces(ctx, a, b, lo, hi, out) &
        bind(c, name='zs_intersect_surfaces')
      import
      type(c_ptr), value :: ctx
      type(c_ptr), value :: a
      type(c_ptr), value :: b
      real(c_double), intent(in), optional :: lo(*)
      real(c_double), intent(in), optional :: hi(*)
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: c_zs_intersect_surfaces
    end function

    function c_zs_closest_points(ctx, a, b, lo, hi, distance, &
        out) &
        bind(c, name='zs_closest_points')
      import
      type(c_ptr), value :: ctx
      type(c_ptr), value :: a
      type(c_ptr), value :: b
      real(c_double), intent(in), optional :: lo(*)
      real(c_double), intent(in), optional :: hi(*)
      real(c_double), intent(inout), optional :: distance(*)
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: c_zs_closest_points
    end function

    function c_zs_closest_to_point(ctx, f, point, lo, hi, distance, &
        out) &
        bind(c, name='zs_closest_to_point')
      import
      type(c_ptr), value :: ctx
      type(c_ptr), value :: f
      real(c_double), intent(in), optional :: point(*)
      real(c_double), intent(in), optional :: lo(*)
      real(c_double), intent(in), optional :: hi(*)
      real(c_double), intent(inout), optional :: distance(*)
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: c_zs_closest_to_point
    end function

    function c_zs_contacts(ctx, a, b, distance, lo, hi, &
        out) &
        bind(c, name='zs_contacts')
      import
      type(c_ptr), value :: ctx
      type(c_ptr), value :: a
      type(c_ptr), value :: b
      real(c_double), value :: distance
      real(c_double), intent(in), optional :: lo(*)
      real(c_double), intent(in), optional :: hi(*)
      type(c_ptr), intent(out) :: out
      integer(c_int32_t) :: c_zs_contacts
    end function
  end interface
end module
