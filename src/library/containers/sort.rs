//! Sorting that is stable, can be interrupted, and survives comparisons that fail or contradict each other.
//!
//! The standard library's sort may panic on an inconsistent order, so it only ever sees integers and strings.

use crate::control;
use crate::runtime::{CompareOp, Rest, Result, Value, builtins, fail};

/// How many items are sorted by insertion, which takes the fewest comparisons, before merging begins.
const SHORT_RUN: usize = 64;
/// How many integers the standard library sorts between two checks for an interrupt.
const LONG_RUN: usize = 1 << 20;

/// The options of `sorted`.
#[derive(Default)]
pub struct Order<'a> {
    pub key: Option<&'a Value>,
    pub reverse: bool,
    /// Python 2's function of two items, which is negative if the first is the smaller.
    pub cmp: Option<&'a Value>,
}

impl Order<'_> {
    /// On failure the items stay as they were.
    pub fn sort(&self, items: &mut Vec<Value>) -> Result<()> {
        control::reserve::<[Value; 3]>(items.len())?;
        let key_of = |key: &Value, item| -> Result<Value> {
            control::check()?;
            key.call(std::slice::from_ref(item))
        };
        let keys: Option<Vec<Value>> =
            self.key.map(|key| items.iter().map(|item| key_of(key, item)).collect()).transpose()?;
        let positions = self.positions(keys.as_ref().unwrap_or(items))?;
        *items = positions.into_iter().map(|position| std::mem::take(&mut items[position])).collect();
        Ok(())
    }

    /// The positions of the keys, in sorted order.
    fn positions(&self, keys: &[Value]) -> Result<Vec<usize>> {
        // Turning round before and after keeps equal items in their first order.
        let mut positions: Vec<usize> = (0..keys.len()).collect();
        if self.reverse {
            positions.reverse();
        }
        let small = |key: &Value| if let Value::Int(small, _) = key { Some(*small) } else { None };
        if let Some(cmp) = self.cmp {
            let less =
                |a: usize, b: usize| cmp.call(&[keys[a].clone(), keys[b].clone()])?.test(CompareOp::Lt, &Value::int(0));
            sort_by(&mut positions, less)?;
        } else if !(sort_plain(&mut positions, |at| small(&keys[at]))?
            || sort_plain(
                &mut positions,
                |at| if let Value::Str(text) = &keys[at] { Some(text.as_str()) } else { None },
            )?)
        {
            sort_by(&mut positions, |a, b| keys[a].test(CompareOp::Lt, &keys[b]))?;
        }
        if self.reverse {
            positions.reverse();
        }
        Ok(positions)
    }
}

/// Sorts by keys that Rust can compare; `false`, with nothing done, if some position has none.
fn sort_plain<K: Ord + Copy>(positions: &mut Vec<usize>, key_at: impl Fn(usize) -> Option<K>) -> Result<bool> {
    let Some(mut keyed) = positions.iter().map(|&at| Some((key_at(at)?, at))).collect::<Option<Vec<_>>>() else {
        return Ok(false);
    };
    // Wider keys are strings, whose comparisons miss the cache.
    let run_length = if size_of::<K>() > size_of::<i64>() { LONG_RUN / 8 } else { LONG_RUN };
    for run in keyed.chunks_mut(run_length) {
        control::check()?;
        run.sort_by_key(|&(key, _)| key);
    }
    merge_runs(&mut keyed, run_length, |a, b| Ok(a.0 < b.0))?;
    positions.clear();
    positions.extend(keyed.into_iter().map(|(_, at)| at));
    Ok(true)
}

fn sort_by<T: Copy>(items: &mut [T], mut less: impl FnMut(T, T) -> Result<bool>) -> Result<()> {
    items.chunks_mut(SHORT_RUN).try_for_each(|run| insertion_sort(run, &mut less))?;
    merge_runs(items, SHORT_RUN, less)
}

