//! The route through an ideal's zeros.

use std::time::{Duration, Instant};

use super::part::Part;
use super::{Basis, lex_game, moeller};
use crate::algebra::boolean::{BooleanRing, TermOrder, Variable};
use crate::control;
use crate::solve::engine::{Counters, Halt};
use crate::solve::few_zeros;
use crate::solve::point::Point;
use crate::solve::sat::{Enumeration, Progress};

/// Clause learning is for zeros that are hard to find; it is slow to list many.
const MOST_HEARD: usize = 1 << 12;

/// About how many points can be interpolated in this time, and within reasonable memory.
pub fn most_points(order: &TermOrder, seconds: f64) -> usize {
    match order {
        TermOrder::Lex => ((seconds * 2e5) as usize).min(1 << 22),
        _ => ((seconds * 2e11).cbrt() as usize).min(1 << 16),
    }
}

/// Looks for the zeros by the engines whose cost can be estimated, and by clause learning in the background.
pub struct ZeroSearch<'a> {
    part: &'a Part<'a>,
    background: Background,
    heard: Vec<Point>,
}

enum Background {
    Idle,
    Running(Enumeration),
    Complete,
    /// It found too many zeros, or broke down. Other routes remain, so this is no error.
    Abandoned,
}

impl<'a> ZeroSearch<'a> {
    pub fn new(part: &'a Part) -> Self {
        ZeroSearch { part, background: Background::Idle, heard: Vec::new() }
    }

    /// The basis, if finding and interpolating the zeros should take no more than about this long.
    pub fn search(&self, seconds: f64, counters: &mut Counters) -> Result<Option<Basis>, Halt> {
        let most = most_points(self.part.ring.order(), seconds);
        let Some(zeros) = few_zeros(&self.part.system, most, seconds)? else { return Ok(None) };
        let mut basis = Vec::new();
        for factor in &zeros.parts {
            let variables: Vec<_> = factor.variables.iter().map(|&local| self.part.variables[local as usize]).collect();
            basis.extend(interpolate(self.part.ring, &variables, &factor.points, counters)?);
        }
        Ok(Some(basis))
    }

    pub fn start_background(&mut self) {
        if matches!(self.background, Background::Idle) {
            self.background =
                Enumeration::start(&self.part.system, None).map_or(Background::Abandoned, Background::Running);
        }
    }

    /// Takes the zeros that have come from the background or come within `time`, and says whether those are all.
    pub fn listen(&mut self, time: Duration) -> Result<bool, Halt> {
        let start = Instant::now();
        while let Background::Running(enumeration) = &mut self.background {
            match enumeration.advance(!time.is_zero()) {
                Ok(Progress::Found(point)) if self.heard.len() < MOST_HEARD && self.part.system.holds_at(&point) => {
                    self.heard.push(point)
                }
                Ok(Progress::Searching) if start.elapsed() < time => {}
                Ok(Progress::Searching) => break,
                Ok(Progress::Complete) => self.background = Background::Complete,
                Ok(Progress::Found(_)) | Err(_) => self.background = Background::Abandoned,
            }
        }
        control::check()?;
        Ok(matches!(self.background, Background::Complete))
    }

    pub fn basis_of_those_heard(&self, counters: &mut Counters) -> Result<Basis, Halt> {
        interpolate(self.part.ring, &self.part.variables, &self.heard, counters)
    }
}

/// The reduced basis of the ideal with these zeros. Bit `i` of a point is the value of `variables[i]`.
fn interpolate(
    ring: &BooleanRing,
    variables: &[Variable],
    points: &[Point],
    counters: &mut Counters,
) -> Result<Basis, Halt> {
    counters.add("zeros interpolated", points.len() as u64);
    Ok(match ring.order() {
        _ if points.is_empty() => vec![ring.one()],
        TermOrder::Lex => lex_game::basis(ring, variables, points)?,
        _ => moeller::basis(ring, variables, points)?,
    })
}
