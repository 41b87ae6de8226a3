//! Literals, and the assignment in the order in which it was made.

use std::ops::Not;

use super::arena::Clause;
use crate::solve::sat::Literal;
use crate::solve::system::Variable;

/// A literal as an index: twice its variable, plus one if it is negated.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Code(pub u32);

impl Code {
    /// The literal that is true when `variable` has `value`.
    #[inline]
    pub fn new(variable: Variable, value: bool) -> Code {
        Code(2 * variable + u32::from(!value))
    }

    pub fn of(literal: Literal) -> Code {
        Code::new(literal.unsigned_abs() - 1, literal > 0)
    }

    #[inline]
    pub fn variable(self) -> usize {
        self.index() / 2
    }

    #[inline]
    pub fn is_positive(self) -> bool {
        self.0 & 1 == 0
    }

    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

impl Not for Code {
    type Output = Code;

    #[inline]
    fn not(self) -> Code {
        Code(self.0 ^ 1)
    }
}

/// What implied a literal, or what is violated in a conflict.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reason {
    /// A decision, or a fact of level zero.
    None,
    Clause(Clause),
    Row {
        matrix: u16,
        row: u32,
    },
}

#[derive(Clone, Copy)]
pub struct Origin {
    pub level: u32,
    pub reason: Reason,
}

pub struct Trail {
    /// For each literal: 1 if it is true, -1 if false, 0 if open.
    pub values: Vec<i8>,
    /// For each variable; stale while it is open.
    pub origins: Vec<Origin>,
    pub literals: Vec<Code>,
    /// Where each level above zero starts in `literals`.
    pub level_starts: Vec<usize>,
    /// How many of `literals` the clauses have seen.
    pub propagated: usize,
}

impl Trail {
    pub fn new(variable_count: usize) -> Trail {
        Trail {
            values: vec![0; 2 * variable_count],
            origins: vec![Origin { level: 0, reason: Reason::None }; variable_count],
            literals: Vec::with_capacity(variable_count),
            level_starts: Vec::new(),
            propagated: 0,
        }
    }

    #[inline]
    pub fn is_true(&self, literal: Code) -> bool {
        self.values[literal.index()] > 0
    }

    #[inline]
    pub fn is_false(&self, literal: Code) -> bool {
        self.values[literal.index()] < 0
    }

    #[inline]
    pub fn is_open(&self, literal: Code) -> bool {
        self.values[literal.index()] == 0
    }

    /// The literal of an assigned variable that is false.
    #[inline]
    pub fn false_literal(&self, variable: Variable) -> Code {
        Code::new(variable, self.is_false(Code::new(variable, true)))
    }

    #[inline]
    pub fn level(&self) -> u32 {
        self.level_starts.len() as u32
    }

    #[inline]
    pub fn level_of(&self, literal: Code) -> u32 {
        self.origins[literal.variable()].level
    }

    pub fn open_level(&mut self) {
        self.level_starts.push(self.literals.len());
    }

    #[inline(always)]
    pub fn assign(&mut self, literal: Code, reason: Reason) {
        self.values[literal.index()] = 1;
        self.values[(!literal).index()] = -1;
        self.origins[literal.variable()] = Origin { level: self.level(), reason };
        self.literals.push(literal);
    }

    /// Takes back the levels above `level`, a literal at a time. The iterator must be run to its end.
    #[inline]
    pub fn undo_above(&mut self, level: u32) -> impl Iterator<Item = Code> {
        let kept = self.level_starts.get(level as usize).copied().unwrap_or(self.literals.len());
        self.level_starts.truncate(level as usize);
        self.propagated = self.propagated.min(kept);
        self.literals.drain(kept..).inspect(|&literal| {
            self.values[literal.index()] = 0;
            self.values[(!literal).index()] = 0;
        })
    }
}
