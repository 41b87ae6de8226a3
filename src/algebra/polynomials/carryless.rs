//! Carry-less products of strings of words, the lowest word first.

use crate::algebra::Result;
use crate::control;

/// Below this many words, Karatsuba's additions cost more than they save.
const KARATSUBA_WORDS: usize = 24;

pub fn add(target: &mut [u64], source: &[u64]) {
    target.iter_mut().zip(source).for_each(|(slot, word)| *slot ^= word);
}

/// The 64 bits from `place` up.
#[inline]
pub fn window(words: &[u64], place: usize) -> u64 {
    let word = |index: usize| u128::from(words.get(index).copied().unwrap_or(0));
    ((word(place / 64 + 1) << 64 | word(place / 64)) >> (place % 64)) as u64
}

/// Adds `source * factor` to a longer `target`.
#[inline]
pub fn add_multiple(target: &mut [u64], source: &[u64], factor: u64) {
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("pclmulqdq") {
        // SAFETY: the processor has the one feature that the function asks for.
        return unsafe { add_multiple_by_instruction(target, source, factor) };
    }
    add_multiple_portably(target, source, factor);
}

pub fn add_multiple_portably(target: &mut [u64], source: &[u64], mut factor: u64) {
    while factor != 0 {
        add_shifted(target, source, factor.trailing_zeros() as usize);
        factor &= factor - 1;
    }
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "pclmulqdq")]
fn add_multiple_by_instruction(target: &mut [u64], source: &[u64], factor: u64) {
    use std::arch::x86_64::*;
    let (factor, mut carry) = (_mm_cvtsi64_si128(factor as i64), _mm_setzero_si128());
    let (pairs, odd) = source.as_chunks::<2>();
    let (paired, rest) = target.split_at_mut(2 * pairs.len());
    for (slot, pair) in paired.as_chunks_mut::<2>().0.iter_mut().zip(pairs) {
        // SAFETY: `slot` and `pair` are 16 bytes each, and these loads and stores need no alignment.
        unsafe {
            let words = _mm_loadu_si128(pair.as_ptr().cast());
            let (low, high) = (_mm_clmulepi64_si128(words, factor, 0), _mm_clmulepi64_si128(words, factor, 1));
            let product = _mm_xor_si128(_mm_xor_si128(low, carry), _mm_slli_si128(high, 8));
            _mm_storeu_si128(slot.as_mut_ptr().cast(), _mm_xor_si128(_mm_loadu_si128(slot.as_ptr().cast()), product));
            carry = _mm_srli_si128(high, 8);
        }
    }
    if let [word] = odd {
        carry = _mm_xor_si128(carry, _mm_clmulepi64_si128(_mm_cvtsi64_si128(*word as i64), factor, 0));
        rest[1] ^= _mm_cvtsi128_si64(_mm_srli_si128(carry, 8)) as u64;
    }
    rest[0] ^= _mm_cvtsi128_si64(carry) as u64;
}

/// Adds `source` times `x^places`, as far as `target` reaches.
pub fn add_shifted(target: &mut [u64], source: &[u64], places: usize) {
    let (target, offset) = (&mut target[places / 64..], places % 64);
    target.iter_mut().zip(source).for_each(|(slot, word)| *slot ^= word << offset);
    if offset != 0 {
        target.iter_mut().skip(1).zip(source).for_each(|(slot, word)| *slot ^= word >> (64 - offset));
    }
}

/// Adds the product to a `target` as long as both factors together.
pub fn add_product(target: &mut [u64], left: &[u64], right: &[u64]) -> Result<()> {
    let weight = |words: &[u64]| words.iter().filter(|&&word| word != 0).count();
    let (left_weight, right_weight) = (weight(left), weight(right));
    if left_weight.min(right_weight) < KARATSUBA_WORDS {
        let (sparse, other) = if left_weight < right_weight { (left, right) } else { (right, left) };
        for (place, &word) in sparse.iter().enumerate().filter(|(_, word)| **word != 0) {
            add_multiple(&mut target[place..], other, word);
        }
        return Ok(());
    }
    control::check()?;
    let (short, long) = if left.len() < right.len() { (left, right) } else { (right, left) };
    let half = long.len().div_ceil(2);
    let (long_low, long_high) = long.split_at(half);
    if short.len() <= half {
        add_product(target, short, long_low)?;
        return add_product(&mut target[half..], short, long_high);
    }
    let (short_low, short_high) = short.split_at(half);
    let mut scratch = vec![0; 2 * half];
    for (shift, left, right) in [(0, short_low, long_low), (half, short_high, long_high)] {
        scratch.fill(0);
        add_product(&mut scratch, left, right)?;
        add(&mut target[shift..], &scratch);
        add(&mut target[shift + half..], &scratch);
    }
    let (short_sum, long_sum) = scratch.split_at_mut(half);
    for (sum, low, high) in [(&mut *short_sum, short_low, short_high), (&mut *long_sum, long_low, long_high)] {
        sum.copy_from_slice(low);
        add(sum, high);
    }
    add_product(&mut target[half..], short_sum, long_sum)
}
