//! The choice between the routes to a basis.
//!
//! Nobody can tell beforehand how many zeros an ideal has, or how long Buchberger's algorithm will take. So the routes
//! take turns on each independent part, in rounds that grow geometrically, and the first to finish wins.

use std::time::{Duration, Instant};

use super::buchberger::Buchberger;
use super::part::Part;
use super::zeros::{ZeroSearch, most_points};
use super::{Algorithm, Basis};
use crate::algebra::boolean::{BooleanPolynomial, BooleanRing, TermOrder};
use crate::control::{Control, Stop};
use crate::solve::engine::{Counters, Halt};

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
    let parts = Part::split(ring, generators);
    let mut open: Vec<Contest> = parts.iter().map(|part| Contest::new(part, algorithm)).collect();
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
    part: &'a Part<'a>,
    algorithm: Algorithm,
    zeros: ZeroSearch<'a>,
    /// Runs of Buchberger's algorithm, the next one last. `None` until they first have a turn.
    attempts: Option<Vec<Buchberger<'a>>>,
}

impl<'a> Contest<'a> {
    fn new(part: &'a Part, algorithm: Algorithm) -> Self {
        Contest { part, algorithm, zeros: ZeroSearch::new(part), attempts: None }
    }

    fn round(&mut self, seconds: f64, may_fork: bool, counters: &mut Counters) -> Result<Option<Basis>, Halt> {
        let ring = self.part.ring;
        if self.algorithm != Algorithm::Points && self.part.system.degree() <= 1 {
            return Buchberger::new(ring, ring.order(), &self.part.generators())?
                .run(&mut |_| Ok(()), counters)
                .map(Some);
        }
        if self.algorithm != Algorithm::Buchberger {
            if let Some(basis) = self.zeros.search(seconds, counters)? {
                return Ok(Some(basis));
            }
            if may_fork {
                self.zeros.start_background();
            }
        }
        let turn = Duration::from_secs_f64(seconds * SHARE_OF_OTHERS);
        if let Some(basis) = self.try_buchberger(turn, counters)? {
            return Ok(Some(basis));
        }
        let only_zeros_are_left = self.attempts.as_ref().is_none_or(Vec::is_empty);
        if self.zeros.listen(if only_zeros_are_left { turn } else { Duration::ZERO })? {
            return self.zeros.basis_of_those_heard(counters).map(Some);
        }
        if !only_zeros_are_left || seconds < LAST_ROUND {
            Ok(None)
        } else if self.algorithm == Algorithm::Points {
            let most = most_points(ring.order(), seconds);
            Err(Halt::Unsuited(format!(
                "the ideal's zeros are too hard to list, or more than the {most} that can be interpolated"
            )))
        } else {
            Err(Stop::OutOfMemory(Control::current().budget()).into())
        }
    }

    /// Gives each attempt its turn, and drops those that grow too large.
    fn try_buchberger(&mut self, turn: Duration, counters: &mut Counters) -> Result<Option<Basis>, Halt> {
        let ring = self.part.ring;
        let mut waiting = self.attempts.take().map_or_else(|| self.first_attempts(), Ok)?;
        let mut paused = Vec::new();
        let room = Control::current().budget() / (waiting.len() + 1);
        while let Some(mut attempt) = waiting.pop() {
            let (start, mut fits) = (Instant::now(), true);
            let mut pace = |bytes| {
                fits = bytes <= room;
                let zeros_are_known = self.zeros.listen(Duration::ZERO)?;
                if fits && !zeros_are_known && start.elapsed() < turn { Ok(()) } else { Err(Halt::Enough) }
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

    /// An order that eliminates can be far quicker by way of a graded basis, or far slower.
    fn first_attempts(&self) -> Result<Vec<Buchberger<'a>>, Halt> {
        let orders = match self.part.ring.order() {
            _ if self.algorithm == Algorithm::Points => vec![],
            order @ (TermOrder::Lex | TermOrder::Blocks(_)) => vec![&GRADED, order],
            order => vec![order],
        };
        orders.into_iter().map(|order| Buchberger::new(self.part.ring, order, &self.part.generators())).collect()
    }
}
