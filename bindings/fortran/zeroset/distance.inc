  ! Distances between points, curves and surfaces.

  integer function box_fits_both(a, b, lo, hi, errmsg) result(status)
    type(zs_function), intent(in) :: a, b
    real(dp), intent(in), optional :: lo(:), hi(:)
    character(*), intent(inout), optional :: errmsg
    integer :: parameters
    logical :: fits
    parameters = zs_function_variables(a)
    parameters = parameters + zs_function_variables(b)
    fits = .true.
    if (present(lo)) fits = size(lo) == parameters
    if (present(hi)) fits = fits .and. size(hi) == parameters
    status = required(fits .or. .not. (c_associated(a%handle) .and. c_associated(b%handle)), &
                      'a bound needs one entry for each parameter of a and of b', errmsg)
  end function

  ! `distance` gets a lower and an upper bound. The bounds and the result have the parameters of a, and then those of b.
  integer function zs_closest_points(a, b, distance, roots, lo, hi, ctx, errmsg) result(status)
    type(zs_function), intent(in) :: a, b
    real(dp), intent(out) :: distance(2)
    type(zs_roots), intent(out) :: roots
    real(dp), intent(in), optional :: lo(:), hi(:)
    type(zs_context), intent(in), optional :: ctx
    character(*), intent(inout), optional :: errmsg
    distance = 0
    status = box_fits_both(a, b, lo, hi, errmsg)
    if (status == ZS_OK) &
      status = checked(c_zs_closest_points(handle_of(ctx), a%handle, b%handle, lo, hi, distance, roots%handle), ctx, errmsg)
    call copy_entries(roots)
  end function

  integer function zs_closest_to_point(f, point, distance, roots, lo, hi, ctx, errmsg) result(status)
    type(zs_function), intent(in) :: f
    real(dp), intent(in) :: point(:)
    real(dp), intent(out) :: distance(2)
    type(zs_roots), intent(out) :: roots
    real(dp), intent(in), optional :: lo(:), hi(:)
    type(zs_context), intent(in), optional :: ctx
    character(*), intent(inout), optional :: errmsg
    integer :: space
    distance = 0
    space = zs_function_components(f)
    status = required(size(point) == space .or. .not. c_associated(f%handle), &
                      'the point needs one entry for each component', errmsg)
    if (status == ZS_OK) status = box_fits(f, lo, hi, errmsg)
    if (status == ZS_OK) &
      status = checked(c_zs_closest_to_point(handle_of(ctx), f%handle, point, lo, hi, distance, roots%handle), ctx, errmsg)
    call copy_entries(roots)
  end function

  ! One entry for each stretch on which a curve is within the distance of the other shape.
  integer function zs_contacts(a, b, distance, roots, lo, hi, ctx, errmsg) result(status)
    type(zs_function), intent(in) :: a, b
    real(dp), intent(in) :: distance
    type(zs_roots), intent(out) :: roots
    real(dp), intent(in), optional :: lo(:), hi(:)
    type(zs_context), intent(in), optional :: ctx
    character(*), intent(inout), optional :: errmsg
    status = box_fits_both(a, b, lo, hi, errmsg)
    if (status == ZS_OK) &
      status = checked(c_zs_contacts(handle_of(ctx), a%handle, b%handle, distance, lo, hi, roots%handle), ctx, errmsg)
    call copy_entries(roots)
  end function
