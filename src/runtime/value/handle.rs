//! How a value holds a native object: by a count of references, or as a member of a pool.
//!
//! A pool is a small, closed set of immutable objects, such as the elements of GF(2^8). Its members are never freed,
//! so copying one touches no count, and an operator on them is a lookup that touches no object.

use std::cell::OnceCell;
use std::ops::Deref;
use std::rc::Rc;

use super::{Object, Value};
use crate::runtime::BinaryOp;

#[derive(Clone)]
pub enum Handle {
    Counted(Rc<dyn Object>),
    Pooled(&'static Pooled),
}

pub struct Pooled {
    pub(in crate::runtime) pool: &'static Pool,
    pub(in crate::runtime) number: u32,
    /// Its place in the pool's `powers`; for zero, one so far on that every product with it lands on zero.
    pub(in crate::runtime) logarithm: u32,
}

pub struct Pool {
    rules: Box<dyn PoolRules>,
    pub(in crate::runtime) adds_by_xor: bool,
    /// Of the powers, or zero where there are none; with `2^64 / period` rounded up, which spares a division.
    pub(in crate::runtime) period: (u32, u64),
    pub(in crate::runtime) members: OnceCell<Box<[Pooled]>>,
    /// Two periods of a generator's powers, then zeros.
    pub(in crate::runtime) powers: OnceCell<Box<[&'static Pooled]>>,
    objects: Box<[OnceCell<Rc<dyn Object>>]>,
}

/// Members are given by their numbers, and the first is zero. `None` leaves an operation to the objects. Addition and
/// multiplication commute.
pub trait PoolRules {
    fn object(&self, number: u32) -> Rc<dyn Object>;
    fn with_member(&self, op: BinaryOp, left: u32, right: u32) -> Option<u32>;
    fn with_integer(&self, op: BinaryOp, left: u32, right: i64) -> Option<u32>;

    // These two let the commonest operations do without a call.

    fn adds_by_xor(&self) -> bool;
    /// All members but zero as the powers of one of them, from the zeroth on; empty if they are not such.
    fn powers(&self) -> Vec<u32>;
}

impl Pool {
    /// A pool of at most 2^16 members that lasts as long as the process.
    pub fn leak(size: u32, rules: Box<dyn PoolRules>) -> &'static Pool {
        let (cycle, adds_by_xor) = (rules.powers(), rules.adds_by_xor());
        let length = cycle.len() as u32;
        let period = (length, u64::MAX.checked_div(length.into()).unwrap_or(0).wrapping_add(1));
        let objects = (0..size).map(|_| OnceCell::new()).collect();
        let (members, powers) = Default::default();
        let pool: &'static Pool = Box::leak(Box::new(Pool { rules, adds_by_xor, period, members, powers, objects }));
        let mut members: Box<[Pooled]> =
            (0..size).map(|number| Pooled { pool, number, logarithm: 2 * length }).collect();
        cycle.iter().zip(0..).for_each(|(&number, logarithm)| members[number as usize].logarithm = logarithm);
        let members = pool.members.get_or_init(|| members);
        if !cycle.is_empty() {
            let numbers = cycle.repeat(2).into_iter().chain(std::iter::repeat_n(0, 2 * cycle.len() + 1));
            pool.powers.get_or_init(|| numbers.map(|number| &members[number as usize]).collect());
        }
        pool
    }

    #[inline(always)]
    pub fn member(&'static self, number: u32) -> Option<&'static Pooled> {
        self.members.get()?.get(number as usize)
    }
}

impl Pooled {
    /// `self op right`
    #[inline(always)]
    pub(in crate::runtime) fn apply(&self, op: BinaryOp, right: &Value) -> Option<&'static Pooled> {
        match *right {
            Value::Native(Handle::Pooled(other)) => self.with_member(op, other),
            Value::Int(small, _) => self.with_integer(op, small),
            _ => None,
        }
    }

    #[inline(always)]
    pub(in crate::runtime) fn with_member(&self, op: BinaryOp, other: &Pooled) -> Option<&'static Pooled> {
        let pool = self.pool;
        match (op, pool.powers.get()) {
            _ if !std::ptr::eq(pool, other.pool) => None,
            (BinaryOp::Add | BinaryOp::Sub, _) if pool.adds_by_xor => pool.member(self.number ^ other.number),
            (BinaryOp::Mul, Some(powers)) => powers.get((self.logarithm + other.logarithm) as usize).copied(),
            _ => pool.member(pool.rules.with_member(op, self.number, other.number)?),
        }
    }

    #[inline(always)]
    pub(in crate::runtime) fn with_integer(&self, op: BinaryOp, small: i64) -> Option<&'static Pooled> {
        let pool = self.pool;
        match (op, pool.powers.get(), u16::try_from(small)) {
            (BinaryOp::Pow, Some(powers), Ok(exponent)) if self.number != 0 => {
                let (period, reciprocal) = pool.period;
                let fraction = reciprocal.wrapping_mul(u64::from(self.logarithm) * u64::from(exponent));
                powers.get(((u128::from(fraction) * u128::from(period)) >> 64) as usize).copied()
            }
            _ => pool.member(pool.rules.with_integer(op, self.number, small)?),
        }
    }

    #[inline]
    pub(in crate::runtime) fn is_zero(&self) -> bool {
        self.number == 0
    }

    /// `None` unless `other` is an integer or in the same pool.
    #[inline]
    pub(in crate::runtime) fn equals(&self, other: &Value) -> Option<bool> {
        self.apply(BinaryOp::Sub, other).map(Pooled::is_zero)
    }
}

impl Handle {
    #[inline]
    pub fn shared(&self) -> &Rc<dyn Object> {
        match self {
            Handle::Counted(object) => object,
            Handle::Pooled(Pooled { pool, number, .. }) => {
                pool.objects[*number as usize].get_or_init(|| pool.rules.object(*number))
            }
        }
    }
}

impl Deref for Handle {
    type Target = dyn Object;

    #[inline]
    fn deref(&self) -> &Self::Target {
        &**self.shared()
    }
}

impl From<&'static Pooled> for Value {
    #[inline(always)]
    fn from(member: &'static Pooled) -> Value {
        Value::Native(Handle::Pooled(member))
    }
}
