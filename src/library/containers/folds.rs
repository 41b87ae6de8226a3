//! Functions that turn an iterable into one value.

use crate::algebra::kinds::{Galois, Univariate};
use crate::library::rings::ElementObject;
use crate::runtime::{BinaryOp, CompareOp, Given, Iter, Rest, Result, Value, builtins, error, fail};

/// The first item that no later one beats by `op`.
#[inline]
fn extreme(name: &str, op: CompareOp, args: &[Value], key: Option<&Value>, default: Given) -> Result<Value> {
    let best = match (args, default.0) {
        ([], _) => fail!(TypeError, "{name} expected at least 1 argument, got 0"),
        ([Value::List(list)], _)
            if key.is_none()
                && let Some(best) = best_small_integer(&list.borrow(), op) =>
        {
            Some(best)
        }
        ([iterable], _) => best_of(iterable.iterate()?, op, key)?,
        (_, Some(_)) => fail!(TypeError, "Cannot specify a default for {name}() with multiple positional arguments"),
        ([first, second], _) if key.is_none() => {
            return Ok(if second.test(op, first)? { second } else { first }.clone());
        }
        _ => best_of(args.iter().cloned().map(Ok), op, key)?,
    };
    best.or_else(|| default.0.cloned()).ok_or_else(|| error!(ValueError, "{name}() arg is an empty sequence"))
}

/// `None` unless all the items are small integers.
#[inline]
fn best_small_integer(items: &[Value], op: CompareOp) -> Option<Value> {
    // Complements are in the opposite order, so one loop serves both ends.
    let flip = -i64::from(op == CompareOp::Lt);
    let (mut best, mut highest) = (items.first()?, i64::MIN);
    for item in items {
        let Value::Int(small, _) = *item else { return None };
        if small ^ flip > highest {
            (best, highest) = (item, small ^ flip);
        }
    }
    Some(best.clone())
}

#[inline]
fn best_of(
    mut items: impl Iterator<Item = Result<Value>>,
    op: CompareOp,
    key: Option<&Value>,
) -> Result<Option<Value>> {
    let Some(mut best) = items.next().transpose()? else { return Ok(None) };
    let Some(key) = key else {
        for item in items {
            let item = item?;
            if item.test(op, &best)? {
                best.assign(item);
            }
        }
        return Ok(Some(best));
    };
    let mut best_score = key.call(std::slice::from_ref(&best))?;
    for item in items {
        let item = item?;
        let score = key.call(std::slice::from_ref(&item))?;
        if score.test(op, &best_score)? {
            (best, best_score) = (item, score);
        }
    }
    Ok(Some(best))
}

/// Adds a list's leading small integers to `total` under one borrow, and gives the walk over the rest.
fn add_small_integers(total: &mut Value, iterable: &Value) -> Result<Iter> {
    let (Value::List(list), &mut Value::Int(start, mut kind)) = (iterable, &mut *total) else {
        return iterable.iterate();
    };
    let (mut wide, mut taken) = (i128::from(start), 0);
    for item in list.borrow().iter() {
        let Value::Int(small, its_kind) = item else { break };
        (wide, kind, taken) = (wide + i128::from(*small), kind.join(*its_kind), taken + 1);
    }
    *total = Value::wide(wide, kind);
    Ok(Iter::List(list.clone(), taken))
}

/// Multiplies halves, so that the big integers that meet are of like size.
fn balanced_product(factors: &[Value]) -> Result<Value> {
    crate::control::check()?;
    match factors {
        [] => Ok(Value::integer(1)),
        [only] => Ok(only.clone()),
        _ => {
            let (left, right) = factors.split_at(factors.len() / 2);
            balanced_product(left)?.binary(BinaryOp::Mul, &balanced_product(right)?)
        }
    }
}

/// Whether a product is as long as its factors together, and long ones are multiplied in less than quadratic time.
fn grows_with_its_factors(value: &Value) -> bool {
    value.is_number()
        || value.downcast::<ElementObject>().is_some_and(|element| {
            element.ring.is::<Univariate>()
                && element.ring.base().is_some_and(|base| base.base().is_none() || base.is::<Galois>())
        })
}

/// The first item for which `test` gives the wanted truth value.
#[inline]
fn first_with(wanted: bool, iterable: &Value, test: impl Fn(&Value) -> Result<bool>) -> Result<Option<Value>> {
    let mut items = iterable.iterate()?;
    while let Some(item) = items.advance()? {
        if test(&item)? == wanted {
            return Ok(Some(item));
        }
    }
    Ok(None)
}

