//! One shared object for each element of a small ring, so that arithmetic there is a lookup and allocates nothing.

use std::any::Any;
use std::cell::{Cell, OnceCell, RefCell};
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::ElementObject;
use super::behaviour::behaviour_of;
use crate::algebra::galois::Tables;
use crate::algebra::kinds::{Galois, Residues};
use crate::algebra::{Element, Ring};
use crate::runtime::{BinaryOp, Value};

const LARGEST_ORDER: u32 = 1 << 12;
/// Pools are never freed, so a script that runs through thousands of rings gets them only for the first.
const MOST_POOLS: usize = 128;

struct Pool {
    ring: Ring,
    characteristic: u32,
    /// Of a field that is not prime.
    tables: Option<Rc<Tables>>,
    objects: Box<[OnceCell<Rc<ElementObject>>]>,
}

/// An element that is in a pool.
#[derive(Clone, Copy)]
pub struct Interned {
    pool: &'static Pool,
    number: u32,
}

thread_local! {
    static POOLS: RefCell<FxHashMap<u64, &'static Pool>> = RefCell::default();
    static LATEST: Cell<Option<&'static Pool>> = const { Cell::new(None) };
}

/// The shared object, if the ring has them.
#[inline]
pub fn object(ring: &Ring, word: u64) -> Option<Value> {
    let number = u32::try_from(word).ok().filter(|&number| number < LARGEST_ORDER)?;
    let pool = LATEST.get().filter(|pool| pool.ring == *ring).or_else(|| Pool::of(ring))?;
    Some(Value::Native(pool.object(number)))
}

impl Pool {
    fn of(ring: &Ring) -> Option<&'static Pool> {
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
            Some(*pools.entry(ring.serial()).or_insert_with(|| {
                let objects = (0..order).map(|_| OnceCell::new()).collect();
                Box::leak(Box::new(Pool { ring: ring.clone(), characteristic, tables: tables.cloned(), objects }))
            }))
        });
        pool.inspect(|pool| LATEST.set(Some(pool)))
    }

    #[inline]
    fn object(&'static self, number: u32) -> Rc<ElementObject> {
        let make = || {
            let member = self.ring.member(Element::Word(number.into()));
            let mut object = ElementObject::with_behaviour(member, behaviour_of(&self.ring));
            object.interned = Some(Interned { pool: self, number });
            Rc::new(object)
        };
        self.objects[number as usize].get_or_init(make).clone()
    }
}

impl Interned {
    /// The number of an integer, or of an element of the same ring.
    #[inline]
    pub fn operand(self, value: &Value) -> Option<u32> {
        match value {
            Value::Native(object) => {
                let other = (&**object as &dyn Any).downcast_ref::<ElementObject>()?.interned?;
                std::ptr::eq(self.pool, other.pool).then_some(other.number)
            }
            Value::Int(small, _) => Some(small.rem_euclid(self.pool.characteristic.into()) as u32),
            _ => None,
        }
    }

    pub fn number(self) -> u32 {
        self.number
    }

    /// `self op right`, or `None` to leave it to the general rules.
    #[inline]
    pub fn apply(self, op: BinaryOp, right: &Value) -> Option<Rc<ElementObject>> {
        let (left, modulus) = (self.number, self.pool.characteristic);
        let operand = || self.operand(right).map(u64::from);
        let number = match (&self.pool.tables, op) {
            (Some(tables), BinaryOp::Mul) => tables.multiply(left.into(), operand()?) as u32,
            (Some(tables), BinaryOp::Add) => tables.add(left.into(), operand()?) as u32,
            (Some(tables), BinaryOp::Sub) => tables.add(left.into(), tables.negate(operand()?)) as u32,
            (Some(tables), BinaryOp::Div) => tables.divide(left.into(), operand().filter(|&it| it != 0)?) as u32,
            (Some(tables), BinaryOp::Pow) => match *right {
                Value::Int(exponent @ 0.., _) => tables.power(left.into(), exponent as u64) as u32,
                Value::Int(exponent, _) if left != 0 => {
                    tables.power(tables.divide(1, left.into()), exponent.unsigned_abs()) as u32
                }
                _ => return None,
            },
            (None, BinaryOp::Mul) => left * self.operand(right)? % modulus,
            (None, BinaryOp::Add) => (left + self.operand(right)?) % modulus,
            (None, BinaryOp::Sub) => (left + modulus - self.operand(right)?) % modulus,
            _ => return None,
        };
        Some(self.pool.object(number))
    }
}