fn insertion_sort<T: Copy>(items: &mut [T], mut less: impl FnMut(T, T) -> Result<bool>) -> Result<()> {
    if items.len() < 2 {
        return Ok(());
    }
    let descending = less(items[1], items[0])?;
    let mut sorted = 2;
    while sorted < items.len() && less(items[sorted], items[sorted - 1])? == descending {
        sorted += 1;
    }
    if descending {
        items[..sorted].reverse();
    }
    for next in sorted..items.len() {
        control::check()?;
        let (mut low, mut high) = (0, next);
        while low < high {
            let middle = low.midpoint(high);
            if less(items[next], items[middle])? { high = middle } else { low = middle + 1 }
        }
        items[low..=next].rotate_right(1);
    }
    Ok(())
}

/// Sorts items that consist of sorted runs of this length.
fn merge_runs<T: Copy>(items: &mut [T], mut run: usize, mut less: impl FnMut(T, T) -> Result<bool>) -> Result<()> {
    let mut first_half = Vec::new();
    while run < items.len() {
        for pair in items.chunks_mut(2 * run).filter(|pair| pair.len() > run) {
            control::check()?;
            if less(pair[run], pair[run - 1])? {
                first_half.clear();
                first_half.extend_from_slice(&pair[..run]);
                merge(&first_half, pair, &mut less)?;
            }
        }
        run *= 2;
    }
    Ok(())
}

/// `whole` begins with room for `first`, and ends with the second run.
fn merge<T: Copy>(first: &[T], whole: &mut [T], mut less: impl FnMut(T, T) -> Result<bool>) -> Result<()> {
    let mut second = first.len();
    let mut written = 0;
    for &item in first {
        while second < whole.len() && control::check().map_err(Into::into).and_then(|()| less(whole[second], item))? {
            whole[written] = whole[second];
            (written, second) = (written + 1, second + 1);
        }
        whole[written] = item;
        written += 1;
    }
    Ok(())
}

builtins!(
    pub static FUNCTIONS: Builtins;

    /// A list of the items in ascending order, or that of `key(item)`. Equal items keep their order.
    ///
    /// sbx: sorted([3, -5, 4], key=lambda n: n^2, reverse=True)
    /// [-5, 4, 3]
    fn sorted(
        iterable: &Value,
        positional: Rest,
        key: Option<&Value>,
        #[default(false)] reverse: bool,
        cmp: Option<&Value>,
    ) -> Result<Value> {
        if !positional.is_empty() {
            fail!(TypeError, "sorted expected 1 argument, got {}", positional.len() + 1);
        }
        let mut items = iterable.to_vec()?;
        Order { key, reverse, cmp }.sort(&mut items)?;
        Ok(Value::list(items))
    }

    /// The distinct items, sorted.
    ///
    /// sbx: uniq([3, 1, 3, 2])
    /// [1, 2, 3]
    fn uniq(x: &Value) -> Result<Value> {
        let mut items = crate::runtime::Set::from_iterable(x, false)?.to_vec();
        Order::default().sort(&mut items)?;
        Ok(Value::list(items))
    }
);

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn merging_agrees_with_the_standard_stable_sort() {
        let mut random = fastrand::Rng::with_seed(1);
        for length in (0..300).chain([1000, 4097]) {
            let spread = random.u32(1..200);
            let mut items: Vec<(u32, usize)> = (0..length).map(|at| (random.u32(..spread), at)).collect();
            if random.bool() {
                items[..length / 2].sort_by_key(|item| !item.0);
            }
            let mut expected = items.clone();
            expected.sort_by_key(|item| item.0);
            sort_by(&mut items, |a, b| Ok(a.0 < b.0)).unwrap();
            assert_eq!(items, expected);
        }
    }

    #[test]
    fn a_comparison_that_answers_at_random_loses_no_item() {
        let mut random = fastrand::Rng::with_seed(2);
        for length in 0..300 {
            let mut items: Vec<usize> = (0..length).collect();
            sort_by(&mut items, |_, _| Ok(random.bool())).unwrap();
            items.sort_unstable();
            assert!(items.into_iter().eq(0..length));
        }
    }

    #[test]
    fn plain_keys_stay_stable_across_long_runs() {
        let key_at = |at: usize| at * 7 % 3;
        let mut positions: Vec<usize> = (0..LONG_RUN + 100).collect();
        assert!(sort_plain(&mut positions, |at| Some(key_at(at))).unwrap());
        assert!(positions.windows(2).all(|pair| (key_at(pair[0]), pair[0]) < (key_at(pair[1]), pair[1])));
    }
}
