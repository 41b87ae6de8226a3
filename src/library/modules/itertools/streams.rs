//! The iterators that pass items along one at a time.

use std::slice::from_ref;

use super::lazy;
use crate::control;
use crate::runtime::{BinaryOp, Given, Iter, NativeType, Rest, Result, Value, builtins, error, fail};

pub static CHAIN: NativeType = NativeType::new("chain").constructor(NEW_CHAIN).methods(&[CHAIN_METHODS]);

fn flatten(mut iterables: Iter) -> Value {
    let mut current = Iter::Finished;
    lazy("itertools.chain", move || {
        loop {
            if let Some(item) = current.advance()? {
                return Ok(Some(item));
            }
            let Some(iterable) = iterables.advance()? else { return Ok(None) };
            current = iterable.iterate()?;
        }
    })
}

/// The items that `keep` accepts.
fn sieve(name: &'static str, mut items: Iter, mut keep: impl FnMut(&Value) -> Result<bool> + 'static) -> Value {
    lazy(name, move || {
        while let Some(item) = items.advance()? {
            if keep(&item)? {
                return Ok(Some(item));
            }
        }
        Ok(None)
    })
}

fn slice_bound(bound: &Value, least: usize, complaint: &str) -> Result<Option<usize>> {
    let bound = bound.extract::<Option<usize>>("a bound").ok().filter(|it| it.is_none_or(|it| it >= least));
    bound.ok_or_else(|| error!(ValueError, "{complaint}"))
}

builtins!(
    static NEW_CHAIN: Builtins;

    /// The items of each iterable in turn.
    ///
    /// sbx: import itertools; list(itertools.chain('xy', [1]))
    /// ['x', 'y', 1]
    fn chain(iterables: Rest) -> Value {
        flatten(Iter::over(iterables.to_vec()))
    }
);

builtins!(
    static CHAIN_METHODS: Builtins;

    /// The items of each of the iterable's items in turn.
    #[kind(Static)]
    fn from_iterable(iterables: &Value) -> Result<Value> {
        iterables.iterate().map(flatten)
    }
);

