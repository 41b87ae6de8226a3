//! The choice between the routes to a basis.
//!
//! Nobody can tell beforehand how many zeros an ideal has, or how long F4 or Buchberger's algorithm will take. So the routes
//! take turns on each independent part, in rounds that grow geometrically, and the first to finish wins.

use std::time::{Duration, Instant};

use super::completion::{Completion, Method};
use super::f4::{estimate, is_graded};
use super::part::Part;
use super::zeros::{ZeroSearch, most_points};
use super::{Algorithm, Basis, Log};
use crate::algebra::boolean::{BooleanPolynomial, BooleanRing, TermOrder};
use crate::control::{Control, Stop};
use crate::solve::engine::Halt;

/// What the search for zeros may cost in the first round, in seconds.
const FIRST_ROUND: f64 = 0.04;
const GROWTH: f64 = 4.0;
/// A search starts only if its estimate fits the round, whereas the other routes mostly use their time in vain.
const SHARE_OF_OTHERS: f64 = 0.125;
/// Rounds pass without taking time once only the search is left. This is where they end.
const LAST_ROUND: f64 = 1e6;
/// Beside other routes, the background lists no more zeros than this, since it takes their memory.
const MOST_LISTED_ASIDE: usize = 1 << 18;

static GRADED: TermOrder = TermOrder::DegLex;

