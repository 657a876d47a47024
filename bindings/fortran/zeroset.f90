! zeroset for Fortran 2018: default integers, assumed-shape arrays, ordinary strings and indices from 1, over the calls of
! zeroset.h, whose comments say what each proves. MIT OR Apache-2.0.
!
! A call that can fail is a function that returns its status. It takes an optional context `ctx`, and an optional `errmsg`
! that a negative status fills, as in ALLOCATE. Release a handle with `call zs_free(handle)`, once.
module zeroset
  use, intrinsic :: iso_c_binding
  use zeroset_c
  implicit none
  private

  public :: ZS_OK, ZS_UNPROVEN, ZS_NOT_ISOLATED, ZS_ERR_ARGUMENT, ZS_ERR_PARSE, ZS_ERR_ZERO_ON_BOUNDARY, ZS_ERR_UNDECIDED
  public :: ZS_ERR_LIMIT, ZS_ERR_CANCELLED, ZS_ERR_CALLBACK, ZS_ERR_INTERNAL
  public :: ZS_ROOT_UNIQUE, ZS_ROOT_EXISTS, ZS_ROOT_CONTINUUM, ZS_ROOT_UNDECIDED, ZS_PATH_PORTABLE, ZS_PATH_AVX2, ZS_PATH_AVX512
  public :: zs_version, zs_abi_version, zs_status_name, zs_free, zs_progress
  public :: zs_context_new, zs_context_set, zs_context_set_progress, zs_context_cancel, zs_context_resume, zs_context_vector_path
  public :: zs_power_roots, zs_bezier_roots, zs_power_roots_batch, zs_bezier_roots_batch
  public :: zs_function_parse, zs_function_from_power, zs_function_from_exact, zs_function_from_terms
  public :: zs_function_from_bezier, zs_function_from_bspline, zs_function_from_homogeneous
  public :: zs_function_variables, zs_function_components, zs_function_variable_name, zs_function_degrees, zs_function_domain
  public :: zs_function_eval, zs_function_gradient, zs_function_range, zs_function_to_text
  public :: zs_real_roots, zs_solve
  public :: zs_roots_refine, zs_roots_decimal, zs_roots_exact_bounds, zs_roots_sign, zs_roots_compare, zs_roots_rur
  public :: zs_degree, zs_degree_polygon, zs_degree_partition, zs_degree_polygon_partition, zs_partition_exact_point

  integer, parameter :: dp = c_double, sz = c_size_t

  abstract interface
    ! Hears the fraction done, and returns .false. to cancel the call.
    logical function zs_progress(fraction)
      import :: c_double
      real(c_double), intent(in) :: fraction
    end function
  end interface

  type :: listener
    procedure(zs_progress), pointer, nopass :: progress => null()
  end type

  type, public :: zs_context
    type(c_ptr) :: handle = c_null_ptr
    type(listener), pointer, private :: listener => null()
  end type

  type, public :: zs_function
    type(c_ptr) :: handle = c_null_ptr
  end type

  ! Entry k has the coordinates points(:, k).
  type, public :: zs_roots
    type(c_ptr) :: handle = c_null_ptr
    integer :: count = 0
    real(dp), allocatable :: points(:, :), lower(:, :), upper(:, :)
    integer, allocatable :: multiplicities(:), kinds(:)
  end type

  ! Component components(k), which is 1 or 2, keeps its sign from points(:, k) to the next point.
  type, public :: zs_partition
    type(c_ptr) :: handle = c_null_ptr
    integer :: count = 0, degree = 0
    real(dp), allocatable :: points(:, :)
    integer, allocatable :: components(:), signs(:, :)
  end type

  interface zs_free
    module procedure free_context, free_function, free_roots, free_partition
  end interface

  ! The shape of an array of control points, as the C calls take it.
  type :: layout
    integer(sz) :: variables, components
    integer(sz), allocatable :: counts(:)
    real(dp), pointer, contiguous :: values(:)
  end type

  ! A buffer for a call that writes text.
  type :: text_buffer
    character(:, c_char), allocatable :: text
    integer(sz) :: needed(1) = 0
  end type

