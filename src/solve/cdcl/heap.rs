//! Variables by score, highest first.

const ABSENT: u32 = u32::MAX;

pub struct Heap {
    scores: Vec<f64>,
    /// A binary heap of variables.
    entries: Vec<u32>,
    positions: Vec<u32>,
}

impl Heap {
    /// Holds all variables.
    pub fn new(scores: Vec<f64>) -> Heap {
        let count = scores.len();
        let mut heap = Heap { scores, entries: Vec::with_capacity(count), positions: vec![ABSENT; count] };
        (0..count).for_each(|variable| heap.insert(variable));
        heap
    }

    #[inline]
    pub fn insert(&mut self, variable: usize) {
        if self.positions[variable] == ABSENT {
            self.entries.push(variable as u32);
            self.sift_up(variable as u32, self.entries.len() - 1);
        }
    }

    #[inline]
    pub fn raise(&mut self, variable: usize, amount: f64) {
        self.scores[variable] += amount;
        if self.positions[variable] != ABSENT {
            self.sift_up(variable as u32, self.positions[variable] as usize);
        }
    }

    pub fn scale(&mut self, factor: f64) {
        self.scores.iter_mut().for_each(|score| *score *= factor);
    }

    pub fn pop(&mut self) -> Option<usize> {
        let top = *self.entries.first()?;
        let last = self.entries.pop()?;
        if top != last {
            // The last entry most likely belongs near the bottom, so the hole goes all the way down first.
            let mut hole = 0;
            while let Some(&left) = self.entries.get(2 * hole + 1) {
                let right = self.entries.get(2 * hole + 2).copied().unwrap_or(left);
                let child = 2 * hole + 1 + usize::from(self.scores[right as usize] > self.scores[left as usize]);
                self.place(self.entries[child], hole);
                hole = child;
            }
            self.sift_up(last, hole);
        }
        self.positions[top as usize] = ABSENT;
        Some(top as usize)
    }

    #[inline]
    fn sift_up(&mut self, variable: u32, mut hole: usize) {
        let score = self.scores[variable as usize];
        while hole > 0 && self.scores[self.entries[(hole - 1) / 2] as usize] < score {
            self.place(self.entries[(hole - 1) / 2], hole);
            hole = (hole - 1) / 2;
        }
        self.place(variable, hole);
    }

    #[inline]
    fn place(&mut self, variable: u32, position: usize) {
        self.entries[position] = variable;
        self.positions[variable as usize] = position as u32;
    }
}
