  ! Versions and contexts.

  function zs_version() result(text)
    character(:), allocatable :: text
    text = from_c(c_zs_version())
  end function

  integer function zs_abi_version()
    zs_abi_version = c_zs_abi_version()
  end function

  function zs_status_name(status) result(text)
    integer, intent(in) :: status
    character(:), allocatable :: text
    text = from_c(c_zs_status_name(int(status, c_int32_t)))
  end function

  type(zs_context) function zs_context_new() result(ctx)
    ctx%handle = c_zs_context_new()
    allocate (ctx%listener)
  end function

  ! Sets the options that are present, up to the first that is refused. The memory limit is in MiB.
  integer function zs_context_set(ctx, time_limit, memory_limit_mib, threads, effort, mesh_tolerance, vector_path, errmsg) &
    result(status)
    type(zs_context), intent(in) :: ctx
    real(dp), intent(in), optional :: time_limit, mesh_tolerance, effort
    integer, intent(in), optional :: memory_limit_mib, threads, vector_path
    character(*), intent(inout), optional :: errmsg
    status = ZS_OK
    if (present(time_limit)) status = checked(c_zs_context_set_time_limit(ctx%handle, time_limit), ctx, errmsg)
    if (present(memory_limit_mib) .and. status == ZS_OK) then
      status = required(memory_limit_mib >= 0, 'the memory limit is negative', errmsg)
      if (status == ZS_OK) status = checked(c_zs_context_set_memory_limit(ctx%handle, memory_limit_mib*2_sz**20), ctx, errmsg)
    end if
    if (present(threads) .and. status == ZS_OK) then
      status = required(threads >= 0, 'the number of threads is negative', errmsg)
      if (status == ZS_OK) status = checked(c_zs_context_set_threads(ctx%handle, int(threads, sz)), ctx, errmsg)
    end if
    if (present(effort) .and. status == ZS_OK) status = checked(c_zs_context_set_effort(ctx%handle, effort), ctx, errmsg)
    if (present(mesh_tolerance) .and. status == ZS_OK) &
      status = checked(c_zs_context_set_mesh_tolerance(ctx%handle, mesh_tolerance), ctx, errmsg)
    if (present(vector_path) .and. status == ZS_OK) &
      status = checked(c_zs_context_set_vector_path(ctx%handle, int(vector_path, c_int32_t)), ctx, errmsg)
  end function

  recursive integer(c_int32_t) function report(fraction, user) bind(c, name='')
    real(dp), value :: fraction
    type(c_ptr), value :: user
    type(listener), pointer :: own
    call c_f_pointer(user, own)
    report = merge(0_c_int32_t, 1_c_int32_t, own%progress(fraction))
  end function

  ! Without a procedure, it removes the callback.
  integer function zs_context_set_progress(ctx, progress, errmsg) result(status)
    type(zs_context), intent(inout) :: ctx
    procedure(zs_progress), optional :: progress
    character(*), intent(inout), optional :: errmsg
    if (present(progress) .and. associated(ctx%listener)) then
      ctx%listener%progress => progress
      status = checked(c_zs_context_set_progress(ctx%handle, c_funloc(report), c_loc(ctx%listener)), ctx, errmsg)
    else
      status = checked(c_zs_context_set_progress(ctx%handle, c_null_funptr, c_null_ptr), ctx, errmsg)
    end if
  end function

  integer function zs_context_cancel(ctx)
    type(zs_context), intent(in) :: ctx
    zs_context_cancel = c_zs_context_cancel(ctx%handle)
  end function

  integer function zs_context_resume(ctx)
    type(zs_context), intent(in) :: ctx
    zs_context_resume = c_zs_context_resume(ctx%handle)
  end function

  ! A ZS_PATH_ constant, or a negative status.
  integer function zs_context_vector_path(ctx) result(path)
    type(zs_context), intent(in), optional :: ctx
    integer(c_int32_t) :: found(1)
    path = c_zs_context_vector_path(handle_of(ctx), found)
    if (path == ZS_OK) path = found(1)
  end function

  subroutine free_context(ctx)
    type(zs_context), intent(inout) :: ctx
    call c_zs_context_free(ctx%handle)
    if (associated(ctx%listener)) deallocate (ctx%listener)
    ctx%handle = c_null_ptr
  end subroutine
