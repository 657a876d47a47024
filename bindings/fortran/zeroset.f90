! zeroset for Fortran 2018: default integers, assumed-shape arrays, ordinary strings and indices from 1, over the calls of
! zeroset.h, whose comments say what each proves. MIT OR Apache-2.0.
!
! A call that can fail is a function that returns its status. It takes an optional context `ctx`, and an optional `errmsg`
! that a negative status fills, as in ALLOCATE. Release a handle with `call zs_free(handle)`, once.
module zeroset
  use, intrinsic :: iso_c_binding
  use zeroset_c
  implicit none
  private

  public :: ZS_OK, ZS_UNPROVEN, ZS_NOT_ISOLATED, ZS_ERR_ARGUMENT, ZS_ERR_PARSE, ZS_ERR_ZERO_ON_BOUNDARY, ZS_ERR_UNDECIDED
  public :: ZS_ERR_LIMIT, ZS_ERR_CANCELLED, ZS_ERR_CALLBACK, ZS_ERR_INTERNAL
  public :: ZS_ROOT_UNIQUE, ZS_ROOT_EXISTS, ZS_ROOT_CONTINUUM, ZS_ROOT_UNDECIDED, ZS_PATH_PORTABLE, ZS_PATH_AVX2, ZS_PATH_AVX512
  public :: zs_version, zs_abi_version, zs_status_name, zs_free, zs_progress, zs_evaluate, zs_enclose
  public :: zs_context_new, zs_context_set, zs_context_set_progress, zs_context_cancel, zs_context_resume, zs_context_vector_path
  public :: zs_power_roots, zs_bezier_roots, zs_power_roots_batch, zs_bezier_roots_batch
  public :: zs_function_parse, zs_function_from_power, zs_function_from_exact, zs_function_from_terms
  public :: zs_function_from_bezier, zs_function_from_bspline, zs_function_from_homogeneous
  public :: zs_function_from_callback, zs_function_approximate
  public :: zs_function_variables, zs_function_components, zs_function_variable_name, zs_function_degrees, zs_function_domain
  public :: zs_function_eval, zs_function_gradient, zs_function_range, zs_function_to_text
  public :: zs_real_roots, zs_solve, zs_intersect, zs_self_intersect, zs_intersect_surfaces
  public :: zs_closest_points, zs_closest_to_point, zs_contacts
  public :: zs_complex_roots, zs_complex_points, zs_function_from_complex_callback, zs_evaluate_complex
  public :: zs_roots_refine, zs_roots_decimal, zs_roots_exact_bounds, zs_roots_sign, zs_roots_compare, zs_roots_rur
  public :: zs_degree, zs_degree_polygon, zs_degree_partition, zs_degree_polygon_partition, zs_partition_exact_point
  public :: zs_winding_number, zs_count_zeros, zs_roots_local_degree, zs_bisect, zs_exclusion_radius, zs_cover
  public :: zs_curve, zs_surface, zs_half_branches, zs_mesh_svg, zs_mesh_obj, zs_mesh_ply
  public :: ZS_VERTEX_SINGULAR, ZS_VERTEX_BOUNDARY, ZS_VERTEX_CRITICAL, ZS_VERTEX_UNPROVEN

  integer, parameter :: dp = c_double, sz = c_size_t

  abstract interface
    ! Hears the fraction done, and returns .false. to cancel the call.
    logical function zs_progress(fraction)
      import :: c_double
      real(c_double), intent(in) :: fraction
    end function

    ! Writes the components at a point, and returns .false. if it fails.
    logical function zs_evaluate(point, values)
      import :: c_double
      real(c_double), intent(in) :: point(:)
      real(c_double), intent(out) :: values(:)
    end function

    ! Writes the value of an analytic function at z, and returns .false. if it fails.
    logical function zs_evaluate_complex(z, value)
      import :: c_double
      complex(c_double), intent(in) :: z
      complex(c_double), intent(out) :: value
    end function

    ! Writes bounds on the components in a box, and returns .false. if it fails.
    logical function zs_enclose(lo, hi, lower, upper)
      import :: c_double
      real(c_double), intent(in) :: lo(:), hi(:)
      real(c_double), intent(out) :: lower(:), upper(:)
    end function
  end interface

  type :: callbacks
    integer :: variables, components
    procedure(zs_evaluate), pointer, nopass :: evaluate => null()
    procedure(zs_evaluate_complex), pointer, nopass :: evaluate_complex => null()
    procedure(zs_enclose), pointer, nopass :: enclose => null()
  end type

  type :: listener
    procedure(zs_progress), pointer, nopass :: progress => null()
  end type

  type, public :: zs_context
    type(c_ptr) :: handle = c_null_ptr
    type(listener), pointer, private :: listener => null()
  end type

  type, public :: zs_function
    type(c_ptr) :: handle = c_null_ptr
    type(callbacks), pointer, private :: callbacks => null()
  end type

  ! Entry k has the coordinates points(:, k).
  type, public :: zs_roots
    type(c_ptr) :: handle = c_null_ptr
    integer :: count = 0
    real(dp), allocatable :: points(:, :), lower(:, :), upper(:, :)
    integer, allocatable :: multiplicities(:), kinds(:)
  end type

  ! Component components(k), which is 1 or 2, keeps its sign from points(:, k) to the next point.
  type, public :: zs_partition
    type(c_ptr) :: handle = c_null_ptr
    integer :: count = 0, degree = 0
    real(dp), allocatable :: points(:, :)
    integer, allocatable :: components(:), signs(:, :)
  end type

  ! Indices of vertices, in their order along a curve.
  type, public :: zs_polyline
    integer, allocatable :: vertices(:)
  end type

  ! Vertex k lies at vertices(:, k), and vertex_flags(k) is a sum of ZS_VERTEX_ constants. The columns of edges and triangles
  ! hold indices of vertices. The box runs from box(:, 1) to box(:, 2), and zeros may be missing from regions(:, 1, j)
  ! to regions(:, 2, j). For two surfaces, vertex k lies in space at points(:, k); any other mesh has no points.
  ! For a surface, normals(:, k) is the unit normal there, or zero; any other mesh has no normals.
  type, public :: zs_mesh
    type(c_ptr) :: handle = c_null_ptr
    integer :: component_count = 0, euler_characteristic = 0
    real(dp), allocatable :: box(:, :), vertices(:, :), points(:, :), normals(:, :), regions(:, :, :)
    integer, allocatable :: vertex_flags(:), vertex_components(:), half_branches(:), edges(:, :), triangles(:, :)
    type(zs_polyline), allocatable :: polylines(:)
  end type

  interface zs_function_from_power
    module procedure zs_function_from_power, from_complex_power
  end interface

  interface zs_free
    module procedure free_context, free_function, free_roots, free_partition, free_mesh
  end interface

  ! The shape of an array of control points, as the C calls take it.
  type :: layout
    integer(sz) :: variables, components
    integer(sz), allocatable :: counts(:)
    real(dp), pointer, contiguous :: values(:)
  end type

  ! A buffer for a call that writes text.
  type :: text_buffer
    character(:, c_char), allocatable :: text
    integer(sz) :: needed(1) = 0
  end type

contains

  include 'zeroset/boundary.inc'
  include 'zeroset/context.inc'
  include 'zeroset/direct.inc'
  include 'zeroset/function.inc'
  include 'zeroset/callback.inc'
  include 'zeroset/roots.inc'
  include 'zeroset/complex.inc'
  include 'zeroset/degree.inc'
  include 'zeroset/counting.inc'
  include 'zeroset/exclusion.inc'
  include 'zeroset/distance.inc'
  include 'zeroset/mesh.inc'

end module
