//! Lazy iterators made from other iterables.

use std::rc::Rc;

use dashu_int::IBig;
use smallvec::SmallVec;

use super::view::{Part, View};
use crate::runtime::{BinaryOp, Given, Iter, Kind, Range, Rest, Result, Tracer, Value, Walk, builtins, error, fail};

type Row = SmallVec<[Value; 4]>;

#[inline]
fn lazy(name: &'static str, mut advance: impl FnMut() -> Result<Option<Value>> + 'static) -> Value {
    Value::iterator(name, std::iter::from_fn(move || advance().transpose()))
}

/// Iterables that are walked in step.
struct Columns {
    columns: Vec<Iter>,
    /// Whether they must end together.
    strict: bool,
}

impl Columns {
    fn new(iterables: &[Value], strict: bool) -> Result<Columns> {
        Ok(Columns { columns: iterables.iter().map(Value::iterate).collect::<Result<_>>()?, strict })
    }

    #[inline]
    fn next_row(&mut self) -> Result<Option<Row>> {
        let mut row = Row::new();
        for column in &mut self.columns {
            match column.advance()? {
                Some(item) => row.push(item),
                None if self.strict => return self.check_ends(row.len()).map(|()| None),
                None => return Ok(None),
            }
        }
        Ok((!row.is_empty()).then_some(row))
    }

    fn check_ends(&mut self, ended: usize) -> Result<()> {
        let uneven = |column: usize, how: &str| {
            let earlier = if column == 1 { "argument 1".into() } else { format!("arguments 1-{column}") };
            Err(error!(ValueError, "zip() argument {} is {how} than {earlier}", column + 1))
        };
        if ended > 0 {
            return uneven(ended, "shorter");
        }
        for (number, column) in self.columns.iter_mut().enumerate().skip(1) {
            if column.advance()?.is_some() {
                return uneven(number, "longer");
            }
        }
        Ok(())
    }
}

impl Walk for Columns {
    fn advance(&mut self) -> Result<Option<Value>> {
        if !self.columns.is_empty() && self.columns.iter().all(Iter::has_item_at_hand) {
            return Ok(Some(Value::tuple(self.columns.iter_mut().map(Iter::item_at_hand).collect::<Rc<[Value]>>())));
        }
        Ok(self.next_row()?.map(|mut row| Value::tuple(row.iter_mut().map(std::mem::take).collect::<Rc<[Value]>>())))
    }

    fn trace(&self, tracer: &mut Tracer) {
        self.columns.iter().for_each(|column| column.trace(tracer));
    }
}

/// `map`, or `filter`.
struct Applied {
    function: Value,
    items: Columns,
    selects: bool,
}

impl Walk for Applied {
    fn advance(&mut self) -> Result<Option<Value>> {
        let (function, [items]) = (&self.function, self.items.columns.as_mut_slice()) else {
            return self.items.next_row()?.map(|row| self.function.call(&row)).transpose();
        };
        while let Some(item) = items.advance()? {
            let result = if self.selects && function.is_none() {
                item.clone()
            } else {
                function.call(std::slice::from_ref(&item))?
            };
            if !self.selects {
                return Ok(Some(result));
            } else if result.truth()? {
                return Ok(Some(item));
            }
        }
        Ok(None)
    }

    fn trace(&self, tracer: &mut Tracer) {
        tracer.visit(&self.function);
        self.items.trace(tracer);
    }
}

fn range_backwards(range: &Range) -> Result<Iter> {
    if let Iter::Count { next, step, remaining } = range.iter() {
        let last = next.wrapping_add(step.wrapping_mul(remaining.wrapping_sub(1) as i64));
        return Ok(Iter::Count { next: last, step: step.wrapping_neg(), remaining });
    }
    let step = Value::int(0).binary(BinaryOp::Sub, &range.step)?;
    Ok(Range::new(&range.term(&(range.count() - IBig::ONE)), &range.term(&IBig::NEG_ONE), &step)?.iter())
}

