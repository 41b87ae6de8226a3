//! Rows of both boomerang tables, from the classes of inputs that have the same output difference.
//!
//! A boomerang of input difference `a` comes back between `x` and `z` just when `S(x) ^ S(x ^ a) == S(z) ^ S(z ^ a)`.
//! The usual table counts it in column `S(x) ^ S(z)`, and the Feistel table in column `x ^ z`.

use super::SBox;
use super::differences::{for_each_pair, walsh_transform};
use crate::algebra::Result;
use crate::control;

/// There are at most 2^15 pairs.
const NO_PAIR: u16 = u16::MAX;

/// Two inputs at the row's difference.
#[derive(Clone, Copy, Default)]
struct Pair {
    /// What the columns are differences of, the output or the input, for each of the two.
    labels: [u16; 2],
    /// The pair before this one in its class.
    previous: u16,
}

/// Working memory that serves row after row.
#[derive(Default)]
pub struct Classes {
    pairs: Vec<Pair>,
    /// The last pair of each output difference.
    last: Vec<u16>,
    /// Two pairs of one class that have yet to be counted.
    meetings: Vec<[u16; 2]>,
}

#[inline(always)]
fn count_meeting(row: &mut [i32], pair: Pair, other: Pair) {
    row[usize::from(pair.labels[0] ^ other.labels[0])] += 4;
    row[usize::from(pair.labels[0] ^ other.labels[1])] += 4;
}

impl Classes {
    /// Fills `row`, which holds zeros.
    #[inline(always)]
    pub fn count<const FEISTEL: bool>(&mut self, sbox: &SBox, difference: usize, row: &mut [i32]) -> Result<()> {
        let table = sbox.table();
        if difference == 0 {
            row.fill(table.len() as i32);
            return Ok(());
        }
        self.pairs.resize(table.len() / 2, Pair::default());
        self.meetings.resize(table.len() / 2, [0; 2]);
        self.last.clear();
        self.last.resize(sbox.output_count(), NO_PAIR);
        let (pairs, last, meetings) = (&mut self.pairs[..], &mut self.last[..], &mut self.meetings[..]);

        // Whether a class goes on is a coin toss, so the lists are kept without branching on it.
        let (mut index, mut waiting) = (0, 0);
        for_each_pair(table, difference, |input, output, partner| {
            let labels = if FEISTEL { [input as u16, (input ^ difference) as u16] } else { [output, partner] };
            let previous = std::mem::replace(&mut last[usize::from(output ^ partner)], index as u16);
            pairs[index] = Pair { labels, previous };
            meetings[waiting] = [index as u16, previous];
            waiting += usize::from(previous != NO_PAIR);
            index += 1;
            row[usize::from(labels[0] ^ labels[1])] += 2;
        });
        row[0] += table.len() as i32;

        let mut allowance = 8 * table.len();
        while waiting > 0 {
            let Some(rest) = allowance.checked_sub(waiting) else { return self.count_large_classes(row) };
            allowance = rest;
            for place in 0..std::mem::take(&mut waiting) {
                let [index, other] = meetings[place];
                let other = pairs[usize::from(other)];
                count_meeting(row, pairs[usize::from(index)], other);
                meetings[waiting] = [index, other.previous];
                waiting += usize::from(other.previous != NO_PAIR);
            }
        }
        Ok(())
    }

    /// Starts the row again. A large class adds the autocorrelation of its labels, which Walsh transforms give.
    #[cold]
    fn count_large_classes(&self, row: &mut [i32]) -> Result<()> {
        row.fill(0);
        let (mut class, mut squares) = (Vec::new(), vec![0i64; row.len()]);
        for &last in self.last.iter().filter(|&&last| last != NO_PAIR) {
            control::check()?;
            let pair = |index: u16| self.pairs.get(usize::from(index)).copied();
            class.clear();
            class.extend(std::iter::successors(pair(last), |later| pair(later.previous)));
            if class.len().pow(2) > 4 * row.len() {
                let mut members = vec![0i32; row.len()];
                class.iter().flat_map(|pair| pair.labels).for_each(|label| members[usize::from(label)] = 1);
                walsh_transform(&mut members);
                squares.iter_mut().zip(members).for_each(|(sum, value)| *sum += i64::from(value).pow(2));
                continue;
            }
            for (place, &pair) in class.iter().enumerate() {
                row[0] += 2;
                row[usize::from(pair.labels[0] ^ pair.labels[1])] += 2;
                class[..place].iter().for_each(|&other| count_meeting(row, pair, other));
            }
        }
        walsh_transform(&mut squares);
        let bits = row.len().ilog2();
        row.iter_mut().zip(squares).for_each(|(entry, scaled)| *entry += (scaled >> bits) as i32);
        Ok(())
    }
}
