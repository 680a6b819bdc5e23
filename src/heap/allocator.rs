//! The command's allocator. Every old object and big number is an allocation, so its speed shows.

use std::alloc::{GlobalAlloc, Layout, System};
use std::ffi::{c_int, c_long};

use libmimalloc_sys::{mi_free, mi_malloc, mi_malloc_aligned, mi_realloc_aligned};

/// Blocks from this size up go to the system, which can grow one without copying it and takes its
/// address space back. A deep stack then costs no more than its size.
const HUGE: usize = 8 << 20;

unsafe extern "C" {
    fn mi_option_set(option: c_int, value: c_long);
}

/// mimalloc, but not by way of its usual crate, which always asks for an alignment and so doubles
/// the cost of a small object.
pub struct Allocator;

impl Allocator {
    /// For a process that is about to end. mimalloc would spend a tenth of a short run on handing
    /// its free pages back, one stretch at a time.
    pub fn leave_pages_to_the_system() {
        const PURGE_DELAY: c_int = 15;
        const NEVER: c_long = -1;
        // SAFETY: it only sets a number, and that is the option's place in mimalloc's list.
        unsafe { mi_option_set(PURGE_DELAY, NEVER) };
    }
}

// SAFETY: both allocators meet the trait's contract, a block's size says which it came from, and
// each of mimalloc's blocks is word-aligned.
unsafe impl GlobalAlloc for Allocator {
    #[inline(always)]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller's promises about the layout are all that these need.
        unsafe {
            if layout.size() >= HUGE {
                give_huge_blocks_back();
                with_huge_pages(System.alloc(layout), layout.size())
            } else if layout.align() <= align_of::<usize>() {
                mi_malloc(layout.size()).cast()
            } else {
                mi_malloc_aligned(layout.size(), layout.align()).cast()
            }
        }
    }

    #[inline(always)]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: the caller got the block from here, with this layout.
        unsafe {
            if layout.size() >= HUGE {
                System.dealloc(block, layout)
            } else {
                mi_free(block.cast())
            }
        }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: as in `dealloc`, and the caller promises that the new size makes a valid layout.
        unsafe {
            match (layout.size() >= HUGE, size >= HUGE) {
                (false, false) => mi_realloc_aligned(block.cast(), size, layout.align()).cast(),
                (true, true) => with_huge_pages(System.realloc(block, layout, size), size),
                _ => {
                    let moved = self.alloc(Layout::from_size_align_unchecked(size, layout.align()));
                    if !moved.is_null() {
                        moved.copy_from_nonoverlapping(block, size.min(layout.size()));
                        self.dealloc(block, layout);
                    }
                    moved
                }
            }
        }
    }
}

/// Under `ulimit -v`, addresses are scarce. mimalloc would reserve a gigabyte of them at the first
/// allocation, which comes before `main`, and glibc 64 MB for each thread.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[used]
#[unsafe(link_section = ".init_array")]
static SPARE_ADDRESSES: extern "C" fn() = {
    extern "C" fn spare_addresses() {
        const ARENA_RESERVE: c_int = 23;
        for resource in [libc::RLIMIT_AS, libc::RLIMIT_DATA] {
            let mut limit = libc::rlimit { rlim_cur: libc::RLIM_INFINITY, rlim_max: 0 };
            // SAFETY: the first call fills in `limit`, and the others only set numbers.
            unsafe {
                libc::getrlimit(resource, &raw mut limit);
                if limit.rlim_cur != libc::RLIM_INFINITY {
                    mi_option_set(ARENA_RESERVE, 0);
                    libc::mallopt(libc::M_ARENA_MAX, 1);
                }
            }
        }
    }
    spare_addresses
};

/// Left to itself, glibc keeps freed blocks of up to 32 MB, which is much beside a small limit.
fn give_huge_blocks_back() {
    // SAFETY: it only sets an option of the allocator, under the allocator's own lock.
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    unsafe {
        libc::mallopt(libc::M_MMAP_THRESHOLD, (HUGE / 2) as c_int)
    };
}

/// Asks for large pages, which make it several times cheaper to touch a block for the first time.
#[cfg(target_os = "linux")]
fn with_huge_pages(block: *mut u8, size: usize) -> *mut u8 {
    let offset = block.addr() % 4096;
    // SAFETY: the advice changes no contents, and the kernel refuses a range that it dislikes.
    unsafe { libc::madvise(block.wrapping_sub(offset).cast(), size + offset, libc::MADV_HUGEPAGE) };
    block
}

#[cfg(not(target_os = "linux"))]
fn with_huge_pages(block: *mut u8, _size: usize) -> *mut u8 {
    block
}