/// Anything with a length and items by position.
fn sequence_backwards(sequence: &Value) -> Result<Iter> {
    let indexed = match sequence {
        Value::Instance(instance) => instance.class.special("__getitem__").is_some(),
        _ => matches!(sequence, Value::Tuple(_) | Value::Str(_) | Value::Bytes(_)),
    };
    match sequence.try_length()? {
        Some(length) if indexed => {
            let sequence = sequence.clone();
            Ok(Iter::new((0..length).rev().map(move |position| sequence.item(&Value::size(position)))))
        }
        Some(_) if matches!(sequence.plain(), Value::Native(_) | Value::Str(_) | Value::Bytes(_)) => {
            Ok(Iter::new(sequence.to_vec()?.into_iter().rev().map(Ok)))
        }
        _ => fail!(TypeError, "'{}' object is not reversible", sequence.type_name()),
    }
}

builtins!(
    pub static FUNCTIONS: Builtins;

    /// Tuples of the iterables' first items, second items, and so on. It ends with the shortest, unless `strict` makes
    /// that an error.
    ///
    /// sbx: list(zip('xyz', [0, 1]))
    /// [('x', 0), ('y', 1)]
    fn zip(iterables: Rest, #[default(false)] strict: bool) -> Result<Value> {
        if let ([left, right], false) = (iterables.0, strict) {
            return Ok(Iter::Pairs(Box::new([left.iterate()?, right.iterate()?])).into_value("zip"));
        }
        Ok(Iter::Traced(Box::new(Columns::new(iterables.0, strict)?)).into_value("zip"))
    }

    /// Pairs of a count, which begins at `start`, and an item.
    ///
    /// sbx: list(enumerate('xy', 1))
    /// [(1, 'x'), (2, 'y')]
    fn enumerate(iterable: &Value, start: Given) -> Result<Value> {
        let mut count = start.0.map_or(Ok(Value::int(0)), Value::to_index)?.with_kind(Kind::Python);
        let mut items = iterable.iterate()?;
        if let Value::Int(next @ ..0x4000_0000_0000_0000, _) = count {
            return Ok(Iter::Pairs(Box::new([Iter::Count { next, step: 1, remaining: 1 << 62 }, items]))
                .into_value("enumerate"));
        }
        Ok(lazy("enumerate", move || {
            let Some(item) = items.advance()? else { return Ok(None) };
            let following = match count {
                Value::Int(small, _) if small < i64::MAX => Value::int(small + 1),
                _ => count.binary(BinaryOp::Add, &Value::int(1))?,
            };
            Ok(Some(Value::tuple([std::mem::replace(&mut count, following), item])))
        }))
    }

    /// The function's result for each item; with several iterables, it takes one item of each.
    ///
    /// sbx: list(map(max, [1, 5], [3, 2]))
    /// [3, 5]
    fn map(function: Value, iterables: Rest) -> Result<Value> {
        if iterables.is_empty() {
            fail!(TypeError, "map() must have at least two arguments.");
        }
        let items = Columns::new(iterables.0, false)?;
        Ok(Iter::Traced(Box::new(Applied { function, items, selects: false })).into_value("map"))
    }

    /// The items for which the function is true; with `None`, those that are true themselves.
    ///
    /// sbx: list(filter(None, [0, 3, 0, 5]))
    /// [3, 5]
    fn filter(function: Value, iterable: &Value) -> Result<Value> {
        let items = Columns::new(std::slice::from_ref(iterable), false)?;
        Ok(Iter::Traced(Box::new(Applied { function, items, selects: true })).into_value("filter"))
    }

    /// The items of a sequence from last to first.
    ///
    /// sbx: list(reversed(range(3)))
    /// [2, 1, 0]
    pub(super) fn reversed(sequence: &Value) -> Result<Value> {
        if matches!(sequence, Value::Instance(_) | Value::Native(_))
            && let Some(method) = sequence.class().lookup(&"__reversed__".into())
        {
            return method.as_member(Some(sequence), &sequence.class())?.call(&[]);
        }
        Ok(match sequence {
            Value::Range(range) => range_backwards(range)?.into_value("range_iterator"),
            Value::List(list) => {
                let list = list.clone();
                Value::iterator("list_reverseiterator", (0..list.len()).rev().map_while(move |at| list.get(at).map(Ok)))
            }
            Value::Dict(dict) => View::new(dict, Part::Keys).walk_backwards().into_value("dict_reversekeyiterator"),
            _ => sequence_backwards(sequence)?.into_value("reversed"),
        })
    }
);
