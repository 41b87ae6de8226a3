//! The sizes at which one algorithm gives way to another. Tests lower them, to reach every path on small matrices.

use crate::algebra::processor::Processor;

#[derive(Clone, Copy, Debug)]
pub struct Tuning {
    pub processor: Processor,
    /// A product is split in seven if it has this many entries on every side.
    pub strassen_side: usize,
    /// The most rows that share one set of tables. Their sums should stay in the second-level cache.
    pub band_rows: usize,
    /// The fewest rows that repay large tables.
    pub large_table_rows: usize,
    /// The least work that is shared between threads, as rows × words of depth × words of width.
    pub parallel_work: usize,
    /// Narrow matrices of up to this many words are eliminated one column at a time.
    pub plain_words: usize,
}

impl Tuning {
    #[inline]
    pub fn detect() -> Tuning {
        Tuning {
            processor: Processor::detect(),
            strassen_side: 7000,
            band_rows: 4096,
            large_table_rows: 512,
            parallel_work: 1 << 19,
            plain_words: 512,
        }
    }
}
