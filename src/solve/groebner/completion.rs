//! A set of generators on its way to a basis. The work can be paused and taken up again.

use std::rc::Rc;

use super::bits::{self, LANE_COUNT};
use super::f4::F4;
use super::monomial::Summarised;
use super::numbering::Term;
use super::pairs::{Agenda, Task};
use super::reduce::{Pace, Reducer};
use super::{Basis, Log, buchberger};
use crate::algebra::bits::BitMatrix;
use crate::algebra::boolean::{BooleanPolynomial, BooleanRing, TermOrder};
use crate::control::{self, Measure, Meter, Stop};
use crate::solve::engine::Halt;

/// How the pairs are reduced.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Method {
    Buchberger,
    F4,
}

pub struct Completion<'a> {
    ring: &'a BooleanRing,
    pub order: &'a TermOrder,
    method: Method,
    reducer: Reducer<'a>,
    pub agenda: Agenda,
    pub f4: F4,
}

impl<'a> Completion<'a> {
    /// The order need not be the ring's.
    pub fn new(
        ring: &'a BooleanRing,
        order: &'a TermOrder,
        method: Method,
        generators: &[BooleanPolynomial],
    ) -> Result<Self, Halt> {
        let (reducer, agenda) = (Reducer::new(order), Agenda::default());
        let mut this = Completion { ring, order, method, reducer, agenda, f4: F4::default() };
        for generator in generators.iter().filter(|generator| !generator.is_zero()) {
            this.agenda.add(generator.degree(), Task::Generator(this.reducer.import(generator)?));
        }
        Ok(this)
    }

    /// The reduced basis. If `pace` calls the work off, another call goes on from about where it was.
    pub fn run(&mut self, pace: &mut Pace, log: &mut Log) -> Result<Basis, Halt> {
        self.empty_agenda(pace, log)?;
        self.reduced_basis(pace)
    }

    /// Generators of the same ideal, completed by no pair of a degree above `bound`.
    pub fn run_up_to(mut self, bound: usize, log: &mut Log) -> Result<Basis, Halt> {
        let pace = &mut |_| Ok(());
        self.agenda.bound = Some(bound);
        let generators = self.agenda.generators();
        let generators: Vec<&[Term]> = generators.iter().map(|terms| &terms[..]).collect();
        // A retired divisor lives on in its pairs, so dropping those can lose a part of the ideal.
        loop {
            self.empty_agenda(pace, log)?;
            let mut lost = self.reducer.remainders(&generators, pace)?;
            lost.retain(|terms| !terms.is_empty());
            if lost.is_empty() {
                return self.reduced_basis(pace);
            }
            lost.into_iter().for_each(|terms| self.postpone(terms.into()));
        }
    }

    pub fn empty_agenda(&mut self, pace: &mut Pace, log: &mut Log) -> Result<(), Halt> {
        let meter = Meter::start(if self.method == Method::F4 { "F4" } else { "Buchberger" }, Measure::Unknown);
        while let Some(polynomials) = self.next_polynomials(pace, log, &meter)? {
            self.extend_basis(polynomials)?;
        }
        Ok(())
    }

    fn next_polynomials(
        &mut self,
        pace: &mut Pace,
        log: &mut Log,
        meter: &Meter,
    ) -> Result<Option<Vec<Rc<[Term]>>>, Halt> {
        if self.method == Method::F4 {
            return self.f4.round(&mut self.reducer, &mut self.agenda, pace, log, meter);
        }
        let Some((degree, tasks)) = self.agenda.take(LANE_COUNT, &self.reducer.divisors) else { return Ok(None) };
        let count = tasks.len() as u64;
        meter.describe(format_args!("degree {degree}, {} polynomials", self.reducer.divisors.len()));
        let polynomials =
            buchberger::reduce(&mut self.reducer, &tasks, pace).inspect_err(|_| self.agenda.put_back(degree, tasks))?;
        log.counters.add("polynomials reduced", count);
        Ok(Some(polynomials))
    }

    fn postpone(&mut self, terms: Rc<[Term]>) {
        self.agenda.add(self.reducer.degree(&terms), Task::Generator(terms));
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
                self.postpone(terms);
            } else {
                self.reducer.add_divisor(terms);
                self.agenda.update(&mut self.reducer.divisors);
            }
        }
        Ok(())
    }

    fn reduced_basis(&mut self, pace: &mut Pace) -> Result<Basis, Halt> {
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

/// The first `rank` rows, from the last up, as sums of the columns' terms.
pub fn polynomials(echelon: &BitMatrix, rank: usize, columns: &[Term]) -> Result<Vec<Rc<[Term]>>, Stop> {
    control::reserve::<Term>(echelon.count_ones())?;
    let terms = |row| control::check().map(|()| bits::ones(echelon.row(row)).map(|column| columns[column]).collect());
    (0..rank).rev().map(terms).collect()
}
