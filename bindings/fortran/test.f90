! Built with -ffpe-trap=invalid,zero,overflow. It prints nothing unless a check fails; a flag left raised would make STOP
! print a note.
module checks
  use zeroset
  implicit none
  integer :: calls = 0
  character(300) :: message

contains

  subroutine check(holds, what)
    logical, intent(in) :: holds
    character(*), intent(in) :: what
    if (.not. holds) error stop 'failed: '//what
  end subroutine

  subroutine ok(status)
    integer, intent(in) :: status
    call check(status == ZS_OK, zs_status_name(status))
  end subroutine

  subroutine fails(status, wanted, cause)
    integer, intent(in) :: status, wanted
    character(*), intent(in) :: cause
    call check(status == wanted .and. index(message, cause) > 0, cause)
  end subroutine

  logical function same(a, b)
    double precision, intent(in) :: a(:), b(:)
    same = size(a) == size(b)
    if (same) same = all(a <= b .and. a >= b)
  end function

  ! Frees the function too.
  subroutine check_value(f, point, wanted)
    type(zs_function), intent(inout) :: f
    double precision, intent(in) :: point(:), wanted(:)
    double precision, allocatable :: values(:)
    call ok(zs_function_eval(f, point, values))
    call check(same(values, wanted), 'a value')
    call zs_free(f)
  end subroutine

  logical function second_call_stops(fraction)
    double precision, intent(in) :: fraction
    calls = calls + 1
    second_call_stops = calls < 2 .and. fraction <= 1
  end function

  subroutine direct_roots()
    double precision :: x(80), table(2, 4), high(41)
    double precision, allocatable :: all_x(:, :)
    integer, allocatable :: counts(:), statuses(:), all_m(:, :)
    integer :: m(40), count
    table = reshape([2d0, 0d0, -11d0, 0d0, 12d0, 0d0, 9d0, 0d0], [2, 4])
    call ok(zs_power_roots(table(1, :), x(::2), count, multiplicities=m))
    call check(same(x(1:2*count:2), [-2d0, 1d0/3]) .and. all(m(:2) == [1, 2]), 'sections go in and out')
    call ok(zs_power_roots([1d300, -3d300, 1d300], x, count, lo=0d0, hi=1d0))
    call check(same(x(:count), [0.38196601125010515d0]), 'an overflow inside is no trap')
    high = 0
    high([1, 41]) = [-1d0, 1d0]
    call ok(zs_power_roots(high, x, count, lo=0d0, multiplicities=m))
    call check(same(x(:count), [1d0]) .and. m(1) == 1, 'degree 40')
    call check(zs_bezier_roots([0d0, 0d0], x, count) == ZS_NOT_ISOLATED, 'all zeros')
    call fails(zs_bezier_roots(high, x(:3), count, errmsg=message), ZS_ERR_ARGUMENT, 'room')
    call fails(zs_power_roots([1d0], x, count, 1d0, 0d0, errmsg=message), ZS_ERR_ARGUMENT, 'reversed')

    table = reshape([-1d0, 2d0, 0d0, 0d0, -1d0, 4d0, 1d0, 1d0], [2, 4])
    call check(zs_power_roots_batch(table, all_x, counts, 0d0, 1d0, all_m, statuses) == ZS_NOT_ISOLATED, 'a batch')
    call check(all(counts == [1, 0, 1, 0]) .and. statuses(2) == ZS_NOT_ISOLATED .and. all_m(1, 3) == 1, 'its counts')
    call ok(zs_bezier_roots_batch(table(:, 1:3:2), all_x, counts))
    call check(same(all_x(1, :), [1d0/3, 0.2d0]), 'a batch of Beziers')
  end subroutine

  subroutine functions()
    double precision :: net(3, 2, 2)
    double precision, allocatable :: lo(:), hi(:), gradients(:, :)
    character(:), allocatable :: text
    type(zs_function) :: f
    integer :: k
    net = reshape([(dble(k), k=1, 12)], shape(net))
    call ok(zs_function_from_power([1d0, 2d0, 4d0], f))
    call check_value(f, [2d0], [21d0])
    call ok(zs_function_from_exact([1], ['1/4 ', '-0.5'], f))
    call check_value(f, [1d0], [-0.25d0])
    call ok(zs_function_from_terms(reshape([5, 0, 0, 1], [2, 2]), [2d0, -1d0], f, term_counts=[1, 1]))
    call check_value(f, [2d0, 3d0], [64d0, -3d0])
    call ok(zs_function_from_bezier(net(1:2, :, :), f))
    call check_value(f, [1d0, 0d0], [4d0, 5d0])
    call ok(zs_function_from_bezier([1d0, 2d0, 4d0], f, weights=[1d0, 3d0, 1d0]))
    call check_value(f, [0.5d0], [2.125d0])
    call ok(zs_function_from_bspline([1, 1], [0d0, 0d0, 2d0, 2d0, 0d0, 0d0, 1d0, 1d0], net(1:2, :, :), f, net(3, :, :)))
    call check_value(f, [1d0, 0d0], [3d0, 4d0])
    call ok(zs_function_from_homogeneous(net(2:3, :, 2), f))
    call check_value(f, [1d0], [11d0/12])
    call ok(zs_function_from_homogeneous(net(:, :, 1), f, [1], [0d0, 0d0, 4d0, 4d0]))
    call ok(zs_function_domain(f, lo, hi))
    call check(same([lo, hi], [0d0, 4d0]), 'the domain')
    call zs_free(f)

    call ok(zs_function_parse('u**2*t    ', f, variables='u, t  '))
    call check(all([zs_function_variables(f), zs_function_components(f)] == [2, 1]), 'the shape')
    call check(zs_function_variable_name(f, 2)//zs_function_variable_name(f, 0) == 't', 'names count from 1')
    call check(all(zs_function_degrees(f) == [2, 1]), 'the degrees')
    call ok(zs_function_gradient(f, [2d0, 3d0], gradients))
    call ok(zs_function_range(f, lo, hi, [0d0, 0d0], [2d0, 3d0]))
    call check(same([gradients(:, 1), lo, hi], [12d0, 4d0, 0d0, 12d0]), 'gradient and range')
    call fails(zs_function_eval(f, [1d0], lo, errmsg=message), ZS_ERR_ARGUMENT, 'each variable')
    call zs_free(f)
    call ok(zs_function_parse('(x + 1)**200', f))
    call ok(zs_function_to_text(f, text))
    call check(len(text) > 9000 .and. text(len(text) - 8:) == '200*x + 1', 'a long text')
    call zs_free(f)
    call fails(zs_function_parse('x +', f, errmsg=message), ZS_ERR_PARSE, 'line 1, column 4')
    call fails(zs_function_to_text(f, text, errmsg=message), ZS_ERR_ARGUMENT, 'f is NULL')
    call fails(zs_function_from_bspline([1], [0d0, 1d0], [1d0, 2d0], f, errmsg=message), ZS_ERR_ARGUMENT, 'knots')
    call fails(zs_function_from_bezier([1d0, 2d0], f, [1d0], errmsg=message), ZS_ERR_ARGUMENT, 'one weight')
    call fails(zs_function_from_exact([2], ['1', '2'], f, errmsg=message), ZS_ERR_ARGUMENT, 'does not fit')
  end subroutine

  subroutine systems()
    character(:), allocatable :: digits
    integer, allocatable :: signs(:)
    type(zs_context) :: ctx
    type(zs_function) :: f, rur
    type(zs_roots) :: zeros, t
    call ok(zs_function_parse('x**2 + y**2 - 3; 2*x*y - 3', f))
    call ok(zs_solve(f, zeros, [0d0, 0d0], [2d0, 2d0]))
    call check(same(zeros%points(:, 1), [sqrt(1.5d0), sqrt(1.5d0)]) .and. all(zeros%multiplicities == [2]), 'a tangency')
    call ok(zs_roots_decimal(zeros, 1, 5, digits, coordinate=2))
    call ok(zs_roots_rur(zeros, 1, rur, t))
    call ok(zs_roots_sign(t, 1, rur, signs))
    call check(digits == '1.2247' .and. t%count == 1 .and. size(signs) == 4 .and. signs(1) == 0, 'its exact form')
    call zs_free(t)
    call zs_free(rur)
    call zs_free(zeros)
    call zs_free(f)

    ctx = zs_context_new()
    call ok(zs_context_set(ctx, effort=1d-3))
    call ok(zs_function_parse('x*y; y*z; z*x', f))
    call check(zs_solve(f, zeros, ctx=ctx) == ZS_UNPROVEN, 'a status above ZS_OK')
    call check(all(zeros%kinds == [ZS_ROOT_UNDECIDED]), 'an undecided region')
    call zs_free(zeros)
    call fails(zs_solve(f, zeros, [0d0], errmsg=message), ZS_ERR_ARGUMENT, 'each variable')
    call zs_free(f)
    call zs_free(ctx)
  end subroutine

  subroutine results()
    character(:), allocatable :: a, b
    integer, allocatable :: signs(:)
    type(zs_function) :: f
    type(zs_roots) :: roots
    type(zs_partition) :: proof
    integer :: order, degree
    call ok(zs_function_parse('(x**2 - 2)*(2*x - 1)**2', f))
    call ok(zs_real_roots(f, roots, lo=[0d0]))
    call check(roots%count == 2 .and. all(roots%multiplicities == [2, 1]) .and. all(roots%kinds == ZS_ROOT_UNIQUE), 'roots')
    call check(same(roots%points(1, :), [0.5d0, sqrt(2d0)]) .and. roots%lower(1, 2) < roots%upper(1, 2), 'their points')
    call ok(zs_roots_refine(roots, 50))
    call ok(zs_roots_decimal(roots, 2, 5, a))
    call check(a == '1.4142', 'digits')
    call ok(zs_roots_exact_bounds(roots, 1, a, b))
    call ok(zs_roots_sign(roots, 2, f, signs))
    call ok(zs_roots_compare(roots, 1, roots, 2, order))
    call check(a == '1/2' .and. b == '1/2' .and. all(signs == [0]) .and. order == -1, 'bounds, sign and order')
    call fails(zs_roots_decimal(roots, 0, 5, a, errmsg=message), ZS_ERR_ARGUMENT, 'outside 1 to count')
    call zs_free(roots)
    call zs_free(f)

    call ok(zs_function_parse('y; x', f))
    call fails(zs_real_roots(f, roots, errmsg=message), ZS_ERR_ARGUMENT, '2 variables')
    call ok(zs_degree(f, degree, [-1d0, -1d0], [1d0, 1d0]))
    call ok(zs_degree_polygon(f, reshape([-1d0, -1d0, 2d0, -1d0, 0d0, 2d0], [2, 3]), order))
    call ok(zs_degree_partition(f, proof, [-1d0, -1d0], [1d0, 1d0]))
    call ok(zs_partition_exact_point(proof, 4, a, b))
    call check(all([degree, order, proof%degree] == -1) .and. sum(proof%components) == 6 .and. len(b) > 0, 'degrees')
    call check(all(proof%signs(1, :)*proof%points(2, :) > 0), 'the signs of the partition')
    call fails(zs_degree(f, degree, [0d0, 0d0], [1d0, 1d0], errmsg=message), ZS_ERR_ZERO_ON_BOUNDARY, '(0.0, 0.0)')
    call zs_free(proof)
    call zs_free(f)
  end subroutine

  logical function turn(point, values)
    double precision, intent(in) :: point(:)
    double precision, intent(out) :: values(:)
    values = [point(2) - 0.25d0, point(1)]
    turn = point(1) < 5
  end function

  logical function turn_bounds(lo, hi, lower, upper)
    double precision, intent(in) :: lo(:), hi(:)
    double precision, intent(out) :: lower(:), upper(:)
    lower = [lo(2) - 0.25d0 - 1d-15, lo(1)]
    upper = [hi(2) - 0.25d0 + 1d-15, hi(1)]
    turn_bounds = .true.
  end function

  subroutine procedures()
    double precision, parameter :: lo(2) = -1, hi(2) = 1
    type(zs_function) :: f, spline
    type(zs_roots) :: zeros
    double precision, allocatable :: point(:), lower(:), upper(:), errors(:)
    integer :: degree, count, degrees(2)
    call ok(zs_function_from_callback(2, 2, turn, f, lipschitz=[1d0, 1d0], curvature=[0d0, 0d0]))
    call ok(zs_solve(f, zeros, lo, hi))
    call ok(zs_roots_local_degree(zeros, 1, degree))
    call ok(zs_count_zeros(f, count, lo, hi))
    degrees = zs_function_degrees(f)
    call check(degree == -1 .and. count == 1 .and. all(degrees == -1), 'the zero of a procedure')
    call ok(zs_function_approximate(f, lo, hi, 3, [2, 2], spline, errors))
    call check(maxval(errors) < 1d-12, 'the spline of a linear map')
    call fails(zs_function_eval(f, [6d0, 0d0], point, errmsg=message), ZS_ERR_CALLBACK, 'failed')
    call zs_free(spline)
    call zs_free(zeros)
    call zs_free(f)
    call ok(zs_function_from_callback(2, 2, turn, f, enclose=turn_bounds))
    call ok(zs_bisect(f, point, lower, upper, lo, hi, tolerance=1d-6))
    call check(all(lower <= [0d0, 0.25d0] .and. [0d0, 0.25d0] <= upper) .and. abs(point(1)) < 1d-6, 'bisection')
    call zs_free(f)
    call ok(zs_function_from_callback(2, 2, turn, f))
    count = zs_degree(f, degree, lo, hi)
    call check(count == ZS_UNPROVEN .and. degree == -1, 'a guess')
    call zs_free(f)
    call fails(zs_function_from_callback(2, 2, turn, f, errors=[1d0], errmsg=message), ZS_ERR_ARGUMENT, 'each component')
  end subroutine

  subroutine loops_and_exclusion()
    type(zs_function) :: lens(2), circle
    double precision, allocatable :: lower(:, :), upper(:, :)
    double precision :: radius
    integer :: winding
    call ok(zs_function_from_bezier(reshape([0d0, 0d0, 1d0, -2d0, 2d0, 0d0], [2, 3]), lens(1)))
    call ok(zs_function_from_bezier(reshape([2d0, 0d0, 1d0, 2d0, 0d0, 0d0], [2, 3]), lens(2)))
    call ok(zs_winding_number(lens, [1d0, 0.5d0], winding))
    call check(winding == 1, 'the winding number')
    call fails(zs_winding_number(lens(:1), [1d0, 0.5d0], winding, gap=1d0, errmsg=message), ZS_ERR_ARGUMENT, 'not closed')
    call ok(zs_function_parse('x**2 + y**2 - 2', circle))
    call ok(zs_exclusion_radius(circle, [0d0, 0d0], radius))
    call ok(zs_cover(circle, 1d0, lower, upper, [0d0, 0d0], [2d0, 2d0]))
    call check(abs(radius - 0.995d0) < 0.005d0 .and. all(shape(lower) == [2, 4]) .and. all(upper > lower), 'exclusion')
    call zs_free(lens(1))
    call zs_free(lens(2))
    call zs_free(circle)
  end subroutine

  ! z**2 + i/2, which fails far out.
  logical function square(z, value)
    complex(kind(1d0)), intent(in) :: z
    complex(kind(1d0)), intent(out) :: value
    value = z**2 + (0d0, 0.5d0)
    square = abs(z) < 5
  end function

  ! Frees the result too.
  subroutine check_points(roots, wanted, distance)
    type(zs_roots), intent(inout) :: roots
    complex(kind(1d0)), intent(in) :: wanted(:)
    double precision, intent(in) :: distance
    call check(roots%count == size(wanted), 'the number of complex roots')
    call check(all(abs(zs_complex_points(roots) - wanted) <= distance), 'complex roots')
    call zs_free(roots)
  end subroutine

  subroutine complex_numbers()
    complex(kind(1d0)), parameter :: i = (0d0, 1d0), corner = (1d0, 1d0)
    type(zs_function) :: f
    type(zs_roots) :: roots
    call ok(zs_function_from_power([2*i, -2 - i, (1d0, 0d0)], f))
    call ok(zs_complex_roots(f, roots))
    call check_points(roots, [i, (2d0, 0d0)], 0d0)
    call ok(zs_complex_roots(f, roots, hi=corner))
    call check_points(roots, [i], 0d0)
    call zs_free(f)
    call ok(zs_function_parse('log(z) - i', f))
    call ok(zs_complex_roots(f, roots, corner/4, corner))
    call check_points(roots, [exp(i)], 1d-15)
    call fails(zs_complex_roots(f, roots, -corner, corner, errmsg=message), ZS_ERR_ARGUMENT, 'branch cut')
    call check(size(zs_complex_points(roots)) == 0, 'no points after a failure')
    call zs_free(f)
    call ok(zs_function_from_complex_callback(square, f, lipschitz=3d0, curvature=2d0, error=1d-14))
    call ok(zs_complex_roots(f, roots, -corner, corner))
    call check_points(roots, [(-0.5d0, 0.5d0), (0.5d0, -0.5d0)], 1d-9)
    call zs_free(f)
    call ok(zs_function_from_complex_callback(square, f))
    call check(zs_complex_roots(f, roots, -corner, corner) == ZS_UNPROVEN, 'a guess at complex roots')
    call zs_free(roots)
    call fails(zs_complex_roots(f, roots, corner, 9*corner, errmsg=message), ZS_ERR_CALLBACK, 'failed')
    call zs_free(f)
  end subroutine

  subroutine curves()
    double precision, parameter :: origin(2) = 0
    double precision, allocatable :: lower(:, :), upper(:, :)
    character(:), allocatable :: text
    type(zs_function) :: f, g
    type(zs_mesh) :: mesh
    integer :: node, total, positive, negative, k
    call ok(zs_function_parse('x**2*(x + 1) - y**2', f))
    call ok(zs_curve(f, mesh, [-2d0, -3d0], [1d0, 3d0]))
    call check(mesh%component_count == 1 .and. all(mesh%vertex_components == 1) .and. mesh%euler_characteristic == 0, 'a loop')
    call check(same(mesh%box(:, 2), [1d0, 3d0]) .and. all(shape(mesh%triangles) == [3, 0]), 'its box')
    call check(all(shape(mesh%points) == [3, 0]), 'only two surfaces have points')
    call check(all(shape(mesh%normals) == [3, 0]), 'only a surface has normals')
    node = findloc(mesh%vertex_flags, ZS_VERTEX_SINGULAR, 1)
    call check(same(mesh%vertices(:, node), origin) .and. mesh%half_branches(node) == 4, 'its node')
    call check(all([(count(mesh%edges == k), k=1, size(mesh%vertex_flags))] == mesh%half_branches), 'edges count from 1')
    total = 0
    do k = 1, size(mesh%polylines)
      associate (along => mesh%polylines(k)%vertices)
        call check(mesh%vertex_flags(along(1)) /= 0 .and. mesh%vertex_flags(along(size(along))) /= 0, 'the ends of a polyline')
        total = total + size(along) - 1
      end associate
    end do
    call check(size(mesh%polylines) == 6 .and. total == size(mesh%edges, 2), 'the polylines')
    call ok(zs_mesh_svg(mesh, text, 'a < b  '))
    call check(index(text, '<title>a &lt; b<') > 0 .and. index(text, '</svg>') > 1024, 'SVG')
    call ok(zs_mesh_obj(mesh, text))
    call check(index(text, new_line('')//'l ') > 0, 'OBJ')
    call zs_free(mesh)
    call fails(zs_mesh_svg(mesh, text, errmsg=message), ZS_ERR_ARGUMENT, 'm is NULL')
    call fails(zs_curve(f, mesh, [0d0], errmsg=message), ZS_ERR_ARGUMENT, 'each variable')
    call check(size(mesh%vertices) + size(mesh%edges) + size(mesh%polylines) == 0, 'no mesh after a failure')
    call ok(zs_curve(f, mesh, [-3d0, 0d0], [-2d0, 1d0]))
    call check(all(shape(mesh%vertices) == [2, 0]) .and. size(mesh%polylines) == 0, 'an empty curve')
    call zs_free(mesh)

    call ok(zs_function_parse('x + y + 2*x**2', g))
    call ok(zs_half_branches(f, total, origin, origin, g, positive, negative))
    call ok(zs_half_branches(f, k, [-1d0, 0d0], [-1d0, 0d0]))
    call check(all([total, positive, negative, k] == [4, 3, 1, 2]), 'half-branches')
    call zs_free(g)
    call fails(zs_half_branches(f, total, g=g, errmsg=message), ZS_ERR_ARGUMENT, 'g is NULL')

    call ok(zs_cover(f, 1d0, lower, upper, origin, [2d0, 2d0], svg=text, title='cells'))
    call check(index(text, '<title>cells<') > 0 .and. size(lower, 2) > 0, 'the picture of a cover')
    call fails(zs_cover(f, 0d0, lower, upper, origin, origin + 1, errmsg=message, svg=text), &
               ZS_ERR_ARGUMENT, 'positive')
    call zs_free(f)
    call ok(zs_function_parse('x', f))
    call fails(zs_cover(f, 1d0, lower, upper, [0d0], [1d0], errmsg=message, svg=text), ZS_ERR_ARGUMENT, 'two variables')
    call zs_free(f)
  end subroutine

  subroutine implicit_surfaces()
    double precision, parameter :: corner(3) = 2
    character(:), allocatable :: text
    type(zs_context) :: ctx
    type(zs_function) :: f
    type(zs_mesh) :: mesh
    ctx = zs_context_new()
    call ok(zs_context_set(ctx, mesh_tolerance=0.3d0))
    call ok(zs_function_parse('x**2 + y**2 + z**2 - 1', f))
    call ok(zs_surface(f, mesh, -corner, corner, ctx))
    call check(mesh%component_count == 1 .and. mesh%euler_characteristic == 2 .and. size(mesh%edges) == 0, 'a sphere')
    call check(all(shape(mesh%triangles) == [3, 2*size(mesh%vertex_flags) - 4]), 'its triangles')
    call check(minval(mesh%triangles) == 1 .and. maxval(mesh%triangles) == size(mesh%vertex_flags), 'corners count from 1')
    call check(all(abs(mesh%normals - mesh%vertices) < 1d-10), 'its normals')
    call ok(zs_mesh_ply(mesh, text, 'ball  '))
    call check(index(text, 'comment ball'//new_line('')) > 0, 'PLY')
    call fails(zs_mesh_svg(mesh, text, errmsg=message), ZS_ERR_ARGUMENT, 'surface')
    call zs_free(mesh)
    call fails(zs_surface(f, mesh, [0d0], errmsg=message), ZS_ERR_ARGUMENT, 'each variable')
    call fails(zs_surface(f, mesh, errmsg=message), ZS_ERR_ARGUMENT, 'finite box')
    call check(size(mesh%triangles) + size(mesh%normals) == 0, 'no mesh after a failure')
    call zs_free(f)
    call zs_free(ctx)
  end subroutine

  subroutine intersections()
    type(zs_function) :: a, b
    type(zs_roots) :: roots
    call ok(zs_function_from_bezier(reshape([0d0, 1d0, 0.25d0, 1d0], [2, 2]), a))
    call ok(zs_function_from_bezier(reshape([0d0, 0d0, 1d0, 2d0, 2d0, 0d0], [2, 3]), b))
    call ok(zs_intersect(a, b, roots, [0d0, 0d0], [huge(1d0), 1d0]))
    call check(same([roots%points], [4d0, 0.5d0]) .and. all(roots%multiplicities == 2), 'a ray touches an arch')
    call zs_free(roots)
    call check(zs_intersect(b, b, roots) == ZS_NOT_ISOLATED, 'an overlap')
    call zs_free(roots)
    call fails(zs_intersect(a, b, roots, [0d0], errmsg=message), ZS_ERR_ARGUMENT, 'each parameter')
    call check(roots%count == 0 .and. size(roots%points) == 0, 'no entries after a failure')
    call zs_free(b)
    call fails(zs_intersect(a, b, roots, [0d0, 0d0], errmsg=message), ZS_ERR_ARGUMENT, 'b is NULL')

    call ok(zs_function_parse('x**2 + y**2 = 2', b))
    call ok(zs_intersect(a, b, roots, [-9d0], [9d0]))
    call check(same(roots%points(1, :), [-4d0, 4d0]) .and. size(roots%points, 1) == 1, 'an implicit circle')
    call zs_free(roots)
    call fails(zs_intersect(a, b, roots, hi=[1d0, 1d0, 1d0], errmsg=message), ZS_ERR_ARGUMENT, 'each parameter')
    call zs_free(a)
    call zs_free(b)

    call ok(zs_function_parse('t**2; t**3 - t', a))
    call ok(zs_self_intersect(a, roots, [-2d0], [2d0]))
    call check(same([roots%points], [-1d0, 1d0]), 'a loop')
    call zs_free(roots)
    call fails(zs_self_intersect(a, roots, [0d0, 0d0], errmsg=message), ZS_ERR_ARGUMENT, 'each variable')
    call zs_free(a)
  end subroutine

  subroutine surfaces()
    type(zs_function) :: bowl, level
    type(zs_mesh) :: mesh
    call ok(zs_function_parse('u; v; u**2 + v**2', bowl))
    call ok(zs_function_parse('u; v; 1', level))
    call ok(zs_intersect_surfaces(bowl, level, mesh, [-2d0, -2d0, -3d0, -3d0], [2d0, 2d0, 3d0, 3d0]))
    call check(mesh%component_count == 1 .and. mesh%euler_characteristic == 0, 'a ring')
    call check(all(shape(mesh%points) == [3, size(mesh%vertex_flags)]) .and. all(shape(mesh%regions) == [4, 2, 0]), 'its arrays')
    call check(all(abs(norm2(mesh%points(:2, :), 1) - 1) + abs(mesh%points(3, :) - 1) < 1d-10), 'its points')
    call check(all(abs(mesh%points(:2, :) - mesh%vertices(3:, :)) < 1d-10), 'its parameters')
    call zs_free(mesh)
    call check(zs_intersect_surfaces(level, level, mesh, [0d0, 2d0, 0d0, 2d0], [1d0, 3d0, 1d0, 3d0]) == ZS_NOT_ISOLATED, &
               'surfaces overlap')
    call check(size(mesh%regions, 3) > 0 .and. all(mesh%regions(:, 1, :) < mesh%regions(:, 2, :)), 'their regions')
    call check(all(mesh%regions(1, :, :) <= 1) .and. all(mesh%regions(4, :, :) >= 2), 'within the box')
    call zs_free(mesh)
    call fails(zs_intersect_surfaces(bowl, level, mesh, [0d0, 0d0], errmsg=message), ZS_ERR_ARGUMENT, 'each parameter')
    call check(size(mesh%points) + size(mesh%regions) == 0, 'no points after a failure')
    call zs_free(level)
    call fails(zs_intersect_surfaces(bowl, level, mesh, errmsg=message), ZS_ERR_ARGUMENT, 'b is NULL')
    call zs_free(bowl)
  end subroutine

  subroutine distances()
    type(zs_function) :: arch, roof
    type(zs_roots) :: roots
    double precision :: distance(2)
    call ok(zs_function_from_bezier(reshape([0d0, 0d0, 1d0, 2d0, 2d0, 0d0], [2, 3]), arch))
    call ok(zs_function_from_bezier(reshape([0d0, 3d0, 4d0, 3d0], [2, 2]), roof))
    call ok(zs_closest_points(arch, roof, distance, roots))
    call check(distance(1) <= 2 .and. 2 <= distance(2) .and. same([roots%points], [0.5d0, 0.25d0]), 'the top of an arch')
    call zs_free(roots)
    call ok(zs_closest_to_point(arch, [1d0, -9d0], distance, roots))
    call check(same([roots%points], [0d0, 1d0]), 'both ends')
    call zs_free(roots)
    call ok(zs_contacts(arch, roof, 2.25d0, roots, [0d0, 0d0], [1d0, 1d0]))
    call check(roots%count == 1 .and. abs(roots%lower(1, 1) - 0.25d0) < 1d-12, 'one stretch')
    call zs_free(roots)
    call fails(zs_closest_points(arch, roof, distance, roots, [0d0], errmsg=message), ZS_ERR_ARGUMENT, 'each parameter')
    call fails(zs_closest_to_point(arch, [1d0], distance, roots, errmsg=message), ZS_ERR_ARGUMENT, 'each component')
    call fails(zs_contacts(arch, roof, 0d0, roots, errmsg=message), ZS_ERR_ARGUMENT, 'positive')
    call zs_free(arch)
    call zs_free(roof)
  end subroutine

  subroutine contexts()
    character(*), parameter :: slow = '(x + y + 1)**300 * (x - y + 2)**300'
    type(zs_context) :: ctx
    type(zs_function) :: f
    ctx = zs_context_new()
    call ok(zs_context_set(ctx, threads=2, memory_limit_mib=256, mesh_tolerance=0d0, vector_path=ZS_PATH_PORTABLE))
    call check(zs_context_vector_path(ctx) == ZS_PATH_PORTABLE, 'the vector path')
    call ok(zs_context_set_progress(ctx, second_call_stops))
    call fails(zs_function_parse(slow, f, ctx=ctx, errmsg=message), ZS_ERR_CANCELLED, 'cancelled')
    call check(calls == 2, 'the callback')
    call ok(zs_context_set_progress(ctx))
    call ok(zs_context_set(ctx, time_limit=1d-3))
    call fails(zs_function_parse(slow, f, ctx=ctx, errmsg=message), ZS_ERR_LIMIT, 'time limit')
    call fails(zs_context_set(ctx, threads=-1, errmsg=message), ZS_ERR_ARGUMENT, 'negative')
    call ok(zs_context_cancel(ctx))
    call fails(zs_function_parse('x', f, ctx=ctx, errmsg=message), ZS_ERR_CANCELLED, 'cancelled')
    call ok(zs_context_resume(ctx))
    call zs_free(ctx)
    call check(all([index(zs_version(), '.') > 0, zs_abi_version() == 1]), 'the versions')
  end subroutine

end module

program test
  use checks
  implicit none
  call direct_roots()
  call functions()
  call results()
  call systems()
  call procedures()
  call loops_and_exclusion()
  call complex_numbers()
  call curves()
  call implicit_surfaces()
  call intersections()
  call surfaces()
  call distances()
  call contexts()
  stop
end program
