//! Chooses the variable to guess when nothing more follows from those that are known.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::route::Frontier;
use crate::solve::system::Variable;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Rule {
    /// The variable in the most equations, as a key bit is when it enters every round.
    Commonest,
    /// A variable of the equation that is nearest to being solved, which follows a cipher in from its known ends.
    Nearest,
    /// People often declare the inputs first, or last.
    First,
    Last,
}

#[derive(Clone)]
pub struct Strategy {
    /// Guessed in this order, if still unknown, before the rule is asked.
    pub preferred: Vec<Variable>,
    pub rule: Rule,
    pub widest_table: usize,
}

pub struct Guesser<'a> {
    preferred: std::slice::Iter<'a, Variable>,
    /// For [`Rule::Nearest`], equations by their count of unknown variables.
    nearest: Option<BinaryHeap<Reverse<(usize, u32)>>>,
    remaining: std::vec::IntoIter<Variable>,
}

impl<'a> Guesser<'a> {
    pub fn new(frontier: &Frontier, strategy: &'a Strategy) -> Guesser<'a> {
        let mut order: Vec<Variable> = (0..frontier.system.variable_count as Variable).collect();
        match strategy.rule {
            Rule::Commonest => order.sort_by_key(|&variable| Reverse(frontier.incidence.equations_of(variable).len())),
            Rule::Last => order.reverse(),
            Rule::First | Rule::Nearest => {}
        }
        let nearest = (strategy.rule == Rule::Nearest).then(BinaryHeap::new);
        Guesser { preferred: strategy.preferred.iter(), nearest, remaining: order.into_iter() }
    }

    pub fn note_change(&mut self, frontier: &Frontier, equation: u32) {
        if let Some(nearest) = &mut self.nearest
            && frontier.unknown_count(equation) > 0
        {
            nearest.push(Reverse((frontier.unknown_count(equation), equation)));
        }
    }

    /// `None` when every variable is known.
    pub fn next(&mut self, frontier: &Frontier) -> Option<Variable> {
        let preferred = self.preferred.find(|&&variable| frontier.is_unknown(variable)).copied();
        preferred
            .or_else(|| self.nearest_variable(frontier))
            .or_else(|| self.remaining.find(|&variable| frontier.is_unknown(variable)))
    }

    fn nearest_variable(&mut self, frontier: &Frontier) -> Option<Variable> {
        let nearest = self.nearest.as_mut()?;
        let (_, equation) = std::iter::from_fn(|| nearest.pop().map(|Reverse(entry)| entry))
            .find(|&(count, equation)| count == frontier.unknown_count(equation))?;
        let pull = |&variable: &Variable| -> usize {
            let equations = frontier.incidence.equations_of(variable).iter();
            equations.map(|&equation| (1 << 20) / frontier.unknown_count(equation).saturating_pow(2)).sum()
        };
        frontier.unknowns(equation).max_by_key(pull)
    }
}
