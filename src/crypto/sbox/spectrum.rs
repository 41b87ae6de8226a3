//! How often each value occurs in a table.

/// Values in ascending order, each with its count.
pub type Spectrum = Vec<(i32, u64)>;

/// Counts of the values from `-bound` to `bound`.
pub struct Histogram(Vec<u64>);

impl Histogram {
    pub fn new(bound: usize) -> Histogram {
        Histogram(vec![0; 2 * bound + 1])
    }

    #[inline]
    fn bound(&self) -> i32 {
        (self.0.len() / 2) as i32
    }

    #[inline]
    pub fn add(&mut self, value: i32) {
        let place = (value + self.bound()) as usize;
        self.0[place] += 1;
    }

    pub fn merged(mut self, other: Histogram) -> Histogram {
        self.0.iter_mut().zip(other.0).for_each(|(count, more)| *count += more);
        self
    }

    pub fn into_spectrum(self) -> Spectrum {
        (-self.bound()..).zip(self.0).filter(|&(_, count)| count > 0).collect()
    }
}
