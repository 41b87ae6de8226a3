//! Which parity constraints become clauses and which matrices, and when a matrix is switched off.

use std::mem::take;

use super::Effort;
use super::matrix::Matrix;
use super::trail::{Reason, Trail};
use crate::control::Stop;
use crate::solve::sat::{Formula, Parity};
use crate::solve::system::Variable;

/// A group of constraints that are at most this long on average also becomes clauses, so its matrix is optional.
const SHORT: usize = 10;
/// Cutting adds variables that the matrices know nothing of, so fairly long constraints are left whole.
const LONGEST_SPELT_OUT: usize = 6;
/// The most bits in a matrix that is optional, and in one that is not.
const LARGEST: [usize; 2] = [1 << 22, 1 << 26];
/// Optional matrices that have a part in every conflict may take this many times the work of all else. With a part in
/// a share of the conflicts, the allowance falls as its square.
const WORTH: f64 = 12.0;

struct Group {
    matrix: Matrix,
    is_optional: bool,
}

#[derive(Default)]
pub struct Parities {
    groups: Vec<Group>,
    /// For each variable, its group and column. Empty when no matrix is on.
    places: Vec<Option<(u16, u32)>>,
    /// How many literals of the trail the matrices know of, and of how many they have drawn the consequences.
    known: usize,
    propagated: usize,
    /// The effort as of the last review.
    reviewed: Effort,
    /// The work of the optional matrices since then.
    optional_ticks: u64,
    /// In how many conflicts since then a row has had a part.
    pub useful: u64,
}

impl Parities {
    /// The matrices, and the clauses that go with them, which may have further variables.
    pub fn new(formula: &Formula) -> Result<(Parities, Formula), Stop> {
        let (mut parities, mut clauses) = (Parities::default(), Formula::new(formula.variable_count));
        for members in connected_groups(formula) {
            let mut variables: Vec<Variable> = members.iter().flat_map(|it| &it.variables).copied().collect();
            let is_optional = variables.len() <= SHORT * members.len();
            variables.sort_unstable();
            variables.dedup();
            let fits = members.len() * variables.len() <= LARGEST[usize::from(!is_optional)];
            let number = u16::try_from(parities.groups.len()).ok().filter(|_| fits && members.len() > 1);
            let needs_clauses = |parity: &&&Parity| is_optional || number.is_none() || parity.variables.len() <= 3;
            clauses.parities.extend(members.iter().filter(needs_clauses).map(|&parity| parity.clone()));
            if let Some(number) = number {
                parities.places.resize(formula.variable_count, None);
                (0..).zip(&variables).for_each(|(column, &it)| parities.places[it as usize] = Some((number, column)));
                let matrix = Matrix::new(number, &members, variables, &mut clauses)?;
                parities.groups.push(Group { matrix, is_optional });
            }
        }
        clauses.cut_parities_to(LONGEST_SPELT_OUT)?;
        Ok((parities, clauses))
    }

    #[inline]
    fn place(&mut self, variable: usize) -> Option<(&mut Group, usize)> {
        let (group, column) = (*self.places.get(variable)?)?;
        Some((&mut self.groups[usize::from(group)], column as usize))
    }

    #[inline]
    pub fn variables_of(&self, matrix: u16, row: u32) -> impl Iterator<Item = Variable> {
        self.groups[usize::from(matrix)].matrix.variables_of(row as usize)
    }

    #[inline]
    pub fn release(&mut self, variable: usize) {
        if let Some((group, column)) = self.place(variable) {
            group.matrix.release(column);
        }
    }

    /// The trail has shrunk to this length.
    pub fn rewind(&mut self, length: usize) {
        self.known = self.known.min(length);
        self.propagated = self.propagated.min(length);
    }

    /// Goes on until there is a conflict, a new literal for the clauses to see, or nothing left to do.
    pub fn propagate(&mut self, trail: &mut Trail, ticks: &mut u64) -> Option<Reason> {
        if self.places.is_empty() {
            return None;
        }
        for literal in &trail.literals[self.known..] {
            if let Some((group, column)) = self.place(literal.variable()) {
                group.matrix.assign(column, literal.is_positive());
            }
        }
        self.known = trail.literals.len();
        while self.propagated < self.known && trail.literals.len() == self.known {
            self.propagated += 1;
            let Some((group, column)) = self.place(trail.literals[self.propagated - 1].variable()) else { continue };
            let before = *ticks;
            let conflict = group.matrix.propagate(column, trail, ticks);
            if group.is_optional {
                self.optional_ticks += *ticks - before;
            }
            if conflict.is_some() {
                return conflict;
            }
        }
        None
    }

    /// Switches off the optional matrices if they have found too little that the clauses had missed.
    pub fn review(&mut self, effort: Effort, interval: u64) {
        let (conflicts, ticks) = (effort.conflicts - self.reviewed.conflicts, effort.ticks - self.reviewed.ticks);
        if self.places.is_empty() || conflicts < interval {
            return;
        }
        self.reviewed = effort;
        let (share, cost) = (take(&mut self.useful) as f64 / conflicts as f64, take(&mut self.optional_ticks));
        if cost as f64 > WORTH * share * share * (ticks - cost) as f64 {
            for group in self.groups.iter().filter(|group| group.is_optional) {
                group.matrix.variables.iter().for_each(|&variable| self.places[variable as usize] = None);
            }
            if self.groups.iter().all(|group| group.is_optional) {
                self.places.clear();
            }
        }
    }
}

/// The constraints, in groups that share no variable.
fn connected_groups(formula: &Formula) -> Vec<Vec<&Parity>> {
    let mut leaders: Vec<Variable> = (0..formula.variable_count as Variable).collect();
    let find = |leaders: &mut [Variable], mut variable: Variable| {
        while leaders[variable as usize] != variable {
            leaders[variable as usize] = leaders[leaders[variable as usize] as usize];
            variable = leaders[variable as usize];
        }
        variable
    };
    for pair in formula.parities.iter().flat_map(|parity| parity.variables.windows(2)) {
        let (first, second) = (find(&mut leaders, pair[0]), find(&mut leaders, pair[1]));
        leaders[second as usize] = first;
    }
    let led = formula.parities.iter().map(|it| (it.variables.first().map(|&first| find(&mut leaders, first)), it));
    let mut led: Vec<_> = led.collect();
    led.sort_by_key(|&(leader, _)| leader);
    led.chunk_by(|a, b| a.0 == b.0).map(|group| group.iter().map(|&(_, parity)| parity).collect()).collect()
}
