//! Which values a value refers to.

use std::rc::Rc;

use crate::runtime::{Dict, Handle, Value};

/// Is shown the references that a value owns. Leaving one out can only leak; showing one too many frees live values.
#[derive(Default)]
pub struct Tracer {
    pub(super) found: Vec<Value>,
    /// The work so far: eight for a container, and one for an item.
    pub(super) eighths: usize,
}

impl Tracer {
    #[inline]
    pub fn visit(&mut self, value: &Value) {
        self.eighths += 1;
        if value.may_close_cycle() {
            self.found.push(value.clone());
        }
    }

    pub fn visit_all<'a>(&mut self, values: impl IntoIterator<Item = &'a Value>) {
        values.into_iter().for_each(|value| self.visit(value));
    }

    pub fn visit_dict(&mut self, dict: &Rc<Dict>) {
        if !dict.is_lasting() {
            self.found.push(Value::Dict(dict.clone()));
        }
    }

    pub(super) fn enter(&mut self, value: &Value) {
        self.eighths += 8;
        match value {
            Value::List(list) => list.try_borrow().iter().for_each(|items| self.visit_all(&**items)),
            Value::Tuple(tuple) => self.visit_all(&**tuple),
            Value::Dict(dict) => dict.trace(self),
            Value::Set(set) => set.trace(self),
            Value::Function(function) => {
                self.visit_all(function.defaults.iter().chain(&function.captured));
                [&function.globals].into_iter().chain(function.attributes.get()).for_each(|it| self.visit_dict(it));
            }
            Value::Method(method) => self.visit_all([&method.receiver, &method.function]),
            Value::Class(class) => class.trace(self),
            Value::Instance(instance) => instance.trace(self),
            Value::Iterator(iterator) => iterator.trace(self),
            Value::Generator(generator) => generator.trace(self),
            Value::Cell(cell) => cell.0.try_borrow().iter().for_each(|value| self.visit(value)),
            Value::Native(object) => object.trace(self),
            _ => {}
        }
    }
}

impl Value {
    /// Whether a chain of references from the value could lead back to what holds it.
    #[inline]
    pub(in crate::runtime) fn may_close_cycle(&self) -> bool {
        self.is_counted() && self.may_hold_containers()
    }

    fn may_hold_containers(&self) -> bool {
        const QUICK_LOOK: usize = 8;
        match self {
            Value::Big(..) | Value::Rational(_) | Value::Str(_) | Value::Bytes(_) => false,
            Value::Range(_) | Value::Slice(_) => false,
            Value::Tuple(items) if items.len() <= QUICK_LOOK => items.iter().any(Value::is_counted),
            Value::Dict(dict) => !dict.is_lasting(),
            Value::Class(class) => class.native.is_none(),
            Value::Native(object) => object.holds_values(),
            _ => true,
        }
    }

    pub(in crate::runtime) fn reference_count(&self) -> usize {
        match self {
            Value::List(it) => Rc::strong_count(it),
            Value::Tuple(it) => it.reference_count(),
            Value::Dict(it) => Rc::strong_count(it),
            Value::Set(it) => Rc::strong_count(it),
            Value::Function(it) => Rc::strong_count(it),
            Value::Method(it) => Rc::strong_count(it),
            Value::Class(it) => Rc::strong_count(it),
            Value::Instance(it) => Rc::strong_count(it),
            Value::Iterator(it) => Rc::strong_count(it),
            Value::Generator(it) => Rc::strong_count(it),
            Value::Cell(it) => Rc::strong_count(it),
            Value::Native(Handle::Counted(it)) => Rc::strong_count(it),
            _ => usize::MAX,
        }
    }

    /// Empties a value that is garbage. Every cycle has a link that was changed once, and so can be changed again.
    pub(super) fn drop_references(&self) {
        match self {
            Value::List(list) => drop(list.take()),
            Value::Dict(dict) => drop(dict.clear()),
            Value::Set(set) => drop(set.clear()),
            Value::Class(class) => class.drop_references(),
            Value::Instance(instance) => instance.attributes.drop_references(),
            Value::Generator(generator) => generator.drop_references(),
            Value::Cell(cell) => drop(cell.0.take()),
            Value::Native(object) => object.drop_references(),
            _ => {}
        }
    }
}
