//! Products, combinations and permutations. Each is a list of positions and a rule that steps it.

use std::rc::Rc;

use super::lazy;
use crate::control;
use crate::runtime::{Rest, Result, Tuple, Value, builtins, error};

fn count_of(number: i64, complaint: &str) -> Result<usize> {
    usize::try_from(number).map_err(|_| error!(ValueError, "{complaint}"))
}

/// The tuples of `length` items of `pool` that `step` leads to from `positions`. Without `positions` there are none.
fn selections(
    name: &'static str,
    pool: Vec<Value>,
    length: usize,
    mut positions: Option<Vec<usize>>,
    step: impl Fn(&mut [usize]) -> bool + 'static,
) -> Value {
    lazy(name, move || {
        let Some(current) = &mut positions else { return Ok(None) };
        let items: Rc<[Value]> = current[..length].iter().map(|&at| pool[at].clone()).collect();
        if !step(current) {
            positions = None;
        }
        Ok(Some(Value::Tuple(Tuple::new(items))))
    })
}

/// Steps to the next order of `positions` that differs in the first `length`. Those beyond are kept ascending.
fn next_arrangement(positions: &mut [usize], length: usize) -> bool {
    positions[length..].reverse();
    let Some(rise) = positions.windows(2).rposition(|pair| pair[0] < pair[1]) else { return false };
    let successor = positions.iter().rposition(|&it| it > positions[rise]).unwrap_or(rise);
    positions.swap(rise, successor);
    positions[rise + 1..].reverse();
    true
}

builtins!(
    pub static FUNCTIONS: Builtins;

    /// All tuples of one item from each iterable, the last changing fastest. `repeat` repeats the iterables.
    ///
    /// sbx: import itertools; list(itertools.product([0, 1], repeat=2))
    /// [(0, 0), (0, 1), (1, 0), (1, 1)]
    fn product(iterables: Rest, #[default(1)] repeat: i64) -> Result<Value> {
        let length = iterables.len().saturating_mul(count_of(repeat, "repeat argument cannot be negative")?);
        control::reserve::<[Value; 3]>(length)?;
        let (mut pool, mut spans) = (Vec::new(), Vec::new());
        for iterable in iterables.iter().take(length) {
            let start = pool.len();
            pool.extend(iterable.to_vec()?);
            spans.push(start..pool.len());
        }
        let spans: Vec<_> = spans.into_iter().cycle().take(length).collect();
        let first = spans.iter().map(|span| span.clone().next()).collect();
        Ok(selections("itertools.product", pool, length, first, move |positions| {
            positions.iter_mut().zip(&spans).rev().any(|(position, span)| {
                *position = if *position + 1 < span.end { *position + 1 } else { span.start };
                *position != span.start
            })
        }))
    }

    /// All choices of `r` items, each in the iterable's order.
    ///
    /// sbx: import itertools; list(itertools.combinations('xyz', 2))
    /// [('x', 'y'), ('x', 'z'), ('y', 'z')]
    fn combinations(iterable: &Value, r: i64) -> Result<Value> {
        let (pool, length) = (iterable.to_vec()?, count_of(r, "r must be non-negative")?);
        let size = pool.len();
        let first = (length <= size).then(|| (0..length).collect());
        Ok(selections("itertools.combinations", pool, length, first, move |positions| {
            let Some(moved) = (0..length).rfind(|&at| positions[at] < size - length + at) else { return false };
            let start = positions[moved] + 1;
            positions[moved..].iter_mut().zip(start..).for_each(|(position, next)| *position = next);
            true
        }))
    }

    /// All choices of `r` items in which an item may recur.
    ///
    /// sbx: import itertools
    /// sbx: list(itertools.combinations_with_replacement([1, 2, 3], 2))
    /// [(1, 1), (1, 2), (1, 3), (2, 2), (2, 3), (3, 3)]
    fn combinations_with_replacement(iterable: &Value, r: i64) -> Result<Value> {
        let (pool, length) = (iterable.to_vec()?, count_of(r, "r must be non-negative")?);
        control::reserve::<[Value; 2]>(length)?;
        let size = pool.len();
        let first = (size > 0 || length == 0).then(|| vec![0; length]);
        Ok(selections("itertools.combinations_with_replacement", pool, length, first, move |positions| {
            let Some(moved) = positions.iter().rposition(|&it| it + 1 < size) else { return false };
            let next = positions[moved] + 1;
            positions[moved..].fill(next);
            true
        }))
    }

    /// All arrangements of `r` items, or of all of them.
    ///
    /// sbx: import itertools
    /// sbx: list(itertools.permutations([1, 2, 3], 2))
    /// [(1, 2), (1, 3), (2, 1), (2, 3), (3, 1), (3, 2)]
    fn permutations(iterable: &Value, r: Option<i64>) -> Result<Value> {
        let pool = iterable.to_vec()?;
        let length = r.map_or(Ok(pool.len()), |r| count_of(r, "r must be non-negative"))?;
        let first = (length <= pool.len()).then(|| (0..pool.len()).collect());
        Ok(selections("itertools.permutations", pool, length, first, move |it| next_arrangement(it, length)))
    }
);
