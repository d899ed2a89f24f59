//! Makes the allocator give large blocks back to the system when they are freed.
//!
//! By default glibc keeps freed blocks of up to 32 MiB, in a separate pool for each thread. A batch then holds the peak
//! of every pool at once, which is more than the files under way need. With eight threads and a budget of 100 MiB, a
//! batch of `--zstd` files peaked at 137 MiB, and at 62 with this.

/// From now on, large blocks are not kept for reuse. That costs page faults, so it is for when memory is short.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[expect(unsafe_code, reason = "no safe interface has this setting")]
pub(crate) fn return_large_blocks() {
    use std::ffi::c_int;
    const M_MMAP_THRESHOLD: c_int = -3;
    /// The value that glibc starts with. Setting it stops it from rising.
    const LARGE: c_int = 128 << 10;
    unsafe extern "C" {
        fn mallopt(parameter: c_int, value: c_int) -> c_int;
    }
    // SAFETY: the declaration is glibc's own, and the call takes no pointer. It sets the threshold under the allocator's
    // lock, and a block that was allocated under any other threshold is still freed in the right way.
    unsafe { mallopt(M_MMAP_THRESHOLD, LARGE) };
}

/// Other allocators return large blocks by themselves.
#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
pub(crate) fn return_large_blocks() {}
