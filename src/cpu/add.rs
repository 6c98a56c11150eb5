//! Adds up windows of one-byte weights: with AVX2 where the processor has it, to the same result.

use wide::i16x16;

/// How many classes vector instructions add at once.
pub const BLOCK: usize = 16;

/// Fills `sums` from the windows that begin at `starts`, which lie within `weights`.
#[inline]
pub fn add_windows(weights: &[u8], starts: &[u32], sums: &mut [[i16; BLOCK]]) {
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx2") {
        #[expect(unsafe_code, reason = "seq-tag is a fifth faster")]
        // SAFETY: the processor has the one feature that the function is compiled for.
        return unsafe { avx2::add_windows(weights, starts, sums) };
    }
    portable(weights, starts, sums);
}

fn portable(weights: &[u8], starts: &[u32], sums: &mut [[i16; BLOCK]]) {
    for (block, sums) in sums.iter_mut().enumerate() {
        let add = |sums: i16x16, &start: &u32| {
            let window =
                weights[start as usize + BLOCK * block..].first_chunk().unwrap_or(&[0; BLOCK]);
            sums + i16x16::from_i8x16(bytemuck::cast(*window))
        };
        *sums = starts.iter().fold(i16x16::ZERO, add).to_array();
    }
}

#[cfg(target_arch = "x86_64")]
mod avx2 {
    use std::arch::x86_64::{_mm256_add_epi16, _mm256_cvtepi8_epi16, _mm256_setzero_si256};

    use super::BLOCK;

    /// `N` blocks at a time, whose sums stay in registers.
    #[target_feature(enable = "avx2")]
    fn add<const N: usize>(weights: &[u8], starts: &[u32], sums: &mut [[i16; BLOCK]]) {
        let mut totals = [_mm256_setzero_si256(); N];
        // Every window is within the table. Saying so with `min` spares two checks for each.
        let Some(last) = weights.len().checked_sub(N * BLOCK) else { return };
        for start in starts.iter().map(|&start| last.min(start as usize)) {
            let window = weights[start..start + N * BLOCK].as_chunks::<BLOCK>().0;
            for block in 0..N {
                totals[block] = _mm256_add_epi16(
                    totals[block],
                    _mm256_cvtepi8_epi16(bytemuck::cast(window[block])),
                );
            }
        }
        sums.copy_from_slice(bytemuck::cast_slice(&totals));
    }

    #[target_feature(enable = "avx2")]
    pub fn add_windows(weights: &[u8], starts: &[u32], sums: &mut [[i16; BLOCK]]) {
        for (group, sums) in sums.chunks_mut(4).enumerate() {
            let weights = &weights[4 * BLOCK * group..];
            match sums.len() {
                1 => add::<1>(weights, starts, sums),
                2 => add::<2>(weights, starts, sums),
                3 => add::<3>(weights, starts, sums),
                _ => add::<4>(weights, starts, sums),
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_paths_give_the_plain_sums() {
        let mut rng = fastrand::Rng::with_seed(1);
        let weights: Vec<u8> = (0..1000).map(|_| rng.u8(..)).collect();
        for blocks in 1..10 {
            let starts: Vec<_> =
                (0..30).map(|_| rng.u32(..=(1000 - BLOCK * blocks) as u32)).collect();
            let sum = |class| {
                starts.iter().map(|&start| i16::from(weights[start as usize + class] as i8)).sum()
            };
            for add in [add_windows, portable] {
                let mut sums = vec![[0; BLOCK]; blocks];
                add(&weights, &starts, &mut sums);
                assert_eq!(
                    sums.as_flattened(),
                    Vec::<i16>::from_iter((0..BLOCK * blocks).map(sum))
                );
            }
        }
    }
}
