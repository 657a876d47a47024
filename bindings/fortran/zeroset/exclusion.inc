  ! Where a function is not zero.

  integer function zs_exclusion_radius(f, point, radius, ctx, errmsg) result(status)
    type(zs_function), intent(in) :: f
    real(dp), intent(in) :: point(:)
    real(dp), intent(out) :: radius
    type(zs_context), intent(in), optional :: ctx
    character(*), intent(inout), optional :: errmsg
    real(dp) :: found(1)
    found = 0
    status = box_fits(f, point, errmsg=errmsg)
    if (status == ZS_OK) status = checked(c_zs_exclusion_radius(handle_of(ctx), f%handle, point, found), ctx, errmsg)
    radius = found(1)
  end function

  ! Box k runs from lower(:, k) to upper(:, k). In the plane, `svg` gets a picture of them.
  integer function zs_cover(f, size, lower, upper, lo, hi, svg, title, ctx, errmsg) result(status)
    type(zs_function), intent(in) :: f
    real(dp), intent(in) :: size
    real(dp), allocatable, intent(out) :: lower(:, :), upper(:, :)
    real(dp), intent(in), optional :: lo(:), hi(:)
    type(zs_context), intent(in), optional :: ctx
    character(*), intent(inout), optional :: errmsg
    character(:), allocatable, intent(out), optional :: svg
    character(*), intent(in), optional :: title
    type(c_ptr) :: boxes
    integer :: drawn
    boxes = c_null_ptr
    status = box_fits(f, lo, hi, errmsg)
    if (status == ZS_OK) status = checked(c_zs_cover(handle_of(ctx), f%handle, lo, hi, size, boxes), ctx, errmsg)
    allocate (lower, source=doubles_at(c_zs_boxes_lower(boxes), int(c_zs_boxes_dimension(boxes)), int(c_zs_boxes_count(boxes))))
    allocate (upper, source=doubles_at(c_zs_boxes_upper(boxes), int(c_zs_boxes_dimension(boxes)), int(c_zs_boxes_count(boxes))))
    if (present(svg)) then
      svg = ''
      drawn = status
      if (status >= 0) drawn = document(c_zs_boxes_svg, boxes, svg, title, ctx, errmsg)
      if (drawn < 0) status = drawn
    end if
    call c_zs_boxes_free(boxes)
  end function
