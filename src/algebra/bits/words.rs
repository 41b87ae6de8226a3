//! Rows of bits as slices of words. Entry `i` is bit `i % 64` of word `i / 64`.

use crate::control::{self, Stop};

#[inline(always)]
pub fn get(row: &[u64], index: usize) -> bool {
    row[index / 64] >> (index % 64) & 1 == 1
}

#[inline(always)]
pub fn set(row: &mut [u64], index: usize, value: bool) {
    let word = &mut row[index / 64];
    *word = *word & !(1 << (index % 64)) | u64::from(value) << (index % 64);
}

#[inline(always)]
pub fn flip(row: &mut [u64], index: usize) {
    row[index / 64] ^= 1 << (index % 64);
}

#[inline(always)]
pub fn add(sum: &mut [u64], other: &[u64]) {
    // Unlike `zip`, indexing is always inlined, and so gets the caller's vector instructions.
    for index in 0..sum.len().min(other.len()) {
        sum[index] ^= other[index];
    }
}

#[inline(always)]
pub fn dot(left: &[u64], right: &[u64]) -> bool {
    left.iter().zip(right).fold(0, |sum, (left, right)| sum ^ left & right).count_ones() % 2 == 1
}

#[inline(always)]
pub fn is_zero(row: &[u64]) -> bool {
    row.iter().all(|&word| word == 0)
}

#[inline(always)]
pub fn count_ones(row: &[u64]) -> usize {
    let mut count = 0;
    for word in row {
        count += word.count_ones() as usize;
    }
    count
}

/// The positions of the ones in a word, in increasing order.
#[inline(always)]
pub fn set_bits(mut word: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let bit = (word != 0).then(|| word.trailing_zeros() as usize)?;
        word &= word - 1;
        Some(bit)
    })
}

/// The positions of the ones, in increasing order.
#[inline]
pub fn ones(row: &[u64]) -> impl Iterator<Item = usize> {
    row.iter().enumerate().flat_map(|(index, &word)| set_bits(word).map(move |bit| 64 * index + bit))
}

/// A word whose lowest `count` bits are set, for a count from 1 to 64.
#[inline(always)]
pub(super) fn low_mask(count: usize) -> u64 {
    u64::MAX >> (64 - count)
}

/// Clears the bits after the first `length` in a row that has no word to spare.
#[inline]
pub(super) fn clear_padding(row: &mut [u64], length: usize) {
    if !length.is_multiple_of(64) {
        row[length / 64] &= low_mask(length % 64);
    }
}

/// From 1 to 64 entries, at the low end of a word. The bits above them are arbitrary.
#[inline(always)]
pub(super) fn read_short(row: &[u64], start: usize, count: usize) -> u64 {
    let (word, shift) = (start / 64, start % 64);
    if shift + count > 64 { row[word] >> shift | row[word + 1] << (64 - shift) } else { row[word] >> shift }
}

/// Adds from 1 to 64 entries, which are all that `bits` holds.
#[inline(always)]
pub(super) fn add_short(row: &mut [u64], start: usize, bits: u64, count: usize) {
    let (word, shift) = (start / 64, start % 64);
    row[word] ^= bits << shift;
    if shift + count > 64 {
        row[word + 1] ^= bits >> (64 - shift);
    }
}

/// Overwrites `count` entries of `target` from position `to` with those of `source` from position `from`.
#[inline]
pub fn copy(target: &mut [u64], mut to: usize, source: &[u64], mut from: usize, count: usize) {
    let end = to + count;
    if count >= 128 && (to | from).is_multiple_of(64) {
        target[to / 64..][..count / 64].copy_from_slice(&source[from / 64..][..count / 64]);
        (to, from) = (to + count / 64 * 64, from + count / 64 * 64);
    }
    while to < end {
        let step = (64 - to % 64).min(end - to);
        let bits = read_short(source, from, step);
        let (word, mask) = (&mut target[to / 64], low_mask(step) << (to % 64));
        *word = *word & !mask | bits << (to % 64) & mask;
        (to, from) = (to + step, from + step);
    }
}

/// How early a loop that takes a few words of each row asks for them.
pub(super) const ROWS_AHEAD: usize = 16;

/// Asks for the cache lines at both ends of a few words.
#[inline(always)]
pub(super) fn prefetch(words: &[u64]) {
    for word in [words.first(), words.last()].into_iter().flatten() {
        #[cfg(target_arch = "x86_64")]
        // SAFETY: every x86-64 processor has the instruction, and it changes nothing.
        unsafe {
            std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T1 }>(std::ptr::from_ref(word).cast());
        }
        let _ = word;
    }
}

/// Words of zeros, within the memory budget.
#[inline]
pub(super) fn zeroed(count: usize) -> Result<Vec<u64>, Stop> {
    control::reserve::<u64>(count)?;
    let mut words = vec![0; count];
    prefer_huge_pages(&mut words);
    Ok(words)
}

/// Faults on small pages cost as much as several passes over a matrix.
#[inline]
fn prefer_huge_pages(words: &mut [u64]) {
    const HUGE_PAGE: usize = 2 << 20;
    if size_of_val(words) >= 2 * HUGE_PAGE {
        #[cfg(target_os = "linux")]
        {
            let range = words.as_mut_ptr_range();
            let (start, end) = ((range.start as usize).next_multiple_of(HUGE_PAGE), range.end as usize);
            let length = (end - start) / HUGE_PAGE * HUGE_PAGE;
            // SAFETY: the pages lie within `words`, and this advice leaves their contents alone.
            unsafe { libc::madvise(start as *mut libc::c_void, length, libc::MADV_HUGEPAGE) };
        }
    }
}
