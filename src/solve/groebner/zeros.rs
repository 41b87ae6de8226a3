//! The route through an ideal's zeros.

use std::time::{Duration, Instant};

use super::listing::{Heard, Listing};
use super::part::Part;
use super::{Basis, lex_game, moeller};
use crate::algebra::boolean::{BooleanRing, TermOrder, Variable};
use crate::control;
use crate::solve::engine::{Counters, Halt};
use crate::solve::few_zeros;
use crate::solve::point::Point;

/// The longest that a wait for the background keeps Ctrl-C waiting.
const WAIT: Duration = Duration::from_millis(10);

/// About how many points can be interpolated in this time, and within reasonable memory.
pub fn most_points(order: &TermOrder, seconds: f64) -> usize {
    match order {
        TermOrder::Lex => ((seconds * 2e5) as usize).min(1 << 22),
        _ => ((seconds * 2e11).cbrt() as usize).min(1 << 16),
    }
}

/// Looks for the zeros by the engines whose cost can be estimated, and by the whole planner in the background.
pub struct ZeroSearch<'a> {
    part: &'a Part<'a>,
    background: Background,
}

enum Background {
    Idle,
    Running(Listing),
    Complete(Vec<Point>),
    /// It found too many zeros, or broke down. Other routes remain, so this is no error.
    Abandoned,
}

impl<'a> ZeroSearch<'a> {
    pub fn new(part: &'a Part) -> Self {
        ZeroSearch { part, background: Background::Idle }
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

    /// The background gives up if there are more than `most` zeros.
    pub fn start_background(&mut self, most: usize) {
        if matches!(self.background, Background::Idle) {
            let listing = Listing::start(self.part.system.clone(), most);
            self.background = listing.map_or(Background::Abandoned, Background::Running);
        }
    }

    /// Waits at most `time` for the background. Says whether it has all the zeros, and they can be interpolated in
    /// about so many `seconds`.
    pub fn listen(&mut self, time: Duration, seconds: f64) -> Result<bool, Halt> {
        let start = Instant::now();
        while let Background::Running(listing) = &self.background {
            control::check()?;
            match listing.listen(time.min(WAIT)) {
                Heard::Nothing if start.elapsed() < time => {}
                Heard::Nothing => break,
                Heard::All(points) => self.background = Background::Complete(points),
                Heard::Failure => self.background = Background::Abandoned,
            }
        }
        control::check()?;
        let most = most_points(self.part.ring.order(), seconds);
        Ok(matches!(&self.background, Background::Complete(points) if points.len() <= most))
    }

    /// The basis, if `listen` succeeds.
    pub fn hear(&mut self, time: Duration, seconds: f64, counters: &mut Counters) -> Result<Option<Basis>, Halt> {
        match (self.listen(time, seconds)?, &self.background) {
            (true, Background::Complete(points)) => {
                interpolate(self.part.ring, &self.part.variables, points, counters).map(Some)
            }
            _ => Ok(None),
        }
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
