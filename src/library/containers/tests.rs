//! Dicts and sets against plain models, under random changes.

use std::collections::BTreeSet;
use std::rc::Rc;

use crate::runtime::{BinaryOp, Dict, Result, Set, Value};

fn number(value: &Value) -> i64 {
    value.extract("a key").unwrap()
}

fn pair((key, value): (Value, Value)) -> (i64, i64) {
    (number(&key), number(&value))
}

fn pairs(entries: impl Iterator<Item = Result<(Value, Value)>>) -> Vec<(i64, i64)> {
    entries.map(|entry| pair(entry.unwrap())).collect()
}

#[test]
fn a_dict_is_a_list_of_pairs_with_distinct_keys() {
    for seed in 0..40 {
        let mut random = fastrand::Rng::with_seed(seed);
        let (dict, mut model, spread) = (Rc::new(Dict::new()), Vec::<(i64, i64)>::new(), random.i64(2..80));
        for value in 0..500 {
            let key = random.i64(-2..spread);
            let found = model.iter().position(|&(it, _)| it == key);
            assert_eq!(dict.get(&Value::int(key)).unwrap().as_ref().map(number), found.map(|at| model[at].1));
            // Phases of growth and of shrinking, so that gaps get closed up.
            if random.u8(..10) < if value / 100 % 2 == 0 { 8 } else { 1 } {
                dict.set(Value::int(key), Value::int(value)).unwrap();
                match found {
                    Some(at) => model[at] = (key, value),
                    None => model.push((key, value)),
                }
            } else if random.u8(..10) == 0 {
                assert_eq!(dict.pop_last().unwrap().map(pair), model.pop());
            } else {
                let removed = dict.remove(&Value::int(key)).unwrap();
                assert_eq!(removed.as_ref().map(number), found.map(|at| model.remove(at).1));
            }
            assert_eq!((dict.len(), &pairs(dict.iter())), (model.len(), &model));
            assert!(pairs(dict.iter_backwards()).iter().eq(model.iter().rev()));
        }
    }
}

#[test]
fn a_set_has_the_members_of_an_ordered_set() {
    for seed in 0..40 {
        let mut random = fastrand::Rng::with_seed(seed);
        // Shifted keys collide in the table.
        let (set, mut model, shift) = (Set::new(false), BTreeSet::new(), random.u32(..12));
        for _ in 0..200 {
            let keys: BTreeSet<i64> = (0..1 << random.u32(..8)).map(|_| random.i64(-2..90) << shift).collect();
            let other =
                Set::from_iterable(&Value::list(keys.iter().copied().map(Value::int).collect()), false).unwrap();
            assert_eq!(other.is_subset(&set).unwrap(), keys.is_subset(&model));
            let op;
            (op, model) = match random.u8(..4) {
                0 => (BinaryOp::Or, &model | &keys),
                1 => (BinaryOp::And, &model & &keys),
                2 => (BinaryOp::Sub, &model - &keys),
                _ => (BinaryOp::Xor, &model ^ &keys),
            };
            let combined = set.combine(op, &other).unwrap().unwrap();
            set.update(op, &other).unwrap();
            for result in [&combined, &set] {
                assert_eq!(result.len(), model.len());
                assert_eq!(result.to_vec().iter().map(number).collect::<BTreeSet<_>>(), model);
            }
            assert!(set.pop().unwrap().map_or(model.is_empty(), |member| model.remove(&number(&member))));
        }
    }
}