builtins!(
    pub static FUNCTIONS: Builtins;

    /// `start`, `start + step`, and so on without end.
    ///
    /// sbx: import itertools
    /// sbx: list(itertools.islice(itertools.count(5), 3))
    /// [5, 6, 7]
    fn count(#[default(Value::int(0))] start: Value, #[default(Value::int(1))] step: Value) -> Result<Value> {
        if [&start, &step].iter().any(|it| !it.is_number() && !matches!(it, Value::Native(_) | Value::Instance(_))) {
            fail!(TypeError, "a number is required");
        }
        let mut next = start;
        Ok(lazy("itertools.count", move || {
            let item = next.clone();
            next.accumulate(BinaryOp::Add, &step).map(|()| Some(item))
        }))
    }

    /// The iterable's items, over and over.
    ///
    /// sbx: import itertools
    /// sbx: list(itertools.islice(itertools.cycle('ab'), 3))
    /// ['a', 'b', 'a']
    fn cycle(iterable: &Value) -> Result<Value> {
        let (mut items, mut seen, mut position) = (iterable.iterate()?, Vec::new(), 0);
        Ok(lazy("itertools.cycle", move || {
            if let Some(item) = items.advance()? {
                control::push(&mut seen, item)?;
            } else {
                items = Iter::Finished;
            }
            position = if position < seen.len() { position + 1 } else { 1 };
            Ok(seen.get(position - 1).cloned())
        }))
    }

    /// One value, `times` times or without end.
    ///
    /// sbx: import itertools
    /// sbx: list(itertools.repeat(0, 3))
    /// [0, 0, 0]
    fn repeat(object: Value, times: Option<i64>) -> Value {
        let times = times.map_or(usize::MAX, |times| times.max(0) as usize);
        Value::iterator("itertools.repeat", std::iter::repeat_n(object, times).map(Ok))
    }

    /// Running sums, or the running results of `func`.
    ///
    /// sbx: import itertools; list(itertools.accumulate([1, 2, 3]))
    /// [1, 3, 6]
    fn accumulate(iterable: &Value, func: Option<Value>, initial: Option<Value>) -> Result<Value> {
        let (mut items, mut initial, mut total) = (iterable.iterate()?, initial, None::<Value>);
        Ok(lazy("itertools.accumulate", move || {
            let item = if initial.is_some() { initial.take() } else { items.advance()? };
            let Some(item) = item else { return Ok(None) };
            total = Some(match (total.take(), &func) {
                (None, _) => item,
                (Some(total), None) => total.binary(BinaryOp::Add, &item)?,
                (Some(total), Some(function)) => function.call(&[total, item])?,
            });
            Ok(total.clone())
        }))
    }

    /// Tuples of `n` consecutive items. The last may be shorter, unless `strict` makes that an error.
    ///
    /// sbx: import itertools
    /// sbx: list(itertools.batched([1, 2, 3], 2))
    /// [(1, 2), (3,)]
    fn batched(iterable: &Value, n: i64, #[default(false)] strict: bool) -> Result<Value> {
        if n < 1 {
            fail!(ValueError, "n must be at least one");
        }
        let (mut items, size) = (iterable.iterate()?, n as usize);
        Ok(lazy("itertools.batched", move || {
            let mut batch = Vec::new();
            for item in items.by_ref().take(size) {
                control::push(&mut batch, item?)?;
            }
            if strict && (1..size).contains(&batch.len()) {
                fail!(ValueError, "batched(): incomplete batch");
            }
            Ok((!batch.is_empty()).then(|| Value::tuple(batch)))
        }))
    }

    /// The items of `data` whose selectors are true.
    ///
    /// sbx: import itertools
    /// sbx: list(itertools.compress('abc', [1, 0, 1]))
    /// ['a', 'c']
    fn compress(data: &Value, selectors: &Value) -> Result<Value> {
        let (mut items, mut selectors) = (data.iterate()?, selectors.iterate()?);
        Ok(lazy("itertools.compress", move || {
            while let Some(item) = items.advance()?
                && let Some(selector) = selectors.advance()?
            {
                if selector.truth()? {
                    return Ok(Some(item));
                }
            }
            Ok(None)
        }))
    }

    /// The items from the first that fails the test.
    ///
    /// sbx: import itertools
    /// sbx: list(itertools.dropwhile(is_odd, [1, 2, 3]))
    /// [2, 3]
    fn dropwhile(predicate: Value, iterable: &Value) -> Result<Value> {
        let mut begun = false;
        Ok(sieve("itertools.dropwhile", iterable.iterate()?, move |item| {
            begun = begun || !predicate.call(from_ref(item))?.truth()?;
            Ok(begun)
        }))
    }

    /// The items before the first that fails the test.
    ///
    /// sbx: import itertools
    /// sbx: list(itertools.takewhile(is_odd, [1, 2, 3]))
    /// [1]
    fn takewhile(predicate: Value, iterable: &Value) -> Result<Value> {
        let mut items = iterable.iterate()?;
        Ok(lazy("itertools.takewhile", move || {
            let Some(item) = items.advance()? else { return Ok(None) };
            Ok(predicate.call(from_ref(&item))?.truth()?.then_some(item))
        }))
    }

    /// The items that fail the test; with `None`, those that are false.
    ///
    /// sbx: import itertools
    /// sbx: list(itertools.filterfalse(is_odd, [1, 2, 3]))
    /// [2]
    #[name("filterfalse", "ifilterfalse")]
    fn filterfalse(predicate: Value, iterable: &Value) -> Result<Value> {
        Ok(sieve("itertools.filterfalse", iterable.iterate()?, move |item| {
            Ok(!if predicate.is_none() { item.truth()? } else { predicate.call(from_ref(item))?.truth()? })
        }))
    }

    /// A slice of any iterable: `islice(items, stop)` or `islice(items, start, stop, step)`.
    ///
    /// sbx: import itertools; list(itertools.islice(itertools.count(), 2, 9, 3))
    /// [2, 5, 8]
    fn islice(iterable: &Value, start: &Value, stop: Given, step: Given) -> Result<Value> {
        const RANGE: &str = "for islice() must be None or an integer: 0 <= x <= sys.maxsize.";
        let (start, stop) = stop.0.map_or((&Value::None, start), |stop| (start, stop));
        let stop = slice_bound(stop, 0, &format!("Stop argument {RANGE}"))?.unwrap_or(usize::MAX);
        let mut wanted = slice_bound(start, 0, &format!("Indices {RANGE}"))?.unwrap_or(0);
        let step = step.0.unwrap_or(&Value::None);
        let step = slice_bound(step, 1, "Step for islice() must be a positive integer or None.")?.unwrap_or(1);
        let (mut items, mut taken) = (iterable.iterate()?, 0);
        Ok(lazy("itertools.islice", move || {
            while taken < wanted {
                if items.advance()?.is_none() {
                    return Ok(None);
                }
                taken += 1;
            }
            if taken >= stop {
                return Ok(None);
            }
            taken += 1;
            wanted = wanted.saturating_add(step).min(stop);
            items.advance()
        }))
    }

    /// Each item paired with the next.
    ///
    /// sbx: import itertools
    /// sbx: list(itertools.pairwise([1, 2, 3]))
    /// [(1, 2), (2, 3)]
    fn pairwise(iterable: &Value) -> Result<Value> {
        let (mut items, mut previous) = (iterable.iterate()?, None);
        Ok(lazy("itertools.pairwise", move || {
            while let Some(item) = items.advance()? {
                if let Some(first) = previous.replace(item.clone()) {
                    return Ok(Some(Value::tuple([first, item])));
                }
            }
            Ok(None)
        }))
    }

    /// `function(*item)` for each item.
    ///
    /// sbx: import itertools
    /// sbx: list(itertools.starmap(gcd, [(4, 6), (9, 6)]))
    /// [2, 3]
    fn starmap(function: Value, iterable: &Value) -> Result<Value> {
        Ok(Value::iterator("itertools.starmap", iterable.iterate()?.map(move |item| function.call(&item?.to_vec()?))))
    }

    /// Like `zip`, but it goes on to the end of the longest iterable, with `fillvalue` for what is missing.
    ///
    /// sbx: import itertools
    /// sbx: list(itertools.zip_longest('ab', [1]))
    /// [('a', 1), ('b', None)]
    #[name("zip_longest", "izip_longest")]
    fn zip_longest(iterables: Rest, #[default(Value::None)] fillvalue: Value) -> Result<Value> {
        let mut columns: Vec<Iter> = iterables.iter().map(Value::iterate).collect::<Result<_>>()?;
        Ok(lazy("itertools.zip_longest", move || {
            let (mut row, mut any_left) = (Vec::with_capacity(columns.len()), false);
            for column in &mut columns {
                let item = column.advance()?;
                any_left |= item.is_some();
                row.push(item.unwrap_or_else(|| {
                    *column = Iter::Finished;
                    fillvalue.clone()
                }));
            }
            Ok(any_left.then(|| Value::tuple(row)))
        }))
    }
);
