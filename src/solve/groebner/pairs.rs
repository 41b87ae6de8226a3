//! The polynomials that remain to be reduced, pruned by Gebauer and Möller's criteria.

use std::collections::BTreeMap;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::monomial::{Summarised, product, without};
use super::reduce::{Divisor, Term};
use crate::algebra::boolean::Variable;

pub enum Task {
    Generator(Rc<[Term]>),
    /// The S-polynomial of two divisors, with the least common multiple of their leading monomials.
    Pair(usize, usize, Summarised),
    /// The S-polynomial of a divisor and x² + x, for a variable x of its leading monomial: x times the divisor.
    Field(usize, Variable),
}

#[derive(Default)]
pub struct Agenda {
    /// By the degree of their polynomial, with no list empty.
    tasks: BTreeMap<usize, Vec<Task>>,
    /// For each variable, the divisors that have it in their leading monomial.
    led_by: FxHashMap<Variable, Vec<usize>>,
}

impl Agenda {
    pub fn add(&mut self, degree: usize, task: Task) {
        self.tasks.entry(degree).or_default().push(task);
    }

    /// Removes at most `most` tasks of the lowest degree, the oldest first.
    pub fn take(&mut self, most: usize) -> Option<(usize, Vec<Task>)> {
        let mut lowest = self.tasks.first_entry()?;
        if lowest.get().len() <= most {
            return Some(lowest.remove_entry());
        }
        Some((*lowest.key(), lowest.get_mut().drain(..most).collect()))
    }

    pub fn put_back(&mut self, degree: usize, tasks: Vec<Task>) {
        self.tasks.entry(degree).or_default().splice(..0, tasks);
    }

    pub fn clear(&mut self) {
        self.tasks.clear();
    }

    /// Takes account of the last divisor, whose leading monomial is not 1 and no multiple of another in use.
    pub fn update(&mut self, divisors: &mut [Divisor]) {
        let (new, old) = divisors.split_last_mut().expect("a divisor was added");
        // A pair's multiple is the new leading monomial times a cofactor; coprime pairs reduce to zero.
        let mut cofactors = Vec::new();
        for (position, &variable) in new.lead.factors.iter().enumerate() {
            let sharers = self.led_by.entry(variable).or_default();
            sharers.retain(|&index| !old[index].retired);
            for &index in sharers.iter() {
                let other = &mut old[index];
                if !new.lead.factors[..position].iter().any(|earlier| other.lead.factors.contains(earlier)) {
                    cofactors.push((Summarised::new(without(&other.lead.factors, &new.lead.factors)), index));
                    other.retired = new.lead.divides(&other.lead);
                }
            }
            sharers.push(old.len());
        }
        if !cofactors.is_empty() {
            self.drop_needless(&new.lead, old);
        }

        // Of two new pairs where one's multiple divides the other's, the first is enough.
        cofactors.sort_by_key(|(cofactor, index)| (cofactor.factors.len(), old[*index].terms.len()));
        let mut minimal: Vec<Summarised> = Vec::new();
        for (cofactor, index) in cofactors {
            if !minimal.iter().any(|kept| kept.divides(&cofactor)) {
                let multiple = Summarised::new(product(&cofactor.factors, &new.lead.factors));
                let excess = |divisor: &Divisor| divisor.degree - divisor.lead.factors.len();
                let degree = multiple.factors.len() + excess(new).max(excess(&old[index]));
                self.add(degree, Task::Pair(index, old.len(), multiple));
                minimal.push(cofactor);
            }
        }
        // For x + t, where t lacks x, the field pair reduces to t² + t = 0.
        if new.lead.factors.len() > 1 {
            for &variable in &new.lead.factors {
                self.add(new.degree + 1, Task::Field(old.len(), variable));
            }
        }
    }

    /// The chain criterion: a pair follows from the two that it forms with `lead`, if their multiples are smaller.
    fn drop_needless(&mut self, lead: &Summarised, old: &[Divisor]) {
        let is_needless = |task: &Task| match task {
            Task::Generator(_) => false,
            Task::Field(index, _) => old[*index].retired,
            Task::Pair(left, right, multiple) => {
                let is_smaller =
                    |index: usize| product(&old[index].lead.factors, &lead.factors).len() < multiple.factors.len();
                lead.divides(multiple) && is_smaller(*left) && is_smaller(*right)
            }
        };
        self.tasks.retain(|_, tasks| {
            tasks.retain(|task| !is_needless(task));
            !tasks.is_empty()
        });
    }
}
