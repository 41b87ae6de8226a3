//! Buchberger's algorithm in a Boolean ring, which can be paused and taken up again.

use std::rc::Rc;

use super::bits::{self, LANE_COUNT, Lanes};
use super::monomial::{Summarised, without};
use super::numbering::Term;
use super::pairs::{Agenda, Task};
use super::reduce::{Pace, Reducer};
use crate::algebra::boolean::{BooleanPolynomial, BooleanRing, TermOrder};
use crate::control::{self, Stop};
use crate::solve::engine::{Counters, Halt};

pub struct Buchberger<'a> {
    ring: &'a BooleanRing,
    pub order: &'a TermOrder,
    reducer: Reducer<'a>,
    agenda: Agenda,
}

impl<'a> Buchberger<'a> {
    /// The order need not be the ring's.
    pub fn new(ring: &'a BooleanRing, order: &'a TermOrder, generators: &[BooleanPolynomial]) -> Result<Self, Halt> {
        let mut this = Buchberger { ring, order, reducer: Reducer::new(order), agenda: Agenda::default() };
        for generator in generators {
            this.agenda.add(generator.degree(), Task::Generator(this.reducer.import(generator)?));
        }
        Ok(this)
    }

    /// The reduced basis. If `pace` calls the work off, another call goes on from the last finished batch.
    pub fn run(&mut self, pace: &mut Pace, counters: &mut Counters) -> Result<Vec<BooleanPolynomial>, Halt> {
        while let Some((degree, tasks)) = self.agenda.take(LANE_COUNT, &self.reducer.divisors) {
            match self.reduce(&tasks, pace) {
                Ok(remainders) => self.extend_basis(independent_sums(&remainders, tasks.len())?)?,
                Err(halt) => {
                    self.agenda.put_back(degree, tasks);
                    return Err(halt);
                }
            }
            counters.add("polynomials reduced", tasks.len() as u64);
        }
        self.reduced_basis(pace)
    }

    fn reduce(&mut self, tasks: &[Task], pace: &mut Pace) -> Result<Vec<(Term, Lanes)>, Halt> {
        for (lane, task) in tasks.iter().enumerate() {
            match task {
                Task::Generator(terms) => self.reducer.load(lane, &[], terms, pace)?,
                Task::Field(index, variable) => {
                    let terms = self.reducer.divisors[*index].terms.clone();
                    self.reducer.load(lane, &[*variable], &terms, pace)?;
                }
                Task::Pair(left, right, multiple) => {
                    for index in [*left, *right] {
                        let divisor = &self.reducer.divisors[index];
                        let multiplier = without(&multiple.factors, &divisor.lead.factors);
                        self.reducer.load(lane, &multiplier, &divisor.terms.clone()[1..], pace)?;
                    }
                }
            }
        }
        self.reducer.divide(pace)
    }

    /// The polynomials are irreducible, and in increasing order of their leading monomials.
    fn extend_basis(&mut self, polynomials: Vec<Rc<[Term]>>) -> Result<(), Stop> {
        let first_new = self.reducer.divisors.len();
        for terms in polynomials {
            control::check()?;
            let lead = Summarised::new(self.reducer.factors(terms[0]).clone());
            if lead.factors.is_empty() {
                self.reducer.divisors.iter_mut().for_each(|divisor| divisor.retired = true);
                self.reducer.add_divisor(terms);
                self.agenda.clear();
                break;
            }
            if self.reducer.divisors[first_new..].iter().any(|divisor| divisor.lead.divides(&lead)) {
                self.agenda.add(self.reducer.degree(&terms), Task::Generator(terms));
            } else {
                self.reducer.add_divisor(terms);
                self.agenda.update(&mut self.reducer.divisors);
            }
        }
        Ok(())
    }

    fn reduced_basis(&mut self, pace: &mut Pace) -> Result<Vec<BooleanPolynomial>, Halt> {
        let in_use = self.reducer.divisors.iter().filter(|divisor| !divisor.retired);
        let minimal: Vec<Rc<[Term]>> = in_use.map(|divisor| divisor.terms.clone()).collect();
        let tails = self.reducer.remainders(&minimal.iter().map(|terms| &terms[1..]).collect::<Vec<_>>(), pace)?;
        let export = |(terms, tail): (&Rc<[Term]>, Vec<Term>)| {
            control::check()?;
            Ok(self.reducer.export(self.ring, &[&terms[..1], &tail].concat()))
        };
        minimal.iter().zip(tails).map(export).collect()
    }
}

/// The reduced echelon form of the remainders, in increasing order of leading monomials.
fn independent_sums(remainders: &[(Term, Lanes)], lane_count: usize) -> Result<Vec<Rc<[Term]>>, Stop> {
    let mut matrix = bits::transpose(remainders.iter().map(|(_, lanes)| lanes), lane_count)?;
    let rank = matrix.echelonize_reduced()?.len();
    let terms = |row| bits::ones(matrix.row(row)).map(|column| remainders[column].0).collect();
    Ok((0..rank).rev().map(terms).collect())
}
