  ! Functions that are procedures, and splines that approximate a function.

  recursive integer(c_int32_t) function call_evaluate(point, values, user) bind(c, name='')
    real(dp), intent(in) :: point(*)
    real(dp), intent(out) :: values(*)
    type(c_ptr), value :: user
    type(callbacks), pointer :: own
    call c_f_pointer(user, own)
    call_evaluate = merge(0_c_int32_t, 1_c_int32_t, own%evaluate(point(:own%variables), values(:own%components)))
  end function

  recursive integer(c_int32_t) function call_enclose(lo, hi, lower, upper, user) bind(c, name='')
    real(dp), intent(in) :: lo(*), hi(*)
    real(dp), intent(out) :: lower(*), upper(*)
    type(c_ptr), value :: user
    type(callbacks), pointer :: own
    call c_f_pointer(user, own)
    associate (n => own%variables, m => own%components)
      call_enclose = merge(0_c_int32_t, 1_c_int32_t, own%enclose(lo(:n), hi(:n), lower(:m), upper(:m)))
    end associate
  end function

  ! Each bound has one entry for each component.
  integer function zs_function_from_callback(variables, components, evaluate, f, enclose, lipschitz, curvature, errors, &
                                             ctx, errmsg) result(status)
    integer, intent(in) :: variables, components
    procedure(zs_evaluate) :: evaluate
    type(zs_function), intent(out) :: f
    procedure(zs_enclose), optional :: enclose
    real(dp), intent(in), optional :: lipschitz(:), curvature(:), errors(:)
    type(zs_context), intent(in), optional :: ctx
    character(*), intent(inout), optional :: errmsg
    type(c_funptr) :: enclosure
    logical :: fits
    fits = .true.
    if (present(lipschitz)) fits = size(lipschitz) == components
    if (present(curvature)) fits = fits .and. size(curvature) == components
    if (present(errors)) fits = fits .and. size(errors) == components
    status = required(fits, 'a bound needs one entry for each component', errmsg)
    if (status < 0) return
    allocate (f%callbacks)
    f%callbacks%variables = variables
    f%callbacks%components = components
    f%callbacks%evaluate => evaluate
    enclosure = c_null_funptr
    if (present(enclose)) then
      f%callbacks%enclose => enclose
      enclosure = c_funloc(call_enclose)
    end if
    status = checked(c_zs_function_from_callback(handle_of(ctx), int(max(variables, 0), sz), int(max(components, 0), sz), &
                                                 c_funloc(call_evaluate), enclosure, c_loc(f%callbacks), &
                                                 lipschitz, curvature, errors, f%handle), ctx, errmsg)
    if (status < 0) deallocate (f%callbacks)
  end function

  integer function zs_function_approximate(f, lo, hi, degree, spans, spline, errors, ctx, errmsg) result(status)
    type(zs_function), intent(in) :: f
    real(dp), intent(in) :: lo(:), hi(:)
    integer, intent(in) :: degree, spans(:)
    type(zs_function), intent(out) :: spline
    real(dp), allocatable, intent(out) :: errors(:)
    type(zs_context), intent(in), optional :: ctx
    character(*), intent(inout), optional :: errmsg
    allocate (errors(zs_function_components(f)))
    status = box_fits(f, lo, hi, errmsg)
    if (status == ZS_OK) status = required(size(spans) == size(lo), 'each variable needs a number of spans', errmsg)
    if (status == ZS_OK) status = checked(c_zs_function_approximate(handle_of(ctx), f%handle, lo, hi, int(max(degree, 0), sz), &
                                                                    int(max(spans, 0), sz), errors, spline%handle), ctx, errmsg)
  end function
