//! Solving by Gröbner bases, and the solving degree.

use super::completion::{Completion, Method};
use super::f4::{Allowance, estimate};
use super::{Basis, Log};
use crate::algebra::boolean::{BooleanPolynomial, BooleanRing, TermOrder, Variable};
use crate::control::{self, Stop};
use crate::solve::engine::{Counters, Engine, Halt, Job, Proposal, Search, Sink};
use crate::solve::point::Point;
use crate::solve::system::{Equation, System};

/// F4's operations on words in a second.
const WORK_PER_SECOND: f64 = 1e9;

/// The highest degree in which F4 finds a new polynomial, in `deglex`. `None` if that takes more than `most_work`
/// operations on words, of which about 10⁹ take a second. The answer is the same on every machine.
pub fn solving_degree(system: &System, most_work: u64) -> Result<Option<usize>, Halt> {
    let (ring, generators) = in_graded_ring(system);
    let mut completion = Completion::new(&ring, ring.order(), Method::F4, &generators)?;
    completion.f4.allowance = Allowance(Some(most_work));
    match completion.empty_agenda(&mut |_| Ok(()), &mut Log::quiet(&mut Counters::default())) {
        Ok(()) => Ok(Some(completion.f4.solving_degree)),
        Err(Halt::Unsuited(_)) => Ok(None),
        Err(halt) => Err(halt),
    }
}

fn in_graded_ring(system: &System) -> (BooleanRing, Vec<BooleanPolynomial>) {
    let ring = BooleanRing::numbered("x", system.variable_count, TermOrder::DegLex);
    let generator = |equation: &Equation| ring.polynomial(equation.monomials().map(|term| term.iter().copied()));
    let generators = system.equations.iter().map(generator).collect();
    (ring, generators)
}

/// Finds a basis by F4, and fixes variables until it is linear. A basis shows at once when a branch has no zero.
pub struct GroebnerEngine;

impl Engine for GroebnerEngine {
    fn name(&self) -> &'static str {
        "groebner"
    }

    fn run(&self, job: Job, sink: &mut Sink, counters: &mut Counters) -> Result<(), Halt> {
        self.search(job, f64::INFINITY, sink, counters)
    }

    fn propose(&self, job: Job, to_beat: f64) -> Result<Option<Proposal>, Stop> {
        let seconds = estimate::seconds(job.system);
        let reason = "so many equations should have a low solving degree".into();
        Ok((seconds < to_beat).then(|| Proposal { seconds, solutions: 0.0, reason, search: Box::new(GroebnerEngine) }))
    }
}

impl Search for GroebnerEngine {
    fn search(&self, job: Job, patience: f64, sink: &mut Sink, counters: &mut Counters) -> Result<(), Halt> {
        let (ring, generators) = in_graded_ring(job.system);
        let allowance = Allowance(Some((patience * WORK_PER_SECOND) as u64));
        let mut descent = Descent { ring: &ring, targets: job.targets, sink, log: Log::quiet(counters), allowance };
        descent.visit(generators).map(drop)
    }
}

struct Descent<'a, 'b> {
    ring: &'a BooleanRing,
    targets: Option<&'a [Variable]>,
    sink: &'a mut Sink<'b>,
    log: Log<'a>,
    allowance: Allowance,
}

impl Descent<'_, '_> {
    /// Says whether the generators have a zero.
    fn visit(&mut self, generators: Basis) -> Result<bool, Halt> {
        control::check_stack()?;
        let ring = self.ring;
        let basis = self.basis(generators)?;
        if basis.iter().any(BooleanPolynomial::is_one) {
            return Ok(false);
        }
        let mut fixed = vec![false; ring.variable_count()];
        for element in &basis {
            if let [variable] = element.variables()[..] {
                fixed[variable as usize] = true;
            }
        }
        let open_target = self.targets.and_then(|targets| targets.iter().copied().find(|&v| !fixed[v as usize]));
        let nonlinear = basis.iter().filter(|element| element.degree() > 1).find_map(first_of_lead);
        let Some(variable) = open_target.or(nonlinear) else {
            return self.list_affine_space(&basis).map(|()| true);
        };
        let one_is_enough = self.targets.is_some() && open_target.is_none();
        for value in [false, true] {
            let assignment = &ring.variable(variable) + &ring.constant(value);
            if self.visit(basis.iter().cloned().chain([assignment]).collect())? && one_is_enough {
                break;
            }
        }
        Ok(true)
    }

    fn basis(&mut self, generators: Basis) -> Result<Basis, Halt> {
        let mut completion = Completion::new(self.ring, self.ring.order(), Method::F4, &generators)?;
        completion.f4.allowance = self.allowance;
        let basis = completion.run(&mut |_| Ok(()), &mut self.log);
        self.allowance = completion.f4.allowance;
        basis
    }

    /// The basis is linear and reduced, and fixes all targets.
    fn list_affine_space(&mut self, basis: &[BooleanPolynomial]) -> Result<(), Halt> {
        let count = self.ring.variable_count();
        let leads: Vec<Variable> = basis.iter().filter_map(first_of_lead).collect();
        let mut is_lead = Point::zero(count);
        leads.iter().for_each(|&lead| is_lead.set(lead, true));
        let free: Vec<Variable> = (0..count as Variable).filter(|&variable| !is_lead.get(variable)).collect();
        let mut point = Point::zero(count);
        loop {
            control::check()?;
            for (element, &lead) in basis.iter().zip(&leads) {
                let value = point.get(lead) ^ element.evaluate(|variable| point.get(variable));
                point.set(lead, value);
            }
            (self.sink)(&point)?;
            // The free variables count in binary.
            match free.iter().position(|&variable| !point.get(variable)) {
                Some(carry) if self.targets.is_none() => {
                    free[..=carry].iter().for_each(|&variable| point.set(variable, variable == free[carry]));
                }
                _ => return Ok(()),
            }
        }
    }
}

fn first_of_lead(element: &BooleanPolynomial) -> Option<Variable> {
    element.leading_monomial()?.variables().next()
}
