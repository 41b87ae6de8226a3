//! Term orders, under Sage's names.

use std::cmp::{Ordering, Reverse};

use super::{Monomial, Variable};

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum TermOrder {
    /// x0 > x1 > …
    Lex,
    /// By degree, and then as `Lex`.
    DegLex,
    /// By degree, and then the opposite of `Lex`, so that x0 < x1 < …
    DegNegLex,
    /// By degree, and then the monomial without the last variable in which the two differ, so that x0 > x1 > …
    DegRevLex,
    Blocks(BlockOrder),
}

/// Runs of variables that are compared one after the other, each by degree first.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct BlockOrder {
    /// One past the last variable of each block, ascending.
    pub ends: Vec<Variable>,
    /// Whether the blocks are `DegNegLex`, as opposed to `DegLex`.
    pub negated: bool,
}

impl TermOrder {
    pub fn compare(&self, left: Monomial, right: Monomial) -> Ordering {
        self.compare_variables(left.variables(), right.variables())
    }

    /// Compares two monomials, each given by its variables in ascending order.
    pub fn compare_variables<I: Iterator<Item = Variable> + Clone>(&self, left: I, right: I) -> Ordering {
        match self {
            TermOrder::Lex => lexicographic(left, right),
            TermOrder::DegLex => graded(left, right, false),
            TermOrder::DegNegLex => graded(left, right, true),
            TermOrder::DegRevLex => left.clone().count().cmp(&right.clone().count()).then_with(|| {
                left.zip(right).fold(Ordering::Equal, |earlier, (left, right)| right.cmp(&left).then(earlier))
            }),
            TermOrder::Blocks(BlockOrder { ends, negated }) => {
                let starts = std::iter::once(&0).chain(ends);
                let mut verdicts = starts.zip(ends).map(|(&start, &end)| {
                    let inside = |variable: &Variable| (start..end).contains(variable);
                    graded(left.clone().filter(inside), right.clone().filter(inside), *negated)
                });
                verdicts.find(|verdict| verdict.is_ne()).unwrap_or(Ordering::Equal)
            }
        }
    }
}

fn lexicographic<I: Iterator<Item = Variable>>(left: I, right: I) -> Ordering {
    left.map(Reverse).cmp(right.map(Reverse))
}

fn graded<I: Iterator<Item = Variable> + Clone>(left: I, right: I, negated: bool) -> Ordering {
    let by_degree = left.clone().count().cmp(&right.clone().count());
    by_degree.then_with(|| if negated { lexicographic(right, left) } else { lexicographic(left, right) })
}
