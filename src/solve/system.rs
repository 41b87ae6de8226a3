//! Systems as the engines see them: sums of monomials that must vanish, over variables numbered from zero.

use super::point::Point;
use crate::algebra::boolean::BooleanPolynomial;

pub type Variable = u32;

/// A Boolean polynomial that must be zero. Its monomials are distinct, in no particular order; each lists its
/// variables in increasing order, and the empty one is the constant 1.
#[derive(Clone, Debug, Default)]
pub struct Equation {
    /// The variables of all monomials, one monomial after another.
    factors: Vec<Variable>,
    /// Where each monomial ends in `factors`.
    ends: Vec<u32>,
}

impl Equation {
    /// The sum of any monomials: repeated variables merge and equal monomials cancel.
    pub fn sum_of(monomials: impl IntoIterator<Item = impl AsRef<[Variable]>>) -> Equation {
        let mut unreduced = Equation::default();
        let mut sorted = Vec::new();
        for monomial in monomials {
            sorted.clear();
            sorted.extend_from_slice(monomial.as_ref());
            sorted.sort_unstable();
            sorted.dedup();
            unreduced.push(sorted.iter().copied());
        }
        let mut monomials: Vec<&[Variable]> = unreduced.monomials().collect();
        monomials.sort_unstable();
        let mut sum = Equation::default();
        for run in monomials.chunk_by(|a, b| a == b).filter(|run| run.len() % 2 == 1) {
            sum.push(run[0].iter().copied());
        }
        sum
    }

    /// Adds a monomial that the equation does not have yet, given by its variables in increasing order.
    #[inline]
    pub fn push(&mut self, monomial: impl IntoIterator<Item = Variable>) {
        self.factors.extend(monomial);
        self.ends.push(self.factors.len() as u32);
    }

    #[inline]
    pub fn monomials(&self) -> impl ExactSizeIterator<Item = &[Variable]> + Clone {
        let mut start = 0;
        self.ends.iter().map(move |&end| &self.factors[std::mem::replace(&mut start, end as usize)..end as usize])
    }

    /// Every occurrence of a variable, with repeats.
    pub fn factors(&self) -> &[Variable] {
        &self.factors
    }

    /// The variables that occur, in increasing order.
    pub fn variables(&self) -> Vec<Variable> {
        let mut variables = self.factors.clone();
        variables.sort_unstable();
        variables.dedup();
        variables
    }

    /// Zero for both constants.
    pub fn degree(&self) -> usize {
        self.monomials().map(<[Variable]>::len).max().unwrap_or(0)
    }

    pub fn is_zero(&self) -> bool {
        self.ends.is_empty()
    }

    /// Whether this is the equation 1 = 0.
    pub fn is_one(&self) -> bool {
        self.ends == [0]
    }

    /// Renames the variables, by a map that keeps the order of those that occur.
    pub fn renumber(&mut self, new_number: impl Fn(Variable) -> Variable) {
        self.factors.iter_mut().for_each(|variable| *variable = new_number(*variable));
    }

    pub fn holds_at(&self, point: &Point) -> bool {
        self.monomials().filter(|monomial| monomial.iter().all(|&variable| point.get(variable))).count() % 2 == 0
    }
}

/// The variables keep their numbers in the ring, until [`System::compact`].
impl From<&BooleanPolynomial> for Equation {
    fn from(polynomial: &BooleanPolynomial) -> Equation {
        let terms = polynomial.term_count();
        let mut equation = Equation { factors: Vec::with_capacity(2 * terms), ends: Vec::with_capacity(terms) };
        polynomial.monomials().for_each(|monomial| equation.push(monomial.variables()));
        equation
    }
}

/// Equations in the variables `0..variable_count`. A variable that occurs in none of them takes both values.
#[derive(Clone, Debug, Default)]
pub struct System {
    pub variable_count: usize,
    pub equations: Vec<Equation>,
}

impl System {
    /// The system over just the variables that occur or are in `extra`, numbered in their old order, and the old
    /// number of each.
    pub fn compact(mut equations: Vec<Equation>, extra: &[Variable]) -> (System, Vec<Variable>) {
        let occurrences = || equations.iter().flat_map(Equation::factors).chain(extra);
        let lowest = occurrences().min().copied().unwrap_or(0);
        let span = occurrences().max().map_or(0, |&highest| (highest - lowest) as usize + 1);
        let size = equations.iter().map(|equation| equation.factors.len()).sum::<usize>() + extra.len();
        let mut old_numbers: Vec<Variable>;
        if span > 16 * size {
            // A table would cost time for each variable of a large ring that the system does not touch.
            old_numbers = occurrences().copied().collect();
            old_numbers.sort_unstable();
            old_numbers.dedup();
            for equation in &mut equations {
                equation.renumber(|variable| old_numbers.partition_point(|&old| old < variable) as Variable);
            }
        } else {
            let mut table = vec![0; span];
            occurrences().for_each(|&variable| table[(variable - lowest) as usize] = 1);
            old_numbers = (lowest..).zip(&table).filter(|&(_, &occurs)| occurs == 1).map(|(old, _)| old).collect();
            (0..).zip(&old_numbers).for_each(|(new, &old)| table[(old - lowest) as usize] = new);
            for equation in &mut equations {
                equation.renumber(|variable| table[(variable - lowest) as usize]);
            }
        }
        (System { variable_count: old_numbers.len(), equations }, old_numbers)
    }

    pub fn degree(&self) -> usize {
        self.equations.iter().map(Equation::degree).max().unwrap_or(0)
    }

    pub fn monomial_count(&self) -> usize {
        self.equations.iter().map(|equation| equation.ends.len()).sum()
    }

    /// Plain evaluation, which every engine is tested against.
    pub fn holds_at(&self, point: &Point) -> bool {
        self.equations.iter().all(|equation| equation.holds_at(point))
    }
}
