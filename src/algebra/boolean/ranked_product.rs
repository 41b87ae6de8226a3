//! Multiplication by table look-up, for factors whose terms are made of few different halves.
//!
//! Cut the variables in two, and each term is a head times a tail. Dense polynomials of low degree have far fewer
//! heads and tails than terms, so all products of two heads, and of two tails, are cheap to sort beforehand. A product
//! of two terms is then a flip in a row of bits, one for each product of tails, and the row is read off in order once
//! for each product of heads. No terms are compared.

use std::array;

use super::key::{Key, Mask};
use super::local::set_bits;
use super::sum::{merge, sort_descending};
use super::truth_table::toggle;
use crate::control::{self, Stop};

/// With fewer terms in a factor, or fewer pairs of terms, choosing a cut costs too much.
const LEAST_TERMS: usize = if cfg!(test) { 8 } else { 64 };
const LEAST_WORK: usize = if cfg!(test) { 1 << 10 } else { 1 << 19 };
/// The tables pay if there are this many pairs of terms for each of their entries.
const WORK_PER_ENTRY: usize = if cfg!(test) { 1 } else { 16 };
/// Bounds the tables' memory, and the time between two checks for an interrupt.
const MOST_ENTRIES: usize = if cfg!(test) { 1 << 11 } else { 1 << 21 };

/// The product of two strictly descending runs, or `None` where this method would be slow.
pub(super) fn multiply<const WORDS: usize>(
    left: &[Mask<WORDS>],
    right: &[Mask<WORDS>],
) -> Result<Option<Vec<Mask<WORDS>>>, Stop>
where
    Mask<WORDS>: Key,
{
    let (short, long) = if left.len() < right.len() { (left, right) } else { (right, left) };
    let work = short.len().saturating_mul(long.len());
    if short.len() < LEAST_TERMS || work < LEAST_WORK {
        return Ok(None);
    }
    if long.len() <= MOST_ENTRIES {
        let (entries, cut) = best_cut(short, long);
        if entries > work / WORK_PER_ENTRY {
            return Ok(None);
        }
        if entries <= MOST_ENTRIES {
            return multiply_halves(&Halves::new(short, cut), &Halves::new(long, cut)).map(Some);
        }
    }
    let (early, late) = long.split_at(long.len() / 2);
    let (early, late) = (super::sparse_product::multiply(short, early)?, super::sparse_product::multiply(short, late)?);
    control::reserve::<Mask<WORDS>>(early.len() + late.len())?;
    Ok(Some(merge(&early, &late)))
}

/// The least number of entries in the two tables, and how many variables the heads then have.
fn best_cut<const WORDS: usize>(left: &[Mask<WORDS>], right: &[Mask<WORDS>]) -> (usize, usize)
where
    Mask<WORDS>: Key,
{
    let heads = [left, right].map(head_counts);
    let tails = [left, right].map(|terms| {
        let mirror = |term: &Mask<WORDS>| Mask(array::from_fn(|word| term.0[WORDS - 1 - word].reverse_bits()));
        let mut mirrored: Vec<Mask<WORDS>> = terms.iter().map(mirror).collect();
        sort_descending(&mut mirrored);
        head_counts(&mirrored)
    });
    let entries = |cut: usize| heads[0][cut] * heads[1][cut] + tails[0][64 * WORDS - cut] * tails[1][64 * WORDS - cut];
    (0..64 * WORDS).map(|cut| (entries(cut), cut)).fold((usize::MAX, 0), Ord::min)
}

/// For each length, how many different heads of that length the sorted terms have.
fn head_counts<const WORDS: usize>(terms: &[Mask<WORDS>]) -> Vec<usize> {
    let mut counts = vec![0; 64 * WORDS + 1];
    for pair in terms.windows(2) {
        let (word, bit) = pair[0].first_outside(&pair[1]).expect("the terms descend");
        counts[64 * word + bit.leading_zeros() as usize + 1] += 1;
    }
    let mut total = 1;
    for count in &mut counts {
        total += *count;
        *count = total;
    }
    counts
}

/// A factor, cut in two.
struct Halves<const WORDS: usize> {
    heads: Vec<Mask<WORDS>>,
    tails: Vec<Mask<WORDS>>,
    /// The first term with each head, and then the number of terms.
    starts: Vec<usize>,
    /// Each term's place in `tails`.
    tail_places: Vec<u32>,
}

impl<const WORDS: usize> Halves<WORDS>
where
    Mask<WORDS>: Key,
{
    fn new(terms: &[Mask<WORDS>], cut: usize) -> Self {
        let in_tail: [u64; WORDS] = array::from_fn(|word| u64::MAX.unbounded_shr(cut.saturating_sub(64 * word) as u32));
        let (mut heads, mut starts, mut tails) = (Vec::new(), Vec::new(), Numbering::with_room(terms.len()));
        let mut tail_places = Vec::with_capacity(terms.len());
        for (position, term) in terms.iter().enumerate() {
            let head = Mask(array::from_fn(|word| term.0[word] & !in_tail[word]));
            if heads.last() != Some(&head) {
                heads.push(head);
                starts.push(position);
            }
            tail_places.push(tails.number(Mask(array::from_fn(|word| term.0[word] & in_tail[word]))));
        }
        starts.push(terms.len());
        Halves { heads, tails: tails.keys, starts, tail_places }
    }

    #[inline]
    fn tails_of(&self, head: u32) -> &[u32] {
        &self.tail_places[self.starts[head as usize]..self.starts[head as usize + 1]]
    }
}