pub fn unsorted_basis(
    ring: &BooleanRing,
    generators: &[BooleanPolynomial],
    algorithm: Algorithm,
    log: &mut Log,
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
            // One search in the background is enough, and most ideals are done before it could start.
            let may_list = open.is_empty() && seconds > FIRST_ROUND;
            match contest.round(seconds, may_list, log)? {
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
    /// Runs of F4 and Buchberger's algorithm, the next one last. `None` until they first have a turn.
    attempts: Option<Vec<Completion<'a>>>,
    /// A basis in a graded order that is not the ring's, once an attempt has found it.
    graded: Option<Part<'a>>,
    /// The estimate for F4 in a graded order.
    f4_seconds: f64,
}

impl<'a> Contest<'a> {
    fn new(part: &'a Part, algorithm: Algorithm) -> Self {
        let f4_seconds = estimate::seconds(&part.system);
        Contest { part, algorithm, zeros: ZeroSearch::new(part), attempts: None, graded: None, f4_seconds }
    }

    /// Whether F4 should finish within the next round's time. Then it is given enough to do so now.
    fn f4_is_promising(&self, seconds: f64) -> bool {
        matches!(self.algorithm, Algorithm::Automatic | Algorithm::F4) && self.f4_seconds <= seconds * GROWTH
    }

    fn round(&mut self, seconds: f64, may_list: bool, log: &mut Log) -> Result<Option<Basis>, Halt> {
        let ring = self.part.ring;
        if self.algorithm != Algorithm::Points && self.part.system.degree() <= 1 {
            let method = if self.algorithm == Algorithm::F4 { Method::F4 } else { Method::Buchberger };
            return Completion::new(ring, ring.order(), method, &self.part.generators())?
                .run(&mut |_| Ok(()), log)
                .map(Some);
        }
        if let Some(basis) = self.through_graded_zeros(seconds, log)? {
            return Ok(Some(basis));
        }
        if matches!(self.algorithm, Algorithm::Automatic | Algorithm::Points) {
            if let Some(basis) = self.zeros.search(seconds, log.counters)? {
                return Ok(Some(basis));
            }
            // F4 has the machine to itself only until it has overrun its estimate.
            if may_list && (!self.f4_is_promising(seconds) || self.attempts.is_some() && self.f4_seconds <= seconds) {
                let most = most_points(ring.order(), LAST_ROUND);
                let is_alone = self.algorithm == Algorithm::Points;
                self.zeros.start_background(if is_alone { most } else { most.min(MOST_LISTED_ASIDE) });
            }
        }
        let turn = Duration::from_secs_f64(seconds * SHARE_OF_OTHERS);
        if let Some(basis) = self.try_completions(seconds, log)? {
            return Ok(Some(basis));
        }
        let only_zeros_are_left = self.attempts.as_ref().is_none_or(Vec::is_empty);
        let wait = if only_zeros_are_left { turn } else { Duration::ZERO };
        if let Some(basis) = self.zeros.hear(wait, seconds, log.counters)? {
            return Ok(Some(basis));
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
    fn try_completions(&mut self, seconds: f64, log: &mut Log) -> Result<Option<Basis>, Halt> {
        let ring = self.part.ring;
        let mut waiting = self.attempts.take().map_or_else(|| self.first_attempts(), Ok)?;
        let mut paused = Vec::new();
        let f4_is_promising = self.f4_is_promising(seconds);
        let room = Control::current().budget() / (waiting.len() + 1);
        while let Some(mut attempt) = waiting.pop() {
            let is_promising = f4_is_promising && is_graded(attempt.order);
            let turn = (seconds * SHARE_OF_OTHERS).max(if is_promising { self.f4_seconds * GROWTH } else { 0.0 });
            let turn = Duration::from_secs_f64(turn.min(LAST_ROUND));
            let (start, mut fits) = (Instant::now(), true);
            let mut pace = |bytes| {
                fits = bytes <= room;
                let zeros_are_known = self.zeros.listen(Duration::ZERO, seconds)?;
                if fits && !zeros_are_known && start.elapsed() < turn { Ok(()) } else { Err(Halt::Enough) }
            };
            match attempt.run(&mut pace, log) {
                Ok(basis) if attempt.order == ring.order() => return Ok(Some(basis)),
                Ok(graded) => {
                    if self.algorithm != Algorithm::Buchberger && graded.iter().any(|element| element.degree() > 1) {
                        self.graded = Some(Part::whole(ring, &graded));
                    }
                    if let Some(basis) = self.through_graded_zeros(seconds, log)? {
                        return Ok(Some(basis));
                    }
                    waiting.push(Completion::new(ring, ring.order(), method(self.algorithm, ring.order()), &graded)?);
                }
                Err(Halt::Enough) => paused.extend(fits.then_some(attempt)),
                Err(halt) => return Err(halt),
            }
        }
        paused.reverse();
        self.attempts = Some(paused);
        Ok(None)
    }

    /// An order that eliminates can be far quicker by way of a graded basis, or far slower.
    fn first_attempts(&self) -> Result<Vec<Completion<'a>>, Halt> {
        let orders = if self.algorithm == Algorithm::Points { vec![] } else { orders(self.part.ring) };
        let generators = self.part.generators();
        let attempt = |order| Completion::new(self.part.ring, order, method(self.algorithm, order), &generators);
        orders.into_iter().rev().map(attempt).collect()
    }

    /// The change of order through the zeros, which a graded basis makes easy to find if they are few.
    fn through_graded_zeros(&self, seconds: f64, log: &mut Log) -> Result<Option<Basis>, Halt> {
        self.graded.as_ref().map_or(Ok(None), |graded| ZeroSearch::new(graded).search(seconds, log.counters))
    }
}

/// The ring's order, after a graded one if it is not graded itself.
fn orders(ring: &BooleanRing) -> Vec<&TermOrder> {
    if is_graded(ring.order()) { vec![ring.order()] } else { vec![&GRADED, ring.order()] }
}

fn method(algorithm: Algorithm, order: &TermOrder) -> Method {
    match algorithm {
        Algorithm::F4 => Method::F4,
        Algorithm::Automatic if is_graded(order) => Method::F4,
        _ => Method::Buchberger,
    }
}

/// There are no turns here, because the result depends on the route.
pub fn bounded_basis(
    ring: &BooleanRing,
    generators: &[BooleanPolynomial],
    algorithm: Algorithm,
    bound: usize,
    log: &mut Log,
) -> Result<Basis, Halt> {
    orders(ring).into_iter().try_fold(generators.to_vec(), |generators, order| {
        Completion::new(ring, order, method(algorithm, order), &generators)?.run_up_to(bound, log)
    })
}
