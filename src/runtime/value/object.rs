//! How a type written in Rust takes part in the language.

use std::any::Any;
use std::rc::Rc;

use super::{Dict, Iter, Text, Value};
use crate::runtime::{Args, BinaryOp, CompareOp, Kind, NativeType, Result, Tracer, UnaryOp};

/// What a member of a class does with its function when it is read.
pub enum MemberForm {
    /// Calls it on the instance, as a `property` does.
    Getter(Value),
    /// Gives it as it is.
    Static(Value),
    /// Binds it to the class.
    OfClass(Value),
}

/// A native value. `Ok(None)` and `Ok(false)` mean "not supported", and the runtime then raises Python's error or asks
/// the other operand. `this` is the object itself as a value.
pub trait Object: Any {
    /// Its name and methods. It may differ from object to object.
    fn native_type(&self) -> &'static NativeType;

    /// For the message "argument must be …".
    fn description() -> &'static str
    where
        Self: Sized,
    {
        std::any::type_name::<Self>().rsplit("::").next().unwrap_or_default()
    }

    fn repr(&self) -> Result<String> {
        Ok(format!("<{} object>", self.native_type().name))
    }

    fn str(&self) -> Result<String> {
        self.repr()
    }

    /// Objects that are equal, to each other or to numbers, must hash alike. `None` hashes the identity.
    fn hash(&self) -> Result<Option<i64>> {
        Ok(None)
    }

    fn truth(&self) -> Result<bool> {
        Ok(self.length()? != Some(0))
    }

    /// `self op other`, for the six orderings; [`crate::runtime::holds`] helps.
    fn compare(&self, _op: CompareOp, _other: &Value) -> Result<Option<bool>> {
        Ok(None)
    }

    fn unary(&self, _op: UnaryOp) -> Result<Option<Value>> {
        Ok(None)
    }

    /// `left op right`, where the object is one of the two. The left operand is asked first.
    fn binary(&self, _op: BinaryOp, _left: &Value, _right: &Value) -> Result<Option<Value>> {
        Ok(None)
    }

    /// `self op= other` for a mutable object, which everyone who holds it sees.
    fn update(&self, _op: BinaryOp, _other: &Value) -> Result<bool> {
        Ok(false)
    }

    /// Turns the object into `self op other`. It is tried first when nobody else holds the object, as in `a + b + c`,
    /// `f += g` and `sum`. It runs no script code, and leaves the object as it was unless it returns `true`.
    fn absorb(&mut self, _op: BinaryOp, _other: &Value) -> Result<bool> {
        Ok(false)
    }

    /// The number that `int()` and `float()` take.
    fn to_number(&self) -> Result<Option<Value>> {
        Ok(None)
    }

    /// The integer that the object stands for as an index or a count.
    fn to_index(&self) -> Result<Option<Value>> {
        Ok(None)
    }

    fn length(&self) -> Result<Option<usize>> {
        Ok(None)
    }

    fn iterate(&self, _this: &Value) -> Result<Option<Iter>> {
        Ok(None)
    }

    /// `None` searches by iterating.
    fn contains(&self, _item: &Value) -> Result<Option<bool>> {
        Ok(None)
    }

    fn item(&self, _this: &Value, _key: &Value) -> Result<Option<Value>> {
        Ok(None)
    }

    /// For an object that is a fixed table, such as an S-box: what `self[i]` and `self(i)` give, and of which kind.
    fn table(&self) -> Option<(&[u16], Kind)> {
        None
    }

    /// `self[key] = value`, or `del self[key]` without a value.
    fn set_item(&self, _key: &Value, _value: Option<Value>) -> Result<bool> {
        Ok(false)
    }

    fn is_callable(&self) -> bool {
        false
    }

    /// Override `is_callable` along with it.
    fn call(&self, _this: &Value, _args: Args) -> Result<Option<Value>> {
        Ok(None)
    }

    /// An attribute that is not among the type's methods.
    fn attribute(&self, _this: &Value, _name: &Text) -> Result<Option<Value>> {
        Ok(None)
    }

    /// The names that `attribute` knows, for `dir`.
    fn attribute_names(&self) -> Vec<String> {
        Vec::new()
    }

    /// `self.name = value`, or `del self.name` without a value.
    fn set_attribute(&self, _name: &Text, _value: Option<Value>) -> Result<bool> {
        Ok(false)
    }

    /// What reading the object gives when it is an attribute of the class `owner`: Python's `__get__`.
    fn read_as_member(&self, _this: &Value, _receiver: Option<&Value>, _owner: &Value) -> Result<Option<Value>> {
        Ok(None)
    }

    /// Says the same as `read_as_member`, where that is simple enough for machine code to do itself.
    fn member_form(&self) -> Option<MemberForm> {
        None
    }

    /// For a function that only gives the item at a fixed position, as the fields of a named tuple have.
    fn picked_position(&self) -> Option<usize> {
        None
    }

    /// A dict in which `attribute` looks first, as a module's does.
    fn namespace(&self) -> Option<&Rc<Dict>> {
        None
    }

    /// Whether it holds values that scripts gave it, and so can be part of a cycle. Override `trace` along with it.
    fn holds_values(&self) -> bool {
        false
    }

    /// Shows each reference that the object owns, once.
    fn trace(&self, _tracer: &mut Tracer) {}

    /// Lets go of the values that it got after it was made. It is garbage by then.
    fn drop_references(&self) {}

    /// Whether, as an attribute of a class, it goes before an instance's own attribute.
    fn is_data_descriptor(&self) -> bool {
        false
    }

    /// Takes over an assignment to, or deletion of, the instance's attribute of its name: Python's `__set__`.
    fn write_as_member(&self, _receiver: &Value, _value: Option<&Value>) -> Result<bool> {
        Ok(false)
    }
}