/// Numbers masks in the order in which they first come. The usual fast hashes mix sparse masks too little.
struct Numbering<const WORDS: usize> {
    keys: Vec<Mask<WORDS>>,
    /// Open addressing: one more than a key's number, or zero.
    slots: Vec<u32>,
}

impl<const WORDS: usize> Numbering<WORDS> {
    fn with_room(count: usize) -> Self {
        Numbering { keys: Vec::new(), slots: vec![0; (2 * count).next_power_of_two()] }
    }

    #[inline]
    fn number(&mut self, key: Mask<WORDS>) -> u32 {
        let mix = |hash: u64, word: u64| {
            let product = u128::from(hash ^ word) * 0x9E37_79B9_7F4A_7C15;
            product as u64 ^ (product >> 64) as u64
        };
        let mut slot = mix(key.0.into_iter().fold(0, mix), 0) as usize;
        loop {
            slot &= self.slots.len() - 1;
            match self.slots[slot].checked_sub(1) {
                Some(number) if self.keys[number as usize].0.iter().eq(&key.0) => return number,
                Some(_) => slot += 1,
                None => {
                    self.keys.push(key);
                    self.slots[slot] = self.keys.len() as u32;
                    return self.slots[slot] - 1;
                }
            }
        }
    }
}

/// The different products in descending order, and the place among them of each pair's, row by row.
fn rank_products<const WORDS: usize>(
    rows: &[Mask<WORDS>],
    columns: &[Mask<WORDS>],
) -> Result<(Vec<Mask<WORDS>>, Vec<u32>), Stop>
where
    Mask<WORDS>: Key,
{
    let entries = rows.len() * columns.len();
    control::check()?;
    control::reserve::<(Mask<WORDS>, [u32; 8])>(entries)?;
    let (mut products, mut table) = (Numbering::with_room(entries), Vec::with_capacity(entries));
    for row in rows {
        table.extend(columns.iter().map(|column| products.number(row.times(column))));
    }
    let mut sorted = products.keys.clone();
    sort_descending(&mut sorted);
    let mut ranks = vec![0; sorted.len()];
    for (rank, &product) in (0..).zip(&sorted) {
        ranks[products.number(product) as usize] = rank;
    }
    table.iter_mut().for_each(|entry| *entry = ranks[*entry as usize]);
    Ok((sorted, table))
}

/// The rows and columns of a table's entries, sorted by rank, and where each rank ends.
fn places_by_rank(table: &[u32], width: usize, rank_count: usize) -> (Vec<[u32; 2]>, Vec<u32>) {
    let mut ends = vec![0; rank_count];
    table.iter().for_each(|&rank| ends[rank as usize] += 1);
    ends.iter_mut().fold(0, |start, end| start + std::mem::replace(end, start));
    let mut places = vec![[0; 2]; table.len()];
    for (row, ranks) in (0..).zip(table.chunks_exact(width)) {
        for (column, &rank) in (0..).zip(ranks) {
            places[ends[rank as usize] as usize] = [row, column];
            ends[rank as usize] += 1;
        }
    }
    (places, ends)
}

fn multiply_halves<const WORDS: usize>(left: &Halves<WORDS>, right: &Halves<WORDS>) -> Result<Vec<Mask<WORDS>>, Stop>
where
    Mask<WORDS>: Key,
{
    let (heads, head_ranks) = rank_products(&left.heads, &right.heads)?;
    let (tails, tail_ranks) = rank_products(&left.tails, &right.tails)?;
    let (pairs, ends) = places_by_rank(&head_ranks, right.heads.len(), heads.len());
    let mut row = vec![0u64; tails.len().div_ceil(64)];
    // The words of the row that may not be zero, where there are too few flips to read it all.
    let mut touched = Vec::new();
    let (mut product, mut start) = (Vec::new(), 0);
    for (head, end) in heads.iter().zip(ends) {
        let parts = pairs[start..end as usize].iter().map(|pair| (left.tails_of(pair[0]), right.tails_of(pair[1])));
        let is_crowded = parts.clone().map(|(rows, columns)| rows.len() * columns.len()).sum::<usize>() > row.len() / 8;
        for (rows, columns) in parts {
            for &tail in rows {
                control::check()?;
                let ranks = &tail_ranks[tail as usize * right.tails.len()..];
                let ranks = columns.iter().map(|&column| u64::from(ranks[column as usize]));
                ranks.clone().for_each(|rank| toggle(&mut row, rank));
                if !is_crowded {
                    touched.extend(ranks.map(|rank| rank as usize / 64));
                }
            }
        }
        start = end as usize;
        touched.sort_unstable();
        for word in (0..if is_crowded { row.len() } else { 0 }).chain(touched.drain(..)) {
            for bit in set_bits(std::mem::take(&mut row[word])) {
                control::push(&mut product, head.times(&tails[64 * word + bit]))?;
            }
        }
    }
    Ok(product)
}
