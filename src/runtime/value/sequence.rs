//! Lists, tuples and bytes.

use std::cell::RefCell;
use std::ops::Deref;
use std::rc::Rc;

use super::assign::{cloned, discard};
use super::{Value, bury_if_deep};
use crate::control;
use crate::runtime::Result;

/// Never hold a borrow while script code can run (a call, a comparison, a hash, a `repr`): it may change the list.
pub struct List(RefCell<Vec<Value>>);

impl List {
    pub fn new(items: Vec<Value>) -> List {
        List(RefCell::new(items))
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.0.borrow().len()
    }

    #[inline]
    pub fn get(&self, index: usize) -> Option<Value> {
        self.0.borrow().get(index).cloned()
    }

    #[inline]
    pub fn push(&self, item: Value) -> Result<()> {
        Ok(control::push(&mut self.0.borrow_mut(), item)?)
    }

    pub fn extend(&self, iterable: &Value) -> Result<()> {
        if let Value::List(other) = iterable
            && !std::ptr::eq(self, &**other)
        {
            control::reserve::<Value>(other.len())?;
            self.0.borrow_mut().extend_from_slice(&other.borrow());
            return Ok(());
        }
        if matches!(iterable, Value::List(_) | Value::Tuple(_) | Value::Range(_)) {
            let items = iterable.to_vec()?;
            control::reserve::<Value>(items.len())?;
            self.0.borrow_mut().extend(items);
            return Ok(());
        }
        iterable.iterate()?.try_for_each(|item| self.push(item?))
    }

    pub fn to_vec(&self) -> Vec<Value> {
        cloned(&self.0.borrow())
    }
}

impl Deref for List {
    type Target = RefCell<Vec<Value>>;

    #[inline]
    fn deref(&self) -> &RefCell<Vec<Value>> {
        &self.0
    }
}

impl Drop for List {
    fn drop(&mut self) {
        bury_if_deep(|| self.0.take());
        discard(self.0.get_mut());
    }
}

#[derive(Clone)]
pub struct Tuple(Rc<[Value]>);

impl Tuple {
    #[inline]
    pub fn new(items: Rc<[Value]>) -> Tuple {
        Tuple(items)
    }

    pub(in crate::runtime) fn reference_count(&self) -> usize {
        Rc::strong_count(&self.0)
    }
}

impl Deref for Tuple {
    type Target = [Value];

    #[inline]
    fn deref(&self) -> &[Value] {
        &self.0
    }
}

impl Drop for Tuple {
    #[inline]
    fn drop(&mut self) {
        if Rc::strong_count(&self.0) == 1 {
            bury_if_deep(|| self.0.clone());
        }
    }
}

/// `bytes`, or a `bytearray` if mutable.
pub struct Bytes {
    pub data: RefCell<Vec<u8>>,
    pub mutable: bool,
}

impl Bytes {
    pub fn new(data: Vec<u8>, mutable: bool) -> Bytes {
        Bytes { data: RefCell::new(data), mutable }
    }

    /// Other contents in a value of the same type.
    pub fn like(&self, data: Vec<u8>) -> Value {
        Value::Bytes(Rc::new(Bytes::new(data, self.mutable)))
    }
}

impl Value {
    #[inline]
    pub fn to_byte(&self) -> Result<u8> {
        if let Value::Int(byte @ 0..=255, _) = *self { Ok(byte as u8) } else { self.other_to_byte() }
    }

    fn other_to_byte(&self) -> Result<u8> {
        let number: dashu_int::IBig = self.extract("a byte")?;
        u8::try_from(number).map_err(|_| crate::runtime::error!(ValueError, "byte must be in range(0, 256)"))
    }
}
