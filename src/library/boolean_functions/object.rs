//! The value: calls, items and operators.

use std::cell::{Ref, RefCell};
use std::rc::Rc;

use super::construction::{CONSTRUCTOR, within_limit};
use super::methods::METHODS;
use crate::crypto::function::{BooleanFunction, Spectrum};
use crate::library::vectors::VectorObject;
use crate::runtime::{
    Args, BinaryOp, CompareOp, FromValue, Iter, NativeType, Object, Result, UnaryOp, Value, error, fail,
};

pub static BOOLEAN_FUNCTION: NativeType =
    NativeType::new("BooleanFunction").constructor(CONSTRUCTOR).methods(&[METHODS, crate::library::saving::METHODS]);

pub struct FunctionObject {
    table: RefCell<BooleanFunction>,
    /// Kept until a value is changed.
    spectrum: RefCell<Option<Rc<Spectrum>>>,
}

impl From<BooleanFunction> for Value {
    fn from(table: BooleanFunction) -> Value {
        FunctionObject { table: RefCell::new(table), spectrum: RefCell::default() }.into()
    }
}

/// The entries of a list, a tuple or a vector.
fn coordinates(value: &Value) -> Result<Option<Vec<Value>>> {
    let is_listed = matches!(value.plain(), Value::List(_) | Value::Tuple(_));
    (is_listed || value.downcast::<VectorObject>().is_some()).then(|| value.to_vec()).transpose()
}

impl FunctionObject {
    /// No script code may run while this is held.
    pub fn table(&self) -> Ref<'_, BooleanFunction> {
        self.table.borrow()
    }

    pub fn variable_count(&self) -> usize {
        self.table().variable_count()
    }

    pub fn spectrum(&self) -> Result<Rc<Spectrum>> {
        if let Some(known) = &*self.spectrum.borrow() {
            return Ok(known.clone());
        }
        let spectrum = Rc::new(Spectrum::of(&self.table())?);
        self.spectrum.replace(Some(spectrum.clone()));
        Ok(spectrum)
    }

    /// An integer, or its bits from the lowest up.
    #[inline]
    fn point(&self, value: &Value) -> Result<usize> {
        let index = match value {
            Value::Int(index, _) => *index,
            _ => self.spelt_point(value)?,
        };
        let size = self.table().point_count();
        let point = usize::try_from(index).ok().filter(|&point| point < size);
        point.ok_or_else(|| error!(IndexError, "index out of bound: {index} is not in 0..{}", size - 1))
    }

    fn spelt_point(&self, value: &Value) -> Result<i64> {
        let Some(bits) = coordinates(value)? else {
            let refusal = || error!(TypeError, "a point is an integer or a list of bits, not '{}'", value.type_name());
            return i64::from_value(value)?.ok_or_else(refusal);
        };
        if bits.len() != self.variable_count() {
            fail!(ValueError, "bad number of inputs: {} for {} variables", bits.len(), self.variable_count());
        }
        bits.iter().rev().try_fold(0, |point, bit| Ok(point << 1 | i64::from(bit.truth()?)))
    }

    /// As a point, but a vector must lie in the function's domain, and a list may leave out zeros at its end.
    pub fn direction(&self, value: &Value) -> Result<usize> {
        let Some(mut bits) = coordinates(value)? else { return self.point(value) };
        if let Some(vector) = value.downcast::<VectorObject>() {
            let order = Value::from(vector.ring()).attribute(&"order".into())?.call(&[])?;
            if !matches!(order, Value::Int(2, _)) || bits.len() != self.variable_count() {
                fail!(TypeError, "the vector must have {} entries in GF(2)", self.variable_count());
            }
        }
        bits.resize(bits.len().max(self.variable_count()), false.into());
        self.point(&bits.into())
    }

    #[inline]
    fn value_at(&self, point: &Value) -> Result<Option<Value>> {
        let point = self.point(point)?;
        Ok(Some(self.table().get(point).into()))
    }
}

impl Object for FunctionObject {
    fn native_type(&self) -> &'static NativeType {
        &BOOLEAN_FUNCTION
    }

    fn description() -> &'static str {
        "a Boolean function"
    }

    fn repr(&self) -> Result<String> {
        let count = self.variable_count();
        Ok(format!("Boolean function with {count} variable{}", if count > 1 { "s" } else { "" }))
    }

    fn hash(&self) -> Result<Option<i64>> {
        Err(error!(TypeError, "unhashable type: 'BooleanFunction'").with_hint("its truth_table() can be a key"))
    }

    fn compare(&self, op: CompareOp, other: &Value) -> Result<Option<bool>> {
        let other = other.downcast::<Self>().filter(|_| matches!(op, CompareOp::Eq | CompareOp::Ne));
        Ok(other.map(|other| (*self.table() == *other.table()) == (op == CompareOp::Eq)))
    }

    fn unary(&self, op: UnaryOp) -> Result<Option<Value>> {
        Ok(if op == UnaryOp::Invert { Some(self.table().complement()?.into()) } else { None })
    }

    fn binary(&self, op: BinaryOp, left: &Value, right: &Value) -> Result<Option<Value>> {
        let (Some(left), Some(right)) = (left.downcast::<Self>(), right.downcast::<Self>()) else { return Ok(None) };
        let combine = match op {
            BinaryOp::Add => BooleanFunction::sum,
            BinaryOp::Mul => BooleanFunction::product,
            BinaryOp::Or => BooleanFunction::concatenation,
            _ => return Ok(None),
        };
        if left.variable_count() != right.variable_count() {
            fail!(ValueError, "the two Boolean functions must have the same number of variables");
        }
        within_limit(left.variable_count() + usize::from(op == BinaryOp::Or))?;
        Ok(Some(combine(&left.table(), &right.table())?.into()))
    }

    fn length(&self) -> Result<Option<usize>> {
        Ok(Some(self.table().point_count()))
    }

    fn iterate(&self, this: &Value) -> Result<Option<Iter>> {
        let points = 0..self.table().point_count();
        Ok(this.downcast_rc::<Self>().map(|this| Iter::new(points.map(move |it| Ok(this.table().get(it).into())))))
    }

    fn item(&self, _this: &Value, key: &Value) -> Result<Option<Value>> {
        self.value_at(key)
    }

    fn set_item(&self, key: &Value, value: Option<Value>) -> Result<bool> {
        let Some(value) = value else { return Ok(false) };
        // As in Sage, an integer counts modulo 2 here.
        let value = match value.as_big() {
            Some(integer) => integer % 2 != 0,
            None => value.truth()?,
        };
        let point = self.point(key)?;
        self.table.borrow_mut().set(point, value);
        self.spectrum.take();
        Ok(true)
    }

    fn is_callable(&self) -> bool {
        true
    }

    fn call(&self, _this: &Value, args: Args) -> Result<Option<Value>> {
        match args.values {
            [point] if args.names.iter().all(|name| name.as_str() == "x") => self.value_at(point),
            _ => fail!(TypeError, "a Boolean function takes one argument: an integer or a list of bits"),
        }
    }
}
