//! Asks the processor for memory that will soon be read, without waiting for it.

/// Does nothing on processors whose instruction for it Rust does not offer.
#[inline(always)]
pub fn prefetch<T>(items: &[T], index: usize) {
    #[cfg(target_arch = "x86_64")]
    #[allow(unsafe_code, unused_unsafe, reason = "tokenising is a sixth faster")]
    // SAFETY: every x86-64 processor has the instruction, which reads nothing and takes any address.
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T0>(items.as_ptr().wrapping_add(index).cast());
    }
    let _ = (items, index);
}

/// With fewer sentences, reading a whole table takes longer than the misses that it saves.
const WORTH_WARMING: usize = 100;

/// Brings a table into the cache before so many `sentences` use it. The other stages of a pipeline
/// push it out between batches, and reading it in order is faster than missing each part in turn.
pub fn warm(table: &[u8], sentences: usize) {
    const CACHE_LINE: usize = 64;
    if sentences >= WORTH_WARMING {
        std::hint::black_box(table.iter().step_by(CACHE_LINE).fold(0, |sum, byte| sum ^ byte));
    }
}
