//! The object for a vector over any ring.

use std::cell::{Cell, Ref, RefCell};

use super::construction::{entry_from, vector_from};
use super::{arithmetic, methods};
use crate::algebra::vector::Vector;
use crate::algebra::{Element, Ring};
use crate::control;
use crate::runtime::{
    Args, BinaryOp, CompareOp, Iter, NativeType, Object, Result, UnaryOp, Value, combine_hashes, fail, help, position,
};

pub static VECTOR: NativeType =
    NativeType::new("FreeModuleElement").methods(&[methods::METHODS, crate::library::saving::METHODS]).help(help! {
        /// A vector over a ring. `vector` makes one.
        ///
        /// sbx: vector(GF(2), [1, 0, 1]) + vector(GF(2), [1, 1, 0])
        /// (0, 1, 1)
    });

/// The vector is never borrowed while script code can run.
pub struct VectorObject {
    vector: RefCell<Vector>,
    pub immutable: Cell<bool>,
}

thread_local! {
    /// Zero and one of GF(2), so that reading an entry allocates nothing.
    static BITS: [Value; 2] = [0, 1].map(|bit| Ring::gf2().member(Element::Word(bit)).into());
}

impl From<Vector> for Value {
    #[inline]
    fn from(vector: Vector) -> Value {
        VectorObject { vector: RefCell::new(vector), immutable: Cell::new(false) }.into()
    }
}

/// An element of the vector's ring as a value.
#[inline]
pub fn scalar(vector: &Vector, element: Element) -> Value {
    match vector.bits() {
        Some(_) => BITS.with(|bits| bits[element.word() as usize].clone()),
        None => vector.ring().member(element).into(),
    }
}

impl VectorObject {
    #[inline]
    pub fn get(&self) -> Ref<'_, Vector> {
        self.vector.borrow()
    }

    pub fn ring(&self) -> Ring {
        self.get().ring().clone()
    }

    pub(super) fn size(&self) -> usize {
        self.get().length()
    }

    #[inline]
    pub(super) fn entry(&self, position: usize) -> Value {
        let vector = self.get();
        scalar(&vector, vector.get(position))
    }

    pub fn entries(&self) -> Result<Vec<Value>> {
        control::reserve::<Value>(self.size())?;
        Ok((0..self.size()).map(|position| self.entry(position)).collect())
    }

    /// The vector of what `change` makes of each entry, over `ring` or else the results' common ring.
    pub(super) fn map(&self, ring: Option<Ring>, change: &dyn Fn(&Value) -> Result<Value>) -> Result<Vector> {
        let entries = self.entries()?.iter().map(change).collect::<Result<Vec<_>>>()?;
        vector_from(ring.or_else(|| entries.is_empty().then(|| self.ring())), &entries)
    }
}

impl Object for VectorObject {
    fn native_type(&self) -> &'static NativeType {
        &VECTOR
    }

    fn description() -> &'static str {
        "a vector"
    }

    fn repr(&self) -> Result<String> {
        let (vector, mut text) = (self.get(), String::from("("));
        control::reserve::<[u8; 3]>(vector.length())?;
        for (position, entry) in vector.iter().enumerate() {
            control::check()?;
            text += if position == 0 { "" } else { ", " };
            text += &vector.ring().format(&entry)?;
        }
        Ok(text + ")")
    }

    /// That of the tuple of entries.
    fn hash(&self) -> Result<Option<i64>> {
        if !self.immutable.get() {
            fail!(TypeError, "mutable vectors are unhashable");
        }
        let vector = self.get();
        Ok(Some(match vector.bits() {
            Some(_) => combine_hashes(vector.iter().map(|bit| bit.word() as i64)),
            None => Value::tuple(self.entries()?).hash()?,
        }))
    }

    fn truth(&self) -> Result<bool> {
        Ok(!self.get().is_zero())
    }

    fn compare(&self, op: CompareOp, other: &Value) -> Result<Option<bool>> {
        arithmetic::compare(&self.get(), op, other)
    }

    fn unary(&self, op: UnaryOp) -> Result<Option<Value>> {
        let (vector, ring) = (self.get(), self.ring());
        Ok(match op {
            UnaryOp::Minus => Some(vector.scaled(&ring.negate(&ring.one())?)?.into()),
            UnaryOp::Plus => Some(vector.clone().into()),
            UnaryOp::Invert => None,
        })
    }

    fn binary(&self, op: BinaryOp, left: &Value, right: &Value) -> Result<Option<Value>> {
        arithmetic::binary(op, left, right)
    }

    fn absorb(&mut self, op: BinaryOp, other: &Value) -> Result<bool> {
        let (vector, Some(other)) = (self.vector.get_mut(), other.downcast::<VectorObject>()) else { return Ok(false) };
        let other = other.get();
        let both_packed = vector.bits().and(other.bits()).is_some();
        if !(both_packed && matches!(op, BinaryOp::Add | BinaryOp::Sub) && vector.length() == other.length()) {
            return Ok(false);
        }
        vector.add_multiple(&Element::Word(1), &other)?;
        self.immutable.set(false);
        Ok(true)
    }

    fn length(&self) -> Result<Option<usize>> {
        Ok(Some(self.size()))
    }

    fn iterate(&self, this: &Value) -> Result<Option<Iter>> {
        let entries = |this: std::rc::Rc<VectorObject>| (0..this.size()).map(move |position| Ok(this.entry(position)));
        Ok(this.downcast_rc().map(entries).map(Iter::new))
    }

    fn item(&self, _this: &Value, key: &Value) -> Result<Option<Value>> {
        let Value::Slice(slice) = key else { return Ok(Some(self.entry(position(key, self.size(), "vector")?))) };
        let positions = slice.positions(self.size())?;
        let vector = self.get();
        let entry = |index: usize| Result::Ok(vector.get((positions.start + index as i64 * positions.step) as usize));
        Ok(Some(match positions.contiguous() {
            Some(range) => vector.part(range).into(),
            None => Vector::from_fn(vector.ring(), positions.count, entry)?.into(),
        }))
    }

    fn set_item(&self, key: &Value, value: Option<Value>) -> Result<bool> {
        let Some(value) = value else { return Ok(false) };
        if self.immutable.get() {
            fail!(ValueError, "vector is immutable; please change a copy instead (use copy())");
        }
        let Value::Slice(slice) = key else {
            let (position, entry) = (position(key, self.size(), "vector")?, entry_from(&self.ring(), &value)?);
            self.vector.borrow_mut().set(position, entry);
            return Ok(true);
        };
        let (positions, entries) = (slice.positions(self.size())?, vector_from(Some(self.ring()), &value.to_vec()?)?);
        let (places, given) = (positions.count, entries.length());
        if places != given {
            fail!(IndexError, "slice assignment would change dimension: {given} entries for {places} places");
        }
        let mut vector = self.vector.borrow_mut();
        positions.iter().zip(entries.iter()).for_each(|(position, entry)| vector.set(position, entry));
        Ok(true)
    }

    fn is_callable(&self) -> bool {
        true
    }

    fn call(&self, _this: &Value, args: Args) -> Result<Option<Value>> {
        Ok(Some(self.map(None, &|entry| entry.call_with(args))?.into()))
    }
}
