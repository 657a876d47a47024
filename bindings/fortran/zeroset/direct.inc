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
