  ! Degrees. A polygon has one vertex in each column.

  integer function zs_degree(f, degree, lo, hi, ctx, errmsg) result(status)
    type(zs_function), intent(in) :: f
    integer, intent(out) :: degree
    real(dp), intent(in), optional :: lo(:), hi(:)
    type(zs_context), intent(in), optional :: ctx
    character(*), intent(inout), optional :: errmsg
    integer(c_int32_t) :: found(1)
    found = 0
    status = box_fits(f, lo, hi, errmsg)
    if (status == ZS_OK) status = checked(c_zs_degree(handle_of(ctx), f%handle, lo, hi, found), ctx, errmsg)
    degree = found(1)
  end function

  integer function zs_degree_polygon(f, vertices, degree, ctx, errmsg) result(status)
    type(zs_function), intent(in) :: f
    real(dp), intent(in) :: vertices(:, :)
    integer, intent(out) :: degree
    type(zs_context), intent(in), optional :: ctx
    character(*), intent(inout), optional :: errmsg
    integer(c_int32_t) :: found(1)
    found = 0
    status = required(size(vertices, 1) == 2, 'the vertices must have the shape (2, count)', errmsg)
    if (status == ZS_OK) &
      status = checked(c_zs_degree_polygon(handle_of(ctx), f%handle, size(vertices, 2, sz), vertices, found), ctx, errmsg)
    degree = found(1)
  end function

  integer function zs_degree_partition(f, partition, lo, hi, ctx, errmsg) result(status)
    type(zs_function), intent(in) :: f
    type(zs_partition), intent(out) :: partition
    real(dp), intent(in), optional :: lo(:), hi(:)
    type(zs_context), intent(in), optional :: ctx
    character(*), intent(inout), optional :: errmsg
    status = box_fits(f, lo, hi, errmsg)
    if (status == ZS_OK) status = checked(c_zs_degree_partition(handle_of(ctx), f%handle, lo, hi, partition%handle), ctx, errmsg)
    call read_partition(partition)
  end function

  integer function zs_degree_polygon_partition(f, vertices, partition, ctx, errmsg) result(status)
    type(zs_function), intent(in) :: f
    real(dp), intent(in) :: vertices(:, :)
    type(zs_partition), intent(out) :: partition
    type(zs_context), intent(in), optional :: ctx
    character(*), intent(inout), optional :: errmsg
    status = required(size(vertices, 1) == 2, 'the vertices must have the shape (2, count)', errmsg)
    if (status == ZS_OK) status = checked(c_zs_degree_polygon_partition(handle_of(ctx), f%handle, size(vertices, 2, sz), &
                                                                        vertices, partition%handle), ctx, errmsg)
    call read_partition(partition)
  end function

  subroutine read_partition(p)
    type(zs_partition), intent(inout) :: p
    p%count = int(c_zs_partition_count(p%handle))
    p%degree = c_zs_partition_degree(p%handle)
    p%points = doubles_at(c_zs_partition_points(p%handle), 2, p%count)
    p%components = integers_at(c_zs_partition_components(p%handle), p%count) + 1
    p%signs = reshape(integers_at(c_zs_partition_signs(p%handle), 2*p%count), [2, p%count])
  end subroutine

  integer function zs_partition_exact_point(partition, index, x, y, ctx, errmsg) result(status)
    type(zs_partition), intent(in) :: partition
    integer, intent(in) :: index
    character(:), allocatable, intent(out) :: x, y
    type(zs_context), intent(in), optional :: ctx
    character(*), intent(inout), optional :: errmsg
    type(text_buffer) :: buffer
    x = ''
    y = ''
    status = index_fits(index, partition%count, errmsg)
    if (status < 0) return
    do while (needs_room(buffer))
      status = c_zs_partition_exact_point(handle_of(ctx), partition%handle, index - 1_sz, buffer%text, len(buffer%text, sz), &
                                          buffer%needed)
    end do
    status = checked(int(status, c_int32_t), ctx, errmsg)
    call take_text(buffer, x, y)
  end function

  subroutine free_partition(partition)
    type(zs_partition), intent(inout) :: partition
    call c_zs_partition_free(partition%handle)
    partition = zs_partition()
  end subroutine
