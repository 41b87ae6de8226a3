//! All clauses in one vector, each as `[length, status, literals…]`. The first two literals are the watched ones.

use super::trail::Code;
use crate::control::{self, Stop};

/// Where a clause starts.
pub type Clause = u32;

const HEADER: usize = 2;
/// A watch keeps one bit of a [`Clause`] for itself.
const MOST_WORDS: usize = 1 << 31;

#[derive(Clone, Copy, Debug, Default)]
pub struct Status {
    /// The fewest levels that a learnt clause has been seen to span. Zero for a clause that must stay.
    pub glue: u16,
    /// How many more reductions the clause survives without being used.
    pub grace: u8,
    pub garbage: bool,
}

#[derive(Default)]
pub struct Arena {
    words: Vec<Code>,
    /// How many words belong to garbage.
    wasted: usize,
}

impl Arena {
    /// Where the next clause will start.
    #[inline]
    pub fn end(&self) -> Clause {
        self.words.len() as Clause
    }

    pub fn add(&mut self, literals: &[Code], status: Status) -> Result<Clause, Stop> {
        let needed = self.words.len() + HEADER + literals.len();
        if needed >= MOST_WORDS {
            return Err(Stop::OutOfMemory(MOST_WORDS * size_of::<Code>()));
        }
        if needed > self.words.capacity() {
            control::reserve::<Code>(needed)?;
        }
        Ok(self.append(literals.iter().copied(), status))
    }

    /// Like [`Arena::add`], with no look at the budget.
    #[inline]
    pub fn append(&mut self, literals: impl Iterator<Item = Code>, status: Status) -> Clause {
        let clause = self.end();
        self.words.extend([Code(0); HEADER]);
        literals.for_each(|literal| self.words.push(literal));
        self.words[clause as usize] = Code(self.end() - clause - HEADER as u32);
        self.set_status(clause, status);
        clause
    }

    pub fn truncate(&mut self, end: Clause) {
        self.words.truncate(end as usize);
    }

    #[inline]
    pub fn literals(&self, clause: Clause) -> &[Code] {
        let start = clause as usize + HEADER;
        &self.words[start..start + self.words[clause as usize].index()]
    }

    #[inline]
    pub fn literals_mut(&mut self, clause: Clause) -> &mut [Code] {
        let (start, length) = (clause as usize + HEADER, self.words[clause as usize].index());
        &mut self.words[start..start + length]
    }

    #[inline]
    pub fn status(&self, clause: Clause) -> Status {
        let word = self.words[clause as usize + 1].0;
        Status { glue: word as u16, grace: (word >> 16) as u8, garbage: word >> 24 != 0 }
    }

    #[inline]
    pub fn set_status(&mut self, clause: Clause, Status { glue, grace, garbage }: Status) {
        self.words[clause as usize + 1] = Code(u32::from(glue) | u32::from(grace) << 16 | u32::from(garbage) << 24);
    }

    pub fn discard(&mut self, clause: Clause) {
        self.wasted += HEADER + self.literals(clause).len();
        self.set_status(clause, Status { garbage: true, ..Status::default() });
    }

    pub fn is_mostly_garbage(&self) -> bool {
        self.wasted > self.words.len() / 2 + 4096
    }

    /// The clauses that are not garbage, oldest first.
    pub fn clauses(&self) -> impl Iterator<Item = Clause> {
        let inside = |clause: Clause| (clause < self.end()).then_some(clause);
        let next = move |&clause: &Clause| inside(clause + (HEADER + self.literals(clause).len()) as Clause);
        std::iter::successors(inside(0), next).filter(|&clause| !self.status(clause).garbage)
    }

    /// Closes the gaps, and gives the old and new place of each clause in order.
    pub fn compact(&mut self) -> Vec<(Clause, Clause)> {
        let mut moves: Vec<(Clause, Clause)> = self.clauses().map(|clause| (clause, 0)).collect();
        let mut end = 0;
        for (old, new) in &mut moves {
            let size = HEADER + self.literals(*old).len();
            self.words.copy_within(*old as usize..*old as usize + size, end);
            *new = end as Clause;
            end += size;
        }
        self.words.truncate(end);
        self.wasted = 0;
        moves
    }
}
