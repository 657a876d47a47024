  ! Complex roots, and the functions that have them.

  pure function parts(z)
    complex(dp), intent(in) :: z
    real(dp) :: parts(2)
    parts = [real(z), aimag(z)]
  end function

  integer function from_complex_power(coefficients, f, ctx, errmsg) result(status)
    complex(dp), intent(in) :: coefficients(:)
    type(zs_function), intent(out) :: f
    type(zs_context), intent(in), optional :: ctx
    character(*), intent(inout), optional :: errmsg
    real(dp), allocatable :: pairs(:, :)
    allocate (pairs(2, size(coefficients)))
    pairs(1, :) = real(coefficients)
    pairs(2, :) = aimag(coefficients)
    status = zs_function_from_power(pairs, f, ctx, errmsg)
  end function

  recursive integer(c_int32_t) function call_evaluate_complex(point, values, user) bind(c, name='')
    real(dp), intent(in) :: point(2)
    real(dp), intent(out) :: values(2)
    type(c_ptr), value :: user
    type(callbacks), pointer :: own
    complex(dp) :: w
    call c_f_pointer(user, own)
    call_evaluate_complex = merge(0_c_int32_t, 1_c_int32_t, own%evaluate_complex(cmplx(point(1), point(2), dp), w))
    if (call_evaluate_complex == 0) values = parts(w)
  end function

  ! An enclosure takes and gives pairs of a real and an imaginary part.
  integer function zs_function_from_complex_callback(evaluate, f, enclose, lipschitz, curvature, error, ctx, errmsg) result(status)
    procedure(zs_evaluate_complex) :: evaluate
    type(zs_function), intent(out) :: f
    procedure(zs_enclose), optional :: enclose
    real(dp), intent(in), optional :: lipschitz, curvature, error
    type(zs_context), intent(in), optional :: ctx
    character(*), intent(inout), optional :: errmsg
    type(c_funptr) :: enclosure
    real(dp) :: noise
    allocate (f%callbacks)
    f%callbacks%variables = 2
    f%callbacks%components = 2
    f%callbacks%evaluate_complex => evaluate
    enclosure = c_null_funptr
    if (present(enclose)) then
      f%callbacks%enclose => enclose
      enclosure = c_funloc(call_enclose)
    end if
    noise = 0
    if (present(error)) noise = error
    status = checked(c_zs_function_from_complex_callback(handle_of(ctx), c_funloc(call_evaluate_complex), enclosure, &
                                                         c_loc(f%callbacks), bound(lipschitz, 1), bound(curvature, 1), &
                                                         noise, f%handle), ctx, errmsg)
    if (status < 0) deallocate (f%callbacks)
  end function

  integer function zs_complex_roots(f, roots, lo, hi, ctx, errmsg) result(status)
    type(zs_function), intent(in) :: f
    type(zs_roots), intent(out) :: roots
    complex(dp), intent(in), optional :: lo, hi
    type(zs_context), intent(in), optional :: ctx
    character(*), intent(inout), optional :: errmsg
    real(dp) :: lower(2), upper(2)
    lower = bound(side=-1)
    upper = bound(side=1)
    if (present(lo)) lower = parts(lo)
    if (present(hi)) upper = parts(hi)
    status = checked(c_zs_complex_roots(handle_of(ctx), f%handle, lower, upper, roots%handle), ctx, errmsg)
    call copy_entries(roots)
  end function

  ! The points of a result in the plane; none, of any other.
  pure function zs_complex_points(roots) result(points)
    type(zs_roots), intent(in) :: roots
    complex(dp), allocatable :: points(:)
    allocate (points(0))
    if (roots%count == 0) return
    if (size(roots%points, 1) == 2) points = cmplx(roots%points(1, :), roots%points(2, :), dp)
  end function
