//! What Linux lets a process do to a pipe. Elsewhere, these do nothing.

#[cfg(not(target_os = "linux"))]
pub use std::any::Any as Descriptor;
#[cfg(target_os = "linux")]
pub use std::os::fd::AsFd as Descriptor;

/// Holds a frame or two, which spares task switches. All the pipes of one user may hold 64 MB, and past
/// that each new one gets 8 KB (see pipe(7)), so only the pipes that gain by it are made this large.
pub const LARGE_BYTES: usize = 256 << 10;

/// Says whether it is now a large pipe. Anything but a pipe refuses, harmlessly.
#[cfg(target_os = "linux")]
pub fn enlarge(pipe: &impl Descriptor) -> bool {
    use rustix::pipe::{fcntl_getpipe_size, fcntl_setpipe_size};
    fcntl_getpipe_size(pipe)
        .is_ok_and(|size| size >= LARGE_BYTES || fcntl_setpipe_size(pipe, LARGE_BYTES).is_ok())
}

#[cfg(not(target_os = "linux"))]
pub fn enlarge(_: &impl Descriptor) -> bool {
    false
}

/// Whether a read would come back at once, or if the caller `is_patient`, within a millisecond.
#[cfg(target_os = "linux")]
pub fn is_ready(input: &impl Descriptor, is_patient: bool) -> bool {
    use rustix::event::{PollFd, PollFlags, Timespec, poll};
    let wait = Timespec { tv_sec: 0, tv_nsec: if is_patient { 1_000_000 } else { 0 } };
    poll(&mut [PollFd::new(input, PollFlags::IN)], Some(&wait)) == Ok(1)
}

#[cfg(not(target_os = "linux"))]
pub fn is_ready(_: &impl Descriptor, _: bool) -> bool {
    false
}
