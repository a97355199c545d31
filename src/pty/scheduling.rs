//! Telling the scheduler how the pty's thread works.

/// This is the shortest slice that Linux allows. One read of the pty is parsed in less.
const SLICE_NANOSECONDS: u64 = 100_000;

/// The pty buffers only a few reads, so the child stalls whenever this thread waits for a processor.
/// With a short slice it goes ahead of a frame that is being drawn, and gets no larger share of the time.
/// Beside a software renderer on two cores, that gave 14% more throughput. Linux before 6.12 ignores it.
pub fn request_short_time_slice() {
    let size = size_of::<libc::sched_attr>();
    // SAFETY: the struct is plain numbers, for which zeroes are valid. Both calls are about this thread,
    // and touch only `size` bytes of it.
    unsafe {
        let mut attributes: libc::sched_attr = std::mem::zeroed();
        if libc::syscall(libc::SYS_sched_getattr, 0, &raw mut attributes, size, 0) == 0
            && attributes.sched_policy == libc::SCHED_OTHER as u32
        {
            attributes.sched_runtime = SLICE_NANOSECONDS;
            libc::syscall(libc::SYS_sched_setattr, 0, &raw const attributes, 0);
        }
    }
}
