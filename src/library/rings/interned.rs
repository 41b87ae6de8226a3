//! The elements of a small ring as a pool, so that arithmetic there is a lookup and allocates nothing.

use std::cell::{Cell, RefCell};
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::ElementObject;
use super::behaviour::behaviour_of;
use crate::algebra::galois::Tables;
use crate::algebra::kinds::{Galois, Residues};
use crate::algebra::{Element, Ring};
use crate::runtime::{BinaryOp, Object, Pool, PoolRules, Value};

const LARGEST_ORDER: u32 = 1 << 12;
/// Pools are never freed, so a script that runs through thousands of rings gets them only for the first.
const MOST_POOLS: usize = 128;

thread_local! {
    /// By the ring's serial number.
    static POOLS: RefCell<FxHashMap<u64, &'static Pool>> = RefCell::default();
    static LATEST: Cell<Option<(u64, &'static Pool)>> = const { Cell::new(None) };
}

/// The shared object, if the ring has them.
#[inline]
pub fn object(ring: &Ring, word: u64) -> Option<Value> {
    let number = u32::try_from(word).ok().filter(|&number| number < LARGEST_ORDER)?;
    let latest = LATEST.get().and_then(|(serial, pool)| (serial == ring.serial()).then_some(pool));
    latest.or_else(|| pool_of(ring))?.member(number).map(Value::from)
}

fn pool_of(ring: &Ring) -> Option<&'static Pool> {
    let tables = ring.downcast().and_then(Galois::tables);
    let order = match ring.downcast::<Residues>() {
        Some(residues) => u32::try_from(residues.modulus()).ok()?,
        None => tables?.period() + 1,
    };
    let pool = POOLS.with_borrow_mut(|pools| {
        if order > LARGEST_ORDER || pools.len() == MOST_POOLS {
            return pools.get(&ring.serial()).copied();
        }
        let characteristic = u32::try_from(ring.characteristic()).ok()?;
        let rules = || Box::new(SmallRing { ring: ring.clone(), characteristic, tables: tables.cloned() });
        Some(*pools.entry(ring.serial()).or_insert_with(|| Pool::leak(order, rules())))
    });
    pool.inspect(|pool| LATEST.set(Some((ring.serial(), pool))))
}

struct SmallRing {
    ring: Ring,
    characteristic: u32,
    /// Of a field that is not prime.
    tables: Option<Rc<Tables>>,
}

impl PoolRules for SmallRing {
    fn object(&self, number: u32) -> Rc<dyn Object> {
        let member = self.ring.member(Element::Word(number.into()));
        Rc::new(ElementObject::with_behaviour(member, behaviour_of(&self.ring)))
    }

    fn adds_by_xor(&self) -> bool {
        self.characteristic == 2
    }

    fn powers(&self) -> Vec<u32> {
        match &self.tables {
            Some(tables) => (0..tables.period()).map(|exponent| tables.exponential(exponent) as u32).collect(),
            None => Vec::from_iter((self.characteristic == 2).then_some(1)),
        }
    }

    fn with_member(&self, op: BinaryOp, left: u32, right: u32) -> Option<u32> {
        let (modulus, a, b) = (self.characteristic, u64::from(left), u64::from(right));
        Some(match (&self.tables, op) {
            (_, BinaryOp::Add | BinaryOp::Sub) if modulus == 2 => left ^ right,
            (Some(tables), BinaryOp::Mul) => tables.multiply(a, b) as u32,
            (Some(tables), BinaryOp::Add) => tables.add(a, b) as u32,
            (Some(tables), BinaryOp::Sub) => tables.add(a, tables.negate(b)) as u32,
            (Some(tables), BinaryOp::Div) if right != 0 => tables.divide(a, b) as u32,
            (None, BinaryOp::Mul) => left * right % modulus,
            (None, BinaryOp::Add) => (left + right) % modulus,
            (None, BinaryOp::Sub) => (left + modulus - right) % modulus,
            _ => return None,
        })
    }

    fn with_integer(&self, op: BinaryOp, left: u32, right: i64) -> Option<u32> {
        match (&self.tables, op) {
            (Some(tables), BinaryOp::Pow) if right >= 0 => Some(tables.power(left.into(), right as u64) as u32),
            (Some(tables), BinaryOp::Pow) if left != 0 => {
                Some(tables.power(tables.divide(1, left.into()), right.unsigned_abs()) as u32)
            }
            _ if self.characteristic == 2 => self.with_member(op, left, right as u32 & 1),
            _ => self.with_member(op, left, right.rem_euclid(self.characteristic.into()) as u32),
        }
    }
}
