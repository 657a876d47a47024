  ! What follows from the degree. An absent gap or tolerance is 0.

  real(dp) function or_zero(given)
    real(dp), intent(in), optional :: given
    or_zero = 0
    if (present(given)) or_zero = given
  end function

  integer function zs_winding_number(curves, point, winding, gap, ctx, errmsg) result(status)
    type(zs_function), intent(in) :: curves(:)
    real(dp), intent(in) :: point(2)
    integer, intent(out) :: winding
    real(dp), intent(in), optional :: gap
    type(zs_context), intent(in), optional :: ctx
    character(*), intent(inout), optional :: errmsg
    type(c_ptr), allocatable :: handles(:)
    integer(c_int32_t) :: found(1)
    found = 0
    allocate (handles(size(curves)))
    handles(:) = curves%handle
    status = checked(c_zs_winding_number(handle_of(ctx), size(curves, kind=sz), handles, point, or_zero(gap), found), ctx, errmsg)
    winding = found(1)
  end function

  integer function zs_count_zeros(f, count, lo, hi, ctx, errmsg) result(status)
    type(zs_function), intent(in) :: f
    integer, intent(out) :: count
    real(dp), intent(in), optional :: lo(:), hi(:)
    type(zs_context), intent(in), optional :: ctx
    character(*), intent(inout), optional :: errmsg
    integer(sz) :: found(1)
    found = 0
    status = box_fits(f, lo, hi, errmsg)
    if (status == ZS_OK) status = checked(c_zs_count_zeros(handle_of(ctx), f%handle, lo, hi, found), ctx, errmsg)
    count = int(found(1))
  end function

  integer function zs_roots_local_degree(roots, index, degree, ctx, errmsg) result(status)
    type(zs_roots), intent(in) :: roots
    integer, intent(in) :: index
    integer, intent(out) :: degree
    type(zs_context), intent(in), optional :: ctx
    character(*), intent(inout), optional :: errmsg
    integer(c_int32_t) :: found(1)
    found = 0
    status = index_fits(index, roots%count, errmsg)
    if (status == ZS_OK) status = checked(c_zs_roots_local_degree(handle_of(ctx), roots%handle, index - 1_sz, found), ctx, errmsg)
    degree = found(1)
  end function

  integer function zs_bisect(f, point, lower, upper, lo, hi, tolerance, ctx, errmsg) result(status)
    type(zs_function), intent(in) :: f
    real(dp), allocatable, intent(out) :: point(:), lower(:), upper(:)
    real(dp), intent(in), optional :: lo(:), hi(:), tolerance
    type(zs_context), intent(in), optional :: ctx
    character(*), intent(inout), optional :: errmsg
    integer :: n
    n = zs_function_variables(f)
    allocate (point(n), lower(n), upper(n), source=0.0_dp)
    status = box_fits(f, lo, hi, errmsg)
    if (status == ZS_OK) &
      status = checked(c_zs_bisect(handle_of(ctx), f%handle, lo, hi, or_zero(tolerance), point, lower, upper), ctx, errmsg)
  end function
