//! The route through an ideal's zeros.

use std::time::{Duration, Instant};

use super::{lex_game, moeller};
use crate::algebra::boolean::{BooleanPolynomial, BooleanRing, TermOrder, Variable};
use crate::control;
use crate::solve::engine::{Counters, Halt};
use crate::solve::point::Point;
use crate::solve::sat::{Enumeration, Progress};
use crate::solve::system::System;

/// About how many points can be interpolated in this time, and within reasonable memory.
pub fn most_points(order: &TermOrder, seconds: f64) -> usize {
    match order {
        TermOrder::Lex => ((seconds * 2e5) as usize).min(1 << 22),
        _ => ((seconds * 2e11).cbrt() as usize).min(1 << 16),
    }
}

/// The reduced basis of the ideal with these zeros. Bit `i` of a point is the value of `variables[i]`.
pub fn interpolate(
    ring: &BooleanRing,
    variables: &[Variable],
    points: &[Point],
    counters: &mut Counters,
) -> Result<Vec<BooleanPolynomial>, Halt> {
    counters.add("zeros interpolated", points.len() as u64);
    Ok(match ring.order() {
        _ if points.is_empty() => vec![ring.one()],
        TermOrder::Lex => lex_game::basis(ring, variables, points)?,
        _ => moeller::basis(ring, variables, points)?,
    })
}

/// Collects the zeros that clause learning finds in the background. If that breaks down, other routes remain.
#[derive(Default)]
pub struct Listener {
    state: State,
    points: Vec<Point>,
    most: usize,
}

#[derive(Default)]
enum State {
    #[default]
    Idle,
    Running(Enumeration),
    Complete,
    Broken,
}

impl Listener {
    /// Starts the search unless it has been started, and takes up to `most` zeros from now on.
    pub fn start(&mut self, system: &System, most: usize) {
        self.most = most;
        if matches!(self.state, State::Idle) {
            self.state = Enumeration::start(system, None).map_or(State::Broken, State::Running);
        }
    }

    /// Takes the zeros that have come, and those that come within `time`.
    pub fn listen(&mut self, time: Duration) -> Result<(), Halt> {
        let start = Instant::now();
        while let State::Running(enumeration) = &mut self.state
            && self.points.len() <= self.most
        {
            match enumeration.advance(!time.is_zero()) {
                Ok(Progress::Found(point)) => control::push(&mut self.points, point)?,
                Ok(Progress::Searching) if start.elapsed() < time => {}
                Ok(Progress::Searching) => break,
                Ok(Progress::Complete) => self.state = State::Complete,
                Err(_) => self.state = State::Broken,
            }
        }
        Ok(control::check()?)
    }

    pub fn all_zeros(&self) -> Option<&[Point]> {
        matches!(self.state, State::Complete).then_some(&self.points)
    }
}
