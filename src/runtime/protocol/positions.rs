//! From indices and slices to positions in a sequence.

use crate::runtime::{Result, Slice, Value, fail};

/// The position of `index` in a sequence, counting from the end if it is negative. `noun` names the sequence in errors.
#[inline]
pub fn position(index: &Value, length: usize, noun: &str) -> Result<usize> {
    match index.as_index()? {
        Some(Value::Int(small, _)) => {
            let from_start = if small < 0 { small.wrapping_add(length as i64) } else { small } as usize;
            if from_start < length { Ok(from_start) } else { fail!(IndexError, "{noun} index out of range") }
        }
        Some(_) => fail!(IndexError, "{noun} index out of range"),
        None => fail!(TypeError, "{noun} indices must be integers or slices, not {}", index.type_name()),
    }
}

/// What a slice selects from a sequence of known length.
#[derive(Clone, Copy)]
pub struct Positions {
    pub start: i64,
    pub stop: i64,
    pub step: i64,
    pub count: usize,
}

impl Positions {
    pub fn iter(self) -> impl ExactSizeIterator<Item = usize> + DoubleEndedIterator {
        (0..self.count).map(move |index| (self.start + index as i64 * self.step) as usize)
    }

    /// The positions as a range, if they are adjacent and ascend.
    pub fn contiguous(self) -> Option<std::ops::Range<usize>> {
        (self.step == 1).then(|| self.start as usize..self.start as usize + self.count)
    }

    pub fn select<T: Clone>(self, items: &[T]) -> Vec<T> {
        match self.contiguous() {
            Some(range) => items[range].to_vec(),
            None => self.iter().map(|position| items[position].clone()).collect(),
        }
    }
}

impl Slice {
    pub fn positions(&self, length: usize) -> Result<Positions> {
        let step = bound(&self.step)?.unwrap_or(1);
        if step == 0 {
            fail!(ValueError, "slice step cannot be zero");
        }
        let length = length as i64;
        let (lowest, highest) = if step > 0 { (0, length) } else { (-1, length - 1) };
        let clamp = |bound: i64| (if bound < 0 { bound + length } else { bound }).clamp(lowest, highest);
        let start = bound(&self.start)?.map_or(if step > 0 { lowest } else { highest }, clamp);
        let stop = bound(&self.stop)?.map_or(if step > 0 { highest } else { lowest }, clamp);
        let distance = if (step > 0) == (start < stop) { start.abs_diff(stop) } else { 0 };
        Ok(Positions { start, stop, step, count: distance.div_ceil(step.unsigned_abs()) as usize })
    }
}

#[inline(always)]
fn bound(value: &Value) -> Result<Option<i64>> {
    match *value {
        Value::None => Ok(None),
        Value::Int(small, _) => Ok(Some(small)),
        _ => other_bound(value),
    }
}

fn other_bound(value: &Value) -> Result<Option<i64>> {
    match value.as_index()? {
        Some(Value::Int(small, _)) => Ok(Some(small)),
        Some(huge) => Ok(Some(if huge.as_big() > Some(0.into()) { i64::MAX } else { -i64::MAX })),
        None => fail!(TypeError, "slice indices must be integers or None, not {}", value.type_name()),
    }
}
