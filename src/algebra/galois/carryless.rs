//! Products of polynomials over GF(2) that are packed into words.

use dashu_int::UBig;
use smallvec::{SmallVec, smallvec};

#[inline]
pub fn word_product(left: u64, right: u64) -> u128 {
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("pclmulqdq") {
        // SAFETY: the processor has the instruction.
        return unsafe { hardware_product(left, right) };
    }
    portable_product(left, right)
}

#[cfg(target_arch = "x86_64")]
#[target_feature(enable = "pclmulqdq")]
fn hardware_product(left: u64, right: u64) -> u128 {
    use std::arch::x86_64::{_mm_clmulepi64_si128, _mm_cvtsi64_si128, _mm_cvtsi128_si64, _mm_unpackhi_epi64};
    let product = _mm_clmulepi64_si128(_mm_cvtsi64_si128(left as i64), _mm_cvtsi64_si128(right as i64), 0);
    let (low, high) = (_mm_cvtsi128_si64(product), _mm_cvtsi128_si64(_mm_unpackhi_epi64(product, product)));
    u128::from(high as u64) << 64 | u128::from(low as u64)
}

/// Four bits of one factor at a time.
pub fn portable_product(left: u64, right: u64) -> u128 {
    let mut multiples = [0; 16];
    for index in 1..16 {
        multiples[index] = multiples[index / 2] << 1 ^ if index % 2 == 1 { u128::from(left) } else { 0 };
    }
    (0..16).rev().fold(0, |total, place| total << 4 ^ multiples[(right >> (4 * place) & 15) as usize])
}

pub fn product(left: &UBig, right: &UBig) -> UBig {
    let (left, right) = (left.as_words(), right.as_words());
    let mut words: SmallVec<[u64; 20]> = smallvec![0; left.len() + right.len()];
    for (row, &factor) in left.iter().enumerate().filter(|(_, factor)| **factor != 0) {
        for (column, &other) in right.iter().enumerate() {
            let part = word_product(factor, other);
            words[row + column] ^= part as u64;
            words[row + column + 1] ^= (part >> 64) as u64;
        }
    }
    UBig::from_words(&words)
}
