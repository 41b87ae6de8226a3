//! Attributes and methods, remembered where they are used.

use super::frame::Registers;
use crate::runtime::compile::code::{AttributeSite, Operand, Register};
use crate::runtime::{Builtin, Instance, Result, Value};

impl AttributeSite {
    /// Whether the instance's class leaves this attribute alone: no descriptor, and no hook on attributes.
    #[inline]
    fn is_plain_in(&self, instance: &Instance) -> bool {
        self.class_state.get() == instance.class.state() || self.examine(instance)
    }

    #[cold]
    fn examine(&self, instance: &Instance) -> bool {
        let member = instance.class.lookup(&self.name);
        let hooked = ["__setattr__", "__getattribute__"].iter().any(|hook| instance.class.special(hook).is_some());
        let is_barred = member.is_none() && !instance.class.has_room_for(&self.name);
        if hooked || is_barred || matches!(member, Some(Value::Native(_) | Value::Instance(_) | Value::Builtin(_))) {
            return false;
        }
        self.method.replace(member.filter(Value::binds_as_method));
        self.class_state.set(instance.class.state());
        true
    }

    /// Where the instance's own dict has the name.
    #[inline]
    fn locate(&self, instance: &Instance) -> Option<usize> {
        if !instance.attributes.has_name_at(self.index.get(), &self.name) {
            self.index.set(instance.attributes.index_of(&self.name)?);
        }
        Some(self.index.get())
    }

    /// The attribute, if reading it runs no code and makes no bound method.
    pub(super) fn plain_value(&self, instance: &Instance) -> Option<Value> {
        let own = self.is_plain_in(instance).then(|| instance.attributes.get_text(&self.name))?;
        let is_data =
            |value: &Value| value.is_number() || matches!(value, Value::List(_) | Value::Tuple(_) | Value::Dict(_));
        own.or_else(|| instance.class.lookup(&self.name).filter(is_data))
    }

    /// The function that the instance's class has under this name, if nothing hides it.
    #[inline]
    pub(super) fn plain_method(&self, instance: &Instance) -> Option<Value> {
        let method = self.is_plain_in(instance).then(|| self.method.borrow().clone())?;
        method.filter(|_| instance.attributes.index_of(&self.name).is_none())
    }

    pub(super) fn read(&self, object: Operand, to: Register, registers: &mut Registers) -> Result<()> {
        if let Value::Instance(instance) = registers.get(object)
            && self.is_plain_in(instance)
            && let Some(index) = self.locate(instance)
        {
            instance.clone().attributes.read_at(index, |value| registers.slot(to).assign_clone(value));
            return Ok(());
        }
        let value = registers.get(object).attribute(&self.name)?;
        registers.set(to, value);
        Ok(())
    }

    pub(super) fn write(&self, object: Operand, from: Operand, registers: &mut Registers) -> Result<()> {
        let instance = match registers.get(object) {
            Value::Instance(instance) if self.is_plain_in(instance) => instance.clone(),
            _ => {
                let value = registers.take(from);
                return registers.get(object).set_attribute(&self.name, Some(value));
            }
        };
        match self.locate(&instance) {
            Some(index) => instance.attributes.write_at(index, |slot| registers.take_into(from, slot)),
            None => instance.attributes.set_text(&self.name, registers.take(from)),
        }
        Ok(())
    }

    /// Finds the method of the object in `window[1]`, and puts it before that, which spares making a bound method.
    #[inline(always)]
    pub(super) fn load_method(&self, window: &mut [Value]) -> Result<()> {
        let [callee, object] = window else { return Ok(()) };
        let Some(builtin) = self.known_method(object) else { return self.find_method(callee, object) };
        callee.assign_with(|| Value::Builtin(builtin));
        Ok(())
    }

    /// The native method that was found last time, if the object has the same type.
    #[inline(always)]
    pub(super) fn known_method(&self, object: &Value) -> Option<&'static Builtin> {
        let (owner, builtin) = self.native_method.get()?;
        std::ptr::eq(owner, object.native_type()?).then_some(builtin)
    }

    fn find_method(&self, callee: &mut Value, object: &mut Value) -> Result<()> {
        if let Value::Instance(instance) = object
            && let Some(method) = self.plain_method(instance)
        {
            callee.assign(method);
            return Ok(());
        }
        let method = match (&*object, object.native_type()) {
            (Value::Instance(instance), _) if instance.attributes.index_of(&self.name).is_none() => {
                instance.class.lookup(&self.name).filter(|member| matches!(member, Value::Builtin(_)))
            }
            (_, Some(native)) if object.own_attributes().is_none() && !self.name.starts_with("__") => {
                native.class().lookup(&self.name)
            }
            _ => None,
        };
        match method.filter(Value::binds_as_method) {
            Some(Value::Builtin(builtin)) => {
                self.native_method.set(object.native_type().map(|native| (native, builtin)));
                callee.assign(Value::Builtin(builtin));
            }
            _ => (*callee, *object) = (object.attribute(&self.name)?, Value::Unbound),
        }
        Ok(())
    }
}
