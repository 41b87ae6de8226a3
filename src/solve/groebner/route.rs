//! The choice between the routes to a basis.
//!
//! Nobody can tell beforehand how many zeros an ideal has, or how long Buchberger's algorithm will take. So the routes
//! take turns on each independent part, in rounds that grow geometrically, and the first to finish wins.

use std::time::{Duration, Instant};

use super::buchberger::Buchberger;
use super::zeros::{Listener, interpolate, most_points};
use super::{Algorithm, parts};
use crate::algebra::boolean::{BooleanPolynomial, BooleanRing, TermOrder, Variable};
use crate::control::{Control, Stop};
use crate::solve::engine::{Counters, Halt};
use crate::solve::system::{Equation, System};

type Basis = Vec<BooleanPolynomial>;

/// What the search for zeros may cost in the first round, in seconds.
const FIRST_ROUND: f64 = 0.04;
const GROWTH: f64 = 4.0;
/// A search starts only if its estimate fits the round, whereas the other routes mostly use their time in vain.
const SHARE_OF_OTHERS: f64 = 0.125;
/// Rounds pass without taking time once only the search is left. This is where they end.
const LAST_ROUND: f64 = 1e6;

static GRADED: TermOrder = TermOrder::DegLex;

pub fn unsorted_basis(
    ring: &BooleanRing,
    generators: &[BooleanPolynomial],
    algorithm: Algorithm,
    counters: &mut Counters,
) -> Result<Basis, Halt> {
    if generators.iter().any(BooleanPolynomial::is_one) {
        return Ok(vec![ring.one()]);
    }
    let parts = parts::independent(generators)?;
    let mut open: Vec<Contest> = parts.into_iter().map(|part| Contest::new(ring, part, algorithm)).collect();
    let mut basis = Vec::new();
    let mut seconds = FIRST_ROUND;
    while !open.is_empty() {
        for mut contest in std::mem::take(&mut open) {
            // One process in the background is enough, and most ideals are done before it could start.
            let may_fork = open.is_empty() && seconds > FIRST_ROUND;
            match contest.round(seconds, may_fork, counters)? {
                Some(elements) if elements.iter().any(BooleanPolynomial::is_one) => return Ok(vec![ring.one()]),
                Some(elements) => basis.extend(elements),
                None => open.push(contest),
            }
        }
        seconds *= GROWTH;
    }
    Ok(basis)
}

/// The routes' progress on one part.
struct Contest<'a> {
    ring: &'a BooleanRing,
    generators: Basis,
    algorithm: Algorithm,
    /// The generators as equations, and the ring's variable for each of theirs.
    system: Option<(System, Vec<Variable>)>,
    attempts: Option<Vec<Buchberger<'a>>>,
    listener: Listener,
}

impl<'a> Contest<'a> {
    fn new(ring: &'a BooleanRing, generators: Basis, algorithm: Algorithm) -> Self {
        Contest { ring, generators, algorithm, system: None, attempts: None, listener: Listener::default() }
    }

    fn round(&mut self, seconds: f64, may_fork: bool, counters: &mut Counters) -> Result<Option<Basis>, Halt> {
        let ring = self.ring;
        let is_linear = || self.generators.iter().all(|generator| generator.degree() <= 1);
        if self.algorithm == Algorithm::Buchberger || self.algorithm == Algorithm::Automatic && is_linear() {
            return Buchberger::new(ring, ring.order(), &self.generators)?.run(&mut |_| Ok(()), counters).map(Some);
        }

        let equation =
            |f: &BooleanPolynomial| Equation::sum_of(f.monomials().map(|m| m.variables().collect::<Vec<_>>()));
        let equations = || self.generators.iter().map(equation).collect();
        let (system, _) = self.system.get_or_insert_with(|| System::compact(equations(), &[]));
        let most = most_points(ring.order(), seconds);
        if may_fork {
            self.listener.start(system, most);
        }

        let turn = Duration::from_secs_f64(seconds * SHARE_OF_OTHERS);
        if let Some(basis) = self.try_buchberger(turn, counters)? {
            return Ok(Some(basis));
        }
        let only_zeros_are_left = self.attempts.as_ref().is_none_or(Vec::is_empty);
        self.listener.listen(if only_zeros_are_left { turn } else { Duration::ZERO })?;
        if let (Some(points), Some((system, variables))) = (self.listener.all_zeros(), &self.system) {
            if !points.iter().all(|point| system.holds_at(point)) {
                return Err(Halt::Failed("splr gave a point that is no solution".to_string()));
            }
            return interpolate(ring, variables, points, counters).map(Some);
        }
        match self.algorithm {
            _ if !only_zeros_are_left || seconds < LAST_ROUND => Ok(None),
            Algorithm::Points => Err(Halt::Unsuited(format!("the ideal has more than {most} zeros to interpolate"))),
            _ => Err(Stop::OutOfMemory(Control::current().budget()).into()),
        }
    }

    /// Gives each attempt its turn, and drops those that grow too large.
    fn try_buchberger(&mut self, turn: Duration, counters: &mut Counters) -> Result<Option<Basis>, Halt> {
        let ring = self.ring;
        let mut waiting = self.attempts.take().map_or_else(|| self.first_attempts(), Ok)?;
        let mut paused = Vec::new();
        let room = Control::current().budget() / 3;
        while let Some(mut attempt) = waiting.pop() {
            let (start, mut fits) = (Instant::now(), true);
            let mut pace = |bytes| {
                fits = bytes <= room;
                self.listener.listen(Duration::ZERO)?;
                let goes_on = fits && start.elapsed() < turn && self.listener.all_zeros().is_none();
                if goes_on { Ok(()) } else { Err(Halt::Enough) }
            };
            match attempt.run(&mut pace, counters) {
                Ok(basis) if attempt.order == ring.order() => return Ok(Some(basis)),
                Ok(graded) => waiting.push(Buchberger::new(ring, ring.order(), &graded)?),
                Err(Halt::Enough) => paused.extend(fits.then_some(attempt)),
                Err(halt) => return Err(halt),
            }
        }
        paused.reverse();
        self.attempts = Some(paused);
        Ok(None)
    }

    /// The last goes first. Orders that eliminate can be far quicker from a graded basis, or far slower.
    fn first_attempts(&self) -> Result<Vec<Buchberger<'a>>, Halt> {
        let orders = match self.ring.order() {
            _ if self.algorithm == Algorithm::Points => vec![],
            order @ (TermOrder::Lex | TermOrder::Blocks(_)) => vec![&GRADED, order],
            order => vec![order],
        };
        orders.into_iter().map(|order| Buchberger::new(self.ring, order, &self.generators)).collect()
    }
}
