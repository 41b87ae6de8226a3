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
    pool: &'static Pool,
    number: u32,
}

pub struct Pool {
    rules: Box<dyn PoolRules>,
    members: OnceCell<Box<[Pooled]>>,
    objects: Box<[OnceCell<Rc<dyn Object>>]>,
}

/// Members are given by their numbers. `None` leaves an operation to the objects. Addition and multiplication commute.
pub trait PoolRules {
    fn object(&self, number: u32) -> Rc<dyn Object>;
    fn with_member(&self, op: BinaryOp, left: u32, right: u32) -> Option<u32>;
    fn with_integer(&self, op: BinaryOp, left: u32, right: i64) -> Option<u32>;
}

impl Pool {
    /// A pool that lasts as long as the process.
    pub fn leak(size: u32, rules: Box<dyn PoolRules>) -> &'static Pool {
        let objects = (0..size).map(|_| OnceCell::new()).collect();
        let pool: &'static Pool = Box::leak(Box::new(Pool { rules, members: OnceCell::new(), objects }));
        pool.members.get_or_init(|| (0..size).map(|number| Pooled { pool, number }).collect());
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
        let number = match *right {
            Value::Native(Handle::Pooled(other)) if std::ptr::eq(self.pool, other.pool) => {
                self.pool.rules.with_member(op, self.number, other.number)
            }
            Value::Int(small, _) => self.pool.rules.with_integer(op, self.number, small),
            _ => None,
        };
        self.pool.member(number?)
    }

    /// `None` unless `other` is an integer or in the same pool, whose zero is its first member.
    #[inline]
    pub(in crate::runtime) fn equals(&self, other: &Value) -> Option<bool> {
        self.apply(BinaryOp::Sub, other).map(|difference| difference.number == 0)
    }
}

impl Handle {
    #[inline]
    pub fn shared(&self) -> &Rc<dyn Object> {
        match self {
            Handle::Counted(object) => object,
            Handle::Pooled(Pooled { pool, number }) => {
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
