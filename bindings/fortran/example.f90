program example
  use zeroset
  implicit none
  double precision :: t(2)
  integer :: count, degree
  character(200) :: message

  if (zs_bezier_roots([1d0, -2d0, 4d0], t, count) == ZS_OK) print *, 'the curve touches at', t(:count)

  block
    type(zs_function) :: f
    type(zs_roots) :: roots
    character(:), allocatable :: digits
    if (zs_function_parse('(x**2 - 2d0)**2', f, errmsg=message) < 0) error stop message
    if (zs_real_roots(f, roots, lo=[0d0], errmsg=message) < 0) error stop message
    if (zs_roots_decimal(roots, 1, 30, digits) == ZS_OK) print *, digits, ', multiplicity', roots%multiplicities(1)
    call zs_free(roots)
    call zs_free(f)

    if (zs_function_parse('x**2 - y**2; 2*x*y', f, errmsg=message) < 0) error stop message
    if (zs_degree(f, degree, [-1d0, -1d0], [1d0, 1d0]) == ZS_OK) print '(a, i0)', ' degree ', degree
    call zs_free(f)
  end block
end program