builtins!(
    pub static FUNCTIONS: Builtins;

    /// The number of items.
    ///
    /// sbx: len([0, 1, 1])
    /// 3
    fn len(obj: &Value) -> Result<Value> {
        match obj {
            Value::List(list) => Ok(Value::int(list.len() as i64)),
            _ => obj.length().map(Value::size),
        }
    }

    /// `start`, by default zero, plus all the items.
    ///
    /// sbx: sum(1/n for n in [2, 3, 6])
    /// 1
    /// sbx: sum([[1], [2, 3]], [])
    /// [1, 2, 3]
    #[name("sum", "add")]
    fn sum(iterable: &Value, start: Given) -> Result<Value> {
        let mut total = start.0.cloned().unwrap_or(Value::int(0));
        if let Value::Str(_) = total {
            fail!(TypeError, "sum() can't sum strings [use ''.join(seq) instead]");
        }
        let mut items = add_small_integers(&mut total, iterable)?;
        while let Some(item) = items.advance()? {
            total.accumulate(BinaryOp::Add, &item)?;
        }
        Ok(total)
    }

    /// The product of the items of `x`, with `z` as a first factor if it is given.
    ///
    /// sbx: prod([2, 3, 7]), prod([])
    /// (42, 1)
    #[name("prod", "mul", "product")]
    fn prod(x: &Value, z: Option<Value>) -> Result<Value> {
        let mut factors = x.to_vec()?;
        if z.iter().chain(&factors).all(grows_with_its_factors) {
            factors.splice(..0, z);
            return balanced_product(&factors);
        }
        let mut factors = factors.into_iter();
        let mut product = z.or_else(|| factors.next()).unwrap_or_default();
        for factor in factors {
            crate::control::check()?;
            product.accumulate(BinaryOp::Mul, &factor)?;
        }
        Ok(product)
    }

    /// The smallest of several arguments, or of one iterable's items. `default` is the answer if there are none.
    ///
    /// sbx: min(3, 2), min(['key', 'iv'], key=len), min([], default=0)
    /// (2, 'iv', 0)
    fn min(args: Rest, key: Option<&Value>, default: Given) -> Result<Value> {
        extreme("min", CompareOp::Lt, args.0, key, default)
    }

    /// The largest of several arguments, or of one iterable's items. `default` is the answer if there are none.
    ///
    /// sbx: counts = {'a': 2, 'b': 7}; max(counts, key=counts.get)
    /// 'b'
    fn max(args: Rest, key: Option<&Value>, default: Given) -> Result<Value> {
        extreme("max", CompareOp::Gt, args.0, key, default)
    }

    /// Whether some item is true. It stops at the first.
    ///
    /// sbx: any(n > 2 for n in (1..))
    /// True
    fn any(iterable: &Value) -> Result<bool> {
        Ok(first_with(true, iterable, Value::truth)?.is_some())
    }

    /// Whether every item is true. It stops at the first that is not.
    ///
    /// sbx: all([1, 0]), all([])
    /// (False, True)
    fn all(iterable: &Value) -> Result<bool> {
        Ok(first_with(false, iterable, Value::truth)?.is_none())
    }

    /// `(True, item)` for the first item that has the property, or `(False, None)`.
    ///
    /// sbx: exists([2, 9, 11], lambda n: n % 2)
    /// (True, 9)
    fn exists(iterable: &Value, property: &Value) -> Result<(bool, Option<Value>)> {
        let witness = first_with(true, iterable, |item| property.call(std::slice::from_ref(item))?.truth())?;
        Ok((witness.is_some(), witness))
    }

    /// `(False, item)` for the first item that lacks the property, or `(True, None)`.
    ///
    /// sbx: forall([2, 9, 11], lambda n: n < 10)
    /// (False, 11)
    fn forall(iterable: &Value, property: &Value) -> Result<(bool, Option<Value>)> {
        let exception = first_with(false, iterable, |item| property.call(std::slice::from_ref(item))?.truth())?;
        Ok((exception.is_none(), exception))
    }

    /// Combines the items from the left with a function of two arguments, beginning with `initial` if it is given.
    ///
    /// sbx: reduce(lambda word, bit: 2*word + bit, [1, 0, 1])
    /// 5
    pub fn reduce(function: &Value, iterable: &Value, initial: Given) -> Result<Value> {
        let mut items = iterable.iterate()?;
        let Some(first) = initial.0.cloned().map(Ok).or_else(|| items.next()) else {
            fail!(TypeError, "reduce() of empty iterable with no initial value");
        };
        items.try_fold(first?, |so_far, item| function.call(&[so_far, item?]))
    }
);
