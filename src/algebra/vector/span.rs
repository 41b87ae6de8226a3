//! Listing the linear combinations of some vectors.

use dashu_int::UBig;

use super::Vector;
use crate::algebra::{Element, Result, Ring};
use crate::control;

/// Counts through the coefficients, the first of them fastest, at about one vector addition a step.
pub struct Span {
    basis: Vec<Vector>,
    /// The finite ring of coefficients, which may be a subfield of the vectors' ring.
    scalars: Ring,
    scalar_count: u64,
    /// Each coefficient, with its place among the scalars.
    coefficients: Vec<(u64, Element)>,
    current: Vector,
    started: bool,
}

impl Span {
    pub fn new(start: Vector, basis: Vec<Vector>, scalars: Ring) -> Result<Span> {
        let scalar_count = scalars.order()?.and_then(|order| u64::try_from(order).ok()).unwrap_or(u64::MAX);
        let coefficients = vec![(0, start.ring.zero()); basis.len()];
        Ok(Span { basis, scalars, scalar_count, coefficients, current: start, started: false })
    }

    /// The start plus the next combination.
    pub fn advance(&mut self) -> Result<Option<&Vector>> {
        control::check()?;
        if !std::mem::replace(&mut self.started, true) {
            return Ok(Some(&self.current));
        }
        let ring = self.current.ring.clone();
        for (row, (place, coefficient)) in self.basis.iter().zip(&mut self.coefficients) {
            *place = if *place + 1 < self.scalar_count { *place + 1 } else { 0 };
            if row.bits().is_some() {
                self.current.add_multiple(&Element::Word(1), row)?;
            } else {
                let next = ring.convert(&self.scalars, &self.scalars.element_at(&UBig::from(*place))?)?;
                self.current.add_multiple(&ring.subtract(&next, coefficient)?, row)?;
                *coefficient = next;
            }
            if *place != 0 {
                return Ok(Some(&self.current));
            }
        }
        self.basis.clear();
        Ok(None)
    }
}
