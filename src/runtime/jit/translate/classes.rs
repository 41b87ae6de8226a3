//! `type(x)`, `super()` and class methods, where the class is known.

use std::rc::Rc;

use super::Translator;
use super::calls::Call;
use super::state::{Val, Virtual};
use crate::runtime::compile::code::Operand;
use crate::runtime::eval::Member;
use crate::runtime::host::host;
use crate::runtime::jit::exits::Make;
use crate::runtime::jit::layout;
use crate::runtime::jit::profile::Subject;
use crate::runtime::value::Tag;
use crate::runtime::{Class, Text, Value};

/// What `super(after, x)` finds, for an `x` of this class.
fn inherited(class: &Rc<Class>, after: &Rc<Class>, name: &Text) -> Option<Value> {
    class.lineage().skip_while(|it| !Rc::ptr_eq(it, after)).skip(1).find_map(|it| it.attributes.get_text(name))
}

fn class_method(class: &Rc<Class>, name: &Text) -> Option<Value> {
    let Member::OfClass(function) = Member::of(class, name) else { return None };
    function.upgrade().map(Value::Function)
}

impl Translator<'_> {
    /// The class that an operand holds, by a guard if only one has come by.
    pub(super) fn class_in(&mut self, operand: Operand) -> Option<Rc<Class>> {
        let class = match (self.peek(operand), self.observed_input(operand).subject) {
            (Val::Const(Value::Class(class)), _) => return Some(class),
            (held, Some(Subject::Class(class))) if held.tag() == Some(Tag::Class) => class.upgrade()?,
            _ => return None,
        };
        let value = self.read(operand);
        let found = self.reference(&value, Tag::Class)?.address;
        self.guard_equal(found, layout::counted(&class));
        self.kept.push(class.clone());
        Some(class)
    }

    /// The result of `type` or `super`.
    pub(super) fn reflect(&mut self, callee: &Value, call: &Call) -> Option<Val> {
        let is = |name| call.names.is_empty() && (host().global)(name).ok().flatten().is_some_and(|it| it.is(callee));
        match *call.arguments.as_slice() {
            [instance] if is("type") => self.class_of(instance).map(|class| Val::Const(class.into())),
            [after, receiver] if is("super") => {
                let (after, class) = (self.class_in(after)?, self.class_of(receiver)?);
                let receiver = class.is_subclass(&after).then(|| self.read(receiver))?;
                let parts = vec![Val::Const(callee.clone()), Val::Const(after.into()), receiver];
                Some(Val::Virtual(Rc::new(Virtual { make: Make::Super, parts })))
            }
            _ => None,
        }
    }

    /// A method whose first argument is not the object before the dot, and that argument.
    pub(super) fn redirected_method(&mut self, object: Operand, name: Text) -> Option<(Value, Val)> {
        let (first, find): (Val, Box<dyn Fn() -> Option<Value>>) = match self.peek(object) {
            Val::Virtual(it) if it.make == Make::Super => {
                let [_, Val::Const(Value::Class(after)), receiver] = it.parts.as_slice() else { return None };
                let (class, after) = (receiver.of().class?, after.clone());
                (receiver.clone(), Box::new(move || inherited(&class, &after, &name)))
            }
            _ if name.starts_with("__") => return None,
            _ => {
                let class = self.class_in(object)?;
                (Val::Const(class.clone().into()), Box::new(move || class_method(&class, &name)))
            }
        };
        let method = find().filter(|method| method.tag() == Tag::Function)?;
        let kept = method.clone();
        self.assume(move || find().is_some_and(|method| method.is(&kept)));
        Some((method, first))
    }
}
