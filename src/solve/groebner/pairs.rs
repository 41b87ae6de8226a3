//! The polynomials that remain to be reduced, pruned by Gebauer and Möller's criteria.

use std::collections::{BTreeMap, VecDeque};
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::monomial::{Summarised, product, without};
use super::numbering::Term;
use super::reduce::Divisor;
use crate::algebra::boolean::Variable;

pub enum Task {
    Generator(Rc<[Term]>),
    /// The S-polynomial of an older and a newer divisor, with the least common multiple of their leading monomials.
    Pair(usize, usize, Summarised),
    /// The S-polynomial of a divisor and x² + x, for a variable x of its leading monomial: x times the divisor.
    Field(usize, Variable),
}

#[derive(Default)]
pub struct Agenda {
    /// By the degree of their polynomial, with no list empty.
    tasks: BTreeMap<usize, VecDeque<Task>>,
    /// For each variable, the divisors that have it in their leading monomial.
    led_by: FxHashMap<Variable, Vec<usize>>,
    /// Pairs of a higher degree are dropped.
    pub bound: Option<usize>,
}

impl Agenda {
    pub fn add(&mut self, degree: usize, task: Task) {
        if matches!(task, Task::Generator(_)) || self.bound.is_none_or(|bound| degree <= bound) {
            self.tasks.entry(degree).or_default().push_back(task);
        }
    }

    pub fn generators(&self) -> Vec<Rc<[Term]>> {
        let terms = |task: &Task| if let Task::Generator(terms) = task { Some(terms.clone()) } else { None };
        self.tasks.values().flatten().filter_map(terms).collect()
    }

    /// Removes at most `most` tasks of the lowest degree, the oldest first, and any needless ones among them.
    pub fn take(&mut self, most: usize, divisors: &[Divisor]) -> Option<(usize, Vec<Task>)> {
        let (degree, mut waiting) = self.tasks.pop_first()?;
        let needed = std::iter::from_fn(|| waiting.pop_front()).filter(|task| !self.is_needless(task, divisors));
        let taken = needed.take(most).collect();
        if !waiting.is_empty() {
            self.tasks.insert(degree, waiting);
        }
        Some((degree, taken))
    }

    pub fn put_back(&mut self, degree: usize, tasks: Vec<Task>) {
        tasks.into_iter().rev().for_each(|task| self.tasks.entry(degree).or_default().push_front(task));
    }

    pub fn clear(&mut self) {
        self.tasks.clear();
    }

    /// Takes account of the last divisor, whose leading monomial is not 1 and no multiple of another in use.
    pub fn update(&mut self, divisors: &mut [Divisor]) {
        let (new, old) = divisors.split_last_mut().expect("a divisor was added");
        // A pair's multiple is the new leading monomial times a cofactor; coprime pairs reduce to zero.
        let mut partners = Vec::new();
        // Bit `v` is set if the variable `v` alone is a cofactor. That rules out most others before they are formed.
        let mut lone_variables = 0;
        for (position, &variable) in new.lead.factors.iter().enumerate() {
            let sharers = self.led_by.entry(variable).or_default();
            sharers.retain(|&index| !old[index].retired);
            for &index in sharers.iter() {
                let other = &mut old[index];
                if !new.lead.factors[..position].iter().any(|&earlier| other.lead.contains(earlier)) {
                    let cofactor = other.lead.narrow_quotient(&new.lead);
                    lone_variables |= cofactor.filter(|mask| mask.is_power_of_two()).unwrap_or(0);
                    partners.push((cofactor, index));
                    other.retired = new.lead.divides(&other.lead);
                }
            }
            sharers.push(old.len());
        }

        // Of two new pairs where one's multiple divides the other's, the first is enough.
        partners.retain(|(mask, _)| mask.is_none_or(|mask| mask.is_power_of_two() || mask & lone_variables == 0));
        let cofactor = |index: usize| Summarised::new(without(&old[index].lead.factors, &new.lead.factors));
        let mut cofactors: Vec<_> = partners.into_iter().map(|(_, index)| (cofactor(index), index)).collect();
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

    /// The chain criterion: a pair follows from the two that it forms with a later divisor, if their multiples are
    /// proper divisors of its own. It is applied late, when the divisors are at their best.
    fn is_needless(&self, task: &Task, divisors: &[Divisor]) -> bool {
        match task {
            Task::Generator(_) => false,
            Task::Field(index, _) => divisors[*index].retired,
            Task::Pair(older, newer, multiple) => {
                let sharers = multiple.factors.iter().filter_map(|variable| self.led_by.get(variable));
                let later = sharers.flat_map(|sharers| sharers.iter().rev().take_while(|&index| index > newer));
                later.map(|&index| &divisors[index].lead).filter(|lead| lead.divides(multiple)).any(|lead| {
                    let degree_with = |index: usize| product(&divisors[index].lead.factors, &lead.factors).len();
                    degree_with(*older).max(degree_with(*newer)) < multiple.factors.len()
                })
            }
        }
    }
}
