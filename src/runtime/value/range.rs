//! Ranges and slices.

use dashu_int::IBig;

use super::{Iter, Value};
use crate::runtime::{Kind, Result, fail};

/// The three are integers, and the step is not zero.
pub struct Range {
    pub start: Value,
    pub stop: Value,
    pub step: Value,
}

pub struct Slice {
    pub start: Value,
    pub stop: Value,
    pub step: Value,
}

impl Range {
    pub fn new(start: &Value, stop: &Value, step: &Value) -> Result<Range> {
        let (start, stop, step) = (start.to_index()?, stop.to_index()?, step.to_index()?);
        if matches!(step, Value::Int(0, _)) {
            fail!(ValueError, "range() arg 3 must not be zero");
        }
        let python = |bound: Value| bound.with_kind(Kind::Python);
        Ok(Range { start: python(start), stop: python(stop), step: python(step) })
    }

    fn bounds(&self) -> [IBig; 3] {
        [&self.start, &self.stop, &self.step].map(|bound| bound.as_big().unwrap_or_default())
    }

    pub fn count(&self) -> IBig {
        let [start, stop, step] = self.bounds();
        ((stop - start + &step - step.signum()) / step).max(IBig::ZERO)
    }

    /// The term at this position, inside the range or not.
    pub fn term(&self, position: &IBig) -> Value {
        let [start, _, step] = self.bounds();
        Value::big(start + step * position, Kind::Python)
    }

    pub fn position_of(&self, number: &IBig) -> Option<IBig> {
        let [start, _, step] = self.bounds();
        let offset = number - start;
        let position = &offset / &step;
        (&position * step == offset && position >= IBig::ZERO && position < self.count()).then_some(position)
    }

    #[inline]
    pub fn iter(&self) -> Iter {
        if let (&Value::Int(next, _), &Value::Int(stop, _), &Value::Int(step, _)) =
            (&self.start, &self.stop, &self.step)
        {
            let distance = if (step > 0) == (next < stop) { next.abs_diff(stop) } else { 0 };
            let remaining = if step == 1 { distance } else { distance.div_ceil(step.unsigned_abs()) };
            return Iter::Count { next, step, remaining };
        }
        let [start, stop, step] = self.bounds();
        let ascending = step > IBig::ZERO;
        let terms = std::iter::successors(Some(start), move |term| Some(term + &step));
        let inside = move |term: &IBig| if ascending { *term < stop } else { *term > stop };
        Iter::new(terms.take_while(inside).map(|term| Ok(Value::big(term, Kind::Python))))
    }
}
