//! Arrays that end at a page without access, so that the library faults if it reads or writes beyond one.

use std::ptr::null_mut;

/// A multiple of every system's page size.
const PAGE: usize = 1 << 16;
const MOST_ITEMS: usize = 1 << 21;
/// Items beyond so many are zero.
const MOST_FILLED: usize = 1 << 12;

/// The arrays of one step, which live until it is cleared.
#[derive(Default)]
pub struct Arrays(Vec<(*mut libc::c_void, usize)>);

impl Arrays {
    /// An array of `length` items. If no array can be that long, the library must refuse it unread, and so it is
    /// empty. If it is merely too long for us, it is NULL.
    pub fn of<T: std::fmt::Debug>(&mut self, length: usize, items: impl IntoIterator<Item = T>) -> *mut T {
        let length = if length > isize::MAX as usize / size_of::<T>() { 0 } else { length };
        if length > MOST_ITEMS {
            return null_mut();
        }
        let items = Vec::from_iter(items.into_iter().take(length.min(MOST_FILLED)));
        let room = (length * size_of::<T>()).next_multiple_of(PAGE);
        // SAFETY: the array is the end of the part of a fresh mapping that may be written.
        unsafe {
            let start = libc::mmap(null_mut(), room + PAGE, 0, libc::MAP_PRIVATE | libc::MAP_ANONYMOUS, -1, 0);
            assert!(start != libc::MAP_FAILED && libc::mprotect(start, room, libc::PROT_READ | libc::PROT_WRITE) == 0);
            self.0.push((start, room + PAGE));
            let array = start.add(room).cast::<T>().sub(length);
            crate::trace(format_args!("  {array:?}[{length}] = {items:?}"));
            items.into_iter().enumerate().for_each(|(k, item)| array.add(k).write(item));
            array
        }
    }

    pub fn clear(&mut self) {
        // SAFETY: each is a mapping of ours, and the step that used it is over.
        self.0.drain(..).for_each(|(start, bytes)| _ = unsafe { libc::munmap(start, bytes) });
    }
}
