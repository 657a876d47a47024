  ! Strings, statuses and arrays at the boundary.

  function from_c(pointer) result(text)
    type(c_ptr), intent(in) :: pointer
    character(:), allocatable :: text
    character(kind=c_char), pointer :: letters(:)
    integer :: length
    length = 0
    if (c_associated(pointer)) then
      do
        call c_f_pointer(pointer, letters, [length + 1])
        if (letters(length + 1) == c_null_char) exit
        length = length + 1
      end do
    end if
    allocate (character(length) :: text)
    if (length > 0) text = transfer(letters(:length), text)
  end function

  type(c_ptr) function handle_of(ctx)
    type(zs_context), intent(in), optional :: ctx
    handle_of = c_null_ptr
    if (present(ctx)) handle_of = ctx%handle
  end function

  ! Fills errmsg from the library. Strings of deferred length are avoided on this path: some compilers keep their length
  ! in static storage, which threads would share.
  integer function checked(status, ctx, errmsg)
    integer(c_int32_t), intent(in) :: status
    type(zs_context), intent(in), optional :: ctx
    character(*), intent(inout), optional :: errmsg
    character(kind=c_char), pointer :: letters(:)
    integer :: k
    checked = status
    if (status >= 0 .or. .not. present(errmsg)) return
    errmsg = ''
    do k = 1, len(errmsg)
      call c_f_pointer(c_zs_context_error(handle_of(ctx)), letters, [k])
      if (letters(k) == c_null_char) exit
      errmsg(k:k) = letters(k)
    end do
  end function

  ! The status of a shape that only Fortran can see.
  integer function required(holds, message, errmsg)
    logical, intent(in) :: holds
    character(*), intent(in) :: message
    character(*), intent(inout), optional :: errmsg
    required = merge(ZS_OK, ZS_ERR_ARGUMENT, holds)
    if (.not. holds .and. present(errmsg)) errmsg = message
  end function

  integer function box_fits(f, lo, hi, errmsg)
    type(zs_function), intent(in) :: f
    real(dp), intent(in), optional :: lo(:), hi(:)
    character(*), intent(inout), optional :: errmsg
    logical :: fits
    fits = .true.
    if (present(lo)) fits = size(lo) == zs_function_variables(f)
    if (present(hi)) fits = fits .and. size(hi) == zs_function_variables(f)
    box_fits = required(fits .or. .not. c_associated(f%handle), 'a point or bound needs one entry for each variable', errmsg)
  end function

  real(dp) function bound(given, side)
    real(dp), intent(in), optional :: given
    integer, intent(in) :: side
    if (present(given)) then
      bound = given
    else
      ! By its bits: with ieee_arithmetic in scope, every call would save and restore the floating-point state.
      bound = sign(transfer(ishft(2047_c_int64_t, 52), 1.0_dp), real(side, dp))
    end if
  end function

  ! True until a call has had a buffer that is large enough, or has failed for another reason.
  logical function needs_room(buffer)
    type(text_buffer), intent(inout) :: buffer
    needs_room = .not. allocated(buffer%text)
    if (.not. needs_room) then
      needs_room = buffer%needed(1) > len(buffer%text, sz)
      if (needs_room) deallocate (buffer%text)
    end if
    if (needs_room) allocate (character(max(buffer%needed(1), 1024_sz), c_char) :: buffer%text)
  end function

  subroutine take_text(buffer, text, second)
    type(text_buffer), intent(in) :: buffer
    character(:), allocatable, intent(out) :: text
    character(:), allocatable, intent(out), optional :: second
    integer(sz) :: length, space
    length = index(buffer%text, c_null_char, kind=sz) - 1
    space = length + 1
    if (present(second)) then
      space = index(buffer%text(:length), ' ', kind=sz)
      second = buffer%text(space + 1:length)
    end if
    text = buffer%text(:space - 1)
  end subroutine

  ! Runs a call that writes a result as a file's text.
  integer function document(writer, handle, text, title, ctx, errmsg) result(status)
    procedure(c_zs_mesh_svg) :: writer
    type(c_ptr), intent(in) :: handle
    character(:), allocatable, intent(out) :: text
    character(*), intent(in), optional :: title
    type(zs_context), intent(in), optional :: ctx
    character(*), intent(inout), optional :: errmsg
    ! As a component, the title has no length in static storage.
    type(text_buffer) :: buffer, heading
    status = ZS_OK
    heading%text = c_null_char
    if (present(title)) heading%text = trim(title)//c_null_char
    do while (needs_room(buffer))
      status = writer(handle_of(ctx), handle, heading%text, buffer%text, len(buffer%text, sz), buffer%needed)
    end do
    status = checked(int(status, c_int32_t), ctx, errmsg)
    call take_text(buffer, text)
  end function

  function doubles_at(pointer, rows, columns) result(values)
    type(c_ptr), intent(in) :: pointer
    integer, intent(in) :: rows, columns
    real(dp) :: values(rows, columns)
    real(dp), pointer :: source(:, :)
    if (rows == 0 .or. columns == 0) return
    call c_f_pointer(pointer, source, [rows, columns])
    values = source
  end function

  function integers_at(pointer, count) result(values)
    type(c_ptr), intent(in) :: pointer
    integer, intent(in) :: count
    integer :: values(count)
    integer(c_int32_t), pointer :: source(:)
    if (count == 0) return
    call c_f_pointer(pointer, source, [count])
    values = source
  end function
