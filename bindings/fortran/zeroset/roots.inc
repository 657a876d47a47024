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

  ! The bounds and the result have the parameters of a, and then those of b, which has none if it is implicit.
  integer function zs_intersect(a, b, roots, lo, hi, ctx, errmsg) result(status)
    type(zs_function), intent(in) :: a, b
    type(zs_roots), intent(out) :: roots
    real(dp), intent(in), optional :: lo(:), hi(:)
    type(zs_context), intent(in), optional :: ctx
    character(*), intent(inout), optional :: errmsg
    integer :: space, parameters
    logical :: fits
    space = zs_function_components(a)
    parameters = zs_function_variables(b)
    if (zs_function_components(b) < space .and. parameters == space) parameters = 0
    parameters = parameters + zs_function_variables(a)
    fits = .true.
    if (present(lo)) fits = size(lo) == parameters
    if (present(hi)) fits = fits .and. size(hi) == parameters
    status = required(fits .or. .not. (c_associated(a%handle) .and. c_associated(b%handle)), &
                      'a bound needs one entry for each parameter of a, and of b unless it is implicit', errmsg)
    if (status == ZS_OK) &
      status = checked(c_zs_intersect(handle_of(ctx), a%handle, b%handle, lo, hi, roots%handle), ctx, errmsg)
    call copy_entries(roots)
  end function

  integer function zs_self_intersect(f, roots, lo, hi, ctx, errmsg) result(status)
    type(zs_function), intent(in) :: f
    type(zs_roots), intent(out) :: roots
    real(dp), intent(in), optional :: lo(:), hi(:)
    type(zs_context), intent(in), optional :: ctx
    character(*), intent(inout), optional :: errmsg
    status = box_fits(f, lo, hi, errmsg)
    if (status == ZS_OK) &
      status = checked(c_zs_self_intersect(handle_of(ctx), f%handle, lo, hi, roots%handle), ctx, errmsg)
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
