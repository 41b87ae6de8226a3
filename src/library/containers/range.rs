//! `range` and `slice`.

use std::rc::Rc;

use super::special::{COLLECTION, READ_ITEMS};
use super::tuple::count_equal;
use crate::runtime::{Kind, NativeType, Range, Rest, Result, Slice, Value, builtins, fail};

pub static RANGE: NativeType =
    NativeType::new("range").constructor(NEW_RANGE).methods(&[RANGE_METHODS, COLLECTION, READ_ITEMS]);
pub static SLICE: NativeType = NativeType::new("slice").constructor(NEW_SLICE).methods(&[SLICE_METHODS]);

/// Start, stop and step, from one to three of them.
#[inline]
fn three_bounds<'a>(name: &str, given: &'a [Value], start: &'a Value, step: &'a Value) -> Result<[&'a Value; 3]> {
    match given {
        [stop] => Ok([start, stop, step]),
        [start, stop] => Ok([start, stop, step]),
        [start, stop, step] => Ok([start, stop, step]),
        [] => fail!(TypeError, "{name} expected at least 1 argument, got 0"),
        _ => fail!(TypeError, "{name} expected at most 3 arguments, got {}", given.len()),
    }
}

builtins!(
    pub static FUNCTIONS: Builtins;

    /// Python 2's name for `range`.
    ///
    /// sbx: list(xrange(3))
    /// [0, 1, 2]
    fn xrange(bounds: Rest) -> Result<Value> {
        range(bounds)
    }
);

builtins!(
    static NEW_RANGE: Builtins;

    /// `range(stop)` or `range(start, stop, step=1)`: Python's integers up to, and without, `stop`.
    ///
    /// sbx: list(range(6, 0, -2))
    /// [6, 4, 2]
    fn range(bounds: Rest) -> Result<Value> {
        let (zero, one) = (Value::int(0), Value::int(1));
        let [start, stop, step] = three_bounds("range", bounds.0, &zero, &one)?;
        Ok(Value::Range(Rc::new(Range::new(start, stop, step)?)))
    }
);

builtins!(
    static RANGE_METHODS: Builtins;

    /// The first term, if there is any.
    ///
    /// sbx: range(2, 10, 3).start
    /// 2
    #[kind(Property)]
    fn start(this: &Range) -> Value {
        this.start.clone()
    }

    /// The bound that the terms stay short of.
    ///
    /// sbx: range(2, 10, 3).stop
    /// 10
    #[kind(Property)]
    fn stop(this: &Range) -> Value {
        this.stop.clone()
    }

    /// The difference between neighbouring terms.
    ///
    /// sbx: range(2, 10, 3).step
    /// 3
    #[kind(Property)]
    fn step(this: &Range) -> Value {
        this.step.clone()
    }

    /// The position of a term.
    ///
    /// sbx: range(0, 2^70, 8).index(2^69)
    /// 73786976294838206464
    fn index(this: &Range, value: &Value) -> Result<Value> {
        if let Some(number) = value.as_big() {
            if let Some(position) = this.position_of(&number) {
                return Ok(Value::big(position, Kind::Python));
            }
        } else {
            for (position, term) in this.iter().enumerate() {
                if term?.equals(value)? {
                    return Ok(Value::size(position));
                }
            }
        }
        fail!(ValueError, "{} is not in range", value.repr()?)
    }

    /// How many terms equal `value`.
    ///
    /// sbx: range(2, 10, 3).count(5)
    /// 1
    fn count(this: &Range, value: &Value) -> Result<Value> {
        match value.as_big() {
            Some(number) => Ok(Value::int(this.position_of(&number).is_some().into())),
            None => count_equal(this.iter(), value),
        }
    }
);

builtins!(
    static NEW_SLICE: Builtins;

    /// `slice(stop)` or `slice(start, stop, step=None)`: what `start:stop:step` is in a subscript.
    ///
    /// sbx: 'cipher'[slice(1, None, 2)]
    /// 'ihr'
    fn slice(bounds: Rest) -> Result<Value> {
        let [start, stop, step] = three_bounds("slice", bounds.0, &Value::None, &Value::None)?.map(Value::clone);
        Ok(Value::Slice(Rc::new(Slice { start, stop, step })))
    }
);

builtins!(
    static SLICE_METHODS: Builtins;

    /// What stands before the first colon, or `None`.
    ///
    /// sbx: slice(2, 10, 3).start
    /// 2
    #[name("start")]
    #[kind(Property)]
    fn slice_start(this: &Slice) -> Value {
        this.start.clone()
    }

    /// What stands after the first colon, or `None`.
    ///
    /// sbx: slice(2, 10, 3).stop
    /// 10
    #[name("stop")]
    #[kind(Property)]
    fn slice_stop(this: &Slice) -> Value {
        this.stop.clone()
    }

    /// What stands after the second colon, or `None`.
    ///
    /// sbx: slice(2, 10, 3).step
    /// 3
    #[name("step")]
    #[kind(Property)]
    fn slice_step(this: &Slice) -> Value {
        this.step.clone()
    }

    /// The arguments of the `range` of positions that the slice selects from a sequence of this length.
    ///
    /// sbx: slice(None, None, -1).indices(4)
    /// (3, -1, -1)
    fn indices(this: &Slice, length: i64) -> Result<Value> {
        let Ok(length) = usize::try_from(length) else { fail!(ValueError, "length should not be negative") };
        let positions = this.positions(length)?;
        Ok(Value::tuple([positions.start, positions.stop, positions.step].map(Value::int)))
    }
);
