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

  ! All -1 for an expression or a callback.
  function zs_function_degrees(f) result(degrees)
    type(zs_function), intent(in) :: f
    integer, allocatable :: degrees(:)
    integer(sz), allocatable :: found(:)
    allocate (found(zs_function_variables(f)))
    if (c_zs_function_degrees(f%handle, found) /= ZS_OK) found = -1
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
    if (associated(f%callbacks)) deallocate (f%callbacks)
    f%handle = c_null_ptr
  end subroutine
