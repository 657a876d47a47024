  ! Curves and surfaces, and their meshes.

  integer function zs_curve(f, mesh, lo, hi, ctx, errmsg) result(status)
    type(zs_function), intent(in) :: f
    type(zs_mesh), intent(out) :: mesh
    real(dp), intent(in), optional :: lo(:), hi(:)
    type(zs_context), intent(in), optional :: ctx
    character(*), intent(inout), optional :: errmsg
    status = box_fits(f, lo, hi, errmsg)
    if (status == ZS_OK) status = checked(c_zs_curve(handle_of(ctx), f%handle, lo, hi, mesh%handle), ctx, errmsg)
    call read_mesh(mesh)
  end function

  ! The box is finite. The mesh's edges and polylines are its singular and bare curves.
  integer function zs_surface(f, mesh, lo, hi, ctx, errmsg) result(status)
    type(zs_function), intent(in) :: f
    type(zs_mesh), intent(out) :: mesh
    real(dp), intent(in), optional :: lo(:), hi(:)
    type(zs_context), intent(in), optional :: ctx
    character(*), intent(inout), optional :: errmsg
    status = box_fits(f, lo, hi, errmsg)
    if (status == ZS_OK) status = checked(c_zs_surface(handle_of(ctx), f%handle, lo, hi, mesh%handle), ctx, errmsg)
    call read_mesh(mesh)
  end function

  ! The bounds and the vertices have the parameters of a, and then those of b.
  integer function zs_intersect_surfaces(a, b, mesh, lo, hi, ctx, errmsg) result(status)
    type(zs_function), intent(in) :: a, b
    type(zs_mesh), intent(out) :: mesh
    real(dp), intent(in), optional :: lo(:), hi(:)
    type(zs_context), intent(in), optional :: ctx
    character(*), intent(inout), optional :: errmsg
    status = box_fits_both(a, b, lo, hi, errmsg)
    if (status == ZS_OK) &
      status = checked(c_zs_intersect_surfaces(handle_of(ctx), a%handle, b%handle, lo, hi, mesh%handle), ctx, errmsg)
    call read_mesh(mesh)
  end function

  subroutine read_mesh(m)
    type(zs_mesh), intent(inout) :: m
    type(c_ptr) :: points, normals
    integer :: dimension, count, regions
    dimension = int(c_zs_mesh_dimension(m%handle))
    count = int(c_zs_mesh_vertex_count(m%handle))
    m%component_count = int(c_zs_mesh_component_count(m%handle))
    m%euler_characteristic = c_zs_mesh_euler_characteristic(m%handle)
    m%box = doubles_at(c_zs_mesh_box(m%handle), dimension, 2)
    m%vertices = doubles_at(c_zs_mesh_vertices(m%handle), dimension, count)
    points = c_zs_mesh_points(m%handle)
    m%points = doubles_at(points, 3, merge(count, 0, c_associated(points)))
    normals = c_zs_mesh_normals(m%handle)
    m%normals = doubles_at(normals, 3, merge(count, 0, c_associated(normals)))
    regions = int(c_zs_mesh_region_count(m%handle))
    m%regions = reshape(doubles_at(c_zs_mesh_regions(m%handle), 2*dimension, regions), [dimension, 2, regions])
    m%vertex_flags = integers_at(c_zs_mesh_vertex_flags(m%handle), count)
    m%vertex_components = integers_at(c_zs_mesh_vertex_components(m%handle), count) + 1
    m%half_branches = integers_at(c_zs_mesh_half_branches(m%handle), count)
    m%edges = simplices_at(c_zs_mesh_edges(m%handle), 2, int(c_zs_mesh_edge_count(m%handle)))
    m%triangles = simplices_at(c_zs_mesh_triangles(m%handle), 3, int(c_zs_mesh_triangle_count(m%handle)))
    call read_polylines(m)
  end subroutine

  function simplices_at(pointer, corners, count) result(indices)
    type(c_ptr), intent(in) :: pointer
    integer, intent(in) :: corners, count
    integer :: indices(corners, count)
    indices = reshape(integers_at(pointer, corners*count), shape(indices)) + 1
  end function

  subroutine read_polylines(m)
    type(zs_mesh), intent(inout) :: m
    integer(c_int32_t), pointer :: starts(:), along(:)
    integer :: k
    allocate (m%polylines(c_zs_mesh_polyline_count(m%handle)))
    if (size(m%polylines) == 0) return
    call c_f_pointer(c_zs_mesh_polyline_starts(m%handle), starts, [size(m%polylines) + 1])
    call c_f_pointer(c_zs_mesh_polyline_vertices(m%handle), along, [starts(size(starts))])
    do k = 1, size(m%polylines)
      m%polylines(k)%vertices = along(starts(k) + 1:starts(k + 1)) + 1
    end do
  end subroutine

  ! The box is a point, or holds exactly one singular point of the plane curve. `positive` and `negative` count the
  ! half-branches on which g has that sign.
  integer function zs_half_branches(f, total, lo, hi, g, positive, negative, ctx, errmsg) result(status)
    type(zs_function), intent(in) :: f
    integer, intent(out) :: total
    real(dp), intent(in), optional :: lo(:), hi(:)
    type(zs_function), intent(in), optional :: g
    integer, intent(out), optional :: positive, negative
    type(zs_context), intent(in), optional :: ctx
    character(*), intent(inout), optional :: errmsg
    type(c_ptr) :: second
    integer(c_int32_t) :: found(3)
    found = 0
    second = c_null_ptr
    if (present(g)) second = g%handle
    status = box_fits(f, lo, hi, errmsg)
    ! The library would take a g that is freed, or was never made, for zero.
    if (status == ZS_OK) status = required(c_associated(second) .eqv. present(g), 'g is NULL', errmsg)
    if (status == ZS_OK) &
      status = checked(c_zs_half_branches(handle_of(ctx), f%handle, second, lo, hi, found), ctx, errmsg)
    total = found(1)
    if (present(positive)) positive = found(2)
    if (present(negative)) negative = found(3)
  end function

  integer function zs_mesh_svg(mesh, text, title, ctx, errmsg) result(status)
    type(zs_mesh), intent(in) :: mesh
    character(:), allocatable, intent(out) :: text
    character(*), intent(in), optional :: title
    type(zs_context), intent(in), optional :: ctx
    character(*), intent(inout), optional :: errmsg
    status = document(c_zs_mesh_svg, mesh%handle, text, title, ctx, errmsg)
  end function

  integer function zs_mesh_obj(mesh, text, title, ctx, errmsg) result(status)
    type(zs_mesh), intent(in) :: mesh
    character(:), allocatable, intent(out) :: text
    character(*), intent(in), optional :: title
    type(zs_context), intent(in), optional :: ctx
    character(*), intent(inout), optional :: errmsg
    status = document(c_zs_mesh_obj, mesh%handle, text, title, ctx, errmsg)
  end function

  integer function zs_mesh_ply(mesh, text, title, ctx, errmsg) result(status)
    type(zs_mesh), intent(in) :: mesh
    character(:), allocatable, intent(out) :: text
    character(*), intent(in), optional :: title
    type(zs_context), intent(in), optional :: ctx
    character(*), intent(inout), optional :: errmsg
    status = document(c_zs_mesh_ply, mesh%handle, text, title, ctx, errmsg)
  end function

  subroutine free_mesh(mesh)
    type(zs_mesh), intent(inout) :: mesh
    call c_zs_mesh_free(mesh%handle)
    mesh = zs_mesh()
  end subroutine