contains

  ! Strings, statuses and arrays at the boundary.

  function from_c(pointer) result(text)
    type(c_ptr), intent(in) :: pointer
    character(:), allocatable :: text
    character(kind=c_char), pointer :: letters(:)
    integer :: length
    length = 0
    if (c_associated(pointer)) then
      do
        call c_f_pointer(pointer, letters, [length + 1])
        if (letters(length + 1) == c_null_char) exit
        length = length + 1
      end do
    end if
    allocate (character(length) :: text)
    if (length > 0) text = transfer(letters(:length), text)
  end function

  type(c_ptr) function handle_of(ctx)
    type(zs_context), intent(in), optional :: ctx
    handle_of = c_null_ptr
    if (present(ctx)) handle_of = ctx%handle
  end function

  ! Fills errmsg from the library. Strings of deferred length are avoided on this path: some compilers keep their length
  ! in static storage, which threads would share.
  integer function checked(status, ctx, errmsg)
    integer(c_int32_t), intent(in) :: status
    type(zs_context), intent(in), optional :: ctx
    character(*), intent(inout), optional :: errmsg
    character(kind=c_char), pointer :: letters(:)
    integer :: k
    checked = status
    if (status >= 0 .or. .not. present(errmsg)) return
    errmsg = ''
    do k = 1, len(errmsg)
      call c_f_pointer(c_zs_context_error(handle_of(ctx)), letters, [k])
      if (letters(k) == c_null_char) exit
      errmsg(k:k) = letters(k)
    end do
  end function

  ! The status of a shape that only Fortran can see.
  integer function required(holds, message, errmsg)
    logical, intent(in) :: holds
    character(*), intent(in) :: message
    character(*), intent(inout), optional :: errmsg
    required = merge(ZS_OK, ZS_ERR_ARGUMENT, holds)
    if (.not. holds .and. present(errmsg)) errmsg = message
  end function

  integer function box_fits(f, lo, hi, errmsg)
    type(zs_function), intent(in) :: f
    real(dp), intent(in), optional :: lo(:), hi(:)
    character(*), intent(inout), optional :: errmsg
    logical :: fits
    fits = .true.
    if (present(lo)) fits = size(lo) == zs_function_variables(f)
    if (present(hi)) fits = fits .and. size(hi) == zs_function_variables(f)
    box_fits = required(fits .or. .not. c_associated(f%handle), 'a point or bound needs one entry for each variable', errmsg)
  end function

  real(dp) function bound(given, side)
    real(dp), intent(in), optional :: given
    integer, intent(in) :: side
    if (present(given)) then
      bound = given
    else
      ! By its bits: with ieee_arithmetic in scope, every call would save and restore the floating-point state.
      bound = sign(transfer(ishft(2047_c_int64_t, 52), 1.0_dp), real(side, dp))
    end if
  end function

  ! True until a call has had a buffer that is large enough, or has failed for another reason.
  logical function needs_room(buffer)
    type(text_buffer), intent(inout) :: buffer
    needs_room = .not. allocated(buffer%text)
    if (.not. needs_room) then
      needs_room = buffer%needed(1) > len(buffer%text, sz)
      if (needs_room) deallocate (buffer%text)
    end if
    if (needs_room) allocate (character(max(buffer%needed(1), 1024_sz), c_char) :: buffer%text)
  end function

  subroutine take_text(buffer, text, second)
    type(text_buffer), intent(in) :: buffer
    character(:), allocatable, intent(out) :: text
    character(:), allocatable, intent(out), optional :: second
    integer(sz) :: length, space
    length = index(buffer%text, c_null_char, kind=sz) - 1
    space = length + 1
    if (present(second)) then
      space = index(buffer%text(:length), ' ', kind=sz)
      second = buffer%text(space + 1:length)
    end if
    text = buffer%text(:space - 1)
  end subroutine

  function doubles_at(pointer, rows, columns) result(values)
    type(c_ptr), intent(in) :: pointer
    integer, intent(in) :: rows, columns
    real(dp) :: values(rows, columns)
    real(dp), pointer :: source(:, :)
    if (columns == 0) return
    call c_f_pointer(pointer, source, [rows, columns])
    values = source
  end function

  function integers_at(pointer, count) result(values)
    type(c_ptr), intent(in) :: pointer
    integer, intent(in) :: count
    integer :: values(count)
    integer(c_int32_t), pointer :: source(:)
    if (count == 0) return
    call c_f_pointer(pointer, source, [count])
    values = source
  end function

  ! Versions and contexts.

  function zs_version() result(text)
    character(:), allocatable :: text
    text = from_c(c_zs_version())
  end function

  integer function zs_abi_version()
    zs_abi_version = c_zs_abi_version()
  end function

  function zs_status_name(status) result(text)
    integer, intent(in) :: status
    character(:), allocatable :: text
    text = from_c(c_zs_status_name(int(status, c_int32_t)))
  end function

  type(zs_context) function zs_context_new() result(ctx)
    ctx%handle = c_zs_context_new()
    allocate (ctx%listener)
  end function

  ! Sets the options that are present, up to the first that is refused. The memory limit is in MiB.
  integer function zs_context_set(ctx, time_limit, memory_limit_mib, threads, mesh_tolerance, vector_path, effort, errmsg) &
    result(status)
    type(zs_context), intent(in) :: ctx
    real(dp), intent(in), optional :: time_limit, mesh_tolerance, effort
    integer, intent(in), optional :: memory_limit_mib, threads, vector_path
    character(*), intent(inout), optional :: errmsg
    status = ZS_OK
    if (present(time_limit)) status = checked(c_zs_context_set_time_limit(ctx%handle, time_limit), ctx, errmsg)
    if (present(memory_limit_mib) .and. status == ZS_OK) then
      status = required(memory_limit_mib >= 0, 'the memory limit is negative', errmsg)
      if (status == ZS_OK) status = checked(c_zs_context_set_memory_limit(ctx%handle, memory_limit_mib*2_sz**20), ctx, errmsg)
    end if
    if (present(threads) .and. status == ZS_OK) then
      status = required(threads >= 0, 'the number of threads is negative', errmsg)
      if (status == ZS_OK) status = checked(c_zs_context_set_threads(ctx%handle, int(threads, sz)), ctx, errmsg)
    end if
    if (present(mesh_tolerance) .and. status == ZS_OK) &
      status = checked(c_zs_context_set_mesh_tolerance(ctx%handle, mesh_tolerance), ctx, errmsg)
    if (present(vector_path) .and. status == ZS_OK) &
      status = checked(c_zs_context_set_vector_path(ctx%handle, int(vector_path, c_int32_t)), ctx, errmsg)
    if (present(effort) .and. status == ZS_OK) status = checked(c_zs_context_set_effort(ctx%handle, effort), ctx, errmsg)
  end function

  recursive integer(c_int32_t) function report(fraction, user) bind(c, name='')
    real(dp), value :: fraction
    type(c_ptr), value :: user
    type(listener), pointer :: own
    call c_f_pointer(user, own)
    report = merge(0_c_int32_t, 1_c_int32_t, own%progress(fraction))
  end function

  ! Without a procedure, it removes the callback.
  integer function zs_context_set_progress(ctx, progress, errmsg) result(status)
    type(zs_context), intent(inout) :: ctx
    procedure(zs_progress), optional :: progress
    character(*), intent(inout), optional :: errmsg
    if (present(progress) .and. associated(ctx%listener)) then
      ctx%listener%progress => progress
      status = checked(c_zs_context_set_progress(ctx%handle, c_funloc(report), c_loc(ctx%listener)), ctx, errmsg)
    else
      status = checked(c_zs_context_set_progress(ctx%handle, c_null_funptr, c_null_ptr), ctx, errmsg)
    end if
  end function

  integer function zs_context_cancel(ctx)
    type(zs_context), intent(in) :: ctx
    zs_context_cancel = c_zs_context_cancel(ctx%handle)
  end function

  integer function zs_context_resume(ctx)
    type(zs_context), intent(in) :: ctx
    zs_context_resume = c_zs_context_resume(ctx%handle)
  end function

  ! A ZS_PATH_ constant, or a negative status.
  integer function zs_context_vector_path(ctx) result(path)
    type(zs_context), intent(in), optional :: ctx
    integer(c_int32_t) :: found(1)
    path = c_zs_context_vector_path(handle_of(ctx), found)
    if (path == ZS_OK) path = found(1)
  end function

  subroutine free_context(ctx)
    type(zs_context), intent(inout) :: ctx
    call c_zs_context_free(ctx%handle)
    if (associated(ctx%listener)) deallocate (ctx%listener)
    ctx%handle = c_null_ptr
  end subroutine

  ! Roots without handles. `roots` and `multiplicities` need room for size(coefficients) - 1 entries, of which the first
  ! `count` are written. An absent bound is infinite.

  integer function zs_power_roots(coefficients, roots, count, lo, hi, multiplicities, ctx, errmsg) result(status)
    real(dp), intent(in) :: coefficients(:)
    real(dp), intent(out) :: roots(:)
    integer, intent(out) :: count
    real(dp), intent(in), optional :: lo, hi
    integer, intent(out), optional :: multiplicities(:)
    type(zs_context), intent(in), optional :: ctx
    character(*), intent(inout), optional :: errmsg
    status = solve_one(coefficients, roots, count, multiplicities, ctx, errmsg, [bound(lo, -1), bound(hi, 1)])
  end function

  integer function zs_bezier_roots(coefficients, roots, count, multiplicities, ctx, errmsg) result(status)
    real(dp), intent(in) :: coefficients(:)
    real(dp), intent(out) :: roots(:)
    integer, intent(out) :: count
    integer, intent(out), optional :: multiplicities(:)
    type(zs_context), intent(in), optional :: ctx
    character(*), intent(inout), optional :: errmsg
    status = solve_one(coefficients, roots, count, multiplicities, ctx, errmsg)
  end function

  integer function solve_one(a, roots, count, multiplicities, ctx, errmsg, interval) result(status)
    real(dp), intent(in) :: a(0:)
    real(dp), intent(out) :: roots(:)
    integer, intent(out) :: count
    integer, intent(out), optional :: multiplicities(:)
    type(zs_context), intent(in), optional :: ctx
    character(*), intent(inout), optional :: errmsg
    real(dp), intent(in), optional :: interval(2)
    ! Low degrees need no allocation.
    integer(c_int32_t), target :: few(32)
    integer(c_int32_t), pointer, contiguous :: found(:)
    integer(sz) :: n, counts(1)
    integer :: room
    n = size(a) - 1
    count = 0
    room = size(roots)
    if (present(multiplicities)) room = min(room, size(multiplicities))
    status = required(n >= 0 .and. room >= n, 'there must be a coefficient, and room for as many roots as the degree', errmsg)
    if (status < 0) return
    found => few
    if (n > size(few)) allocate (found(n))
    if (present(interval)) then
      status = checked(c_zs_power_roots(handle_of(ctx), n, a, interval(1), interval(2), roots, found, counts), ctx, errmsg)
    else
      status = checked(c_zs_bezier_roots(handle_of(ctx), n, a, roots, found, counts), ctx, errmsg)
    end if
    count = int(counts(1))
    if (present(multiplicities)) multiplicities(:count) = found(:count)
    if (n > size(few)) deallocate (found)
  end function

  ! A batch has one polynomial in each column. Member k has the roots roots(:counts(k), k).

  integer function zs_power_roots_batch(coefficients, roots, counts, lo, hi, multiplicities, statuses, ctx, errmsg) result(status)
    real(dp), intent(in) :: coefficients(:, :)
    real(dp), allocatable, intent(out) :: roots(:, :)
    integer, allocatable, intent(out) :: counts(:)
    real(dp), intent(in), optional :: lo, hi
    integer, allocatable, intent(out), optional :: multiplicities(:, :), statuses(:)
    type(zs_context), intent(in), optional :: ctx
    character(*), intent(inout), optional :: errmsg
    status = solve_many(coefficients, roots, counts, multiplicities, statuses, ctx, errmsg, [bound(lo, -1), bound(hi, 1)])
  end function

  integer function zs_bezier_roots_batch(coefficients, roots, counts, multiplicities, statuses, ctx, errmsg) result(status)
    real(dp), intent(in) :: coefficients(:, :)
    real(dp), allocatable, intent(out) :: roots(:, :)
    integer, allocatable, intent(out) :: counts(:)
    integer, allocatable, intent(out), optional :: multiplicities(:, :), statuses(:)
    type(zs_context), intent(in), optional :: ctx
    character(*), intent(inout), optional :: errmsg
    status = solve_many(coefficients, roots, counts, multiplicities, statuses, ctx, errmsg)
  end function

  integer function solve_many(a, roots, counts, multiplicities, statuses, ctx, errmsg, interval) result(status)
    real(dp), intent(in) :: a(:, :)
    real(dp), allocatable, intent(out) :: roots(:, :)
    integer, allocatable, intent(out) :: counts(:)
    integer, allocatable, intent(out), optional :: multiplicities(:, :), statuses(:)
    type(zs_context), intent(in), optional :: ctx
    character(*), intent(inout), optional :: errmsg
    real(dp), intent(in), optional :: interval(2)
    integer(c_int32_t), allocatable :: found(:, :), each(:)
    integer(sz), allocatable :: sizes(:)
    integer(sz) :: n, members
    n = size(a, 1, sz) - 1
    members = size(a, 2, sz)
    allocate (roots(n, members))
    allocate (sizes(members), source=0_sz)
    allocate (each(members), source=ZS_ERR_ARGUMENT)
    allocate (found(n, members), source=0_c_int32_t)
    status = required(n >= 0, 'a polynomial needs at least one coefficient', errmsg)
    if (status == ZS_OK .and. present(interval)) then
      status = c_zs_power_roots_batch(handle_of(ctx), members, n, a, interval(1), interval(2), roots, found, sizes, each)
      status = checked(int(status, c_int32_t), ctx, errmsg)
    else if (status == ZS_OK) then
      status = checked(c_zs_bezier_roots_batch(handle_of(ctx), members, n, a, roots, found, sizes, each), ctx, errmsg)
    end if
    counts = int(sizes)
    if (present(multiplicities)) multiplicities = found
    if (present(statuses)) statuses = each
  end function

  ! Functions. An array of coefficients or control points has the shape (components, count_1, count_2, ...); one of rank 1
  ! is a single component in one variable. Weights have the shape (count_1, count_2, ...).

  function layout_of(points) result(form)
    real(dp), intent(in), contiguous, target :: points(..)
    type(layout) :: form
    integer(sz) :: extents(rank(points))
    extents = shape(points, sz)
    form%components = 1
    if (rank(points) > 1) form%components = extents(1)
    allocate (form%counts, source=extents(min(2, max(1, rank(points))):))
    form%variables = size(form%counts)
    nullify (form%values)
    if (size(points) > 0) call c_f_pointer(c_loc(points), form%values, [size(points, kind=sz)])
  end function

  ! The weights as a plain array, or null if they are absent.
  integer function weights_of(form, weights, values, errmsg) result(status)
    type(layout), intent(in) :: form
    real(dp), intent(in), contiguous, target, optional :: weights(..)
    real(dp), pointer, contiguous, intent(out) :: values(:)
    character(*), intent(inout), optional :: errmsg
    nullify (values)
    status = required(associated(form%values), 'there are no coefficients', errmsg)
    if (status < 0 .or. .not. present(weights)) return
    status = required(size(weights, kind=sz) == product(form%counts), 'there must be one weight for each control point', errmsg)
    if (status == ZS_OK) call c_f_pointer(c_loc(weights), values, [size(weights, kind=sz)])
  end function

  integer function knots_fit(form, degrees, knots, errmsg) result(status)
    type(layout), intent(in) :: form
    integer, intent(in) :: degrees(:)
    real(dp), intent(in) :: knots(:)
    character(*), intent(inout), optional :: errmsg
    status = required(size(degrees) == form%variables .and. all(degrees >= 0), 'each variable needs a degree of 0 or more', errmsg)
    if (status == ZS_OK) &
      status = required(size(knots) == sum(form%counts + degrees + 1), 'each variable needs count + degree + 1 knots', errmsg)
  end function

  integer function zs_function_parse(text, f, variables, ctx, errmsg) result(status)
    character(*), intent(in) :: text
    type(zs_function), intent(out) :: f
    character(*), intent(in), optional :: variables
    type(zs_context), intent(in), optional :: ctx
    character(*), intent(inout), optional :: errmsg
    if (present(variables)) then
      status = c_zs_function_parse(handle_of(ctx), trim(text)//c_null_char, trim(variables)//c_null_char, f%handle)
    else
      status = c_zs_function_parse(handle_of(ctx), trim(text)//c_null_char, out=f%handle)
    end if
    status = checked(int(status, c_int32_t), ctx, errmsg)
  end function

  integer function zs_function_from_power(coefficients, f, ctx, errmsg) result(status)
    real(dp), intent(in), contiguous, target :: coefficients(..)
    type(zs_function), intent(out) :: f
    type(zs_context), intent(in), optional :: ctx
    character(*), intent(inout), optional :: errmsg
    type(layout) :: form
    form = layout_of(coefficients)
    status = required(associated(form%values), 'there are no coefficients', errmsg)
    if (status == ZS_OK) status = checked(c_zs_function_from_power(handle_of(ctx), form%variables, form%components, &
                                                                   form%counts - 1, form%values, f%handle), ctx, errmsg)
  end function

  ! The strings are in the order of the C call, which is that of an array (components, 0:degrees(1), 0:degrees(2), ...).
  integer function zs_function_from_exact(degrees, coefficients, f, ctx, errmsg) result(status)
    integer, intent(in) :: degrees(:)
    character(*), intent(in) :: coefficients(:)
    type(zs_function), intent(out) :: f
    type(zs_context), intent(in), optional :: ctx
    character(*), intent(inout), optional :: errmsg
    character(len(coefficients) + 1, c_char), allocatable, target :: texts(:)
    type(c_ptr), allocatable :: pointers(:)
    integer :: k, components
    components = size(coefficients)
    do k = 1, size(degrees)
      if (degrees(k) < 0 .or. degrees(k) >= components) components = 0
      if (components > 0) components = merge(components/(degrees(k) + 1), 0, mod(components, degrees(k) + 1) == 0)
    end do
    status = required(components > 0, 'the number of coefficients does not fit the degrees', errmsg)
    if (status < 0) return
    allocate (texts(size(coefficients)), pointers(size(coefficients)))
    do k = 1, size(texts)
      texts(k) = coefficients(k)//c_null_char
      pointers(k) = c_loc(texts(k) (1:1))
    end do
    status = checked(c_zs_function_from_exact(handle_of(ctx), size(degrees, kind=sz), int(components, sz), int(degrees, sz), &
                                              pointers, f%handle), ctx, errmsg)
  end function

  ! Term t has the exponents exponents(:, t). Without term_counts, all terms are of one component.
  integer function zs_function_from_terms(exponents, coefficients, f, term_counts, ctx, errmsg) result(status)
    integer, intent(in) :: exponents(:, :)
    real(dp), intent(in) :: coefficients(:)
    type(zs_function), intent(out) :: f
    integer, intent(in), optional :: term_counts(:)
    type(zs_context), intent(in), optional :: ctx
    character(*), intent(inout), optional :: errmsg
    integer(sz), allocatable :: counts(:)
    allocate (counts, source=[size(coefficients, kind=sz)])
    if (present(term_counts)) counts = term_counts
    status = required(size(exponents, 2) == size(coefficients) .and. sum(counts) == size(coefficients) .and. all(counts >= 0) &
                      .and. all(exponents >= 0), 'each term needs one coefficient and a column of exponents from 0 up', errmsg)
    if (status == ZS_OK) status = checked(c_zs_function_from_terms(handle_of(ctx), size(exponents, 1, sz), size(counts, kind=sz), &
                                                                   counts, int(exponents, sz), coefficients, f%handle), ctx, errmsg)
  end function

  integer function zs_function_from_bezier(points, f, weights, ctx, errmsg) result(status)
    real(dp), intent(in), contiguous, target :: points(..)
    type(zs_function), intent(out) :: f
    real(dp), intent(in), contiguous, target, optional :: weights(..)
    type(zs_context), intent(in), optional :: ctx
    character(*), intent(inout), optional :: errmsg
    real(dp), pointer, contiguous :: w(:)
    type(layout) :: form
    form = layout_of(points)
    status = weights_of(form, weights, w, errmsg)
    if (status == ZS_OK) status = checked(c_zs_function_from_bezier(handle_of(ctx), form%variables, form%components, &
                                                                    form%counts - 1, form%values, w, f%handle), ctx, errmsg)
  end function

  ! `knots` holds the full knot vector of each variable in turn.
  integer function zs_function_from_bspline(degrees, knots, points, f, weights, ctx, errmsg) result(status)
    integer, intent(in) :: degrees(:)
    real(dp), intent(in) :: knots(:)
    real(dp), intent(in), contiguous, target :: points(..)
    type(zs_function), intent(out) :: f
    real(dp), intent(in), contiguous, target, optional :: weights(..)
    type(zs_context), intent(in), optional :: ctx
    character(*), intent(inout), optional :: errmsg
    real(dp), pointer, contiguous :: w(:)
    type(layout) :: form
    form = layout_of(points)
    status = weights_of(form, weights, w, errmsg)
    if (status == ZS_OK) status = knots_fit(form, degrees, knots, errmsg)
    if (status < 0) return
    status = checked(c_zs_function_from_bspline(handle_of(ctx), form%variables, form%components, int(degrees, sz), form%counts, &
                                                knots, form%values, w, f%handle), ctx, errmsg)
  end function

  ! `points` has the shape (components + 1, count_1, ...), with the weight last; a section serves for strides. Without
  ! degrees and knots it makes a rational Bezier.
  integer function zs_function_from_homogeneous(points, f, degrees, knots, ctx, errmsg) result(status)
    real(dp), intent(in), contiguous, target :: points(..)
    type(zs_function), intent(out) :: f
    integer, intent(in), optional :: degrees(:)
    real(dp), intent(in), optional :: knots(:)
    type(zs_context), intent(in), optional :: ctx
    character(*), intent(inout), optional :: errmsg
    type(layout) :: form
    form = layout_of(points)
    status = required(associated(form%values) .and. (present(degrees) .eqv. present(knots)), &
                      'there must be points, and degrees and knots both or neither', errmsg)
    if (status == ZS_OK .and. present(knots)) status = knots_fit(form, degrees, knots, errmsg)
    if (status < 0) return
    if (present(knots)) then
      status = c_zs_function_from_homogeneous(handle_of(ctx), form%variables, form%components - 1, int(degrees, sz), &
                                              form%counts, knots, form%values, out=f%handle)
    else
      status = c_zs_function_from_homogeneous(handle_of(ctx), form%variables, form%components - 1, form%counts - 1, &
                                              points=form%values, out=f%handle)
    end if
    status = checked(int(status, c_int32_t), ctx, errmsg)
  end function

  integer function zs_function_variables(f)
    type(zs_function), intent(in) :: f
    zs_function_variables = int(c_zs_function_variables(f%handle))
  end function

  integer function zs_function_components(f)
    type(zs_function), intent(in) :: f
    zs_function_components = int(c_zs_function_components(f%handle))
  end function

  ! Empty if there is no such variable.
  function zs_function_variable_name(f, index) result(text)
    type(zs_function), intent(in) :: f
    integer, intent(in) :: index
    character(:), allocatable :: text
    text = from_c(c_zs_function_variable_name(f%handle, index - 1_sz))
  end function

  function zs_function_degrees(f) result(degrees)
    type(zs_function), intent(in) :: f
    integer, allocatable :: degrees(:)
    integer(sz), allocatable :: found(:)
    allocate (found(zs_function_variables(f)))
    if (c_zs_function_degrees(f%handle, found) /= ZS_OK) found = 0
    degrees = int(found)
  end function

  integer function zs_function_domain(f, lo, hi, errmsg) result(status)
    type(zs_function), intent(in) :: f
    real(dp), allocatable, intent(out) :: lo(:), hi(:)
    character(*), intent(inout), optional :: errmsg
    allocate (lo(zs_function_variables(f)), hi(zs_function_variables(f)))
    status = checked(c_zs_function_domain(f%handle, lo, hi), errmsg=errmsg)
  end function

  integer function zs_function_eval(f, point, values, ctx, errmsg) result(status)
    type(zs_function), intent(in) :: f
    real(dp), intent(in) :: point(:)
    real(dp), allocatable, intent(out) :: values(:)
    type(zs_context), intent(in), optional :: ctx
    character(*), intent(inout), optional :: errmsg
    allocate (values(zs_function_components(f)))
    status = box_fits(f, point, errmsg=errmsg)
    if (status == ZS_OK) status = checked(c_zs_function_eval(handle_of(ctx), f%handle, point, values), ctx, errmsg)
  end function

  ! gradients(:, c) is the gradient of component c.
  integer function zs_function_gradient(f, point, gradients, ctx, errmsg) result(status)
    type(zs_function), intent(in) :: f
    real(dp), intent(in) :: point(:)
    real(dp), allocatable, intent(out) :: gradients(:, :)
    type(zs_context), intent(in), optional :: ctx
    character(*), intent(inout), optional :: errmsg
    allocate (gradients(zs_function_variables(f), zs_function_components(f)))
    status = box_fits(f, point, errmsg=errmsg)
    if (status == ZS_OK) status = checked(c_zs_function_gradient(handle_of(ctx), f%handle, point, gradients), ctx, errmsg)
  end function

  ! Here and below, an absent corner is that of the domain.
  integer function zs_function_range(f, lower, upper, lo, hi, ctx, errmsg) result(status)
    type(zs_function), intent(in) :: f
    real(dp), allocatable, intent(out) :: lower(:), upper(:)
    real(dp), intent(in), optional :: lo(:), hi(:)
    type(zs_context), intent(in), optional :: ctx
    character(*), intent(inout), optional :: errmsg
    allocate (lower(zs_function_components(f)), upper(zs_function_components(f)))
    status = box_fits(f, lo, hi, errmsg)
    if (status == ZS_OK) status = checked(c_zs_function_range(handle_of(ctx), f%handle, lo, hi, lower, upper), ctx, errmsg)
  end function

  integer function zs_function_to_text(f, text, ctx, errmsg) result(status)
    type(zs_function), intent(in) :: f
    character(:), allocatable, intent(out) :: text
    type(zs_context), intent(in), optional :: ctx
    character(*), intent(inout), optional :: errmsg
    type(text_buffer) :: buffer
    status = ZS_OK
    do while (needs_room(buffer))
      status = c_zs_function_to_text(handle_of(ctx), f%handle, buffer%text, len(buffer%text, sz), buffer%needed)
    end do
    status = checked(int(status, c_int32_t), ctx, errmsg)
    call take_text(buffer, text)
  end function

  subroutine free_function(f)
    type(zs_function), intent(inout) :: f
    call c_zs_function_free(f%handle)
    f%handle = c_null_ptr
  end subroutine

  ! Roots.

  integer function zs_real_roots(f, roots, lo, hi, ctx, errmsg) result(status)
    type(zs_function), intent(in) :: f
    type(zs_roots), intent(out) :: roots
    real(dp), intent(in), optional :: lo(:), hi(:)
    type(zs_context), intent(in), optional :: ctx
    character(*), intent(inout), optional :: errmsg
    status = box_fits(f, lo, hi, errmsg)
    if (status == ZS_OK) status = checked(c_zs_real_roots(handle_of(ctx), f%handle, lo, hi, roots%handle), ctx, errmsg)
    call copy_entries(roots)
  end function

  integer function zs_solve(f, roots, lo, hi, ctx, errmsg) result(status)
    type(zs_function), intent(in) :: f
    type(zs_roots), intent(out) :: roots
    real(dp), intent(in), optional :: lo(:), hi(:)
    type(zs_context), intent(in), optional :: ctx
    character(*), intent(inout), optional :: errmsg
    status = box_fits(f, lo, hi, errmsg)
    if (status == ZS_OK) status = checked(c_zs_solve(handle_of(ctx), f%handle, lo, hi, roots%handle), ctx, errmsg)
    call copy_entries(roots)
  end function

  subroutine copy_entries(roots)
    type(zs_roots), intent(inout) :: roots
    integer :: dimension
    roots%count = int(c_zs_roots_count(roots%handle))
    dimension = int(c_zs_roots_dimension(roots%handle))
    roots%points = doubles_at(c_zs_roots_points(roots%handle), dimension, roots%count)
    roots%lower = doubles_at(c_zs_roots_lower(roots%handle), dimension, roots%count)
    roots%upper = doubles_at(c_zs_roots_upper(roots%handle), dimension, roots%count)
    roots%multiplicities = integers_at(c_zs_roots_multiplicities(roots%handle), roots%count)
    roots%kinds = integers_at(c_zs_roots_kinds(roots%handle), roots%count)
  end subroutine

  ! The library would name a wrong index as C counts it.
  integer function index_fits(index, count, errmsg)
    integer, intent(in) :: index, count
    character(*), intent(inout), optional :: errmsg
    index_fits = required(1 <= index .and. index <= count, 'an index is outside 1 to count', errmsg)
  end function

  integer(sz) function axis_of(coordinate)
    integer, intent(in), optional :: coordinate
    axis_of = 0
    if (present(coordinate)) axis_of = coordinate - 1
  end function

  integer function zs_roots_refine(roots, digits, ctx, errmsg) result(status)
    type(zs_roots), intent(inout) :: roots
    integer, intent(in) :: digits
    type(zs_context), intent(in), optional :: ctx
    character(*), intent(inout), optional :: errmsg
    status = checked(c_zs_roots_refine(handle_of(ctx), roots%handle, int(max(digits, 0), sz)), ctx, errmsg)
  end function

  integer function zs_roots_decimal(roots, index, digits, text, coordinate, ctx, errmsg) result(status)
    type(zs_roots), intent(in) :: roots
    integer, intent(in) :: index, digits
    character(:), allocatable, intent(out) :: text
    integer, intent(in), optional :: coordinate
    type(zs_context), intent(in), optional :: ctx
    character(*), intent(inout), optional :: errmsg
    type(text_buffer) :: buffer
    text = ''
    status = index_fits(index, roots%count, errmsg)
    if (status < 0) return
    buffer%needed = min(digits, 2**20) + 24
    do while (needs_room(buffer))
      status = c_zs_roots_decimal(handle_of(ctx), roots%handle, index - 1_sz, axis_of(coordinate), int(max(digits, 0), sz), &
                                  buffer%text, len(buffer%text, sz), buffer%needed)
    end do
    status = checked(int(status, c_int32_t), ctx, errmsg)
    call take_text(buffer, text)
  end function

  integer function zs_roots_exact_bounds(roots, index, lower, upper, coordinate, ctx, errmsg) result(status)
    type(zs_roots), intent(in) :: roots
    integer, intent(in) :: index
    character(:), allocatable, intent(out) :: lower, upper
    integer, intent(in), optional :: coordinate
    type(zs_context), intent(in), optional :: ctx
    character(*), intent(inout), optional :: errmsg
    type(text_buffer) :: buffer
    lower = ''
    upper = ''
    status = index_fits(index, roots%count, errmsg)
    if (status < 0) return
    do while (needs_room(buffer))
      status = c_zs_roots_exact_bounds(handle_of(ctx), roots%handle, index - 1_sz, axis_of(coordinate), &
                                       buffer%text, len(buffer%text, sz), buffer%needed)
    end do
    status = checked(int(status, c_int32_t), ctx, errmsg)
    call take_text(buffer, lower, upper)
  end function

  integer function zs_roots_sign(roots, index, g, signs, ctx, errmsg) result(status)
    type(zs_roots), intent(in) :: roots
    integer, intent(in) :: index
    type(zs_function), intent(in) :: g
    integer, allocatable, intent(out) :: signs(:)
    type(zs_context), intent(in), optional :: ctx
    character(*), intent(inout), optional :: errmsg
    integer(c_int32_t), allocatable :: found(:)
    allocate (found(zs_function_components(g)), source=0_c_int32_t)
    status = index_fits(index, roots%count, errmsg)
    if (status == ZS_OK) status = checked(c_zs_roots_sign(handle_of(ctx), roots%handle, index - 1_sz, g%handle, found), ctx, errmsg)
    signs = found
  end function

  integer function zs_roots_compare(a, i, b, j, order, ctx, errmsg) result(status)
    type(zs_roots), intent(in) :: a, b
    integer, intent(in) :: i, j
    integer, intent(out) :: order
    type(zs_context), intent(in), optional :: ctx
    character(*), intent(inout), optional :: errmsg
    integer(c_int32_t) :: found(1)
    found = 0
    status = index_fits(i, a%count, errmsg)
    if (status == ZS_OK) status = index_fits(j, b%count, errmsg)
    if (status == ZS_OK) &
      status = checked(c_zs_roots_compare(handle_of(ctx), a%handle, i - 1_sz, b%handle, j - 1_sz, found), ctx, errmsg)
    order = found(1)
  end function

  integer function zs_roots_rur(roots, index, rur, t, ctx, errmsg) result(status)
    type(zs_roots), intent(in) :: roots
    integer, intent(in) :: index
    type(zs_function), intent(out) :: rur
    type(zs_roots), intent(out) :: t
    type(zs_context), intent(in), optional :: ctx
    character(*), intent(inout), optional :: errmsg
    status = index_fits(index, roots%count, errmsg)
    if (status == ZS_OK) &
      status = checked(c_zs_roots_rur(handle_of(ctx), roots%handle, index - 1_sz, rur%handle, t%handle), ctx, errmsg)
    call copy_entries(t)
  end function

  subroutine free_roots(roots)
    type(zs_roots), intent(inout) :: roots
    call c_zs_roots_free(roots%handle)
    roots = zs_roots()
  end subroutine

  ! Degrees. A polygon has one vertex in each column.

  integer function zs_degree(f, degree, lo, hi, ctx, errmsg) result(status)
    type(zs_function), intent(in) :: f
    integer, intent(out) :: degree
    real(dp), intent(in), optional :: lo(:), hi(:)
    type(zs_context), intent(in), optional :: ctx
    character(*), intent(inout), optional :: errmsg
    integer(c_int32_t) :: found(1)
    found = 0
    status = box_fits(f, lo, hi, errmsg)
    if (status == ZS_OK) status = checked(c_zs_degree(handle_of(ctx), f%handle, lo, hi, found), ctx, errmsg)
    degree = found(1)
  end function

  integer function zs_degree_polygon(f, vertices, degree, ctx, errmsg) result(status)
    type(zs_function), intent(in) :: f
    real(dp), intent(in) :: vertices(:, :)
    integer, intent(out) :: degree
    type(zs_context), intent(in), optional :: ctx
    character(*), intent(inout), optional :: errmsg
    type(zs_partition) :: partition
    status = zs_degree_polygon_partition(f, vertices, partition, ctx, errmsg)
    degree = partition%degree
    call zs_free(partition)
  end function

  integer function zs_degree_partition(f, partition, lo, hi, ctx, errmsg) result(status)
    type(zs_function), intent(in) :: f
    type(zs_partition), intent(out) :: partition
    real(dp), intent(in), optional :: lo(:), hi(:)
    type(zs_context), intent(in), optional :: ctx
    character(*), intent(inout), optional :: errmsg
    status = box_fits(f, lo, hi, errmsg)
    if (status == ZS_OK) status = checked(c_zs_degree_partition(handle_of(ctx), f%handle, lo, hi, partition%handle), ctx, errmsg)
    call read_partition(partition)
  end function

  integer function zs_degree_polygon_partition(f, vertices, partition, ctx, errmsg) result(status)
    type(zs_function), intent(in) :: f
    real(dp), intent(in) :: vertices(:, :)
    type(zs_partition), intent(out) :: partition
    type(zs_context), intent(in), optional :: ctx
    character(*), intent(inout), optional :: errmsg
    status = required(size(vertices, 1) == 2, 'the vertices must have the shape (2, count)', errmsg)
    if (status == ZS_OK) status = checked(c_zs_degree_polygon_partition(handle_of(ctx), f%handle, size(vertices, 2, sz), &
                                                                        vertices, partition%handle), ctx, errmsg)
    call read_partition(partition)
  end function

  subroutine read_partition(p)
    type(zs_partition), intent(inout) :: p
    p%count = int(c_zs_partition_count(p%handle))
    p%degree = c_zs_partition_degree(p%handle)
    p%points = doubles_at(c_zs_partition_points(p%handle), 2, p%count)
    p%components = integers_at(c_zs_partition_components(p%handle), p%count) + 1
    p%signs = reshape(integers_at(c_zs_partition_signs(p%handle), 2*p%count), [2, p%count])
  end subroutine

  integer function zs_partition_exact_point(partition, index, x, y, ctx, errmsg) result(status)
    type(zs_partition), intent(in) :: partition
    integer, intent(in) :: index
    character(:), allocatable, intent(out) :: x, y
    type(zs_context), intent(in), optional :: ctx
    character(*), intent(inout), optional :: errmsg
    type(text_buffer) :: buffer
    x = ''
    y = ''
    status = index_fits(index, partition%count, errmsg)
    if (status < 0) return
    do while (needs_room(buffer))
      status = c_zs_partition_exact_point(handle_of(ctx), partition%handle, index - 1_sz, buffer%text, len(buffer%text, sz), &
                                          buffer%needed)
    end do
    status = checked(int(status, c_int32_t), ctx, errmsg)
    call take_text(buffer, x, y)
  end function

  subroutine free_partition(partition)
    type(zs_partition), intent(inout) :: partition
    call c_zs_partition_free(partition%handle)
    partition = zs_partition()
  end subroutine

end module
